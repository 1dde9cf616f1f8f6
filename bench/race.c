/* Timing. */
#include "bench.h"

#include <math.h>

static bool is_quick;

void set_quick(bool quick)
{
    is_quick = quick;
}

void enter(result *r, contender c)
{
    r->contenders[r->count++] = c;
}

static double time_once(const contender *c, GLuint query)
{
    if (c->reset)
        c->reset(c->data);
    glFinish();
    if (query)
        glBeginQuery(GL_TIME_ELAPSED, query);
    double start = seconds_now();
    c->run(c->data);
    if (query)
        glEndQuery(GL_TIME_ELAPSED);
    glFinish();
    return seconds_now() - start;
}

void race(result *r)
{
    GLuint query;
    glGenQueries(1, &query);
    for (contender *c = r->contenders; c < r->contenders + r->count; c++) {
        c->first += time_once(c, 0);
        c->seconds = HUGE_VAL;
    }
    /* A contender runs for 20 ms on end in each round, so none is timed only with cold caches. */
    double start = seconds_now();
    for (int round = 0;
         round < (is_quick ? 1 : 3) || (!is_quick && round < 9 && seconds_now() < start + 4);
         round++) {
        for (contender *c = r->contenders; c < r->contenders + r->count; c++) {
            double end = seconds_now() + (is_quick ? 0 : 0.02);
            do
                c->seconds = fmin(c->seconds, time_once(c, 0));
            while (seconds_now() < end);
        }
    }
    GLuint64 nanoseconds = 0;
    time_once(&r->contenders[0], query);
    glGetQueryObjectui64v(query, GL_QUERY_RESULT, &nanoseconds);
    r->contenders[0].gpu_seconds = 1e-9 * (double)nanoseconds;
    glDeleteQueries(1, &query);
    if (glGetError() != GL_NO_ERROR)
        give_up("%s raised a GL error", r->name);
}

void race_long(result *r)
{
    for (int round = 0; round < 2; round++) {
        for (contender *c = r->contenders; c < r->contenders + r->count; c++) {
            double seconds = time_once(c, 0);
            c->first = round ? c->first : seconds;
            c->seconds = fmin(c->first, seconds);
        }
    }
}
