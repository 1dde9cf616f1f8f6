/* A sheet: a surface, or a part of one, on which each point in space has one nearest place, its
 * foot.
 *
 * Most surfaces are one sheet. Those whose profile crosses their axis have one on each side of it:
 * the two halves of a cone, the apple and the lemon of a torus with no hole. */
#ifndef LF_SHEET_H
#define LF_SHEET_H

#include "spline/shapes.h"

/* A place on a sheet. (u, v) is the x and y of `uv`. */
typedef struct lf_foot {
    lf_vec uv, point, du, dv;
} lf_foot;

/* A border that is one point in space. */
typedef struct lf_pole {
    int along;    /* the direction in which it runs: 0 for u, 1 for v */
    bool is_high; /* the other parameter is at the end of its domain, not at the start */
    lf_vec point;
} lf_pole;

typedef struct lf_sheet {
    lf_arena *arena;
    lf_surface surface; /* its `desc` describes this sheet alone, with the surface's parameters */
    lf_path profile;
    double side; /* of a cone or a torus: -1 if its profile is across the axis, and otherwise 1 */
    double near[2][2]; /* the domain, but finite */
    lf_pole poles[4];
    uint32_t pole_count;
    LF_ARRAY(lf_foot) seeds; /* for searching; made when first needed */
} lf_sheet;

typedef LF_ARRAY(lf_sheet) lf_sheets;

/* The sheets that are nearest to some points. There are several only if they lie on each other
 * there. What is wrong with the description goes to the error of the arena's heap. */
loft_status lf_find_sheets(lf_arena *arena, const loft_surface *desc, const lf_vec *points,
                           size_t count, lf_sheets *sheets);

/* Whether its feet are known in closed form. */
static inline bool lf_is_analytic(const lf_sheet *sheet)
{
    loft_surface_kind kind = sheet->surface.desc.kind;
    return kind >= LOFT_SURFACE_PLANE && kind <= LOFT_SURFACE_TORUS;
}

/* The knots along a direction, or NULL if it is straight or turns about the axis. */
const lf_axis *lf_sheet_axis(const lf_sheet *sheet, int direction);

/* Whether each of its borders is a seam or a pole, as a ball's are. */
bool lf_is_sealed(const lf_sheet *sheet);

lf_foot lf_sheet_at(const lf_sheet *sheet, lf_vec uv);
/* The foot that is reached downhill from a guess, to within `precision` in space. Where the sheet
 * is closed, it has the parameters that are nearest to the guess. */
lf_foot lf_foot_near(const lf_sheet *sheet, lf_vec target, lf_vec guess, double precision);
/* The same with no guess. */
lf_foot lf_foot_anywhere(lf_sheet *sheet, lf_vec target, double precision);
/* The step in (u, v) that comes nearest to a small one in space, within the domain. */
lf_vec lf_step_on_sheet(const lf_sheet *sheet, const lf_foot *foot, lf_vec in_space);

/* The whole periods that bring `uv` nearest to `wanted`. */
lf_vec lf_periods_between(const lf_sheet *sheet, lf_vec uv, lf_vec wanted);

#endif
