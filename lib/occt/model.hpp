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
#include <unordered_set>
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

inline void check(loft_status status, const loft_error &error)
{
    if (status != LOFT_OK)
        throw Failure(error.message, status);
}

inline void check_memory(bool had_enough)
{
    if (!had_enough)
        throw std::bad_alloc();
}

// Of a face that is only a triangulation, as tessellated bodies have.
struct Triangles : loft_triangles {
    std::vector<uint32_t> index_list;
    std::vector<double> point_list;
    std::vector<float> normal_list;
    explicit Triangles(const TopoDS_Face &face);
    Triangles(const Triangles &) = delete;
    Triangles &operator=(const Triangles &) = delete;
};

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
    std::vector<loft_node> node_list;
    std::vector<const char *> occurrences;
    std::vector<loft_body> bodies;
    std::vector<loft_nurbs> curve_list;
    std::vector<loft_label> curve_labels;
    std::vector<loft_point> points;
    std::deque<Triangles> meshes;
    std::vector<const loft_triangles *> face_meshes;
    // Bools, which a vector would pack into bits.
    std::vector<char> solid_flags, hidden_instances, hidden_curves;
    loft_tree own_tree{};
    loft_details own_details{};
    // The way back to Open CASCADE: for each face, for each edge that it gave, for each instance.
    std::vector<TopoDS_Face> face_shapes;
    std::unordered_map<const loft_edge *, TopoDS_Edge> edge_shapes;
    std::vector<TopLoc_Location> locations;
    size_t facets = 0;  // faces that are triangles of tessellated bodies
    uint64_t flags = 0; // as in loft_occt_desc
    size_t hidden_left_out = 0;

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
    // Counts something that is hidden, and gives whether the host wants it left out.
    bool leaves_out_hidden()
    {
        hidden_left_out += (flags & LOFT_NO_HIDDEN) != 0;
        return flags & LOFT_NO_HIDDEN;
    }
    // Adds to `note` or to `missing`.
    void append(const char *&field, const std::string &text)
    {
        field = keep(field ? field + ("; " + text) : text);
    }
};

// What a file says of the shapes within its parts.
struct Markings {
    // Of faces, and of the edges and vertices that belong to none.
    NCollection_DataMap<TopoDS_Shape, loft_label, TopTools_ShapeMapHasher> labels;
    // These two go by a shape's TShape. The second has the same kinds of shape as `labels`.
    std::unordered_map<const void *, const char *> body_names;
    std::unordered_set<const void *> hidden;

    loft_label label_of(const TopoDS_Shape &shape,
                        const loft_label &otherwise = {"", nullptr, {}}) const
    {
        const loft_label *known = labels.Seek(shape);
        return known ? *known : otherwise;
    }
    bool is_hidden(const TopoDS_Shape &shape) const
    {
        return hidden.count(shape.TShape().get()) != 0;
    }
};

// geometry.cpp. Curves and surfaces keep their parameters.
loft_curve convert_curve(Model &model, const Handle(Geom_Curve) & curve, double first, double last);
loft_curve convert_curve(Model &model, const Handle(Geom2d_Curve) & curve, double first,
                         double last);
loft_surface convert_surface(Model &model, const TopoDS_Face &face);

// faces.cpp. Appends the faces of one part, which share edges only among themselves.
void add_part(Model &model, const TopoDS_Shape &shape, const Markings &markings,
              const std::function<void()> &after_face);

// trims.cpp. Those of repairs.h, by how far an edge's pcurve on a face is from it.
uint64_t stray_flags(const TopoDS_Edge &edge, const TopoDS_Face &face);

// triangles.cpp
bool is_only_triangles(const TopoDS_Face &face);
// Each triangle as a plane face.
std::vector<loft_face> facets_of(Model &model, const TopoDS_Face &face);

} // namespace loft
