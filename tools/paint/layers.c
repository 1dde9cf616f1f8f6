#include "paint/layers.h"

/* From coordinates that count from a point of the model. The large offsets cancel in double. */
static void view_from(const painter *p, const double origin[3], mat4 result)
{
    mat4 model = GLM_MAT4_IDENTITY_INIT, view, projection;
    for (int k = 0; k < 3; k++)
        painter_place_step(p, (double[]){k == 0, k == 1, k == 2}, model[k]);
    painter_place(p, origin, model[3]);
    camera_matrices(&p->camera, view, projection);
    glm_mat4_mul(view, model, result);
}

void model_view(const painter *p, const exhibit *e, int set, mat4 result)
{
    loft_patches_info info;
    loft_patches_get_info(e->scene.sets[set], &info);
    view_from(p, has_instances(e, set) ? e->centre : info.origin, result);
}

void begin_layers(const painter *p, GLuint program)
{
    mat4 view, projection;
    camera_matrices(&p->camera, view, projection);
    glViewport(0, 0, p->camera.size[0], p->camera.size[1]);
    glEnable(GL_DEPTH_TEST);
    glUseProgram(program);
    glUniformMatrix4fv(PROJECTION, 1, GL_FALSE, projection[0]);
}

void plane_in_view(const painter *p, vec4 result)
{
    mat4 view, projection;
    vec3 normal;
    camera_matrices(&p->camera, view, projection);
    painter_place_step(p, p->section.normal, normal);
    glm_vec3_divs(normal, (float)p->scale, normal);
    glm_mat4_mulv3(view, normal, 0, result);
    const double height =
        p->scale * (p->section.offset - dot_product(p->section.normal, p->centre));
    const double far_away = 1e6; /* in sizes of the model */
    result[3] = -(float)fmin(fmax(height, -far_away), far_away) - glm_vec3_dot(result, view[3]);
}

/* A face that lies in the plane goes too, and the cap takes its place. */
void set_cutting(const painter *p, bool cuts)
{
    const float rounding = 2e-6F; /* of coordinates as the camera sees them */
    if (!cuts || !p->has_section) {
        glUniform4f(CUT, 0, 0, 0, -1); /* llvmpipe clips even when that is disabled */
        glDisable(GL_CLIP_DISTANCE0);
        return;
    }
    vec4 cut;
    plane_in_view(p, cut);
    cut[3] += rounding * (1 + p->camera.reach + 4 * p->camera.radius);
    glUniform4fv(CUT, 1, cut);
    glEnable(GL_CLIP_DISTANCE0);
}

double flat_radius(const painter *p)
{
    return pow(10, ceil(log10(2 / p->scale)));
}

/* Each piece is a draw, with what a mesh of instances would feed to the vertex shader. */
void draw_plain_triangles(const exhibit *e)
{
    const plain_mesh *mesh = &e->triangles;
    glBindVertexArray(mesh->array);
    for (uint32_t k = 0; k < e->placed_count; k++) {
        const placed_piece *piece = &e->placed[k];
        const size_t first = mesh->first_index[piece->first];
        const size_t count = mesh->first_index[piece->first + piece->count] - first;
        if (!count || e->hidden[k])
            continue;
        const matrix m = matrix_of_piece(e, k);
        box origin = empty_box();
        box_add(&origin, m.at, mesh->origin);
        for (size_t column = 0; column < 3; column++)
            glVertexAttrib4dv(LOFT_INSTANCE_MATRIX + (GLuint)column, m.at + 4 * column);
        glVertexAttrib4d(LOFT_INSTANCE_MATRIX + 3, origin.low[0] - e->centre[0],
                         origin.low[1] - e->centre[1], origin.low[2] - e->centre[2], 1);
        glVertexAttribI1ui(LOFT_INSTANCE, k);
        // NOLINTNEXTLINE(performance-no-int-to-ptr): GL takes the offset as a pointer
        const void *offset = (const void *)(first * sizeof(uint32_t));
        glDrawElements(GL_TRIANGLES, (GLsizei)count, GL_UNSIGNED_INT, offset);
    }
}

/* `which` is the fixed piece of the curves or of the points. */
static void choose_wires(const exhibit *e, int which)
{
    glUniform1ui(UNSHOWN, (is_wire_shown(e, which, true) ? 0 : LOOK_HIDDEN) |
                              (is_wire_shown(e, which, false) ? 0U : LOOK_PLAIN));
}

static void draw_points(const painter *p, const exhibit *e)
{
    enum { POINT_PIXELS = 5 };
    mat4 matrix;
    view_from(p, e->points.origin, matrix);
    glUniformMatrix4fv(MODEL_VIEW, 1, GL_FALSE, matrix[0]);
    glUniform1ui(PIECE, fixed_piece(e, POINTS_PIECE));
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, e->looks[POINTS_PIECE]);
    choose_wires(e, POINTS_PIECE);
    glPointSize(POINT_PIXELS);
    glBindVertexArray(e->points.array);
    glDrawArrays(GL_POINTS, 0, (GLsizei)point_count(e->scene.model));
}

static bool is_in_layer(int set, layer which)
{
    return which == WIRES     ? set == LOFT_SET_CURVES
           : which == EDGES   ? set == LOFT_SET_FACES
           : which == BORDERS ? set == LOFT_SET_SURFACES
                              : set != LOFT_SET_CURVES;
}

static void draw_set(const painter *p, const exhibit *e, int set, layer which, int style)
{
    const bool instanced = has_instances(e, set);
    if (!instanced && which != WIRES && e->hidden[fixed_piece(e, set)])
        return;
    const pick *s = &p->selected;
    const bool holds_selection =
        s->exhibit == e && s->set == set && (which == EDGES) == (s->edge != NOTHING);
    mat4 matrix;
    model_view(p, e, set, matrix);
    glUniformMatrix4fv(MODEL_VIEW, 1, GL_FALSE, matrix[0]);
    glUniform3ui(SELECTED, holds_selection ? s->piece : NOTHING, s->surface, s->edge);
    glUniform1ui(TAG, tag_of((int)(e - p->exhibits) * LOFT_SET_COUNT + set, which == EDGES));
    glUniform1ui(PIECE, instanced ? NOTHING : fixed_piece(e, set));
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, e->looks[set]);
    if (which == WIRES)
        choose_wires(e, set);
    loft_mesh_draw(which == EDGES || which == BORDERS ? e->edges[set] : e->scene.meshes[set]);
    if (which != SURFACES || !instanced || !e->triangles.array)
        return;
    /* They have no edges and no curvature, so only their shading shows their shape. */
    glUniform1i(STYLE, p->show & (SHOW_HIDDEN_LINE | SHOW_CURVATURE) ? LIT : style);
    draw_plain_triangles(e);
    glUniform1i(STYLE, style);
}

void draw_layer(const painter *p, layer which, int style, const vec4 color)
{
    glUniform4fv(COLOR, 1, color);
    glUniform1i(STYLE, style);
    set_cutting(p, true);
    for (const exhibit *e = p->exhibits; e && e < p->exhibits + p->count; e++) {
        glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 1, e->piece_looks);
        for (int set = 0; set < LOFT_SET_COUNT; set++)
            if (e->scene.sets[set] && is_in_layer(set, which))
                draw_set(p, e, set, which, style);
        if (which == WIRES && e->points.array)
            draw_points(p, e);
    }
    set_cutting(p, false);
}

void draw_surfaces(const painter *p)
{
    glUniform1f(FLAT_RADIUS, (float)flat_radius(p));
    if (p->show & SHOW_CURVATURE)
        draw_layer(p, SURFACES, CURVATURE, PLAIN_COLOR);
    else if (p->show & SHOW_HIDDEN_LINE)
        draw_layer(p, SURFACES, FLAT, (vec4){1, 1, 1, 1});
    else
        draw_layer(p, SURFACES, p->show & SHOW_ZEBRA ? ZEBRA : LIT, PLAIN_COLOR);
}
