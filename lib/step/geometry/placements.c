/* Units, points, directions and frames. */
#include "step/geometry.h"

enum { MOST_CONVERSIONS = 16 }; /* of one unit by another */

/* ---- Units ---- */

static double prefix_of(lf_field prefix)
{
    static const struct {
        const char *name;
        double factor;
    } prefixes[] = {{"EXA", 1e18},  {"PETA", 1e15},  {"TERA", 1e12},   {"GIGA", 1e9},
                    {"MEGA", 1e6},  {"KILO", 1e3},   {"HECTO", 1e2},   {"DECA", 1e1},
                    {"DECI", 1e-1}, {"CENTI", 1e-2}, {"MILLI", 1e-3},  {"MICRO", 1e-6},
                    {"NANO", 1e-9}, {"PICO", 1e-12}, {"FEMTO", 1e-15}, {"ATTO", 1e-18}};
    for (size_t k = 0; k < LF_COUNT(prefixes); k++)
        if (lf_says(prefix, prefixes[k].name))
            return prefixes[k].factor;
    if (lf_is_set(prefix) && !lf_says(prefix, "UNSET"))
        lf_bad_entity(prefix.all, prefix.owner, "its prefix is none of the SI's");
    return 1;
}

/* In millimetres or radians. */
static double size_of_unit(lf_entities *all, const lf_entity *unit)
{
    const lf_entity *first = unit;
    double size = 1;
    for (int step = 0; lf_is(all, unit, STEP_CONVERSION_BASED_UNIT); step++) {
        if (step == MOST_CONVERSIONS)
            lf_bad_entity(all, first, "it is defined by itself");
        const lf_entity *measure = lf_as_entity(
            lf_attribute(all, unit, STEP_CONVERSION_BASED_UNIT, 1), STEP_MEASURE_WITH_UNIT);
        size *= lf_as_number(lf_attribute(all, measure, STEP_MEASURE_WITH_UNIT, 0));
        unit = lf_as_entity(lf_attribute(all, measure, STEP_MEASURE_WITH_UNIT, 1), STEP_NAMED_UNIT);
    }
    if (!lf_is(all, unit, STEP_SI_UNIT))
        lf_wrong_type(all, unit, "unit of a known size");
    bool is_metre = lf_says(lf_attribute(all, unit, STEP_SI_UNIT, 1), "METRE");
    size *= (is_metre ? 1000 : 1) * prefix_of(lf_attribute(all, unit, STEP_SI_UNIT, 0));
    if (!(size > 0 && size <= LF_MAX_COORDINATE))
        lf_bad_entity(all, first, "its size is %g", size);
    return size;
}

lf_units lf_read_units(lf_entities *all, const lf_entity *representation)
{
    const double degree = LF_PI / 180, rounding = 1e-3; /* files give a degree with few digits */
    lf_units units = {1, 1};
    const lf_entity *context = lf_as_entity(
        lf_attribute(all, representation, STEP_REPRESENTATION, 2), STEP_REPRESENTATION_CONTEXT);
    if (!lf_is(all, context, STEP_GLOBAL_UNIT_ASSIGNED_CONTEXT))
        return units;
    const lf_field list = lf_attribute(all, context, STEP_GLOBAL_UNIT_ASSIGNED_CONTEXT, 0);
    for (uint32_t k = lf_item_count(list); k-- > 0;) {
        const lf_entity *unit = lf_as_entity(lf_item(list, k), STEP_UNKNOWN);
        if (lf_is(all, unit, STEP_LENGTH_UNIT))
            units.length = size_of_unit(all, unit);
        else if (lf_is(all, unit, STEP_PLANE_ANGLE_UNIT))
            units.angle = size_of_unit(all, unit);
        else if (unit->type != STEP_UNKNOWN && !lf_is(all, unit, STEP_NAMED_UNIT))
            lf_wrong_type(all, unit, "unit");
    }
    if (fabs(units.angle / degree - 1) < rounding)
        units.angle = degree;
    return units;
}

/* ---- Points and directions ---- */

static lf_vec read_numbers(lf_field f, lf_step_type type)
{
    const lf_field list = lf_attribute(f.all, lf_as_entity(f, type), type, 0);
    uint32_t count = lf_item_count(list);
    if (count != 2 && count != 3)
        lf_bad_entity(f.all, list.owner, "it has %u coordinates", count);
    return (lf_vec){lf_as_number(lf_item(list, 0)), lf_as_number(lf_item(list, 1)),
                    count == 3 ? lf_as_number(lf_item(list, 2)) : 0};
}

lf_vec lf_read_point(const lf_geometry *g, lf_field f)
{
    return lf_scale(read_numbers(f, STEP_CARTESIAN_POINT), g->units.length);
}

lf_vec lf_read_direction(lf_field f)
{
    lf_vec direction = read_numbers(f, STEP_DIRECTION);
    if (!(lf_length(direction) > 0))
        lf_cannot_take(f.all, f.value->entity, "it has no length");
    return lf_unit(direction);
}

lf_vec lf_read_vector(const lf_geometry *g, lf_field f)
{
    const lf_entity *e = lf_as_entity(f, STEP_VECTOR);
    double size = lf_as_number(lf_attribute(g->all, e, STEP_VECTOR, 1));
    return lf_scale(lf_read_direction(lf_attribute(g->all, e, STEP_VECTOR, 0)),
                    (size != 0 ? size : 1) * g->units.length);
}

/* ---- Frames ---- */

static lf_vec direction_or(lf_field f, lf_vec otherwise)
{
    return lf_is_set(f) ? lf_read_direction(f) : otherwise;
}

/* x is the part of `wanted` that is across z. */
static lf_matrix frame_of(lf_vec origin, lf_vec z, lf_vec wanted)
{
    const double least_sine = 1e-9;
    const lf_vec candidates[] = {wanted, {1, 0, 0}, {0, 1, 0}};
    lf_vec y = {0, 0, 0};
    for (size_t k = 0; k < LF_COUNT(candidates) && lf_length(y) < least_sine; k++)
        y = lf_cross(z, candidates[k]);
    y = lf_unit(y);
    return (lf_matrix){lf_cross(y, z), y, z, origin};
}

static lf_matrix read_operator(const lf_geometry *g, const lf_entity *e)
{
    const lf_step_type type = STEP_CARTESIAN_TRANSFORMATION_OPERATOR;
    const uint32_t first = e->form == LF_COMPLEX ? 0 : 2;
    lf_entities *all = g->all;
    lf_matrix m =
        frame_of(lf_read_point(g, lf_attribute(all, e, type, first + 2)),
                 direction_or(lf_attribute(all, e, STEP_CARTESIAN_TRANSFORMATION_OPERATOR_3D, 0),
                              LF_IDENTITY.z),
                 direction_or(lf_attribute(all, e, type, first), LF_IDENTITY.x));
    bool mirrors = lf_dot(direction_or(lf_attribute(all, e, type, first + 1), m.y), m.y) < 0;
    const lf_field given = lf_attribute(all, e, type, first + 3);
    double scale = lf_is_set(given) ? lf_as_number(given) : 1;
    if (!(scale > 0))
        lf_bad_entity(all, e, "its scale is %g", scale);
    return (lf_matrix){lf_scale(m.x, scale), lf_scale(m.y, mirrors ? -scale : scale),
                       lf_scale(m.z, scale), m.origin};
}

lf_matrix lf_read_frame(const lf_geometry *g, lf_field f)
{
    lf_entities *all = g->all;
    const lf_entity *e = lf_as_entity(f, STEP_UNKNOWN);
    if (lf_is(all, e, STEP_CARTESIAN_TRANSFORMATION_OPERATOR_3D))
        return read_operator(g, e);
    if (!lf_is(all, e, STEP_PLACEMENT))
        lf_wrong_type(all, e, "placement");
    lf_vec x = LF_IDENTITY.x, z = LF_IDENTITY.z;
    if (lf_is(all, e, STEP_AXIS2_PLACEMENT_3D)) {
        z = direction_or(lf_attribute(all, e, STEP_AXIS2_PLACEMENT_3D, 0), z);
        x = direction_or(lf_attribute(all, e, STEP_AXIS2_PLACEMENT_3D, 1), x);
    } else if (lf_is(all, e, STEP_AXIS2_PLACEMENT_2D)) {
        x = direction_or(lf_attribute(all, e, STEP_AXIS2_PLACEMENT_2D, 0), x);
    } else {
        z = direction_or(lf_attribute(all, e, STEP_AXIS1_PLACEMENT, 0), z);
    }
    return frame_of(lf_read_point(g, lf_attribute(all, e, STEP_PLACEMENT, 0)), z, x);
}
