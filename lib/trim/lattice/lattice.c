/* Lays a face's lattice: the lines of constant u and of constant v that its cells follow.
 * A band is the strip between two neighbouring lines. */
#include "trim/lattice/curvature.h"
#include "trim/no_area.h"
#include "trim/stages.h"

static void add_line(lf_face *face, int d, double at, bool crease)
{
    size_t count = face->lattice.lines[d].count;
    if (count && face->lattice.lines[d].at[count - 1].at == at)
        face->lattice.lines[d].at[count - 1].crease |= crease;
    else
        LF_PUSH(face->arena, face->lattice.lines[d], (lf_iso_line){at, crease});
}

/* Adds the lines that divide a range, across which the normal turns by `turn`, into equal bands. */
static void divide_evenly(lf_face *face, int d, double start, double width, double turn)
{
    int bands = (int)ceil(turn / LF_MAX_TURN);
    for (int k = 1; k < bands; k++)
        add_line(face, d, start + width * k / bands, false);
}

/* The band that is being laid. A density is the segments needed for a unit of the parameter. */
typedef struct band {
    double start, turn;
    double segments; /* that it would need if they could be spaced freely */
    double most_density;
} band;

/* A cell is refined evenly, as its most curved part needs. Whether too much of that would be waste,
 * if the band took in one more step. */
static bool would_waste(band b, double end, double width, double density)
{
    double if_even = lf_max(b.most_density, density) * (end - b.start);
    double if_free = b.segments + density * width;
    return if_even > LF_WASTE_RATIO * if_free + LF_WASTE_SEGMENTS;
}

/* Of a step that is a knot, and so has a step on each side. Along straight spans the normal turns
 * only by twist, which asks for no steps that would follow a kink. */
static bool is_crease(const lf_axis *axis, lf_profile profile, size_t step)
{
    bool straight = axis->order == 2 && !axis->angular;
    double smooth_turn = straight ? 0 : lf_min(profile.turn[step - 1], profile.turn[step + 1]);
    return profile.turn[step] >
           lf_clamp(LF_KINK_SHARE * smooth_turn, LF_LEAST_KINK, LF_CREASE_ANGLE);
}

/* A new band starts at each crease, where the normal has turned far, and where the curvature has
 * changed much. Gives how far the normal turns in all. */
static double follow_profile(lf_face *face, int d, lf_profile profile)
{
    const double *stations = face->lattice.stations[d].at;
    /* A segment of width h is off by curvature h^2 / 8, so the density is sqrt(curvature / 8 e). */
    const double eight_tolerances = 8 * LF_TYPICAL_TOLERANCE * face->topology->model_size;
    double total_turn = 0;
    band b = {.start = stations[0]};
    for (size_t i = 0; i + 1 < face->lattice.stations[d].count; i++) {
        double width = stations[i + 1] - stations[i];
        double turn = profile.turn[i];
        if (width == 0) { /* a knot */
            if (!i || !is_crease(&face->region.spline.axis[d], profile, i))
                continue;
            add_line(face, d, stations[i], true);
            b = (band){.start = stations[i]};
            continue;
        }
        double density = sqrt(profile.curvature[i] / eight_tolerances);
        if (would_waste(b, stations[i + 1], width, density) || b.turn + turn > LF_MAX_TURN) {
            add_line(face, d, stations[i], false);
            b = (band){.start = stations[i]};
        }
        divide_evenly(face, d, stations[i], width, turn);
        total_turn += turn;
        b.turn += turn;
        b.segments += density * width;
        b.most_density = lf_max(b.most_density, density);
    }
    return total_turn;
}

/* Whether the parameter is the angle of a circle. A profile's arc may be an ellipse's. */
static bool is_circular(const lf_face *face, int d)
{
    loft_surface_kind kind = face->region.surface.desc.kind;
    bool on_profile = kind == LOFT_SURFACE_EXTRUSION || (kind == LOFT_SURFACE_REVOLUTION && d == 1);
    return face->region.spline.axis[d].angular && !on_profile;
}

/* Gives how far the normal turns from one end of the bounds to the other. */
static double lay_lines(lf_face *face, int d, lf_profile profile)
{
    double turn = lf_extent(face, d);
    add_line(face, d, face->region.bounds[d][0], false);
    if (is_circular(face, d))
        divide_evenly(face, d, face->region.bounds[d][0], lf_extent(face, d), turn);
    else
        turn = follow_profile(face, d, profile);
    add_line(face, d, face->region.bounds[d][1], false);

    for (size_t i = 1; i + 1 < face->lattice.lines[d].count; i++) {
        lf_iso_line *line = &face->lattice.lines[d].at[i];
        double both_bands = line[1].at - line[-1].at;
        line->crease |= both_bands > LF_UNEVEN_BANDS * lf_line_reach(line);
    }
    return turn;
}

/* Triangles should be long where the surface is straight, so their lengths count by turning. A
 * direction that hardly turns counts by its length in space, scaled to one band at most. */
static void choose_metric(lf_face *face, const double turn[2])
{
    double length[2];
    for (int d = 0; d < 2; d++)
        length[d] = face->lattice.speed[d] * lf_extent(face, d);
    double most_turn = lf_clamp(lf_max(turn[0], turn[1]), LF_LEAST_TURN, LF_MAX_TURN);
    double turn_per_length = most_turn / lf_max(length[0], length[1]);
    for (int d = 0; d < 2; d++)
        face->lattice.metric[d] = lf_max(turn[d], turn_per_length * length[d]) / lf_extent(face, d);
}

/* For a surface that has no normals to sample. */
static void lay_bounds_only(lf_face *face)
{
    for (int d = 0; d < 2; d++) {
        add_line(face, d, face->region.bounds[d][0], false);
        add_line(face, d, face->region.bounds[d][1], false);
        face->lattice.metric[d] = face->lattice.speed[d] = 1 / lf_extent(face, d);
    }
}

static double harmless_fold(const lf_face *face)
{
    double tolerance = 0, model_size = face->topology->model_size;
    for (size_t u = 0; u < face->region.uses.count; u++)
        tolerance = lf_max(tolerance, face->region.uses.at[u].edge->tolerance);
    return lf_clamp(tolerance, LF_LEAST_TOLERANCE * model_size, LF_MOST_TOLERANCE * model_size);
}

lf_outcome lf_lay_lattice(lf_face *face)
{
    if (lf_is_plane(face)) {
        face->lattice.metric[0] = face->lattice.speed[0] =
            lf_length(lf_vec_of(face->region.surface.desc.x));
        face->lattice.metric[1] = face->lattice.speed[1] =
            lf_length(lf_vec_of(face->region.surface.desc.y));
        return LF_DONE;
    }
    face->lattice.harmless_fold = harmless_fold(face);
    face->region.no_area |= lf_surface_has_no_area(face);
    if (face->region.no_area) {
        lay_bounds_only(face);
        return LF_DONE;
    }
    lf_profile profiles[2];
    LF_STEP(lf_sample_curvature(face, profiles));
    double turn[2];
    for (int d = 0; d < 2; d++) {
        turn[d] = lay_lines(face, d, profiles[d]);
        /* A line counts as a band's turn, whatever it was laid for. */
        turn[d] = lf_max(turn[d], LF_MAX_TURN * (double)(face->lattice.lines[d].count - 2));
    }
    choose_metric(face, turn);
    lf_arena_free(&face->scratch);
    return LF_DONE;
}
