// Open CASCADE's faces, wires, edges and vertices as Loft's.
#include "occt/model.hpp"

#include <BRepLib.hxx>
#include <BRep_Tool.hxx>
#include <Geom_Surface.hxx>
#include <Precision.hxx>
#include <Standard_Failure.hxx>
#include <TopExp.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Iterator.hxx>
#include <TopoDS_Vertex.hxx>

#include <algorithm>
#include <cmath>

namespace loft
{
namespace
{

// A trim, and where it starts and ends in the order of its wire.
struct Link {
    loft_trim trim;
    const double *vertex[2];
    gp_Pnt2d uv[2];
};

class PartConverter
{
  public:
    explicit PartConverter(Model &model) : model_(model) {}

    loft_face face(const TopoDS_Face &oriented)
    {
        const TopoDS_Face face = TopoDS::Face(oriented.Oriented(TopAbs_FORWARD));
        loft_face out{};
        out.surface = convert_surface(model_, face);
        out.reversed = oriented.Orientation() == TopAbs_REVERSED;
        std::vector<loft_loop> &loops = model_.loops.emplace_back();
        for (TopoDS_Iterator wire(face); wire.More(); wire.Next()) {
            std::vector<Link> links;
            for (TopoDS_Iterator it(wire.Value()); it.More(); it.Next())
                if (it.Value().ShapeType() == TopAbs_EDGE &&
                    it.Value().Orientation() <= TopAbs_REVERSED)
                    add_link(TopoDS::Edge(it.Value()), face, out.surface, links);
            chain(links, loops);
        }
        if (loops.empty())
            add_natural_bounds(face, loops);
        out.loop_count = static_cast<uint32_t>(loops.size());
        out.loops = loops.data();
        return out;
    }

  private:
    const double *vertex(const TopoDS_Vertex &shape)
    {
        if (shape.IsNull())
            return nullptr;
        if (const double *const *known = vertices_.Seek(shape))
            return *known;
        gp_Pnt p = BRep_Tool::Pnt(shape);
        return *vertices_.Bound(
            shape, model_.numbers.emplace_back(std::vector<double>{p.X(), p.Y(), p.Z()}).data());
    }

    const loft_edge *edge(const TopoDS_Edge &shape)
    {
        if (const loft_edge *const *known = edges_.Seek(shape))
            return *known;
        loft_edge out{};
        TopoDS_Vertex start, end;
        TopExp::Vertices(shape, start, end);
        out.ends[0] = vertex(start);
        out.ends[1] = vertex(end);
        double first = 0, last = 0;
        Handle(Geom_Curve) curve = BRep_Tool::Curve(shape, first, last);
        if (curve.IsNull() && !BRep_Tool::Degenerated(shape) && BRepLib::BuildCurve3d(shape))
            curve = BRep_Tool::Curve(shape, first, last);
        if (!curve.IsNull() && !BRep_Tool::Degenerated(shape) && first < last) {
            if (Precision::IsInfinite(first) || Precision::IsInfinite(last))
                throw Failure("it is unbounded: one of its edges has no end");
            out.curve = convert_curve(model_, curve, first, last);
        } else if (out.ends[0]) { // a point
            out.curve.kind = LOFT_CURVE_LINE;
            std::copy_n(out.ends[0], 3, out.curve.origin);
        } else {
            throw Failure("one of its edges has neither a curve nor a vertex");
        }
        return *edges_.Bound(shape, &model_.edges.emplace_back(out));
    }

    void add_link(const TopoDS_Edge &shape, const TopoDS_Face &face, const loft_surface &surface,
                  std::vector<Link> &links)
    {
        Link link{};
        link.trim.edge = edge(shape);
        if (surface.kind ==
            LOFT_SURFACE_PLANE) { // exact, and much quicker than asking for a projection
            link.trim.curve = flatten_curve(model_, link.trim.edge->curve, surface);
        } else {
            double first = 0, last = 0;
            Handle(Geom2d_Curve) curve = trim_of(shape, face, first, last);
            if (curve.IsNull() && BRep_Tool::Degenerated(shape))
                return;
            if (curve.IsNull())
                throw Failure("one of its edges has no curve on its surface");
            if (Precision::IsInfinite(first) || Precision::IsInfinite(last))
                throw Failure("it is unbounded: one of its edges has no end");
            if (first >= last)
                return;
            link.trim.curve = convert_curve(model_, curve, first, last);
            link.uv[0] = curve->Value(first);
            link.uv[1] = curve->Value(last);
        }
        std::copy_n(link.trim.edge->ends, 2, link.vertex);
        if (shape.Orientation() == TopAbs_REVERSED) {
            std::swap(link.trim.curve.range[0], link.trim.curve.range[1]);
            std::swap(link.vertex[0], link.vertex[1]);
            std::swap(link.uv[0], link.uv[1]);
        }
        links.push_back(link);
    }

    // How badly `next` follows `last`: a shared vertex counts first, then nearness in the
    // parameters.
    static std::pair<double, double> gap(const Link &last, const Link &next)
    {
        const double *a = last.vertex[1], *b = next.vertex[0];
        double apart = a == b   ? 0
                       : a && b ? 1e-300 + std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2])
                                : HUGE_VAL;
        return {apart, last.uv[1].Distance(next.uv[0])};
    }

    // A wire's edges are in no fixed order, and may make several loops.
    void chain(std::vector<Link> &links, std::vector<loft_loop> &loops)
    {
        const std::pair<double, double> perfect{0, 1e-9};
        for (size_t first = 0, end = 1; first < links.size(); end++) {
            size_t best = end;
            for (size_t k = end + 1; k < links.size() && gap(links[end - 1], links[best]) > perfect;
                 k++)
                if (gap(links[end - 1], links[k]) < gap(links[end - 1], links[best]))
                    best = k;
            if (end < links.size() && gap(links[end - 1], links[best]) <=
                                          std::max(perfect, gap(links[end - 1], links[first]))) {
                std::swap(links[end], links[best]);
                continue;
            }
            std::vector<loft_trim> &trims = model_.trims.emplace_back();
            for (trims.reserve(end - first); first < end; first++)
                trims.push_back(links[first].trim);
            loops.push_back({static_cast<uint32_t>(trims.size()), trims.data()});
        }
    }

    // A face without wires is the whole of its surface, which may be a trimmed one.
    void add_natural_bounds(const TopoDS_Face &face, std::vector<loft_loop> &loops)
    {
        double u[2], v[2];
        BRep_Tool::Surface(face)->Bounds(u[0], u[1], v[0], v[1]);
        std::vector<loft_trim> &trims = model_.trims.emplace_back(4);
        for (int k = 0; k < 4; k++) {
            double from[2] = {u[(k + 1) / 2 % 2], v[k / 2]},
                   to[2] = {u[(k + 2) / 2 % 2], v[(k + 1) / 2 % 2]};
            if (Precision::IsInfinite(from[0]) || Precision::IsInfinite(from[1]))
                throw Failure("it is unbounded: its surface has no end, and it has no edges");
            loft_curve &line = trims[static_cast<size_t>(k)].curve;
            line.kind = LOFT_CURVE_LINE;
            for (int d = 0; d < 2; d++) {
                line.origin[d] = from[d];
                line.x[d] = to[d] - from[d];
            }
        }
        if (!BRep_Tool::Surface(face)->IsUClosed() && !BRep_Tool::Surface(face)->IsVClosed())
            loops.push_back({4, trims.data()});
    }

    Model &model_;
    NCollection_DataMap<TopoDS_Shape, const double *, TopTools_ShapeMapHasher> vertices_;
    NCollection_DataMap<TopoDS_Shape, const loft_edge *, TopTools_ShapeMapHasher> edges_;
};

} // namespace

void add_part(Model &model, const TopoDS_Shape &shape, const FaceLabels &labels)
{
    PartConverter converter(model);
    TopTools_IndexedMapOfShape faces;
    TopExp::MapShapes(shape, TopAbs_FACE, faces);
    for (int f = 1; f <= faces.Extent(); f++) {
        const loft_label *known = labels.Seek(faces(f));
        loft_label label = known ? *known : loft_label{"", nullptr, {}};
        loft_face face{}; // libloft leaves this one out
        try {
            face = converter.face(TopoDS::Face(faces(f)));
        } catch (const Failure &failure) {
            label.problem = model.keep(failure.what());
        } catch (const Standard_Failure &failure) {
            label.problem =
                model.keep(std::string("Open CASCADE failed on it: ") + failure.GetMessageString());
        }
        model.face_list.push_back(face);
        model.face_labels.push_back(label);
    }
}

} // namespace loft
