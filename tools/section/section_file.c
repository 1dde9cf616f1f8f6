/* loft mesh --section. */
#include "section/section_text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool place_instances(scene *s)
{
    const loft_model *model = s->model;
    if (!model->instance_count || !s->sets[LOFT_SET_FACES] || s->instances)
        return true;
    loft_placement *list = calloc(model->instance_count, sizeof *list);
    if (!list)
        return scene_fail(s, LOFT_ERROR_MEMORY, "out of memory");
    for (uint32_t i = 0; i < model->instance_count; i++) {
        list[i].first = model->instances[i].first;
        list[i].count = model->instances[i].count;
        memcpy(list[i].matrix, model->instances[i].matrix, sizeof list[i].matrix);
    }
    double centre[3];
    for (int k = 0; k < 3; k++)
        centre[k] = (s->bounds.low[k] + s->bounds.high[k]) / 2;
    const loft_instances_desc desc = {
        .count = model->instance_count, .placements = list, .origin = centre};
    const loft_status status = loft_instances_create(s->sets[LOFT_SET_FACES], &desc, &s->instances);
    free(list);
    return scene_check(s, status);
}

/* Meshes the scene again, with its instances and the numbers of its faces. */
static bool mesh_for_section(scene *s, const options *o)
{
    return scene_find_bounds(s) && place_instances(s) &&
           scene_create_meshes(s, LOFT_BIT(LOFT_SURFACE)) && scene_evaluate(s, o);
}

static bool cut(scene *s, plane by, outlines *all)
{
    loft_contour_desc desc = section_by(by);
    desc.grow = true;
    loft_mesh *lines = NULL;
    bool is_done = scene_check(s, loft_mesh_create(s->loft, NULL, &lines));
    for (loft_set set = 0; set < LOFT_SET_COUNT && is_done; set++)
        if (s->meshes[set] && set != LOFT_SET_CURVES)
            is_done = scene_check(s, loft_evaluate_contours(s->meshes[set], &desc, lines)) &&
                      outlines_add(all, s, set, lines);
    loft_mesh_destroy(lines);
    return is_done;
}

static bool refuse_plane(scene *s, plane by)
{
    char cause[200];
    double range[2];
    box_range(s->bounds, by.normal, range);
    snprintf(cause, sizeof cause,
             "the plane at %g cuts no surface; along its normal, the model is from %g to %g",
             by.offset, range[0], range[1]);
    return scene_fail(s, LOFT_ERROR_ARGUMENT, cause);
}

static bool write_text(scene *s, const options *o, const char *path, file_text text)
{
    bool is_done = !text.has_failed || scene_fail(s, LOFT_ERROR_MEMORY, "out of memory");
    if (is_done && o->to_standard_output) /* main() sees whether that fails */
        fwrite(text.at, 1, text.size, stdout);
    else if (is_done)
        is_done = loft_file_write(path, text.at, text.size, &s->error) == LOFT_OK;
    free(text.at);
    return is_done;
}

bool scene_write_section(scene *s, const options *o, const char *path, loft_summary *summary)
{
    outlines all = {0};
    bool is_done = mesh_for_section(s, o) && cut(s, o->section, &all);
    if (is_done && !all.path_count) /* it may lie in the face that the model stands on */
        is_done = cut(s, reversed_plane(o->section), &all);
    is_done = is_done && (all.path_count || refuse_plane(s, o->section)) &&
              write_text(s, o, path,
                         o->format == FORMAT_SVG ? section_as_svg(&all, s->model, o->section)
                                                 : section_as_obj(&all, s->model));
    summary->triangles = 0;
    summary->lines = all.line_count;
    summary->area = fabs(outlines_area(&all, o->section.normal));
    summary->closed = true;
    for (size_t k = 0; k < all.path_count; k++)
        summary->closed &= all.paths[k].is_closed;
    outlines_free(&all);
    return is_done;
}
