/* Defining maps. */
#include "eval/eval.h"

typedef struct map_call {
    int dimensions;
    uint32_t target;
    double domain[2][2];
    int32_t stride[2], order[2];
    const float *floats;
    const double *doubles;
} map_call;

lf_map *lf_eval_find_map(loft_eval *eval, uint32_t target, const char *call)
{
    int bit = lf_eval_capability(target);
    if (bit < 0 || bit == LF_AUTO_NORMAL_BIT) {
        lf_eval_error(eval, LOFT_GL_INVALID_ENUM, "%s: the target 0x%04X is no map", call, target);
        return NULL;
    }
    return &eval->maps[bit / LF_TARGETS_EACH][bit % LF_TARGETS_EACH];
}

const double *lf_map_points(const loft_eval *eval, const lf_map *map)
{
    static const double ones[4] = {1, 1, 1, 1}, origin[4] = {0, 0, 0, 1};
    if (map->points.count)
        return map->points.at;
    ptrdiff_t target = map - eval->maps[map >= eval->maps[1]];
    return target <= LF_INDEX_1 ? ones : target == LF_NORMAL_3 ? origin + 1 : origin;
}

/* The map to replace, or NULL with an error. A call with two faults gets the same error as in Mesa.
 */
static lf_map *check(loft_eval *eval, const map_call *call, const char *name)
{
    for (int d = 0; d < call->dimensions; d++) {
        const double *domain = call->domain[d];
        if (domain[0] == domain[1] || !isfinite(domain[1] - domain[0])) {
            lf_eval_error(eval, LOFT_GL_INVALID_VALUE,
                          "%s: the domain [%g, %g] is empty or not finite", name, domain[0],
                          domain[1]);
            return NULL;
        }
        if (call->order[d] < 1 || call->order[d] > LOFT_MAX_ORDER) {
            lf_eval_error(eval, LOFT_GL_INVALID_VALUE, "%s: the order is %d; it must be 1 to %d",
                          name, call->order[d], LOFT_MAX_ORDER);
            return NULL;
        }
    }
    lf_map *map = lf_eval_find_map(eval, call->target, name);
    if (!map)
        return NULL;
    int32_t stride = LF_MIN(call->stride[0], call->stride[call->dimensions - 1]);
    if (stride < (int32_t)map->components)
        lf_eval_error(eval, LOFT_GL_INVALID_VALUE,
                      "%s: the stride is %d, but a point has %u values", name, stride,
                      map->components);
    else if (!call->floats && !call->doubles)
        lf_eval_error(eval, LOFT_GL_INVALID_VALUE, "%s: the points are NULL", name);
    else if (eval->holder == LF_EVALUATOR && lf_host_texture_unit(eval->context) != 0)
        lf_eval_error(eval, LOFT_GL_INVALID_OPERATION, "%s: the active texture is not TEXTURE0",
                      name);
    else if ((map >= eval->maps[1]) != (call->dimensions == 2))
        lf_eval_error(eval, LOFT_GL_INVALID_ENUM, "%s: the target 0x%04X is of the other dimension",
                      name, call->target);
    else
        return map;
    return NULL;
}

static void define(loft_eval *eval, const map_call *call)
{
    const char *name = call->dimensions == 1 ? "map1" : "map2";
    lf_map *map = lf_eval_outside(eval, name) ? check(eval, call, name) : NULL;
    if (!map)
        return;
    size_t order_u = (size_t)call->order[0], order_v = (size_t)call->order[1];
    size_t count = order_u * order_v * map->components,
           more = count - LF_MIN(count, map->points.count);
    if (!LF_RESERVE(&eval->context->heap, map->points, more)) {
        lf_eval_error(eval, LOFT_GL_OUT_OF_MEMORY, "%s: no memory for %zu values", name, count);
        return;
    }
    double *out = map->points.at;
    for (size_t i = 0; i < order_u; i++) {
        for (size_t j = 0; j < order_v; j++) {
            size_t at = i * (size_t)call->stride[0] + j * (size_t)call->stride[1];
            for (size_t c = at; c < at + map->components; c++)
                *out++ = call->floats ? (double)call->floats[c] : call->doubles[c];
        }
    }
    map->points.count = count;
    map->order[0] = (uint32_t)order_u;
    map->order[1] = (uint32_t)order_v;
    memcpy(map->domain, call->domain, sizeof map->domain);
    map->batch = 0;
}

void loft_eval_map1f(loft_eval *eval, uint32_t target, float u1, float u2, int32_t stride,
                     int32_t order, const float *points)
{
    define(eval, &(map_call){1, target, {{u1, u2}, {0, 1}}, {stride, 0}, {order, 1}, points, NULL});
}

void loft_eval_map1d(loft_eval *eval, uint32_t target, double u1, double u2, int32_t stride,
                     int32_t order, const double *points)
{
    define(eval, &(map_call){1, target, {{u1, u2}, {0, 1}}, {stride, 0}, {order, 1}, NULL, points});
}

void loft_eval_map2f(loft_eval *eval, uint32_t target, float u1, float u2, int32_t ustride,
                     int32_t uorder, float v1, float v2, int32_t vstride, int32_t vorder,
                     const float *points)
{
    define(
        eval,
        &(map_call){
            2, target, {{u1, u2}, {v1, v2}}, {ustride, vstride}, {uorder, vorder}, points, NULL});
}

void loft_eval_map2d(loft_eval *eval, uint32_t target, double u1, double u2, int32_t ustride,
                     int32_t uorder, double v1, double v2, int32_t vstride, int32_t vorder,
                     const double *points)
{
    define(
        eval,
        &(map_call){
            2, target, {{u1, u2}, {v1, v2}}, {ustride, vstride}, {uorder, vorder}, NULL, points});
}
