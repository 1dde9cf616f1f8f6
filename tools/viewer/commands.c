/* The commands of the viewer. Keys, the toolbar and the list of controls share one table. */
#include "print.h"
#include "viewer/viewer.h"

const viewer_command viewer_commands[] = {
    {0, "left drag", NULL, "orbit", 0},
    {0, "right drag", NULL, "pan", 0},
    {0, "wheel", NULL, "zoom to the cursor", 0},
    {0, "click", NULL, "select a face, an edge or a part", 0},
    {GLFW_KEY_X, "X", "Section", "section: drag its frame or its slider", 0},
    {GLFW_KEY_Y, "Y", "Axis", "cut across the next axis", 0},
    {GLFW_KEY_R, "R", "Reverse", "keep the other side", 0},
    {GLFW_KEY_M, "M", "Measure", "measure: click one or two things", 0},
    {GLFW_KEY_P, "P", "Explode", "pull the parts apart", 0},
    {GLFW_KEY_L, "L", "Hidden line", "hidden-line drawing", SHOW_HIDDEN_LINE},
    {GLFW_KEY_K, "K", "Curvature", "curvature map", SHOW_CURVATURE},
    {GLFW_KEY_E, "E", "Edges", "edges", SHOW_EDGES},
    {GLFW_KEY_G, "G", NULL, "seams", SHOW_SEAMS},
    {GLFW_KEY_W, "W", NULL, "wireframe", SHOW_WIREFRAME},
    {GLFW_KEY_N, "N", NULL, "normals", SHOW_NORMALS},
    {GLFW_KEY_Z, "Z", NULL, "zebra stripes", SHOW_ZEBRA},
    {GLFW_KEY_C, "C", NULL, "control net: drag its points", SHOW_NET},
    {GLFW_KEY_F, "F", "Fit", "fit", 0},
    {0, "1 to 7", NULL, "standard views", 0},
    {GLFW_KEY_O, "O", NULL, "orthographic", 0},
    {GLFW_KEY_T, "T", "Tree", "assembly tree", 0},
    {GLFW_KEY_SPACE, "Space", NULL, "hide or show the selected part", 0},
    {GLFW_KEY_I, "I", NULL, "isolate the selected part", 0},
    {GLFW_KEY_A, "A", NULL, "show all", 0},
    {GLFW_KEY_S, "S", "Save", "save a picture in the current folder", 0},
    {GLFW_KEY_H, "H", "Help", "this list", 0},
    {0, "drop files", NULL, "open them", 0},
    {GLFW_KEY_ESCAPE, "Escape", NULL, "cancel a load, or quit", 0},
    {GLFW_KEY_Q, "Q", NULL, "quit", 0},
    {0}};

bool is_section_command(const viewer_command *c)
{
    return c->key == GLFW_KEY_Y || c->key == GLFW_KEY_R;
}

bool is_command_on(const viewer *v, const viewer_command *c)
{
    switch (c->key) {
    case GLFW_KEY_X:
        return v->painter.has_section;
    case GLFW_KEY_M:
        return v->measuring.is_on;
    case GLFW_KEY_P:
        return v->painter.explosion > 0;
    case GLFW_KEY_T:
        return v->tree.is_open;
    case GLFW_KEY_H:
        return v->help;
    default:
        return v->painter.show & c->mode;
    }
}

void announce(viewer *v)
{
    v->dirty = true;
    if (!*v->message)
        return;
    print_text(stdout, v->message);
    putchar('\n');
    fflush(stdout);
}

/* It replaces no file. */
static void save_picture(viewer *v)
{
    char name[40];
    int number = 1;
    do
        snprintf(name, sizeof name, "loft-%d.png", number++);
    while (examine_file(name).exists);
    const bool is_saved = painter_save(&v->painter, name);
    snprintf(v->message, sizeof v->message,
             is_saved ? "saved %s" : "cannot save %s: see the terminal", name);
    announce(v);
}

static void toggle_section(viewer *v)
{
    v->message[0] = '\0';
    if (v->painter.has_section)
        v->painter.has_section = false;
    else
        start_section(v);
}

static void reverse_section(viewer *v)
{
    v->painter.section = reversed_plane(v->painter.section);
}

static void toggle_measuring(viewer *v)
{
    v->measuring = (measuring){.is_on = !v->measuring.is_on};
    v->painter.selected.exhibit = NULL;
    v->painter.show |= v->measuring.is_on ? SHOW_EDGES : 0U; /* only what is drawn can be picked */
}

static void toggle_explosion(viewer *v)
{
    painter_explode(&v->painter, v->painter.explosion > 0 ? 0 : 1);
    painter_fit(&v->painter);
}

static void run_model_command(viewer *v, int key)
{
    static const struct {
        int key;
        void (*run)(viewer *v);
    } tools[] = {{GLFW_KEY_X, toggle_section},   {GLFW_KEY_Y, turn_section},
                 {GLFW_KEY_R, reverse_section},  {GLFW_KEY_M, toggle_measuring},
                 {GLFW_KEY_P, toggle_explosion}, {GLFW_KEY_S, save_picture}};
    for (size_t k = 0; k < sizeof tools / sizeof *tools; k++)
        if (tools[k].key == key)
            tools[k].run(v);
    if (key == GLFW_KEY_SPACE)
        tree_toggle_selected(&v->tree);
    if (key == GLFW_KEY_I)
        tree_isolate_selected(&v->tree);
    if (key == GLFW_KEY_A)
        tree_show_all(&v->tree);
}

void run_command(viewer *v, int key)
{
    const unsigned surface_modes =
        SHOW_HIDDEN_LINE | SHOW_CURVATURE | SHOW_ZEBRA; /* one at a time */
    painter *p = &v->painter;
    for (const viewer_command *c = viewer_commands; c->help; c++)
        if (c->key == key)
            p->show =
                (p->show ^ c->mode) & ~(c->mode & surface_modes ? surface_modes ^ c->mode : 0);
    const bool is_view = key >= GLFW_KEY_1 && key < GLFW_KEY_1 + VIEW_COUNT;
    if (is_view)
        camera_look(&p->camera, key - GLFW_KEY_1);
    if (is_view || key == GLFW_KEY_F)
        painter_fit(p);
    p->camera.orthographic ^= key == GLFW_KEY_O;
    v->help ^= key == GLFW_KEY_H || key == GLFW_KEY_F1;
    v->tree.is_open ^= key == GLFW_KEY_T;
    if (p->count)
        run_model_command(v, key);
    if (key == GLFW_KEY_ESCAPE && v->loading)
        loading_cancel(v->loading);
    else if (key == GLFW_KEY_Q || key == GLFW_KEY_ESCAPE)
        glfwSetWindowShouldClose(v->window, GLFW_TRUE);
    v->stale = true;
}
