/* Some writers give each face of a shell its own edges and vertices. This merges the vertices, cuts
 * edges at the vertices that lie on them, and then joins the pieces that are twins: they have the
 * same ends and the same middle. */
#include "mend/mend.h"

#include <stdlib.h>

/* Of the size of the free edges' box. Points are the same within twice the largest tolerance of
 * those edges, kept between these. */
#define LEAST_REACH 1e-6
#define MOST_REACH 1e-4
enum {
    STEPS_AN_EDGE = 4096, /* comparisons, on average; after so many, the rest is left apart */
};

/* A vertex, with its place along a direction that few files line their points up across. */
typedef struct corner {
    double rank;
    const double *vertex;
    size_t order;
    const double **end; /* of an edge */
} corner;

/* A part of a free edge between two vertices. */
typedef struct piece {
    loft_edge *edge;
    lf_path path;
    size_t order;
    const struct piece *twin; /* that takes its place, or NULL */
    bool is_against_twin;
} piece;

typedef struct free_edge {
    loft_edge *edge;
    lf_path path;
    size_t first_piece, pieces;
} free_edge;

typedef struct joiner {
    const lf_mender *m;
    lf_edge_list list;
    free_edge *edges; /* one for each of the list's; those that are not free have no `edge` */
    LF_ARRAY(corner) corners;
    LF_ARRAY(piece) pieces;
    double reach;
    uint64_t steps_left;
} joiner;

static double rank_of(lf_vec p)
{
    return lf_dot(p, (lf_vec){0.48, 0.6, 0.64});
}

static bool may_go_on(joiner *j)
{
    j->steps_left -= j->steps_left > 0;
    return j->steps_left > 0;
}

static int compare_corners(const void *a, const void *b)
{
    const corner *x = a, *y = b;
    if (x->rank != y->rank)
        return x->rank < y->rank ? -1 : 1;
    return (x->order > y->order) - (x->order < y->order);
}

/* ---- Vertices ---- */

static void find_free_edges(joiner *j)
{
    lf_box box = LF_EMPTY_BOX;
    double tolerance = 0;
    for (size_t k = 0; k < j->list.edges.count; k++) {
        loft_edge *edge = j->list.edges.at[k].edge;
        free_edge *f = &j->edges[k];
        if (j->list.edges.at[k].uses != 1 || !edge->ends[0] || !edge->ends[1] ||
            lf_path_of(j->m->scratch, &edge->curve, &f->path) != LOFT_OK)
            continue;
        f->edge = edge;
        tolerance = lf_max(tolerance, edge->tolerance);
        lf_box_add(&box, lf_path_point(&f->path, 0));
        lf_box_add(&box, lf_path_point(&f->path, 0.5));
        j->steps_left += STEPS_AN_EDGE;
    }
    /* An edge that is not free may end at one of their vertices too. */
    for (size_t k = 0; k < 2 * j->list.edges.count; k++) {
        const double **end = &j->list.edges.at[k / 2].edge->ends[k % 2];
        if (*end)
            LF_PUSH(j->m->scratch, j->corners, (corner){rank_of(lf_vec_of(*end)), *end, k, end});
    }
    double size = lf_box_diagonal(box);
    j->reach = lf_clamp(2 * tolerance, LEAST_REACH * size, MOST_REACH * size);
}

/* Leaves one corner for each vertex, in the order of their ranks. */
static void merge_vertices(joiner *j)
{
    corner *corners = j->corners.at;
    qsort(corners, j->corners.count, sizeof *corners, compare_corners);
    size_t kept = 0;
    for (size_t k = 0; k < j->corners.count; k++) {
        const corner c = corners[k];
        const corner *same = NULL;
        for (size_t i = kept; i-- > 0 && !same && c.rank - corners[i].rank <= j->reach;) {
            bool is_near =
                corners[i].vertex == c.vertex ||
                lf_distance(lf_vec_of(corners[i].vertex), lf_vec_of(c.vertex)) <= j->reach;
            if (!is_near && !may_go_on(j))
                break;
            same = is_near ? &corners[i] : NULL;
        }
        if (same)
            *c.end = same->vertex;
        else
            corners[kept++] = c;
    }
    j->corners.count = kept;
}

/* ---- Pieces ---- */

static lf_box box_of(const lf_path *path)
{
    lf_box box = LF_EMPTY_BOX;
    for (size_t k = 0; k < lf_axis_points(path->spline.axis); k++)
        lf_box_add(&box, path->spline.points[k].at);
    return box;
}

static bool holds(lf_box box, lf_vec p)
{
    return p.x >= box.low.x && p.x <= box.high.x && p.y >= box.low.y && p.y <= box.high.y &&
           p.z >= box.low.z && p.z <= box.high.z;
}

static size_t first_corner_from(const joiner *j, double rank)
{
    size_t low = 0;
    for (size_t high = j->corners.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (j->corners.at[middle].rank < rank)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void add_piece(joiner *j, const free_edge *f, const corner *from, const corner *to)
{
    piece p = {f->edge, f->path, j->pieces.count, NULL, false};
    if (from->rank > 0 || to->rank < 1) {
        p.edge = lf_arena_copy(j->m->arena, f->edge, 1, sizeof *f->edge);
        p.edge->curve.range[0] = p.path.from = lf_path_parameter(&f->path, from->rank);
        p.edge->curve.range[1] = p.path.to = lf_path_parameter(&f->path, to->rank);
        p.edge->ends[0] = from->vertex;
        p.edge->ends[1] = to->vertex;
    }
    LF_PUSH(j->m->scratch, j->pieces, p);
}

/* The cuts are corners whose rank is their fraction of the edge. */
static void cut_edge(joiner *j, free_edge *f)
{
    const lf_box box = lf_box_widened(box_of(&f->path), j->reach);
    LF_ARRAY(corner) cuts = {0};
    for (int end = 0; end < 2; end++)
        LF_PUSH(j->m->scratch, cuts, (corner){end, f->edge->ends[end], 0, NULL});
    for (size_t k = first_corner_from(j, rank_of(box.low));
         k < j->corners.count && j->corners.at[k].rank <= rank_of(box.high) && may_go_on(j); k++) {
        const double *vertex = j->corners.at[k].vertex;
        const lf_vec at = lf_vec_of(vertex);
        if (vertex == f->edge->ends[0] || vertex == f->edge->ends[1] || !holds(box, at))
            continue;
        j->steps_left -= LF_MIN(j->steps_left, lf_axis_points(f->path.spline.axis));
        double t = lf_path_search(&f->path, at);
        if (t > 0 && t < 1 && lf_distance(lf_path_point(&f->path, t), at) <= j->reach)
            LF_PUSH(j->m->scratch, cuts, (corner){t, vertex, k, NULL});
    }
    qsort(cuts.at, cuts.count, sizeof *cuts.at, compare_corners);
    f->first_piece = j->pieces.count;
    for (size_t from = 0, to = 1; to < cuts.count; to++) {
        if (cuts.at[to].rank > cuts.at[from].rank) {
            add_piece(j, f, &cuts.at[from], &cuts.at[to]);
            from = to;
        }
    }
    f->pieces = j->pieces.count - f->first_piece;
}

/* ---- Twins ---- */

static bool are_twins(const joiner *j, const piece *a, const piece *b, bool *are_against)
{
    const double probe = 0.3; /* off the middle, so that a closed edge's direction shows */
    const double *const *x = a->edge->ends, *const *y = b->edge->ends;
    if (!((x[0] == y[0] && x[1] == y[1]) || (x[0] == y[1] && x[1] == y[0])))
        return false;
    const lf_jet on_a = lf_path_jet(&a->path, probe, 1);
    const lf_jet on_b = lf_path_jet(&b->path, lf_path_search(&b->path, on_a.point), 1);
    *are_against = x[0] == x[1] ? lf_dot(on_a.du, on_b.du) < 0 : x[0] != y[0];
    return lf_distance(on_a.point, on_b.point) <=
           2 * j->reach + a->edge->tolerance + b->edge->tolerance;
}

static void match_pieces(joiner *j)
{
    lf_hash_table waiting = {0};
    lf_reserve_hashes_in(j->m->scratch, &waiting, j->pieces.count);
    bool *is_taken = lf_arena_alloc(j->m->scratch, j->pieces.count, sizeof *is_taken);
    for (piece *p = j->pieces.at; p != LF_END(j->pieces) && may_go_on(j); p++) {
        uint64_t hash = lf_hash_step(0, (uintptr_t)p->edge->ends[0]) +
                        lf_hash_step(0, (uintptr_t)p->edge->ends[1]);
        lf_hash_search search = lf_search_hash(&waiting, hash);
        for (uint32_t item; !p->twin && lf_next_candidate(&search, &item) && may_go_on(j);) {
            piece *other = &j->pieces.at[item];
            if (is_taken[item] || !are_twins(j, p, other, &p->is_against_twin))
                continue;
            is_taken[item] = true;
            p->twin = other;
            other->edge->tolerance = lf_max(other->edge->tolerance, p->edge->tolerance);
        }
        if (!p->twin)
            lf_add_hash(&waiting, hash, p->order);
    }
}

/* NULL if the trim stays as it is. */
static const free_edge *free_edge_of(const joiner *j, const loft_trim *trim)
{
    const lf_listed_edge *listed = lf_find_listed(&j->list, trim->edge);
    const free_edge *f = listed ? &j->edges[listed - j->list.edges.at] : NULL;
    return f && f->edge && lf_has_only_edge(trim) ? f : NULL;
}

static void mend_loop(const joiner *j, loft_loop *loop)
{
    size_t count = 0;
    for (uint32_t k = 0; k < loop->count; k++)
        count += free_edge_of(j, &loop->trims[k]) ? free_edge_of(j, &loop->trims[k])->pieces : 1;
    loft_trim *trims = count == loop->count ? (loft_trim *)loop->trims
                                            : lf_arena_alloc(j->m->arena, count, sizeof *trims);
    loft_trim *next = trims;
    for (uint32_t k = 0; k < loop->count; k++) {
        const loft_trim old = loop->trims[k];
        const free_edge *f = free_edge_of(j, &old);
        if (!f)
            *next++ = old;
        for (size_t i = 0; f && i < f->pieces; i++) {
            bool backwards = lf_runs_backwards(&old);
            const piece *p = &j->pieces.at[f->first_piece + (backwards ? f->pieces - 1 - i : i)];
            backwards ^= p->twin && p->is_against_twin;
            *next++ = (loft_trim){.edge = p->twin ? p->twin->edge : p->edge,
                                  .flags = backwards ? LOFT_BACKWARDS : 0};
        }
    }
    *loop = (loft_loop){(uint32_t)count, trims};
}

void lf_join_twin_edges(const lf_mender *m, lf_face_span faces)
{
    joiner j = {m, lf_list_edges(m->scratch, faces), .reach = 0};
    j.edges = lf_arena_alloc(m->scratch, j.list.edges.count, sizeof *j.edges);
    find_free_edges(&j);
    if (!j.steps_left)
        return;
    merge_vertices(&j);
    for (free_edge *f = j.edges; f < j.edges + j.list.edges.count; f++)
        if (f->edge)
            cut_edge(&j, f);
    match_pieces(&j);
    for (loft_face *face = faces.at; face != LF_END(faces); face++)
        for (uint32_t l = 0; l < face->loop_count; l++)
            mend_loop(&j, (loft_loop *)&face->loops[l]);
}
