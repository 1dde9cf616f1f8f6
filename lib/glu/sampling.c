/* From what a shape's spans ask for, to the one sampling that they all get. */
#include "glu/demand.h"
#include "glu/shape.h"

enum {
    MOST_VERTICES = 1 << 22, /* a shape that would have more is coarsened */
    /* Near the eye, the nearest part would set the rate of all. Such a shape gets the first of
     * these, or the second times what its parts ask for themselves, if that is more. */
    VERTICES_NEAR_EYE = 16000,
    MOST_WASTE_NEAR_EYE = 4,
    LADDER_STEPS_AN_OCTAVE = 6 /* so that a moving camera seldom needs a new trimmed mesh */
};
/* A trimmed mesh's tolerance, as shares of the shape's size. */
#define LEAST_SHARE 1e-5
#define LEAST_SHARE_NEAR_EYE 2e-4
#define MOST_SHARE 0.01

/* The next value of the ladder, at or above. */
static float up_ladder(double value)
{
    return (float)exp2(ceil(LADDER_STEPS_AN_OCTAVE * log2(value)) / LADDER_STEPS_AN_OCTAVE);
}

/* What to multiply the rates by, for a shape that asks for so many vertices. */
static double coarsening_for(const lf_demand *demand, double vertices)
{
    double most = MOST_VERTICES;
    if (demand->is_near_eye)
        most = fmin(most, fmax(VERTICES_NEAR_EYE, MOST_WASTE_NEAR_EYE * demand->seen_vertices));
    return fmin(sqrt(most / vertices), 1);
}

static void sample_grid(const lf_shape *shape, const lf_demand *demand, lf_sampling *sampling)
{
    const double rounding = 1e-4; /* of a float's knots */
    const double *segments = demand->segments;
    double coarsening = coarsening_for(demand, segments[0] * segments[1] *
                                                   (double)lf_span_count(shape->spans.axis));
    for (int k = 0; k < 2; k++)
        sampling->segments[k] = (uint32_t)fmax(ceil(coarsening * segments[k] - rounding), 1);
}

static void sample_trimmed(const loft_glu *glu, const lf_shape *shape, const lf_demand *demand,
                           lf_sampling *sampling)
{
    /* A trimmed mesh keeps an error by itself. Only maps care where on the surface a point is. */
    bool needs_steps = shape->value_stride || (glu->method != LOFT_GLU_PARAMETRIC_ERROR &&
                                               glu->method != LOFT_GLU_OBJECT_PARAMETRIC_ERROR);
    double steps[2], vertices = 1;
    for (int k = 0; k < 2; k++) {
        double length = lf_axis_length(&shape->spans.axis[k]);
        steps[k] = fmax(needs_steps ? demand->steps[k] : demand->steps_without_tolerance[k],
                        fmax(shape->map_steps[k], 1 / length));
        vertices *= steps[k] * length;
    }
    double coarsening = coarsening_for(demand, vertices);
    for (int k = 0; k < 2; k++)
        sampling->steps[k] = glu->method == LOFT_GLU_DOMAIN_DISTANCE
                                 ? (float)(coarsening * steps[k])
                                 : up_ladder(coarsening * steps[k]);
    double size = lf_box_diagonal(shape->set->box);
    double least = (demand->is_near_eye ? LEAST_SHARE_NEAR_EYE : LEAST_SHARE) * size;
    if (size > 0)
        sampling->tolerance =
            1 / up_ladder(1 / fmax(fmin(demand->tolerance, MOST_SHARE * size), least));
}

lf_sampling lf_choose_sampling(const loft_glu *glu, const lf_shape *shape, const lf_glu_view *view)
{
    const lf_demand demand = lf_find_demand(glu, &shape->spans, shape->is_curve, view);
    bool is_filled =
        shape->is_curve || (glu->tessellates && glu->display == LOFT_GLU_OUTLINE_POLYGON);
    lf_sampling sampling = {.display = is_filled ? LOFT_GLU_FILL : glu->display};
    if (shape->is_trimmed)
        sample_trimmed(glu, shape, &demand, &sampling);
    else
        sample_grid(shape, &demand, &sampling);
    return sampling;
}
