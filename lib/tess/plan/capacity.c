/* With LOFT_FIT, a rough estimate is made from the set and the request. The mesh's newest report
 * says by what factor an earlier estimate was off, and that corrects this one. So the capacity
 * follows a change of request at once, though reports come frames late. */
#include "tess/plan/capacity.h"

#include <inttypes.h>

/* Primitives. A cell at the lowest rates has at most the first number. */
enum { LEAST_A_CELL = 4, USUAL_A_CELL = 32, USUAL_CAPACITY = 262144 };
enum { MOST_USUAL = 1 << 26, MOST_FITTED = 1 << 23 };
/* Ratios of capacity to need. A mesh is resized to the second once it leaves the other two. */
#define LEAST_ROOM 1.05
#define FRESH_ROOM 1.25
#define MOST_ROOM 1.5

/* The error that a view allows at the middle of the set, if no nearer than half its size. */
static double tolerance_in_view(const loft_patches *patches, const lf_view_args *view)
{
    lf_vec middle =
        lf_sub(lf_scale(lf_add(patches->box.low, patches->box.high), 0.5), patches->origin);
    lf_vec slope = {view->row_w[0], view->row_w[1], view->row_w[2]};
    double depth = fmax(lf_dot(slope, middle) + view->row_w[3],
                        lf_length(slope) * lf_box_diagonal(patches->box) / 2);
    return view->tolerance * fmax(depth, view->nearest_w);
}

static double tolerance_of(const loft_patches *patches, const lf_plan_desc *plan)
{
    const loft_adaptive_desc *desc = plan->desc;
    double size = lf_box_diagonal(patches->box);
    if (!plan->request.by_pixels)
        return plan->request.args.view.tolerance;
    /* Nothing is known of where instances are, so the set is taken to fill the screen. */
    const loft_view_extension first = lf_settings_of_view(&plan->request, desc, 0);
    double filling = size * (double)first.pixels / hypotf(first.viewport[0], first.viewport[1]);
    if (desc->instances || desc->view_count > 1 || size == 0)
        return filling;
    const lf_view_args view = lf_view_args_of(&plan->request, desc, 0);
    return tolerance_in_view(patches, &view);
}

static double estimate_primitives(const loft_patches *patches, const lf_plan_desc *plan)
{
    double cells = plan->counts.cells, size = lf_box_diagonal(patches->box);
    double tolerance = tolerance_of(patches, plan),
           per_angle = plan->request.args.rules.inverse_angle;
    if (plan->request.by_host || !(size > 0 && tolerance > 0))
        return USUAL_A_CELL * (cells + 1);
    const lf_size_terms terms = patches->cells.size;
    double along_sides = terms.least + terms.by_root / sqrt(tolerance) + terms.by_angle * per_angle;
    double inside = terms.by_tolerance / tolerance + terms.by_square * per_angle * per_angle;
    return 1 + along_sides + (plan->primitive_size == 3 ? inside : 0);
}

static double fit(const loft_patches *patches, loft_mesh *mesh, double estimate, double least)
{
    lf_reports *reports = &mesh->reports;
    lf_reports_collect(&mesh->context->device, reports);
    double need = estimate;
    if (reports->forecast.set == patches->id && reports->forecast.estimate > 0)
        need *= (double)reports->finished.wanted_capacity / reports->forecast.estimate;
    need = fmax(need, least);

    const lf_contents *held = &mesh->contents;
    uint32_t capacity = held->estimate > 0 ? held->indices / held->size : 0;
    bool suits = capacity >= LEAST_ROOM * need && capacity <= MOST_ROOM * need;
    return suits ? capacity : ceil(FRESH_ROOM * need);
}

loft_status lf_choose_capacity(const loft_patches *patches, loft_mesh *mesh, lf_plan_desc *plan,
                               double *estimate)
{
    uint32_t cells = plan->meshed_cells, given = plan->desc->capacity;
    uint64_t least = LEAST_A_CELL * (uint64_t)cells;
    uint64_t usual = LF_MIN(lf_with_slack(patches, USUAL_A_CELL * (uint64_t)cells), MOST_USUAL);
    if (given && given < least)
        return LF_REFUSE(&mesh->context->heap.error,
                         "the capacity is %u, but the set's %u cells need at least %" PRIu64, given,
                         cells, least);
    if (!(plan->desc->flags & LOFT_FIT)) {
        plan->capacity = given ? given : (uint32_t)LF_MAX(LF_MAX(USUAL_CAPACITY, usual), least);
        return LOFT_OK;
    }
    *estimate = estimate_primitives(patches, plan);
    double most = given ? given : (double)LF_MAX(MOST_FITTED, least);
    plan->capacity = (uint32_t)fmax(fmin(fit(patches, mesh, *estimate, (double)least), most), 1);
    return LOFT_OK;
}
