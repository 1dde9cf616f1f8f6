/* Reads a face's trims, and joins them into loops with no gaps. */
#include "trim/edge_uses.h"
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
    return lf_use_model_vertex(use, use->backwards ? 1 : 0);
}

static uint32_t tail_vertex(const lf_edge_use *use)
{
    return lf_use_model_vertex(use, use->backwards ? 0 : 1);
}

static size_t count_trims(lf_arena *arena, const loft_face *desc)
{
    size_t trims = 0;
    if (LF_CHECK_RESERVED(&arena->heap->error, desc) != LOFT_OK)
        lf_raise_again(arena);
    if (desc->loop_count && !desc->loops)
        lf_raise(arena, LOFT_ERROR_ARGUMENT, "its loops are NULL");
    for (uint32_t l = 0; l < desc->loop_count; l++) {
        trims += LF_MAX(desc->loops[l].count, 1);
        if (trims > LOFT_MAX_TRIMS)
            lf_raise(arena, LOFT_ERROR_LIMIT, "it has over %d trims", LOFT_MAX_TRIMS);
        if (desc->loops[l].count && !desc->loops[l].trims)
            lf_raise(arena, LOFT_ERROR_ARGUMENT, "the trims of loop %u are NULL", l);
    }
    return trims;
}

/* Converts the trims' curves, in order, and gives a box round them. */
static lf_box read_pcurves(lf_arena *arena, const loft_face *desc, lf_path *pcurves)
{
    lf_box box = LF_EMPTY_BOX;
    lf_path *pcurve = pcurves;
    for (uint32_t l = 0; l < desc->loop_count; l++) {
        const loft_loop *loop = &desc->loops[l];
        for (uint32_t k = 0; k < loop->count; k++, pcurve++) {
            if (LF_CHECK_RESERVED(&arena->heap->error, &loop->trims[k]) != LOFT_OK)
                lf_raise_again(arena);
            *pcurve = lf_path_of(arena, &loop->trims[k].curve);
            uint32_t steps = pcurve->linear ? 1 : lf_box_samples(pcurve);
            for (uint32_t i = 0; i <= steps; i++)
                lf_box_add(&box, lf_path_point(pcurve, (double)i / steps));
        }
    }
    return box;
}

/* Reads the surface, and sets first bounds, in which the pcurves can be evaluated. */
static void read_surface(lf_face *face, lf_box box)
{
    bool has_pcurves = box.low.x <= box.high.x;
    double middle_v = has_pcurves ? (box.low.y + box.high.y) / 2 : 0;
    face->surface = lf_surface_of(face->arena, &face->desc->surface, middle_v);
    for (int d = 0; d < 2; d++) {
        const double *domain = face->surface.domain[d];
        double whole = domain[1] - domain[0];
        bool flat = lf_part_of(lf_box_extent(box), d) < LF_FLAT_LOOPS * whole && isfinite(whole);
        if (!has_pcurves || flat) {
            *lf_part(&box.low, d) = domain[0];
            *lf_part(&box.high, d) = domain[1];
        }
    }
    lf_set_bounds(face, box);
}

/* The whole periods that bring the head of one use nearest to the tail of the one before. Along a
 * pole, any jump is right as it is. */
static lf_vec periods_to_join(const lf_face *face, lf_edge_use *before, lf_edge_use *after)
{
    lf_vec jump = lf_sub(*tail(before), *head(after));
    lf_vec periods = {0, 0, 0};
    for (int d = 0; d < 2; d++) {
        double period = face->surface.period[d];
        if (period > 0)
            *lf_part(&periods, d) = period * round(lf_part_of(jump, d) / period);
    }
    if (lf_length(periods) > 0 && lf_is_pole(face, *tail(before), *head(after)))
        return (lf_vec){0, 0, 0};
    return periods;
}

static void add_bridge(lf_face *face, lf_edge_use *before, const lf_edge_use *after, lf_vec to)
{
    lf_edge_use bridge = lf_straight_use(face, *tail(before), to, NULL);
    bridge.loop = before->loop;
    lf_merge_model_vertices(face->topology, head_vertex(&bridge), tail_vertex(before));
    lf_merge_model_vertices(face->topology, tail_vertex(&bridge), head_vertex(after));
    LF_PUSH(face->arena, face->uses, bridge);
}

/* Closes the gap from one use to the next, which starts `periods` further on than it says. */
static void close_gap(lf_face *face, lf_edge_use *before, lf_edge_use *after, lf_vec periods)
{
    lf_topology *topology = face->topology;
    double gap = lf_distance(lf_model_vertex_at(topology, tail_vertex(before)),
                             lf_model_vertex_at(topology, head_vertex(after)));
    bool wide = gap > LF_GAP_TO_BRIDGE * face->size + before->noise + after->noise;
    lf_vec start = lf_add(*head(after), periods);
    if (wide || lf_is_pole(face, *tail(before), start)) {
        add_bridge(face, before, after, start);
        return;
    }
    lf_merge_model_vertices(topology, tail_vertex(before), head_vertex(after));
    /* A straight pcurve is the likelier to be exact, so the other one moves. */
    if (after->pcurve->linear || !before->pcurve->linear)
        *tail(before) = start;
    else
        *head(after) = lf_sub(*tail(before), periods);
}

/* Where to start joining `count` uses. A pole can take up any jump, so it is best left for last. */
static size_t use_after_pole(const lf_face *face, lf_edge_use *uses, size_t count)
{
    bool closed = face->surface.period[0] > 0 || face->surface.period[1] > 0;
    size_t found = 0;
    for (size_t k = 0; closed && k < count; k++)
        if (lf_is_pole(face, *tail(&uses[(k + count - 1) % count]), *head(&uses[k])))
            found = k;
    return found;
}

static void count_wraps(const lf_face *face, lf_vec periods, int wraps[2])
{
    for (int d = 0; d < 2; d++) {
        if (lf_part_of(periods, d) == 0)
            continue;
        double turns = round(lf_part_of(periods, d) / face->surface.period[d]);
        wraps[d] = (int)fmax(fmin(turns, LF_MOST_WRAPS), -LF_MOST_WRAPS);
    }
}

/* Joins `count` uses from `first` on. Jumps across a seam are undone, so that the loop is one
 * unbroken path in the plane; `wraps` says how many periods from its start it then ends. */
static void join_loop(lf_face *face, size_t first, size_t count, int wraps[2])
{
    size_t start = use_after_pole(face, face->uses.at + first, count);
    for (size_t k = 1; k <= count; k++) {
        lf_edge_use *uses = face->uses.at + first; /* a bridge may have moved them */
        lf_edge_use *before = &uses[(start + k - 1) % count];
        lf_edge_use *after = &uses[(start + k) % count];
        lf_vec periods = periods_to_join(face, before, after);
        if (k < count) {
            lf_shift_use(after, periods);
            close_gap(face, before, after, (lf_vec){0, 0, 0});
        } else {
            count_wraps(face, periods, wraps);
            close_gap(face, before, after, periods);
        }
    }
}

void lf_read_loops(lf_face *face)
{
    const loft_face *desc = face->desc;
    size_t trims = count_trims(face->arena, desc);
    lf_path *pcurve = lf_arena_alloc(face->arena, trims, sizeof *pcurve);
    read_surface(face, read_pcurves(face->arena, desc, pcurve));

    LF_START_ARRAY(face->arena, face->uses, trims);
    face->wraps = lf_arena_alloc(face->arena, desc->loop_count, sizeof *face->wraps);
    for (uint32_t l = 0; l < desc->loop_count; l++) {
        const loft_loop *loop = &desc->loops[l];
        size_t first = face->uses.count;
        for (uint32_t k = 0; k < loop->count; k++, pcurve++) {
            const loft_edge *given = loop->trims[k].edge;
            lf_edge *edge = given ? lf_host_edge(face->topology, given) : NULL;
            lf_edge_use use = lf_new_use(face, pcurve, edge);
            use.loop = l;
            LF_PUSH(face->arena, face->uses, use);
        }
        join_loop(face, first, loop->count, face->wraps[l]);
    }
}
