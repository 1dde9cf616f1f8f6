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

static void add_piece(builder *b, const lf_welded *piece)
{
    static const char *const names[LOFT_SET_COUNT] = {"surfaces", "curves", "faces"};
    const loft_instance *instance = piece->instance;
    size_t number = instance ? b->node_of[instance - b->e->desc->model->instances] : 0;
    if (!number)
        number = add_node(b, 0, instance ? instance->label.name : names[piece->set],
                          instance ? instance->matrix : NULL);
    lf_scene_node *node = &b->nodes.at[number];
    node->piece = piece;
    for (int row = 0; row < 3; row++)
        for (int k = 0; k < 3; k++)
            node->matrix[12 + row] +=
                node->matrix[4 * k + row] * b->e->desc->info[piece->set]->origin[k];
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
