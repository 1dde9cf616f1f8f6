/* Cases of a CAD viewer: many instances, and many small meshes. */
#include "bench.h"
#include "sight.h"

#include <math.h>
#include <stdlib.h>

enum { PARTS = 100, FACES_A_PART = 1, INSTANCES = 10000, ROW = 100, SMALL_MESHES = 1000 };

/* Tori with a hole each, in several sizes. */
static loft_face *make_faces(uint32_t count)
{
    static const loft_trim hole = {
        .curve = {LOFT_CURVE_ELLIPSE, .origin = {2, 2}, .x = {0.4}, .y = {0, 0.4}}};
    static const loft_loop loop = {1, &hole};
    loft_face *faces = or_give_up(calloc(count, sizeof *faces));
    for (uint32_t f = 0; f < count; f++)
        faces[f] = (loft_face){{LOFT_SURFACE_TORUS, .radius = 0.2 + 0.002 * f, .minor = 0.05},
                               .whole = true,
                               .loop_count = 1,
                               .loops = &loop};
    return faces;
}

static uint64_t count_calls(entrant *e)
{
    loft_context_info before, after;
    loft_context_get_info(e->loft, &before);
    run_adaptive(e);
    use_drawing_program(false);
    check(e, loft_mesh_draw(e->mesh));
    loft_context_get_info(e->loft, &after);
    return after.dispatches + after.draws - before.dispatches - before.draws;
}

static loft_instances *new_instances(const entrant *e, const loft_placement *list, uint32_t count)
{
    const loft_instances_desc desc = {.count = count, .placements = list};
    loft_instances *instances;
    check(e, loft_instances_create(e->patches, &desc, &instances));
    return instances;
}

/* The nearest row has each part once, so the parts alone come out about as fine. */
static loft_instances *place_rows(const entrant *e, uint32_t count)
{
    loft_placement *list = calloc(count, sizeof *list);
    for (uint32_t i = 0; list && i < count; i++) {
        uint32_t row = i / ROW, column = i % ROW;
        list[i] = (loft_placement){
            (column + row) % PARTS * FACES_A_PART,
            FACES_A_PART,
            {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, column - ROW / 2.0, -10, 60.0 + row, 1}};
    }
    loft_instances *instances = new_instances(e, list, count);
    free(list);
    return instances;
}

void instances(void)
{
    result r = {.name = "instances"};
    entrant all = new_entrant(NULL, LOFT_TRIANGLES);
    loft_face *faces = make_faces(PARTS * FACES_A_PART);
    check(&all, loft_patches_create_faces(
                    all.loft, &(loft_faces_desc){.count = PARTS * FACES_A_PART, .faces = faces},
                    &all.patches));
    const loft_view ahead = {.matrix = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 0, 0, -0.2F, 0}};
    const loft_view at_row = {.matrix = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 0, -10, 59.8F, 60}};
    /* So coarse a mesh takes little time beside its plan. */
    all.adaptive = (loft_adaptive_desc){.pixels = 8,
                                        .viewport = {1920, 1920},
                                        .view_count = 1,
                                        .views = &ahead,
                                        .capacity = 200000};
    entrant once = all, alone = all;
    alone.adaptive.views = &at_row;
    once.adaptive.instances = place_rows(&all, PARTS);
    all.adaptive.instances = place_rows(&all, INSTANCES);
    enter(&r, (contender){.name = "loft", .run = run_adaptive, .data = &all});
    enter(&r, (contender){.name = "parts_alone", .run = run_adaptive, .data = &alone});
    race(&r);
    double few = (double)count_calls(&once);
    add_note(&r, "dispatches and draws: %.0f for %d instances, %.0f for %d", few, PARTS,
             (double)count_calls(&all), INSTANCES);
    note_sizes(&all, &r);
    soup made = soup_with_parameters(&all, run_adaptive);
    check_corners(&r, &made, surface_jet, faces, sizeof *faces);
    soup_free(&made);
    free(faces);
    loft_instances_destroy(once.adaptive.instances);
    loft_instances_destroy(all.adaptive.instances);
    retire(&all, &r);
    report(&r);
}

static uint64_t triangles_drawn(entrant *e, const result *r)
{
    run_adaptive(e);
    return final_report(e, r).drawn_primitives;
}

/* Balls in a row that recedes from the camera, meshed and drawn with levels and without. */
void instance_row(void)
{
    enum { BALLS = 300 };
    const double spacing = 3;
    result r = {.name = "instance-row"};
    entrant levels = new_entrant(NULL, LOFT_TRIANGLES);
    const loft_face ball = {{LOFT_SURFACE_SPHERE, .radius = 1}, .whole = true};
    check(&levels,
          loft_patches_create_faces(levels.loft, &(loft_faces_desc){.count = 1, .faces = &ball},
                                    &levels.patches));
    const loft_view view =
        view_towards(vec_of(0, spacing, 0), vec_of(1.5, -spacing, 0), 2 * BALLS * spacing, false);
    levels.adaptive = (loft_adaptive_desc){.pixels = 0.5F,
                                           .viewport = {SCREEN_WIDTH, SCREEN_HEIGHT},
                                           .view_count = 1,
                                           .views = &view,
                                           .capacity = 100000};
    levels.draws = true;

    loft_placement list[BALLS];
    uint64_t alone = 0;
    for (int i = 0; i < BALLS; i++) {
        list[i] = (loft_placement){
            0, 1, {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, spacing * (i + 1), 0, 1}};
        levels.adaptive.instances = new_instances(&levels, &list[i], 1);
        alone += triangles_drawn(&levels, &r);
        loft_instances_destroy(levels.adaptive.instances);
    }
    levels.adaptive.instances = new_instances(&levels, list, BALLS);
    entrant one_mesh = levels;
    levels.adaptive.flags = LOFT_LEVELS;
    enter(&r, (contender){.name = "loft", .run = run_adaptive, .data = &levels});
    enter(&r, (contender){.name = "one_mesh", .run = run_adaptive, .data = &one_mesh});
    race(&r);

    uint64_t without = triangles_drawn(&one_mesh, &r), with = triangles_drawn(&levels, &r);
    add_note(&r, "triangles drawn: %.0f with levels, %.0f without, %.0f for each ball alone",
             (double)with, (double)without, (double)alone);
    note_sizes(&levels, &r);
    levels.draws = false;
    soup made = soup_with_parameters(&levels, run_adaptive);
    check_corners(&r, &made, surface_jet, &ball, sizeof ball);
    soup_free(&made);
    loft_instances_destroy(levels.adaptive.instances);
    retire(&levels, &r);
    report(&r);
}

/* A spacer: a tube with two flat ends. */
static loft_patches *new_spacer(const entrant *e, double height)
{
    loft_trim rims[2][2], circles[2];
    loft_loop walls[2][2], rings[2];
    loft_face faces[4];
    for (int k = 0; k < 2; k++) {
        double radius = k ? 1 : 2;
        for (int end = 0; end < 2; end++) {
            rims[k][end] =
                (loft_trim){.curve = {LOFT_CURVE_LINE, .origin = {0, end * height}, .x = {2 * PI}}};
            walls[k][end] = (loft_loop){1, &rims[k][end]};
        }
        circles[k] = (loft_trim){.curve = {LOFT_CURVE_ELLIPSE, .x = {radius}, .y = {0, radius}}};
        rings[k] = (loft_loop){1, &circles[k]};
        faces[k] = (loft_face){{LOFT_SURFACE_CYLINDER, .radius = radius},
                               .reversed = k,
                               .loop_count = 2,
                               .loops = walls[k]};
        faces[2 + k] = (loft_face){{LOFT_SURFACE_PLANE, .origin = {0, 0, k * height}},
                                   .reversed = !k,
                                   .loop_count = 2,
                                   .loops = rings};
    }
    loft_patches *set;
    check(e,
          loft_patches_create_faces(e->loft, &(loft_faces_desc){.count = 4, .faces = faces}, &set));
    return set;
}

typedef struct shelf {
    entrant parts[SMALL_MESHES];
} shelf;

static void run_shelf(void *data)
{
    shelf *s = data;
    for (int k = 0; k < SMALL_MESHES; k++)
        run_adaptive(&s->parts[k]);
}

void small_meshes(void)
{
    static shelf s;
    result r = {.name = "small-meshes"};
    entrant first = new_entrant(NULL, LOFT_TRIANGLES);
    for (int k = 0; k < SMALL_MESHES; k++) {
        entrant *e = &s.parts[k];
        *e = first;
        e->adaptive = (loft_adaptive_desc){.flags = LOFT_FIT};
        if (k)
            check(e, loft_mesh_create(e->loft, NULL, &e->mesh));
        e->patches = new_spacer(e, 1 + 0.001 * k);
    }
    enter(&r, (contender){.name = "loft", .run = run_shelf, .data = &s});
    race(&r);
    note_sizes(&s.parts[0], &r);
    const loft_surface first_spacer[] = {{LOFT_SURFACE_CYLINDER, .radius = 2},
                                         {LOFT_SURFACE_CYLINDER, .radius = 1},
                                         {.kind = LOFT_SURFACE_PLANE},
                                         {LOFT_SURFACE_PLANE, .origin = {0, 0, 1}}};
    soup checked = soup_with_parameters(&s.parts[0], run_adaptive);
    check_corners(&r, &checked, surface_jet, first_spacer, sizeof *first_spacer);
    soup_free(&checked);
    double vertices = 0, triangles = 0;
    for (int k = SMALL_MESHES - 1; k >= 0; k--) {
        loft_mesh_report made = final_report(&s.parts[k], &r);
        vertices += made.vertices;
        triangles += made.primitives;
        if (k) {
            loft_mesh_destroy(s.parts[k].mesh);
            loft_patches_destroy(s.parts[k].patches);
        }
    }
    retire(&s.parts[0], &r);
    r.vertices = vertices;
    add_note(&r, "%d sets and meshes, %.0f triangles each", SMALL_MESHES, triangles / SMALL_MESHES);
    report(&r);
}
