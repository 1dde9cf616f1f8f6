#include "old_work.h"

#include <epoxy/gl.h>
#ifdef WITH_LOFT
#include <loft/glu_compat.h>
#endif
#include <GL/glu.h>
#include <math.h>

enum { CURVE_POINTS = 8, HOLE_POINTS = 9 };

static void send_quad(int number)
{
    float x = (float)(number % 251) / 256, y = (float)(number % 241) / 256, side = 0.01F;
    glBegin(GL_QUADS);
    glNormal3f(0, 0, 1);
    glVertex3f(x, y, 0);
    glVertex3f(x + side, y, 0);
    glVertex3f(x + side, y + side, 0);
    glVertex3f(x, y + side, 0);
    glEnd();
}

static void compile_quad(GLuint list, int number)
{
    glNewList(list, GL_COMPILE);
    send_quad(number);
    glEndList();
}

/* Rows of `columns` control points over the unit square, which wave with the frame. */
static void wave(const old_work *w, int number, int columns, int count, float (*points)[3])
{
    for (int k = 0; k < count; k++) {
        int row = k / columns;
        float height = 0.2F * sinf(0.01F * (float)w->frame + (float)(k + number));
        points[k][0] = (float)(k % columns) / (float)(columns - 1);
        points[k][1] = count > columns ? (float)row / (float)(columns - 1) : 0.5F + height;
        points[k][2] = height;
    }
}

static void send_curve(const old_work *w, int number)
{
    static float knots[CURVE_POINTS + 4] = {0, 0, 0, 0, 1, 2, 3, 4, 5, 5, 5, 5};
    float points[CURVE_POINTS][3];
    int count = w->kind == NURBS_CURVES ? CURVE_POINTS : 4;
    wave(w, number, count, count, points);
    if (w->kind == NURBS_CURVES) {
        gluBeginCurve(w->renderer);
        gluNurbsCurve(w->renderer, count + 4, knots, 3, points[0], 4, GL_MAP1_VERTEX_3);
        gluEndCurve(w->renderer);
        return;
    }
    glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 4, points[0]);
    glBegin(GL_LINE_STRIP);
    for (int k = 0; k <= w->segments; k++)
        glEvalCoord1f((float)k / (float)w->segments);
    glEnd();
}

static void send_trims(GLUnurbs *renderer)
{
    static float border[] = {0, 0, 1, 0, 1, 1, 0, 1, 0, 0};
    static float knots[HOLE_POINTS + 3] = {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4};
    float hole[HOLE_POINTS][3];
    for (int k = 0; k < HOLE_POINTS; k++) {
        float weight = k % 2 ? sqrtf(0.5F) : 1, angle = -atanf(1) * (float)(k % 8);
        hole[k][0] = 0.5F * weight + 0.22F * cosf(angle);
        hole[k][1] = 0.5F * weight + 0.22F * sinf(angle);
        hole[k][2] = weight;
    }
    gluBeginTrim(renderer);
    gluPwlCurve(renderer, 5, border, 2, GLU_MAP1_TRIM_2);
    gluEndTrim(renderer);
    gluBeginTrim(renderer);
    gluNurbsCurve(renderer, HOLE_POINTS + 3, knots, 3, hole[0], 3, GLU_MAP1_TRIM_3);
    gluEndTrim(renderer);
}

static void send_surface(const old_work *w, int number)
{
    static float knots[] = {0, 0, 0, 0, 1, 1, 1, 1};
    float points[16][3];
    wave(w, number, 4, 16, points);
    if (w->kind == MESH_PATCHES) {
        glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 4, 0, 1, 12, 4, points[0]);
        glMapGrid2f(w->segments, 0, 1, w->segments, 0, 1);
        glEvalMesh2(GL_FILL, 0, w->segments, 0, w->segments);
        return;
    }
    gluBeginSurface(w->renderer);
    gluNurbsSurface(w->renderer, 8, knots, 8, knots, 3, 12, points[0], 4, 4, GL_MAP2_VERTEX_3);
    if (w->kind == TRIMMED_SURFACE)
        send_trims(w->renderer);
    gluEndSurface(w->renderer);
}

static void start(old_work *w)
{
    w->renderer = gluNewNurbsRenderer();
    gluNurbsProperty(w->renderer, GLU_SAMPLING_TOLERANCE, 25);
    if (w->segments) {
        gluNurbsProperty(w->renderer, GLU_SAMPLING_METHOD, GLU_DOMAIN_DISTANCE);
        gluNurbsProperty(w->renderer, GLU_U_STEP, (float)w->segments);
        gluNurbsProperty(w->renderer, GLU_V_STEP, (float)w->segments);
    }
    glEnable(GL_MAP1_VERTEX_3);
    glEnable(GL_MAP2_VERTEX_3);
    glEnable(GL_AUTO_NORMAL);
    if (w->kind == PLAIN_LISTS)
        w->first_list = glGenLists(w->count);
    for (int k = 0; k < w->count && w->kind == PLAIN_LISTS; k++)
        compile_quad(w->first_list + (GLuint)k, k);
}

/* Makes each list, calls it, and then deletes them all. */
static void draw_new_lists(const old_work *w)
{
    GLuint first = 0, last = 0;
    for (int k = 0; k < w->count; k++) {
        last = glGenLists(1);
        first = k ? first : last;
        compile_quad(last, k);
        glCallList(last);
    }
    glDeleteLists(first, (GLsizei)(last - first + 1));
}

static void draw(old_work *w)
{
    if (w->kind == GEN_LISTS) {
        draw_new_lists(w);
        return;
    }
    for (int k = 0; k < w->count; k++) {
        if (w->kind == PLAIN_QUADS)
            send_quad(k);
        else if (w->kind == PLAIN_LISTS)
            glCallList(w->first_list + (GLuint)k);
        else if (w->kind == NURBS_CURVES || w->kind == COORD_CURVES)
            send_curve(w, k);
        else
            send_surface(w, k);
    }
}

static void end(old_work *w)
{
    gluDeleteNurbsRenderer(w->renderer);
}

#ifdef WITH_LOFT
const old_build old_work_on_loft = {start, draw, end};
#else
const old_build old_work_on_driver = {start, draw, end};
#endif
