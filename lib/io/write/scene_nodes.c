#include "io/write/scene_nodes.h"

typedef struct builder {
    lf_export *e;
    LF_ARRAY(lf_scene_node) nodes;
    size_t *node_of; /* for each of the model's instances, or 0 */
} builder;

static size_t add_node(builder *b, size_t parent, const char *name, const double matrix[16])
{
    size_t number = b->nodes.count;
    LF_PUSH(&b->e->arena, b->nodes, (lf_scene_node){.name = name ? name : ""});
    lf_scene_node *nodes = b->nodes.at, *above = &nodes[parent];
    for (int k = 0; k < 16; k++)
        nodes[number].matrix[k] = matrix ? matrix[k] : k % 5 == 0;
    *(above->first_child ? &nodes[above->last_child].next_sibling : &above->first_child) = number;
    above->last_child = number;
    return number;
}

static void add_tree(builder *b, const loft_model *model)
{
    for (uint32_t n = 0; n < model->tree->count; n++) {
        const loft_node *node = &model->tree->nodes[n];
        bool is_top = node->parent == LOFT_NO_NODE, is_group = node->instance == LOFT_NO_NODE;
        if ((!is_top &&
             (node->parent >= n || model->tree->nodes[node->parent].instance != LOFT_NO_NODE)) ||
            (!is_group && node->instance >= model->instance_count))
            lf_raise(&b->e->arena, LOFT_ERROR_ARGUMENT,
                     "node %u of the tree has a wrong parent or instance", n);
        size_t number = add_node(b, is_top ? 0 : node->parent + 1, node->name, node->matrix);
        if (model->details && model->details->occurrences && *model->details->occurrences[n])
            b->nodes.at[number].occurrence = model->details->occurrences[n];
        if (!is_group)
            b->node_of[node->instance] = number;
    }
}

/* Whether the tree puts each instance where its own matrix does. A host may have moved one. */
static bool tree_agrees(lf_export *e)
{
    const double rounding = 1e-9;
    const loft_model *model = e->desc->model;
    double(*world)[16] = lf_arena_alloc(&e->arena, model->tree->count, sizeof *world);
    for (uint32_t n = 0; n < model->tree->count; n++) {
        const loft_node *node = &model->tree->nodes[n];
        for (int k = 0; k < 16; k++) {
            world[n][k] = node->parent < n ? 0 : node->matrix[k];
            for (int j = 0; j < 4 && node->parent < n; j++)
                world[n][k] += world[node->parent][4 * j + k % 4] * node->matrix[k / 4 * 4 + j];
            if (node->instance < model->instance_count &&
                !(fabs(world[n][k] - model->instances[node->instance].matrix[k]) <=
                  rounding * (1 + fabs(world[n][k]))))
                return false;
        }
    }
    return true;
}

/* The first body that has the face, or a later one. */
static const loft_body *body_from(const loft_details *details, uint32_t face)
{
    uint32_t low = 0;
    for (uint32_t high = details->body_count; low < high;) {
        const uint32_t middle = (low + high) / 2;
        if (details->bodies[middle].first < face)
            low = middle + 1;
        else
            high = middle;
    }
    return details->bodies + low;
}

static void add_faces(builder *b, size_t parent, const char *name, uint32_t first, uint32_t end)
{
    if (first == end)
        return;
    const size_t number = add_node(b, parent, name, NULL);
    lf_scene_node *node = &b->nodes.at[number];
    node->piece = b->nodes.at[parent].piece;
    node->first = first;
    node->count = end - first;
    node->body = name;
}

/* A part that is one body only lends its name to its mesh. */
static void add_bodies(builder *b, size_t number, const loft_details *details)
{
    const lf_piece *piece = b->nodes.at[number].piece;
    const uint32_t end = piece->first + piece->count;
    uint32_t reached = piece->first;
    for (const loft_body *body = body_from(details, piece->first);
         body < details->bodies + details->body_count && body->first + body->count <= end; body++) {
        if (body->count == piece->count) {
            b->nodes.at[number].body = *body->name ? body->name : NULL;
            return;
        }
        add_faces(b, number, NULL, reached, body->first);
        add_faces(b, number, body->name, body->first, body->first + body->count);
        reached = body->first + body->count;
    }
    if (reached == piece->first)
        return;
    add_faces(b, number, NULL, reached, end);
    b->nodes.at[number].count = 0;
}

static void add_piece(builder *b, const lf_piece *piece)
{
    const loft_instance *instance = piece->instance;
    size_t number = instance ? b->node_of[instance - b->e->desc->model->instances] : 0;
    if (!number)
        number = add_node(b, 0, instance ? instance->label.name : piece->source->name,
                          instance ? instance->matrix : NULL);
    lf_scene_node *node = &b->nodes.at[number];
    node->piece = piece;
    node->first = piece->first;
    node->count = piece->count;
    double origin[3];
    lf_vec_store(piece->source->origin, origin);
    for (int row = 0; row < 3; row++)
        for (int k = 0; k < 3; k++)
            node->matrix[12 + row] += node->matrix[4 * k + row] * origin[k];
    const loft_details *details = b->e->desc->model->details;
    if (instance && details && details->body_count)
        add_bodies(b, number, details);
}

const lf_scene_node *lf_list_scene_nodes(lf_export *e, size_t *count)
{
    static const double from_millimetres[16] = {0.001, 0,     0, 0, 0, 0, -0.001, 0,
                                                0,     0.001, 0, 0, 0, 0, 0,      1};
    const loft_model *model = e->desc->model;
    builder b = {e, .node_of = lf_arena_alloc(&e->arena, model->instance_count, sizeof(size_t))};
    add_node(&b, 0, "model", model->millimetres ? from_millimetres : NULL);
    if (model->tree && tree_agrees(e))
        add_tree(&b, model);
    for (size_t i = 0; i < e->pieces.count; i++)
        add_piece(&b, &e->pieces.at[i]);
    *count = b.nodes.count;
    return b.nodes.at;
}
