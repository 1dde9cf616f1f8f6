/* The tree that a scene file holds: a root, the model's groups, and a node for each piece. */
#ifndef LF_SCENE_NODES_H
#define LF_SCENE_NODES_H

#include "io/write/writers.h"

typedef struct lf_scene_node {
    const char *name;
    double matrix[16];      /* to its parent. The root's leads to metres with Y up, as in glTF. */
    const lf_welded *piece; /* or NULL */
    size_t first_child, last_child, next_sibling; /* 0 for none, since the root is node 0 */
} lf_scene_node;

/* In the export's arena. It raises ARGUMENT for a tree that is not as loft_tree says. */
const lf_scene_node *lf_list_scene_nodes(lf_export *e, size_t *count);

#endif
