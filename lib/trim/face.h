/* A face while it is prepared. stages.h says which stage fills in each part, and docs/faces.md
 * shows them in pictures. */
#ifndef LF_FACE_H
#define LF_FACE_H

#include "trim/cdt.h"
#include "trim/geometry.h"
#include "trim/progress.h"
#include "trim/records.h"
#include "trim/topology.h"

enum { LF_SHELL_FLAGS = LOFT_OUTER_SHELL | LOFT_VOID_SHELL };

/* The (u, v) of an edge use at even steps, kept for finding where it crosses lines. */
typedef struct lf_use_samples {
    double t[2];  /* they hold while the use has this range */
    lf_vec shift; /* and this shift */
    double uv[][2];
} lf_use_samples;

/* An edge use: a stretch of an edge in a face's boundary, with the pcurve that it follows there.
 * The face is what its uses enclose an odd number of times, so their order does not matter. */
typedef struct lf_edge_use {
    lf_edge *edge;
    double t[2];  /* ascending fractions of the edge, each at a cut */
    lf_vec uv[2]; /* there; another use ends at each */
    lf_path *pcurve;
    lf_vec shift;   /* whole periods, added to the pcurve */
    bool backwards; /* the pcurve runs against the edge */
    bool uneven;    /* it runs at another pace than the edge */
    double noise;   /* how far it strays from the edge, in space */
    uint32_t loop;  /* LF_NONE for a border or a seam of Loft's, which may run either way */
    const lf_use_samples *samples; /* or NULL */
} lf_edge_use;

/* A piece is sampled at its ends and quarters. */
enum { LF_PIECE_MIDDLE = 2, LF_PIECE_END = 4, LF_PIECE_SAMPLES = 5 };

/* A piece: the part of an edge use between two neighbouring cuts. */
typedef struct lf_piece {
    uint32_t use;
    double t[2];        /* fractions of the edge */
    double pcurve_t[2]; /* and of the pcurve */
    lf_vec uv[LF_PIECE_SAMPLES];
    lf_vec slope[2]; /* at the ends, by the fraction of the piece */
    bool on_pcurve;  /* it is not the straight line between its ends, at an even pace */
    bool curved;     /* and is far enough from that line to matter to a cell */
    double leeway;   /* the sine of the angle by which a cell may overlap it unseen */
    uint32_t vertex[2];
    bool face_on_left; /* in (u, v), as its edge runs */
    bool loose;        /* no cell has it as a side */
    bool zipped;       /* and it is one point, or lies on another loose piece */
    bool drawn;        /* it is the one of its course that a mesh of lines has */
    uint32_t side;     /* its record, or LF_NONE until that is written */
} lf_piece;

/* A vertex of the triangulation. */
typedef struct lf_vertex {
    lf_vec uv;
    uint32_t model_vertex; /* LF_NONE inside the face */
    bool on_pole;
    int along_pole; /* the direction in which moving makes no difference there */

    /* For writing records. The numbers are LF_NONE until then. */
    lf_vec at;
    uint32_t nodes[2][4];   /* for cells that are turned over or not, on each side of its creases */
    uint32_t pole_sides[2]; /* its side to a pole that is lower, or higher */
} lf_vertex;

/* How a surface curves in some region. Its second fundamental form, which is the normal parts of
 * the second derivatives uu, uv and vv, stays between `low` and `high`. `turn` is the most radians
 * that its normal turns for a unit of u and of v. */
typedef struct lf_curvature {
    float low[3], high[3], turn[2];
} lf_curvature;

/* A half-edge's tag is 0, or 1 + the piece on it, or this for a constraint that is no boundary. */
enum { LF_TAG_INNER = INT32_MAX };

/* A half-edge on which the boundary runs for a piece, the way that the piece's edge does. */
typedef struct lf_stretch {
    uint32_t piece, half;
} lf_stretch;

/* How a loop goes round a closed surface. */
typedef struct lf_wrap {
    int turns[2];          /* in u and v */
    lf_vec start;          /* it ends that many periods from here */
    uint32_t model_vertex; /* there */
} lf_wrap;

typedef struct lf_cell lf_cell;

/* See known_folds.h. */
typedef struct lf_known_folds {
    LF_ARRAY(struct lf_known_fold) folds;
    lf_hash_table by_digest;
} lf_known_folds;

/* The curves of one of the host's trims. */
typedef struct lf_trim_curves {
    lf_path pcurve;
    lf_path *edge_path; /* NULL if it has no edge */
    bool is_found;      /* by projecting the edge, and so it runs at the edge's pace */
    uint32_t number;    /* of its edge, as LOFT_EDGE gives it */
} lf_trim_curves;

/* All the trims of a face, through all its loops. */
typedef struct lf_trims {
    lf_trim_curves *at; /* NULL until they are read */
    size_t count;
    lf_box box; /* round their pcurves */
} lf_trims;

/* The region of its surface that a face covers. */
typedef struct lf_region {
    lf_surface surface;
    double bounds[2][2]; /* ranges of u and of v that hold the boundary */
    lf_spline spline;    /* covers the bounds */
    double size;         /* in space */
    LF_ARRAY(lf_edge_use) uses;
    lf_wrap *wraps; /* for each loop */
    bool no_area;   /* it gets no cells */
    bool as_given;  /* its loops keep the directions that the host gave them, to each other */
} lf_region;

/* A plane has only `speed` and `metric`. */
typedef struct lf_lattice {
    LF_ARRAY(double) stations[2];   /* the parameters at which curvature was sampled */
    lf_curvature *curvatures;       /* between each four neighbouring stations */
    LF_ARRAY(lf_iso_line) lines[2]; /* from one end of the bounds to the other */
    double speed[2], metric[2];     /* for a unit of u and v: lengths in space, and for triangles */
    double harmless_fold;           /* in space: a narrower one is lost in the file's own gaps */
} lf_lattice;

/* What a method has spent against the limits of tuning.h. */
typedef struct lf_spending {
    size_t most_pieces, effort;
    int rounds, refining_rounds, refining_lines, zipping_rounds;
} lf_spending;

/* The base of a face: its triangulation, and the cells that are formed from it. */
typedef struct lf_base {
    LF_ARRAY(lf_piece) pieces;
    LF_ARRAY(lf_vertex) vertices; /* those of `cdt`, and then the centres of stars */
    lf_cdt cdt;
    LF_ARRAY(lf_stretch) detours; /* for pieces that are no constraints, in order along each */
    /* For each triangle, as winding.h has it. NULL if the face must be triangulated. */
    int *winding;
    size_t cuts_seen;
    LF_ARRAY(lf_cell) cells;
    bool has_loose_pieces;
} lf_base;

typedef struct lf_face {
    /* These last as long as the preparation. */
    lf_topology *topology;
    lf_arena *arena;
    const loft_face *desc;
    uint32_t number;
    lf_trims trims;

    /* Where it stands. */
    lf_stage stage; /* the next that it needs */
    lf_method method;
    const char *error;     /* why it is left out, if it is */
    const char *note;      /* as loft_patches_face_note() gives it */
    const lf_vec *bad_cut; /* a point out of range, at which an edge was to be cut; or NULL */

    /* Each method makes these anew. */
    lf_region region;
    lf_lattice lattice;
    lf_spending spent;
    lf_known_folds known_folds;

    /* Each round of triangulating makes this anew, in `scratch`. */
    lf_arena scratch;
    lf_base base;

    /* These are made once, when no face will change again. */
    bool turned_over; /* to agree with its neighbours, or with all of its shell */
    bool turned_with_shell;
    uint32_t shell; /* these two are as in loft_face_info */
    bool is_shell_closed;
    lf_face_records records;
} lf_face;

static inline bool lf_is_left_out(const lf_face *face)
{
    return face->stage == LF_LEFT_OUT;
}

/* Where a stage says why it did not get done. */
static inline loft_error *lf_reason_of(const lf_face *face)
{
    return &face->arena->heap->error;
}

/* A stage returns this if a plainer method might do. */
static inline lf_outcome lf_give_up(const lf_face *face, const char *why)
{
    lf_set_error(lf_reason_of(face), LOFT_ERROR_ARGUMENT, "%s", why);
    return LF_NEXT_METHOD;
}

/* And this if none would. */
#define LF_LEAVE_FACE_OUT(face, ...)                                                               \
    (lf_set_error(lf_reason_of(face), LOFT_ERROR_ARGUMENT, __VA_ARGS__), LF_LEAVE_OUT)

static inline bool lf_wraps(const lf_wrap *wrap)
{
    return wrap->turns[0] || wrap->turns[1];
}

/* Whether another face may have the edge too. */
static inline bool lf_is_shared(const lf_edge *edge)
{
    return edge->path && !edge->seam;
}

static inline bool lf_has_shared_edge(const lf_face *face)
{
    for (size_t u = 0; u < face->region.uses.count; u++)
        if (lf_is_shared(face->region.uses.at[u].edge))
            return true;
    return false;
}

static inline bool lf_is_plane(const lf_face *face)
{
    return face->region.surface.desc.kind == LOFT_SURFACE_PLANE;
}

static inline bool lf_is_plane_or_cylinder(const lf_face *face)
{
    return lf_is_plane(face) || face->region.surface.desc.kind == LOFT_SURFACE_CYLINDER;
}

static inline double lf_extent(const lf_face *face, int direction)
{
    return face->region.bounds[direction][1] - face->region.bounds[direction][0];
}

/* A step in the parameters, scaled to about its length in space. */
static inline lf_vec lf_in_space(const lf_face *face, lf_vec step)
{
    return (lf_vec){step.x * face->lattice.speed[0], step.y * face->lattice.speed[1], 0};
}

static inline double lf_length_in_space(const lf_face *face, lf_vec step)
{
    return lf_length(lf_in_space(face, step));
}

/* `end` is 0 or 1. */
static inline lf_vec lf_piece_end(const lf_piece *piece, int end)
{
    return piece->uv[end ? LF_PIECE_END : 0];
}

static inline lf_vec lf_piece_chord(const lf_piece *piece)
{
    return lf_sub(piece->uv[LF_PIECE_END], piece->uv[0]);
}

static inline lf_edge_use *lf_use_of(const lf_face *face, const lf_piece *piece)
{
    return &face->region.uses.at[piece->use];
}

/* How far a piece may be moved, to lie on another. */
static inline double lf_tolerance_of(const lf_face *face, const lf_piece *piece)
{
    double model_size = face->topology->model_size;
    return lf_clamp(lf_use_of(face, piece)->edge->tolerance, LF_LEAST_TOLERANCE * model_size,
                    LF_MOST_TOLERANCE * model_size);
}

static inline lf_vertex lf_new_vertex(lf_vec uv, uint32_t model_vertex)
{
    return (lf_vertex){
        .uv = uv,
        .model_vertex = model_vertex,
        .nodes = {{LF_NONE, LF_NONE, LF_NONE, LF_NONE}, {LF_NONE, LF_NONE, LF_NONE, LF_NONE}},
        .pole_sides = {LF_NONE, LF_NONE}};
}

#endif
