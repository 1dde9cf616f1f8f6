/* Shells, solids, and the other items of a representation. */
#include "step/topology.h"

enum { MOST_DEPTH = 16 }; /* of items within items */

typedef struct item_reader {
    lf_step_body *b;
    lf_field field;
    lf_color color;
    const char *name; /* its own, or that of what holds it */
    bool is_turned, is_hidden;
    bool is_in_body; /* something that holds it is a body of the model */
    int depth;
} item_reader;

static lf_face_span faces_from(const lf_step_body *b, size_t first)
{
    const lf_step_model *model = b->r->job->model;
    return (lf_face_span){first < model->faces.count ? model->faces.at + first : NULL,
                          model->faces.count - first};
}

lf_step_body lf_begin_body(lf_reading *r, lf_units units, lf_wires *wires, lf_body_colors *colors)
{
    r->stamp++;
    return (lf_step_body){r,
                          {&r->all, r->job->arena, &r->body_arena, units, LF_EMPTY_BOX, 0},
                          {.m = {r->job->arena, &r->body_arena}},
                          r->job->model->faces.count,
                          .wires = wires,
                          .colors = colors};
}

void lf_end_body(lf_step_body *b)
{
    if (b->has_loose_vertex)
        lf_split_loose_vertices(&b->facets.m, faces_from(b, b->first_face));
    lf_arena_free(&b->r->body_arena);
}

/* ---- Shells ---- */

static void note_color(const item_reader *i)
{
    lf_body_colors *colors = i->b->colors;
    colors->are_mixed |=
        colors->has_any && !lf_same_bits(&colors->common, &i->color, sizeof i->color);
    colors->common = i->color;
    colors->has_any = true;
}

static bool has_lost_face(const lf_step_model *model, size_t first)
{
    for (size_t f = first; f < model->faces.count; f++)
        if (model->face_labels.at[f].problem)
            return true;
    return false;
}

/* The faces from `first` on are one shell. It is a solid's if its edges close it, whatever the file
 * calls it. */
static void close_shell(lf_step_body *b, const lf_entity *e, size_t first, bool is_called_closed)
{
    lf_step_job *job = b->r->job;
    const lf_face_span faces = faces_from(b, first);
    if (!faces.count || has_lost_face(job->model, first))
        return;
    lf_edge_list list = lf_list_edges(b->g.scratch, faces);
    if (is_called_closed && lf_count_free_edges(&list)) {
        lf_join_twin_edges(&b->facets.m, faces);
        list = lf_list_edges(b->g.scratch, faces);
    }
    const size_t free_edges = lf_count_free_edges(&list);
    if (is_called_closed && free_edges)
        lf_remark(job, &job->model->shape_notes,
                  "%s%s is open in the file: %zu of its edges have one face", b->r->prefix,
                  lf_title(e).text, free_edges);
    if (!free_edges && (list.edges.count || is_called_closed))
        memset(job->model->in_solid.at + first, true, faces.count * sizeof(bool));
}

static void add_within(const item_reader *outer, lf_field field, bool is_turned);

static void add_each(const item_reader *outer, lf_field list)
{
    for (uint32_t k = 0, count = lf_item_count(list); k < count; k++)
        add_within(outer, lf_item(list, k), false);
}

static void read_shell(const item_reader *i, const lf_entity *e)
{
    lf_entities *all = i->field.all;
    const lf_step_type oriented = lf_is(all, e, STEP_ORIENTED_OPEN_SHELL)
                                      ? STEP_ORIENTED_OPEN_SHELL
                                      : STEP_ORIENTED_CLOSED_SHELL;
    if (lf_is(all, e, oriented)) {
        add_within(i, lf_attribute(all, e, oriented, 0),
                   !lf_as_flag(lf_attribute(all, e, oriented, 1)));
        return;
    }
    const size_t first = i->b->r->job->model->faces.count;
    note_color(i);
    const lf_field faces = lf_attribute(all, e, STEP_CONNECTED_FACE_SET, 0);
    for (uint32_t k = 0, count = lf_item_count(faces); k < count; k++)
        lf_add_face(i->b, lf_item(faces, k), i->is_turned, i->color);
    close_shell(i->b, e, first, lf_is(all, e, STEP_CLOSED_SHELL));
}

static void read_solid(const item_reader *i, const lf_entity *e)
{
    lf_entities *all = i->field.all;
    const lf_field outer = lf_attribute(all, e, STEP_MANIFOLD_SOLID_BREP, 0);
    lf_as_entity(outer, STEP_CONNECTED_FACE_SET);
    const lf_step_model *model = i->b->r->job->model;
    const size_t first = model->faces.count;
    add_within(i, outer, false);
    const size_t first_of_voids = model->faces.count;
    if (lf_is(all, e, STEP_BREP_WITH_VOIDS))
        add_each(i, lf_attribute(all, e, STEP_BREP_WITH_VOIDS, 0));
    for (size_t f = first; f < model->faces.count; f++)
        model->faces.at[f].flags |= f < first_of_voids ? LOFT_OUTER_SHELL : LOFT_VOID_SHELL;
}

static void read_tessellated(const item_reader *i, const lf_entity *e)
{
    lf_entities *all = i->field.all;
    const size_t first = i->b->r->job->model->faces.count;
    const bool is_solid = lf_is(all, e, STEP_TESSELLATED_SOLID);
    note_color(i);
    if (is_solid || lf_is(all, e, STEP_TESSELLATED_SHELL)) {
        const lf_field items =
            lf_attribute(all, e, is_solid ? STEP_TESSELLATED_SOLID : STEP_TESSELLATED_SHELL, 0);
        for (uint32_t k = 0, count = lf_item_count(items); k < count; k++) {
            const lf_entity *item = lf_as_entity(lf_item(items, k), STEP_UNKNOWN);
            if (!lf_is(all, item, STEP_TESSELLATED_EDGE) &&
                !lf_is(all, item, STEP_TESSELLATED_VERTEX))
                lf_add_triangles(i->b, item, lf_item_color(i->b->r, item, i->color));
        }
    } else {
        lf_add_triangles(i->b, e, i->color);
    }
    close_shell(i->b, e, first, is_solid);
}

static void read_loose_face(const item_reader *i)
{
    note_color(i);
    lf_add_face(i->b, i->field, i->is_turned, i->color);
}

/* ---- Any item ---- */

bool lf_is_tessellated(const lf_entities *all, const lf_entity *e)
{
    return lf_is(all, e, STEP_TESSELLATED_SOLID) || lf_is(all, e, STEP_TESSELLATED_SHELL) ||
           lf_is(all, e, STEP_TESSELLATED_FACE) || lf_is(all, e, STEP_TESSELLATED_SURFACE_SET);
}

bool lf_is_body(const lf_entities *all, const lf_entity *e)
{
    return lf_is(all, e, STEP_MANIFOLD_SOLID_BREP) ||
           lf_is(all, e, STEP_SHELL_BASED_SURFACE_MODEL) ||
           lf_is(all, e, STEP_FACE_BASED_SURFACE_MODEL) || lf_is(all, e, STEP_TESSELLATED_SOLID) ||
           lf_is(all, e, STEP_TESSELLATED_SHELL);
}

/* The type whose one attribute lists the items that an entity holds; or STEP_UNKNOWN. */
static lf_step_type holder_type(const lf_entities *all, const lf_entity *e)
{
    static const lf_step_type holders[] = {
        STEP_SHELL_BASED_SURFACE_MODEL, STEP_FACE_BASED_SURFACE_MODEL,
        STEP_EDGE_BASED_WIREFRAME_MODEL, STEP_CONNECTED_EDGE_SET, STEP_GEOMETRIC_SET};
    for (size_t k = 0; k < LF_COUNT(holders); k++)
        if (lf_is(all, e, holders[k]))
            return holders[k];
    return STEP_UNKNOWN;
}

/* The others are endless: datum planes and the like. */
static bool is_bounded_surface(const lf_entities *all, const lf_entity *e)
{
    return lf_is(all, e, STEP_B_SPLINE_SURFACE) ||
           lf_is(all, e, STEP_RECTANGULAR_TRIMMED_SURFACE) ||
           lf_is(all, e, STEP_CURVE_BOUNDED_SURFACE) || lf_is(all, e, STEP_SPHERICAL_SURFACE) ||
           lf_is(all, e, STEP_TOROIDAL_SURFACE);
}

static bool has_no_shape(const lf_entities *all, const lf_entity *e)
{
    return lf_is(all, e, STEP_PLACEMENT) || lf_is(all, e, STEP_CARTESIAN_TRANSFORMATION_OPERATOR) ||
           lf_is(all, e, STEP_DIRECTION) || lf_is(all, e, STEP_VECTOR) ||
           lf_is(all, e, STEP_SURFACE) || lf_is(all, e, STEP_LINE) ||
           lf_is(all, e, STEP_STYLED_ITEM) || lf_is(all, e, STEP_DESCRIPTIVE_REPRESENTATION_ITEM) ||
           lf_is(all, e, STEP_MEASURE_REPRESENTATION_ITEM) ||
           lf_is(all, e, STEP_VALUE_REPRESENTATION_ITEM) || lf_is(all, e, STEP_ANNOTATION);
}

static bool is_wire(const lf_entities *all, const lf_entity *e)
{
    return lf_is(all, e, STEP_CURVE) || lf_is(all, e, STEP_EDGE) ||
           lf_is(all, e, STEP_VERTEX_POINT) || lf_is(all, e, STEP_CARTESIAN_POINT);
}

/* Some writers style faces alone, and hide a body by hiding each of them. */
static bool has_only_hidden_faces(lf_reading *r, const lf_entity *e)
{
    lf_entities *all = &r->all;
    const lf_entity *outer = lf_find_target(all, e, STEP_MANIFOLD_SOLID_BREP, 0);
    const lf_entity *shell = outer ? outer : e;
    const lf_value *faces = lf_is(all, shell, STEP_CONNECTED_FACE_SET)
                                ? lf_find_attribute(all, shell, STEP_CONNECTED_FACE_SET, 0)
                                : NULL;
    if (outer && lf_is_hidden(r, outer))
        return true;
    bool are_hidden = faces && faces->kind == LF_LIST && faces->count;
    for (uint32_t k = 0; are_hidden && k < faces->count; k++)
        are_hidden =
            faces->items[k].kind == LF_REFERENCE && lf_is_hidden(r, faces->items[k].entity);
    return are_hidden;
}

static void read_faces(const item_reader *i, const lf_entity *e)
{
    lf_entities *all = i->field.all;
    if (lf_is(all, e, STEP_CONNECTED_FACE_SET))
        read_shell(i, e);
    else if (lf_is(all, e, STEP_MANIFOLD_SOLID_BREP))
        read_solid(i, e);
    else if (lf_is_tessellated(all, e))
        read_tessellated(i, e);
    else
        read_loose_face(i);
}

/* Loose faces may share edges, so they count as bodies only to be hidden. */
static void read_body(item_reader *i, const lf_entity *e, bool is_loose)
{
    lf_step_job *job = i->b->r->job;
    const uint32_t first = (uint32_t)job->model->faces.count;
    i->is_hidden |= has_only_hidden_faces(i->b->r, e);
    if (i->is_hidden && lf_leaves_out_hidden(job))
        return;
    i->is_in_body = true;
    read_faces(i, e);
    const loft_body body = {i->name, first, (uint32_t)job->model->faces.count - first,
                            i->is_hidden};
    if (body.count && (body.hidden || (*body.name && !is_loose)))
        LF_PUSH(job->arena, job->model->bodies, body);
}

static void read_item(void *data)
{
    item_reader *i = data;
    lf_reading *r = i->b->r;
    lf_entities *all = &r->all;
    const lf_entity *e = lf_as_entity(i->field, STEP_UNKNOWN);
    if (i->depth > MOST_DEPTH)
        lf_bad_entity(all, e, "it holds itself, or is over %d deep in others", MOST_DEPTH);
    const lf_step_type holder = holder_type(all, e);
    const bool is_loose = lf_is(all, e, STEP_FACE) || is_bounded_surface(all, e);
    const bool has_faces = is_loose || lf_is(all, e, STEP_CONNECTED_FACE_SET) ||
                           lf_is(all, e, STEP_MANIFOLD_SOLID_BREP) || lf_is_tessellated(all, e);
    lf_made_of(r, e)->is_reached = true;
    if (!has_faces && holder == STEP_UNKNOWN) {
        /* A point that a representation lists by itself is only its origin, or some such. */
        if (has_no_shape(all, e) || (lf_is(all, e, STEP_CARTESIAN_POINT) && i->depth == 1))
            return;
        if (!is_wire(all, e))
            lf_wrong_type(all, e, "shape");
    }
    const lf_value *label = lf_find_attribute(all, e, STEP_REPRESENTATION_ITEM, 0);
    const char *name = label && !i->is_in_body ? lf_read_name(r, (lf_field){all, e, label}) : "";
    i->name = *name ? name : i->name;
    i->color = lf_item_color(r, e, i->color);
    i->is_hidden |= lf_is_hidden(r, e);
    if (holder != STEP_UNKNOWN)
        add_each(i, lf_attribute(all, e, holder, 0));
    else if (has_faces && i->is_in_body)
        read_faces(i, e);
    else if (has_faces)
        read_body(i, e, is_loose);
    else if (!i->is_hidden || !lf_leaves_out_hidden(r->job))
        lf_add_wire(i->b, i->field, i->name, (lf_look){i->color, i->is_hidden});
}

static void add_within(const item_reader *outer, lf_field field, bool is_turned)
{
    item_reader i = *outer;
    i.field = field;
    i.is_turned ^= is_turned;
    i.depth++;
    if (lf_attempt(i.b->r, read_item, &i))
        return;
    if (field.all->is_unsupported) /* a model of only such items then says why it has no faces */
        lf_push_lost_face(i.b, i.color);
    lf_remark_loss(i.b->r, "an item of #%llu is lost", (unsigned long long)field.owner->id);
}

void lf_add_item(lf_step_body *b, lf_field item, lf_look inherited)
{
    const item_reader outer = {b, .color = inherited.color, .name = "",
                               .is_hidden = inherited.is_hidden};
    add_within(&outer, item, false);
}
