/* GetMap and Get. */
#include "eval/eval.h"

typedef enum number_type { FLOATS, DOUBLES, INTEGERS } number_type;

/* Halves round away from zero. */
static int32_t to_integer(double value)
{
    return isnan(value) ? 0 : (int32_t)fmin(fmax(round(value), INT32_MIN), INT32_MAX);
}

static void give(loft_eval *eval, const double *values, size_t count, number_type type, void *out)
{
    if (!out) {
        lf_eval_error(eval, LOFT_GL_INVALID_VALUE, "the pointer for the result of a query is NULL");
        return;
    }
    for (size_t i = 0; i < count; i++) {
        if (type == FLOATS)
            ((float *)out)[i] = (float)values[i];
        else if (type == DOUBLES)
            ((double *)out)[i] = values[i];
        else
            ((int32_t *)out)[i] = to_integer(values[i]);
    }
}

static void get_map(loft_eval *eval, uint32_t target, uint32_t query, int32_t bytes,
                    number_type type, void *out)
{
    const lf_map *map =
        lf_eval_outside(eval, "get_map") ? lf_eval_find_map(eval, target, "get_map") : NULL;
    if (!map)
        return;
    size_t count = map >= eval->maps[1] ? 2 : 1;
    const double order[2] = {map->order[0], map->order[1]};
    const double domain[4] = {map->domain[0][0], map->domain[0][1], map->domain[1][0],
                              map->domain[1][1]};
    const double *values = order;
    if (query == LOFT_GL_COEFF) {
        values = lf_map_points(eval, map);
        count = (size_t)map->order[0] * map->order[1] * map->components;
    } else if (query == LOFT_GL_DOMAIN) {
        values = domain;
        count *= 2;
    } else if (query != LOFT_GL_ORDER) {
        lf_eval_error(eval, LOFT_GL_INVALID_ENUM,
                      "get_map: the query 0x%04X is not COEFF, ORDER or DOMAIN", query);
        return;
    }
    size_t needed = count * (type == DOUBLES ? 8 : 4);
    if (bytes < 0 || (size_t)bytes < needed)
        lf_eval_error(eval, LOFT_GL_INVALID_OPERATION,
                      "getn_map: there is room for %d bytes, but %zu are needed", bytes, needed);
    else
        give(eval, values, count, type, out);
}

void loft_eval_get_mapfv(loft_eval *eval, uint32_t target, uint32_t query, float *values)
{
    get_map(eval, target, query, INT32_MAX, FLOATS, values);
}

void loft_eval_get_mapdv(loft_eval *eval, uint32_t target, uint32_t query, double *values)
{
    get_map(eval, target, query, INT32_MAX, DOUBLES, values);
}

void loft_eval_get_mapiv(loft_eval *eval, uint32_t target, uint32_t query, int32_t *values)
{
    get_map(eval, target, query, INT32_MAX, INTEGERS, values);
}

void loft_eval_getn_mapfv(loft_eval *eval, uint32_t target, uint32_t query, int32_t bytes,
                          float *values)
{
    get_map(eval, target, query, bytes, FLOATS, values);
}

void loft_eval_getn_mapdv(loft_eval *eval, uint32_t target, uint32_t query, int32_t bytes,
                          double *values)
{
    get_map(eval, target, query, bytes, DOUBLES, values);
}

void loft_eval_getn_mapiv(loft_eval *eval, uint32_t target, uint32_t query, int32_t bytes,
                          int32_t *values)
{
    get_map(eval, target, query, bytes, INTEGERS, values);
}

/* As integers, colours and normals spread [-1, 1] over the whole range. */
static size_t current_value(const lf_float4 *value, size_t count, bool spread, double *values)
{
    for (size_t i = 0; i < count; i++)
        values[i] = (double)value->at[i] * (spread ? INT32_MAX : 1);
    return count;
}

/* The number of values, or 0 if the name is not the evaluator's. */
static size_t look_up(const lf_attributes *state, uint32_t name, bool integers, double values[4])
{
    switch (name) {
    case LOFT_GL_MAX_EVAL_ORDER:
        values[0] = LOFT_MAX_ORDER;
        return 1;
    case LOFT_GL_MAP1_GRID_SEGMENTS:
        values[0] = state->grid1.segments;
        return 1;
    case LOFT_GL_MAP2_GRID_SEGMENTS:
        values[0] = state->grid2[0].segments;
        values[1] = state->grid2[1].segments;
        return 2;
    case LOFT_GL_MAP1_GRID_DOMAIN:
        memcpy(values, state->grid1.ends, sizeof state->grid1.ends);
        return 2;
    case LOFT_GL_MAP2_GRID_DOMAIN:
        memcpy(values, state->grid2[0].ends, sizeof state->grid2[0].ends);
        memcpy(values + 2, state->grid2[1].ends, sizeof state->grid2[1].ends);
        return 4;
    case LOFT_GL_CURRENT_COLOR:
        return current_value(&state->current[LF_COLOR], 4, integers, values);
    case LOFT_GL_CURRENT_NORMAL:
        return current_value(&state->current[LF_NORMAL], 3, integers, values);
    case LOFT_GL_CURRENT_TEXTURE_COORDS:
        return current_value(&state->current[LF_TEXCOORD], 4, false, values);
    case LOFT_GL_CURRENT_INDEX:
        return current_value(&state->current[LF_INDEX], 1, false, values);
    default: {
        int bit = lf_eval_capability(name);
        values[0] = bit >= 0 && (state->enabled >> bit & 1);
        return bit >= 0;
    }
    }
}

size_t lf_eval_value_count(const loft_eval *eval, uint32_t name)
{
    return look_up(&eval->state, name, false, (double[4]){0});
}

static void get(loft_eval *eval, uint32_t name, number_type type, void *out)
{
    if (!lf_eval_outside(eval, "get"))
        return;
    double values[4];
    size_t count = look_up(&eval->state, name, type == INTEGERS, values);
    if (count)
        give(eval, values, count, type, out);
    else
        lf_eval_error(eval, LOFT_GL_INVALID_ENUM,
                      "get: 0x%04X is not part of the evaluator's state", name);
}

void loft_eval_get_floatv(loft_eval *eval, uint32_t name, float *values)
{
    get(eval, name, FLOATS, values);
}

void loft_eval_get_doublev(loft_eval *eval, uint32_t name, double *values)
{
    get(eval, name, DOUBLES, values);
}

void loft_eval_get_integerv(loft_eval *eval, uint32_t name, int32_t *values)
{
    get(eval, name, INTEGERS, values);
}
