// The assembly of an XCAF document, with its names, colours and visibility.
#include "occt/assembly.hpp"

#include <Quantity_ColorRGBA.hxx>
#include <TDF_LabelMap.hxx>
#include <TDF_LabelSequence.hxx>
#include <TDataStd_Name.hxx>
#include <TopExp_Explorer.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_LayerTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>

namespace loft
{
namespace
{

class DocumentWalker
{
  public:
    DocumentWalker(Model &model, const TDocStd_Document &document)
        : model_(model), colors_(XCAFDoc_DocumentTool::ColorTool(document.Main())),
          layers_(XCAFDoc_DocumentTool::LayerTool(document.Main()))
    {
    }

    // What a node takes over from those above it.
    struct Above {
        uint32_t parent = LOFT_NO_NODE;
        TopLoc_Location location;
        loft_label label{"", nullptr, {}};
        bool chosen = false; // an occurrence has a colour, which beats all that is further down
        bool is_hidden = false;
        int depth = 0;
    };

    void walk(const TDF_Label &node, Above above)
    {
        if (above.depth++ > most_depth)
            throw Failure("its assemblies are nested over " + std::to_string(most_depth) + " deep",
                          LOFT_ERROR_LIMIT);
        TDF_Label target = node;
        TopLoc_Location own;
        const char *occurrence = "";
        if (XCAFDoc_ShapeTool::GetReferredShape(node, target)) {
            own = XCAFDoc_ShapeTool::GetLocation(node);
            above.chosen = above.chosen || read_color(node, above.label);
            occurrence = name_of(node);
        }
        above.location = above.location * own;
        above.is_hidden = above.is_hidden || is_hidden(node) || is_hidden(target);
        const char *name = *name_of(target) ? name_of(target) : occurrence;
        above.label.name = *name ? name : above.label.name;
        if (!above.chosen)
            read_color(target, above.label);

        TDF_LabelSequence children;
        if (XCAFDoc_ShapeTool::GetComponents(target, children)) {
            above.parent = assembly.add_node(name, occurrence, above.parent, own);
            for (const TDF_Label &child : children)
                walk(child, above);
            return;
        }
        const TopoDS_Shape shape = XCAFDoc_ShapeTool::GetShape(target);
        if (shape.IsNull())
            return;
        if (marked_.Add(target))
            mark_subshapes(target, shape.Location().Inverted());
        const uint32_t number =
            assembly.add_node(above.label.name, occurrence, above.parent, own * shape.Location());
        assembly.add_leaf({shape, above.location, above.label, number, above.is_hidden});
    }

    Assembly assembly;

  private:
    bool read_color(const TDF_Label &node, loft_label &label) const
    {
        if (model_.flags & LOFT_NO_LABELS)
            return false;
        Quantity_ColorRGBA color;
        if (!colors_->GetColor(node, XCAFDoc_ColorSurf, color) &&
            !colors_->GetColor(node, XCAFDoc_ColorGen, color) &&
            !(colors_->GetColor(node, XCAFDoc_ColorCurv, color) && has_no_faces(node)))
            return false;
        double rgb[3];
        color.GetRGB().Values(rgb[0], rgb[1], rgb[2], Quantity_TOC_sRGB);
        for (int k = 0; k < 3; k++)
            label.color[k] = static_cast<float>(rgb[k]);
        label.color[3] = std::max(color.Alpha(), 0.01F);
        return true;
    }

    static bool has_no_faces(const TDF_Label &node)
    {
        const TopoDS_Shape shape = XCAFDoc_ShapeTool::GetShape(node);
        return !shape.IsNull() && !TopExp_Explorer(shape, TopAbs_FACE).More();
    }

    bool is_hidden(const TDF_Label &node) const
    {
        TDF_LabelSequence layers;
        layers_->GetLayers(node, layers);
        for (const TDF_Label &layer : layers)
            if (!layers_->IsVisible(layer))
                return true;
        return !colors_->IsVisible(node);
    }

    // Open CASCADE makes up names such as "=>[0:1:1:2]" and "SOLID" where the file has none.
    const char *name_of(const TDF_Label &node)
    {
        Handle(TDataStd_Name) attribute;
        if ((model_.flags & LOFT_NO_LABELS) ||
            !node.FindAttribute(TDataStd_Name::GetID(), attribute))
            return "";
        auto [known, is_new] = names_.try_emplace(attribute.get(), "");
        if (!is_new)
            return known->second;
        const std::string name = TCollection_AsciiString(attribute->Get()).ToCString();
        for (const char *made_up :
             {"SOLID", "SHELL", "FACE", "WIRE", "EDGE", "VERTEX", "COMPOUND", "ASSEMBLY", "NONE"})
            if (name == made_up)
                return "";
        if (name.find_first_not_of(' ') != std::string::npos && name.rfind("=>[", 0) != 0)
            known->second = model_.keep(name);
        return known->second;
    }

    void mark(const TDF_Label &node, const TopoDS_Shape &shape, const TopLoc_Location &unplace)
    {
        Markings &markings = assembly.markings;
        const char *name = name_of(node);
        const bool hidden = is_hidden(node);
        if (*name && (shape.ShapeType() == TopAbs_SOLID || shape.ShapeType() == TopAbs_SHELL))
            markings.body_names[shape.TShape().get()] = name;
        const std::pair<TopAbs_ShapeEnum, TopAbs_ShapeEnum> kinds[] = {
            {TopAbs_FACE, TopAbs_SHAPE}, {TopAbs_EDGE, TopAbs_FACE}, {TopAbs_VERTEX, TopAbs_EDGE}};
        for (const auto &[wanted, outside] : kinds) {
            for (TopExp_Explorer it(shape, wanted, outside); it.More(); it.Next()) {
                const TopoDS_Shape item =
                    it.Current().Located(unplace * it.Current().Location(), false);
                loft_label label = markings.label_of(item);
                read_color(node, label);
                label.name = *name ? name : label.name;
                markings.labels.Bind(item, label);
                if (hidden)
                    markings.hidden.insert(item.TShape().get());
            }
        }
    }

    // Solids and shells pass their colours down first, so that a face's own one wins.
    void mark_subshapes(const TDF_Label &part, const TopLoc_Location &unplace)
    {
        TDF_LabelSequence subshapes;
        XCAFDoc_ShapeTool::GetSubShapes(part, subshapes);
        for (int type = TopAbs_COMPOUND; type <= TopAbs_VERTEX; type++) {
            for (const TDF_Label &node : subshapes) {
                const TopoDS_Shape shape = XCAFDoc_ShapeTool::GetShape(node);
                if (!shape.IsNull() && shape.ShapeType() == type)
                    mark(node, shape, unplace);
            }
        }
    }

    Model &model_;
    Handle(XCAFDoc_ColorTool) colors_;
    Handle(XCAFDoc_LayerTool) layers_;
    TDF_LabelMap marked_;
    std::unordered_map<const TDataStd_Name *, const char *> names_;
};

} // namespace

Assembly assembly_of(Model &model, const TDocStd_Document &document)
{
    DocumentWalker walker(model, document);
    TDF_LabelSequence roots;
    XCAFDoc_DocumentTool::ShapeTool(document.Main())->GetFreeShapes(roots);
    for (const TDF_Label &root : roots)
        walker.walk(root, {});
    return std::move(walker.assembly);
}

} // namespace loft
