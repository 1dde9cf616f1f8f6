/* Races between Loft and its peers. */
#ifndef BENCH_H
#define BENCH_H

#include "base/error.h"
#include "capture.h"
#include "headless.h"
#include "judge.h"
#include "platform/system.h"

#include <loft/io.h>

#ifdef __cplusplus
#define NEVER_RETURNS [[noreturn]]
extern "C" {
#else
#define NEVER_RETURNS _Noreturn
#endif

typedef struct contender {
    const char *name;
    void (*run)(void *data);
    void *data;
    void (*reset)(void *data); /* before each run, and not timed; or NULL */
    double first, seconds, gpu_seconds;
} contender;

/* One line of the report. The first contender is Loft. */
typedef struct result {
    char name[32], note[400];
    double vertices, bytes_a_vertex, peak_bytes;
    contender contenders[6];
    int count;
    bool checked;               /* against the double-precision reference */
    double off;                 /* the largest error found then, over what is allowed */
    const char *differing_peer; /* one whose output is not Loft's, or NULL */
} result;

void enter(result *r, contender c);

/* Runs each once, which is its `first`, then all in turn for a while; keeps each one's best time.
 */
void race(result *r);
/* For runs of many seconds: each runs twice, in turn. */
void race_long(result *r);
void set_quick(bool quick);

typedef enum report_format { AS_TABLE, AS_JSON, AS_PAGE } report_format;

void start_report(const loft_context_info *info, report_format format);
void report(const result *r);
void report_best_kernel(const loft_kernel *best, double gain);
/* False if any result disagreed with the reference or a peer. */
bool end_report(void);
void add_note(result *r, const char *text, ...) LF_PRINTF(2, 3);
void disagree(result *r, const char *peer, const char *how);
NEVER_RETURNS void give_up(const char *message, ...) LF_PRINTF(1, 2);
/* Passes on the result of an allocation, unless it failed. */
void *or_give_up(void *memory);

/* Opens another compatibility context on the device, and makes it current. */
headless open_context(void);
/* Goes back to the one that cases start and end in. */
void use_first_context(void);

/* Seeded wavy patches, order x order floats of (x, y, z) each. */
typedef struct workload {
    uint32_t patches, order, side; /* `side` vertices each way */
    float *points;
    const uint32_t
        *orders; /* NULL, or a pair for each patch, which then uses a corner of its net */
} workload;

workload make_workload(uint32_t patches, uint32_t order, uint32_t side);
/* Where a vertex of its grids is. */
loft_sample grid_sample(const workload *w, size_t vertex);

/* The most that a sample of the visible triangles is off its 1,024 bicubic patches, in pixels. */
double pixel_error(const workload *w, const loft_adaptive_desc *view, const captured *vertices,
                   size_t count);

/* A context with default settings, a set and a mesh. */
typedef struct entrant {
    loft_context *loft;
    loft_patches *patches;
    loft_mesh *mesh;
    loft_grid_desc grid;
    loft_adaptive_desc adaptive;
    bool draws;
} entrant;

entrant new_entrant(const loft_context_desc *desc, loft_primitive primitive);
entrant grid_entrant(const workload *w, loft_primitive primitive);
void create_set(entrant *e, const workload *w);
void check(const entrant *e, loft_status status);
void run_grid(void *e);
void run_adaptive(void *e);
/* Waits for the latest evaluation, which must not be coarsened. */
loft_mesh_report final_report(const entrant *e, const result *r);
/* Fills in the result's size and memory, unless that was done. */
void note_sizes(const entrant *e, result *r);
/* The same, and destroys the entrant. */
void retire(entrant *e, result *r);

/* Checks against the reference. Each ends in this one, which keeps the worst. */
void weigh_error(result *r, double error, double allowed);
/* A mesh of the workload's grid, or of as many `samples` if those are given. */
void check_mesh(result *r, const loft_mesh *mesh, const workload *w, const loft_sample *samples);
/* Vertices that were drawn patch by patch, as many for each. */
void check_drawn(result *r, const workload *w, const captured *vertices, size_t count);
/* What a contender draws, as primitives of `size` vertices. */
capture capture_of(const contender *c, int size);
/* With `slack` 0 the contenders make the same grid; otherwise only the same surface. */
void race_and_compare(result *r, int size, double slack);
/* Runs the entrant once more, into a mesh that has parameters. */
soup soup_with_parameters(const entrant *e, void (*run)(void *e));
/* The corners of such triangles. Surface k is at shapes + k * size bytes. */
void check_corners(result *r, const soup *s, shape_function *function, const void *shapes,
                   size_t size);
/* Runs a peer that writes vertices of 24 bytes with a normal, or 36 with two derivatives. */
void compare_vertices(result *r, const contender *peer, GLuint output, size_t bytes,
                      const loft_mesh *mesh);

/* Binds a program that passes positions and normals on, with the rasteriser off. */
void use_drawing_program(bool legacy);
/* The teapot, if LOFT_CORPUS has it, or else generated bicubic patches; `copies` times side by
 * side. */
loft_nurbs *make_teapots(uint32_t copies, uint32_t *count, const char **name);

/* Peers. Those that fill `output` lay it out as Loft does. */
contender store_only_peer(const workload *w, GLuint output);
contender store_limit_peer(const workload *w, GLuint output);
contender per_vertex_peer(const workload *w, GLuint output);
contender cpu_upload_peer(const workload *w, GLuint output);
/* Writes position, du and dv at the grid's points, or at as many `samples` if those are given. */
contender opensubdiv_peer(const workload *w, const loft_sample *samples, GLuint output);
contender mesa_peer(const workload *w, GLenum mode);
contender mesa_coords_peer(const workload *w);
/* Even levels, or with a view those for the error that it is then asked for. */
contender tess_shader_peer(const workload *w, const loft_adaptive_desc *view);
void ask_tess_shader(const contender *peer, const loft_adaptive_desc *view, float pixels);
void parse_with_occt(const char *text, size_t size);
GLuint new_buffer(size_t bytes, const void *data);
GLuint upload_points(const workload *w); /* as vec4 */

/* Cases. */
void bicubic_33(void), bicubic_9(void), bicubic_257(void), sweep_kernels(void);
void first_mesh(void), samples(void), grid_vs_samples(void);
void frame_33(void), order_8(void), calls_11(void), calls_11_immediate(void), calls_11_moving(void),
    coords(void);
void pixel_frame(void), zoom_1(void), zoom_10(void), zoom_100(void), zoom_1000(void);
void nurbs_17(void), adaptive(void), glu_frame(void), cad_first(void), cad_refine(void),
    cad_growth(void);
void old_gen_lists(void), old_quads(void), old_lists(void), old_nurbs_curves(void),
    old_coord_curves(void), old_trimmed(void), old_sizes(void);
void cad_file(void), wild_first(void), wild_refine(void), wild_file(void);
void cad_section(void), cad_outline(void), wild_section(void), wild_outline(void);
void instances(void), instance_row(void), small_meshes(void), cad_prepare(void), batch(void);
void batch_writers(void), step_large(void), step_one(void), step_parse(void), step_growth(void);
void many_patches(void), many_faces(void), replace_part(void), assembly_prepare(void),
    assembly_unseen(void);
void orders(void), patch_counts(void), mixed_orders(void), cold_start(void), edit(void);

#ifdef __cplusplus
}
#endif

#endif
