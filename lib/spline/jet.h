/* Points and derivatives of splines on the CPU. They serve to prepare trimmed faces: to cut loops,
 * and to measure how cells bend. */
#ifndef LF_JET_H
#define LF_JET_H

#include "spline/spline.h"

typedef struct lf_jet {
    lf_vec point, du, dv, duu, duv, dvv;
} lf_jet;

/* With `derivatives` 0, 1 or 2, in the given spans. The fields of higher derivatives are zero. */
lf_jet lf_span_jet(const lf_spline *spline, uint32_t span_u, uint32_t span_v, double u, double v,
                   int derivatives);

static inline lf_jet lf_spline_jet(const lf_spline *spline, double u, double v, int derivatives)
{
    return lf_span_jet(spline, lf_axis_span(&spline->axis[0], u), lf_axis_span(&spline->axis[1], v),
                       u, v, derivatives);
}

/* The points of one span that have the same u share most of that work. With two derivatives, these
 * give the same bits. */
typedef struct lf_jet_line {
    const lf_axis *axis;
    uint32_t span_v;
    lf_vec anchor;
    lf_point rows[LOFT_MAX_ORDER][3];
} lf_jet_line;

void lf_start_jet_line(lf_jet_line *line, const lf_spline *spline, uint32_t span_u, uint32_t span_v,
                       double u);
lf_jet lf_jet_on_line(const lf_jet_line *line, double v);

/* The same for a curve, and quicker. `derivatives` is 1 or 2, and they are by a parameter that
 * takes `pace` units of x for each of its own. */
lf_jet lf_curve_jet(const lf_spline *curve, double x, double pace, int derivatives);
lf_vec lf_curve_point(const lf_spline *curve, double x);

/* The curve on a surface that runs along `direction`, with the other parameter at `at`. */
lf_spline lf_iso_curve(lf_arena *arena, const lf_spline *surface, int direction, double at);

#endif
