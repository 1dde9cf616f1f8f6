// IGES files. Open CASCADE passes over lost lines, and ignores the file's encoding and visibility.
#include "occt/readers.hpp"

#include <IGESBasic_Name.hxx>
#include <IGESBasic_SubfigureDef.hxx>
#include <IGESCAFControl_Reader.hxx>
#include <IGESData_HArray1OfIGESEntity.hxx>
#include <IGESData_IGESEntity.hxx>
#include <IGESData_IGESModel.hxx>
#include <Interface_Check.hxx>
#include <TCollection_HAsciiString.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <XSControl_TransferReader.hxx>

#include <algorithm>
#include <cstdlib>

namespace loft
{
namespace
{

// ---- Lines ----

// A line ends with its section's letter, and its number within that section. The last one has the
// counts of the first four sections.
constexpr std::string_view sections = "SGDP";
constexpr size_t letter_column = 72, line_length = 80, field_length = 8, entity_column = 64;

long number_at(std::string_view line, size_t column)
{
    return std::strtol(std::string(line.substr(column + 1, field_length - 1)).c_str(), nullptr, 10);
}

struct LineCheck {
    long reached[4] = {};     // the latest number in each section
    long entity = 0;          // of the latest line of parameters
    bool is_careless = false; // its numbers do not rise, so they say nothing
    bool has_lost_entry = false;
    std::string first_loss;

    void expect(size_t section, long next)
    {
        if (sections[section] == 'S' || next <= reached[section] + 1)
            return;
        has_lost_entry |= sections[section] == 'D';
        if (!first_loss.empty())
            return;
        first_loss = "its line " + std::string(1, sections[section]) +
                     std::to_string(reached[section] + 1) + " is lost";
        if (sections[section] == 'P')
            first_loss +=
                ", which is of entity D" + std::to_string(std::max(entity, 1L)) + " or the next";
    }

    // Gives whether it is the last.
    bool take(std::string_view line)
    {
        const size_t letter = line.find_last_not_of(" 0123456789\x1A"); // UTF-8 in a name shifts it
        if (letter == letter_column && line[letter] == 'T') {
            for (size_t s = 0; s < sections.size(); s++)
                expect(s, number_at(line, s * field_length) + 1);
            return true;
        }
        const size_t section =
            letter == std::string_view::npos ? letter : sections.find(line[letter]);
        if (section == std::string_view::npos)
            return false;
        const long number = number_at(line, letter);
        expect(section, number);
        is_careless |= sections[section] != 'S' && number <= reached[section];
        reached[section] = number;
        entity = sections[section] == 'P' ? number_at(line, entity_column) : 0;
        return false;
    }
};

void check_lines(Model &model, std::string_view bytes)
{
    LineCheck check;
    bool has_end = false;
    const bool has_breaks =
        bytes.substr(0, 2 * line_length).find_first_of("\r\n") != std::string_view::npos;
    while (!bytes.empty() && !has_end) {
        const std::string_view line =
            bytes.substr(0, has_breaks ? bytes.find_first_of("\r\n") : line_length);
        bytes.remove_prefix(std::min(line.size() + has_breaks, bytes.size()));
        has_end = line.size() > letter_column + 1 && check.take(line);
    }
    if (!has_end)
        throw Failure("the file is cut short: it has no terminate section");
    if (check.is_careless || check.first_loss.empty())
        return;
    if (check.has_lost_entry) // Open CASCADE would mix up all the later entities
        throw Failure("the file is damaged: " + check.first_loss);
    model.own_details.is_damaged = true;
    model.append(model.missing, check.first_loss);
}

// ---- Entities ----

void decode_names(const Reading &reading, const Handle(IGESData_IGESModel) & file)
{
    const bool is_legacy = !lf_is_utf8(reading.source.bytes.data(), reading.source.bytes.size());
    const auto decode = [&](const Handle(TCollection_HAsciiString) & name) {
        if (name.IsNull())
            return;
        const auto size = static_cast<size_t>(name->Length());
        std::string utf8(LF_MOST_UTF8_A_BYTE * size, '\0');
        utf8.resize(
            lf_decode_name(&reading.names, is_legacy, name->ToCString(), size, utf8.data()));
        name->Clear();
        name->AssignCat(utf8.c_str());
    };
    for (int k = 1; is_legacy && k <= file->NbEntities(); k++) {
        const Handle(IGESData_IGESEntity) entity = file->Entity(k);
        decode(entity->ShortLabel());
        if (const auto name = Handle(IGESBasic_Name)::DownCast(entity))
            decode(name->Value());
        if (const auto figure = Handle(IGESBasic_SubfigureDef)::DownCast(entity))
            decode(figure->Name());
    }
    if (reading.names.has_guessed)
        reading.model.append(reading.model.note, LF_GUESSED_ENCODING_NOTE);
}

// Writers blank the curves and surfaces that a face is made of, which hides nothing.
bool stands_alone(const Handle(IGESData_IGESEntity) & entity)
{
    return entity->SubordinateStatus() % 2 == 0;
}

void hide_blanked(const Session &session, const Handle(IGESData_IGESModel) & file,
                  const TDocStd_Document &document)
{
    const Handle(XCAFDoc_ShapeTool) shapes = XCAFDoc_DocumentTool::ShapeTool(document.Main());
    for (int k = 1; k <= file->NbEntities(); k++) {
        const Handle(IGESData_IGESEntity) entity = file->Entity(k);
        const TopoDS_Shape shape = entity->BlankStatus() == 1 && stands_alone(entity)
                                       ? shape_of(session, entity)
                                       : TopoDS_Shape();
        TDF_Label label;
        if (!shape.IsNull() && shapes->Search(shape, label))
            XCAFDoc_DocumentTool::ColorTool(document.Main())->SetVisibility(label, false);
    }
}

bool is_annotation(int type)
{
    return type >= 202 && type <= 230;
}

// Curves and surfaces, solids, and what is made of them.
bool has_shape(int type)
{
    return (type >= 100 && type <= 198 && type != 123 && type != 124) || type == 510 || type == 514;
}

void name_lost_entities(Model &model, const Session &session,
                        const Handle(IGESData_IGESModel) & file)
{
    const Handle(Transfer_TransientProcess) process = session->TransferReader()->TransientProcess();
    int count = 0;
    bool has_annotations = false;
    std::string first;
    for (int k = 1; k <= file->NbEntities(); k++) {
        const Handle(IGESData_IGESEntity) entity = file->Entity(k);
        const int type = entity->TypeNumber();
        has_annotations |= is_annotation(type);
        const bool is_face = type == 510 || type == 144 || type == 143;
        if (!has_shape(type) || !(stands_alone(entity) || is_face) ||
            !shape_of(session, entity).IsNull())
            continue;
        Handle(Interface_Check) check = file->Check(k, true);
        if (!check->HasFailed() && !process.IsNull())
            check = process->Check(entity);
        if (check->HasFailed() && count++ == 0)
            first = "D" + std::to_string(2 * k - 1) + ", of type " + std::to_string(type) + ": " +
                    check->CFail(1);
    }
    if (count)
        model.append(model.missing, "Open CASCADE cannot read " + std::to_string(count) +
                                        " of its shapes; the first is entity " + first);
    if (has_annotations)
        model.append(model.note, LF_ANNOTATION_NOTE);
}

} // namespace

Assembly read_iges(const Reading &reading)
{
    const Source &source = reading.source;
    check_lines(reading.model, source.bytes);
    Handle(TDocStd_Document) document = new_document(reading.model);
    IGESCAFControl_Reader reader;
    reader.SetColorMode(reading.wants_labels());
    reader.SetNameMode(reading.wants_labels());
    reader.SetLayerMode(false);
    reading.progress.begin(Step::parse);
    TemporaryFolder folder;
    const std::string path =
        source.is_as_in_file ? source.path : folder.write("plain.igs", source.bytes);
    if (reader.ReadFile(path.c_str()) != IFSelect_RetDone)
        throw Failure("Open CASCADE cannot parse it as IGES");
    if (reading.wants_labels())
        decode_names(reading, reader.IGESModel());
    if (reader.Transfer(document, reading.progress.range_for(Step::transfer)))
        note_failures(reading.model, {reader.WS()});
    reading.progress.check();
    hide_blanked(reader.WS(), reader.IGESModel(), *document);
    name_lost_entities(reading.model, reader.WS(), reader.IGESModel());
    return assembly_of(reading.model, *document);
}

} // namespace loft
