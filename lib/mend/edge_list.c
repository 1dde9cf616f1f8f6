#include "mend/mend.h"

static uint64_t hash_of(const loft_edge *edge)
{
    return lf_hash_step(0, (uintptr_t)edge);
}

lf_listed_edge *lf_find_listed(const lf_edge_list *list, const loft_edge *edge)
{
    lf_hash_search search = lf_search_hash(&list->by_address, hash_of(edge));
    for (uint32_t item; lf_next_candidate(&search, &item);)
        if (list->edges.at[item].edge == edge)
            return &list->edges.at[item];
    return NULL;
}

static void count_use(lf_arena *scratch, lf_edge_list *list, const loft_trim *trim)
{
    const loft_edge *edge = trim->edge;
    if (!edge || (edge->curve.kind == LOFT_CURVE_LINE && lf_length(lf_vec_of(edge->curve.x)) == 0))
        return;
    lf_listed_edge *listed = lf_find_listed(list, edge);
    if (!listed) {
        lf_reserve_hashes_in(scratch, &list->by_address, 1);
        lf_add_hash(&list->by_address, hash_of(edge), list->edges.count);
        LF_PUSH(scratch, list->edges, (lf_listed_edge){.edge = (loft_edge *)edge});
        listed = &list->edges.at[list->edges.count - 1];
    }
    listed->uses++;
}

lf_edge_list lf_list_edges(lf_arena *scratch, lf_face_span faces)
{
    lf_edge_list list = {0};
    for (const loft_face *face = faces.at; face != LF_END(faces); face++)
        for (uint32_t l = 0; l < face->loop_count; l++)
            for (uint32_t k = 0; k < face->loops[l].count; k++)
                count_use(scratch, &list, &face->loops[l].trims[k]);
    return list;
}

size_t lf_count_free_edges(const lf_edge_list *list)
{
    size_t count = 0;
    for (size_t k = 0; k < list->edges.count; k++)
        count += list->edges.at[k].uses % 2;
    return count;
}
