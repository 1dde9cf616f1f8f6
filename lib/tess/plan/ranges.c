#include "tess/plan/ranges.h"

#include <stdlib.h>

static int compare_sources(const void *a, const void *b)
{
    const lf_range *p = a, *q = b;
    const uint32_t keys[2][2] = {{p->sources.first, p->record.first_surface},
                                 {q->sources.first, q->record.first_surface}};
    int k = keys[0][0] == keys[1][0];
    return (keys[0][k] > keys[1][k]) - (keys[0][k] < keys[1][k]);
}

/* They are in order already, unless parts have been replaced. */
static void sort_by_source(lf_ranges *ranges)
{
    size_t k = 1;
    while (k < ranges->count && compare_sources(&ranges->at[k - 1], &ranges->at[k]) < 0)
        k++;
    if (k < ranges->count)
        qsort(ranges->at, ranges->count, sizeof *ranges->at, compare_sources);
}

static uint32_t chunks_of(const lf_range *range)
{
    return lf_divide_up(range->record.cells + range->record.sides, LF_CHUNK_ITEMS);
}

/* Gives false if the window has no room for the range. `reach` is that of its first source. */
static bool extend(const loft_patches *set, lf_window *window, const lf_range *range,
                   uint32_t *reach)
{
    bool is_first = window->first_range == window->end_range;
    lf_sources sources = range->sources;
    if (!is_first)
        sources = (lf_sources){LF_MIN(sources.first, window->sources.first),
                               LF_MAX(sources.end, window->sources.end)};
    if (is_first || sources.first != window->sources.first)
        *reach = set->kind->reach(set, sources.first);
    uint32_t chunks = window->chunks + chunks_of(range);
    size_t most_chunks = set->context->device.max_block / (LF_CHUNK_ITEMS * sizeof(lf_plan_item));
    if (!is_first && (sources.end > *reach || chunks > most_chunks))
        return false;
    window->end_range++;
    window->sources = sources;
    window->chunks = chunks;
    window->cells += range->record.cells;
    return true;
}

static bool close_window(lf_heap *heap, lf_range_list *list, lf_window *window)
{
    if (!LF_RESERVE(heap, list->windows, 1))
        return false;
    list->windows.at[list->windows.count++] = *window;
    list->chunks = window->first_chunk + window->chunks;
    list->cells = window->first_cell + window->cells;
    list->most_chunks = LF_MAX(list->most_chunks, window->chunks);
    list->most_cells = LF_MAX(list->most_cells, window->cells);
    *window = (lf_window){.first_range = window->end_range,
                          .end_range = window->end_range,
                          .first_chunk = list->chunks,
                          .first_cell = list->cells};
    return true;
}

static bool find_windows(const loft_patches *set, lf_range_list *list)
{
    lf_heap *heap = &set->context->heap;
    lf_window window = {0};
    uint32_t reach = 0;
    list->windows.count = list->most_chunks = list->most_cells = 0;
    list->has_cut_surfaces = false;
    for (lf_range *range = list->ranges.at; range != LF_END(list->ranges); range++) {
        range->record.cells_before = window.first_cell + window.cells;
        list->has_cut_surfaces |= range->record.flags != 0;
        while (!extend(set, &window, range, &reach))
            if (!close_window(heap, list, &window))
                return false;
    }
    return close_window(heap, list, &window);
}

/* The starts are those of a plan that culls nothing. */
static loft_status upload(const loft_patches *set, lf_range_list *list)
{
    lf_device *device = &set->context->device;
    uint64_t bytes = (list->ranges.count + 1) * (sizeof(lf_cell_range) + sizeof(lf_range_start));
    lf_filler filler;
    LF_TRY(lf_start_table(&filler, device, &list->buffer, bytes, "the table of the set's parts"));
    if (!find_windows(set, list))
        return LOFT_ERROR_MEMORY;
    for (const lf_range *range = list->ranges.at; range != LF_END(list->ranges); range++)
        lf_append(&filler, &range->record, sizeof range->record);
    lf_range_start start = {0};
    for (const lf_range *range = list->ranges.at; range != LF_END(list->ranges); range++) {
        lf_append(&filler, &start, sizeof start);
        start.chunks += chunks_of(range);
        start.cells += range->record.cells;
        start.surfaces += range->record.surfaces;
    }
    lf_append(&filler, &start, sizeof start);
    lf_end_filling(&filler);
    return LOFT_OK;
}

loft_status lf_list_all_cells(const loft_patches *set, lf_range_list *list)
{
    list->ranges.count = 0;
    if (!set->kind->list_ranges(set, 0, set->surfaces, &list->ranges))
        return LOFT_ERROR_MEMORY;
    sort_by_source(&list->ranges);
    list->finest_ranges = (uint32_t)list->ranges.count;
    return upload(set, list);
}

static bool list_finest(const loft_instances *instances, const lf_part_record *records,
                        lf_ranges *ranges)
{
    const loft_patches *set = instances->set;
    for (size_t k = 0; k < instances->by_surface.count; k++) {
        uint32_t number = instances->by_surface.at[k];
        const lf_part *part = &instances->parts.at[number];
        size_t first = ranges->count;
        if (!set->kind->list_ranges(set, part->first, part->first + part->count, ranges))
            return false;
        ranges->at[first].record.part_ranges = (uint32_t)(ranges->count - first);
        for (lf_range *range = ranges->at + first; range != LF_END(*ranges); range++) {
            range->record.part = number;
            range->record.state = records[number].first_state;
        }
    }
    sort_by_source(ranges); /* the sources of a part are consecutive, so its ranges stay so */
    return true;
}

loft_status lf_list_parts(const loft_instances *instances, const lf_part_record *records,
                          uint32_t levels, lf_range_list *list)
{
    lf_ranges *ranges = &list->ranges;
    ranges->count = 0;
    if (!list_finest(instances, records, ranges))
        return LOFT_ERROR_MEMORY;
    list->finest_ranges = (uint32_t)ranges->count;
    for (size_t k = 0; k < ranges->count; k++) { /* each level repeats some of the one before */
        lf_range next = ranges->at[k];
        next.record.level++;
        next.record.state++;
        next.record.surfaces = 0;
        if (next.record.level == lf_levels_of(&instances->parts.at[next.record.part], levels))
            continue;
        if (!LF_RESERVE(&instances->context->heap, *ranges, 1))
            return LOFT_ERROR_MEMORY;
        ranges->at[ranges->count++] = next;
    }
    return upload(instances->set, list);
}

void lf_free_range_list(lf_device *device, lf_range_list *list)
{
    lf_free(device->heap, list->ranges.at);
    lf_free(device->heap, list->windows.at);
    lf_release(device, &list->buffer);
    *list = (lf_range_list){0};
}

lf_window_args lf_list_ranges(const lf_range_list *list, const lf_window *window,
                              lf_dispatch *dispatch)
{
    uint32_t count = (uint32_t)list->ranges.count;
    dispatch->buffers[LF_BUFFER_RANGES] = lf_whole(list->buffer);
    return (lf_window_args){.first_range = window ? window->first_range : 0,
                            .end_range = window ? window->end_range : count,
                            .start_entry = count * (uint32_t)LF_ENTRIES(lf_cell_range)};
}

lf_window_args lf_list_window(const loft_patches *set, const lf_range_list *list,
                              const lf_window *window, lf_dispatch *dispatch)
{
    lf_window_args args = lf_list_ranges(list, window, dispatch);
    args.bias = lf_list_cells(set, window->sources, dispatch);
    return args;
}
