// The readers of each CAD format.
#pragma once

#include "occt/assembly.hpp"
#include "occt/source.hpp"
#include "unpack/names.h"

#include <XSControl_WorkSession.hxx>

namespace loft
{

struct Reading {
    Model &model;
    const Source &source;
    Progress &progress;
    lf_name_decoder &names;

    bool wants_labels() const
    {
        return !(model.flags & LOFT_NO_LABELS);
    }
};

// step.cpp, iges.cpp and readers.cpp
Assembly read_step(const Reading &reading);
Assembly read_iges(const Reading &reading);
Assembly read_brep(const Reading &reading);

// In millimetres.
Handle(TDocStd_Document) new_document(Model &model);

using Session = Handle(XSControl_WorkSession);
// What a transfer has made of an entity; null if nothing.
TopoDS_Shape shape_of(const Session &session, const Handle(Standard_Transient) & entity);
// Notes the entities that a transfer has found fault with.
void note_failures(Model &model, const std::vector<Session> &sessions);

} // namespace loft
