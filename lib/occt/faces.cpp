// Open CASCADE's faces, wires, edges and vertices as Loft's.
#include "occt/facets.hpp"
#include "occt/vertices.hpp"

#include <BRepLib.hxx>
#include <BRep_Tool.hxx>
#include <Geom_Surface.hxx>
#include <Precision.hxx>
#include <Standard_Failure.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedMapOfOrientedShape.hxx>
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
    PartConverter(Model &model, const TopoDS_Shape &part) : model_(model), vertices_(model, part) {}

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
            chain(links, out.surface, loops);
        }
        if (loops.empty())
            add_natural_bounds(face, loops);
        out.loop_count = static_cast<uint32_t>(loops.size());
        out.loops = loops.data();
        return out;
    }

  private:
    const loft_edge *edge(const TopoDS_Edge &shape)
    {
        if (const loft_edge *const *known = edges_.Seek(shape))
            return *known;
        loft_edge out{};
        out.ends[0] = vertices_.end_of(shape, 0);
        out.ends[1] = vertices_.end_of(shape, 1);
        out.tolerance = BRep_Tool::Tolerance(shape);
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
        const loft_edge *kept = &model_.edges.emplace_back(out);
        model_.edge_shapes.emplace(kept, shape);
        return *edges_.Bound(shape, kept);
    }

    void add_link(const TopoDS_Edge &shape, const TopoDS_Face &face, const loft_surface &surface,
                  std::vector<Link> &links)
    {
        if (vertices_.is_replaced(shape))
            return;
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
    std::pair<double, double> gap(const Link &last, const Link &next) const
    {
        const double *a = last.vertex[1], *b = next.vertex[0];
        double apart = a == b || vertices_.edge_between(a, b) ? 0
                       : a && b ? 1e-300 + std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2])
                                : HUGE_VAL;
        return {apart, last.uv[1].Distance(next.uv[0])};
    }

    // Adds a trim between two links that meet at the two halves of a split vertex.
    void join_halves(const Link &last, const Link &next, const loft_surface &surface,
                     std::vector<loft_trim> &trims)
    {
        loft_trim trim{};
        trim.edge = vertices_.edge_between(last.vertex[1], next.vertex[0]);
        if (!trim.edge)
            return;
        if (surface.kind == LOFT_SURFACE_PLANE) {
            trim.curve = flatten_curve(model_, trim.edge->curve, surface);
            if (trim.edge->ends[0] != last.vertex[1])
                std::swap(trim.curve.range[0], trim.curve.range[1]);
        } else {
            trim.curve.kind = LOFT_CURVE_LINE;
            last.uv[1].Coord(trim.curve.origin[0], trim.curve.origin[1]);
            (next.uv[0].XY() - last.uv[1].XY()).Coord(trim.curve.x[0], trim.curve.x[1]);
        }
        trims.push_back(trim);
    }

    // A wire's edges are in no fixed order, and may make several loops.
    void chain(std::vector<Link> &links, const loft_surface &surface, std::vector<loft_loop> &loops)
    {
        const std::pair<double, double> perfect{0, 1e-9};
        for (size_t first = 0, end = 1; first < links.size(); end++) {
            size_t best = end;
            for (size_t k = end + 1; k < links.size() && gap(links[end - 1], links[best]) > perfect;
                 k++)
                if (gap(links[end - 1], links[k]) < gap(links[end - 1], links[best]))
                    best = k;
            // A wire that lacks an edge is still one loop, so only a vertex ends a loop early.
            const auto to_start = gap(links[end - 1], links[first]);
            if (end < links.size() &&
                (gap(links[end - 1], links[best]) <= std::max(perfect, to_start) ||
                 (to_start.first > 0 && links[first].vertex[0]))) {
                std::swap(links[end], links[best]);
                continue;
            }
            std::vector<loft_trim> &trims = model_.trims.emplace_back();
            trims.reserve(end - first);
            for (size_t k = first; k < end; k++) {
                trims.push_back(links[k].trim);
                join_halves(links[k], links[k + 1 < end ? k + 1 : first], surface, trims);
            }
            first = end;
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
    Vertices vertices_;
    NCollection_DataMap<TopoDS_Shape, const loft_edge *, TopTools_ShapeMapHasher> edges_;
};

// Whether the faces run along each edge as often one way as the other.
bool is_closed(const TopoDS_Shape &shell)
{
    NCollection_DataMap<TopoDS_Shape, int, TopTools_ShapeMapHasher> balance;
    for (TopExp_Explorer it(shell, TopAbs_EDGE); it.More(); it.Next()) {
        const TopoDS_Edge &edge = TopoDS::Edge(it.Current());
        if (BRep_Tool::Degenerated(edge) || edge.Orientation() > TopAbs_REVERSED)
            continue;
        int *sum = balance.ChangeSeek(edge);
        *(sum ? sum : balance.Bound(edge, 0)) += edge.Orientation() == TopAbs_FORWARD ? 1 : -1;
    }
    return !balance.IsEmpty() &&
           std::all_of(balance.begin(), balance.end(), [](int sum) { return sum == 0; });
}

} // namespace

void add_part(Model &model, const TopoDS_Shape &shape, const FaceLabels &labels,
              const std::function<void()> &after_face)
{
    PartConverter converter(model, shape);
    FacetConverter facets(model);
    TopTools_IndexedMapOfOrientedShape faces; // a wall between two solids is a face of each
    for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next())
        faces.Add(face.Current());
    TopTools_IndexedMapOfShape in_solids;
    for (TopExp_Explorer shell(shape, TopAbs_SHELL); shell.More(); shell.Next())
        if (is_closed(shell.Current()))
            TopExp::MapShapes(shell.Current(), TopAbs_FACE, in_solids);
    for (int f = 1; f <= faces.Extent(); f++) {
        const loft_label *known = labels.Seek(faces(f));
        loft_label label = known ? *known : loft_label{"", nullptr, {}};
        const TopoDS_Face &face = TopoDS::Face(faces(f));
        std::vector<loft_face> converted(1); // libloft leaves this one out
        try {
            if (is_only_triangles(face))
                converted = facets.faces(face);
            else
                converted[0] = converter.face(face);
        } catch (const Failure &failure) {
            label.problem = model.keep(failure.what());
        } catch (const Standard_Failure &failure) {
            label.problem =
                model.keep(std::string("Open CASCADE failed on it: ") + failure.GetMessageString());
        }
        // A wall within a solid is seen from both sides, which keeps the mesh closed.
        const bool is_wall = face.Orientation() == TopAbs_INTERNAL && !in_solids.IsEmpty();
        for (size_t k = 0, count = converted.size(); is_wall && k < count; k++) {
            converted.push_back(converted[k]);
            converted.back().reversed = true;
        }
        model.face_list.insert(model.face_list.end(), converted.begin(), converted.end());
        model.face_labels.resize(model.face_list.size(), label);
        model.solid_flags.resize(model.face_list.size(), in_solids.Contains(face) ? 1 : 0);
        model.face_shapes.resize(model.face_list.size(), face);
        after_face();
    }
}

} // namespace loft
