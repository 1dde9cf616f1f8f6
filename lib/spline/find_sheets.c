/* Divides a surface into sheets, and finds their poles. */
#include "spline/sheet.h"

enum {
    PROFILE_SAMPLES = 4, /* in each span, to find where a profile crosses its axis */
    CROSSING_STEPS = 50, /* of bisection */
    MOST_CROSSINGS = 16, /* with more, a surface of revolution is taken as one sheet */
    BORDER_SAMPLES = 3   /* thirds, since a closed curve can meet itself at a half and at its end */
};
/* Of a sheet's size. A border that is no longer is a pole, and a profile this near is on its axis.
 */
#define POLE_RADIUS 1e-6
/* Of the size of the points' box. Sheets whose distances differ by less lie on each other. */
#define SAME_MISS 1e-4

static lf_vec corner_uv(const lf_sheet *sheet, double u_share, double v_share)
{
    const double *u = sheet->near[0], *v = sheet->near[1];
    return (lf_vec){u[0] + u_share * (u[1] - u[0]), v[0] + v_share * (v[1] - v[0]), 0};
}

static void find_poles(lf_sheet *sheet)
{
    loft_surface_kind kind = sheet->surface.desc.kind;
    if (kind == LOFT_SURFACE_PLANE || kind == LOFT_SURFACE_CYLINDER ||
        kind == LOFT_SURFACE_EXTRUSION)
        return;
    lf_box all = LF_EMPTY_BOX,
           borders[4] = {LF_EMPTY_BOX, LF_EMPTY_BOX, LF_EMPTY_BOX, LF_EMPTY_BOX};
    lf_box_add(&all, lf_sheet_at(sheet, corner_uv(sheet, 0.5, 0.5)).point);
    for (int b = 0; b < (kind == LOFT_SURFACE_NURBS ? 4 : 2); b++) {
        int along = b / 2, end = b % 2;
        if (sheet->surface.period[1 - along] > 0 ||
            !isfinite(sheet->surface.domain[1 - along][end]))
            continue;
        for (int k = 0; k <= BORDER_SAMPLES; k++) {
            double share = (double)k / BORDER_SAMPLES;
            lf_vec uv = along ? corner_uv(sheet, end, share) : corner_uv(sheet, share, end);
            lf_box_add(&borders[b], lf_sheet_at(sheet, uv).point);
        }
        lf_box_include(&all, borders[b]);
    }
    for (int b = 0; b < 4; b++)
        if (!lf_box_is_empty(borders[b]) &&
            lf_box_diagonal(borders[b]) < POLE_RADIUS * lf_box_diagonal(all))
            sheet->poles[sheet->pole_count++] = (lf_pole){b / 2, b % 2, borders[b].low};
}

/* Where an endless direction is cut off: beyond all the points. */
static void set_near(lf_sheet *sheet, lf_box reach)
{
    const loft_surface *desc = &sheet->surface.desc;
    bool has_line =
        desc->profile && desc->profile->kind == LOFT_CURVE_LINE && !lf_is_analytic(sheet);
    lf_box_add(&reach, lf_vec_of(has_line ? desc->profile->origin : desc->origin));
    lf_box_add(&reach, lf_vec_of(desc->origin));
    double pace = has_line ? lf_length(lf_vec_of(desc->profile->x)) : 1;
    double far = 2 * lf_box_diagonal(reach) / (pace > 0 ? pace : 1);
    for (int d = 0; d < 2; d++) {
        const double *domain = sheet->surface.domain[d];
        sheet->near[d][0] = isfinite(domain[0]) ? domain[0] : lf_min(domain[1], 0) - far;
        sheet->near[d][1] = isfinite(domain[1]) ? domain[1] : lf_max(domain[0], 0) + far;
    }
}

/* `v` is a parameter on the sheet. */
static loft_status add_sheet(lf_arena *arena, const loft_surface *desc, double v, lf_box reach,
                             lf_sheets *sheets)
{
    lf_sheet sheet = {.arena = arena, .side = 1};
    LF_TRY(lf_surface_of(arena, desc, v, &sheet.surface));
    if (desc->kind == LOFT_SURFACE_REVOLUTION || desc->kind == LOFT_SURFACE_EXTRUSION)
        LF_TRY(lf_path_of(arena, desc->profile, &sheet.profile));
    set_near(&sheet, reach);
    if (lf_is_analytic(&sheet) && desc->kind != LOFT_SURFACE_PLANE) {
        lf_vec arm = lf_sub(lf_sheet_at(&sheet, (lf_vec){0, v, 0}).point, lf_vec_of(desc->origin));
        sheet.side = lf_dot(arm, lf_vec_of(sheet.surface.desc.x)) < 0 ? -1 : 1;
    }
    find_poles(&sheet);
    LF_PUSH(arena, *sheets, sheet);
    return LOFT_OK;
}

/* ---- Surfaces of revolution ---- */

/* Its length is the profile's distance from the axis. It flips where the profile crosses that. */
static lf_vec arm_at(const lf_sheet *sheet, double v)
{
    return lf_sheet_at(sheet, (lf_vec){0, v, 0}).du;
}

static double bisect_crossing(const lf_sheet *sheet, double low, double high)
{
    const lf_vec before = arm_at(sheet, low);
    for (int step = 0; step < CROSSING_STEPS; step++) {
        double middle = (low + high) / 2;
        *(lf_dot(arm_at(sheet, middle), before) > 0 ? &low : &high) = middle;
    }
    return low;
}

/* Gives their count, or 0 if there are too many. A closed profile's are searched from off its
 * start. */
static size_t find_crossings(const lf_sheet *sheet, double crossings[MOST_CROSSINGS])
{
    const double *range = sheet->near[1], offset = sheet->surface.period[1] > 0 ? 0.37 : 0;
    const uint32_t steps = PROFILE_SAMPLES * sheet->profile.spline.axis->spans;
    const double step = (range[1] - range[0]) / steps;
    double widest = 0, last = NAN;
    for (uint32_t k = 0; k <= steps; k++)
        widest = lf_max(widest, lf_length(arm_at(sheet, range[0] + k * step)));
    size_t count = 0;
    for (uint32_t k = 0; k <= steps; k++) {
        double v = range[0] + (k + offset) * step;
        if (lf_length(arm_at(sheet, v)) <= POLE_RADIUS * widest)
            continue;
        bool flips = !isnan(last) && lf_dot(arm_at(sheet, v), arm_at(sheet, last)) < 0;
        double at = flips ? bisect_crossing(sheet, last, v) : v;
        if (flips && lf_length(arm_at(sheet, at)) <= POLE_RADIUS * widest) {
            if (count == MOST_CROSSINGS)
                return 0;
            crossings[count++] = at;
        }
        last = v;
    }
    return count;
}

/* Replaces the one sheet by those between the crossings. */
static loft_status split_at_axis(lf_arena *arena, lf_box reach, lf_sheets *sheets)
{
    const lf_sheet whole = sheets->at[0];
    const double period = whole.surface.period[1];
    double ends[MOST_CROSSINGS + 2] = {whole.near[1][0]};
    size_t crossings = find_crossings(&whole, ends + 1);
    ends[crossings + 1] = period > 0 ? ends[1] + period : whole.near[1][1];
    sheets->count = !crossings;
    for (size_t k = period > 0; crossings && k <= crossings; k++) {
        loft_surface desc = whole.surface.desc;
        loft_curve *profile = lf_arena_copy(arena, desc.profile, 1, sizeof *profile);
        memcpy(profile->range, ends + k, sizeof profile->range);
        desc.profile = profile;
        LF_TRY(add_sheet(arena, &desc, 0, reach, sheets));
    }
    return LOFT_OK;
}

/* ---- Choosing ---- */

static loft_status list_sheets(lf_arena *arena, const loft_surface *desc, lf_box reach,
                               lf_sheets *sheets)
{
    double sine = desc->kind == LOFT_SURFACE_CONE ? sin(desc->angle) : 0;
    if (sine != 0) {
        double apex = -desc->radius / sine, step = copysign(fabs(apex) + 1, sine);
        LF_TRY(add_sheet(arena, desc, apex + step, reach, sheets));
        return add_sheet(arena, desc, apex - step, reach, sheets);
    }
    LF_TRY(add_sheet(arena, desc, 0, reach, sheets));
    if (desc->kind == LOFT_SURFACE_TORUS && fabs(desc->minor) > fabs(desc->radius))
        return add_sheet(arena, desc, LF_PI, reach, sheets);
    return desc->kind == LOFT_SURFACE_REVOLUTION ? split_at_axis(arena, reach, sheets) : LOFT_OK;
}

loft_status lf_find_sheets(lf_arena *arena, const loft_surface *desc, const lf_vec *points,
                           size_t count, lf_sheets *sheets)
{
    lf_box reach = LF_EMPTY_BOX;
    for (size_t k = 0; k < count; k++)
        lf_box_add(&reach, points[k]);
    LF_START_ARRAY(arena, *sheets, 1);
    LF_TRY(list_sheets(arena, desc, reach, sheets));
    if (sheets->count == 1)
        return LOFT_OK;
    const double slack = SAME_MISS * lf_box_diagonal(reach);
    double misses[MOST_CROSSINGS + 1] = {0}, least = HUGE_VAL;
    for (size_t s = 0; s < sheets->count; s++) {
        for (size_t k = 0; k < count; k++)
            misses[s] = lf_max(
                misses[s],
                lf_distance(lf_foot_anywhere(&sheets->at[s], points[k], slack).point, points[k]));
        least = lf_min(least, misses[s]);
    }
    size_t kept = 0;
    for (size_t s = 0; s < sheets->count; s++)
        if (!(misses[s] > least + slack))
            sheets->at[kept++] = sheets->at[s];
    sheets->count = kept;
    return LOFT_OK;
}
