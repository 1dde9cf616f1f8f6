/* How finely a renderer's properties ask for some spans to be sampled. */
#ifndef LF_GLU_DEMAND_H
#define LF_GLU_DEMAND_H

#include "glu/renderer.h"
#include "spline/spline.h"

/* Each array has the most that any span asks for, in u and in v. */
typedef struct lf_demand {
    double segments[2];
    double steps[2];                   /* for each unit of the parameters */
    double steps_without_tolerance[2]; /* the same, of the spans that have no tolerance */
    double tolerance;                  /* the least, in the object's units; or HUGE_VAL */
    double vertices;                   /* if each part had just what it asks for, as in libGLU */
    double seen_vertices;              /* the same, but none finer than the picture can show */
    bool is_near_eye;                  /* some parts are many times nearer than others */
} lf_demand;

bool lf_is_culled(const lf_spline *spans, const lf_glu_view *view);
lf_demand lf_find_demand(const loft_glu *glu, const lf_spline *spans, bool is_curve,
                         const lf_glu_view *view);

#endif
