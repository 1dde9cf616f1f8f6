// The way back from a model's numbers to Open CASCADE's shapes.
#include "occt/model.hpp"

namespace loft
{
namespace
{

// The model, if loft-occt made it and the instance has the face.
const Model *owner_of(const loft_model *model, uint32_t instance, uint32_t face)
{
    if (!model || model->destroy != Model::free)
        return nullptr;
    const auto *own = static_cast<const Model *>(model);
    if (instance >= own->instance_list.size())
        return nullptr;
    const loft_instance &placed = own->instance_list[instance];
    return face - placed.first < placed.count ? own : nullptr;
}

bool locate(const TopoDS_Shape &shape, const TopLoc_Location &location, void *result) noexcept
try {
    if (result)
        *static_cast<TopoDS_Shape *>(result) = shape.Located(location * shape.Location(), false);
    return result != nullptr;
} catch (...) {
    return false;
}

} // namespace
} // namespace loft

bool loft_occt_face(const loft_model *model, uint32_t instance, uint32_t face, void *result)
{
    const loft::Model *own = loft::owner_of(model, instance, face);
    return own && loft::locate(own->face_shapes[face], own->locations[instance], result);
}

bool loft_occt_edge(const loft_model *model, uint32_t instance, const loft_edge_source *source,
                    void *result)
{
    const loft::Model *own = source ? loft::owner_of(model, instance, source->face) : nullptr;
    if (!own)
        return false;
    const loft_face &face = own->face_list[source->face];
    if (source->loop >= face.loop_count || source->trim >= face.loops[source->loop].count)
        return false;
    const auto found = own->edge_shapes.find(face.loops[source->loop].trims[source->trim].edge);
    return found != own->edge_shapes.end() &&
           loft::locate(found->second, own->locations[instance], result);
}
