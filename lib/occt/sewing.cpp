// IGES files mostly hold loose faces, each with its own copy of every edge.
#include "occt/assembly.hpp"

#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepGProp.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <GProp_GProps.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS_Compound.hxx>

#include <map>

namespace loft
{
namespace
{

constexpr double gap = 2e-5; // edges this close, for the size of all the faces, are one

bool is_loose(const TopoDS_Shape &shape)
{
    return !TopExp_Explorer(shape, TopAbs_SHELL).More();
}

int count_faces(const TopoDS_Shape &shape)
{
    TopTools_IndexedMapOfShape faces;
    TopExp::MapShapes(shape, TopAbs_FACE, faces);
    return faces.Extent();
}

TopoDS_Shape facing_outwards(const TopoDS_Shape &sewn)
{
    BRep_Builder builder;
    TopoDS_Compound result;
    builder.MakeCompound(result);
    for (TopExp_Explorer it(sewn, TopAbs_SHELL); it.More(); it.Next()) {
        GProp_GProps volume;
        if (BRep_Tool::IsClosed(it.Current()))
            BRepGProp::VolumeProperties(it.Current(), volume);
        builder.Add(result, volume.Mass() < 0 ? it.Current().Reversed() : it.Current());
    }
    for (TopExp_Explorer it(sewn, TopAbs_FACE, TopAbs_SHELL); it.More(); it.Next())
        builder.Add(result, it.Current());
    return result;
}

// The sewn faces, or a null shape if sewing would lose one.
TopoDS_Shape sew(const std::vector<Placed> &leaves, Markings &markings, Progress &progress)
{
    std::vector<std::pair<TopoDS_Shape, loft_label>> faces;
    Bnd_Box box;
    for (const Placed &leaf : leaves) {
        for (TopExp_Explorer it(leaf.part, TopAbs_FACE); it.More(); it.Next()) {
            faces.emplace_back(it.Current().Located(leaf.location * it.Current().Location(), false),
                               markings.label_of(it.Current(), leaf.label));
            BRepBndLib::Add(faces.back().first, box, false);
        }
    }
    if (faces.size() < 2 || box.IsOpen() || box.IsVoid() || box.SquareExtent() > 1e60)
        return {};
    BRepBuilderAPI_Sewing sewing(gap * std::sqrt(box.SquareExtent()));
    for (const auto &face : faces)
        sewing.Add(face.first);
    sewing.Perform(progress.range_for(Step::sew));
    progress.check();
    if (sewing.SewedShape().IsNull() ||
        count_faces(sewing.SewedShape()) != static_cast<int>(faces.size()))
        return {};
    for (const auto &[face, label] : faces) {
        markings.labels.Bind(sewing.Modified(face), label);
        if (markings.is_hidden(face))
            markings.hidden.insert(sewing.Modified(face).TShape().get());
    }
    return facing_outwards(sewing.SewedShape());
}

// Adds them to `kept` as one leaf, or failing that as they are.
void sew_together(Model &model, Assembly &assembly, const std::vector<Placed> &loose,
                  std::vector<Placed> &kept, Progress &progress)
{
    const TopoDS_Shape sewn = sew(loose, assembly.markings, progress);
    if (!sewn.IsNull()) {
        const char *name = loose.size() == 1 ? loose[0].label.name : "sewn faces";
        const uint32_t node = assembly.add_node(name, "", LOFT_NO_NODE, {});
        kept.push_back({sewn, {}, {name, nullptr, {}}, node, loose[0].is_hidden});
        return;
    }
    kept.insert(kept.end(), loose.begin(), loose.end());
    if (loose.size() > 1)
        model.append(model.note, "its loose faces could not be sewn, and are left apart");
}

} // namespace

void sew_loose_faces(Model &model, Assembly &assembly, Progress &progress)
{
    std::map<const void *, int> uses;
    for (const Placed &leaf : assembly.leaves)
        uses[leaf.part.TShape().get()]++;

    // A repeated part is sewn on its own, so that it stays one part. All the rest go together, but
    // the hidden ones apart from the others.
    std::vector<Placed> kept, loose[2];
    std::map<const void *, TopoDS_Shape> repeated;
    for (Placed leaf : assembly.leaves) {
        bool rigid = leaf.location.Transformation().ScaleFactor() == 1;
        if (is_loose(leaf.part) && rigid && uses[leaf.part.TShape().get()] == 1) {
            loose[leaf.is_hidden].push_back(leaf);
            continue;
        }
        if (is_loose(leaf.part)) {
            auto [sewn, fresh] = repeated.try_emplace(leaf.part.TShape().get());
            if (fresh)
                sewn->second =
                    sew({{leaf.part, {}, {"", nullptr, {}}}}, assembly.markings, progress);
            leaf.part = sewn->second.IsNull() ? leaf.part : sewn->second;
        }
        kept.push_back(leaf);
    }
    for (const std::vector<Placed> &alike : loose)
        sew_together(model, assembly, alike, kept, progress);
    assembly.leaves = kept;
}

} // namespace loft
