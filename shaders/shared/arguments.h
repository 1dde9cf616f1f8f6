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

/* The ranges of cells whose sources are bound: see lib/tess/plan/ranges.h. */
typedef struct lf_window_args {
    uint32_t first_range, end_range;
    uint32_t start_entry; /* of the first lf_range_start in the buffer of ranges */
    uint32_t bias;        /* in entries: of the measures of patches, or of the records of faces */
    uint32_t rate_bias;   /* of the surveys, in entries, or of the host's rates, in words */
} lf_window_args;

/* The size of a set that is evaluated adaptively. */
typedef struct lf_cell_counts {
    uint32_t cells;
    uint32_t nodes;
    lf_bool own_ends; /* each line of edges has its own end vertices, and `nodes` is 0 */
} lf_cell_counts;

/* For kernels that size indirect dispatches. */
typedef struct lf_group_args {
    uint32_t max_groups;
    /* The tasks that a work group takes, in demand.comp, count.comp, and those that write the mesh.
     */
    uint32_t cell_tasks, chunk_tasks, vertex_tasks, index_tasks;
    uint32_t most_cells, most_chunks; /* in any window */
} lf_group_args;

typedef struct lf_size_args {
    lf_range_args range;
    uint32_t count_word;
    uint32_t before; /* tasks that earlier dispatches take */
    uint32_t group_tasks, most_groups;
} lf_size_args;

/* ---- Finishing a mesh ---- */

/* The vertices of a mesh, as a kernel reads them. All the numbers count words. */
typedef struct lf_input_args {
    uint32_t first_word, stride_words;
    uint32_t position_at, normal_at;
} lf_input_args;

typedef struct lf_smooth_args {
    lf_range_args range;
    lf_input_args vertices;
    uint32_t keys;       /* the size of the hash table: a power of two */
    uint32_t count_word; /* of the vertices, among the commands; LF_NONE if each task has one */
} lf_smooth_args;

typedef struct lf_publish_args {
    lf_range_args range;
    uint32_t first_command; /* of the mesh's */
    uint32_t host_word;     /* where the first goes, in the slice of the host's buffer */
    uint32_t base_vertex, base_instance;
} lf_publish_args;

/* ---- Contours ---- */

typedef struct lf_runs_args {
    lf_range_args range;
    uint32_t commands;      /* of the source */
    uint32_t run_triangles; /* the most in a run */
    uint32_t group_tasks, max_groups;
} lf_runs_args;

enum { LF_BY_HEIGHT = 0, LF_BY_FACING = 1 };

/* A contour is where the function below has one of `levels` values, `spacing` apart from `first`.
 * BY_HEIGHT, it is the product of the point with `vector`. BY_FACING, it is the product of the unit
 * normal with the direction to `vector`, which is a homogeneous point. */
typedef struct lf_field_args {
    float vector[4];
    float first, spacing;
    uint32_t levels;
    float reach; /* no coordinate of the source is larger, if that is known; or 0 */
} lf_field_args;

typedef struct lf_trace_args {
    lf_range_args range;
    lf_field_args field;
    lf_input_args source;
    lf_bool has_packed_normals;
    uint32_t uv_at, surface_at; /* as in lf_input_args */
    uint32_t index_bias;        /* what to add to a command's first_index, to index the slice */
    uint32_t commands, run_triangles;
    lf_output_args vertices, lines;
    uint32_t level_at, instance_at; /* in a vertex that is written, or LF_NONE */
} lf_trace_args;

typedef struct lf_tally_args {
    lf_range_args range;
    uint32_t capacity, first_index;
} lf_tally_args;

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
    /* For faces: the entries of their records that are bound, and whether none came earlier. */
    uint32_t first_entry, entries, entry_bias;
    lf_bool is_first_window;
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

typedef struct lf_extract_args {
    lf_range_args range;
    lf_set_args set;
    uint32_t most_points;   /* in a patch: each has so many tasks */
    uint32_t first_surface; /* whose points start at `source_word` of the host's slice */
    uint32_t source_word;
    uint32_t components;
    uint32_t u_stride, v_stride, patch_stride; /* as in lf_import_args, but of whole NURBS */
} lf_extract_args;

/* ---- The adaptive passes, in the order that they run ---- */

typedef struct lf_measure_args {
    lf_range_args range;
    lf_set_args set;
    uint32_t measure_bias; /* in entries */
    uint32_t rate_slots; /* the size of the hash table: a power of two, at least twice the sides */
} lf_measure_args;

typedef struct lf_survey_args {
    lf_range_args range;
    lf_set_args set;
    uint32_t measure_bias, survey_bias; /* in entries */
    uint32_t shares;                    /* the invocations of one patch */
} lf_survey_args;

enum { LF_BY_TOLERANCE = 0, LF_BY_PIXELS = 1 };

/* The error that is allowed, and where. */
typedef struct lf_view_args {
    uint32_t mode;
    float tolerance; /* in model units; by pixels, at a depth of w = 1 */
    float nearest_w; /* in the frustum */
    float row_x[4], row_y[4], row_z[4], row_w[4]; /* of the view's matrix */
} lf_view_args;

typedef struct lf_part_args {
    uint32_t parts;
    uint32_t large_room; /* in the buffer of followed instances */
} lf_part_args;

typedef struct lf_part_boxes_args {
    lf_range_args range;
    lf_window_args window;
} lf_part_boxes_args;

typedef struct lf_instances_args {
    lf_range_args range;
    lf_view_args view;
    lf_part_args instances;
    uint32_t first_instance;            /* of those that are bound; each is a task */
    uint32_t matrix_entry, state_entry; /* where that one is in each slice */
    /* Sizes in errors that are allowed: the least that is drawn, and that of the screen. */
    float least_detail, screen_detail;
    float margin;
    lf_output_args list; /* of visible instances */
} lf_instances_args;

typedef struct lf_cull_args {
    lf_range_args range;
    lf_window_args window; /* all the ranges */
    lf_part_args instances;
    lf_group_args groups;
} lf_cull_args;

typedef struct lf_queue_args {
    uint32_t room; /* for gradings */
    uint32_t max_groups;
} lf_queue_args;

/* What demand.comp and grade.comp both need, to turn an error into demands. */
typedef struct lf_rule_args {
    float inverse_angle;  /* 0 for any angle */
    float tiny;           /* a length: see rates_for_angle() in request.glsl */
    uint32_t least_noted; /* a side's lower rates are not entered, since they are its default */
    float margin;         /* by which the host may move a vertex */
    /* With LIMITED: the longest edge, and the same in errors that are allowed. */
    float longest, longest_in_errors;
    lf_bool keeps_closed; /* what is not seen gets its lowest rates, rather than none */
} lf_rule_args;

typedef struct lf_demand_args {
    lf_range_args range;
    lf_view_args view;
    lf_window_args window;
    lf_part_args instances;
    uint32_t cells;
    uint32_t first_cell; /* of the window's that the view shows; each is a task */
    lf_rule_args rules;
    float steps[2];      /* with STEPPED: the least segments for each unit of u and of v */
    lf_queue_args queue; /* with GRADED */
} lf_demand_args;

typedef struct lf_grade_args {
    lf_range_args range;
    lf_window_args window;
    lf_set_args set;
    lf_queue_args queue;
    uint32_t cells;
    lf_rule_args rules;
} lf_grade_args;

typedef struct lf_count_args {
    lf_range_args range;
    lf_window_args window;
    lf_cell_counts counts;
    lf_bool recount;         /* with the coarsening that total.comp chose */
    uint32_t kinds_left_out; /* of edges: a bit for each */
} lf_count_args;

typedef struct lf_total_args {
    lf_range_args range;
    lf_window_args window; /* all the ranges */
    lf_group_args groups;
    uint32_t capacity, nodes;
    lf_bool recounted;
    lf_bool too_fine; /* the tolerance was raised to what floats can keep */
} lf_total_args;

typedef struct lf_assign_args {
    lf_range_args range;
    lf_window_args window;
    lf_group_args groups;
    uint32_t nodes;
    uint32_t vertices[2], primitives[2]; /* the first and the end of each slice */
    lf_bool writes_commands;
} lf_assign_args;

typedef struct lf_patches_args {
    lf_range_args range;
    lf_output_args vertices;
    lf_set_args set;
} lf_patches_args;

typedef struct lf_faces_args {
    lf_range_args range;
    lf_output_args vertices;
    lf_cell_counts counts;
    /* If there are any node ranges, the tasks are their nodes, and the plan is not read. */
    uint32_t first_node_range, node_ranges, entry_bias;
} lf_faces_args;

typedef struct lf_stitch_args {
    lf_range_args range;
    lf_output_args primitives;
    lf_window_args window;
    lf_cell_counts counts;
    uint32_t surfaces;
    uint32_t finest_ranges; /* those of level 0 */
    lf_bool writes_totals;
    uint32_t first_index; /* of the mesh, in its index buffer */
} lf_stitch_args;

typedef struct lf_part_commands_args {
    lf_range_args range;
    lf_window_args window; /* all the ranges */
    lf_part_args instances;
    uint32_t surfaces;
    uint32_t first_index; /* as in lf_stitch_args */
} lf_part_commands_args;

#endif
