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
} result;

void enter(result *r, contender c);

/* Runs each once, which is its `first`, then all in turn for a while; keeps each one's best time.
 */
void race(result *r);
/* For runs of many seconds: each runs twice, in turn. */
void race_long(result *r);
void report(const result *r);
void add_note(result *r, const char *format, ...) LF_PRINTF(2, 3);
NEVER_RETURNS void give_up(const char *format, ...) LF_PRINTF(1, 2);

void start_report(const char *device, bool software, bool json);
void end_report(void);
void set_quick(bool quick);

/* Seeded wavy patches, order x order floats of (x, y, z) each. */
typedef struct workload {
    uint32_t patches, order, side; /* `side` vertices each way */
    float *points;
} workload;

workload make_workload(uint32_t patches, uint32_t order, uint32_t side);

/* The most that a sample of some triangles is off its 1,024 bicubic patches, in pixels. */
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
void check(const entrant *e, loft_status status);
void run_grid(void *e);
void run_adaptive(void *e);
/* Waits for the latest evaluation, which must not be coarsened. */
loft_mesh_report final_report(const entrant *e, const result *r);
/* Fills in the result's size and memory, and destroys the entrant. */
void retire(entrant *e, result *r);

/* Binds a program that passes positions and normals on, with the rasteriser off. */
void use_drawing_program(bool legacy);
/* The teapot, if LOFT_CORPUS has it, or else generated bicubic patches; `copies` times side by
 * side. */
loft_nurbs *make_teapots(uint32_t copies, uint32_t *count, const char **name);

/* Peers. Those that fill `output` lay it out as Loft does. */
contender store_only_peer(const workload *w, GLuint output);
contender per_vertex_peer(const workload *w, GLuint output);
contender cpu_upload_peer(const workload *w, GLuint output);
contender opensubdiv_peer(const workload *w, GLuint output); /* position, du, dv */
contender mesa_peer(const workload *w, GLenum mode);
contender mesa_coords_peer(const workload *w);
/* Even levels, or with a view those for its error. */
contender tess_shader_peer(const workload *w, const loft_adaptive_desc *view);
GLuint upload_points(const workload *w); /* as vec4 */

/* Cases. */
void bicubic_33(void), bicubic_9(void), bicubic_257(void), sweep_kernels(void);
void frame_33(void), order_8(void), calls_11(void), calls_11_immediate(void), coords(void),
    pixel_frame(void);
void nurbs_17(void), adaptive(void), glu_frame(void), cad_first(void), cad_refine(void),
    cad_growth(void);
void instances(void), small_meshes(void), cad_prepare(void), batch(void);
void orders(void), patch_counts(void), mixed_orders(void), cold_start(void), edit(void);

#ifdef __cplusplus
}
#endif

#endif
