/* STEP's products and their assemblies, as shapes that use one another. */
#ifndef LF_STEP_PRODUCTS_H
#define LF_STEP_PRODUCTS_H

#include "step/topology.h"

enum { LF_MOST_INSTANCES = 1 << 20, LF_MOST_NESTING = 200 };

typedef struct lf_shape_use {
    const struct lf_step_shape *shape;
    lf_matrix matrix; /* from its coordinates to its user's */
    const char *name; /* of this occurrence, or NULL */
    lf_look look;     /* likewise. It beats the shape's own. */
    uint64_t placer;  /* see lf_placer_key() */
    const lf_path_style *path_styles;
} lf_shape_use;

/* A product, or a representation that is placed as one. It is in the job's scratch. */
typedef struct lf_step_shape {
    const char *name;
    uint32_t first_face, face_count;
    lf_color color; /* for the faces without their own */
    lf_wires wires;
    LF_ARRAY(lf_shape_use) uses;
    bool is_complete, is_used;
    bool has_hidden_item;                                              /* that was left out */
    const struct lf_step_shape *placed_by_occurrence, *placed_by_item; /* the latest that did so */

    /* Of itself and all that it uses, once for each placement. */
    double instances, nodes, wire_points;
    int height;
} lf_step_shape;

/* Whether it has instances other than its own faces. */
static inline bool lf_is_group(const lf_step_shape *shape)
{
    return shape->instances > (shape->face_count > 0);
}

/* products.c. A shape that uses the file's top products, where they are. */
lf_step_shape *lf_read_products(lf_reading *r);
/* Sets what a shape counts, when it has all its uses. */
void lf_complete_shape(lf_step_shape *shape);

/* occurrences.c. The first gives the relationship that places an occurrence, or NULL. */
const lf_entity *lf_placing_of(lf_entities *all, const lf_entity *occurrence);
bool lf_places_occurrence(lf_entities *all, const lf_entity *relationship);
/* The product whose shape a representation is, or NULL. Call the first before any of the second. */
void lf_find_products(lf_reading *r);
const lf_entity *lf_product_of(lf_reading *r, const lf_entity *representation);
/* From the coordinates of a relationship's first representation to its second's. */
lf_matrix lf_relationship_matrix(lf_reading *r, const lf_entity *relationship);
/* From the child's coordinates to the parent's. */
lf_matrix lf_occurrence_matrix(lf_reading *r, const lf_entity *occurrence,
                               const lf_entity *relationship);
/* `units` are those of the representation that has the item. Gives the one that it places. */
const lf_entity *lf_read_mapped_item(lf_reading *r, const lf_entity *item, lf_units units,
                                     lf_matrix *matrix);

/* step.c. Reads one file, the top one or a part's. `reading` has its job, path, prefix and depth.
 */
lf_step_shape *lf_read_step_file(lf_reading reading, const char *bytes, size_t size);

/* part_files.c. The path with links followed, in the job's scratch; or NULL, with errno set. */
const char *lf_keep_real_path(lf_step_job *job, const char *path);
/* Notes that a file is being read, so that it cannot become a part of itself. */
struct lf_part_file *lf_open_part_file(lf_step_job *job, const char *path);
/* The top of the file that a product names for its shape. NULL if there is none, or if it is
 * missing. */
const lf_step_shape *lf_read_part_file(lf_reading *r, const lf_entity *product);

/* tree.c. Adds the instances, nodes and curves of all that the top shape uses. */
void lf_add_tree(lf_step_job *job, const lf_step_shape *top);

#endif
