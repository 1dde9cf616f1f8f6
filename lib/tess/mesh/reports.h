/* The reports of a mesh's latest evaluations, each with a fence that says when it can be read.
 *
 * A GPU runs some frames behind the CPU. So each evaluation copies its totals to a small buffer of
 * its own, which is read only once its fence has passed. */
#ifndef LF_REPORTS_H
#define LF_REPORTS_H

#include "gpu/buffer.h"

#include <loft/adaptive.h>

/* Enough for a GPU three frames behind, and for some more evaluations. Past that, reports are
 * skipped, but they keep coming. */
enum { LF_REPORT_SLOTS = 6 };

/* What was expected of an evaluation: see capacity.c. */
typedef struct lf_forecast {
    uint64_t set;
    double estimate;
    bool instanced;
} lf_forecast;

typedef struct lf_report_slot {
    loft_mesh_report report;
    lf_forecast forecast;
    bool on_gpu; /* the figures are in `totals`, and not yet in `report` */
    lf_buffer totals;
    GLsync fence;
} lf_report_slot;

typedef struct lf_reports {
    lf_report_slot pending[LF_REPORT_SLOTS]; /* oldest first; unused ones keep their buffers */
    uint32_t pending_count;
    loft_mesh_report finished; /* the newest that has been read */
    lf_forecast forecast;      /* of that one */
    bool unseen;               /* the host has not been given it */
    uint64_t evaluations;
    bool flushed; /* the GPU has been sent the newest fence */
} lf_reports;

/* Makes the buffers that lf_reports_add_totals() needs. */
loft_status lf_reports_reserve(lf_device *device, lf_reports *reports);

/* Each of these ends an evaluation. Its figures are known, or are an lf_totals in a buffer. */
void lf_reports_add_known(lf_device *device, lf_reports *reports, uint32_t vertices,
                          uint32_t primitives);
void lf_reports_add_totals(lf_device *device, lf_reports *reports, lf_buffer source, size_t offset,
                           lf_forecast forecast);

/* Updates `finished`. It never waits. */
void lf_reports_collect(lf_device *device, lf_reports *reports);

/* What loft_mesh_poll() gives. It never waits. */
loft_mesh_report lf_reports_poll(lf_device *device, lf_reports *reports);

void lf_reports_free(lf_device *device, lf_reports *reports);

#endif
