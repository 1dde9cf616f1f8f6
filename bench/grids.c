/* Cases that only evaluate grids. */
#include "bench.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WITH_NORMAL = 24, WITH_DERIVATIVES = 36 }; /* the bytes of a vertex */

static vec normal_of(const float *vertex, size_t bytes)
{
    if (bytes == WITH_NORMAL)
        return vec_floats(vertex + 3);
    return vec_unit(vec_cross(vec_floats(vertex + 3), vec_floats(vertex + 6)));
}

static const float *map_for_reading(GLenum target, GLuint buffer)
{
    glBindBuffer(target, buffer);
    const float *data = glMapBuffer(target, GL_READ_ONLY);
    if (!data)
        give_up("a buffer cannot be read");
    return data;
}

void compare_vertices(result *r, const contender *peer, GLuint output, size_t bytes,
                      const loft_mesh *mesh)
{
    loft_mesh_info info;
    loft_mesh_get_info(mesh, &info);
    peer->run(peer->data);
    const float *theirs = map_for_reading(GL_ARRAY_BUFFER, output);
    const float *ours = map_for_reading(GL_COPY_READ_BUFFER, info.vertex_buffer);
    for (size_t v = 0; v < info.vertex_count; v++, theirs += bytes / 4, ours += info.stride / 4) {
        if (!(vec_distance(vec_floats(theirs), vec_floats(ours)) < 1e-4 &&
              vec_distance(normal_of(theirs, bytes), normal_of(ours, info.stride)) < 1e-3)) {
            disagree(r, peer->name, "make different vertices");
            break;
        }
    }
    glUnmapBuffer(GL_ARRAY_BUFFER);
    glUnmapBuffer(GL_COPY_READ_BUFFER);
}

static void bicubic(uint32_t patches, uint32_t side, bool all_peers)
{
    workload w = make_workload(patches, 4, side);
    entrant e = grid_entrant(&w, LOFT_TRIANGLES);
    result r = {0};
    snprintf(r.name, sizeof r.name, "bicubic-%u", side);
    GLuint output = new_buffer((size_t)patches * side * side * WITH_DERIVATIVES, NULL);
    enter(&r, (contender){.name = "loft", .run = run_grid, .data = &e});
    enter(&r, store_only_peer(&w, output));
    enter(&r, store_limit_peer(&w, output));
    int first_evaluator = r.count;
    if (all_peers) {
        enter(&r, per_vertex_peer(&w, output));
        enter(&r, cpu_upload_peer(&w, output));
#ifdef HAVE_OPENSUBDIV
        enter(&r, opensubdiv_peer(&w, NULL, output));
        add_note(&r, "opensubdiv takes the grid as samples; the case \"samples\" is its own job");
#endif
    }
    race(&r);
    check_mesh(&r, e.mesh, &w, NULL);
    for (const contender *c = r.contenders + first_evaluator; c < r.contenders + r.count; c++)
        compare_vertices(&r, c, output,
                         strcmp(c->name, "opensubdiv") != 0 ? WITH_NORMAL : WITH_DERIVATIVES,
                         e.mesh);
    retire(&e, &r);
    report(&r);
    glDeleteBuffers(1, &output);
    free(w.points);
}

void bicubic_33(void)
{
    bicubic(2048, 33, true);
}

void bicubic_9(void)
{
    bicubic(20000, 9, false);
}

void bicubic_257(void)
{
    bicubic(32, 257, false);
}

typedef struct newcomer {
    entrant entrant;
    const workload *work;
} newcomer;

static void destroy_set_and_mesh(void *data)
{
    entrant *e = &((newcomer *)data)->entrant;
    loft_mesh_destroy(e->mesh);
    loft_patches_destroy(e->patches);
}

static void run_first_mesh(void *data)
{
    newcomer *n = data;
    entrant *e = &n->entrant;
    create_set(e, n->work);
    check(e, loft_mesh_create(e->loft, NULL, &e->mesh));
    run_grid(e);
}

void first_mesh(void)
{
    workload w = make_workload(2048, 4, 33);
    newcomer anew = {grid_entrant(&w, LOFT_TRIANGLES), &w};
    entrant again = grid_entrant(&w, LOFT_TRIANGLES);
    result r = {.name = "first-mesh"};
    enter(&r,
          (contender){
              .name = "loft", .run = run_first_mesh, .data = &anew, .reset = destroy_set_and_mesh});
    enter(&r, (contender){.name = "own_grid", .run = run_grid, .data = &again});
    race(&r);
    check_mesh(&r, anew.entrant.mesh, &w, NULL);
    retire(&again, &(result){0});
    retire(&anew.entrant, &r);
    report(&r);
    free(w.points);
}
