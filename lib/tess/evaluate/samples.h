/* Samples that are the vertices of another mesh. */
#ifndef LF_SAMPLES_H
#define LF_SAMPLES_H

#include "tess/mesh/mesh.h"
#include "tess/sets/set.h"

/* As loft_evaluate_samples(). Each vertex of `source` must start with a loft_sample. */
loft_status lf_evaluate_at_vertices(loft_patches *patches, const loft_mesh *source,
                                    loft_mesh *mesh);

#endif
