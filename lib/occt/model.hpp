// A loft_model that owns what it points to, and the conversions that fill it.
#pragma once

#include "occt/repairs.h"

#include <loft/occt.h>

#include <Geom2d_Curve.hxx>
#include <Geom_Curve.hxx>
#include <NCollection_DataMap.hxx>
#include <TopTools_ShapeMapHasher.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>

#include <deque>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <unordered_map>
#include <vector>

namespace loft
{

// Something about the input that its user should read.
struct Failure : std::runtime_error {
    loft_status status;
    explicit Failure(const std::string &message, loft_status status_ = LOFT_ERROR_FORMAT)
        : std::runtime_error(message), status(status_)
    {
    }
};

inline void check_memory(bool had_enough)
{
    if (!had_enough)
        throw std::bad_alloc();
}

// Deques never move their items, so the C structs can point at them.
struct Model : loft_model {
    std::deque<std::vector<double>> numbers;
    std::deque<loft_nurbs> nurbs;
    std::deque<loft_curve> profiles;
    std::deque<loft_edge> edges;
    std::deque<std::vector<loft_trim>> trims;
    std::deque<std::vector<loft_loop>> loops;
    std::deque<std::string> strings;
    std::vector<loft_face> face_list;
    std::vector<loft_label> face_labels;
    std::vector<loft_instance> instance_list;
    std::vector<char> solid_flags; // bools, which a vector would pack into bits
    std::vector<loft_node> node_list;
    loft_tree own_tree{};
    // The way back to Open CASCADE: for each face, for each edge that it gave, for each instance.
    std::vector<TopoDS_Face> face_shapes;
    std::unordered_map<const loft_edge *, TopoDS_Edge> edge_shapes;
    std::vector<TopLoc_Location> locations;
    size_t facets = 0; // faces that are triangles of tessellated bodies

    std::unique_ptr<lf_workshop, void (*)(lf_workshop *)> workshop{lf_open_workshop(),
                                                                   lf_close_workshop};

    Model() : loft_model()
    {
        check_memory(workshop != nullptr);
    }
    static void free(loft_model *model)
    {
        delete static_cast<Model *>(model);
    }
    const char *keep(const std::string &text)
    {
        return text.empty() ? "" : strings.emplace_back(text).c_str();
    }
    // Adds to `note` or to `missing`.
    void append(const char *&field, const std::string &text)
    {
        field = keep(field ? field + ("; " + text) : text);
    }
};

using FaceLabels = NCollection_DataMap<TopoDS_Shape, loft_label, TopTools_ShapeMapHasher>;

// geometry.cpp. Curves and surfaces keep their parameters.
loft_curve convert_curve(Model &model, const Handle(Geom_Curve) & curve, double first, double last);
loft_curve convert_curve(Model &model, const Handle(Geom2d_Curve) & curve, double first,
                         double last);
loft_surface convert_surface(Model &model, const TopoDS_Face &face);

// faces.cpp. Appends the faces of one part, which share edges only among themselves.
void add_part(Model &model, const TopoDS_Shape &shape, const FaceLabels &labels,
              const std::function<void()> &after_face);

// trims.cpp. Those of repairs.h, by how far an edge's pcurve on a face is from it.
uint64_t stray_flags(const TopoDS_Edge &edge, const TopoDS_Face &face);

// triangles.cpp. For a face that is only a triangulation, as tessellated bodies have.
bool is_only_triangles(const TopoDS_Face &face);
struct Triangles : loft_triangles {
    std::vector<uint32_t> index_list;
    std::vector<double> point_list;
    std::vector<float> normal_list;
    explicit Triangles(const TopoDS_Face &face);
    Triangles(const Triangles &) = delete;
    Triangles &operator=(const Triangles &) = delete;
};
// Each triangle as a plane face.
std::vector<loft_face> facets_of(Model &model, const TopoDS_Face &face);

} // namespace loft
