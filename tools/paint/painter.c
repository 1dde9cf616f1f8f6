#include "paint/layers.h"

#include "print.h"
#include "tool_shaders.h"

#include <stdlib.h>
#include <string.h>

enum { LEAST_PIXELS = 1 }; /* across an instance that the viewer draws */

static void close_exhibits(exhibit *exhibits, int count)
{
    for (int i = 0; i < count; i++)
        exhibit_close(&exhibits[i]);
    free(exhibits);
}

box painter_bounds(const painter *p)
{
    box all = empty_box();
    for (int i = 0; i < p->count; i++)
        box_include(&all, p->exhibits[i].scene.bounds);
    return all;
}

/* The camera is moved with the space, so that it sees the same. */
static void choose_space(painter *p)
{
    double target[3];
    painter_unplace_step(p, p->camera.target, target);
    const box all = painter_bounds(p);
    double radius = 0, old_scale = p->scale;
    for (int k = 0; k < 3 && !box_is_empty(all); k++) {
        target[k] += p->centre[k];
        p->centre[k] = (all.low[k] + all.high[k]) / 2;
        radius = hypot(radius, all.high[k] - p->centre[k]);
    }
    p->scale = radius > 0 ? 1 / radius : 1;
    painter_place(p, target, p->camera.target);
    p->camera.radius *= (float)(p->scale / old_scale);
}

void painter_fit(painter *p)
{
    box visible = empty_box();
    for (int i = 0; i < p->count; i++)
        box_include(&visible, exhibit_visible_box(&p->exhibits[i]));
    if (box_is_empty(visible))
        return;
    vec3 low, high, middle, half;
    painter_place(p, visible.low, low);
    painter_place(p, visible.high, high);
    glm_vec3_center(low, high, middle);
    glm_vec3_sub(high, middle, half);
    camera_fit(&p->camera, half);
    glm_vec3_copy(middle, p->camera.target);
}

bool painter_expect(painter *p, int count)
{
    exhibit_close(&p->failed);
    p->failed = (exhibit){0};
    free(p->expected);
    p->expected = calloc((size_t)count, sizeof *p->expected);
    if (!p->expected)
        complain("out of memory");
    return p->expected != NULL;
}

static bool add_model(painter *p, const options *o, loaded *file)
{
    exhibit fresh;
    if (!exhibit_open(&fresh, p->loft, file, o)) {
        scene_report(&fresh.scene);
        complain("%s", fresh.scene.error.message);
        p->failed = fresh;
        return false;
    }
    if (p->expected) {
        close_exhibits(p->exhibits, p->count);
        p->exhibits = p->expected;
        p->expected = NULL;
        p->count = 0;
        p->selected.exhibit = NULL;
        p->show = o->show ? o->show : SHOW_SHADED | (fresh.scene.faces ? SHOW_EDGES : 0);
    }
    p->exhibits[p->count++] = fresh;
    return true;
}

bool painter_add(painter *p, const options *o, loaded *file)
{
    if (file->error.status != LOFT_OK) {
        complain("%s", file->error.message);
        return false;
    }
    if (file->model && !add_model(p, o, file))
        return false;
    exhibit *latest = &p->exhibits[p->count - 1];
    const bool is_added = !file->faces || exhibit_add_faces(latest, file);
    if (latest->scene.faces == latest->scene.model->faces.count)
        scene_report(&latest->scene);
    if (!is_added) {
        complain("%s", latest->scene.error.message);
        return false;
    }
    choose_space(p);
    if (p->explosion > 0)
        painter_explode(p, p->explosion);
    return true;
}

void painter_explode(painter *p, double explosion)
{
    p->explosion = explosion;
    p->camera.reach = (float)explosion;
    for (int i = 0; i < p->count; i++)
        if (!exhibit_explode(&p->exhibits[i], explosion, p->centre))
            complain("out of memory");
}

void painter_cut(painter *p, plane by)
{
    const float edge_on = 1e-4F; /* a cosine */
    camera distant = p->camera;
    distant.orthographic = true;
    vec4 to_eye;
    vec3 normal;
    camera_eye(&distant, to_eye);
    painter_place_step(p, by.normal, normal);
    glm_vec3_divs(normal, (float)p->scale, normal);
    p->section = glm_vec3_dot(normal, to_eye) < -edge_on ? reversed_plane(by) : by;
    p->has_section = true;
}

bool painter_open(painter *p, loft_context *loft, const options *o)
{
    *p = (painter){
        .loft = loft,
        .scale = 1,
        .y_up = o->y_up,
        .camera = {.radius = 1, .orthographic = o->orthographic, .size = {o->size[0], o->size[1]}}};
    camera_look(&p->camera, o->view);
    if (o->has_section)
        painter_cut(p, o->section);
    program_desc stages = {.vertex = (const char *)shader_model_vert,
                           .fragment = (const char *)shader_model_frag};
    p->program = link_program(&stages);
    stages.geometry = (const char *)shader_normals_geom;
    p->normals_program = link_program(&stages);
    glGenVertexArrays(1, &p->line_array);
    glGenVertexArrays(1, &p->empty_array);
    glGenBuffers(1, &p->line_buffer);
    return p->program && p->normals_program;
}

void painter_close(painter *p)
{
    close_exhibits(p->exhibits, p->count);
    exhibit_close(&p->failed);
    free(p->expected);
}

void painter_place_step(const painter *p, const double v[3], vec3 placed)
{
    glm_vec3_copy((vec3){(float)(p->scale * v[0]), (float)(p->scale * (p->y_up ? -v[2] : v[1])),
                         (float)(p->scale * (p->y_up ? v[1] : v[2]))},
                  placed);
}

void painter_place(const painter *p, const double point[3], vec3 placed)
{
    painter_place_step(
        p, (double[]){point[0] - p->centre[0], point[1] - p->centre[1], point[2] - p->centre[2]},
        placed);
}

void painter_unplace_step(const painter *p, const vec3 step, double in_model[3])
{
    in_model[0] = step[0] / p->scale;
    in_model[1] = step[p->y_up ? 2 : 1] / p->scale;
    in_model[2] = (p->y_up ? -step[1] : step[2]) / p->scale;
}

void painter_unplace(const painter *p, const vec3 placed, double in_model[3])
{
    painter_unplace_step(p, placed, in_model);
    for (int k = 0; k < 3; k++)
        in_model[k] += p->centre[k];
}

void painter_project(const painter *p, const double point[3], vec3 pixel)
{
    vec3 placed;
    painter_place(p, point, placed);
    camera_project(&p->camera, placed, pixel);
}

uint64_t painter_edge_flags(const painter *p)
{
    return (p->show & SHOW_SEAMS ? 0 : LOFT_WITHOUT(LOFT_EDGE_SEAM)) |
           (p->show & SHOW_HIDDEN_LINE ? LOFT_WITHOUT(LOFT_EDGE_SMOOTH) : 0);
}

/* Curvature takes a pass of its own, so the meshes have it only while it is shown. */
static bool suit_meshes(const painter *p, exhibit *e)
{
    const bool needs_curvature = p->show & SHOW_CURVATURE;
    if (e->has_curvature == needs_curvature)
        return true;
    e->has_curvature = needs_curvature;
    scene *s = &e->scene;
    if (!scene_create_meshes(s, LOFT_BIT(LOFT_SURFACE) |
                                    (needs_curvature ? LOFT_BIT(LOFT_CURVATURE) : 0))) {
        complain("%s", s->error.message);
        return false;
    }
    for (int set = 0; set < LOFT_SET_COUNT; set++)
        loft_mesh_set_location(s->meshes[set], LOFT_CURVATURE, CURVATURE_LOCATION);
    return true;
}

static bool tessellate_set(painter *p, exhibit *e, int set, loft_adaptive_desc desc)
{
    scene *s = &e->scene;
    mat4 view, projection, matrix;
    loft_view seen = {0};
    camera_matrices(&p->camera, view, projection);
    model_view(p, e, set, view);
    glm_mat4_mul(projection, view, matrix);
    memcpy(seen.matrix, matrix, sizeof matrix);
    desc.views = &seen;
    desc.view_count = 1;
    desc.instances = has_instances(e, set) ? s->instances : NULL;
    desc.least_size = desc.instances && !desc.grow ? LEAST_PIXELS : 0;
    loft_adaptive_desc of_edges = desc;
    of_edges.flags |= painter_edge_flags(p);
    desc.flags |= p->has_section ? LOFT_KEEP_CLOSED : 0;
    bool done = scene_check(s, loft_evaluate_adaptive(s->sets[set], &desc, s->meshes[set])) &&
                (!e->edges[set] || !painter_shows_edges(p) ||
                 scene_check(s, loft_evaluate_adaptive(s->sets[set], &of_edges, e->edges[set])));
    if (!done)
        complain("%s", s->error.message);
    return done;
}

bool painter_tessellate(painter *p, float pixels, bool grow)
{
    loft_adaptive_desc desc = {.pixels = pixels,
                               .viewport = {(float)p->camera.size[0], (float)p->camera.size[1]},
                               .grow = grow,
                               .flags = LOFT_LEVELS | (grow ? 0 : LOFT_FIT)};
    for (int i = 0; i < p->count; i++) {
        if (!suit_meshes(p, &p->exhibits[i]))
            return false;
        for (int set = 0; set < LOFT_SET_COUNT; set++)
            if (p->exhibits[i].scene.sets[set] && !tessellate_set(p, &p->exhibits[i], set, desc))
                return false;
    }
    return true;
}

bool painter_evaluate(painter *p, const options *o)
{
    for (exhibit *e = p->exhibits; e && e < p->exhibits + p->count; e++) {
        if (!suit_meshes(p, e))
            return false;
        if (!scene_evaluate(&e->scene, o) ||
            (painter_shows_edges(p) &&
             !scene_evaluate_edges(&e->scene, o, painter_edge_flags(p), e->edges))) {
            complain("%s", e->scene.error.message);
            return false;
        }
    }
    return true;
}
