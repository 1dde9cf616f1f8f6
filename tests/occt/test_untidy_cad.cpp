// Shapes as modellers leave them.
#include <loft/occt.h>

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom2d_BezierCurve.hxx>
#include <Poly_Triangulation.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

#include "occt/solids.hpp"
#include "trim/outlines.h"

namespace
{

soup mesh_of(const TopoDS_Shape &shape, uint32_t curves = 0)
{
    loft_model *model = nullptr;
    TRUE(loft_occt_convert(&shape, &model, nullptr) == LOFT_OK);
    TRUE(!model->note && model->curves.count == curves);
    loft_adaptive_desc desc{};
    desc.tolerance = 2e-3;
    const soup mesh = tessellate(new_faces(model->faces.faces, model->faces.count), desc);
    loft_model_destroy(model);
    return mesh;
}

double widest_fold(const soup &mesh)
{
    double widest = 0;
    for (size_t k = 0; k < mesh.count; k++)
        widest = std::max(widest, fold_width(&mesh.triangles[k]));
    return widest;
}

} // namespace

START_TEST(a_trim_that_leaves_its_edge_is_projected_anew)
{
    const TopoDS_Shape dome = BRepPrimAPI_MakeSphere(2, 0, PI / 2);
    const TopoDS_Face face = TopoDS::Face(TopExp_Explorer(dome, TopAbs_FACE).Current());
    for (TopExp_Explorer it(face, TopAbs_EDGE); it.More(); it.Next()) {
        const TopoDS_Edge &edge = TopoDS::Edge(it.Current());
        if (BRep_Tool::Degenerated(edge) || BRep_Tool::IsClosed(edge, face))
            continue;
        NCollection_Array1<gp_Pnt2d> poles(1, 3);
        poles(1) = gp_Pnt2d(0, 0);
        poles(2) = gp_Pnt2d(1, 1.5);
        poles(3) = gp_Pnt2d(2 * PI, 0);
        BRep_Builder().UpdateEdge(edge, new Geom2d_BezierCurve(poles), face, 1e-7);
        BRep_Builder().Range(edge, face, 0, 1);
    }
    const soup mesh = mesh_of(dome);
    TRUE(soup_open_edges(&mesh) == 0 && widest_fold(mesh) == 0);
    NEAR(soup_volume(&mesh), 16 * PI / 3, 0.06);
}
END_TEST

// These have a loose vertex, a misleading trim, a wall inside, and a wedge whose rails would cross.
START_TEST(solids_that_once_folded_or_opened)
{
    for (const uint32_t number : {1282U, 1399U, 196U, 569U}) {
        const TopoDS_Shape solid = generated_solid(number);
        if (solid.IsNull()) // another release of the modeller may fail on it
            continue;
        const soup mesh = mesh_of(solid);
        EXPECT(soup_open_edges(&mesh) == 0, "solid %u is open", number);
        NEAR(widest_fold(mesh), 0, BRep_Tool::MaxTolerance(solid, TopAbs_EDGE) + 1e-5);
    }
}
END_TEST

START_TEST(tessellated_bodies_and_loose_curves_are_carried)
{
    const gp_Pnt corners[] = {{0, 0, 0}, {3, 0, 0}, {0, 3, 0}, {0, 0, 3}};
    const Poly_Triangle sides[] = {{1, 3, 2}, {1, 2, 4}, {1, 4, 3}, {2, 3, 4}};
    const BRep_Builder builder;
    TopoDS_Compound all;
    builder.MakeCompound(all);
    for (const Poly_Triangle &side : sides) {
        const Handle(Poly_Triangulation) facets = new Poly_Triangulation(4, 1, false);
        for (int k = 0; k < 4; k++)
            facets->SetNode(k + 1, corners[k]);
        facets->SetTriangle(1, side);
        TopoDS_Face face;
        builder.MakeFace(face, facets);
        builder.Add(all, face);
    }
    builder.Add(all, BRepBuilderAPI_MakeEdge(corners[1], corners[2]).Edge());
    const soup mesh = mesh_of(all, 1);
    TRUE(mesh.count == 4 && soup_open_edges(&mesh) == 0);
    NEAR(soup_volume(&mesh), 4.5, 1e-6);
}
END_TEST

SUITE(untidy_cad, a_trim_that_leaves_its_edge_is_projected_anew, solids_that_once_folded_or_opened,
      tessellated_bodies_and_loose_curves_are_carried)
