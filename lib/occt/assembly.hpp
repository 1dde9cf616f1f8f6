// The parts of a shape or a document, and where they stand.
#pragma once

#include "occt/model.hpp"
#include "occt/progress.hpp"

#include <TDocStd_Document.hxx>

namespace loft
{

constexpr int most_depth = 200; // of assemblies within assemblies

struct Placed {
    TopoDS_Shape part; // without a location
    TopLoc_Location location;
    loft_label label;
    uint32_t node = LOFT_NO_NODE;
    bool is_hidden = false;
};

struct Assembly {
    std::vector<Placed> leaves;   // that have faces
    std::vector<Placed> sketches; // that have edges or vertices which belong to no face
    std::vector<loft_node> nodes; // as in loft_tree, with no instances yet; some may hold no leaf
    std::vector<const char *> occurrences; // for each of those
    Markings markings;

    uint32_t add_node(const char *name, const char *occurrence, uint32_t parent,
                      const TopLoc_Location &location);
    // `leaf` has the shape with its own location, and the location above that.
    void add_leaf(Placed leaf);
};

void store_matrix(const TopLoc_Location &location, double matrix[16]);

Assembly assembly_of(const TopoDS_Shape &shape);
// document.cpp
Assembly assembly_of(Model &model, const TDocStd_Document &document);

// wires.cpp. Adds a copy of a sketch's curves and points in its place.
void add_wires(Model &model, const Placed &sketch, const Markings &markings);

// Joins faces that belong to no shell into shells, which face outwards if they are closed.
void sew_loose_faces(Model &model, Assembly &assembly, Progress &progress);

// Converts each part once, and completes the model.
void add_assembly(Model &model, const Assembly &assembly, Progress &progress);

} // namespace loft
