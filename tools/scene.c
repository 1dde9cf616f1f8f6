#include "scene.h"

#include "print.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool scene_fail(scene *s, loft_status status, const char *cause)
{
    s->error.status = status;
    snprintf(s->error.message, sizeof s->error.message, "%.200s: %.300s", s->name, cause);
    return false;
}

bool scene_check(scene *s, loft_status status)
{
    return status == LOFT_OK || scene_fail(s, status, loft_context_error(s->loft));
}

static void report_notes(const scene *s)
{
    enum { MOST_SHOWN = 10 };
    uint32_t count = 0;
    for (uint32_t f = 0; f < s->model->faces.count; f++) {
        const char *name = s->model->labels[LOFT_SET_FACES][f].name;
        const char *note = loft_patches_face_note(s->sets[LOFT_SET_FACES], f);
        if (note && count++ < MOST_SHOWN)
            complain("%s: note: face %u%s%s: %s", s->name, f, *name ? " " : "", name, note);
    }
    if (count > MOST_SHOWN)
        complain("%s: note: %u more faces have such notes", s->name, count - MOST_SHOWN);
}

const char *why_left_out(const scene *s, uint32_t face)
{
    const char *problem = s->model->labels[LOFT_SET_FACES][face].problem;
    return problem ? problem : loft_patches_face_error(s->sets[LOFT_SET_FACES], face);
}

void scene_report(const scene *s)
{
    const loft_model *model = s->model;
    if (!model)
        return;
    if (*s->reading.note)
        complain("%s: note: %s", s->name, s->reading.note);
    if (model->note)
        complain("%s: note: %s%s", s->name, model->note, hint_for(model->note));
    if (model->missing)
        complain("%s: warning: %s", s->name, model->missing);
    report_notes(s);
    for (uint32_t f = 0; f < model->faces.count; f++) {
        const char *name = model->labels[LOFT_SET_FACES][f].name;
        if (why_left_out(s, f))
            complain("%s: face %u%s%s is left out: %s", s->name, f, *name ? " " : "", name,
                     why_left_out(s, f));
    }
}

static bool count_left_out(scene *s)
{
    const loft_model *model = s->model;
    s->left_out = harvest_of(model, s->sets[LOFT_SET_FACES]).left_out;
    if (s->left_out &&
        s->left_out == model->faces.count + model->surfaces.count + model->curves.count)
        return scene_fail(s, LOFT_ERROR_FORMAT, "none of its faces can be meshed");
    return true;
}

static bool create_sets(scene *s, const loft_prepared *faces)
{
    const loft_model *m = s->model;
    loft_status status = LOFT_OK;
    if (m->surfaces.count)
        status = loft_patches_create_nurbs(s->loft, &m->surfaces, &s->sets[LOFT_SET_SURFACES]);
    if (m->curves.count && status == LOFT_OK)
        status = loft_patches_create_nurbs(s->loft, &m->curves, &s->sets[LOFT_SET_CURVES]);
    if (faces && status == LOFT_OK)
        status = loft_patches_create_prepared(s->loft, faces, &s->sets[LOFT_SET_FACES]);
    return scene_check(s, status);
}

bool scene_create_meshes(scene *s, uint32_t attributes)
{
    for (int set = 0; set < LOFT_SET_COUNT; set++) {
        const loft_mesh_desc desc = {.attributes =
                                         attributes | LOFT_BIT(LOFT_POSITION) |
                                         (set == LOFT_SET_CURVES ? 0 : LOFT_BIT(LOFT_NORMAL))};
        loft_mesh_destroy(s->meshes[set]);
        s->meshes[set] = NULL;
        if (s->sets[set] && !scene_check(s, loft_mesh_create(s->loft, &desc, &s->meshes[set])))
            return false;
    }
    return true;
}

bool scene_open(scene *s, loft_context *loft, loaded *file, uint32_t attributes)
{
    *s = (scene){.loft = loft, .name = file->name, .model = file->model, .error = file->error};
    s->reading = file->reading;
    s->faces = file->prepared;
    file->model = NULL;
    bool created = s->model && create_sets(s, file->faces);
    unload(file);
    if (!created || !scene_create_meshes(s, attributes))
        return false;
    return s->faces < s->model->faces.count || count_left_out(s);
}

bool scene_add_faces(scene *s, loaded *more)
{
    bool added = scene_check(s, loft_patches_add_part(s->sets[LOFT_SET_FACES], more->faces, NULL));
    s->faces = added ? more->prepared : s->faces;
    unload(more);
    return added && (s->faces < s->model->faces.count || count_left_out(s));
}

void scene_close(scene *s)
{
    for (int set = 0; set < LOFT_SET_COUNT; set++) {
        loft_mesh_destroy(s->meshes[set]);
        loft_patches_destroy(s->sets[set]);
    }
    loft_instances_destroy(s->instances);
    loft_model_destroy(s->model);
}

bool scene_evaluate_adaptive(scene *s, loft_adaptive_desc desc)
{
    desc.grow = true;
    desc.flags |= s->flags;
    desc.capacity = MOST_PRIMITIVES;
    for (int set = 0; set < LOFT_SET_COUNT; set++) {
        desc.instances = set == LOFT_SET_FACES ? s->instances : NULL;
        if (s->sets[set] &&
            !scene_check(s, loft_evaluate_adaptive(s->sets[set], &desc, s->meshes[set])))
            return false;
    }
    return true;
}

body_list bodies_of(const loft_model *model, const loft_instance *instance)
{
    const uint32_t count = model->details ? model->details->body_count : 0;
    uint32_t first = 0;
    for (uint32_t high = count; first < high;) {
        const uint32_t middle = (first + high) / 2;
        if (model->details->bodies[middle].first < instance->first)
            first = middle + 1;
        else
            high = middle;
    }
    uint32_t end = first;
    while (end < count && model->details->bodies[end].first < instance->first + instance->count)
        end++;
    return (body_list){end > first ? model->details->bodies + first : NULL, end - first};
}

const char *occurrence_of(const loft_model *model, uint32_t node)
{
    const char *const *names = model->details ? model->details->occurrences : NULL;
    return names && strcmp(names[node], model->tree->nodes[node].name) != 0 ? names[node] : "";
}

face_list list_open_faces(const loft_summary *summary)
{
    face_list list = {""};
    for (size_t k = 0; k < sizeof summary->open_faces / sizeof *summary->open_faces; k++) {
        size_t length = strlen(list.text);
        if (summary->open_faces[k] != UINT32_MAX)
            snprintf(list.text + length, sizeof list.text - length, "%s%u", k ? ", " : "",
                     summary->open_faces[k]);
    }
    return list;
}
