/* Two faces agree if they run opposite ways along the pieces that only they share. A shell is all
 * the faces that such pieces connect.
 *
 * A file's rounding can turn a sliver inside out, and some files give a face the wrong way. The
 * faces of a shell then fall into two parties, and that with the lesser area is turned over. In an
 * open shell the difference may be meant, so there that is done only for slivers. */
#include "trim/schedule/orient.h"

#include "trim/cell.h"
#include "trim/schedule/volume.h"
#include "trim/surface.h"

typedef struct party {
    double area;
    bool open; /* one of its faces has a piece that an odd number share */
} party;

static lf_course course_of(const lf_face *face, const lf_piece *piece)
{
    return lf_course_at(lf_use_of(face, piece)->edge, piece->t[0]);
}

static bool is_border(const lf_face *face, const lf_piece *piece)
{
    const lf_edge *edge = lf_use_of(face, piece)->edge;
    return !lf_is_left_out(face) && !piece->zipped && !edge->collapsed && !edge->seam &&
           !course_of(face, piece).edge->seam;
}

/* As `first_user` in lf_cut. */
static uint32_t user_of(const lf_face *face, const lf_piece *piece)
{
    bool forwards = piece->face_on_left != face->desc->reversed;
    return 2 * face->number + (forwards == course_of(face, piece).backwards);
}

bool lf_any_faces_disagree(const lf_face *faces, uint32_t count)
{
    bool disagree = false;
    for (uint32_t f = 0; f < count; f++) {
        for (size_t i = 0; !lf_is_left_out(&faces[f]) && i < faces[f].base.pieces.count; i++) {
            const lf_piece *piece = &faces[f].base.pieces.at[i];
            if (!is_border(&faces[f], piece))
                continue;
            lf_cut *cut = course_of(&faces[f], piece).cut;
            uint32_t user = user_of(&faces[f], piece);
            if (cut->users++ == 0)
                cut->first_user = user;
            else
                disagree |= cut->first_user % 2 == user % 2;
        }
    }
    return disagree;
}

static void unite(lf_disjoint_sets *sets, uint32_t a, uint32_t b)
{
    lf_join_roots(sets, lf_find_root(sets, a), lf_find_root(sets, b));
}

/* Item 2 f of the sets is face f as it is, and 2 f + 1 is that face turned over. Each set ends up
 * with items that agree. Gives whether the face is open. */
static bool unite_with_neighbours(lf_disjoint_sets *sets, const lf_face *face)
{
    bool open = false;
    for (size_t i = 0; !lf_is_left_out(face) && i < face->base.pieces.count; i++) {
        const lf_piece *piece = &face->base.pieces.at[i];
        if (!is_border(face, piece))
            continue;
        const lf_cut *cut = course_of(face, piece).cut;
        uint32_t user = user_of(face, piece);
        open |= cut->users % 2;
        if (cut->users == 2 && cut->first_user / 2 != face->number) {
            unite(sets, user, cut->first_user ^ 1);
            unite(sets, user ^ 1, cut->first_user);
        }
    }
    return open;
}

static double area_of(const lf_face *face)
{
    double area = 0;
    for (size_t i = 0; !lf_is_left_out(face) && i < face->base.cells.count; i++) {
        lf_vec corners[4];
        for (int k = 0; k < 4; k++)
            corners[k] = lf_face_point(face, face->base.cells.at[i].corners[k]);
        area +=
            lf_length(lf_cross(lf_sub(corners[2], corners[0]), lf_sub(corners[3], corners[1]))) / 2;
    }
    return area;
}

/* Sets `open` for each face. */
static lf_disjoint_sets find_parties(lf_arena *arena, const lf_face *faces, uint32_t count,
                                     bool *open)
{
    lf_disjoint_sets sets = {0};
    for (uint32_t item = 0; item < 2 * count; item++)
        lf_add_set(arena, &sets);
    for (uint32_t f = 0; f < count; f++)
        open[f] = unite_with_neighbours(&sets, &faces[f]);
    return sets;
}

bool lf_trust_given_directions(lf_arena *arena, lf_face *faces, uint32_t count)
{
    bool *open = lf_arena_alloc(arena, count, sizeof *open);
    lf_disjoint_sets sets = find_parties(arena, faces, count, open);
    bool *open_shell = lf_arena_alloc(arena, 2 * (size_t)count, sizeof *open_shell);
    for (uint32_t f = 0; f < count; f++)
        open_shell[lf_find_root(&sets, 2 * f)] |= open[f];
    bool found = false;
    for (uint32_t f = 0; f < count; f++) {
        uint32_t root = lf_find_root(&sets, 2 * f);
        if (root == lf_find_root(&sets, 2 * f + 1) && !open_shell[root]) {
            found = faces[f].region.as_given = true;
            faces[f].base.winding = NULL;
        }
    }
    return found;
}

void lf_orient_faces(lf_arena *arena, lf_face *faces, uint32_t count)
{
    for (uint32_t f = 0; f < count; f++)
        for (size_t i = 0; !lf_is_left_out(&faces[f]) && i < faces[f].base.pieces.count; i++)
            course_of(&faces[f], &faces[f].base.pieces.at[i]).cut->users = 0;
    if (!lf_any_faces_disagree(faces, count))
        return;
    bool *open = lf_arena_alloc(arena, count, sizeof *open);
    lf_disjoint_sets sets = find_parties(arena, faces, count, open);
    party *parties = lf_arena_alloc(arena, 2 * (size_t)count, sizeof *parties);
    for (uint32_t f = 0; f < count; f++) {
        party *own = &parties[lf_find_root(&sets, 2 * f)];
        own->area += area_of(&faces[f]);
        own->open |= open[f];
    }
    for (uint32_t f = 0; f < count; f++) {
        const party *own = &parties[lf_find_root(&sets, 2 * f)];
        const party *other = &parties[lf_find_root(&sets, 2 * f + 1)];
        double share = own->open || other->open ? LF_SLIVER_SHARE : 1;
        bool loses_tie = own->area == share * other->area && own > other && own->area > 0;
        faces[f].turned_over = own->area < share * other->area || loses_tie;
    }
}

/* ---- Whole shells ---- */

typedef struct shell {
    lf_face *first;
    bool is_unfit; /* it is open, it branches, or its faces' flags differ */
    bool is_inside_out;
    lf_volume volume; /* positive if it is as its flags say */
} shell;

/* Gives each face its shell. */
static shell **find_shells(lf_arena *arena, lf_face *faces, uint32_t count)
{
    lf_disjoint_sets sets = {0};
    for (uint32_t f = 0; f < count; f++)
        lf_add_set(arena, &sets);
    bool *has_odd_piece = lf_arena_alloc(arena, count, sizeof *has_odd_piece);
    for (uint32_t f = 0; f < count; f++) {
        for (size_t i = 0; !lf_is_left_out(&faces[f]) && i < faces[f].base.pieces.count; i++) {
            const lf_piece *piece = &faces[f].base.pieces.at[i];
            if (!is_border(&faces[f], piece))
                continue;
            const lf_cut *cut = course_of(&faces[f], piece).cut;
            has_odd_piece[f] |= cut->users % 2;
            unite(&sets, f, cut->first_user / 2);
        }
    }
    shell *shells = lf_arena_alloc(arena, count, sizeof *shells);
    shell **of_faces = lf_arena_alloc(arena, count, sizeof(shell *));
    for (uint32_t f = 0; f < count; f++) {
        shell *own = of_faces[f] = &shells[lf_find_root(&sets, f)];
        own->first = own->first ? own->first : &faces[f];
        const uint64_t flags = faces[f].desc->flags & LF_SHELL_FLAGS;
        own->is_unfit |= has_odd_piece[f] || lf_is_left_out(&faces[f]) || !flags ||
                         flags != (own->first->desc->flags & LF_SHELL_FLAGS);
    }
    return of_faces;
}

static void add_volume(shell *s, const lf_face *face, bool is_rough)
{
    const lf_vec apex = s->first->region.spline.points->at; /* any point near the shell will do */
    const lf_volume cone = lf_cone_volume(face, apex, is_rough);
    const bool is_void = face->desc->flags & LOFT_VOID_SHELL;
    s->volume.value += is_void ? -cone.value : cone.value;
    s->volume.doubt += cone.doubt;
}

/* A rough measure clears nearly every shell. The others are measured again. */
void lf_orient_shells(lf_arena *arena, lf_face *faces, uint32_t count)
{
    uint64_t flags = 0;
    for (uint32_t f = 0; f < count; f++)
        flags |= faces[f].desc->flags;
    if (!(flags & LF_SHELL_FLAGS))
        return;
    shell **shells = find_shells(arena, faces, count);
    for (uint32_t f = 0; f < count; f++)
        if (!shells[f]->is_unfit)
            add_volume(shells[f], &faces[f], true);
    for (uint32_t f = 0; f < count; f++) {
        if (shells[f]->first == &faces[f]) {
            shells[f]->is_inside_out = shells[f]->volume.value < 0;
            shells[f]->volume = (lf_volume){0};
        }
        if (shells[f]->is_inside_out)
            add_volume(shells[f], &faces[f], false);
    }
    for (uint32_t f = 0; f < count; f++) {
        if (!(shells[f]->volume.value < -shells[f]->volume.doubt))
            continue;
        faces[f].turned_over = !faces[f].turned_over;
        faces[f].turned_with_shell = true;
        if (shells[f]->first == &faces[f] && !faces[f].note)
            faces[f].note = "its shell faces the wrong way, and is turned inside out";
    }
}
