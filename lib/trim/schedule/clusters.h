/* Packs the records of a body's faces into clusters, which body.h defines. */
#ifndef LF_CLUSTERS_H
#define LF_CLUSTERS_H

#include "trim/schedule/preparation.h"

/* Fills in the body's clusters and their totals, and where each of its `facts` is in them. The
 * faces' records must have the body's rate slots. The result is from memory of `arena`. */
void lf_pack_clusters(const lf_preparation *p, lf_arena *arena, lf_prepared_body *prepared);

#endif
