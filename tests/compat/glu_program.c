#include "compat/programs.h"

#ifdef WITH_LOFT
#include <loft/glu_compat.h>
#endif
#include <GL/glu.h>

enum { MOST_COUNT = 7 };

static record *told;

static void on_error(GLenum code)
{
    answer(told, code);
}

static GLUnurbs *new_renderer(record *r)
{
    told = r;
    GLUnurbs *glu = gluNewNurbsRenderer();
    gluNurbsCallback(glu, GLU_ERROR, (_GLUfuncptr)on_error);
    return glu;
}

/* On [0, 1], clamped or not. */
static void make_knots(record *r, int count, int order, float *knots)
{
    bool clamped = below(r, 3);
    for (int k = 0; k < count + order; k++) {
        float jitter = k >= order && k < count ? between(r, -0.3, 0.3) : 0;
        float knot = ((float)(k - order + 1) + jitter) / (float)(count - order + 1);
        knots[k] = clamped ? fminf(fmaxf(knot, 0), 1) : knot;
    }
}

/* A vertex map is a wavy sheet. Any other has numbers between 0.2 and 1. */
static void send_map(record *r, GLUnurbs *glu, GLenum kind, bool is_curve)
{
    float knots[2][2 * MOST_COUNT], points[MOST_COUNT][MOST_COUNT][4];
    int order[2], count[2];
    for (int d = 0; d < 2; d++) {
        order[d] = 3 + below(r, 2);
        count[d] = order[d] + below(r, kind >= 7 ? 4 : 2);
        make_knots(r, count[d], order[d], knots[d]);
    }
    for (int k = 0; k < count[0] * count[1]; k++) {
        int i = k % count[0], j = k / count[0];
        float *p = points[j][i], weight = kind == 8 ? between(r, 0.7, 1.4) : 1;
        for (int c = 0; c < 4; c++)
            p[c] = between(r, 0.2, 1);
        if (kind >= 7) {
            p[0] = weight * 1.6F * ((float)i / (float)(count[0] - 1) - 0.5F);
            p[1] = weight *
                   (is_curve ? p[1] - 0.6F : 1.6F * ((float)j / (float)(count[1] - 1) - 0.5F));
            p[2] = weight * 0.4F * (p[2] - 0.6F);
            p[3] = weight;
        }
    }
    if (is_curve)
        gluNurbsCurve(glu, count[0] + order[0], knots[0], 4, points[0][0], order[0],
                      GL_MAP1_COLOR_4 + kind);
    else
        gluNurbsSurface(glu, count[0] + order[0], knots[0], count[1] + order[1], knots[1], 4,
                        4 * MOST_COUNT, points[0][0], order[0], order[1], GL_MAP2_COLOR_4 + kind);
}

/* Beside other maps, libGLU samples trims far more coarsely than asked. So polygons come cut fine.
 */
static void send_polygon(GLUnurbs *glu, const float *corners, size_t sides, size_t stride)
{
    enum { CUTS = 24 };
    float points[8 * CUTS + 1][2];
    for (size_t k = 0; k <= sides * CUTS; k++) {
        const float *from = corners + k / CUTS * stride, share = (float)(k % CUTS) / CUTS;
        for (size_t d = 0; d < 2; d++)
            points[k][d] = k % CUTS ? from[d] + share * (from[stride + d] - from[d]) : from[d];
    }
    gluPwlCurve(glu, (GLint)(sides * CUTS + 1), points[0], 2, GLU_MAP1_TRIM_2);
}

static bool has_other_maps;

/* A polygon, a circle, or an arch on a straight base. */
static void send_loop(record *r, GLUnurbs *glu, float u, float v, float radius, float turn)
{
    static float circle_knots[] = {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4},
                 arch_knots[] = {0, 0, 0, 1, 1, 2, 2, 2};
    float points[9][3];
    int kind = has_other_maps ? 0 : below(r, 3);
    for (int k = 0; k < 9; k++) {
        float weight = kind && k % 2 ? sqrtf(0.5F) : 1,
              angle = turn * (float)(PI / 4) * (float)(k % 8);
        float reach = kind ? radius / weight : k % 8 ? radius * between(r, 0.7, 1) : radius;
        points[k][0] = weight * (u + reach * cosf(angle));
        points[k][1] = weight * (v + reach * sinf(angle));
        points[k][2] = weight;
    }
    gluBeginTrim(glu);
    if (kind == 0)
        send_polygon(glu, points[0], 8, 3);
    else
        gluNurbsCurve(glu, kind == 1 ? 12 : 8, kind == 1 ? circle_knots : arch_knots, 3, points[0],
                      3, GLU_MAP1_TRIM_3);
    if (kind == 2)
        send_polygon(glu, points[4], 1, 12);
    gluEndTrim(glu);
}

static void send_square(GLUnurbs *glu)
{
    static float square[] = {0, 0, 1, 0, 1, 1, 0, 1, 0, 0};
    gluBeginTrim(glu);
    send_polygon(glu, square, 4, 2);
    gluEndTrim(glu);
}

static void send_shape(record *r, GLUnurbs *glu)
{
    float mode = 0; /* libGLU's tessellator does not divide a curve by its weights */
    gluGetNurbsProperty(glu, GLU_NURBS_MODE, &mode);
    bool is_curve = below(r, 6) == 0;
    is_curve ? gluBeginCurve(glu) : gluBeginSurface(glu);
    send_map(r, glu, 7 + (GLenum)below(r, is_curve && mode == GLU_NURBS_TESSELLATOR ? 1 : 2),
             is_curve);
    /* Colours, normals and texture coordinates. libGLU loses parts of a curve that has them. */
    int others = is_curve || below(r, 2) ? 0 : below(r, 8);
    has_other_maps = others;
    for (GLenum k = 0; k < 3; k++)
        if (others >> k & 1)
            send_map(r, glu, 2 * k, is_curve);
    int trimming = is_curve ? 0 : below(r, 4);
    if (trimming == 1)
        send_loop(r, glu, 0.5F, 0.5F, 0.45F, 1);
    if (trimming > 1) {
        send_square(glu);
        send_loop(r, glu, between(r, 0.25, 0.3), between(r, 0.3, 0.7), 0.2F, -1);
    }
    if (trimming > 2)
        send_loop(r, glu, 0.75F, between(r, 0.3, 0.7), 0.15F, -1);
    is_curve ? gluEndCurve(glu) : gluEndSurface(glu);
}

/* Each is fine enough that both pictures are near the true one. */
static void set_sampling(record *r, GLUnurbs *glu)
{
    static const float methods[] = {GLU_PATH_LENGTH, GLU_PARAMETRIC_ERROR, GLU_DOMAIN_DISTANCE,
                                    GLU_OBJECT_PATH_LENGTH, GLU_OBJECT_PARAMETRIC_ERROR};
    int method = below(r, COUNT(methods));
    gluNurbsProperty(glu, GLU_SAMPLING_METHOD, methods[method]);
    gluNurbsProperty(glu, GLU_SAMPLING_TOLERANCE, method < 3 ? 3 : 0.06F);
    gluNurbsProperty(glu, GLU_PARAMETRIC_TOLERANCE, method < 3 ? 0.01F : 0.0003F);
    gluNurbsProperty(glu, GLU_U_STEP, 40);
    gluNurbsProperty(glu, GLU_V_STEP, 30);
    gluNurbsProperty(glu, GLU_CULLING, (float)below(r, 2));
}

void BUILT(nurbs)(record *r)
{
    static const GLenum switches[] = {GL_LIGHTING, GL_AUTO_NORMAL, GL_TEXTURE_2D, GL_CULL_FACE};
    GLUnurbs *glu = new_renderer(r);
    set_sampling(r, glu);
    glRotatef(between(r, -40, 40), 1, between(r, -1, 1), 0);
    glEnable(GL_LIGHT0);
    glEnable(GL_COLOR_MATERIAL);
    glEnable(GL_DEPTH_TEST);
    glColor3f(1, 0.8F, 0.6F);
    bool listed = below(r, 3) == 0;
    if (listed) {
        glNewList(1, GL_COMPILE);
        send_shape(r, glu);
        glEndList();
    }
    for (size_t k = 0; k < COUNT(switches); k++)
        if (below(r, 3))
            glEnable(switches[k]);
    listed ? glCallList(1) : send_shape(r, glu);
    gluDeleteNurbsRenderer(glu);
    glDeleteLists(1, 1);
}

static void on_begin(GLenum mode, void *data)
{
    TRUE(data == told);
    glBegin(mode);
}

static void on_vertex(GLfloat *position)
{
    glVertex3fv(position);
}

static void on_normal(GLfloat *normal)
{
    glNormal3fv(normal);
}

static void on_color(GLfloat *color)
{
    glColor4fv(color);
}

static void on_texture(GLfloat *st)
{
    glTexCoord2fv(st);
}

void BUILT(tessellated)(record *r)
{
    GLUnurbs *glu = new_renderer(r);
    set_sampling(r, glu);
    gluNurbsProperty(glu, GLU_NURBS_MODE, GLU_NURBS_TESSELLATOR);
    gluNurbsCallbackData(glu, r);
    gluNurbsCallback(glu, GLU_NURBS_BEGIN_DATA, (_GLUfuncptr)on_begin);
    gluNurbsCallback(glu, GLU_NURBS_VERTEX, (_GLUfuncptr)on_vertex);
    gluNurbsCallback(glu, GLU_NURBS_NORMAL, (_GLUfuncptr)on_normal);
    gluNurbsCallback(glu, GLU_NURBS_COLOR, (_GLUfuncptr)on_color);
    gluNurbsCallback(glu, GLU_NURBS_TEXTURE_COORD, (_GLUfuncptr)on_texture);
    gluNurbsCallback(glu, GLU_NURBS_END, glEnd);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glEnable(GL_COLOR_MATERIAL);
    glEnable(GL_TEXTURE_2D);
    send_shape(r, glu);
    gluDeleteNurbsRenderer(glu);
}

static void send_bad_nurbs(record *r, GLUnurbs *glu, bool is_curve)
{
    static float knots[][8] = {{0, 0, 0, 0, 0, 0, 0, 0},
                               {0, 0, 0, 2, 1, 3, 3, 3},
                               {0, 0, 0, 0, 1, 2, 2, 2},
                               {0, 0, 0, 1, 2, 3, 3, 3}};
    static float points[200];
    int fault = below(r, 7), order = fault == 3 ? 40 * below(r, 2) : 3, count = fault == 4 ? 5 : 8;
    GLenum type = fault == 5 ? GL_FOG : is_curve ? GL_MAP1_VERTEX_3 : GL_MAP2_VERTEX_3;
    float *u = knots[fault < 3 ? fault : 3];
    if (is_curve)
        gluNurbsCurve(glu, count, u, fault == 6 ? -3 : 3, points, order, type);
    else
        gluNurbsSurface(glu, 8, knots[3], count, u, 3, fault == 6 ? -15 : 15, points, 3, order,
                        type);
}

static void send_bad_trim(record *r, GLUnurbs *glu, int fault)
{
    static float open[] = {0.2F, 0.2F, 0.8F, 0.2F, 0.5F, 0.8F, 0.2F, 0.3F};
    static float crossing[] = {0.1F, 0.1F, 0.9F, 0.1F, 0.3F, 0.8F, 0.7F, 0.8F, 0.1F, 0.1F};
    if (fault == 0) {
        send_loop(r, glu, 0.5F, 0.5F, 0.3F, -1);
        return;
    }
    if (fault == 1) {
        send_square(glu);
        send_loop(r, glu, 0.5F, 0.5F, 0.3F, 1);
        return;
    }
    gluBeginTrim(glu);
    if (fault == 2)
        gluPwlCurve(glu, 4, open, 2, GLU_MAP1_TRIM_2);
    if (fault == 3)
        gluPwlCurve(glu, 5, crossing, 2, GLU_MAP1_TRIM_2);
    if (fault >= 4 && fault <= 7)
        gluPwlCurve(glu, fault == 4 ? -1 : 4, open, fault == 5 ? -2 : 2,
                    fault == 6   ? GL_MAP1_VERTEX_3
                    : fault == 7 ? GL_FOG
                                 : GLU_MAP1_TRIM_2);
    gluEndTrim(glu);
}

static void ask_properties(record *r, GLUnurbs *glu)
{
    static const float values[] = {
        0, 1, 7, GLU_OUTLINE_PATCH, GLU_DOMAIN_DISTANCE, GLU_NURBS_TESSELLATOR};
    GLenum property = GLU_AUTO_LOAD_MATRIX + (GLenum)below(r, 10);
    property = property == GLU_AUTO_LOAD_MATRIX + 8 ? GLU_NURBS_MODE : property;
    float value = -1;
    gluGetNurbsProperty(glu, property, &value);
    answer(r, value);
    gluNurbsProperty(glu, property, values[below(r, COUNT(values))]);
    gluGetNurbsProperty(glu, property, &value);
    answer(r, value);
    gluNurbsCallback(glu, GLU_TESS_BEGIN, NULL);
}

void BUILT(mistakes)(record *r)
{
    static void (*const brackets[])(GLUnurbs *) = {gluBeginSurface, gluEndSurface, gluBeginCurve,
                                                   gluEndCurve, gluEndTrim};
    GLUnurbs *glu = new_renderer(r);
    int kind = (int)(r->seed % 16);
    if (kind < 9) {
        gluBeginSurface(glu);
        send_map(r, glu, 7, false);
        send_bad_trim(r, glu, kind);
        gluEndSurface(glu);
    } else if (kind < 11) {
        brackets[kind == 9 ? 0 : 2](glu);
        send_bad_nurbs(r, glu, kind == 10);
        brackets[kind == 9 ? 1 : 3](glu);
    } else if (kind < 13) {
        ask_properties(r, glu);
    } else if (kind == 13) {
        gluPwlCurve(glu, 2, (float[]){0, 0, 1, 1}, 2, GLU_MAP1_TRIM_2);
        gluBeginTrim(glu);
        below(r, 2) ? gluBeginTrim(glu) : gluEndSurface(glu);
    } else {
        size_t first = kind == 14 ? 0 : 2;
        for (int k = 0; k < 4; k++)
            brackets[first + (size_t)below(r, kind == 14 ? 2 : 3)](glu);
    }
    gluDeleteNurbsRenderer(glu);
}
