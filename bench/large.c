/* Cases of very large sets, and of assemblies that change or are mostly out of sight. */
#include "bench.h"
#include "plates.h"
#include "platform/threads.h"
#include "sight.h"

#include <loft/occt.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PARTS = 1000, MOST_HOLES = 14, SPACING = 10 };

/* Plates in a field, each with 3 to 17 faces. */
static plates field_of_plates(uint32_t count)
{
    plate_desc *list = or_give_up(calloc(count, sizeof *list));
    uint32_t columns = (uint32_t)ceil(sqrt(count));
    for (uint32_t k = 0; k < count; k++) {
        uint32_t row = k / columns;
        list[k] =
            (plate_desc){k % (MOST_HOLES + 1), vec_of(SPACING * (k % columns), SPACING * row, 0)};
    }
    plates made = make_plates(list, count);
    free(list);
    return made;
}

static loft_prepared *prepare(const loft_faces_desc *faces, const loft_prepare_desc *how)
{
    loft_prepared *prepared;
    loft_error error;
    if (loft_prepare_faces(faces, how, &prepared, &error) != LOFT_OK)
        give_up("%s", error.message);
    return prepared;
}

static double memory_of(const entrant *e)
{
    loft_context_info info;
    loft_context_get_info(e->loft, &info);
    return (double)info.memory_bytes;
}

/* ---- Growth ---- */

static entrant entrant_with_parameters(void)
{
    entrant e = new_entrant(NULL, LOFT_TRIANGLES);
    loft_mesh_destroy(e.mesh);
    const loft_mesh_desc desc = {.attributes = LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_NORMAL) |
                                               LOFT_BIT(LOFT_UV),
                                 .pack_normals = true};
    check(&e, loft_mesh_create(e.loft, &desc, &e.mesh));
    return e;
}

typedef jet surface_function(const void *surfaces, uint32_t number, const float uv[2]);

static jet face_jet(const void *faces, uint32_t number, const float uv[2])
{
    return surface_jet(&((const loft_face *)faces)[number].surface, uv[0], uv[1]);
}

static jet patch_jet(const void *patches, uint32_t number, const float uv[2])
{
    double points[48];
    for (size_t k = 0; k < 48; k++)
        points[k] = ((const workload *)patches)->points[48 * (size_t)number + k];
    return nurbs_jet(&(loft_nurbs){.order = {4, 4}, .count = {4, 4}, .points = points}, uv[0],
                     uv[1]);
}

/* The last vertex of a thousand surfaces from all over the set, against the reference. */
static void check_some_surfaces(result *r, const entrant *e, surface_function *function,
                                const void *surfaces)
{
    const double share_of_coordinates = 2e-6;
    loft_mesh_data data;
    loft_mesh_info info;
    check(e, loft_mesh_read(e->mesh, &data));
    loft_mesh_get_info(e->mesh, &info);
    for (uint32_t s = 0; s < data.surface_count; s += data.surface_count / 1000 + 1) {
        const loft_command *command = &data.surfaces[s];
        if (!command->index_count)
            give_up("%s: surface %u has no triangles", r->name, s);
        size_t number = data.indices[command->first_index + command->index_count - 1];
        const float *vertex = (const float *)data.vertices + number * info.stride / sizeof *vertex;
        vec point = vec_sum(vec_floats(vertex), vec_at(info.origin), 1);
        vec wanted = function(surfaces, s, vertex + info.offsets[LOFT_UV] / sizeof *vertex).point;
        weigh_error(r, vec_distance(point, wanted),
                    share_of_coordinates * (10 + vec_distance(point, vec_of(0, 0, 0))));
    }
}

/* `made_in` is the time that the set took to create. */
static void race_growth(result *r, entrant *e, double count, double made_in, const char *noun)
{
    enter(r, (contender){.name = "loft", .run = run_adaptive, .data = e});
    race_long(r);
    const contender *loft = r->contenders;
    note_sizes(e, r);
    add_note(r,
             "for each %s: %.1f us to create, %.1f us for the first mesh, %.2f us for the next, ",
             noun, 1e6 * made_in / count, 1e6 * loft->first / count, 1e6 * loft->seconds / count);
    add_note(r, "%.1f triangles, %.0f bytes", final_report(e, r).primitives / count,
             memory_of(e) / count);
}

/* One square sheet of hills, whose patches share their edges. */
static workload sheet_of_patches(uint32_t patches)
{
    workload w = {patches, 4, 2, or_give_up(calloc(patches, sizeof(float[16][3]))), NULL};
    size_t columns = (size_t)sqrt(patches);
    for (size_t k = 0; k < 16 * (size_t)patches; k++) {
        size_t patch = k / 16,
               thirds[2] = {3 * (patch % columns) + k % 4, 3 * (patch / columns) + k / 4 % 4};
        float *point = w.points + 3 * k;
        point[0] = (float)thirds[0] / 3;
        point[1] = (float)thirds[1] / 3;
        point[2] = sinf(0.9F * point[0]) * cosf(0.7F * point[1]);
    }
    return w;
}

void many_patches(void)
{
    enum { TRIANGLES_A_PATCH = 12 };
    for (uint32_t patches = 250000; patches <= 4000000; patches *= 4) {
        result r = {0};
        snprintf(r.name, sizeof r.name, "many-patches-%u", patches);
        workload w = sheet_of_patches(patches);
        entrant e = entrant_with_parameters();
        double start = seconds_now();
        create_set(&e, &w);
        double made_in = seconds_now() - start;
        e.adaptive =
            (loft_adaptive_desc){.tolerance = 0.05, .capacity = TRIANGLES_A_PATCH * patches};
        race_growth(&r, &e, patches, made_in, "patch");
        check_some_surfaces(&r, &e, patch_jet, &w);
        free(w.points);
        retire(&e, &r);
        report(&r);
    }
}

void many_faces(void)
{
    enum { FACES_A_PLATE = 3 + MOST_HOLES / 2 };
    for (uint32_t faces = 18750; faces <= 300000; faces *= 4) {
        result r = {0};
        snprintf(r.name, sizeof r.name, "many-faces-%u", faces);
        plates made = field_of_plates(faces / FACES_A_PLATE);
        entrant e = entrant_with_parameters();
        double start = seconds_now();
        check(&e, loft_patches_create_faces(e.loft, &made.desc, &e.patches));
        double made_in = seconds_now() - start;
        e.adaptive = (loft_adaptive_desc){.tolerance = 0.02, .capacity = 120 * faces};
        race_growth(&r, &e, made.desc.count, made_in, "face");
        check_some_surfaces(&r, &e, face_jet, made.faces);
        free_plates(&made);
        retire(&e, &r);
        report(&r);
    }
}

/* ---- Replacing a part ---- */

typedef struct workshop {
    entrant e;
    plates all, spares[MOST_HOLES + 1];
    loft_part parts[PARTS];
    uint64_t seed;
} workshop;

static void replace_one(void *data)
{
    workshop *w = data;
    loft_part *part = &w->parts[random_below(&w->seed, PARTS)];
    loft_prepared *prepared = prepare(&w->spares[MOST_HOLES / 2].desc, NULL);
    check(&w->e, loft_patches_replace_part(w->e.patches, part->first, part->count, prepared, part));
    loft_prepared_destroy(prepared);
}

static void make_again(void *data)
{
    workshop *w = data;
    loft_patches *set;
    check(&w->e, loft_patches_create_faces(w->e.loft, &w->all.desc, &set));
    loft_patches_destroy(set);
}

/* Gives the memory afterwards, over that of a fresh set of the same parts. */
static double memory_after_edits(workshop *w, uint32_t edits)
{
    loft_prepared *prepared[MOST_HOLES + 1];
    for (uint32_t k = 0; k <= MOST_HOLES; k++)
        prepared[k] = prepare(&w->spares[k].desc, NULL);
    for (uint32_t edit = 0; edit < edits; edit++) {
        loft_part *part = &w->parts[random_below(&w->seed, PARTS)];
        check(&w->e,
              loft_patches_replace_part(w->e.patches, part->first, part->count,
                                        prepared[random_below(&w->seed, MOST_HOLES + 1)], part));
    }
    for (uint32_t k = 0; k <= MOST_HOLES; k++)
        loft_prepared_destroy(prepared[k]);
    run_adaptive(&w->e);

    plate_desc list[PARTS] = {{0}};
    for (uint32_t k = 0; k < PARTS; k++)
        list[k].holes = w->parts[k].count - 3;
    plates same = make_plates(list, PARTS);
    entrant fresh = new_entrant(NULL, LOFT_TRIANGLES);
    fresh.adaptive = w->e.adaptive;
    check(&fresh, loft_patches_create_faces(fresh.loft, &same.desc, &fresh.patches));
    run_adaptive(&fresh);
    double ratio = memory_of(&w->e) / memory_of(&fresh);
    free_plates(&same);
    retire(&fresh, &(result){0});
    return ratio;
}

void replace_part(void)
{
    enum { EDITS = 10000 };
    static workshop w;
    result r = {.name = "replace-part"};
    w = (workshop){
        .e = new_entrant(NULL, LOFT_TRIANGLES), .all = field_of_plates(PARTS), .seed = 1};
    for (uint32_t k = 0; k <= MOST_HOLES; k++)
        w.spares[k] = make_plates(&(plate_desc){.holes = k}, 1);
    for (uint32_t k = 0, face = 0; k < PARTS; face += w.parts[k++].count)
        w.parts[k] = (loft_part){.first = face, .count = 3 + k % (MOST_HOLES + 1)};
    check(&w.e, loft_patches_create_faces(w.e.loft, &w.all.desc, &w.e.patches));
    w.e.adaptive = (loft_adaptive_desc){.tolerance = 0.1, .grow = true};
    enter(&r, (contender){.name = "loft", .run = replace_one, .data = &w});
    enter(&r, (contender){.name = "whole_set", .run = make_again, .data = &w});
    race(&r);
    add_note(&r, "one of %d parts, with preparing; after %d edits, %.2f times a fresh set's memory",
             PARTS, EDITS, memory_after_edits(&w, EDITS));
    for (uint32_t k = 0; k <= MOST_HOLES; k++)
        free_plates(&w.spares[k]);
    free_plates(&w.all);
    retire(&w.e, &r);
    report(&r);
}

/* ---- One assembly ---- */

typedef struct assembly {
    const loft_faces_desc *faces;
    loft_placement *placements;
    uint32_t count;
} assembly;

/* That of the file which LOFT_ASSEMBLY names, or else a field of plates. It is never freed. */
static const assembly *the_assembly(void)
{
    static assembly a;
    static plates field;
    if (a.faces)
        return &a;
    loft_model *model = NULL;
#ifdef HAVE_OCCT
    const char *path = getenv("LOFT_ASSEMBLY");
    loft_error error;
    if (path && loft_occt_read(path, NULL, &model, &error) != LOFT_OK)
        give_up("%s", error.message);
#endif
    if (!model)
        field = field_of_plates(PARTS);
    a.faces = model ? &model->faces : &field.desc;
    a.count = model ? model->instance_count : PARTS;
    a.placements = or_give_up(calloc(a.count, sizeof *a.placements));
    for (uint32_t k = 0, face = 0; k < a.count; face += a.placements[k++].count) {
        loft_placement *p = &a.placements[k];
        *p = (loft_placement){face, 3 + k % (MOST_HOLES + 1), {1, [5] = 1, [10] = 1, [15] = 1}};
        if (!model)
            continue;
        p->first = model->instances[k].first;
        p->count = model->instances[k].count;
        memcpy(p->matrix, model->instances[k].matrix, sizeof p->matrix);
    }
    return &a;
}

/* Counts what an allocator holds. */
typedef struct tally {
    lf_monitor monitor;
    size_t held, peak;
} tally;

static void *allocate_counted(void *user, size_t bytes)
{
    tally *t = user;
    lf_lock(&t->monitor);
    t->held += bytes;
    t->peak = t->held > t->peak ? t->held : t->peak;
    lf_unlock(&t->monitor);
    return malloc(bytes);
}

static void release_counted(void *user, void *block, size_t bytes)
{
    tally *t = user;
    lf_lock(&t->monitor);
    t->held -= bytes;
    lf_unlock(&t->monitor);
    free(block);
}

static void prepare_assembly(void *how)
{
    loft_prepared_destroy(prepare(the_assembly()->faces, how));
}

void assembly_prepare(void)
{
    result r = {.name = "assembly-prepare"};
    const loft_faces_desc *faces = the_assembly()->faces;
    loft_prepare_desc on_two = {.tasks.threads = 2}, on_one = {.tasks.threads = 1};
    enter(&r, (contender){.name = "loft", .run = prepare_assembly, .data = &on_two});
    enter(&r, (contender){.name = "one_thread", .run = prepare_assembly, .data = &on_one});
    race(&r);
    tally t = {.held = 0};
    lf_monitor_open(&t.monitor);
    on_two.allocator = (loft_allocator){allocate_counted, release_counted, &t};
    loft_prepared *prepared = prepare(faces, &on_two);
    add_note(&r, "%u faces on two threads; bytes for each: %.0f at the peak, %.0f kept",
             faces->count, (double)t.peak / faces->count, (double)t.held / faces->count);
    r.peak_bytes = (double)t.peak;
    loft_prepared_destroy(prepared);
    lf_monitor_close(&t.monitor);
    report(&r);
}

void assembly_unseen(void)
{
    result r = {.name = "assembly-unseen"};
    const assembly *a = the_assembly();
    entrant behind = new_entrant(NULL, LOFT_TRIANGLES);
    check(&behind, loft_patches_create_faces(behind.loft, a->faces, &behind.patches));
    loft_instances *instances;
    loft_box box;
    const loft_instances_desc desc = {.count = a->count, .placements = a->placements};
    check(&behind, loft_instances_create(behind.patches, &desc, &instances));
    check(&behind, loft_instances_get_box(instances, 0, a->count, &box));

    const vec middle =
        vec_sum(vec_sum(vec_of(0, 0, 0), vec_at(box.low), 0.5), vec_at(box.high), 0.5);
    const double size = vec_distance(vec_at(box.low), vec_at(box.high)), far_off = 1000;
    const vec back = vec_of(0.5 * size, -0.9 * size, 0.7 * size);
    const loft_view whole = view_towards(middle, back, 4 * size, false);
    const loft_view away =
        view_towards(vec_sum(middle, back, 2), vec_sum(back, back, -2), 4 * size, false);
    const loft_view afar =
        view_towards(middle, vec_sum(back, back, far_off - 1), 4 * far_off * size, false);
    behind.adaptive = (loft_adaptive_desc){.pixels = 0.5F,
                                           .viewport = {SCREEN_WIDTH, SCREEN_HEIGHT},
                                           .view_count = 1,
                                           .views = &away,
                                           .instances = instances};
    entrant in_view = behind, from_afar = behind;
    in_view.adaptive.views = &whole;
    from_afar.adaptive.views = &afar;
    from_afar.adaptive.least_size = 1;
    enter(&r, (contender){.name = "loft", .run = run_adaptive, .data = &behind});
    enter(&r, (contender){.name = "in_view", .run = run_adaptive, .data = &in_view});
    race(&r);
    run_adaptive(&from_afar);
    double dropped = (double)final_report(&from_afar, &r).drawn_primitives;
    run_adaptive(&in_view);
    add_note(&r,
             "%u faces behind the camera; triangles drawn: %.0f in view, and %.0f from %.0f times "
             "as far",
             a->faces->count, (double)final_report(&in_view, &r).drawn_primitives, dropped,
             far_off);
    loft_instances_destroy(instances);
    retire(&behind, &r);
    report(&r);
}
