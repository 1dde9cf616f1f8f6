// The readers of each CAD format.
#pragma once

#include "occt/assembly.hpp"
#include "occt/source.hpp"

#include <XSControl_WorkSession.hxx>

namespace loft
{

struct Reading {
    Model &model;
    Source &source;
    Progress &progress;
    bool labels; // names and colours are wanted
};

// step.cpp
Assembly read_step(const Reading &reading);

// readers.cpp
Assembly read_iges(const Reading &reading);
Assembly read_brep(const Reading &reading);

// In millimetres.
Handle(TDocStd_Document) new_document(Model &model);
// Notes the entities that a transfer failed on.
void note_failures(Model &model, const std::vector<Handle(XSControl_WorkSession)> &sessions);

} // namespace loft
