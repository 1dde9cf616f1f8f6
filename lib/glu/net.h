/* GLU's inputs as Loft's NURBS. */
#ifndef LF_GLU_NET_H
#define LF_GLU_NET_H

#include "glu/renderer.h"
#include "spline/nurbs.h"

/* An input in double. Each point has four numbers; a rational one is (wx, wy, wz, w). */
typedef struct lf_glu_net {
    uint32_t order[2], count[2];
    double *knots[2], (*points)[4];
    bool rational;
} lf_glu_net;

lf_glu_net lf_read_net(lf_arena *arena, const lf_glu_input *input);

/* The ends of its parameters in one direction. */
static inline double lf_net_end(const lf_glu_net *net, int d, int end)
{
    return net->knots[d][end ? net->count[d] : net->order[d] - 1];
}

/* Inserts a knot, unless there is one close by or it is outside the net's range. */
void lf_split_net(lf_arena *arena, lf_glu_net *net, int d, double knot);

/* Takes three numbers of each point, from `first` on. GLU allows weights that are not positive, so
 * it inserts knots until all are, and raises ARGUMENT if that fails. */
loft_nurbs lf_nurbs_of_net(lf_arena *arena, lf_glu_net net, int first);

#endif
