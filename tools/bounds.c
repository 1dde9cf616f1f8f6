/* The box of a scene. */
#include "scene.h"

#include <math.h>
#include <stdlib.h>

#define DEFAULT_TOLERANCE 1e-3 /* of the diagonal */

typedef struct readback {
    const loft_model *model; /* if the mesh is of its faces */
    loft_mesh_info info;
    loft_mesh_data data;
} readback;

box empty_box(void)
{
    return (box){{HUGE_VAL, HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL}};
}

bool box_is_empty(box b)
{
    return b.low[0] > b.high[0];
}

void box_include(box *b, box other)
{
    for (int k = 0; k < 3; k++) {
        b->low[k] = other.low[k] < b->low[k] ? other.low[k] : b->low[k];
        b->high[k] = other.high[k] > b->high[k] ? other.high[k] : b->high[k];
    }
}

void box_add(box *b, const double matrix[16], const double point[3])
{
    box moved;
    for (int k = 0; k < 3; k++)
        moved.low[k] = moved.high[k] = matrix ? matrix[k] * point[0] + matrix[4 + k] * point[1] +
                                                    matrix[8 + k] * point[2] + matrix[12 + k]
                                              : point[k];
    box_include(b, moved);
}

static box box_of_vertices(const readback *mesh, const loft_instance *part, const double *matrix)
{
    box b = empty_box();
    for (uint32_t s = part->first; s < part->first + part->count; s++) {
        const loft_command *range = &mesh->data.surfaces[s];
        const loft_triangles *own = mesh->model ? triangles_of(mesh->model, s) : NULL;
        for (size_t v = 0; own && v < own->vertex_count; v++)
            box_add(&b, matrix, own->points + 3 * v);
        for (uint32_t i = range->first_index; i < range->first_index + range->index_count; i++) {
            const float *at = (const float *)mesh->data.vertices +
                              (size_t)mesh->data.indices[i] * mesh->info.stride / sizeof *at;
            const double *origin = mesh->info.origin;
            box_add(&b, matrix,
                    (double[]){origin[0] + at[0], origin[1] + at[1], origin[2] + at[2]});
        }
    }
    return b;
}

box placed_box(box part, const double matrix[16])
{
    box b = empty_box();
    for (int k = 0; k < 8 && part.low[0] <= part.high[0]; k++)
        box_add(&b, matrix,
                (double[]){(k & 1 ? part.high : part.low)[0], (k & 2 ? part.high : part.low)[1],
                           (k & 4 ? part.high : part.low)[2]});
    return b;
}

void box_range(box b, const double normal[3], double range[2])
{
    range[0] = range[1] = 0;
    for (int k = 0; k < 3; k++) {
        range[0] += fmin(normal[k] * b.low[k], normal[k] * b.high[k]);
        range[1] += fmax(normal[k] * b.low[k], normal[k] * b.high[k]);
    }
}

static bool box_holds(box outer, box inner)
{
    for (int k = 0; k < 3; k++)
        if (inner.low[k] < outer.low[k] || inner.high[k] > outer.high[k])
            return false;
    return true;
}

/* Only an instance that may stick out has its vertices placed. */
static bool add_instances(scene *s, const readback *mesh)
{
    const loft_model *model = s->model;
    uint32_t *example = calloc(model->faces.count, sizeof *example); /* by first face, from 1 */
    box *parts = calloc(model->instance_count, sizeof *parts);
    bool has_room = example && parts;
    for (uint32_t i = 0; has_room && i < model->instance_count; i++) {
        const loft_instance *instance = &model->instances[i];
        if (!example[instance->first]) {
            example[instance->first] = i + 1;
            parts[i] = box_of_vertices(mesh, instance, NULL);
        }
        box placed = placed_box(parts[example[instance->first] - 1], instance->matrix);
        if (!box_holds(s->bounds, placed))
            box_include(&s->bounds, box_of_vertices(mesh, instance, instance->matrix));
    }
    free(example);
    free(parts);
    return has_room || scene_fail(s, LOFT_ERROR_MEMORY, "out of memory");
}

static bool add_set(scene *s, int set)
{
    readback mesh = {.model = set == LOFT_SET_FACES ? s->model : NULL};
    if (!s->meshes[set])
        return true;
    if (!scene_check(s, loft_mesh_read(s->meshes[set], &mesh.data)))
        return false;
    loft_mesh_get_info(s->meshes[set], &mesh.info);
    if (set == LOFT_SET_FACES && s->model->instance_count)
        return add_instances(s, &mesh);
    box_include(&s->bounds,
                box_of_vertices(&mesh, &(loft_instance){.count = mesh.data.surface_count}, NULL));
    return true;
}

static double diagonal_of(box b)
{
    return box_is_empty(b)
               ? 0
               : hypot(hypot(b.high[0] - b.low[0], b.high[1] - b.low[1]), b.high[2] - b.low[2]);
}

bool scene_find_bounds(scene *s)
{
    if (s->bounded)
        return true;
    s->bounds = empty_box();
    if (!scene_evaluate_adaptive(s, (loft_adaptive_desc){0}) || !add_set(s, LOFT_SET_FACES))
        return false;
    const double of_solids = s->model->instance_count ? diagonal_of(s->bounds) : 0;
    if (!add_set(s, LOFT_SET_SURFACES) || !add_set(s, LOFT_SET_CURVES))
        return false;
    s->tolerance = DEFAULT_TOLERANCE * (of_solids > 0 ? of_solids : diagonal_of(s->bounds));
    for (uint32_t k = 0; k < point_count(s->model); k++)
        box_add(&s->bounds, NULL, s->model->details->points[k].at);
    if (box_is_empty(s->bounds))
        s->bounds = (box){{0}, {0}};
    return s->bounded = true;
}
