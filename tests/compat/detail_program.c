/* GLU's surfaces where its manual says little, and in the places that Loft cannot draw. */
#include "compat/programs.h"

#ifdef WITH_LOFT
#include <loft/glu_compat.h>
#endif
#include <GL/glu.h>

/* The parameters do not run over [0, 1], so that an outer map's domain matters. */
static float knots[] = {1, 1, 1, 1, 3, 3, 3, 3};

typedef struct hill {
    float points[4][4][3];
} hill;

static hill make_hill(void)
{
    hill h;
    for (int j = 0; j < 4; j++) {
        for (int i = 0; i < 4; i++) {
            h.points[j][i][0] = 0.5F * (float)i - 0.75F;
            h.points[j][i][1] = 0.5F * (float)j - 0.75F;
            h.points[j][i][2] = i % 3 && j % 3 ? 0.8F : -0.2F;
        }
    }
    return h;
}

static void send_hill(GLUnurbs *glu, hill h)
{
    gluBeginSurface(glu);
    gluNurbsSurface(glu, 8, knots, 8, knots, 3, 12, h.points[0][0], 4, 4, GL_MAP2_VERTEX_3);
    gluEndSurface(glu);
}

/* With this method, libGLU and Loft make the same grid. */
static GLUnurbs *new_grid_renderer(void)
{
    GLUnurbs *glu = gluNewNurbsRenderer();
    gluNurbsProperty(glu, GLU_SAMPLING_METHOD, GLU_DOMAIN_DISTANCE);
    gluNurbsProperty(glu, GLU_U_STEP, 3);
    gluNurbsProperty(glu, GLU_V_STEP, 4);
    return glu;
}

static void enable_outer_map(record *r, GLenum target, int size)
{
    float values[2][3][4];
    for (int k = 0; k < 24; k++)
        values[k / 12][k / 4 % 3][k % 4] = k % 4 < size ? between(r, 0.2, 1) : 0;
    glMap2f(target, 0.5F, 3.5F, 4, 3, 3, 1, 12, 1 + below(r, 2), values[0][0]);
    glEnable(target);
}

void BUILT(details)(record *r)
{
    const uint64_t choices = r->seed;
    GLUnurbs *glu = new_grid_renderer();
    glRotatef(-25, 1, 0.3F, 0);
    glEnable(GL_LIGHT0);
    glEnable(GL_COLOR_MATERIAL);
    glEnable(GL_AUTO_NORMAL);
    glEnable(GL_LIGHTING);
    if (choices & OUTLINED) {
        gluNurbsProperty(glu, GLU_DISPLAY_MODE, GLU_OUTLINE_POLYGON);
        glCullFace(GL_FRONT_AND_BACK);
        glEnable(GL_CULL_FACE);
    }
    if (choices & FLAT)
        glShadeModel(GL_FLAT);
    const PFNGLNEWLISTPROC new_list[] = {glNewList, epoxy_glNewList};
    const PFNGLENDLISTPROC end_list[] = {glEndList, epoxy_glEndList};
    if (choices & LISTED)
        new_list[(choices & FOREIGN) != 0](1, GL_COMPILE);
    if (choices & OUTER_MAPS) {
        enable_outer_map(r, GL_MAP2_COLOR_4, 4);
        enable_outer_map(r, GL_MAP2_TEXTURE_COORD_2, 2);
        glEnable(GL_TEXTURE_2D);
    }
    send_hill(glu, make_hill());
    if (choices & LISTED) {
        end_list[(choices & FOREIGN) != 0]();
        glCallList(1);
    }
    glDeleteLists(1, 1);
    gluDeleteNurbsRenderer(glu);
}

/* The seed is the control point that is pulled to the eye. It answers with the triangles drawn. */
void BUILT(near_eye)(record *r)
{
    const float distance = 3;
    hill h = make_hill();
    h.points[r->seed / 4][r->seed % 4][2] = distance - 0.02F;
    GLUnurbs *glu = gluNewNurbsRenderer();
    gluNurbsProperty(glu, GLU_SAMPLING_TOLERANCE, 5);
    glFrustum(-0.005, 0.005, -0.005, 0.005, 0.01, 100);
    glTranslatef(0, 0, -distance);
    GLuint query, triangles;
    glGenQueries(1, &query);
    glBeginQuery(GL_PRIMITIVES_GENERATED, query);
    send_hill(glu, h);
    glEndQuery(GL_PRIMITIVES_GENERATED);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &triangles);
    glDeleteQueries(1, &query);
    answer(r, triangles);
    gluDeleteNurbsRenderer(glu);
}

static void on_begin(GLenum mode, record *r)
{
    answer(r, -(double)mode);
}

static void on_vertex(const GLfloat *position, record *r)
{
    for (int k = 0; k < 3; k++)
        answer(r, 10 + position[k]);
}

/* It calls no GL. Each answer is a primitive's negated mode, or 10 more than a coordinate. */
void BUILT(called_back)(record *r)
{
    GLUnurbs *glu = new_grid_renderer();
    gluNurbsProperty(glu, GLU_AUTO_LOAD_MATRIX, GL_FALSE);
    gluNurbsProperty(glu, GLU_NURBS_MODE, GLU_NURBS_TESSELLATOR);
    gluNurbsCallbackData(glu, r);
    gluNurbsCallback(glu, GLU_NURBS_BEGIN_DATA, (_GLUfuncptr)on_begin);
    gluNurbsCallback(glu, GLU_NURBS_VERTEX_DATA, (_GLUfuncptr)on_vertex);
    send_hill(glu, make_hill());
    gluDeleteNurbsRenderer(glu);
}
