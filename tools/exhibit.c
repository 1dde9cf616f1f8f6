#include "exhibit.h"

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
    float(*colors)[4] = calloc(info.surfaces, sizeof *colors);
    if (!colors)
        return out_of_memory(e);
    for (uint32_t k = 0; k < info.surfaces; k++)
        memcpy(colors[k], s->model->labels[set][k].color, sizeof *colors);
    fill_buffer(e->colors[set], colors, info.surfaces * sizeof *colors);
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

static bool create_instances(exhibit *e)
{
    scene *s = &e->scene;
    uint32_t count = s->model->instance_count;
    if (!count)
        return true;
    loft_placement *placements = calloc(count, sizeof *placements);
    if (!placements)
        return out_of_memory(e);
    for (uint32_t i = 0; i < count; i++) {
        const loft_instance *instance = &s->model->instances[i];
        placements[i] = (loft_placement){.first = instance->first, .count = instance->count};
        memcpy(placements[i].matrix, instance->matrix, sizeof instance->matrix);
    }
    const loft_instances_desc desc = {
        .count = count, .placements = placements, .origin = e->centre};
    loft_status status = loft_instances_create(s->sets[LOFT_SET_FACES], &desc, &s->instances);
    free(placements);
    return scene_check(s, status);
}

bool exhibit_open(exhibit *e, loft_context *loft, loaded *file)
{
    *e = (exhibit){0};
    scene *s = &e->scene;
    if (!scene_open(s, loft, file, LOFT_BIT(LOFT_SURFACE)) || !scene_find_bounds(s))
        return false;
    for (int k = 0; k < 3; k++)
        e->centre[k] = (s->bounds.low[k] + s->bounds.high[k]) / 2;
    glGenBuffers(LOFT_SET_COUNT, e->colors);
    glGenBuffers(1, &e->instance_colors);
    for (int set = 0; set < LOFT_SET_COUNT; set++)
        if (s->sets[set] && !prepare_set(e, set))
            return false;
    e->hidden = calloc(2 * (size_t)piece_count(e), sizeof(bool));
    if (!e->hidden)
        return out_of_memory(e);
    e->marked = e->hidden + piece_count(e);
    if (!copy_net(e) || !create_instances(e))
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
    for (uint32_t i = 0; i < s->model->instance_count; i++)
        if (!e->hidden[i])
            box_include(&visible, s->instance_boxes[i]);
    for (int set = 0; set < LOFT_SET_COUNT; set++)
        if (s->sets[set] && !has_instances(e, set) && !e->hidden[piece_of_set(e, set)])
            box_include(&visible, s->bounds);
    return visible;
}
