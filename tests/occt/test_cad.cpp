// Shapes from Open CASCADE's modelling calls, and the corpus of real files.
#include <loft/occt.h>

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRepGProp.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <IGESControl_Reader.hxx>
#include <IGESControl_Writer.hxx>

#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <Quantity_Color.hxx>
#include <STEPCAFControl_Writer.hxx>
#include <STEPControl_Reader.hxx>
#include <TDataStd_Name.hxx>
#include <TDocStd_Document.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>

#include <fstream>
#include <set>
#include <sstream>
#include <unistd.h>

#include "occt/solids.hpp"
#include "trim/outlines.h"

namespace
{

loft_summary measure(const loft_model *model, double tolerance)
{
    loft_adaptive_desc adaptive{};
    adaptive.tolerance = tolerance;
    adaptive.grow = true;
    loft_mesh *mesh = new_mesh(0, LOFT_TRIANGLES);
    OK(loft_evaluate_adaptive(new_faces(model->faces.faces, model->faces.count), &adaptive, mesh));
    readout r = read_mesh(mesh);
    loft_export_desc desc{};
    desc.model = model;
    desc.info[LOFT_SET_FACES] = &r.info;
    desc.data[LOFT_SET_FACES] = &r.data;
    desc.format = LOFT_FORMAT_STL;
    desc.path = "/dev/null";
    loft_summary summary;
    OK(loft_export(&desc, &summary, nullptr));
    return summary;
}

loft_model *read_cad(const std::string &path, bool no_sew = false)
{
    loft_occt_desc desc{};
    desc.no_sew = no_sew;
    loft_model *model = nullptr;
    loft_error error;
    EXPECT(loft_occt_read(path.c_str(), &desc, &model, &error) == LOFT_OK, "%s", error.message);
    return model;
}

void expect_converts(const TopoDS_Shape &shape, bool solid)
{
    GProp_GProps area, volume;
    BRepGProp::SurfaceProperties(shape, area);
    BRepGProp::VolumeProperties(shape, volume);

    loft_model *model = nullptr;
    TRUE(loft_occt_convert(&shape, &model, nullptr) == LOFT_OK);
    expect_sound(model->faces.faces, model->faces.count, 2e-3, 1e-4);
    loft_summary s = measure(model, 1e-3);
    loft_model_destroy(model);
    NEAR(s.area / area.Mass(), 1, 1e-3);
    TRUE(s.closed == solid && (!solid || fabs(s.volume / volume.Mass() - 1) < 2e-3));
}

size_t count_edges(const loft_model *model)
{
    std::set<const loft_edge *> edges;
    for (uint32_t f = 0; f < model->faces.count; f++) {
        const loft_loop &outer = model->faces.faces[f].loops[0];
        for (uint32_t k = 0; k < outer.count; k++)
            edges.insert(outer.trims[k].edge);
    }
    return edges.size();
}

std::string temporary(const char *name)
{
    return std::string(P_tmpdir) + "/loft-test-" + std::to_string(getpid()) + name;
}

template <class Reader> double largest_tolerance(const char *path)
{
    Reader reader;
    reader.ReadFile(path);
    reader.TransferRoots();
    return std::max(BRep_Tool::MaxTolerance(reader.OneShape(), TopAbs_EDGE),
                    BRep_Tool::MaxTolerance(reader.OneShape(), TopAbs_VERTEX));
}

} // namespace

START_TEST(solids_come_out_closed)
{
    TopoDS_Shape box = BRepPrimAPI_MakeBox(10, 8, 6),
                 drill = BRepPrimAPI_MakeCylinder(gp_Ax2(gp_Pnt(-9, 0.5, 3), gp::DX()), 1.5, 30);
    BRepFilletAPI_MakeFillet rounded(box);
    for (TopExp_Explorer it(box, TopAbs_EDGE); it.More(); it.Next())
        rounded.Add(1.5, TopoDS::Edge(it.Current()));
    for (const TopoDS_Shape &solid :
         {rounded.Shape(), BRepPrimAPI_MakeCone(4, 0, 7).Shape(), BRepPrimAPI_MakeSphere(6).Shape(),
          BRepPrimAPI_MakeTorus(5, 3).Shape(), BRepPrimAPI_MakeCylinder(3, 6).Shape()}) {
        expect_converts(solid, true);
        expect_converts(BRepAlgoAPI_Cut(solid, drill), true);
    }
}
END_TEST

START_TEST(random_unions_and_cuts_are_closed_and_do_not_fold)
{
    uint64_t seed = 1;
    int valid = 0;
    for (int trial = 0; trial < 24; trial++) {
        const TopoDS_Shape a = random_primitive(&seed), b = random_primitive(&seed);
        TopoDS_Shape shape =
            trial % 2 ? BRepAlgoAPI_Cut(a, b).Shape() : BRepAlgoAPI_Fuse(a, b).Shape();
        if (trial % 3 == 0)
            shape = BRepBuilderAPI_NurbsConvert(shape);
        double own = BRep_Tool::MaxTolerance(shape, TopAbs_VERTEX);
        if (own == 0 || own > 1e-3 || !BRepCheck_Analyzer(shape).IsValid())
            continue; // the modeller itself has failed
        loft_model *model = nullptr;
        TRUE(loft_occt_convert(&shape, &model, nullptr) == LOFT_OK);
        soup s = expect_sound(model->faces.faces, model->faces.count, 2e-3, own + 1e-5);
        loft_model_destroy(model);
        EXPECT(soup_open_edges(&s) == 0, "trial %d", trial);
        valid++;
    }
    TRUE(valid >= 18);
}
END_TEST

START_TEST(swept_bezier_and_offset_surfaces)
{
    NCollection_Array1<gp_Pnt> poles(1, 4);
    NCollection_Array2<gp_Pnt> net(1, 3, 1, 3);
    for (int k = 0; k < 9; k++) {
        poles(1 + k % 4) = gp_Pnt(3 + k % 2, 0, 2 * (k % 4));
        int row = k / 3;
        net(1 + k % 3, 1 + row) = gp_Pnt(4 * (k % 3), 4 * row, k % 2);
    }
    Handle(Geom_Curve) curve = new Geom_BezierCurve(poles);
    Handle(Geom_Surface) sheet = new Geom_BezierSurface(net);
    for (const Handle(Geom_Surface) & surface : std::initializer_list<Handle(Geom_Surface)>{
             sheet, new Geom_OffsetSurface(sheet, 0.5),
             new Geom_SurfaceOfRevolution(curve, gp::OZ()),
             new Geom_SurfaceOfLinearExtrusion(curve, gp_Dir(0, 1, 1))})
        expect_converts(BRepBuilderAPI_MakeFace(surface, 0.1, 0.9, 0, 1, 1e-7).Face(), false);
}
END_TEST

START_TEST(a_repeated_or_mirrored_part_is_evaluated_once)
{
    TopoDS_Shape part = BRepPrimAPI_MakeCone(2, 1, 3);
    TopoDS_Compound both;
    BRep_Builder builder;
    gp_Trsf mirror;
    mirror.SetMirror(gp_Ax2(gp_Pnt(9, 0, 0), gp::DX()));
    builder.MakeCompound(both);
    builder.Add(both, part);
    builder.Add(both, part.Located(TopLoc_Location(mirror), false));
    loft_model *model = nullptr;
    TRUE(loft_occt_convert(&both, &model, nullptr) == LOFT_OK && model->faces.count == 3 &&
         model->instance_count == 2);
    loft_summary s = measure(model, 1e-3);
    loft_model_destroy(model);
    NEAR(s.volume, 14 * PI, 0.05);
    NEAR(s.high[0], 20, 1e-2);
}
END_TEST

START_TEST(files_keep_names_colours_and_units_and_are_sewn)
{
    Message::DefaultMessenger()->ChangePrinters().Clear();
    const TopoDS_Shape box = BRepPrimAPI_MakeBox(1, 2, 3);
    Handle(TDocStd_Document) document = new TDocStd_Document("BinXCAF");
    TDF_Label label = XCAFDoc_DocumentTool::ShapeTool(document->Main())->AddShape(box);
    TDataStd_Name::Set(label, "brick");
    XCAFDoc_DocumentTool::ColorTool(document->Main())
        ->SetColor(label, Quantity_Color(1, 0.5, 0, Quantity_TOC_sRGB), XCAFDoc_ColorSurf);
    XCAFDoc_DocumentTool::SetLengthUnit(document, 0.001);
    STEPCAFControl_Writer step;

    IGESControl_Writer iges("FT", 0);
    const std::string paths[] = {temporary(".stp"), temporary(".igs"), temporary(".brep")};
    TRUE(step.Perform(document, paths[0].c_str()) && iges.AddShape(box) &&
         iges.Write(paths[1].c_str()) && BRepTools::Write(box, paths[2].c_str()));
    std::ostringstream written;
    written << std::ifstream(paths[0]).rdbuf();
    std::string text = written.str();
    std::ofstream(paths[0]) << "\xEF\xBB\xBF" << text.replace(text.find(".MILLI."), 7, ".CENTI.");
    for (const std::string &path : paths) {
        loft_model *model = read_cad(path);
        NEAR(measure(model, 0.01).volume / (path == paths[0] ? 1000 : 1), 6, 1e-5);
        TRUE(count_edges(model) == 12);
        const loft_label &named = model->instances[0].label;
        TRUE(path != paths[0] ||
             (!strcmp(named.name, "brick") && fabs(named.color[1] - 0.5) < 1e-3));
        loft_model_destroy(model);
        model = read_cad(path, true);
        TRUE(count_edges(model) == (path == paths[1] ? 24 : 12));
        loft_model_destroy(model);

        loft_error error;
        for (off_t size = std::ifstream(path, std::ios::ate).tellg() - std::streamoff(200);
             size > 0; size -= 331)
            TRUE(truncate(path.c_str(), size) == 0 &&
                 loft_occt_read(path.c_str(), nullptr, &model, &error) != LOFT_OK &&
                 strstr(error.message, path.c_str()));
        unlink(path.c_str());
    }
}
END_TEST

START_TEST(the_corpus_is_whole_closed_and_within_tolerance)
{
    const char *table = corpus_file(CORPUS, "reference.tsv");
    if (!table)
        return;
    Message::DefaultMessenger()->ChangePrinters().Clear();
    std::ifstream rows(table);
    std::string line, name;
    int files = 0;
    for (std::getline(rows, line); std::getline(rows, line); files++) {
        double faces, solids, open, diagonal, area, volume, unused, its_triangles;
        std::istringstream(line) >> name >> faces >> solids >> open >> diagonal >> area >> volume >>
            unused >> its_triangles;
        if (getenv("LOFT_TEST_FILE") && name.find(getenv("LOFT_TEST_FILE")) == std::string::npos)
            continue;
        printf("%s\n", name.c_str());
        const char *path = corpus_file(CORPUS, name.c_str());
        loft_model *model = read_cad(path);
        double own = name[0] == 'i' ? largest_tolerance<IGESControl_Reader>(path) + 2e-5 * diagonal
                                    : largest_tolerance<STEPControl_Reader>(path);
        expect_sound(model->faces.faces, model->faces.count, 1e-4 * diagonal, own);
        // The table has the count of Open CASCADE's mesher at this tolerance.
        TRUE(static_cast<double>(measure(model, 1e-3 * diagonal).triangles) < 3 * its_triangles);
        loft_summary s = measure(model, 1e-4 * diagonal);
        for (uint32_t i = 0; i < model->instance_count; i++)
            faces -= model->instances[i].count;
        loft_model_destroy(model);
        NEAR(s.area / area, 1, 0.005);
        TRUE(faces == 0 &&
             (open > 0 || (s.closed && (solids == 0 || fabs(s.volume / volume - 1) < 0.01))));
    }
    TRUE(files == 31);
    loft_model *none = nullptr;
    loft_error error;
    TRUE(loft_occt_read(corpus_file(CORPUS, "iges/gpucast_teapot.igs"), nullptr, &none, &error) !=
             LOFT_OK &&
         strstr(error.message, "no shape"));
}
END_TEST

SUITE(cad, solids_come_out_closed, random_unions_and_cuts_are_closed_and_do_not_fold,
      swept_bezier_and_offset_surfaces, a_repeated_or_mirrored_part_is_evaluated_once,
      files_keep_names_colours_and_units_and_are_sewn,
      the_corpus_is_whole_closed_and_within_tolerance)
