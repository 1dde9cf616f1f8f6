/* loft info. Each field is printed by one call, as JSON or as a line. */
#include "outline.h"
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
    number(o, "points", point_count(m));
    number(o, "instances", m->instance_count);
    point(o, "min", mesh->low);
    point(o, "max", mesh->high);
    number(o, "triangles", (double)mesh->triangles);
    number(o, "area", mesh->area);
    key(o, "volume");
    if (mesh->closed)
        printf("%.10g", mesh->volume);
    else
        fputs(o->json ? "null" : "none", stdout);
    flag(o, "closed", mesh->closed);
    number(o, "open_edges", (double)mesh->open_edges);
    key(o, "open_faces");
    printf("[%s]", list_open_faces(mesh).text);
    if (m->missing) {
        key(o, "missing");
        text(o, m->missing);
    }
    if (m->note && o->json) {
        key(o, "note");
        text(o, m->note);
    }
    key(o, "device");
    text(o, device.device);
    flag(o, "software", device.software);
    key(o, "names");
    print_names(m, o);
    if (m->tree) {
        key(o, "tree");
        print_tree(m, o);
    }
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
