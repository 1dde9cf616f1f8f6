#include "base/error.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

void lf_set_error_v(loft_error *error, loft_status status, const char *format, va_list values)
{
    if (!error)
        return;
    error->status = status;
    vsnprintf(error->message, sizeof error->message, format, values);
}

void lf_set_error(loft_error *error, loft_status status, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    lf_set_error_v(error, status, format, values);
    va_end(values);
}

void lf_error_prefix(loft_error *error, const char *format, ...)
{
    if (!error)
        return;
    loft_error cause = *error;
    char place[256];
    va_list values;
    va_start(values, format);
    vsnprintf(place, sizeof place, format, values);
    va_end(values);
    lf_set_error(error, cause.status, "%s: %s", place, cause.message);
}

loft_status lf_check_reserved(loft_error *error, const uint64_t *reserved, size_t bytes)
{
    for (size_t i = 0; i < bytes / sizeof *reserved; i++)
        if (reserved[i])
            return LF_REFUSE(error, "reserved[%zu] is not zero; zero a descriptor before use", i);
    return LOFT_OK;
}

loft_status lf_read_extension(loft_error *error, const void *given, void *known, size_t size)
{
    enum { MOST_BYTES = 4096 }; /* a larger size was never set */
    memset(known, 0, size);
    if (!given)
        return LOFT_OK;
    const size_t given_size = *(const size_t *)given;
    if (given_size < sizeof given_size || given_size > MOST_BYTES || given_size % sizeof given_size)
        return LF_REFUSE(error, "an extension's size is %zu; set it to its sizeof", given_size);
    for (size_t k = size; k < given_size; k++)
        if (((const char *)given)[k])
            return LF_REFUSE(error, "an extension sets byte %zu, which is of a later release", k);
    memcpy(known, given, given_size < size ? given_size : size);
    return LOFT_OK;
}

loft_status lf_check_flags(loft_error *error, uint64_t flags, uint64_t known)
{
    if (flags & ~known)
        return LF_REFUSE(error, "flags is 0x%" PRIx64 ", with a bit that is no flag", flags);
    return LOFT_OK;
}
