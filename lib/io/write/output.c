#include "io/write/output.h"

#include <errno.h>
#include <loft/io.h>
#include <string.h>

loft_status lf_output_open(lf_replacement *output, const char *path, loft_error *error)
{
    if (!path)
        return LF_REFUSE(error, "the path to write to is NULL");
    if (lf_begin_replacement(output, path))
        return LOFT_OK;
    lf_set_error(error, LOFT_ERROR_FILE, "%s: cannot write: %s", path, strerror(errno));
    lf_end_replacement(output, false);
    return LOFT_ERROR_FILE;
}

loft_status lf_output_close(lf_replacement *output, const char *path, loft_status status,
                            loft_error *error)
{
    if (!lf_end_replacement(output, status == LOFT_OK) && status == LOFT_OK)
        return LF_FAIL(error, LOFT_ERROR_FILE, "%s: cannot write: %s", path, strerror(errno));
    return status;
}

loft_status loft_file_write(const char *path, const void *bytes, size_t size, loft_error *error)
{
    lf_replacement output;
    if (size && !bytes)
        return LF_REFUSE(error, "the bytes to write are NULL");
    LF_TRY(lf_output_open(&output, path, error));
    if (size)
        fwrite(bytes, 1, size, output.file);
    return lf_output_close(&output, path, LOFT_OK, error);
}
