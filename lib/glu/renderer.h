/* A GLU renderer: its properties, and the curve or surface that it is being told. */
#ifndef LF_RENDERER_H
#define LF_RENDERER_H

#include "compat/raster.h"
#include "glu/inputs.h"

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
    void *libglu_renderer;  /* made when it is first needed */
    bool libglu_is_current; /* it has the properties and matrices below */

    bool auto_load, culling, tessellates;
    uint32_t method, display;
    float longest, most_error, steps[2];
    lf_transforms loaded;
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
lf_glu_view lf_glu_view_of(const lf_transforms *transforms);

/* outer_maps.c. GL evaluates the maps that are enabled round a shape too, at the shape's own
 * parameters. This adds the evaluator's to the inputs from a byte on. False for want of memory. */
bool lf_add_outer_maps(loft_glu *glu, size_t start, const loft_eval *eval);

/* worth.c: for LOFT_EVALUATE_AUTO. The first is whether libGLU draws some inputs as Loft does. */
bool lf_suits_libglu(const loft_glu *glu, lf_glu_inputs inputs);
/* Whether a surface that Loft has not kept is too small to pay for preparing it. */
bool lf_is_too_small(loft_glu *glu, loft_eval *eval, lf_glu_inputs inputs, const lf_glu_view *view);

/* output.c: draws the inputs from a byte on, or calls back with their mesh. */
void lf_glu_output(loft_glu *glu, size_t start);

#endif
