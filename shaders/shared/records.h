/* The records in Loft's buffers. README.md in this folder says how kernels read them, and
 * docs/glossary.md defines the words. */
#ifndef LF_SHARED_RECORDS_H
#define LF_SHARED_RECORDS_H

#include <loft/grid.h> /* shaders get loft_sample */
#include <loft/mesh.h> /* shaders get loft_command */

typedef uint32_t lf_bool;

#define LF_NONE 0xFFFFFFFFU /* in place of a number */

enum { LF_ENTRY_BYTES = 16 };
#define LF_WHOLE_ENTRIES(type)                                                                     \
    _Static_assert(sizeof(type) % LF_ENTRY_BYTES == 0, "pad " #type " to a multiple of 4 words")
#define LF_ENTRIES(type) (sizeof(type) / LF_ENTRY_BYTES)

/* ---- Patches and splines ---- */

/* A word of `orders` has the order in u, then the order in v, and above them any flags. */
enum { LF_ORDER_BITS = 8, LF_ORDER_MASK = 255 };

/* Where a patch's control points are, in a set whose orders differ. */
typedef struct lf_net_record {
    uint32_t first_point, orders;
} lf_net_record;

/* Where a patch lies in the parameters of the NURBS that it is a span of. */
typedef struct lf_frame {
    float low[2], high[2];
    float width[2]; /* high - low, taken before they were rounded */
    uint32_t surface, unused;
} lf_frame;
LF_WHOLE_ENTRIES(lf_frame);

/* Flags in a spline's `orders`: the spans are circular arcs, and the parameter is their angle; or
 * the points are parameters of a surface. */
enum { LF_ANGULAR_U = 1 << 16, LF_ANGULAR_V = 1 << 17, LF_IS_PCURVE = 1 << 18 };

/* The table of a set of NURBS has a record for each spline, and after them all the spans. Among the
 * records of faces, each spline is followed by its own spans and points, and `first_point` and
 * `span_entry` count entries from its record. A curve there has only its spans in u. */
typedef struct lf_spline_record {
    uint32_t first_point, orders;
    uint32_t span_entry; /* the entry of its first span; those in u come before those in v */
    uint32_t spans[2];
    uint32_t first_patch;
    float offset[2]; /* its first breaks; parameters count from there, to keep their digits */
    float centre[3]; /* its points count from here, for the same reason; mostly zero */
    uint32_t unused;
} lf_spline_record;
LF_WHOLE_ENTRIES(lf_spline_record);

/* One more follows the spans of each direction, and starts where the last of them ends. */
typedef struct lf_span_record {
    float low, high; /* from the spline's offset */
    float start[2];  /* the break itself, as its first 24 bits and its next 24 */
} lf_span_record;
LF_WHOLE_ENTRIES(lf_span_record);

/* Where a vertex is on a set of patches, to the bit. Each pair is (t, 1 - t): see net.glsl. */
typedef struct lf_place_record {
    uint32_t number; /* of the patch */
    float u[2], v[2];
} lf_place_record;

/* How the spans of a NURBS blend its control points. A table of blends has one of these for each
 * NURBS, and then the rows and the weights. A row makes one Bezier point in one direction. It has
 * the first control point that it blends, how many it blends, and room for a whole order of
 * factors. A span has as many rows as its order. */
typedef struct lf_blend_record {
    uint32_t first_patch, spans_in_u;
    uint32_t points[2];     /* control points in each direction; their numbers wrap round */
    uint32_t points_before; /* of the earlier NURBS */
    uint32_t row_words[2];  /* where the rows of each direction start */
    uint32_t weight_word;   /* or LF_NONE */
} lf_blend_record;
enum { LF_ROW_HEAD_WORDS = 2 };

/* ---- The GL-shaped evaluator ---- */

/* A flag in a task's `orders`: see lf_job. */
enum { LF_TASK_UNIFORM = 1 << 16 };

/* A word that holds two counts has the first in its lower half. */
enum { LF_HALF_BITS = 16, LF_HALF_MASK = 65535 };

/* Some rows of one net, and a run of vertices on each. */
typedef struct lf_task_record {
    uint32_t first_point, orders;
    uint32_t counts; /* the rows, and the vertices on each */
    uint32_t first_vertex;
    uint32_t first_u, first_v; /* in the table of parameters */
    uint32_t line_step;        /* in vertices of the mesh */
    uint32_t scatter;          /* see lf_job */
} lf_task_record;
LF_WHOLE_ENTRIES(lf_task_record);

/* Each half is rounded on its own: see net.glsl. */
typedef struct lf_parameter {
    float t, one_minus_t;
} lf_parameter;

/* ---- Cells ----
 *
 *     corner 3 --- side 2 --- corner 2      Side k starts at corner k. Direction 0 is along the
 *        |                       |          rows, as side 0 is. Direction 1 is up the columns.
 *      side 3                  side 1       A triangle is a cell with a collapsed side.
 *        |                       |
 *     corner 0 --- side 0 --- corner 1
 */

/* A cell's flags. */
enum {
    LF_CELL_COLLAPSED = 15,           /* bit k: side k is one point */
    LF_CELL_ROWS_IN_STEP = 1 << 4,    /* the inside takes the rate of side 0 */
    LF_CELL_REVERSED = 1 << 5,        /* wind clockwise */
    LF_CELL_CURVE = 1 << 6,           /* not a surface: side 0 is all that there is */
    LF_CELL_RING = 1 << 7,            /* a grid inside, stitched to each side */
    LF_CELL_ACROSS = 1 << 8,          /* no ring, and side 1 is stitched to side 3, not 0 to 2 */
    LF_CELL_COLUMNS_IN_STEP = 1 << 9, /* the inside takes the rate of sides 1 and 3 */
    LF_CELL_RISING = 1 << 10,    /* the inner grid's diagonals run from corner 0 towards corner 2 */
    LF_CELL_STAGGERED = 1 << 11, /* the inner grid starts half a step from the sides */
    LF_CELL_GRADED = 1 << 12, /* shifted up by d: the steps of direction d are those of a grading */
    LF_CELL_OUT_OF_STEP = 1 << 14, /* it was graded so, whatever its measure says */
    LF_ITEM_IS_SIDE = 1 << 15,     /* in an item of the plan: it is no cell, but a side of a face */
    LF_GRADING_SHIFT = 16          /* from here up, the flags have the number of that grading */
};

/* What the planner needs to know of a cell. Derivatives are by the cell's own unit parameters. */
typedef struct lf_measure {
    float bend[3]; /* the most that the second derivatives uu, uv and vv reach */
    uint32_t flags;
    float turn[2]; /* radians, along each direction */
    float bow[2];  /* faces: see lf_fold_rates in lib/trim/cell.h. Patches: see speeds_of() */
    uint32_t rate_slots[4]; /* sides that must have one rate have the same slot */
    float low[3];           /* of a box round it */
    float weight_ratio;     /* patches only: the largest weight over the least */
    float high[3];
    float stray; /* faces only: how far its sides may be off its surface */
} lf_measure;
LF_WHOLE_ENTRIES(lf_measure);

/* What samples of a patch show. Lengths are in sizes of its box. No figure is negative, and each is
 * the most at any sample. In a pair, the first is for u or for the sides along u. */
typedef struct lf_curving {
    float speed[2];           /* the lengths of the first derivatives */
    float whole[3];           /* the lengths of the second derivatives uu, uv and vv */
    float above[3], below[3]; /* their parts along the normal, and against it */
    float inverse_least[3];   /* 1 over the sizes of those parts */
    float by_aspect[4]; /* the error along the normal of a step with hu hv = 1: see aspects.glsl */
    float inner_by_aspect[4]; /* the same, without the bending at the very ends of each line */
    float cubic[4];   /* the normal's turn times the second derivative: uuu, uuv, uvv, vvv */
    float quartic[2]; /* a line's sideways bow, squared, times the bending across it */
} lf_curving;

/* Steps between samples, in each direction. A polynomial's second derivative has fewer peaks than
 * its degree, so each gets several samples. The most bounds the cost. */
enum { LF_SURVEY_STEPS_PER_DEGREE = 6, LF_SURVEY_LEAST_STEPS = 16, LF_SURVEY_MOST_STEPS = 48 };
/* The control points that all the samples of one tile may read: see grading/tile_survey.glsl. No
 * tile is surveyed if more cells than the second number are graded. Together they bound the time.
 */
enum { LF_TILE_SURVEY_POINTS = 576, LF_MOST_CELLS_WITH_TILE_SURVEYS = 1024 };
/* A patch is never graded for its weights unless they differ by more than this factor. */
enum { LF_UNEVEN_WEIGHT_RATIO = 3 };

typedef struct lf_survey {
    lf_curving inside;
    float side_bend[4];   /* the part of a side's second derivative across that side */
    float side_cubic[2];  /* a side's turn times its change of speed */
    float hollow[2];      /* how far a side bends away from the patch, in widths of the patch */
    float hollow_lean[2]; /* that, times the square of how far the lines that leave it lean along it
                           */
    float step[2];        /* between samples */
    float first_aspect;   /* of the four in `by_aspect` */
    lf_bool unresolved;   /* the weights change too fast for the samples, so none of this holds */
    uint32_t unused[2];
} lf_survey;
LF_WHOLE_ENTRIES(lf_survey);

/* A cell of a face needs more. It starts with the same, so kernels read that part of both alike. */
typedef struct lf_face_measure {
    lf_measure cell;
    float side_bend[4], side_turn[4]; /* of each side's own curve in space */
    float wedge[2], least[2];         /* see lf_fold_rates */
    /* Each of these words has the upper halves of two floats: that of direction 0 in its lower
     * half. */
    uint32_t out_of_step[3]; /* `least`, `bow` and `wedge` if the cell were not in step */
    uint32_t ample;
} lf_face_measure;
LF_WHOLE_ENTRIES(lf_face_measure);

/* ---- Trimmed faces ----
 *
 * One buffer has all the clusters of a set: see lib/trim/body.h. Each cluster has
 *
 *     an lf_face_start for each face and for their end | lf_face_cell ... | lf_side_record ... |
 *     lf_node_record ... | splines
 *
 * A record names a spline by how many entries further on it is, so a cluster can be moved. Faces,
 * edges, nodes and rate slots have the set's numbers. A node's number is that of its vertex. */

/* In a locus's `surface`: flags, and from the shift upwards the spline. BELOW says
 * that a point on a crease takes its normal from the span below the crease. */
enum { LF_SURFACE_REVERSED = 1, LF_BELOW_U = 2, LF_BELOW_V = 4 };
enum { LF_SURFACE_FLAGS = 7, LF_SURFACE_SHIFT = 3 };

/* Where the points of a node, a side or a cell's side 0 are. At a fraction s of the way:
 *
 *     (u, v)   = from + s (to - from) + pcurve(s), or without that term if there is no pcurve
 *     position = edge(s) if there is an edge, and otherwise surface(u, v)
 *
 * Each of the three records starts with one, so a kernel reads it without knowing the kind. */
typedef struct lf_locus {
    float from[2], to[2];
    float pcurve_range[2], edge_range[2]; /* the curves' own parameters at s = 0 and s = 1 */
    uint32_t pcurve, edge;                /* splines, or LF_NONE */
    uint32_t surface, face;
} lf_locus;
LF_WHOLE_ENTRIES(lf_locus);

/* A cell's inside is on no edge, so `edge` and `edge_range` of its locus hold the pcurve of its
 * top. */
typedef struct lf_cell_record {
    lf_locus bottom;
    float top_from[2], top_to[2]; /* as `from` and `to`, from corner 3 to corner 2 */
    uint32_t nodes[4];            /* at the corners */
    uint32_t sides[4];            /* twice its number in the cluster, plus 1 if it runs backwards */
} lf_cell_record;
LF_WHOLE_ENTRIES(lf_cell_record);

typedef struct lf_face_cell {
    lf_cell_record record;
    lf_face_measure measure;
} lf_face_cell;
LF_WHOLE_ENTRIES(lf_face_cell);

/* A side's `line` is 0 if a mesh of lines leaves it out. Otherwise its masked bits are the first
 * number + that of its edge, which may be LF_NONE, and those above are its loft_edge_kind. */
enum { LF_FIRST_EDGE_LINE = 2, LF_EDGE_KIND_SHIFT = 30, LF_LINE_MASK = 1073741823 };

typedef struct lf_side_record {
    lf_locus locus;
    uint32_t nodes[2];
    uint32_t rate_slot;
    uint32_t line;
} lf_side_record;
LF_WHOLE_ENTRIES(lf_side_record);

typedef struct lf_node_record {
    lf_locus locus;
    float position[3];
    lf_bool has_position; /* it is shared with other faces, so it is not evaluated */
} lf_node_record;
LF_WHOLE_ENTRIES(lf_node_record);

/* The first cell and the first side of a face, in its cluster. */
typedef struct lf_face_start {
    uint32_t cell, side, unused[2];
} lf_face_start;
LF_WHOLE_ENTRIES(lf_face_start);

/* The nodes of a cluster. A set has a table of these, in the order of its clusters. */
typedef struct lf_node_range {
    uint32_t nodes_before; /* in the earlier clusters */
    uint32_t first_node, entry, unused;
} lf_node_range;
LF_WHOLE_ENTRIES(lf_node_range);

/* What samples need to know of a face. */
typedef struct lf_face_surface {
    uint32_t surface; /* as in lf_locus, from the buffer's start; LF_NONE if it has none */
    float period[2];  /* 0 where the surface is open */
    uint32_t unused;
} lf_face_surface;
LF_WHOLE_ENTRIES(lf_face_surface);

/* ---- Ranges of cells ----
 *
 * The adaptive passes work through a list of ranges: see lib/tess/plan/ranges.h. Its buffer has all
 * the lf_cell_range, and then an lf_range_start for each and for their end. */

/* The flags of a range or a cluster: its first or its last surface has cells in another too. */
enum { LF_FIRST_IS_CUT = 1, LF_LAST_IS_CUT = 2 };

/* A source is the number of a patch, or an entry of the records of faces. */
typedef struct lf_cell_range {
    uint32_t source, cells;
    uint32_t first_cell; /* its number in the set */
    uint32_t level;

    /* For faces only. */
    uint32_t side_source, sides;
    uint32_t first_side; /* its number in the cluster */
    uint32_t node_zero;  /* the source that a node with the number 0 would have */

    uint32_t first_surface, surfaces; /* there are none above level 0 */
    uint32_t start_source;            /* for faces: of the first one's lf_face_start */
    uint32_t flags;

    /* With instances only. */
    uint32_t part, state;  /* the second is the number of an lf_part_state */
    uint32_t part_ranges;  /* in the first range of that state, how many it has; otherwise 0 */
    uint32_t cells_before; /* in all the earlier ranges, culled or not */
} lf_cell_range;
LF_WHOLE_ENTRIES(lf_cell_range);

/* What the earlier ranges have, without those that are culled. */
typedef struct lf_range_start {
    uint32_t chunks, cells, surfaces, unused;
} lf_range_start;
LF_WHOLE_ENTRIES(lf_range_start);

/* ---- Instances ----
 *
 * The buffer of parts has all the lf_part_record, then an entry whose first word counts the large
 * instances, and then the lf_part_state. The last two start as zeros. */

typedef struct lf_part_record {
    uint32_t low[3];       /* of its box, as ordered_bits() in part.glsl */
    uint32_t first_listed; /* its instances are consecutive in the list of visible ones */
    uint32_t high[3];
    uint32_t first_state; /* it has one for each level that it has instances for */
} lf_part_record;
LF_WHOLE_ENTRIES(lf_part_record);

/* What an evaluation finds of one level of a part. An instance's demand is the inverse of the error
 * that it allows, as the bits of a float. */
typedef struct lf_part_state {
    uint32_t most;       /* demand */
    uint32_t next_most;  /* of those below that */
    uint32_t leader;     /* the complement of the lowest instance with the most */
    uint32_t ties;       /* how many have the most */
    uint32_t visible[2]; /* its plain instances, and its mirrored ones */
    uint32_t classes;    /* in level 0 only: a bit for each class that has visible instances */
    uint32_t most_small; /* demand of those that are neither large nor the leader */
} lf_part_state;
LF_WHOLE_ENTRIES(lf_part_state);

typedef struct lf_instance_state {
    uint32_t part;   /* or LF_NONE */
    uint32_t demand; /* 0 if it is culled */
    uint32_t level;
    uint32_t place; /* among the visible ones of its part, its level and its handedness */
    lf_bool mirrored;
    lf_bool large; /* it would not fit the screen */
    uint32_t unused[2];
} lf_instance_state;
LF_WHOLE_ENTRIES(lf_instance_state);

/* The planner follows leaders and large instances cell by cell. The buffer of those has room for
 * some large ones, each as an lf_visible_instance whose number is that of its lf_part_state. Then
 * comes the matrix of each state's leader. */
enum { LF_MOST_LARGE = 256, LF_MATRIX_ENTRIES = 4 };

typedef struct lf_visible_instance {
    float x[4], y[4], z[4], w[4]; /* the columns of its matrix */
    uint32_t number, unused[3];
} lf_visible_instance;
LF_WHOLE_ENTRIES(lf_visible_instance);

/* ---- Contours ----
 *
 * A run is a few consecutive triangles of one instance. The buffer of runs has an lf_tracing, and
 * then for each of the source's draw commands the number of runs that the earlier ones have. */

typedef struct lf_tracing {
    uint32_t groups[3]; /* what the indirect dispatch reads */
    uint32_t runs;
    uint32_t lines; /* that were found, whether or not they found room */
} lf_tracing;

/* Counts stop here. It leaves room for all the invocations that may pass it at once. */
#define LF_MOST_COUNTED 0x7FFFFFFFU

/* ---- Gradings ----
 *
 * Their buffer has an lf_grading_queue, which starts as zeros, and then room for some gradings.
 *
 * A grading has LF_INTERVALS words for each direction, then the number of views that are close to
 * its cell, and then the first LF_CLOSE_VIEWS of those. The word of an interval has where it ends,
 * in units of which the cell has LF_CELL_UNITS, and in its upper half the steps of the grid up to
 * there. */

enum { LF_CELL_UNITS = 1 << 15, LF_CLOSE_VIEWS = 4, LF_GRADING_WORDS = 144 };

typedef struct lf_grading_queue {
    uint32_t count;     /* of the cells that are to be graded */
    uint32_t groups[3]; /* what the indirect dispatch reads */
} lf_grading_queue;

/* Errors are kept as the complement of their bits, so that an atomic maximum finds the least. */
typedef struct lf_cell_sighting {
    uint32_t place;       /* 1 + the cell's place in the queue, or 0 */
    uint32_t least_error; /* that any view allows anywhere in it */
    uint32_t even_error;  /* that the views which are not close allow */
    uint32_t queued;      /* not of this cell: the cell at this place in the queue */
    uint32_t range;       /* that has it, if it is queued */
    uint32_t speeds;      /* with LIMITED: as the upper halves of two floats */
} lf_cell_sighting;

/* ---- The plan of an adaptive mesh ----
 *
 * The plan's items are the cells and then the sides of each range that is not culled, and empty
 * ones up to a whole chunk. Their output is summed within chunks, and then over the chunks. Chunks
 * have their numbers in the whole plan, and items in their window. */

enum { LF_CHUNK_ITEMS = 16, LF_MAX_RATE = 16384 };
_Static_assert(LF_MAX_RATE - LOFT_MAX_SEGMENTS == 0, "the kernels keep the public limit");

/* The buffer of demands has a flag that some rate reached the limit, and then the two inside rates
 * and the flags that each cell asks for at each level. If cells may be graded, an
 * lf_cell_sighting for each cell at each level follows. The buffer of rates has a word for each
 * slot at each level. Both start as zeros. */
enum { LF_DEMAND_FLAG_WORDS = 1, LF_DEMAND_CELL_WORDS = 3 };

typedef struct lf_amounts {
    uint32_t vertices, primitives;
    uint32_t units; /* a unit is a run of vertices or segments along a side or a row */
} lf_amounts;

typedef struct lf_plan_item {
    uint32_t side_rates[2], inside_rates; /* two rates in each word */
    uint32_t flags;
    lf_amounts before; /* the output of the earlier items in its chunk */
    uint32_t source;   /* a patch, or the entry of a record in its window */
} lf_plan_item;
LF_WHOLE_ENTRIES(lf_plan_item);

/* Sums that are kept as floats, because they may be too large for a word. */
typedef struct lf_wishes {
    float primitives;
    float inner_quadrilaterals;
    float items; /* those that have output */
} lf_wishes;

typedef struct lf_chunk {
    lf_amounts amounts; /* its own output at first, and then that of the earlier chunks */
    uint32_t side_zero; /* the item that side 0 of its cluster would be */
    lf_wishes wishes;
    uint32_t node_zero; /* as in lf_cell_range, but in its window */
} lf_chunk;
LF_WHOLE_ENTRIES(lf_chunk);

enum { LF_COARSENED_TO_FIT = 1, LF_RATE_LIMITED = 2 };

/* How a plan came out. A copy follows the mesh's draw commands. */
typedef struct lf_totals {
    uint32_t vertices, primitives;
    uint32_t coarsened; /* why, as those two flags; or 0 */
    float wanted_primitives;
    uint32_t drawn[2]; /* with instances counted: the low word and the high */
} lf_totals;

/* What the kernels that write the mesh have to do, in one window and one slice of the output. Each
 * pair is a first and an end. */
typedef struct lf_assignment {
    uint32_t first_chunk, chunks; /* of the window */
    uint32_t vertex_tasks[2], index_tasks[2];
    uint32_t surfaces[2]; /* whose commands are written, as lf_range_start counts them */
} lf_assignment;

/* The start of the buffer of sums. The chunks follow, and then one that has the totals. */
typedef struct lf_sums {
    lf_totals totals;
    float coarsening; /* a factor on every rate */
    uint32_t unused;
    lf_assignment assignment;
    /* What the indirect dispatches read. */
    uint32_t demand_groups[3], count_groups[3], recount_groups[3], retotal_groups[3];
    uint32_t vertex_groups[3], index_groups[3], unused_groups[2];
} lf_sums;
LF_WHOLE_ENTRIES(lf_sums);

#endif
