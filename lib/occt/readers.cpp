#include "occt/readers.hpp"

#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BinTools.hxx>
#include <Interface_Check.hxx>
#include <Interface_CheckIterator.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XSControl_TransferReader.hxx>

#include <istream>

namespace loft
{

Handle(TDocStd_Document) new_document(Model &model)
{
    Handle(TDocStd_Document) document = new TDocStd_Document("BinXCAF");
    XCAFDoc_DocumentTool::Set(document->Main(), false);
    XCAFDoc_DocumentTool::SetLengthUnit(document, 0.001);
    model.millimetres = true;
    return document;
}

TopoDS_Shape shape_of(const Session &session, const Handle(Standard_Transient) & entity)
{
    const Handle(Transfer_TransientProcess) process = session->TransferReader()->TransientProcess();
    return process.IsNull() ? TopoDS_Shape() : TransferBRep::ShapeResult(process, entity);
}

void note_failures(Model &model, const std::vector<Session> &sessions)
{
    int count = 0;
    std::string first;
    for (const Session &session : sessions) {
        const Handle(Transfer_TransientProcess) process =
            session->TransferReader()->TransientProcess();
        if (process.IsNull())
            continue;
        const Interface_CheckIterator checks = process->CheckList(true);
        for (checks.Start(); checks.More(); checks.Next())
            if (checks.Value()->NbFails() > 0 && count++ == 0)
                first = checks.Value()->CFail(1);
    }
    if (count)
        model.append(model.note, "Open CASCADE finds fault with " + std::to_string(count) +
                                     " of its entities; the first: " + first);
}

Assembly read_brep(const Reading &reading)
{
    TopoDS_Shape shape;
    const std::string_view head = reading.source.bytes.substr(0, 24);
    MemoryBuffer buffer(reading.source.bytes);
    std::istream file(&buffer);
    file.exceptions(std::ios::failbit | std::ios::badbit); // the reader would spin at an early end
    try {
        if (head.find("Open CASCADE") != std::string::npos)
            BinTools::Read(shape, file, reading.progress.range_for(Step::transfer));
        else
            BRepTools::Read(shape, file, BRep_Builder(),
                            reading.progress.range_for(Step::transfer));
    } catch (const std::ios::failure &) {
        throw Failure("the BREP file is cut short or damaged");
    }
    reading.progress.check();
    return assembly_of(shape);
}

} // namespace loft
