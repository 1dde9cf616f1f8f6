// The curve of an edge in the parameters of a face.
//
// Writers and Open CASCADE's healing both make trims that stray from their edges: they cut corners
// near a pole, run back and forth, or belong to the edge as it was before sewing. Triangles beside
// such a trim would fold, so it is replaced by the edge's projection onto the surface.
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
// Of what a trim may stray. Its replacement is fitted this closely.
constexpr double fit_share = 0.02;
// Samples that compare a trim with its edge: the least, and the most however many spans it has.
constexpr int least_samples = 4, most_samples = 200;
// Of the edge. A trim is sampled this near its ends too, where a pole may be.
constexpr double near_end = 0.015;
// A replacement starts with so many spans, and each may be halved so many times.
constexpr int first_spans = 8, most_halvings = 12;
// More halvings mean that the surface is singular there, and the replacement may wander. That is
// risked only for a trim that strays beyond its edge's tolerance.
constexpr int smooth_halvings = 8;
constexpr size_t most_spans = 2000;
// Steps in each of those first spans, when the edge is followed without the trim's help.
constexpr int marching_steps = 8;
// Of a surface's range. A trim that ends beyond it by no more is followed there.
constexpr double most_overhang = 0.01;
// Of the error that matters. A projection ends when its next step would be shorter.
constexpr double last_step_share = 0.02;

// A point of a trim, and its derivative by the edge's parameter.
struct Sample {
    double t;
    gp_XY uv, slope;
};

lf_tangents evaluate_surface(const void *adaptor, const double uv[2])
{
    const auto &surface = *static_cast<const GeomAdaptor_Surface *>(adaptor);
    gp_Pnt p;
    gp_Vec du, dv;
    surface.D1(uv[0], uv[1], p, du, dv);
    return {{p.X(), p.Y(), p.Z()}, {du.X(), du.Y(), du.Z()}, {dv.X(), dv.Y(), dv.Z()}};
}

// Where a point projects onto the surface.
struct Foot {
    gp_XY uv;
    gp_Pnt point;
};

class Projector
{
  public:
    // The trim runs over [first, last] while the edge's curve runs over [from, to].
    Projector(const Handle(Geom_Surface) & surface, const Handle(Geom_Curve) & curve, double from,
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

    // A cubic through projected points, or null if they make no continuous curve.
    Handle(Geom2d_Curve) project(double precision, int halvings)
    {
        precision_ = precision;
        most_halvings_ = halvings;
        const std::vector<gp_XY> near_trim = guesses_near_trim(), marched = guesses_by_marching();
        const double miss_near_trim = worst_miss(near_trim), miss_marched = worst_miss(marched);
        if (miss_near_trim <= 2 * miss_marched + precision && fit(near_trim))
            return spline();
        if (miss_marched <= 2 * miss_near_trim + precision && fit(marched))
            return spline();
        return {};
    }

  private:
    // Both give a point for each end of the first spans.
    std::vector<gp_XY> guesses_near_trim() const
    {
        std::vector<gp_XY> points;
        for (int k = 0; k <= first_spans; k++) {
            const double t = at(1.0 * k / first_spans);
            points.push_back(descend(given_at(t), curve_.Value(t), precision_).uv);
        }
        return points;
    }

    // For a trim that is right only at its start.
    std::vector<gp_XY> guesses_by_marching() const
    {
        std::vector<gp_XY> points;
        gp_XY uv = given_at(from_);
        for (int k = 0; k <= first_spans * marching_steps; k++) {
            const bool is_kept = k % marching_steps == 0;
            const gp_Pnt target = curve_.Value(at(1.0 * k / (first_spans * marching_steps)));
            uv = descend(uv, target,
                         is_kept ? precision_ : precision_ / (fit_share * last_step_share))
                     .uv;
            if (is_kept)
                points.push_back(uv);
        }
        return points;
    }

    double worst_miss(const std::vector<gp_XY> &points) const
    {
        double worst = 0;
        for (size_t k = 0; k < points.size(); k++)
            worst = std::max(
                worst, miss(points[k], curve_.Value(at(static_cast<double>(k) / first_spans))));
        return worst;
    }

    bool fit(const std::vector<gp_XY> &points)
    {
        samples_ = {sample(from_, points[0])};
        for (size_t k = 1; k < points.size(); k++)
            if (!add_spans(sample(at(static_cast<double>(k) / first_spans), points[k]), 0))
                return false;
        return true;
    }

    double at(double fraction) const
    {
        return fraction == 1 ? to_ : from_ + (to_ - from_) * fraction;
    }

    gp_XY given_at(double t) const
    {
        return given_.Value(first_ + (last_ - first_) * (t - from_) / (to_ - from_)).XY();
    }

    double miss(const gp_XY &uv, const gp_Pnt &target) const
    {
        return surface_.Value(uv.X(), uv.Y()).Distance(target);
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

    // The nearest point of the surface that can be reached downhill from `start`, well within
    // `error`.
    Foot descend(const gp_XY &start, const gp_Pnt &target, double error) const
    {
        const double last_step = std::max(last_step_share * error, Precision::Confusion() / 100);
        const lf_surface_search surface = search();
        double uv[2] = {start.X(), start.Y()};
        const lf_tangents foot =
            lf_nearest_on_surface(&surface, target.XYZ().GetData(), last_step, uv);
        return {{uv[0], uv[1]}, {foot.point[0], foot.point[1], foot.point[2]}};
    }

    // How far a point is from the projection of the edge's point at t; 0 if clearly under `least`.
    double stray(const gp_XY &uv, double t, double least) const
    {
        const gp_Pnt target = curve_.Value(t), point = surface_.Value(uv.X(), uv.Y());
        return point.Distance(target) < least ? 0
                                              : descend(uv, target, least).point.Distance(point);
    }

    // The slope is a difference, so that it stays on a bound which the edge is beyond.
    Sample sample(double t, const gp_XY &guess) const
    {
        const gp_XY uv = descend(guess, curve_.Value(t), precision_).uv;
        gp_Pnt point;
        gp_Vec tangent;
        curve_.D1(t, point, tangent);
        const double step = (t == to_ ? -1e-6 : 1e-6) * (to_ - from_);
        const lf_surface_search surface = search();
        const gp_XYZ in_space = tangent.XYZ() * step;
        double ahead[2] = {uv.X(), uv.Y()};
        const lf_tangents here = evaluate_surface(&surface_, ahead);
        lf_step_on_surface(&surface, &here, in_space.GetData(), ahead);
        return {t, uv, (gp_XY(ahead[0], ahead[1]) - uv) / step};
    }

    // Hermite's cubic at a fraction x of a span.
    static gp_XY between(const Sample &a, const Sample &b, double x)
    {
        const double y = 1 - x, width = b.t - a.t;
        return a.uv * (y * y * (1 + 2 * x)) + b.uv * (x * x * (1 + 2 * y)) +
               (a.slope * y - b.slope * x) * (width * x * y);
    }

    // Extends the samples to `end`, halving the span until it fits.
    bool add_spans(const Sample &end, int halvings)
    {
        const Sample start = samples_.back();
        double worst = 0;
        for (double x : {0.25, 0.5, 0.75})
            worst = std::max(
                worst, stray(between(start, end, x), start.t + (end.t - start.t) * x, precision_));
        if (worst <= precision_ || halvings == most_halvings_) {
            samples_.push_back(end);
            const bool may_be_singular = most_halvings_ > smooth_halvings;
            return worst <= (may_be_singular ? precision_ / fit_share : precision_) &&
                   samples_.size() <= most_spans;
        }
        const Sample middle = sample((start.t + end.t) / 2, (start.uv + end.uv) / 2);
        return add_spans(middle, halvings + 1) && add_spans(end, halvings + 1);
    }

    // With double knots, the poles are the inner Bezier points of each span, and the two ends.
    Handle(Geom2d_Curve) spline() const
    {
        const int count = static_cast<int>(samples_.size());
        NCollection_Array1<gp_Pnt2d> poles(1, 2 * count);
        NCollection_Array1<double> knots(1, count);
        NCollection_Array1<int> multiplicities(1, count);
        for (size_t k = 0; k < samples_.size(); k++) {
            const Sample &here = samples_[k];
            const double before = samples_[k ? k - 1 : k].t;
            const double after = samples_[std::min(k + 1, samples_.size() - 1)].t;
            const int number = static_cast<int>(k) + 1;
            poles(2 * number - 1) = here.uv + here.slope * ((before - here.t) / 3);
            poles(2 * number) = here.uv + here.slope * ((after - here.t) / 3);
            knots(number) = here.t;
            multiplicities(number) = number == 1 || number == count ? 4 : 2;
        }
        return new Geom2d_BSplineCurve(poles, knots, multiplicities, 3);
    }

    GeomAdaptor_Surface surface_;
    GeomAdaptor_Curve curve_;
    Geom2dAdaptor_Curve given_;
    double from_, to_, first_, last_;
    gp_XY low_, high_;
    double precision_ = 0;
    int most_halvings_ = 0;
    std::vector<Sample> samples_;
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

Handle(Geom2d_Curve)
    trim_of(const TopoDS_Edge &edge, const TopoDS_Face &face, double &first, double &last)
{
    Handle(Geom2d_Curve) given = BRep_Tool::CurveOnSurface(edge, face, first, last);
    double from = 0, to = 0;
    Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, from, to);
    if (given.IsNull() || curve.IsNull() || !(from < to && first < last) ||
        Precision::IsInfinite(last - first) || BRep_Tool::IsClosed(edge, face))
        return given;

    Projector projector(BRep_Tool::Surface(face), curve, from, to, given, first, last);
    const double length = projector.length();
    const double own =
        std::clamp(BRep_Tool::Tolerance(edge), least_stray * length, most_stray * length);
    const double allowed =
        std::max(own, 2 * vertex_gap(edge, curve->Value(from), curve->Value(to)));
    if (allowed < Precision::Confusion() || !projector.strays(allowed))
        return given;
    const int halvings =
        projector.strays(BRep_Tool::Tolerance(edge)) ? most_halvings : smooth_halvings;
    Handle(Geom2d_Curve) projected = projector.project(fit_share * own, halvings);
    if (projected.IsNull())
        return given;
    first = from;
    last = to;
    return projected;
}

} // namespace loft
