#include "trim/no_area.h"

#include "trim/effort.h"
#include "trim/surface.h"

/* Whether the surface has a width in the middle of one of the steps x steps parts of the bounds. */
static bool has_width(const lf_face *face, const uint32_t steps[2])
{
    for (uint32_t j = 0; j < steps[1]; j++) {
        for (uint32_t i = 0; i < steps[0]; i++) {
            lf_vec uv = {face->region.bounds[0][0] + lf_extent(face, 0) * (i + 0.5) / steps[0],
                         face->region.bounds[1][0] + lf_extent(face, 1) * (j + 0.5) / steps[1], 0};
            lf_jet jet = lf_face_jet(face, uv, 1);
            lf_vec along_u = lf_scale(jet.du, lf_extent(face, 0));
            lf_vec along_v = lf_scale(jet.dv, lf_extent(face, 1));
            double length = lf_max(lf_length(along_u), lf_length(along_v));
            if (lf_length(lf_cross(along_u, along_v)) > LF_NO_WIDTH * length * length &&
                length > LF_FLAT_BOUNDS * lf_length(jet.point))
                return true;
        }
    }
    return false;
}

bool lf_surface_has_no_area(const lf_face *face)
{
    const lf_axis *axis = face->region.spline.axis;
    return !has_width(face,
                      (uint32_t[]){axis[0].spans * axis[0].order, axis[1].spans * axis[1].order});
}

/* From a point to a piece, as a length in space. */
static double distance_to(const lf_face *face, const lf_piece *piece, lf_vec uv)
{
    const lf_edge_use *use = lf_use_of(face, piece);
    lf_vec unshifted = lf_sub(uv, use->shift);
    double t = lf_path_nearest(use->pcurve, piece->pcurve_t[0], piece->pcurve_t[1], unshifted);
    return lf_length_in_space(face, lf_sub(lf_path_point(use->pcurve, t), unshifted));
}

/* How far a pcurve may be from where it was meant: what it strays by, if its edge allows that. */
static double slack_of(const lf_face *face, const lf_piece *piece)
{
    const lf_edge_use *use = lf_use_of(face, piece);
    return lf_min(use->noise, lf_min(use->edge->tolerance, lf_tolerance_of(face, piece))) +
           LF_NO_WIDTH * face->region.size;
}

static bool lies_on_another(lf_face *face, const lf_piece *piece, int sample)
{
    const lf_edge_use *use = lf_use_of(face, piece);
    double t =
        piece->pcurve_t[0] + (piece->pcurve_t[1] - piece->pcurve_t[0]) * sample / LF_PIECE_END;
    lf_vec uv = lf_add(lf_path_point(use->pcurve, t), use->shift);
    if (!lf_spend_effort(face, face->base.pieces.count))
        return false;
    for (size_t i = 0; i < face->base.pieces.count; i++) {
        const lf_piece *other = &face->base.pieces.at[i];
        double slack = slack_of(face, piece) + slack_of(face, other);
        double reach = lf_length_in_space(face, lf_piece_chord(other)) + slack;
        bool near = lf_length_in_space(face, lf_sub(uv, other->uv[LF_PIECE_MIDDLE])) <= reach;
        if (other != piece && near && distance_to(face, other, uv) <= slack)
            return true;
    }
    return false;
}

static bool is_retraced(lf_face *face, const lf_piece *piece)
{
    for (int sample = 1; sample < LF_PIECE_END; sample++)
        if (!lies_on_another(face, piece, sample))
            return false;
    return true;
}

bool lf_loops_have_no_area(lf_face *face)
{
    for (size_t i = 0; i < face->base.pieces.count; i++)
        if (!is_retraced(face, &face->base.pieces.at[i]))
            return false;
    return true;
}
