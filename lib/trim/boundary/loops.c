/* Reads a face's trims, and joins them into loops with no gaps. */
#include "trim/edge_uses.h"
#include "trim/pcurves/complete.h"
#include "trim/stages.h"

/* A use's head and tail are its ends in the order of its loop. */
static lf_vec *head(lf_edge_use *use)
{
    return &use->uv[use->backwards];
}

static lf_vec *tail(lf_edge_use *use)
{
    return &use->uv[!use->backwards];
}

static uint32_t head_vertex(const lf_edge_use *use)
{
    return lf_use_model_vertex(use, use->t[use->backwards]);
}

static uint32_t tail_vertex(const lf_edge_use *use)
{
    return lf_use_model_vertex(use, use->t[!use->backwards]);
}

static loft_status count_trims(loft_error *error, const loft_face *desc, size_t *count)
{
    size_t trims = 0;
    LF_TRY(LF_CHECK_RESERVED(error, desc));
    LF_TRY(lf_check_flags(error, desc->flags, LOFT_DIRECTED_LOOPS | LF_SHELL_FLAGS));
    if ((desc->flags & LF_SHELL_FLAGS) == LF_SHELL_FLAGS)
        return LF_REFUSE(error, "it cannot be of an outer shell and of a void too");
    if (desc->loop_count && !desc->loops)
        return LF_REFUSE(error, "its loops are NULL");
    for (uint32_t l = 0; l < desc->loop_count; l++) {
        trims += LF_MAX(desc->loops[l].count, 1);
        if (trims > LOFT_MAX_TRIMS)
            return LF_FAIL(error, LOFT_ERROR_LIMIT, "it has over %d trims", LOFT_MAX_TRIMS);
        if (desc->loops[l].count && !desc->loops[l].trims)
            return LF_REFUSE(error, "the trims of loop %u are NULL", l);
    }
    *count = trims;
    return LOFT_OK;
}

static loft_status read_edges(lf_arena *arena, const loft_face *desc, lf_path **edges)
{
    for (uint32_t l = 0; l < desc->loop_count; l++) {
        for (uint32_t k = 0; k < desc->loops[l].count; k++, edges++) {
            const loft_trim *trim = &desc->loops[l].trims[k];
            LF_TRY(LF_CHECK_RESERVED(&arena->heap->error, trim));
            LF_TRY(lf_check_flags(&arena->heap->error, trim->flags, LOFT_BACKWARDS));
            if (trim->edge) {
                *edges = lf_arena_alloc(arena, 1, sizeof **edges);
                LF_TRY(lf_read_edge(arena, trim->edge, *edges));
            }
        }
    }
    return LOFT_OK;
}

loft_status lf_read_trims(lf_face *face)
{
    lf_arena *arena = face->arena;
    size_t count;
    LF_TRY(count_trims(&arena->heap->error, face->desc, &count));
    lf_path **edges =
        lf_arena_alloc(arena, count, sizeof *edges); // NOLINT(bugprone-sizeof-expression)
    LF_TRY(read_edges(arena, face->desc, edges));
    const loft_loop *given = face->desc->loops;
    LF_TRY(lf_complete_face(arena, face->desc, edges, &face->desc));

    const loft_face *desc = face->desc;
    lf_trim_curves *all = lf_arena_alloc(arena, count, sizeof *all), *next = all;
    face->trims.box = LF_EMPTY_BOX;
    for (uint32_t l = 0; l < desc->loop_count; l++) {
        for (uint32_t k = 0; k < desc->loops[l].count; k++, next++) {
            LF_TRY(lf_path_of(arena, &desc->loops[l].trims[k].curve, &next->pcurve));
            next->is_found = lf_has_only_edge(&given[l].trims[k]);
            next->number = LF_NONE;
            next->edge_path = *edges++;
            uint32_t steps = next->pcurve.linear ? 1 : lf_box_samples(&next->pcurve);
            for (uint32_t i = 0; i <= steps; i++)
                lf_box_add(&face->trims.box, lf_path_point(&next->pcurve, (double)i / steps));
        }
    }
    face->trims.at = all;
    face->trims.count = count;
    return LOFT_OK;
}

/* Reads the surface, and sets first bounds, in which the pcurves can be evaluated. */
static lf_outcome read_surface(lf_face *face, lf_box box)
{
    bool has_pcurves = !lf_box_is_empty(box);
    double middle_v = has_pcurves ? (box.low.y + box.high.y) / 2 : 0;
    LF_STEP_OR_LEAVE_OUT(
        lf_surface_of(face->arena, &face->desc->surface, middle_v, &face->region.surface));
    for (int d = 0; d < 2; d++) {
        const double *domain = face->region.surface.domain[d];
        double whole = domain[1] - domain[0];
        bool flat =
            lf_coordinate_of(lf_box_extent(box), d) < LF_FLAT_LOOPS * whole && isfinite(whole);
        if (!has_pcurves || flat) {
            *lf_coordinate(&box.low, d) = domain[0];
            *lf_coordinate(&box.high, d) = domain[1];
        }
    }
    return lf_set_bounds(face, box);
}

/* The whole periods that bring the head of one use nearest to the tail of the one before. Along a
 * pole, any jump is right as it is. */
static lf_vec periods_to_join(const lf_face *face, lf_edge_use *before, lf_edge_use *after)
{
    lf_vec jump = lf_sub(*tail(before), *head(after));
    lf_vec periods = {0, 0, 0};
    for (int d = 0; d < 2; d++) {
        double period = face->region.surface.period[d];
        if (period > 0)
            *lf_coordinate(&periods, d) = period * round(lf_coordinate_of(jump, d) / period);
    }
    if (lf_length(periods) > 0 && lf_is_pole(face, *tail(before), *head(after)))
        return (lf_vec){0, 0, 0};
    return periods;
}

/* Hermite's cubics along a line in (u, v). */
static lf_path path_on_surface(lf_face *face, lf_vec from, lf_vec to)
{
    lf_axis axis = {.order = 4, .spans = LF_BRIDGE_SPANS};
    axis.breaks = lf_arena_alloc(face->arena, axis.spans + 1, sizeof *axis.breaks);
    lf_spline curve = lf_spline_new(face->arena, axis, lf_unit_axis(face->arena));
    lf_vec step = lf_scale(lf_sub(to, from), 1.0 / axis.spans);
    for (size_t k = 0; k <= axis.spans; k++) {
        lf_jet here = lf_face_jet(face, lf_add_scaled(from, step, (double)k), 1);
        lf_vec third = lf_scale(lf_slope_along(&here, step), 1.0 / 3);
        axis.breaks[k] = (double)k;
        if (k > 0) {
            curve.points[4 * k - 2] = (lf_point){lf_sub(here.point, third), 1};
            curve.points[4 * k - 1] = (lf_point){here.point, 1};
        }
        if (k < axis.spans) {
            curve.points[4 * k] = (lf_point){here.point, 1};
            curve.points[4 * k + 1] = (lf_point){lf_add(here.point, third), 1};
        }
    }
    return (lf_path){.spline = curve, .to = axis.spans};
}

/* Where a shell lacks an edge, two faces have a gap between the same vertices. */
static bool may_share_gap(const lf_face *face, lf_edge_use *before, const lf_edge_use *after,
                          lf_vec to)
{
    uint32_t start = tail_vertex(before), end = head_vertex(after);
    return lf_is_given(face->topology, start) && lf_is_given(face->topology, end) && start != end &&
           !lf_is_pole(face, *tail(before), to);
}

/* The one edge that those faces get. It is kept in the model's topology. */
static lf_edge *shared_bridge(lf_face *face, lf_edge_use *before, const lf_edge_use *after,
                              lf_vec to)
{
    lf_topology *topology = face->topology;
    uint32_t start = tail_vertex(before), end = head_vertex(after);
    lf_edge *known = topology->vertices.at[LF_MIN(start, end)].bridge;
    if (known && LF_MAX(known->cuts.at[0].model_vertex,
                        known->cuts.at[known->cuts.count - 1].model_vertex) == LF_MAX(start, end))
        return known;
    lf_path path = path_on_surface(face, *tail(before), to);
    return topology->vertices.at[LF_MIN(start, end)].bridge =
               lf_new_edge(topology, &path, start, end);
}

static lf_outcome add_bridge(lf_face *face, lf_edge_use *before, const lf_edge_use *after,
                             lf_vec to)
{
    bool shared = may_share_gap(face, before, after, to);
    if (shared && lf_is_draft(face->topology))
        return LF_WAIT;
    lf_edge *edge = shared ? shared_bridge(face, before, after, to) : NULL;
    lf_edge_use bridge;
    LF_STEP(lf_straight_use(face, *tail(before), to, edge, &bridge));
    bridge.loop = before->loop;
    lf_merge_model_vertices(face->topology, head_vertex(&bridge), tail_vertex(before));
    lf_merge_model_vertices(face->topology, tail_vertex(&bridge), head_vertex(after));
    LF_PUSH(face->arena, face->region.uses, bridge);
    return LF_DONE;
}

/* Which of two ends that should meet is the truer: the one clearly nearer to their model vertex, or
 * else that of a straight pcurve. */
static bool keeps_head(const lf_face *face, lf_edge_use *before, lf_edge_use *after, lf_vec start)
{
    if (lf_length_in_space(face, lf_sub(start, *tail(before))) >
        LF_LEAST_NOISE * face->region.size) {
        lf_vec vertex = lf_model_vertex_at(face->topology, head_vertex(after));
        double head_miss = lf_distance(lf_face_point(face, *head(after)), vertex);
        double tail_miss = lf_distance(lf_face_point(face, *tail(before)), vertex);
        if (lf_max(head_miss, tail_miss) > LF_CLEARLY_NEARER * lf_min(head_miss, tail_miss))
            return head_miss < tail_miss;
    }
    return after->pcurve->linear || !before->pcurve->linear;
}

/* Closes the gap from one use to the next, which starts `periods` further on than it says. */
static lf_outcome close_gap(lf_face *face, lf_edge_use *before, lf_edge_use *after, lf_vec periods)
{
    lf_topology *topology = face->topology;
    double gap = lf_distance(lf_model_vertex_at(topology, tail_vertex(before)),
                             lf_model_vertex_at(topology, head_vertex(after)));
    bool wide = gap > LF_GAP_TO_BRIDGE * face->region.size + before->noise + after->noise;
    lf_vec start = lf_add(*head(after), periods);
    if (wide || lf_is_pole(face, *tail(before), start))
        return add_bridge(face, before, after, start);
    lf_merge_model_vertices(topology, tail_vertex(before), head_vertex(after));
    if (keeps_head(face, before, after, start))
        *tail(before) = start;
    else
        *head(after) = lf_sub(*tail(before), periods);
    return LF_DONE;
}

/* Where to start joining `count` uses. A pole can take up any jump, so it is best left for last. */
static size_t use_after_pole(const lf_face *face, lf_edge_use *uses, size_t count)
{
    bool closed = face->region.surface.period[0] > 0 || face->region.surface.period[1] > 0;
    size_t found = 0;
    for (size_t k = 0; closed && k < count; k++)
        if (lf_is_pole(face, *tail(&uses[(k + count - 1) % count]), *head(&uses[k])))
            found = k;
    return found;
}

static void count_wraps(const lf_face *face, lf_vec periods, int wraps[2])
{
    for (int d = 0; d < 2; d++) {
        if (lf_coordinate_of(periods, d) == 0)
            continue;
        double turns = round(lf_coordinate_of(periods, d) / face->region.surface.period[d]);
        wraps[d] = (int)lf_max(lf_min(turns, LF_MOST_WRAPS), -LF_MOST_WRAPS);
    }
}

/* Joins `count` uses from `first` on. Jumps across a seam are undone, so that the loop is one
 * unbroken path in the plane; `wrap` says how many periods from its start it then ends. */
static lf_outcome join_loop(lf_face *face, size_t first, size_t count, lf_wrap *wrap)
{
    size_t start = use_after_pole(face, face->region.uses.at + first, count);
    for (size_t k = 1; k <= count; k++) {
        lf_edge_use *uses = face->region.uses.at + first; /* a bridge may have moved them */
        lf_edge_use *before = &uses[(start + k - 1) % count];
        lf_edge_use *after = &uses[(start + k) % count];
        lf_vec periods = periods_to_join(face, before, after);
        if (k < count) {
            lf_shift_use(after, periods);
            LF_STEP(close_gap(face, before, after, (lf_vec){0, 0, 0}));
        } else {
            count_wraps(face, periods, wrap->turns);
            LF_STEP(close_gap(face, before, after, periods));
            after = &face->region.uses.at[first + start];
            wrap->start = *head(after);
            wrap->model_vertex = head_vertex(after);
        }
    }
    return LF_DONE;
}

/* Healing may close a gap of a whole turn with an edge that is one point, where the surface has no
 * pole. Its trim would add a turn to the face. */
static bool is_false_pole(const lf_face *face, const lf_edge_use *use)
{
    if (!use->edge->collapsed)
        return false;
    bool whole_turn = false;
    for (int d = 0; d < 2; d++) {
        double period = face->region.surface.period[d];
        double step = fabs(lf_coordinate_of(lf_sub(use->uv[1], use->uv[0]), d));
        whole_turn |= fabs(step - period) < (LF_OVERLAPPING_BOUNDS - 1) * period;
    }
    if (!whole_turn)
        return false;
    lf_vec opposite = lf_face_point(face, lf_path_point(use->pcurve, 0.5));
    return lf_distance(lf_face_point(face, use->uv[0]), opposite) >
           LF_FALSE_POLE * face->region.size;
}

/* Where a trim is far from its edge, their directions can be misjudged. Turns a use round if only
 * then it shares a vertex with both of its neighbours. */
static void mend_directions(lf_edge_use *uses, size_t count)
{
    for (size_t k = 0; count > 2 && k < count; k++) {
        lf_edge_use *use = &uses[k];
        uint32_t from = tail_vertex(&uses[(k + count - 1) % count]);
        uint32_t to = head_vertex(&uses[(k + 1) % count]);
        if (from == to || use->t[1] - use->t[0] < 1 || tail_vertex(use) != from ||
            head_vertex(use) != to)
            continue;
        lf_vec start = use->uv[0];
        use->uv[0] = use->uv[1];
        use->uv[1] = start;
        use->backwards = !use->backwards;
        use->uneven = false;
    }
}

static lf_outcome use_of_trim(lf_face *face, const loft_trim *trim, lf_trim_curves *curves,
                              lf_edge_use *use)
{
    if (!trim->edge) {
        LF_STEP(lf_new_use(face, &curves->pcurve, NULL, use));
        use->edge->number = curves->number;
        return LF_DONE;
    }
    if (!lf_find_host_edge(face->topology, trim->edge)) {
        if (lf_is_draft(face->topology))
            return LF_WAIT;
        LF_STEP_OR_LEAVE_OUT(
            lf_add_host_edge(face->topology, trim->edge, curves->edge_path, lf_reason_of(face)));
    }
    LF_STEP(lf_new_use(face, &curves->pcurve, lf_find_host_edge(face->topology, trim->edge), use));
    use->uneven &= !curves->is_found;
    return LF_DONE;
}

/* Adds a use to the face's. Where its edge goes through a pole, the pcurve jumps along that, and
 * the use becomes two. They are added in the order of the loop. */
static lf_outcome add_use(lf_face *face, lf_edge_use use)
{
    const lf_path *pcurve = use.pcurve;
    const lf_axis *axis = pcurve->spline.axis;
    const bool descends = pcurve->to < pcurve->from;
    for (uint32_t k = 1; k < axis->spans && use.edge->path; k++) {
        uint32_t span = descends ? axis->spans - k : k;
        const lf_point *start = pcurve->spline.points + (size_t)span * axis->order;
        lf_vec from = start[descends ? 0 : -1].at, to = start[descends ? -1 : 0].at;
        double fraction = (axis->breaks[span] - pcurve->from) / (pcurve->to - pcurve->from);
        if (!(fraction > 0 && fraction < 1) || !lf_is_pole(face, from, to))
            continue;
        if (lf_is_draft(face->topology))
            return LF_WAIT;
        lf_edge_use before = use;
        double t = lf_cut_use(face, &use, use.backwards ? 1 - fraction : fraction);
        if (t <= use.t[0] || t >= use.t[1])
            continue;
        before.t[!use.backwards] = use.t[use.backwards] = t;
        *tail(&before) = from;
        *head(&use) = to;
        LF_PUSH(face->arena, face->region.uses, before);
    }
    LF_PUSH(face->arena, face->region.uses, use);
    return LF_DONE;
}

lf_outcome lf_read_loops(lf_face *face)
{
    if (!face->trims.at)
        LF_STEP_OR_LEAVE_OUT(lf_read_trims(face));
    const loft_face *desc = face->desc;
    LF_STEP(read_surface(face, face->trims.box));
    lf_trim_curves *curves = face->trims.at;

    LF_START_ARRAY(face->arena, face->region.uses, face->trims.count);
    face->region.wraps = lf_arena_alloc(face->arena, desc->loop_count, sizeof *face->region.wraps);
    for (uint32_t l = 0; l < desc->loop_count; l++) {
        const loft_loop *loop = &desc->loops[l];
        size_t first = face->region.uses.count;
        for (uint32_t k = 0; k < loop->count; k++, curves++) {
            lf_edge_use use;
            LF_STEP(use_of_trim(face, &loop->trims[k], curves, &use));
            use.loop = l;
            if (loop->count == 1 || !is_false_pole(face, &use))
                LF_STEP(add_use(face, use));
        }
        mend_directions(face->region.uses.at + first, face->region.uses.count - first);
        LF_STEP(join_loop(face, first, face->region.uses.count - first, &face->region.wraps[l]));
    }
    return LF_DONE;
}
