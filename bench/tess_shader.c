/* Bicubic patches through the tessellation stages. */
#include "bench.h"
#include "bench_shaders.h"

#include <string.h>

typedef struct tessellator {
    const workload *work;
    GLuint program, array;
    int patches_a_draw;
} tessellator;

static void run_patches(void *data)
{
    const tessellator *t = data;
    float level = (float)t->work->side - 1;
    glUseProgram(t->program);
    glEnable(GL_RASTERIZER_DISCARD);
    glBindVertexArray(t->array);
    glPatchParameteri(GL_PATCH_VERTICES, 16);
    glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, (float[]){level, level, level, level});
    glPatchParameterfv(GL_PATCH_DEFAULT_INNER_LEVEL, (float[]){level, level});
    GLint feedback = 0;
    glGetIntegeri_v(GL_TRANSFORM_FEEDBACK_BUFFER_BINDING, 0, &feedback);
    if (feedback) /* the outputs are being compared */
        glBeginTransformFeedback(GL_TRIANGLES);
    for (int first = 0; first < (int)t->work->patches; first += t->patches_a_draw)
        glDrawArrays(GL_PATCHES, 16 * first, 16 * t->patches_a_draw);
    if (feedback)
        glEndTransformFeedback();
    glBindVertexArray(0);
}

/* llvmpipe numbers a draw's tessellated vertices in 16 bits, and joins the wrong ones past that. So
 * does lavapipe, whose name has llvmpipe's in it. Any other driver gets one draw. */
static int patches_a_draw(const workload *w, const loft_adaptive_desc *view)
{
    const bool is_llvmpipe = strstr((const char *)glGetString(GL_RENDERER), "llvmpipe") ||
                             !strcmp((const char *)glGetString(GL_VENDOR), "Mesa/X.org");
    return !is_llvmpipe ? (int)w->patches : view ? 16 : 32;
}

contender tess_shader_peer(const workload *w, const loft_adaptive_desc *view)
{
    static tessellator t;
    double start = seconds_now();
    t = (tessellator){
        w,
        link_program(&(program_desc){
            .vertex = "layout(location = 0) in vec4 point; void main() { gl_Position = point; }",
            .control = view ? (const char *)shader_patch_tesc : NULL,
            .evaluation = (const char *)shader_patch_tese,
            .captured = (const char *[]){"position", "normal", "gl_SkipComponents4",
                                         "gl_SkipComponents4", "gl_SkipComponents1", NULL}}),
        0, patches_a_draw(w, view)};
    if (view)
        glProgramUniformMatrix4fv(t.program, 0, 1, GL_FALSE, view->views->matrix);
    glGenVertexArrays(1, &t.array);
    glBindVertexArray(t.array);
    upload_points(w);
    glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(0);
    glBindVertexArray(0);
    return (contender){
        .name = "tess_shader", .run = run_patches, .data = &t, .first = seconds_now() - start};
}

void ask_tess_shader(const contender *peer, const loft_adaptive_desc *view, float pixels)
{
    const tessellator *t = peer->data;
    glProgramUniform3f(t->program, 1, view->viewport[0] / 2, view->viewport[1] / 2, pixels);
}
