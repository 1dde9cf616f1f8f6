/* Writes a file again in its plainest form, for Open CASCADE: see lf_plain_file. */
#include "step/reading.h"

#include <stdio.h>

typedef struct writer {
    lf_reading *r;
    char *text; /* NULL while it only counts */
    size_t size;
    const char *reached; /* in the entity's text */
    const int *heights;
} writer;

/* ---- Cycles ---- */

/* Open CASCADE follows references by recursion, so a cycle or a very long chain overflows its
 * stack. An entity's height is the longest chain from it. One that would close a cycle, or pass the
 * most, is cut out. Sound files stay under 30. */
enum { MOST_HEIGHT = 500, UNSEEN = 0, BEING_MEASURED = -1, CUT_OUT = -2 };

static int measure_entity(const lf_entities *all, int *heights, const lf_entity *e, int depth);

static int measure_values(const lf_entities *all, int *heights, const lf_value *values,
                          uint32_t count, int depth)
{
    int height = 0;
    for (uint32_t k = 0; k < count && height < MOST_HEIGHT; k++) {
        const lf_value *value = &values[k];
        int below = 0;
        if (value->kind == LF_REFERENCE)
            below = measure_entity(all, heights, value->entity, depth + 1);
        else if (value->kind == LF_LIST || value->kind == LF_TYPED)
            below = measure_values(all, heights, value->items, value->count, depth + 1);
        height = LF_MAX(height, below);
    }
    return height;
}

static int measure_entity(const lf_entities *all, int *heights, const lf_entity *e, int depth)
{
    int *height = &heights[lf_entity_number(all, e)];
    if (*height == BEING_MEASURED || (*height == UNSEEN && depth > MOST_HEIGHT))
        return MOST_HEIGHT;
    if (*height == UNSEEN) {
        *height = BEING_MEASURED;
        const int below = measure_values(all, heights, e->values, e->count, depth);
        *height = below < MOST_HEIGHT ? below + 1 : CUT_OUT;
    }
    return LF_MAX(*height, 0);
}

static const int *measure_heights(lf_reading *r)
{
    int *heights = lf_arena_alloc(&r->arena, r->all.file.count, sizeof *heights);
    for (size_t k = 0; k < r->all.file.count; k++) {
        const lf_entity *e = &r->all.file.entities[k];
        measure_entity(&r->all, heights, e, 0);
        if (heights[k] == CUT_OUT)
            lf_remark_missing(r, true, lf_title(e).text, "its references have no end");
    }
    return heights;
}

/* ---- Text ---- */

static void put_character(writer *w, char c)
{
    if (w->text)
        w->text[w->size] = c;
    w->size++;
}

static void put_text(writer *w, const char *text)
{
    while (*text)
        put_character(w, *text++);
}

static void copy_in_capitals(writer *w, const char *end)
{
    for (; w->reached < end; w->reached++) {
        const char c = *w->reached;
        put_character(w, (char)(c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c));
    }
}

/* Quotes and backslashes are escaped like the rest, so no reader can take one amiss. */
static void put_escaped(writer *w, const char *utf8)
{
    for (size_t left = strlen(utf8), length = 1; left && length; left -= length, utf8 += length) {
        uint32_t code;
        char escape[32];
        length = lf_read_utf8(utf8, left, &code);
        if (code >= ' ' && code <= '~' && code != '\'' && code != '\\') {
            put_character(w, (char)code);
            continue;
        }
        if (code > 0xFFFF)
            snprintf(escape, sizeof escape, "\\X2\\%04X%04X\\X0\\", 0xD7C0 + (code >> 10),
                     0xDC00 + (code & 0x3FF));
        else
            snprintf(escape, sizeof escape, "\\X2\\%04X\\X0\\", code);
        put_text(w, escape);
    }
}

/* `alias` takes the place of each string, unless it is NULL. */
static void put_values(writer *w, const lf_value *values, uint32_t count, const char *alias)
{
    lf_reading *r = w->r;
    lf_name_decoder names = *r->job->source->names; /* only names that are shown deserve a note */
    for (const lf_value *value = values; count && value < values + count; value++) {
        if (value->kind == LF_LIST || value->kind == LF_TYPED)
            put_values(w, value->items, value->count, alias);
        if (value->kind != LF_STRING || (!value->count && !alias))
            continue;
        copy_in_capitals(w, value->text);
        put_escaped(w,
                    alias ? alias : lf_decode_string(&r->face_arena, value, &names, r->is_legacy));
        w->reached += value->count;
    }
}

/* No name of a file is left but those that Loft has followed. */
static const char *alias_of(const lf_reading *r, const lf_entity *e)
{
    static const lf_step_type renamed[] = {STEP_DOCUMENT, STEP_EXTERNAL_SOURCE,
                                           STEP_APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT,
                                           STEP_NEXT_ASSEMBLY_USAGE_OCCURRENCE};
    const char *name = lf_made_of(r, e)->thing;
    for (size_t k = 0; k < LF_COUNT(renamed); k++)
        if (lf_is(&r->all, e, renamed[k]))
            return name ? name : "";
    return NULL;
}

static void put_file(writer *w)
{
    const lf_step_file *file = &w->r->all.file;
    put_text(w, "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n"
                "FILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('AUTOMOTIVE_DESIGN'));\n"
                "ENDSEC;\nDATA;\n");
    for (const lf_entity *e = file->entities; e < file->entities + file->count; e++) {
        char number[32];
        if (w->heights[e - file->entities] == CUT_OUT)
            continue;
        /* A reader that knows no paths would give such a style to all the placements. */
        if (!e->length || lf_is(&w->r->all, e, STEP_CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM))
            continue;
        snprintf(number, sizeof number, "#%llu=", (unsigned long long)e->id);
        put_text(w, number);
        w->reached = e->text;
        put_values(w, e->values, e->count, alias_of(w->r, e));
        copy_in_capitals(w, e->text + e->length);
        put_character(w, '\n');
        lf_arena_free(&w->r->face_arena);
    }
    put_text(w, "ENDSEC;\nEND-ISO-10303-21;\n");
}

void lf_write_plain_file(lf_reading *r)
{
    lf_step_job *job = r->job;
    writer counter = {r, .heights = measure_heights(r)};
    put_file(&counter);
    writer w = {r, lf_arena_alloc_unset(job->arena, counter.size, 1), .heights = counter.heights};
    put_file(&w);
    while (job->model->plain_files.count <= r->number)
        LF_PUSH(job->arena, job->model->plain_files, (lf_plain_file){NULL, 0});
    job->model->plain_files.at[r->number] = (lf_plain_file){w.text, w.size};
}
