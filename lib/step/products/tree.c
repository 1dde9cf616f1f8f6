/* Shapes as the model's tree: a node for each placement of a group, and an instance for each of a
 * part. */
#include "step/products.h"

enum { MOST_NODES = 4 * LF_MOST_INSTANCES, MOST_WIRE_POINTS = 1 << 22 };
enum { MOST_STYLE_STEPS = 1 << 28, NOT_CHOSEN = LF_MOST_NESTING + 10 };

typedef struct builder {
    lf_step_job *job;
    uint64_t path[NOT_CHOSEN]; /* the placers from the top down to the shape in hand */
    size_t style_steps;
} builder;

/* What a node takes over from those above it. */
typedef struct placing {
    uint32_t parent;
    lf_matrix matrix;
    const char *name;
    lf_look look;
    int depth;
    /* Of the placement that has chosen the colour. That beats all that is further down. */
    int chosen_depth;
    bool has_path_style;
} placing;

static loft_label label_of(const char *name, lf_color color)
{
    loft_label label = {name, NULL, {0}};
    memcpy(label.color, color.rgba, sizeof label.color);
    return label;
}

static uint32_t add_node(lf_step_model *model, const char *name, uint32_t parent,
                         const lf_shape_use *use)
{
    loft_node *node = &model->nodes.at[model->nodes.count];
    *node = (loft_node){name, parent, LOFT_NO_NODE, {0}};
    lf_matrix_store(&use->matrix, node->matrix);
    model->occurrences.at[model->nodes.count] = use->name ? use->name : "";
    return (uint32_t)model->nodes.count++;
}

static void add_instance(lf_step_job *job, const lf_shape_use *use, const placing *p)
{
    lf_step_model *model = job->model;
    const uint32_t number = (uint32_t)model->instances.count++;
    model->nodes.at[add_node(model, p->name, p->parent, use)].instance = number;
    loft_instance *instance = &model->instances.at[number];
    *instance = (loft_instance){
        label_of(p->name, p->look.color), use->shape->first_face, use->shape->face_count, {0}};
    lf_matrix_store(&p->matrix, instance->matrix);
    model->hidden_instances.at[number] = p->look.is_hidden;
    if (p->has_path_style)
        LF_PUSH(job->arena, model->styled_by_path, number);
}

/* ---- Curves and points. They have no instances, so each placement gets a copy. ---- */

static void add_wire(lf_step_job *job, const lf_wire *wire, const placing *p)
{
    lf_step_model *model = job->model;
    loft_nurbs curve = wire->curve;
    lf_vec *points = lf_arena_alloc_unset(job->arena, curve.count[0], sizeof *points);
    for (size_t k = 0; k < curve.count[0]; k++) {
        points[k] = lf_map_point(&p->matrix, lf_vec_of(curve.points + 3 * k));
        if (!lf_in_range(points[k]))
            lf_raise(job->arena, LOFT_ERROR_FORMAT, "one of its curves is placed beyond %g",
                     LF_MAX_COORDINATE);
    }
    const loft_label label =
        label_of(*wire->name ? wire->name : p->name,
                 lf_has_color(wire->look.color) ? wire->look.color : p->look.color);
    const bool is_hidden = wire->look.is_hidden || p->look.is_hidden;
    if (curve.count[0] == 1) {
        LF_PUSH(job->arena, model->points,
                (loft_point){label, {points->x, points->y, points->z}, is_hidden});
        return;
    }
    curve.points = &points->x;
    curve.weights = lf_arena_copy(job->arena, curve.weights, curve.count[0], sizeof(double));
    curve.knots[0] = lf_arena_copy(job->arena, curve.knots[0], curve.knot_count[0], sizeof(double));
    LF_PUSH(job->arena, model->curves, curve);
    LF_PUSH(job->arena, model->curve_labels, label);
    LF_PUSH(job->arena, model->hidden_curves, is_hidden);
}

/* ---- Looks ---- */

static void take_look(placing *p, lf_look look, int depth)
{
    p->look.is_hidden |= look.is_hidden;
    if (!lf_has_color(look.color) || depth > p->chosen_depth)
        return;
    p->look.color = look.color;
    p->chosen_depth = depth;
}

/* The depth at which the style's path starts; or NOT_CHOSEN, unless all of it is in this one. */
static int depth_of_style(builder *b, const lf_path_style *style, int depth)
{
    int start = depth;
    for (uint32_t k = 0; k < style->count; k++) {
        int found = depth;
        while (found >= 0 && b->path[found] != style->placers[k])
            found--;
        b->style_steps += (size_t)(1 + depth - found);
        if (found < 0)
            return NOT_CHOSEN;
        start = LF_MIN(start, found);
    }
    return start;
}

static void choose_look(builder *b, const lf_shape_use *use, placing *p)
{
    if (p->chosen_depth == NOT_CHOSEN)
        p->look.color = use->shape->color;
    take_look(p, use->look, p->depth);
    for (const lf_path_style *style = use->path_styles; style; style = style->next) {
        const int depth = depth_of_style(b, style, p->depth);
        if (b->style_steps > MOST_STYLE_STEPS)
            lf_raise(b->job->arena, LOFT_ERROR_LIMIT,
                     "its styles of single occurrences take over %d steps to place",
                     MOST_STYLE_STEPS);
        if (depth != NOT_CHOSEN)
            take_look(p, style->look, depth);
        p->has_path_style |= depth != NOT_CHOSEN;
    }
}

/* ---- The tree ---- */

static void place(builder *b, const lf_shape_use *use, placing p)
{
    lf_step_job *job = b->job;
    lf_step_model *model = job->model;
    const lf_step_shape *shape = use->shape;
    p.matrix = lf_compose(&p.matrix, &use->matrix);
    if (!lf_in_range(p.matrix.origin) || !lf_in_range(p.matrix.x))
        lf_raise(job->arena, LOFT_ERROR_FORMAT, "its part \"%.80s\" is placed or scaled beyond %g",
                 shape->name, LF_MAX_COORDINATE);
    p.name = *shape->name ? shape->name : p.name;
    b->path[p.depth] = p.depth ? use->placer : UINT64_MAX;
    choose_look(b, use, &p);
    if (p.look.is_hidden && lf_leaves_out_hidden(job))
        return;
    for (size_t k = 0; k < shape->wires.count; k++)
        add_wire(job, &shape->wires.at[k], &p);

    const size_t nodes_before = model->nodes.count, instances_before = model->instances.count;
    const lf_shape_use in_own_group = {shape, .matrix = LF_IDENTITY};
    if (lf_is_group(shape))
        p.parent = add_node(model, shape->name, p.parent, use);
    if (shape->face_count)
        add_instance(job, lf_is_group(shape) ? &in_own_group : use, &p);
    p.depth++;
    for (size_t k = 0; k < shape->uses.count; k++)
        place(b, &shape->uses.at[k], p);
    if (model->instances.count == instances_before) /* all in the group is hidden */
        model->nodes.count = nodes_before;
}

static void check_limit(lf_step_job *job, double count, int most, const char *what)
{
    if (count > most)
        lf_raise(job->arena, LOFT_ERROR_LIMIT, "it has over %d %s", most, what);
}

void lf_add_tree(lf_step_job *job, const lf_step_shape *top)
{
    lf_step_model *model = job->model;
    check_limit(job, top->instances, LF_MOST_INSTANCES, "instances");
    check_limit(job, top->nodes, MOST_NODES, "groups and instances");
    check_limit(job, top->height - 2, LF_MOST_NESTING, "assemblies, one within another");
    check_limit(job, top->wire_points, MOST_WIRE_POINTS, "control points in its placed curves");
    LF_START_ARRAY(job->arena, model->instances, (size_t)top->instances);
    LF_START_ARRAY(job->arena, model->hidden_instances, (size_t)top->instances);
    LF_START_ARRAY(job->arena, model->nodes, (size_t)top->nodes);
    // NOLINTNEXTLINE(bugprone-sizeof-expression)
    LF_START_ARRAY(job->arena, model->occurrences, (size_t)top->nodes);
    builder b = {.job = job};
    for (size_t k = 0; k < top->uses.count; k++)
        place(&b, &top->uses.at[k],
              (placing){LOFT_NO_NODE, LF_IDENTITY, "", .chosen_depth = NOT_CHOSEN});
}
