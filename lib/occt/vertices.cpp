#include "occt/vertices.hpp"

#include <BRep_Tool.hxx>
#include <Precision.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedDataMapOfShapeListOfShape.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <TopoDS_Vertex.hxx>

#include <algorithm>
#include <optional>

namespace loft
{
namespace
{

// In tolerances of a vertex's edges. Ends that are further apart cannot be meant as one point.
constexpr double least_gap = 8;
// Of the gap. Each end is this close to one of the halves, or the vertex stays whole.
constexpr double most_spread = 0.1;

TopoDS_Vertex vertex_of(const TopoDS_Edge &edge, int end)
{
    return end ? TopExp::LastVertex(edge) : TopExp::FirstVertex(edge);
}

std::optional<gp_Pnt> curve_end(const TopoDS_Edge &edge, int end)
{
    double range[2] = {0, 0};
    const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, range[0], range[1]);
    if (curve.IsNull() || BRep_Tool::Degenerated(edge) || Precision::IsInfinite(range[end]))
        return {};
    return curve->Value(range[end]);
}

// Where the curves at a vertex end. It is empty if an edge that should have a curve has none.
std::vector<gp_Pnt> curve_ends(const TopoDS_Shape &vertex, const TopTools_ListOfShape &edges)
{
    std::vector<gp_Pnt> ends;
    for (const TopoDS_Shape &shape : edges) {
        for (int end = 0; end < 2; end++) {
            if (!vertex_of(TopoDS::Edge(shape), end).IsSame(vertex) ||
                BRep_Tool::Degenerated(TopoDS::Edge(shape)))
                continue;
            const std::optional<gp_Pnt> point = curve_end(TopoDS::Edge(shape), end);
            if (!point)
                return {};
            ends.push_back(*point);
        }
    }
    return ends;
}

gp_Pnt farthest(const std::vector<gp_Pnt> &points, const gp_Pnt &from)
{
    return *std::max_element(points.begin(), points.end(), [&](const gp_Pnt &a, const gp_Pnt &b) {
        return a.SquareDistance(from) < b.SquareDistance(from);
    });
}

// A vertex's own tolerance reaches the ends of all its edges, so most parts need no closer look.
bool may_have_loose_vertex(const TopoDS_Shape &part)
{
    for (TopExp_Explorer edge(part, TopAbs_EDGE); edge.More(); edge.Next()) {
        const double tolerance = BRep_Tool::Tolerance(TopoDS::Edge(edge.Current()));
        for (TopoDS_Iterator vertex(edge.Current(), false, false); vertex.More(); vertex.Next())
            if (2 * BRep_Tool::Tolerance(TopoDS::Vertex(vertex.Value())) > least_gap * tolerance)
                return true;
    }
    return false;
}

} // namespace

Vertices::Vertices(Model &model, const TopoDS_Shape &part) : model_(model)
{
    if (!may_have_loose_vertex(part))
        return;
    TopTools_IndexedDataMapOfShapeListOfShape edges_at;
    TopExp::MapShapesAndUniqueAncestors(part, TopAbs_VERTEX, TopAbs_EDGE, edges_at);
    for (int v = 1; v <= edges_at.Extent(); v++) {
        const TopoDS_Vertex &vertex = TopoDS::Vertex(edges_at.FindKey(v));
        double tolerance = 0;
        for (const TopoDS_Shape &edge : edges_at(v))
            tolerance = std::max(tolerance, BRep_Tool::Tolerance(TopoDS::Edge(edge)));
        if (2 * BRep_Tool::Tolerance(vertex) <= least_gap * tolerance)
            continue;
        const std::vector<gp_Pnt> ends = curve_ends(vertex, edges_at(v));
        if (ends.empty())
            continue;
        const gp_Pnt a = farthest(ends, ends[0]), b = farthest(ends, a);
        const double gap = a.Distance(b);
        const auto is_near_one = [&](const gp_Pnt &end) {
            return std::min(end.Distance(a), end.Distance(b)) <= most_spread * gap;
        };
        if (gap > least_gap * tolerance && std::all_of(ends.begin(), ends.end(), is_near_one))
            split(vertex, a, b, tolerance);
    }
}

const double *Vertices::keep(const gp_Pnt &point)
{
    return model_.numbers.emplace_back(std::vector<double>{point.X(), point.Y(), point.Z()}).data();
}

void Vertices::split(const TopoDS_Shape &vertex, const gp_Pnt &a, const gp_Pnt &b, double tolerance)
{
    loft_edge &edge = model_.edges.emplace_back();
    edge.curve.kind = LOFT_CURVE_LINE;
    a.Coord(edge.curve.origin[0], edge.curve.origin[1], edge.curve.origin[2]);
    (b.XYZ() - a.XYZ()).Coord(edge.curve.x[0], edge.curve.x[1], edge.curve.x[2]);
    edge.curve.range[1] = 1;
    edge.ends[0] = keep(a);
    edge.ends[1] = keep(b);
    edge.tolerance = tolerance;
    places_.Bind(vertex, edge.ends[0]);
    splits_[edge.ends[0]] = &edge;
}

const double *Vertices::end_of(const TopoDS_Edge &edge, int end)
{
    const TopoDS_Vertex vertex = vertex_of(edge, end);
    if (vertex.IsNull())
        return nullptr;
    const double *const *known = places_.Seek(vertex);
    if (!known)
        return *places_.Bound(vertex, keep(BRep_Tool::Pnt(vertex)));
    const auto split = splits_.find(*known);
    if (split == splits_.end())
        return *known;
    const double *const *halves = split->second->ends;
    const gp_Pnt point = curve_end(edge, end).value_or(gp_Pnt());
    const auto distance_to = [&](const double *p) { return point.Distance({p[0], p[1], p[2]}); };
    return halves[distance_to(halves[1]) < distance_to(halves[0])];
}

bool Vertices::is_replaced(const TopoDS_Edge &edge) const
{
    if (!BRep_Tool::Degenerated(edge) || vertex_of(edge, 0).IsNull())
        return false;
    const double *const *known = places_.Seek(vertex_of(edge, 0));
    return known && splits_.count(*known);
}

const loft_edge *Vertices::edge_between(const double *a, const double *b) const
{
    for (const auto &[first, second] : {std::pair(a, b), std::pair(b, a)}) {
        const auto split = splits_.find(first);
        if (split != splits_.end() && split->second->ends[1] == second)
            return split->second;
    }
    return nullptr;
}

} // namespace loft
