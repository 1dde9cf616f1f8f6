/* Reads a scene's meshes back, and has them written or measured. */
#include "scene.h"

typedef struct readback {
    loft_mesh_info info;
    loft_mesh_data data;
} readback;

static bool read_back(scene *s, loft_mesh *mesh, readback *copy)
{
    const bool is_read = scene_check(s, loft_mesh_read(mesh, &copy->data));
    loft_mesh_get_info(mesh, &copy->info);
    return is_read;
}

static double count_triangles(const loft_model *model, const loft_mesh_data *data,
                              const loft_instance *part)
{
    double count = 0;
    for (uint32_t f = part->first; f < part->first + part->count; f++)
        count += triangles_of(model, f) ? triangles_of(model, f)->count
                 : data                 ? data->surfaces[f].index_count / 3.0
                                        : 0;
    return count;
}

/* A .glb holds each part once, and meshing has kept that within the limit. */
static bool check_size(scene *s, const loft_export_desc *desc)
{
    const loft_model *model = s->model;
    if (desc->format == LOFT_FORMAT_NONE || desc->format == LOFT_FORMAT_GLB)
        return true;
    double all = 0, of_part = 0;
    for (uint32_t i = 0; i < model->instance_count; i++) {
        const loft_instance *instance = &model->instances[i];
        if (!i || instance->first != instance[-1].first)
            of_part = count_triangles(model, desc->data[LOFT_SET_FACES], instance);
        all += of_part;
    }
    if (all <= MOST_PRIMITIVES)
        return true;
    char cause[200];
    snprintf(cause, sizeof cause,
             "with its instances it would have %.0f triangles, and the limit is %d; give a larger "
             "--tolerance, or write a .glb, which holds each part once",
             all, MOST_PRIMITIVES);
    return scene_fail(s, LOFT_ERROR_LIMIT, cause);
}

static bool export_with_edges(scene *s, const options *o, loft_export_desc desc,
                              loft_summary *summary)
{
    loft_mesh *edges[LOFT_SET_COUNT] = {0};
    readback lines;
    const loft_mesh_desc layout = {.attributes = LOFT_BIT(LOFT_POSITION), .primitive = LOFT_LINES};
    desc.edge_info = &lines.info;
    desc.edge_data = &lines.data;
    const bool is_done =
        scene_check(s, loft_mesh_create(s->loft, &layout, &edges[LOFT_SET_FACES])) &&
        scene_evaluate_edges(s, o, LOFT_WITHOUT(LOFT_EDGE_SEAM), edges) &&
        read_back(s, edges[LOFT_SET_FACES], &lines) &&
        loft_export(&desc, summary, &s->error) == LOFT_OK;
    loft_mesh_destroy(edges[LOFT_SET_FACES]);
    return is_done;
}

bool scene_export(scene *s, const options *o, const char *path, loft_summary *summary)
{
    if (path && o->has_section)
        return scene_export(s, o, NULL, summary) && scene_write_section(s, o, path, summary);
    loft_export_desc desc = {.model = s->model,
                             .format = path ? o->format : LOFT_FORMAT_NONE,
                             .path = o->to_standard_output ? "the standard output" : path,
                             .flags = o->to_standard_output ? LOFT_TO_STANDARD_OUTPUT : 0};
    readback meshes[LOFT_SET_COUNT];
    for (int set = 0; set < LOFT_SET_COUNT; set++) {
        if (!s->meshes[set])
            continue;
        if (!read_back(s, s->meshes[set], &meshes[set]))
            return false;
        desc.info[set] = &meshes[set].info;
        desc.data[set] = &meshes[set].data;
    }
    if (!check_size(s, &desc))
        return false;
    if (path && o->edges && s->sets[LOFT_SET_FACES])
        return export_with_edges(s, o, desc, summary);
    return loft_export(&desc, summary, &s->error) == LOFT_OK;
}
