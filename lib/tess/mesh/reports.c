#include "tess/mesh/reports.h"

#include "gpu/fence.h"
#include "shared/records.h"

loft_status lf_reports_reserve(lf_device *device, lf_reports *reports)
{
    for (int i = 0; i < LF_REPORT_SLOTS; i++)
        LF_TRY(lf_reserve_for_reading(device, &reports->pending[i].totals, sizeof(lf_totals)));
    return LOFT_OK;
}

/* Takes a slot out of the pending ones, and moves it to the end for another use. */
static void drop(lf_device *device, lf_reports *reports, uint32_t index)
{
    lf_report_slot slot = reports->pending[index];
    lf_fence_delete(device, &slot.fence);
    for (uint32_t i = index; i + 1 < LF_REPORT_SLOTS; i++)
        reports->pending[i] = reports->pending[i + 1];
    reports->pending[LF_REPORT_SLOTS - 1] = slot;
    reports->pending_count--;
}

static lf_report_slot *add(lf_device *device, lf_reports *reports)
{
    /* The oldest stays, so that one report finishes however far behind the GPU is. */
    if (reports->pending_count == LF_REPORT_SLOTS)
        drop(device, reports, 1);
    lf_report_slot *slot = &reports->pending[reports->pending_count++];
    slot->report = (loft_mesh_report){.ready = true, .evaluation = ++reports->evaluations};
    reports->flushed = false;
    return slot;
}

void lf_reports_add_known(lf_device *device, lf_reports *reports, uint32_t vertices,
                          uint32_t primitives)
{
    lf_report_slot *slot = add(device, reports);
    slot->report.vertices = vertices;
    slot->report.primitives = primitives;
    slot->report.wanted_capacity = slot->report.drawn_primitives = primitives;
    slot->forecast = (lf_forecast){0};
    slot->on_gpu = false;
    lf_fence_set(&slot->fence);
}

void lf_reports_add_totals(lf_device *device, lf_reports *reports, lf_buffer source, size_t offset,
                           lf_forecast forecast)
{
    lf_report_slot *slot = add(device, reports);
    lf_copy(device, source, offset, slot->totals, 0, sizeof(lf_totals));
    slot->on_gpu = true;
    slot->forecast = forecast;
    lf_fence_set(&slot->fence);
}

static loft_mesh_report read_report(lf_device *device, const lf_report_slot *slot)
{
    const double for_rounding = 1.001; /* of the wanted primitives, which were summed as floats */
    loft_mesh_report report = slot->report;
    if (!slot->on_gpu)
        return report;
    lf_totals totals = {0};
    lf_read(device, slot->totals, &totals, sizeof totals);
    report.coarsened = totals.coarsened != 0;
    report.vertices = totals.vertices;
    report.primitives = totals.primitives;
    report.wanted_capacity = totals.primitives;
    report.drawn_primitives = totals.drawn[0] | (uint64_t)totals.drawn[1] << 32;
    if (!slot->forecast.instanced)
        report.drawn_primitives = totals.primitives;
    if (totals.coarsened)
        report.wanted_capacity = (uint64_t)(for_rounding * (double)totals.wanted_primitives);
    return report;
}

void lf_reports_collect(lf_device *device, lf_reports *reports)
{
    uint32_t passed = reports->pending_count; /* fences pass in order */
    while (passed && !lf_fence_passed(&reports->pending[passed - 1].fence, &reports->flushed))
        passed--;
    if (passed) {
        reports->finished = read_report(device, &reports->pending[passed - 1]);
        reports->forecast = reports->pending[passed - 1].forecast;
        reports->unseen = true;
    }
    for (uint32_t i = 0; i < passed; i++)
        drop(device, reports, 0);
}

loft_mesh_report lf_reports_poll(lf_device *device, lf_reports *reports)
{
    lf_reports_collect(device, reports);
    /* An outdated report is given only once, so a host that evaluates and then polls until a report
     * is ready does not get the one before. */
    loft_mesh_report report = {0};
    if (reports->unseen || !reports->pending_count) {
        report = reports->finished;
        report.ready = true;
    }
    reports->unseen = false;
    report.evaluations = reports->evaluations;
    return report;
}

void lf_reports_free(lf_device *device, lf_reports *reports)
{
    for (int i = 0; i < LF_REPORT_SLOTS; i++) {
        lf_fence_delete(device, &reports->pending[i].fence);
        lf_release(device, &reports->pending[i].totals);
    }
}
