/* A face while it is prepared. stages.h says which stage fills in each part, and docs/faces.md
 * shows them in pictures. */
#ifndef LF_FACE_H
#define LF_FACE_H

#include "trim/cdt.h"
#include "trim/geometry.h"
#include "trim/topology.h"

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
    uint32_t loop;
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
    uint32_t side; /* its record, or LF_NONE until that is written */
} lf_piece;

/* A vertex of the triangulation. */
typedef struct lf_vertex {
    lf_vec uv;
    uint32_t model_vertex; /* LF_NONE inside the face */
    bool on_pole;
    int along_pole; /* the direction in which moving makes no difference there */

    /* For writing records. The numbers are LF_NONE until then. */
    lf_vec at;
    uint32_t nodes[4];      /* one on each side of the creases through it */
    uint32_t pole_sides[2]; /* its side to a pole that is lower, or higher */
} lf_vertex;

/* The most that a surface curves in some region: the normal parts of its second derivatives, and
 * the radians that its normal turns for a unit of u and of v. */
typedef struct lf_curvature {
    float uu, uv, vv, turn[2];
} lf_curvature;

/* A half-edge's tag is 0, or 1 + the piece on it, or this for a constraint that is no boundary. */
enum { LF_TAG_INNER = INT32_MAX };

typedef struct lf_cell lf_cell;

typedef struct lf_face {
    lf_topology *topology;
    lf_arena *arena; /* lasts as long as the preparation */
    const loft_face *desc;
    uint32_t number;
    const char *error; /* why it is left out, or NULL */

    /* The boundary. */
    lf_surface surface;
    double bounds[2][2]; /* ranges of u and of v that hold the boundary */
    lf_spline spline;    /* covers the bounds */
    double size;         /* in space */
    LF_ARRAY(lf_edge_use) uses;
    int (*wraps)[2]; /* for each loop: the times that it goes round the surface, in u and v */

    /* The lattice. A plane has only the last line. */
    LF_ARRAY(double) stations[2];     /* the parameters at which curvature was sampled */
    lf_curvature *curvatures;         /* between each four neighbouring stations */
    LF_ARRAY(lf_iso_line) lattice[2]; /* from one end of the bounds to the other */
    double speed[2], metric[2]; /* for a unit of u and v: lengths in space, and for triangles */

    /* The triangulation and its cells, which each round makes anew in `scratch`. */
    lf_arena scratch;
    LF_ARRAY(lf_piece) pieces;
    LF_ARRAY(lf_vertex) vertices; /* those of `cdt`, and then the centres of stars */
    lf_cdt cdt;
    bool *inside; /* for each triangle; NULL if the face must be triangulated */
    size_t cuts_seen;
    LF_ARRAY(lf_cell) cells;

    /* What has been spent against the limits of tuning.h. */
    size_t most_pieces, effort;
    int rounds, refining_rounds, refining_lines;
} lf_face;

static inline bool lf_is_plane(const lf_face *face)
{
    return face->surface.desc.kind == LOFT_SURFACE_PLANE;
}

static inline double lf_extent(const lf_face *face, int direction)
{
    return face->bounds[direction][1] - face->bounds[direction][0];
}

/* A step in the parameters, scaled to about its length in space. */
static inline lf_vec lf_in_space(const lf_face *face, lf_vec step)
{
    return (lf_vec){step.x * face->speed[0], step.y * face->speed[1], 0};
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
    return &face->uses.at[piece->use];
}

static inline lf_vertex lf_new_vertex(lf_vec uv, uint32_t model_vertex)
{
    return (lf_vertex){.uv = uv,
                       .model_vertex = model_vertex,
                       .nodes = {LF_NONE, LF_NONE, LF_NONE, LF_NONE},
                       .pole_sides = {LF_NONE, LF_NONE}};
}

#endif
