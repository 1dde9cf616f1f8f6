/* Writes loci, which tell the GPU where points are, and the splines that they name.
 * On the GPU, a spline's parameters count from its first break, to keep their digits. */
#include "trim/write/write.h"

static uint32_t place_spline(lf_writer *w, lf_placed_spline placed)
{
    LF_PUSH(w->face->arena, w->records->splines, placed);
    return (uint32_t)w->records->splines.count - 1;
}

/* A normal comes from the differences of a span's points. Floats lose those in a span that is
 * narrow for its distance from the origin, so such a surface is stored about a point of its own. */
uint32_t lf_place_surface(lf_writer *w)
{
    lf_placed_spline placed = {.spline = w->face->region.spline,
                               .origin = w->face->topology->origin};
    const lf_spline *spline = &placed.spline;
    double narrowest = HUGE_VAL;
    lf_vec place = {0, 0, 0};
    for (int d = 0; d < 2; d++) {
        for (uint32_t span = 0; span < spline->axis[d].spans; span++) {
            double width = lf_span_width(spline, d, span);
            if (width < narrowest) {
                narrowest = width;
                size_t first = (size_t)span * spline->axis[d].order;
                place = lf_sub(lf_spline_point_along(spline, d, first, 0)->at, placed.origin);
            }
        }
    }
    if (narrowest < LF_NARROW_SPAN * lf_length(place))
        placed.centre = lf_round_to_floats(place);
    return place_spline(w, placed);
}

/* The GPU's parameters at two fractions of a path. */
static void find_range(const lf_path *path, const double fractions[2], float range[2])
{
    for (int k = 0; k < 2; k++)
        range[k] = (float)(lf_path_parameter(path, fractions[k]) - path->spline.axis->breaks[0]);
}

static void set_line(const lf_writer *w, lf_vec from, lf_vec to, lf_locus *locus)
{
    for (int d = 0; d < 2; d++) {
        double first_break = w->face->region.spline.axis[d].breaks[0];
        locus->from[d] = (float)(lf_coordinate_of(from, d) - first_break);
        locus->to[d] = (float)(lf_coordinate_of(to, d) - first_break);
    }
}

lf_locus lf_straight_locus(const lf_writer *w, lf_vec from, lf_vec to)
{
    lf_locus locus = {
        .pcurve = LF_NONE, .edge = LF_NONE, .surface = w->surface, .face = w->face->number};
    set_line(w, from, to, &locus);
    return locus;
}

/* The GPU has the pcurve relative to its first control point. The locus's line is what must be
 * added to that, at each end, to arrive at the piece's end. */
void lf_follow_pcurve(lf_writer *w, const lf_piece *piece, bool backwards, lf_locus *locus)
{
    lf_path *pcurve = lf_use_of(w->face, piece)->pcurve;
    lf_vec origin = pcurve->spline.points[0].at;
    double fractions[2];
    lf_vec line[2];
    for (int k = 0; k < 2; k++) {
        int end = backwards ? 1 - k : k;
        fractions[k] = piece->pcurve_t[end];
        lf_vec on_gpu = lf_sub(lf_path_point(pcurve, fractions[k]), origin);
        line[k] = lf_sub(lf_piece_end(piece, end), on_gpu);
    }
    set_line(w, line[0], line[1], locus);
    if (!pcurve->placed) {
        pcurve->placed = true;
        pcurve->number = place_spline(
            w, (lf_placed_spline){.spline = pcurve->spline, .origin = origin, .role = LF_IS_TRIM});
    }
    locus->pcurve = pcurve->number;
    find_range(pcurve, fractions, locus->pcurve_range);
}

void lf_follow_edge(lf_course course, lf_locus *locus)
{
    locus->edge = course.edge->path->number;
    find_range(course.edge->path, (double[]){course.cut[0].t, course.cut[1].t}, locus->edge_range);
}
