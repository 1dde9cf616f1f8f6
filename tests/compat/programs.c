#include "compat/programs.h"

#include <loft/gl_compat.h>

static headless contexts[2];
static loft_context *lofts;

static void reset(void)
{
    static const GLubyte squares[4][4] = {
        {255, 255, 255}, {90, 140, 255}, {255, 90, 90}, {90, 255, 90}};
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, squares);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glLoadIdentity();
    /* Mesa's glPopAttrib forgets what changed within a push of other bits. */
    glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
    glShadeModel(GL_SMOOTH);
    glEdgeFlag(GL_TRUE);
    glColor3f(1, 1, 1);
    glNormal3f(0, 0, 1);
    glTexCoord2f(0, 0);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

static void use(int which)
{
    if (!contexts[which].context) {
        contexts[which] = open_gl((headless_desc){.compatibility = true});
        bind_new_framebuffer(SIDE, SIDE, 0);
        glDisable(GL_DEBUG_OUTPUT); /* the programs make mistakes on purpose */
    }
    headless_use(&contexts[which]);
    reset();
}

loft_context *use_lofts_context(void)
{
    static loft_eval *eval;
    loft_eval_make_current(NULL);
    use(1);
    if (!lofts)
        TRUE(loft_context_create(NULL, &lofts, NULL) == LOFT_OK);
    loft_eval_destroy(eval);
    TRUE(loft_gl_compat_create(lofts, &eval) == LOFT_OK);
    return lofts;
}

const loft_context *lofts_context(void)
{
    return lofts;
}

uint64_t draws_of(const loft_context *context)
{
    loft_context_info info = {0};
    loft_context_get_info(context, &info);
    return info.draws;
}

uint32_t take_pixel(void)
{
    unsigned char p[4];
    glReadPixels(SIDE / 2, SIDE / 3, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, p);
    glClear(GL_COLOR_BUFFER_BIT);
    return (uint32_t)(p[0] << 16 | p[1] << 8 | p[2]);
}

const record *run_both(program *on_driver, program *on_loft, uint64_t seed)
{
    static record both[2];
    for (int k = 0; k < 2; k++) {
        loft_eval_make_current(NULL);
        if (k)
            use_lofts_context();
        else
            use(0);
        both[k].seed = seed;
        both[k].count = 0;
        glPushAttrib(GL_ALL_ATTRIB_BITS);
        (k ? on_loft : on_driver)(&both[k]);
        GLint depth;
        for (glGetIntegerv(GL_ATTRIB_STACK_DEPTH, &depth); depth > 0; depth--)
            glPopAttrib(); /* libGLU leaves a level behind when it gives up */
        answer(&both[k], glGetError());
        glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_UNSIGNED_BYTE, both[k].pixels);
    }
    loft_eval_make_current(NULL);
    headless_use(&gl);
    return both;
}

static bool is_near(const unsigned char *pixel, const record *other, int x, int y, int slack,
                    int reach)
{
    for (int k = 0; k < (2 * reach + 1) * (2 * reach + 1); k++) {
        int i = x + k % (2 * reach + 1) - reach, j = y + k / (2 * reach + 1) - reach;
        bool same = i >= 0 && j >= 0 && i < SIDE && j < SIDE;
        for (int c = 0; same && c < 3; c++)
            same = abs(pixel[c] - other->pixels[j * SIDE + i][c]) <= slack;
        if (same)
            return true;
    }
    return false;
}

double share_changed(const record both[2], int slack, int reach)
{
    int changed = 0;
    for (int k = 0; k < SIDE * SIDE; k++)
        changed += !is_near(both[0].pixels[k], &both[1], k % SIDE, k / SIDE, slack, reach) ||
                   !is_near(both[1].pixels[k], &both[0], k % SIDE, k / SIDE, slack, reach);
    const char *folder = getenv("LOFT_TEST_PICTURES");
    char path[4096];
    snprintf(path, sizeof path, "%s/both.pam", folder ? folder : "");
    FILE *file = folder ? fopen(path, "wb") : NULL;
    if (file) { /* so that the last pair can be looked at */
        fprintf(file, "P7\nWIDTH %d\nHEIGHT %d\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n",
                SIDE, 2 * SIDE);
        for (int k = 0; k < 2; k++)
            fwrite(both[k].pixels, sizeof both[k].pixels, 1, file);
        fclose(file);
    }
    return (double)changed / (SIDE * SIDE);
}

double share_covered(const record *r)
{
    int covered = 0;
    for (int k = 0; k < SIDE * SIDE; k++)
        covered += r->pixels[k][0] || r->pixels[k][1] || r->pixels[k][2];
    return (double)covered / (SIDE * SIDE);
}
