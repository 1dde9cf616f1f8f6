/* Turns a loft_adaptive_desc into the arguments of demand.comp. */
#ifndef LF_REQUEST_H
#define LF_REQUEST_H

#include "tess/sets/set.h"

#include <loft/adaptive.h>

typedef struct lf_request {
    lf_demand_args args;
    const loft_view_extension *views; /* or NULL */
    bool by_host, by_pixels;          /* what decides the rates; otherwise a tolerance does */
    bool limited;                     /* edges have a longest length */
    bool surveyed;                    /* it allows surveys */
    bool graded;                      /* some view may be close to a cell: see grading.h */
    double least_tolerance;           /* what floats can keep; set only if the request is finer */
    uint32_t kinds_left_out;          /* of edges: a bit for each */
} lf_request;

/* Checks the whole descriptor, views and rates included. */
loft_status lf_read_request(const loft_patches *patches, const loft_adaptive_desc *desc,
                            lf_request *request);

/* Of a view that passed the check. The first has the defaults filled in. */
loft_view_extension lf_settings_of_view(const lf_request *request, const loft_adaptive_desc *desc,
                                        uint32_t view);
lf_view_args lf_view_args_of(const lf_request *request, const loft_adaptive_desc *desc,
                             uint32_t view);

#endif
