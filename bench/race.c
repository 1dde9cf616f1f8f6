/* Timing, and the report. */
#include "bench.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool as_json, is_quick;
static int reported;

void set_quick(bool quick)
{
    is_quick = quick;
}

void give_up(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    fputs("loft-bench: ", stderr);
    vfprintf(stderr, format, values);
    va_end(values);
    fputc('\n', stderr);
    exit(EXIT_FAILURE);
}

void add_note(result *r, const char *format, ...)
{
    size_t used = strlen(r->note);
    va_list values;
    va_start(values, format);
    vsnprintf(r->note + used, sizeof r->note - used, format, values);
    va_end(values);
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

static void put_text(const char *text)
{
    putchar('"');
    for (const unsigned char *c = (const unsigned char *)text; *c; c++)
        printf(*c < ' ' || *c > '~' || *c == '"' || *c == '\\' ? "\\u%04x" : "%c", *c);
    putchar('"');
}

void start_report(const char *device, bool software, bool json)
{
    as_json = json;
    if (json) {
        fputs("{\"device\": ", stdout);
        put_text(device);
        printf(", \"software\": %s, \"cases\": {", software ? "true" : "false");
    } else {
        printf("device: %s%s\n\n%-19s %-12s %10s %10s %9s %11s\n", device,
               software ? " (software)" : "", "case", "contender", "ms", "Mvertex/s", "its/ours",
               "compile ms");
    }
}

static void report_json(const result *r)
{
    printf("%s\n  \"%s\": {\"vertices\": %.0f, \"seconds\": {", reported++ ? "," : "", r->name,
           r->vertices);
    for (int k = 0; k < r->count; k++)
        printf("%s\"%s\": %.6g", k ? ", " : "", r->contenders[k].name, r->contenders[k].seconds);
    printf("}, \"compile_seconds\": %.3g, \"gpu_seconds\": %.3g, \"bytes_a_vertex\": %.3g, "
           "\"peak_bytes\": %.0f, \"note\": ",
           fmax(r->contenders[0].first - r->contenders[0].seconds, 0), r->contenders[0].gpu_seconds,
           r->bytes_a_vertex, r->peak_bytes);
    put_text(r->note);
    putchar('}');
}

void report(const result *r)
{
    if (as_json)
        report_json(r);
    for (int k = 0; k < r->count && !as_json; k++) {
        const contender *c = &r->contenders[k];
        printf("%-19s %-12s %10.3f %10.1f %9.2f %11.0f\n", k ? "" : r->name, c->name,
               1e3 * c->seconds, 1e-6 * r->vertices / c->seconds,
               c->seconds / r->contenders[0].seconds, 1e3 * fmax(c->first - c->seconds, 0));
    }
    if (!as_json)
        printf("%20s%.0f vertices, %.0f bytes a vertex, peak %.1f MB, GPU timer %.3f ms%s%s\n", "",
               r->vertices, r->bytes_a_vertex, 1e-6 * r->peak_bytes,
               1e3 * r->contenders[0].gpu_seconds, *r->note ? "\n                    " : "",
               r->note);
    fflush(stdout);
}

void end_report(void)
{
    fputs(as_json ? "\n}}\n" : "", stdout);
}
