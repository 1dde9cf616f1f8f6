// The parts of a shape or a document, and where they stand.
#pragma once

#include "occt/model.hpp"
#include "occt/progress.hpp"

#include <TDocStd_Document.hxx>

namespace loft
{

struct Placed {
    TopoDS_Shape part; // without a location
    TopLoc_Location location;
    loft_label label;
    uint32_t node = LOFT_NO_NODE;
};

struct Assembly {
    std::vector<Placed> leaves;
    std::vector<loft_node> nodes;  // as in loft_tree, with no instances yet; some may hold no leaf
    FaceLabels labels;             // keyed by the faces of the parts
    size_t curves = 0, points = 0; // that belong to no face

    uint32_t add_node(const char *name, uint32_t parent, const TopLoc_Location &location);
};

Assembly assembly_of(const TopoDS_Shape &shape);
Assembly assembly_of(Model &model, const Handle(TDocStd_Document) & document);

// Joins faces that belong to no shell into shells, which face outwards if they are closed.
void sew_loose_faces(Model &model, Assembly &assembly, Progress &progress);

// Converts each part once.
void add_assembly(Model &model, const Assembly &assembly, Progress &progress);

} // namespace loft
