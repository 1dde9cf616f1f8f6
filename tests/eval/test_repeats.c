/* Draws that come again are not evaluated again, and nothing else is taken for one. */
#include "eval/pair.h"

static loft_eval *e;

static loft_context_info info(void)
{
    loft_context_info now;
    loft_context_get_info(loft, &now);
    return now;
}

/* A flat square at a height, in a shade of red. */
typedef struct square {
    float height, red, last_u;
    int32_t segments;
    uint32_t mode;
} square;

static void draw(square s)
{
    const float z = s.height;
    loft_eval_enable(e, LOFT_GL_MAP2_VERTEX_3);
    loft_eval_map2f(e, LOFT_GL_MAP2_VERTEX_3, 0, 1, 3, 2, 0, 1, 6, 2,
                    (float[]){0, 0, z, 1, 0, z, 0, 1, z, 1, 1, z});
    loft_eval_color4f(e, s.red, 0, 0, 1);
    loft_eval_map_grid2f(e, s.segments, 0, s.last_u, s.segments, 0, 1);
    loft_eval_mesh2(e, s.mode, 0, s.segments, 0, s.segments);
}

static const captured *expect_drawn(square s)
{
    capture *c = &open_pair()->ours;
    size_t n = (size_t)s.segments;
    bool filled = s.mode == LOFT_GL_FILL;
    capture_begin(c, filled ? 3 : 2);
    draw(s);
    capture_end(c, filled ? 3 : 2);
    TRUE(c->count == (filled ? 6 * n * n : 4 * n * (n + 1)));
    float widest = 0;
    for (size_t k = 0; k < c->count; k++) {
        TRUE(c->vertices[k].position[2] == s.height);
        widest = fmaxf(widest, c->vertices[k].position[0]);
    }
    TRUE(widest == s.last_u);
    return c->vertices;
}

START_TEST(a_frame_that_repeats_needs_no_dispatch)
{
    const square frame[] = {{1, 1, 1, 4, LOFT_GL_FILL},    {2, 1, 1, 4, LOFT_GL_FILL},
                            {1, 0.5F, 1, 4, LOFT_GL_FILL}, {1, 1, 0.5F, 4, LOFT_GL_FILL},
                            {1, 1, 1, 2, LOFT_GL_FILL},    {1, 1, 1, 4, LOFT_GL_LINE}};
    e = new_eval();
    for (int round = 0; round < 4; round++) {
        uint64_t before = info().dispatches;
        for (size_t k = 0; k < COUNT(frame); k++)
            TRUE(expect_drawn(frame[k])->color[0] == frame[k].red);
        TRUE(info().dispatches - before == (round ? 0 : COUNT(frame)));
    }
    OK(loft_eval_set_location(e, LOFT_COLOR, LOFT_TEXCOORD));
    TRUE(expect_drawn(frame[2])->texcoord[0] == frame[2].red);
}
END_TEST

START_TEST(memory_stays_bounded_and_is_given_back)
{
    enum {
        KEPT_AT_ONCE = 256,
        LARGE = 100,
        LARGE_DRAWS = 80,
        FORGOTTEN_AFTER = 2 * 16384,
        MEGABYTE = 1 << 20
    };
    const square small = {0, 1, 1, 1, LOFT_GL_FILL};
    e = new_eval();
    capture_begin(&open_pair()->ours, 3);
    for (int k = 0; k < KEPT_AT_ONCE; k++)
        draw((square){(float)k, 1, 1, 1, LOFT_GL_FILL});
    for (int k = 0; k < LARGE_DRAWS; k++)
        draw((square){(float)k, 1, 1, LARGE, LOFT_GL_FILL});
    TRUE(info().memory_bytes < 3 * (size_t)MEGABYTE); /* none has come twice */
    for (int k = 0; k < LARGE_DRAWS; k++)
        draw((square){(float)k, 1, 1, LARGE, LOFT_GL_FILL});
    NEAR((double)info().memory_bytes, 34.0 * MEGABYTE, 2.0 * MEGABYTE);
    for (int k = 0; k < FORGOTTEN_AFTER; k++)
        draw(small);
    capture_end(&open_pair()->ours, 3);
    TRUE(info().memory_bytes < 3 * (size_t)MEGABYTE);
}
END_TEST

START_TEST(nothing_is_kept_under_a_budget)
{
    use_context((loft_context_desc){.memory_budget = 1 << 26});
    e = new_eval();
    for (int round = 0; round < 4; round++)
        expect_drawn((square){1, 1, 1, 4, LOFT_GL_FILL});
    TRUE(info().dispatches == 4);
}
END_TEST

SUITE(repeats, a_frame_that_repeats_needs_no_dispatch, memory_stays_bounded_and_is_given_back,
      nothing_is_kept_under_a_budget)
