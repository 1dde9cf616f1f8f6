/* Counts Loft's queries of GL. A threaded driver stalls on each. */
#include "gpu/tour.h"

static int queries;

/* Each glGet and glIs function that a call could use once its kernels are compiled. */
// clang-format off
#define GETS(X) \
    X(glGetIntegerv, (GLenum a, GLint *b), (a, b)) \
    X(glGetBooleanv, (GLenum a, GLboolean *b), (a, b)) \
    X(glGetIntegeri_v, (GLenum a, GLuint b, GLint *c), (a, b, c)) \
    X(glGetInteger64v, (GLenum a, GLint64 *b), (a, b)) \
    X(glGetInteger64i_v, (GLenum a, GLuint b, GLint64 *c), (a, b, c)) \
    X(glGetProgramiv, (GLuint a, GLenum b, GLint *c), (a, b, c)) \
    X(glGetProgramStageiv, (GLuint a, GLenum b, GLenum c, GLint *d), (a, b, c, d)) \
    X(glGetBufferParameteriv, (GLenum a, GLenum b, GLint *c), (a, b, c)) \
    X(glGetBufferParameteri64v, (GLenum a, GLenum b, GLint64 *c), (a, b, c)) \
    X(glGetBufferSubData, (GLenum a, GLintptr b, GLsizeiptr c, void *d), (a, b, c, d)) \
    X(glGetSynciv, (GLsync a, GLenum b, GLsizei c, GLsizei *d, GLint *e), (a, b, c, d, e)) \
    X(glGetObjectLabel, (GLenum a, GLuint b, GLsizei c, GLsizei *d, GLchar *e), (a, b, c, d, e))
#define TESTS(X) X(glIsEnabled) X(glIsBuffer) X(glIsVertexArray)
// clang-format on

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are lists of parameters
#define COUNT_GET(name, parameters, arguments)                                                     \
    static void GLAPIENTRY counted_##name parameters                                               \
    {                                                                                              \
        queries++;                                                                                 \
        ((void(GLAPIENTRY *) parameters)driver_function(#name)) arguments;                         \
    }
// NOLINTEND(bugprone-macro-parentheses)
#define COUNT_TEST(name)                                                                           \
    static GLboolean GLAPIENTRY counted_##name(GLuint a)                                           \
    {                                                                                              \
        queries++;                                                                                 \
        return ((GLboolean(GLAPIENTRY *)(GLuint))driver_function(#name))(a);                       \
    }
GETS(COUNT_GET)
TESTS(COUNT_TEST)

/* The counters stay in place afterwards, where they do no harm. */
static void start_counting(void)
{
#define HOOK_GET(name, parameters, arguments) epoxy_##name = counted_##name;
#define HOOK_TEST(name) epoxy_##name = counted_##name;
    GETS(HOOK_GET)
    TESTS(HOOK_TEST)
    queries = 0;
}

enum { GRID_STEP = 9, DRAW_STEP = 10, SAMPLES_STEP = 13, ADAPTIVE_STEP = 14, IMMEDIATE_STEP = 21 };

static int queries_of(tour *t, int step)
{
    take_steps(t, step, step + 1);
    start_counting();
    take_steps(t, step, step + 1);
    return queries;
}

/* The limits are for a GPU. llvmpipe reads tables through textures, and saves those too. */
START_TEST(a_call_asks_only_about_what_it_changes)
{
    bool textures = strncmp((const char *)glGetString(GL_RENDERER), "llvmpipe", 8) == 0;
    int extra = getenv("LOFT_TEST_COMPATIBILITY") != NULL; /* it asks whether a list is open */
#ifdef _WIN32
    extra += 2; /* it asks what kind of context is current */
#endif
    use_plain_program();
    for (GLuint slot = 0; slot < 8; slot++)
        glBindBufferBase(GL_SHADER_STORAGE_BUFFER, slot, 0);
    for (int skip = 0; skip < 2; skip++) {
        tour t = new_tour((loft_context_desc){.skip_state_restore = skip});
        take_steps(&t, 0, 8);
        start_counting();
        TRUE(!loft_evaluate_grid(t.nurbs, NULL, t.mesh));
        queries = 0;
        TRUE(!loft_evaluate_grid(t.nurbs, NULL, t.mesh));
        const int stages = 6; /* it asks each for its subroutine uniforms */
        int grid = queries - extra - stages,
            adaptive = queries_of(&t, ADAPTIVE_STEP) - extra - stages;
        take_steps(&t, GRID_STEP, GRID_STEP + 1);
        int draw = queries_of(&t, DRAW_STEP) - extra;
        EXPECT(grid <= (skip ? 6 : 9) + 2 * textures &&
                   adaptive <= (skip ? 6 : 16) + 8 * textures && draw <= (skip ? 4 : 5) && draw > 0,
               "%d, %d and %d queries", grid, adaptive, draw);
        end_tour(&t, 0);
    }
}
END_TEST

START_TEST(a_host_can_have_no_queries_in_a_steady_frame)
{
    GLuint program = use_plain_program();
    tour usual = new_tour((loft_context_desc){0});
    tour t = new_tour((loft_context_desc){.flags = LOFT_NO_QUERIES});
    take_steps(&usual, 0, 8);
    take_steps(&t, 0, 8);
    for (int frame = 0; frame < 2; frame++) {
        for (int step = 8; step < TOUR_EDITS; step++) {
            glUseProgram(program);
            take_steps(&usual, step, step + 1);
            start_counting();
            take_steps(&t, step, step + 1);
            EXPECT(!frame || (step == IMMEDIATE_STEP) == (queries > 0), "step %d made %d", step,
                   queries);
            if (step >= GRID_STEP && step < IMMEDIATE_STEP) {
                readout ours = read_mesh(step < SAMPLES_STEP ? t.full : t.mesh);
                readout theirs = read_mesh(step < SAMPLES_STEP ? usual.full : usual.mesh);
                EXPECT(same_mesh(&ours, &theirs), "step %d", step);
            }
        }
    }
    end_tour(&usual, 0);
    end_tour(&t, 0);

    loft_context *context;
    loft_error error;
    TRUE(loft_context_create(&(loft_context_desc){.flags = 2}, &context, &error) &&
         strstr(error.message, "no flag"));
}
END_TEST

SUITE(queries, a_call_asks_only_about_what_it_changes, a_host_can_have_no_queries_in_a_steady_frame)
