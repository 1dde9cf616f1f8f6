/* A set of trimmed faces. faces.c creates and edits it, and face_steps.c has the steps of its kind.
 */
#ifndef LF_FACE_SET_H
#define LF_FACE_SET_H

#include "tess/sets/set.h"
#include "tess/sets/store.h"

typedef struct lf_face_set {
    loft_patches set;
    lf_store store;

    /* An edit leaves these tables to the next evaluation that needs them. */
    lf_buffer node_ranges; /* an lf_node_range for each cluster */
    lf_buffer surfaces;    /* an lf_face_surface for each face */
    uint64_t ranges_revision, surfaces_revision;
} lf_face_set;

extern const lf_set_kind lf_faces_kind;

#endif
