/* Which part each instance has, and which surfaces each part. */
#include "tess/sets/instances.h"

#include <stdlib.h>

static lf_part *nth_part(const loft_instances *instances, size_t place)
{
    return &instances->parts.at[instances->by_surface.at[place]];
}

/* The place in `by_surface` of the first part that ends after a surface. */
static size_t first_part_from(const loft_instances *instances, uint32_t surface)
{
    size_t low = 0, high = instances->by_surface.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        const lf_part *part = nth_part(instances, middle);
        if (part->first + part->count <= surface)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Moves the parts from a place in `by_surface` on, so that they start at another. */
static void shift_parts(loft_instances *instances, size_t from, size_t to)
{
    size_t moved = instances->by_surface.count - from;
    uint32_t *at = instances->by_surface.at;
    if (moved)
        memmove(at + to, at + from, moved * sizeof *at);
    instances->by_surface.count = to + moved;
}

static void sort_in(loft_instances *instances, uint32_t number)
{
    size_t place = first_part_from(instances, instances->parts.at[number].first);
    shift_parts(instances, place, place + 1);
    instances->by_surface.at[place] = number;
}

/* ---- Placing ---- */

typedef struct member {
    uint32_t first, count, instance;
} member;

static int compare_members(const void *a, const void *b)
{
    const member *p = a, *q = b;
    return p->first != q->first ? (p->first > q->first) - (p->first < q->first)
                                : (p->instance > q->instance) - (p->instance < q->instance);
}

/* Adds 1 or -1 to the count of instances, in the parts that some have now. */
static void count_in_parts(const loft_instances *instances, uint32_t first, uint32_t end, int step)
{
    for (uint32_t i = first; i < LF_MIN(end, instances->list.count); i++)
        if (instances->list.at[i].part != LF_NONE)
            instances->parts.at[instances->list.at[i].part].instances += (uint32_t)step;
}

/* Checks sorted members against each other, and against the parts that have other instances. Counts
 * the different parts among them. */
static loft_status check_members(const loft_instances *instances, const member *members,
                                 size_t count, size_t *parts)
{
    loft_error *error = &instances->context->heap.error;
    const loft_patches *set = instances->set;
    for (const member *m = members; m < members + count; m++) {
        if (m > members && m->first == m[-1].first && m->count == m[-1].count)
            continue;
        if (m > members && m->first < m[-1].first + m[-1].count)
            return LF_REFUSE(error, "instances %u and %u have some surfaces in common, but not all",
                             m[-1].instance, m->instance);
        if (set->kind->check_part && set->kind->check_part(set, m->first, m->count) != LOFT_OK) {
            lf_error_prefix(error, "instance %u", m->instance);
            return LOFT_ERROR_ARGUMENT;
        }
        for (size_t k = first_part_from(instances, m->first);
             k < instances->by_surface.count && nth_part(instances, k)->first < m->first + m->count;
             k++) {
            const lf_part *part = nth_part(instances, k);
            if (part->instances && (part->first != m->first || part->count != m->count))
                return LF_REFUSE(error,
                                 "instance %u has some surfaces in common with the part of %u from "
                                 "%u on, but not all",
                                 m->instance, part->count, part->first);
        }
        ++*parts;
    }
    return LOFT_OK;
}

static bool reserve(loft_instances *instances, uint32_t end, size_t parts)
{
    lf_heap *heap = &instances->context->heap;
    size_t fresh_parts = parts - LF_MIN(parts, instances->unused.count);
    return LF_RESERVE(heap, instances->list, end - LF_MIN(end, instances->list.count)) &&
           LF_RESERVE(heap, instances->parts, fresh_parts) &&
           LF_RESERVE(heap, instances->by_surface, parts) &&
           LF_RESERVE(heap, instances->unused,
                      instances->parts.count + fresh_parts - instances->unused.count);
}

/* Takes some instances from their parts, and gives up the parts that are left with none. */
static void leave_parts(loft_instances *instances, uint32_t first, uint32_t end)
{
    size_t first_given_up = instances->by_surface.count, given_up = 0;
    for (lf_instance *own = instances->list.at + first; own < instances->list.at + end; own++) {
        lf_part *part = own->part == LF_NONE ? NULL : &instances->parts.at[own->part];
        if (part && --part->instances == 0) {
            instances->unused.at[instances->unused.count++] = own->part;
            if (part->count)
                first_given_up = LF_MIN(first_given_up, first_part_from(instances, part->first));
            given_up += part->count > 0;
        }
        own->part = LF_NONE;
    }
    size_t from = first_given_up, to = from;
    for (; from - to < given_up; from++)
        if (nth_part(instances, from)->instances)
            instances->by_surface.at[to++] = instances->by_surface.at[from];
    shift_parts(instances, from, to);
}

static uint32_t find_or_add_part(loft_instances *instances, const member *m)
{
    size_t place = first_part_from(instances, m->first);
    if (place < instances->by_surface.count && nth_part(instances, place)->first == m->first)
        return instances->by_surface.at[place];
    uint32_t number = instances->unused.count ? instances->unused.at[--instances->unused.count]
                                              : (uint32_t)instances->parts.count++;
    instances->parts.at[number] = (lf_part){.first = m->first, .count = m->count};
    sort_in(instances, number);
    return number;
}

static loft_status assign(loft_instances *instances, uint32_t first, uint32_t end,
                          const member *members, size_t count)
{
    size_t parts = 0;
    count_in_parts(instances, first, end, -1);
    loft_status status = check_members(instances, members, count, &parts);
    count_in_parts(instances, first, end, 1);
    LF_TRY(status);
    if (!reserve(instances, end, parts))
        return LOFT_ERROR_MEMORY;

    while (instances->list.count < end)
        instances->list.at[instances->list.count++] = (lf_instance){.part = LF_NONE};
    leave_parts(instances, first, end);
    for (const member *m = members; m < members + count; m++) {
        uint32_t part = find_or_add_part(instances, m);
        instances->list.at[m->instance].part = part;
        instances->parts.at[part].instances++;
    }
    instances->revision++;
    return LOFT_OK;
}

loft_status lf_assign_parts(loft_instances *instances, uint32_t first, uint32_t count,
                            const loft_placement *placements)
{
    lf_heap *heap = &instances->context->heap;
    member *members = lf_alloc_unset(heap, count, sizeof *members);
    if (!members)
        return LOFT_ERROR_MEMORY;
    size_t placed = 0;
    for (uint32_t i = 0; i < count; i++)
        if (placements[i].count)
            members[placed++] = (member){placements[i].first, placements[i].count, first + i};
    qsort(members, placed, sizeof *members, compare_members);
    loft_status status = assign(instances, first, first + count, members, placed);
    lf_free(heap, members);
    return status;
}

/* ---- Edits of the set ---- */

loft_status lf_check_placements_of(const loft_patches *set, uint32_t first, uint32_t count)
{
    const uint32_t ends[2] = {first, first + count};
    for (const loft_instances *own = set->instances; own && count; own = own->next) {
        for (int k = 0; k < 2; k++) {
            size_t place = first_part_from(own, ends[k]);
            const lf_part *part = place < own->by_surface.count ? nth_part(own, place) : NULL;
            if (part && part->first < ends[k])
                return LF_REFUSE(&set->context->heap.error,
                                 "an instance has the %u faces from %u on, so all or none of them "
                                 "must go; place it anew first",
                                 part->count, part->first);
        }
    }
    return LOFT_OK;
}

void lf_follow_edit(const loft_patches *set, lf_edit removed, lf_edit added)
{
    for (loft_instances *own = set->instances; own && removed.count; own = own->next) {
        size_t first = first_part_from(own, removed.first);
        size_t end = first_part_from(own, removed.first + removed.count);
        if (first == end)
            continue;
        uint32_t number = own->by_surface.at[first];
        lf_part *part = &own->parts.at[number];
        bool follows = added.count && part->count == removed.count;
        for (size_t k = first; k < end; k++)
            *nth_part(own, k) = (lf_part){.instances = nth_part(own, k)->instances};
        shift_parts(own, end, first);
        if (follows) {
            part->first = added.first;
            part->count = added.count;
            sort_in(own, number);
        }
    }
}

void lf_orphan_instances(const loft_patches *set)
{
    for (loft_instances *own = set->instances; own; own = own->next)
        own->set = NULL;
}

bool lf_find_part_box(const loft_patches *set, lf_part *part)
{
    if (part->boxed == set->version + 1)
        return true;
    part->box = LF_EMPTY_BOX;
    if (!set->kind->find_box(set, part->first, part->count, &part->box))
        return false;
    part->boxed = set->version + 1;
    return true;
}
