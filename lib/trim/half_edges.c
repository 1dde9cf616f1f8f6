#include "trim/half_edges.h"

#include "trim/edge_uses.h"

lf_piece *lf_piece_on(const lf_face *face, uint32_t edge)
{
    uint32_t tag = face->cdt.edges.at[edge].tag;
    return tag && tag != LF_TAG_FREE ? &face->pieces.at[tag - 1] : NULL;
}

bool lf_is_on_crease(const lf_face *face, int d, lf_vec uv)
{
    size_t below = lf_lines_below(face->lines[d].at, face->lines[d].count, lf_part_of(uv, d));
    return below && face->lines[d].at[below - 1].crease &&
           face->lines[d].at[below - 1].at == lf_part_of(uv, d);
}

bool lf_sees(const lf_face *face, lf_vec from, uint32_t edge)
{
    const lf_piece *piece = lf_piece_on(face, edge);
    double side = face->cdt.edges.at[edge].from == piece->vertex[0] ? 1 : -1;
    for (int k = 0; k < 6; k++) {
        lf_vec way = k < 4 ? lf_sub(piece->uv[k + 1], piece->uv[k]) : piece->slope[k - 4];
        lf_vec ray = lf_in_space(face, lf_sub(from, piece->uv[k < 4 ? k : 4 * (k - 4)]));
        way = lf_in_space(face, way);
        double turn = side * lf_cross2(way, ray);
        if (turn < 0 &&
            turn * turn >
                (k < 4 ? 0 : piece->leeway * piece->leeway * lf_dot(way, way) * lf_dot(ray, ray)))
            return false;
    }
    return true;
}

bool lf_faces_side(const lf_face *face, uint32_t curved, uint32_t opposite)
{
    const lf_piece *piece = lf_piece_on(face, curved);
    lf_vec a = lf_vertex_at(face, opposite)->uv, b = lf_vertex_at(face, lf_next(opposite))->uv,
           way = lf_sub(b, a);
    double least =
        fmin(lf_cross2(way, lf_sub(piece->uv[0], a)), lf_cross2(way, lf_sub(piece->uv[4], a)));
    for (int k = 1; k < 4; k++)
        if (lf_cross2(way, lf_sub(piece->uv[k], a)) < least / 2)
            return false;
    return lf_sees(face, a, curved) && lf_sees(face, b, curved);
}

bool lf_same_pole(const lf_face *face, const lf_vertex *a, const lf_vertex *b)
{
    return a->pole && b->pole &&
           lf_distance(lf_model_vertex_at(face->model, a->corner),
                       lf_model_vertex_at(face->model, b->corner)) == 0;
}

lf_piece *lf_way_to_pole(const lf_face *face, uint32_t vertex, const lf_vertex *pole, lf_vec *end)
{
    const lf_cdt_edge *edges = face->cdt.edges.at;
    uint32_t edge = face->cdt.vertices.at[vertex].edge, first = edge;
    do {
        const lf_vertex *next = lf_vertex_at(face, lf_next(edge));
        if (lf_same_pole(face, next, pole) && lf_piece_on(face, edge)) {
            *end = next->uv;
            return lf_piece_on(face, edge);
        }
        edge = edges[lf_previous(edge)].twin;
    } while (edge != first);
    *end = pole->uv;
    *lf_part(end, pole->pole - 1) = lf_part_of(face->vertices.at[vertex].uv, pole->pole - 1);
    return NULL;
}

void lf_side_ends(const lf_face *face, uint32_t edge, lf_vec ends[2])
{
    const uint32_t at[2] = {face->cdt.edges.at[edge].from, face->cdt.edges.at[lf_next(edge)].from};
    const lf_vertex *v = face->vertices.at;
    for (int k = 0; k < 2; k++)
        if (v[at[k]].pole && !v[at[1 - k]].pole && !lf_piece_on(face, edge))
            lf_way_to_pole(face, at[1 - k], &v[at[k]], &ends[k]);
}

int lf_curved_sides(const lf_face *face, uint32_t triangle, lf_vec *apex)
{
    int curved = 0;
    lf_vec sum = {0, 0, 0};
    for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const lf_piece *piece = lf_piece_on(face, edge);
        sum = lf_add(sum, lf_vertex_at(face, edge)->uv);
        if (piece && piece->curved) {
            curved++;
            *apex = lf_vertex_at(face, lf_previous(edge))->uv;
        }
    }
    if (curved > 1)
        *apex = lf_scale(sum, 1.0 / 3);
    return curved;
}
