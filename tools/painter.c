#include "painter.h"

#include "print.h"
#include "tool_shaders.h"

#include <stdlib.h>
#include <string.h>

enum { MODEL_VIEW, PROJECTION, STYLE, COLOR, SELECTED, TAG, NORMAL_LENGTH }; /* uniforms */
enum { FLAT, LIT, ZEBRA, NUMBERS };

static uint32_t set_size(const loft_model *model, int set)
{
    return set == LOFT_SET_FACES    ? model->faces.count
           : set == LOFT_SET_CURVES ? model->curves.count
                                    : model->surfaces.count;
}

static uint32_t instance_count(const scene *s, int set)
{
    return !s->sets[set]                                       ? 0
           : set == LOFT_SET_FACES && s->model->instance_count ? s->model->instance_count
                                                               : 1;
}

static loft_instance instance_of(const scene *s, int set, uint32_t i)
{
    if (set == LOFT_SET_FACES && s->model->instance_count)
        return s->model->instances[i];
    return (loft_instance){.count = set_size(s->model, set),
                           .matrix = {[0] = 1, [5] = 1, [10] = 1, [15] = 1}};
}

static bool prepare(exhibit *e)
{
    scene *s = &e->scene;
    const loft_mesh_desc lines = {.attributes = LOFT_BIT(LOFT_POSITION), .primitive = LOFT_LINES};
    glGenBuffers(LOFT_SET_COUNT, e->colors);
    for (int set = 0; set < LOFT_SET_COUNT; set++) {
        if (!s->sets[set])
            continue;
        if (set != LOFT_SET_CURVES &&
            !scene_check(s, loft_mesh_create(s->loft, &lines, &e->edges[set])))
            return false;
        glBindBuffer(GL_SHADER_STORAGE_BUFFER, e->colors[set]);
        glBufferData(GL_SHADER_STORAGE_BUFFER, 16 * (GLsizeiptr)set_size(s->model, set), NULL,
                     GL_STATIC_DRAW);
        for (uint32_t k = 0; k < set_size(s->model, set); k++)
            glBufferSubData(GL_SHADER_STORAGE_BUFFER, 16 * (GLintptr)k, 16,
                            s->model->labels[set][k].color);
    }
    const loft_nurbs *first = s->model->surfaces.nurbs, *end = first + s->model->surfaces.count;
    for (const loft_nurbs *n = first; n != end; n++)
        e->net_points += (size_t)n->count[0] * n->count[1];
    double *next = e->net = calloc(e->net_points + 1, 3 * sizeof *e->net);
    for (const loft_nurbs *n = first; n != end && next;
         next += 3 * (size_t)n->count[0] * n->count[1], n++)
        memcpy(next, n->points, 3 * sizeof *next * n->count[0] * n->count[1]);
    return e->net && scene_find_bounds(s);
}

static void close_exhibits(exhibit *exhibits, int count)
{
    for (int i = 0; i < count; i++) {
        exhibit *e = &exhibits[i];
        for (int set = 0; set < LOFT_SET_COUNT; set++)
            loft_mesh_destroy(e->edges[set]);
        glDeleteBuffers(LOFT_SET_COUNT, e->colors);
        free(e->net);
        scene_close(&e->scene);
    }
    free(exhibits);
}

static void frame_exhibits(painter *p)
{
    double high[3], radius = 0;
    for (int k = 0; k < 3; k++) {
        double low = HUGE_VAL;
        high[k] = -HUGE_VAL;
        for (int i = 0; i < p->count; i++) {
            low = fmin(low, p->exhibits[i].scene.low[k]);
            high[k] = fmax(high[k], p->exhibits[i].scene.high[k]);
        }
        p->centre[k] = (low + high[k]) / 2;
        radius = hypot(radius, high[k] - p->centre[k]);
    }
    p->scale = radius > 0 ? 1 / radius : 1;
    painter_place(p, high, p->half);
    camera_fit(&p->camera, p->half);
}

bool painter_load(painter *p, const options *o, char *const *paths, int count)
{
    int wanted = count > 0 ? count : 1;
    exhibit *fresh = calloc((size_t)wanted, sizeof *fresh);
    for (int i = 0; fresh && i < wanted; i++) {
        if (!scene_open(&fresh[i].scene, p->loft, count ? paths[i] : NULL, o,
                        LOFT_BIT(LOFT_SURFACE)) ||
            !prepare(&fresh[i])) {
            complain("%s",
                     fresh[i].scene.error.status ? fresh[i].scene.error.message : "out of memory");
            close_exhibits(fresh, i + 1);
            return false;
        }
    }
    if (!fresh)
        return false;
    close_exhibits(p->exhibits, p->count);
    p->exhibits = fresh;
    p->count = wanted;
    p->selected.exhibit = NULL;
    p->show = o->show ? o->show : SHOW_SHADED | (fresh->scene.model->faces.count ? SHOW_EDGES : 0);
    frame_exhibits(p);
    return true;
}

bool painter_open(painter *p, loft_context *loft, const options *o)
{
    *p = (painter){.loft = loft,
                   .y_up = o->y_up,
                   .camera = {.orthographic = o->orthographic, .size = {o->size[0], o->size[1]}}};
    camera_look(&p->camera, o->view);
    program_desc stages = {.vertex = (const char *)shader_model_vert,
                           .fragment = (const char *)shader_model_frag};
    p->program = link_program(&stages);
    stages.geometry = (const char *)shader_normals_geom;
    p->normals_program = link_program(&stages);
    glGenVertexArrays(1, &p->line_array);
    glGenBuffers(1, &p->line_buffer);
    return p->program && p->normals_program && painter_load(p, o, o->files, o->file_count);
}

void painter_close(painter *p)
{
    close_exhibits(p->exhibits, p->count);
}

static void turn_up(const painter *p, const double v[3], vec3 turned)
{
    glm_vec3_copy((vec3){(float)(p->scale * v[0]), (float)(p->scale * (p->y_up ? -v[2] : v[1])),
                         (float)(p->scale * (p->y_up ? v[1] : v[2]))},
                  turned);
}

void painter_place(const painter *p, const double point[3], vec3 placed)
{
    turn_up(p,
            (double[]){point[0] - p->centre[0], point[1] - p->centre[1], point[2] - p->centre[2]},
            placed);
}

void painter_unplace_step(const painter *p, const vec3 step, double in_model[3])
{
    in_model[0] = step[0] / p->scale;
    in_model[1] = step[p->y_up ? 2 : 1] / p->scale;
    in_model[2] = (p->y_up ? -step[1] : step[2]) / p->scale;
}

/* From a set's mesh to the camera. The large offsets cancel in double. */
static void model_view(const painter *p, const loft_patches *set, const loft_instance *instance,
                       mat4 result)
{
    loft_patches_info info;
    loft_patches_get_info(set, &info);
    const double *m = instance->matrix;
    double origin[3];
    mat4 model = GLM_MAT4_IDENTITY_INIT, view, projection;
    for (size_t k = 0; k < 3; k++) {
        origin[k] = m[k] * info.origin[0] + m[4 + k] * info.origin[1] + m[8 + k] * info.origin[2] +
                    m[12 + k];
        turn_up(p, m + 4 * k, model[k]);
    }
    painter_place(p, origin, model[3]);
    camera_matrices(&p->camera, view, projection);
    glm_mat4_mul(view, model, result);
}

static bool tessellate_set(painter *p, exhibit *e, int set, loft_adaptive_desc desc)
{
    scene *s = &e->scene;
    desc.view_count = instance_count(s, set);
    loft_view *views = calloc(desc.view_count, sizeof *views);
    mat4 view, projection, matrix;
    camera_matrices(&p->camera, view, projection);
    for (uint32_t i = 0; views && i < desc.view_count; i++) {
        loft_instance instance = instance_of(s, set, i);
        model_view(p, s->sets[set], &instance, view);
        glm_mat4_mul(projection, view, matrix);
        views[i] = (loft_view){.first = instance.first, .count = instance.count};
        memcpy(views[i].matrix, matrix, sizeof matrix);
    }
    desc.views = views;
    bool done = scene_check(s, loft_evaluate_adaptive(s->sets[set], &desc, s->meshes[set])) &&
                (!e->edges[set] || !(p->show & SHOW_EDGES) ||
                 scene_check(s, loft_evaluate_adaptive(s->sets[set], &desc, e->edges[set])));
    free(views);
    if (!done)
        complain("%s", s->error.message);
    return done;
}

bool painter_tessellate(painter *p, float pixels, bool grow)
{
    loft_adaptive_desc desc = {.pixels = pixels,
                               .viewport = {(float)p->camera.size[0], (float)p->camera.size[1]},
                               .capacity = p->capacity,
                               .grow = grow};
    for (exhibit *e = p->exhibits; e < p->exhibits + p->count; e++)
        for (int set = 0; set < LOFT_SET_COUNT; set++)
            if (e->scene.sets[set] && !tessellate_set(p, e, set, desc))
                return false;
    return true;
}

bool painter_evaluate(painter *p, const options *o)
{
    for (exhibit *e = p->exhibits; e < p->exhibits + p->count; e++) {
        scene lines = e->scene; /* the same sets, into the meshes of their edges */
        options by_tolerance = *o;
        by_tolerance.grid = 0;
        lines.sets[LOFT_SET_CURVES] = NULL;
        memcpy(lines.meshes, e->edges, sizeof lines.meshes);
        if (!scene_evaluate(&e->scene, o) ||
            ((p->show & SHOW_EDGES) && !scene_evaluate(&lines, &by_tolerance))) {
            complain("%s", lines.error.status ? lines.error.message : e->scene.error.message);
            return false;
        }
    }
    return true;
}

typedef enum layer { SURFACES, EDGES, CURVES } layer;

/* Draws one layer of every instance. In NUMBERS, gives what the number `wanted` was drawn for. */
static pick draw_layer(const painter *p, layer which, int style, const vec4 color, uint32_t wanted)
{
    pick found = {0};
    uint32_t tag = 1;
    glUniform1i(STYLE, style);
    for (int k = 0; k < p->count * LOFT_SET_COUNT; k++) {
        exhibit *e = &p->exhibits[k / LOFT_SET_COUNT];
        int set = k % LOFT_SET_COUNT;
        for (uint32_t i = 0;
             (set == LOFT_SET_CURVES) == (which == CURVES) && i < instance_count(&e->scene, set);
             i++) {
            loft_instance instance = instance_of(&e->scene, set, i);
            const pick *s = &p->selected;
            mat4 matrix;
            model_view(p, e->scene.sets[set], &instance, matrix);
            glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, e->colors[set]);
            glUniformMatrix4fv(MODEL_VIEW, 1, GL_FALSE, matrix[0]);
            glUniform4fv(COLOR, 1,
                         style == LIT && instance.label.color[3] > 0 ? instance.label.color
                                                                     : color);
            glUniform1ui(SELECTED, s->exhibit == e && s->set == set && s->instance == i
                                       ? s->surface
                                       : UINT32_MAX);
            glUniform1ui(TAG, tag - instance.first);
            if (wanted - tag < instance.count)
                found = (pick){e, set, i, instance.first + wanted - tag};
            tag += instance.count;
            loft_mesh *mesh = which == EDGES ? e->edges[set] : e->scene.meshes[set];
            if (wanted)
                continue;
            if (instance.count == set_size(e->scene.model, set))
                loft_mesh_draw(mesh);
            else
                loft_mesh_draw_surfaces(mesh, instance.first, instance.count);
        }
    }
    return found;
}

void painter_lines(const painter *p, GLenum mode, vec3 *points, size_t count, mat4 matrix,
                   vec4 color)
{
    mat4 identity = GLM_MAT4_IDENTITY_INIT;
    glUseProgram(p->program);
    glUniformMatrix4fv(MODEL_VIEW, 1, GL_FALSE, identity[0]);
    glUniformMatrix4fv(PROJECTION, 1, GL_FALSE, matrix[0]);
    glUniform1i(STYLE, FLAT);
    glUniform4fv(COLOR, 1, color);
    glBindVertexArray(p->line_array);
    glBindBuffer(GL_ARRAY_BUFFER, p->line_buffer);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(count * sizeof *points), points, GL_STREAM_DRAW);
    glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(0);
    glDrawArrays(mode, 0, (GLsizei)count);
}

static void draw_net(const painter *p, const exhibit *e, mat4 matrix)
{
    vec3 *lines = calloc(4 * e->net_points + 1, sizeof *lines);
    const double *point = e->net;
    size_t count = 0;
    for (uint32_t s = 0; lines && s < e->scene.model->surfaces.count; s++) {
        const uint32_t *size = e->scene.model->surfaces.nurbs[s].count;
        for (uint32_t k = 0; size[0] && k < size[0] * size[1]; k++, point += 3) {
            painter_place(p, point, lines[count++]);
            painter_place(p, k % size[0] ? point - 3 : point, lines[count++]);
            painter_place(p, point, lines[count++]);
            painter_place(p, k >= size[0] ? point - 3 * (size_t)size[0] : point, lines[count++]);
        }
    }
    glPointSize(6);
    painter_lines(p, GL_LINES, lines, count, matrix, (vec4){0.85F, 0.35F, 0.1F, 1});
    painter_lines(p, GL_POINTS, lines, count, matrix, (vec4){0.75F, 0.1F, 0.1F, 1});
    free(lines);
}

static void begin(const painter *p, GLuint program, mat4 view_projection)
{
    mat4 view, projection;
    camera_matrices(&p->camera, view, projection);
    glm_mat4_mul(projection, view, view_projection);
    glViewport(0, 0, p->camera.size[0], p->camera.size[1]);
    glEnable(GL_DEPTH_TEST);
    glUseProgram(program);
    glUniformMatrix4fv(PROJECTION, 1, GL_FALSE, projection[0]);
}

void painter_draw(painter *p)
{
    mat4 matrix;
    begin(p, p->program, matrix);
    glClearColor(0.955F, 0.96F, 0.97F, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(1.5F, 2);
    draw_layer(p, SURFACES, p->show & SHOW_ZEBRA ? ZEBRA : LIT, (vec4){0.56F, 0.68F, 0.82F, 1}, 0);
    draw_layer(p, CURVES, FLAT, (vec4){0.05F, 0.2F, 0.55F, 1}, 0);
    if (p->show & SHOW_EDGES)
        draw_layer(p, EDGES, FLAT, (vec4){0.08F, 0.09F, 0.12F, 1}, 0);
    if (p->show & SHOW_WIREFRAME) {
        glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
        draw_layer(p, SURFACES, FLAT, (vec4){0.15F, 0.2F, 0.3F, 1}, 0);
        glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
    }
    if (p->show & SHOW_NORMALS) {
        begin(p, p->normals_program, matrix);
        glUniform1f(NORMAL_LENGTH, 0.04F * p->camera.radius);
        draw_layer(p, SURFACES, FLAT, (vec4){0.1F, 0.5F, 0.2F, 1}, 0);
    }
    glDisable(GL_DEPTH_TEST);
    for (int i = 0; i < p->count && (p->show & SHOW_NET); i++)
        draw_net(p, &p->exhibits[i], matrix);
}

pick painter_pick(painter *p, int x, int y)
{
    mat4 matrix;
    unsigned char b[4];
    begin(p, p->program, matrix);
    glViewport(-x, y + 1 - p->camera.size[1], p->camera.size[0], p->camera.size[1]);
    glClearColor(0, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    draw_layer(p, SURFACES, NUMBERS, (vec4){0}, 0);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, b);
    uint32_t number = b[0] | (uint32_t)b[1] << 8 | (uint32_t)b[2] << 16 | (uint32_t)b[3] << 24;
    return number ? draw_layer(p, SURFACES, NUMBERS, (vec4){0}, number) : (pick){0};
}
