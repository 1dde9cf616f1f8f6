#include "glu/net.h"

#include "spline/nurbs.h"

/* Each round halves the spans beside a bad weight. A net is not split past the size. */
enum { MOST_WEIGHT_ROUNDS = 5, MOST_SPLIT_POINTS = 1 << 14 };

lf_glu_net lf_read_net(lf_arena *arena, const lf_glu_input *input)
{
    lf_glu_net net = {.rational =
                          input->target == LF_VERTEX_4 || input->target == LF_RATIONAL_TRIM};
    const float *numbers = lf_input_numbers(input);
    for (int d = 0; d < 2; d++) {
        net.order[d] = input->order[d];
        net.count[d] = input->count[d];
        net.knots[d] = lf_arena_alloc(arena, lf_knot_count(input, d), sizeof(double));
        for (size_t k = 0; k < lf_knot_count(input, d); k++, numbers++) {
            bool repeats = k && *numbers - numbers[-1] < LF_GLU_CLOSE;
            net.knots[d][k] = repeats ? net.knots[d][k - 1] : *numbers;
        }
    }
    size_t count = (size_t)net.count[0] * net.count[1];
    net.points = lf_arena_alloc(arena, count, sizeof *net.points);
    for (size_t k = 0; k < count; k++, numbers += input->size) {
        for (uint32_t c = 0; c < input->size; c++)
            net.points[k][net.rational && c + 1 == input->size ? 3 : c] = numbers[c];
    }
    return net;
}

/* Boehm's insertion. */
void lf_split_net(lf_arena *arena, lf_glu_net *net, int d, double knot)
{
    const lf_glu_net old = *net;
    const double *knots = old.knots[d];
    size_t order = old.order[d], span = order - 1;
    if ((size_t)old.count[0] * old.count[1] > MOST_SPLIT_POINTS || !(knot < lf_net_end(net, d, 1)))
        return;
    while (knots[span + 1] <= knot)
        span++;
    if (fmin(knot - knots[span], knots[span + 1] - knot) < LF_GLU_CLOSE)
        return;

    net->count[d]++;
    net->knots[d] = lf_arena_alloc(arena, net->count[d] + order, sizeof knot);
    for (size_t k = 0; k < net->count[d] + order; k++)
        net->knots[d][k] = k <= span ? knots[k] : k == span + 1 ? knot : knots[k - 1];
    net->points = lf_arena_alloc(arena, (size_t)net->count[0] * net->count[1], sizeof *net->points);
    for (size_t k = 0; k < (size_t)net->count[0] * net->count[1]; k++) {
        size_t at[2] = {k % net->count[0], k / net->count[0]}, i = at[d];
        double share = i + order <= span + 1 ? 1
                       : i > span            ? 0
                                  : (knot - knots[i]) / (knots[i + order - 1] - knots[i]);
        size_t same = at[1] * old.count[0] + at[0], before = same - (d ? old.count[0] : 1);
        for (int c = 0; c < 4; c++)
            net->points[k][c] = (share > 0 ? share * old.points[same][c] : 0) +
                                (share < 1 ? (1 - share) * old.points[before][c] : 0);
    }
}

/* Splits the spans that a weight of the wrong sign acts on. Gives whether there was one. */
static bool split_at_bad_weights(lf_arena *arena, lf_glu_net *net, double sign)
{
    const lf_glu_net old = *net;
    bool found = false;
    for (size_t k = 0; k < (size_t)old.count[0] * old.count[1]; k++) {
        if (sign * old.points[k][3] > LF_MIN_WEIGHT)
            continue;
        found = true;
        const size_t at[2] = {k % old.count[0], k / old.count[0]};
        for (int d = 0; d < 2; d++)
            for (size_t s = at[d]; s < at[d] + old.order[d]; s++)
                lf_split_net(arena, net, d, (old.knots[d][s] + old.knots[d][s + 1]) / 2);
    }
    return found;
}

loft_nurbs lf_nurbs_of_net(lf_arena *arena, lf_glu_net net, int first)
{
    double total = 0;
    for (size_t k = 0; net.rational && k < (size_t)net.count[0] * net.count[1]; k++)
        total += net.points[k][3];
    double sign = total < 0 ? -1 : 1;
    for (int round = 0; net.rational && split_at_bad_weights(arena, &net, sign); round++)
        if (round == MOST_WEIGHT_ROUNDS)
            lf_raise(arena, LOFT_ERROR_ARGUMENT,
                     "a NURBS passes through infinity: its weight is 0 there");

    size_t count = (size_t)net.count[0] * net.count[1];
    double *points = lf_arena_alloc(arena, count, 4 * sizeof *points),
           *weights = points + 3 * count;
    for (size_t k = 0; k < count; k++) {
        weights[k] = sign * net.points[k][3];
        for (int c = 0; c < 3; c++)
            points[3 * k + (size_t)c] =
                net.points[k][first + c] / (net.rational ? net.points[k][3] : 1);
    }
    loft_nurbs nurbs = {.points = points, .weights = net.rational ? weights : NULL};
    for (int d = 0; d < 2 && net.order[d]; d++) {
        nurbs.order[d] = net.order[d];
        nurbs.count[d] = net.count[d];
        nurbs.knots[d] = net.knots[d];
        nurbs.knot_count[d] = net.count[d] + net.order[d];
    }
    return nurbs;
}
