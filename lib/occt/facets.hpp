// Faces that are only a triangulation, as tessellated bodies have. Each triangle becomes a plane
// face, so that it is placed, drawn, picked and written like any other.
#pragma once

#include "occt/model.hpp"

#include <array>
#include <map>

namespace loft
{

bool is_only_triangles(const TopoDS_Face &face);

// The triangles of one part share their edges and vertices, which are told apart by position.
class FacetConverter
{
  public:
    explicit FacetConverter(Model &model) : model_(model) {}
    std::vector<loft_face> faces(const TopoDS_Face &face);

  private:
    using Position = std::array<double, 3>;
    const double *vertex(const gp_Pnt &point);
    const loft_edge *edge(const double *a, const double *b);
    loft_face triangle(const std::array<const double *, 3> &corners);

    Model &model_;
    std::map<Position, const double *> vertices_;
    std::map<std::pair<const double *, const double *>, const loft_edge *> edges_;
};

} // namespace loft
