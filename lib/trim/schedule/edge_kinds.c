#include "trim/schedule/edge_kinds.h"

#include "trim/surface.h"

/* Files give edges that were meant to be smooth with up to half of this. */
#define MOST_SMOOTH_ANGLE (LF_PI / 180)

/* The pieces that take one course. */
typedef struct meeting {
    const lf_face *face; /* that has the first */
    const lf_piece *piece;
    uint32_t count;
} meeting;

static lf_course course_of(const lf_face *face, const lf_piece *piece)
{
    return lf_course_at(lf_use_of(face, piece)->edge, piece->t[0]);
}

static bool counts(const lf_face *face, const lf_piece *piece)
{
    return !piece->zipped && !lf_use_of(face, piece)->edge->collapsed;
}

static size_t count_pieces(const lf_face *face)
{
    return lf_is_left_out(face) ? 0 : face->base.pieces.count;
}

static lf_vec outward_normal(const lf_face *face, const lf_piece *piece)
{
    const lf_jet jet = lf_face_jet(face, piece->uv[LF_PIECE_MIDDLE], 1);
    const bool is_reversed = face->desc->reversed != face->turned_over;
    return is_reversed ? lf_cross(jet.dv, jet.du) : lf_cross(jet.du, jet.dv);
}

/* `face` and `piece` are the latest that the meeting has. */
static loft_edge_kind kind_of_meeting(const meeting *m, const lf_face *face, const lf_piece *piece)
{
    if (m->count > 2)
        return LOFT_EDGE_SHARP;
    const double angle =
        lf_angle_between(outward_normal(m->face, m->piece), outward_normal(face, piece));
    if (angle > MOST_SMOOTH_ANGLE)
        return LOFT_EDGE_SHARP;
    return m->face == face ? LOFT_EDGE_SEAM : LOFT_EDGE_SMOOTH;
}

static void raise_kind(lf_edge *edge, loft_edge_kind kind)
{
    edge->kind = LF_MAX(edge->kind, kind);
}

static void join_shells(lf_disjoint_sets *shells, const lf_face *a, const lf_face *b)
{
    const uint32_t p = lf_find_root(shells, a->number), q = lf_find_root(shells, b->number);
    lf_join_roots(shells, LF_MIN(p, q), LF_MAX(p, q));
}

static void meet(const lf_face *face, meeting *meetings, lf_disjoint_sets *shells)
{
    for (size_t k = 0; k < count_pieces(face); k++) {
        const lf_piece *piece = &face->base.pieces.at[k];
        if (!counts(face, piece))
            continue;
        const lf_course course = course_of(face, piece);
        meeting *m = &meetings[course.cut->rate_slot];
        if (!m->count++) {
            m->face = face;
            m->piece = piece;
            continue;
        }
        join_shells(shells, m->face, face);
        if (course.edge->kind < LOFT_EDGE_SHARP)
            raise_kind(course.edge, kind_of_meeting(m, face, piece));
    }
}

/* Gives whether the face has no open edge. An edge that follows another's course is of its kind. */
static bool settle_edges(const lf_face *face, const meeting *meetings)
{
    bool is_closed = true;
    for (size_t k = 0; k < count_pieces(face); k++) {
        const lf_piece *piece = &face->base.pieces.at[k];
        if (!counts(face, piece))
            continue;
        const lf_course course = course_of(face, piece);
        /* A piece that has shrunk to a point takes a seam of its own. */
        if (meetings[course.cut->rate_slot].count == 1 && !course.edge->seam) {
            course.edge->kind = LOFT_EDGE_OPEN;
            is_closed = false;
        }
        raise_kind(lf_use_of(face, piece)->edge, course.edge->kind);
    }
    return is_closed;
}

void lf_classify_edges(lf_preparation *p)
{
    lf_face *const end = p->faces + p->desc->count;
    meeting *meetings = lf_arena_alloc(p->arena, p->topology.rate_slots, sizeof *meetings);
    lf_disjoint_sets shells = {0};
    for (lf_face *face = p->faces; face < end; face++) {
        lf_add_set(p->arena, &shells);
        meet(face, meetings, &shells);
    }
    for (lf_face *face = p->faces; face < p->faces + shells.parents.count; face++) {
        face->shell = lf_find_root(&shells, face->number);
        face->is_shell_closed = true;
        p->faces[face->shell].is_shell_closed &= settle_edges(face, meetings);
    }
    for (lf_face *face = p->faces; face < end; face++)
        face->is_shell_closed = p->faces[face->shell].is_shell_closed;
}
