// Edges and vertices that belong to no face, as the model's curves and points.
#include "occt/assembly.hpp"

#include <BRep_Tool.hxx>
#include <Precision.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_MapOfShape.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Vertex.hxx>

#include <algorithm>

namespace loft
{
namespace
{

constexpr size_t most_wires = 1 << 21; // curves and points

loft_label label_of(const TopoDS_Shape &item, const Placed &sketch, const Markings &markings)
{
    loft_label label = markings.label_of(item, sketch.label);
    label.name = *label.name ? label.name : sketch.label.name;
    if (label.color[3] == 0)
        std::copy_n(sketch.label.color, 4, label.color);
    return label;
}

// An endless line is a datum, and has no shape.
void add_curve(Model &model, const TopoDS_Shape &edge, const loft_label &label, bool is_hidden)
{
    double first = 0, last = 0;
    const Handle(Geom_Curve) curve = BRep_Tool::Curve(TopoDS::Edge(edge), first, last);
    if (curve.IsNull() || !(first < last) || Precision::IsInfinite(last - first))
        return;
    const loft_curve converted = convert_curve(model, curve, first, last);
    loft_nurbs wire;
    check_memory(lf_make_wire(model.workshop.get(), &converted, &wire));
    if (!wire.points)
        return;
    model.curve_list.push_back(wire);
    model.curve_labels.push_back(label);
    model.hidden_curves.push_back(is_hidden ? 1 : 0);
}

void add_point(Model &model, const TopoDS_Shape &vertex, const loft_label &label, bool is_hidden)
{
    const gp_Pnt at = BRep_Tool::Pnt(TopoDS::Vertex(vertex));
    if (!std::isfinite(at.X() + at.Y() + at.Z()))
        throw Failure("one of its points is not finite");
    model.points.push_back({label, {at.X(), at.Y(), at.Z()}, is_hidden});
}

} // namespace

void add_wires(Model &model, const Placed &sketch, const Markings &markings)
{
    TopTools_MapOfShape seen;
    for (const TopAbs_ShapeEnum type : {TopAbs_EDGE, TopAbs_VERTEX}) {
        const TopAbs_ShapeEnum outside = type == TopAbs_EDGE ? TopAbs_FACE : TopAbs_EDGE;
        for (TopExp_Explorer it(sketch.part, type, outside); it.More(); it.Next()) {
            const TopoDS_Shape &item = it.Current();
            const bool is_hidden = sketch.is_hidden || markings.is_hidden(item);
            if (!seen.Add(item) || (is_hidden && model.leaves_out_hidden()))
                continue;
            if (model.curve_list.size() + model.points.size() == most_wires)
                throw Failure("it has over " + std::to_string(most_wires) +
                                  " placed curves and points",
                              LOFT_ERROR_LIMIT);
            const TopoDS_Shape placed = item.Located(sketch.location * item.Location(), false);
            (type == TopAbs_EDGE ? add_curve : add_point)(
                model, placed, label_of(item, sketch, markings), is_hidden);
        }
    }
}

} // namespace loft
