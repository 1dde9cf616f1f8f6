/* gl_compat.h in a program with several GL contexts. */
#include "capture.h"
#include "compat/programs.h"

#include <loft/glu_compat.h>

static const float sheet[] = {-1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0};

typedef struct window {
    headless gl;
    loft_context *loft; /* these two only if it has an evaluator of the program's */
    loft_eval *eval;
} window;

static window open_window(const window *share, bool has_evaluator, bool is_core)
{
    window w = {.gl = open_gl((headless_desc){.compatibility = !is_core,
                                              .share = share ? share->gl.context : NULL})};
    bind_new_framebuffer(SIDE, SIDE, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    if (has_evaluator)
        TRUE(!loft_context_create(NULL, &w.loft, NULL) && !loft_gl_compat_create(w.loft, &w.eval));
    return w;
}

static void close_window(window *w)
{
    headless_use(&w->gl);
    TRUE(glGetError() == GL_NO_ERROR);
    loft_eval_destroy(w->eval);
    loft_context_destroy(w->loft);
    headless_close(&w->gl);
    headless_use(&gl);
}

static void draw_mesh(uint32_t color)
{
    glColor3ub((GLubyte)(color >> 16), (GLubyte)(color >> 8), (GLubyte)color);
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 2, 0, 1, 6, 2, sheet);
    glMapGrid2f(1, 0, 1, 1, 0, 1);
    glEnable(GL_MAP2_VERTEX_3);
    glEvalMesh2(GL_FILL, 0, 1, 0, 1);
}

static void draw_nurbs(void)
{
    static const float knots[] = {0, 0, 1, 1};
    GLUnurbs *glu = gluNewNurbsRenderer();
    gluNurbsSurface(glu, 4, knots, 4, knots, 3, 6, sheet, 2, 2, GL_MAP2_VERTEX_3);
    gluDeleteNurbsRenderer(glu);
}

static void compile_mesh(GLuint list, uint32_t color)
{
    glNewList(list, GL_COMPILE);
    draw_mesh(color);
    draw_nurbs();
    glEndList();
}

static uint32_t color_of_list(GLuint list)
{
    glCallList(list);
    return take_pixel();
}

/* Those of Loft's that exist here: twins of low names, and the others of this test program. */
static int count_hidden_lists(void)
{
    enum { TWINS = 16, OTHERS = 1 << 16 };
    int count = 0;
    for (GLuint k = 0; k < OTHERS; k++)
        count += glIsList(0x80000000U + k) + (k < TWINS && glIsList(0xC0000000U + k));
    return count;
}

START_TEST(the_evaluator_follows_the_gl_context)
{
    window a = open_window(NULL, true, false);
    compile_mesh(1, 0x0000FF);
    for (int kind = 0; kind < 8; kind++) { /* a new context often gets an old one's handle */
        window b = open_window(kind & 1 ? &a : NULL, kind & 2, false);
        loft_eval_make_current(a.eval);
        uint64_t draws_in_a = draws_of(a.loft);
        draw_mesh(0xFF0000);
        TRUE(take_pixel() == 0xFF0000);
        glBegin(GL_TRIANGLE_STRIP);
        for (int k = 0; k < 4; k++)
            glEvalPoint2(k % 2, k / 2);
        glEnd();
        TRUE(take_pixel() == 0xFF0000);
        draw_nurbs();
        TRUE(take_pixel() == 0xFF0000);
        TRUE(color_of_list(1) == (kind & 1 ? 0x0000FF : 0));
        TRUE(draws_of(a.loft) == draws_in_a && loft_eval_current() == a.eval);
        TRUE(!b.loft || draws_of(b.loft) == 3U + (kind & 1));
        close_window(&b);
        headless_use(&a.gl);
        TRUE(color_of_list(1) == 0x0000FF && draws_of(a.loft) == draws_in_a + 1);
    }
    close_window(&a);
}
END_TEST

START_TEST(a_core_context_gets_its_own_state)
{
    for (int kind = 0; kind < 3; kind++) {
        window a = open_window(NULL, true, kind > 0), b = open_window(NULL, kind < 2, true);
        capture c = capture_new(false, 100);
        loft_eval_make_current(a.eval);
        headless_use(&a.gl);
        TRUE(!glIsEnabled(GL_MAP2_VERTEX_3));
        headless_use(&b.gl);
        capture_begin(&c, 3);
        draw_mesh(0xFF0000);
        capture_end(&c, 3);
        TRUE(c.count == 6 && c.vertices->color[0] == 1 && c.vertices->color[1] == 0);
        capture_free(&c);
        close_window(&b);
        headless_use(&a.gl);
        TRUE(!glIsEnabled(GL_MAP2_VERTEX_3));
        close_window(&a);
    }
}
END_TEST

START_TEST(a_shared_list_is_the_latest_and_leaks_nothing)
{
    window a = open_window(NULL, true, false), b = open_window(&a, true, false),
           apart = open_window(NULL, true, false);
    compile_mesh(1, 0xFFFFFF);
    headless_use(&a.gl);
    compile_mesh(1, 0xFF0000);
    const int hidden = count_hidden_lists();
    TRUE(hidden > 3);
    for (uint32_t round = 1; round < 4; round++) {
        headless_use(&b.gl);
        loft_eval_make_current(round % 2 ? b.eval : a.eval);
        compile_mesh(1, round);
        headless_use(&a.gl);
        uint64_t before = draws_of(a.loft);
        TRUE(color_of_list(1) == round && draws_of(a.loft) == before + 1);
        TRUE(count_hidden_lists() == hidden);
    }

    headless_use(&b.gl);
    epoxy_glNewList(1, GL_COMPILE); /* as a file without the header does */
    epoxy_glColor3f(0, 1, 0);
    glRectf(-1, -1, 1, 1);
    epoxy_glEndList();
    headless_use(&a.gl);
    TRUE(color_of_list(1) == 0x00FF00);

    headless_use(&b.gl);
    loft_eval_make_current(NULL);
    glDeleteLists(1, 1);
    TRUE(count_hidden_lists() == 0);
    headless_use(&apart.gl);
    loft_eval_make_current(a.eval);
    TRUE(color_of_list(1) == 0xFFFFFF && draws_of(apart.loft) == 1);
    close_window(&apart);
    close_window(&b);
    close_window(&a);
}
END_TEST

START_TEST(two_contexts_compile_lists_at_once)
{
    window a = open_window(NULL, true, false), b = open_window(&a, false, false);
    glNewList(1, GL_COMPILE);
    draw_mesh(0xFF0000);
    headless_use(&a.gl);
    draw_mesh(0x0000FF);
    TRUE(take_pixel() == 0x0000FF);
    compile_mesh(2, 0x00FFFF);
    headless_use(&b.gl);
    GLint open = 0;
    glGetIntegerv(GL_LIST_INDEX, &open);
    draw_mesh(0x00FF00);
    glEndList();
    TRUE(open == 1 && color_of_list(1) == 0x00FF00 && color_of_list(2) == 0x00FFFF);
    close_window(&b);
    close_window(&a);
}
END_TEST

START_TEST(many_plain_lists_get_low_names_and_few_hidden_ones)
{
    enum { LISTS = 3000 };
    window w = open_window(NULL, true, false);
    loft_gl_set_evaluation(LOFT_EVALUATE_AUTO);
    compile_mesh(glGenLists(1), 0xFF0000);
    compile_mesh(7, 0xFF0000); /* a name of the program's own choice */
    GLuint last = 1, twins = 0;
    for (int k = 0; k < LISTS; k++) {
        GLuint list = glGenLists(2);
        TRUE(list > last && list < 3 * LISTS && list != 6 && list != 7 && glIsList(list + 1));
        glNewList(list, GL_COMPILE);
        glColor3f(0, 0, 1);
        glRectf(-1, -1, 1, 1);
        glEndList();
        twins += glIsList(0xC0000000U + list);
        last = list + 1;
    }
    TRUE(twins < LISTS / 2 && color_of_list(last - 1) == 0x0000FF && color_of_list(7) == 0xFF0000);
    compile_mesh(last, 0x00FF00);
    TRUE(color_of_list(last) == 0x00FF00);
    loft_gl_set_evaluation(LOFT_EVALUATE_ALWAYS);
    close_window(&w);
}
END_TEST

SUITE(contexts, the_evaluator_follows_the_gl_context, a_core_context_gets_its_own_state,
      a_shared_list_is_the_latest_and_leaks_nothing, two_contexts_compile_lists_at_once,
      many_plain_lists_get_low_names_and_few_hidden_ones)
