#include "occt/readers.hpp"

#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BinTools.hxx>
#include <IGESCAFControl_Reader.hxx>
#include <Interface_Check.hxx>
#include <Interface_CheckIterator.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XSControl_TransferReader.hxx>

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

void note_failures(Model &model, const std::vector<Handle(XSControl_WorkSession)> &sessions)
{
    int count = 0;
    std::string first;
    for (const Handle(XSControl_WorkSession) & session : sessions) {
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
        model.append(model.note,
                     "Open CASCADE could not read " + std::to_string(count) +
                         " of its entities, so something may be missing; the first: " + first);
}

Assembly read_iges(const Reading &reading)
{
    Handle(TDocStd_Document) document = new_document(reading.model);
    IGESCAFControl_Reader reader;
    reader.SetColorMode(reading.labels);
    reader.SetNameMode(reading.labels);
    reader.SetLayerMode(false);
    reading.progress.begin(Step::parse);
    if (reader.ReadFile(reading.source.plain_file().c_str()) != IFSelect_RetDone)
        throw Failure("Open CASCADE cannot parse it as IGES");
    if (reader.Transfer(document, reading.progress.range_for(Step::transfer)))
        note_failures(reading.model, {reader.WS()});
    reading.progress.check();
    return assembly_of(reading.model, document);
}

Assembly read_brep(const Reading &reading)
{
    Source &source = reading.source;
    TopoDS_Shape shape;
    std::string head(24, '\0');
    source.stream().read(head.data(), static_cast<std::streamsize>(head.size()));
    std::istream &file = source.stream();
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
