/* A track: the feet on a sheet of some points along an edge, and the pcurve that is fitted to them.
 * Places on an edge are fractions of its path. */
#ifndef LF_TRACK_H
#define LF_TRACK_H

#include "spline/sheet.h"

typedef struct lf_mark {
    double t;
    lf_foot foot;
} lf_mark;

typedef struct lf_track {
    lf_sheet *sheet;
    const lf_path *edge;
    double length;    /* in space, along its marks */
    double precision; /* in space, of the feet and of the fit */

    LF_ARRAY(lf_mark) marks; /* t ascends. Their parameters are continuous, across any seam. */
    double miss;             /* the farthest that a foot is from the edge */
    const lf_pole *poles[2]; /* at which it starts and ends, or NULL */
} lf_track;

/* Starts a track on the fractions from t0 to t1, with marks at the edge's knots and at least so
 * many steps. Their feet are not set. */
lf_track lf_new_track(lf_sheet *sheet, const lf_path *edge, double t0, double t1, uint32_t steps);

/* Sets the feet. If there is a `guess` for the start (`end` 0) or the end (1), it goes on from
 * there, and keeps that result if it misses by no more than `allowed` or than another would. */
void lf_find_feet(lf_track *track, const lf_vec *guess, int end, double allowed);

/* A pole's foot says nothing of one parameter. This gives that end the edge's direction there. */
void lf_end_at_pole(lf_track *track, int end, const lf_pole *pole);

void lf_shift_track(lf_track *track, lf_vec shift);

static inline lf_vec lf_track_end(const lf_track *track, int end)
{
    return track->marks.at[end ? track->marks.count - 1 : 0].foot.uv;
}

/* The pcurve of tracks that follow each other along one edge, at the edge's pace over the range
 * [0, 1]. It jumps from one track to the next. */
loft_curve lf_fit_tracks(lf_arena *arena, lf_arena *scratch, const lf_track *tracks, size_t count);

/* The pcurve on a plane, which is exact. The edge's curve must be valid. */
loft_curve lf_flatten_curve(lf_arena *arena, const loft_curve *curve, const loft_surface *plane);

#endif
