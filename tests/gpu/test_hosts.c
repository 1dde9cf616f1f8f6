/* Loft inside hosts that have state and habits of their own. */
#include "capture.h"
#include "gpu/tour.h"

#include <pthread.h>

typedef struct snapshot {
    GLint64 values[64];
} snapshot;

static snapshot take_snapshot(void)
{
    static const GLenum plain[] = {GL_CURRENT_PROGRAM,
                                   GL_PROGRAM_PIPELINE_BINDING,
                                   GL_VERTEX_ARRAY_BINDING,
                                   GL_ARRAY_BUFFER_BINDING,
                                   GL_ELEMENT_ARRAY_BUFFER_BINDING,
                                   GL_COPY_READ_BUFFER_BINDING,
                                   GL_COPY_WRITE_BUFFER_BINDING,
                                   GL_DRAW_INDIRECT_BUFFER_BINDING,
                                   GL_DISPATCH_INDIRECT_BUFFER_BINDING,
                                   GL_SHADER_STORAGE_BUFFER_BINDING,
                                   GL_UNIFORM_BUFFER_BINDING,
                                   GL_PIXEL_UNPACK_BUFFER_BINDING,
                                   GL_PRIMITIVE_RESTART,
                                   GL_PRIMITIVE_RESTART_INDEX,
                                   GL_PRIMITIVE_RESTART_FIXED_INDEX,
                                   GL_RASTERIZER_DISCARD,
                                   GL_ACTIVE_TEXTURE,
                                   GL_DRAW_FRAMEBUFFER_BINDING,
                                   GL_TRANSFORM_FEEDBACK_PAUSED,
                                   GL_UNPACK_ALIGNMENT};
    static const GLenum indexed[] = {GL_SHADER_STORAGE_BUFFER_BINDING,
                                     GL_SHADER_STORAGE_BUFFER_START, GL_SHADER_STORAGE_BUFFER_SIZE};
    snapshot s = {{0}};
    for (size_t k = 0; k < COUNT(plain); k++)
        glGetInteger64v(plain[k], &s.values[k]);
    for (GLuint k = 0; k < 24; k++)
        glGetInteger64i_v(indexed[k % 3], k / 3, &s.values[32 + k]);
    GLint active;
    glGetIntegerv(GL_ACTIVE_TEXTURE, &active);
    for (GLuint unit = 0; unit < 8; unit++) {
        glActiveTexture(GL_TEXTURE0 + unit);
        glGetInteger64v(GL_TEXTURE_BINDING_BUFFER, &s.values[24 + unit]);
    }
    glActiveTexture((GLenum)active);
    return s;
}

static void scramble(uint64_t *seed)
{
    static const GLenum targets[] = {
        GL_ARRAY_BUFFER,          GL_ELEMENT_ARRAY_BUFFER, GL_COPY_READ_BUFFER,
        GL_COPY_WRITE_BUFFER,     GL_DRAW_INDIRECT_BUFFER, GL_DISPATCH_INDIRECT_BUFFER,
        GL_SHADER_STORAGE_BUFFER, GL_UNIFORM_BUFFER,       GL_PIXEL_UNPACK_BUFFER};
    GLuint array;
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    for (GLuint slot = 0; slot < 8; slot++) {
        uint32_t kind = random_below(seed, 3);
        GLuint texture, sampler;
        glGenTextures(1, &texture);
        glGenSamplers(1, &sampler);
        glBindSampler(slot, kind ? sampler : 0);
        glActiveTexture(GL_TEXTURE0 + 7 - slot); /* which ends on unit 0, as maps need */
        glBindTexture(GL_TEXTURE_BUFFER, kind ? texture : 0);
        if (kind == 2)
            glBindBufferRange(GL_SHADER_STORAGE_BUFFER, slot, new_buffer(NULL, 1024), 256,
                              16 + 4 * (GLsizeiptr)slot);
        else
            glBindBufferBase(GL_SHADER_STORAGE_BUFFER, slot, kind ? new_buffer(NULL, 64) : 0);
    }
    for (size_t k = 0; k < COUNT(targets); k++)
        glBindBuffer(targets[k], new_buffer(NULL, 64));
    (random_below(seed, 2) ? glEnable : glDisable)(GL_PRIMITIVE_RESTART);
    glPrimitiveRestartIndex(random_below(seed, 5));
}

START_TEST(every_call_leaves_the_state_and_a_pending_error)
{
    uint64_t seed = 1;
    GLuint pipeline, query;
    for (int piped = 0; piped < 2; piped++) {
        use_plain_program();
        if (piped) {
            glGenProgramPipelines(1, &pipeline);
            glBindProgramPipeline(pipeline);
            const char *source = "#version 430 core\nout gl_PerVertex { vec4 gl_Position; }; void "
                                 "main() { gl_Position = vec4(0.0); }";
            glUseProgramStages(pipeline, GL_VERTEX_SHADER_BIT,
                               glCreateShaderProgramv(GL_VERTEX_SHADER, 1, &source));
            glUseProgram(0);
        }
        glGenQueries(1, &query);
        glBeginQuery(GL_TIME_ELAPSED, query);
        tour t = new_tour((loft_context_desc){0});
        for (int step = 0; step <= TOUR_STEPS; step++) {
            scramble(&seed);
            snapshot before = take_snapshot();
            glEnable(0x1234);
            if (step < TOUR_STEPS)
                EXPECT(take_step(&t, step) == LOFT_OK, "step %d: %s", step,
                       loft_context_error(t.context));
            else
                end_tour(&t, 0);
            snapshot after = take_snapshot();
            EXPECT(same_bytes(&before, &after, sizeof before) && gl_errors == 1 &&
                       glGetError() == GL_INVALID_ENUM,
                   "step %d", step);
            gl_errors = 0;
        }
        glEndQuery(GL_TIME_ELAPSED);
    }
    glBindProgramPipeline(0);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
}
END_TEST

START_TEST(restart_and_feedback_do_not_disturb_a_draw)
{
    use_context((loft_context_desc){.skip_state_restore = true});
    loft_patches *patches = new_patches(
        (loft_patches_desc){.count = 1,
                            .order = {2, 2},
                            .points.floats = (float[]){0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0}});
    loft_mesh *mesh = new_mesh(0, LOFT_TRIANGLES);
    capture c = capture_new(false, 100);
    glEnable(GL_PRIMITIVE_RESTART);
    glPrimitiveRestartIndex(4);
    capture_begin(&c, 3);
    OK(loft_evaluate_grid(patches, &(loft_grid_desc){.segments = {2}}, mesh));
    OK(loft_mesh_draw(mesh));
    OK(loft_mesh_draw_surfaces(mesh, 0, 1));
    capture_end(&c, 3);
    TRUE(c.count == 48 && c.vertices[2].position[1] == 0.5F && glIsEnabled(GL_PRIMITIVE_RESTART));
    capture_free(&c);

    glDeleteProgram(use_plain_program());
    REFUSED(loft_evaluate_grid(patches, &(loft_grid_desc){.segments = {2}}, mesh), "was deleted");
    glUseProgram(0);
}
END_TEST

START_TEST(an_evaluators_draw_sees_the_hosts_blocks_and_textures)
{
    const float one = 1;
    GLuint texture, buffer = new_buffer(&one, sizeof one), query, drawn;
    glUseProgram(link_program(
        &(program_desc){.vertex = "layout(std430, binding = 1) readonly buffer B { float b; }; "
                                  "layout(binding = 1) uniform samplerBuffer t;"
                                  "void main() { gl_Position = vec4(9.0 * (b * texelFetch(t, 0).x "
                                  "- 1.0), 0.0, 0.0, 1.0); gl_PointSize = 1.0; }",
                        .fragment = "out vec4 c; void main() { c = vec4(1.0); }"}));
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 1, buffer);
    glGenTextures(1, &texture);
    glActiveTexture(GL_TEXTURE1);
    glBindTexture(GL_TEXTURE_BUFFER, texture);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_R32F, buffer);
    glActiveTexture(GL_TEXTURE0);
    glDisable(GL_RASTERIZER_DISCARD);
    loft_eval *eval = new_eval();
    loft_eval_enable(eval, LOFT_GL_MAP1_VERTEX_3);
    glGenQueries(1, &query);
    glBeginQuery(GL_SAMPLES_PASSED, query);
    loft_eval_mesh1(eval, LOFT_GL_POINT, 0, 1);
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &drawn);
    TRUE(drawn == 2);
}
END_TEST

START_TEST(an_evaluators_draw_follows_the_polygon_mode)
{
    loft_eval *eval = new_eval();
    GLuint query, drawn[2];
    use_plain_program();
    glDisable(GL_RASTERIZER_DISCARD);
    glGenQueries(1, &query);
    loft_eval_map2f(eval, LOFT_GL_MAP2_VERTEX_3, 0, 1, 3, 2, 0, 1, 6, 2,
                    (float[]){-0.5F, -0.5F, 0, 0.5F, -0.5F, 0, -0.5F, 0.5F, 0, 0.5F, 0.5F, 0});
    loft_eval_enable(eval, LOFT_GL_MAP2_VERTEX_3);
    for (int filled = 0; filled < 2; filled++) {
        glPolygonMode(GL_FRONT_AND_BACK, filled ? GL_FILL : GL_LINE);
        glBeginQuery(GL_SAMPLES_PASSED, query);
        loft_eval_mesh2(eval, LOFT_GL_FILL, 0, 1, 0, 1);
        glEndQuery(GL_SAMPLES_PASSED);
        glGetQueryObjectuiv(query, GL_QUERY_RESULT, &drawn[filled]);
    }
    /* The square is 32 pixels a side, and its two triangles have six sides. */
    TRUE(drawn[1] == 32 * 32 && drawn[0] > 100 && drawn[0] <= 6 * 33);
}
END_TEST

static void *tour_on_own_context(void *share)
{
    headless own = open_gl((headless_desc){.share = share});
    use_plain_program();
    tour t = new_tour((loft_context_desc){0});
    bool done = true;
    for (int step = 0; step < TOUR_STEPS; step++)
        done = done && take_step(&t, step) == LOFT_OK;
    end_tour(&t, 0);
    headless_close(&own);
    return done ? &gl : NULL;
}

START_TEST(two_threads_and_shared_contexts)
{
    pthread_t threads[2];
    for (int k = 0; k < 2; k++)
        TRUE(pthread_create(&threads[k], NULL, tour_on_own_context, k ? gl.context : NULL) == 0);
    for (int k = 0; k < 2; k++) {
        void *done;
        TRUE(pthread_join(threads[k], &done) == 0 && done);
    }
}
END_TEST

static const GLubyte *GLAPIENTRY old_version(GLenum name)
{
    (void)name;
    return (const GLubyte *)"3.3 (Core Profile) Elderly";
}

/* Also how a lost context looks: it answers no query. */
START_TEST(a_missing_wrong_or_old_context_is_named)
{
    use_plain_program();
    tour t = new_tour((loft_context_desc){0});
    take_steps(&t, 0, TOUR_STEPS);
    headless other = open_gl((headless_desc){.debug = true, .share = gl.context});
    TRUE(take_step(&t, 9) == LOFT_ERROR_CONTEXT &&
         strstr(loft_context_error(t.context), "not current"));
    headless_close(&other);
    loft_context *none;
    loft_error error;
    for (int step = 7; step < TOUR_STEPS; step++)
        TRUE(take_step(&t, step) != LOFT_OK);
    TRUE(loft_context_create(NULL, &none, &error) == LOFT_ERROR_CONTEXT &&
         strstr(error.message, "no OpenGL context"));
    end_tour(&t, 0);

    headless_use(&gl);
    PFNGLGETSTRINGPROC real = glGetString;
    glGetString = old_version;
    loft_status status = loft_context_create(NULL, &none, &error);
    glGetString = real;
    TRUE(status == LOFT_ERROR_CONTEXT && strstr(error.message, "3.3 (Core Profile) Elderly"));
}
END_TEST

/* The CPU runs ahead of a GPU, so each write comes while the work before it is still queued. */
START_TEST(inputs_may_be_written_again_right_after_a_call)
{
    enum { FRAMES = 100 };
    float square[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0};
    const loft_points in_memory = {.floats = square},
                      in_buffer = {.buffer = new_buffer(square, sizeof square)};
    loft_patches *set =
        new_patches((loft_patches_desc){.count = 1, .order = {2, 2}, .points = in_memory});
    loft_mesh *meshes[FRAMES];
    for (int frame = 0; frame < FRAMES; frame++) {
        meshes[frame] = new_mesh(0, LOFT_POINTS);
        OK(loft_evaluate_grid(set, NULL, meshes[frame]));
    }
    for (int way = 0; way < 2; way++) {
        for (int frame = 0; frame < FRAMES; frame++) {
            square[2] = (float)frame;
            glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof square, square);
            OK(loft_patches_update(set, 0, 1, way ? &in_buffer : &in_memory));
            OK(loft_evaluate_grid(set, NULL, meshes[frame]));
        }
        for (int frame = 0; frame < FRAMES; frame++) {
            const readout r = read_mesh(meshes[frame]);
            const double height = field(&r, 0, LOFT_POSITION)[2] + r.info.origin[2];
            EXPECT(height == frame, "way %d: frame %d has the points of %g", way, frame, height);
        }
    }
}
END_TEST

START_TEST(a_hosts_buffer_may_be_read_right_after_a_call)
{
    float square[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0}, corner[3];
    const loft_points points = {.floats = square};
    loft_patches *set =
        new_patches((loft_patches_desc){.count = 1, .order = {2, 2}, .points = points});
    loft_mesh *mesh = new_mesh_as((loft_mesh_desc){.buffer = new_buffer(NULL, 1 << 16)});
    for (int frame = 0; frame < 100; frame++) {
        square[2] = (float)frame;
        OK(loft_patches_update(set, 0, 1, &points));
        OK(loft_evaluate_grid(set, NULL, mesh));
        glGetBufferSubData(GL_ARRAY_BUFFER, 0, sizeof corner, corner);
        NEAR(corner[2], frame, 0);
    }
}
END_TEST

SUITE(hosts, every_call_leaves_the_state_and_a_pending_error,
      inputs_may_be_written_again_right_after_a_call, a_hosts_buffer_may_be_read_right_after_a_call,
      restart_and_feedback_do_not_disturb_a_draw,
      an_evaluators_draw_sees_the_hosts_blocks_and_textures,
      an_evaluators_draw_follows_the_polygon_mode, two_threads_and_shared_contexts,
      a_missing_wrong_or_old_context_is_named)
