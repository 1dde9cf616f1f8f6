#include "occt/facets.hpp"

#include <BRep_Tool.hxx>
#include <Geom_Surface.hxx>
#include <Poly_Triangulation.hxx>
#include <gp_Ax2.hxx>

#include <algorithm>

namespace loft
{
namespace
{

constexpr size_t most_facets = 250000; // docs/limits.md states it

gp_XYZ point_at(const double *p)
{
    return {p[0], p[1], p[2]};
}

void store(const gp_XYZ &from, double *to)
{
    from.Coord(to[0], to[1], to[2]);
}

// A triangle with no area may lie in any plane through its first side.
loft_surface plane_through(const std::array<const double *, 3> &corners)
{
    const gp_XYZ origin = point_at(corners[0]), side = point_at(corners[1]) - origin;
    const gp_XYZ x = side / side.Modulus();
    gp_XYZ z = x ^ (point_at(corners[2]) - origin);
    z -= x * x.Dot(z);
    z = z.Modulus() > 0 ? z / z.Modulus() : gp_Ax2(gp_Pnt(), gp_Dir(x)).XDirection().XYZ();
    loft_surface plane{};
    plane.kind = LOFT_SURFACE_PLANE;
    store(origin, plane.origin);
    store(x, plane.x);
    store(z ^ x, plane.y);
    store(z, plane.z);
    return plane;
}

} // namespace

bool is_only_triangles(const TopoDS_Face &face)
{
    TopLoc_Location place;
    return BRep_Tool::Surface(face, place).IsNull() &&
           !BRep_Tool::Triangulation(face, place).IsNull();
}

const double *FacetConverter::vertex(const gp_Pnt &point)
{
    const Position position = {point.X(), point.Y(), point.Z()};
    if (!std::isfinite(point.X() + point.Y() + point.Z()))
        throw Failure("a vertex of its triangles is not finite");
    const double *&known = vertices_[position];
    if (!known)
        known = model_.numbers.emplace_back(position.begin(), position.end()).data();
    return known;
}

const loft_edge *FacetConverter::edge(const double *a, const double *b)
{
    const loft_edge *&known = edges_[std::minmax(a, b, std::less<>())];
    if (!known) {
        loft_edge &line = model_.edges.emplace_back();
        line.curve.kind = LOFT_CURVE_LINE;
        std::copy_n(a, 3, line.curve.origin);
        store(point_at(b) - point_at(a), line.curve.x);
        line.curve.range[1] = 1;
        line.ends[0] = a;
        line.ends[1] = b;
        known = &line;
    }
    return known;
}

loft_face FacetConverter::triangle(const std::array<const double *, 3> &corners)
{
    loft_face face{};
    face.surface = plane_through(corners);
    std::vector<loft_trim> &trims = model_.trims.emplace_back(3);
    for (size_t k = 0; k < 3; k++) {
        trims[k].edge = edge(corners[k], corners[(k + 1) % 3]);
        trims[k].curve = flatten_curve(model_, trims[k].edge->curve, face.surface);
        if (trims[k].edge->ends[0] != corners[k])
            std::swap(trims[k].curve.range[0], trims[k].curve.range[1]);
    }
    face.loop_count = 1;
    face.loops = model_.loops.emplace_back(1, loft_loop{3, trims.data()}).data();
    return face;
}

std::vector<loft_face> FacetConverter::faces(const TopoDS_Face &face)
{
    TopLoc_Location place;
    const Handle(Poly_Triangulation) mesh = BRep_Tool::Triangulation(face, place);
    if (model_.facets + static_cast<size_t>(mesh->NbTriangles()) > most_facets)
        throw Failure("the model's tessellated bodies pass the limit of " +
                      std::to_string(most_facets) + " triangles");
    std::vector<loft_face> found;
    for (int t = 1; t <= mesh->NbTriangles(); t++) {
        std::array<const double *, 3> corners{};
        for (size_t k = 0; k < 3; k++) {
            const int node = mesh->Triangle(t).Value(static_cast<int>(k) + 1);
            if (node < 1 || node > mesh->NbNodes())
                throw Failure("one of its triangles names a vertex that it has not");
            corners[k] = vertex(mesh->Node(node).Transformed(place.Transformation()));
        }
        if (corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0])
            continue;
        found.push_back(triangle(corners));
        found.back().reversed = face.Orientation() == TopAbs_REVERSED;
    }
    model_.facets += found.size();
    return found;
}

} // namespace loft
