#include "job.h"

#include "print.h"
#include "scene.h"

#include <inttypes.h>
#include <stdlib.h>

void run_job(const options *o, loft_context *loft, uint32_t threads, job *j)
{
    outcome *result = &j->outcome;
    loaded file = load_file(&(load_desc){j->input, o, .threads = threads});
    scene s;
    bool done = scene_open(&s, loft, &file, 0) && scene_evaluate(&s, o) &&
                scene_export(&s, o->format, j->output, &result->summary);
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
    if (done)
        scene_warn_if_open(&s, &result->summary);
    if (done && result->summary.rounded_away)
        complain("%s: warning: %" PRIu64 " triangles are too small for this format's floats so far "
                 "from zero; OBJ and glTF keep them",
                 s.name, result->summary.rounded_away);
    if (done && result->summary.lines && o->format == LOFT_FORMAT_STL)
        complain("%s: warning: STL cannot hold its curves; OBJ can", s.name);
    scene_close(&s);
}
