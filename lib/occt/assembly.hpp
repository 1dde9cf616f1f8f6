// The parts of a shape or a document, and where they stand.
#pragma once

#include "occt/model.hpp"

#include <TDocStd_Document.hxx>

namespace loft
{

struct Placed {
    TopoDS_Shape part; // without a location
    gp_Trsf placement;
    loft_label label;
};

struct Assembly {
    std::vector<Placed> leaves;
    FaceLabels labels;             // keyed by the faces of the parts
    size_t curves = 0, points = 0; // that belong to no face
};

Assembly assembly_of(const TopoDS_Shape &shape);
Assembly assembly_of(Model &model, const Handle(TDocStd_Document) & document);

// Joins faces that belong to no shell into shells, which face outwards if they are closed.
void sew_loose_faces(Model &model, Assembly &assembly);

// Converts each part once.
void add_assembly(Model &model, const Assembly &assembly);

} // namespace loft
