/* Works on many faces at once, with a result that does not depend on the threads.
 *
 * A wave is some faces that are worked on in parallel, each with a draft of the topology. If the
 * work may cut edges, no two of them share one. Waves are chosen from the order of the faces alone.
 */
#ifndef LF_WAVES_H
#define LF_WAVES_H

#include "trim/schedule/preparation.h"

typedef struct lf_work {
    /* It gives LF_DONE, or in a draft LF_WAIT. It is then called again, alone. */
    lf_outcome (*run)(lf_preparation *p, lf_face *face, lf_stage goal);
    lf_stage goal;
    bool (*is_due)(const lf_face *face);  /* NULL for every face that is not left out */
    bool (*may_cut)(const lf_face *face); /* NULL for none */
    double done;                          /* the share of the preparation, once this is through */
} lf_work;

/* Gives each face its workspace. */
void lf_open_workspaces(lf_preparation *p);

/* Runs the work once on each face for which it is due. */
void lf_run_waves(lf_preparation *p, const lf_work *work);
/* Runs it on one face, alone and on the model's topology. */
void lf_run_alone(lf_preparation *p, lf_face *face, const lf_work *work);

/* Tells `progress`, and raises CANCELLED if it asks for that. */
void lf_report_progress(lf_preparation *p, double done);

#endif
