#include "tess/sets/store.h"

#include "tess/sets/place_cluster.h"

#include <inttypes.h>

/* Sizes of the buffer, over that of the records in it. A buffer that has no room left, or passes
 * the second, is replaced by one of the first. So it is copied only after a fifth of it has
 * changed. */
#define FRESH_ROOM 1.2
#define MOST_ROOM 1.4

#define MOST_ENTRIES (LF_MAX_BUFFER_BYTES / LF_ENTRY_BYTES)

static uint32_t count_in(const lf_body *body, lf_space space)
{
    const uint32_t counts[LF_SPACES] = {body->faces, body->edges, body->entries, body->nodes,
                                        body->rate_slots};
    return counts[space];
}

static uint32_t end_in(const lf_stored_body *stored, lf_space space)
{
    return stored->first[space] + count_in(&stored->body, space);
}

size_t lf_first_body_from(const lf_store *store, lf_space space, uint32_t number)
{
    size_t low = 0, high = store->by[space].count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (end_in(store->by[space].at[middle], space) <= number)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const lf_stored_body *lf_body_with(const lf_store *store, lf_space space, uint32_t number)
{
    const lf_body_list *list = &store->by[space];
    size_t place = lf_first_body_from(store, space, number);
    return place < list->count && list->at[place]->first[space] <= number ? list->at[place] : NULL;
}

void lf_free_store(lf_device *device, lf_store *store)
{
    for (size_t k = 0; k < store->by[LF_OF_FACES].count; k++)
        lf_free(device->heap, store->by[LF_OF_FACES].at[k]);
    for (int space = 0; space < LF_SORTED_SPACES; space++)
        lf_free(device->heap, store->by[space].at);
    for (int space = 0; space < LF_SPACES; space++)
        lf_free(device->heap, store->numbers[space].gaps.at);
}

/* ---- The steps of an edit that may fail ---- */

typedef struct editor {
    lf_device *device;
    lf_store *store;
    lf_store_edit *edit;
    size_t first_removed, removed; /* in the list by faces */
    uint64_t removed_entries;

    uint32_t added;
    uint64_t totals[LF_SPACES]; /* of those */
    uint32_t largest_cluster;
    lf_body_pointer *bodies;
    lf_record_entry *cluster; /* room for the largest */
    lf_buffer fresh;          /* takes the place of the store's, if it is made */
} editor;

static loft_status find_removed(editor *e)
{
    const lf_body_list *list = &e->store->by[LF_OF_FACES];
    loft_error *error = &e->device->heap->error;
    uint64_t next = e->edit->first, end = next + e->edit->count;
    e->first_removed = lf_first_body_from(e->store, LF_OF_FACES, e->edit->first);
    for (size_t place = e->first_removed; next < end; place++, e->removed++) {
        const lf_stored_body *stored = place < list->count ? list->at[place] : NULL;
        if (!stored || stored->first[LF_OF_FACES] > next)
            return LF_REFUSE(error, "the set has no face %" PRIu64, next);
        if (stored->first[LF_OF_FACES] < next || end_in(stored, LF_OF_FACES) > end)
            return LF_REFUSE(error,
                             "faces %u to %u are joined by their edges or vertices, so a part must "
                             "have all of them or none",
                             stored->first[LF_OF_FACES], end_in(stored, LF_OF_FACES) - 1);
        next += stored->body.faces;
        e->removed_entries += stored->body.entries;
    }
    return LOFT_OK;
}

static loft_status measure_added(editor *e)
{
    const lf_prepared_faces *prepared = e->edit->prepared;
    e->added = prepared ? prepared->body_count : 0;
    for (uint32_t b = 0; b < e->added; b++) {
        const lf_body *body = &prepared->bodies[b].body;
        for (const lf_cluster *c = body->cluster_list; c < body->cluster_list + body->clusters;
             c++) {
            e->largest_cluster = LF_MAX(e->largest_cluster, c->entries);
            if (c->entries > lf_items_in_block(e->device, LF_ENTRY_BYTES))
                return LF_FAIL(&e->device->heap->error, LOFT_ERROR_LIMIT,
                               "face %" PRIu64
                               " needs %zu bytes with its surface and curves, and a "
                               "storage block has %zu; cut that face into smaller ones",
                               e->totals[LF_OF_FACES] + c->first_face,
                               (size_t)c->entries * LF_ENTRY_BYTES, e->device->max_block);
        }
        for (lf_space space = 0; space <= LF_OF_SLOTS; space++)
            e->totals[space] += count_in(body, space);
    }
    return LOFT_OK;
}

/* Where the added numbers of a kind would end, if the removed ones were not used again. */
static uint64_t end_with_added(const editor *e, lf_space space)
{
    const lf_numbering *numbers = &e->store->numbers[space];
    uint32_t first = lf_find_numbers(numbers, (uint32_t)LF_MIN(e->totals[space], UINT32_MAX));
    return LF_MAX(first + e->totals[space], numbers->end);
}

static uint64_t entries_afterwards(const editor *e)
{
    return e->store->entries - e->removed_entries + e->totals[LF_OF_ENTRIES];
}

static loft_status check_limits(const editor *e)
{
    loft_error *error = &e->device->heap->error;
    if (end_with_added(e, LF_OF_FACES) > LOFT_MAX_PATCHES)
        return LF_FAIL(error, LOFT_ERROR_LIMIT,
                       "the faces would pass the limit of %d; " LF_SET_CURE, LOFT_MAX_PATCHES);
    if (entries_afterwards(e) > MOST_ENTRIES)
        return LF_FAIL(error, LOFT_ERROR_LIMIT,
                       "the faces need %" PRIu64
                       " bytes, and a GL buffer can have 4 GiB; " LF_SET_CURE,
                       entries_afterwards(e) * LF_ENTRY_BYTES);
    return lf_check_block(e->device, sizeof(uint32_t) * end_with_added(e, LF_OF_SLOTS),
                          "the table of the set's edges", LF_SET_CURE);
}

static void *copy_array(char **next, const void *items, size_t bytes)
{
    void *copy = *next;
    *next += bytes;
    return bytes ? memcpy(copy, items, bytes) : copy;
}

static lf_stored_body *copy_body(lf_heap *heap, const lf_body *body)
{
    size_t facts = body->faces * sizeof *body->facts;
    size_t clusters = body->clusters * sizeof *body->cluster_list;
    size_t edges = body->edges * sizeof *body->edge_list;
    lf_stored_body *stored =
        lf_alloc_unset(heap, 1, sizeof *stored + facts + clusters + edges + body->text_bytes);
    if (!stored)
        return NULL;
    *stored = (lf_stored_body){.body = *body};
    char *next = (char *)(stored + 1);
    stored->body.facts = copy_array(&next, body->facts, facts);
    stored->body.cluster_list = copy_array(&next, body->cluster_list, clusters);
    stored->body.edge_list = copy_array(&next, body->edge_list, edges);
    stored->body.texts = copy_array(&next, body->texts, body->text_bytes);
    return stored;
}

static bool allocate(editor *e)
{
    lf_heap *heap = e->device->heap;
    for (int space = 0; space < LF_SPACES; space++)
        if (!LF_RESERVE(heap, e->store->numbers[space].gaps, e->removed + 1))
            return false;
    for (int space = 0; space < LF_SORTED_SPACES; space++)
        // NOLINTNEXTLINE(bugprone-sizeof-expression): its items are pointers
        if (!LF_RESERVE(heap, e->store->by[space], e->added))
            return false;
    e->cluster = lf_alloc_unset(heap, e->largest_cluster, sizeof *e->cluster);
    e->bodies = e->cluster ? lf_alloc(heap, e->added, sizeof(lf_body_pointer)) : NULL;
    for (uint32_t b = 0; e->bodies && b < e->added; b++) {
        e->bodies[b] = copy_body(heap, &e->edit->prepared->bodies[b].body);
        if (!e->bodies[b])
            return false;
    }
    return e->bodies != NULL;
}

/* A part that replaces one of at least its size can take that one's place. */
static bool fits_in_place(const editor *e)
{
    if (!e->removed)
        return false;
    const lf_body_pointer *removed = e->store->by[LF_OF_FACES].at + e->first_removed;
    return removed[0]->added == removed[e->removed - 1]->added &&
           end_in(removed[e->removed - 1], LF_OF_ENTRIES) - removed[0]->first[LF_OF_ENTRIES] ==
               e->removed_entries &&
           e->totals[LF_OF_ENTRIES] <= e->removed_entries;
}

static loft_status make_room(editor *e)
{
    uint64_t room = e->store->records->size / LF_ENTRY_BYTES, entries = entries_afterwards(e);
    bool fits = fits_in_place(e) || end_with_added(e, LF_OF_ENTRIES) <= room;
    if (room && fits && (double)room <= MOST_ROOM * (double)entries + 1)
        return LOFT_OK;
    /* Most sets never change, so the first buffer has no room to spare. */
    uint64_t wanted = room ? (uint64_t)(FRESH_ROOM * (double)entries) : entries;
    wanted = LF_MAX(LF_MIN(wanted, MOST_ENTRIES), 1);
    loft_error before = e->device->heap->error;
    loft_status status =
        lf_reserve(e->device, &(lf_wanted){&e->fresh, wanted * LF_ENTRY_BYTES}, 1, NULL);
    if (status == LOFT_OK || !room || !fits)
        return status;
    e->device->heap->error = before; /* it was only to save memory */
    return LOFT_OK;
}

/* ---- The steps that cannot ---- */

/* Takes out some bodies that were added together and follow each other. */
static void remove_run(lf_store *store, const lf_stored_body *first, const lf_stored_body *last)
{
    for (lf_space space = 0; space <= LF_OF_SLOTS; space++) {
        uint32_t start = first->first[space], end = end_in(last, space);
        lf_return_numbers(&store->numbers[space], start, end - start);
        if (space == LF_OF_FACES || space > LF_OF_ENTRIES || start == end)
            continue;
        lf_body_list *list = &store->by[space];
        size_t from = lf_first_body_from(store, space, start);
        size_t to = lf_first_body_from(store, space, end);
        memmove(list->at + from, list->at + to, (list->count - to) * sizeof(lf_body_pointer));
        list->count -= to - from;
    }
}

static void remove_bodies(const editor *e)
{
    if (!e->removed)
        return;
    lf_body_list *list = &e->store->by[LF_OF_FACES];
    lf_body_pointer *removed = list->at + e->first_removed;
    for (size_t first = 0, end = 1; first < e->removed; end++) {
        if (end < e->removed && removed[end]->added == removed[first]->added)
            continue;
        remove_run(e->store, removed[first], removed[end - 1]);
        first = end;
    }
    for (size_t k = 0; k < e->removed; k++)
        lf_free(e->device->heap, removed[k]);
    list->count -= e->removed;
    memmove(removed, removed + e->removed,
            (list->count - e->first_removed) * sizeof(lf_body_pointer));
}

/* The GPU copies the records to the start of the fresh buffer, in their order and without gaps. */
static void move_to_fresh_buffer(editor *e)
{
    lf_store *store = e->store;
    lf_numbering *entries = &store->numbers[LF_OF_ENTRIES];
    size_t from = 0, to = 0;
    for (size_t k = 0; k <= entries->gaps.count; k++) {
        lf_gap gap = k < entries->gaps.count ? entries->gaps.at[k] : (lf_gap){entries->end, 0};
        if (gap.first > from)
            lf_copy(e->device, *store->records, from * LF_ENTRY_BYTES, e->fresh,
                    to * LF_ENTRY_BYTES, (gap.first - from) * LF_ENTRY_BYTES);
        to += gap.first - from;
        from = gap.first + gap.count;
    }
    entries->gaps.count = entries->end = 0;
    for (size_t k = 0; k < store->by[LF_OF_ENTRIES].count; k++) {
        lf_stored_body *stored = store->by[LF_OF_ENTRIES].at[k];
        stored->first[LF_OF_ENTRIES] = entries->end;
        entries->end += stored->body.entries;
    }
    lf_release(e->device, store->records);
    *store->records = e->fresh;
}

static void number_added(editor *e, lf_space space)
{
    lf_numbering *numbers = &e->store->numbers[space];
    uint32_t total = (uint32_t)e->totals[space], next = lf_find_numbers(numbers, total);
    if (space == LF_OF_FACES && e->removed && lf_numbers_are_free(numbers, e->edit->first, total))
        next = e->edit->first;
    lf_take_numbers(numbers, next, total);
    e->edit->first_added[space] = next;
    for (uint32_t b = 0; b < e->added; b++) {
        e->bodies[b]->first[space] = next;
        next += count_in(&e->bodies[b]->body, space);
    }
}

static void list_added(const editor *e, lf_space space)
{
    lf_body_list *list = &e->store->by[space];
    size_t place = lf_first_body_from(e->store, space, e->edit->first_added[space]), count = 0;
    for (uint32_t b = 0; b < e->added; b++)
        count += count_in(&e->bodies[b]->body, space) > 0;
    memmove(list->at + place + count, list->at + place,
            (list->count - place) * sizeof(lf_body_pointer));
    list->count += count;
    for (uint32_t b = 0; b < e->added; b++)
        if (count_in(&e->bodies[b]->body, space))
            list->at[place++] = e->bodies[b];
}

static void upload_body(const editor *e, lf_stored_body *stored, const lf_prepared_body *prepared,
                        bool in_use)
{
    const lf_cluster_place place = {.first_face = stored->first[LF_OF_FACES],
                                    .first_edge = stored->first[LF_OF_EDGES],
                                    .first_node = stored->first[LF_OF_NODES],
                                    .first_slot = stored->first[LF_OF_SLOTS],
                                    .shift = lf_sub(e->edit->prepared->origin, e->store->origin)};
    for (uint32_t c = 0; c < stored->body.clusters; c++) {
        const lf_cluster *cluster = &stored->body.cluster_list[c];
        size_t bytes = (size_t)cluster->entries * LF_ENTRY_BYTES;
        size_t offset =
            (size_t)(stored->first[LF_OF_ENTRIES] + cluster->first_entry) * LF_ENTRY_BYTES;
        memcpy(e->cluster, prepared->records[c], bytes);
        lf_place_cluster(cluster, &place, e->cluster);
        (in_use ? lf_update : lf_upload)(e->device, *e->store->records, offset, e->cluster, bytes);
    }
}

static void commit(editor *e)
{
    bool in_use = e->store->records->name != 0;
    e->store->entries = entries_afterwards(e);
    remove_bodies(e);
    if (e->fresh.name)
        move_to_fresh_buffer(e);
    if (!e->added)
        return;
    for (lf_space space = 0; space <= LF_OF_SLOTS; space++)
        number_added(e, space);
    for (lf_space space = 0; space <= LF_OF_ENTRIES; space++)
        list_added(e, space);
    for (uint32_t b = 0; b < e->added; b++) {
        e->bodies[b]->added = e->edit->revision;
        upload_body(e, e->bodies[b], &e->edit->prepared->bodies[b], in_use);
    }
}

loft_status lf_edit_store(lf_device *device, lf_store *store, lf_store_edit *edit)
{
    editor e = {.device = device, .store = store, .edit = edit};
    LF_TRY(find_removed(&e));
    LF_TRY(measure_added(&e));
    LF_TRY(check_limits(&e));
    loft_status status = allocate(&e) ? make_room(&e) : LOFT_ERROR_MEMORY;
    if (status == LOFT_OK)
        commit(&e);
    for (uint32_t b = 0; status != LOFT_OK && e.bodies && b < e.added; b++)
        lf_free(device->heap, e.bodies[b]);
    lf_free(device->heap, e.bodies);
    lf_free(device->heap, e.cluster);
    return status;
}
