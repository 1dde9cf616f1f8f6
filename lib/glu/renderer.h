/* A GLU renderer: its properties, and the curve or surface that it is being told. */
#ifndef LF_RENDERER_H
#define LF_RENDERER_H

#include "eval/eval.h"

#include <loft/glu.h>

/* GLU's errors, counted from NURBS_ERROR1 as 1. */
typedef enum lf_glu_error {
    LF_BAD_ORDER = 1,
    LF_TOO_FEW_KNOTS = 2,
    LF_EMPTY_RANGE = 3,
    LF_KNOTS_DECREASE = 4,
    LF_KNOT_TOO_OFTEN = 5,
    LF_CURVE_IN_CURVE = 6,
    LF_NO_CURVE_TO_END = 7,
    LF_CURVE_WITHOUT_NURBS = 9,
    LF_SURFACE_ENDS_IN_TRIM = 12,
    LF_NO_SURFACE_TO_END = 13,
    LF_WRONG_TRIM_CURVE = 14,
    LF_TRIM_WITHOUT_SURFACE = 15,
    LF_TRIM_IN_TRIM = 16,
    LF_NO_TRIM_TO_END = 17,
    LF_EMPTY_TRIM = 18,
    LF_PWL_OUTSIDE_TRIM = 19,
    LF_PWL_AFTER_NURBS = 21,
    LF_NOT_A_TRIM_TYPE = 22,
    LF_NURBS_AFTER_PWL = 24,
    LF_SURFACE_IN_SURFACE = 27,
    LF_MISORIENTED_TRIMS = 28,
    LF_CROSSING_TRIMS = 29,
    LF_NEGATIVE_COUNT = 33,
    LF_NEGATIVE_STRIDE = 34,
    LF_UNKNOWN_TYPE = 35,
    LF_NULL_POINTS = 36
} lf_glu_error;

static inline uint32_t lf_glu_code(lf_glu_error error)
{
    return LOFT_GLU_NURBS_ERROR1 - 1 + (uint32_t)error;
}

/* GLU takes two parameters this close for the same. */
#define LF_GLU_CLOSE 1e-5

/* The targets of trims follow those of eval.h. */
enum { LF_PLAIN_TRIM = LF_TARGETS_EACH, LF_RATIONAL_TRIM };

/* One map or trim, as the program gave it. Floats follow it: the knots in u, those in v, and the
 * points with u varying fastest. A curve has an order of 0 in v, and one row. */
typedef struct lf_glu_input {
    uint32_t target;
    uint32_t loop; /* of a trim, counting from 1; otherwise 0 */
    uint32_t order[2], count[2];
    uint32_t size; /* floats in a point */
} lf_glu_input;

static inline size_t lf_knot_count(const lf_glu_input *input, int d)
{
    return input->order[d] ? (size_t)input->count[d] + input->order[d] : 0;
}

static inline size_t lf_input_bytes(const lf_glu_input *input)
{
    size_t points = (size_t)input->count[0] * input->count[1];
    return sizeof *input + sizeof(float) * (lf_knot_count(input, 0) + lf_knot_count(input, 1) +
                                            points * input->size);
}

/* A bracket is open because it was begun, or only round the one call that needed it. */
typedef enum lf_bracket { LF_CLOSED, LF_BEGUN, LF_IMPLIED } lf_bracket;
typedef enum lf_curve_kind { LF_NO_CURVE_YET, LF_PWL, LF_NURBS } lf_curve_kind;

/* In the order of their enums. */
enum {
    LF_ON_BEGIN,
    LF_ON_VERTEX,
    LF_ON_NORMAL,
    LF_ON_COLOR,
    LF_ON_TEXCOORD,
    LF_ON_END,
    LF_CALLBACKS
};

/* From objects to clip space, and from there to pixels. */
typedef struct lf_glu_view {
    double matrix[16], half_viewport[2];
} lf_glu_view;

struct loft_glu {
    lf_heap heap;
    loft_context *own_context; /* only if no evaluator was current */
    loft_eval *own_eval;

    bool auto_load, culling, tessellates;
    uint32_t method, display;
    float longest, most_error, steps[2];
    lf_glu_view loaded;
    bool has_matrices;
    loft_glu_function *on_error, *plain[LF_CALLBACKS], *with_data[LF_CALLBACKS];
    void *data;

    lf_bracket surface, curve;
    bool in_trim, loop_has_curve, spoilt; /* an error has made the shape not worth drawing */
    lf_curve_kind kind;
    uint32_t loops;
    LF_ARRAY(unsigned char) inputs; /* one after another */
    size_t curve_start;             /* among them: a curve may be drawn in the midst of a surface */
};

/* Tells the error callback. */
void lf_glu_report(const loft_glu *glu, uint32_t code);

/* properties.c */
lf_glu_view lf_glu_view_of(const float *model, const float *projection, const int32_t *viewport);

/* output.c: draws the inputs from a byte on, or calls back with their mesh. */
void lf_glu_output(loft_glu *glu, size_t start);

#endif
