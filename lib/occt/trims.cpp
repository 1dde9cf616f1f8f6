// The curve of an edge in the parameters of a face.
#include "occt/model.hpp"

#include <BRep_Tool.hxx>
#include <Geom_Surface.hxx>
#include <Precision.hxx>
#include <ShapeConstruct_ProjectCurveOnSurface.hxx>
#include <TopoDS_Edge.hxx>

#include <algorithm>

namespace loft
{

// Some writers give trims so rough that the edge lies well inside the face, where it would fold
// the triangles next to it. Such a trim is replaced by the edge's projection, if that is better.
Handle(Geom2d_Curve)
    trim_of(const TopoDS_Edge &edge, const TopoDS_Face &face, double &first, double &last)
{
    Handle(Geom2d_Curve) given = BRep_Tool::CurveOnSurface(edge, face, first, last);
    double from = 0, to = 0;
    Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, from, to);
    if (given.IsNull() || curve.IsNull() || from != first || to != last ||
        Precision::IsInfinite(last - first) ||
        BRep_Tool::Tolerance(edge) < 10 * Precision::Confusion())
        return given;
    const double middle = (first + last) / 2;
    const double allowed = 4e-3 * curve->Value(first).Distance(curve->Value(middle));
    if (BRep_Tool::Tolerance(edge) < allowed || BRep_Tool::IsClosed(edge, face))
        return given;

    const Handle(Geom_Surface) surface = BRep_Tool::Surface(face);
    auto stray = [&](const Handle(Geom2d_Curve) & trim) {
        double most = 0;
        for (int k = 0; k <= 12; k++) {
            double t = first + (last - first) * k / 12;
            gp_Pnt2d uv = trim->Value(t);
            most = std::max(most, surface->Value(uv.X(), uv.Y()).Distance(curve->Value(t)));
        }
        return most;
    };
    const double before = stray(given);
    if (before < allowed)
        return given;
    ShapeConstruct_ProjectCurveOnSurface projector;
    Handle(Geom2d_Curve) projected;
    projector.Init(surface, allowed / 10);
    if (!projector.Perform(curve, first, last, projected) || projected.IsNull())
        return given;
    // On a closed surface, the projection may land a period away.
    const double reach = given->Value(first).Distance(given->Value(middle)) / 4;
    for (double t : {first, last})
        if (projected->Value(t).Distance(given->Value(t)) > reach)
            return given;
    return stray(projected) < before / 2 ? projected : given;
}

} // namespace loft
