/* loft view: a window on the painter. It sleeps until something changes. */
#include "viewer/viewer.h"

#include "print.h"

#include <stdlib.h>
#include <string.h>

#define USUAL_PIXELS 0.4F
#define REPORT_SECONDS 0.02  /* between looks for the GPU's reports */
#define PROGRESS_SECONDS 0.2 /* between pictures of a load's progress */
enum { MOST_RETRIES = 3 };   /* a mesh at its limit stays coarsened */

/* Takes a mesh's newest report. Gives whether the latest meshing has been reported. */
static bool fetch_report(viewer *v, loft_mesh *mesh, uint64_t *primitives, bool *coarsened)
{
    loft_mesh_report report;
    if (loft_mesh_poll(mesh, &report) != LOFT_OK)
        return true; /* there is no such mesh */
    if (!report.ready)
        return false;
    v->dirty |= report.drawn_primitives != *primitives;
    *primitives = report.drawn_primitives;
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
        if (p->show & SHOW_EDGES)
            v->unread |= !fetch_report(v, e->edges[set], &e->lines[set], &coarsened);
        if (set != LOFT_SET_CURVES && (has_instances(e, set) || !e->hidden[piece_of_set(e, set)]))
            v->triangles += (double)e->primitives[set];
    }
    return coarsened;
}

static bool mesh_again(viewer *v)
{
    double start = seconds_now();
    bool timed = !v->timing; /* to begin a query that is still under way could wait */
    if (timed)
        glBeginQuery(GL_TIME_ELAPSED, v->timer);
    bool done = painter_tessellate(
        &v->painter, v->options->pixels > 0 ? v->options->pixels : USUAL_PIXELS, false);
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
        v->unread = true;
    }
    while (v->unread && fetch_figures(v) && !v->unread && v->retries > 0) {
        v->retries--;
        if (!mesh_again(v))
            return false;
        v->unread = v->dirty = true;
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

/* Shows what has been loaded. Gives false if a file has failed. */
static bool end_loading(viewer *v)
{
    load_result result = loading_finish(v->loading);
    v->loading = NULL;
    bool shown =
        !result.cancelled && painter_show(&v->painter, v->options, result.files, result.count);
    for (int i = 0; i < result.count; i++)
        unload(&result.files[i]);
    free(result.files);
    free_paths(shown ? &v->shown : &result.paths);
    if (shown) {
        v->shown = result.paths;
        v->grabbed = NULL;
        tree_build(&v->tree, v->painter.exhibits, v->painter.count);
    }
    snprintf(v->message, sizeof v->message, "%s",
             shown              ? ""
             : result.cancelled ? "cancelled; drop a file here to open it"
                                : "cannot open that: see the terminal");
    v->stale = true;
    return shown || result.cancelled;
}

static int run(viewer *v)
{
    listen_to_window(v);
    glGenQueries(1, &v->timer);
    const options *o = v->options;
    v->loading = loading_start(o, copy_paths((const char *const *)o->files, o->file_count));
    bool is_first = true; /* the files of the command line must open */
    if (!v->loading)
        return EXIT_FAILURE;

    while (!glfwWindowShouldClose(v->window)) {
        if (v->loading && loading_status(v->loading).finished) {
            if (!end_loading(v) && is_first)
                return EXIT_FAILURE;
            is_first = false;
        }
        if (!v->loading && v->next.count) {
            v->loading = loading_start(o, v->next);
            v->next = (path_list){0};
        }
        v->dirty |= v->stale || v->loading;
        if (!draw_frame(v))
            return EXIT_FAILURE;
        if (v->unread || v->loading)
            glfwWaitEventsTimeout(v->unread ? REPORT_SECONDS : PROGRESS_SECONDS);
        else
            glfwWaitEvents();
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
