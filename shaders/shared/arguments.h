/* The arguments of each kernel. NAME.comp takes lf_NAME_args, and calls it `args`.
 *
 * A slice is the part of a buffer that is bound. A bias is what to add to an item's number in the
 * whole buffer, to index the slice. */
#ifndef LF_SHARED_ARGUMENTS_H
#define LF_SHARED_ARGUMENTS_H

#include "shared/records.h"

/* ---- Parts that several kernels take ---- */

/* Comes first in every kernel's arguments, and counts its tasks. lf_run_kernel() fills it in. */
typedef struct lf_range_args {
    uint32_t first; /* of this dispatch */
    uint32_t count; /* of all the dispatches together */
} lf_range_args;

/* The slice of the vertex or index buffer that is written. It counts vertices or primitives. */
typedef struct lf_output_args {
    uint32_t first, count;
    uint32_t first_word; /* where the first of them is in the slice */
    uint32_t stride_words;
} lf_output_args;

/* The patches of a set whose nets are bound. */
typedef struct lf_set_args {
    uint32_t first_patch, patch_count;
    uint32_t point_bias, net_bias, frame_bias; /* the last counts entries */
    uint32_t orders;                           /* of every net, unless they differ */
} lf_set_args;

/* The size of a set that is evaluated adaptively. */
typedef struct lf_cell_counts {
    uint32_t cells;
    uint32_t items; /* cells and sides, of one level */
    uint32_t nodes;
    lf_bool own_ends; /* each line of edges has its own end vertices, and `nodes` is 0 */
} lf_cell_counts;

/* ---- Grids, samples and the GL-shaped evaluator ---- */

typedef struct lf_grid_args {
    lf_range_args range;
    lf_output_args vertices;
    lf_set_args set;
    uint32_t first_member; /* in the list of this order class's patches */
    uint32_t segments[2];
    uint32_t first_row, rows; /* the slice may hold only a band of one patch */
    uint32_t tile[2];         /* the vertices of one task, in u and v */
    uint32_t tiles[2];        /* in one patch */
} lf_grid_args;

typedef struct lf_grid_indices_args {
    lf_range_args range;
    lf_output_args primitives;
    uint32_t segments[2];
    uint32_t per_patch; /* primitives */
} lf_grid_indices_args;

typedef struct lf_samples_args {
    lf_range_args range;
    lf_output_args vertices;
    lf_set_args set;
    uint32_t sample_word;  /* where the first sample is in its slice */
    uint32_t stride_words; /* from one sample to the next */
    uint32_t surfaces;
} lf_samples_args;

typedef struct lf_jobs_args {
    lf_range_args range;
    lf_output_args vertices;
    uint32_t task_entry; /* where the first task is in its slice */
    uint32_t point_bias, parameter_bias;
} lf_jobs_args;

typedef struct lf_import_args {
    lf_range_args range;
    lf_set_args set;
    uint32_t first_point; /* of the first patch */
    uint32_t source_word; /* where that point is in the slice of the host's buffer */
    uint32_t components;
    uint32_t u_stride, v_stride, patch_stride; /* in words; the last two may be 0, for packed */
    lf_bool premultiplied;
} lf_import_args;

/* ---- The adaptive passes, in the order that they run ---- */

typedef struct lf_measure_args {
    lf_range_args range;
    lf_set_args set;
    uint32_t rate_slots; /* the size of the hash table: a power of two, at least twice the sides */
} lf_measure_args;

typedef struct lf_survey_args {
    lf_range_args range;
    lf_set_args set;
    uint32_t first_patch;
    uint32_t shares; /* the invocations of one patch */
} lf_survey_args;

enum { LF_BY_TOLERANCE = 0, LF_BY_PIXELS = 1, LF_BY_HOST = 2 };

/* The error that is allowed, and where. */
typedef struct lf_view_args {
    uint32_t mode;
    float tolerance; /* in model units; by pixels, at a depth of w = 1 */
    float nearest_w; /* in the frustum */
    float row_x[4], row_y[4], row_z[4], row_w[4]; /* of the view's matrix */
} lf_view_args;

/* The buffer of parts has all the lf_part_record, and then an lf_part_state for each part at each
 * level. */
typedef struct lf_part_args {
    uint32_t parts;        /* 0 without instances */
    uint32_t matrix_entry; /* where the first matrix is in its slice */
} lf_part_args;

typedef struct lf_part_boxes_args {
    lf_range_args range;
    uint32_t parts;
} lf_part_boxes_args;

typedef struct lf_instances_args {
    lf_range_args range;
    lf_view_args view;
    lf_part_args instances;
    lf_cell_counts counts;
    uint32_t surfaces;
} lf_instances_args;

typedef struct lf_queue_args {
    uint32_t room; /* for gradings */
    uint32_t max_groups;
} lf_queue_args;

/* What demand.comp and grade.comp both need, to turn an error into demands. */
typedef struct lf_rule_args {
    float inverse_angle;  /* 0 for any angle */
    float tiny;           /* a length: see rates_for_angle() in request.glsl */
    uint32_t least_noted; /* a side's lower rates are not entered, since they are its default */
} lf_rule_args;

typedef struct lf_demand_args {
    lf_range_args range;
    lf_view_args view;
    lf_part_args instances;
    uint32_t cells;
    uint32_t first_cell; /* of those that the view shows; each is a task */
    lf_rule_args rules;
    float steps[2]; /* with STEPPED: the least segments for each unit of u and of v */
    uint32_t first_node_entry;
    lf_queue_args queue; /* with GRADED */
} lf_demand_args;

typedef struct lf_grade_args {
    lf_range_args range;
    lf_set_args set;
    lf_queue_args queue;
    uint32_t cells;
    lf_rule_args rules;
} lf_grade_args;

typedef struct lf_count_args {
    lf_range_args range;
    lf_cell_counts counts;
    lf_bool recount; /* with the coarsening that total.comp chose */
} lf_count_args;

typedef struct lf_total_args {
    lf_range_args range;
    uint32_t chunks, capacity, surfaces;
    uint32_t nodes, fresh_nodes; /* all of them, and those that the mesh does not hold yet */
    uint32_t max_groups;
    /* The tasks that a work group takes, in each dispatch that this sizes. */
    uint32_t recount_group_tasks, vertex_group_tasks, index_group_tasks;
    lf_bool recounted;
    lf_bool too_fine; /* the tolerance was raised to what floats can keep */
} lf_total_args;

typedef struct lf_patches_args {
    lf_range_args range;
    lf_output_args vertices;
    lf_set_args set;
} lf_patches_args;

typedef struct lf_faces_args {
    lf_range_args range;
    lf_output_args vertices;
    lf_cell_counts counts;
    uint32_t fresh_nodes;
} lf_faces_args;

typedef struct lf_stitch_args {
    lf_range_args range;
    lf_output_args primitives;
    lf_cell_counts counts;
    uint32_t surfaces;
} lf_stitch_args;

#endif
