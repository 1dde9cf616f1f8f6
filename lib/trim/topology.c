#include "trim/topology.h"

uint32_t lf_new_model_vertex(lf_topology *model, lf_vec at)
{
    uint32_t corner = (uint32_t)model->corners.count;
    if (!lf_in_range(at))
        lf_raise(model->arena, LOFT_ERROR_ARGUMENT, "a point of its boundary is at (%g, %g, %g)",
                 at.x, at.y, at.z);
    LF_PUSH(model->arena, model->corners, (lf_model_vertex){at, corner, false});
    return corner;
}

uint32_t lf_find_model_vertex(lf_topology *model, uint32_t corner)
{
    lf_model_vertex *corners = model->corners.at;
    while (corners[corner].same_as != corner)
        corner = corners[corner].same_as = corners[corners[corner].same_as].same_as;
    return corner;
}

void lf_merge_model_vertices(lf_topology *model, uint32_t a, uint32_t b)
{
    lf_model_vertex *corners = model->corners.at;
    a = lf_find_model_vertex(model, a);
    b = lf_find_model_vertex(model, b);
    bool keep_a = corners[a].given != corners[b].given ? corners[a].given : a < b;
    corners[keep_a ? b : a].same_as = keep_a ? a : b;
}

static lf_address *probe(lf_address *table, size_t capacity, const void *key)
{
    size_t i = (size_t)((uint64_t)(uintptr_t)key * 0x9E3779B97F4A7C15U >> 32);
    while (table[i & (capacity - 1)].key && table[i & (capacity - 1)].key != key)
        i++;
    return &table[i & (capacity - 1)];
}

static const lf_address *look_up(const lf_topology *model, const void *key)
{
    const lf_address *found =
        model->addresses.at ? probe(model->addresses.at, model->addresses.capacity, key) : NULL;
    return found && found->key ? found : NULL;
}

static void remember(lf_topology *model, lf_address address)
{
    size_t capacity = model->addresses.capacity;
    if (2 * model->addresses.count >= capacity) {
        size_t larger = capacity ? 4 * capacity : 64;
        lf_address *table = lf_arena_alloc(model->arena, larger, sizeof *table);
        for (const lf_address *old = model->addresses.at; capacity--; old++)
            if (old->key)
                *probe(table, larger, old->key) = *old;
        model->addresses.at = table;
        model->addresses.capacity = larger;
    }
    *probe(model->addresses.at, model->addresses.capacity, address.key) = address;
    model->addresses.count++;
}

static uint32_t host_vertex(lf_topology *model, const double *vertex)
{
    const lf_address *known = look_up(model, vertex);
    if (known)
        return known->corner;
    uint32_t corner = lf_new_model_vertex(model, lf_vec_of(vertex));
    model->corners.at[corner].given = true;
    remember(model, (lf_address){.key = vertex, .corner = corner});
    return corner;
}

lf_edge *lf_new_edge(lf_topology *model, const lf_path *path, uint32_t start, uint32_t end)
{
    lf_edge *edge = lf_arena_alloc(model->arena, 1, sizeof *edge);
    edge->path = path ? lf_arena_copy(model->arena, path, 1, sizeof *path) : NULL;
    const lf_cut ends[2] = {{.t = 0, .corner = start}, {.t = 1, .corner = end}};
    edge->cuts.at = lf_arena_copy(model->arena, ends, 2, sizeof *ends);
    edge->cuts.count = edge->cuts.capacity = 2;
    return edge;
}

static bool is_one_point(const lf_spline *curve)
{
    for (size_t i = 1; i < lf_axis_points(curve->axis); i++)
        if (lf_distance(curve->points[i].at, curve->points[0].at) > 0)
            return false;
    return true;
}

lf_edge *lf_host_edge(lf_topology *model, const loft_edge *desc)
{
    const lf_address *known = look_up(model, desc);
    if (known && known->edge)
        return known->edge;
    if (LF_CHECK_RESERVED(&model->arena->heap->error, desc) != LOFT_OK)
        lf_raise_again(model->arena);
    lf_path path = lf_path_of(model->arena, &desc->curve);
    uint32_t ends[2];
    for (int k = 0; k < 2; k++)
        ends[k] = desc->ends[k] ? host_vertex(model, desc->ends[k])
                                : lf_new_model_vertex(model, lf_path_jet(&path, k, 0).point);
    bool collapsed = is_one_point(&path.spline);
    lf_edge *edge = lf_new_edge(model, collapsed ? NULL : &path, ends[0], ends[1]);
    edge->collapsed = collapsed;
    if (collapsed)
        lf_merge_model_vertices(model, ends[0], ends[1]);
    remember(model, (lf_address){.key = desc, .edge = edge});
    return edge;
}

size_t lf_cut_before(const lf_edge *edge, double t)
{
    size_t low = 0, high = edge->cuts.count - 1;
    while (low < high) {
        size_t middle = high - (high - low) / 2;
        if (edge->cuts.at[middle].t <= t)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

size_t lf_cut_near(const lf_edge *edge, double t, double reach)
{
    size_t before = lf_cut_before(edge, t);
    for (size_t i = before; i <= before + 1 && i < edge->cuts.count; i++)
        if (fabs(edge->cuts.at[i].t - t) < reach)
            return i;
    return SIZE_MAX;
}

size_t lf_add_cut(lf_topology *model, lf_edge *edge, double t, uint32_t corner)
{
    size_t at = lf_cut_before(edge, t) + 1;
    LF_PUSH(model->arena, edge->cuts, (lf_cut){0});
    memmove(edge->cuts.at + at + 1, edge->cuts.at + at,
            (edge->cuts.count - 1 - at) * sizeof(lf_cut));
    edge->cuts.at[at] = (lf_cut){.t = t, .corner = corner};
    return at;
}

lf_jet lf_path_jet(const lf_path *path, double t, int derivatives)
{
    double x = lf_path_parameter(path, t), pace = path->to - path->from;
    if (path->linear) {
        const lf_axis *axis = path->spline.axis;
        const lf_point *p = path->spline.points;
        lf_vec step = lf_scale(lf_sub(p[1].at, p[0].at), 1 / lf_axis_length(axis));
        return (lf_jet){.point = lf_add_scaled(p[0].at, step, x - axis->breaks[0]),
                        .du = lf_scale(step, pace)};
    }
    lf_jet jet = lf_spline_jet(&path->spline, x, 0, derivatives);
    jet.du = lf_scale(jet.du, pace);
    jet.duu = lf_scale(jet.duu, pace * pace);
    return jet;
}

uint32_t lf_path_spans(const lf_path *path, double t0, double t1)
{
    uint32_t a = lf_axis_span(path->spline.axis, lf_path_parameter(path, t0));
    uint32_t b = lf_axis_span(path->spline.axis, lf_path_parameter(path, t1));
    return 1 + LF_MAX(a, b) - LF_MIN(a, b);
}

double lf_angle_between(lf_vec a, lf_vec b)
{
    double sine = lf_length(lf_cross(a, b)), cosine = lf_dot(a, b);
    if (sine < 0.05 * cosine)
        return sine / cosine;
    return sine > 0 || cosine < 0 ? atan2(sine, cosine) : 0;
}
