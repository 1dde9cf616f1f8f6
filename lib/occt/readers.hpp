// The readers of each CAD format.
#pragma once

#include "occt/assembly.hpp"
#include "occt/source.hpp"

#include <XSControl_WorkSession.hxx>

namespace loft
{

// step.cpp
Assembly read_step(Model &model, Source &source);

// readers.cpp
Assembly read_iges(Model &model, Source &source);
Assembly read_brep(Source &source);

// In millimetres.
Handle(TDocStd_Document) new_document(Model &model);
// Notes the entities that a transfer failed on.
void note_failures(Model &model, const std::vector<Handle(XSControl_WorkSession)> &sessions);

} // namespace loft
