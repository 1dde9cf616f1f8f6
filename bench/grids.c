/* Cases that only evaluate grids, and the sweep of kernel settings. */
#include "bench.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* A peer wrote `stride` floats a vertex: a position, then a normal or two derivatives. */
static void compare(const contender *peer, GLuint output, size_t stride, const loft_mesh_data *ours)
{
    peer->run(peer->data);
    glBindBuffer(GL_ARRAY_BUFFER, output);
    const float *theirs = glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY), *own = ours->vertices;
    for (size_t v = 0; v < ours->vertex_count; v++, theirs += stride, own += 6) {
        vec normal = stride == 6
                         ? vec_floats(theirs + 3)
                         : vec_unit(vec_cross(vec_floats(theirs + 3), vec_floats(theirs + 6)));
        if (!(vec_distance(vec_floats(theirs), vec_floats(own)) < 1e-4 &&
              vec_distance(normal, vec_floats(own + 3)) < 1e-3))
            give_up("%s and Loft differ at vertex %zu", peer->name, v);
    }
    glUnmapBuffer(GL_ARRAY_BUFFER);
}

static void bicubic(uint32_t patches, uint32_t side, bool all_peers)
{
    workload w = make_workload(patches, 4, side);
    entrant e = grid_entrant(&w, LOFT_TRIANGLES);
    result r = {0};
    GLuint output;
    snprintf(r.name, sizeof r.name, "bicubic-%u", side);
    glGenBuffers(1, &output);
    glBindBuffer(GL_ARRAY_BUFFER, output);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)patches * side * side * 36, NULL, GL_DYNAMIC_COPY);
    enter(&r, (contender){.name = "loft", .run = run_grid, .data = &e});
    enter(&r, store_only_peer(&w, output));
    if (all_peers) {
        enter(&r, per_vertex_peer(&w, output));
        enter(&r, cpu_upload_peer(&w, output));
#ifdef HAVE_OPENSUBDIV
        enter(&r, opensubdiv_peer(&w, output));
#endif
    }
    race(&r);
    loft_mesh_data ours;
    check(&e, loft_mesh_read(e.mesh, &ours));
    for (int k = 2; k < r.count; k++)
        compare(&r.contenders[k], output, k == 4 ? 9 : 6, &ours);
    retire(&e, &r);
    r.peak_bytes -= 24.0 * ours.vertex_count + 4.0 * ours.index_count +
                    20.0 * ours.surface_count; /* the copy for comparing */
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

void sweep_kernels(void)
{
    static const loft_kernel settings[] = {
        {LOFT_WALK_ROWS, 1, 1, 64},     {LOFT_WALK_ROWS, 1, 64, 32},
        {LOFT_WALK_ROWS, 8, 64, 32},    {LOFT_WALK_ROWS, 64, 64, 8},
        {LOFT_WALK_ROWS, 64, 64, 32},   {LOFT_WALK_COLUMNS, 1, 16, 32},
        {LOFT_WALK_COLUMNS, 1, 16, 64}, {LOFT_WALK_COLUMNS, 1, 64, 32},
        {LOFT_WALK_COLUMNS, 1, 64, 64}, {LOFT_WALK_COLUMNS, 1, 64, 128},
        {LOFT_WALK_COLUMNS, 1, 64, 256}};
    workload w = make_workload(2048, 4, 33);
    entrant by_default = grid_entrant(&w, LOFT_POINTS);
    loft_context_info info;
    loft_context_get_info(by_default.loft, &info);
    result r = {0};
    const loft_kernel *best = settings;
    double most = 0;
    for (const loft_kernel *k = settings; k < settings + sizeof settings / sizeof *settings; k++) {
        if (k->walk == LOFT_WALK_ROWS && !info.software)
            continue; /* a GPU would walk columns all the same */
        entrant e = new_entrant(&(loft_context_desc){.kernel = *k}, LOFT_POINTS);
        e.grid = by_default.grid;
        check(&e, loft_patches_create(e.loft,
                                      &(loft_patches_desc){.count = w.patches,
                                                           .order = {4, 4},
                                                           .points.floats = w.points},
                                      &e.patches));
        r = (result){0};
        snprintf(r.name, sizeof r.name, "%s-%u-%u-%u",
                 k->walk == LOFT_WALK_ROWS ? "rows" : "columns", k->lines, k->run, k->group_size);
        enter(&r, (contender){.name = "loft", .run = run_grid, .data = &e});
        enter(&r, (contender){.name = "default", .run = run_grid, .data = &by_default});
        race(&r);
        retire(&e, &r);
        report(&r);
        if (r.contenders[1].seconds / r.contenders[0].seconds > most) {
            most = r.contenders[1].seconds / r.contenders[0].seconds;
            best = k;
        }
    }
    retire(&by_default, &r);
    fprintf(stderr,
            "The best setting is %.2f times as fast as the default. To pin it:\n  "
            "loft_context_desc desc = {.kernel = {%s, %u, %u, %u}};\n",
            most, best->walk == LOFT_WALK_ROWS ? "LOFT_WALK_ROWS" : "LOFT_WALK_COLUMNS",
            best->lines, best->run, best->group_size);
    free(w.points);
}
