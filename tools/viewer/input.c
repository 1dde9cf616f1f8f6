/* What keys, the mouse and dropped files do. */
#include "viewer/viewer.h"

enum { CLICK_PIXELS = 4 }; /* a press that moves further is a drag */

static viewer *viewer_of(GLFWwindow *window)
{
    return glfwGetWindowUserPointer(window);
}

static void on_key(GLFWwindow *window, int key, int scancode, int action, int modifiers)
{
    (void)scancode;
    (void)modifiers;
    if (action == GLFW_PRESS)
        run_command(viewer_of(window), key);
}

static void select_in_model(viewer *v)
{
    pick s = v->painter.selected =
        painter_pick(&v->painter, (int)v->cursor[0], (int)v->cursor[1], false);
    tree_select_piece(&v->tree, s.exhibit, s.piece);
    v->message[0] = '\0';
    if (s.exhibit) {
        const loft_model *m = s.exhibit->scene.model;
        const char *part = s.piece < s.exhibit->placed_count
                               ? m->instances[s.exhibit->placed[s.piece].instance].label.name
                               : "";
        if (s.edge != NOTHING)
            snprintf(v->message, sizeof v->message, "edge %u %.150s", s.edge, part);
        else
            snprintf(v->message, sizeof v->message, "face %u %.150s %.150s", s.surface,
                     m->labels[s.set][s.surface].name, part);
    }
    announce(v);
}

static void click_in_tree(viewer *v)
{
    const char *selected = tree_click(&v->tree, v->cursor);
    v->stale = true;
    if (!selected)
        return;
    v->painter.selected.exhibit = NULL;
    snprintf(v->message, sizeof v->message, "part %.300s", selected);
    announce(v);
}

static void on_button(GLFWwindow *window, int button, int action, int modifiers)
{
    viewer *v = viewer_of(window);
    bool is_left = button == GLFW_MOUSE_BUTTON_LEFT;
    if (action == GLFW_RELEASE && v->held) {
        if (v->held != EXPLOSION_SLIDER)
            announce(v);
        v->held = NO_HANDLE;
        return;
    }
    if (action == GLFW_PRESS && is_left && press_toolbar(v))
        return;
    if (action == GLFW_PRESS && is_left && tree_covers(&v->tree, v->cursor)) {
        click_in_tree(v);
        return;
    }
    if (action == GLFW_PRESS && is_left && !v->measuring.is_on && is_on_plane_frame(v)) {
        v->held = PLANE_FRAME;
        return;
    }
    if (action == GLFW_RELEASE && is_left && v->button >= 0 && v->travel < CLICK_PIXELS &&
        !v->grabbed)
        (v->measuring.is_on ? measure_at_cursor : select_in_model)(v);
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
    if (v->held == PLANE_FRAME)
        drag_plane(v, move);
    else if (v->held)
        drag_slider(v);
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
    if (tree_covers(&v->tree, v->cursor)) {
        tree_scroll(&v->tree, y);
        v->dirty = true;
        return;
    }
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

static void on_drop(GLFWwindow *window, int count, const char **paths)
{
    viewer *v = viewer_of(window);
    free_paths(&v->next);
    v->next = copy_paths(paths, count);
    if (v->loading)
        loading_cancel(v->loading);
}

void listen_to_window(viewer *v)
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
}
