/* loft mesh: one file, or many into a folder. */
#include "job.h"
#include "print.h"
#include "scene.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static bool is_an_input(const options *o, const char *path)
{
    file_facts output = examine_file(path);
    for (int i = 0; output.exists && i < o->file_count; i++) {
        file_facts input = examine_file(o->files[i]);
        if (input.exists && !memcmp(input.identity, output.identity, sizeof input.identity))
            return true;
    }
    return false;
}

/* DIR/stem.format, or stem-2, stem-3 and so on if that is an earlier file's output or an input. */
static char *name_output(const options *o, const job *jobs, int index)
{
    const char *stem = jobs[index].input ? file_name_of(jobs[index].input) : "built-in";
    const char *dot = strrchr(stem, '.');
    int stem_length = (int)(dot && dot != stem ? (size_t)(dot - stem) : strlen(stem));
    for (int copy = 1;; copy++) {
        char suffix[16] = "";
        if (copy > 1)
            snprintf(suffix, sizeof suffix, "-%d", copy);
        char *path = format_text("%s%s%.*s%s.%s", o->output, *file_name_of(o->output) ? "/" : "",
                                 stem_length, stem, suffix, format_extension(o->format));
        if (!path)
            return NULL;
        bool taken = is_an_input(o, path);
        for (int i = 0; i < index && !taken; i++) /* some file systems ignore case */
            taken = same_word(jobs[i].output, path);
        if (!taken)
            return path;
        free(path);
    }
}

static void print_json_mesh(const job *j)
{
    printf(", \"reader\": \"%s\"", reader_name(j->outcome.reading.reader));
    printf(", \"triangles\": %" PRIu64 ", \"lines\": %" PRIu64
           ", \"closed\": %s, \"faces_left_out\": %u, \"open_edges\": %" PRIu64
           ", \"open_faces\": [",
           j->outcome.summary.triangles, j->outcome.summary.lines,
           j->outcome.summary.closed ? "true" : "false", j->outcome.left_out,
           j->outcome.summary.open_edges);
    fputs(list_open_faces(&j->outcome.summary).text, stdout);
    putchar(']');
    if (*j->outcome.error.message) {
        fputs(", \"missing\": ", stdout);
        print_json_text(j->outcome.error.message);
    }
}

static void print_json(const job *jobs, int count, const int tally[4])
{
    printf("{\"converted\": %d, \"partial\": %d, \"failed\": %d, \"files\": [", tally[EXIT_SUCCESS],
           tally[EXIT_PARTIAL], tally[EXIT_FAILURE]);
    for (const job *j = jobs; j < jobs + count; j++) {
        printf("%s\n  {\"input\": ", j == jobs ? "" : ",");
        print_json_text(j->input ? j->input : "built-in model");
        printf(", \"status\": \"%s\", \"%s\": ",
               j->outcome.status == EXIT_FAILURE ? "failed"
               : j->outcome.status               ? "partial"
                                                 : "ok",
               j->outcome.status == EXIT_FAILURE ? "error" : "output");
        print_json_text(j->outcome.status == EXIT_FAILURE ? j->outcome.error.message : j->output);
        if (j->outcome.status != EXIT_FAILURE)
            print_json_mesh(j);
        putchar('}');
    }
    puts("\n]}");
}

static void print_section(const loft_summary *summary)
{
    printf(": a section of %" PRIu64 " lines, ", summary->lines);
    if (summary->closed)
        printf("closed, with an area of %.6g\n", summary->area);
    else
        puts("not closed");
}

static void print_summary(const options *o, const job *jobs, int count, const int tally[4])
{
    for (const job *j = jobs; j < jobs + count && !o->to_standard_output; j++) {
        if (j->outcome.status == EXIT_FAILURE)
            continue;
        if (o->to_folder) {
            print_text(stdout, j->input ? j->input : "built-in model");
            fputs(" -> ", stdout);
        }
        print_text(stdout, j->output);
        if (o->has_section) {
            print_section(&j->outcome.summary);
            continue;
        }
        printf(": %" PRIu64 " triangles%s", j->outcome.summary.triangles,
               j->outcome.summary.closed ? ", closed" : "");
        if (j->outcome.summary.lines)
            printf(", %" PRIu64 " lines", j->outcome.summary.lines);
        putchar('\n');
    }
    if (o->to_folder)
        printf("%d converted, %d with faces left out, %d failed\n", tally[EXIT_SUCCESS],
               tally[EXIT_PARTIAL], tally[EXIT_FAILURE]);
}

static bool make_folders(const char *path)
{
    for (size_t length = 1; path[length]; length++) {
        char *above = format_text("%.*s", (int)length, path);
        if (above && !*file_name_of(above))
            make_folder(above);
        free(above);
    }
    return make_folder(path);
}

static bool run_here(const options *o, job *j)
{
    headless gl;
    loft_context *loft;
    loft_error error;
    pending_load input;
    start_load(&input, (load_desc){j->input, o, .threads = (uint32_t)o->jobs});
    bool opened = open_loft(o->device, &gl, &loft, &error);
    if (opened) {
        run_job(loft, &input, j);
    } else {
        complain("%s", error.message);
        loaded unused = finish_load(&input);
        unload(&unused);
    }
    loft_context_destroy(loft);
    headless_close(&gl);
    return opened;
}

static int run_and_report(const options *o, job *jobs, int count)
{
    if (!(count > 1 || o->timeout > 0 ? run_in_workers(o, jobs, count) : run_here(o, jobs)))
        return EXIT_FAILURE;
    int tally[4] = {0};
    for (int i = 0; i < count; i++)
        tally[jobs[i].outcome.status]++;
    if (o->json)
        print_json(jobs, count, tally);
    else
        print_summary(o, jobs, count, tally);
    return tally[EXIT_FAILURE] ? EXIT_FAILURE : tally[EXIT_PARTIAL] ? EXIT_PARTIAL : EXIT_SUCCESS;
}

int convert_files(const options *o)
{
    if (o->to_folder && !make_folders(o->output)) {
        complain("%s: cannot make the folder: %s", o->output, strerror(errno));
        return EXIT_FAILURE;
    }
    if (!o->to_folder && !o->to_standard_output && is_an_input(o, o->output)) {
        complain("%s: the output would replace the input", o->output);
        return EXIT_FAILURE;
    }
    int count = input_count(o), named = 0;
    job *jobs = calloc((size_t)count, sizeof *jobs);
    for (; jobs && named < count; named++) {
        job *j = &jobs[named];
        j->input = input_path(o, named);
        j->output = o->to_folder ? name_output(o, jobs, named) : format_text("%s", o->output);
        if (!j->output)
            break;
    }
    if (named < count)
        complain("out of memory");
    int status = jobs && named == count ? run_and_report(o, jobs, count) : EXIT_FAILURE;
    for (int i = 0; i < named; i++)
        free(jobs[i].output);
    free(jobs);
    return status;
}
