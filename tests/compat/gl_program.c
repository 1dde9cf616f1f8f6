#include "compat/programs.h"

#ifdef WITH_LOFT
#include <loft/gl_compat.h>
#endif
#include <GL/glu.h>

enum { LISTS = 4, VERTEX_LIST = 9, GRID = 4 };

static void define_map(record *r, GLenum kind)
{
    float points[3][3][4];
    for (int k = 0; k < 9; k++) {
        float *p = points[k / 3][k % 3];
        int row = k / 3;
        for (int c = 0; c < 4; c++)
            p[c] = between(r, 0, 1);
        if (kind >= 7) { /* vertices */
            p[0] = 0.6F * (float)(k % 3 - 1) + 0.2F * p[0];
            p[1] = 0.6F * (float)(row - 1) + 0.2F * p[1];
            p[2] -= 0.5F;
            p[3] = 1 + 0.2F * p[3];
        }
    }
    glMap2f(GL_MAP2_COLOR_4 + kind, 0, 1, 4, 3, 0, 1, 12, 3, points[0][0]);
    glMap1f(GL_MAP1_COLOR_4 + kind, 0, 1, 16, 3, points[0][0]);
}

static void set_current(record *r)
{
    const int a = below(r, 128), b = below(r, 128), c = below(r, 128);
    const GLshort shorts[4] = {(GLshort)(a * 255), (GLshort)(b * 255), (GLshort)(c * 255), 32767};
    const GLuint wide[4] = {(GLuint)a << 25, (GLuint)b << 25, (GLuint)c << 25, UINT32_MAX};
    switch (below(r, 8)) {
    case 0:
        glColor3b((GLbyte)a, (GLbyte)b, (GLbyte)c);
        break;
    case 1:
        glColor4sv(shorts);
        break;
    case 2:
        glColor3uiv(wide);
        break;
    case 3:
        glColor4ub((GLubyte)(2 * a), (GLubyte)(2 * b), 255, (GLubyte)(2 * c));
        break;
    case 4:
        glNormal3sv(shorts);
        break;
    case 5:
        glNormal3d(a / 127.0, b / 127.0, 0.7);
        break;
    case 6:
        glTexCoord2i(a % 2, b % 2);
        break;
    default:
        glTexCoord3f((float)a / 127, (float)b / 127, 0);
    }
}

static void set_material(record *r)
{
    const float color[4] = {between(r, 0, 1), between(r, 0, 1), between(r, 0, 1), 1};
    glMaterialfv(GL_FRONT_AND_BACK, below(r, 2) ? GL_DIFFUSE : GL_EMISSION, color);
}

static void change_state(record *r)
{
    static const GLenum switches[] = {
        GL_LIGHTING,     GL_COLOR_MATERIAL, GL_TEXTURE_2D,           GL_FOG,
        GL_BLEND,        GL_LINE_STIPPLE,   GL_AUTO_NORMAL,          GL_MAP2_COLOR_4,
        GL_MAP1_COLOR_4, GL_MAP2_NORMAL,    GL_MAP2_TEXTURE_COORD_2, GL_MAP2_VERTEX_4,
        GL_CULL_FACE};
    int choice = below(r, 12);
    GLenum name = switches[below(r, COUNT(switches))];
    if (choice < 4)
        (choice ? glEnable : glDisable)(name);
    else if (choice == 4)
        define_map(r, (GLenum)below(r, 9));
    else if (choice == 5)
        glShadeModel(below(r, 2) ? GL_FLAT : GL_SMOOTH);
    else if (choice == 6)
        glPolygonMode(GL_FRONT_AND_BACK, below(r, 2) ? GL_LINE : GL_FILL);
    else if (choice == 7)
        glRotatef(between(r, -30, 30), between(r, -1, 1), between(r, -1, 1), 1);
    else if (choice == 8)
        set_material(r);
    else if (choice == 9)
        glLineWidth((float)(1 + below(r, 3)));
    else
        set_current(r);
}

/* Mesa's evaluators can leave their last values as the current ones, which GL forbids. */
static void renew_current(record *r)
{
    glColor4f(1, 0.5F, between(r, 0, 1), 0.7F);
    glNormal3f(0, 0.6F, 0.8F);
    glTexCoord2f(0.3F, 0.3F);
}

/* NVIDIA's driver can lose w among vertices of several sizes, so the driver's build gives it one.
 */
static void send_plain_vertex(int k, float u, float v)
{
#ifdef WITH_LOFT
    k % 2 ? glVertex2f(u - 0.5F, v - 0.5F) : glVertex4s((GLshort)k, (GLshort)(9 * v), 0, 12);
#else
    k % 2 ? glVertex4f(u - 0.5F, v - 0.5F, 0, 1) : glVertex4f((float)k, floorf(9 * v), 0, 12);
#endif
}

static void draw_primitive(record *r)
{
    int dimensions = below(r, 3), habit = below(r, 8); /* with 0 dimensions, it is plain geometry */
    GLint open = 0;
    glGetIntegerv(GL_LIST_INDEX, &open);
    if (open && habit < 2) /* Mesa loses values from a list's primitives if the list evaluates */
        habit = 7;
    /* NVIDIA's driver gives evaluated vertices other values than Mesa if some are set among them.
     */
    if (habit < 2 && !is_mesa())
        habit = 7;
    glFlush(); /* what Mesa makes of some mixtures depends on the vertices that are pending */
    GLenum primitive = (GLenum)below(r, 10);
    /* Zink cuts a list's quads along the other diagonal, which shows if they are not convex. */
    bool has_quads = primitive == GL_QUADS || primitive == GL_QUAD_STRIP;
    if (open && has_quads && strstr((const char *)glGetString(GL_RENDERER), "zink"))
        primitive = GL_TRIANGLE_STRIP;
    glBegin(primitive);
    /* Mesa spoils evaluated vertices if an attribute first appears in the midst of a primitive. */
    if (habit < 2)
        renew_current(r);
    if (habit == 3)
        glEdgeFlag(GL_TRUE);
    for (int k = 0; k < 8; k++) {
        float u = between(r, 0, 1), v = between(r, 0, 1);
        if (habit == 0 || (habit == 1 && k == 3))
            set_current(r);
        if (habit == 2 && k % 4 == 0)
            glMaterialfv(GL_FRONT, GL_EMISSION, (float[]){u, v, 0, 1});
        if (habit == 3 && k > 1)
            glEdgeFlag(k > 4);
        if (habit == 4 && k == 4)
            glCallList(VERTEX_LIST);
        if (!dimensions)
            send_plain_vertex(k, u, v);
        else if (dimensions == 1)
            k % 2 ? glEvalCoord1f(u) : glEvalPoint1(k / 2);
        else
            k % 2 ? glEvalCoord2d(u, v) : glEvalPoint2(k / 2, below(r, GRID));
    }
    glEnd();
    if (dimensions || habit == 4)
        renew_current(r);
}

static void draw_mesh(record *r, int dimensions, GLenum mode, GLint first, GLint rows)
{
    dimensions == 1 ? glEvalMesh1(mode, first, GRID) : glEvalMesh2(mode, first, GRID, 0, rows);
    renew_current(r);
}

static void draw(record *r)
{
    int choice = below(r, 8);
    if (choice < 3) {
        draw_primitive(r);
    } else if (choice == 3) {
        draw_mesh(r, 1, GL_POINT + (GLenum)below(r, 3), 0, 0); /* FILL is a mistake */
    } else if (choice == 4) {
        GLUquadric *quadric = gluNewQuadric();
        gluDisk(quadric, 0, 0.2, 7, 1);
        gluDeleteQuadric(quadric);
    } else {
        draw_mesh(r, 2, below(r, 3) ? GL_FILL : GL_LINE, choice % 2, GRID + 5 - choice);
    }
}

static void query(record *r)
{
    static const GLenum names[] = {
        GL_CURRENT_COLOR, GL_CURRENT_NORMAL, GL_CURRENT_TEXTURE_COORDS, GL_LINE_WIDTH,
        GL_BLEND,         GL_AUTO_NORMAL,    GL_MAP2_COLOR_4,           GL_ATTRIB_STACK_DEPTH,
        GL_LIST_INDEX,    GL_LIST_MODE,      GL_MAP2_GRID_SEGMENTS,     GL_VERTEX_ARRAY,
        GL_NORMAL_ARRAY};
    float values[36] = {0};
    glFlush(); /* without these two, Mesa may answer with a value from within the last list */
    glGetFloatv(GL_CURRENT_COLOR, values);
    glGetMapfv(GL_MAP2_VERTEX_3, GL_COEFF, values);
    for (size_t n = 0; n < COUNT(names); n++) {
        glGetFloatv(names[n], values);
        answer(r, values[0] + values[1] + values[2] + values[3] + values[20]);
    }
    answer(r, glIsList(1 + (GLuint)below(r, LISTS)));
    answer(r, glGetError());
}

/* Mesa crashes in glEndList if the list calls one that does not exist. */
static void define_missing_lists(void)
{
    for (GLuint list = 1; list <= LISTS; list++) {
        if (!glIsList(list)) {
            glNewList(list, GL_COMPILE);
            glEndList();
        }
    }
}

static void take_steps(record *r, int count, GLuint open);

/* Mesa 22.3 records wrongly in this mode, so the driver's build compiles and then calls. */
static void compile_and_execute(record *r, GLuint list)
{
#ifdef WITH_LOFT
    glNewList(list, GL_COMPILE_AND_EXECUTE);
#else
    glNewList(list, GL_COMPILE);
#endif
    for (int k = 0; k < 2; k++) {
        change_state(r);
        draw_mesh(r, 2, k ? GL_LINE : GL_FILL, k, GRID);
    }
    glEndList();
#ifndef WITH_LOFT
    glCallList(list);
#endif
}

static void push_and_pop(record *r, GLuint open)
{
    glPushAttrib(below(r, 2) ? GL_ALL_ATTRIB_BITS : GL_ENABLE_BIT | GL_LINE_BIT);
    take_steps(r, 3, open);
    glBegin(GL_POINTS); /* with no primitive pending, Mesa overlooks new current values */
    glEnd();
    glPopAttrib();
}

/* A list calls only those below it. */
static void take_steps(record *r, int count, GLuint open)
{
    for (int step = 0; step < count; step++) {
        int choice = below(r, 20);
        GLuint list = 1 + (GLuint)below(r, LISTS);
        if (choice < 7) {
            change_state(r);
        } else if (choice < 12) {
            draw(r);
        } else if (choice < 15 && (!open || list < open)) {
            choice == 14 ? glCallLists(1, GL_UNSIGNED_BYTE, &(GLubyte){(GLubyte)list})
                         : glCallList(list);
        } else if (choice == 15 && !open && below(r, 2)) {
            compile_and_execute(r, list);
        } else if (choice >= 15 && choice < 17 && !open) {
            glNewList(list, GL_COMPILE);
            take_steps(r, 6, list);
            glEndList();
        } else if (choice == 17 && count > 3) {
            push_and_pop(r, open);
        } else if (choice == 18 && !open && below(r, 3) == 0) {
            glDeleteLists(list, 2);
            glCallList(list);
            query(r);
            define_missing_lists();
        } else {
            query(r);
        }
    }
}

static void set_up(record *r)
{
    for (GLenum kind = 0; kind < 9; kind++)
        define_map(r, kind);
    glMapGrid1f(GRID, 0, 1);
    glMapGrid2f(GRID, 0, 1, GRID, 0, 1);
    glEnable(GL_MAP1_VERTEX_3);
    glEnable(GL_MAP2_VERTEX_3);
    glEnable(GL_LIGHT0);
    glLineStipple(1, 0x0FFF);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    define_missing_lists();
    glNewList(VERTEX_LIST, GL_COMPILE);
    glEvalCoord2f(0.5F, 0.5F);
    glEndList();
}

void BUILT(mixed)(record *r)
{
    set_up(r);
    take_steps(r, 25, 0);
    query(r);
    glDeleteLists(1, VERTEX_LIST);
}

void BUILT(picking)(record *r)
{
    static GLuint hits[100];
    static float feedback[2000];
    set_up(r);
    glNewList(1, GL_COMPILE);
    glLoadName(5);
    glEvalMesh2(GL_FILL, 0, GRID, 0, GRID);
    glTranslatef(3, 0, 0);
    glLoadName(6);
    glEvalMesh2(GL_FILL, 0, GRID, 0, GRID);
    glLoadIdentity();
    glEndList();
    glSelectBuffer(COUNT(hits), hits);
    glRenderMode(GL_SELECT);
    glPushName(0);
    glCallList(1);
    answer(r, glRenderMode(GL_RENDER));
    answer(r, hits[3]);
    glFeedbackBuffer(COUNT(feedback), GL_3D, feedback);
    glRenderMode(GL_FEEDBACK);
    draw_primitive(r);
    glEvalMesh2(GL_LINE, 0, 1, 0, 2);
    for (int k = 0, count = glRenderMode(GL_RENDER); k < count; k++)
        answer(r, feedback[k]);
    glDeleteLists(1, VERTEX_LIST);
}
