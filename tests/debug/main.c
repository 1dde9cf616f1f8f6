/* debug-face: dumps one face of a model, and replays a dump. docs/faces.md describes it. */
#include "debug/checks.h"
#include "debug/dump.h"

#include <errno.h>
#include <loft/occt.h>
#include <stdlib.h>

static const char usage[] =
    "Usage: debug-face check MODEL            check the invariants of all its faces\n"
    "       debug-face dump MODEL FACE OUT    write OUT.face and OUT.svg; FACE counts from 0\n"
    "       debug-face replay DUMP [OUT]      check each step, and draw it as OUT-STEP-STAGE.svg\n"
    "With --occt before the command, Open CASCADE reads a STEP file, and not Loft.\n"
    "Exit status: 0 done, 1 error or broken invariant, 2 wrong usage, 3 the face is left out.\n";

enum { EXIT_USAGE = 2, EXIT_LEFT_OUT = 3 };

typedef struct run {
    lf_arena arena;
    const char *input, *face, *output;
    loft_model *model;
    FILE *dump_file;
    bool uses_occt; /* for STEP too */
    bool each_step; /* is drawn and reported, rather than the last one only */
    size_t step, steps;
    int status;
} run;

/* A file is built in memory, and replaces the old one only when it is whole. */
typedef struct text {
    FILE *file;
    char *bytes;
    size_t size;
} text;

static void begin_text(run *s, text *t)
{
    t->file = open_memstream(&t->bytes, &t->size);
    if (!t->file)
        lf_raise(&s->arena, LOFT_ERROR_MEMORY, "out of memory");
}

static void save_text(run *s, text *t, const char *suffix)
{
    char *path = lf_arena_alloc(&s->arena, strlen(s->output) + strlen(suffix) + 1, 1);
    sprintf(path, "%s%s", s->output, suffix);
    if (fclose(t->file) != 0)
        lf_raise(&s->arena, LOFT_ERROR_MEMORY, "out of memory");
    loft_status status = loft_file_write(path, t->bytes, t->size, &s->arena.heap->error);
    free(t->bytes);
    if (status != LOFT_OK)
        lf_raise_again(&s->arena);
}

static void after_step(void *user, const lf_preparation *p, const lf_face *face, lf_stage stage)
{
    (void)p;
    run *s = user;
    s->step++;
    const char *broken = lf_check_invariants(face, stage);
    if (s->each_step)
        printf("%2zu %-14s %zu uses, %zu + %zu lines, %zu pieces, %zu cells\n", s->step,
               lf_stage_name(stage), face->region.uses.count, face->lattice.lines[0].count,
               face->lattice.lines[1].count, face->base.pieces.count, face->base.cells.count);
    if (s->output && (s->each_step || broken || lf_is_left_out(face) || s->step == s->steps)) {
        char suffix[64] = ".svg";
        if (s->each_step)
            snprintf(suffix, sizeof suffix, "-%02zu-%s.svg", s->step, lf_stage_name(stage));
        text picture;
        begin_text(s, &picture);
        write_svg(picture.file, face, stage);
        save_text(s, &picture, suffix);
    }
    if (broken)
        lf_raise(&s->arena, LOFT_ERROR_ARGUMENT, "after %s: %s", lf_stage_name(stage), broken);
}

static outcome replay_and_report(run *s, const dump *d)
{
    s->steps = d->steps.count;
    outcome result = replay_face(&s->arena, d, (lf_observer){.after = after_step, .user = s});
    if (result.error)
        printf("the face is left out: %s\n", result.error);
    else
        printf("the face has %zu cells\n", result.cells);
    s->status = result.error ? EXIT_LEFT_OUT : EXIT_SUCCESS;
    return result;
}

static const loft_faces_desc *read_faces(run *s)
{
    loft_error *error = &s->arena.heap->error;
#ifdef HAVE_OCCT
    const char *format = loft_cad_format(s->input);
    loft_status status = format && (s->uses_occt || strcmp(format, "STEP") != 0)
                             ? loft_occt_read(s->input, NULL, &s->model, error)
                             : loft_model_read(s->input, &s->model, error);
#else
    loft_status status = loft_model_read(s->input, &s->model, error);
#endif
    if (status != LOFT_OK)
        lf_raise_again(&s->arena);
    return &s->model->faces;
}

static void check_command(void *data)
{
    run *s = data;
    const loft_faces_desc *faces = read_faces(s);
    if (!invariants_hold(faces, &s->arena.heap->error))
        lf_raise_again(&s->arena);
    printf("the invariants hold for all %u faces\n", faces->count);
}

static void dump_command(void *data)
{
    run *s = data;
    char *end;
    long long number = strtoll(s->face, &end, 10);
    if (end == s->face || *end || number < 0 || number > UINT32_MAX)
        lf_raise(&s->arena, LOFT_ERROR_ARGUMENT, "\"%s\" is not the number of a face", s->face);
    outcome in_model;
    dump d = record_face(&s->arena, read_faces(s), (uint32_t)number, &in_model);
    text file;
    begin_text(s, &file);
    write_dump(&s->arena, file.file, &d);
    save_text(s, &file, ".face");
    if (replay_and_report(s, &d).digest != in_model.digest)
        printf("warning: in the model it comes out otherwise, with %zu cells; "
               "a dump does not hold the vertices that other faces merge\n",
               in_model.cells);
}

static void replay_command(void *data)
{
    run *s = data;
    s->dump_file = fopen(s->input, "rb");
    if (!s->dump_file)
        lf_raise(&s->arena, LOFT_ERROR_FILE, "%s: %s", s->input, strerror(errno));
    dump d = read_dump(&s->arena, s->dump_file);
    s->each_step = true;
    replay_and_report(s, &d);
}

int main(int argc, char **argv)
{
    lf_heap heap = {0};
    const bool uses_occt = argc > 1 && strcmp(argv[1], "--occt") == 0;
    argc -= uses_occt;
    argv += uses_occt;
    run s = {.arena.heap = &heap, .input = argc > 2 ? argv[2] : NULL, .uses_occt = uses_occt};
    void (*command)(void *) = NULL;
    if (argc == 3 && strcmp(argv[1], "check") == 0) {
        command = check_command;
    } else if (argc == 5 && strcmp(argv[1], "dump") == 0) {
        command = dump_command;
        s.face = argv[3];
        s.output = argv[4];
    } else if ((argc == 3 || argc == 4) && strcmp(argv[1], "replay") == 0) {
        command = replay_command;
        s.output = argc == 4 ? argv[3] : NULL;
    } else {
        fputs(usage, stderr);
        return EXIT_USAGE;
    }
    if (lf_arena_try(&s.arena, command, &s) != LOFT_OK) {
        fprintf(stderr, "debug-face: %s\n", heap.error.message);
        s.status = EXIT_FAILURE;
    }
    if (s.dump_file)
        fclose(s.dump_file);
    loft_model_destroy(s.model);
    lf_arena_free(&s.arena);
    return s.status;
}
