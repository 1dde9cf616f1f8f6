/* Reading STEP within the process: the parser alone, and how the whole reader's cost grows. */
#include "bench.h"
#include "step/text.h"
#include "step_text.h"

#include <stdio.h>
#include <stdlib.h>

/* ---- Files that grow in one way ---- */

static step_text many_solids(int count)
{
    step_text s = step_begin();
    int *solids = or_give_up(calloc((size_t)count, sizeof *solids));
    for (int k = 0; k < count; k++)
        solids[k] = step_box(&s, "", vec_of(2 * k, 0, 0), 1);
    step_part(&s, "boxes", solids, (size_t)count);
    free(solids);
    step_end(&s);
    return s;
}

static step_text many_instances(int count)
{
    step_text s = step_begin();
    const int box = step_box(&s, "", vec_of(0, 0, 0), 1);
    const step_product part = step_part(&s, "box", &box, 1), top = step_part(&s, "row", NULL, 0);
    for (int k = 0; k < count; k++)
        step_place(&s, top, part, "", frame_at(2 * k, 0, 0));
    step_end(&s);
    return s;
}

static step_text many_holes(int count)
{
    enum { ROWS = 20 };
    step_text s = step_begin();
    const int columns = count / ROWS;
    const step_plate plate = {.size = vec_of(columns, ROWS, 1), columns, ROWS, .radius = 0.3};
    const int solid = step_put(&s, "MANIFOLD_SOLID_BREP('',#%d)", step_plate_shell(&s, plate));
    step_part(&s, "plate", &solid, 1);
    step_end(&s);
    return s;
}

static void read_and_prepare(void *data)
{
    const step_text *text = data;
    loft_model *model;
    loft_prepared *prepared;
    loft_error error;
    if (loft_model_parse("generated", text->at, text->size, &model, &error) != LOFT_OK ||
        loft_prepare_faces(&model->faces, NULL, &prepared, &error) != LOFT_OK)
        give_up("%s", error.message);
    loft_prepared_destroy(prepared);
    loft_model_destroy(model);
}

void step_growth(void)
{
    enum { GROWTH = 10 };
    static const struct {
        const char *noun;
        step_text (*make)(int count);
        int count;
    } kinds[] = {{"solids", many_solids, 1000},
                 {"instances", many_instances, 10000},
                 {"holes", many_holes, 1000}};
    for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++) {
        step_text usual = kinds[k].make(kinds[k].count);
        step_text large = kinds[k].make(GROWTH * kinds[k].count);
        result r = {0};
        snprintf(r.name, sizeof r.name, "step-%s", kinds[k].noun);
        enter(&r, (contender){.name = "loft", .run = read_and_prepare, .data = &usual});
        enter(&r, (contender){.name = "ten_times", .run = read_and_prepare, .data = &large});
        race_long(&r);
        add_note(&r, "%d %s", kinds[k].count, kinds[k].noun);
        report(&r);
        free(usual.at);
        free(large.at);
    }
}

/* ---- Parsing ---- */

#ifdef HAVE_OCCT
static void ignore_progress(void *user, double done)
{
    (void)user;
    (void)done;
}

typedef struct parsing {
    const step_text *text;
    lf_arena arena;
    lf_step_file file;
} parsing;

static void parse_in_arena(void *data)
{
    parsing *p = data;
    lf_parse_step(&p->arena, p->text->at, p->text->size, (lf_ticker){ignore_progress, NULL},
                  &p->file);
}

static void parse_with_loft(void *text)
{
    lf_heap heap = {0};
    parsing p = {text, .arena.heap = &heap};
    if (lf_arena_try(&p.arena, parse_in_arena, &p) != LOFT_OK)
        give_up("%s", heap.error.message);
    lf_arena_free(&p.arena);
}

static void parse_with_peer(void *data)
{
    const step_text *text = data;
    parse_with_occt(text->at, text->size);
}

static step_text text_of_file(const char *path)
{
    FILE *file = fopen(path, "rb");
    if (!file || fseek(file, 0, SEEK_END) != 0)
        give_up("cannot read %s", path);
    step_text text = {.size = (size_t)ftell(file)};
    text.at = or_give_up(malloc(text.size));
    rewind(file);
    if (fread(text.at, 1, text.size, file) != text.size)
        give_up("cannot read %s", path);
    fclose(file);
    return text;
}

void step_parse(void)
{
    const char *path = getenv("LOFT_ASSEMBLY");
    step_text text = path ? text_of_file(path) : many_solids(1000);
    result r = {.name = "step-parse"};
    enter(&r, (contender){.name = "loft", .run = parse_with_loft, .data = &text});
    enter(&r, (contender){.name = "occt_parser", .run = parse_with_peer, .data = &text});
    race_long(&r);
    add_note(&r, "%.0f MB/s", 1e-6 * (double)text.size / r.contenders[0].seconds);
    report(&r);
    free(text.at);
}
#endif
