/* Cases that show how Loft's own cost grows. */
#include "bench.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void race_alone(result *r, workload w, loft_primitive primitive)
{
    entrant e = grid_entrant(&w, primitive);
    enter(r, (contender){.name = "loft", .run = run_grid, .data = &e});
    race(r);
    check_mesh(r, e.mesh, &w, NULL);
    retire(&e, r);
    add_note(r, "%.2f ns a vertex", 1e9 * r->contenders[0].seconds / r->vertices);
    free(w.points);
}

void orders(void)
{
    static const uint32_t list[] = {2, 3, 4, 6, 8, 12, 16, 22, 30};
    for (size_t k = 0; k < sizeof list / sizeof *list; k++) {
        result r = {0};
        snprintf(r.name, sizeof r.name, "orders-%u", list[k]);
        race_alone(&r, make_workload(64, list[k], 128), LOFT_POINTS);
        add_note(&r, ", %.2f for each unit of order",
                 1e9 * r.contenders[0].seconds / r.vertices / list[k]);
        report(&r);
    }
}

void patch_counts(void)
{
    for (uint32_t patches = 1000; patches <= 1000000; patches *= 10) {
        result r = {0};
        snprintf(r.name, sizeof r.name, "patches-%u", patches);
        race_alone(&r, make_workload(patches, 4, 10), LOFT_POINTS);
        add_note(&r, "; peak is %.2f times input plus output",
                 r.peak_bytes / (28 * r.vertices + 192.0 * patches));
        report(&r);
    }
}

void mixed_orders(void)
{
    enum { PATCHES = 4000 };
    static uint32_t pairs[PATCHES][2];
    for (uint32_t p = 0; p < PATCHES;
         p++) { /* twenty kinds, and mostly low orders, as in CAD files */
        uint32_t kind = p % 10 ? p % 6 : p / 10 % 20;
        pairs[p][0] = 2 + kind;
        pairs[p][1] = 2 + kind % 7;
    }
    workload w = make_workload(PATCHES, 14, 17);
    result r = {.name = "mixed"};
    entrant e = new_entrant(NULL, LOFT_POINTS);
    loft_points points = {.floats = w.points, .v_stride = 42, .patch_stride = 588};
    for (uint32_t p = 0; p < PATCHES; p++)
        if (pairs[p][0] > 14)
            pairs[p][1] = 2;
    check(&e,
          loft_patches_create(
              e.loft, &(loft_patches_desc){.count = PATCHES, .orders = pairs[0], .points = points},
              &e.patches));
    enter(&r, (contender){.name = "loft", .run = run_grid, .data = &e});
    race(&r);
    w.orders = pairs[0];
    check_mesh(&r, e.mesh, &w, NULL);
    loft_context_info before, after;
    loft_context_get_info(e.loft, &before);
    run_grid(&e);
    loft_context_get_info(e.loft, &after);
    add_note(&r, "20 pairs of orders: %.0f programs, %.0f dispatches", (double)after.programs,
             (double)(after.dispatches - before.dispatches));
    retire(&e, &r);
    report(&r);
    free(w.points);
}

static void run_cold_loft(void *data)
{
    entrant e = grid_entrant(data, LOFT_TRIANGLES);
    run_grid(&e);
    retire(&e, &(result){0});
}

static void run_cold_plain(void *data)
{
    const workload *w = data;
    GLuint output = new_buffer((size_t)w->patches * w->side * w->side * 24, NULL);
    contender plain = per_vertex_peer(w, output);
    plain.run(plain.data);
    GLint program;
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    glUseProgram(0);
    glDeleteProgram((GLuint)program);
    glDeleteBuffers(1, &output);
}

void cold_start(void)
{
    uint32_t count;
    const char *name;
    loft_nurbs *teapot = make_teapots(1, &count, &name);
    workload w = make_workload(count, 4, 33);
    for (size_t k = 0; k < 48 * (size_t)count; k++)
        w.points[k] = (float)teapot[k / 48].points[k % 48];
    result r = {.name = "cold-start", .vertices = count * 33.0 * 33, .bytes_a_vertex = 24};
    enter(&r, (contender){.name = "loft", .run = run_cold_loft, .data = &w});
    enter(&r, (contender){.name = "per_vertex", .run = run_cold_plain, .data = &w});
    race(&r);
    entrant e = new_entrant(NULL, LOFT_TRIANGLES);
    e.grid.segments[0] = w.side - 1;
    check(&e, loft_patches_create_nurbs(e.loft, &(loft_nurbs_desc){.count = count, .nurbs = teapot},
                                        &e.patches));
    soup made = soup_with_parameters(&e, run_grid);
    check_corners(&r, &made, nurbs_jet, teapot, sizeof *teapot);
    soup_free(&made);
    retire(&e, &(result){0});
    add_note(&r, "every run compiles; %s", name);
    report(&r);
    free(w.points);
    free(teapot);
}

typedef struct editor {
    entrant entrant;
    float *patch;
} editor;

static void run_edit(void *data)
{
    editor *e = data;
    e->patch[17] = -e->patch[17];
    check(&e->entrant,
          loft_patches_update(e->entrant.patches, 5000, 1, &(loft_points){.floats = e->patch}));
    run_grid(&e->entrant);
}

void edit(void)
{
    workload w = make_workload(10000, 4, 17);
    editor changed = {grid_entrant(&w, LOFT_TRIANGLES), w.points + (size_t)48 * 5000};
    entrant whole = changed.entrant;
    changed.entrant.grid.changed_only = true;
    result r = {.name = "edit"};
    enter(&r, (contender){.name = "loft", .run = run_edit, .data = &changed});
    enter(&r, (contender){.name = "whole_set", .run = run_grid, .data = &whole});
    race(&r);
    run_edit(&changed);
    check_mesh(&r, whole.mesh, &w, NULL);
    retire(&whole, &r);
    report(&r);
    free(w.points);
}
