/* The strict driver of strict.h catches what llvmpipe forgives. */
#include "gpu/tour.h"

static const loft_context_desc as_on_a_gpu = {.kernel.walk = LOFT_WALK_COLUMNS};

START_TEST(a_binding_that_is_too_short_is_caught)
{
    strict_start();
    tour t = new_tour(as_on_a_gpu);
    take_steps(&t, 0, 5);
    TRUE(loft_evaluate_grid(t.bezier, NULL, t.mesh) == LOFT_OK);
    EXPECT(!*strict.fault, "%s", strict.fault);

    strict.cut_bytes = 16;
    loft_status status = loft_evaluate_grid(t.bezier, NULL, t.mesh);
    const strict_state after = strict;
    strict = (strict_state){0};
    end_tour(&t, 0);
    strict_stop();
    EXPECT(status == LOFT_OK && strstr(after.fault, "grid.comp, line "), "\"%s\"", after.fault);
}
END_TEST

static uint32_t first_word(void)
{
    uint32_t word = 0;
    glGetBufferSubData(GL_COPY_WRITE_BUFFER, 0, sizeof word, &word);
    return word;
}

START_TEST(new_and_invalidated_buffers_hold_rubbish)
{
    strict_start();
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_COPY_WRITE_BUFFER, buffer);
    glBufferData(GL_COPY_WRITE_BUFFER, 16, NULL, GL_DYNAMIC_COPY);
    uint32_t when_new = first_word();
    glBufferSubData(GL_COPY_WRITE_BUFFER, 0, sizeof(uint32_t), &(uint32_t){1});
    glInvalidateBufferData(buffer);
    uint32_t when_invalidated = first_word();
    GLint alignment = 0;
    glGetIntegerv(GL_SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT, &alignment);
    glDeleteBuffers(1, &buffer);
    strict_stop();
    TRUE(when_new > 1 && when_invalidated > 1 && alignment == 256);
}
END_TEST

SUITE(strict, a_binding_that_is_too_short_is_caught, new_and_invalidated_buffers_hold_rubbish)
