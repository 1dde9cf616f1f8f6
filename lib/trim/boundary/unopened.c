/* Encloses a face on a closed surface that could not be cut open. */
#include "trim/boundary/seams.h"

static lf_vec periods_of(const lf_face *face, double in_u, double in_v)
{
    return (lf_vec){in_u * face->region.surface.period[0], in_v * face->region.surface.period[1],
                    0};
}

/* The whole periods that bring `from` nearest to `to`; if `left_of` is a step, to its left. */
static lf_vec nearest_shift(const lf_face *face, lf_vec from, lf_vec to, lf_vec left_of)
{
    double turns[2] = {0, 0};
    for (int d = 0; d < 2; d++)
        if (face->region.surface.period[d] > 0)
            turns[d] =
                round(lf_coordinate_of(lf_sub(to, from), d) / face->region.surface.period[d]);
    lf_vec best = periods_of(face, turns[0], turns[1]);
    double least = HUGE_VAL;
    for (int j = -1; j <= 1; j++) {
        for (int i = -1; i <= 1; i++) {
            lf_vec shift = periods_of(face, turns[0] + i, turns[1] + j);
            lf_vec offset = lf_sub(lf_add(from, shift), to);
            if (lf_cross2(left_of, offset) > 0 && lf_length(offset) < least) {
                least = lf_length(offset);
                best = shift;
            }
        }
    }
    return best;
}

static void shift_loop(lf_face *face, uint32_t loop, lf_vec shift)
{
    for (size_t u = 0; u < face->region.uses.count; u++)
        if (face->region.uses.at[u].loop == loop)
            lf_shift_use(&face->region.uses.at[u], shift);
    face->region.wraps[loop].start = lf_add(face->region.wraps[loop].start, shift);
}

/* Its two uses need one curve in space, so it is a polyline on the surface. */
static lf_outcome new_seam(lf_face *face, const lf_vec ends[2], const uint32_t model_vertices[2],
                           lf_edge **seam)
{
    double points[LF_SEAM_STEPS + 1][3];
    for (int k = 0; k <= LF_SEAM_STEPS; k++) {
        lf_vec uv = lf_add_scaled(ends[0], lf_sub(ends[1], ends[0]), (double)k / LF_SEAM_STEPS);
        lf_vec_store(lf_face_point(face, uv), points[k]);
    }
    const loft_nurbs polyline = {.order = {2}, .count = {LF_SEAM_STEPS + 1}, .points = points[0]};
    lf_path path;
    LF_STEP_OR_LEAVE_OUT(lf_path_of(face->arena, &(loft_curve){.nurbs = &polyline}, &path));
    *seam = lf_new_edge(face->topology, &path, model_vertices[0], model_vertices[1]);
    (*seam)->seam = true;
    return LF_DONE;
}

static bool same_turns(const lf_wrap *a, const lf_wrap *b, int sign)
{
    return a->turns[0] == sign * b->turns[0] && a->turns[1] == sign * b->turns[1];
}

static lf_outcome join_pair(lf_face *face, uint32_t first, uint32_t second)
{
    lf_wrap *a = &face->region.wraps[first], *b = &face->region.wraps[second];
    lf_vec turn = periods_of(face, a->turns[0], a->turns[1]);
    if (same_turns(a, b, -1)) /* its end then stands beside the first loop's start */
        b->start = lf_sub(b->start, turn);
    shift_loop(face, second, nearest_shift(face, b->start, a->start, turn));

    const lf_vec ends[2] = {a->start, b->start};
    lf_edge *seam;
    LF_STEP(new_seam(face, ends, (uint32_t[]){a->model_vertex, b->model_vertex}, &seam));
    for (int k = 0; k < 2; k++) {
        lf_edge_use use;
        LF_STEP(lf_straight_use(face, lf_add_scaled(ends[0], turn, k),
                                lf_add_scaled(ends[1], turn, k), seam, &use));
        LF_PUSH(face->arena, face->region.uses, use);
    }

    lf_vec middle = lf_scale(lf_add(lf_add(ends[0], ends[1]), turn), 0.5);
    for (uint32_t l = 0; l < face->desc->loop_count; l++)
        if (!lf_wraps(&face->region.wraps[l]))
            shift_loop(face, l,
                       nearest_shift(face, face->region.wraps[l].start, middle, (lf_vec){0, 0, 0}));
    return LF_DONE;
}

lf_outcome lf_join_wrapping_loops(lf_face *face)
{
    uint32_t waiting = LF_NONE;
    if (face->desc->loop_count > LF_MOST_UNOPENED_LOOPS)
        return lf_give_up(face,
                          "it has too many loops on a closed surface that cannot be cut open");
    for (uint32_t l = 0; l < face->desc->loop_count; l++) {
        const lf_wrap *wrap = &face->region.wraps[l];
        if (!lf_wraps(wrap))
            continue;
        if (waiting == LF_NONE) {
            waiting = l;
        } else if (same_turns(&face->region.wraps[waiting], wrap, 1) ||
                   same_turns(&face->region.wraps[waiting], wrap, -1)) {
            LF_STEP(join_pair(face, waiting, l));
            waiting = LF_NONE;
        } else {
            break;
        }
    }
    if (waiting != LF_NONE)
        return lf_give_up(face, "its loops do not close round the surface");
    return lf_set_bounds(face, lf_uses_box(face, 0, face->region.uses.count));
}
