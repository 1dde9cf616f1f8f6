// The vertices of one part.
//
// A loose fillet leaves edges that end well apart, with one vertex halfway between them. That is
// off all of its faces, and triangles would fold there. Such a vertex is split into two halves, at
// the two places where its edges end, and a new straight edge joins them.
#pragma once

#include "occt/model.hpp"

#include <map>

namespace loft
{

class Vertices
{
  public:
    Vertices(Model &model, const TopoDS_Shape &part);

    // At the start (0) or the end (1) of an edge's range. Null if it has none there.
    const double *end_of(const TopoDS_Edge &edge, int end);
    // Whether an edge is only a point, at a split vertex. The new edge takes its place.
    bool is_replaced(const TopoDS_Edge &edge) const;
    // The new edge between two halves of a vertex, or null if these are not such.
    const loft_edge *edge_between(const double *a, const double *b) const;

  private:
    const double *keep(const gp_Pnt &point);
    void split(const TopoDS_Shape &vertex, const gp_Pnt &a, const gp_Pnt &b, double tolerance);

    Model &model_;
    NCollection_DataMap<TopoDS_Shape, const double *, TopTools_ShapeMapHasher> places_;
    std::map<const double *, const loft_edge *> splits_; // by their first halves
};

} // namespace loft
