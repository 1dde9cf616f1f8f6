#include "spline/change.h"

/* As one leg of a net blends into another, the quickest that it turns: 2 tan(angle / 2), if they
 * are equally long. A leg that is next to nothing beside the other has no direction. */
static double turn_between(lf_vec a, lf_vec b)
{
    double aa = lf_dot(a, a), bb = lf_dot(b, b);
    if (!(lf_min(aa, bb) > LF_HAIRLINE * LF_HAIRLINE * lf_max(aa, bb)))
        return 0;
    double cosine = lf_dot(a, b) / sqrt(aa * bb);
    return 2 * sqrt(lf_max(1 - cosine, 0) / lf_max(1 + cosine, LF_HAIRLINE));
}

/* Points of the net are `along` apart in the direction, and `up` apart across it. */
static double change_in_net(const lf_point *net, const uint32_t order[2], size_t along, size_t up)
{
    double turn = 0, weight_ratio = 1;
    for (uint32_t j = 0; j < order[1]; j++) {
        for (uint32_t i = 0; i + 1 < order[0]; i++) {
            const lf_point *p = net + j * up + i * along, *next = p + along;
            if (i + 2 < order[0])
                turn = lf_max(
                    turn, turn_between(lf_sub(next->at, p->at), lf_sub(next[along].at, next->at)));
            if (j + 1 < order[1])
                turn = lf_max(turn,
                              turn_between(lf_sub(p[up].at, p->at), lf_sub(next[up].at, next->at)));
            weight_ratio = lf_max(weight_ratio, lf_max(p->weight, next->weight) /
                                                    lf_min(p->weight, next->weight));
        }
    }
    return (order[0] - 1) * (turn + weight_ratio - 1);
}

double lf_change_in_span(const lf_spline *surface, int direction, uint32_t span,
                         lf_span_range across)
{
    const uint32_t order[2] = {surface->axis[direction].order, surface->axis[1 - direction].order};
    const size_t strides[2] = {1, surface->axis[0].order};
    double most = 0;
    for (uint32_t other = across.first; other <= across.last; other++) {
        const lf_point *net = lf_spline_point_along(surface, direction, (size_t)span * order[0],
                                                    (size_t)other * order[1]);
        most = lf_max(most, change_in_net(net, order, strides[direction], strides[1 - direction]));
    }
    return most;
}
