#include "options.h"

#include "print.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define RADIANS_A_DEGREE (3.14159265358979323846 / 180)

static const char help[] =
    "Usage: loft COMMAND [FILE...] [OPTION...]\n"
    "Evaluates Bezier, NURBS and CAD models in OpenGL compute shaders.\n\n"
    "  mesh FILE -o OUT.obj|.stl|.ply|.glb   write a mesh\n"
    "  mesh FILE... -o DIR --format F        convert many files\n"
    "  render FILE... -o OUT.png             draw a picture\n"
    "  view FILE...                          open a window; H there lists the controls\n"
    "  info FILE...                          describe and measure\n"
    "  devices                               list the devices\n\n"
    "FILE is .bpt, Newell's index form, free-form OBJ, STEP, IGES or BREP.\n"
    "With no FILE, a built-in model is used. `-o -` writes to standard output.\n\n"
    "  --tolerance T   the most error, in model units (default: diagonal / 1000)\n"
    "  --angle A       the most that a segment should turn, in degrees\n"
    "  --grid N        N segments a side for each patch, instead of a tolerance\n"
    "  --pixels P      render, view: the most error on screen (default: 0.25, 0.4)\n"
    "  --no-sew        leave the loose faces of an IGES or OBJ file apart\n"
    "  --reader R      who reads STEP: loft, occt (Open CASCADE) or auto (default)\n"
    "  --hidden        keep the bodies that the file hides\n"
    "  --encoding E    of names that are not UTF-8: gbk, shift_jis, cp1251 and so on\n"
    "  --stay-in-folder  open no part's file outside the assembly's folder\n"
    "  --edges         mesh: add the model's edges to a .glb\n"
    "  --all           info: list the whole tree\n"
    "  --jobs N        mesh: convert N files at once (default: one for each core)\n"
    "  --timeout S     mesh: give up on a file after S seconds\n"
    "  --json          mesh, info, devices: report in JSON\n"
    "  --device N      use this device of `loft devices`\n"
    "  --section P     cut by the plane x=5, or A,B,C,D for Ax + By + Cz = D;\n"
    "                  mesh then writes its lines, to an .obj or .svg file\n"
    "  --mode M,...    shaded, edges, seams, hidden-line, curvature, wireframe,\n"
    "                  normals, zebra, net\n"
    "  --view V        iso, front, back, left, right, top or bottom\n"
    "  --up y|z        the axis that points up (default: z)\n"
    "  --ortho         no perspective\n"
    "  --size WxH      in pixels (default: 1200x900)\n"
    "  --stats         render: print the device and the throughput\n"
    "  --help, --version\n\n"
    "Exit status: 0 done, 1 error, 2 wrong usage, 3 written with something left out.\n";

static const char *const commands[] = {"mesh", "render", "info", "view", "devices", NULL};
static const char *const formats[] = {"obj", "stl", "ply", "glb", "svg", NULL};
static const char *const readers[] = {"auto", "loft", "occt", NULL};

static _Noreturn void usage(const char *format, ...) LF_PRINTF(1, 2);
static _Noreturn void usage(const char *format, ...)
{
    char text[400];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    complain("%s; see `loft --help`", text);
    exit(EXIT_USAGE);
}

static int find(const char *word, const char *const *names)
{
    for (int i = 0; names[i]; i++)
        if (same_word(word, names[i]))
            return i;
    return -1;
}

static int choose(const char *what, const char *word, const char *const *names)
{
    int found = find(word, names);
    if (found < 0)
        usage("\"%s\" is not a %s", word, what);
    return found;
}

const char *format_extension(loft_format format)
{
    return formats[format - 1];
}

const char *reader_name(reader which)
{
    return readers[which];
}

static double positive(const char *name, const char *text, double most)
{
    char *end;
    double value = strtod(text, &end);
    if (end == text || *end || !(value > 0 && isfinite(value)))
        usage("--%s needs a positive number, not \"%s\"", name, text);
    if (value > most)
        usage("--%s is %s, but the limit is %g", name, text, most);
    return value;
}

static int whole(const char *name, const char *text, int least, int most)
{
    char *end;
    long long value = strtoll(text, &end, 10);
    if (end == text || *end || value < least || value > most)
        usage("--%s is \"%s\", but must be a whole number from %d to the limit of %d", name, text,
              least, most);
    return (int)value;
}

static void read_size(options *o, const char *text)
{
    char width[100];
    const char *cross = strchr(text, 'x');
    snprintf(width, sizeof width, "%.*s", (int)strcspn(text, "x"), text);
    o->size[0] = whole("size", width, 1, 8192);
    o->size[1] = whole("size", cross ? cross + 1 : text, 1, 8192);
}

static void read_modes(options *o, const char *text)
{
    static const char *const modes[] = {"shaded", "edges",       "wireframe", "normals", "zebra",
                                        "net",    "hidden-line", "curvature", "seams",   NULL};
    o->show = SHOW_SHADED;
    for (size_t length; *text; text += length + (text[length] == ',')) {
        char word[100];
        length = strcspn(text, ",");
        snprintf(word, sizeof word, "%.*s", (int)length, text);
        if (length)
            o->show |= 1U << choose("display mode", word, modes);
    }
}

/* Gives whether the text is just so many finite numbers, with commas between them. */
static bool read_numbers(const char *text, double *numbers, int count)
{
    for (int k = 0; k < count; k++) {
        char *end;
        numbers[k] = strtod(text, &end);
        if (end == text || !isfinite(numbers[k]) || *end != (k + 1 < count ? ',' : '\0'))
            return false;
        text = end + 1;
    }
    return true;
}

static void read_section(options *o, const char *text)
{
    double numbers[4] = {0};
    const int axis = tolower((unsigned char)*text) - 'x';
    const bool is_on_axis = axis >= 0 && axis < 3 && text[1] == '=';
    if (is_on_axis)
        numbers[axis] = 1;
    if (is_on_axis ? !read_numbers(text + 2, numbers + 3, 1) : !read_numbers(text, numbers, 4))
        usage("--section is \"%s\", but must be like x=5, or A,B,C,D for Ax + By + Cz = D", text);
    const double length = hypot(hypot(numbers[0], numbers[1]), numbers[2]);
    if (!(length > 0 && isfinite(length) && isfinite(numbers[3] / length)))
        usage("--section %s is no plane: A, B and C give it no direction", text);
    o->section = (plane){{numbers[0] / length, numbers[1] / length, numbers[2] / length},
                         numbers[3] / length};
    o->has_section = true;
}

static void read_channel(options *o, const char *text)
{
    char *comma;
    o->parent.in = (intptr_t)strtoll(text, &comma, 10);
    o->parent.out = (intptr_t)strtoll(comma + (*comma == ','), NULL, 10);
    o->is_worker = true;
}

enum { M = 1 << MESH, R = 1 << RENDER, I = 1 << INFO, V = 1 << VIEW, D = 1 << DEVICES };
static const struct {
    const char *name;
    bool has_value;
    char key;
    int commands;
} known[] = {
    {"output", true, 'o', M | R},
    {"format", true, 'f', M},
    {"grid", true, 'g', M | R | I},
    {"tolerance", true, 't', M | R | I},
    {"angle", true, 'a', M | R | I},
    {"pixels", true, 'p', R | V},
    {"no-sew", false, 'n', M | R | I | V},
    {"json", false, 'j', M | I | D},
    {"device", true, 'd', M | R | I},
    {"mode", true, 'm', R | V},
    {"view", true, 'w', R | V},
    {"up", true, 'u', R | V},
    {"ortho", false, 'r', R | V},
    {"size", true, 's', R | V},
    {"stats", false, 'S', R},
    {"help", false, 'h', 0},
    {"version", false, 'V', 0},
    /* A beginning that one of these shares with an option above still means that one. */
    {"jobs", true, 'J', M},
    {"timeout", true, 'T', M},
    {"reader", true, 'R', M | R | I | V},
    {"worker", true, 'W', M}, /* see process_start() */
    {"hidden", false, 'H', M | R | I | V},
    {"encoding", true, 'E', M | R | I | V},
    {"stay-in-folder", false, 'F', M | R | I | V},
    {"edges", false, 'e', M},
    {"all", false, 'A', I},
    {"section", true, 'c', M | R | V},
};
enum { KNOWN = sizeof known / sizeof *known, FIRST_YIELDING = 17 };

/* Where an option without a value is kept. */
static bool *switch_of(options *o, int key)
{
    const struct {
        char key;
        bool *value;
    } switches[] = {{'n', &o->no_sew}, {'j', &o->json},   {'r', &o->orthographic},
                    {'S', &o->stats},  {'H', &o->hidden}, {'F', &o->stay_in_folder},
                    {'e', &o->edges},  {'A', &o->all}};
    for (size_t k = 0; k < sizeof switches / sizeof *switches; k++)
        if (switches[k].key == key)
            return switches[k].value;
    return NULL;
}

static void apply(options *o, int key, const char *value)
{
    static const char *const views[] = {"iso",   "front", "back",   "left",
                                        "right", "top",   "bottom", NULL};
    static const char *const axes[] = {"z", "y", NULL};
    switch (key) {
    case 'o':
        o->output = value;
        break;
    case 'f':
        o->format = (loft_format)(1 + choose("format (obj, stl, ply, glb or svg)", value, formats));
        break;
    case 'g':
        o->grid = (uint32_t)whole("grid", value, 1, LOFT_MAX_SEGMENTS);
        break;
    case 't':
        o->tolerance = positive("tolerance", value, HUGE_VAL);
        break;
    case 'a':
        o->angle = positive("angle", value, 180) * RADIANS_A_DEGREE;
        break;
    case 'p':
        o->pixels = (float)fmax(positive("pixels", value, 1000), 1e-6);
        break;
    case 'd':
        o->device = 1 + whole("device", value, 0, 1000);
        break;
    case 'm':
        read_modes(o, value);
        break;
    case 'w':
        o->view = choose("view", value, views);
        break;
    case 'u':
        o->y_up = choose("value for --up (y or z)", value, axes);
        break;
    case 's':
        read_size(o, value);
        break;
    case 'J':
        o->jobs = whole("jobs", value, 1, 1024);
        break;
    case 'T':
        o->timeout = positive("timeout", value, 1e9);
        break;
    case 'R':
        o->reader = (reader)choose("reader (auto, loft or occt)", value, readers);
        break;
    case 'W':
        read_channel(o, value);
        break;
    case 'c':
        read_section(o, value);
        break;
    case 'E':
        o->encoding = value;
        break;
    default:
        fputs(key == 'h' ? help : "loft " LOFT_VERSION "\n", stdout);
        exit(EXIT_SUCCESS);
    }
}

static void check_standard_output(const options *o)
{
    if (o->json || o->stats)
        usage("-o - leaves no room on the standard output for --%s", o->json ? "json" : "stats");
    if (o->command == MESH && (!o->format || o->file_count > 1))
        usage("-o - takes one file, and needs --format");
}

static void check_output(options *o)
{
    if (o->command != MESH && o->command != RENDER)
        return;
    if (!o->output || !*o->output)
        usage("%s needs -o and where to write", commands[o->command]);
    o->to_standard_output = !strcmp(o->output, "-");
    if (o->to_standard_output) {
        check_standard_output(o);
        return;
    }
    const char *dot = strrchr(o->output, '.');
    int by_name = dot ? find(dot + 1, formats) : -1;
    if (o->command == RENDER && dot && file_name_of(dot) == dot && !same_word(dot, ".png"))
        usage("render writes PNG, but the output is \"%s\"", o->output);
    if (o->command == RENDER)
        return;
    if (examine_file(o->output).is_folder || by_name < 0) {
        if (!o->format)
            usage("\"%s\" does not end in .obj, .stl, .ply or .glb; for a folder, give --format",
                  o->output);
        o->to_folder = true;
    } else if (o->file_count > 1) {
        usage("%d files cannot go into \"%s\"; give -o DIR and --format", o->file_count, o->output);
    } else if (o->format && o->format != (loft_format)(by_name + 1)) {
        usage("--format %s does not match \"%s\"", format_extension(o->format), o->output);
    } else {
        o->format = (loft_format)(by_name + 1);
    }
}

/* A long option may be cut short to any beginning that is its alone. */
static int find_option(const char *argument)
{
    if (argument[1] != '-')
        argument = argument[1] == 'o' ? "--output" : argument[1] == 'h' ? "--help" : "--";
    size_t length = strcspn(argument + 2, "=");
    int found = -1, matches = 0;
    for (int i = 0; i < KNOWN && length; i++) {
        if (strncmp(known[i].name, argument + 2, length) != 0)
            continue;
        if (!known[i].name[length])
            return i;
        if (!matches || i < FIRST_YIELDING) {
            found = i;
            matches++;
        }
    }
    return matches == 1 ? found : -1;
}

/* Applies the option at `arguments`, and gives how many of them it took. */
static int read_option(options *o, char *const *arguments, bool given[KNOWN])
{
    const char *argument = arguments[0], *equals = strchr(argument, '=');
    int found = find_option(argument);
    const char *joined = argument[1] != '-' ? (argument[2] ? argument + 2 : NULL)
                         : equals           ? equals + 1
                                            : NULL;
    if (found < 0 || (joined && !known[found].has_value))
        usage("\"%s\" is not an option", argument);
    bool takes_next = known[found].has_value && !joined;
    if (takes_next && !arguments[1])
        usage("%s needs a value", argument);
    given[found] = true;
    bool *is_on = switch_of(o, known[found].key);
    if (is_on)
        *is_on = true;
    else
        apply(o, known[found].key, takes_next ? arguments[1] : joined ? joined : "");
    return 1 + takes_next;
}

options parse_options(int argc, char **argv)
{
    options o = {.size = {1200, 900}, .argv = argv, .files = calloc((size_t)argc, sizeof(char *))};
    if (!o.files) {
        complain("out of memory");
        exit(EXIT_FAILURE);
    }
    bool given[KNOWN] = {0}, only_words = false;
    const char *command_word = NULL;
    for (int i = 1, taken; i < argc; i += taken) {
        taken = 1;
        if (!only_words && !strcmp(argv[i], "--"))
            only_words = true;
        else if (!only_words && argv[i][0] == '-' && argv[i][1])
            taken = read_option(&o, argv + i, given);
        else if (command_word)
            o.files[o.file_count++] = argv[i];
        else
            command_word = argv[i];
    }
    if (!command_word)
        usage("a command is missing: mesh, render, view, info or devices");
    o.command = (command)choose("command", command_word, commands);
    for (int i = 0; i < KNOWN; i++)
        if (given[i] && !(known[i].commands >> o.command & 1))
            usage("%s has no option --%s", commands[o.command], known[i].name);
    if (o.command == DEVICES && o.file_count)
        usage("devices takes no files");
    if ((o.grid > 0) + (o.tolerance > 0) + (o.pixels > 0) > 1 || (o.grid && o.angle > 0))
        usage("--grid, --tolerance and --pixels exclude each other, and --grid excludes --angle");
    check_output(&o);
    if (o.edges && o.format != LOFT_FORMAT_GLB)
        usage("--edges needs a .glb file");
    const bool holds_section = o.format == LOFT_FORMAT_OBJ || o.format == FORMAT_SVG;
    if (o.command == MESH && o.has_section && !holds_section)
        usage("--section needs an .obj or .svg file");
    if (o.format == FORMAT_SVG && !o.has_section)
        usage("an .svg file needs --section");
    return o;
}
