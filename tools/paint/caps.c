/* The caps of a section, each in the colour of its solid.
 *
 * Each line of the section makes a triangle with one point of the plane. Where a pixel is inside a
 * solid, one more of its triangles faces one way than the other. So each triangle adds its solid's
 * colour and 1 to a texture, or takes them away, and what is left says what to draw in the plane.
 * That takes one draw for any number of solids. A solid that is only triangles has no lines. Those
 * of its triangles that the cut leaves serve in the same way. */
#include "paint/layers.h"

#include "tool_shaders.h"

#include <stdlib.h>

enum { LOOK_CAPPED = 1 };     /* as in count_caps.frag */
enum { LONGEST_SIDE = 4096 }; /* of the texture. A larger picture has coarser caps. */

/* ---- The colour of each solid ---- */

/* The first face of the solid that each face is in, or NOTHING if that is open. A void belongs to
 * the solid before it, and so do the faces of a piece that are only triangles. */
static void find_solids(const exhibit *e, uint32_t *solids)
{
    const scene *s = &e->scene;
    for (uint32_t k = 0; k < e->placed_count; k++)
        solids[e->placed[k].first] = NOTHING; /* it marks where a piece starts */
    for (uint32_t f = 0, latest = NOTHING; f < s->faces; f++) {
        loft_face_info face = {0};
        latest = solids[f] == NOTHING ? NOTHING : latest;
        const bool is_plain =
            triangles_of(s->model, f) && s->model->in_solid && s->model->in_solid[f];
        const bool is_closed =
            loft_patches_describe_face(s->sets[LOFT_SET_FACES], f, &face) && face.closed;
        const bool goes_on = is_plain || (s->model->faces.faces[f].flags & LOFT_VOID_SHELL);
        solids[f] = NOTHING;
        if (is_plain || is_closed)
            latest = solids[f] = goes_on && latest != NOTHING ? latest : is_plain ? f : face.shell;
    }
}

static bool same_color(look a, look b)
{
    return a.color[0] == b.color[0] && a.color[1] == b.color[1] && a.color[2] == b.color[2] &&
           a.color[3] == b.color[3];
}

/* A solid takes the colour that most of its faces have, by Boyer and Moore's vote. Meanwhile the
 * flags of its first face count the votes. */
static void choose_colors(const loft_label *labels, const uint32_t *solids, uint32_t count,
                          look *looks)
{
    for (uint32_t f = 0; f < count; f++) {
        if (solids[f] == NOTHING)
            continue;
        look *leader = &looks[solids[f]], own = look_of(&labels[f], 0);
        *leader = leader->flags ? *leader : own;
        leader->flags = same_color(*leader, own) ? leader->flags + 1 : leader->flags - 1;
    }
    for (uint32_t f = count; f-- > 0;) {
        looks[f] = solids[f] == NOTHING ? (look){0} : looks[solids[f]];
        looks[f].flags = solids[f] == NOTHING ? 0 : LOOK_CAPPED;
    }
}

/* Untrimmed surfaces have no topology, so a coarse mesh has to tell. */
static bool are_surfaces_closed(const scene *s)
{
    loft_mesh *mesh = NULL;
    loft_mesh_info info;
    loft_mesh_data data;
    loft_summary summary = {0};
    loft_export_desc desc = {.model = s->model};
    desc.info[LOFT_SET_SURFACES] = &info;
    desc.data[LOFT_SET_SURFACES] = &data;
    const loft_adaptive_desc coarse = {.tolerance = 10 * s->tolerance, .grow = true};
    if (loft_mesh_create(s->loft, NULL, &mesh) == LOFT_OK &&
        loft_evaluate_adaptive(s->sets[LOFT_SET_SURFACES], &coarse, mesh) == LOFT_OK &&
        loft_mesh_read(mesh, &data) == LOFT_OK) {
        loft_mesh_get_info(mesh, &info);
        loft_export(&desc, &summary, NULL);
    }
    loft_mesh_destroy(mesh);
    return summary.closed;
}

static bool upload_cap_looks(const exhibit *e, int set)
{
    const scene *s = &e->scene;
    const uint32_t count = set == LOFT_SET_FACES ? s->model->faces.count : s->model->surfaces.count;
    uint32_t *solids = calloc((size_t)count + 1, sizeof *solids);
    look *looks = calloc((size_t)count + 1, sizeof *looks);
    const bool has_room = solids && looks;
    if (has_room && set == LOFT_SET_FACES) {
        find_solids(e, solids);
        choose_colors(s->model->labels[set], solids, s->faces, looks);
    } else if (has_room && are_surfaces_closed(s)) {
        choose_colors(s->model->labels[set], solids, count, looks);
    }
    if (has_room)
        fill_buffer(e->caps.buffers[set], looks, ((size_t)count + 1) * sizeof *looks);
    free(solids);
    free(looks);
    return has_room;
}

static bool update_cap_looks(exhibit *e)
{
    const scene *s = &e->scene;
    if (e->caps.buffers[0] && e->caps.faces == s->faces)
        return true;
    if (!e->caps.buffers[0])
        glGenBuffers(LOFT_SET_COUNT, e->caps.buffers);
    for (int set = 0; set < LOFT_SET_COUNT; set++)
        if (s->sets[set] && set != LOFT_SET_CURVES && !upload_cap_looks(e, set))
            return false;
    e->caps.faces = s->faces;
    return true;
}

/* ---- Counting ---- */

static void open_caps(caps *c)
{
    program_desc stages = {.vertex = (const char *)shader_model_vert,
                           .fragment = (const char *)shader_cap_frag};
    c->draw = link_program(&stages);
    stages.fragment = (const char *)shader_count_caps_frag;
    c->from_triangles = link_program(&stages);
    stages.geometry = (const char *)shader_fan_geom;
    c->from_lines = link_program(&stages);
    glGenFramebuffers(1, &c->framebuffer);
    glGenTextures(1, &c->sums);
}

static void bind_sums(caps *c, const int picture[2])
{
    const int width = (int)fmin(picture[0], LONGEST_SIDE);
    const int height = (int)fmin(picture[1], LONGEST_SIDE);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, c->framebuffer);
    if (c->size[0] != width || c->size[1] != height) {
        glBindTexture(GL_TEXTURE_2D, c->sums);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, width, height, 0, GL_RGBA, GL_FLOAT, NULL);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
        glFramebufferTexture(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, c->sums, 0);
        c->size[0] = width;
        c->size[1] = height;
    }
    glClearBufferfv(GL_COLOR, 0, (GLfloat[4]){0});
}

/* The point of the plane that is nearest to the middle of the model, as the camera sees it. */
static void find_pivot(const painter *p, const vec4 cut, vec3 pivot)
{
    mat4 view, projection;
    camera_matrices(&p->camera, view, projection);
    glm_vec3_copy(view[3], pivot);
    glm_vec3_muladds((float *)cut, -glm_vec3_dot((float *)cut, pivot) - cut[3], pivot);
}

static void begin_counting(const painter *p, const exhibit *e, int set, GLuint program)
{
    begin_layers(p, program);
    glViewport(0, 0, p->caps.size[0], p->caps.size[1]);
    glUniform4fv(COLOR, 1, PLAIN_COLOR);
    glUniform1i(ADDS_FRONTS, program == p->caps.from_lines);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, e->caps.buffers[set]);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 1, e->piece_looks);
}

static void count_set(const painter *p, const exhibit *e, int set)
{
    vec4 cut;
    vec3 pivot;
    plane_in_view(p, cut);
    find_pivot(p, cut, pivot);
    begin_counting(p, e, set, p->caps.from_lines);
    glUniform3fv(PIVOT, 1, pivot);
    draw_contours_of(p, e, set, SECTION_LINES);
    if (!has_instances(e, set) || !e->triangles.array)
        return;
    mat4 to_camera;
    model_view(p, e, set, to_camera);
    begin_counting(p, e, set, p->caps.from_triangles);
    glUniformMatrix4fv(MODEL_VIEW, 1, GL_FALSE, to_camera[0]);
    glUniform1ui(PIECE, NOTHING);
    set_cutting(p, true);
    draw_plain_triangles(e);
    set_cutting(p, false);
}

void find_caps(painter *p)
{
    if (!p->has_section || !p->has_contours)
        return;
    if (!p->caps.framebuffer)
        open_caps(&p->caps);
    GLint picture;
    glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &picture);
    bind_sums(&p->caps, p->camera.size);
    glEnable(GL_BLEND);
    glEnable(GL_DEPTH_CLAMP);
    glBlendFunc(GL_ONE, GL_ONE);
    for (exhibit *e = p->exhibits; e && e < p->exhibits + p->count; e++)
        for (int set = 0; set < LOFT_SET_COUNT; set++)
            if (e->contours[SECTION_LINES][set] && update_cap_looks(e))
                count_set(p, e, set);
    glDisable(GL_DEPTH_CLAMP);
    glDisable(GL_BLEND);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, (GLuint)picture);
}

/* ---- Drawing ---- */

void draw_caps(const painter *p)
{
    if (!p->has_section || !p->has_contours || !p->caps.framebuffer)
        return;
    vec4 cut;
    vec3 pivot, sides[2], corners[4];
    plane_in_view(p, cut);
    find_pivot(p, cut, pivot);
    glm_vec3_cross(cut, fabsf(cut[0]) < 0.5F ? GLM_XUP : GLM_YUP, sides[0]);
    glm_vec3_normalize(sides[0]);
    glm_vec3_cross(cut, sides[0], sides[1]);
    const float half = 1.5F + p->camera.reach; /* the square covers the model */
    for (int k = 0; k < 4; k++) {
        glm_vec3_copy(pivot, corners[k]);
        glm_vec3_muladds(sides[0], k & 1 ? half : -half, corners[k]);
        glm_vec3_muladds(sides[1], k & 2 ? half : -half, corners[k]);
    }
    mat4 view, projection, identity = GLM_MAT4_IDENTITY_INIT;
    camera_matrices(&p->camera, view, projection);
    glUseProgram(p->caps.draw);
    glUniformMatrix4fv(PROJECTION, 1, GL_FALSE, projection[0]);
    glUniformMatrix4fv(MODEL_VIEW, 1, GL_FALSE, identity[0]);
    glUniform1ui(PIECE, 0);
    glUniform1ui(TAG, CAP_TAG);
    glUniform1i(STYLE, (p->show & SHOW_HIDDEN_LINE) != 0);
    glUniform3fv(CAP_NORMAL, 1, cut);
    glBindTexture(GL_TEXTURE_2D, p->caps.sums);
    draw_positions(p, GL_TRIANGLE_STRIP, corners, 4);
}
