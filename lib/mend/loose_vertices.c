#include "mend/mend.h"

#include <stdlib.h>

/* In tolerances of a vertex's edges. Ends that are further apart cannot be meant as one point. */
#define LEAST_GAP (2 * LF_LOOSE_END)
/* Of the gap. Each end is this close to one of the halves, or the vertex stays whole. */
#define MOST_SPREAD 0.1

/* Where an edge's curve ends, at a vertex. */
typedef struct curve_end {
    const double *vertex;
    size_t order; /* in which the ends were found, which makes the result the same in every run */
    loft_edge *edge;
    int end;
    lf_vec point;
} curve_end;

/* A vertex that has been split, or one of its halves, with the new edge. */
typedef struct split {
    const double *vertex;
    const loft_edge *edge;
} split;

typedef struct splitter {
    const lf_mender *m;
    LF_ARRAY(split) splits; /* by their addresses, once all are made */
} splitter;

static int compare_addresses(const void *a, const void *b)
{
    return ((uintptr_t)a > (uintptr_t)b) - ((uintptr_t)a < (uintptr_t)b);
}

static int compare_ends(const void *a, const void *b)
{
    const curve_end *x = a, *y = b;
    return x->vertex != y->vertex ? compare_addresses(x->vertex, y->vertex)
                                  : (x->order > y->order) - (x->order < y->order);
}

static int compare_splits(const void *a, const void *b)
{
    return compare_addresses(((const split *)a)->vertex, ((const split *)b)->vertex);
}

/* ---- Vertices ---- */

static lf_vec farthest(const curve_end *ends, size_t count, lf_vec from)
{
    const curve_end *found = ends;
    for (const curve_end *e = ends; e < ends + count; e++)
        found = lf_distance(e->point, from) > lf_distance(found->point, from) ? e : found;
    return found->point;
}

static void split_if_loose(splitter *s, const curve_end *ends, size_t count)
{
    const lf_vec a = farthest(ends, count, ends->point), b = farthest(ends, count, a);
    const double gap = lf_distance(a, b);
    double tolerance = 0;
    for (const curve_end *e = ends; e < ends + count; e++) {
        tolerance = lf_max(tolerance, e->edge->tolerance);
        if (lf_min(lf_distance(e->point, a), lf_distance(e->point, b)) > MOST_SPREAD * gap)
            return;
    }
    if (!(gap > LEAST_GAP * tolerance))
        return;
    const lf_vec *halves = lf_arena_copy(s->m->arena, (lf_vec[]){a, b}, 2, sizeof a);
    const loft_edge joint = {
        lf_line_between(a, b), {&halves[0].x, &halves[1].x}, .tolerance = tolerance};
    const loft_edge *kept = lf_arena_copy(s->m->arena, &joint, 1, sizeof joint);
    for (const curve_end *e = ends; e < ends + count; e++)
        e->edge->ends[e->end] = kept->ends[lf_distance(e->point, b) < lf_distance(e->point, a)];
    const double *const vertices[] = {ends->vertex, kept->ends[0], kept->ends[1]};
    for (size_t k = 0; k < LF_COUNT(vertices); k++)
        LF_PUSH(s->m->scratch, s->splits, (split){vertices[k], kept});
}

static void split_vertices(splitter *s, const lf_edge_list *list)
{
    curve_end *ends = lf_arena_alloc(s->m->scratch, 2 * list->edges.count, sizeof *ends);
    size_t count = 0;
    for (size_t k = 0; k < list->edges.count; k++) {
        loft_edge *edge = list->edges.at[k].edge;
        lf_path path;
        if (lf_path_of(s->m->scratch, &edge->curve, &path) != LOFT_OK)
            continue;
        for (int end = 0; end < 2; end++, count += ends[count].vertex != NULL)
            ends[count] = (curve_end){edge->ends[end], count, edge, end, lf_path_point(&path, end)};
    }
    qsort(ends, count, sizeof *ends, compare_ends);
    for (size_t first = 0, next = 0; first < count; first = next) {
        while (next < count && ends[next].vertex == ends[first].vertex)
            next++;
        split_if_loose(s, ends + first, next - first);
    }
}

/* ---- Loops ---- */

static const loft_edge *joint_at(const splitter *s, const double *vertex)
{
    const split *found = bsearch(&(split){vertex, NULL}, s->splits.at, s->splits.count,
                                 sizeof *found, compare_splits);
    return found ? found->edge : NULL;
}

/* An edge that is only a point still has the whole vertex. The new edge takes its place. */
static bool is_replaced(const splitter *s, const loft_trim *trim)
{
    const double *vertex = lf_trim_vertex(trim, 0);
    const loft_edge *joint = joint_at(s, vertex);
    return joint && vertex != joint->ends[0] && vertex != joint->ends[1];
}

/* Gives false if the two trims do not meet at the two halves of a vertex. */
static bool make_joint(const splitter *s, const loft_trim *last, const loft_trim *next,
                       loft_trim *trim)
{
    const double *from = lf_trim_vertex(last, 1), *to = lf_trim_vertex(next, 0);
    *trim = (loft_trim){.edge = joint_at(s, from)};
    if (from == to || !trim->edge || trim->edge != joint_at(s, to))
        return false;
    if (lf_has_only_edge(last) || lf_has_only_edge(next))
        trim->flags = from == trim->edge->ends[0] ? 0 : LOFT_BACKWARDS;
    else
        trim->curve =
            lf_line_between(lf_trim_uv(s->m->scratch, last, 1), lf_trim_uv(s->m->scratch, next, 0));
    return true;
}

static void mend_loop(const splitter *s, loft_loop *loop)
{
    loft_trim *old = (loft_trim *)loop->trims;
    uint32_t count = 0, joints = 0;
    for (uint32_t k = 0; k < loop->count; k++)
        if (!is_replaced(s, &old[k]))
            old[count++] = old[k];
    loft_trim joint;
    for (uint32_t k = 0; k < count; k++)
        joints += make_joint(s, &old[k], &old[(k + 1) % count], &joint);
    loop->count = count;
    if (!joints)
        return;
    loft_trim *trims = lf_arena_alloc(s->m->arena, count + joints, sizeof *trims);
    *loop = (loft_loop){0, trims};
    for (uint32_t k = 0; k < count; k++) {
        trims[loop->count++] = old[k];
        if (make_joint(s, &old[k], &old[(k + 1) % count], &joint))
            trims[loop->count++] = joint;
    }
}

void lf_split_loose_vertices(const lf_mender *m, lf_face_span faces)
{
    splitter s = {.m = m};
    const lf_edge_list list = lf_list_edges(m->scratch, faces);
    split_vertices(&s, &list);
    if (!s.splits.count)
        return;
    qsort(s.splits.at, s.splits.count, sizeof *s.splits.at, compare_splits);
    for (loft_face *face = faces.at; face != LF_END(faces); face++)
        for (uint32_t l = 0; l < face->loop_count; l++)
            mend_loop(&s, (loft_loop *)&face->loops[l]);
}
