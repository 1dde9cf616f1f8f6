/* A walk: one loop of a face as an unbroken path in the parameters of a sheet. */
#ifndef LF_WALK_H
#define LF_WALK_H

#include "spline/track.h"

/* A trim, or the part of one between two poles. */
typedef struct lf_leg {
    uint32_t trim;
    const loft_edge *edge; /* or NULL */
    bool backwards;        /* the loop runs against the track */
    bool is_given;         /* the track's marks are those of the host's pcurve */
    lf_track track;
} lf_leg;

typedef struct lf_walk {
    LF_ARRAY(lf_leg) legs; /* in the order of the loop */
    lf_vec turns;          /* the periods from its start to its end */
    double area;           /* in (u, v), counter-clockwise; 0 if it has turns */
    double length;         /* in space */
    lf_box box;
} lf_walk;

typedef struct lf_walker {
    lf_arena *arena;
    lf_sheet *sheet;
    double pole_reach; /* in space: an edge that comes this near to a pole goes through it */
    bool face_on_left; /* in (u, v) */
    bool is_directed;
} lf_walker;

/* `edges` are those of the loop's trims. */
loft_status lf_walk_loop(const lf_walker *w, const loft_loop *loop, lf_path *const *edges,
                         lf_walk *walk);
void lf_shift_walk(lf_walk *walk, lf_vec shift);

/* For each trim with only an edge, whether the loop runs against that. Its flag says so, unless
 * only the other way meets its neighbours. */
bool *lf_find_directions(lf_arena *arena, const loft_loop *loop, lf_path *const *edges);

/* The end of a leg at which the loop enters it (0) or leaves it (1). */
static inline lf_vec lf_leg_end(const lf_leg *leg, int end)
{
    return lf_track_end(&leg->track, end != leg->backwards);
}

#endif
