#include "tess/plan/request.h"

#include <loft/inspect.h>

/* Of the set's diagonal. An angle may leave shorter segments uncut; adaptive.h states it. */
#define TINY 1e-4

typedef struct plane {
    lf_vec normal;
    double offset;
} plane;

static plane matrix_row(const float *m, int row)
{
    return (plane){{m[row], m[4 + row], m[8 + row]}, m[12 + row]};
}

/* The least w at a corner of the frustum, or HUGE_VAL if it has none. Looking at all eight serves
 * reversed depth and oblique near planes too. */
static double nearest_w(const float *matrix)
{
    plane w = matrix_row(matrix, 3);
    double nearest = HUGE_VAL;
    for (int corner = 0; corner < 8; corner++) {
        plane p[3];
        for (int row = 0; row < 3; row++) {
            double sign = corner >> row & 1 ? 1 : -1;
            p[row] = matrix_row(matrix, row);
            p[row] = (plane){lf_add_scaled(p[row].normal, w.normal, sign),
                             p[row].offset + sign * w.offset};
        }
        lf_vec sum = {0, 0, 0};
        for (int i = 0; i < 3; i++)
            sum = lf_add_scaled(sum, lf_cross(p[(i + 1) % 3].normal, p[(i + 2) % 3].normal),
                                -p[i].offset);
        double depth =
            lf_dot(w.normal, sum) / lf_dot(p[0].normal, lf_cross(p[1].normal, p[2].normal)) +
            w.offset;
        if (depth > 0 && depth < nearest)
            nearest = depth;
    }
    return nearest;
}

/* A step d in space moves x / w by (row x - (x / w) row w) . d / w, and y / w likewise. This is the
 * largest singular value of those two rows, in pixels. Inside the frustum it peaks at a corner. */
static double pixel_gain(const float *matrix, const float viewport[2])
{
    double most = 0;
    for (int corner = 0; corner < 4; corner++) {
        lf_vec rows[2];
        for (int d = 0; d < 2; d++)
            rows[d] =
                lf_scale(lf_add_scaled(matrix_row(matrix, d).normal, matrix_row(matrix, 3).normal,
                                       corner >> d & 1 ? 1 : -1),
                         (double)viewport[d] / 2);
        double a = lf_dot(rows[0], rows[0]), b = lf_dot(rows[1], rows[1]);
        most = fmax(most, (a + b) / 2 + hypot((a - b) / 2, lf_dot(rows[0], rows[1])));
    }
    return sqrt(most);
}

/* The size of the first extension is also their stride. */
static const loft_view_extension *extension_of(const lf_request *request, uint32_t view)
{
    const char *first = (const char *)request->views;
    return first ? (const loft_view_extension *)(first + view * request->views->size) : NULL;
}

loft_view_extension lf_settings_of_view(const lf_request *request, const loft_adaptive_desc *desc,
                                        uint32_t view)
{
    loft_view_extension own;
    lf_read_extension(NULL, extension_of(request, view), &own, sizeof own);
    if (own.viewport[0] == 0 && own.viewport[1] == 0)
        memcpy(own.viewport, desc->viewport, sizeof own.viewport);
    own.pixels = own.pixels != 0 ? own.pixels : desc->pixels;
    return own;
}

/* With the host's rates, the error only has to say whether a cell is seen. */
lf_view_args lf_view_args_of(const lf_request *request, const loft_adaptive_desc *desc,
                             uint32_t view)
{
    const float *matrix = desc->views[view].matrix;
    const loft_view_extension own = lf_settings_of_view(request, desc, view);
    const double tolerance = request->by_host ? 1 : own.pixels / pixel_gain(matrix, own.viewport);
    lf_view_args args = {.mode = LF_BY_PIXELS,
                         .tolerance = (float)fmin(tolerance, 1e30),
                         .nearest_w = (float)fmin(fmax(nearest_w(matrix), 1e-30), 1e30)};
    float *rows[4] = {args.row_x, args.row_y, args.row_z, args.row_w};
    for (int row = 0; row < 4; row++)
        for (int column = 0; column < 4; column++)
            rows[row][column] = matrix[4 * column + row];
    if (own.flags & LOFT_DEPTH_CLAMP) /* -w <= z <= w then holds for all that is before the eye */
        memset(args.row_z, 0, sizeof args.row_z);
    return args;
}

/* Whether a view has all of a box before it, or nearly all, and at much the same depth. */
static bool shows_whole(const float *matrix, lf_box box)
{
    const double most_overhang = 1.5, most_depth_ratio = 4;
    double nearest = HUGE_VAL, furthest = 0;
    for (int corner = 0; corner < 8; corner++) {
        lf_vec p = {corner & 1 ? box.high.x : box.low.x, corner & 2 ? box.high.y : box.low.y,
                    corner & 4 ? box.high.z : box.low.z};
        double clip[4];
        for (int row = 0; row < 4; row++)
            clip[row] = lf_dot(matrix_row(matrix, row).normal, p) + matrix_row(matrix, row).offset;
        if (!(fmax(fabs(clip[0]), fabs(clip[1])) <= most_overhang * clip[3]))
            return false;
        nearest = fmin(nearest, clip[3]);
        furthest = fmax(furthest, clip[3]);
    }
    return furthest <= most_depth_ratio * nearest;
}

/* Grading gains little on a whole view, which then runs the plainer kernels. Where edited points
 * and instances are, only the GPU knows. */
static bool may_be_close(const loft_patches *patches, const loft_adaptive_desc *desc)
{
    if (desc->instances || patches->box_is_unknown || patches->version)
        return true;
    const lf_box box = {lf_sub(patches->box.low, patches->origin),
                        lf_sub(patches->box.high, patches->origin)};
    for (uint32_t i = 0; i < desc->view_count; i++)
        if (!shows_whole(desc->views[i].matrix, box))
            return true;
    return false;
}

static loft_status check_settings(loft_error *error, const lf_request *request,
                                  const loft_adaptive_desc *desc, uint32_t view)
{
    loft_view_extension own;
    LF_TRY(lf_read_extension(error, extension_of(request, view), &own, sizeof own));
    own = lf_settings_of_view(request, desc, view);
    LF_TRY(lf_check_flags(error, own.flags | (uint64_t)own.unused << 32, LOFT_DEPTH_CLAMP));
    if (request->by_host)
        return LOFT_OK;
    const float *size = own.viewport;
    if (!(size[0] > 0 && size[1] > 0 && size[0] < 1e9F && size[1] < 1e9F))
        return LF_REFUSE(error, "the viewport is %g x %g pixels", (double)size[0], (double)size[1]);
    if (!(own.pixels > 0 && isfinite(own.pixels)))
        return LF_REFUSE(error, "view %u has an error of %g pixels; it must be positive", view,
                         (double)own.pixels);
    return LOFT_OK;
}

static loft_status check_views(const loft_patches *patches, const loft_adaptive_desc *desc,
                               const lf_request *request)
{
    loft_error *error = &patches->context->heap.error;
    if (!desc->view_count || !desc->views)
        return LF_REFUSE(error, "an error in pixels needs at least one view");
    if (desc->instances && desc->view_count > 1)
        return LF_REFUSE(error, "instances take one view, not %u", desc->view_count);
    for (uint32_t i = 0; i < desc->view_count; i++) {
        const loft_view *view = &desc->views[i];
        LF_TRY(check_settings(error, request, desc, i));
        if (view->first > patches->surfaces || view->count > patches->surfaces - view->first)
            return LF_REFUSE(error, "view %u has %u surfaces from %u on, but the set has %u", i,
                             view->count, view->first, patches->surfaces);
        for (int k = 0; k < 16; k++)
            if (!isfinite(view->matrix[k]))
                return LF_REFUSE(error, "element %d of the matrix of view %u is not finite", k, i);
        if (nearest_w(view->matrix) == HUGE_VAL)
            return LF_REFUSE(error, "the matrix of view %u is singular: it has no frustum", i);
    }
    return LOFT_OK;
}

static loft_status check_rates(const loft_patches *patches, const loft_adaptive_desc *desc)
{
    loft_error *error = &patches->context->heap.error;
    if (!patches->kind->takes_edge_rates)
        return LF_REFUSE(error, "edge rates are for patches and NURBS, not for %s",
                         patches->kind->contents);
    for (size_t i = 0; desc->edge_rates && i < 4 * (size_t)patches->nets.count; i++) {
        uint32_t rate = desc->edge_rates[i];
        if (rate > LOFT_MAX_SEGMENTS || (rate < 1 && !(patches->nets.curves && i % 4)))
            return LF_REFUSE(error, "edge %zu of patch %zu has the rate %u; it must be 1 to %d",
                             i % 4, i / 4, rate, LOFT_MAX_SEGMENTS);
    }
    return LOFT_OK;
}

static loft_status read_tolerance(const loft_patches *patches, double tolerance,
                                  lf_request *request)
{
    double reach = 0;
    if (!lf_box_is_empty(patches->box)) {
        reach = fmax(lf_distance(patches->box.low, patches->origin),
                     lf_distance(patches->box.high, patches->origin));
        if (tolerance == 0)
            tolerance = lf_box_diagonal(patches->box) > 0 ? 1e-3 * lf_box_diagonal(patches->box)
                                                          : 1 + reach;
    } else if (tolerance == 0 && patches->box_is_unknown) {
        return LF_REFUSE(&patches->context->heap.error,
                         "the size of points from a buffer is not known, so give a tolerance");
    }
    /* Rounding to floats takes its share of the tolerance first. */
    double rounding = 2e-7 * reach;
    if (tolerance < 2 * rounding)
        request->least_tolerance = 2 * rounding;
    request->args.view.tolerance =
        (float)fmin(fmax(fmax(tolerance - rounding, rounding), 1e-37), 1e30);
    return LOFT_OK;
}

static loft_status check_numbers(loft_error *error, const loft_adaptive_desc *desc,
                                 const loft_adaptive_extension *more)
{
    const struct {
        double value;
        const char *name;
    } numbers[] = {{desc->tolerance, "tolerance"},
                   {desc->angle, "angle"},
                   {desc->pixels, "error in pixels"},
                   {desc->least_size, "least size"},
                   {more->margin, "margin"},
                   {more->longest_edge, "longest edge"},
                   {more->longest_pixels, "longest edge in pixels"}};
    for (size_t i = 0; i < LF_COUNT(numbers); i++)
        if (!(numbers[i].value >= 0 && isfinite(numbers[i].value)))
            return LF_REFUSE(error, "the %s is %g; it must be positive", numbers[i].name,
                             numbers[i].value);
    const uint64_t edge_kinds = LOFT_WITHOUT(LOFT_EDGE_OPEN + 1) - LOFT_WITHOUT(0);
    LF_TRY(
        lf_check_flags(error, desc->flags,
                       LOFT_PARAMETRIC | LOFT_FIT | LOFT_LEVELS | LOFT_KEEP_CLOSED | edge_kinds));
    const int lists_of_rates = !!desc->edge_rates + !!desc->edge_rate_buffer;
    if ((desc->tolerance > 0) + (desc->pixels > 0) + lists_of_rates > 1)
        return LF_REFUSE(error,
                         "give only one of tolerance, pixels, edge_rates and edge_rate_buffer");
    if (desc->view_count && desc->pixels == 0 && !lists_of_rates)
        return LF_REFUSE(error, "there are views, but no error in pixels");
    if (desc->least_size > 0 && !(desc->instances && desc->pixels > 0))
        return LF_REFUSE(error, "a least size needs instances, and an error in pixels");
    if (more->longest_pixels > 0 && desc->pixels == 0)
        return LF_REFUSE(error, "a longest edge in pixels needs an error in pixels");
    return LOFT_OK;
}

static lf_rule_args rules_of(const loft_patches *patches, const loft_adaptive_desc *desc,
                             const loft_adaptive_extension *more)
{
    const double any_length = 1e30;
    const double longest = more->longest_edge > 0 ? more->longest_edge : any_length;
    const double in_errors =
        more->longest_pixels > 0 ? more->longest_pixels / desc->pixels : any_length;
    return (lf_rule_args){.inverse_angle =
                              desc->angle > 0 ? (float)(0.9999 / fmax(desc->angle, 1e-12)) : 0,
                          .tiny = (float)(TINY * lf_box_diagonal(patches->box)),
                          .margin = (float)fmin(more->margin, LF_MAX_COORDINATE),
                          .longest = (float)lf_clamp(longest, 1 / any_length, any_length),
                          .longest_in_errors = (float)fmin(in_errors, any_length),
                          .keeps_closed = (desc->flags & LOFT_KEEP_CLOSED) != 0};
}

loft_status lf_read_request(const loft_patches *patches, const loft_adaptive_desc *desc,
                            lf_request *request)
{
    loft_error *error = &patches->context->heap.error;
    loft_adaptive_extension more;
    const uint64_t least_address = 4096; /* a smaller number is left over, and no pointer */
    if (desc->reserved[0] < least_address)
        LF_TRY(LF_CHECK_RESERVED(error, desc));
    LF_TRY(lf_read_extension(error, desc->extension, &more, sizeof more));
    LF_TRY(check_numbers(error, desc, &more));

    const bool by_host = desc->edge_rates || desc->edge_rate_buffer;
    *request = (lf_request){.views = more.views,
                            .by_host = by_host,
                            .by_pixels = desc->pixels > 0,
                            .limited = more.longest_edge > 0 || more.longest_pixels > 0,
                            .surveyed = !by_host && !(desc->flags & LOFT_PARAMETRIC),
                            .args = {.view.tolerance = 1, .rules = rules_of(patches, desc, &more)}};
    request->kinds_left_out = (uint32_t)(desc->flags / LOFT_WITHOUT(0));
    if (request->by_pixels || desc->view_count)
        LF_TRY(check_views(patches, desc, request));
    if (by_host)
        return check_rates(patches, desc);
    request->graded = request->surveyed && lf_may_have_uneven_weights(&patches->nets);
    if (!request->by_pixels)
        return read_tolerance(patches, desc->tolerance, request);
    request->graded = request->graded || (patches->cells.count && may_be_close(patches, desc));
    return LOFT_OK;
}
