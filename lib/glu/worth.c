/* Which shapes LOFT_EVALUATE_AUTO leaves to libGLU.
 *
 * The two make different triangles, so a shape must not go back and forth between them. One that
 * Loft has kept stays Loft's. A shape that moves is new in every frame, but keeps its outline: the
 * types, orders and counts of its inputs. Once an outline has been too small, it stays libGLU's
 * until it is so fine that the two look alike. */
#include "base/hash.h"
#include "glu/demand.h"
#include "glu/net.h"

enum {
    LIBGLU_MOST_ORDER = 24,
    /* The vertices that libGLU and Mesa draw in the time that Loft takes to prepare a new surface:
     * a fixed part, and a part for each span and each control point of a trim. */
    UNTRIMMED_COST = 1200,
    UNTRIMMED_SPAN_COST = 2,
    TRIMMED_COST = 5000,
    TRIMMED_SPAN_COST = 100,
    TRIM_POINT_COST = 10,
    NEAR_EYE_COST = 16000, /* such a surface may get this many, however few it asks for */
    MOST_WASTE = 4,    /* Loft's vertices for each of libGLU's: all its spans get the same rate */
    RETURN_FACTOR = 8, /* times that cost, for an outline that has been too small */
    OUTLINE_BITS = 4096
};

/* Attached to an evaluator. A collision of hashes only leaves more to libGLU. */
typedef struct outlines {
    lf_attachment attachment;
    uint8_t was_too_small[OUTLINE_BITS / 8];
} outlines;

bool lf_suits_libglu(const loft_glu *glu, lf_glu_inputs inputs)
{
    const lf_glu_input *vertices = lf_vertex_input(inputs);
    if (!vertices)
        return false;
    bool is_curve = !vertices->order[1];
    if (is_curve && glu->tessellates && vertices->target == LF_VERTEX_4)
        return false; /* it would not divide by the weights */
    LF_FOR_INPUTS (input, inputs) {
        size_t knots = lf_knot_count(input, 0);
        bool has_other_knots = knots != lf_knot_count(vertices, 0) ||
                               !lf_same_bits(lf_input_numbers(input), lf_input_numbers(vertices),
                                             knots * sizeof(float));
        if (LF_MAX(input->order[0], input->order[1]) > LIBGLU_MOST_ORDER ||
            (is_curve && has_other_knots)) /* it would lose parts */
            return false;
    }
    return true;
}

typedef struct estimate {
    lf_arena arena;
    const lf_glu_input *vertices;
    lf_spline spans;
} estimate;

static void extract_spans(void *data)
{
    estimate *e = data;
    const loft_nurbs nurbs = lf_nurbs_of_net(&e->arena, lf_read_net(&e->arena, e->vertices), 0);
    lf_raise_if(&e->arena, lf_spline_of_nurbs(&e->arena, &nurbs, &e->spans));
}

static double cost_of(lf_glu_inputs inputs, double spans)
{
    double trim_points = 0;
    LF_FOR_INPUTS (input, inputs)
        trim_points += input->loop ? input->count[0] : 0;
    if (trim_points == 0)
        return UNTRIMMED_COST + UNTRIMMED_SPAN_COST * spans;
    return TRIMMED_COST + TRIMMED_SPAN_COST * spans + TRIM_POINT_COST * trim_points;
}

static size_t outline_bit(lf_glu_inputs inputs)
{
    uint64_t hash = 0;
    LF_FOR_INPUTS (input, inputs)
        hash = lf_hash_step(hash, lf_hash_words(input, sizeof *input));
    return hash % OUTLINE_BITS;
}

bool lf_is_too_small(loft_glu *glu, loft_eval *eval, lf_glu_inputs inputs, const lf_glu_view *view)
{
    static const lf_attachment_kind kind = {.size = sizeof(outlines)};
    outlines *known = lf_attach(&eval->context->heap, &eval->attachments, &kind);
    if (!known)
        return true;
    estimate e = {.arena.heap = &glu->heap, .vertices = lf_vertex_input(inputs)};
    size_t bit = outline_bit(inputs);
    bool is_too_small = false;
    if (lf_arena_try(&e.arena, extract_spans, &e) == LOFT_OK) {
        const lf_demand demand = lf_find_demand(glu, &e.spans, false, view);
        double spans = (double)lf_span_count(e.spans.axis);
        double least = fmax(cost_of(inputs, spans), demand.is_near_eye ? NEAR_EYE_COST : 0);
        if (known->was_too_small[bit / 8] >> bit % 8 & 1)
            least *= RETURN_FACTOR;
        double lofts_vertices = demand.segments[0] * demand.segments[1] * spans;
        is_too_small = demand.vertices < least ||
                       (!demand.is_near_eye && lofts_vertices > MOST_WASTE * demand.vertices);
    }
    lf_arena_free(&e.arena);
    known->was_too_small[bit / 8] |= (uint8_t)(is_too_small << bit % 8);
    return is_too_small;
}
