#include "base/numbering.h"

#include <string.h>

/* How many gaps start at or before a number. */
static size_t gaps_up_to(const lf_numbering *numbering, uint32_t number)
{
    size_t low = 0, high = numbering->gaps.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (numbering->gaps.at[middle].first <= number)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static uint32_t end_of(lf_gap gap)
{
    return gap.first + gap.count;
}

static lf_gap remove_gap(lf_numbering *numbering, size_t place)
{
    lf_gap *at = numbering->gaps.at + place, gap = *at;
    memmove(at, at + 1, (--numbering->gaps.count - place) * sizeof *at);
    return gap;
}

static void insert_gap(lf_numbering *numbering, uint32_t first, uint32_t end)
{
    if (first == end)
        return;
    size_t place = gaps_up_to(numbering, first);
    lf_gap *at = numbering->gaps.at + place;
    memmove(at + 1, at, (numbering->gaps.count++ - place) * sizeof *at);
    *at = (lf_gap){first, end - first};
}

uint32_t lf_find_numbers(const lf_numbering *numbering, uint32_t count)
{
    lf_gap best = {numbering->end, UINT32_MAX};
    for (const lf_gap *gap = numbering->gaps.at; gap != LF_END(numbering->gaps); gap++)
        if (gap->count >= count && gap->count < best.count)
            best = *gap;
    return best.first;
}

bool lf_numbers_are_free(const lf_numbering *numbering, uint32_t first, uint32_t count)
{
    size_t before = gaps_up_to(numbering, first);
    return first >= numbering->end ||
           (before && (uint64_t)first + count <= end_of(numbering->gaps.at[before - 1]));
}

void lf_take_numbers(lf_numbering *numbering, uint32_t first, uint32_t count)
{
    if (!count)
        return;
    if (first >= numbering->end) {
        insert_gap(numbering, numbering->end, first);
        numbering->end = first + count;
        return;
    }
    lf_gap gap = remove_gap(numbering, gaps_up_to(numbering, first) - 1);
    insert_gap(numbering, gap.first, first);
    insert_gap(numbering, first + count, end_of(gap));
}

void lf_return_numbers(lf_numbering *numbering, uint32_t first, uint32_t count)
{
    if (!count)
        return;
    uint32_t end = first + count;
    size_t place = gaps_up_to(numbering, first);
    if (place < numbering->gaps.count && numbering->gaps.at[place].first == end)
        end = end_of(remove_gap(numbering, place));
    if (place && end_of(numbering->gaps.at[place - 1]) == first)
        first = remove_gap(numbering, place - 1).first;
    if (end == numbering->end)
        numbering->end = first;
    else
        insert_gap(numbering, first, end);
}
