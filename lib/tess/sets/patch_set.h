/* What sets of Bezier patches and of NURBS share. Each patch, or span of a NURBS, is one cell, and
 * the GPU measures it when it is needed. */
#ifndef LF_PATCH_SET_H
#define LF_PATCH_SET_H

#include "tess/sets/set.h"

typedef struct lf_patch_set {
    loft_patches set;
    lf_nets maps[LF_MAPS];
    lf_buffer edge_keys; /* a hash table that finds the edges that patches share */
    uint64_t measured;   /* 1 + the version that the measures are for, or 0 */
    uint64_t surveyed;   /* the same for the surveys */
} lf_patch_set;

/* Describes the cells, once the set has its nets and its box. */
void lf_count_patch_cells(loft_patches *set);

/* Steps of lf_set_kind. A kind with more buffers calls the first from its own. */
void lf_release_patch_set(loft_patches *set);
lf_nets *lf_map_of_patches(const loft_patches *set, int map);
uint32_t lf_patch_reach(const loft_patches *set, uint32_t patch);
bool lf_list_patch_ranges(const loft_patches *set, uint32_t first, uint32_t end, lf_ranges *ranges);
size_t lf_list_patch_needs(loft_patches *set, bool surveyed, lf_wanted needs[LF_MOST_NEEDS]);
loft_status lf_write_patch_samples(const loft_patches *set, const lf_nets *nets,
                                   lf_dispatch dispatch, lf_samples_args args);
loft_status lf_measure_patches(loft_patches *set, bool surveyed);
lf_set_args lf_list_patch_surfaces(const loft_patches *set, lf_sources sources,
                                   lf_dispatch *dispatch);
loft_status lf_write_patch_cells(const loft_patches *set, const lf_nets *nets, lf_dispatch dispatch,
                                 lf_cell_output output);

#endif
