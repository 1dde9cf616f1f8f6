/* Fillers: flat triangles that close what a face's cells leave open.
 *
 * A gap is a closed chain of links. It lies between a piece and its detour, or between loose pieces
 * that zipping did not join. Gaps are thin, so their triangles need not follow the surface. */
#include "trim/triangles/half_edges.h"
#include "trim/write/write.h"

#include <stdlib.h>

/* A side of a gap, with the gap on its left. */
typedef struct link {
    uint32_t from, to; /* vertices */
    lf_side side;
} link;

typedef LF_ARRAY(link) chain;

static lf_vec place_of(const lf_writer *w, uint32_t vertex)
{
    return w->face->base.vertices.at[vertex].at;
}

static lf_vec uv_of(const lf_writer *w, uint32_t vertex)
{
    return w->face->base.vertices.at[vertex].uv;
}

static link reversed(link l)
{
    return (link){l.to, l.from, {l.side.number, !l.side.backwards}};
}

static link piece_link(lf_writer *w, lf_piece *piece)
{
    link along = {piece->vertex[0], piece->vertex[1],
                  lf_piece_side(w, piece, piece->vertex[0], piece->uv[LF_PIECE_MIDDLE])};
    return piece->face_on_left ? along : reversed(along);
}

static link new_link(lf_writer *w, uint32_t from, uint32_t to)
{
    return (link){from, to, lf_new_side(w, from, to, uv_of(w, from))};
}

static void write_triangle(lf_writer *w, link a, link b, link c)
{
    lf_write_flat_cell(w, (uint32_t[]){a.from, b.from, c.from},
                       (lf_side[]){a.side, b.side, c.side});
}

/* The link that starts at the gap's sharpest corner. */
static size_t sharpest_corner(const lf_writer *w, const chain *gap)
{
    size_t sharpest = 0;
    double least = HUGE_VAL;
    for (size_t i = 0; i < gap->count; i++) {
        link before = gap->at[(i + gap->count - 1) % gap->count], after = gap->at[i];
        lf_vec corner = place_of(w, after.from);
        double angle = lf_angle_between(lf_sub(place_of(w, before.from), corner),
                                        lf_sub(place_of(w, after.to), corner));
        if (angle < least) {
            least = angle;
            sharpest = i;
        }
    }
    return sharpest;
}

/* A strip from the sharpest corner on. Each triangle takes the next link of the side that gives
 * the shorter diagonal. */
static void fill(lf_writer *w, chain *gap)
{
    while (gap->count < 3)
        LF_PUSH(&w->face->scratch, *gap, new_link(w, gap->at[gap->count - 1].to, gap->at[0].from));
    size_t count = gap->count, first = sharpest_corner(w, gap);
    size_t ahead = first + 1, behind = first + count - 1;
    link front = gap->at[first];
    while (behind - ahead > 1) {
        link next = gap->at[ahead % count], previous = gap->at[behind % count];
        bool forwards = lf_distance(place_of(w, front.from), place_of(w, next.to)) <=
                        lf_distance(place_of(w, previous.from), place_of(w, front.to));
        link diagonal =
            forwards ? new_link(w, front.from, next.to) : new_link(w, previous.from, front.to);
        write_triangle(w, forwards ? front : previous, forwards ? next : front, reversed(diagonal));
        front = diagonal;
        ahead += forwards;
        behind -= !forwards;
    }
    write_triangle(w, front, gap->at[ahead % count], gap->at[behind % count]);
}

/* Fills the gap beside the detour that starts with stretch `first`, and gives where that ends. */
static size_t fill_detour(lf_writer *w, size_t first)
{
    lf_face *face = w->face;
    const lf_stretch *stretches = face->base.detours.at;
    lf_piece *piece = &face->base.pieces.at[stretches[first].piece];
    size_t end = first;
    while (end < face->base.detours.count && stretches[end].piece == stretches[first].piece)
        end++;
    chain gap = {0};
    LF_PUSH(&face->scratch, gap, piece_link(w, piece));
    for (size_t k = 0; k < end - first; k++) {
        uint32_t half = stretches[piece->face_on_left ? end - 1 - k : first + k].half;
        link along = {lf_cdt_from(&face->base.cdt, half), lf_cdt_to(&face->base.cdt, half),
                      lf_side_on(w, half, lf_start_of(face, half)->uv)};
        LF_PUSH(&face->scratch, gap, piece->face_on_left ? reversed(along) : along);
    }
    fill(w, &gap);
    return end;
}

/* ---- Loose pieces ---- */

typedef struct loose_link {
    uint32_t start; /* its model vertex, after merging */
    uint32_t taken; /* in the first link from a start: how many of those are in gaps already */
    link link;
} loose_link;

static uint32_t root_of(const lf_writer *w, uint32_t vertex)
{
    return lf_merged_vertex(w->face->topology, w->face->base.vertices.at[vertex].model_vertex);
}

static int compare_starts(const void *a, const void *b)
{
    const loose_link *p = a, *q = b;
    if (p->start != q->start)
        return p->start > q->start ? 1 : -1;
    return (p->link.side.number > q->link.side.number) -
           (p->link.side.number < q->link.side.number);
}

/* The next link from a model vertex that is in no gap yet, or NULL. */
static const link *take_link(loose_link *links, size_t count, uint32_t start)
{
    size_t low = 0, high = count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (links[middle].start < start)
            low = middle + 1;
        else
            high = middle;
    }
    size_t next = low < count ? low + links[low].taken : count;
    if (next == count || links[low].start != start || links[next].start != start)
        return NULL;
    links[low].taken++;
    return &links[next].link;
}

static void fill_loose_pieces(lf_writer *w)
{
    lf_face *face = w->face;
    LF_ARRAY(loose_link) links = {0};
    for (size_t i = 0; i < face->base.pieces.count; i++) {
        lf_piece *piece = &face->base.pieces.at[i];
        if (piece->loose && !piece->zipped) {
            link along = piece_link(w, piece);
            LF_PUSH(&face->scratch, links, (loose_link){root_of(w, along.from), 0, along});
        }
    }
    if (links.count)
        qsort(links.at, links.count, sizeof *links.at, compare_starts);
    for (size_t i = 0; i < links.count; i++) {
        chain gap = {0};
        uint32_t reached = links.at[i].start;
        for (const link *next; (next = take_link(links.at, links.count, reached));) {
            LF_PUSH(&face->scratch, gap, *next);
            reached = root_of(w, next->to);
            if (reached == links.at[i].start)
                break;
        }
        if (gap.count && reached == links.at[i].start)
            fill(w, &gap);
    }
}

void lf_write_fillers(lf_writer *w)
{
    const lf_face *face = w->face;
    bool has_neighbours = lf_has_shared_edge(face);
    for (size_t next = 0; has_neighbours && next < face->base.detours.count;)
        next = fill_detour(w, next);
    if (has_neighbours || !face->region.no_area)
        fill_loose_pieces(w);
}
