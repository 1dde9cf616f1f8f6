/* Filling in a loft_error. */
#ifndef LF_ERROR_H
#define LF_ERROR_H

#include <loft/base.h>
#include <stdarg.h>

#if defined(__MINGW32__) && !defined(__clang__)
#define LF_PRINTF(text, first) __attribute__((format(gnu_printf, text, first)))
#elif defined(__GNUC__)
#define LF_PRINTF(text, first) __attribute__((format(printf, text, first)))
#else
#define LF_PRINTF(text, first)
#endif

/* Returns from the calling function unless `call` gives LOFT_OK. */
#define LF_TRY(call)                                                                               \
    do {                                                                                           \
        loft_status tried_ = (call);                                                               \
        if (tried_ != LOFT_OK)                                                                     \
            return tried_;                                                                         \
    } while (0)

/* Records a failure and gives its status. `error` may be NULL. */
#define LF_FAIL(error, status, ...) (lf_set_error(error, status, __VA_ARGS__), (status))
#define LF_REFUSE(error, ...) LF_FAIL(error, LOFT_ERROR_ARGUMENT, __VA_ARGS__)

void lf_set_error(loft_error *error, loft_status status, const char *format, ...) LF_PRINTF(3, 4);
void lf_set_error_v(loft_error *error, loft_status status, const char *format, va_list values);

/* Puts "text: " in front of the message, to say where the failure was. */
void lf_error_prefix(loft_error *error, const char *format, ...) LF_PRINTF(2, 3);

/* Refuses a descriptor that uses fields from a later release, or that was never zeroed. */
loft_status lf_check_reserved(loft_error *error, const uint64_t *reserved, size_t bytes);
#define LF_CHECK_RESERVED(error, desc)                                                             \
    lf_check_reserved(error, (desc)->reserved, sizeof((desc)->reserved))

/* Copies an extension, which starts with its size, to one of the size that this release knows.
 * `given` may be NULL. docs/compatibility.md has the rules. */
loft_status lf_read_extension(loft_error *error, const void *given, void *known, size_t size);

/* Refuses a descriptor's `flags` if they have a bit that is not among `known`. */
loft_status lf_check_flags(loft_error *error, uint64_t flags, uint64_t known);

#endif
