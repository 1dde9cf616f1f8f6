#include "mend/mend.h"

// NOLINTBEGIN(bugprone-sizeof-expression): the arrays hold pointers

static const double *vertex_at(lf_facets *f, lf_vec p)
{
    p = lf_add(p, (lf_vec){0, 0, 0}); /* which makes -0 into 0 */
    const uint64_t hash = lf_hash_words(&p, sizeof p);
    lf_hash_search search = lf_search_hash(&f->by_position, hash);
    for (uint32_t item; lf_next_candidate(&search, &item);)
        if (lf_same_bits(f->vertices.at[item], &p, sizeof p))
            return f->vertices.at[item];
    lf_reserve_hashes_in(f->m.scratch, &f->by_position, 1);
    lf_add_hash(&f->by_position, hash, f->vertices.count);
    LF_PUSH(f->m.scratch, f->vertices, lf_arena_copy(f->m.arena, &p, 1, sizeof p));
    return f->vertices.at[f->vertices.count - 1];
}

static loft_trim trim_between(lf_facets *f, const double *from, const double *to)
{
    const uint64_t hash = lf_hash_step(0, (uintptr_t)from) + lf_hash_step(0, (uintptr_t)to);
    lf_hash_search search = lf_search_hash(&f->by_ends, hash);
    for (uint32_t item; lf_next_candidate(&search, &item);) {
        const loft_edge *known = f->edges.at[item];
        bool backwards = known->ends[0] == to;
        if (known->ends[backwards] == from && known->ends[!backwards] == to)
            return (loft_trim){.edge = known, .flags = backwards ? LOFT_BACKWARDS : 0};
    }
    const loft_edge edge = {lf_line_between(lf_vec_of(from), lf_vec_of(to)), .ends = {from, to}};
    lf_reserve_hashes_in(f->m.scratch, &f->by_ends, 1);
    lf_add_hash(&f->by_ends, hash, f->edges.count);
    LF_PUSH(f->m.scratch, f->edges, lf_arena_copy(f->m.arena, &edge, 1, sizeof edge));
    return (loft_trim){.edge = f->edges.at[f->edges.count - 1]};
}

// NOLINTEND(bugprone-sizeof-expression)

loft_loop lf_polygon_loop(lf_facets *facets, const lf_vec *corners, size_t count)
{
    uint32_t sides = 0;
    for (size_t k = 0; k < count; k++)
        sides += lf_distance(corners[k], corners[(k + 1) % count]) > 0;
    if (sides < 3)
        return (loft_loop){0};
    loft_trim *trims = lf_arena_alloc_unset(facets->m.arena, sides, sizeof *trims), *next = trims;
    for (size_t k = 0; k < count; k++) {
        const lf_vec from = corners[k], to = corners[(k + 1) % count];
        if (lf_distance(from, to) > 0) {
            const double *start = vertex_at(facets, from);
            *next++ = trim_between(facets, start, vertex_at(facets, to));
        }
    }
    return (loft_loop){sides, trims};
}

/* A polygon with no area may lie in any plane through its first side. */
loft_surface lf_polygon_plane(const loft_loop *loop)
{
    const lf_vec origin = lf_vec_of(lf_trim_vertex(loop->trims, 0));
    const lf_vec x = lf_unit(lf_sub(lf_vec_of(lf_trim_vertex(loop->trims, 1)), origin));
    lf_vec z = {0, 0, 0};
    for (const loft_trim *trim = loop->trims; trim < loop->trims + loop->count; trim++)
        z = lf_add(z, lf_cross(lf_sub(lf_vec_of(lf_trim_vertex(trim, 0)), origin),
                               lf_sub(lf_vec_of(lf_trim_vertex(trim, 1)), origin)));
    lf_vec y = lf_cross(z, x);
    if (!(lf_length(y) > 0))
        y = lf_cross(fabs(x.z) < 0.5 ? (lf_vec){0, 0, 1} : (lf_vec){1, 0, 0}, x);
    y = lf_unit(y);
    loft_surface plane = {.kind = LOFT_SURFACE_PLANE};
    lf_vec_store(origin, plane.origin);
    lf_vec_store(x, plane.x);
    lf_vec_store(y, plane.y);
    lf_vec_store(lf_cross(x, y), plane.z);
    return plane;
}

bool lf_make_facet(lf_facets *facets, const loft_triangles *triangles, size_t number,
                   loft_face *face)
{
    lf_vec corners[3];
    for (size_t k = 0; k < 3; k++)
        corners[k] = lf_vec_of(triangles->points + 3 * (size_t)triangles->indices[3 * number + k]);
    const loft_loop loop = lf_polygon_loop(facets, corners, 3);
    if (loop.count)
        *face = (loft_face){lf_polygon_plane(&loop), .loop_count = 1,
                            .loops = lf_arena_copy(facets->m.arena, &loop, 1, sizeof loop)};
    return loop.count != 0;
}
