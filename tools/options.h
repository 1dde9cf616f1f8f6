/* The command line, and the commands. */
#ifndef OPTIONS_H
#define OPTIONS_H

#include "platform/system.h"

#include <loft/io.h>

enum { EXIT_USAGE = 2, EXIT_PARTIAL = 3 };

typedef enum command { MESH, RENDER, INFO, VIEW, DEVICES, COMMAND_COUNT } command;

enum {
    SHOW_SHADED = 1,
    SHOW_EDGES = 2,
    SHOW_WIREFRAME = 4,
    SHOW_NORMALS = 8,
    SHOW_ZEBRA = 16,
    SHOW_NET = 32,
    SHOW_HIDDEN_LINE = 64,
    SHOW_CURVATURE = 128,
    SHOW_SEAMS = 256
};

/* The command's own format, for sections. */
#define FORMAT_SVG ((loft_format)(LOFT_FORMAT_GLB + 1))

/* The points whose product with the unit normal is the offset. */
typedef struct plane {
    double normal[3], offset;
} plane;

/* Of STEP files. */
typedef enum reader { READER_AUTO, READER_LOFT, READER_OCCT } reader;

enum { VIEW_COUNT = 7 };

typedef struct options {
    command command;
    char **files; /* with none, the built-in model. The caller frees the list. */
    int file_count;
    const char *output;
    loft_format format;
    reader reader;
    uint32_t grid;
    double tolerance, angle; /* the angle in radians */
    float pixels;
    const char *encoding; /* or NULL */
    bool to_folder, to_standard_output, json, no_sew, stats, orthographic, y_up;
    bool hidden, stay_in_folder, edges, all;
    int device; /* as headless_desc counts */
    int size[2], view;
    unsigned show;
    bool has_section;
    plane section;
    int jobs;       /* 0 for all cores */
    double timeout; /* in seconds, or 0 */

    char **argv;
    bool is_worker;
    channel parent; /* of a worker */
} options;

/* Exits for --help, --version and wrong usage. */
options parse_options(int argc, char **argv);

const char *format_extension(loft_format format);
const char *reader_name(reader which);

int convert_files(const options *o);
int serve_as_worker(const options *o);
int describe_files(const options *o, loft_context *loft);
int render_files(const options *o, loft_context *loft);
int view_files(const options *o);

#endif
