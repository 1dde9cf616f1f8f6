/* Reads a file's CAD data into memory. */
#include "base/error.h"
#include "unpack/cad_file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* A first pass over packed data only counts, so that a file past the limit costs no memory. */
static loft_status measure(FILE *file, lf_cad_bytes *content, loft_error *error)
{
    const lf_member *member = &content->found.member;
    if (member->packing == LF_NOT_PACKED) {
        uint64_t size = lf_file_size(file);
        content->size = (size_t)size;
        return size <= LF_MOST_CAD_BYTES
                   ? LOFT_OK
                   : LF_FAIL(error, LOFT_ERROR_LIMIT, "the file is larger than the limit of 2 GiB");
    }
    LF_TRY(
        lf_unpack(file, member, NULL, (size_t)LF_MOST_UNPACKED_BYTES + 1, &content->size, error));
    if (content->size > LF_MOST_UNPACKED_BYTES)
        return LF_FAIL(error, LOFT_ERROR_LIMIT, "it unpacks to more than the limit of 1 GiB");
    return LOFT_OK;
}

loft_status lf_load_cad_data(FILE *file, lf_cad_bytes *content, loft_error *error)
{
    LF_TRY(measure(file, content, error));
    content->bytes = malloc(content->size + 1);
    if (!content->bytes)
        return LF_FAIL(error, LOFT_ERROR_MEMORY, "out of memory");
    if (content->found.member.packing != LF_NOT_PACKED)
        return lf_unpack(file, &content->found.member, content->bytes, content->size,
                         &content->size, error);
    content->size = lf_seek(file, 0) ? fread(content->bytes, 1, content->size, file) : 0;
    return ferror(file) ? LF_FAIL(error, LOFT_ERROR_FILE, "cannot read: %s", strerror(errno))
                        : LOFT_OK;
}

loft_status lf_load_step_file(const char *path, lf_cad_bytes *content, loft_error *error)
{
    *content = (lf_cad_bytes){0};
    if (!lf_is_regular_file(path)) /* opening a pipe could wait for ever */
        return LF_FAIL(error, LOFT_ERROR_FILE, "it is no regular file");
    FILE *file = lf_open_file(path, "rb");
    if (!file)
        return LF_FAIL(error, LOFT_ERROR_FILE, "cannot open: %s", strerror(errno));
    loft_status status = lf_find_cad_data(file, &content->found, error);
    if (status == LOFT_OK && (!content->found.format || strcmp(content->found.format, "STEP") != 0))
        status = LF_FAIL(error, LOFT_ERROR_FORMAT, "it is no STEP file");
    if (status == LOFT_OK)
        status = lf_load_cad_data(file, content, error);
    fclose(file);
    return status;
}
