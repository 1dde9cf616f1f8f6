/* Curves and edges that belong to no face. */
#include "spline/fitting.h"
#include "step/topology.h"

void lf_add_wire(lf_step_body *b, lf_field curve_or_edge, lf_color color)
{
    const lf_entity *e = lf_as_entity(curve_or_edge, STEP_UNKNOWN);
    b->g.depth = 0;
    b->g.reach = LF_EMPTY_BOX;
    const loft_curve curve = lf_is(b->g.all, e, STEP_EDGE)
                                 ? lf_read_trim(b, curve_or_edge).edge->curve
                                 : lf_read_curve(&b->g, curve_or_edge);
    const lf_path path = lf_checked_path(&b->g, e, &curve);
    if (lf_is_one_point(&path.spline)) {
        b->r->job->points_left_out++;
        return;
    }
    lf_arena *scratch = b->r->job->scratch;
    const lf_wire wire = {*lf_join_paths(scratch, &path, 1), color};
    LF_PUSH(scratch, *b->wires, wire);
}
