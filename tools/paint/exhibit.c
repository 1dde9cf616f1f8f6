#include "paint/exhibit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MARKED_ALPHA = 2 }; /* as in model.frag */

static bool out_of_memory(exhibit *e)
{
    return scene_fail(&e->scene, LOFT_ERROR_MEMORY, "out of memory");
}

static void fill_buffer(GLuint buffer, const void *data, size_t size)
{
    glBindBuffer(GL_SHADER_STORAGE_BUFFER, buffer);
    glBufferData(GL_SHADER_STORAGE_BUFFER, (GLsizeiptr)size, data, GL_STATIC_DRAW);
}

static bool prepare_set(exhibit *e, int set)
{
    scene *s = &e->scene;
    loft_patches_info info;
    loft_patches_get_info(s->sets[set], &info);
    uint32_t count = set == LOFT_SET_FACES ? s->model->faces.count : info.surfaces;
    float(*colors)[4] = calloc(count, sizeof *colors);
    if (!colors)
        return out_of_memory(e);
    for (uint32_t k = 0; k < count; k++)
        memcpy(colors[k], s->model->labels[set][k].color, sizeof *colors);
    fill_buffer(e->colors[set], colors, count * sizeof *colors);
    free(colors);
    const loft_mesh_desc lines = {.attributes = LOFT_BIT(LOFT_POSITION) |
                                                (set == LOFT_SET_FACES ? LOFT_BIT(LOFT_EDGE) : 0),
                                  .primitive = LOFT_LINES};
    return set == LOFT_SET_CURVES ||
           scene_check(s, loft_mesh_create(s->loft, &lines, &e->edges[set]));
}

static bool copy_net(exhibit *e)
{
    const loft_nurbs_desc *surfaces = &e->scene.model->surfaces;
    for (uint32_t n = 0; n < surfaces->count; n++)
        e->net_points += (size_t)surfaces->nurbs[n].count[0] * surfaces->nurbs[n].count[1];
    double *next = e->net = calloc(e->net_points + 1, 3 * sizeof *e->net);
    for (uint32_t n = 0; next && n < surfaces->count; n++) {
        size_t numbers = 3 * (size_t)surfaces->nurbs[n].count[0] * surfaces->nurbs[n].count[1];
        memcpy(next, surfaces->nurbs[n].points, numbers * sizeof *next);
        next += numbers;
    }
    return e->net || out_of_memory(e);
}

/* An instance whose faces are yet to come has none. */
static loft_placement placement_of(const scene *s, uint32_t number)
{
    const loft_instance *instance = &s->model->instances[number];
    loft_placement placement = {.first = instance->first,
                                .count = instance->first < s->faces ? instance->count : 0};
    memcpy(placement.matrix, instance->matrix, sizeof instance->matrix);
    return placement;
}

static bool place_instances(exhibit *e)
{
    scene *s = &e->scene;
    uint32_t count = s->model->instance_count;
    if (!count)
        return true;
    loft_placement *placements = calloc(count, sizeof *placements);
    if (!placements)
        return out_of_memory(e);
    for (uint32_t i = 0; i < count; i++)
        placements[i] = placement_of(s, i);
    loft_status status = LOFT_OK;
    if (!s->instances) { /* it starts with a stand-in, since the first may have no faces yet */
        const loft_instances_desc desc = {
            .count = 1, .placements = &(loft_placement){.count = 1}, .origin = e->centre};
        status = loft_instances_create(s->sets[LOFT_SET_FACES], &desc, &s->instances);
    }
    if (status == LOFT_OK)
        status = loft_instances_place(s->instances, 0, count, placements);
    free(placements);
    return scene_check(s, status);
}

/* An assembly that comes in parts is not meshed to find its bounds. They grow with its parts. */
static bool widen_bounds(scene *s)
{
    box placed;
    if (!scene_check(s, loft_instances_get_box(s->instances, 0, s->model->instance_count, &placed)))
        return false;
    box_include(&s->bounds, placed);
    return true;
}

static bool find_centre(exhibit *e)
{
    scene *s = &e->scene;
    if (s->faces == s->model->faces.count) {
        if (!scene_find_bounds(s))
            return false;
        for (int k = 0; k < 3; k++)
            e->centre[k] = (s->bounds.low[k] + s->bounds.high[k]) / 2;
        return true;
    }

    /* Any point of the assembly will do, so this takes one of its first part that is there. */
    uint32_t first = 0;
    while (first + 1 < s->model->instance_count && !placement_of(s, first).count)
        first++;
    const double *matrix = s->model->instances[first].matrix;
    loft_patches_info info;
    loft_patches_get_info(s->sets[LOFT_SET_FACES], &info);
    for (int k = 0; k < 3; k++)
        e->centre[k] = matrix[k] * info.origin[0] + matrix[4 + k] * info.origin[1] +
                       matrix[8 + k] * info.origin[2] + matrix[12 + k];
    s->bounds = empty_box();
    return true;
}

bool exhibit_open(exhibit *e, loft_context *loft, loaded *file)
{
    *e = (exhibit){0};
    scene *s = &e->scene;
    if (!scene_open(s, loft, file, LOFT_BIT(LOFT_SURFACE)) || !find_centre(e))
        return false;
    glGenBuffers(LOFT_SET_COUNT, e->colors);
    glGenBuffers(1, &e->instance_colors);
    for (int set = 0; set < LOFT_SET_COUNT; set++)
        if (s->sets[set] && !prepare_set(e, set))
            return false;
    e->hidden = calloc(2 * (size_t)piece_count(e), sizeof(bool));
    if (!e->hidden)
        return out_of_memory(e);
    e->marked = e->hidden + piece_count(e);
    if (!copy_net(e) || !place_instances(e) || (!s->bounded && !widen_bounds(s)))
        return false;
    exhibit_update(e);
    return true;
}

bool exhibit_add_faces(exhibit *e, loaded *more)
{
    if (!scene_add_faces(&e->scene, more) || !place_instances(e) || !widen_bounds(&e->scene))
        return false;
    exhibit_update(e);
    return true;
}

void exhibit_close(exhibit *e)
{
    for (int set = 0; set < LOFT_SET_COUNT; set++)
        loft_mesh_destroy(e->edges[set]);
    glDeleteBuffers(LOFT_SET_COUNT, e->colors);
    glDeleteBuffers(1, &e->instance_colors);
    free(e->hidden);
    free(e->net);
    scene_close(&e->scene);
}

void exhibit_update(exhibit *e)
{
    const loft_model *model = e->scene.model;
    float(*colors)[4] = calloc(piece_count(e), sizeof *colors);
    double(*matrices)[16] = calloc(piece_count(e), sizeof *matrices); /* zeros hide an instance */
    for (uint32_t i = 0; colors && matrices && i < piece_count(e); i++) {
        if (i < model->instance_count)
            memcpy(colors[i], model->instances[i].label.color, sizeof *colors);
        if (i < model->instance_count && !e->hidden[i])
            memcpy(matrices[i], model->instances[i].matrix, sizeof *matrices);
        if (e->marked[i])
            colors[i][3] = MARKED_ALPHA;
    }
    if (colors && matrices) {
        fill_buffer(e->instance_colors, colors, piece_count(e) * sizeof *colors);
        loft_instances_move(e->scene.instances, 0, model->instance_count, matrices[0]);
    }
    free(colors);
    free(matrices);
}

box exhibit_visible_box(const exhibit *e)
{
    const scene *s = &e->scene;
    box visible = empty_box();
    if (s->instances)
        loft_instances_get_box(s->instances, 0, s->model->instance_count, &visible);
    for (int k = 0; k < 3 && !box_is_empty(visible); k++) { /* the bounds may be closer */
        visible.low[k] = fmax(visible.low[k], fmin(s->bounds.low[k], visible.high[k]));
        visible.high[k] = fmin(visible.high[k], fmax(s->bounds.high[k], visible.low[k]));
    }
    for (int set = 0; set < LOFT_SET_COUNT; set++)
        if (s->sets[set] && !has_instances(e, set) && !e->hidden[piece_of_set(e, set)])
            box_include(&visible, s->bounds);
    return visible;
}
