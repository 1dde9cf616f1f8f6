#include "trim/cells/known_folds.h"

#include "base/hash.h"

enum { FIRST_SLOTS = 32 }; /* a power of two */

/* A slot of a hash table with open addressing. Its key is a digest of the cell, or 0 if it is free.
 */
struct lf_known_fold {
    uint64_t key;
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
    return digest ? digest : 1;
}

/* The slot that has a key, or the free one where it belongs. */
static struct lf_known_fold *slot_of(const lf_known_folds *known, uint64_t key)
{
    size_t last = known->slots - 1, slot = (size_t)key & last;
    while (known->at[slot].key && known->at[slot].key != key)
        slot = (slot + 1) & last;
    return &known->at[slot];
}

static void grow(lf_face *face)
{
    const lf_known_folds old = face->known_folds;
    lf_known_folds grown = {.count = old.count, .slots = old.slots ? 4 * old.slots : FIRST_SLOTS};
    grown.at = lf_arena_alloc(face->arena, grown.slots, sizeof *grown.at);
    for (size_t slot = 0; slot < old.slots; slot++)
        if (old.at[slot].key)
            *slot_of(&grown, old.at[slot].key) = old.at[slot];
    face->known_folds = grown;
}

lf_fold_rates lf_recall_fold_rates(lf_face *face, const lf_cell *cell)
{
    if (lf_is_plane_or_cylinder(face))
        return lf_find_fold_rates(face, cell);
    lf_known_folds *known = &face->known_folds;
    if (4 * known->count >= 3 * known->slots)
        grow(face);
    uint64_t key = digest_of(face, cell);
    struct lf_known_fold *slot = slot_of(known, key);
    if (!slot->key) {
        *slot = (struct lf_known_fold){key, lf_find_fold_rates(face, cell)};
        known->count++;
    }
    return slot->rates;
}
