/* Preparing a model body by body. */
#include "tess/assemblies.h"
#include "trim/schedule/prepare.h"

#include <pthread.h>

static uint32_t count_bodies(const loft_faces_desc *desc)
{
    lf_heap heap = {0};
    lf_arena arena = {.heap = &heap};
    lf_prepared_faces prepared;
    TRUE(lf_prepare_faces(&arena, desc, &(lf_prepare_options){0}, &prepared) == LOFT_OK);
    lf_arena_free(&arena);
    TRUE(heap.used == 0);
    return prepared.body_count;
}

START_TEST(a_body_has_all_the_faces_between_two_that_are_joined)
{
    const plate_desc list[4] = {{0}};
    plates made = make_plates(list, 4);
    TRUE(count_bodies(&made.desc) == 4);
    const loft_face top = made.faces[1];
    made.faces[1] = made.faces[7];
    made.faces[7] = top;
    TRUE(count_bodies(&made.desc) == 2);

    loft_patches *set = new_faces(made.faces, made.desc.count);
    soup all = tessellate(set, (loft_adaptive_desc){.tolerance = 0.002});
    NEAR(soup_volume(&all), made.volume, 0.005 * made.volume);
    TRUE(soup_open_edges(&all) == 0);
    free_plates(&made);
}
END_TEST

typedef struct watcher {
    pthread_t caller;
    double done, longest_step, stop_at;
    bool in_order;
} watcher;

static bool watch(void *user, double done)
{
    watcher *w = user;
    w->in_order &= done >= w->done && pthread_equal(w->caller, pthread_self());
    w->longest_step = fmax(w->longest_step, done - w->done);
    w->done = done;
    return done < w->stop_at;
}

typedef struct errand {
    loft_task *task;
    void *data;
    uint32_t count;
} errand;

static void *run_backwards(void *data)
{
    const errand *e = data;
    for (uint32_t k = e->count; k-- > 0;)
        e->task(e->data, k);
    return NULL;
}

/* A host's pool in which the caller only waits. */
static void run_elsewhere(void *user, loft_task *task, void *data, uint32_t count)
{
    (void)user;
    pthread_t thread;
    errand e = {task, data, count};
    TRUE(!pthread_create(&thread, NULL, run_backwards, &e) && !pthread_join(thread, NULL));
}

/* There are so many that the later ones are opened twice. */
START_TEST(many_bodies_come_out_alike_on_any_threads_and_tell_of_their_progress)
{
    enum { PLATES = 1500 };
    plate_desc *list = scratch(PLATES, sizeof *list);
    for (uint32_t k = 0; k < PLATES; k++)
        list[k] = (plate_desc){k % 100 ? 0 : 5, {0, 0, 2 * k}};
    plates made = make_plates(list, PLATES);
    const loft_tasks ways[] = {{.threads = 1}, {.threads = 3}, {.run = run_elsewhere}};
    readout r[COUNT(ways)];
    for (size_t k = 0; k < COUNT(ways); k++) {
        watcher w = {pthread_self(), .stop_at = 2, .in_order = true};
        const loft_prepare_desc how = {.tasks = ways[k], .progress = {watch, &w}};
        loft_prepared *prepared;
        loft_patches *set;
        TRUE(loft_prepare_faces(&made.desc, &how, &prepared, NULL) == LOFT_OK);
        TRUE(w.in_order && w.done == 1 && (ways[k].threads == 3 || w.longest_step < 0.15));
        OK(loft_patches_create_prepared(loft, prepared, &set));
        loft_mesh *mesh = new_mesh(0, LOFT_TRIANGLES);
        OK(loft_evaluate_adaptive(set, &(loft_adaptive_desc){.tolerance = 0.1, .grow = true},
                                  mesh));
        r[k] = read_mesh(mesh);
        TRUE(same_mesh(&r[0], &r[k]));
        loft_patches_destroy(set);
        loft_prepared_destroy(prepared);

        w = (watcher){pthread_self(), .stop_at = 0.3};
        TRUE(loft_prepare_faces(&made.desc, &how, &prepared, NULL) == LOFT_ERROR_CANCELLED);
        TRUE(!prepared && (ways[k].threads == 3 || w.done < 0.5));
    }
    free_plates(&made);
}
END_TEST

SUITE(bodies, a_body_has_all_the_faces_between_two_that_are_joined,
      many_bodies_come_out_alike_on_any_threads_and_tell_of_their_progress)
