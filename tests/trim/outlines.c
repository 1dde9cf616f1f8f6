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

static void expect_edges_near(const soup *s, size_t first, size_t end, const loft_face *face,
                              double reach)
{
    for (const loft_loop *loop = face->loops;
         loop != face->loops + face->loop_count && loop < face->loops + 8; loop++) {
        for (const loft_trim *trim = loop->trims; trim < loop->trims + loop->count; trim++) {
            for (int k = 0; k < 5; k++) {
                vec uv = curve_point(&trim->curve, 0.07 + 0.21 * k);
                vec point = trim->edge ? curve_point(&trim->edge->curve, 0.07 + 0.21 * k)
                                       : surface_jet(&face->surface, uv.x, uv.y).point;
                double off = distance_to_sides(s, first, end, point);
                EXPECT(off <= reach, "face %u: an edge is %g from the mesh, not %g",
                       s->triangles[first].surface, off, reach);
            }
        }
    }
}

soup expect_sound(const loft_face *faces, uint32_t count, double tolerance, double slack)
{
    loft_patches *patches = new_faces(faces, count);
    soup s = tessellate(patches, (loft_adaptive_desc){.tolerance = tolerance});
    size_t end = 0;
    for (uint32_t f = 0; f < count; f++) {
        size_t first = end, astray = 0, sampled = 0;
        while (end < s.count && s.triangles[end].surface == f)
            end++;
        EXPECT(!loft_patches_face_error(patches, f) && end > first, "face %u: %s", f,
               loft_patches_face_error(patches, f));
        for (const triangle *t = s.triangles + first; t < s.triangles + end;
             t += 1 + (end - first) / 400, sampled++) {
            double off = triangle_error(t, s.origin, surface_jet, &faces[f].surface);
            EXPECT(off <= tolerance + slack,
                   "face %u: a triangle is %g from its surface, not %g + %g", f, off, tolerance,
                   slack);
            jet j = surface_jet(&faces[f].surface, t->at[0].uv[0], t->at[0].uv[1]);
            astray += vec_dot(vec_unit(vec_cross(j.du, j.dv)), vec_floats(t->at[0].normal)) *
                          (faces[f].reversed ? -1 : 1) <
                      0.9999;
        }
        /* On a pole or a crease, the reference has no normal, or that of the other side. */
        EXPECT(astray <= sampled / 2, "face %u: %zu of %zu normals are not the surface's", f,
               astray, sampled);
        if (slack >= 0)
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
