#include "support.h"

#include <loft/gl_calls.h>

#include <stdarg.h>
#include <unistd.h>

headless gl;
loft_context *loft;
int gl_errors;

static loft_context *usual;
static char first_gl_error[300];

typedef enum kind { MEMORY, PATCHES, MESH, EVAL, CONTEXT, MODEL } kind;
static struct {
    kind kind;
    void *object;
} owned[100000];
static size_t owned_count;

static void *own(kind k, void *object)
{
    TRUE(object && owned_count < COUNT(owned));
    owned[owned_count].kind = k;
    return owned[owned_count++].object = object;
}

void fail_at(const char *file, int line, const char *format, ...)
{
    char text[1000];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    ck_abort_msg("%s:%d: %s", strrchr(file, '/') + 1, line, text);
    abort();
}

void expect_near(const char *file, int line, const char *what, double value, double wanted,
                 double slack)
{
    if (!(fabs(value - wanted) <= slack))
        fail_at(file, line, "%s is %.9g, not %.9g within %g", what, value, wanted, slack);
}

static void GLAPIENTRY on_message(GLenum source, GLenum type, GLuint id, GLenum severity,
                                  GLsizei length, const char *message, const void *data)
{
    (void)source, (void)id, (void)severity, (void)length, (void)data;
    if (type == GL_DEBUG_TYPE_ERROR && !gl_errors++)
        snprintf(first_gl_error, sizeof first_gl_error, "%s", message);
}

headless open_gl(headless_desc desc)
{
    headless opened;
    loft_error error;
    if (!headless_open(&opened, &desc, &error)) {
        fprintf(stderr, "the tests need a GL context: %s\n", error.message);
        exit(EXIT_FAILURE);
    }
    bind_new_framebuffer(64, 64, 0);
    if (desc.debug) {
        glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
        glDebugMessageCallback(on_message, NULL);
    }
    return opened;
}

static loft_context *make_context(loft_context_desc desc)
{
    loft_context *context;
    loft_error error;
    if (getenv("LOFT_TEST_MINIMUM") && !desc.max_block_bytes)
        desc.max_block_bytes = 1 << 24;
    if (loft_context_create(&desc, &context, &error) != LOFT_OK) {
        fprintf(stderr, "%s\n", error.message);
        exit(EXIT_FAILURE);
    }
    return context;
}

void start_tests(void)
{
    loft_gl_set_evaluation(LOFT_EVALUATE_ALWAYS); /* so that no test judges the driver by itself */
    gl = open_gl(
        (headless_desc){.debug = true, .compatibility = getenv("LOFT_TEST_COMPATIBILITY") != NULL});
    if (getenv("LOFT_TEST_STRICT"))
        strict_start();
    loft = usual = make_context((loft_context_desc){0});
}

void use_context(loft_context_desc desc)
{
    loft = own(CONTEXT, make_context(desc));
}

static void tear_down(void)
{
    headless_use(&gl);
    while (owned_count) {
        void *object = owned[--owned_count].object;
        switch (owned[owned_count].kind) {
        case MEMORY:
            free(object);
            break;
        case PATCHES:
            loft_patches_destroy(object);
            break;
        case MESH:
            loft_mesh_destroy(object);
            break;
        case EVAL:
            loft_eval_destroy(object);
            break;
        case CONTEXT:
            loft_context_destroy(object);
            break;
        case MODEL:
            loft_model_destroy(object);
            break;
        }
    }
    loft = usual;
    int errors = gl_errors;
    gl_errors = 0;
    EXPECT(!errors, "GL reported: %s", first_gl_error);
    const strict_state left = strict;
    strict = (strict_state){0};
    EXPECT(!*left.fault, "%s", left.fault);
}

Suite *make_suite(const char *name, const TTest **tests, size_t count)
{
    Suite *suite = suite_create(name);
    for (size_t i = 0; i < count; i++) {
        TCase *each = tcase_create(tests[i]->name);
        tcase_add_checked_fixture(each, tear_down,
                                  tear_down); /* a failed test leaves its objects */
        tcase_add_test(each, tests[i]);
        suite_add_tcase(suite, each);
    }
    return suite;
}

loft_patches *new_patches(loft_patches_desc desc)
{
    loft_patches *patches;
    OK(loft_patches_create(loft, &desc, &patches));
    return own(PATCHES, patches);
}

loft_patches *new_nurbs(const loft_nurbs *nurbs, uint32_t count)
{
    loft_patches *patches;
    OK(loft_patches_create_nurbs(loft, &(loft_nurbs_desc){.count = count, .nurbs = nurbs},
                                 &patches));
    return own(PATCHES, patches);
}

loft_patches *new_faces(const loft_face *faces, uint32_t count)
{
    loft_patches *patches;
    const loft_faces_desc desc = {.count = count, .faces = faces};
    loft_error broken;
    EXPECT(invariants_hold(&desc, &broken), "%s", broken.message);
    OK(loft_patches_create_faces(loft, &desc, &patches));
    return own(PATCHES, patches);
}

loft_mesh *new_mesh_as(loft_mesh_desc desc)
{
    loft_mesh *mesh;
    OK(loft_mesh_create(loft, &desc, &mesh));
    return own(MESH, mesh);
}

loft_mesh *new_mesh(uint32_t attributes, loft_primitive primitive)
{
    return new_mesh_as((loft_mesh_desc){.attributes = attributes, .primitive = primitive});
}

loft_eval *new_eval(void)
{
    loft_eval *eval;
    OK(loft_eval_create(loft, NULL, &eval));
    return own(EVAL, eval);
}

void *scratch(size_t count, size_t size)
{
    return own(MEMORY, calloc(count + 1, size));
}

soup read_soup(loft_mesh *mesh)
{
    soup s = soup_of(mesh);
    if (s.triangles)
        own(MEMORY, s.triangles);
    return s;
}

soup tessellate(loft_patches *patches, loft_adaptive_desc desc)
{
    loft_mesh *mesh = new_mesh(LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_NORMAL) | LOFT_BIT(LOFT_UV),
                               LOFT_TRIANGLES);
    desc.grow = !desc.capacity;
    OK(loft_evaluate_adaptive(patches, &desc, mesh));
    return read_soup(mesh);
}

bool fits(loft_patches *set, const loft_adaptive_desc *request, loft_mesh *mesh)
{
    loft_mesh_report report;
    OK(loft_evaluate_adaptive(set, request, mesh));
    do
        OK(loft_mesh_poll(mesh, &report));
    while (!report.ready);
    return !report.coarsened;
}

readout read_mesh(loft_mesh *mesh)
{
    readout r;
    OK(loft_mesh_read(mesh, &r.data));
    loft_mesh_get_info(mesh, &r.info);
    return r;
}

readout grid_of(loft_patches *patches, uint32_t u, uint32_t v, uint32_t attributes)
{
    loft_mesh *mesh = new_mesh(attributes, LOFT_PRIMITIVE_DEFAULT);
    OK(loft_evaluate_grid(patches, &(loft_grid_desc){.segments = {u, v}}, mesh));
    return read_mesh(mesh);
}

const float *field(const readout *r, size_t vertex, loft_attribute attribute)
{
    TRUE(vertex < r->data.vertex_count && r->info.sizes[attribute]);
    return (const float *)r->data.vertices +
           (vertex * r->info.stride + r->info.offsets[attribute]) / 4;
}

bool same_bytes(const void *a, const void *b, size_t size)
{
    return memcmp(a, b, size) == 0;
}

bool same_mesh(const readout *a, const readout *b)
{
    return a->data.vertex_count && a->data.vertex_count == b->data.vertex_count &&
           a->data.index_count == b->data.index_count &&
           same_bytes(a->data.vertices, b->data.vertices,
                      (size_t)a->data.vertex_count * a->info.stride) &&
           same_bytes(a->data.indices, b->data.indices, 4 * (size_t)a->data.index_count);
}

trials choose_trials(uint64_t count)
{
    const char *chosen = getenv("LOFT_TEST_TRIALS");
    char *rest = NULL;
    uint64_t first = chosen ? strtoull(chosen, &rest, 10) : 0;
    count = chosen && *rest ? strtoull(rest + 1, NULL, 10) : count;
    return (trials){first, first + count, chosen != NULL};
}

double *random_points(uint64_t *seed, size_t count)
{
    double *points = scratch(count, 3 * sizeof *points);
    for (size_t k = 0; k < 3 * count; k++)
        points[k] = round(random_between(seed, -1, 1) * 0x1p22) / 0x1p22;
    return points;
}

double *random_sheet(uint64_t *seed, uint32_t columns, uint32_t rows)
{
    double *points = random_points(seed, (size_t)columns * rows);
    for (size_t k = 0; k < (size_t)columns * rows; k++) {
        size_t row = k / columns;
        points[3 * k] =
            round(((double)(k % columns) + 0.2 * points[3 * k]) / columns * 0x1p22) / 0x1p22;
        points[3 * k + 1] = round(((double)row + 0.2 * points[3 * k + 1]) / rows * 0x1p22) / 0x1p22;
        points[3 * k + 2] /= 4;
    }
    return points;
}

loft_nurbs bezier(uint32_t order_u, uint32_t order_v, const double *points)
{
    return (loft_nurbs){.order = {order_u, order_v}, .count = {order_u, order_v}, .points = points};
}

GLuint new_buffer(const void *data, size_t size)
{
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)size, data, GL_DYNAMIC_COPY);
    return buffer;
}

const char *corpus_file(const char *folder, const char *name)
{
    char *path = scratch(strlen(folder) + strlen(name) + 2, 1);
    sprintf(path, "%s/%s", folder, name);
    if (access(folder, R_OK) == 0)
        return path;
    printf("left out, for want of the corpus: the checks on %s\n", name);
    return NULL;
}

bool is_mesa(void)
{
    return strstr((const char *)glGetString(GL_VERSION), "Mesa") != NULL;
}

bool has_mesa_to_judge(const char *what)
{
    if (!is_mesa())
        printf("left out, since this driver's evaluators are not Mesa's: %s\n", what);
    return is_mesa();
}

loft_model *read_model(const char *path)
{
    loft_model *model;
    loft_error error;
    EXPECT(loft_model_read(path, &model, &error) == LOFT_OK, "%s", error.message);
    return own(MODEL, model);
}
