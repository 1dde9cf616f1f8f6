// Writes a STEP file for the scripts to read.
//   make-part FILE           a plate with a bore and a dome
//   make-part FILE assembly  two groups, each with two instances of that part
//   make-part FILE N         N separate copies of it, which take a while to read
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRep_Builder.hxx>
#include <STEPCAFControl_Writer.hxx>
#include <STEPControl_Writer.hxx>
#include <TDataStd_Name.hxx>
#include <TDocStd_Document.hxx>
#include <TopoDS_Compound.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>

#include <string>

namespace
{

TopLoc_Location moved(double x, double y)
{
    gp_Trsf move;
    move.SetTranslation(gp_Vec(x, y, 0));
    return {move};
}

TDF_Label named(const TDF_Label &label, const char *name)
{
    TDataStd_Name::Set(label, TCollection_ExtendedString(name, true));
    return label;
}

bool write_assembly(const TopoDS_Shape &shape, const char *path)
{
    Handle(TDocStd_Document) document = new TDocStd_Document("BinXCAF");
    Handle(XCAFDoc_ShapeTool) shapes = XCAFDoc_DocumentTool::ShapeTool(document->Main());
    const TDF_Label top = named(shapes->NewShape(), "Gehäuse");
    const TDF_Label pair = named(shapes->NewShape(), "Пара");
    const TDF_Label part = named(shapes->AddShape(shape, false), "Δ-plate");
    for (int k = 0; k < 2; k++) {
        shapes->AddComponent(pair, part, moved(50 * k, 0));
        shapes->AddComponent(top, pair, moved(0, 40 * k));
    }
    shapes->UpdateAssemblies();
    return STEPCAFControl_Writer().Perform(document, path);
}

} // namespace

int main(int argc, char **argv)
{
    const TopoDS_Shape plate = BRepPrimAPI_MakeBox(gp_Pnt(-20, -15, -2), 40, 30, 4);
    const TopoDS_Shape dome = BRepPrimAPI_MakeSphere(gp_Pnt(8, 0, 0), 9);
    const TopoDS_Shape bore = BRepPrimAPI_MakeCylinder(gp_Ax2(gp_Pnt(-11, 0, -5), gp::DZ()), 5, 10);
    const TopoDS_Shape part = BRepAlgoAPI_Cut(BRepAlgoAPI_Fuse(plate, dome).Shape(), bore).Shape();
    const std::string kind = argc > 2 ? argv[2] : "1";
    if (argc < 2 || kind == "assembly")
        return argc > 1 && write_assembly(part, argv[1]) ? 0 : 1;
    BRep_Builder builder;
    TopoDS_Compound copies;
    builder.MakeCompound(copies);
    for (long k = std::strtol(kind.c_str(), nullptr, 10); k > 0; k--)
        builder.Add(copies, BRepBuilderAPI_Copy(part).Shape());
    STEPControl_Writer writer;
    writer.Transfer(argc > 2 ? TopoDS_Shape(copies) : part, STEPControl_AsIs);
    return writer.Write(argv[1]) == IFSelect_RetDone ? 0 : 1;
}
