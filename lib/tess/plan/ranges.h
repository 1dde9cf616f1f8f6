/* The list of work that the adaptive passes go through.
 *
 * A range is some consecutive cells of one cluster or one slice of patches, with their sides. With
 * instances, it is of one part and at one level, and the GPU drops it if no instance needs it. The
 * list has all of level 0 first, and so on. Within a level it follows the order of the sources, and
 * the mesh follows the list.
 *
 * A window is some consecutive ranges whose sources and whose items each fit a storage block. A
 * pass runs once for each window, and most sets have one. Windows share only tables of a few words
 * for each edge, and so the mesh does not depend on where they end.
 *
 *     ranges   | part A | part B | part B | part C || part A | part C |
 *                          level 0                 ||     level 1
 *     windows  |     0           |        1        ||   2    |   3    |
 */
#ifndef LF_RANGES_H
#define LF_RANGES_H

#include "tess/sets/instances.h"

typedef struct lf_window {
    uint32_t first_range, end_range;
    lf_sources sources;
    /* If nothing is culled. */
    uint32_t first_chunk, chunks;
    uint32_t first_cell, cells;
} lf_window;

typedef struct lf_range_list {
    lf_ranges ranges;
    LF_ARRAY(lf_window) windows; /* at least one */
    uint32_t finest_ranges;      /* those of level 0 */
    uint32_t chunks, cells;
    uint32_t most_chunks, most_cells; /* in a window */
    bool has_cut_surfaces;
    lf_buffer buffer;
} lf_range_list;

/* The levels that a part has, in a plan of so many. */
static inline uint32_t lf_levels_of(const lf_part *part, uint32_t levels)
{
    return LF_MIN(part->instances, levels);
}

/* Makes the list anew, of all the set's cells or of the parts that have instances. `records`
 * has each part's first lf_part_state. On failure the list is of no use until it is made again. */
loft_status lf_list_all_cells(const loft_patches *set, lf_range_list *list);
loft_status lf_list_parts(const loft_instances *instances, const lf_part_record *records,
                          uint32_t levels, lf_range_list *list);
void lf_free_range_list(lf_device *device, lf_range_list *list);

/* Lists the ranges in a dispatch. The arguments are for one window, or with NULL for all of them.
 */
lf_window_args lf_list_ranges(const lf_range_list *list, const lf_window *window,
                              lf_dispatch *dispatch);
/* The same for a window, and it lists that window's cells too. */
lf_window_args lf_list_window(const loft_patches *set, const lf_range_list *list,
                              const lf_window *window, lf_dispatch *dispatch);

#endif
