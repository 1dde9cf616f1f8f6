/* The maps and trims of a GLU curve or surface, as the program gave them. */
#ifndef LF_GLU_INPUTS_H
#define LF_GLU_INPUTS_H

#include "eval/eval.h"

/* The targets of trims follow those of eval.h. */
enum { LF_PLAIN_TRIM = LF_TARGETS_EACH, LF_RATIONAL_TRIM };

/* One map or trim, as the program gave it. Floats follow it: the knots in u, those in v, and the
 * points with u varying fastest. A curve has an order of 0 in v, and one row. */
typedef struct lf_glu_input {
    uint32_t target;
    uint32_t loop; /* of a trim, counting from 1; otherwise 0 */
    uint32_t order[2], count[2];
    uint32_t size;        /* floats in a point */
    uint32_t is_polyline; /* it came from gluPwlCurve, and Loft gave it knots */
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

static inline const float *lf_input_numbers(const lf_glu_input *input)
{
    return (const float *)(input + 1);
}

/* Those of one shape, one after another. There is at least one. */
typedef struct lf_glu_inputs {
    const unsigned char *at;
    size_t bytes;
} lf_glu_inputs;

/* The input at a byte, or NULL at the end. */
static inline const lf_glu_input *lf_input_at(lf_glu_inputs inputs, const void *place)
{
    return place != inputs.at + inputs.bytes ? place : NULL;
}

// NOLINTBEGIN(bugprone-macro-parentheses): it declares `input`
#define LF_FOR_INPUTS(input, inputs)                                                               \
    for (const lf_glu_input *input = lf_input_at(inputs, (inputs).at); input;                      \
         input = lf_input_at(inputs, (const char *)input + lf_input_bytes(input)))
// NOLINTEND(bugprone-macro-parentheses)

/* As in GL, the widest wins. NULL if there is none. */
static inline const lf_glu_input *lf_vertex_input(lf_glu_inputs inputs)
{
    const lf_glu_input *found = NULL;
    LF_FOR_INPUTS (input, inputs)
        if (!input->loop &&
            (input->target == LF_VERTEX_4 ||
             (input->target == LF_VERTEX_3 && (!found || found->target == LF_VERTEX_3))))
            found = input;
    return found;
}

static inline bool lf_is_curve(lf_glu_inputs inputs)
{
    const lf_glu_input *vertices = lf_vertex_input(inputs);
    return vertices && !vertices->order[1];
}

static inline bool lf_has_trims(lf_glu_inputs inputs)
{
    LF_FOR_INPUTS (input, inputs)
        if (input->loop)
            return true;
    return false;
}

#endif
