/* loft mesh: one file, or many into a folder. */
#include "print.h"
#include "scene.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct job {
    const char *input;
    char *output;
    int status;
    uint32_t left_out;
    loft_summary summary;
    loft_error error; /* or, if it is partial, what is missing */
} job;

static bool is_an_input(const options *o, const char *path)
{
    struct stat output, input;
    if (stat(path, &output) != 0)
        return false;
    for (int i = 0; i < o->file_count; i++)
        if (o->files[i] && stat(o->files[i], &input) == 0 && input.st_dev == output.st_dev &&
            input.st_ino == output.st_ino)
            return true;
    return false;
}

/* DIR/stem.format, or stem-2, stem-3 and so on if that is an earlier file's output or an input. */
static char *name_output(const options *o, const job *jobs, int index)
{
    const char *input = jobs[index].input ? jobs[index].input : "built-in",
               *slash = strrchr(input, '/');
    const char *stem = slash ? slash + 1 : input, *dot = strrchr(stem, '.');
    for (int copy = 1;; copy++) {
        char suffix[16] = "", *path;
        if (copy > 1)
            snprintf(suffix, sizeof suffix, "-%d", copy);
        if (asprintf(&path, "%s%s%.*s%s.%s", o->output,
                     o->output[strlen(o->output) - 1] == '/' ? "" : "/",
                     (int)(dot && dot != stem ? (size_t)(dot - stem) : strlen(stem)), stem, suffix,
                     format_extension(o->format)) < 0)
            return NULL;
        bool taken = is_an_input(o, path);
        for (int i = 0; i < index && !taken; i++)
            taken = jobs[i].output &&
                    !strcasecmp(jobs[i].output, path); /* some file systems ignore case */
        if (!taken)
            return path;
        free(path);
    }
}

static void convert(const options *o, loft_context *loft, job *j)
{
    scene s;
    bool done = scene_open(&s, loft, j->input, o, 0) && scene_evaluate(&s, o) &&
                scene_export(&s, o->format, j->output, &j->summary);
    j->left_out = s.left_out;
    j->error = s.error;
    j->status = !done ? EXIT_FAILURE : scene_is_partial(&s) ? EXIT_PARTIAL : EXIT_SUCCESS;
    if (!done)
        complain("%s", s.error.message);
    if (done && s.left_out)
        complain("%s: warning: written without %u of its %u faces", s.name, s.left_out,
                 s.model->faces.count);
    if (done && s.model->missing)
        snprintf(j->error.message, sizeof j->error.message, "%s", s.model->missing);
    if (done)
        scene_warn_if_open(&s, &j->summary);
    if (done && j->summary.rounded_away)
        complain("%s: warning: %" PRIu64 " triangles are too small for this format's floats so far "
                 "from zero; OBJ and glTF keep them",
                 s.name, j->summary.rounded_away);
    if (done && j->summary.lines && o->format == LOFT_FORMAT_STL)
        complain("%s: warning: STL cannot hold its curves; OBJ can", s.name);
    scene_close(&s);
}

static void print_json_mesh(const job *j)
{
    printf(", \"triangles\": %" PRIu64 ", \"lines\": %" PRIu64
           ", \"closed\": %s, \"faces_left_out\": %u, \"open_edges\": %" PRIu64
           ", \"open_faces\": [",
           j->summary.triangles, j->summary.lines, j->summary.closed ? "true" : "false",
           j->left_out, j->summary.open_edges);
    print_open_faces(stdout, &j->summary);
    putchar(']');
    if (*j->error.message) {
        fputs(", \"missing\": ", stdout);
        print_json_text(j->error.message);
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
               j->status == EXIT_FAILURE ? "failed"
               : j->status               ? "partial"
                                         : "ok",
               j->status == EXIT_FAILURE ? "error" : "output");
        print_json_text(j->status == EXIT_FAILURE ? j->error.message : j->output);
        if (j->status != EXIT_FAILURE)
            print_json_mesh(j);
        putchar('}');
    }
    puts("\n]}");
}

static void print_summary(const options *o, const job *jobs, int count, const int tally[4])
{
    for (const job *j = jobs; j < jobs + count; j++) {
        if (j->status == EXIT_FAILURE)
            continue;
        if (o->to_folder) {
            print_text(stdout, j->input ? j->input : "built-in model");
            fputs(" -> ", stdout);
        }
        print_text(stdout, j->output);
        printf(": %" PRIu64 " triangles%s", j->summary.triangles,
               j->summary.closed ? ", closed" : "");
        if (j->summary.lines)
            printf(", %" PRIu64 " lines", j->summary.lines);
        putchar('\n');
    }
    if (o->to_folder)
        printf("%d converted, %d with faces left out, %d failed\n", tally[EXIT_SUCCESS],
               tally[EXIT_PARTIAL], tally[EXIT_FAILURE]);
}

static bool make_folders(const char *path)
{
    char *copy = strdup(path);
    for (char *slash = copy; slash && (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        mkdir(copy, 0777);
    }
    free(copy);
    return mkdir(path, 0777) == 0 || errno == EEXIST;
}

int convert_files(const options *o, loft_context *loft)
{
    if (o->to_folder && !make_folders(o->output)) {
        complain("%s: cannot make the folder: %s", o->output, strerror(errno));
        return EXIT_FAILURE;
    }
    if (!o->to_folder && is_an_input(o, o->output)) {
        complain("%s: the output would replace the input", o->output);
        return EXIT_FAILURE;
    }
    int count = input_count(o), tally[4] = {0}, done = 0;
    job *jobs = calloc((size_t)count, sizeof *jobs);
    for (; jobs && done < count; done++) {
        job *j = &jobs[done];
        j->input = input_path(o, done);
        j->output = o->to_folder ? name_output(o, jobs, done) : strdup(o->output);
        if (!j->output)
            break;
        if (count > 1 && isatty(STDERR_FILENO)) {
            fprintf(stderr, "[%d/%d] ", done + 1, count);
            print_text(stderr, j->input);
            fputc('\n', stderr);
        }
        convert(o, loft, j);
        tally[j->status]++;
    }
    if (done < count)
        complain("out of memory");
    else if (o->json)
        print_json(jobs, count, tally);
    else
        print_summary(o, jobs, count, tally);
    for (int i = 0; i < done; i++)
        free(jobs[i].output);
    free(jobs);
    return done < count || tally[EXIT_FAILURE] ? EXIT_FAILURE
           : tally[EXIT_PARTIAL]               ? EXIT_PARTIAL
                                               : EXIT_SUCCESS;
}
