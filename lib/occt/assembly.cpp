#include "occt/assembly.hpp"

#include "unpack/cad_file.h"

#include <TopExp_Explorer.hxx>
#include <TopoDS_Iterator.hxx>

#include <algorithm>
#include <cstdio>
#include <map>
#include <set>

namespace loft
{
namespace
{

constexpr size_t most_instances = 1 << 20;
constexpr size_t most_nodes = 4 * most_instances;

// Loose faces may share edges, so a compound that holds any stays one part.
void split(Assembly &assembly, const TopoDS_Shape &shape, uint32_t parent, int depth)
{
    bool whole = shape.ShapeType() != TopAbs_COMPOUND || depth == most_depth;
    for (TopoDS_Iterator it(shape); it.More() && !whole; it.Next())
        whole = it.Value().ShapeType() == TopAbs_FACE;
    // The iterator gives each child all the locations above it.
    const uint32_t node =
        assembly.add_node("", "", parent, whole ? shape.Location() : TopLoc_Location());
    if (whole)
        assembly.add_leaf({shape, {}, {"", nullptr, {}}, node});
    for (TopoDS_Iterator it(shape); it.More() && !whole; it.Next())
        split(assembly, it.Value(), node, depth + 1);
}

// Keeps the nodes that lead to an instance. `leaf_nodes` has the node of each.
void add_tree(Model &model, const Assembly &assembly, const std::vector<uint32_t> &leaf_nodes)
{
    std::vector<loft_node> nodes = assembly.nodes;
    std::vector<uint32_t> numbers(nodes.size(), LOFT_NO_NODE);
    for (uint32_t i = 0; i < leaf_nodes.size(); i++) {
        nodes[leaf_nodes[i]].instance = i;
        for (uint32_t n = leaf_nodes[i]; n != LOFT_NO_NODE; n = nodes[n].parent)
            numbers[n] = 0;
    }
    for (size_t n = 0; n < nodes.size(); n++) {
        if (numbers[n] == LOFT_NO_NODE)
            continue;
        numbers[n] = static_cast<uint32_t>(model.node_list.size());
        if (nodes[n].parent != LOFT_NO_NODE)
            nodes[n].parent = numbers[nodes[n].parent];
        model.node_list.push_back(nodes[n]);
        model.occurrences.push_back(assembly.occurrences[n]);
    }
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

void add_instances(Model &model, const Assembly &assembly, Progress &progress)
{
    const double faces = count_faces(assembly);
    const auto after_face = [&] {
        progress.tell(static_cast<double>(model.face_list.size()) / faces);
        progress.check();
    };
    std::map<std::pair<const void *, int>, std::pair<uint32_t, uint32_t>> parts;
    std::vector<uint32_t> leaf_nodes;
    for (const Placed &leaf : assembly.leaves) {
        if (leaf.is_hidden && model.leaves_out_hidden())
            continue;
        auto [part, fresh] = parts.try_emplace({leaf.part.TShape().get(), leaf.part.Orientation()});
        auto &[first, count] = part->second;
        if (fresh) {
            first = static_cast<uint32_t>(model.face_list.size());
            add_part(model, leaf.part, assembly.markings, after_face);
            count = static_cast<uint32_t>(model.face_list.size()) - first;
        }
        if (!count)
            continue;
        loft_instance instance{leaf.label, first, count, {}};
        store_matrix(leaf.location, instance.matrix);
        model.instance_list.push_back(instance);
        model.hidden_instances.push_back(leaf.is_hidden ? 1 : 0);
        model.locations.push_back(leaf.location);
        leaf_nodes.push_back(leaf.node);
    }
    add_tree(model, assembly, leaf_nodes);
}

const bool *if_any(const std::vector<char> &flags)
{
    const bool has_any = std::find(flags.begin(), flags.end(), 1) != flags.end();
    return has_any ? reinterpret_cast<const bool *>(flags.data()) : nullptr;
}

// Points the public fields at the arrays.
void publish(Model &model)
{
    model.faces.count = static_cast<uint32_t>(model.face_list.size());
    model.faces.faces = model.face_list.data();
    model.labels[LOFT_SET_FACES] = model.face_labels.data();
    model.curves.count = static_cast<uint32_t>(model.curve_list.size());
    model.curves.nurbs = model.curve_list.data();
    model.labels[LOFT_SET_CURVES] = model.curve_labels.data();
    model.in_solid = reinterpret_cast<const bool *>(model.solid_flags.data());
    model.instance_count = static_cast<uint32_t>(model.instance_list.size());
    model.instances = model.instance_list.data();
    model.own_tree = {static_cast<uint32_t>(model.node_list.size()), model.node_list.data()};
    model.tree = model.instance_count ? &model.own_tree : nullptr;

    loft_details &details = model.own_details;
    details.body_count = static_cast<uint32_t>(model.bodies.size());
    details.bodies = model.bodies.data();
    details.point_count = static_cast<uint32_t>(model.points.size());
    details.points = model.points.data();
    if (std::any_of(model.occurrences.begin(), model.occurrences.end(),
                    [](const char *name) { return *name; }))
        details.occurrences = model.occurrences.data();
    details.hidden_instances = if_any(model.hidden_instances);
    details.hidden_curves = if_any(model.hidden_curves);
    details.triangles = model.meshes.empty() ? nullptr : model.face_meshes.data();
    model.details = &details;
}

} // namespace

void store_matrix(const TopLoc_Location &location, double matrix[16])
{
    const gp_Trsf &placement = location.Transformation();
    for (int k = 0; k < 16; k++)
        matrix[k] = k % 4 < 3 ? placement.Value(k % 4 + 1, k / 4 + 1) : k == 15;
}

uint32_t Assembly::add_node(const char *name, const char *occurrence, uint32_t parent,
                            const TopLoc_Location &location)
{
    if (nodes.size() == most_nodes)
        throw Failure("it has over " + std::to_string(most_nodes) + " groups and instances",
                      LOFT_ERROR_LIMIT);
    nodes.push_back({name, parent, LOFT_NO_NODE, {}});
    occurrences.push_back(occurrence);
    store_matrix(location, nodes.back().matrix);
    return static_cast<uint32_t>(nodes.size() - 1);
}

void Assembly::add_leaf(Placed leaf)
{
    leaf.location = leaf.location * leaf.part.Location();
    leaf.part = leaf.part.Located(TopLoc_Location());
    if (TopExp_Explorer(leaf.part, TopAbs_EDGE, TopAbs_FACE).More() ||
        TopExp_Explorer(leaf.part, TopAbs_VERTEX, TopAbs_EDGE).More())
        sketches.push_back(leaf);
    if (TopExp_Explorer(leaf.part, TopAbs_FACE).More())
        leaves.push_back(leaf);
    if (leaves.size() > most_instances)
        throw Failure("it has over " + std::to_string(most_instances) + " instances",
                      LOFT_ERROR_LIMIT);
}

Assembly assembly_of(const TopoDS_Shape &shape)
{
    Assembly assembly;
    if (!shape.IsNull())
        split(assembly, shape, LOFT_NO_NODE, 0);
    return assembly;
}

void add_assembly(Model &model, const Assembly &assembly, Progress &progress)
{
    progress.begin(Step::convert);
    add_instances(model, assembly, progress);
    for (const Placed &sketch : assembly.sketches)
        add_wires(model, sketch, assembly.markings);
    if (model.hidden_left_out) {
        char note[sizeof LF_HIDDEN_NOTE + 20];
        std::snprintf(note, sizeof note, LF_HIDDEN_NOTE, model.hidden_left_out);
        model.append(model.note, note);
    }
    publish(model);
}

} // namespace loft
