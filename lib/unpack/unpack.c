/* Unpacks gzip streams and members of zip archives, with zlib. */
#include "base/error.h"
#include "base/maths.h"
#include "unpack/cad_file.h"

#include <zlib.h>

enum { BLOCK_BYTES = 16384, GZIP_WINDOW = MAX_WBITS + 16, RAW_WINDOW = -MAX_WBITS };

typedef struct unpacker {
    FILE *file;
    const lf_member *member;
    loft_error *error;
    z_stream stream;
    uint64_t stored_left;
    bool ended;
    unsigned char input[BLOCK_BYTES];
    unsigned char unwanted[BLOCK_BYTES]; /* takes the output when only its size is asked */
} unpacker;

static loft_status cut_short(const unpacker *u)
{
    return LF_FAIL(u->error, LOFT_ERROR_FORMAT, "the compressed data is cut short");
}

/* Gives whether there is input. */
static bool refill(unpacker *u)
{
    if (!u->stream.avail_in) {
        u->stream.next_in = u->input;
        u->stream.avail_in = (uInt)fread(u->input, 1, sizeof u->input, u->file);
    }
    return u->stream.avail_in;
}

/* These two fill some of the stream's output. */
static loft_status copy_some(unpacker *u)
{
    size_t wanted = (size_t)LF_MIN(u->stream.avail_out, u->stored_left);
    if (fread(u->stream.next_out, 1, wanted, u->file) != wanted)
        return cut_short(u);
    u->stream.avail_out -= (uInt)wanted;
    u->stored_left -= wanted;
    u->ended = !u->stored_left;
    return LOFT_OK;
}

static loft_status inflate_some(unpacker *u)
{
    refill(u);
    int result = inflate(&u->stream, Z_NO_FLUSH);
    if (result == Z_BUF_ERROR)
        return cut_short(u);
    if (result == Z_MEM_ERROR)
        return LF_FAIL(u->error, LOFT_ERROR_MEMORY, "out of memory");
    if (result != Z_OK && result != Z_STREAM_END)
        return LF_FAIL(u->error, LOFT_ERROR_FORMAT, "the compressed data is damaged: %s",
                       u->stream.msg ? u->stream.msg : "it cannot be inflated");
    if (result == Z_STREAM_END) {
        /* Several gzip streams in a row are one file. */
        u->ended = u->member->packing != LF_GZIP || !refill(u) || *u->stream.next_in != 0x1F;
        inflateReset(&u->stream);
    }
    return LOFT_OK;
}

static loft_status run(unpacker *u, char *bytes, size_t room, size_t *size)
{
    bool is_zip = u->member->packing != LF_GZIP; /* zlib checks gzip's sum itself */
    uLong checksum = 0;
    while (!u->ended && *size < room) {
        unsigned char *output = bytes ? (unsigned char *)bytes + *size : u->unwanted;
        uInt offered = (uInt)LF_MIN(room - *size, BLOCK_BYTES);
        u->stream.next_out = output;
        u->stream.avail_out = offered;
        LF_TRY(u->member->packing == LF_ZIP_STORED ? copy_some(u) : inflate_some(u));
        *size += offered - u->stream.avail_out;
        if (is_zip)
            checksum = crc32(checksum, output, offered - u->stream.avail_out);
    }
    if (is_zip && u->ended && checksum != u->member->checksum)
        return LF_FAIL(u->error, LOFT_ERROR_FORMAT,
                       "the compressed data is damaged: its checksum is wrong");
    return LOFT_OK;
}

loft_status lf_unpack(FILE *file, const lf_member *member, char *bytes, size_t room, size_t *size,
                      loft_error *error)
{
    unpacker u = {.file = file, .member = member, .error = error, .stored_left = member->size};
    *size = 0;
    if (!lf_seek(file, member->offset))
        return cut_short(&u);
    if (inflateInit2(&u.stream, member->packing == LF_GZIP ? GZIP_WINDOW : RAW_WINDOW) != Z_OK)
        return LF_FAIL(error, LOFT_ERROR_MEMORY, "out of memory");
    loft_status status = run(&u, bytes, room, size);
    inflateEnd(&u.stream);
    return status;
}
