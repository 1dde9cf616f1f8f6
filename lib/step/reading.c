#include "step/reading.h"

#include <stdio.h>

enum { MOST_REMARKS = 8, REMARK_BYTES = 700 };

void lf_remark(lf_step_job *job, lf_remarks *remarks, const char *format, ...)
{
    if (remarks->count++ > MOST_REMARKS)
        return;
    char text[REMARK_BYTES] = "and more";
    va_list values;
    va_start(values, format);
    if (remarks->count <= MOST_REMARKS)
        vsnprintf(text, sizeof text, format, values);
    va_end(values);
    const char *earlier = remarks->text ? remarks->text : "";
    size_t size = strlen(earlier) + strlen(text) + sizeof "; ";
    char *joined = lf_arena_alloc(job->arena, size, 1);
    snprintf(joined, size, "%s%s%s", earlier, *earlier ? "; " : "", text);
    remarks->text = joined;
}

void lf_remark_loss(lf_reading *r, const char *format, ...)
{
    char lost[REMARK_BYTES / 4];
    va_list values;
    va_start(values, format);
    vsnprintf(lost, sizeof lost, format, values);
    va_end(values);
    lf_remark(r->job, &r->job->model->missing, "%s%s: %s", r->prefix, lost,
              r->arena.heap->error.message);
    r->job->model->is_damaged |= !r->all.is_unsupported;
    r->all.is_unsupported = false;
}

bool lf_attempt(lf_reading *r, void (*work)(void *), void *data)
{
    loft_status status = lf_arena_try(&r->arena, work, data);
    if (status != LOFT_OK && status != LOFT_ERROR_FORMAT)
        lf_raise_again(&r->arena);
    return status == LOFT_OK;
}

/* The files of parts are not known beforehand, so they only give the host a chance to stop. */
void lf_tell_progress(lf_reading *r, double done)
{
    lf_step_job *job = r->job;
    const loft_progress *host = &job->source->progress;
    job->done = r->depth ? job->done : lf_clamp(done, job->done, 1);
    if (host->report && !host->report(host->user, job->done))
        lf_raise(&r->arena, LOFT_ERROR_CANCELLED, "cancelled");
}

const char *lf_read_name(lf_reading *r, lf_field f)
{
    if (f.value->kind != LF_STRING || !r->job->source->has_labels || lf_says(f, "NONE"))
        return "";
    lf_spend(&r->all, f.owner, f.value->count / 8);
    const char *text = lf_decode_string(&r->arena, f.value, &r->job->has_legacy_text);
    return text[strspn(text, " ")] ? lf_arena_copy(r->job->arena, text, strlen(text) + 1, 1) : "";
}
