// Open CASCADE's curves and surfaces as Loft's.
#include "occt/model.hpp"

#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <Geom2dAdaptor_Curve.hxx>
#include <Geom2dConvert.hxx>
#include <Geom2dConvert_ApproxCurve.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_BezierCurve.hxx>
#include <Geom2d_TrimmedCurve.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <GeomConvert.hxx>
#include <GeomConvert_ApproxCurve.hxx>
#include <GeomConvert_ApproxSurface.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SweptSurface.hxx>
#include <Geom_TrimmedCurve.hxx>

namespace loft
{
namespace
{

// What has no exact NURBS with the same parameters is fitted this closely, relative to its size.
constexpr double fit = 2e-7;

void store(const gp_XYZ &p, double *out, double scale = 1)
{
    out[0] = p.X() * scale;
    out[1] = p.Y() * scale;
    out[2] = p.Z() * scale;
}

void store(const gp_XY &p, double *out, double scale = 1)
{
    store(gp_XYZ(p.X(), p.Y(), 0), out, scale);
}

// A periodic spline's flat knots are those of its poles wrapped round.
void set_axis(Model &model, loft_nurbs &nurbs, int d, int degree,
              const NCollection_Array1<double> &knots)
{
    nurbs.order[d] = static_cast<uint32_t>(degree + 1);
    nurbs.knot_count[d] = static_cast<uint32_t>(knots.Length());
    nurbs.count[d] = nurbs.knot_count[d] - nurbs.order[d];
    nurbs.knots[d] =
        model.numbers.emplace_back(&knots.First(), &knots.First() + knots.Length()).data();
}

template <class Pole, class Weight>
const loft_nurbs *with_net(Model &model, loft_nurbs nurbs, bool rational, Pole pole, Weight weight)
{
    size_t columns = nurbs.count[0], count = columns * std::max(nurbs.count[1], 1U);
    double *points = model.numbers.emplace_back(count * (rational ? 4 : 3)).data();
    for (size_t k = 0; k < count; k++) {
        int i = static_cast<int>(k % columns), j = static_cast<int>(k / columns);
        store(pole(i, j), points + 3 * k);
        if (rational)
            points[3 * count + k] = weight(i, j);
    }
    nurbs.points = points;
    nurbs.weights = rational ? points + 3 * count : nullptr;
    return &model.nurbs.emplace_back(nurbs);
}

template <class Spline> const loft_nurbs *spline_curve(Model &model, const Spline &c)
{
    loft_nurbs nurbs{};
    set_axis(model, nurbs, 0, c->Degree(), c->KnotSequence());
    return with_net(
        model, nurbs, c->IsRational(),
        [&](int i, int) { return c->Pole(1 + i % c->NbPoles()).Coord(); },
        [&](int i, int) { return c->Weight(1 + i % c->NbPoles()); });
}

const loft_nurbs *spline_surface(Model &model, const Handle(Geom_BSplineSurface) & s)
{
    loft_nurbs nurbs{};
    set_axis(model, nurbs, 0, s->UDegree(), s->UKnotSequence());
    set_axis(model, nurbs, 1, s->VDegree(), s->VKnotSequence());
    int columns = s->NbUPoles(), rows = s->NbVPoles();
    return with_net(
        model, nurbs, s->IsURational() || s->IsVRational(),
        [&](int i, int j) { return s->Pole(1 + i % columns, 1 + j % rows).Coord(); },
        [&](int i, int j) { return s->Weight(1 + i % columns, 1 + j % rows); });
}

template <class Conic>
void set_ellipse(loft_curve &out, const Conic &conic, double major, double minor)
{
    out.kind = LOFT_CURVE_ELLIPSE;
    store(conic.Location().Coord(), out.origin);
    auto x = conic.XAxis().Direction(), y = conic.YAxis().Direction();
    using Vector = std::decay_t<decltype(conic.Location().Coord())>;
    if constexpr (std::is_same_v<Vector, gp_XYZ>) {
        store(x.XYZ(), out.x, major);
        store(y.XYZ(), out.y, minor);
    } else {
        store(x.XY(), out.x, major);
        store(y.XY(), out.y, minor);
    }
}

template <class Adaptor, class Convert, class Trimmed, class Approximation, class Curve>
loft_curve any_curve(Model &model, const Curve &curve, double first, double last)
{
    loft_curve out{};
    out.range[0] = first;
    out.range[1] = last;
    Adaptor c(curve);
    switch (c.GetType()) {
    case GeomAbs_Line:
        out.kind = LOFT_CURVE_LINE;
        store(c.Value(0).Coord(), out.origin);
        if constexpr (std::is_same_v<Adaptor, GeomAdaptor_Curve>)
            store(c.Line().Direction().XYZ(), out.x);
        else
            store(c.Line().Direction().XY(), out.x);
        break;
    case GeomAbs_Circle:
        set_ellipse(out, c.Circle(), c.Circle().Radius(), c.Circle().Radius());
        break;
    case GeomAbs_Ellipse:
        set_ellipse(out, c.Ellipse(), c.Ellipse().MajorRadius(), c.Ellipse().MinorRadius());
        break;
    case GeomAbs_BSplineCurve:
        out.nurbs = spline_curve(model, c.BSpline());
        break;
    case GeomAbs_BezierCurve:
        out.nurbs = spline_curve(model, Convert::CurveToBSplineCurve(c.Bezier()));
        break;
    default: {
        double size = c.Value(first).Distance(c.Value((first + last) / 2));
        Approximation fitted(Curve(new Trimmed(curve, first, last)), fit * size, GeomAbs_C1, 200,
                             7);
        if (!fitted.HasResult())
            throw Failure("one of its curves cannot be made a NURBS");
        out.nurbs = spline_curve(model, fitted.Curve());
    }
    }
    return out;
}

loft_surface in_frame(loft_surface_kind kind, const gp_Ax3 &frame, double radius = 0)
{
    loft_surface out{};
    out.kind = kind;
    out.radius = radius;
    store(frame.Location().XYZ(), out.origin);
    store(frame.XDirection().XYZ(), out.x);
    store(frame.YDirection().XYZ(), out.y);
    store(frame.Direction().XYZ(), out.z);
    return out;
}

// Null unless Loft has the swept curve exactly.
const loft_curve *profile_of(Model &model, const Handle(Geom_Surface) & surface)
{
    Handle(Geom_Curve) curve = Handle(Geom_SweptSurface)::DownCast(surface)->BasisCurve();
    GeomAbs_CurveType type = GeomAdaptor_Curve(curve).GetType();
    if (type == GeomAbs_Hyperbola || type == GeomAbs_Parabola || type >= GeomAbs_OffsetCurve)
        return nullptr;
    bool endless = Precision::IsInfinite(curve->FirstParameter()) ||
                   Precision::IsInfinite(curve->LastParameter());
    return &model.profiles.emplace_back(convert_curve(
        model, curve, endless ? 0 : curve->FirstParameter(), endless ? 0 : curve->LastParameter()));
}

loft_surface fitted_surface(Model &model, const Handle(Geom_Surface) & surface,
                            const TopoDS_Face &face)
{
    double u0, u1, v0, v1;
    BRepTools::UVBounds(face, u0, u1, v0, v1);
    Handle(Geom_Surface) part = new Geom_RectangularTrimmedSurface(surface, u0, u1, v0, v1);
    double size = part->Value(u0, v0).Distance(part->Value((u0 + u1) / 2, (v0 + v1) / 2));
    GeomConvert_ApproxSurface fitted(part, fit * size, GeomAbs_C1, GeomAbs_C1, 7, 7, 400, 1);
    if (!fitted.HasResult() || fitted.MaxError() > 1e-4 * size)
        throw Failure("its surface cannot be made a NURBS closely enough");
    loft_surface out{};
    out.nurbs = spline_surface(model, fitted.Surface());
    return out;
}

Handle(Geom_Surface) unwrapped(Handle(Geom_Surface) surface)
{
    for (;;) {
        auto trimmed = Handle(Geom_RectangularTrimmedSurface)::DownCast(surface);
        auto offset = Handle(Geom_OffsetSurface)::DownCast(surface);
        if (!trimmed.IsNull())
            surface = trimmed->BasisSurface();
        else if (!offset.IsNull() && !offset->Surface().IsNull())
            surface = offset->Surface();
        else
            return surface;
    }
}

} // namespace

loft_curve convert_curve(Model &model, const Handle(Geom_Curve) & curve, double first, double last)
{
    return any_curve<GeomAdaptor_Curve, GeomConvert, Geom_TrimmedCurve, GeomConvert_ApproxCurve>(
        model, curve, first, last);
}

loft_curve convert_curve(Model &model, const Handle(Geom2d_Curve) & curve, double first,
                         double last)
{
    return any_curve<Geom2dAdaptor_Curve, Geom2dConvert, Geom2d_TrimmedCurve,
                     Geom2dConvert_ApproxCurve>(model, curve, first, last);
}

loft_surface convert_surface(Model &model, const TopoDS_Face &face)
{
    Handle(Geom_Surface) surface = unwrapped(BRep_Tool::Surface(face));
    if (surface.IsNull())
        throw Failure("it has no surface");
    GeomAdaptor_Surface s(surface);
    loft_surface out{};
    switch (s.GetType()) {
    case GeomAbs_Plane:
        return in_frame(LOFT_SURFACE_PLANE, s.Plane().Position());
    case GeomAbs_Cylinder:
        return in_frame(LOFT_SURFACE_CYLINDER, s.Cylinder().Position(), s.Cylinder().Radius());
    case GeomAbs_Sphere:
        return in_frame(LOFT_SURFACE_SPHERE, s.Sphere().Position(), s.Sphere().Radius());
    case GeomAbs_Cone:
        out = in_frame(LOFT_SURFACE_CONE, s.Cone().Position(), s.Cone().RefRadius());
        out.angle = s.Cone().SemiAngle();
        return out;
    case GeomAbs_Torus:
        out = in_frame(LOFT_SURFACE_TORUS, s.Torus().Position(), s.Torus().MajorRadius());
        out.minor = s.Torus().MinorRadius();
        return out;
    case GeomAbs_BSplineSurface:
        out.nurbs = spline_surface(model, s.BSpline());
        return out;
    case GeomAbs_BezierSurface:
        out.nurbs = spline_surface(model, GeomConvert::SurfaceToBSplineSurface(s.Bezier()));
        return out;
    case GeomAbs_SurfaceOfRevolution:
        out = in_frame(LOFT_SURFACE_REVOLUTION,
                       gp_Ax3(s.AxeOfRevolution().Location(), s.AxeOfRevolution().Direction()));
        out.profile = profile_of(model, surface);
        break;
    case GeomAbs_SurfaceOfExtrusion:
        out = in_frame(LOFT_SURFACE_EXTRUSION, gp_Ax3(gp::Origin(), s.Direction()));
        out.profile = profile_of(model, surface);
        break;
    default:
        break;
    }
    return out.profile ? out : fitted_surface(model, surface, face);
}

} // namespace loft
