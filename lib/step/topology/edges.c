/* Vertices and edges. Each is made once in a body, and shared by its faces. */
#include "spline/track.h"
#include "step/topology.h"

enum {
    MOST_TURNINGS = 8,   /* oriented edges, one of another */
    ANALYTIC_STEPS = 2,  /* at which a line or an ellipse is measured on an analytic surface */
    MEASURING_STEPS = 6, /* and any other edge */
    MOST_SHEET_POINTS = 12
};
#define LEAST_TOLERANCE 1e-7 /* millimetres */
#define SAMPLING_MARGIN 1.2  /* an edge may be further off between two samples */
/* Of a face's size, and in millimetres. An edge further off than both is a fault that gets a note.
 */
#define FAULTY_SHARE 0.05
#define FAULTY_GAP 0.01
#define LONG_ARC (1.001 * LF_PI) /* clearly over half a turn */

static void *recall(const lf_step_body *b, const lf_entity *e)
{
    const lf_made *made = lf_made_of(b->r, e);
    return made->stamp == b->r->stamp ? made->thing : NULL;
}

static void *remember(const lf_step_body *b, const lf_entity *e, const void *thing, size_t size)
{
    lf_made *made = lf_made_of(b->r, e);
    made->thing = lf_arena_copy(b->g.arena, thing, 1, size);
    made->stamp = b->r->stamp;
    return made->thing;
}

static const double *read_vertex(const lf_step_body *b, lf_field f)
{
    const lf_entity *e = lf_as_entity(f, STEP_VERTEX_POINT);
    if (recall(b, e))
        return recall(b, e);
    const lf_vec at = lf_read_point(&b->g, lf_attribute(f.all, e, STEP_VERTEX_POINT, 0));
    return remember(b, e, &at, sizeof at);
}

/* A subedge is a part of another edge's curve. */
static const lf_entity *edge_with_curve(lf_entities *all, const lf_entity *e)
{
    for (int k = 0; k < MOST_TURNINGS && lf_is(all, e, STEP_SUBEDGE); k++)
        e = lf_as_entity(lf_attribute(all, e, STEP_SUBEDGE, 0), STEP_EDGE);
    if (!lf_is(all, e, STEP_EDGE_CURVE))
        lf_wrong_type(all, e, "edge with a curve");
    return e;
}

typedef struct step_edge {
    loft_edge edge; /* first, so that the two convert */
    const lf_entity *entity;
    bool is_shared; /* a second trim has it */
} step_edge;

static const loft_edge *read_edge(lf_step_body *b, const lf_entity *e)
{
    lf_entities *all = b->g.all;
    step_edge *known = recall(b, e);
    if (known) {
        known->is_shared = true;
        return &known->edge;
    }
    loft_edge edge = {.tolerance = LEAST_TOLERANCE};
    lf_vec ends[2];
    b->g.reach = LF_EMPTY_BOX;
    for (uint32_t k = 0; k < 2; k++) {
        edge.ends[k] = read_vertex(b, lf_attribute(all, e, STEP_EDGE, k));
        ends[k] = lf_vec_of(edge.ends[k]);
        lf_box_add(&b->g.reach, ends[k]);
    }
    const lf_entity *whole = edge_with_curve(all, e);
    const lf_field geometry = lf_attribute(all, whole, STEP_EDGE_CURVE, 0);
    edge.curve = lf_is_set(geometry)
                     ? lf_curve_between(&b->g, e, lf_read_curve(&b->g, geometry), ends,
                                        lf_as_flag(lf_attribute(all, whole, STEP_EDGE_CURVE, 1)))
                     : lf_line_between(ends[0], ends[1]);
    return remember(b, e, &(step_edge){edge, e, false}, sizeof(step_edge));
}

static bool has_end(const loft_trim *trim, const double *vertex)
{
    return trim->edge->ends[0] == vertex || trim->edge->ends[1] == vertex;
}

void lf_mend_swapped_vertices(lf_step_body *b, const loft_trim *trims, uint32_t count)
{
    for (uint32_t k = 0; k < count; k++) {
        step_edge *own = (step_edge *)trims[k].edge;
        if (!own)
            continue;
        const loft_trim *before = &trims[(k + count - 1) % count], *after = &trims[(k + 1) % count];
        const double *head = lf_trim_vertex(&trims[k], 0), *tail = lf_trim_vertex(&trims[k], 1);
        double *range = own->edge.curve.range;
        const double turn = range[1] - range[0];
        const bool seems_turned = has_end(before, tail) && has_end(after, head) &&
                                  (count > 2 ? !has_end(before, head) || !has_end(after, tail)
                                             : lf_trim_vertex(before, 1) == tail && head != tail);
        if (!seems_turned || own->is_shared || own->edge.curve.kind != LOFT_CURVE_ELLIPSE ||
            fabs(turn) <= LONG_ARC)
            continue;
        const double *start = own->edge.ends[1];
        own->edge.ends[1] = own->edge.ends[0];
        own->edge.ends[0] = start;
        range[0] = range[1];
        range[1] += copysign(2 * LF_PI, turn) - turn;
        lf_remark(b->r->job, &b->r->job->model->shape_notes,
                  "%s%s has its vertices swapped, and is taken the short way round", b->r->prefix,
                  lf_title(own->entity).text);
    }
}

loft_trim lf_read_trim(lf_step_body *b, lf_field edge)
{
    lf_entities *all = b->g.all;
    const lf_entity *e = lf_as_entity(edge, STEP_EDGE);
    bool backwards = false;
    for (int k = 0; lf_is(all, e, STEP_ORIENTED_EDGE); k++) {
        if (k == MOST_TURNINGS)
            lf_bad_entity(all, e, "it is defined by itself");
        backwards ^= !lf_as_flag(lf_attribute(all, e, STEP_ORIENTED_EDGE, 1));
        e = lf_as_entity(lf_attribute(all, e, STEP_ORIENTED_EDGE, 0), STEP_EDGE);
    }
    return (loft_trim){.edge = read_edge(b, e), .flags = backwards ? LOFT_BACKWARDS : 0};
}

loft_trim lf_trim_of_curve(lf_step_body *b, loft_curve curve)
{
    const loft_edge edge = {curve, .tolerance = LEAST_TOLERANCE};
    return (loft_trim){.edge = lf_arena_copy(b->g.arena, &edge, 1, sizeof edge)};
}

/* ---- Tolerances. A file's own are often far below its real gaps. ---- */

static void measure_edge(lf_step_body *b, lf_sheet *sheet, loft_edge *edge, const lf_path *path,
                         lf_vec *guess, bool backwards)
{
    bool is_simple = lf_is_analytic(sheet) && edge->curve.kind != LOFT_CURVE_NURBS;
    bool is_whole = edge->ends[0] == edge->ends[1];
    lf_track track =
        lf_new_track(sheet, path, 0, 1, is_simple && !is_whole ? ANALYTIC_STEPS : MEASURING_STEPS);
    lf_find_feet(&track, isnan(guess->x) ? NULL : guess, backwards, edge->tolerance);
    *guess = lf_track_end(&track, !backwards);
    if (track.miss <= LF_MAX_COORDINATE)
        edge->tolerance = lf_max(edge->tolerance, SAMPLING_MARGIN * track.miss);
    for (int end = 0; end < 2 && edge->ends[end]; end++)
        b->has_loose_vertex |= lf_distance(lf_path_point(path, end), lf_vec_of(edge->ends[end])) >
                               LF_LOOSE_END * edge->tolerance;
}

void lf_measure_edges(lf_step_body *b, const lf_entity *e, const loft_face *face)
{
    lf_geometry g = b->g;
    g.scratch = &b->r->face_arena;
    LF_ARRAY(lf_path) paths = {0};
    lf_vec points[MOST_SHEET_POINTS];
    lf_box box = LF_EMPTY_BOX;
    for (const loft_loop *loop = face->loops; loop && loop < face->loops + face->loop_count;
         loop++) {
        for (uint32_t k = 0; k < loop->count; k++) {
            const lf_path path = lf_checked_path(&g, e, &loop->trims[k].edge->curve);
            points[LF_MIN(paths.count, MOST_SHEET_POINTS - 1)] = lf_path_point(&path, 0.5);
            lf_box_add(&box, points[LF_MIN(paths.count, MOST_SHEET_POINTS - 1)]);
            lf_box_add(&box, lf_path_point(&path, 0));
            LF_PUSH(g.scratch, paths, path);
        }
    }
    if (!paths.count)
        return;
    lf_sheet *sheet =
        lf_checked_sheet(&g, e, &face->surface, points, LF_MIN(paths.count, MOST_SHEET_POINTS));
    const lf_path *path = paths.at;
    double widest = 0;
    for (const loft_loop *loop = face->loops; loop < face->loops + face->loop_count; loop++) {
        lf_vec guess = {NAN, NAN, 0};
        for (const loft_trim *trim = loop->trims; trim < loop->trims + loop->count; trim++) {
            const double before = trim->edge->tolerance;
            measure_edge(b, sheet, (loft_edge *)trim->edge, path++, &guess,
                         lf_runs_backwards(trim));
            widest =
                trim->edge->tolerance > before ? lf_max(widest, trim->edge->tolerance) : widest;
        }
    }
    if (widest > lf_max(FAULTY_SHARE * lf_box_diagonal(box), FAULTY_GAP))
        lf_remark(b->r->job, &b->r->job->model->shape_notes,
                  "%s%s has an edge that is %.3g mm off its surface", b->r->prefix,
                  lf_title(e).text, widest / SAMPLING_MARGIN);
}
