// Finds the trims that stray from their edges.
//
// Writers and Open CASCADE's healing both make trims that stray from their edges: they cut corners
// near a pole, run back and forth, or belong to the edge as it was before sewing. Triangles beside
// such a trim would fold, so repairs.c replaces it by the edge's projection onto the surface.
#include "occt/model.hpp"
#include "spline/nearest.h"

#include <BRep_Tool.hxx>
#include <Geom2dAdaptor_Curve.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <Geom_Surface.hxx>
#include <Precision.hxx>
#include <TopExp.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Vertex.hxx>

#include <algorithm>
#include <cmath>

namespace loft
{
namespace
{

// Of the edge's length. A trim may stray within the surface by the edge's own tolerance, but that
// counts as the first number at least and as the second at most.
constexpr double least_stray = 1e-4, most_stray = 2e-3;
// Samples that compare a trim with its edge: the least, and the most however many spans it has.
constexpr int least_samples = 4, most_samples = 200;
// Of the edge. A trim is sampled this near its ends too, where a pole may be.
constexpr double near_end = 0.015;
// Of a surface's range. A trim that ends beyond it by no more is followed there.
constexpr double most_overhang = 0.01;
// Of the error that matters. A projection ends when its next step would be shorter.
constexpr double last_step_share = 0.02;

lf_tangents evaluate_surface(const void *adaptor, const double uv[2])
{
    const auto &surface = *static_cast<const GeomAdaptor_Surface *>(adaptor);
    gp_Pnt p;
    gp_Vec du, dv;
    surface.D1(uv[0], uv[1], p, du, dv);
    return {{p.X(), p.Y(), p.Z()}, {du.X(), du.Y(), du.Z()}, {dv.X(), dv.Y(), dv.Z()}};
}

class Comparison
{
  public:
    // The trim runs over [first, last] while the edge's curve runs over [from, to].
    Comparison(const Handle(Geom_Surface) & surface, const Handle(Geom_Curve) & curve, double from,
               double to, const Handle(Geom2d_Curve) & trim, double first, double last)
        : surface_(surface), curve_(curve), given_(trim), from_(from), to_(to), first_(first),
          last_(last)
    {
        surface->Bounds(low_.ChangeCoord(1), high_.ChangeCoord(1), low_.ChangeCoord(2),
                        high_.ChangeCoord(2));
        const gp_XY overhang = (high_ - low_) * most_overhang;
        const gp_XY lowest = low_ - overhang, highest = high_ + overhang;
        for (const gp_XY &end : {given_at(from), given_at(to)}) {
            for (int d = 1; d <= 2; d++) {
                if (end.Coord(d) < lowest.Coord(d) || end.Coord(d) > highest.Coord(d))
                    continue;
                low_.SetCoord(d, std::min(low_.Coord(d), end.Coord(d)));
                high_.SetCoord(d, std::max(high_.Coord(d), end.Coord(d)));
            }
        }
    }

    double length() const
    {
        double sum = 0;
        gp_Pnt last = curve_.Value(from_);
        for (int k = 1; k <= least_samples; k++) {
            const gp_Pnt next = curve_.Value(at(1.0 * k / least_samples));
            sum += last.Distance(next);
            last = next;
        }
        return sum;
    }

    // Whether the given trim strays further than that somewhere.
    bool strays(double allowed) const
    {
        const int spans = given_.GetType() == GeomAbs_BSplineCurve ? given_.NbKnots() : 0;
        const int edge_spans = curve_.GetType() == GeomAbs_BSplineCurve ? curve_.NbKnots() : 0;
        const int samples = std::min(least_samples + std::max(spans, edge_spans), most_samples);
        for (int k = -1; k <= samples; k++) {
            const double t = at(std::clamp((k + 0.5) / samples, near_end, 1 - near_end));
            if (stray(given_at(t), t, allowed) > allowed)
                return true;
        }
        return spans > 0 && strays_in_short_span(allowed, (last_ - first_) / samples);
    }

    // Knots crowd where a trim runs wild, and even samples can pass over that.
    bool strays_in_short_span(double allowed, double sample_step) const
    {
        const Handle(Geom2d_BSplineCurve) spline = given_.BSpline();
        for (int k = 1; k < spline->NbKnots(); k += 1 + spline->NbKnots() / most_samples) {
            const double low = spline->Knot(k), high = spline->Knot(k + 1);
            const double fraction = ((low + high) / 2 - first_) / (last_ - first_);
            if (high - low < sample_step / 2 && fraction > 0 && fraction < 1 &&
                stray(given_at(at(fraction)), at(fraction), allowed) > allowed)
                return true;
        }
        return false;
    }

  private:
    double at(double fraction) const
    {
        return fraction == 1 ? to_ : from_ + (to_ - from_) * fraction;
    }

    gp_XY given_at(double t) const
    {
        return given_.Value(first_ + (last_ - first_) * (t - from_) / (to_ - from_)).XY();
    }

    // A surface that is not periodic ends at its bounds, or where the trim does if that is beyond.
    lf_surface_search search() const
    {
        return {evaluate_surface,
                &surface_,
                {low_.X(), low_.Y()},
                {high_.X(), high_.Y()},
                {surface_.IsUPeriodic() ? surface_.UPeriod() : 0,
                 surface_.IsVPeriodic() ? surface_.VPeriod() : 0}};
    }

    // How far a point is from the projection of the edge's point at t; 0 if clearly under `least`.
    double stray(const gp_XY &start, double t, double least) const
    {
        const gp_Pnt target = curve_.Value(t), point = surface_.Value(start.X(), start.Y());
        if (point.Distance(target) < least)
            return 0;
        const double last_step = std::max(last_step_share * least, Precision::Confusion() / 100);
        const lf_surface_search surface = search();
        double uv[2] = {start.X(), start.Y()};
        const lf_tangents foot =
            lf_nearest_on_surface(&surface, target.XYZ().GetData(), last_step, uv);
        return point.Distance({foot.point[0], foot.point[1], foot.point[2]});
    }

    GeomAdaptor_Surface surface_;
    GeomAdaptor_Curve curve_;
    Geom2dAdaptor_Curve given_;
    double from_, to_, first_, last_;
    gp_XY low_, high_;
};

// How far an edge's vertices are from the ends of its curve. A trim may rightly lead to those.
double vertex_gap(const TopoDS_Edge &edge, const gp_Pnt &start, const gp_Pnt &end)
{
    TopoDS_Vertex first, last;
    TopExp::Vertices(edge, first, last);
    if (first.IsNull() || last.IsNull())
        return 0;
    return std::max(BRep_Tool::Pnt(first).Distance(start), BRep_Tool::Pnt(last).Distance(end));
}

} // namespace

uint64_t stray_flags(const TopoDS_Edge &edge, const TopoDS_Face &face)
{
    double first = 0, last = 0, from = 0, to = 0;
    const Handle(Geom2d_Curve) given = BRep_Tool::CurveOnSurface(edge, face, first, last);
    const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, from, to);
    if (curve.IsNull() || !(from < to) || BRep_Tool::IsClosed(edge, face))
        return 0;

    const Comparison comparison(BRep_Tool::Surface(face), curve, from, to, given, first, last);
    const double length = comparison.length();
    const double own =
        std::clamp(BRep_Tool::Tolerance(edge), least_stray * length, most_stray * length);
    const double allowed =
        std::max(own, 2 * vertex_gap(edge, curve->Value(from), curve->Value(to)));
    if (allowed < Precision::Confusion() || !comparison.strays(allowed))
        return 0;
    return LF_STRAYS | (comparison.strays(BRep_Tool::Tolerance(edge)) ? 0 : LF_IS_TOLERATED);
}

} // namespace loft
