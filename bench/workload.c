/* What is evaluated, and Loft's side of each race, through the public API alone. */
#include "bench.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

workload make_workload(uint32_t patches, uint32_t order, uint32_t side)
{
    workload w = {patches, order, side,
                  or_give_up(calloc((size_t)patches * order * order, 3 * sizeof(float))), NULL};
    uint64_t seed = 7;
    float *p = w.points;
    for (uint32_t k = 0; k < patches * order * order; k++) {
        uint32_t patch = k / (order * order), row = k / order % order, shelf = patch / 32 % 32;
        *p++ = (float)(patch % 32 + (k % order + random_between(&seed, -0.2, 0.2)) / (order - 1));
        *p++ = (float)(shelf + (row + random_between(&seed, -0.2, 0.2)) / (order - 1));
        *p++ = (float)random_between(&seed, -0.3, 0.3);
    }
    return w;
}

loft_sample grid_sample(const workload *w, size_t vertex)
{
    size_t row = vertex / w->side;
    float segments = (float)w->side - 1;
    return (loft_sample){(uint32_t)(row / w->side), (float)(vertex % w->side) / segments,
                         (float)(row % w->side) / segments};
}

GLuint new_buffer(size_t bytes, const void *data)
{
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)bytes, data, data ? GL_STATIC_DRAW : GL_DYNAMIC_COPY);
    return buffer;
}

GLuint upload_points(const workload *w)
{
    size_t count = (size_t)w->patches * w->order * w->order;
    float *padded = calloc(count, 4 * sizeof *padded);
    for (size_t k = 0; k < 4 * count; k++)
        padded[k] = k % 4 == 3 ? 1 : w->points[k / 4 * 3 + k % 4];
    GLuint buffer = new_buffer(16 * count, padded);
    free(padded);
    return buffer;
}

void check(const entrant *e, loft_status status)
{
    if (status != LOFT_OK)
        give_up("%s", loft_context_error(e->loft));
}

entrant new_entrant(const loft_context_desc *desc, loft_primitive primitive)
{
    entrant e = {0};
    check(&e, loft_context_create(desc, &e.loft, NULL));
    check(&e, loft_mesh_create(e.loft, &(loft_mesh_desc){.primitive = primitive}, &e.mesh));
    return e;
}

void create_set(entrant *e, const workload *w)
{
    const loft_patches_desc desc = {
        .count = w->patches, .order = {w->order, w->order}, .points.floats = w->points};
    check(e, loft_patches_create(e->loft, &desc, &e->patches));
}

entrant grid_entrant(const workload *w, loft_primitive primitive)
{
    entrant e = new_entrant(NULL, primitive);
    e.grid.segments[0] = w->side - 1;
    create_set(&e, w);
    return e;
}

void use_drawing_program(bool legacy)
{
    static GLuint programs[2];
    static const char *const prefixes[2] = {
        "#version 430 core\nlayout(location = 0) in vec4 P; layout(location = 1) in vec3 N;\n",
        "#version 150 compatibility\n#define P gl_Vertex\n#define N gl_Normal\n"};
    if (!programs[legacy])
        programs[legacy] = link_program(&(program_desc){
            .vertex = "out vec3 normal; void main() { gl_Position = P; normal = N; }",
            .fragment = "in vec3 normal; out vec4 color; void main() { color = normal.xyzz; }",
            .prefix = prefixes[legacy]});
    GLboolean capturing = GL_FALSE;
    glGetBooleanv(GL_TRANSFORM_FEEDBACK_ACTIVE, &capturing);
    if (!capturing)
        glUseProgram(programs[legacy]);
    glEnable(GL_RASTERIZER_DISCARD);
}

static void draw(entrant *e)
{
    if (e->draws) {
        use_drawing_program(false);
        check(e, loft_mesh_draw(e->mesh));
    }
}

void run_grid(void *data)
{
    entrant *e = data;
    check(e, loft_evaluate_grid(e->patches, &e->grid, e->mesh));
    draw(e);
}

void run_adaptive(void *data)
{
    entrant *e = data;
    check(e, loft_evaluate_adaptive(e->patches, &e->adaptive, e->mesh));
    draw(e);
}

loft_mesh_report final_report(const entrant *e, const result *r)
{
    loft_mesh_report made = {0};
    while (!made.ready || made.evaluation != made.evaluations)
        check(e, loft_mesh_poll(e->mesh, &made));
    if (made.coarsened)
        give_up("%s: the mesh was coarsened", r->name);
    return made;
}

void note_sizes(const entrant *e, result *r)
{
    if (r->peak_bytes > 0)
        return;
    loft_context_info context;
    loft_mesh_info mesh;
    loft_mesh_report made = final_report(e, r);
    loft_context_get_info(e->loft, &context);
    loft_mesh_get_info(e->mesh, &mesh);
    r->vertices = made.vertices ? made.vertices : r->vertices;
    r->bytes_a_vertex = mesh.stride;
    r->peak_bytes = (double)context.peak_memory_bytes;
}

void retire(entrant *e, result *r)
{
    note_sizes(e, r);
    loft_mesh_destroy(e->mesh);
    loft_patches_destroy(e->patches);
    loft_context_destroy(e->loft);
}

loft_nurbs *make_teapots(uint32_t copies, uint32_t *count, const char **name)
{
    char path[4096];
    loft_model *teapot = NULL;
    const char *corpus = getenv("LOFT_CORPUS");
    snprintf(path, sizeof path, "%s/bpt/teapot.bpt", corpus ? corpus : "");
    if (corpus && loft_model_read(path, &teapot, NULL) != LOFT_OK)
        give_up("LOFT_CORPUS is set, but %s cannot be read", path);
    workload waves = make_workload(32, 4, 0);
    uint32_t each = teapot ? teapot->surfaces.count : waves.patches;
    *count = copies * each;
    *name = teapot ? "teapots" : "generated patches (set LOFT_CORPUS for the teapot)";
    loft_nurbs *all = calloc(*count, sizeof *all + 48 * sizeof(double));
    double *points = (double *)(all + *count);
    for (size_t p = 0; p < *count; p++, points += 48) {
        size_t copy = p / each, shelf = copy / 8;
        const double shift[3] = {7 * (double)(copy % 8), 5 * (double)shelf, 0};
        for (size_t k = 0; k < 48; k++)
            points[k] =
                shift[k % 3] + (teapot ? teapot->surfaces.nurbs[p % each].points[k]
                                       : waves.points[p % each * 48 + k] / (k % 3 ? 1.0F : 5.0F));
        all[p] = (loft_nurbs){.order = {4, 4}, .count = {4, 4}, .points = points};
    }
    free(waves.points);
    loft_model_destroy(teapot);
    return all;
}
