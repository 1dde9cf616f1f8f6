#include "capture.h"

#include <stdlib.h>

capture capture_new(bool legacy, size_t capacity)
{
    static const char *const names[] = {"position", "normal", "color", "texcoord", "index", NULL};
    static const char source[] =
        "out vec4 position, color, texcoord; out vec3 normal; out float index;\n"
        "void main() { gl_Position = position = P; normal = N; color = C; texcoord = T; index = I; "
        "}\n";
    static const char from_legacy[] =
        "#version 150 compatibility\n#define P gl_Vertex\n#define N gl_Normal\n"
        "#define C gl_Color\n#define T gl_MultiTexCoord0\n#define I 0.0\n";
    static const char from_loft[] =
        "#version 430 core\nlayout(location = 0) in vec4 P; layout(location = 1) in vec3 N;\n"
        "layout(location = 6) in vec4 C; layout(location = 8) in vec4 T; layout(location = 9) in "
        "float I;\n";
    capture c = {.capacity = capacity, .vertices = calloc(capacity, sizeof(captured))};
    c.program = link_program(&(program_desc){
        .vertex = source, .prefix = legacy ? from_legacy : from_loft, .captured = names});
    glGenQueries(1, &c.query);
    glGenBuffers(1, &c.buffer);
    glBindBuffer(GL_TRANSFORM_FEEDBACK_BUFFER, c.buffer);
    glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, (GLsizeiptr)(capacity * sizeof(captured)), NULL,
                 GL_STREAM_READ);
    return c;
}

void capture_free(capture *c)
{
    glUseProgram(0);
    glDeleteProgram(c->program);
    glDeleteBuffers(1, &c->buffer);
    glDeleteQueries(1, &c->query);
    free(c->vertices);
}

void capture_begin(const capture *c, int size)
{
    glUseProgram(c->program);
    glEnable(GL_RASTERIZER_DISCARD);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, c->buffer);
    glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, c->query);
    glBeginTransformFeedback(size == 1 ? GL_POINTS : size == 2 ? GL_LINES : GL_TRIANGLES);
}

void capture_end(capture *c, int size)
{
    GLuint primitives = 0;
    glEndTransformFeedback();
    glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    glDisable(GL_RASTERIZER_DISCARD);
    glGetQueryObjectuiv(c->query, GL_QUERY_RESULT, &primitives);
    c->count = (size_t)primitives * (size_t)size;
    glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, (GLsizeiptr)(c->count * sizeof(captured)),
                       c->vertices);
}
