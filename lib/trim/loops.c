/* Reads a face's trims, and joins them into loops with no gaps. */
#include "trim/edge_uses.h"

/* The ends of a use in the order of its loop. */
static lf_vec *head(lf_edge_use *use)
{
    return &use->uv[use->backwards];
}

static lf_vec *tail(lf_edge_use *use)
{
    return &use->uv[!use->backwards];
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

/* Converts the trims, in order, and gives a box round them. */
static lf_box read_trims(lf_arena *arena, const loft_face *desc, lf_path *paths)
{
    lf_box box = LF_EMPTY_BOX;
    for (uint32_t l = 0; l < desc->loop_count; l++) {
        const loft_loop *loop = &desc->loops[l];
        for (uint32_t k = 0; k < loop->count; k++, paths++) {
            if (LF_CHECK_RESERVED(&arena->heap->error, &loop->trims[k]) != LOFT_OK)
                lf_raise_again(arena);
            *paths = lf_path_of(arena, &loop->trims[k].curve);
            uint32_t samples = paths->linear ? 1 : 4 + 2 * lf_path_spans(paths, 0, 1);
            for (uint32_t i = 0; i <= samples; i++)
                lf_box_add(&box, lf_path_jet(paths, (double)i / samples, 0).point);
        }
    }
    return box;
}

/* The whole periods that bring `from` nearest to `to`. */
static lf_vec periods_between(const lf_face *face, lf_vec from, lf_vec to)
{
    lf_vec shift = {0, 0, 0};
    for (int d = 0; d < 2; d++)
        if (face->surface.period[d] > 0)
            *lf_part(&shift, d) = face->surface.period[d] *
                                  round(lf_part_of(lf_sub(to, from), d) / face->surface.period[d]);
    return shift;
}

static void add_bridge(lf_face *face, size_t before, size_t after, lf_vec to)
{
    lf_edge_use *uses = face->uses.at,
                bridge = lf_straight_use(face, *tail(&uses[before]), to, NULL);
    bridge.loop = uses[before].loop;
    lf_merge_model_vertices(face->model, lf_use_model_vertex(&bridge, 0),
                            lf_use_model_vertex(&uses[before], !uses[before].backwards));
    lf_merge_model_vertices(face->model, lf_use_model_vertex(&bridge, 1),
                            lf_use_model_vertex(&uses[after], uses[after].backwards));
    LF_PUSH(face->model->arena, face->uses, bridge);
}

/* Closes the gap from one use to the next, which starts `lap` further on than it says. */
static void join(lf_face *face, size_t before, size_t after, lf_vec lap)
{
    lf_edge_use *a = &face->uses.at[before], *b = &face->uses.at[after];
    uint32_t corner_a = lf_find_model_vertex(face->model, lf_use_model_vertex(a, !a->backwards));
    uint32_t corner_b = lf_find_model_vertex(face->model, lf_use_model_vertex(b, b->backwards));
    double gap = lf_distance(lf_model_vertex_at(face->model, corner_a),
                             lf_model_vertex_at(face->model, corner_b));
    lf_vec start = lf_add(*head(b), lap);
    if (gap > 1e-3 * face->size + a->noise + b->noise || lf_is_pole(face, *tail(a), start)) {
        add_bridge(face, before, after, start);
        return;
    }
    lf_merge_model_vertices(face->model, corner_a, corner_b);
    /* A straight trim along a parameter line is the likelier to be exact. */
    if (b->pcurve->linear || !a->pcurve->linear)
        *tail(a) = start;
    else
        *head(b) = lf_sub(*tail(a), lap);
}

/* Joins uses [first, end). Jumps across a seam are undone, so that the loop is one unbroken path in
 * the plane; `wraps` says how many periods from its start it then ends. */
static void join_loop(lf_face *face, size_t first, size_t end, int wraps[2])
{
    /* Any jump is right along a pole, so start after one, and let it take up the difference. */
    size_t count = end - first, start = 0;
    bool closed = face->surface.period[0] > 0 || face->surface.period[1] > 0;
    for (size_t k = 0; closed && k < count; k++)
        if (lf_is_pole(face, *tail(&face->uses.at[first + (k + count - 1) % count]),
                       *head(&face->uses.at[first + k])))
            start = k;

    for (size_t k = 1; k <= count; k++) {
        size_t before = first + (start + k - 1) % count, after = first + (start + k) % count;
        lf_edge_use *a = &face->uses.at[before], *b = &face->uses.at[after];
        lf_vec lap = periods_between(face, *head(b), *tail(a));
        if (lf_length(lap) > 0 && lf_is_pole(face, *tail(a), *head(b)))
            lap = (lf_vec){0, 0, 0};
        if (k < count) {
            b->shift = lap;
            b->uv[0] = lf_add(b->uv[0], lap);
            b->uv[1] = lf_add(b->uv[1], lap);
            lap = (lf_vec){0, 0, 0};
        }
        for (int d = 0; d < 2; d++)
            if (lf_part_of(lap, d) != 0)
                wraps[d] =
                    (int)fmax(fmin(round(lf_part_of(lap, d) / face->surface.period[d]), 9), -9);
        join(face, before, after, lap);
    }
}

void lf_read_face(lf_face *face)
{
    lf_arena *arena = face->model->arena;
    const loft_face *desc = face->desc;
    size_t trims = count_trims(arena, desc);
    lf_path *paths = lf_arena_alloc(arena, trims, sizeof *paths);
    lf_box box = read_trims(arena, desc, paths);
    bool bounded = box.low.x <= box.high.x;
    face->surface =
        lf_surface_of(arena, &desc->surface, bounded ? (box.low.y + box.high.y) / 2 : 0);

    /* A first window, to evaluate the trims in. Loops that are only points or seams leave it flat.
     */
    for (int d = 0; d < 2; d++) {
        const double *domain = face->surface.domain[d];
        double extent = lf_part_of(box.high, d) - lf_part_of(box.low, d);
        if (!bounded ||
            (extent < 1e-9 * (domain[1] - domain[0]) && isfinite(domain[1] - domain[0]))) {
            *lf_part(&box.low, d) = domain[0];
            *lf_part(&box.high, d) = domain[1];
        }
    }
    lf_set_bounds(face, box);

    face->uses.capacity = trims;
    face->uses.at = lf_arena_alloc(arena, trims, sizeof(lf_edge_use));
    int(*wraps)[2] = lf_arena_alloc(arena, desc->loop_count, sizeof *wraps);
    for (uint32_t l = 0; l < desc->loop_count; l++) {
        size_t first = face->uses.count;
        for (uint32_t k = 0; k < desc->loops[l].count; k++) {
            const loft_edge *edge = desc->loops[l].trims[k].edge;
            lf_edge_use use =
                lf_new_use(face, paths++, edge ? lf_host_edge(face->model, edge) : NULL);
            use.loop = l;
            LF_PUSH(arena, face->uses, use);
        }
        join_loop(face, first, face->uses.count, wraps[l]);
    }
    lf_close_face(face, wraps);
}
