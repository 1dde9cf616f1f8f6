/* Finds entities by their ids: in a table if those are dense, and otherwise in a sorted list. */
#include "base/maths.h"
#include "step/text.h"

#include <stdlib.h>

enum { MOST_IDS_AN_ENTITY = 8, SPARE_IDS = 1 << 16 }; /* for a table */

typedef struct entry {
    uint64_t id;
    size_t number;
} entry;

typedef struct directory {
    lf_step_file *file;
    uint64_t highest;
    uint32_t *table; /* 1 + the entity's number, or 0 */
    entry *sorted;   /* if there is no table */
} directory;

static int compare_entries(const void *a, const void *b)
{
    const entry *x = a, *y = b;
    if (x->id != y->id)
        return x->id < y->id ? -1 : 1;
    return (x->number > y->number) - (x->number < y->number);
}

/* The first that has the id, or NULL. */
static lf_entity *find(const directory *d, uint64_t id)
{
    if (id > d->highest)
        return NULL;
    if (d->table)
        return d->table[id] ? &d->file->entities[d->table[id] - 1] : NULL;
    size_t low = 0;
    for (size_t high = d->file->count; low < high;) {
        size_t middle = (low + high) / 2;
        if (d->sorted[middle].id < id)
            low = middle + 1;
        else
            high = middle;
    }
    return d->sorted[low].id == id ? &d->file->entities[d->sorted[low].number] : NULL;
}

static directory make_directory(lf_arena *arena, lf_step_file *file)
{
    directory d = {.file = file};
    for (size_t k = 0; k < file->count; k++)
        d.highest = LF_MAX(d.highest, file->entities[k].id);
    if (d.highest < (uint64_t)MOST_IDS_AN_ENTITY * file->count + SPARE_IDS) {
        d.table = lf_arena_alloc(arena, (size_t)d.highest + 1, sizeof *d.table);
        for (size_t k = file->count; k-- > 0;)
            d.table[file->entities[k].id] = (uint32_t)k + 1;
        return d;
    }
    d.sorted = lf_arena_alloc_unset(arena, file->count, sizeof *d.sorted);
    for (size_t k = 0; k < file->count; k++)
        d.sorted[k] = (entry){file->entities[k].id, k};
    qsort(d.sorted, file->count, sizeof *d.sorted, compare_entries);
    return d;
}

static void resolve(const directory *d, const lf_entity *owner, lf_value *values, uint32_t count)
{
    for (uint32_t k = 0; k < count; k++) {
        lf_value *value = &values[k];
        lf_entity *target = value->kind == LF_DANGLING ? find(d, value->id) : NULL;
        if (target) {
            *value = (lf_value){LF_REFERENCE, .entity = target};
        } else if (value->kind == LF_LIST || value->kind == LF_TYPED) {
            resolve(d, owner, value->items, value->count);
        } else if (value->kind == LF_DANGLING && !d->file->first_dangling) {
            d->file->first_dangling = owner;
            d->file->dangling_id = value->id;
        }
    }
}

/* A copy does no harm, and is passed over. Of two that differ, neither can be trusted. */
static void drop_repeat(lf_entity *first, lf_entity *later)
{
    bool is_copy =
        first->length == later->length && !memcmp(first->text, later->text, later->length);
    if (later->form == LF_GARBLED)
        return;
    if (!is_copy)
        *first = (lf_entity){first->id, later->line, .form = LF_REPEATED, .text = first->text};
    *later = (lf_entity){later->id, later->line, .text = later->text};
}

void lf_resolve_references(lf_arena *arena, lf_step_file *file)
{
    const directory d = make_directory(arena, file);
    for (lf_entity *e = file->entities; e < file->entities + file->count; e++) {
        lf_entity *first = find(&d, e->id);
        if (first != e)
            drop_repeat(first, e);
        resolve(&d, e, e->values, e->count);
    }
}
