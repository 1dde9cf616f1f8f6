#include "base/error.h"

#include <inttypes.h>
#include <stdio.h>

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

loft_status lf_check_flags(loft_error *error, uint64_t flags, uint64_t known)
{
    if (flags & ~known)
        return LF_REFUSE(error, "flags is 0x%" PRIx64 ", with a bit that is no flag", flags);
    return LOFT_OK;
}
