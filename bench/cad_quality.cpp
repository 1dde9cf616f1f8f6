// Counts the triangles of both meshers, and measures how far they are from the surfaces.
#include "cad.hpp"

#include <TopoDS_Edge.hxx> // BRepLib_CheckCurveOnSurface.hxx needs it first

#include <BRepAdaptor_Surface.hxx>
#include <BRepLib_CheckCurveOnSurface.hxx>
#include <BRep_Tool.hxx>
#include <Poly_Triangulation.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

#include <cmath>
#include <set>

static jet adaptor_jet(const void *shape, double u, double v)
{
    gp_Pnt p;
    gp_Vec du, dv;
    static_cast<const BRepAdaptor_Surface *>(shape)->D1(u, v, p, du, dv);
    return {{p.X(), p.Y(), p.Z()}, {du.X(), du.Y(), du.Z()}, {dv.X(), dv.Y(), dv.Z()}};
}

Quality judge_brepmesh(const Part &part)
{
    Quality q{0, 0};
    std::set<const void *> seen;
    for (TopExp_Explorer it(part.shape, TopAbs_FACE); it.More(); it.Next()) {
        TopoDS_Face face = TopoDS::Face(it.Current().Located(TopLoc_Location()));
        TopLoc_Location unused;
        Handle(Poly_Triangulation) mesh = BRep_Tool::Triangulation(face, unused);
        if (mesh.IsNull() || !seen.insert(face.TShape().get()).second)
            continue;
        BRepAdaptor_Surface surface(face, false);
        for (int n = 1; n <= mesh->NbTriangles(); n++) {
            q.triangles++;
            triangle t{};
            const gp_Pnt origin = mesh->Node(1);
            for (int k = 0; k < 9; k++) {
                int node = mesh->Triangle(n)(1 + k / 3);
                t.at[k / 3].position[k % 3] =
                    static_cast<float>(mesh->Node(node).Coord(1 + k % 3) - origin.Coord(1 + k % 3));
                t.at[k / 3].uv[k % 3 % 2] =
                    static_cast<float>(mesh->UVNode(node).Coord(1 + k % 3 % 2));
            }
            q.error = std::fmax(q.error, triangle_error(&t, {origin.X(), origin.Y(), origin.Z()},
                                                        adaptor_jet, &surface) /
                                             part.tolerance);
        }
    }
    return q;
}

Quality judge_loft(const Part &part, const entrant &loft, const loft_model &model)
{
    for (uint32_t f = 0; f < model.faces.count; f++)
        if (const char *why = loft_patches_face_error(loft.patches, f))
            give_up("%s: face %u is left out: %s", part.name.c_str(), f, why);
    soup s = soup_with_parameters(&loft, run_adaptive);
    double error = soup_error(&s, surface_jet, model.faces.faces, sizeof(loft_face), s.count + 1);
    Quality q{static_cast<double>(s.count), error / part.tolerance};
    soup_free(&s);
    return q;
}

// A file may state less than that.
static double widest_gap_between_edge_and_face(const TopoDS_Shape &shape)
{
    double widest = 0;
    for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next()) {
        for (TopExp_Explorer edge(face.Current(), TopAbs_EDGE); edge.More(); edge.Next()) {
            BRepLib_CheckCurveOnSurface check(TopoDS::Edge(edge.Current()),
                                              TopoDS::Face(face.Current()));
            check.Perform();
            widest = std::fmax(widest, check.IsDone() ? check.MaxDistance() : 0);
        }
    }
    return widest;
}

double allowed_error(const Part &part, double error)
{
    const double stated = 1 + BRep_Tool::MaxTolerance(part.shape, TopAbs_VERTEX) / part.tolerance;
    if (error <= stated) // measuring is slow
        return stated;
    return std::fmax(stated, 1 + widest_gap_between_edge_and_face(part.shape) / part.tolerance);
}
