/* Shapes as the model's tree: a node for each placement of a group, and an instance for each of a
 * part. */
#include "step/products.h"

enum { MOST_NODES = 4 * LF_MOST_INSTANCES, MOST_WIRE_POINTS = 1 << 22 };

/* What a node takes over from those above it. */
typedef struct placing {
    uint32_t parent;
    lf_matrix matrix;
    const char *name;
    lf_color color;
    bool is_chosen; /* an occurrence has a colour, which beats all that is inside it */
} placing;

static loft_label label_of(const char *name, lf_color color)
{
    loft_label label = {name, NULL, {0}};
    memcpy(label.color, color.rgba, sizeof label.color);
    return label;
}

static uint32_t add_node(lf_step_model *model, const char *name, uint32_t parent,
                         const lf_matrix *matrix)
{
    loft_node *node = &model->nodes.at[model->nodes.count];
    *node = (loft_node){name, parent, LOFT_NO_NODE, {0}};
    lf_matrix_store(matrix, node->matrix);
    return (uint32_t)model->nodes.count++;
}

static void add_instance(lf_step_model *model, const lf_step_shape *shape, const placing *p,
                         const lf_matrix *own)
{
    model->nodes.at[add_node(model, p->name, p->parent, own)].instance =
        (uint32_t)model->instances.count;
    loft_instance *instance = &model->instances.at[model->instances.count++];
    *instance =
        (loft_instance){label_of(p->name, p->color), shape->first_face, shape->face_count, {0}};
    lf_matrix_store(&p->matrix, instance->matrix);
}

/* Curves have no instances, so each placement gets a copy. */
static void add_wires(lf_step_job *job, const lf_step_shape *shape, const placing *p)
{
    for (const lf_wire *wire = shape->wires.at; wire != LF_END(shape->wires); wire++) {
        loft_nurbs curve = wire->curve;
        lf_vec *points = lf_arena_alloc_unset(job->arena, curve.count[0], sizeof *points);
        bool is_in_range = true;
        for (size_t k = 0; k < curve.count[0]; k++) {
            points[k] = lf_map_point(&p->matrix, lf_vec_of(curve.points + 3 * k));
            is_in_range &= lf_in_range(points[k]);
        }
        if (!is_in_range)
            lf_raise(job->arena, LOFT_ERROR_FORMAT, "one of its curves is placed beyond %g",
                     LF_MAX_COORDINATE);
        curve.points = &points->x;
        curve.weights = lf_arena_copy(job->arena, curve.weights, curve.count[0], sizeof(double));
        curve.knots[0] =
            lf_arena_copy(job->arena, curve.knots[0], curve.knot_count[0], sizeof(double));
        LF_PUSH(job->arena, job->model->curves, curve);
        LF_PUSH(job->arena, job->model->curve_labels,
                label_of(p->name, lf_has_color(wire->color) ? wire->color : p->color));
    }
}

static void place(lf_step_job *job, const lf_shape_use *use, placing p)
{
    const lf_step_shape *shape = use->shape;
    p.matrix = lf_compose(&p.matrix, &use->matrix);
    if (!lf_in_range(p.matrix.origin) || !lf_in_range(p.matrix.x))
        lf_raise(job->arena, LOFT_ERROR_FORMAT, "its part \"%.80s\" is placed or scaled beyond %g",
                 shape->name, LF_MAX_COORDINATE);
    p.name = *shape->name ? shape->name : p.name;
    if (!p.is_chosen && (lf_has_color(use->color) || lf_has_color(shape->color)))
        p.color = lf_has_color(use->color) ? use->color : shape->color;
    p.is_chosen |= lf_has_color(use->color);
    add_wires(job, shape, &p);
    if (lf_is_group(shape))
        p.parent = add_node(job->model, shape->name, p.parent, &use->matrix);
    if (shape->face_count)
        add_instance(job->model, shape, &p, lf_is_group(shape) ? &LF_IDENTITY : &use->matrix);
    p.color = p.is_chosen ? p.color : (lf_color){{0}};
    for (size_t k = 0; k < shape->uses.count; k++)
        place(job, &shape->uses.at[k], p);
}

static void check_limit(lf_step_job *job, double count, int most, const char *what)
{
    if (count > most)
        lf_raise(job->arena, LOFT_ERROR_LIMIT, "it has over %d %s", most, what);
}

void lf_add_tree(lf_step_job *job, const lf_step_shape *top)
{
    check_limit(job, top->instances, LF_MOST_INSTANCES, "instances");
    check_limit(job, top->nodes, MOST_NODES, "groups and instances");
    check_limit(job, top->height - 2, LF_MOST_NESTING, "assemblies, one within another");
    check_limit(job, top->wire_points, MOST_WIRE_POINTS, "control points in its placed curves");
    LF_START_ARRAY(job->arena, job->model->instances, (size_t)top->instances);
    LF_START_ARRAY(job->arena, job->model->nodes, (size_t)top->nodes);
    for (size_t k = 0; k < top->uses.count; k++)
        place(job, &top->uses.at[k], (placing){LOFT_NO_NODE, LF_IDENTITY, "", {{0}}, false});
}
