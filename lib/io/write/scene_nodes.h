/* The tree that a scene file holds: a root, the model's groups, a node for each piece, and
 * below that one for each of its named bodies. */
#ifndef LF_SCENE_NODES_H
#define LF_SCENE_NODES_H

#include "io/write/writers.h"

typedef struct lf_scene_node {
    const char *name;
    const char *occurrence; /* the name of this placement, or NULL */
    double matrix[16];      /* to its parent. The root's leads to metres with Y up, as in glTF. */
    const lf_piece *piece;  /* or NULL */
    uint32_t first, count;  /* the piece's surfaces that this node has itself */
    const char *body;       /* the name of those, or NULL */
    size_t first_child, last_child, next_sibling; /* 0 for none, since the root is node 0 */
} lf_scene_node;

/* In the export's arena. It raises ARGUMENT for a tree that is not as loft_tree says. */
const lf_scene_node *lf_list_scene_nodes(lf_export *e, size_t *count);

#endif
