#include "job.h"

#include "print.h"
#include "scene.h"

#include <inttypes.h>
#include <stdlib.h>

void run_job(loft_context *loft, pending_load *input, job *j)
{
    const options *o = input->desc.options;
    outcome *result = &j->outcome;
    scene s;
    bool done = scene_convert(&s, loft, input, j->output, &result->summary);
    result->reading = s.reading;
    result->left_out = s.left_out;
    result->error = s.error;
    result->status = !done ? EXIT_FAILURE : scene_is_partial(&s) ? EXIT_PARTIAL : EXIT_SUCCESS;
    if (!done)
        complain("%s", s.error.message);
    if (done && s.left_out)
        complain("%s: warning: written without %u of its %u faces", s.name, s.left_out,
                 s.model->faces.count);
    if (done && s.model->missing)
        snprintf(result->error.message, sizeof result->error.message, "%s", s.model->missing);
    if (done && result->summary.rounded_away)
        complain("%s: warning: %" PRIu64 " triangles are too small for this format's floats so far "
                 "from zero; OBJ and glTF keep them",
                 s.name, result->summary.rounded_away);
    if (done && (result->summary.lines || point_count(s.model)) && o->format == LOFT_FORMAT_STL)
        complain("%s: warning: STL cannot hold its %s; OBJ can", s.name,
                 result->summary.lines ? "curves" : "points");
    scene_close(&s);
}
