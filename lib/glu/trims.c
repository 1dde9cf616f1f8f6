#include "glu/trims.h"

enum { STEPS_A_SPAN = 16 }; /* of the polygon that stands for a curved trim */

typedef LF_ARRAY(lf_vec) polygon;

static lf_vec point_of_span(const lf_point *span, uint32_t order, double t)
{
    lf_point row[LOFT_MAX_ORDER] = {0};
    for (uint32_t k = 0; k < order; k++)
        row[k] = (lf_point){lf_scale(span[k].at, span[k].weight), span[k].weight};
    for (uint32_t left = order - 1; left > 0; left--)
        for (uint32_t k = 0; k < left; k++)
            row[k] = (lf_point){lf_add_scaled(lf_scale(row[k].at, 1 - t), row[k + 1].at, t),
                                (1 - t) * row[k].weight + t * row[k + 1].weight};
    return lf_scale(row[0].at, 1 / row[0].weight);
}

static void extend(lf_arena *arena, polygon *p, const loft_nurbs *trim)
{
    lf_spline spline;
    lf_raise_if(arena, lf_spline_of_nurbs(arena, trim, &spline));
    uint32_t order = spline.axis[0].order, steps = order > 2 ? STEPS_A_SPAN : 1;
    LF_PUSH(arena, *p, spline.points[0].at);
    for (size_t s = 0; s < spline.axis[0].spans; s++)
        for (uint32_t k = 1; k <= steps; k++)
            LF_PUSH(arena, *p, point_of_span(spline.points + s * order, order, (double)k / steps));
}

/* Twice the area, which is positive if it runs counter-clockwise. */
static double area_of(const polygon *p)
{
    double area = 0;
    for (size_t k = 1; k + 1 < p->count; k++)
        area += lf_cross(lf_sub(p->at[k], p->at[0]), lf_sub(p->at[k + 1], p->at[0])).z;
    return area;
}

static bool encloses(const polygon *p, lf_vec point)
{
    bool inside = false;
    for (size_t k = 0; k + 1 < p->count; k++) {
        lf_vec a = p->at[k], b = p->at[k + 1];
        if ((a.y > point.y) != (b.y > point.y))
            inside ^= (lf_cross(lf_sub(b, a), lf_sub(point, a)).z > 0) == (b.y > a.y);
    }
    return inside;
}

/* Whether most of a few points along one loop are inside another, which it may touch. */
static bool is_within(const polygon *inner, const polygon *outer)
{
    enum { VOTES = 5 };
    int inside = 0;
    for (size_t vote = 0; vote < VOTES; vote++) {
        const lf_vec *side = &inner->at[vote * (inner->count - 1) / VOTES];
        inside += encloses(outer, lf_scale(lf_add(side[0], side[1]), 0.5));
    }
    return 2 * inside > VOTES;
}

/* What is kept lies on the left of each loop. */
static bool are_oriented(lf_arena *arena, const polygon *loops, uint32_t count)
{
    double *areas = lf_arena_alloc(arena, count, sizeof *areas);
    for (uint32_t l = 0; l < count; l++)
        areas[l] = area_of(&loops[l]);
    for (uint32_t l = 0; l < count; l++) {
        bool is_hole = false;
        for (uint32_t other = 0; other < count; other++)
            is_hole ^= fabs(areas[other]) > fabs(areas[l]) && is_within(&loops[l], &loops[other]);
        if (is_hole ? areas[l] > 0 : areas[l] < 0)
            return false;
    }
    return true;
}

/* Keeps what is on one side of a line of constant u or v (Sutherland and Hodgman). Gives whether
 * that cut anything off. */
static bool clip(lf_arena *arena, polygon *p, int d, double at, double outwards)
{
    polygon kept = {0};
    bool cuts = false;
    for (size_t k = 0; k + 1 < p->count; k++) {
        lf_vec a = p->at[k], b = p->at[k + 1];
        double past_a = outwards * ((d ? a.y : a.x) - at),
               past_b = outwards * ((d ? b.y : b.x) - at);
        cuts |= past_a > LF_GLU_CLOSE;
        if (past_a <= 0)
            LF_PUSH(arena, kept, a);
        if (past_a * past_b < 0)
            LF_PUSH(arena, kept, lf_add_scaled(a, lf_sub(b, a), past_a / (past_a - past_b)));
    }
    if (cuts && kept.count)
        LF_PUSH(arena, kept, kept.at[0]);
    *p = cuts ? kept : *p;
    return cuts;
}

/* A loop that leaves the surface becomes a polygon that does not. One that is wholly outside goes.
 */
static uint32_t clip_loops(lf_arena *arena, const loft_nurbs *surface, polygon *polygons,
                           loft_loop *loops, uint32_t count)
{
    uint32_t kept = 0;
    for (uint32_t l = 0; l < count; l++) {
        polygon *p = &polygons[l];
        bool was_cut = false;
        for (int side = 0; side < 4; side++)
            was_cut |=
                clip(arena, p, side / 2, surface->domain[side / 2][side % 2], side % 2 ? 1 : -1);
        const loft_nurbs outline = {
            .order = {2}, .count = {(uint32_t)p->count}, .points = (double *)p->at};
        const loft_trim trim = {.curve.nurbs = lf_arena_copy(arena, &outline, 1, sizeof outline)};
        if (p->count)
            loops[kept++] =
                was_cut ? (loft_loop){1, lf_arena_copy(arena, &trim, 1, sizeof trim)} : loops[l];
    }
    return kept;
}

lf_glu_error lf_read_glu_loops(lf_arena *arena, const lf_glu_input *const *inputs, size_t count,
                               loft_face *face)
{
    loft_nurbs *curves = lf_arena_alloc(arena, count, sizeof *curves);
    loft_trim *trims = lf_arena_alloc(arena, count, sizeof *trims);
    loft_loop *loops = lf_arena_alloc(arena, count, sizeof *loops);
    polygon *polygons = lf_arena_alloc(arena, count, sizeof *polygons);
    uint32_t made = 0;
    for (size_t k = 0; k < count; k++) {
        curves[k] = lf_nurbs_of_net(arena, lf_read_net(arena, inputs[k]), 0);
        trims[k].curve.nurbs = &curves[k];
        if (!k || inputs[k]->loop != inputs[k - 1]->loop)
            loops[made++].trims = &trims[k];
        loops[made - 1].count++;
        extend(arena, &polygons[made - 1], &curves[k]);
    }
    for (polygon *p = polygons; p < polygons + made; p++) /* libGLU closes gaps too */
        LF_PUSH(arena, *p, p->at[0]);
    if (!are_oriented(arena, polygons, made))
        return LF_MISORIENTED_TRIMS;
    face->loops = loops;
    face->loop_count = clip_loops(arena, face->surface.nurbs, polygons, loops, made);
    return 0;
}
