/* A batch is shared among processes, since Open CASCADE's readers are not safe in threads, and a
 * process can be stopped. Each worker converts file after file. Here, a thread for each sends it
 * jobs and waits for their outcomes. */
#include "job.h"
#include "platform/system.h"
#include "platform/threads.h"
#include "print.h"
#include "scene.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define WATCH_SECONDS 0.02 /* between looks at the clock, with --timeout */

/* The path of the output follows it. */
typedef struct request {
    int input;
    uint32_t threads, output_bytes;
} request;

/* ---- In a worker ---- */

int serve_as_worker(const options *o)
{
    headless gl;
    loft_context *loft;
    loft_error greeting = {0};
    end_with_parent();
    bool ready = open_loft(o->device, &gl, &loft, &greeting);
    ready = channel_send(o->parent, &greeting, sizeof greeting) && ready;
    for (request r; ready && channel_receive(o->parent, &r, sizeof r);) {
        job j = {input_path(o, r.input), calloc((size_t)r.output_bytes + 1, 1), {0}};
        ready = j.output && channel_receive(o->parent, j.output, r.output_bytes);
        if (ready) {
            pending_load input;
            start_load(&input, (load_desc){j.input, o, .threads = r.threads});
            run_job(loft, &input, &j);
        }
        ready = ready && channel_send(o->parent, &j.outcome, sizeof j.outcome);
        free(j.output);
    }
    loft_context_destroy(loft);
    headless_close(&gl);
    return ready ? EXIT_SUCCESS : EXIT_FAILURE;
}

/* ---- In the command ---- */

typedef struct queued {
    int job;
    uint64_t bytes;
} queued;

typedef struct batch {
    const options *options;
    job *jobs;
    queued *queue; /* the largest first, so that the workers end together */
    int count, workers;

    lf_monitor monitor; /* guards the rest, and each worker's process and deadline */
    int started, finished;
    loft_error failure; /* that would be every file's */
} batch;

typedef struct worker {
    batch *batch;
    lf_thread thread;
    process process; /* its handle is 0 while there is none */
    double deadline; /* 0 for none */
    bool timed_out;
} worker;

static void fail_batch(batch *b, const char *what, const char *cause)
{
    lf_lock(&b->monitor);
    b->failure.status = LOFT_ERROR_CONTEXT;
    snprintf(b->failure.message, sizeof b->failure.message, "%s%.450s", what, cause);
    lf_unlock(&b->monitor);
}

static bool start_process(worker *w)
{
    batch *b = w->batch;
    lf_lock(&b->monitor);
    bool started = process_start(&w->process, b->options->argv);
    const char *cause = started ? "" : strerror(errno);
    lf_unlock(&b->monitor);
    loft_error greeting = {0};
    if (started && !channel_receive(w->process.channel, &greeting, sizeof greeting)) {
        process_finish(&w->process, greeting.message, sizeof greeting.message);
        fail_batch(b, "a worker process ended as it started: ", greeting.message);
        return false;
    }
    if (!started)
        fail_batch(b, "cannot start a worker process: ", cause);
    else if (greeting.status != LOFT_OK)
        fail_batch(b, "", greeting.message);
    return started && greeting.status == LOFT_OK;
}

static void set_deadline(worker *w, double seconds)
{
    lf_lock(&w->batch->monitor);
    w->deadline = seconds > 0 ? seconds_now() + seconds : 0;
    lf_unlock(&w->batch->monitor);
}

static void delegate(worker *w, request r, job *j)
{
    const options *o = w->batch->options;
    channel c = w->process.channel;
    set_deadline(w, o->timeout);
    bool answered = channel_send(c, &r, sizeof r) && channel_send(c, j->output, r.output_bytes) &&
                    channel_receive(c, &j->outcome, sizeof j->outcome);
    set_deadline(w, 0);
    /* Open CASCADE may have caught a crash of its own, so it is trusted no further. */
    bool suspect = j->outcome.status == EXIT_FAILURE && j->outcome.reading.has_used_occt;
    char how[100] = "";
    if (!answered || suspect || w->timed_out)
        process_finish(&w->process, how, sizeof how);
    if (!answered) {
        j->outcome = (outcome){.status = EXIT_FAILURE};
        char *message = j->outcome.error.message;
        const char *name = j->input ? j->input : "built-in model";
        if (w->timed_out)
            snprintf(message, sizeof j->outcome.error.message,
                     "%.300s: it passed the timeout of %g s", name, o->timeout);
        else
            snprintf(message, sizeof j->outcome.error.message,
                     "%.300s: the worker process died on it: %s", name, how);
        complain("%s", message);
    }
    w->timed_out = false;
}

static bool take_job(batch *b, request *r)
{
    lf_lock(&b->monitor);
    bool more = b->started < b->count && b->failure.status == LOFT_OK;
    if (more) {
        uint32_t threads = lf_core_count() / (uint32_t)b->workers;
        int number = b->queue[b->started++].job;
        *r = (request){number, threads ? threads : 1, (uint32_t)strlen(b->jobs[number].output)};
        if (b->count > 1 && errors_go_to_terminal())
            complain("[%d/%d] %s", b->started, b->count, b->jobs[number].input);
    }
    lf_unlock(&b->monitor);
    return more;
}

static void keep_busy(void *data)
{
    worker *w = data;
    batch *b = w->batch;
    for (request r; take_job(b, &r) && (w->process.handle || start_process(w));)
        delegate(w, r, &b->jobs[r.input]);
    char how[100];
    if (w->process.handle)
        process_finish(&w->process, how, sizeof how);
    lf_lock(&b->monitor);
    b->finished++;
    lf_unlock(&b->monitor);
}

/* Kills each worker that passes its deadline, until all have finished. */
static void watch(batch *b, worker *workers, int count)
{
    for (bool busy = true; busy; sleep_for(WATCH_SECONDS)) {
        lf_lock(&b->monitor);
        for (worker *w = workers; w < workers + count; w++) {
            if (w->deadline > 0 && seconds_now() > w->deadline) {
                process_kill(&w->process);
                w->timed_out = true;
            }
        }
        busy = b->finished < count;
        lf_unlock(&b->monitor);
    }
}

static int largest_first(const void *a, const void *b)
{
    const queued *p = a, *q = b;
    return p->bytes != q->bytes ? (p->bytes < q->bytes ? 1 : -1) : p->job - q->job;
}

bool run_in_workers(const options *o, job *jobs, int count)
{
    int wanted = o->jobs ? o->jobs : (int)lf_core_count(), running = 0;
    batch b = {o, jobs, calloc((size_t)count, sizeof(queued)), count,
               .workers = wanted < count ? wanted : count};
    worker *workers = calloc((size_t)b.workers, sizeof *workers);
    for (int i = 0; b.queue && i < count; i++)
        b.queue[i] = (queued){i, jobs[i].input ? examine_file(jobs[i].input).size : 0};
    if (b.queue && b.workers > 1)
        qsort(b.queue, (size_t)count, sizeof *b.queue, largest_first);
    lf_monitor_open(&b.monitor);
    for (; b.queue && workers && running < b.workers; running++) {
        workers[running].batch = &b;
        if (!lf_thread_start(&workers[running].thread, keep_busy, &workers[running]))
            break;
    }
    if (running && o->timeout > 0)
        watch(&b, workers, running);
    for (int i = 0; i < running; i++)
        lf_thread_join(&workers[i].thread);
    lf_monitor_close(&b.monitor);
    free(workers);
    free(b.queue);
    if (!running || b.failure.status != LOFT_OK)
        complain("%s", running ? b.failure.message : "out of memory or threads");
    return running && b.failure.status == LOFT_OK;
}
