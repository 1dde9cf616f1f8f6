/* The calls of gl_compat.h that set and query state. */
#include "compat/lists.h"

static void map_in_gl(int32_t dimensions, GLenum target, const double ends[4], const GLint sizes[4],
                      GLenum type, const void *points)
{
    const float rounded[4] = {(float)ends[0], (float)ends[1], (float)ends[2], (float)ends[3]};
    if (dimensions == 1 && type == GL_DOUBLE)
        glMap1d(target, ends[0], ends[1], sizes[0], sizes[1], points);
    else if (dimensions == 1)
        glMap1f(target, rounded[0], rounded[1], sizes[0], sizes[1], points);
    else if (type == GL_DOUBLE)
        glMap2d(target, ends[0], ends[1], sizes[0], sizes[1], ends[2], ends[3], sizes[2], sizes[3],
                points);
    else
        glMap2f(target, rounded[0], rounded[1], sizes[0], sizes[1], rounded[2], rounded[3],
                sizes[2], sizes[3], points);
}

void loft_gl_map(int32_t dimensions, uint32_t target, double u1, double u2, int32_t ustride,
                 int32_t uorder, double v1, double v2, int32_t vstride, int32_t vorder,
                 uint32_t type, const void *points)
{
    loft_eval *eval = lf_route_past_journal();
    if (!eval)
        map_in_gl(dimensions, target, (double[]){u1, u2, v1, v2},
                  (GLint[]){ustride, uorder, vstride, vorder}, type, points);
    else if (dimensions == 1 && type == GL_DOUBLE)
        loft_eval_map1d(eval, target, u1, u2, ustride, uorder, points);
    else if (dimensions == 1)
        loft_eval_map1f(eval, target, (float)u1, (float)u2, ustride, uorder, points);
    else if (type == GL_DOUBLE)
        loft_eval_map2d(eval, target, u1, u2, ustride, uorder, v1, v2, vstride, vorder, points);
    else
        loft_eval_map2f(eval, target, (float)u1, (float)u2, ustride, uorder, (float)v1, (float)v2,
                        vstride, vorder, points);
}

void loft_gl_map_grid(int32_t dimensions, int32_t un, double u1, double u2, int32_t vn, double v1,
                      double v2)
{
    loft_eval *eval = lf_route_past_journal();
    if (eval && dimensions == 1)
        loft_eval_map_grid1d(eval, un, u1, u2);
    else if (eval)
        loft_eval_map_grid2d(eval, un, u1, u2, vn, v1, v2);
    else if (dimensions == 1)
        glMapGrid1d(un, u1, u2);
    else
        glMapGrid2d(un, u1, u2, vn, v1, v2);
}

/* The evaluator that a capability belongs to, or NULL if it is GL's. */
static loft_eval *owner_of(uint32_t name)
{
    loft_eval *eval = lf_route_past_journal();
    return lf_eval_capability(name) >= 0 ? eval : NULL;
}

void loft_gl_enable(uint32_t name)
{
    loft_eval *eval = owner_of(name);
    if (eval)
        loft_eval_enable(eval, name);
    else
        glEnable(name);
}

void loft_gl_disable(uint32_t name)
{
    loft_eval *eval = owner_of(name);
    if (eval)
        loft_eval_disable(eval, name);
    else
        glDisable(name);
}

bool loft_gl_is_enabled(uint32_t name)
{
    loft_eval *eval = owner_of(name);
    return eval ? loft_eval_is_enabled(eval, name) : glIsEnabled(name);
}

void loft_gl_push_attrib(uint32_t mask)
{
    loft_eval *eval = lf_route_past_journal();
    loft_eval_push_attrib(eval, mask);
    if (!eval || !eval->context->device.core_profile)
        glPushAttrib(mask);
}

void loft_gl_pop_attrib(void)
{
    loft_eval *eval = lf_route_past_journal();
    /* Mesa restores a current value only if it has noticed the change. It does with vertices
     * pending, as its own evaluators leave them, and when it is asked. */
    if (!eval && !lf_is_in_primitive() && lf_may_take_over())
        glGetFloatv(GL_CURRENT_COLOR, (float[4]){0});
    loft_eval_pop_attrib(eval);
    if (!eval || !eval->context->device.core_profile)
        glPopAttrib();
}

static void store(double value, GLenum type, void *values, size_t k)
{
    if (type == GL_FLOAT)
        ((float *)values)[k] = (float)value;
    else if (type == GL_DOUBLE)
        ((double *)values)[k] = value;
    else if (type == GL_INT)
        ((GLint *)values)[k] = (GLint)(GLuint)value;
    else
        ((GLboolean *)values)[k] = value != 0;
}

static void get_from_evaluator(loft_eval *eval, GLenum name, GLenum type, void *values)
{
    double numbers[4] = {0};
    if (type == GL_FLOAT)
        loft_eval_get_floatv(eval, name, values);
    else if (type == GL_INT)
        loft_eval_get_integerv(eval, name, values);
    else
        loft_eval_get_doublev(eval, name, type == GL_DOUBLE ? values : numbers);
    for (size_t k = 0; type == GL_UNSIGNED_BYTE && k < lf_eval_value_count(eval, name); k++)
        store(numbers[k], type, values, k);
}

void loft_gl_get(uint32_t name, uint32_t type, void *values)
{
    loft_eval *eval = lf_route_past_journal();
    if (eval && lf_eval_value_count(eval, name))
        get_from_evaluator(eval, name, type, values);
    else if (name == GL_LIST_INDEX && !eval)
        store(lf_open_list_name(), type, values, 0); /* GL knows only a hidden name */
    else if (type == GL_FLOAT)
        glGetFloatv(name, values);
    else if (type == GL_DOUBLE)
        glGetDoublev(name, values);
    else if (type == GL_INT)
        glGetIntegerv(name, values);
    else
        glGetBooleanv(name, values);
}

static void get_map_from_gl(GLenum target, GLenum query, GLsizei bytes, GLenum type, void *values)
{
    bool sized = bytes != INT32_MAX;
    if (type == GL_FLOAT)
        sized ? glGetnMapfvARB(target, query, bytes, values) : glGetMapfv(target, query, values);
    else if (type == GL_DOUBLE)
        sized ? glGetnMapdvARB(target, query, bytes, values) : glGetMapdv(target, query, values);
    else
        sized ? glGetnMapivARB(target, query, bytes, values) : glGetMapiv(target, query, values);
}

void loft_gl_get_map(uint32_t target, uint32_t query, int32_t bytes, uint32_t type, void *values)
{
    loft_eval *eval = lf_route_past_journal();
    if (!eval)
        get_map_from_gl(target, query, bytes, type, values);
    else if (type == GL_FLOAT)
        loft_eval_getn_mapfv(eval, target, query, bytes, values);
    else if (type == GL_DOUBLE)
        loft_eval_getn_mapdv(eval, target, query, bytes, values);
    else
        loft_eval_getn_mapiv(eval, target, query, bytes, values);
}

uint32_t loft_gl_get_error(void)
{
    loft_eval *eval = lf_route_past_journal();
    uint32_t error = loft_eval_get_error(eval ? eval : loft_eval_current());
    return error ? error : glGetError();
}
