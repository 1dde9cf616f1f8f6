/* The boxes of cells bulge in all directions, even from a plane. So their union is cut down to a
 * box round control points: those of the edges if the surface is ruled, since it then reaches
 * furthest on its boundary, and otherwise those of the surface. */
#include "trim/schedule/face_box.h"

enum { HALVINGS = 2 }; /* of a span; the points of a quarter circle are then within 2% of it */

static lf_point middle_of(lf_point a, lf_point b)
{
    double weight = a.weight + b.weight;
    return (lf_point){lf_add_scaled(a.at, lf_sub(b.at, a.at), b.weight / weight), weight / 2};
}

/* Adds the control points of a Bezier curve's pieces, by de Casteljau's algorithm. */
static void add_span(lf_box *box, const lf_point *points, uint32_t order)
{
    int halvings = order > 2 ? HALVINGS : 0;
    for (uint32_t piece = 0; piece < 1U << halvings; piece++) {
        lf_point part[LOFT_MAX_ORDER];
        memcpy(part, points, order * sizeof *part);
        for (int bit = 0; bit < halvings; bit++) {
            bool upper = piece >> bit & 1;
            for (uint32_t round = 1; round < order; round++) {
                for (uint32_t k = 0; k < order - round; k++) {
                    uint32_t i = upper ? k : order - 1 - k;
                    part[i] = middle_of(part[i], part[upper ? i + 1 : i - 1]);
                }
            }
        }
        for (uint32_t i = 0; i < order; i++)
            lf_box_add(box, part[i].at);
    }
}

static bool is_ruled(const lf_face *face)
{
    loft_surface_kind kind = face->region.surface.desc.kind;
    return lf_is_plane_or_cylinder(face) || kind == LOFT_SURFACE_CONE ||
           kind == LOFT_SURFACE_EXTRUSION;
}

/* False if some edge has no curve of its own. */
static bool add_edges(lf_box *box, const lf_face *face)
{
    for (const lf_edge_use *use = face->region.uses.at; use != LF_END(face->region.uses); use++) {
        if (use->edge->seam || use->edge->collapsed)
            continue;
        if (!use->edge->path)
            return false;
        const lf_spline *curve = &use->edge->path->spline;
        for (size_t span = 0; span < curve->axis->spans; span++)
            add_span(box, curve->points + span * curve->axis->order, curve->axis->order);
    }
    return true;
}

static lf_box hull_of(const lf_face *face)
{
    lf_box box = LF_EMPTY_BOX;
    if (is_ruled(face) && add_edges(&box, face))
        return box;
    const lf_spline *surface = &face->region.spline;
    for (size_t i = 0; i < lf_span_count(surface->axis) * lf_span_size(surface->axis); i++)
        lf_box_add(&box, surface->points[i].at);
    return box;
}

lf_box lf_box_of_face(const lf_face *face)
{
    const lf_face_records *records = &face->records;
    if (!records->cells.count)
        return LF_EMPTY_BOX;
    if (face->method != LF_CAREFUL)
        return records->box;

    /* Edges and vertices may be off the surface. */
    double stray = 0;
    for (const lf_face_measure *m = records->measures.at; m != LF_END(records->measures); m++)
        stray = lf_max(stray, m->cell.stray);
    lf_box hull = lf_box_widened(hull_of(face), stray);
    for (const lf_node_record *node = records->nodes.at; node != LF_END(records->nodes); node++) {
        const lf_vec at = {node->position[0], node->position[1], node->position[2]};
        if (node->has_position)
            lf_box_add(&hull, lf_add(face->topology->origin, at));
    }
    return lf_box_overlap(records->box, hull);
}
