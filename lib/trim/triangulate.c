/* Triangulates a face, and cuts its edges further wherever a cell would fold. */
#include "trim/triangulate.h"

#include "trim/edge_uses.h"
#include "trim/half_edges.h"

#include <stdlib.h>

enum { MOST_ROUNDS = 60, PATIENT_ROUNDS = 16, MOST_EFFORT = 100000000 };

typedef struct round_state {
    lf_face *face;
    lf_box box;
    bool *touched; /* for each piece: it has been cut in this round */
    bool again;
} round_state;

/* Loops that wind through each other can cross without end, so the work on them is bounded. */
static void spend(lf_face *face, size_t steps)
{
    face->effort += steps;
    lf_limit_untangling(face, face->effort > MOST_EFFORT + 10 * face->most_pieces);
}

static size_t count_cuts(const lf_face *face)
{
    size_t cuts = face->uses.count;
    for (size_t i = 0; i < face->uses.count; i++)
        cuts += face->uses.at[i].edge->cuts.count;
    return cuts;
}

bool lf_face_is_current(const lf_face *face)
{
    return face->inside && face->cuts_seen == count_cuts(face);
}

static int32_t to_grid(double x, double low, double high)
{
    /* The odd factor keeps round numbers from falling halfway between two whole ones. */
    double scaled = high > low ? ((x - low) / (high - low) - 0.5) * 1.7320508 * LF_CDT_RANGE : 0;
    return (int32_t)floor(fmin(fmax(scaled + 0.318, -LF_CDT_RANGE), LF_CDT_RANGE));
}

static uint32_t add_vertex(round_state *r, lf_vec uv, uint32_t corner)
{
    lf_face *face = r->face;
    uint32_t v = lf_cdt_add(&face->cdt, to_grid(uv.x, r->box.low.x, r->box.high.x),
                            to_grid(uv.y, r->box.low.y, r->box.high.y));
    if (v == face->vertices.count)
        LF_PUSH(&face->scratch, face->vertices, (lf_vertex){.uv = uv, .corner = corner});
    else if (corner != LF_NONE)
        lf_merge_model_vertices(face->model, face->vertices.at[v].corner, corner);
    return v;
}

/* An edge with no length is a pole, unless it has none in the parameters either. */
static void mark_pole(round_state *r, const lf_edge_use *use, uint32_t vertex)
{
    lf_vec chord = lf_sub(use->uv[1], use->uv[0]), extent = lf_sub(r->box.high, r->box.low);
    double u = fabs(chord.x) / extent.x, v = fabs(chord.y) / extent.y;
    if (fmax(u, v) > 1e-5)
        r->face->vertices.at[vertex].pole = u > v ? 1 : 2;
}

/* Vertices go in from coarse to fine; in the order of a loop, each could flip all the others. */
static void add_boundary(round_state *r)
{
    lf_face *face = r->face;
    for (size_t step = 4096; step; step /= 8) {
        for (size_t i = 0; i < face->pieces.count; i += step) {
            lf_piece *piece = &face->pieces.at[i];
            if (piece->vertex[0])
                continue;
            const lf_edge_use *use = &face->uses.at[piece->use];
            for (size_t k = 0; k < 2; k++) {
                piece->vertex[k] =
                    add_vertex(r, piece->uv[4 * k], lf_use_model_vertex(use, piece->t[k]));
                if (use->edge->collapsed)
                    mark_pole(r, use, piece->vertex[k]);
            }
        }
    }
}

/* The inner line that a parameter is close to, or 0. */
static size_t line_near(const lf_face *face, int d, double x)
{
    const lf_iso_line *lines = face->lines[d].at;
    size_t inner = face->lines[d].count - 2, below = lf_lines_below(lines + 1, inner, x);
    for (size_t i = LF_MAX(below, 1); i <= LF_MIN(below + 1, inner); i++)
        if (fabs(x - lines[i].at) < lf_line_reach(&lines[i]))
            return i;
    return 0;
}

/* Adds the crossings of the lattice's lines, but for those close to the boundary. */
static void add_lattice(round_state *r)
{
    lf_face *face = r->face;
    size_t columns = face->lines[0].count, rows = face->lines[1].count;
    if (columns < 3 || rows < 3)
        return;
    bool *crowded = lf_arena_alloc(&face->scratch, columns * rows, sizeof *crowded);
    for (size_t k = 0; k < 5 * face->pieces.count; k++) {
        lf_vec uv = face->pieces.at[k / 5].uv[k % 5];
        crowded[line_near(face, 1, uv.y) * columns + line_near(face, 0, uv.x)] = true;
    }
    for (size_t j = 1; j + 1 < rows; j++) {
        for (size_t step = 1; step + 1 < columns; step++) {
            size_t i = j % 2 ? step : columns - 1 - step; /* to and fro, for short walks */
            const lf_iso_line *u = &face->lines[0].at[i], *v = &face->lines[1].at[j];
            if (!crowded[j * columns + i] || (u->crease && v->crease))
                add_vertex(r, (lf_vec){u->at, v->at, 0}, LF_NONE);
        }
    }
}

static bool claim(round_state *r, const lf_piece *piece)
{
    bool *touched = &r->touched[piece - r->face->pieces.at], was = *touched;
    *touched = true;
    return !was;
}

static bool halve(round_state *r, const lf_piece *piece)
{
    if (piece->t[1] - piece->t[0] < 4e-6)
        return false;
    spend(r->face, r->face->uses.at[piece->use].edge->cuts.count / 8);
    if (claim(r, piece))
        lf_cut_use(r->face, &r->face->uses.at[piece->use], (piece->t[0] + piece->t[1]) / 2);
    return r->again = true;
}

/* Makes a piece pass through `uv`, and gives its corner there. */
static uint32_t pin(round_state *r, const lf_piece *piece, lf_vec uv)
{
    lf_face *face = r->face;
    lf_vec chord = lf_in_space(face, lf_sub(piece->uv[4], piece->uv[0]));
    double along =
        lf_dot(lf_in_space(face, lf_sub(uv, piece->uv[0])), chord) / lf_dot(chord, chord);
    double t = piece->t[0] + (piece->t[1] - piece->t[0]) * fmin(fmax(along, 0), 1);
    /* The use may have been split since the piece was made; the later part is further on. */
    size_t use = piece->use;
    const lf_edge_use original = face->uses.at[use];
    spend(face, 3 * face->uses.count + original.edge->cuts.count);
    for (size_t i = use; i < face->uses.count && t > face->uses.at[use].t[1]; i++)
        if (face->uses.at[i].pcurve == original.pcurve && face->uses.at[i].t[0] <= t &&
            t <= face->uses.at[i].t[1])
            use = i;
    r->again = true;
    return lf_use_model_vertex(&original, lf_split_use(face, use, t, uv));
}

static void untangle_vertex(round_state *r, const lf_piece *piece, uint32_t vertex)
{
    const lf_vertex *v = &r->face->vertices.at[vertex];
    if ((piece->curved && halve(r, piece)) || !claim(r, piece))
        return;
    uint32_t corner = pin(r, piece, v->uv);
    if (v->corner != LF_NONE)
        lf_merge_model_vertices(r->face->model, corner, v->corner);
}

/* Chords that cross may belong to curves that do not, so those are refined first. */
static void untangle_crossing(round_state *r, const lf_piece *a, const lf_piece *b)
{
    bool refined = a->curved && halve(r, a);
    if ((b->curved && halve(r, b)) || refined)
        return;
    r->again = true;
    if (r->touched[b - r->face->pieces.at] || !claim(r, a))
        return;
    claim(r, b);
    lf_vec chord_a = lf_sub(a->uv[4], a->uv[0]), chord_b = lf_sub(b->uv[4], b->uv[0]),
           between = lf_sub(b->uv[0], a->uv[0]);
    double across = lf_cross2(chord_a, chord_b);
    const double at[2] = {lf_cross2(between, chord_b) / across,
                          lf_cross2(between, chord_a) / across};
    const lf_piece *both[2] = {a, b};
    for (int k = 0; k < 2; k++) {
        if (!(at[k] > 1e-3 && at[k] < 1 - 1e-3)) { /* nearly at an end, which serves instead */
            const lf_vertex *v = &r->face->vertices.at[both[k]->vertex[at[k] > 0.5]];
            lf_merge_model_vertices(r->face->model, pin(r, both[1 - k], v->uv), v->corner);
            return;
        }
    }
    lf_vec uv = lf_add_scaled(a->uv[0], chord_a, at[0]);
    uint32_t corner = pin(r, a, uv);
    lf_merge_model_vertices(r->face->model, corner, pin(r, b, uv));
}

/* Two pieces between the same vertices enclose a sliver, or else cancel. */
static void untangle_double(round_state *r, const lf_piece *piece, uint32_t edge)
{
    lf_face *face = r->face;
    lf_cdt_edge *half = &face->cdt.edges.at[edge];
    const lf_piece *other = lf_piece_on(face, edge);
    if (other &&
        lf_length(lf_in_space(face, lf_sub(piece->uv[2], other->uv[2]))) > 1e-7 * face->size &&
        halve(r, piece) && halve(r, other))
        return;
    half->tag = face->cdt.edges.at[half->twin].tag =
        other ? LF_TAG_FREE : (uint32_t)(piece - face->pieces.at) + 1;
}

static void constrain_boundary(round_state *r)
{
    lf_face *face = r->face;
    for (uint32_t i = 0; i < face->pieces.count; i++) {
        const lf_piece *piece = &face->pieces.at[i];
        // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): the arena never gives NULL
        if (piece->vertex[0] == piece->vertex[1])
            continue;
        lf_cdt_result result =
            lf_cdt_constrain(&face->cdt, piece->vertex[0], piece->vertex[1], i + 1);
        spend(face, face->cdt.steps);
        face->cdt.steps = 0;
        const lf_piece *other =
            result.crossed != LF_NONE ? lf_piece_on(face, result.crossed) : NULL;
        if (result.vertex != LF_NONE) {
            untangle_vertex(r, piece, result.vertex);
        } else if (other) {
            untangle_crossing(r, piece, other);
        } else if (result.crossed != LF_NONE) { /* two pieces that cancelled: let them go */
            lf_cdt_edge *half = &face->cdt.edges.at[result.crossed];
            half->tag = face->cdt.edges.at[half->twin].tag = 0;
            i--;
        } else if (face->cdt.edges.at[result.edge].tag != i + 1) {
            untangle_double(r, piece, result.edge);
        }
    }
}

typedef struct on_crease {
    double line, along;
    uint32_t vertex;
} on_crease;

static int compare_on_crease(const void *a, const void *b)
{
    const on_crease *p = a, *q = b;
    return p->line != q->line ? (p->line > q->line) - (p->line < q->line)
                              : (p->along > q->along) - (p->along < q->along);
}

static void constrain_creases(lf_face *face, int d)
{
    LF_ARRAY(on_crease) found = {0};
    for (uint32_t v = LF_CDT_FRAME; v < face->vertices.count; v++) {
        lf_vec uv = face->vertices.at[v].uv;
        if (lf_is_on_crease(face, d, uv))
            LF_PUSH(&face->scratch, found,
                    (on_crease){lf_part_of(uv, d), lf_part_of(uv, 1 - d), v});
    }
    if (found.count)
        qsort(found.at, found.count, sizeof *found.at, compare_on_crease);
    for (size_t i = 1; i < found.count; i++)
        if (found.at[i - 1].line == found.at[i].line)
            lf_cdt_constrain(&face->cdt, found.at[i - 1].vertex, found.at[i].vertex, LF_TAG_FREE);
}

/* Floods from the frame, and changes between outside and inside at each piece. */
static bool *find_inside(lf_face *face)
{
    const lf_cdt_edge *edges = face->cdt.edges.at;
    size_t triangles = face->cdt.edges.count / 3, count = 1;
    bool *inside = lf_arena_alloc(&face->scratch, 2 * triangles, sizeof *inside),
         *seen = inside + triangles;
    uint32_t *queue = lf_arena_alloc(&face->scratch, triangles, sizeof *queue);
    queue[0] = face->cdt.vertices.at[0].edge / 3;
    seen[queue[0]] = true;
    for (size_t next = 0; next < count; next++) {
        for (uint32_t edge = 3 * queue[next]; edge < 3 * queue[next] + 3; edge++) {
            uint32_t other = edges[edge].twin / 3;
            bool state = inside[edge / 3] != (lf_piece_on(face, edge) != NULL);
            if (edges[edge].twin == LF_NONE ? state : seen[other] && inside[other] != state)
                lf_raise(face->model->arena, LOFT_ERROR_ARGUMENT, "its loops do not close");
            if (edges[edge].twin == LF_NONE || seen[other])
                continue;
            seen[other] = true;
            inside[other] = state;
            queue[count++] = other;
        }
    }
    return inside;
}

/* In a cusp the cutting would never end. That must not leave long pieces elsewhere uncut. */
static bool worth_cutting(const lf_face *face, const lf_piece *piece)
{
    double length = lf_length(lf_in_space(face, lf_sub(piece->uv[4], piece->uv[0])));
    return face->rounds <= (length > 3e-3 * face->size ? 2 : 1) * PATIENT_ROUNDS;
}

/* Cells fan out from an apex to a curved side, which is safe if the apex sees all of it. */
static void check_cells(round_state *r, const bool *inside)
{
    lf_face *face = r->face;
    for (uint32_t triangle = 0; triangle < face->cdt.edges.count / 3; triangle++) {
        lf_vec apex;
        int curved = inside[triangle] ? lf_curved_sides(face, triangle, &apex) : 0;
        if (!curved)
            continue;
        for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
            const lf_piece *piece = lf_piece_on(face, edge);
            if (piece && piece->curved && !lf_sees(face, apex, edge) && worth_cutting(face, piece))
                halve(r, piece);
        }
    }
}

bool lf_triangulate_face(lf_face *face)
{
    lf_limit_untangling(face, ++face->rounds > MOST_ROUNDS);
    lf_arena_free(&face->scratch);
    face->inside = NULL;
    memset(&face->cells, 0, sizeof face->cells);
    lf_make_pieces(face);
    spend(face, face->pieces.count);

    round_state r = {face, LF_EMPTY_BOX,
                     lf_arena_alloc(&face->scratch, face->pieces.count, sizeof(bool)), false};
    for (size_t i = 0; i < 2 * face->pieces.count; i++)
        lf_box_add(&r.box, face->pieces.at[i / 2].uv[4 * (i % 2)]);
    lf_box_add(&r.box, (lf_vec){face->bounds[0][0], face->bounds[1][0], 0});
    lf_box_add(&r.box, (lf_vec){face->bounds[0][1], face->bounds[1][1], 0});
    size_t vertices = face->pieces.count + face->lines[0].count * face->lines[1].count;
    lf_vec extent = lf_sub(r.box.high, r.box.low);
    face->cdt = lf_cdt_new(&face->scratch, vertices,
                           extent.y * face->metric[1] / (extent.x * face->metric[0]));
    face->vertices.capacity = vertices + LF_CDT_FRAME;
    face->vertices.count = LF_CDT_FRAME;
    face->vertices.at = lf_arena_alloc(&face->scratch, face->vertices.capacity, sizeof(lf_vertex));

    add_boundary(&r);
    add_lattice(&r);
    constrain_boundary(&r);
    if (r.again)
        return false;
    constrain_creases(face, 0);
    constrain_creases(face, 1);
    bool *inside = find_inside(face);
    check_cells(&r, inside);
    if (r.again)
        return false;
    face->rounds--; /* only those that had to cut count */
    face->inside = inside;
    face->cuts_seen = count_cuts(face);
    return true;
}
