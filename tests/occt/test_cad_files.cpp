// What files and documents say, through Open CASCADE.
#include <loft/occt.h>

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepTools.hxx>
#include <Quantity_Color.hxx>
#include <TDataStd_Name.hxx>
#include <TDocStd_Document.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>

#include <sstream>
#include <string>
#include <vector>

#include "step/readers.h"

namespace
{

loft_status by_occt(const loft_load_desc *given, loft_model **model, loft_error *error)
{
    loft_occt_desc desc{};
    desc.flags = given->flags;
    desc.encoding = given->encoding;
    desc.catch_crashes = true;
    return given->bytes
               ? loft_occt_parse(given->path, given->bytes, given->size, &desc, model, error)
               : loft_occt_read(given->path, &desc, model, error);
}

// ---- IGES ----

struct IgesEntity {
    int type;
    bool is_blanked;
    const char *name;
    std::vector<const char *> parameters; // by lines
};

std::string iges_line(const std::string &text, char section, size_t number)
{
    char line[100];
    snprintf(line, sizeof line, "%-72s%c%7zu\n", text.c_str(), section, number);
    return line;
}

// Squares of sides 1 and 2, of which the second is blanked, and a line.
std::vector<std::string> iges_lines()
{
    const char *const head = "128,1,1,1,1,0,0,1,0,0,0.,0.,1.,1.,0.,0.,1.,1.,1.,1.,1.,1.,";
    const IgesEntity entities[] = {
        {128, false, "Geh\xE4use", {head, "0.,0.,0.,1.,0.,0.,0.,1.,0.,1.,1.,0.,", "0.,1.,0.,1.;"}},
        {128, true, "off", {head, "0.,0.,5.,2.,0.,5.,0.,2.,5.,2.,2.,5.,", "0.,1.,0.,1.;"}},
        {110, false, "wire", {"110,0.,0.,0.,0.,0.,9.;"}}};
    std::vector<std::string>
        lines = {iges_line("", 'S', 1),
                 iges_line("1H,,1H;,1Hp,1Hp,1Hp,1Hp,32,38,6,308,15,1Hp,1.,2,2HMM,1,1.,", 'G', 1),
                 iges_line("13H200101.000000,1.E-4,10.,1Hp,1Hp,10,0;", 'G', 2)},
        parameters;
    char text[100];
    size_t entry = 1;
    for (const IgesEntity &e : entities) {
        snprintf(text, sizeof text, "%8d%8zu%48s%02d000000", e.type, parameters.size() + 1, "0",
                 e.is_blanked);
        lines.push_back(iges_line(text, 'D', entry));
        snprintf(text, sizeof text, "%8d%16d%8zu%8d%24s%8d", e.type, 0, e.parameters.size(), 0,
                 e.name, 0);
        lines.push_back(iges_line(text, 'D', entry + 1));
        for (const char *line : e.parameters) {
            snprintf(text, sizeof text, "%-64s%8zu", line, entry);
            parameters.push_back(iges_line(text, 'P', parameters.size() + 1));
        }
        entry += 2;
    }
    lines.insert(lines.end(), parameters.begin(), parameters.end());
    snprintf(text, sizeof text, "S      1G      2D%7zuP%7zu", entry - 1, parameters.size());
    lines.push_back(iges_line(text, 'T', 1));
    return lines;
}

loft_model *read_iges(const std::string &lead, size_t lost_line, uint64_t flags, loft_error *error)
{
    std::string text = lead;
    const std::vector<std::string> lines = iges_lines();
    for (size_t k = 0; k < lines.size(); k++)
        text += k == lost_line ? "" : lines[k];
    loft_occt_desc desc{};
    desc.flags = flags;
    loft_model *model = nullptr;
    loft_occt_parse("iges", text.data(), text.size(), &desc, &model, error);
    return model;
}

TopLoc_Location moved(double x)
{
    gp_Trsf move;
    move.SetTranslation(gp_Vec(x, 0, 0));
    return {move};
}

} // namespace

START_TEST(hidden_shapes_are_marked_or_left_out)
{
    check_hidden_shapes(by_occt);
}
END_TEST

START_TEST(occurrences_and_bodies_keep_their_names)
{
    check_names(by_occt);
}
END_TEST

START_TEST(names_are_decoded_and_break_nothing)
{
    check_encodings(by_occt);
}
END_TEST

START_TEST(the_outermost_colour_wins)
{
    check_nested_colors(by_occt);
}
END_TEST

START_TEST(wires_and_points_are_placed)
{
    check_wires(by_occt);
}
END_TEST

START_TEST(part_files_are_found_or_refused)
{
    check_part_files(by_occt);
}
END_TEST

START_TEST(entities_may_be_spoilt)
{
    check_spoilt_entities(by_occt, 7);
}
END_TEST

START_TEST(iges_has_visibility_names_and_curves)
{
    loft_error error;
    loft_model *model = read_iges("\r\n  \n", SIZE_MAX, 0, &error);
    EXPECT(model && !model->missing, "%s", model ? model->missing : error.message);
    TRUE(model->instance_count == 2 && model->details->hidden_instances &&
         model->curves.count == 1);
    TRUE(!model->details->hidden_instances[0] && model->details->hidden_instances[1]);
    TRUE(std::string(model->instances[0].label.name).rfind("Gehäuse", 0) == 0 &&
         strstr(model->note, "1252"));
    loft_model_destroy(model);
    model = read_iges("", SIZE_MAX, LOFT_NO_HIDDEN, &error);
    NEAR(measure_model(model, 1).area, 1, 1e-6);
    loft_model_destroy(model);
}
END_TEST

START_TEST(each_lost_line_of_iges_is_named)
{
    for (size_t lost = 1; lost < iges_lines().size(); lost++) {
        loft_error error;
        loft_model *model = read_iges("", lost, 0, &error);
        const char *said = model ? model->missing : error.message;
        EXPECT(said && (strstr(said, "is lost") || strstr(said, "cut short")), "line %zu: %s", lost,
               said);
        loft_model_destroy(model);
    }
}
END_TEST

START_TEST(a_document_keeps_its_names_colours_and_visibility)
{
    const Handle(TDocStd_Document) document = new TDocStd_Document("BinXCAF");
    loft_model *model = nullptr;
    TRUE(loft_occt_convert_document(document.get(), nullptr, &model, nullptr) ==
         LOFT_ERROR_ARGUMENT);
    const Handle(XCAFDoc_ShapeTool) shapes = XCAFDoc_DocumentTool::ShapeTool(document->Main());
    const Handle(XCAFDoc_ColorTool) colors = XCAFDoc_DocumentTool::ColorTool(document->Main());
    const TDF_Label top = shapes->NewShape(),
                    part = shapes->AddShape(BRepPrimAPI_MakeBox(1, 2, 3).Shape(), false);
    TDataStd_Name::Set(part, "brick");
    TDataStd_Name::Set(shapes->AddComponent(top, part, moved(0)), "first");
    colors->SetVisibility(shapes->AddComponent(top, part, moved(5)), false);
    colors->SetColor(part, Quantity_Color(Quantity_NOC_RED), XCAFDoc_ColorSurf);
    shapes->AddComponent(
        top, BRepBuilderAPI_MakeEdge(gp_Pnt(0, 0, 0), gp_Pnt(0, 0, 1)).Edge().Moved(moved(7)));
    shapes->UpdateAssemblies();
    loft_error error;
    EXPECT(loft_occt_convert_document(document.get(), nullptr, &model, &error) == LOFT_OK, "%s",
           error.message);
    const loft_details &details = *model->details;
    TRUE(model->instance_count == 2 && model->faces.count == 6 &&
         std::string(model->instances[1].label.name) == "brick");
    TRUE(model->instances[0].label.color[0] > 0.99F &&
         std::string(details.occurrences[1]) == "first");
    TRUE(!details.hidden_instances[0] && details.hidden_instances[1] &&
         model->curves.nurbs->points[0] == 7);
    TopoDS_Shape face;
    TRUE(loft_occt_face(model, 1, 0, &face) && face.ShapeType() == TopAbs_FACE);
    loft_model_destroy(model);
}
END_TEST

START_TEST(brep_is_read_from_memory)
{
    std::ostringstream stream;
    BRepTools::Write(BRepPrimAPI_MakeBox(1, 2, 3).Shape(), stream);
    const std::string text = stream.str();
    loft_model *model = nullptr;
    TRUE(loft_occt_parse("box", text.data(), text.size(), nullptr, &model, nullptr) == LOFT_OK);
    NEAR(measure_model(model, 1).volume, 6, 1e-6);
    loft_model_destroy(model);
    TRUE(loft_occt_parse("box", text.data(), text.size() / 2, nullptr, &model, nullptr) ==
         LOFT_ERROR_FORMAT);
}
END_TEST

// This must come last.
#undef OCC_VERSION_HEX
#define OCC_VERSION_HEX 0x060900

START_TEST(a_host_on_another_version_is_refused)
{
    const char no_shape[] = "what such a host has";
    loft_model *model = nullptr;
    loft_error error;
    TRUE(loft_occt_convert(no_shape, &model, &error) == LOFT_ERROR_ARGUMENT &&
         strstr(error.message, "6.9"));
    TRUE(loft_occt_convert_document(no_shape, nullptr, &model, &error) == LOFT_ERROR_ARGUMENT);
}
END_TEST

SUITE(cad_files, hidden_shapes_are_marked_or_left_out, occurrences_and_bodies_keep_their_names,
      names_are_decoded_and_break_nothing, the_outermost_colour_wins, wires_and_points_are_placed,
      part_files_are_found_or_refused, entities_may_be_spoilt, iges_has_visibility_names_and_curves,
      each_lost_line_of_iges_is_named, a_document_keeps_its_names_colours_and_visibility,
      brep_is_read_from_memory, a_host_on_another_version_is_refused)
