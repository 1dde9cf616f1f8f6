/* Cases that mesh a field of patches for a camera and draw it, beside tessellation shaders. */
#include "bench.h"
#include "hausdorff.h"
#include "sight.h"

#include <math.h>
#include <stdlib.h>

typedef struct drawn_quality {
    size_t triangles;
    double pixels;
} drawn_quality;

static drawn_quality judge_drawn(const contender *c, const workload *w,
                                 const loft_adaptive_desc *view)
{
    capture drawn = capture_of(c, 3);
    drawn_quality q = {drawn.count / 3, pixel_error(w, view, drawn.vertices, drawn.count)};
    capture_free(&drawn);
    return q;
}

/* Asks the peer for the largest error at which it measures no worse than `pixels`. */
static drawn_quality match_pixels(const contender *peer, const workload *w,
                                  const loft_adaptive_desc *view, double pixels)
{
    enum { BISECTIONS = 7 };
    float good = view->pixels / 4, bad = view->pixels * 4;
    for (int step = 0; step < BISECTIONS; step++) {
        float asked = sqrtf(good * bad);
        ask_tess_shader(peer, view, asked);
        *(judge_drawn(peer, w, view).pixels <= pixels ? &good : &bad) = asked;
    }
    ask_tess_shader(peer, view, good);
    return judge_drawn(peer, w, view);
}

/* Only views of the whole field are compared, since the two treat what is unseen differently. */
static void race_for_view(result r, const workload *w, loft_adaptive_desc request, bool whole)
{
    entrant e = grid_entrant(w, LOFT_TRIANGLES);
    e.adaptive = request;
    e.draws = true;
    enter(&r, (contender){.name = "loft", .run = run_adaptive, .data = &e});
    enter(&r, tess_shader_peer(w, &e.adaptive));
    double start = seconds_now();
    run_adaptive(&e);
    glFinish();
    r.contenders[0].first = seconds_now() - start;
    drawn_quality ours = judge_drawn(&r.contenders[0], w, &e.adaptive);
    drawn_quality theirs = match_pixels(&r.contenders[1], w, &e.adaptive, ours.pixels);
    if (whole)
        race_and_compare(&r, 3, 0.02);
    else
        race(&r);
    weigh_error(&r, ours.pixels, e.adaptive.pixels);
    add_note(&r, "loft: %zu triangles, off by %.3f pixels; tess_shader: %zu and %.3f",
             ours.triangles, ours.pixels, theirs.triangles, theirs.pixels);
    retire(&e, &r);
    report(&r);
}

void pixel_frame(void)
{
    workload w = make_workload(1024, 4, 2);
    /* The field of 32 x 32 patches, seen whole from above one side. */
    const loft_view view = {
        .matrix = {1.2F, 0, 0, 0, 0, 1.2F, 0.8F, 0.8F, 0, 1.6F, -0.6F, -0.6F, -19.2F, -16, 19, 21}};
    const loft_adaptive_desc request = {.pixels = 0.25F,
                                        .viewport = {1920, 1080},
                                        .view_count = 1,
                                        .views = &view,
                                        .capacity = 2500000};
    race_for_view((result){.name = "pixel-frame"}, &w, request, true);
    free(w.points);
}

/* The camera moves toward a point of one patch, from a diagonal of the field away. */
static void zoom(result r, double times)
{
    enum { MIDDLE_PATCH = 16 * 32 + 16, COORDINATES = 48 };
    const double diagonal = 32 * sqrt(2);
    workload w = make_workload(1024, 4, 2);
    double points[COORDINATES];
    for (int k = 0; k < COORDINATES; k++)
        points[k] = w.points[MIDDLE_PATCH * COORDINATES + k];
    const loft_nurbs patch = {.order = {4, 4}, .points = points};
    vec target = bezier_jet(&patch, 0.4, 0.55).point;
    vec offset = vec_sum((vec){0}, vec_of(0, -0.6, 0.8), diagonal / times);
    const loft_view view = view_towards(target, offset, 2 * diagonal, false);
    const loft_adaptive_desc request = {.pixels = 0.5F,
                                        .viewport = {SCREEN_WIDTH, SCREEN_HEIGHT},
                                        .view_count = 1,
                                        .views = &view,
                                        .capacity = 400000};
    race_for_view(r, &w, request, false);
    free(w.points);
}

void zoom_1(void)
{
    zoom((result){.name = "zoom-1"}, 1);
}

void zoom_10(void)
{
    zoom((result){.name = "zoom-10"}, 10);
}

void zoom_100(void)
{
    zoom((result){.name = "zoom-100"}, 100);
}

void zoom_1000(void)
{
    zoom((result){.name = "zoom-1000"}, 1000);
}
