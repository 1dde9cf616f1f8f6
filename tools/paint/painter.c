#include "paint/painter.h"

#include "print.h"
#include "tool_shaders.h"

#include <stdlib.h>
#include <string.h>

enum { MODEL_VIEW, PROJECTION, STYLE, COLOR, SELECTED, TAG, NORMAL_LENGTH, PIECE }; /* uniforms */
enum { FLAT, LIT, ZEBRA, SELECTED_EDGE };
enum { PICK_REACH = 4, PICK_SIDE = 2 * PICK_REACH + 1 }; /* pixels */
enum { LEAST_PIXELS = 1 }; /* across an instance that the viewer draws */

static void close_exhibits(exhibit *exhibits, int count)
{
    for (int i = 0; i < count; i++)
        exhibit_close(&exhibits[i]);
    free(exhibits);
}

/* The camera is moved with the space, so that it sees the same. */
static void choose_space(painter *p)
{
    double target[3];
    painter_unplace_step(p, p->camera.target, target);
    box all = empty_box();
    double radius = 0, old_scale = p->scale;
    for (int i = 0; i < p->count; i++)
        box_include(&all, p->exhibits[i].scene.bounds);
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
    if (!exhibit_open(&fresh, p->loft, file)) {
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
    return true;
}

bool painter_open(painter *p, loft_context *loft, const options *o)
{
    *p = (painter){
        .loft = loft,
        .scale = 1,
        .y_up = o->y_up,
        .camera = {.radius = 1, .orthographic = o->orthographic, .size = {o->size[0], o->size[1]}}};
    camera_look(&p->camera, o->view);
    program_desc stages = {.vertex = (const char *)shader_model_vert,
                           .fragment = (const char *)shader_model_frag};
    p->program = link_program(&stages);
    stages.geometry = (const char *)shader_normals_geom;
    p->normals_program = link_program(&stages);
    glGenVertexArrays(1, &p->line_array);
    glGenBuffers(1, &p->line_buffer);
    return p->program && p->normals_program;
}

void painter_close(painter *p)
{
    close_exhibits(p->exhibits, p->count);
    exhibit_close(&p->failed);
    free(p->expected);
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

/* To the camera, from a set's mesh or from the world of its instances. The large offsets cancel in
 * double. */
static void model_view(const painter *p, const exhibit *e, int set, mat4 result)
{
    loft_patches_info info;
    loft_patches_get_info(e->scene.sets[set], &info);
    mat4 model = GLM_MAT4_IDENTITY_INIT, view, projection;
    for (int k = 0; k < 3; k++)
        turn_up(p, (double[]){k == 0, k == 1, k == 2}, model[k]);
    painter_place(p, has_instances(e, set) ? e->centre : info.origin, model[3]);
    camera_matrices(&p->camera, view, projection);
    glm_mat4_mul(view, model, result);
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
    bool done = scene_check(s, loft_evaluate_adaptive(s->sets[set], &desc, s->meshes[set])) &&
                (!e->edges[set] || !(p->show & SHOW_EDGES) ||
                 scene_check(s, loft_evaluate_adaptive(s->sets[set], &desc, e->edges[set])));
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
    for (int i = 0; i < p->count; i++)
        for (int set = 0; set < LOFT_SET_COUNT; set++)
            if (p->exhibits[i].scene.sets[set] && !tessellate_set(p, &p->exhibits[i], set, desc))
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

/* The edges of faces have numbers, and the borders of untrimmed surfaces have none. */
typedef enum layer { SURFACES, EDGES, BORDERS, CURVES } layer;

/* What the picture for picking holds of a mesh. It is never 0. */
static uint32_t tag_of(int exhibit_and_set, bool edges)
{
    return 2 * (uint32_t)(exhibit_and_set + 1) + edges;
}

static bool is_in_layer(int set, layer which)
{
    return which == CURVES    ? set == LOFT_SET_CURVES
           : which == EDGES   ? set == LOFT_SET_FACES
           : which == BORDERS ? set == LOFT_SET_SURFACES
                              : set != LOFT_SET_CURVES;
}

static void draw_layer(const painter *p, layer which, int style, const vec4 color)
{
    glUniform4fv(COLOR, 1, color);
    for (int k = 0; k < p->count * LOFT_SET_COUNT; k++) {
        const exhibit *e = &p->exhibits[k / LOFT_SET_COUNT];
        int set = k % LOFT_SET_COUNT;
        bool instanced = has_instances(e, set);
        if (!e->scene.sets[set] || !is_in_layer(set, which) ||
            (!instanced && e->hidden[piece_of_set(e, set)]))
            continue;
        const pick *s = &p->selected;
        mat4 matrix;
        model_view(p, e, set, matrix);
        glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, e->colors[set]);
        glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 1, e->instance_colors);
        glUniformMatrix4fv(MODEL_VIEW, 1, GL_FALSE, matrix[0]);
        glUniform1i(STYLE, style);
        bool holds_selection =
            s->exhibit == e && s->set == set && (which == EDGES) == (s->edge != NOTHING);
        glUniform3ui(SELECTED, holds_selection ? s->piece : NOTHING, s->surface, s->edge);
        glUniform1ui(TAG, tag_of(k, which == EDGES));
        glUniform1ui(PIECE, instanced ? NOTHING : piece_of_set(e, set));
        loft_mesh_draw(which == EDGES || which == BORDERS ? e->edges[set] : e->scene.meshes[set]);
    }
}

void painter_lines(const painter *p, GLenum mode, vec3 *points, size_t count, mat4 matrix,
                   vec4 color)
{
    mat4 identity = GLM_MAT4_IDENTITY_INIT;
    glUseProgram(p->program);
    glUniformMatrix4fv(MODEL_VIEW, 1, GL_FALSE, identity[0]);
    glUniformMatrix4fv(PROJECTION, 1, GL_FALSE, matrix[0]);
    glUniform1i(STYLE, FLAT);
    glUniform1ui(PIECE, 0);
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
    draw_layer(p, SURFACES, p->show & SHOW_ZEBRA ? ZEBRA : LIT, (vec4){0.56F, 0.68F, 0.82F, 1});
    draw_layer(p, CURVES, FLAT, (vec4){0.05F, 0.2F, 0.55F, 1});
    if (p->show & SHOW_EDGES) {
        const vec4 ink = {0.08F, 0.09F, 0.12F, 1};
        draw_layer(p, EDGES, FLAT, ink);
        draw_layer(p, BORDERS, FLAT, ink);
    }
    if ((p->show & SHOW_EDGES) && p->selected.exhibit && p->selected.edge != NOTHING) {
        glLineWidth(4);
        glDepthFunc(GL_LEQUAL);
        draw_layer(p, EDGES, SELECTED_EDGE, (vec4){1, 0.25F, 0, 1});
        glDepthFunc(GL_LESS);
        glLineWidth(1);
    }
    if (p->show & SHOW_WIREFRAME) {
        glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
        draw_layer(p, SURFACES, FLAT, (vec4){0.15F, 0.2F, 0.3F, 1});
        glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
    }
    if (p->show & SHOW_NORMALS) {
        begin(p, p->normals_program, matrix);
        glUniform1f(NORMAL_LENGTH, 0.04F * p->camera.radius);
        draw_layer(p, SURFACES, FLAT, (vec4){0.1F, 0.5F, 0.2F, 1});
    }
    glDisable(GL_DEPTH_TEST);
    for (int i = 0; i < p->count && (p->show & SHOW_NET); i++)
        if (!p->exhibits[i].hidden[piece_of_set(&p->exhibits[i], LOFT_SET_SURFACES)])
            draw_net(p, &p->exhibits[i], matrix);
}

/* Its second attachment takes the numbers that model.frag writes. */
static void bind_pick_target(painter *p)
{
    if (!p->pick_target) {
        GLuint numbers;
        p->pick_target = bind_new_framebuffer(PICK_SIDE, PICK_SIDE, 0);
        glGenRenderbuffers(1, &numbers);
        glBindRenderbuffer(GL_RENDERBUFFER, numbers);
        glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA32UI, PICK_SIDE, PICK_SIDE);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, GL_RENDERBUFFER, numbers);
        glDrawBuffers(2, (GLenum[]){GL_NONE, GL_COLOR_ATTACHMENT1});
        glReadBuffer(GL_COLOR_ATTACHMENT1);
    }
    glBindFramebuffer(GL_FRAMEBUFFER, p->pick_target);
}

typedef struct picked_pixel {
    uint32_t piece, surface, edge, tag;
} picked_pixel;

static pick choose_pick(painter *p, picked_pixel pixels[PICK_SIDE][PICK_SIDE])
{
    picked_pixel best = pixels[PICK_REACH][PICK_REACH];
    int nearest = PICK_REACH * PICK_REACH + 1;
    for (int y = -PICK_REACH; y <= PICK_REACH; y++) {
        for (int x = -PICK_REACH; x <= PICK_REACH; x++) {
            picked_pixel here = pixels[PICK_REACH + y][PICK_REACH + x];
            if (here.tag % 2 && here.edge != LOFT_NO_EDGE && x * x + y * y < nearest) {
                nearest = x * x + y * y;
                best = here;
            }
        }
    }
    bool is_edge = best.tag % 2;
    if (!best.tag || (is_edge && best.edge == LOFT_NO_EDGE))
        return (pick){0};
    uint32_t k = best.tag / 2 - 1;
    return (pick){&p->exhibits[k / LOFT_SET_COUNT], (int)(k % LOFT_SET_COUNT), best.piece,
                  is_edge ? NOTHING : best.surface, is_edge ? best.edge : NOTHING};
}

pick painter_pick(painter *p, int x, int y)
{
    mat4 matrix;
    picked_pixel pixels[PICK_SIDE][PICK_SIDE];
    const int *size = p->camera.size;
    bind_pick_target(p);
    begin(p, p->program, matrix);
    glViewport(PICK_REACH - x, PICK_REACH + y + 1 - size[1], size[0], size[1]);
    glClearBufferuiv(GL_COLOR, 1, (GLuint[4]){0});
    glClear(GL_DEPTH_BUFFER_BIT);
    draw_layer(p, SURFACES, FLAT, (vec4){0});
    if (p->show & SHOW_EDGES)
        draw_layer(p, EDGES, FLAT, (vec4){0});
    glReadPixels(0, 0, PICK_SIDE, PICK_SIDE, GL_RGBA_INTEGER, GL_UNSIGNED_INT, pixels);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    return choose_pick(p, pixels);
}
