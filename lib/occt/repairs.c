#include "occt/repairs.h"

#include "mend/mend.h"
#include "spline/fitting.h"
#include "trim/pcurves/complete.h"

#include <stdlib.h>

struct lf_workshop {
    lf_heap heap;
    lf_arena arena, part_scratch, face_scratch;
    lf_facets facets;

    /* The arguments of the call that is running. */
    lf_face_span faces;
    bool may_have_loose_vertex;
    const loft_triangles *triangles;
    const loft_curve *curve;
    loft_nurbs *wire;
};

static void start_part(lf_workshop *w)
{
    lf_arena_free(&w->part_scratch);
    lf_arena_free(&w->face_scratch);
    w->facets = (lf_facets){.m = {&w->arena, &w->part_scratch}};
}

lf_workshop *lf_open_workshop(void)
{
    lf_workshop *w = calloc(1, sizeof *w);
    if (w) {
        w->arena.heap = w->part_scratch.heap = w->face_scratch.heap = &w->heap;
        start_part(w);
    }
    return w;
}

void lf_close_workshop(lf_workshop *w)
{
    if (w) {
        start_part(w);
        lf_arena_free(&w->arena);
    }
    free(w);
}

/* ---- Parts ---- */

static void chain_wires(lf_workshop *w, loft_face *face)
{
    LF_ARRAY(loft_loop) loops = {0};
    for (uint32_t k = 0; k < face->loop_count; k++) {
        const loft_loop *wire = &face->loops[k];
        loft_trim *trims = (loft_trim *)wire->trims;
        uint32_t *counts = lf_arena_alloc(&w->face_scratch, wire->count, sizeof *counts);
        const size_t found = lf_chain_trims(&w->face_scratch, trims, wire->count, counts);
        for (size_t l = 0; l < found; trims += counts[l++])
            LF_PUSH(&w->face_scratch, loops, (loft_loop){counts[l], trims});
    }
    face->loop_count = (uint32_t)loops.count;
    face->loops = lf_arena_copy(&w->arena, loops.at, loops.count, sizeof *loops.at);
}

static bool needs_pcurve(const loft_trim *trim)
{
    return lf_has_only_edge(trim) || (trim->flags & LF_STRAYS);
}

/* A copy of the face in which the trims that stray have only their edges. False if none needs a
 * pcurve. */
static bool strip_strays(lf_arena *scratch, const loft_face *face, loft_face *stripped)
{
    bool is_needed = false;
    loft_loop *loops = lf_arena_copy(scratch, face->loops, face->loop_count, sizeof *loops);
    for (loft_loop *loop = loops; loop != loops + face->loop_count; loop++) {
        loft_trim *given = (loft_trim *)loop->trims;
        loft_trim *trims = lf_arena_copy(scratch, given, loop->count, sizeof *trims);
        for (uint32_t k = 0; k < loop->count; k++) {
            is_needed |= needs_pcurve(&given[k]);
            if (needs_pcurve(&given[k]))
                trims[k] = (loft_trim){.edge = given[k].edge,
                                       .flags = lf_runs_backwards(&given[k]) ? LOFT_BACKWARDS : 0};
        }
        loop->trims = trims;
    }
    *stripped = *face;
    stripped->loops = loops;
    return is_needed;
}

/* A found pcurve jumps along a pole that its edge comes near. */
static bool has_jump(const loft_curve *pcurve)
{
    const loft_nurbs *n = pcurve->nurbs;
    for (uint32_t k = n ? n->order[0] : 0; n && k < n->count[0]; k++)
        if (n->knots[0][k] == n->knots[0][k + n->order[0] - 1])
            return true;
    return false;
}

static void take_pcurves(loft_face *face, const loft_face *complete)
{
    for (uint32_t l = 0; l < face->loop_count; l++) {
        for (uint32_t k = 0; k < face->loops[l].count; k++) {
            const loft_trim *given = &face->loops[l].trims[k];
            loft_trim *found = (loft_trim *)&complete->loops[l].trims[k];
            if ((given->flags & LF_IS_TOLERATED) && has_jump(&found->curve))
                *found = *given;
        }
    }
    *face = *complete;
}

static void clear_own_flags(const loft_face *face)
{
    for (uint32_t l = 0; l < face->loop_count; l++)
        for (uint32_t k = 0; k < face->loops[l].count; k++)
            ((loft_trim *)face->loops[l].trims)[k].flags &=
                ~(uint64_t)(LF_STRAYS | LF_IS_TOLERATED);
}

/* If anything is wrong with the face, it stays as it is, and libloft says what. */
static void find_pcurves(lf_workshop *w, loft_face *face)
{
    lf_arena *scratch = &w->face_scratch;
    loft_face stripped;
    if (!strip_strays(scratch, face, &stripped))
        return;
    LF_ARRAY(lf_path *) edges = {0};
    for (uint32_t l = 0; l < face->loop_count; l++) {
        const loft_loop *loop = &face->loops[l];
        for (const loft_trim *trim = loop->trims; trim != loop->trims + loop->count; trim++) {
            lf_path *path = trim->edge ? lf_arena_alloc(scratch, 1, sizeof *path) : NULL;
            if (path && lf_path_of(scratch, &trim->edge->curve, path) != LOFT_OK)
                return;
            LF_PUSH(scratch, edges, path); // NOLINT(bugprone-sizeof-expression)
        }
    }
    const loft_face *complete;
    if (lf_complete_face(&w->arena, &stripped, edges.at, &complete) == LOFT_OK)
        take_pcurves(face, complete);
}

static void finish_part(void *data)
{
    lf_workshop *w = data;
    for (size_t f = 0; f < w->faces.count; f++) {
        chain_wires(w, &w->faces.at[f]);
        lf_arena_free(&w->face_scratch);
    }
    if (w->may_have_loose_vertex)
        lf_split_loose_vertices(&w->facets.m, w->faces);
    for (size_t f = 0; f < w->faces.count; f++) {
        find_pcurves(w, &w->faces.at[f]);
        clear_own_flags(&w->faces.at[f]);
        lf_arena_free(&w->face_scratch);
    }
}

bool lf_finish_part(lf_workshop *w, loft_face *faces, size_t count, bool may_have_loose_vertex)
{
    w->faces = (lf_face_span){faces, count};
    w->may_have_loose_vertex = may_have_loose_vertex;
    const bool is_done = lf_arena_try(&w->arena, finish_part, w) == LOFT_OK;
    start_part(w);
    return is_done;
}

/* ---- Triangles ---- */

static void make_facets(void *data)
{
    lf_workshop *w = data;
    for (size_t t = 0; t < w->triangles->count; t++)
        w->faces.count += lf_make_facet(&w->facets, w->triangles, t, &w->faces.at[w->faces.count]);
}

bool lf_make_facets(lf_workshop *w, const loft_triangles *triangles, loft_face *faces,
                    size_t *count)
{
    w->faces = (lf_face_span){faces, 0};
    w->triangles = triangles;
    const bool is_done = lf_arena_try(&w->arena, make_facets, w) == LOFT_OK;
    *count = w->faces.count;
    return is_done;
}

/* ---- Wires ---- */

static void make_wire(void *data)
{
    lf_workshop *w = data;
    lf_path path;
    if (lf_path_of(&w->face_scratch, w->curve, &path) == LOFT_OK && !lf_is_one_point(&path.spline))
        *w->wire = *lf_join_paths(&w->arena, &path, 1);
}

bool lf_make_wire(lf_workshop *w, const loft_curve *curve, loft_nurbs *wire)
{
    *wire = (loft_nurbs){0};
    w->curve = curve;
    w->wire = wire;
    const bool is_done = lf_arena_try(&w->arena, make_wire, w) == LOFT_OK;
    lf_arena_free(&w->face_scratch);
    return is_done;
}
