#include "options.h"

#include "print.h"

#include <getopt.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

static const char help[] =
    "Usage: loft COMMAND [FILE...] [OPTION...]\n"
    "Evaluates Bezier, NURBS and CAD models in OpenGL compute shaders.\n\n"
    "  mesh FILE -o OUT.obj|.stl|.ply|.glb   write a mesh\n"
    "  mesh FILE... -o DIR --format F        convert many files\n"
    "  render FILE... -o OUT.png             draw a picture\n"
    "  view FILE...                          open a window; H there lists the controls\n"
    "  info FILE...                          describe and measure\n"
    "  devices                               list the EGL devices\n\n"
    "FILE is .bpt, Newell's index form, free-form OBJ, STEP, IGES or BREP.\n"
    "With no FILE, a built-in model is used.\n\n"
    "  --tolerance T   the most error, in model units (default: diagonal / 1000)\n"
    "  --angle A       the most that a segment should turn, in degrees\n"
    "  --grid N        N segments a side for each patch, instead of a tolerance\n"
    "  --pixels P      render, view: the most error on screen (view's default: 0.4)\n"
    "  --no-sew        leave the loose faces of an IGES or OBJ file apart\n"
    "  --json          mesh, info, devices: report in JSON\n"
    "  --device N      use this device of `loft devices`\n"
    "  --mode M,...    shaded, edges, wireframe, normals, zebra, net\n"
    "  --view V        iso, front, back, left, right, top or bottom\n"
    "  --up y|z        the axis that points up (default: z)\n"
    "  --ortho         no perspective\n"
    "  --size WxH      in pixels (default: 1200x900)\n"
    "  --stats         render: print the device and the throughput\n"
    "  --help, --version\n\n"
    "Exit status: 0 done, 1 error, 2 wrong usage, 3 written with faces left out.\n";

static const char *const commands[] = {"mesh", "render", "info", "view", "devices", NULL};
static const char *const formats[] = {"obj", "stl", "ply", "glb", NULL};

static _Noreturn void __attribute__((format(printf, 1, 2))) usage(const char *format, ...)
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
        if (!strcasecmp(word, names[i]))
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

static void read_size(options *o, char *text)
{
    char *cross = strchr(text, 'x');
    if (cross)
        *cross = '\0';
    o->size[0] = whole("size", text, 1, 8192);
    o->size[1] = whole("size", cross ? cross + 1 : text, 1, 8192);
}

static void read_modes(options *o, char *text)
{
    static const char *const modes[] = {"shaded", "edges", "wireframe", "normals",
                                        "zebra",  "net",   NULL};
    o->show = SHOW_SHADED;
    for (char *rest = NULL, *word = strtok_r(text, ",", &rest); word;
         word = strtok_r(NULL, ",", &rest))
        o->show |= 1U << choose("display mode", word, modes);
}

enum { M = 1 << MESH, R = 1 << RENDER, I = 1 << INFO, V = 1 << VIEW, D = 1 << DEVICES };
static const struct {
    struct option option;
    int commands;
} known[] = {
    {{"output", 1, 0, 'o'}, M | R},
    {{"format", 1, 0, 'f'}, M},
    {{"grid", 1, 0, 'g'}, M | R | I},
    {{"tolerance", 1, 0, 't'}, M | R | I},
    {{"angle", 1, 0, 'a'}, M | R | I},
    {{"pixels", 1, 0, 'p'}, R | V},
    {{"no-sew", 0, 0, 'n'}, M | R | I | V},
    {{"json", 0, 0, 'j'}, M | I | D},
    {{"device", 1, 0, 'd'}, M | R | I},
    {{"mode", 1, 0, 'm'}, R | V},
    {{"view", 1, 0, 'w'}, R | V},
    {{"up", 1, 0, 'u'}, R | V},
    {{"ortho", 0, 0, 'r'}, R | V},
    {{"size", 1, 0, 's'}, R | V},
    {{"stats", 0, 0, 'S'}, R},
    {{"help", 0, 0, 'h'}, 0},
    {{"version", 0, 0, 'V'}, 0},
};
enum { KNOWN = sizeof known / sizeof *known };

static void apply(options *o, int key, char *value)
{
    static const char *const views[] = {"iso",   "front", "back",   "left",
                                        "right", "top",   "bottom", NULL};
    static const char *const axes[] = {"z", "y", NULL};
    switch (key) {
    case 'o':
        o->output = value;
        break;
    case 'f':
        o->format = (loft_format)(1 + choose("format (obj, stl, ply or glb)", value, formats));
        break;
    case 'g':
        o->grid = (uint32_t)whole("grid", value, 1, LOFT_MAX_SEGMENTS);
        break;
    case 't':
        o->tolerance = positive("tolerance", value, HUGE_VAL);
        break;
    case 'a':
        o->angle = positive("angle", value, 180) * M_PI / 180;
        break;
    case 'p':
        o->pixels = (float)fmax(positive("pixels", value, 1000), 1e-6);
        break;
    case 'n':
        o->no_sew = true;
        break;
    case 'j':
        o->json = true;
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
    case 'r':
        o->orthographic = true;
        break;
    case 's':
        read_size(o, value);
        break;
    case 'S':
        o->stats = true;
        break;
    default:
        fputs(key == 'h' ? help : "loft " LOFT_VERSION "\n", stdout);
        exit(EXIT_SUCCESS);
    }
}

static void check_output(options *o)
{
    if (o->command != MESH && o->command != RENDER)
        return;
    if (!o->output || !*o->output)
        usage("%s needs -o and where to write", commands[o->command]);
    const char *dot = strrchr(o->output, '.');
    int by_name = dot ? find(dot + 1, formats) : -1;
    if (o->command == RENDER && dot && !strchr(dot, '/') && strcasecmp(dot, ".png") != 0)
        usage("render writes PNG, but the output is \"%s\"", o->output);
    if (o->command == RENDER)
        return;
    struct stat status;
    bool folder = stat(o->output, &status) == 0 && S_ISDIR(status.st_mode);
    if (folder || by_name < 0) {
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

options parse_options(int argc, char **argv)
{
    options o = {.size = {1200, 900}};
    struct option table[KNOWN + 1] = {0};
    bool given[KNOWN] = {0};
    for (int i = 0; i < KNOWN; i++)
        table[i] = known[i].option;
    for (int key; (key = getopt_long(argc, argv, ":o:h", table, NULL)) != -1;) {
        if (key == '?' || key == ':')
            usage(key == '?' ? "\"%s\" is not an option" : "%s needs a value", argv[optind - 1]);
        for (int i = 0; i < KNOWN; i++)
            given[i] |= table[i].val == key;
        apply(&o, key, optarg);
    }
    if (optind == argc)
        usage("a command is missing: mesh, render, view, info or devices");
    o.command = (command)choose("command", argv[optind], commands);
    o.files = argv + optind + 1;
    o.file_count = argc - optind - 1;
    for (int i = 0; i < KNOWN; i++)
        if (given[i] && !(known[i].commands >> o.command & 1))
            usage("%s has no option --%s", commands[o.command], table[i].name);
    if (o.command == DEVICES && o.file_count)
        usage("devices takes no files");
    if ((o.grid > 0) + (o.tolerance > 0) + (o.pixels > 0) > 1 || (o.grid && o.angle > 0))
        usage("--grid, --tolerance and --pixels exclude each other, and --grid excludes --angle");
    check_output(&o);
    return o;
}
