// Faces that are only a triangulation.
#include "occt/model.hpp"

#include <BRep_Tool.hxx>
#include <Geom_Surface.hxx>
#include <Poly_Triangulation.hxx>

namespace loft
{

bool is_only_triangles(const TopoDS_Face &face)
{
    TopLoc_Location place;
    return BRep_Tool::Surface(face, place).IsNull() &&
           !BRep_Tool::Triangulation(face, place).IsNull();
}

Triangles::Triangles(const TopoDS_Face &face) : loft_triangles()
{
    TopLoc_Location place;
    const Handle(Poly_Triangulation) mesh = BRep_Tool::Triangulation(face, place);
    const bool is_reversed = face.Orientation() == TopAbs_REVERSED;
    for (int node = 1; node <= mesh->NbNodes(); node++) {
        const gp_Pnt p = mesh->Node(node).Transformed(place.Transformation());
        if (!std::isfinite(p.X() + p.Y() + p.Z()))
            throw Failure("a vertex of its triangles is not finite");
        point_list.insert(point_list.end(), {p.X(), p.Y(), p.Z()});
        if (!mesh->HasNormals())
            continue;
        const gp_Dir n = mesh->Normal(node).Transformed(place.Transformation());
        for (int k = 1; k <= 3; k++)
            normal_list.push_back(static_cast<float>(is_reversed ? -n.Coord(k) : n.Coord(k)));
    }
    const bool is_turned = is_reversed != place.Transformation().IsNegative();
    for (int t = 1; t <= mesh->NbTriangles(); t++) {
        for (int k = 1; k <= 3; k++) {
            const int node = mesh->Triangle(t).Value(is_turned ? 4 - k : k);
            if (node < 1 || node > mesh->NbNodes())
                throw Failure("one of its triangles names a vertex that it has not");
            index_list.push_back(static_cast<uint32_t>(node - 1));
        }
    }
    count = static_cast<uint32_t>(mesh->NbTriangles());
    vertex_count = static_cast<uint32_t>(mesh->NbNodes());
    indices = index_list.data();
    points = point_list.data();
    normals = normal_list.empty() ? nullptr : normal_list.data();
}

std::vector<loft_face> facets_of(Model &model, const TopoDS_Face &face)
{
    const Triangles triangles(face);
    if (model.facets + triangles.count > LF_MOST_FACETS)
        throw Failure("the model's tessellated bodies pass the limit of " +
                      std::to_string(LF_MOST_FACETS) + " triangles");
    std::vector<loft_face> faces(triangles.count);
    size_t made = 0;
    check_memory(lf_make_facets(model.workshop.get(), &triangles, faces.data(), &made));
    faces.resize(made);
    model.facets += made;
    return faces;
}

} // namespace loft
