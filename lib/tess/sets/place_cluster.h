/* Gives a prepared cluster the numbers and the origin that it has in a set. */
#ifndef LF_PLACE_CLUSTER_H
#define LF_PLACE_CLUSTER_H

#include "trim/body.h"

typedef struct lf_cluster_place {
    uint32_t first_face, first_edge, first_node, first_slot; /* of its body */
    lf_vec shift; /* from the set's origin to that of the prepared faces */
} lf_cluster_place;

/* Changes a copy of its records. */
void lf_place_cluster(const lf_cluster *cluster, const lf_cluster_place *place,
                      lf_record_entry *records);

#endif
