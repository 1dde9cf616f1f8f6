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

void lf_remark_missing(lf_reading *r, bool is_damage, const char *what, const char *cause)
{
    lf_step_model *model = r->job->model;
    lf_remark(r->job, &model->missing, "%s%s: %s", r->prefix, what, cause);
    if (is_damage)
        lf_remark(r->job, &model->damage, "%s%s: %s", r->prefix, what, cause);
}

void lf_remark_loss(lf_reading *r, const char *format, ...)
{
    char lost[REMARK_BYTES / 4];
    va_list values;
    va_start(values, format);
    vsnprintf(lost, sizeof lost, format, values);
    va_end(values);
    lf_remark_missing(r, !r->all.is_unsupported, lost, r->arena.heap->error.message);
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

bool lf_leaves_out_hidden(lf_step_job *job)
{
    job->model->has_hidden = true;
    job->hidden_left_out += lf_is_asked(job, LOFT_NO_HIDDEN);
    return lf_is_asked(job, LOFT_NO_HIDDEN);
}

const char *lf_read_string(lf_reading *r, const lf_value *string)
{
    return lf_decode_string(&r->arena, string, r->job->source->names, r->is_legacy);
}

const char *lf_read_name(lf_reading *r, lf_field f)
{
    if (f.value->kind != LF_STRING || !f.value->count || lf_is_asked(r->job, LOFT_NO_LABELS) ||
        lf_says(f, "NONE"))
        return "";
    lf_spend(&r->all, f.owner, f.value->count / 8);
    const char *text = lf_read_string(r, f.value);
    return text[strspn(text, " ")] ? lf_arena_copy(r->job->arena, text, strlen(text) + 1, 1) : "";
}
