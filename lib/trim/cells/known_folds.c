#include "trim/cells/known_folds.h"

struct lf_known_fold {
    uint64_t digest; /* of a cell */
    lf_fold_rates rates;
};

static uint64_t mix(uint64_t digest, double number)
{
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    return lf_hash_step(digest, bits);
}

/* Of all that the fold rates depend on, beside the surface. */
static uint64_t digest_of(const lf_face *face, const lf_cell *cell)
{
    uint64_t digest = mix(1, lf_cell_pole(face, cell) ? -cell->collapsed : cell->collapsed);
    for (int k = 0; k < 4; k++)
        digest = mix(mix(digest, cell->corners[k].x), cell->corners[k].y);
    for (const lf_rail *rail = cell->rails; rail < cell->rails + 2; rail++) {
        digest = mix(digest, rail->piece ? (double)rail->piece->use : -1);
        for (int end = 0; end < 2 && rail->piece; end++)
            digest = mix(digest, rail->piece->pcurve_t[end ^ rail->backwards]);
    }
    return digest;
}

lf_fold_rates lf_recall_fold_rates(lf_face *face, const lf_cell *cell)
{
    if (lf_is_plane_or_cylinder(face))
        return lf_find_fold_rates(face, cell);
    lf_known_folds *known = &face->known_folds;
    uint64_t digest = digest_of(face, cell);
    lf_hash_search search = lf_search_hash(&known->by_digest, digest);
    for (uint32_t item; lf_next_candidate(&search, &item);)
        if (known->folds.at[item].digest == digest)
            return known->folds.at[item].rates;

    const struct lf_known_fold found = {digest, lf_find_fold_rates(face, cell)};
    lf_reserve_hashes_in(face->arena, &known->by_digest, 1);
    lf_add_hash(&known->by_digest, digest, known->folds.count);
    LF_PUSH(face->arena, known->folds, found);
    return found.rates;
}
