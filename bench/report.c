/* Writes the results: as a table, as JSON, or as a page of Markdown for a bug report. */
#include "bench.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static report_format format;
static int reported, faults;

void give_up(const char *message, ...)
{
    va_list values;
    va_start(values, message);
    fputs("loft-bench: ", stderr);
    vfprintf(stderr, message, values);
    va_end(values);
    fputc('\n', stderr);
    exit(EXIT_FAILURE);
}

void *or_give_up(void *memory)
{
    if (!memory)
        give_up("out of memory");
    return memory;
}

void add_note(result *r, const char *text, ...)
{
    size_t used = strlen(r->note);
    va_list values;
    va_start(values, text);
    vsnprintf(r->note + used, sizeof r->note - used, text, values);
    va_end(values);
}

void disagree(result *r, const char *peer, const char *how)
{
    fprintf(stderr, "loft-bench: %s: %s and Loft %s\n", r->name, peer, how);
    r->differing_peer = peer;
}

static void put_text(const char *text)
{
    putchar('"');
    for (const unsigned char *c = (const unsigned char *)text; *c; c++)
        printf(*c < ' ' || *c > '~' || *c == '"' || *c == '\\' ? "\\u%04x" : "%c", *c);
    putchar('"');
}

static const char *gl_text(GLenum name)
{
    const char *text = (const char *)glGetString(name);
    return text ? text : "unknown";
}

void start_report(const loft_context_info *info, report_format chosen)
{
    const char *kind = info->software ? " (software)" : "";
    format = chosen;
    if (format == AS_JSON) {
        fputs("{\"device\": ", stdout);
        put_text(info->device);
        fputs(", \"driver\": ", stdout);
        put_text(gl_text(GL_VERSION));
        printf(", \"software\": %s, \"cases\": {", info->software ? "true" : "false");
    } else if (format == AS_PAGE) {
        printf(
            "# Loft's benchmark\n\n```\nLoft    %s\ndevice  %s%s\nvendor  %s\ndriver  %s\n```\n\n",
            LOFT_VERSION, info->device, kind, gl_text(GL_VENDOR), gl_text(GL_VERSION));
        puts("| case | agrees with the reference | ms | GPU timer, ms | its time / ours |\n"
             "|---|---|--:|--:|---|");
    } else {
        printf("device: %s%s\ndriver: %s\n\n%-19s %-13s %10s %10s %9s %11s\n", info->device, kind,
               gl_text(GL_VERSION), "case", "contender", "ms", "Mvertex/s", "its/ours",
               "compile ms");
    }
    fflush(stdout);
}

static bool is_wrong(const result *r)
{
    return r->checked && r->off > 1;
}

static void put_agreement(const result *r)
{
    if (!r->checked)
        fputs("no mesh to check", stdout);
    else
        printf("%s, at %.2g of the allowed error", is_wrong(r) ? "NO" : "yes", r->off);
    if (r->differing_peer)
        printf("; %s DIFFERS", r->differing_peer);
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
    printf(", \"agrees\": %s}", !r->checked ? "null" : is_wrong(r) ? "false" : "true");
}

static void report_row(const result *r)
{
    const contender *ours = r->contenders;
    printf("| %s | ", r->name);
    put_agreement(r);
    printf(" | %.3f | %.3f | ", 1e3 * ours->seconds, 1e3 * ours->gpu_seconds);
    for (const contender *c = ours + 1; c < ours + r->count; c++)
        printf("%s`%s` %.2f", c > ours + 1 ? ", " : "", c->name, c->seconds / ours->seconds);
    puts(" |");
}

static void report_lines(const result *r)
{
    for (int k = 0; k < r->count; k++) {
        const contender *c = &r->contenders[k];
        printf("%-19s %-13s %10.3f %10.1f %9.2f %11.0f\n", k ? "" : r->name, c->name,
               1e3 * c->seconds, 1e-6 * r->vertices / c->seconds,
               c->seconds / r->contenders[0].seconds, 1e3 * fmax(c->first - c->seconds, 0));
    }
    printf("%20s%.0f vertices, %.0f bytes a vertex, peak %.1f MB, GPU timer %.3f ms\n", "",
           r->vertices, r->bytes_a_vertex, 1e-6 * r->peak_bytes,
           1e3 * r->contenders[0].gpu_seconds);
    printf("%20sagrees with the reference: ", "");
    put_agreement(r);
    putchar('\n');
    if (*r->note)
        printf("%20s%s\n", "", r->note);
}

/* Each result is written at once, so that a driver that hangs leaves the earlier ones. */
void report(const result *r)
{
    faults += is_wrong(r) || r->differing_peer;
    if (format == AS_JSON)
        report_json(r);
    else if (format == AS_PAGE)
        report_row(r);
    else
        report_lines(r);
    fflush(stdout);
}

void report_best_kernel(const loft_kernel *best, double gain)
{
    fprintf(format == AS_PAGE ? stdout : stderr,
            "\nThe best kernel setting is %.2f times as fast as the default. To pin it:\n\n"
            "    loft_context_desc desc = {.kernel = {%s, %u, %u, %u}};\n",
            gain, best->walk == LOFT_WALK_ROWS ? "LOFT_WALK_ROWS" : "LOFT_WALK_COLUMNS",
            best->lines, best->run, best->group_size);
}

bool end_report(void)
{
    fputs(format == AS_JSON ? "\n}}\n" : "", stdout);
    if (faults)
        fprintf(stderr, "loft-bench: %d results disagree with the reference or a peer\n", faults);
    return !faults;
}
