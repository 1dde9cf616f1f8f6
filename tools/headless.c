#include "headless.h"

#include <stdio.h>

bool open_loft(int device, headless *gl, loft_context **loft, loft_error *error)
{
    *loft = NULL;
    return headless_open(gl, &(headless_desc){.device = device}, error) &&
           loft_context_create(NULL, loft, error) == LOFT_OK;
}

GLuint link_program(const program_desc *desc)
{
    const GLenum kinds[] = {GL_VERTEX_SHADER,   GL_TESS_CONTROL_SHADER, GL_TESS_EVALUATION_SHADER,
                            GL_GEOMETRY_SHADER, GL_FRAGMENT_SHADER,     GL_COMPUTE_SHADER};
    const char *const sources[] = {desc->vertex,   desc->control,  desc->evaluation,
                                   desc->geometry, desc->fragment, desc->compute};
    GLuint program = glCreateProgram();
    char log[2000] = "";
    for (int k = 0; k < 6; k++) {
        if (!sources[k])
            continue;
        GLuint shader = glCreateShader(kinds[k]);
        glShaderSource(
            shader, 2,
            (const char *[]){desc->prefix ? desc->prefix : "#version 430 core\n", sources[k]},
            NULL);
        glCompileShader(shader);
        if (!log[0])
            glGetShaderInfoLog(shader, sizeof log, NULL, log);
        glAttachShader(program, shader);
        glDeleteShader(shader);
    }
    GLsizei captured = 0;
    while (desc->captured && desc->captured[captured])
        captured++;
    glTransformFeedbackVaryings(program, captured, desc->captured, GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    GLint linked = GL_FALSE;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (linked)
        return program;
    if (!log[0])
        glGetProgramInfoLog(program, sizeof log, NULL, log);
    fprintf(stderr, "a shader does not compile: %s\n", log);
    glDeleteProgram(program);
    return 0;
}

GLuint bind_new_framebuffer(int width, int height, int samples)
{
    GLuint framebuffer, images[2];
    glGenFramebuffers(1, &framebuffer);
    glGenRenderbuffers(2, images);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    for (int k = 0; k < 2; k++) {
        glBindRenderbuffer(GL_RENDERBUFFER, images[k]);
        glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples,
                                         k ? GL_DEPTH_COMPONENT24 : GL_RGBA8, width, height);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, k ? GL_DEPTH_ATTACHMENT : GL_COLOR_ATTACHMENT0,
                                  GL_RENDERBUFFER, images[k]);
    }
    glViewport(0, 0, width, height);
    return glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE ? framebuffer : 0;
}
