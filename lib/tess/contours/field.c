#include "tess/contours/field.h"

#define FURTHEST 1e30 /* beyond any model, and still a float */

/* The first three of four numbers, over the largest of those. That is also given. */
static loft_status read_vector(loft_error *error, const char *name, const double numbers[4],
                               bool may_be_zero, lf_vec *scaled, double *largest)
{
    for (int k = 0; k < 4; k++)
        if (!isfinite(numbers[k]))
            return LF_REFUSE(error, "the %s has the number %g", name, numbers[k]);
    *largest = fmax(fabs(numbers[0]), fmax(fabs(numbers[1]), fabs(numbers[2])));
    if (*largest == 0 && !may_be_zero)
        return LF_REFUSE(error, "the %s has no direction: its first three numbers are 0", name);
    const double by = *largest > 0 ? *largest : 1;
    *scaled = (lf_vec){numbers[0] / by, numbers[1] / by, numbers[2] / by};
    return LOFT_OK;
}

static float to_float(double number)
{
    return (float)lf_clamp(number, -FURTHEST, FURTHEST);
}

static void set_vector(lf_field_args *field, lf_vec v, float w)
{
    const float vector[4] = {to_float(v.x), to_float(v.y), to_float(v.z), w};
    memcpy(field->vector, vector, sizeof vector);
}

static loft_status read_planes(loft_error *error, const loft_contour_desc *desc, lf_vec origin,
                               lf_field_args *field)
{
    lf_vec normal;
    double largest;
    LF_TRY(read_vector(error, "plane", desc->plane, false, &normal, &largest));
    if (desc->planes > LOFT_MAX_PLANES)
        return LF_FAIL(error, LOFT_ERROR_LIMIT, "there are %u planes; the limit is %d",
                       desc->planes, LOFT_MAX_PLANES);
    if (desc->planes > 1 && !(desc->spacing >= 1 / FURTHEST && desc->spacing <= FURTHEST))
        return LF_REFUSE(error, "the spacing of the planes is %g; it must be positive",
                         desc->spacing);
    const double height = desc->plane[3] / largest / lf_length(normal);
    set_vector(field, lf_unit(normal), 0);
    field->first = to_float(height - lf_dot(lf_unit(normal), origin));
    field->levels = LF_MAX(desc->planes, 1);
    field->spacing = desc->planes > 1 ? (float)desc->spacing : 1;
    return LOFT_OK;
}

static loft_status read_eye(loft_error *error, const loft_contour_desc *desc, lf_vec origin,
                            lf_field_args *field)
{
    const bool is_point = desc->eye[3] != 0, is_draft = desc->kind == LOFT_DRAFT;
    lf_vec way;
    double largest;
    LF_TRY(read_vector(error, "eye", desc->eye, is_point, &way, &largest));
    if (is_draft && is_point)
        return LF_REFUSE(error, "draft lines need a direction, so the eye's last number must be 0");
    if (is_draft && !(fabs(desc->angle) <= LF_PI / 2))
        return LF_REFUSE(error, "the angle of draft is %g; it must be within pi / 2 of 0",
                         desc->angle);
    if (is_point)
        set_vector(field, lf_sub(lf_scale(way, largest / desc->eye[3]), origin), 1);
    else
        set_vector(field, way, 0);
    field->first = is_draft ? (float)sin(desc->angle) : 0;
    return LOFT_OK;
}

loft_status lf_read_field(loft_error *error, const loft_contour_desc *desc,
                          const lf_contents *source, lf_field_args *field)
{
    if (!desc)
        return LF_REFUSE(error, "the descriptor is NULL");
    LF_TRY(LF_CHECK_RESERVED(error, desc));
    if ((unsigned)desc->kind > LOFT_DRAFT)
        return LF_REFUSE(error, "%d is no loft_contour_kind", (int)desc->kind);
    *field = (lf_field_args){.spacing = 1, .levels = 1, .reach = to_float(source->reach)};
    return (desc->kind == LOFT_SECTION ? read_planes : read_eye)(error, desc, source->drawn_origin,
                                                                 field);
}
