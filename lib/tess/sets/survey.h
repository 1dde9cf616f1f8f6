/* Surveys: samples of how each patch curves, which let the planner use fewer triangles. */
#ifndef LF_SURVEY_H
#define LF_SURVEY_H

#include "tess/sets/set.h"

#include <loft/adaptive.h>

/* The room that a request needs for surveys, or 0 if it does without. A set whose surveys would not
 * fit a storage block does. */
uint64_t lf_survey_bytes(const loft_patches *patches, const loft_adaptive_desc *desc);

/* Surveys the patches that have changed. Their measures must be up to date. */
loft_status lf_update_surveys(loft_patches *patches);

#endif
