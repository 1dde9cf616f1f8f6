#include "tess/sets/survey.h"

#include "loft_shaders.h"
#include "tess/kernel.h"

enum {
    LEAST_SHARES = 8,     /* invocations for a patch: one vector of a CPU */
    SHARE_POINTS = 16384, /* that an invocation reads at most, which LF_QUIRK_CAP_LOOPS allows */
    POINT_STEPS = 2,      /* the cost of reading one, with two derivatives */
    CUBIC_ORDER = 4,      /* bicubic sets get a kernel of their own, with unrolled sums */
    MOST_SAMPLES_A_SIDE = LF_SURVEY_MOST_STEPS + 1
};

loft_status lf_survey_patches(const loft_patches *patches, uint64_t version)
{
    lf_device *device = &patches->context->device;
    const lf_cells *cells = &patches->cells;
    const lf_nets *nets = &patches->nets;
    lf_edit edits[LF_EDITS_KEPT];
    uint32_t count = lf_edits_since(patches, version, edits);
    if (!count)
        return LOFT_OK;

    /* Only the GPU knows the weights, so this allows for the most samples. */
    uint32_t points =
        nets->most_points * MOST_SAMPLES_A_SIDE * (nets->curves ? 1 : MOST_SAMPLES_A_SIDE);
    uint32_t shares = LEAST_SHARES * lf_divide_up(points, LEAST_SHARES * SHARE_POINTS);
    lf_survey_args args = {.shares = shares};
    lf_dispatch dispatch = {
        .variant = {.shader = lf_shader_survey,
                    .constants = {[LF_CURVES] = nets->curves,
                                  [LF_WEIGHTS] =
                                      nets->weights ? LF_WEIGHTS_RATIONAL : LF_WEIGHTS_NONE,
                                  [LF_COALESCED] = device->coalesced},
                    .task_cost = POINT_STEPS * lf_divide_up(points, shares)},
        .args = LF_ARGS(args)};
    if (nets->orders == lf_pack_orders(CUBIC_ORDER, CUBIC_ORDER))
        dispatch.variant.constants[LF_FIXED_ORDER] = CUBIC_ORDER;
    for (uint32_t e = 0; e < count; e++)
        lf_clear(device, cells->surveys, edits[e].first * sizeof(lf_survey),
                 edits[e].count * sizeof(lf_survey));
    for (uint32_t e = 0; e < count; e++) {
        uint32_t end = edits[e].first + edits[e].count;
        for (lf_sources slice = {.first = edits[e].first}; slice.first < end;
             slice.first = slice.end) {
            slice.end = LF_MIN(patches->kind->reach(patches, slice.first), end);
            args.set = lf_list_nets(device, &dispatch, nets, slice.first, slice.end - slice.first);
            args.measure_bias = lf_list_cells(patches, slice, &dispatch);
            args.survey_bias = lf_list_surveys(patches, slice, &dispatch);
            dispatch.tasks = args.set.patch_count * shares;
            LF_TRY(lf_run_kernel(device, &dispatch));
        }
    }
    lf_barrier_for_kernels();
    return LOFT_OK;
}
