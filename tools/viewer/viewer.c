/* loft view: a window on the painter. It sleeps until something changes. */
#include "lettering.h"
#include "print.h"

#include <GLFW/glfw3.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_TRIANGLES = 1 << 23, GRAB_PIXELS = 10 };

static const char controls[] = "left drag      orbit\n"
                               "right drag     pan\n"
                               "wheel          zoom to the cursor\n"
                               "click          select a face\n"
                               "F              fit\n"
                               "1 to 7         standard views\n"
                               "O              orthographic\n"
                               "E              edges\n"
                               "W              wireframe\n"
                               "N              normals\n"
                               "Z              zebra stripes\n"
                               "C              control net: drag its points\n"
                               "drop files     open them\n"
                               "Q              quit\n";

typedef struct viewer {
    const options *options;
    GLFWwindow *window;
    painter painter;
    GLuint pick_target, timer;
    char **dropped;                  /* the paths that the scenes are named by */
    bool stale, dirty, unread, help; /* it needs meshing, drawing, or its reports fetched */
    bool timing;                     /* the timer's result is yet to come */

    int button; /* that is held, or -1 */
    vec2 cursor;
    float travel;
    exhibit *grabbed;
    double grabbed_point[3];

    double triangles, evaluation_ms, frame_ms;
    char selection[200];
} viewer;

static viewer *viewer_of(GLFWwindow *window)
{
    return glfwGetWindowUserPointer(window);
}

static void on_key(GLFWwindow *window, int key, int scancode, int action, int modifiers)
{
    static const int toggles[] = {0, GLFW_KEY_E, GLFW_KEY_W, GLFW_KEY_N, GLFW_KEY_Z, GLFW_KEY_C};
    (void)scancode;
    (void)modifiers;
    viewer *v = viewer_of(window);
    painter *p = &v->painter;
    if (action != GLFW_PRESS)
        return;
    for (unsigned bit = 1; bit < sizeof toggles / sizeof *toggles; bit++)
        p->show ^= key == toggles[bit] ? 1U << bit : 0;
    bool standard = key >= GLFW_KEY_1 && key < GLFW_KEY_1 + VIEW_COUNT;
    if (standard)
        camera_look(&p->camera, key - GLFW_KEY_1);
    if (standard || key == GLFW_KEY_F)
        camera_fit(&p->camera, p->half);
    p->camera.orthographic ^= key == GLFW_KEY_O;
    v->help ^= key == GLFW_KEY_H || key == GLFW_KEY_F1;
    if (key == GLFW_KEY_Q || key == GLFW_KEY_ESCAPE)
        glfwSetWindowShouldClose(window, GLFW_TRUE);
    v->stale = true;
}

/* A model's point in pixels, with its w in z. */
static void to_screen(const viewer *v, const double point[3], vec3 pixel)
{
    const camera *c = &v->painter.camera;
    mat4 view, projection;
    vec4 at = {0, 0, 0, 1};
    camera_matrices(c, view, projection);
    painter_place(&v->painter, point, at);
    glm_mat4_mulv(view, at, at);
    glm_mat4_mulv(projection, at, at);
    glm_vec3_copy((vec3){(1 + at[0] / at[3]) * (float)c->size[0] / 2,
                         (1 - at[1] / at[3]) * (float)c->size[1] / 2, at[3]},
                  pixel);
}

static void grab_point(viewer *v)
{
    float nearest = GRAB_PIXELS;
    for (exhibit *e = v->painter.exhibits; e < v->painter.exhibits + v->painter.count; e++) {
        for (const double *point = e->net; point < e->net + 3 * e->net_points; point += 3) {
            vec3 pixel;
            to_screen(v, point, pixel);
            if (pixel[2] > 0 && glm_vec2_distance(pixel, v->cursor) < nearest) {
                nearest = glm_vec2_distance(pixel, v->cursor);
                v->grabbed = e;
                memcpy(v->grabbed_point, point, sizeof v->grabbed_point);
            }
        }
    }
}

/* Moves every control point that is where the grabbed one is, so that patches stay joined. */
static void drag_point(viewer *v, vec2 move)
{
    painter *p = &v->painter;
    const scene *s = &v->grabbed->scene;
    double old[3], step[3], *point = v->grabbed->net;
    vec3 pixel, target, in_view;
    memcpy(old, v->grabbed_point, sizeof old);
    painter_unplace_step(p, p->camera.target, step);
    to_screen(v, (double[]){p->centre[0] + step[0], p->centre[1] + step[1], p->centre[2] + step[2]},
              target);
    to_screen(v, old, pixel);
    camera_step(&p->camera, move[0] * pixel[2] / target[2], move[1] * pixel[2] / target[2],
                in_view);
    painter_unplace_step(p, in_view, step);
    for (int k = 0; k < 3; k++)
        v->grabbed_point[k] += step[k];
    for (uint32_t n = 0; n < s->model->surfaces.count; n++) {
        const uint32_t *size = s->model->surfaces.nurbs[n].count;
        for (uint32_t k = 0; k < size[0] * size[1]; k++, point += 3)
            if (point[0] == old[0] && point[1] == old[1] && point[2] == old[2])
                loft_patches_move_point(s->sets[LOFT_SET_SURFACES], n, k,
                                        memcpy(point, v->grabbed_point, sizeof old));
    }
}

static void select_face(viewer *v)
{
    glBindFramebuffer(GL_FRAMEBUFFER, v->pick_target);
    pick s = v->painter.selected = painter_pick(&v->painter, (int)v->cursor[0], (int)v->cursor[1]);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    v->selection[0] = '\0';
    v->dirty = true;
    if (!s.exhibit)
        return;
    const loft_model *m = s.exhibit->scene.model;
    snprintf(v->selection, sizeof v->selection, "face %u %.80s %.80s", s.surface,
             m->labels[s.set][s.surface].name,
             s.set == LOFT_SET_FACES && m->instance_count ? m->instances[s.instance].label.name
                                                          : "");
    print_text(stdout, v->selection);
    putchar('\n');
    fflush(stdout);
}

static void on_button(GLFWwindow *window, int button, int action, int modifiers)
{
    viewer *v = viewer_of(window);
    if (action == GLFW_RELEASE && button == GLFW_MOUSE_BUTTON_LEFT && v->travel < 4 && !v->grabbed)
        select_face(v);
    v->button = action == GLFW_RELEASE       ? -1
                : modifiers & GLFW_MOD_SHIFT ? GLFW_MOUSE_BUTTON_RIGHT
                                             : button;
    v->travel = 0;
    v->grabbed = NULL;
    if (v->button == GLFW_MOUSE_BUTTON_LEFT && (v->painter.show & SHOW_NET))
        grab_point(v);
}

static void on_cursor(GLFWwindow *window, double x, double y)
{
    viewer *v = viewer_of(window);
    camera *c = &v->painter.camera;
    int width, height;
    glfwGetWindowSize(window, &width, &height);
    float density = (float)c->size[0] / (float)(width ? width : 1); /* above 1 on a HiDPI screen */
    vec2 at = {(float)x * density, (float)y * density}, move;
    glm_vec2_sub(at, v->cursor, move);
    glm_vec2_copy(at, v->cursor);
    if (v->button < 0)
        return;
    v->travel += glm_vec2_norm(move);
    v->stale = true;
    if (v->grabbed) {
        drag_point(v, move);
    } else if (v->button == GLFW_MOUSE_BUTTON_LEFT) {
        c->yaw -= 5 * move[0] / (float)c->size[1];
        c->pitch = glm_clamp(c->pitch + 5 * move[1] / (float)c->size[1], -GLM_PI_2f, GLM_PI_2f);
    } else {
        vec3 step;
        camera_step(c, move[0], move[1], step);
        glm_vec3_sub(c->target, step, c->target);
    }
}

static void on_scroll(GLFWwindow *window, double x, double y)
{
    (void)x;
    viewer *v = viewer_of(window);
    camera_zoom(&v->painter.camera, powf(0.85F, (float)y), v->cursor[0], v->cursor[1]);
    v->stale = true;
}

static void on_resize(GLFWwindow *window, int width, int height)
{
    viewer *v = viewer_of(window);
    v->painter.camera.size[0] = width > 0 ? width : 1;
    v->painter.camera.size[1] = height > 0 ? height : 1;
    v->stale = true;
}

static void on_refresh(GLFWwindow *window)
{
    viewer_of(window)->dirty = true;
}

static void free_paths(char **paths)
{
    for (char **path = paths; path && *path; path++)
        free(*path);
    free(paths);
}

static void on_drop(GLFWwindow *window, int count, const char **paths)
{
    viewer *v = viewer_of(window);
    char **copies = calloc((size_t)count + 1, sizeof *copies);
    for (int i = 0; copies && i < count; i++)
        copies[i] = strdup(paths[i]);
    bool loaded = copies && painter_load(&v->painter, v->options, copies, count);
    snprintf(v->selection, sizeof v->selection, "%s",
             loaded ? "" : "cannot open that: see the terminal");
    free_paths(loaded ? v->dropped : copies);
    v->dropped = loaded ? copies : v->dropped;
    v->grabbed = NULL;
    v->stale = true;
}

/* Takes a mesh's newest report, and makes room if the mesh was short. The GPU may be frames behind,
 * so this acts on earlier meshings too. Gives whether the latest has been reported. */
static bool fetch_report(viewer *v, loft_mesh *mesh, uint32_t *primitives)
{
    painter *p = &v->painter;
    loft_mesh_report report;
    if (loft_mesh_poll(mesh, &report) != LOFT_OK)
        return true; /* there is no such mesh */
    if (!report.ready)
        return false;
    v->dirty |= report.primitives != *primitives;
    *primitives = report.primitives;
    if (report.coarsened && report.wanted_capacity > p->capacity && p->capacity < MOST_TRIANGLES) {
        uint64_t roomy = 2 * report.wanted_capacity;
        p->capacity = (uint32_t)(roomy < MOST_TRIANGLES ? roomy : MOST_TRIANGLES);
        v->stale = true;
    }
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

static void fetch_figures(viewer *v)
{
    painter *p = &v->painter;
    fetch_timer(v);
    v->unread = v->timing;
    v->triangles = 0;
    for (exhibit *e = p->exhibits; e < p->exhibits + p->count; e++) {
        for (int set = 0; set < LOFT_SET_COUNT; set++) {
            v->unread |= !fetch_report(v, e->scene.meshes[set], &e->primitives[set]);
            v->triangles += set == LOFT_SET_CURVES ? 0 : e->primitives[set];
        }
    }
}

static bool mesh_again(viewer *v)
{
    double start = seconds_now();
    bool timed = !v->timing; /* to begin a query that is still under way could wait */
    if (timed)
        glBeginQuery(GL_TIME_ELAPSED, v->timer);
    bool done =
        painter_tessellate(&v->painter, v->options->pixels > 0 ? v->options->pixels : 0.4F, false);
    if (timed) {
        glEndQuery(GL_TIME_ELAPSED);
        v->evaluation_ms = 1e3 * (seconds_now() - start);
    }
    v->timing = true;
    v->stale = false;
    fetch_figures(v);
    return done;
}

static bool draw_frame(viewer *v)
{
    double start = seconds_now();
    if (v->stale && !mesh_again(v))
        return false;
    char figures[100], text[sizeof controls + 400];
    float scale;
    painter_draw(&v->painter);
    snprintf(figures, sizeof figures, "%.0f triangles, evaluation %.1f ms, frame %.1f ms",
             v->triangles, v->evaluation_ms, v->frame_ms);
    snprintf(text, sizeof text, "%s\n%s\n%s", figures, v->help ? controls : "H: controls",
             v->selection);
    glfwGetWindowContentScale(v->window, &scale, NULL);
    draw_lettering(&v->painter, text, roundf(3 * fmaxf(scale, 1)));
    glfwSwapBuffers(v->window);
    v->frame_ms = 1e3 * (seconds_now() - start);
    snprintf(text, sizeof text, "Loft: %s%s%s", figures, *v->selection ? ", " : "", v->selection);
    glfwSetWindowTitle(v->window, text);
    v->dirty = false;
    return true;
}

static int run(viewer *v)
{
    int width, height;
    glfwSetWindowUserPointer(v->window, v);
    glfwSetKeyCallback(v->window, on_key);
    glfwSetMouseButtonCallback(v->window, on_button);
    glfwSetCursorPosCallback(v->window, on_cursor);
    glfwSetScrollCallback(v->window, on_scroll);
    glfwSetFramebufferSizeCallback(v->window, on_resize);
    glfwSetWindowRefreshCallback(v->window, on_refresh);
    glfwSetDropCallback(v->window, on_drop);
    glfwGetFramebufferSize(v->window, &width, &height);
    on_resize(v->window, width, height);
    v->pick_target = bind_new_framebuffer(1, 1, 0);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glGenQueries(1, &v->timer);

    while (!glfwWindowShouldClose(v->window)) {
        if (v->unread && !v->stale)
            fetch_figures(v);
        if ((v->stale || v->dirty) && !draw_frame(v))
            return EXIT_FAILURE;
        if (v->unread || v->stale)
            glfwWaitEventsTimeout(0.02);
        else
            glfwWaitEvents();
    }
    return EXIT_SUCCESS;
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
        status = painter_open(&v.painter, loft, o) ? run(&v) : EXIT_FAILURE;
        painter_close(&v.painter);
    }
    free_paths(v.dropped);
    loft_context_destroy(loft);
    glfwTerminate();
    return status;
}
