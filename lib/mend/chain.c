#include "mend/mend.h"

/* A wire that is out of order takes a search for each trim. A longer one is left as it is. */
enum { MOST_SEARCHED = 20000 };

lf_vec lf_trim_uv(lf_arena *scratch, const loft_trim *trim, int end)
{
    lf_path path;
    if (lf_has_only_edge(trim) || lf_path_of(scratch, &trim->curve, &path) != LOFT_OK)
        return (lf_vec){0, 0, 0};
    return lf_path_point(&path, end);
}

typedef struct link {
    loft_trim trim;
    lf_vec uv[2];
} link;

/* How badly one link follows another: a shared vertex counts first, then nearness in (u, v). */
typedef struct gap {
    double in_space, in_uv;
} gap;

static gap gap_between(const link *last, const link *next)
{
    const double *a = lf_trim_vertex(&last->trim, 1), *b = lf_trim_vertex(&next->trim, 0);
    const double not_zero = 1e-300;
    return (gap){a == b   ? 0
                 : a && b ? not_zero + lf_distance(lf_vec_of(a), lf_vec_of(b))
                          : HUGE_VAL,
                 lf_distance(last->uv[1], next->uv[0])};
}

static bool is_less(gap a, gap b)
{
    return a.in_space != b.in_space ? a.in_space < b.in_space : a.in_uv < b.in_uv;
}

static const gap perfect = {0, 1e-9};

/* The link from `end` on that best follows the one before. */
static size_t best_next(const link *links, size_t end, size_t count)
{
    size_t best = end;
    gap least = gap_between(&links[end - 1], &links[end]);
    for (size_t k = end + 1; k < count && count <= MOST_SEARCHED && is_less(perfect, least); k++) {
        gap other = gap_between(&links[end - 1], &links[k]);
        if (is_less(other, least)) {
            best = k;
            least = other;
        }
    }
    return best;
}

/* A wire that lacks an edge is still one loop, so only a vertex ends a loop early. */
static bool goes_on(const link *first, const link *last, const link *next)
{
    const gap to_start = gap_between(last, first), to_next = gap_between(last, next);
    return !is_less(perfect, to_next) || !is_less(to_start, to_next) ||
           (to_start.in_space > 0 && lf_trim_vertex(&first->trim, 0));
}

size_t lf_chain_trims(lf_arena *scratch, loft_trim *trims, size_t count, uint32_t *counts)
{
    link *links = lf_arena_alloc_unset(scratch, count, sizeof *links);
    for (size_t k = 0; k < count; k++)
        links[k] = (link){trims[k],
                          {lf_trim_uv(scratch, &trims[k], 0), lf_trim_uv(scratch, &trims[k], 1)}};
    size_t loops = 0;
    for (size_t first = 0, end = 1; first < count; end++) {
        size_t best = end < count ? best_next(links, end, count) : end;
        if (end < count && goes_on(&links[first], &links[end - 1], &links[best])) {
            const link chosen = links[best];
            links[best] = links[end];
            links[end] = chosen;
        } else {
            counts[loops++] = (uint32_t)(end - first);
            first = end;
        }
    }
    for (size_t k = 0; k < count; k++)
        trims[k] = links[k].trim;
    return loops;
}
