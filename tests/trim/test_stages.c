/* The tools for looking inside the preparation of faces: its invariants, and dumps. */
#include "debug/dump.h"
#include "trim/cell.h"
#include "trim/outlines.h"

/* A dome with a hole, and the disc under it. The dome's lattice cuts the rim that they share. */
static loft_faces_desc dome_and_disc(void)
{
    static const double vertex[3] = {2, 0, 0};
    static const loft_edge rim = {.curve = {LOFT_CURVE_ELLIPSE, .x = {2}, .y = {0, 2}},
                                  .ends = {vertex, vertex}};
    uint64_t seed = 1;
    loft_nurbs *hole = scratch(1, sizeof *hole);
    *hole = (loft_nurbs){.order = {4},
                         .count = {7},
                         .periodic = {true},
                         .points = random_star(&seed, 3, 0.7, 7, 0.2, 0.5)};
    loft_trim equator = line_trim(0, 0, 2 * PI, 0, &rim), circle = circle_trim(0, 0, 2, false);
    circle.edge = &rim;
    loft_loop *loops = scratch(3, sizeof *loops);
    loops[0] = loop_of(&equator, 1);
    loops[1] = loop_of(&(loft_trim){.curve.nurbs = hole}, 1);
    loops[2] = loop_of(&circle, 1);

    loft_face *faces = scratch(3, sizeof *faces);
    faces[0] = (loft_face){{LOFT_SURFACE_SPHERE, .radius = 2}, .loop_count = 2, .loops = loops};
    faces[1] = (loft_face){
        .surface.kind = LOFT_SURFACE_PLANE, .reversed = true, .loop_count = 1, .loops = loops + 2};
    faces[2] = (loft_face){.surface.kind = LOFT_SURFACE_PLANE}; /* unbounded, so left out */
    return (loft_faces_desc){.count = 3, .faces = faces};
}

typedef struct damage {
    lf_stage stage;
    const char *words; /* of the complaint */
} damage;

static const damage damages[] = {{LF_READ_LOOPS, "has a gap"},
                                 {LF_CLOSE_BOUNDARY, "not closed"},
                                 {LF_LAY_LATTICE, "do not ascend"},
                                 {LF_CUT_AT_TURNS, "end at a cut"},
                                 {LF_TRIANGULATE, "flat or clockwise"},
                                 {LF_TRIANGULATE, "different tags"},
                                 {LF_TRIANGULATE, "exactly at the pieces"},
                                 {LF_FORM_CELLS, "each triangle once"},
                                 {LF_WRITE_RECORDS, "to the next"}};

static void do_damage(size_t which, const lf_face *face)
{
    switch (which) {
    case 0:
        face->region.uses.at[1].uv[0].y += 1e-6;
        break;
    case 1:
        face->region.uses.at[0].uv[0].y += 1e-6;
        break;
    case 2:
        face->lattice.lines[0].at[1].at = face->lattice.lines[0].at[2].at;
        break;
    case 3:
        face->region.uses.at[0].t[1] -= 1e-3;
        break;
    case 4:
        face->base.cdt.vertices.at[LF_CDT_FRAME + 1].x = face->base.cdt.vertices.at[1].x;
        break;
    case 5:
        face->base.cdt.halves.at[face->base.cdt.vertices.at[LF_CDT_FRAME].half].tag += 1;
        break;
    case 6:
        face->base.winding[0] = !face->base.winding[0];
        break;
    case 7:
        face->base.cells.at[0] = face->base.cells.at[1];
        break;
    default:
        face->records.cells.at[0].sides[0] ^= 1;
    }
}

typedef struct trial {
    size_t damage;
    const char *complaint;
} trial;

static void damage_and_check(void *user, const lf_preparation *p, const lf_face *face,
                             lf_stage stage)
{
    trial *t = user;
    /* Closing the boundary promises something only on open surfaces, so that takes the disc. */
    if (stage != damages[t->damage].stage ||
        p->first_face + face->number != (stage == LF_CLOSE_BOUNDARY))
        return;
    do_damage(t->damage, face);
    t->complaint = lf_check_invariants(face, stage);
    lf_raise(p->arena, LOFT_ERROR_ARGUMENT, "the face is too damaged to go on");
}

START_TEST(the_invariants_notice_each_kind_of_damage)
{
    const loft_faces_desc desc = dome_and_disc();
    TRUE(invariants_hold(&desc, &(loft_error){0}));
    for (size_t k = 0; k < COUNT(damages); k++) {
        lf_heap heap = {0};
        lf_arena arena = {.heap = &heap};
        trial t = {.damage = k};
        lf_prepare_faces(&arena, &desc,
                         &(lf_prepare_options){.observer = {.after = damage_and_check, .user = &t}},
                         &(lf_prepared_faces){0});
        lf_arena_free(&arena);
        EXPECT(t.complaint && strstr(t.complaint, damages[k].words), "wanted \"%s\", got \"%s\"",
               damages[k].words, t.complaint ? t.complaint : "no complaint");
    }
}
END_TEST

typedef struct round_trip {
    lf_heap heap;
    lf_arena arena;
    loft_faces_desc desc;
    uint32_t face;
    char *text;
    size_t size;
    FILE *file;
    dump read;
    outcome in_model, replayed;
} round_trip;

static void dump_to_text(void *data)
{
    round_trip *r = data;
    dump d = record_face(&r->arena, &r->desc, r->face, &r->in_model);
    FILE *file = open_memstream(&r->text, &r->size);
    write_dump(&r->arena, file, &d);
    fclose(file);
}

static void read_and_replay(void *data)
{
    round_trip *r = data;
    r->read = read_dump(&r->arena, r->file);
    r->replayed = replay_face(&r->arena, &r->read, (lf_observer){0});
}

static loft_status replay_text(round_trip *r, size_t size)
{
    r->file = fmemopen(r->text, size, "r");
    loft_status status = lf_arena_try(&r->arena, read_and_replay, r);
    fclose(r->file);
    return status;
}

static round_trip *start_round_trip(uint32_t face)
{
    round_trip *r = scratch(1, sizeof *r);
    *r = (round_trip){.arena.heap = &r->heap, .desc = dome_and_disc(), .face = face};
    TRUE(lf_arena_try(&r->arena, dump_to_text, r) == LOFT_OK);
    return r;
}

static void end_round_trip(round_trip *r)
{
    free(r->text);
    lf_arena_free(&r->arena);
}

START_TEST(a_dump_replays_its_face_with_the_cuts_of_its_neighbours)
{
    for (uint32_t face = 0; face < 3; face++) {
        round_trip *r = start_round_trip(face);
        EXPECT(replay_text(r, r->size) == LOFT_OK, "%s", r->heap.error.message);
        TRUE(r->replayed.digest == r->in_model.digest);
        TRUE(face == 2 ? strstr(r->replayed.error, "unbounded") != NULL : r->replayed.cells > 5);
        TRUE(face != 1 || r->read.steps.at[LF_CUT_AT_TURNS].cuts.count >= 7);
        end_round_trip(r);
    }
}
END_TEST

START_TEST(a_dump_that_is_cut_short_or_changed_does_no_harm)
{
    round_trip *r = start_round_trip(0);
    for (size_t size = 1; size + 1 < r->size; size++)
        TRUE(replay_text(r, size) == LOFT_ERROR_FORMAT && strstr(r->heap.error.message, "line "));
    uint64_t seed = 1;
    int refused = 0;
    for (int k = 0; k < 1500; k++) {
        char *changed = &r->text[random_below(&seed, (uint32_t)r->size)], before = *changed;
        *changed = "0123456789 -"[random_below(&seed, 12)];
        refused += replay_text(r, r->size) != LOFT_OK;
        *changed = before;
        lf_arena_free(&r->arena);
    }
    TRUE(refused > 100 && refused < 1500);
    end_round_trip(r);
}
END_TEST

SUITE(stages, the_invariants_notice_each_kind_of_damage,
      a_dump_replays_its_face_with_the_cuts_of_its_neighbours,
      a_dump_that_is_cut_short_or_changed_does_no_harm)
