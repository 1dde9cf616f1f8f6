/* A dump as text: keywords and numbers, with white space between them.
 *
 * Each function here both writes and reads its part, so the two cannot disagree. They work on
 * copies, since the descriptors that a dump points to are constant. */
#include "debug/dump.h"

#include <ctype.h>
#include <stdlib.h>

enum { FORMAT_VERSION = 1, LONGEST_WORD = 63 };

typedef struct stream {
    lf_arena *arena;
    FILE *file;
    bool reading;
    unsigned line;
    size_t file_bytes;             /* when reading; no count can be higher */
    LF_ARRAY(const void *) shared; /* edges and vertices, which are told apart by their address */
    LF_ARRAY(bool) is_edge;
} stream;

/* ---- Words and numbers ---- */

static _Noreturn void refuse(const stream *s, const char *wanted, const char *found)
{
    lf_raise(s->arena, LOFT_ERROR_FORMAT, "line %u: %s should come, not \"%s\"", s->line, wanted,
             *found ? found : "the end of the file");
}

static void read_word(stream *s, char word[LONGEST_WORD + 1])
{
    int c = fgetc(s->file), length = 0;
    for (; isspace(c); c = fgetc(s->file))
        s->line += c == '\n';
    for (; c != EOF && !isspace(c); c = fgetc(s->file)) {
        word[length] = '\0';
        if (length == LONGEST_WORD)
            refuse(s, "a shorter word", word);
        word[length++] = (char)(isprint(c) ? c : '?');
    }
    word[length] = '\0';
    ungetc(c, s->file);
}

/* Starts a line. */
static void keyword(stream *s, const char *name)
{
    char word[LONGEST_WORD + 1];
    if (!s->reading) {
        fprintf(s->file, "%s%s", s->line++ > 1 ? "\n" : "", name);
        return;
    }
    read_word(s, word);
    if (strcmp(word, name) != 0)
        refuse(s, name, word);
}

static void number(stream *s, double *value)
{
    char word[LONGEST_WORD + 1], *end;
    if (!s->reading) {
        fprintf(s->file, " %.17g", *value);
        return;
    }
    read_word(s, word);
    *value = strtod(word, &end);
    if (end == word || *end)
        refuse(s, "a number", word);
}

static void numbers(stream *s, const char *name, double *values, size_t count)
{
    keyword(s, name);
    for (size_t k = 0; k < count; k++)
        number(s, &values[k]);
}

/* Takes the value to write, and gives the one that was written or read. */
static uint32_t whole(stream *s, size_t value, size_t most)
{
    double x = (double)value;
    number(s, &x);
    if (s->reading && !(x >= 0 && x <= (double)most && x == floor(x)))
        lf_raise(s->arena, LOFT_ERROR_FORMAT, "line %u: %g is not a whole number up to %zu",
                 s->line, x, most);
    return (uint32_t)x;
}

static uint32_t named(stream *s, const char *name, size_t value, size_t most)
{
    keyword(s, name);
    return whole(s, value, most);
}

/* Memory for `count` items: a copy of `source` for writing, or zeroed for reading. */
static void *items(stream *s, const void *source, size_t count, size_t size)
{
    if (!s->reading)
        return lf_arena_copy(s->arena, source, count, size);
    if (count > s->file_bytes)
        lf_raise(s->arena, LOFT_ERROR_FORMAT, "line %u: the file is too short for %zu items",
                 s->line, count);
    return lf_arena_alloc(s->arena, count, size);
}

static const double *optional_numbers(stream *s, const char *name, const double *source,
                                      size_t count)
{
    if (!named(s, name, source != NULL, 1))
        return NULL;
    double *values = items(s, source, count, sizeof *values);
    for (size_t k = 0; k < count; k++)
        number(s, &values[k]);
    return values;
}

/* ---- Geometry ---- */

static const loft_nurbs *nurbs(stream *s, const loft_nurbs *source)
{
    if (!named(s, "has-nurbs", source != NULL, 1))
        return NULL;
    loft_nurbs *n = items(s, source, 1, sizeof *n);
    for (int d = 0; d < 2; d++) {
        n->order[d] = named(s, "order", n->order[d], UINT32_MAX);
        n->count[d] = named(s, "count", n->count[d], LOFT_MAX_PATCHES);
        n->periodic[d] = named(s, "periodic", n->periodic[d], 1);
        numbers(s, "domain", n->domain[d], 2);
        n->knot_count[d] = named(s, "knot-count", n->knot_count[d], UINT32_MAX);
        n->knots[d] = optional_numbers(s, "has-knots", n->knots[d], n->knot_count[d]);
    }
    size_t points = (size_t)n->count[0] * LF_MAX(n->count[1], 1);
    n->points = optional_numbers(s, "has-points", n->points, 3 * points);
    n->weights = optional_numbers(s, "has-weights", n->weights, points);
    return n;
}

static void curve(stream *s, loft_curve *c)
{
    c->kind = (loft_curve_kind)named(s, "curve-kind", c->kind, INT32_MAX);
    numbers(s, "range", c->range, 2);
    if (c->kind == LOFT_CURVE_NURBS) {
        c->nurbs = nurbs(s, c->nurbs);
        return;
    }
    numbers(s, "origin", c->origin, 3);
    numbers(s, "x", c->x, 3);
    numbers(s, "y", c->y, 3);
}

static void surface(stream *s, loft_surface *f)
{
    f->kind = (loft_surface_kind)named(s, "surface-kind", f->kind, INT32_MAX);
    if (f->kind == LOFT_SURFACE_NURBS) {
        f->nurbs = nurbs(s, f->nurbs);
        return;
    }
    numbers(s, "origin", f->origin, 3);
    numbers(s, "x", f->x, 3);
    numbers(s, "y", f->y, 3);
    numbers(s, "z", f->z, 3);
    numbers(s, "radius", &f->radius, 1);
    numbers(s, "minor", &f->minor, 1);
    numbers(s, "angle", &f->angle, 1);
    bool swept = f->kind == LOFT_SURFACE_REVOLUTION || f->kind == LOFT_SURFACE_EXTRUSION;
    if (named(s, "has-profile", swept && f->profile, 1)) {
        loft_curve *profile = items(s, f->profile, 1, sizeof *profile);
        curve(s, profile);
        f->profile = profile;
    }
}

/* An edge or a vertex is written as its number, from 1, or 0 for none. Its content follows the
 * first time only. Gives memory for that content, or else NULL with `object` set. */
static void *shared_object(stream *s, bool is_edge, const void **object, size_t size)
{
    size_t index = 0;
    while (index < s->shared.count && s->shared.at[index] != *object)
        index++;
    size_t id = named(s, is_edge ? "edge" : "vertex", *object ? index + 1 : 0, s->shared.count + 1);
    if (id <= s->shared.count) {
        if (id && s->is_edge.at[id - 1] != is_edge)
            lf_raise(s->arena, LOFT_ERROR_FORMAT, "line %u: %zu is an edge and a vertex", s->line,
                     id);
        *object = id ? s->shared.at[id - 1] : NULL;
        return NULL;
    }
    void *content = items(s, *object, 1, size);
    if (s->reading)
        *object = content;
    LF_PUSH(s->arena, s->shared, *object);
    LF_PUSH(s->arena, s->is_edge, is_edge);
    return content;
}

static const double *vertex(stream *s, const double *source)
{
    const void *object = source;
    double *position = shared_object(s, false, &object, 3 * sizeof *position);
    if (position)
        numbers(s, "at", position, 3);
    return object;
}

static const loft_edge *edge(stream *s, const loft_edge *source)
{
    const void *object = source;
    loft_edge *e = shared_object(s, true, &object, sizeof *e);
    if (e) {
        curve(s, &e->curve);
        numbers(s, "tolerance", &e->tolerance, 1);
        e->ends[0] = vertex(s, e->ends[0]);
        e->ends[1] = vertex(s, e->ends[1]);
    }
    return object;
}

static void face(stream *s, loft_face *f)
{
    surface(s, &f->surface);
    f->reversed = named(s, "reversed", f->reversed, 1);
    f->whole = named(s, "whole", f->whole, 1);
    f->flags = named(s, "flags", f->flags, LOFT_DIRECTED_LOOPS | LF_SHELL_FLAGS);
    f->loop_count = named(s, "loops", f->loop_count, LOFT_MAX_TRIMS);
    loft_loop *loops = items(s, f->loops, f->loop_count, sizeof *loops);
    for (loft_loop *loop = loops; loop != loops + f->loop_count; loop++) {
        loop->count = named(s, "trims", loop->count, LOFT_MAX_TRIMS);
        loft_trim *trims = items(s, loop->trims, loop->count, sizeof *trims);
        for (loft_trim *trim = trims; trim != trims + loop->count; trim++) {
            curve(s, &trim->curve);
            trim->edge = edge(s, trim->edge);
        }
        loop->trims = trims;
    }
    f->loops = loops;
}

/* ---- Steps ---- */

static lf_stage stage(stream *s, lf_stage value)
{
    char word[LONGEST_WORD + 1];
    keyword(s, "step");
    if (!s->reading) {
        fprintf(s->file, " %s", lf_stage_name(value));
        return value;
    }
    read_word(s, word);
    for (lf_stage known = 0; known < LF_STAGE_COUNT; known++)
        if (strcmp(word, lf_stage_name(known)) == 0)
            return known;
    refuse(s, "the name of a stage", word);
}

static void step(stream *s, dump_step *t)
{
    t->stage = stage(s, t->stage);
    t->cuts.count = named(s, "foreign-cuts", t->cuts.count, UINT32_MAX);
    t->cuts.at = items(s, t->cuts.at, t->cuts.count, sizeof *t->cuts.at);
    for (size_t k = 0; k < t->cuts.count; k++) {
        t->cuts.at[k].trim = named(s, "cut", t->cuts.at[k].trim, LOFT_MAX_TRIMS);
        number(s, &t->cuts.at[k].t);
    }
    t->cut_at_turns.count = named(s, "cut-at-turns-already", t->cut_at_turns.count, LOFT_MAX_TRIMS);
    t->cut_at_turns.at = items(s, t->cut_at_turns.at, t->cut_at_turns.count, sizeof(uint32_t));
    for (size_t k = 0; k < t->cut_at_turns.count; k++)
        t->cut_at_turns.at[k] = whole(s, t->cut_at_turns.at[k], LOFT_MAX_TRIMS);
}

static void whole_dump(stream *s, dump *d)
{
    uint32_t version = named(s, "loft-face", FORMAT_VERSION, UINT32_MAX);
    if (version != FORMAT_VERSION)
        lf_raise(s->arena, LOFT_ERROR_FORMAT, "it has version %u, not %d", version, FORMAT_VERSION);
    numbers(s, "model-size", &d->model_size, 1);
    face(s, &d->face);
    d->steps.count = named(s, "steps", d->steps.count, UINT32_MAX);
    d->steps.at = items(s, d->steps.at, d->steps.count, sizeof *d->steps.at);
    for (size_t k = 0; k < d->steps.count; k++)
        step(s, &d->steps.at[k]);
    keyword(s, "end");
}

void write_dump(lf_arena *arena, FILE *file, const dump *d)
{
    dump copy = *d;
    whole_dump(&(stream){.arena = arena, .file = file, .line = 1}, &copy);
    fputc('\n', file);
}

dump read_dump(lf_arena *arena, FILE *file)
{
    long size = fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    if (size < 0 || fseek(file, 0, SEEK_SET) != 0)
        lf_raise(arena, LOFT_ERROR_FILE, "a dump must be a plain file");
    char mark[4] = ""; /* an editor may have added UTF-8's byte-order mark */
    if (!fgets(mark, sizeof mark, file) || strcmp(mark, "\xEF\xBB\xBF") != 0)
        rewind(file);

    stream s = {
        .arena = arena, .file = file, .reading = true, .line = 1, .file_bytes = (size_t)size};
    dump d = {0};
    whole_dump(&s, &d);
    char rest[LONGEST_WORD + 1];
    read_word(&s, rest);
    if (*rest)
        refuse(&s, "nothing more", rest);
    return d;
}
