#include "occt/assembly.hpp"

#include <Quantity_ColorRGBA.hxx>
#include <TDF_LabelSequence.hxx>
#include <TDataStd_Name.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Iterator.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>

#include <map>

namespace loft
{
namespace
{

constexpr size_t most_instances = 1 << 20;
constexpr int most_depth = 200;

void add_leaf(Assembly &assembly, const TopoDS_Shape &shape, const gp_Trsf &parent,
              const loft_label &label)
{
    if (assembly.leaves.size() == most_instances)
        throw Failure("it has over " + std::to_string(most_instances) + " instances",
                      LOFT_ERROR_LIMIT);
    for (TopExp_Explorer it(shape, TopAbs_EDGE, TopAbs_FACE); it.More(); it.Next())
        assembly.curves++;
    for (TopExp_Explorer it(shape, TopAbs_VERTEX, TopAbs_EDGE); it.More(); it.Next())
        assembly.points++;
    if (TopExp_Explorer(shape, TopAbs_FACE).More())
        assembly.leaves.push_back(
            {shape.Located(TopLoc_Location()), parent * shape.Location().Transformation(), label});
}

// Loose faces may share edges, so a compound that holds any stays one part.
void split(Assembly &assembly, const TopoDS_Shape &shape, int depth)
{
    bool whole = shape.ShapeType() != TopAbs_COMPOUND || depth == most_depth;
    for (TopoDS_Iterator it(shape); it.More() && !whole; it.Next())
        whole = it.Value().ShapeType() == TopAbs_FACE;
    if (whole)
        add_leaf(assembly, shape, gp_Trsf(), {"", nullptr, {}});
    for (TopoDS_Iterator it(shape); it.More() && !whole; it.Next())
        split(assembly, it.Value(), depth + 1);
}

class DocumentWalker
{
  public:
    DocumentWalker(Model &model, const Handle(TDocStd_Document) & document)
        : model_(model), colors_(XCAFDoc_DocumentTool::ColorTool(document->Main()))
    {
    }

    // `chosen` says that an instance above has a colour of its own, which beats its part's.
    void walk(const TDF_Label &node, gp_Trsf placement, loft_label label, bool chosen, int depth)
    {
        if (depth > most_depth)
            throw Failure("its assemblies are nested over " + std::to_string(most_depth) + " deep",
                          LOFT_ERROR_LIMIT);
        TDF_Label target = node;
        if (XCAFDoc_ShapeTool::GetReferredShape(node, target)) {
            placement *= XCAFDoc_ShapeTool::GetLocation(node).Transformation();
            chosen = chosen || read_color(node, label);
            read_name(node, label);
        }
        read_name(target, label);
        if (!chosen)
            read_color(target, label);

        TDF_LabelSequence children;
        if (XCAFDoc_ShapeTool::GetComponents(target, children)) {
            for (const TDF_Label &child : children)
                walk(child, placement, label, chosen, depth + 1);
            return;
        }
        TopoDS_Shape shape = XCAFDoc_ShapeTool::GetShape(target);
        if (shape.IsNull())
            return;
        label_faces(target, shape.Location().Inverted());
        add_leaf(assembly, shape, placement, label);
    }

    Assembly assembly;

  private:
    bool read_color(const TDF_Label &node, loft_label &label) const
    {
        Quantity_ColorRGBA color;
        if (!colors_->GetColor(node, XCAFDoc_ColorSurf, color) &&
            !colors_->GetColor(node, XCAFDoc_ColorGen, color))
            return false;
        double rgb[3];
        color.GetRGB().Values(rgb[0], rgb[1], rgb[2], Quantity_TOC_sRGB);
        for (int k = 0; k < 3; k++)
            label.color[k] = static_cast<float>(rgb[k]);
        label.color[3] = std::max(color.Alpha(), 0.01F);
        return true;
    }

    // Open CASCADE makes up names such as "=>[0:1:1:2]" and "SOLID" where the file has none.
    void read_name(const TDF_Label &node, loft_label &label)
    {
        Handle(TDataStd_Name) attribute;
        if (!node.FindAttribute(TDataStd_Name::GetID(), attribute))
            return;
        std::string name = TCollection_AsciiString(attribute->Get()).ToCString();
        for (const char *made_up : {"SOLID", "SHELL", "FACE", "COMPOUND", "ASSEMBLY", "NONE"})
            if (name == made_up)
                return;
        if (name.find_first_not_of(' ') != std::string::npos && name.rfind("=>[", 0) != 0)
            label.name = model_.keep(name);
    }

    // Solids and shells pass their colours down first, so that a face's own one wins.
    void label_faces(const TDF_Label &part, const TopLoc_Location &unplace)
    {
        TDF_LabelSequence subshapes;
        XCAFDoc_ShapeTool::GetSubShapes(part, subshapes);
        for (int type = TopAbs_COMPOUND; type <= TopAbs_FACE; type++) {
            for (const TDF_Label &node : subshapes) {
                TopoDS_Shape shape = XCAFDoc_ShapeTool::GetShape(node);
                if (shape.IsNull() || shape.ShapeType() != type)
                    continue;
                for (TopExp_Explorer it(shape, TopAbs_FACE); it.More(); it.Next()) {
                    TopoDS_Shape face =
                        it.Current().Located(unplace * it.Current().Location(), false);
                    if (!assembly.labels.IsBound(face))
                        assembly.labels.Bind(face, {"", nullptr, {}});
                    read_color(node, assembly.labels.ChangeFind(face));
                    read_name(node, assembly.labels.ChangeFind(face));
                }
            }
        }
    }

    Model &model_;
    Handle(XCAFDoc_ColorTool) colors_;
};

} // namespace

Assembly assembly_of(const TopoDS_Shape &shape)
{
    Assembly assembly;
    if (!shape.IsNull())
        split(assembly, shape, 0);
    return assembly;
}

Assembly assembly_of(Model &model, const Handle(TDocStd_Document) & document)
{
    DocumentWalker walker(model, document);
    TDF_LabelSequence roots;
    XCAFDoc_DocumentTool::ShapeTool(document->Main())->GetFreeShapes(roots);
    for (const TDF_Label &root : roots)
        walker.walk(root, gp_Trsf(), {"", nullptr, {}}, false, 0);
    return walker.assembly;
}

void add_assembly(Model &model, const Assembly &assembly)
{
    std::map<std::pair<const void *, int>, std::pair<uint32_t, uint32_t>> parts;
    for (const Placed &leaf : assembly.leaves) {
        auto [part, fresh] = parts.try_emplace({leaf.part.TShape().get(), leaf.part.Orientation()});
        if (fresh) {
            part->second.first = static_cast<uint32_t>(model.face_list.size());
            add_part(model, leaf.part, assembly.labels);
            part->second.second =
                static_cast<uint32_t>(model.face_list.size()) - part->second.first;
        }
        loft_instance instance{leaf.label, part->second.first, part->second.second, {}};
        for (int k = 0; k < 16; k++)
            instance.matrix[k] = k % 4 < 3 ? leaf.placement.Value(k % 4 + 1, k / 4 + 1) : k == 15;
        model.instance_list.push_back(instance);
    }
    if (assembly.curves || assembly.points)
        model.append(model.note, "its curves (" + std::to_string(assembly.curves) +
                                     ") and points (" + std::to_string(assembly.points) +
                                     ") that belong to no face are left out");
    model.faces.count = static_cast<uint32_t>(model.face_list.size());
    model.faces.faces = model.face_list.data();
    model.labels[LOFT_SET_FACES] = model.face_labels.data();
    model.in_solid = reinterpret_cast<const bool *>(model.solid_flags.data());
    model.instance_count = static_cast<uint32_t>(model.instance_list.size());
    model.instances = model.instance_list.data();
}

} // namespace loft
