/* loft view: a window on the painter. It sleeps until something changes. */
#include "viewer/viewer.h"

#include "print.h"

#include <stdlib.h>
#include <string.h>

#define USUAL_PIXELS 0.4F
#define REPORT_SECONDS 0.02 /* between looks for the GPU's reports */
/* Between pictures of a load: at least so many seconds, and so many times as long as one takes. */
#define PROGRESS_SECONDS 0.25
#define PROGRESS_FRAMES 3
enum { MOST_RETRIES = 3 }; /* a mesh at its limit stays coarsened */

/* Takes a mesh's newest report. Gives whether the latest meshing has been reported.
 * `primitives` may be NULL. */
static bool fetch_report(viewer *v, loft_mesh *mesh, uint64_t *primitives, bool *coarsened)
{
    loft_mesh_report report;
    if (loft_mesh_poll(mesh, &report) != LOFT_OK)
        return true; /* there is no such mesh */
    if (!report.ready)
        return false;
    if (primitives) {
        v->dirty |= report.drawn_primitives != *primitives;
        *primitives = report.drawn_primitives;
    }
    *coarsened |= report.coarsened;
    return report.evaluation == report.evaluations;
}

static void fetch_timer(viewer *v)
{
    GLint available = 0;
    GLuint64 nanoseconds = 0;
    if (v->timing)
        glGetQueryObjectiv(v->timer, GL_QUERY_RESULT_AVAILABLE, &available);
    if (!available)
        return;
    glGetQueryObjectui64v(v->timer, GL_QUERY_RESULT, &nanoseconds);
    v->evaluation_ms = fmax(v->evaluation_ms, 1e-6 * (double)nanoseconds);
    v->timing = false;
    v->dirty = true;
}

static double count_plain_triangles(const exhibit *e)
{
    const size_t *first_index = e->triangles.first_index;
    double indices = 0;
    for (uint32_t k = 0; first_index && k < e->placed_count; k++) {
        const placed_piece *piece = &e->placed[k];
        indices +=
            e->hidden[k]
                ? 0
                : (double)(first_index[piece->first + piece->count] - first_index[piece->first]);
    }
    return indices / 3;
}

/* Gives whether a mesh was short of room. It has learnt from that, and the next meshing fits. */
static bool fetch_figures(viewer *v)
{
    painter *p = &v->painter;
    bool coarsened = false;
    fetch_timer(v);
    v->unread = v->timing;
    v->triangles = 0;
    for (int k = 0; k < p->count * LOFT_SET_COUNT; k++) {
        exhibit *e = &p->exhibits[k / LOFT_SET_COUNT];
        int set = k % LOFT_SET_COUNT;
        v->unread |= !fetch_report(v, e->scene.meshes[set], &e->primitives[set], &coarsened);
        if (painter_shows_edges(p))
            v->unread |= !fetch_report(v, e->edges[set], &e->lines[set], &coarsened);
        for (int kind = 0; kind < CONTOUR_KINDS; kind++)
            v->unread |= !fetch_report(v, e->contours[kind][set], NULL, &coarsened);
        if (set != LOFT_SET_CURVES && (has_instances(e, set) || !e->hidden[fixed_piece(e, set)]))
            v->triangles += (double)e->primitives[set];
        if (set == LOFT_SET_FACES)
            v->triangles += count_plain_triangles(e);
    }
    return coarsened;
}

/* A failure costs only the caps and the outlines, so the window stays. */
static void trace_again(viewer *v)
{
    if (!painter_trace(&v->painter, false))
        snprintf(v->message, sizeof v->message, "cannot find the outlines: see the terminal");
    v->is_untraced = false;
    v->unread = true;
}

static bool mesh_again(viewer *v)
{
    double start = seconds_now();
    bool timed = !v->timing; /* to begin a query that is still under way could wait */
    if (timed)
        glBeginQuery(GL_TIME_ELAPSED, v->timer);
    bool done = painter_tessellate(
        &v->painter, v->options->pixels > 0 ? v->options->pixels : USUAL_PIXELS, false);
    if (done)
        trace_again(v);
    if (timed) {
        glEndQuery(GL_TIME_ELAPSED);
        v->evaluation_ms = 1e3 * (seconds_now() - start);
    }
    v->timing = true;
    v->stale = false;
    return done;
}

static bool draw_frame(viewer *v)
{
    double start = seconds_now();
    if (v->stale) {
        v->retries = MOST_RETRIES;
        if (!mesh_again(v))
            return false;
    } else if (v->is_untraced) {
        v->retries = MOST_RETRIES;
        trace_again(v);
    }
    while (v->unread && fetch_figures(v) && !v->unread && v->retries > 0) {
        v->retries--;
        if (!mesh_again(v))
            return false;
        v->dirty = true;
    }
    if (!v->dirty)
        return true;
    painter_draw(&v->painter);
    draw_captions(v);
    glfwSwapBuffers(v->window);
    v->frame_ms = 1e3 * (seconds_now() - start);
    v->dirty = false;
    return true;
}

/* ---- Loading ---- */

static bool start_loading(viewer *v, path_list paths)
{
    v->has_delivered = v->has_failed = false;
    v->progress_due = 0;
    if (!painter_expect(&v->painter, paths.count ? paths.count : 1)) {
        free_paths(&paths);
        return false;
    }
    v->loading = loading_start(v->options, paths);
    return v->loading != NULL;
}

static bool user_has_moved(const viewer *v)
{
    const camera *now = &v->painter.camera;
    return now->radius != v->fitted.radius ||
           !glm_vec3_eqv((float *)now->target, (float *)v->fitted.target);
}

static void show_delivery(viewer *v, loaded *delivery)
{
    painter *p = &v->painter;
    bool is_model = delivery->model != NULL, follows = !v->has_delivered || !user_has_moved(v);
    if (!painter_add(p, v->options, delivery)) {
        v->has_failed = true;
        loading_cancel(v->loading);
        return;
    }
    if (follows) {
        painter_fit(p);
        v->fitted = p->camera;
    }
    if (is_model) {
        v->grabbed = NULL;
        v->measuring = (measuring){.is_on = v->measuring.is_on};
        v->faults[0] = '\0';
        v->message[0] = '\0';
        tree_build(&v->tree, p->exhibits, p->count);
    }
    v->has_delivered = v->stale = true;
}

/* Takes in what is ready, but leaves the rest for later if that takes long. Gives whether it has
 * taken all. */
static bool take_deliveries(viewer *v)
{
    const double end = seconds_now() + PROGRESS_SECONDS;
    for (loaded delivery; seconds_now() < end; unload(&delivery)) {
        if (!loading_take(v->loading, &delivery))
            return true;
        if (delivery.error.status != LOFT_ERROR_CANCELLED)
            show_delivery(v, &delivery);
        if (v->has_failed) {
            unload(&delivery);
            return true;
        }
    }
    return false;
}

static void end_loading(viewer *v)
{
    bool cancelled = loading_status(v->loading).cancelled;
    path_list paths = loading_finish(v->loading);
    v->loading = NULL;
    free_paths(v->has_delivered ? &v->shown : &paths);
    if (v->has_delivered)
        v->shown = paths;
    const char *message = v->has_failed      ? "cannot open that: see the terminal"
                          : !cancelled       ? NULL
                          : v->has_delivered ? "cancelled; parts may be missing"
                                             : "cancelled; drop a file here to open it";
    if (message)
        snprintf(v->message, sizeof v->message, "%s", message);
    find_faults(v);
    v->stale = true;
}

/* Any event wakes the window, even its own change of title. So this goes by the clock. */
static void follow_loading(viewer *v)
{
    bool finished = loading_status(v->loading).finished;
    if (!finished && seconds_now() < v->progress_due)
        return;
    bool took_all = v->has_failed || take_deliveries(v);
    if (finished && took_all)
        end_loading(v);
    v->dirty = true;
    v->progress_due = 0;
}

static void wait_for_events(viewer *v)
{
    if (v->loading && v->progress_due == 0)
        v->progress_due =
            seconds_now() + fmax(PROGRESS_SECONDS, PROGRESS_FRAMES * 1e-3 * v->frame_ms);
    if (v->unread || (v->loading && loading_status(v->loading).finished))
        glfwWaitEventsTimeout(REPORT_SECONDS);
    else if (v->loading)
        glfwWaitEventsTimeout(fmax(v->progress_due - seconds_now(), REPORT_SECONDS));
    else
        glfwWaitEvents();
}

static int run(viewer *v)
{
    listen_to_window(v);
    glGenQueries(1, &v->timer);
    const options *o = v->options;
    if (!start_loading(v, copy_paths((const char *const *)o->files, o->file_count)))
        return EXIT_FAILURE;

    bool is_first = true; /* the files of the command line must open */
    while (!glfwWindowShouldClose(v->window)) {
        if (v->loading)
            follow_loading(v);
        if (is_first && v->has_failed)
            return EXIT_FAILURE;
        is_first &= v->loading != NULL;
        if (!v->loading && v->next.count) {
            start_loading(v, v->next);
            v->next = (path_list){0};
        }
        v->dirty |= v->stale;
        if (!draw_frame(v))
            return EXIT_FAILURE;
        wait_for_events(v);
    }
    return EXIT_SUCCESS;
}

static void close_viewer(viewer *v)
{
    glfwHideWindow(v->window); /* a load may take a moment to stop */
    if (v->loading) {
        loading_cancel(v->loading);
        end_loading(v);
    }
    tree_free(&v->tree);
    overlay_destroy(v->overlay);
    painter_close(&v->painter);
    free_paths(&v->shown);
    free_paths(&v->next);
}

int view_files(const options *o)
{
    viewer v = {.options = o, .button = -1};
    if (glfwInit()) {
        glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 4);
        glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
        glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
        glfwWindowHint(GLFW_SAMPLES, 4);
        glfwWindowHint(GLFW_SCALE_TO_MONITOR, GLFW_TRUE);
        v.window = glfwCreateWindow(o->size[0], o->size[1], "Loft", NULL, NULL);
    }
    int status = EXIT_FAILURE;
    loft_context *loft = NULL;
    loft_error error;
    const char *why = NULL;
    if (v.window)
        glfwMakeContextCurrent(v.window);
    if (!v.window) {
        glfwGetError(&why);
        complain("cannot open a window: %s; `loft render` needs none",
                 why ? why : "GLFW gives no reason");
    } else if (loft_context_create(NULL, &loft, &error) != LOFT_OK) {
        complain("%s", error.message);
    } else {
        loft_context_info info;
        loft_context_get_info(loft, &info);
        printf("device: %s%s\n", info.device, info.software ? " (software)" : "");
        v.overlay = overlay_create();
        status = v.overlay && painter_open(&v.painter, loft, o) ? run(&v) : EXIT_FAILURE;
        close_viewer(&v);
    }
    loft_context_destroy(loft);
    glfwTerminate();
    return status;
}
