/* The examples' error handling: print Loft's message and stop. */
#ifndef CHECK_H
#define CHECK_H

#include <loft/loft.h>
#include <stdio.h>
#include <stdlib.h>

static inline loft_context *create_loft(void)
{
    loft_context *loft = NULL;
    loft_error error;
    if (loft_context_create(NULL, &loft, &error) != LOFT_OK) {
        fprintf(stderr, "%s\n", error.message);
        exit(EXIT_FAILURE);
    }
    return loft;
}

static inline void check(const loft_context *loft, loft_status status)
{
    if (status != LOFT_OK) {
        fprintf(stderr, "%s\n", loft_context_error(loft));
        exit(EXIT_FAILURE);
    }
}

#endif
