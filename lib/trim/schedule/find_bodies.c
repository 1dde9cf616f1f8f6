#include "trim/schedule/find_bodies.h"

#include "base/hash_table.h"
#include "base/maths.h"

/* An edge or a vertex of the host's. */
typedef struct sighting {
    const void *address;
    uint32_t face; /* the first that has it */
} sighting;

typedef struct finder {
    lf_arena *scratch;
    LF_ARRAY(sighting) seen;
    lf_hash_table by_address;
} finder;

/* Gives whether it is new. Otherwise it lowers `earliest` to the first face that has it. */
static bool meet(finder *f, const void *address, uint32_t face, uint32_t *earliest)
{
    uint64_t hash = lf_hash_step(0, (uintptr_t)address);
    lf_hash_search search = lf_search_hash(&f->by_address, hash);
    for (uint32_t item; lf_next_candidate(&search, &item);) {
        if (f->seen.at[item].address == address) {
            *earliest = LF_MIN(*earliest, f->seen.at[item].face);
            return false;
        }
    }
    lf_reserve_hashes_in(f->scratch, &f->by_address, 1);
    lf_add_hash(&f->by_address, hash, f->seen.count);
    LF_PUSH(f->scratch, f->seen, (sighting){address, face});
    return true;
}

static double work_of(const loft_face *face, size_t trims)
{
    enum { PLANE_WORK = 1, ANALYTIC_WORK = 4, NURBS_WORK = 16, USUAL_TRIMS = 4 };
    loft_surface_kind kind = face->surface.kind;
    double surface = kind == LOFT_SURFACE_PLANE   ? PLANE_WORK
                     : kind == LOFT_SURFACE_NURBS ? NURBS_WORK
                                                  : ANALYTIC_WORK;
    return surface + (double)(LF_MAX(trims, USUAL_TRIMS) - USUAL_TRIMS) / USUAL_TRIMS;
}

/* The faces from the first that shares something with this one, up to this one. Bad loops are met
 * again when they are read, and are reported then. */
static lf_body_span reach_of(finder *f, const loft_face *face, uint32_t number)
{
    uint32_t earliest = number;
    size_t trims = 0;
    for (uint32_t l = 0; face->loops && l < face->loop_count; l++) {
        const loft_loop *loop = &face->loops[l];
        trims += LF_MAX(loop->count, 1);
        if (trims > LOFT_MAX_TRIMS || (loop->count && !loop->trims))
            break;
        for (uint32_t k = 0; k < loop->count; k++) {
            const loft_edge *edge = loop->trims[k].edge;
            if (!edge || !meet(f, edge, number, &earliest))
                continue;
            for (int end = 0; end < 2; end++)
                if (edge->ends[end])
                    meet(f, edge->ends[end], number, &earliest);
        }
    }
    return (lf_body_span){earliest, number + 1 - earliest,
                          work_of(face, LF_MIN(trims, LOFT_MAX_TRIMS))};
}

lf_body_spans lf_find_bodies(lf_arena *arena, lf_arena *scratch, const loft_faces_desc *desc)
{
    finder f = {.scratch = scratch};
    lf_body_spans bodies = {0};
    for (uint32_t face = 0; face < desc->count; face++) {
        lf_body_span joined = reach_of(&f, &desc->faces[face], face);
        while (bodies.count) {
            const lf_body_span *latest = &bodies.at[bodies.count - 1];
            if (latest->first + latest->count <= joined.first)
                break;
            joined.first = LF_MIN(joined.first, latest->first);
            joined.work += latest->work;
            bodies.count--;
        }
        joined.count = face + 1 - joined.first;
        LF_PUSH(arena, bodies, joined);
    }
    return bodies;
}
