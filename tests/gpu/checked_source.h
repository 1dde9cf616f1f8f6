/* Rewrites a kernel so that it checks every index into a storage block. */
#ifndef CHECKED_SOURCE_H
#define CHECKED_SOURCE_H

#include <stdint.h>

/* The kernel gets one more block, in a slot that Loft does not use. */
#define REPORT_BLOCK "IndexReport"
enum { REPORT_SLOT = 8 };

/* That block. It must start as zeros, and then describes the first bad index. */
typedef struct index_report {
    uint32_t line; /* of the source as it is given, from 1; or 0 if all is well */
    uint32_t index, length;
} index_report;

/* `source` has no #version line. The caller frees the result. */
char *checked_source(const char *source);

#endif
