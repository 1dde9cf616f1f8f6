/* Makes a face's neighbours meet where the face has nothing between them.
 *
 * A loose piece is one that no cell has as a side: it bounds a face with no area, or a lobe that
 * was removed, or it is walked both ways. Loose pieces lie on each other. Zipping cuts them at the
 * same places and merges their vertices, and then gives each pair one course. Whatever is still
 * loose after that, write_fillers.c closes with triangles. */
#include "trim/cell.h"
#include "trim/edge_uses.h"
#include "trim/stages.h"
#include "trim/triangles/half_edges.h"
#include "trim/triangles/outline.h"

#include <stdlib.h>

typedef struct loose_piece {
    lf_piece *piece;
    uint32_t ends[2]; /* model vertices after merging, in ascending order */
    bool backwards;   /* that order is against the edge */
} loose_piece;

typedef struct zipper {
    lf_face *face;
    LF_ARRAY(loose_piece) loose;
} zipper;

static uint32_t end_of(const lf_face *face, const lf_piece *piece, int end)
{
    return lf_merged_vertex(face->topology,
                            lf_use_model_vertex(lf_use_of(face, piece), piece->t[end]));
}

static lf_vec place_of_end(const lf_face *face, const lf_piece *piece, int end)
{
    return lf_model_vertex_at(face->topology, end_of(face, piece, end));
}

static lf_vec point_at(const lf_face *face, const lf_piece *piece, double t)
{
    const lf_edge_use *use = lf_use_of(face, piece);
    return use->edge->path ? lf_path_point(use->edge->path, t)
                           : lf_face_point(face, lf_use_uv(face, use, t));
}

/* The place on a piece that is nearest to a point in space. Its chord stands for it if its edge has
 * no curve. */
static double nearest_on(const lf_face *face, const lf_piece *piece, lf_vec point)
{
    const lf_path *path = lf_use_of(face, piece)->edge->path;
    if (path)
        return lf_path_nearest(path, piece->t[0], piece->t[1], point);
    lf_vec start = place_of_end(face, piece, 0);
    lf_vec chord = lf_sub(place_of_end(face, piece, 1), start);
    double share = lf_clamp(lf_dot(lf_sub(point, start), chord) / lf_dot(chord, chord), 0, 1);
    return piece->t[0] + share * (piece->t[1] - piece->t[0]);
}

/* Each of two edges may be its tolerance from where they were meant to meet. */
static double reach_between(const lf_face *face, const lf_piece *a, const lf_piece *b)
{
    return 2 * lf_max(lf_tolerance_of(face, a), lf_tolerance_of(face, b));
}

/* ---- Finding pairs ---- */

static void mark_loose_pieces(lf_face *face)
{
    for (size_t i = 0; i < face->base.pieces.count; i++)
        face->base.pieces.at[i].loose = !lf_use_of(face, &face->base.pieces.at[i])->edge->collapsed;
    /* The fillers beside a detour have its piece as a side, and those that it runs along. */
    for (const lf_stretch *s = face->base.detours.at; s != LF_END(face->base.detours); s++) {
        face->base.pieces.at[s->piece].loose = false;
        if (lf_piece_on(face, s->half))
            lf_piece_on(face, s->half)->loose = false;
    }
    for (size_t i = 0; i < face->base.cells.count; i++) {
        for (int k = 0; k < 4; k++) {
            uint32_t half = face->base.cells.at[i].halves[k];
            lf_piece *piece = half == LF_NONE ? NULL : lf_piece_for(face, half);
            if (piece)
                piece->loose = false;
        }
    }
}

static int compare_ends(const void *a, const void *b)
{
    const loose_piece *p = a, *q = b;
    for (int k = 0; k < 2; k++)
        if (p->ends[k] != q->ends[k])
            return p->ends[k] > q->ends[k] ? 1 : -1;
    return (p->piece > q->piece) - (p->piece < q->piece);
}

/* Lists the loose pieces, with those that have the same ends side by side. */
static zipper list_loose_pieces(lf_face *face)
{
    zipper z = {.face = face};
    for (size_t i = 0; i < face->base.pieces.count; i++) {
        lf_piece *piece = &face->base.pieces.at[i];
        if (!piece->loose)
            continue;
        uint32_t from = end_of(face, piece, 0), to = end_of(face, piece, 1);
        LF_PUSH(&face->scratch, z.loose,
                (loose_piece){piece, {LF_MIN(from, to), LF_MAX(from, to)}, from > to});
    }
    if (z.loose.count)
        qsort(z.loose.at, z.loose.count, sizeof *z.loose.at, compare_ends);
    return z;
}

/* How many loose pieces from the i-th on cancel: one that is a point, a pair, or none. */
static size_t count_cancelling(const zipper *z, size_t i)
{
    const loose_piece *a = &z->loose.at[i], *b = a + 1;
    if (a->ends[0] == a->ends[1])
        return 1;
    if (i + 1 == z->loose.count || a->ends[0] != b->ends[0] || a->ends[1] != b->ends[1])
        return 0;
    lf_vec middle = point_at(z->face, a->piece, (a->piece->t[0] + a->piece->t[1]) / 2);
    lf_vec beside = point_at(z->face, b->piece, nearest_on(z->face, b->piece, middle));
    return lf_distance(middle, beside) <= reach_between(z->face, a->piece, b->piece) ? 2 : 0;
}

static void drop_cancelling(zipper *z)
{
    size_t kept = 0;
    for (size_t i = 0; i < z->loose.count;) {
        size_t cancelling = count_cancelling(z, i);
        if (!cancelling)
            z->loose.at[kept++] = z->loose.at[i];
        i += LF_MAX(cancelling, 1);
    }
    z->loose.count = kept;
}

/* ---- Cutting and merging ---- */

/* Whether just two loose pieces meet at a model vertex, and not as the tip of a sliver. */
static bool is_unmatched(const zipper *z, uint32_t vertex)
{
    lf_vec leaving[2];
    int count = 0;
    for (size_t i = 0; i < z->loose.count; i++) {
        const lf_piece *piece = z->loose.at[i].piece;
        for (int end = 0; end < 2; end++) {
            if (end_of(z->face, piece, end) != vertex || end_of(z->face, piece, !end) == vertex)
                continue;
            if (count == 2)
                return false;
            leaving[count++] =
                lf_sub(place_of_end(z->face, piece, !end), place_of_end(z->face, piece, end));
        }
    }
    return count == 2 && lf_angle_between(leaving[0], leaving[1]) >= LF_TIP_ANGLE;
}

typedef struct target {
    const lf_piece *piece; /* NULL if there is none */
    double t, distance;
} target;

/* The nearest place within reach, on a loose piece that does not end at the vertex. */
static target find_target(const zipper *z, const lf_piece *own, uint32_t vertex)
{
    const lf_face *face = z->face;
    lf_vec point = lf_model_vertex_at(face->topology, vertex);
    target best = {.distance = HUGE_VAL};
    for (size_t i = 0; i < z->loose.count; i++) {
        const lf_piece *piece = z->loose.at[i].piece;
        double reach = reach_between(face, own, piece);
        lf_vec start = place_of_end(face, piece, 0), end = place_of_end(face, piece, 1);
        bool far = lf_distance(point, start) > 2 * (lf_distance(start, end) + reach);
        if (far || end_of(face, piece, 0) == vertex || end_of(face, piece, 1) == vertex)
            continue;
        double t = nearest_on(face, piece, point);
        double distance = lf_distance(point, point_at(face, piece, t));
        if (distance <= reach && distance < best.distance)
            best = (target){piece, t, distance};
    }
    return best;
}

/* The model vertex at a target: an end of its piece if that is about as near, or else a new cut. */
static uint32_t vertex_at(lf_face *face, target found)
{
    const lf_piece *piece = found.piece;
    lf_vec point = point_at(face, piece, found.t);
    int end = found.t > (piece->t[0] + piece->t[1]) / 2;
    double near = lf_max(found.distance, LF_LEAST_TOLERANCE * face->topology->model_size);
    if (lf_distance(point, place_of_end(face, piece, end)) <= near)
        return end_of(face, piece, end);
    const lf_edge_use *use = lf_use_of(face, piece);
    return lf_use_model_vertex(use, lf_cut_use(face, use, found.t));
}

/* Gives whether it merged any vertices. */
static bool zip_once(lf_face *face)
{
    zipper z = list_loose_pieces(face);
    drop_cancelling(&z);
    bool merged = false;
    for (size_t i = 0; z.loose.count <= LF_MOST_ZIPPED && i < 2 * z.loose.count; i++) {
        const lf_piece *piece = z.loose.at[i / 2].piece;
        uint32_t vertex = end_of(face, piece, (int)(i % 2));
        if (!is_unmatched(&z, vertex))
            continue;
        target found = find_target(&z, piece, vertex);
        if (found.piece)
            lf_merge_model_vertices(face->topology, vertex, vertex_at(face, found));
        merged |= found.piece != NULL;
    }
    return merged;
}

lf_outcome lf_zip(lf_face *face)
{
    mark_loose_pieces(face);
    face->base.has_loose_pieces = false;
    for (size_t i = 0; i < face->base.pieces.count; i++)
        face->base.has_loose_pieces |= face->base.pieces.at[i].loose;
    if (!face->base.has_loose_pieces)
        return LF_DONE;
    if (lf_is_draft(face->topology))
        return LF_WAIT;
    while (face->spent.zipping_rounds < LF_MOST_ZIPPING_ROUNDS && lf_has_shared_edge(face) &&
           lf_is_triangulated(face) && zip_once(face))
        face->spent.zipping_rounds++;
    return LF_DONE;
}

/* ---- Joining ---- */

static lf_course course_of(const lf_face *face, const loose_piece *loose)
{
    lf_course course = lf_course_at(lf_use_of(face, loose->piece)->edge, loose->piece->t[0]);
    course.backwards ^= loose->backwards;
    return course;
}

/* A course that stays at one model vertex. */
static lf_course standing_course(lf_face *face, uint32_t vertex)
{
    lf_vec at = lf_model_vertex_at(face->topology, vertex);
    lf_path point = lf_segment(face->arena, at, at);
    lf_edge *edge = lf_new_edge(face->topology, &point, vertex, vertex);
    edge->seam = true;
    return lf_course_at(edge, 0);
}

/* An edge with no curve has no other face, and so nothing to be joined for. */
static void join_courses(lf_course old, lf_course kept)
{
    kept.backwards ^= old.backwards;
    if (old.cut != kept.cut && old.edge->path && kept.edge->path)
        old.cut->joined = kept;
}

lf_outcome lf_join_loose_pieces(lf_face *face)
{
    if (!face->base.has_loose_pieces)
        return LF_DONE;
    zipper z = list_loose_pieces(face);
    for (size_t i = 0; i < z.loose.count;) {
        const loose_piece *loose = &z.loose.at[i];
        size_t cancelling = count_cancelling(&z, i);
        if (cancelling == 1)
            join_courses(course_of(face, loose), standing_course(face, loose->ends[0]));
        else if (cancelling == 2)
            join_courses(course_of(face, loose + 1), course_of(face, loose));
        for (size_t k = 0; k < cancelling; k++)
            loose[k].piece->zipped = true;
        i += LF_MAX(cancelling, 1);
    }
    return LF_DONE;
}
