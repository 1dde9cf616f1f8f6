/* The central directory of a zip archive, as PKWARE's APPNOTE.TXT defines it. */
#include "base/error.h"
#include "base/maths.h"
#include "unpack/cad_file.h"

#include <stdlib.h>

enum { MOST_MEMBERS = 1000 }; /* docs/limits.md states it; each is opened to see what it holds */
enum { LONGEST_FIELD = 65535 };

/* The size of each record, and where its fields are. */
enum { END_BYTES = 22, END_COUNT = 10, END_DIRECTORY = 16 };
enum { END64_BYTES = 56, END64_COUNT = 32, END64_DIRECTORY = 48 };
enum { LOCAL_BYTES = 30, LOCAL_NAME_LENGTH = 26, LOCAL_EXTRA_LENGTH = 28 };
enum {
    ENTRY_BYTES = 46,
    ENTRY_FLAGS = 8,
    ENTRY_METHOD = 10,
    ENTRY_CHECKSUM = 16,
    ENTRY_PACKED_SIZE = 20,
    ENTRY_SIZE = 24,
    ENTRY_NAME_LENGTH = 28,
    ENTRY_EXTRA_LENGTH = 30,
    ENTRY_COMMENT_LENGTH = 32,
    ENTRY_LOCAL = 42
};
enum { ENCRYPTED = 1, STORED = 0, DEFLATED = 8, EXTRA_ZIP64 = 1 };

typedef struct archive {
    FILE *file;
    loft_error *error;
    uint64_t count, next_entry;
    unsigned char bytes[2 * LONGEST_FIELD];
} archive;

static uint64_t number_at(const unsigned char *bytes, int size)
{
    uint64_t value = 0;
    while (size--)
        value = value << 8 | bytes[size];
    return value;
}

static loft_status damaged(const archive *a)
{
    return LF_FAIL(a->error, LOFT_ERROR_FORMAT, "the zip archive is cut short or damaged");
}

static loft_status read_at(archive *a, uint64_t offset, unsigned char *bytes, size_t size)
{
    bool read = lf_seek(a->file, offset) && fread(bytes, 1, size, a->file) == size;
    return read ? LOFT_OK : damaged(a);
}

/* The last record with a signature among the first `size` bytes that were read, or NULL. */
static const unsigned char *last_record(const archive *a, size_t size, const char *signature,
                                        size_t record_size)
{
    for (size_t end = size; end >= record_size; end--)
        if (memcmp(a->bytes + end - record_size, signature, 4) == 0)
            return a->bytes + end - record_size;
    return NULL;
}

static loft_status find_directory(archive *a)
{
    int64_t file_size = (int64_t)lf_file_size(a->file);
    if (file_size < 0)
        return damaged(a);
    size_t size = LF_MIN((size_t)file_size, sizeof a->bytes);
    LF_TRY(read_at(a, (uint64_t)file_size - size, a->bytes, size));
    const unsigned char *end = last_record(a, size, "PK\5\6", END_BYTES);
    if (!end)
        return damaged(a);
    a->count = number_at(end + END_COUNT, 2);
    a->next_entry = number_at(end + END_DIRECTORY, 4);
    const unsigned char *end64 = last_record(a, size, "PK\6\6", END64_BYTES);
    if (end64 && (a->count == UINT16_MAX || a->next_entry == UINT32_MAX)) {
        a->count = number_at(end64 + END64_COUNT, 8);
        a->next_entry = number_at(end64 + END64_DIRECTORY, 8);
    }
    if (a->count > MOST_MEMBERS)
        return LF_FAIL(a->error, LOFT_ERROR_LIMIT, "the zip archive has over %d files",
                       MOST_MEMBERS);
    return LOFT_OK;
}

/* Zip64 keeps in an extra field, in this order, those of the three numbers that are all ones. */
static void widen(const unsigned char *extra, size_t size, uint64_t numbers[3])
{
    for (size_t at = 0; at + 4 <= size; at += 4 + number_at(extra + at + 2, 2)) {
        size_t next = at + 4;
        for (int k = 0; k < 3 && number_at(extra + at, 2) == EXTRA_ZIP64; k++) {
            if (numbers[k] == UINT32_MAX && next + 8 <= size) {
                numbers[k] = number_at(extra + next, 8);
                next += 8;
            }
        }
    }
}

static loft_status read_entry(archive *a, lf_member *member)
{
    unsigned char entry[ENTRY_BYTES], local[LOCAL_BYTES];
    LF_TRY(read_at(a, a->next_entry, entry, sizeof entry));
    if (memcmp(entry, "PK\1\2", 4) != 0)
        return damaged(a);
    size_t name = (size_t)number_at(entry + ENTRY_NAME_LENGTH, 2);
    size_t extra = (size_t)number_at(entry + ENTRY_EXTRA_LENGTH, 2);
    LF_TRY(read_at(a, a->next_entry + ENTRY_BYTES, a->bytes, name + extra));
    a->next_entry += ENTRY_BYTES + name + extra + number_at(entry + ENTRY_COMMENT_LENGTH, 2);
    memcpy(member->name, a->bytes, LF_MIN(name, sizeof member->name - 1));

    uint64_t method = number_at(entry + ENTRY_METHOD, 2);
    if (number_at(entry + ENTRY_FLAGS, 2) & ENCRYPTED)
        return LF_FAIL(a->error, LOFT_ERROR_FORMAT, "%s in the zip archive is encrypted",
                       member->name);
    if (method != STORED && method != DEFLATED)
        return LF_FAIL(a->error, LOFT_ERROR_FORMAT,
                       "%s in the zip archive is packed by method %d, and not by deflate",
                       member->name, (int)method);
    uint64_t numbers[3] = {number_at(entry + ENTRY_SIZE, 4),
                           number_at(entry + ENTRY_PACKED_SIZE, 4),
                           number_at(entry + ENTRY_LOCAL, 4)};
    widen(a->bytes + name, extra, numbers);
    LF_TRY(read_at(a, numbers[2], local, sizeof local));
    member->packing = method == STORED ? LF_ZIP_STORED : LF_ZIP_DEFLATED;
    member->size = numbers[0];
    member->checksum = (uint32_t)number_at(entry + ENTRY_CHECKSUM, 4);
    member->offset = numbers[2] + LOCAL_BYTES + number_at(local + LOCAL_NAME_LENGTH, 2) +
                     number_at(local + LOCAL_EXTRA_LENGTH, 2);
    return LOFT_OK;
}

loft_status lf_list_zip(FILE *file, loft_status (*visit)(void *user, const lf_member *member),
                        void *user, loft_error *error)
{
    archive *a = calloc(1, sizeof *a);
    if (!a)
        return LF_FAIL(error, LOFT_ERROR_MEMORY, "out of memory");
    a->file = file;
    a->error = error;
    loft_status status = find_directory(a);
    for (uint64_t i = 0; status == LOFT_OK && i < a->count; i++) {
        lf_member member = {0};
        status = read_entry(a, &member);
        if (status == LOFT_OK)
            status = visit(user, &member);
    }
    free(a);
    return status;
}
