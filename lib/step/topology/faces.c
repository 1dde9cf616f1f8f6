/* Faces and their loops. */
#include "step/topology.h"

enum { MOST_TURNINGS = 8, TICK_FACES = 256 };

typedef struct face_reader {
    lf_step_body *b;
    lf_field field;
    const lf_entity *entity; /* once it is known */
    bool is_turned;
    lf_color color;
    LF_ARRAY(loft_loop) loops;
    loft_face face;
} face_reader;

static lf_arena *scratch_of(const face_reader *f)
{
    return &f->b->r->face_arena;
}

/* ---- Loops ---- */

static void turn_round(loft_trim *trims, uint32_t count)
{
    for (uint32_t k = 0; k < count - k; k++) {
        const loft_trim first = trims[k], last = trims[count - 1 - k];
        trims[k] = (loft_trim){.edge = last.edge, .flags = last.flags ^ LOFT_BACKWARDS};
        trims[count - 1 - k] =
            (loft_trim){.edge = first.edge, .flags = first.flags ^ LOFT_BACKWARDS};
    }
}

/* Whether each trim meets the next, if only with one of them turned round. */
static bool is_in_order(const loft_trim *trims, uint32_t count)
{
    for (uint32_t k = 0; k < count; k++) {
        const double *const *a = trims[k].edge->ends, *const *b = trims[(k + 1) % count].edge->ends;
        if (a[0] != b[0] && a[0] != b[1] && a[1] != b[0] && a[1] != b[1])
            return false;
    }
    return true;
}

static bool follow_each_other(const loft_trim *trims, uint32_t count, uint32_t step)
{
    for (uint32_t k = 0; k < count; k++)
        if (lf_trim_vertex(&trims[k], 1) != lf_trim_vertex(&trims[(k + step) % count], 0))
            return false;
    return true;
}

static void add_loops(face_reader *f, loft_trim *trims, uint32_t count)
{
    bool is_listed_backwards =
        !follow_each_other(trims, count, 1) && follow_each_other(trims, count, count - 1);
    uint32_t *counts = &count;
    size_t loops = count > 0;
    if (is_listed_backwards || !is_in_order(trims, count)) {
        lf_spend(f->b->g.all, f->entity, count);
        counts = lf_arena_alloc(scratch_of(f), count, sizeof *counts);
        loops = lf_chain_trims(scratch_of(f), trims, count, counts);
    }
    for (size_t l = 0; l < loops; trims += counts[l++])
        LF_PUSH(scratch_of(f), f->loops, (loft_loop){counts[l], trims});
}

/* Loft finds poles itself, so it needs no edge that is only a vertex. */
static loft_loop read_edge_loop(face_reader *f, const lf_entity *e)
{
    const lf_field list = lf_attribute(f->b->g.all, e, STEP_PATH, 0);
    const uint32_t given = lf_item_count(list);
    loft_trim *trims = lf_arena_alloc_unset(f->b->g.arena, given, sizeof *trims);
    uint32_t count = 0;
    for (uint32_t k = 0; k < given; k++) {
        trims[count] = lf_read_trim(f->b, lf_item(list, k));
        const loft_edge *edge = trims[count].edge;
        count += edge->ends[0] != edge->ends[1] || edge->curve.kind != LOFT_CURVE_LINE;
    }
    if (!follow_each_other(trims, count, count - 1)) /* as they do if they are listed backwards */
        lf_mend_swapped_vertices(f->b, trims, count);
    return (loft_loop){count, trims};
}

static loft_loop read_poly_loop(face_reader *f, const lf_entity *e)
{
    const lf_field list = lf_attribute(f->b->g.all, e, STEP_POLY_LOOP, 0);
    const uint32_t count = lf_item_count(list);
    lf_vec *corners = lf_arena_alloc_unset(scratch_of(f), count, sizeof *corners);
    for (uint32_t k = 0; k < count; k++)
        corners[k] = lf_read_point(&f->b->g, lf_item(list, k));
    return lf_polygon_loop(&f->b->facets, corners, count);
}

static void read_bound(face_reader *f, const lf_entity *bound)
{
    lf_entities *all = f->b->g.all;
    const lf_entity *e = lf_as_entity(lf_attribute(all, bound, STEP_FACE_BOUND, 0), STEP_UNKNOWN);
    loft_loop loop = {0};
    if (lf_is(all, e, STEP_EDGE_LOOP))
        loop = read_edge_loop(f, e);
    else if (lf_is(all, e, STEP_POLY_LOOP))
        loop = read_poly_loop(f, e);
    else if (!lf_is(all, e, STEP_VERTEX_LOOP))
        lf_wrong_type(all, e, "loop");
    if (lf_as_flag(lf_attribute(all, bound, STEP_FACE_BOUND, 1)) == f->is_turned)
        turn_round((loft_trim *)loop.trims, loop.count);
    add_loops(f, (loft_trim *)loop.trims, loop.count);
}

/* ---- Surfaces ---- */

static lf_box reach_of(const face_reader *f)
{
    lf_box box = LF_EMPTY_BOX;
    for (const loft_loop *loop = f->loops.at; loop != LF_END(f->loops); loop++) {
        for (const loft_trim *trim = loop->trims; trim < loop->trims + loop->count; trim++) {
            const loft_curve *curve = &trim->edge->curve;
            const lf_vec centre = lf_vec_of(curve->origin);
            for (int end = 0; end < 2 && trim->edge->ends[end]; end++)
                lf_box_add(&box, lf_vec_of(trim->edge->ends[end]));
            for (size_t k = 0; curve->nurbs && k < curve->nurbs->count[0]; k++)
                lf_box_add(&box, lf_vec_of(curve->nurbs->points + 3 * k));
            if (curve->kind == LOFT_CURVE_ELLIPSE && trim->edge->ends[0] == trim->edge->ends[1])
                lf_box_include(
                    &box, lf_box_widened((lf_box){centre, centre}, lf_length(lf_vec_of(curve->x))));
        }
    }
    return box;
}

/* A spline's net is kept once, however many faces it has. */
static lf_step_surface read_surface(face_reader *f, lf_field field)
{
    lf_step_body *b = f->b;
    const lf_entity *e = lf_as_entity(field, STEP_UNKNOWN);
    lf_made *made = lf_is(b->g.all, e, STEP_B_SPLINE_SURFACE) ? lf_made_of(b->r, e) : NULL;
    if (made && made->stamp == b->r->stamp)
        return (lf_step_surface){.surface.nurbs = made->thing, .scales = {1, 1}};
    b->g.reach = made || lf_is(b->g.all, e, STEP_ELEMENTARY_SURFACE) ? LF_EMPTY_BOX : reach_of(f);
    const lf_step_surface surface = lf_read_surface(&b->g, field);
    if (made)
        *made = (lf_made){(void *)surface.surface.nurbs, b->r->stamp, made->is_reached};
    return surface;
}

static void set_surface(face_reader *f, lf_step_surface surface, bool same_sense)
{
    f->face.surface = surface.surface;
    f->face.reversed = (surface.is_flipped == same_sense) != f->is_turned;
}

/* The plane is that of the polygon with the longest sides, which is the outer one. */
static void set_plane_of_polygons(face_reader *f)
{
    const loft_loop *outer = NULL;
    double widest = 0;
    for (const loft_loop *loop = f->loops.at; loop != LF_END(f->loops); loop++) {
        lf_box box = LF_EMPTY_BOX;
        for (uint32_t k = 0; k < loop->count; k++)
            lf_box_add(&box, lf_vec_of(lf_trim_vertex(&loop->trims[k], 0)));
        outer = lf_box_diagonal(box) > widest ? loop : outer;
        widest = lf_max(widest, lf_box_diagonal(box));
    }
    if (!outer)
        lf_bad_entity(f->b->g.all, f->entity, "it has no surface, and no polygon");
    f->face.surface = lf_polygon_plane(outer);
}

static void read_face(face_reader *f)
{
    lf_entities *all = f->b->g.all;
    const lf_field bounds = lf_attribute(all, f->entity, STEP_FACE, 0);
    for (uint32_t k = 0, count = lf_item_count(bounds); k < count; k++)
        read_bound(f, lf_as_entity(lf_item(bounds, k), STEP_FACE_BOUND));
    f->face.flags = LOFT_DIRECTED_LOOPS;
    if (lf_is(all, f->entity, STEP_FACE_SURFACE))
        set_surface(f, read_surface(f, lf_attribute(all, f->entity, STEP_FACE_SURFACE, 0)),
                    lf_as_flag(lf_attribute(all, f->entity, STEP_FACE_SURFACE, 1)));
    else
        set_plane_of_polygons(f);
}

/* ---- Surfaces that stand for faces ---- */

static void read_boundaries(face_reader *f)
{
    lf_step_body *b = f->b;
    lf_entities *all = b->g.all;
    const lf_field list = lf_attribute(all, f->entity, STEP_CURVE_BOUNDED_SURFACE, 1);
    for (uint32_t l = 0, loops = lf_item_count(list); l < loops; l++) {
        const lf_entity *boundary = lf_as_entity(lf_item(list, l), STEP_COMPOSITE_CURVE);
        const lf_field segments = lf_attribute(all, boundary, STEP_COMPOSITE_CURVE, 0);
        const uint32_t count = lf_item_count(segments);
        loft_trim *trims = lf_arena_alloc(b->g.arena, count, sizeof *trims);
        for (uint32_t k = 0; k < count; k++) {
            const lf_step_type type = STEP_COMPOSITE_CURVE_SEGMENT;
            const lf_entity *segment = lf_as_entity(lf_item(segments, k), type);
            trims[k] =
                lf_trim_of_curve(b, lf_read_curve(&b->g, lf_attribute(all, segment, type, 2)));
            trims[k].flags = lf_as_flag(lf_attribute(all, segment, type, 1)) ? 0 : LOFT_BACKWARDS;
        }
        LF_PUSH(scratch_of(f), f->loops, (loft_loop){count, trims});
    }
    f->face.whole = lf_says(lf_attribute(all, f->entity, STEP_CURVE_BOUNDED_SURFACE, 2), "T");
}

static loft_loop read_rectangle(face_reader *f, const lf_step_surface *surface)
{
    const lf_step_type type = STEP_RECTANGULAR_TRIMMED_SURFACE;
    lf_step_body *b = f->b;
    const lf_sheet *sheet = lf_checked_sheet(&b->g, f->entity, &surface->surface, NULL, 0);
    double ends[2][2];
    for (uint32_t d = 0; d < 2; d++) {
        bool rises = lf_as_flag(lf_attribute(b->g.all, f->entity, type, 5 + d));
        for (uint32_t k = 0; k < 2; k++)
            ends[d][k == rises] =
                surface->scales[d] *
                lf_as_number(lf_attribute(b->g.all, f->entity, type, 1 + 2 * d + k));
        ends[d][1] += ends[d][1] <= ends[d][0] ? sheet->surface.period[d] : 0;
    }
    loft_trim *trims = lf_arena_alloc(b->g.arena, 4, sizeof *trims);
    for (int k = 0; k < 4; k++)
        trims[k].curve =
            lf_line_between((lf_vec){ends[0][(k + 1) / 2 % 2], ends[1][k / 2], 0},
                            (lf_vec){ends[0][(k + 2) / 2 % 2], ends[1][(k + 1) / 2 % 2], 0});
    return (loft_loop){4, trims};
}

static void read_bounded_surface(face_reader *f)
{
    lf_entities *all = f->b->g.all;
    if (lf_is(all, f->entity, STEP_CURVE_BOUNDED_SURFACE))
        read_boundaries(f);
    const lf_step_surface surface = read_surface(f, f->field);
    set_surface(f, surface, true);
    if (lf_is(all, f->entity, STEP_RECTANGULAR_TRIMMED_SURFACE))
        LF_PUSH(scratch_of(f), f->loops, read_rectangle(f, &surface));
}

/* ---- Faces ---- */

static void read_any(void *data)
{
    face_reader *f = data;
    lf_entities *all = f->b->g.all;
    f->b->g.depth = 0;
    f->b->g.reach = LF_EMPTY_BOX;
    f->entity = lf_as_entity(f->field, STEP_UNKNOWN);
    f->color = lf_item_color(f->b->r, f->entity, f->color);
    for (int k = 0; lf_is(all, f->entity, STEP_ORIENTED_FACE); k++) {
        if (k == MOST_TURNINGS)
            lf_bad_entity(all, f->entity, "it is defined by itself");
        f->is_turned ^= !lf_as_flag(lf_attribute(all, f->entity, STEP_ORIENTED_FACE, 1));
        f->entity = lf_as_entity(lf_attribute(all, f->entity, STEP_ORIENTED_FACE, 0), STEP_FACE);
        f->color = lf_item_color(f->b->r, f->entity, f->color);
    }
    if (lf_is(all, f->entity, STEP_FACE))
        read_face(f);
    else if (lf_is(all, f->entity, STEP_SURFACE) &&
             !lf_is(all, f->field.owner, STEP_CONNECTED_FACE_SET))
        read_bounded_surface(f);
    else
        lf_wrong_type(all, f->entity, "face");
    f->face.loop_count = (uint32_t)f->loops.count;
    f->face.loops = lf_arena_copy(f->b->g.arena, f->loops.at, f->loops.count, sizeof *f->loops.at);
    if (!lf_is(all, f->entity, STEP_RECTANGULAR_TRIMMED_SURFACE))
        lf_measure_edges(f->b, f->entity, &f->face);
}

void lf_push_face(lf_step_body *b, loft_face face, lf_color color, const char *problem)
{
    lf_step_job *job = b->r->job;
    lf_step_model *model = job->model;
    loft_label label = {"", problem, {0}};
    memcpy(label.color, color.rgba, sizeof label.color);
    if (!LF_RESERVE(job->arena->heap, model->faces, 1) ||
        !LF_RESERVE(job->arena->heap, model->face_labels, 1) ||
        !LF_RESERVE(job->arena->heap, model->in_solid, 1) ||
        !LF_RESERVE(job->arena->heap, model->triangles, 1)) // NOLINT(bugprone-sizeof-expression)
        lf_raise_again(job->arena);
    model->faces.at[model->faces.count++] = face;
    model->face_labels.at[model->face_labels.count++] = label;
    model->in_solid.at[model->in_solid.count++] = false;
    model->triangles.at[model->triangles.count++] = NULL;
}

void lf_push_lost_face(lf_step_body *b, lf_color color)
{
    const char *cause = b->r->arena.heap->error.message;
    lf_push_face(b, (loft_face){0}, color,
                 lf_arena_copy(b->r->job->arena, cause, strlen(cause) + 1, 1));
}

void lf_add_face(lf_step_body *b, lf_field face, bool is_turned, lf_color inherited)
{
    lf_reading *r = b->r;
    face_reader f = {b, face, .is_turned = is_turned, .color = inherited};
    if (r->faces_read++ % TICK_FACES == 0)
        lf_tell_progress(r, LF_PARSING_SHARE + (1 - LF_PARSING_SHARE) * (double)r->faces_read /
                                                   (double)(r->face_count + 1));
    bool is_read = lf_attempt(r, read_any, &f);
    lf_arena_free(&r->face_arena);
    if (is_read) {
        lf_push_face(b, f.face, f.color, NULL);
        return;
    }
    lf_remark_loss(r, "a face of #%llu is lost", (unsigned long long)face.owner->id);
    lf_push_lost_face(b, f.color);
}
