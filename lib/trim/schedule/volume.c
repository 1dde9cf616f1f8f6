#include "trim/schedule/volume.h"

#include "trim/cell.h"
#include "trim/surface.h"

enum { FINE_STEPS = 4 };      /* across each quarter of a cell, from rail to rail */
#define QUADRATURE_ERROR 1e-2 /* of each term, at most */

/* The surface's normal, times the area of a quadrilateral in (u, v), by its middle. */
static void add_quadrilateral(const lf_face *face, const lf_vec corners[4], lf_vec apex,
                              double times, lf_volume *sum)
{
    const double area =
        lf_cross2(lf_sub(corners[2], corners[0]), lf_sub(corners[3], corners[1])) / 2;
    const lf_vec middle =
        lf_scale(lf_add(lf_add(corners[0], corners[1]), lf_add(corners[2], corners[3])), 0.25);
    const lf_jet jet = lf_face_jet(face, middle, 1);
    const lf_vec normal = lf_scale(lf_cross(jet.du, jet.dv), times * area);
    const double term = lf_dot(lf_sub(jet.point, apex), normal) / 3;
    sum->value += term;
    sum->doubt += QUADRATURE_ERROR * fabs(term);
}

static lf_vec between_rails(const lf_cell *cell, int quarter, int step)
{
    const lf_vec bottom = lf_rail_point(cell, LF_BOTTOM, quarter);
    const lf_vec top = lf_rail_point(cell, LF_TOP, quarter);
    return lf_add_scaled(bottom, lf_sub(top, bottom), (double)step / FINE_STEPS);
}

lf_volume lf_cone_volume(const lf_face *face, lf_vec apex, bool is_rough)
{
    lf_volume sum = {0, 0};
    const double sense = face->desc->reversed != face->turned_over ? -1 : 1;
    for (const lf_cell *cell = face->base.cells.at; cell != LF_END(face->base.cells); cell++) {
        const int winding = face->base.winding[cell->halves[0] / 3];
        const double times = sense * winding;
        if (is_rough) {
            add_quadrilateral(face, cell->corners, apex, times, &sum);
            continue;
        }
        for (int i = 0; i < LF_PIECE_END; i++) {
            for (int j = 0; j < FINE_STEPS; j++) {
                const lf_vec corners[4] = {between_rails(cell, i, j), between_rails(cell, i + 1, j),
                                           between_rails(cell, i + 1, j + 1),
                                           between_rails(cell, i, j + 1)};
                add_quadrilateral(face, corners, apex, times, &sum);
            }
        }
    }
    return sum;
}
