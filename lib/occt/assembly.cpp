#include "occt/assembly.hpp"

#include <Quantity_ColorRGBA.hxx>
#include <TDF_LabelMap.hxx>
#include <TDF_LabelSequence.hxx>
#include <TDataStd_Name.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Iterator.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>

#include <map>
#include <set>

namespace loft
{
namespace
{

constexpr size_t most_instances = 1 << 20;
constexpr size_t most_nodes = 4 * most_instances;
constexpr int most_depth = 200;

void store_matrix(const TopLoc_Location &location, double matrix[16])
{
    const gp_Trsf &placement = location.Transformation();
    for (int k = 0; k < 16; k++)
        matrix[k] = k % 4 < 3 ? placement.Value(k % 4 + 1, k / 4 + 1) : k == 15;
}

void add_leaf(Assembly &assembly, const TopoDS_Shape &shape, const TopLoc_Location &above,
              const loft_label &label, uint32_t node)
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
            {shape.Located(TopLoc_Location()), above * shape.Location(), label, node});
}

// Loose faces may share edges, so a compound that holds any stays one part.
void split(Assembly &assembly, const TopoDS_Shape &shape, uint32_t parent, int depth)
{
    bool whole = shape.ShapeType() != TopAbs_COMPOUND || depth == most_depth;
    for (TopoDS_Iterator it(shape); it.More() && !whole; it.Next())
        whole = it.Value().ShapeType() == TopAbs_FACE;
    // The iterator gives each child all the locations above it.
    const uint32_t node =
        assembly.add_node("", parent, whole ? shape.Location() : TopLoc_Location());
    if (whole)
        add_leaf(assembly, shape, TopLoc_Location(), {"", nullptr, {}}, node);
    for (TopoDS_Iterator it(shape); it.More() && !whole; it.Next())
        split(assembly, it.Value(), node, depth + 1);
}

class DocumentWalker
{
  public:
    DocumentWalker(Model &model, const Handle(TDocStd_Document) & document)
        : model_(model), colors_(XCAFDoc_DocumentTool::ColorTool(document->Main()))
    {
    }

    // What a node takes over from those above it.
    struct Above {
        uint32_t parent = LOFT_NO_NODE;
        TopLoc_Location location;
        loft_label label{"", nullptr, {}};
        bool chosen = false; // an instance has a colour of its own, which beats its part's
        int depth = 0;
    };

    void walk(const TDF_Label &node, Above above)
    {
        if (above.depth++ > most_depth)
            throw Failure("its assemblies are nested over " + std::to_string(most_depth) + " deep",
                          LOFT_ERROR_LIMIT);
        TDF_Label target = node;
        TopLoc_Location own;
        const char *inherited = above.label.name;
        if (XCAFDoc_ShapeTool::GetReferredShape(node, target)) {
            own = XCAFDoc_ShapeTool::GetLocation(node);
            above.chosen = above.chosen || read_color(node, above.label);
            read_name(node, above.label);
        }
        above.location = above.location * own;
        read_name(target, above.label);
        if (!above.chosen)
            read_color(target, above.label);

        TDF_LabelSequence children;
        if (XCAFDoc_ShapeTool::GetComponents(target, children)) {
            const char *name = above.label.name == inherited ? "" : above.label.name;
            above.parent = assembly.add_node(name, above.parent, own);
            for (const TDF_Label &child : children)
                walk(child, above);
            return;
        }
        TopoDS_Shape shape = XCAFDoc_ShapeTool::GetShape(target);
        if (shape.IsNull())
            return;
        if (labelled_.Add(target))
            label_faces(target, shape.Location().Inverted());
        add_leaf(assembly, shape, above.location, above.label,
                 assembly.add_node(above.label.name, above.parent, own * shape.Location()));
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
    TDF_LabelMap labelled_;
};

// Keeps the nodes that lead to a leaf.
void add_tree(Model &model, const Assembly &assembly)
{
    std::vector<loft_node> nodes = assembly.nodes;
    std::vector<uint32_t> numbers(nodes.size(), LOFT_NO_NODE);
    for (uint32_t i = 0; i < assembly.leaves.size(); i++) {
        nodes[assembly.leaves[i].node].instance = i;
        for (uint32_t n = assembly.leaves[i].node; n != LOFT_NO_NODE; n = nodes[n].parent)
            numbers[n] = 0;
    }
    for (size_t n = 0; n < nodes.size(); n++) {
        if (numbers[n] == LOFT_NO_NODE)
            continue;
        numbers[n] = static_cast<uint32_t>(model.node_list.size());
        if (nodes[n].parent != LOFT_NO_NODE)
            nodes[n].parent = numbers[nodes[n].parent];
        model.node_list.push_back(nodes[n]);
    }
    model.own_tree = {static_cast<uint32_t>(model.node_list.size()), model.node_list.data()};
    model.tree = &model.own_tree;
}

double count_faces(const Assembly &assembly)
{
    std::set<const void *> seen;
    double faces = 0;
    for (const Placed &leaf : assembly.leaves)
        if (seen.insert(leaf.part.TShape().get()).second)
            for (TopExp_Explorer it(leaf.part, TopAbs_FACE); it.More(); it.Next())
                faces++;
    return faces;
}

} // namespace

uint32_t Assembly::add_node(const char *name, uint32_t parent, const TopLoc_Location &location)
{
    if (nodes.size() == most_nodes)
        throw Failure("it has over " + std::to_string(most_nodes) + " groups and instances",
                      LOFT_ERROR_LIMIT);
    nodes.push_back({name, parent, LOFT_NO_NODE, {}});
    store_matrix(location, nodes.back().matrix);
    return static_cast<uint32_t>(nodes.size() - 1);
}

Assembly assembly_of(const TopoDS_Shape &shape)
{
    Assembly assembly;
    if (!shape.IsNull())
        split(assembly, shape, LOFT_NO_NODE, 0);
    return assembly;
}

Assembly assembly_of(Model &model, const Handle(TDocStd_Document) & document)
{
    DocumentWalker walker(model, document);
    TDF_LabelSequence roots;
    XCAFDoc_DocumentTool::ShapeTool(document->Main())->GetFreeShapes(roots);
    for (const TDF_Label &root : roots)
        walker.walk(root, {});
    return walker.assembly;
}

void add_assembly(Model &model, const Assembly &assembly, Progress &progress)
{
    progress.begin(Step::convert);
    const double faces = count_faces(assembly);
    const auto after_face = [&] {
        progress.tell(static_cast<double>(model.face_list.size()) / faces);
        progress.check();
    };
    std::map<std::pair<const void *, int>, std::pair<uint32_t, uint32_t>> parts;
    for (const Placed &leaf : assembly.leaves) {
        auto [part, fresh] = parts.try_emplace({leaf.part.TShape().get(), leaf.part.Orientation()});
        if (fresh) {
            part->second.first = static_cast<uint32_t>(model.face_list.size());
            add_part(model, leaf.part, assembly.labels, after_face);
            part->second.second =
                static_cast<uint32_t>(model.face_list.size()) - part->second.first;
        }
        loft_instance instance{leaf.label, part->second.first, part->second.second, {}};
        store_matrix(leaf.location, instance.matrix);
        model.instance_list.push_back(instance);
        model.locations.push_back(leaf.location);
    }
    add_tree(model, assembly);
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
