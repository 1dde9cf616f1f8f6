#include "trim/pcurves/complete.h"

#include "trim/geometry.h"
#include "trim/pcurves/walk.h"

typedef struct completion {
    lf_arena *arena, scratch;
    const loft_face *face;
    lf_path *const *edges;
    loft_face *result;
    loft_trim *trims; /* of the result, through all its loops */
    size_t trim_count;
    double tolerance;   /* the largest of its edges' */
    bool has_found_all; /* none of the pcurves is the host's */
} completion;

/* All the loops on one sheet. */
typedef struct layout {
    lf_sheet *sheet;
    lf_walk *walks;
    const lf_walk *outer; /* the one with the largest box */
    lf_box box;
    double area, length;
    bool has_turns;
} layout;

static void copy_face(completion *c)
{
    const loft_face *face = c->face;
    loft_loop *loops = lf_arena_copy(c->arena, face->loops, face->loop_count, sizeof *loops);
    c->trims = lf_arena_alloc_unset(c->arena, c->trim_count, sizeof *c->trims);
    loft_trim *next = c->trims;
    for (loft_loop *loop = loops; loop < loops + face->loop_count; next += loop++->count) {
        if (loop->count)
            memcpy(next, loop->trims, loop->count * sizeof *next);
        loop->trims = next;
    }
    c->result = lf_arena_copy(c->arena, face, 1, sizeof *face);
    c->result->loops = loops;
}

static void set_pcurve(loft_trim *trim, loft_curve curve, bool backwards)
{
    trim->curve = curve;
    trim->curve.range[0] = curve.range[backwards];
    trim->curve.range[1] = curve.range[!backwards];
    trim->flags = 0;
}

/* ---- Planes ---- */

static void complete_plane(completion *c)
{
    lf_surface plane;
    lf_raise_if(c->arena, lf_surface_of(c->arena, &c->face->surface, 0, &plane));
    for (size_t l = 0, first = 0; l < c->face->loop_count; first += c->face->loops[l++].count) {
        const loft_loop *loop = &c->face->loops[l];
        const bool *backwards = lf_find_directions(&c->scratch, loop, c->edges + first);
        for (uint32_t k = 0; k < loop->count; k++) {
            if (!lf_has_only_edge(&loop->trims[k]))
                continue;
            loft_curve flat = lf_flatten_curve(c->arena, &loop->trims[k].edge->curve, &plane.desc);
            flat.range[0] = c->edges[first + k]->from;
            flat.range[1] = c->edges[first + k]->to;
            set_pcurve(&c->trims[first + k], flat, backwards[k]);
        }
    }
}

/* ---- Other surfaces ---- */

/* Points on some of the edges, by which to tell the sheet and the face's size. */
static lf_sheets find_sheets(completion *c, double *size)
{
    LF_ARRAY(lf_vec) points = {0};
    lf_box box = LF_EMPTY_BOX;
    for (size_t k = 0; k < c->trim_count; k++) {
        for (int step = 0; step <= LF_SHEET_SAMPLES && c->edges[k]; step++) {
            lf_vec point = lf_path_point(c->edges[k], (double)step / LF_SHEET_SAMPLES);
            lf_box_add(&box, point);
            if (k < LF_MOST_SHEET_EDGES)
                LF_PUSH(&c->scratch, points, point);
        }
    }
    *size = lf_box_diagonal(box);
    lf_sheets sheets;
    lf_raise_if(c->arena,
                lf_find_sheets(&c->scratch, &c->face->surface, points.at, points.count, &sheets));
    return sheets;
}

static lf_vec middle_of(lf_box box)
{
    return lf_scale(lf_add(box.low, box.high), 0.5);
}

static double box_area(lf_box box)
{
    return lf_box_is_empty(box) ? -1 : lf_box_extent(box).x * lf_box_extent(box).y;
}

/* Moves the outer loop into the sheet's first period, or to the host's pcurves, and the others to
 * it. */
static void gather_loops(const completion *c, layout *out)
{
    const lf_sheet *sheet = out->sheet;
    lf_vec middle = {(sheet->near[0][0] + sheet->near[0][1]) / 2,
                     (sheet->near[1][0] + sheet->near[1][1]) / 2, 0};
    if (lf_box_is_empty(out->outer->box))
        return;
    for (uint32_t l = 0; l < c->face->loop_count; l++)
        for (const lf_leg *leg = out->walks[l].legs.at; leg != LF_END(out->walks[l].legs); leg++)
            middle = leg->is_given ? middle_of(out->walks[l].box) : middle;
    lf_vec outer = middle_of(out->outer->box);
    outer = lf_add(outer, lf_periods_between(sheet, outer, middle));
    for (lf_walk *walk = out->walks; walk < out->walks + c->face->loop_count; walk++) {
        bool has_given = false;
        for (const lf_leg *leg = walk->legs.at; leg != LF_END(walk->legs); leg++)
            has_given |= leg->is_given;
        if (walk->legs.count && !has_given)
            lf_shift_walk(walk, lf_periods_between(sheet, middle_of(walk->box), outer));
        lf_box_include(&out->box, walk->box);
    }
}

static layout lay_out(completion *c, lf_sheet *sheet, double size)
{
    const loft_face *face = c->face;
    const bool is_directed = face->flags & LOFT_DIRECTED_LOOPS;
    const lf_walker walker = {
        &c->scratch, sheet,
        lf_clamp(2 * c->tolerance, LF_LEAST_POLE_REACH * size, LF_MOST_POLE_REACH * size),
        !(is_directed && face->reversed), is_directed};
    layout out = {sheet, lf_arena_alloc(&c->scratch, face->loop_count, sizeof *out.walks),
                  .box = LF_EMPTY_BOX};
    out.outer = out.walks;
    for (size_t l = 0, first = 0; l < face->loop_count; first += face->loops[l++].count) {
        lf_walk *walk = &out.walks[l];
        lf_raise_if(c->arena, lf_walk_loop(&walker, &face->loops[l], c->edges + first, walk));
        out.area += walker.face_on_left ? walk->area : -walk->area;
        out.length += walk->length;
        out.has_turns |= lf_length(walk->turns) > 0;
        if (box_area(walk->box) > box_area(out.outer->box))
            out.outer = walk;
    }
    gather_loops(c, &out);
    return out;
}

/* Whether a loop has an edge on both sides of the sheet, as only an outer one can. */
static bool has_seam(const lf_sheet *sheet, const lf_walk *walk)
{
    const size_t count = LF_MIN(walk->legs.count, LF_MOST_FIRST_LEGS);
    for (const lf_leg *a = walk->legs.at; a < walk->legs.at + count; a++)
        for (const lf_leg *b = a + 1; b != LF_END(walk->legs) && a->edge; b++)
            if (a->edge == b->edge && a->backwards != b->backwards && a->trim != b->trim &&
                lf_length(lf_periods_between(sheet, lf_leg_end(a, 0), lf_leg_end(b, 1))) > 0)
                return true;
    return false;
}

/* Whether the loops are all holes, in a surface that needs no outer loop. A sliver that rounding
 * has turned over is no hole. Nor is a loop with a seam, whose two uses a writer may list in either
 * order. */
static bool has_only_holes(const completion *c, const layout *l)
{
    if (!(c->face->flags & LOFT_DIRECTED_LOOPS) || l->has_turns || !lf_is_sealed(l->sheet) ||
        !(l->area < -LF_LEAST_HOLE * box_area(l->outer->box)) || has_seam(l->sheet, l->outer))
        return false;
    const lf_foot middle = lf_sheet_at(l->sheet, middle_of(l->outer->box));
    return -l->area * lf_length(lf_cross(middle.du, middle.dv)) > c->tolerance * l->length;
}

/* Of two sheets that lie on each other, each has the face on the side where the other has none.
 * Writers keep a face within the first turn, so the lower of these ranks is the one meant. */
static double rank_of(const completion *c, const layout *l)
{
    const double period = l->sheet->surface.period[0], slack = (LF_OVERLAPPING_BOUNDS - 1) * period;
    bool crosses_seam = l->has_turns || has_only_holes(c, l) || l->box.low.x < -slack ||
                        l->box.high.x > period + slack;
    return (crosses_seam ? 2 * period : 0) + lf_min(lf_box_extent(l->box).x, period);
}

static void write_loop(completion *c, const layout *l, uint32_t loop, size_t first)
{
    const lf_walk *walk = &l->walks[loop];
    const lf_leg *leg = walk->legs.at, *end = LF_END(walk->legs);
    for (uint32_t k = 0; k < c->face->loops[loop].count; k++) {
        const lf_leg *own = leg;
        while (leg != end && leg->trim == k)
            leg++;
        size_t count = (size_t)(leg - own);
        loft_trim *trim = &c->trims[first + k];
        if (!lf_has_only_edge(trim))
            continue;
        if (count) {
            lf_track *tracks = lf_arena_alloc_unset(&c->scratch, count, sizeof *tracks);
            for (size_t t = 0; t < count; t++)
                tracks[own->backwards ? count - 1 - t : t] = own[t].track;
            set_pcurve(trim, lf_fit_tracks(c->arena, &c->scratch, tracks, count), own->backwards);
            continue;
        }
        lf_vec at =
            walk->legs.count /* an edge that is one point stays where the loop is */
                ? lf_leg_end(own == walk->legs.at ? end - 1 : own - 1, 1)
                : lf_foot_anywhere(l->sheet, lf_path_point(c->edges[first + k], 0), c->tolerance)
                      .uv;
        set_pcurve(trim, lf_line_between(at, at), false);
    }
}

static void complete_curved(completion *c)
{
    double size;
    const lf_sheets sheets = find_sheets(c, &size);
    layout best = lay_out(c, sheets.at, size);
    for (size_t s = 1; s < sheets.count; s++) {
        const layout other = lay_out(c, &sheets.at[s], size);
        best = rank_of(c, &other) < rank_of(c, &best) ? other : best;
    }
    for (size_t l = 0, first = 0; l < c->face->loop_count; first += c->face->loops[l++].count)
        write_loop(c, &best, (uint32_t)l, first);
    c->result->whole |= has_only_holes(c, &best);
    if (c->face->surface.kind == LOFT_SURFACE_REVOLUTION && c->has_found_all)
        c->result->surface.profile =
            lf_arena_copy(c->arena, best.sheet->surface.desc.profile, 1, sizeof(loft_curve));
}

static void complete(void *data)
{
    completion *c = data;
    copy_face(c);
    if (c->face->surface.kind == LOFT_SURFACE_PLANE)
        complete_plane(c);
    else
        complete_curved(c);
}

loft_status lf_complete_face(lf_arena *arena, const loft_face *face, lf_path *const *edges,
                             const loft_face **result)
{
    completion c = {.arena = arena, .scratch.heap = arena->heap, .face = face, .edges = edges};
    size_t with_only_edge = 0;
    for (uint32_t l = 0; l < face->loop_count; l++) {
        for (uint32_t k = 0; k < face->loops[l].count; k++, c.trim_count++) {
            const loft_trim *trim = &face->loops[l].trims[k];
            with_only_edge += lf_has_only_edge(trim);
            c.tolerance = lf_max(c.tolerance, trim->edge ? trim->edge->tolerance : 0);
        }
    }
    c.has_found_all = with_only_edge == c.trim_count;
    *result = face;
    if (!with_only_edge && !(c.trim_count && (face->flags & LOFT_DIRECTED_LOOPS)))
        return LOFT_OK;
    loft_status status = lf_arena_try(&c.scratch, complete, &c);
    lf_arena_free(&c.scratch);
    if (status == LOFT_ERROR_MEMORY)
        lf_raise_again(arena);
    if (status == LOFT_OK)
        *result = c.result;
    return status;
}
