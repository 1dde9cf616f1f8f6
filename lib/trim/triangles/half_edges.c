#include "trim/triangles/half_edges.h"

lf_piece *lf_piece_on(const lf_face *face, uint32_t half)
{
    uint32_t tag = face->base.cdt.halves.at[half].tag;
    return tag && tag != LF_TAG_INNER ? &face->base.pieces.at[tag - 1] : NULL;
}

bool lf_is_on_crease(const lf_face *face, int direction, lf_vec uv)
{
    const lf_iso_line *lines = face->lattice.lines[direction].at;
    double x = lf_coordinate_of(uv, direction);
    size_t below = lf_lines_below(lines, face->lattice.lines[direction].count, x);
    return below && lines[below - 1].crease && lines[below - 1].at == x;
}

/* Whether a ray points to the wrong side of a step, by an angle whose sine is over `leeway`.
 * `left` is 1 if the right side to be on is the step's left, and otherwise -1. */
static bool is_behind(const lf_face *face, lf_vec step, lf_vec ray, double left, double leeway)
{
    step = lf_in_space(face, step);
    ray = lf_in_space(face, ray);
    double cross = left * lf_cross2(step, ray);
    return cross < 0 && cross * cross > leeway * leeway * lf_dot(step, step) * lf_dot(ray, ray);
}

bool lf_sees(const lf_face *face, lf_vec from, uint32_t half)
{
    const lf_piece *piece = lf_piece_on(face, half);
    double left = lf_cdt_from(&face->base.cdt, half) == piece->vertex[0] ? 1 : -1;
    for (int k = 0; k < LF_PIECE_END; k++) {
        lf_vec step = lf_sub(piece->uv[k + 1], piece->uv[k]);
        if (is_behind(face, step, lf_sub(from, piece->uv[k]), left, 0))
            return false;
    }
    for (int end = 0; end < 2; end++) {
        lf_vec ray = lf_sub(from, lf_piece_end(piece, end));
        if (is_behind(face, piece->slope[end], ray, left, piece->leeway))
            return false;
    }
    return true;
}

int lf_curved_sides(const lf_face *face, uint32_t triangle, lf_vec *apex)
{
    int curved = 0;
    lf_vec sum = {0, 0, 0};
    for (uint32_t half = 3 * triangle; half < 3 * triangle + 3; half++) {
        const lf_piece *piece = lf_piece_on(face, half);
        sum = lf_add(sum, lf_start_of(face, half)->uv);
        if (piece && piece->curved) {
            curved++;
            *apex = lf_start_of(face, lf_previous(half))->uv;
        }
    }
    if (curved > 1)
        *apex = lf_scale(sum, 1.0 / 3);
    return curved;
}

bool lf_fans_are_safe(const lf_face *face, uint32_t triangle)
{
    lf_vec apex = {0, 0, 0};
    lf_curved_sides(face, triangle, &apex);
    for (uint32_t half = 3 * triangle; half < 3 * triangle + 3; half++) {
        const lf_piece *piece = lf_piece_on(face, half);
        if (piece && piece->curved && !lf_sees(face, apex, half))
            return false;
    }
    return true;
}

bool lf_same_pole(const lf_face *face, const lf_vertex *a, const lf_vertex *b)
{
    return a->on_pole && b->on_pole &&
           lf_distance(lf_model_vertex_at(face->topology, a->model_vertex),
                       lf_model_vertex_at(face->topology, b->model_vertex)) == 0;
}

bool lf_lies_along_pole(const lf_face *face, uint32_t triangle)
{
    for (uint32_t half = 3 * triangle; half < 3 * triangle + 3; half++)
        if (lf_same_pole(face, lf_start_of(face, half), lf_end_of(face, half)))
            return true;
    return false;
}

lf_way_to_pole lf_find_way_to_pole(const lf_face *face, uint32_t vertex, const lf_vertex *pole)
{
    uint32_t first = face->base.cdt.vertices.at[vertex].half, half = first;
    do {
        if (lf_same_pole(face, lf_end_of(face, half), pole) && lf_piece_on(face, half))
            return (lf_way_to_pole){lf_piece_on(face, half), lf_end_of(face, half)->uv};
        half = lf_cdt_turn_left(&face->base.cdt, half);
    } while (half != first);

    lf_way_to_pole meridian = {.end = pole->uv};
    double longitude = lf_coordinate_of(face->base.vertices.at[vertex].uv, pole->along_pole);
    *lf_coordinate(&meridian.end, pole->along_pole) = longitude;
    return meridian;
}
