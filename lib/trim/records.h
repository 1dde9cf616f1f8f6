/* One face's records for the GPU. Their numbers count from the face's first, until gather.c joins
 * those of a body. */
#ifndef LF_TRIM_RECORDS_H
#define LF_TRIM_RECORDS_H

#include "shared/records.h"
#include "spline/spline.h"

/* A spline for the GPU. Its points are stored relative to `origin` + `centre`, and the kernel adds
 * `centre` to what it evaluates. */
typedef struct lf_placed_spline {
    lf_spline spline;
    lf_vec origin, centre;
    enum { LF_IS_SURFACE, LF_IS_EDGE, LF_IS_TRIM } role;
} lf_placed_spline;

typedef LF_ARRAY(lf_placed_spline) lf_spline_list;

/* A flag in the number of a rate slot that is the face's own. Those of edges are the model's. */
#define LF_OWN_SLOT 0x80000000U

/* Two rate slots that must have one rate. */
typedef struct lf_slot_link {
    uint32_t slots[2];
} lf_slot_link;

typedef struct lf_face_records {
    lf_spline_list edge_splines; /* of the edges that it claimed, whose numbers are the model's */
    lf_spline_list splines;      /* its surface, and then its pcurves */
    LF_ARRAY(lf_cell_record) cells;
    LF_ARRAY(lf_face_measure) measures; /* one for each cell */
    LF_ARRAY(lf_side_record) sides;
    LF_ARRAY(lf_node_record) nodes;
    LF_ARRAY(lf_slot_link) links;
    uint32_t own_slots;
    lf_box box;
} lf_face_records;

#endif
