/* One picture: the layers, in the order that the painter's modes ask for. */
#include "paint/layers.h"

#include <stdlib.h>

void draw_positions(const painter *p, GLenum mode, vec3 *points, size_t count)
{
    glBindVertexArray(p->line_array);
    glBindBuffer(GL_ARRAY_BUFFER, p->line_buffer);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(count * sizeof *points), points, GL_STREAM_DRAW);
    glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(0);
    glDrawArrays(mode, 0, (GLsizei)count);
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
    draw_positions(p, mode, points, count);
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

static void clear(const painter *p)
{
    begin_layers(p, p->program);
    glClearColor(0.955F, 0.96F, 0.97F, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(1.5F, 2);
}

static void draw_wires(const painter *p)
{
    draw_layer(p, WIRES, OWN_COLOR, (vec4){0.05F, 0.2F, 0.55F, 1});
}

void painter_draw_depths(painter *p)
{
    clear(p);
    draw_layer(p, SURFACES, FLAT, (vec4){0, 0, 0, 1});
    draw_wires(p);
}

void painter_draw(painter *p)
{
    const vec4 ink = {0.08F, 0.09F, 0.12F, 1};
    find_caps(p);
    clear(p);
    draw_surfaces(p);
    draw_caps(p);
    begin_layers(p, p->program);
    draw_wires(p);
    draw_contours(p, SECTION_LINES, ink);
    draw_contours(p, SILHOUETTE_LINES, ink);
    if (painter_shows_edges(p)) {
        draw_layer(p, EDGES, FLAT, ink);
        draw_layer(p, BORDERS, FLAT, ink);
    }
    if (painter_shows_edges(p) && p->selected.exhibit && p->selected.edge != NOTHING) {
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
        begin_layers(p, p->normals_program);
        glUniform1f(NORMAL_LENGTH, 0.04F * p->camera.radius);
        draw_layer(p, SURFACES, FLAT, (vec4){0.1F, 0.5F, 0.2F, 1});
    }
    draw_films(p);
    glDisable(GL_DEPTH_TEST);
    mat4 view, projection, matrix;
    camera_matrices(&p->camera, view, projection);
    glm_mat4_mul(projection, view, matrix);
    for (int i = 0; i < p->count && (p->show & SHOW_NET); i++)
        if (!p->exhibits[i].hidden[fixed_piece(&p->exhibits[i], LOFT_SET_SURFACES)])
            draw_net(p, &p->exhibits[i], matrix);
}
