/* loft info. Each field is printed by one call, as JSON or as a line. */
#include "print.h"
#include "scene.h"

#include <stdlib.h>

static void key(const options *o, const char *name)
{
    printf(o->json ? ",\n \"%s\": " : "\n%-15s", name);
}

static void text(const options *o, const char *value)
{
    if (o->json)
        print_json_text(value);
    else
        print_text(stdout, value);
}

static void number(const options *o, const char *name, double value)
{
    key(o, name);
    printf("%.10g", value);
}

static void flag(const options *o, const char *name, bool value)
{
    key(o, name);
    fputs(o->json ? (value ? "true" : "false") : value ? "yes" : "no", stdout);
}

static void point(const options *o, const char *name, const double p[3])
{
    key(o, name);
    printf("[%.12g, %.12g, %.12g]", p[0], p[1], p[2]);
}

static uint32_t depth_of(const loft_tree *tree, uint32_t node)
{
    uint32_t depth = 0;
    while ((node = tree->nodes[node].parent) != LOFT_NO_NODE)
        depth++;
    return depth;
}

static void tree_as_json(const loft_tree *tree)
{
    putchar('[');
    for (uint32_t n = 0; n < tree->count; n++) {
        const loft_node *node = &tree->nodes[n];
        bool is_first_child = n == node->parent + 1; /* as is node 0, whose parent is all ones */
        printf("%s{\"name\": ", is_first_child ? "" : ", ");
        print_json_text(node->name);
        if (node->instance == LOFT_NO_NODE) {
            fputs(", \"children\": [", stdout);
            continue;
        }
        printf(", \"instance\": %u}", node->instance);
        uint32_t next_depth = n + 1 < tree->count ? depth_of(tree, n + 1) : 0;
        for (uint32_t depth = depth_of(tree, n); depth > next_depth; depth--)
            fputs("]}", stdout);
    }
    putchar(']');
}

static void tree_as_lines(const loft_tree *tree)
{
    for (uint32_t n = 0; n < tree->count; n++) {
        const loft_node *node = &tree->nodes[n];
        printf("%s%*s", n ? "\n               " : "", 2 * (int)depth_of(tree, n), "");
        print_text(stdout, *node->name                      ? node->name
                           : node->instance == LOFT_NO_NODE ? "(group)"
                                                            : "(part)");
    }
}

static void describe(const options *o, const scene *s, const loft_summary *mesh)
{
    const loft_model *m = s->model;
    loft_patches_info sets[2] = {{0}};
    loft_context_info device;
    loft_patches_get_info(s->sets[LOFT_SET_SURFACES], &sets[0]);
    loft_patches_get_info(s->sets[LOFT_SET_CURVES], &sets[1]);
    loft_context_get_info(s->loft, &device);
    double faces = m->surfaces.count + (m->instance_count ? 0 : m->faces.count);
    for (uint32_t i = 0; i < m->instance_count; i++)
        faces += m->instances[i].count;

    printf(o->json ? "{\"%s\": " : "%-15s", "file");
    text(o, s->name);
    key(o, "format");
    text(o, m->format);
    key(o, "reader");
    text(o, reader_name(s->reading.reader));
    key(o, "units");
    text(o, m->millimetres ? "mm" : "unknown");
    number(o, "faces", faces);
    number(o, "faces_left_out", s->left_out);
    number(o, "patches", sets[0].patches);
    number(o, "curves", sets[1].surfaces);
    number(o, "instances", m->instance_count);
    key(o, "names");
    putchar('[');
    for (uint32_t i = 0, shown = 0; i < m->instance_count; i++) {
        if (*m->instances[i].label.name) {
            fputs(shown++ ? ", " : "", stdout);
            text(o, m->instances[i].label.name);
        }
    }
    putchar(']');
    point(o, "min", mesh->low);
    point(o, "max", mesh->high);
    number(o, "triangles", (double)mesh->triangles);
    number(o, "area", mesh->area);
    flag(o, "closed", mesh->closed);
    number(o, "open_edges", (double)mesh->open_edges);
    key(o, "open_faces");
    printf("[%s]", list_open_faces(mesh).text);
    if (m->missing) {
        key(o, "missing");
        text(o, m->missing);
    }
    key(o, "volume");
    if (mesh->closed)
        printf("%.10g", mesh->volume);
    else
        fputs(o->json ? "null" : "none", stdout);
    if (m->tree) {
        key(o, "tree");
        (o->json ? tree_as_json : tree_as_lines)(m->tree);
    }
    key(o, "device");
    text(o, device.device);
    flag(o, "software", device.software);
    fputs(o->json ? "}" : "\n", stdout);
}

int describe_files(const options *o, loft_context *loft)
{
    int status = EXIT_SUCCESS, count = input_count(o), shown = 0;
    bool list = o->json && count > 1;
    fputs(list ? "[" : "", stdout);
    for (int i = 0; i < count; i++) {
        scene s;
        loft_summary summary;
        pending_load input;
        start_load(&input, (load_desc){.path = input_path(o, i), .options = o});
        if (scene_convert(&s, loft, &input, NULL, &summary)) {
            fputs(!shown++ ? "" : list ? ",\n" : "\n", stdout);
            describe(o, &s, &summary);
            status = scene_is_partial(&s) && !status ? EXIT_PARTIAL : status;
        } else {
            complain("%s", s.error.message);
            status = EXIT_FAILURE;
        }
        scene_close(&s);
    }
    fputs(list ? "]\n" : o->json && shown ? "\n" : "", stdout);
    return status;
}
