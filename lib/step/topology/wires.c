/* Curves, edges and points that belong to no face. */
#include "spline/fitting.h"
#include "step/topology.h"

static loft_nurbs point_at(lf_arena *arena, lf_vec at)
{
    return (loft_nurbs){.count = {1}, .points = lf_arena_copy(arena, &at, 1, sizeof at)};
}

static loft_nurbs read_wire(lf_step_body *b, lf_field item)
{
    lf_entities *all = b->g.all;
    lf_arena *scratch = b->r->job->scratch;
    const lf_entity *e = lf_as_entity(item, STEP_UNKNOWN);
    if (lf_is(all, e, STEP_VERTEX_POINT))
        return point_at(scratch, lf_read_point(&b->g, lf_attribute(all, e, STEP_VERTEX_POINT, 0)));
    if (lf_is(all, e, STEP_CARTESIAN_POINT))
        return point_at(scratch, lf_read_point(&b->g, item));
    b->g.depth = 0;
    b->g.reach = LF_EMPTY_BOX;
    const loft_curve curve =
        lf_is(all, e, STEP_EDGE) ? lf_read_trim(b, item).edge->curve : lf_read_curve(&b->g, item);
    const lf_path path = lf_checked_path(&b->g, e, &curve);
    return lf_is_one_point(&path.spline) ? point_at(scratch, lf_path_point(&path, 0))
                                         : *lf_join_paths(scratch, &path, 1);
}

void lf_add_wire(lf_step_body *b, lf_field item, const char *name, lf_look look)
{
    const lf_wire wire = {read_wire(b, item), name, look};
    LF_PUSH(b->r->job->scratch, *b->wires, wire);
}
