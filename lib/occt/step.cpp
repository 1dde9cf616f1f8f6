// STEP files, after Loft's own reader has surveyed them. Open CASCADE passes over faces that it
// cannot build, and over tessellated bodies that it does not know, without a word. This finds them.
#include "occt/readers.hpp"
#include "occt/survey.h"

#include <Interface_EntityIterator.hxx>
#include <Interface_Graph.hxx>
#include <Interface_InterfaceModel.hxx>
#include <STEPCAFControl_ExternFile.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <Standard_Version.hxx>
#include <StepData_UndefinedEntity.hxx>
#include <StepShape_ConnectedFaceSet.hxx>
#include <StepShape_Face.hxx>
#include <StepShape_ManifoldSolidBrep.hxx>
#include <StepShape_OrientedEdge.hxx>
#include <StepShape_ShellBasedSurfaceModel.hxx>
#include <StepVisual_TessellatedItem.hxx>
#include <TCollection_HAsciiString.hxx>
#include <TopExp_Explorer.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>

#include <algorithm>
#include <cctype>
#include <cstring>
#include <istream>
#include <map>

namespace loft
{
namespace
{

using Survey = std::unique_ptr<lf_survey, void (*)(lf_survey *)>;

Survey survey_file(const Reading &reading)
{
    loft_load_desc desc{};
    desc.path = reading.source.path;
    desc.bytes = reading.source.bytes.data();
    desc.size = reading.source.bytes.size();
    desc.flags = reading.model.flags;
    desc.progress = {
        [](void *progress, double) { return static_cast<Progress *>(progress)->tell(0); },
        &reading.progress};
    lf_survey *found = nullptr;
    loft_error error;
    const loft_status status = lf_survey_step(&desc, &reading.names, &found, &error);
    Survey survey(found, lf_close_survey);
    check(status, error);
    if (survey->notes)
        reading.model.append(reading.model.note, survey->notes);
    if (survey->damage)
        reading.model.append(reading.model.missing, survey->damage);
    reading.model.own_details.is_damaged = survey->damage != nullptr;
    return survey;
}

// Open CASCADE finds the parts' files from the name that it is given for the top one.
void parse(STEPControl_Reader &reader, const lf_survey &survey, TemporaryFolder &folder,
           Progress &progress)
{
    for (size_t k = 1; k < survey.file_count; k++)
        if (survey.files[k].size)
            folder.write(survey.files[k].name, {survey.files[k].text, survey.files[k].size});
    const lf_surveyed_file &top = survey.files[0];
    const std::string name = survey.file_count > 1 ? folder.path_of(top.name) : top.name;
    MemoryBuffer text({top.text, top.size});
    ReportingBuffer buffer(text, static_cast<double>(top.size), progress);
    std::istream stream(&buffer);
    if (reader.ReadStream(name.c_str(), stream) != IFSelect_RetDone)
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
    const TopoDS_Shape shape = shape_of(session, entity);
    return !shape.IsNull() && TopExp_Explorer(shape, TopAbs_FACE).More();
}

void name_lost_faces(Model &model, const std::vector<Session> &sessions)
{
    int count = 0;
    std::string first;
    for (const Session &session : sessions) {
        const Handle(Interface_InterfaceModel) entities = session->Model();
        for (int i = 1; i <= entities->NbEntities(); i++) {
            const auto shell = Handle(StepShape_ConnectedFaceSet)::DownCast(entities->Value(i));
            const bool is_oriented =
                !shell.IsNull() && std::strstr(shell->DynamicType()->Name(), "Oriented");
            for (int f = 1; !shell.IsNull() && !is_oriented && f <= shell->NbCfsFaces(); f++) {
                const Handle(StepShape_Face) face = shell->CfsFacesValue(f);
                if (!face.IsNull() && !has_faces(session, face) && count++ == 0)
                    first = entities->StringLabel(face)->ToCString();
            }
        }
    }
    if (count)
        model.append(model.missing, "Open CASCADE has not built " + std::to_string(count) +
                                        " of its faces; the first is " + first);
}

// ---- What the document lacks ----

void name_bodies(Model &model, const Session &session, Markings &markings)
{
    for (int i = 1; i <= session->Model()->NbEntities(); i++) {
        const auto item = Handle(StepRepr_RepresentationItem)::DownCast(session->Model()->Value(i));
        if (item.IsNull() || item->Name().IsNull())
            continue;
        const bool is_solid = item->IsKind(STANDARD_TYPE(StepShape_ManifoldSolidBrep));
        if (!is_solid && !item->IsKind(STANDARD_TYPE(StepShape_ShellBasedSurfaceModel)))
            continue;
        const std::string name = item->Name()->ToCString();
        const TopoDS_Shape shape = shape_of(session, item);
        if (shape.IsNull() || name == "NONE" || name.find_first_not_of(' ') == std::string::npos)
            continue;
        const char *kept = model.keep(name);
        for (TopExp_Explorer it(shape, TopAbs_SOLID); it.More(); it.Next())
            markings.body_names[it.Current().TShape().get()] = kept;
        for (TopExp_Explorer it(shape, TopAbs_SHELL, TopAbs_SOLID); it.More(); it.Next())
            markings.body_names[it.Current().TShape().get()] = kept;
    }
}

// A leaf is told by its name and its matrix.
void apply_path_styles(const lf_survey &survey, Assembly &assembly)
{
    const double rounding = 1e-7;
    const auto key_of = [](const double *matrix) {
        return matrix[12] + 0.7 * matrix[13] + 0.3 * matrix[14];
    };
    std::multimap<double, const lf_styled_instance *> by_place;
    for (size_t k = 0; k < survey.styled_count; k++)
        by_place.emplace(key_of(survey.styled[k].instance.matrix), &survey.styled[k]);
    for (Placed &leaf : assembly.leaves) {
        double matrix[16];
        store_matrix(leaf.location, matrix);
        const double key = key_of(matrix), slack = rounding * (1 + std::abs(key));
        const auto is_near = [&](double a, double b) { return std::abs(a - b) <= slack; };
        for (auto it = by_place.lower_bound(key - slack);
             it != by_place.end() && it->first <= key + slack; ++it) {
            const loft_instance &styled = it->second->instance;
            if (std::strcmp(styled.label.name, leaf.label.name) != 0 ||
                !std::equal(matrix, matrix + 16, styled.matrix, is_near))
                continue;
            std::copy_n(styled.label.color, 4, leaf.label.color);
            leaf.is_hidden = it->second->is_hidden;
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
    reading.progress.begin(Step::parse);
    const Survey survey = survey_file(reading);
    Handle(TDocStd_Document) document = new_document(model);
    STEPCAFControl_Reader reader;
    reader.SetColorMode(reading.wants_labels() || survey->has_hidden);
    reader.SetNameMode(reading.wants_labels());
    reader.SetLayerMode(survey->has_hidden);
    reader.SetGDTMode(false);
    reader.SetMatMode(false);
    reader.SetPropsMode(false);
    reader.SetSHUOMode(false);
    reader.SetViewMode(false);
    TemporaryFolder folder;
    parse(reader.ChangeReader(), *survey, folder, reading.progress);
    reader.Transfer(document,
                    reading.progress.range_for(Step::transfer, share_built(reader.Reader().WS())));
    reading.progress.check();

    std::vector<Session> sessions = {reader.Reader().WS()};
    for (const Handle(STEPCAFControl_ExternFile) & file : reader.ExternFiles())
        if (file->GetLoadStatus() == IFSelect_RetDone)
            sessions.push_back(file->GetWS());
    note_failures(model, sessions);
    name_lost_faces(model, sessions);
    name_tessellated_bodies(model, sessions);
    Assembly assembly = assembly_of(model, *document);
    for (const Session &session : sessions)
        if (reading.wants_labels())
            name_bodies(model, session, assembly.markings);
    apply_path_styles(*survey, assembly);
    return assembly;
}

} // namespace loft
