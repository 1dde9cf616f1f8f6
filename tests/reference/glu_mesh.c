#include "glu_mesh.h"

#include <GL/glu.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct surface {
    float *knots[2], *points;
} surface;

struct glu_mesher {
    GLUnurbs *glu;
    const loft_nurbs *nurbs;
    surface *surfaces;
    size_t count, current;

    corner next, *corners;
    size_t used, capacity, start, triangles;
    GLenum primitive;
    soup *soup; /* if wanted */
};

static void on_begin(GLenum primitive, void *data)
{
    glu_mesher *m = data;
    m->primitive = primitive;
    m->start = m->used;
}

static void on_normal(const float *normal, void *data)
{
    memcpy(((glu_mesher *)data)->next.normal, normal, 12);
}

static void on_texture(const float *uv, void *data)
{
    memcpy(((glu_mesher *)data)->next.uv, uv, 8);
}

static void on_vertex(const float *position, void *data)
{
    glu_mesher *m = data;
    if (m->used == m->capacity) {
        m->capacity = 2 * m->capacity + 4096;
        corner *moved = realloc(m->corners, m->capacity * sizeof *moved);
        if (!moved)
            abort();
        m->corners = moved;
    }
    memcpy(m->next.position, position, 12);
    m->corners[m->used++] = m->next;
}

static void on_end(void *data)
{
    glu_mesher *m = data;
    size_t count = m->used - m->start, step = m->primitive == GL_TRIANGLES ? 3 : 1;
    const corner *c = m->corners + m->start;
    m->triangles += step == 3 ? count / 3 : count - 2;
    for (size_t k = 0; m->soup && k + 2 < count; k += step)
        soup_add(m->soup,
                 &(triangle){{c[m->primitive == GL_TRIANGLE_FAN ? 0 : k], c[k + 1], c[k + 2]},
                             (uint32_t)m->current});
}

static surface convert(const loft_nurbs *n)
{
    size_t count = (size_t)n->count[0] * n->count[1], size = n->weights ? 4 : 3;
    surface s = {.points = calloc(count * size, sizeof(float))};
    for (size_t k = 0; k < count * size; k++)
        s.points[k] = (float)((k % size == 3 ? 1 : n->points[k / size * 3 + k % size]) *
                              (n->weights ? n->weights[k / size] : 1));
    for (int d = 0; d < 2; d++) {
        s.knots[d] = calloc(n->count[d] + n->order[d], sizeof(float));
        for (uint32_t k = 0; k < n->count[d] + n->order[d]; k++)
            s.knots[d][k] = n->knots[d] ? (float)n->knots[d][k] : (float)(k >= n->order[d]);
    }
    return s;
}

glu_mesher *glu_mesher_new(const loft_nurbs *surfaces, size_t count)
{
    glu_mesher *m = calloc(1, sizeof *m);
    *m = (glu_mesher){.glu = gluNewNurbsRenderer(),
                      .nurbs = surfaces,
                      .count = count,
                      .surfaces = calloc(count, sizeof(surface))};
    for (size_t s = 0; s < count; s++)
        m->surfaces[s] = convert(&surfaces[s]);
    gluNurbsProperty(m->glu, GLU_NURBS_MODE, GLU_NURBS_TESSELLATOR);
    gluNurbsProperty(m->glu, GLU_AUTO_LOAD_MATRIX, GL_FALSE);
    gluNurbsCallbackData(m->glu, m);
    gluNurbsCallback(m->glu, GLU_NURBS_BEGIN_DATA, (_GLUfuncptr)on_begin);
    gluNurbsCallback(m->glu, GLU_NURBS_NORMAL_DATA, (_GLUfuncptr)on_normal);
    gluNurbsCallback(m->glu, GLU_NURBS_TEXTURE_COORD_DATA, (_GLUfuncptr)on_texture);
    gluNurbsCallback(m->glu, GLU_NURBS_VERTEX_DATA, (_GLUfuncptr)on_vertex);
    gluNurbsCallback(m->glu, GLU_NURBS_END_DATA, (_GLUfuncptr)on_end);
    return m;
}

void glu_mesher_free(glu_mesher *m)
{
    for (surface *s = m->surfaces; s < m->surfaces + m->count; s++) {
        free(s->knots[0]);
        free(s->knots[1]);
        free(s->points);
    }
    gluDeleteNurbsRenderer(m->glu);
    free(m->surfaces);
    free(m->corners);
    free(m);
}

void glu_mesher_set(glu_mesher *m, double tolerance, double steps)
{
    gluNurbsProperty(m->glu, GLU_SAMPLING_METHOD,
                     tolerance > 0 ? GLU_OBJECT_PARAMETRIC_ERROR : GLU_DOMAIN_DISTANCE);
    gluNurbsProperty(m->glu, tolerance > 0 ? GLU_PARAMETRIC_TOLERANCE : GLU_U_STEP,
                     (float)(tolerance > 0 ? tolerance : steps));
    gluNurbsProperty(m->glu, GLU_V_STEP, (float)fmax(steps, 1));
}

size_t glu_mesher_run(glu_mesher *m)
{
    m->used = m->triangles = 0;
    for (m->current = 0; m->current < m->count; m->current++) {
        const loft_nurbs *n = &m->nurbs[m->current];
        const surface *s = &m->surfaces[m->current];
        int size = n->weights ? 4 : 3;
        float u0 = s->knots[0][n->order[0] - 1], u1 = s->knots[0][n->count[0]],
              v0 = s->knots[1][n->order[1] - 1], v1 = s->knots[1][n->count[1]];
        gluBeginSurface(m->glu);
        if (m->soup) /* a texture map that is the identity */
            gluNurbsSurface(m->glu, 4, (float[]){u0, u0, u1, u1}, 4, (float[]){v0, v0, v1, v1}, 2,
                            4, (float[]){u0, v0, u1, v0, u0, v1, u1, v1}, 2, 2,
                            GL_MAP2_TEXTURE_COORD_2);
        gluNurbsSurface(m->glu, (int)(n->count[0] + n->order[0]), s->knots[0],
                        (int)(n->count[1] + n->order[1]), s->knots[1], size,
                        size * (int)n->count[0], s->points, (int)n->order[0], (int)n->order[1],
                        size == 4 ? GL_MAP2_VERTEX_4 : GL_MAP2_VERTEX_3);
        gluEndSurface(m->glu);
    }
    return m->triangles;
}

soup glu_mesher_soup(glu_mesher *m)
{
    soup result = {0};
    m->soup = &result;
    glu_mesher_run(m);
    m->soup = NULL;
    return result;
}

double glu_mesher_match(glu_mesher *m, double error, size_t samples)
{
    double tolerance = error, best = 0;
    for (int step = 0; step < 6 || (best == 0 && step < 20); step++) {
        glu_mesher_set(m, tolerance, 0);
        soup s = glu_mesher_soup(m);
        double measured = soup_error(&s, nurbs_jet, m->nurbs, sizeof *m->nurbs, samples);
        soup_free(&s);
        if (measured <= error && tolerance > best)
            best = tolerance;
        tolerance *= fmin(error / measured, 100) * (measured <= error ? 1.005 : 0.97);
    }
    glu_mesher_set(m, best, 0);
    return best;
}
