/* Work in which Loft has nothing to gain, and must lose little: plain geometry through the header,
 * and small shapes that move. These cases run with LOFT_EVALUATE_AUTO, as a ported program does. */
#include "bench.h"
#include "old_work.h"

#include <loft/gl_calls.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { PICTURE = 500, CPU_ROUNDS = 9 };

/* Each has a GL context of its own, so that Loft's hidden lists cannot slow the peer. */
typedef struct player {
    const old_build *build;
    old_work work;
    headless gl;
    loft_eval *eval;
} player;

static void take_turn(void *data)
{
    player *p = data;
    headless_use(&p->gl);
    loft_eval_make_current(p->eval);
    p->work.frame++;
}

static void run_frame(void *data)
{
    player *p = data;
    p->build->draw(&p->work);
}

static player new_player(const old_build *build, old_work work)
{
    player p = {build, work, open_context(), NULL};
    loft_context *loft = NULL;
    loft_eval_make_current(NULL);
    if (build == &old_work_on_loft &&
        (loft_context_create(NULL, &loft, NULL) || loft_gl_compat_create(loft, &p.eval)))
        give_up("cannot make an evaluator");
    loft_context_destroy(loft);
    bind_new_framebuffer(PICTURE, PICTURE, 0);
    glOrtho(0, 1, 0, 1, -1, 1);
    glEnable(GL_RASTERIZER_DISCARD);
    build->start(&p.work);
    return p;
}

/* Of all the process's threads, since a software driver has several. */
static double cpu_seconds_a_frame(player *p, double seconds)
{
    const double enough = 0.03;
    int frames = 1 + (int)(enough / seconds);
    take_turn(p);
    clock_t start = clock();
    for (int k = 0; k < frames; k++, p->work.frame++) {
        run_frame(p);
        glFinish();
    }
    return (double)(clock() - start) / CLOCKS_PER_SEC / frames;
}

/* Draws one frame for real, and ends the player. The caller frees the pixels. */
static unsigned char *last_picture(player *p)
{
    unsigned char *pixels = or_give_up(malloc((size_t)PICTURE * PICTURE));
    take_turn(p);
    p->work.frame = 0;
    glDisable(GL_RASTERIZER_DISCARD);
    glClear(GL_COLOR_BUFFER_BIT);
    run_frame(p);
    glReadPixels(0, 0, PICTURE, PICTURE, GL_RED, GL_UNSIGNED_BYTE, pixels);
    p->build->end(&p->work);
    loft_eval_destroy(p->eval);
    headless_close(&p->gl);
    return pixels;
}

static void compare_pictures(result *r, player players[2])
{
    const double most_share = 0.01; /* of what is covered */
    unsigned char *ours = last_picture(&players[0]), *theirs = last_picture(&players[1]);
    double covered = 0, changed = 0;
    for (int k = 0; k < PICTURE * PICTURE; k++) {
        covered += theirs[k] != 0;
        changed += ours[k] != theirs[k];
    }
    if (!(changed < most_share * covered))
        disagree(r, "mesa", "draw different pictures");
    free(ours);
    free(theirs);
}

static void race_old(const char *name, old_work work)
{
    result r = {0};
    snprintf(r.name, sizeof r.name, "%s", name);
    loft_gl_set_evaluation(LOFT_EVALUATE_AUTO);
    player players[2] = {new_player(&old_work_on_loft, work),
                         new_player(&old_work_on_driver, work)};
    enter(&r, (contender){"loft", run_frame, &players[0], .reset = take_turn});
    enter(&r, (contender){"mesa", run_frame, &players[1], .reset = take_turn});
    take_turn(&players[0]);
    race(&r);
    double best[2] = {HUGE_VAL, HUGE_VAL};
    for (int k = 0; k < 2 * CPU_ROUNDS; k++)
        best[k % 2] =
            fmin(best[k % 2], cpu_seconds_a_frame(&players[k % 2], r.contenders[k % 2].seconds));
    add_note(&r, "%.2f times Mesa's CPU time", best[0] / best[1]);
    compare_pictures(&r, players);
    loft_gl_set_evaluation(LOFT_EVALUATE_ALWAYS);
    use_first_context();
    report(&r);
}

void old_gen_lists(void)
{
    race_old("old-gen-lists", (old_work){GEN_LISTS, .count = 16000});
}

void old_quads(void)
{
    race_old("old-quads", (old_work){PLAIN_QUADS, .count = 50000});
}

void old_lists(void)
{
    race_old("old-lists", (old_work){PLAIN_LISTS, .count = 2000});
}

void old_nurbs_curves(void)
{
    race_old("old-nurbs-curves", (old_work){NURBS_CURVES, .count = 200});
}

void old_coord_curves(void)
{
    race_old("old-coord-curves", (old_work){COORD_CURVES, .count = 200, .segments = 29});
}

void old_trimmed(void)
{
    race_old("old-trimmed", (old_work){TRIMMED_SURFACE, .count = 1});
}

/* Each kind of moving shape, at sizes on both sides of where Loft takes it over. */
void old_sizes(void)
{
    static const struct {
        const char *name;
        old_work_kind kind;
        int count, least, most;
    } kinds[] = {{"curve", COORD_CURVES, 20, 8, 8192},
                 {"patch", MESH_PATCHES, 20, 2, 64},
                 {"nurbs", NURBS_SURFACE, 20, 2, 128},
                 {"trimmed", TRIMMED_SURFACE, 1, 8, 256}};
    for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++) {
        for (int segments = kinds[k].least; segments <= kinds[k].most; segments *= 2) {
            char name[32];
            snprintf(name, sizeof name, "old-%s-%d", kinds[k].name, segments);
            race_old(name,
                     (old_work){kinds[k].kind, .count = kinds[k].count, .segments = segments});
        }
    }
}
