/* Surfaces. */
#include "spline/fitting.h"
#include "step/geometry.h"

lf_sheet *lf_checked_sheet(const lf_geometry *g, const lf_entity *e, const loft_surface *surface,
                           const lf_vec *points, size_t count)
{
    lf_sheets sheets;
    if (lf_find_sheets(g->scratch, surface, points, count, &sheets) != LOFT_OK) {
        const loft_error cause = g->scratch->heap->error;
        lf_cannot_take(g->all, e, "%s", cause.message);
    }
    return sheets.at;
}

static loft_surface in_frame(loft_surface_kind kind, lf_matrix frame)
{
    loft_surface surface = {.kind = kind};
    lf_vec_store(frame.origin, surface.origin);
    lf_vec_store(frame.x, surface.x);
    lf_vec_store(frame.y, surface.y);
    lf_vec_store(frame.z, surface.z);
    return surface;
}

/* ---- Analytic surfaces ---- */

static double radius_of(const lf_geometry *g, const lf_entity *e, lf_step_type type, uint32_t index)
{
    return lf_as_number(lf_attribute(g->all, e, type, index)) * g->units.length;
}

/* The lemon inside a torus with no hole. STEP has its normal point out of it, against du x dv. */
static lf_step_surface lemon_of(const lf_geometry *g, lf_step_surface torus)
{
    const loft_surface *s = &torus.surface;
    const double pole = acos(-s->radius / s->minor);
    loft_curve *arc = lf_arena_alloc(g->arena, 1, sizeof *arc);
    *arc = (loft_curve){LOFT_CURVE_ELLIPSE, .range = {pole, 2 * LF_PI - pole}};
    lf_vec_store(lf_add_scaled(lf_vec_of(s->origin), lf_vec_of(s->x), s->radius), arc->origin);
    lf_vec_store(lf_scale(lf_vec_of(s->x), s->minor), arc->x);
    lf_vec_store(lf_scale(lf_vec_of(s->z), s->minor), arc->y);
    torus.surface.kind = LOFT_SURFACE_REVOLUTION;
    torus.surface.profile = arc;
    torus.is_flipped = true;
    return torus;
}

/* A negative major radius gives the same points as a positive one, with the normal turned. */
static lf_step_surface read_torus(const lf_geometry *g, const lf_entity *e, lf_matrix frame)
{
    const double major = radius_of(g, e, STEP_TOROIDAL_SURFACE, 0);
    lf_step_surface torus = {
        in_frame(LOFT_SURFACE_TORUS, frame), major < 0, {g->units.angle, g->units.angle}};
    torus.surface.radius = fabs(major);
    torus.surface.minor = fabs(radius_of(g, e, STEP_TOROIDAL_SURFACE, 1));
    bool is_lemon = lf_is(g->all, e, STEP_DEGENERATE_TOROIDAL_SURFACE) &&
                    !lf_as_flag(lf_attribute(g->all, e, STEP_DEGENERATE_TOROIDAL_SURFACE, 0));
    return is_lemon && torus.surface.minor > torus.surface.radius ? lemon_of(g, torus) : torus;
}

static lf_step_surface read_elementary(const lf_geometry *g, const lf_entity *e)
{
    lf_entities *all = g->all;
    const lf_matrix frame = lf_read_frame(g, lf_attribute(all, e, STEP_ELEMENTARY_SURFACE, 0));
    lf_step_surface s = {
        in_frame(LOFT_SURFACE_PLANE, frame), false, {g->units.angle, g->units.length}};
    if (lf_is(all, e, STEP_PLANE)) {
        s.scales[0] = g->units.length;
    } else if (lf_is(all, e, STEP_CYLINDRICAL_SURFACE)) {
        s.surface.kind = LOFT_SURFACE_CYLINDER;
        s.surface.radius = fabs(radius_of(g, e, STEP_CYLINDRICAL_SURFACE, 0));
    } else if (lf_is(all, e, STEP_CONICAL_SURFACE)) {
        s.surface.kind = LOFT_SURFACE_CONE;
        s.surface.radius = radius_of(g, e, STEP_CONICAL_SURFACE, 0);
        s.surface.angle = remainder(
            lf_as_number(lf_attribute(all, e, STEP_CONICAL_SURFACE, 1)) * g->units.angle, LF_PI);
        s.scales[1] /=
            cos(s.surface.angle); /* v is along the axis in STEP, and the slant in Loft */
    } else if (lf_is(all, e, STEP_SPHERICAL_SURFACE)) {
        s.surface.kind = LOFT_SURFACE_SPHERE;
        s.surface.radius = fabs(radius_of(g, e, STEP_SPHERICAL_SURFACE, 0));
        s.scales[1] = g->units.angle;
    } else if (lf_is(all, e, STEP_TOROIDAL_SURFACE)) {
        s = read_torus(g, e, frame);
    } else {
        lf_wrong_type(all, e, "surface");
    }
    return s;
}

/* ---- Surfaces that are made of curves, or of others ---- */

/* A profile is used over its own parameters, rising. So one that runs backwards turns the normal.
 */
static lf_step_surface read_swept(lf_geometry *g, const lf_entity *e)
{
    lf_entities *all = g->all;
    const bool revolves = lf_is(all, e, STEP_SURFACE_OF_REVOLUTION);
    lf_step_surface s = {.surface.kind = LOFT_SURFACE_EXTRUSION, .scales = {1, 1}};
    const lf_box reach = g->reach;
    if (revolves) {
        const lf_matrix axis =
            lf_read_frame(g, lf_attribute(all, e, STEP_SURFACE_OF_REVOLUTION, 0));
        s.surface = in_frame(LOFT_SURFACE_REVOLUTION, axis);
        s.scales[0] = g->units.angle;
        if (!lf_box_is_empty(reach)) /* the profile may be on the other side of the axis */
            g->reach = lf_box_widened(
                reach, 2 * lf_length(lf_cross(axis.z, lf_sub(reach.low, axis.origin))));
    } else {
        lf_vec step = lf_read_vector(g, lf_attribute(all, e, STEP_SURFACE_OF_LINEAR_EXTRUSION, 0));
        lf_vec_store(lf_unit(step), s.surface.z);
        s.scales[1] = lf_length(step);
    }
    loft_curve profile = lf_read_curve(g, lf_attribute(all, e, STEP_SWEPT_SURFACE, 0));
    g->reach = reach;
    s.is_flipped = profile.range[0] > profile.range[1];
    s.scales[revolves] = profile.kind == LOFT_CURVE_ELLIPSE ? g->units.angle : 1;
    if (profile.kind == LOFT_CURVE_LINE) /* faces often reach a little past a trimmed line */
        profile.range[0] = profile.range[1] = 0;
    s.surface.profile = lf_arena_copy(g->arena, &profile, 1, sizeof profile);
    return s;
}

typedef struct offset {
    const lf_sheet *sheet;
    double distance;
} offset;

/* At a pole, the normal is taken from just inside. */
static lf_vec offset_point(const void *data, double u, double v)
{
    const double inset = 1e-7;
    const offset *o = data;
    const double(*near)[2] = o->sheet->near;
    const lf_vec uv = {u, v, 0},
                 middle = {(near[0][0] + near[0][1]) / 2, (near[1][0] + near[1][1]) / 2, 0};
    const lf_foot inside = lf_sheet_at(o->sheet, lf_add_scaled(uv, lf_sub(middle, uv), inset));
    return lf_add_scaled(lf_sheet_at(o->sheet, uv).point, lf_unit(lf_cross(inside.du, inside.dv)),
                         o->distance);
}

/* An analytic surface stays one. A cone's parameters move with it. */
static lf_step_surface read_offset(lf_geometry *g, const lf_entity *e)
{
    lf_step_surface s = lf_read_surface(g, lf_attribute(g->all, e, STEP_OFFSET_SURFACE, 0));
    const double distance = radius_of(g, e, STEP_OFFSET_SURFACE, 1) * (s.is_flipped ? -1 : 1);
    loft_surface *desc = &s.surface;
    double rise = desc->kind == LOFT_SURFACE_PLANE  ? 1
                  : desc->kind == LOFT_SURFACE_CONE ? -sin(desc->angle)
                                                    : 0;
    lf_vec_store(lf_add_scaled(lf_vec_of(desc->origin), lf_vec_of(desc->z), rise * distance),
                 desc->origin);
    if (desc->kind == LOFT_SURFACE_TORUS) {
        desc->minor += distance;
    } else if (desc->kind >= LOFT_SURFACE_CYLINDER && desc->kind <= LOFT_SURFACE_SPHERE) {
        desc->radius += distance * cos(desc->angle);
    } else if (desc->kind != LOFT_SURFACE_PLANE) {
        const lf_vec corners[] = {g->reach.low, g->reach.high};
        const offset o = {lf_checked_sheet(g, e, desc, corners, lf_box_is_empty(g->reach) ? 0 : 2),
                          distance};
        *desc = (loft_surface){.nurbs =
                                   lf_fit_surface(g->arena, g->scratch, o.sheet, offset_point, &o)};
        lf_spend(g->all, e, (uint64_t)desc->nurbs->count[0] * desc->nurbs->count[1] / 16);
    }
    return s;
}

static lf_step_surface read_any(lf_geometry *g, const lf_entity *e)
{
    lf_entities *all = g->all;
    if (lf_is(all, e, STEP_ELEMENTARY_SURFACE))
        return read_elementary(g, e);
    if (lf_is(all, e, STEP_B_SPLINE_SURFACE))
        return (lf_step_surface){.surface.nurbs = lf_read_spline_surface(g, e), .scales = {1, 1}};
    if (lf_is(all, e, STEP_SURFACE_OF_REVOLUTION) ||
        lf_is(all, e, STEP_SURFACE_OF_LINEAR_EXTRUSION))
        return read_swept(g, e);
    if (lf_is(all, e, STEP_OFFSET_SURFACE))
        return read_offset(g, e);
    /* A face has bounds of its own, so these two stand for the surfaces that they are cut from. */
    if (lf_is(all, e, STEP_CURVE_BOUNDED_SURFACE))
        return lf_read_surface(g, lf_attribute(all, e, STEP_CURVE_BOUNDED_SURFACE, 0));
    if (!lf_is(all, e, STEP_RECTANGULAR_TRIMMED_SURFACE))
        lf_wrong_type(all, e, "surface");
    lf_step_surface s =
        lf_read_surface(g, lf_attribute(all, e, STEP_RECTANGULAR_TRIMMED_SURFACE, 0));
    s.is_flipped ^= lf_as_flag(lf_attribute(all, e, STEP_RECTANGULAR_TRIMMED_SURFACE, 5)) !=
                    lf_as_flag(lf_attribute(all, e, STEP_RECTANGULAR_TRIMMED_SURFACE, 6));
    return s;
}

lf_step_surface lf_read_surface(lf_geometry *g, lf_field f)
{
    const lf_entity *e = lf_as_entity(f, STEP_UNKNOWN);
    lf_enter_geometry(g, e);
    const lf_step_surface surface = read_any(g, e);
    g->depth--;
    return surface;
}
