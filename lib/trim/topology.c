#include "trim/topology.h"

#define DRAFTED 0x80000000U /* a flag in the number of a draft's vertex */

static bool is_drafted(uint32_t model_vertex)
{
    return (model_vertex & DRAFTED) && model_vertex != LF_NONE;
}

/* It changes nothing, since other threads are reading too. A draft's merges do not count yet. */
static uint32_t root_in_draft(const lf_topology *draft, uint32_t vertex)
{
    const uint32_t *parents = draft->model->merged.parents.at;
    while (!is_drafted(vertex) && parents[vertex] != vertex)
        vertex = parents[vertex];
    return vertex;
}

loft_status lf_check_boundary_point(loft_error *error, lf_vec at)
{
    if (!lf_in_range(at))
        return LF_REFUSE(error, "a point of its boundary is at (%g, %g, %g)", at.x, at.y, at.z);
    return LOFT_OK;
}

uint32_t lf_new_model_vertex(lf_topology *topology, lf_vec at)
{
    LF_PUSH(topology->arena, topology->vertices, (lf_model_vertex){.at = at});
    if (topology->model)
        return DRAFTED | (uint32_t)(topology->vertices.count - 1);
    return lf_add_set(topology->arena, &topology->merged);
}

/* A vertex of the host's is kept in preference to one of Loft's, and otherwise the earlier. */
void lf_merge_model_vertices(lf_topology *topology, uint32_t a, uint32_t b)
{
    if (topology->model) {
        if (root_in_draft(topology, a) != root_in_draft(topology, b))
            LF_PUSH(topology->arena, topology->merges, (lf_merge){a, b});
        return;
    }
    a = lf_find_root(&topology->merged, a);
    b = lf_find_root(&topology->merged, b);
    bool a_given = topology->vertices.at[a].given;
    bool b_given = topology->vertices.at[b].given;
    bool keep_a = a_given != b_given ? a_given : a < b;
    lf_join_roots(&topology->merged, keep_a ? a : b, keep_a ? b : a);
}

uint32_t lf_merged_vertex(lf_topology *topology, uint32_t model_vertex)
{
    return topology->model ? root_in_draft(topology, model_vertex)
                           : lf_find_root(&topology->merged, model_vertex);
}

lf_vec lf_model_vertex_at(lf_topology *topology, uint32_t model_vertex)
{
    if (!topology->model)
        return topology->vertices.at[lf_find_root(&topology->merged, model_vertex)].at;
    if (is_drafted(model_vertex))
        return topology->vertices.at[model_vertex ^ DRAFTED].at;
    return topology->model->vertices.at[root_in_draft(topology, model_vertex)].at;
}

bool lf_is_given(const lf_topology *topology, uint32_t model_vertex)
{
    const lf_topology *model = topology->model ? topology->model : topology;
    return !is_drafted(model_vertex) && model->vertices.at[model_vertex].given;
}

/* ---- Drafts ---- */

static void note_drafted(lf_topology *topology, lf_edge *edge, uint32_t model_vertex)
{
    if (!is_drafted(model_vertex) || edge->drafted)
        return;
    LF_PUSH(topology->arena, topology->drafted_edges, edge); // NOLINT(bugprone-sizeof-expression)
    edge->drafted = true;
}

uint32_t lf_committed_vertex(uint32_t model_vertex, uint32_t first)
{
    return is_drafted(model_vertex) ? first + (model_vertex ^ DRAFTED) : model_vertex;
}

uint32_t lf_commit_draft(lf_topology *model, lf_topology *draft)
{
    uint32_t first = (uint32_t)model->vertices.count;
    for (size_t v = 0; v < draft->vertices.count; v++)
        lf_new_model_vertex(model, draft->vertices.at[v].at);
    for (size_t i = 0; i < draft->merges.count; i++)
        lf_merge_model_vertices(model, lf_committed_vertex(draft->merges.at[i].a, first),
                                lf_committed_vertex(draft->merges.at[i].b, first));
    for (size_t i = 0; i < draft->drafted_edges.count; i++) {
        lf_edge *edge = draft->drafted_edges.at[i];
        edge->drafted = false;
        for (lf_cut *cut = edge->cuts.at; cut != LF_END(edge->cuts); cut++)
            cut->model_vertex = lf_committed_vertex(cut->model_vertex, first);
    }
    draft->vertices.count = draft->merges.count = draft->drafted_edges.count = 0;
    return first;
}

/* ---- The host's edges and vertices ---- */

static uint64_t hash_of(const void *address)
{
    return lf_hash_step(0, (uintptr_t)address);
}

static const lf_host_object *look_up(const lf_topology *topology, const void *address)
{
    const lf_topology *model = topology->model ? topology->model : topology;
    lf_hash_search search = lf_search_hash(&model->by_address, hash_of(address));
    for (uint32_t item; lf_next_candidate(&search, &item);)
        if (model->host_objects.at[item].address == address)
            return &model->host_objects.at[item];
    return NULL;
}

static void remember(lf_topology *model, lf_host_object object)
{
    lf_reserve_hashes_in(model->arena, &model->by_address, 1);
    lf_add_hash(&model->by_address, hash_of(object.address), model->host_objects.count);
    LF_PUSH(model->arena, model->host_objects, object);
}

static uint32_t host_vertex(lf_topology *topology, const double *position)
{
    const lf_host_object *known = look_up(topology, position);
    if (known)
        return known->model_vertex;
    uint32_t vertex = lf_new_model_vertex(topology, lf_vec_of(position));
    topology->vertices.at[vertex].given = true;
    remember(topology, (lf_host_object){.address = position, .model_vertex = vertex});
    return vertex;
}

static lf_cut new_cut(double t, uint32_t model_vertex)
{
    return (lf_cut){.t = t, .model_vertex = model_vertex, .rate_slot = LF_NONE};
}

lf_edge *lf_new_edge(lf_topology *topology, const lf_path *path, uint32_t start, uint32_t end)
{
    const lf_cut ends[2] = {new_cut(0, start), new_cut(1, end)};
    lf_edge *edge = lf_arena_alloc(topology->arena, 1, sizeof *edge);
    if (path)
        edge->path = lf_arena_copy(topology->arena, path, 1, sizeof *path);
    edge->cuts.at = lf_arena_copy(topology->arena, ends, 2, sizeof *ends);
    edge->cuts.count = edge->cuts.capacity = 2;
    edge->number = LF_NONE;
    note_drafted(topology, edge, start);
    note_drafted(topology, edge, end);
    return edge;
}

loft_status lf_read_edge(lf_arena *arena, const loft_edge *desc, lf_path *path)
{
    LF_TRY(LF_CHECK_RESERVED(&arena->heap->error, desc));
    if (!(desc->tolerance >= 0))
        return LF_REFUSE(&arena->heap->error, "the tolerance of an edge is %g", desc->tolerance);
    return lf_path_of(arena, &desc->curve, path);
}

lf_edge *lf_find_host_edge(const lf_topology *topology, const loft_edge *desc)
{
    const lf_host_object *known = look_up(topology, desc);
    return known ? known->edge : NULL;
}

loft_status lf_add_host_edge(lf_topology *model, const loft_edge *desc, lf_path *path,
                             loft_error *error)
{
    if (lf_find_host_edge(model, desc))
        return LOFT_OK;
    uint32_t ends[2];
    for (int k = 0; k < 2; k++) {
        const double *given = desc->ends[k];
        lf_vec at = given ? lf_vec_of(given) : lf_path_point(path, k);
        LF_TRY(lf_check_boundary_point(error, at));
        ends[k] = given ? host_vertex(model, given) : lf_new_model_vertex(model, at);
    }
    bool collapsed = lf_is_one_point(&path->spline);
    lf_edge *edge = lf_new_edge(model, NULL, ends[0], ends[1]);
    edge->path = collapsed ? NULL : path;
    edge->tolerance = desc->tolerance;
    edge->collapsed = collapsed;
    if (collapsed)
        lf_merge_model_vertices(model, ends[0], ends[1]);
    remember(model, (lf_host_object){.address = desc, .edge = edge});
    return LOFT_OK;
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

const lf_cut *lf_cut_near(const lf_edge *edge, double t, double reach)
{
    size_t before = lf_cut_before(edge, t);
    for (size_t i = before; i <= before + 1 && i < edge->cuts.count; i++)
        if (fabs(edge->cuts.at[i].t - t) < reach)
            return &edge->cuts.at[i];
    return NULL;
}

void lf_add_cut(lf_topology *topology, lf_edge *edge, double t, uint32_t model_vertex)
{
    size_t place = lf_cut_before(edge, t) + 1;
    LF_INSERT(topology->arena, edge->cuts, place, new_cut(t, model_vertex));
    note_drafted(topology, edge, model_vertex);
}

lf_course lf_course_at(lf_edge *edge, double t)
{
    lf_course course = {edge, &edge->cuts.at[lf_cut_before(edge, t)], false};
    while (course.cut->joined.edge) {
        bool backwards = course.backwards;
        course = course.cut->joined;
        course.backwards ^= backwards;
    }
    return course;
}
