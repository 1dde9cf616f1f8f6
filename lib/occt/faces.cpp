// Open CASCADE's faces, wires, edges and vertices as Loft's.
#include "occt/model.hpp"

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

class PartConverter
{
  public:
    explicit PartConverter(Model &model) : model_(model) {}

    // A vertex's own tolerance reaches the ends of all its edges, so most parts need no closer
    // look.
    bool may_have_loose_vertex = false;

    // It has a loop for each wire, in the wire's order.
    loft_face face(const TopoDS_Face &oriented)
    {
        const TopoDS_Face face = TopoDS::Face(oriented.Oriented(TopAbs_FORWARD));
        loft_face out{};
        out.surface = convert_surface(model_, face);
        out.reversed = oriented.Orientation() == TopAbs_REVERSED;
        std::vector<loft_loop> &loops = model_.loops.emplace_back();
        for (TopoDS_Iterator wire(face); wire.More(); wire.Next()) {
            std::vector<loft_trim> &trims = model_.trims.emplace_back();
            for (TopoDS_Iterator it(wire.Value()); it.More(); it.Next())
                if (it.Value().ShapeType() == TopAbs_EDGE &&
                    it.Value().Orientation() <= TopAbs_REVERSED)
                    add_trim(TopoDS::Edge(it.Value()), face, out.surface, trims);
            if (!trims.empty())
                loops.push_back({static_cast<uint32_t>(trims.size()), trims.data()});
        }
        if (loops.empty())
            add_natural_bounds(face, loops);
        out.loop_count = static_cast<uint32_t>(loops.size());
        out.loops = loops.data();
        return out;
    }

  private:
    const double *vertex(const TopoDS_Vertex &shape, double edge_tolerance)
    {
        if (shape.IsNull())
            return nullptr;
        may_have_loose_vertex |= BRep_Tool::Tolerance(shape) > LF_LOOSE_END * edge_tolerance;
        if (const double *const *known = vertices_.Seek(shape))
            return *known;
        const gp_Pnt p = BRep_Tool::Pnt(shape);
        const std::vector<double> &kept =
            model_.numbers.emplace_back(std::vector{p.X(), p.Y(), p.Z()});
        return *vertices_.Bound(shape, kept.data());
    }

    const loft_edge *edge(const TopoDS_Edge &shape)
    {
        if (const loft_edge *const *known = edges_.Seek(shape))
            return *known;
        loft_edge out{};
        out.tolerance = BRep_Tool::Tolerance(shape);
        out.ends[0] = vertex(TopExp::FirstVertex(shape), out.tolerance);
        out.ends[1] = vertex(TopExp::LastVertex(shape), out.tolerance);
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

    void add_trim(const TopoDS_Edge &shape, const TopoDS_Face &face, const loft_surface &surface,
                  std::vector<loft_trim> &trims)
    {
        const bool backwards = shape.Orientation() == TopAbs_REVERSED;
        loft_trim trim{};
        trim.edge = edge(shape);
        double first = 0, last = 0;
        Handle(Geom2d_Curve) curve;
        if (surface.kind != LOFT_SURFACE_PLANE) // on a plane, finding is much quicker than asking
            curve = BRep_Tool::CurveOnSurface(shape, face, first, last);
        if (curve.IsNull()) {
            trim.flags = backwards ? LOFT_BACKWARDS : 0;
            trims.push_back(trim);
            return;
        }
        if (Precision::IsInfinite(first) || Precision::IsInfinite(last))
            throw Failure("it is unbounded: one of its edges has no end");
        if (first >= last)
            return;
        trim.curve = convert_curve(model_, curve, first, last);
        trim.flags = stray_flags(shape, face);
        if (backwards)
            std::swap(trim.curve.range[0], trim.curve.range[1]);
        trims.push_back(trim);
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

// The solid or the shell that each face is of, and that one's name.
class BodyFinder
{
  public:
    BodyFinder(const TopoDS_Shape &part, const Markings &markings)
    {
        for (const TopAbs_ShapeEnum type : {TopAbs_SHELL, TopAbs_SOLID}) {
            for (TopExp_Explorer it(part, type); it.More(); it.Next()) {
                const auto name = markings.body_names.find(it.Current().TShape().get());
                if (name == markings.body_names.end())
                    continue;
                names_.push_back(name->second);
                for (TopExp_Explorer face(it.Current(), TopAbs_FACE); face.More(); face.Next())
                    numbers_.Bind(face.Current(), names_.size() - 1);
            }
        }
    }

    // Adds the model's faces from `first` on, which are those of one TopoDS_Face, to a body.
    void add(Model &model, const TopoDS_Face &face, size_t first, bool is_hidden)
    {
        const size_t number = numbers_.IsBound(face) ? numbers_(face) : 0;
        const auto count = static_cast<uint32_t>(model.face_list.size() - first);
        const bool goes_on =
            is_open_ && number == latest_ && model.bodies.back().hidden == is_hidden;
        is_open_ = goes_on || (count && (number || is_hidden));
        latest_ = number;
        if (goes_on)
            model.bodies.back().count += count;
        else if (is_open_)
            model.bodies.push_back(
                {names_[number], static_cast<uint32_t>(first), count, is_hidden});
    }

  private:
    std::vector<const char *> names_{""};
    NCollection_DataMap<TopoDS_Shape, size_t, TopTools_ShapeMapHasher> numbers_;
    size_t latest_ = 0;
    bool is_open_ = false; // the model's last body ends with the latest face
};

void add_face(Model &model, PartConverter &converter, const TopoDS_Face &face, loft_label label,
              bool is_wall)
{
    std::vector<loft_face> converted(1); // libloft leaves this one out
    const loft_triangles *mesh = nullptr;
    try {
        if (!is_only_triangles(face)) {
            converted[0] = converter.face(face);
        } else if (model.flags & LOFT_KEEP_TRIANGLES) {
            mesh = &model.meshes.emplace_back(face);
            converted[0].flags = LOFT_NO_GEOMETRY;
        } else {
            converted = facets_of(model, face);
        }
    } catch (const Failure &failure) {
        label.problem = model.keep(failure.what());
    } catch (const Standard_Failure &failure) {
        label.problem =
            model.keep(std::string("Open CASCADE failed on it: ") + failure.GetMessageString());
    }
    for (size_t k = 0, count = converted.size(); is_wall && !mesh && k < count; k++) {
        converted.push_back(converted[k]);
        converted.back().reversed = true;
    }
    model.face_list.insert(model.face_list.end(), converted.begin(), converted.end());
    model.face_labels.resize(model.face_list.size(), label);
    model.face_shapes.resize(model.face_list.size(), face);
    model.face_meshes.resize(model.face_list.size(), mesh);
}

} // namespace

void add_part(Model &model, const TopoDS_Shape &shape, const Markings &markings,
              const std::function<void()> &after_face)
{
    PartConverter converter(model);
    BodyFinder bodies(shape, markings);
    const size_t first = model.face_list.size();
    TopTools_IndexedMapOfOrientedShape faces; // a wall between two solids is a face of each
    for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next())
        faces.Add(face.Current());
    TopTools_IndexedMapOfShape in_solids;
    for (TopExp_Explorer shell(shape, TopAbs_SHELL); shell.More(); shell.Next())
        if (is_closed(shell.Current()))
            TopExp::MapShapes(shell.Current(), TopAbs_FACE, in_solids);
    bool was_hidden = false;
    for (int f = 1; f <= faces.Extent(); f++) {
        const TopoDS_Face &face = TopoDS::Face(faces(f));
        const bool is_hidden = markings.is_hidden(face);
        const bool is_left_out = is_hidden && (model.flags & LOFT_NO_HIDDEN);
        model.hidden_left_out += is_left_out && !was_hidden;
        was_hidden = is_hidden;
        if (is_left_out)
            continue;
        // A wall within a solid is seen from both sides, which keeps the mesh closed.
        const bool is_wall = face.Orientation() == TopAbs_INTERNAL && !in_solids.IsEmpty();
        const size_t before = model.face_list.size();
        add_face(model, converter, face, markings.label_of(face), is_wall);
        model.solid_flags.resize(model.face_list.size(), in_solids.Contains(face) ? 1 : 0);
        bodies.add(model, face, before, is_hidden);
        after_face();
    }
    check_memory(lf_finish_part(model.workshop.get(), model.face_list.data() + first,
                                model.face_list.size() - first, converter.may_have_loose_vertex));
}

} // namespace loft
