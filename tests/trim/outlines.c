#include "trim/outlines.h"

loft_trim line_trim(double u0, double v0, double u1, double v1, const loft_edge *edge)
{
    return (loft_trim){
        .curve = {.kind = LOFT_CURVE_LINE, .origin = {u0, v0}, .x = {u1 - u0, v1 - v0}},
        .edge = edge};
}

loft_trim circle_trim(double u, double v, double radius, bool clockwise)
{
    return (loft_trim){.curve = {.kind = LOFT_CURVE_ELLIPSE,
                                 .origin = {u, v},
                                 .x = {radius},
                                 .y = {0, clockwise ? -radius : radius}}};
}

loft_loop loop_of(const loft_trim *trims, uint32_t count)
{
    return (loft_loop){count, memcpy(scratch(count, sizeof *trims), trims, count * sizeof *trims)};
}

loft_loop polygon(const double *uv, uint32_t count)
{
    double *points = scratch(count, 24);
    loft_nurbs *n = scratch(1, sizeof *n);
    for (size_t k = 0; k < count; k++)
        memcpy(points + 3 * k, uv + 2 * k, 16);
    *n = (loft_nurbs){.order = {2}, .count = {count}, .periodic = {true}, .points = points};
    return loop_of(&(loft_trim){.curve.nurbs = n}, 1);
}

double *random_star(uint64_t *seed, double u, double v, uint32_t count, double least, double most)
{
    double *points = scratch(count, 24);
    for (size_t k = 0; k < count; k++) {
        double reach = random_between(seed, least, most);
        points[3 * k] = u + reach * cos((double)k * 2 * PI / count);
        points[3 * k + 1] = v + reach * sin((double)k * 2 * PI / count);
    }
    return points;
}

static vec trim_point(const loft_face *face, const loft_trim *trim, double fraction)
{
    if (trim->edge)
        return curve_point(&trim->edge->curve, fraction);
    vec uv = curve_point(&trim->curve, fraction);
    return surface_jet(&face->surface, uv.x, uv.y).point;
}

/* Whether two trims run through the same points in space, either way round. */
static bool coincide(const loft_face *face, const loft_trim *a, const loft_trim *b)
{
    const double fractions[] = {0.2, 0.5, 0.9};
    double forwards = 0, backwards = 0;
    for (size_t k = 0; k < COUNT(fractions); k++) {
        vec point = trim_point(face, a, fractions[k]);
        forwards += vec_distance(point, trim_point(face, b, fractions[k]));
        backwards += vec_distance(point, trim_point(face, b, 1 - fractions[k]));
    }
    return fmin(forwards, backwards) < 1e-9;
}

/* A trim is no border if it is one point, or if the face lies on both sides of it, as at a seam. */
static bool is_border(const loft_face *face, const loft_loop *loop, const loft_trim *trim)
{
    if (vec_distance(trim_point(face, trim, 0.2), trim_point(face, trim, 0.5)) < 1e-9)
        return false;
    for (uint32_t k = 0; k < loop->count; k++)
        if (&loop->trims[k] != trim && coincide(face, trim, &loop->trims[k]))
            return false;
    return true;
}

static void expect_edges_near(const soup *s, size_t first, size_t end, const loft_face *face,
                              double reach)
{
    for (uint32_t l = 0; l < face->loop_count && l < 8; l++) {
        const loft_loop *loop = &face->loops[l];
        for (uint32_t number = 0; number < loop->count; number++) {
            const loft_trim *trim = &loop->trims[number];
            /* A seam with an edge must stay, since another face may end on it. */
            bool is_point = !is_border(face, &(loft_loop){0}, trim);
            if (is_point || (!trim->edge && !is_border(face, loop, trim)))
                continue;
            for (int k = 0; k < 5; k++) {
                vec point = trim_point(face, trim, 0.07 + 0.21 * k);
                double off = distance_to_sides(s, first, end, point);
                EXPECT(off <= reach, "face %u: an edge is %g from the mesh, not %g",
                       s->triangles[first].surface, off, reach);
            }
        }
    }
}

/* The surface at a corner of a triangle, moved into it by `step` times each parameter's size. */
static jet jet_inside(const loft_face *face, const triangle *t, int k, double step)
{
    double uv[2];
    for (int d = 0; d < 2; d++) {
        double at = t->at[k].uv[d];
        double middle = ((double)t->at[0].uv[d] + t->at[1].uv[d] + t->at[2].uv[d]) / 3;
        uv[d] = at + copysign(step * fmax(1, fabs(at)), middle - at);
    }
    return surface_jet(&face->surface, uv[0], uv[1]);
}

static bool has_right_normal(const loft_face *face, const triangle *t, int k)
{
    const double pole_speed_ratio = 1e-5, pinched_sine = 1e-3;
    vec normal = vec_sum((vec){0}, vec_floats(t->at[k].normal), face->reversed ? -1 : 1);
    /* A pole has no normal, and a crease has two. The right one is the limit from inside. */
    double past_rounding = 1e-6;
    jet inside = jet_inside(face, t, k, past_rounding);
    if (vec_dot(inside.du, inside.du) == 0) /* a trim may stray past the end of a profile */
        inside = jet_inside(face, t, k, past_rounding *= 20);
    double cosine = vec_dot(normal, vec_unit(vec_cross(inside.du, inside.dv)));

    /* A file may blunt a pole by less than floats can show, and the limit is then less sure. */
    double speeds[2] = {sqrt(vec_dot(inside.du, inside.du)), sqrt(vec_dot(inside.dv, inside.dv))};
    bool on_pole = fmin(speeds[0], speeds[1]) < pole_speed_ratio * fmax(speeds[0], speeds[1]);
    /* Where the tangents are parallel, the limit depends on the way in. */
    vec across = vec_cross(vec_unit(inside.du), vec_unit(inside.dv));
    bool pinched = sqrt(vec_dot(across, across)) < pinched_sine;
    if (on_pole || pinched)
        return cosine >= 0.9;

    /* Close to such a place, the step inside turns the reference itself. */
    jet further = jet_inside(face, t, k, 2 * past_rounding);
    double drift = vec_distance(vec_unit(across), vec_unit(vec_cross(further.du, further.dv)));
    const double most_drift = 0.05;
    if (drift > most_drift) {
        jet nearer = jet_inside(face, t, k, past_rounding / 4);
        cosine = fmax(cosine, vec_dot(normal, vec_unit(vec_cross(nearer.du, nearer.dv))));
    }
    return cosine >= cos(acos(0.9999) + fmin(drift, most_drift));
}

soup expect_sound(const loft_face *faces, uint32_t count, double tolerance, double slack)
{
    loft_patches *patches = new_faces(faces, count);
    soup s = tessellate(patches, (loft_adaptive_desc){.tolerance = tolerance});
    size_t end = 0;
    for (uint32_t f = 0; f < count; f++) {
        size_t first = end;
        while (end < s.count && s.triangles[end].surface == f)
            end++;
        EXPECT(!loft_patches_face_error(patches, f) && end > first, "face %u: %s", f,
               loft_patches_face_error(patches, f));
        for (const triangle *t = s.triangles + first; t < s.triangles + end;
             t += 1 + (end - first) / 400) {
            double off = triangle_error(t, s.origin, surface_jet, &faces[f].surface);
            EXPECT(off <= tolerance + slack,
                   "face %u: a triangle is %g from its surface, not %g + %g", f, off, tolerance,
                   slack);
            for (int k = 0; k < 3; k++)
                EXPECT(has_right_normal(&faces[f], t, k),
                       "face %u: the normal at (%.9g, %.9g) is not the surface's", f,
                       (double)t->at[k].uv[0], (double)t->at[k].uv[1]);
        }
        expect_edges_near(&s, first, end, &faces[f], tolerance + slack);
    }
    NEAR(soup_folded_area(&s), 0, 0);
    for (int times = 5; times < 1000; times *= 5) {
        soup coarse = tessellate(patches, (loft_adaptive_desc){.tolerance = times * tolerance});
        EXPECT(soup_folded_area(&coarse) == 0, "an area of %g is folded at the tolerance %g",
               soup_folded_area(&coarse), times * tolerance);
    }
    return s;
}
