// STEP files. Open CASCADE passes over a part whose file it cannot read, and over tessellated
// bodies that it does not know, without a word. This finds them.
#include "occt/readers.hpp"

#include <Interface_EntityIterator.hxx>
#include <Interface_Graph.hxx>
#include <Interface_InterfaceModel.hxx>
#include <STEPCAFControl_ExternFile.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <STEPConstruct_ExternRefs.hxx>
#include <Standard_Version.hxx>
#include <StepBasic_ProductDefinition.hxx>
#include <StepData_UndefinedEntity.hxx>
#include <StepShape_ConnectedFaceSet.hxx>
#include <StepShape_ManifoldSolidBrep.hxx>
#include <StepShape_OrientedEdge.hxx>
#include <StepVisual_TessellatedItem.hxx>
#include <TopExp_Explorer.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>

#include <algorithm>
#include <cctype>
#include <iterator>
#include <map>
#include <set>

namespace loft
{
namespace
{

using Session = Handle(XSControl_WorkSession);
using Path = std::filesystem::path;

constexpr size_t most_file_depth = 50;

void parse(STEPControl_Reader &reader, Source &source, Progress &progress)
{
    ReportingBuffer buffer(*source.stream().rdbuf(), source.size(), progress);
    std::istream stream(&buffer);
    if (reader.ReadStream(source.path().u8string().c_str(), stream) != IFSelect_RetDone)
        throw Failure("Open CASCADE cannot parse it as STEP");
}

// Open CASCADE's own reports give nearly all the work of a transfer an eighth of their range. This
// goes by how many of the file's vertices, edges, loops and faces it has built.
std::function<double()> share_built(const Session &session)
{
    const Handle(Interface_InterfaceModel) entities = session->Model();
    double count = 1;
    for (int k = 1; k <= entities->NbEntities(); k++) {
        const Handle(Standard_Transient) &entity = entities->Value(k);
        count += entity->IsKind(STANDARD_TYPE(StepShape_TopologicalRepresentationItem)) &&
                 !entity->IsKind(STANDARD_TYPE(StepShape_OrientedEdge));
    }
    const double others = 1.25; // it keeps some curves and surfaces in the same list
    return [session, count = others * count] {
        const Handle(Transfer_TransientProcess) process =
            session->TransferReader()->TransientProcess();
        return process.IsNull() ? 0 : process->NbMapped() / count;
    };
}

bool has_faces(const Session &session, const Handle(Standard_Transient) & entity)
{
    const Handle(Transfer_TransientProcess) process = session->TransferReader()->TransientProcess();
    if (process.IsNull())
        return false;
    const TopoDS_Shape shape = TransferBRep::ShapeResult(process, entity);
    return !shape.IsNull() && TopExp_Explorer(shape, TopAbs_FACE).More();
}

// ---- Parts in other files ----

struct Reference {
    std::string name;
    Handle(StepBasic_ProductDefinition) product;
};

std::vector<Reference> references_of(const Session &session)
{
    std::vector<Reference> found;
    STEPConstruct_ExternRefs references(session);
    references.LoadExternRefs();
    for (int i = 1; i <= references.NbExternRefs(); i++)
        if (references.FileName(i) && *references.FileName(i) && !references.ProdDef(i).IsNull())
            found.push_back({references.FileName(i), references.ProdDef(i)});
    return found;
}

bool mentions_files(Source &source)
{
    const std::string text(std::istreambuf_iterator<char>(source.stream()), {});
    return text.find("DOCUMENT_FILE") != std::string::npos ||
           text.find("EXTERNAL_IDENTIFICATION") != std::string::npos;
}

// Looks at the files of parts before Open CASCADE does, which would follow a circle of them until
// the stack ends, and wait for ever on a pipe.
class PartFiles
{
  public:
    explicit PartFiles(Progress &progress) : progress_(progress) {}

    void visit(const Session &session, const Path &file)
    {
        trail_.push_back(file);
        if (trail_.size() > most_file_depth)
            throw Failure("its files are nested over " + std::to_string(most_file_depth) + " deep",
                          LOFT_ERROR_LIMIT);
        for (const Reference &reference : references_of(session)) {
            std::error_code absent;
            const Path named = file.parent_path() / std::filesystem::u8path(reference.name);
            const Path part = std::filesystem::canonical(named, absent);
            if (absent)
                faults[reference.name] = absent.message();
            else if (named != file) // Open CASCADE passes over that one itself
                visit_part(reference.name, part);
        }
        trail_.pop_back();
    }

    std::map<std::string, std::string> faults; // by the name in the referring file

  private:
    void visit_part(const std::string &name, const Path &part)
    {
        if (std::find(trail_.begin(), trail_.end(), part) != trail_.end())
            throw Failure("its part " + name + " contains itself");
        if (!std::filesystem::is_regular_file(part))
            throw Failure("its part " + name + " is no regular file");
        if (!seen_.insert(part).second)
            return;
        STEPControl_Reader reader;
        try {
            Source source(part);
            if (source.found().member.packing != LF_NOT_PACKED)
                throw Failure("Open CASCADE reads no compressed part");
            if (!mentions_files(source))
                return;
            parse(reader, source, progress_);
        } catch (const Failure &failure) {
            faults[name] = failure.what();
            return;
        }
        visit(reader.WS(), part);
    }

    Progress &progress_;
    std::vector<Path> trail_;
    std::set<Path> seen_;
};

void name_missing_parts(Model &model, const STEPCAFControl_Reader &reader,
                        const std::vector<Session> &sessions, const PartFiles &files)
{
    std::set<std::string> named;
    for (const Session &session : sessions) {
        for (const Reference &reference : references_of(session)) {
            Handle(STEPCAFControl_ExternFile) file;
            const bool read =
                reader.ExternFile(reference.name.c_str(), file) && !file->GetLabel().IsNull();
            const auto fault = files.faults.find(reference.name);
            const bool known = fault != files.faults.end();
            if ((read && !known) || has_faces(session, reference.product) ||
                !named.insert(reference.name).second)
                continue;
            model.append(model.missing,
                         "its part " + reference.name + " is missing: " +
                             (known ? fault->second : "Open CASCADE finds no shape in it"));
        }
    }
}

// ---- Tessellated bodies ----

// In capitals and without underscores, whether or not this Open CASCADE has a class for it.
std::string type_of(const Handle(Standard_Transient) & entity)
{
    const auto unknown = Handle(StepData_UndefinedEntity)::DownCast(entity);
    const char *spelt = unknown.IsNull() ? entity->DynamicType()->Name() : unknown->StepType();
    std::string type;
    for (const char *c = spelt; c && *c; c++)
        if (*c != '_')
            type += static_cast<char>(std::toupper(static_cast<unsigned char>(*c)));
    return type;
}

bool mentions(const std::string &type, const char *word)
{
    return type.find(word) != std::string::npos;
}

// Annotations are tessellated too, but theirs are items of a geometric set.
bool is_tessellated_body(const Interface_Graph &graph, const Handle(Standard_Transient) & entity)
{
    if (!entity->IsKind(STANDARD_TYPE(StepData_UndefinedEntity)) &&
        !entity->IsKind(STANDARD_TYPE(StepVisual_TessellatedItem)))
        return false;
    const std::string type = type_of(entity);
    if (mentions(type, "TESSELLATEDSOLID") || mentions(type, "TESSELLATEDSHELL"))
        return true;
    if (!mentions(type, "TRIANGULATED"))
        return false;
    for (Interface_EntityIterator user = graph.Sharings(entity); user.More(); user.Next())
        if (mentions(type_of(user.Value()), "SHAPEREPRESENTATION"))
            return true;
    return false;
}

// Whether it only repeats an exact solid or shell, which has been read.
bool repeats_exact_body(const Session &session, const Handle(Standard_Transient) & body)
{
    for (Interface_EntityIterator it = session->Graph().Shareds(body); it.More(); it.Next())
        if ((it.Value()->IsKind(STANDARD_TYPE(StepShape_ManifoldSolidBrep)) ||
             it.Value()->IsKind(STANDARD_TYPE(StepShape_ConnectedFaceSet))) &&
            has_faces(session, it.Value()))
            return true;
    return false;
}

void name_tessellated_bodies(Model &model, const std::vector<Session> &sessions)
{
    int left_out = 0;
    for (const Session &session : sessions) {
        for (int i = 1; i <= session->Model()->NbEntities(); i++) {
            const Handle(Standard_Transient) &entity = session->Model()->Value(i);
            left_out += is_tessellated_body(session->Graph(), entity) &&
                        !has_faces(session, entity) && !repeats_exact_body(session, entity);
        }
    }
    if (left_out)
        model.append(model.missing, "its tessellated bodies (" + std::to_string(left_out) +
                                        ") are left out: Open CASCADE " OCC_VERSION_COMPLETE
                                        " does not give them");
}

} // namespace

Assembly read_step(const Reading &reading)
{
    Model &model = reading.model;
    Handle(TDocStd_Document) document = new_document(model);
    STEPCAFControl_Reader reader;
    reader.SetColorMode(reading.labels);
    reader.SetNameMode(reading.labels);
    reader.SetGDTMode(false);
    reader.SetLayerMode(false);
    reader.SetMatMode(false);
    reader.SetPropsMode(false);
    reader.SetSHUOMode(false);
    reader.SetViewMode(false);
    reading.progress.begin(Step::parse);
    parse(reader.ChangeReader(), reading.source, reading.progress);
    PartFiles files(reading.progress);
    files.visit(reader.Reader().WS(), reading.source.path());
    reader.Transfer(document,
                    reading.progress.range_for(Step::transfer, share_built(reader.Reader().WS())));
    reading.progress.check();

    std::vector<Session> sessions = {reader.Reader().WS()};
    for (const Handle(STEPCAFControl_ExternFile) & file : reader.ExternFiles())
        if (file->GetLoadStatus() == IFSelect_RetDone)
            sessions.push_back(file->GetWS());
    note_failures(model, sessions);
    name_missing_parts(model, reader, sessions, files);
    name_tessellated_bodies(model, sessions);
    return assembly_of(model, document);
}

} // namespace loft
