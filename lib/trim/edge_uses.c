#include "trim/edge_uses.h"

/* The point in space at a fraction of a pcurve. */
static lf_vec on_surface(const lf_face *face, const lf_path *pcurve, double fraction)
{
    return lf_face_point(face, lf_path_point(pcurve, fraction));
}

/* Finds which way the pcurve follows its edge, whether at the same pace, and how closely. */
static void compare_with_edge(const lf_face *face, lf_edge_use *use)
{
    const lf_path *path = use->edge->path;
    lf_vec start = on_surface(face, use->pcurve, 0);
    lf_vec end = on_surface(face, use->pcurve, 1);
    lf_vec probe = on_surface(face, use->pcurve, LF_EDGE_PROBE);
    const lf_vec edge_ends[2] = {lf_path_point(path, 0), lf_path_point(path, 1)};

    /* Index 0 supposes that the two run the same way, and index 1 that they do not. */
    const lf_jet edge_probes[2] = {lf_path_jet(path, LF_EDGE_PROBE, 1),
                                   lf_path_jet(path, 1 - LF_EDGE_PROBE, 1)};
    double end_misses[2], misses[2];
    for (int k = 0; k < 2; k++) {
        end_misses[k] = lf_distance(start, edge_ends[k]) + lf_distance(end, edge_ends[1 - k]);
        misses[k] = end_misses[k] + lf_distance(probe, edge_probes[k].point);
    }
    use->backwards = misses[1] < misses[0];

    /* What the ends miss by is the file's noise, and does not count as a difference in pace. */
    const lf_jet *edge_probe = &edge_probes[use->backwards];
    double noise = end_misses[use->backwards];
    lf_vec miss = lf_sub(probe, edge_probe->point);
    double ahead = fabs(lf_dot(miss, lf_unit(edge_probe->du)));
    use->uneven = ahead > LF_UNEVEN_PACE * lf_length(edge_probe->du) + 2 * noise;
    use->noise = use->uneven ? noise : lf_max(noise, lf_length(miss));
}

lf_outcome lf_new_surface_vertex(lf_face *face, lf_vec uv, uint32_t *model_vertex)
{
    lf_vec at = lf_face_point(face, uv);
    LF_STEP_OR_LEAVE_OUT(lf_check_boundary_point(lf_reason_of(face), at));
    *model_vertex = lf_new_model_vertex(face->topology, at);
    return LF_DONE;
}

static lf_outcome give_own_edge(lf_face *face, lf_edge_use *use)
{
    uint32_t start;
    LF_STEP(lf_new_surface_vertex(face, lf_path_point(use->pcurve, 0), &start));
    bool pole = lf_is_pole(face, use->uv[0], use->uv[1]) &&
                lf_is_pole(face, use->uv[0], lf_path_point(use->pcurve, 0.5));
    uint32_t end = start;
    if (!pole)
        LF_STEP(lf_new_surface_vertex(face, lf_path_point(use->pcurve, 1), &end));
    use->edge = lf_new_edge(face->topology, NULL, start, end);
    use->edge->collapsed = pole;
    return LF_DONE;
}

lf_outcome lf_new_use(lf_face *face, lf_path *pcurve, lf_edge *edge, lf_edge_use *use)
{
    *use = (lf_edge_use){.edge = edge, .t = {0, 1}, .pcurve = pcurve, .loop = LF_NONE};
    if (edge && edge->path)
        compare_with_edge(face, use);
    for (int k = 0; k < 2; k++) {
        use->uv[k] = lf_path_point(pcurve, use->backwards ? 1 - k : k);
        use->uv[k].z = 0;
    }
    return edge ? LF_DONE : give_own_edge(face, use);
}

lf_outcome lf_straight_use(lf_face *face, lf_vec from, lf_vec to, lf_edge *edge, lf_edge_use *use)
{
    lf_path segment = lf_segment(face->arena, from, to);
    lf_path *pcurve = lf_arena_copy(face->arena, &segment, 1, sizeof segment);
    LF_STEP(lf_new_use(face, pcurve, edge, use));
    use->uv[use->backwards] = from;
    use->uv[!use->backwards] = to;
    return LF_DONE;
}

void lf_shift_use(lf_edge_use *use, lf_vec shift)
{
    use->shift = lf_add(use->shift, shift);
    use->uv[0] = lf_add(use->uv[0], shift);
    use->uv[1] = lf_add(use->uv[1], shift);
}

/* The sample of a pcurve that is nearest to a point in space. Those near `guess` are preferred,
 * which settles which end of a closed curve is meant. */
static double nearest_sample(const lf_face *face, const lf_path *pcurve, lf_vec target,
                             double guess)
{
    double nearest = guess, least_miss = HUGE_VAL;
    for (int i = 0; i <= LF_PROJECTION_SAMPLES; i++) {
        double fraction = (double)i / LF_PROJECTION_SAMPLES;
        double from_guess = fabs(fraction - guess);
        double miss = lf_distance(on_surface(face, pcurve, fraction), target) * (1 + from_guess);
        if (miss < least_miss && from_guess < LF_PROJECTION_REACH) {
            least_miss = miss;
            nearest = fraction;
        }
    }
    return nearest;
}

typedef struct surface_curve {
    const lf_face *face;
    const lf_path *pcurve;
} surface_curve;

static lf_tangents evaluate(const void *data, double fraction)
{
    const surface_curve *c = data;
    lf_jet curve = lf_path_jet(c->pcurve, fraction, 1);
    lf_jet surface = lf_face_jet(c->face, curve.point, 1);
    return lf_curve_tangents(surface.point, lf_slope_along(&surface, curve.du));
}

/* The fraction of a pcurve that comes nearest to a point in space. */
static double project(const lf_face *face, const lf_path *pcurve, lf_vec target, double guess)
{
    const lf_curve_search search = {.evaluate = evaluate,
                                    .curve = &(surface_curve){face, pcurve},
                                    .high = 1,
                                    .longest_move = 1.0 / LF_PROJECTION_SAMPLES,
                                    .most_steps = LF_PROJECTION_STEPS};
    return lf_nearest_on_curve(&search, nearest_sample(face, pcurve, target, guess),
                               (double[]){target.x, target.y, target.z});
}

double lf_pcurve_fraction(const lf_face *face, const lf_edge_use *use, double t)
{
    double at_even_pace = use->backwards ? 1 - t : t;
    if (use->uneven && use->edge->path && t > 0 && t < 1)
        return project(face, use->pcurve, lf_path_point(use->edge->path, t), at_even_pace);
    return at_even_pace;
}

lf_vec lf_use_uv(const lf_face *face, const lf_edge_use *use, double t)
{
    if (t == use->t[1])
        return use->uv[1];
    if (t == use->t[0])
        return use->uv[0];
    lf_vec uv = lf_path_point(use->pcurve, lf_pcurve_fraction(face, use, t));
    return (lf_vec){uv.x + use->shift.x, uv.y + use->shift.y, 0};
}

uint32_t lf_use_model_vertex(const lf_edge_use *use, double t)
{
    return use->edge->cuts.at[lf_cut_before(use->edge, t)].model_vertex;
}

/* The t that is `step` of `steps` along a use. */
static double step_along(const lf_edge_use *use, uint32_t step, uint32_t steps)
{
    return step == steps ? use->t[1] : use->t[0] + (use->t[1] - use->t[0]) * step / steps;
}

uint32_t lf_box_samples(const lf_path *pcurve)
{
    return LF_BOX_SAMPLES + LF_SAMPLES_PER_SPAN * lf_path_spans(pcurve, 0, 1);
}

lf_box lf_uses_box(const lf_face *face, size_t first, size_t end)
{
    lf_box box = LF_EMPTY_BOX;
    for (size_t u = first; u < end; u++) {
        const lf_edge_use *use = &face->region.uses.at[u];
        lf_box_add(&box, use->uv[0]);
        lf_box_add(&box, use->uv[1]);
        uint32_t steps = use->pcurve->linear ? 1 : lf_box_samples(use->pcurve);
        for (uint32_t i = 1; i < steps; i++)
            lf_box_add(&box, lf_use_uv(face, use, step_along(use, i, steps)));
    }
    return box;
}

double lf_cut_use(lf_face *face, const lf_edge_use *use, double t)
{
    lf_edge *edge = use->edge;
    const lf_cut *near = lf_cut_near(edge, t, LF_SAME_CUT);
    if (near)
        return near->t;
    lf_vec at = {0, 0, 0};
    if (!edge->collapsed)
        at = edge->path ? lf_path_point(edge->path, t)
                        : lf_face_point(face, lf_use_uv(face, use, t));
    if (!lf_in_range(at) && !face->bad_cut)
        face->bad_cut = lf_arena_copy(face->arena, &at, 1, sizeof at);
    if (face->bad_cut)
        return edge->cuts.at[lf_cut_before(edge, t)].t;
    uint32_t model_vertex =
        edge->collapsed ? edge->cuts.at[0].model_vertex : lf_new_model_vertex(face->topology, at);
    lf_add_cut(face->topology, edge, t, model_vertex);
    return t;
}

static bool same_uv(lf_vec a, lf_vec b)
{
    return a.x == b.x && a.y == b.y;
}

static void move_ends(lf_face *face, lf_vec from, lf_vec to)
{
    if (same_uv(from, to))
        return;
    for (size_t u = 0; u < face->region.uses.count; u++)
        for (int k = 0; k < 2; k++)
            if (same_uv(face->region.uses.at[u].uv[k], from))
                face->region.uses.at[u].uv[k] = to;
}

double lf_split_use(lf_face *face, size_t use, double t, lf_vec uv)
{
    lf_edge_use *earlier = &face->region.uses.at[use];
    t = lf_cut_use(face, earlier, t);
    if (t <= earlier->t[0] || t >= earlier->t[1]) {
        move_ends(face, earlier->uv[t >= earlier->t[1]], uv);
        return t;
    }
    lf_edge_use later = *earlier;
    earlier->t[1] = later.t[0] = t;
    earlier->uv[1] = later.uv[0] = uv;
    LF_PUSH(face->arena, face->region.uses, later);
    return t;
}

/* Two places on a use, and one parameter there. */
typedef struct bracket {
    double t[2], x[2];
} bracket;

/* The t within a bracket at which the parameter is `wanted`, by false position and bisection. */
static double solve(const lf_face *face, const lf_edge_use *use, int direction, double wanted,
                    bracket b)
{
    double close = LF_CROSSING_PRECISION * fabs(b.x[1] - b.x[0]);
    double root = b.t[0];
    for (int step = 1; step <= LF_CROSSING_STEPS; step++) {
        bool bisect = step % LF_BISECTION_INTERVAL == 0;
        double share = bisect ? 0.5 : (wanted - b.x[0]) / (b.x[1] - b.x[0]);
        root = b.t[0] + (b.t[1] - b.t[0]) * share;
        double x = lf_coordinate_of(lf_use_uv(face, use, root), direction);
        if (fabs(x - wanted) <= close)
            break;
        int replaced = (x < wanted) != (b.x[0] < wanted);
        b.t[replaced] = root;
        b.x[replaced] = x;
    }
    return root;
}

static uint32_t crossing_steps(const lf_path *pcurve)
{
    if (pcurve->linear)
        return 1;
    return LF_CROSSING_SAMPLES + LF_SAMPLES_PER_SPAN * lf_path_spans(pcurve, 0, 1);
}

static bool has_samples(const lf_edge_use *use)
{
    const lf_use_samples *kept = use->samples;
    return kept && kept->t[0] == use->t[0] && kept->t[1] == use->t[1] &&
           same_uv(kept->shift, use->shift);
}

void lf_keep_samples(lf_face *face, lf_edge_use *use)
{
    if (use->pcurve->linear || has_samples(use))
        return;
    uint32_t steps = crossing_steps(use->pcurve);
    lf_use_samples *kept =
        lf_arena_alloc_unset(face->arena, 1, sizeof *kept + steps * sizeof *kept->uv);
    memcpy(kept->t, use->t, sizeof kept->t);
    kept->shift = use->shift;
    for (uint32_t i = 1; i < steps; i++) {
        lf_vec uv = lf_use_uv(face, use, step_along(use, i, steps));
        kept->uv[i][0] = uv.x;
        kept->uv[i][1] = uv.y;
    }
    use->samples = kept;
}

void lf_find_crossings(const lf_face *face, const lf_edge_use *use, int direction,
                       const lf_iso_line *lines, size_t count, lf_crossing_found *found, void *data)
{
    const lf_edge_use whole = *use; /* `found` may split it */
    uint32_t steps = crossing_steps(whole.pcurve);
    bool sampled = has_samples(&whole);

    bracket b = {.t = {whole.t[0]}, .x = {lf_coordinate_of(whole.uv[0], direction)}};
    size_t below = lf_lines_below(lines, count, b.x[0]);
    for (uint32_t i = 1; i <= steps; i++) {
        b.t[1] = step_along(&whole, i, steps);
        b.x[1] = sampled && i < steps
                     ? whole.samples->uv[i][direction]
                     : lf_coordinate_of(lf_use_uv(face, &whole, b.t[1]), direction);
        size_t below_next = lf_lines_below(lines, count, b.x[1]);
        while (below != below_next) {
            bool rising = below < below_next;
            size_t line = rising ? below : below - 1;
            found(data, solve(face, &whole, direction, lines[line].at, b), line);
            below = rising ? below + 1 : below - 1;
        }
        b.t[0] = b.t[1];
        b.x[0] = b.x[1];
    }
}
