/* Surveys: samples of how each patch curves, which let the planner use fewer triangles. */
#ifndef LF_SURVEY_H
#define LF_SURVEY_H

#include "tess/sets/set.h"

/* Surveys the patches that were edited since a version. Their measures must be up to date. */
loft_status lf_survey_patches(const loft_patches *patches, uint64_t version);

#endif
