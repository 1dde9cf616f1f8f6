#include "paint/plain_mesh.h"

#include <stdlib.h>
#include <string.h>

typedef struct vertex {
    float position[3], normal[3];
    uint32_t surface;
} vertex;

static vertex vertex_at(const plain_mesh *mesh, const double point[3], uint32_t surface)
{
    vertex v = {.surface = surface};
    for (int k = 0; k < 3; k++)
        v.position[k] = (float)(point[k] - mesh->origin[k]);
    return v;
}

static void upload(plain_mesh *mesh, const vertex *vertices, size_t vertex_count,
                   const uint32_t *indices, size_t index_count)
{
    glGenVertexArrays(1, &mesh->array);
    glGenBuffers(2, mesh->buffers);
    glBindVertexArray(mesh->array);
    glBindBuffer(GL_ARRAY_BUFFER, mesh->buffers[0]);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(vertex_count * sizeof *vertices), vertices,
                 GL_STATIC_DRAW);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, mesh->buffers[1]);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)(index_count * sizeof *indices), indices,
                 GL_STATIC_DRAW);
    glVertexAttribFormat(LOFT_POSITION, 3, GL_FLOAT, GL_FALSE, offsetof(vertex, position));
    glVertexAttribFormat(LOFT_NORMAL, 3, GL_FLOAT, GL_FALSE, offsetof(vertex, normal));
    glVertexAttribIFormat(LOFT_SURFACE, 1, GL_UNSIGNED_INT, offsetof(vertex, surface));
    const GLuint locations[] = {LOFT_POSITION, LOFT_NORMAL, LOFT_SURFACE};
    for (size_t k = 0; k < sizeof locations / sizeof *locations; k++) {
        glBindVertexBuffer(locations[k], mesh->buffers[0], 0, sizeof(vertex));
        glEnableVertexAttribArray(locations[k]);
    }
    glBindVertexArray(0);
}

static void add_face(plain_mesh *mesh, const loft_triangles *own, uint32_t face, vertex *vertices,
                     size_t first_vertex, uint32_t *indices)
{
    for (size_t v = 0; v < own->vertex_count; v++) {
        vertex *out = &vertices[first_vertex + v];
        *out = vertex_at(mesh, own->points + 3 * v, face);
        if (own->normals)
            memcpy(out->normal, own->normals + 3 * v, sizeof out->normal);
        box_add(&mesh->boxes[face], NULL, own->points + 3 * v);
    }
    for (size_t k = 0; k < 3 * (size_t)own->count; k++)
        indices[mesh->first_index[face] + k] = (uint32_t)first_vertex + own->indices[k];
}

bool open_triangles(plain_mesh *mesh, const loft_model *model)
{
    if (!model->details || !model->details->triangles)
        return true;
    const uint32_t faces = model->faces.count;
    mesh->first_index = calloc((size_t)faces + 1, sizeof *mesh->first_index);
    mesh->boxes = calloc((size_t)faces + 1, sizeof *mesh->boxes);
    if (!mesh->first_index || !mesh->boxes)
        return false;
    size_t vertex_count = 0;
    for (uint32_t f = 0; f < faces; f++) {
        const loft_triangles *own = triangles_of(model, f);
        if (own && own->vertex_count && !vertex_count)
            memcpy(mesh->origin, own->points, sizeof mesh->origin);
        vertex_count += own ? own->vertex_count : 0;
        mesh->first_index[f + 1] = mesh->first_index[f] + (own ? 3 * (size_t)own->count : 0);
        mesh->boxes[f] = empty_box();
    }
    vertex *vertices = calloc(vertex_count + 1, sizeof *vertices);
    uint32_t *indices = calloc(mesh->first_index[faces] + 1, sizeof *indices);
    size_t first_vertex = 0;
    for (uint32_t f = 0; vertices && indices && f < faces; f++) {
        const loft_triangles *own = triangles_of(model, f);
        if (own)
            add_face(mesh, own, f, vertices, first_vertex, indices);
        first_vertex += own ? own->vertex_count : 0;
    }
    if (vertices && indices)
        upload(mesh, vertices, vertex_count, indices, mesh->first_index[faces]);
    free(vertices);
    free(indices);
    return mesh->array != 0;
}

bool open_points(plain_mesh *mesh, const loft_model *model)
{
    const uint32_t count = point_count(model);
    vertex *vertices = count ? calloc(count, sizeof *vertices) : NULL;
    if (!vertices)
        return !count;
    memcpy(mesh->origin, model->details->points[0].at, sizeof mesh->origin);
    for (uint32_t k = 0; k < count; k++)
        vertices[k] = vertex_at(mesh, model->details->points[k].at, k);
    upload(mesh, vertices, count, NULL, 0);
    free(vertices);
    return true;
}

void close_plain_mesh(plain_mesh *mesh)
{
    glDeleteVertexArrays(1, &mesh->array);
    glDeleteBuffers(2, mesh->buffers);
    free(mesh->first_index);
    free(mesh->boxes);
}
