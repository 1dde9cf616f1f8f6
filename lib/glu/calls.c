/* The calls that describe a curve or a surface. After an error in their order, they go on as GLU
 * does. */
#include "glu/renderer.h"

enum { MOST_POINTS = 1 << 22 }; /* in one map or trim */

static void complain(const loft_glu *glu, lf_glu_error error)
{
    lf_glu_report(glu, lf_glu_code(error));
}

static bool spoil(loft_glu *glu, uint32_t code)
{
    lf_glu_report(glu, code);
    glu->spoilt = true;
    return false;
}

static void start_shape(loft_glu *glu)
{
    glu->inputs.count = 0;
    glu->loops = 0;
    glu->spoilt = false;
}

/* ---- Brackets ---- */

void loft_glu_begin_surface(loft_glu *glu)
{
    if (!glu)
        return;
    if (glu->surface) {
        complain(glu, LF_SURFACE_IN_SURFACE);
        loft_glu_end_surface(glu);
    }
    glu->surface = LF_BEGUN;
    start_shape(glu);
}

void loft_glu_end_surface(loft_glu *glu)
{
    if (!glu)
        return;
    if (glu->in_trim) {
        complain(glu, LF_SURFACE_ENDS_IN_TRIM);
        loft_glu_end_trim(glu);
    }
    if (!glu->surface) {
        complain(glu, LF_NO_SURFACE_TO_END);
        return;
    }
    glu->surface = LF_CLOSED;
    if (!glu->spoilt)
        lf_glu_output(glu, 0);
    glu->inputs.count = 0;
}

void loft_glu_begin_curve(loft_glu *glu)
{
    if (!glu)
        return;
    if (glu->curve) {
        complain(glu, LF_CURVE_IN_CURVE);
        loft_glu_end_curve(glu);
    }
    glu->curve = LF_BEGUN;
    glu->kind = LF_NO_CURVE_YET;
    glu->loop_has_curve |= glu->in_trim;
    if (!glu->in_trim && !glu->surface)
        start_shape(glu);
    if (!glu->in_trim)
        glu->curve_start = glu->inputs.count;
}

void loft_glu_end_curve(loft_glu *glu)
{
    if (!glu)
        return;
    if (!glu->curve) {
        complain(glu, LF_NO_CURVE_TO_END);
        return;
    }
    glu->curve = LF_CLOSED;
    if (glu->in_trim)
        return;
    size_t start = LF_MIN(glu->curve_start, glu->inputs.count);
    if (!glu->spoilt && glu->kind != LF_NURBS)
        complain(glu, LF_CURVE_WITHOUT_NURBS);
    else if (!glu->spoilt)
        lf_glu_output(glu, start);
    glu->inputs.count = start;
}

void loft_glu_begin_trim(loft_glu *glu)
{
    if (!glu)
        return;
    if (!glu->surface) {
        complain(glu, LF_TRIM_WITHOUT_SURFACE);
        loft_glu_begin_surface(glu);
        glu->surface = LF_IMPLIED;
    }
    if (glu->in_trim) {
        complain(glu, LF_TRIM_IN_TRIM);
        loft_glu_end_trim(glu);
    }
    glu->in_trim = true;
    glu->loop_has_curve = false;
    glu->loops++;
}

void loft_glu_end_trim(loft_glu *glu)
{
    if (glu && !glu->in_trim)
        complain(glu, LF_NO_TRIM_TO_END);
    else if (glu && !glu->loop_has_curve)
        spoil(glu, lf_glu_code(LF_EMPTY_TRIM));
    if (glu)
        glu->in_trim = false;
}

/* ---- Maps and trims ---- */

/* One direction of a call's arguments. Without knots, it is a polyline's. */
typedef struct axis {
    int32_t knot_count, order, stride;
    const float *knots;
} axis;

/* Sets the target and the size. */
static bool read_type(uint32_t type, int dimensions, lf_glu_input *input)
{
    static const uint32_t sizes[LF_TARGETS_EACH] = {4, 1, 3, 1, 2, 3, 4, 3, 4};
    int bit = lf_eval_capability(type);
    if (type == LOFT_GLU_MAP1_TRIM_2 || type == LOFT_GLU_MAP1_TRIM_3) {
        input->target = type == LOFT_GLU_MAP1_TRIM_3 ? LF_RATIONAL_TRIM : LF_PLAIN_TRIM;
        input->size = type == LOFT_GLU_MAP1_TRIM_3 ? 3 : 2;
    } else if (bit >= 0 && bit != LF_AUTO_NORMAL_BIT) {
        input->target = (uint32_t)bit % LF_TARGETS_EACH;
        input->size = sizes[input->target];
    }
    input->count[1] = dimensions == 1;
    return input->size != 0;
}

static lf_glu_error check_knots(const axis *a)
{
    if (a->order < 1 || a->order > LOFT_MAX_ORDER)
        return LF_BAD_ORDER;
    if (a->knot_count < 2 * a->order || !a->knots)
        return LF_TOO_FEW_KNOTS;
    if (!(a->knots[a->knot_count - a->order] - a->knots[a->order - 1] >= LF_GLU_CLOSE))
        return LF_EMPTY_RANGE;
    for (int32_t k = 1; k < a->knot_count; k++)
        if (!(a->knots[k] >= a->knots[k - 1]))
            return LF_KNOTS_DECREASE;
    for (int32_t k = 1, times = 1; k < a->knot_count; k++) {
        times = a->knots[k] - a->knots[k - 1] < LF_GLU_CLOSE ? times + 1 : 1;
        if (times > a->order)
            return LF_KNOT_TOO_OFTEN;
    }
    return 0;
}

static bool check_nurbs(loft_glu *glu, bool known_type, const float *points, const axis axes[2],
                        int dimensions)
{
    lf_glu_error error = !known_type                                ? LF_UNKNOWN_TYPE
                         : !points                                  ? LF_NULL_POINTS
                         : axes[0].stride < 0 || axes[1].stride < 0 ? LF_NEGATIVE_STRIDE
                                                                    : 0;
    if (error)
        return spoil(glu, lf_glu_code(error));
    for (int d = 0; d < dimensions && !error; d++)
        error = check_knots(&axes[d]);
    if (error)
        complain(glu, error); /* the shape's other maps are still drawn */
    return !error;
}

static void add_input(loft_glu *glu, lf_glu_input input, const float *points, const axis axes[2])
{
    for (int d = 0; d < 2 && axes[d].order; d++) {
        input.order[d] = (uint32_t)axes[d].order;
        input.count[d] = (uint32_t)(axes[d].knot_count - axes[d].order);
    }
    if ((uint64_t)input.count[0] * input.count[1] > MOST_POINTS ||
        !LF_RESERVE(&glu->heap, glu->inputs, lf_input_bytes(&input))) {
        spoil(glu, LOFT_GLU_OUT_OF_MEMORY);
        return;
    }
    lf_glu_input *kept = (lf_glu_input *)(void *)(glu->inputs.at + glu->inputs.count);
    *kept = input;
    glu->inputs.count += lf_input_bytes(&input);
    float *out = (float *)(kept + 1);
    for (int d = 0; d < 2; d++)
        for (size_t k = 0; k < lf_knot_count(&input, d); k++)
            *out++ = axes[d].knots ? axes[d].knots[k] : (float)LF_MIN(LF_MAX(k, 1), input.count[d]);
    for (size_t j = 0; j < input.count[1]; j++)
        for (size_t i = 0; i < input.count[0]; i++, out += input.size)
            memcpy(out, points + i * (size_t)axes[0].stride + j * (size_t)axes[1].stride,
                   input.size * sizeof *out);
}

void loft_glu_nurbs_surface(loft_glu *glu, int32_t u_knot_count, const float *u_knots,
                            int32_t v_knot_count, const float *v_knots, int32_t u_stride,
                            int32_t v_stride, const float *points, int32_t u_order, int32_t v_order,
                            uint32_t type)
{
    const axis axes[2] = {{u_knot_count, u_order, u_stride, u_knots},
                          {v_knot_count, v_order, v_stride, v_knots}};
    lf_glu_input input = {0};
    if (!glu || !check_nurbs(glu, read_type(type, 2, &input), points, axes, 2))
        return;
    if (!glu->surface) {
        loft_glu_begin_surface(glu);
        glu->surface = LF_IMPLIED;
    }
    add_input(glu, input, points, axes);
    if (glu->surface == LF_IMPLIED)
        loft_glu_end_surface(glu);
}

static void add_curve(loft_glu *glu, lf_curve_kind kind, lf_glu_input input, const float *points,
                      const axis axes[2])
{
    if (!glu->curve) {
        loft_glu_begin_curve(glu);
        glu->curve = LF_IMPLIED;
    }
    if (glu->kind != LF_NO_CURVE_YET && glu->kind != kind) {
        spoil(glu, lf_glu_code(kind == LF_PWL ? LF_PWL_AFTER_NURBS : LF_NURBS_AFTER_PWL));
        return;
    }
    glu->kind = kind;
    input.is_polyline = kind == LF_PWL;
    input.loop = glu->in_trim ? glu->loops : 0;
    if (axes[0].knot_count >= 2 * axes[0].order) /* a polyline of one point adds nothing */
        add_input(glu, input, points, axes);
    if (glu->curve == LF_IMPLIED)
        loft_glu_end_curve(glu);
}

void loft_glu_nurbs_curve(loft_glu *glu, int32_t knot_count, const float *knots, int32_t stride,
                          const float *points, int32_t order, uint32_t type)
{
    const axis axes[2] = {{knot_count, order, stride, knots}};
    lf_glu_input input = {0};
    if (!glu || !check_nurbs(glu, read_type(type, 1, &input), points, axes, 1))
        return;
    if (glu->in_trim && input.target < LF_PLAIN_TRIM)
        spoil(glu, lf_glu_code(LF_WRONG_TRIM_CURVE));
    else
        add_curve(glu, LF_NURBS, input, points, axes);
}

void loft_glu_pwl_curve(loft_glu *glu, int32_t count, const float *points, int32_t stride,
                        uint32_t type)
{
    lf_glu_input input = {0};
    if (!glu)
        return;
    lf_glu_error error = !read_type(type, 1, &input)    ? LF_UNKNOWN_TYPE
                         : input.target < LF_PLAIN_TRIM ? LF_NOT_A_TRIM_TYPE
                         : count < 0                    ? LF_NEGATIVE_COUNT
                         : stride < 0                   ? LF_NEGATIVE_STRIDE
                         : count && !points             ? LF_NULL_POINTS
                                                        : 0;
    if (error)
        spoil(glu, lf_glu_code(error));
    else if (!glu->in_trim)
        complain(glu, LF_PWL_OUTSIDE_TRIM);
    else
        add_curve(glu, LF_PWL, input, points,
                  (axis[2]){{LF_MIN(count, MOST_POINTS + 1) + 2, 2, stride, NULL}});
}
