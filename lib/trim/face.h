/* A face while it is prepared, and the steps that it goes through, in order.
 * Parameters (u, v) are held in the x and y of an lf_vec. */
#ifndef LF_FACE_H
#define LF_FACE_H

#include "trim/topology.h"

/* A stretch of an edge in a face's boundary. The face is what its uses enclose an odd number of
 * times, so their order and direction do not matter. */
typedef struct lf_edge_use {
    lf_edge *edge;
    double t[2];  /* ascending fractions of the edge, each at a cut */
    lf_vec uv[2]; /* there; exactly the same as where the next use starts */
    lf_path *pcurve;
    lf_vec shift;   /* whole periods, added to the trim */
    bool backwards; /* the trim runs against the edge */
    bool uneven;    /* and at another pace */
    double noise;   /* how far the trim strays from the edge, in space */
    uint32_t loop;
} lf_edge_use;

/* The boundary between two cuts. */
typedef struct lf_piece {
    uint32_t use;
    double t[2], g[2]; /* fractions of the edge, and of the trim */
    lf_vec uv[5];      /* at the ends and quarters */
    lf_vec slope[2];   /* at the ends, by the fraction of the piece */
    bool on_pcurve;    /* it is not the straight line between its ends, at an even pace */
    bool curved;       /* and is far enough from it to matter to a cell */
    double leeway;     /* the sine of the angle by which a cell may overlap it unseen */
    uint32_t vertex[2], side;
} lf_piece;

typedef struct lf_vertex {
    lf_vec uv, at;
    uint32_t corner;        /* LF_NONE inside the face */
    int pole;               /* 1 + the parameter that makes no difference here, or 0 */
    uint32_t nodes[4];      /* 1 + its node on each side of the creases through it */
    uint32_t pole_sides[2]; /* 1 + its side to a pole that is lower, or higher */
} lf_vertex;

/* How a surface curvatures: the normal parts of its second derivatives, and how its normal turns.
 */
typedef struct lf_curvature {
    float uu, uv, vv, turn[2];
} lf_curvature;

/* For two steps in the parameters, whose parts are not negative. */
static inline double lf_bend_along(lf_curvature bend, lf_vec a, lf_vec b)
{
    return bend.uu * a.x * b.x + bend.uv * (a.x * b.y + a.y * b.x) + bend.vv * a.y * b.y;
}

typedef struct lf_iso_line {
    double at;
    bool crease;
} lf_iso_line;

/* How far from an inner line a vertex may be and stand for it. A cell that reached from a narrow
 * band far into a wide one would be refined all over as the narrow band needs. */
static inline double lf_line_reach(const lf_iso_line *line)
{
    return 0.4 * fmin(line->at - line[-1].at, line[1].at - line->at);
}

enum { LF_TAG_FREE = INT32_MAX }; /* a constraint that is no boundary; other tags are 1 + a piece */

typedef struct lf_cell lf_cell;

typedef struct lf_face {
    lf_topology *model;
    const loft_face *desc;
    const char *error;

    lf_surface surface;
    lf_spline spline;
    double bounds[2][2]; /* holds the boundary */
    double size;         /* in space */
    LF_ARRAY(lf_edge_use) uses;

    LF_ARRAY(double) stations[2];
    lf_curvature *curvatures;       /* the most between each four neighbouring stations */
    LF_ARRAY(lf_iso_line) lines[2]; /* of the lattice, with the window's ends */
    double speed[2], metric[2];     /* for a unit of u and v: lengths in space, and for triangles */

    lf_arena scratch; /* for what follows, which each triangulation makes anew */
    LF_ARRAY(lf_piece) pieces;
    LF_ARRAY(lf_vertex) vertices;
    lf_cdt cdt;
    bool *inside; /* for each triangle */
    LF_ARRAY(lf_cell) cells;
    size_t cuts_seen, most_pieces, effort; /* effort: the steps that untangling has taken */
    int rounds, refine_rounds, refine_lines;
} lf_face;

static inline double *lf_part(lf_vec *uv, int direction)
{
    return direction ? &uv->y : &uv->x;
}

static inline double lf_part_of(lf_vec uv, int direction)
{
    return direction ? uv.y : uv.x;
}

static inline double lf_cross2(lf_vec a, lf_vec b)
{
    return a.x * b.y - a.y * b.x;
}

/* A step in the parameters, scaled to about its length in space. */
static inline lf_vec lf_in_space(const lf_face *face, lf_vec step)
{
    return (lf_vec){step.x * face->speed[0], step.y * face->speed[1], 0};
}

/* The chain rule: a surface's derivative in the direction `way` of its parameters, and `sum` plus
 * its second derivative along that straight line. */
static inline lf_vec lf_slope_along(const lf_jet *s, lf_vec way)
{
    return lf_add_scaled(lf_scale(s->du, way.x), s->dv, way.y);
}

static inline lf_vec lf_add_bend_along(lf_vec sum, const lf_jet *s, lf_vec way)
{
    sum = lf_add_scaled(lf_add_scaled(sum, s->duu, way.x * way.x), s->duv, 2 * way.x * way.y);
    return lf_add_scaled(sum, s->dvv, way.y * way.y);
}

/* Leaves the face out if untangling its loops has passed one of its limits. */
static inline void lf_limit_untangling(const lf_face *face, bool passed)
{
    if (passed)
        lf_raise(face->model->arena, LOFT_ERROR_LIMIT,
                 "its loops cross or touch too often to untangle");
}

/* loops.c: reads the surface and the trims, and joins them into closed loops. */
void lf_read_face(lf_face *face);

/* seams.c: adds the borders of a whole surface, and cuts open a face that goes round a closed one.
 * `wraps` counts the times that each loop goes round in u and v. */
void lf_close_face(lf_face *face, int (*wraps)[2]);

/* curvatures.c: samples the curvature, and lays a lattice that keeps each cell from turning far. */
void lf_survey_face(lf_face *face);
lf_curvature lf_curvature_within(const lf_face *face, lf_box box);

/* divide.c: cuts the edges where they cross the lattice, and then where they turn. */
void lf_cut_at_lattice(lf_face *face);
void lf_cut_at_lines(lf_face *face, int direction, size_t first, size_t count);
void lf_cut_at_turns(lf_face *face);
void lf_make_pieces(lf_face *face);

#endif
