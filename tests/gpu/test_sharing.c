/* Several meshes in the host's buffers, and the host's subroutines. */
#include "capture.h"
#include "support.h"

enum { STRIDE = 24, ROOM = 4000, MESHES = 3 }; /* each mesh has room for so many triangles */

static capture drawn_by(loft_mesh *mesh)
{
    capture c = capture_new(false, (size_t)3 * ROOM);
    capture_begin(&c, 3);
    OK(loft_mesh_draw(mesh));
    capture_end(&c, 3);
    return c;
}

static capture drawn_at_once(GLuint vertices, const loft_destination *to, GLsizei commands)
{
    GLuint array;
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    glBindVertexBuffer(0, vertices, 0, STRIDE);
    glVertexAttribFormat(0, 3, GL_FLOAT, GL_FALSE, 0);
    glEnableVertexAttribArray(0);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, to->index_buffer);
    glBindBuffer(GL_DRAW_INDIRECT_BUFFER, to->command_buffer);
    capture c = capture_new(false, (size_t)3 * ROOM * MESHES);
    capture_begin(&c, 3);
    glMultiDrawElementsIndirect(GL_TRIANGLES, GL_UNSIGNED_INT, NULL, commands, 0);
    capture_end(&c, 3);
    glDeleteVertexArrays(1, &array);
    return c;
}

/* A grid, an adaptive mesh with a command for each surface, and one of instances. */
START_TEST(meshes_share_one_multi_draw)
{
    uint64_t seed = 5;
    const loft_nurbs sheets[] = {bezier(4, 4, random_sheet(&seed, 4, 4)),
                                 bezier(3, 3, random_sheet(&seed, 3, 3))};
    loft_patches *set = new_nurbs(sheets, 2);
    loft_adaptive_desc request = {.tolerance = 0.002, .capacity = ROOM};
    const loft_placement second = {1, 1, {1, [5] = 1, [10] = 1}};
    const GLuint vertices = new_buffer(NULL, (size_t)MESHES * 2 * ROOM * STRIDE);
    const uint32_t first_commands[MESHES + 1] = {0, 1, 3, 5};
    loft_destination to = {new_buffer(NULL, sizeof(uint32_t[MESHES + 1][ROOM][3])),
                           .command_buffer = new_buffer(NULL, sizeof(loft_command[5]))};
    capture alone[MESHES];
    for (uint32_t k = 0; k < MESHES; k++) {
        to.first_index = 2 + 3 * ROOM * k;
        to.first_command = first_commands[k];
        to.each_surface = k == 1;
        to.base_vertex = 2 * ROOM * k;
        to.base_instance = 10 * k;
        loft_mesh *own = new_mesh(0, LOFT_TRIANGLES);
        loft_mesh *shared =
            new_mesh_as((loft_mesh_desc){.buffer = vertices,
                                         .buffer_offset = (size_t)to.base_vertex * STRIDE,
                                         .destination = &to});
        if (k == 2)
            OK(loft_instances_create(set, &(loft_instances_desc){.count = 1, .placements = &second},
                                     &request.instances));
        for (int i = 0; i < 2; i++)
            OK(k ? loft_evaluate_adaptive(set, &request, i ? own : shared)
                 : loft_evaluate_grid(set, NULL, i ? own : shared));
        const readout a = read_mesh(own), b = read_mesh(shared);
        TRUE(same_mesh(&a, &b));
        alone[k] = drawn_by(own);
        capture c = drawn_by(shared);
        TRUE(c.count == alone[k].count &&
             same_bytes(c.vertices, alone[k].vertices, c.count * sizeof(captured)));
        capture_free(&c);
    }
    loft_instances_destroy(request.instances);

    capture all = drawn_at_once(vertices, &to, 5);
    const captured *next = all.vertices;
    TRUE(all.count == alone[0].count + alone[1].count + alone[2].count && alone[2].count > 30);
    for (int k = 0; k < MESHES; k++) {
        for (size_t v = 0; v < alone[k].count; v++)
            TRUE(same_bytes(next++->position, alone[k].vertices[v].position, 12));
        capture_free(&alone[k]);
    }
    capture_free(&all);
    loft_command commands[5];
    glGetBufferSubData(GL_DRAW_INDIRECT_BUFFER, 0, sizeof commands, commands);
    TRUE(commands[2].base_instance == 10 && commands[3].base_instance == 20);

    to.first_command = 5;
    REFUSED(loft_evaluate_grid(set, NULL, new_mesh_as((loft_mesh_desc){.destination = &to})),
            "are needed");
    to.first_index = 1;
    REFUSED(loft_mesh_create(loft, &(loft_mesh_desc){.destination = &to}, &(loft_mesh *){NULL}),
            "even");
}
END_TEST

START_TEST(subroutine_uniforms_are_put_back)
{
    const char *source = "#version 430 core\n"
                         "out gl_PerVertex { vec4 gl_Position; };\n"
                         "subroutine float number();\n"
                         "layout(index = 0) subroutine(number) float one() { return 1.0; }\n"
                         "layout(index = 1) subroutine(number) float two() { return 2.0; }\n"
                         "subroutine uniform number chosen[2];\n"
                         "void main() { gl_Position = vec4(chosen[0]() + chosen[1]()); }";
    const GLuint program = glCreateShaderProgramv(GL_VERTEX_SHADER, 1, &source);
    GLuint pipeline;
    glGenProgramPipelines(1, &pipeline);
    glUseProgramStages(pipeline, GL_VERTEX_SHADER_BIT, program);
    uint64_t seed = 1;
    const loft_nurbs sheet = bezier(2, 2, random_sheet(&seed, 2, 2));
    for (int way = 0; way < 4; way++) {
        glUseProgram(way < 2 ? program : 0);
        glBindProgramPipeline(way < 2 ? 0 : pipeline);
        const GLuint wanted[2] = {way % 2 == 0, way % 2 == 1};
        glUniformSubroutinesuiv(GL_VERTEX_SHADER, 2, wanted);
        OK(loft_evaluate_grid(new_nurbs(&sheet, 1), NULL, new_mesh(0, LOFT_TRIANGLES)));
        for (GLint location = 0; location < 2; location++) {
            GLuint found = 9;
            glGetUniformSubroutineuiv(GL_VERTEX_SHADER, location, &found);
            EXPECT(found == wanted[location], "way %d has %u", way, found);
        }
    }
    glDeleteProgramPipelines(1, &pipeline);
    glDeleteProgram(program);
}
END_TEST

SUITE(sharing, meshes_share_one_multi_draw, subroutine_uniforms_are_put_back)
