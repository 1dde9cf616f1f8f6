// Writes a STEP file for the scripts to read: a plate with a bore and a dome.
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <STEPControl_Writer.hxx>

int main(int argc, char **argv)
{
    const TopoDS_Shape plate = BRepPrimAPI_MakeBox(gp_Pnt(-20, -15, -2), 40, 30, 4);
    const TopoDS_Shape dome = BRepPrimAPI_MakeSphere(gp_Pnt(8, 0, 0), 9);
    const TopoDS_Shape bore = BRepPrimAPI_MakeCylinder(gp_Ax2(gp_Pnt(-11, 0, -5), gp::DZ()), 5, 10);
    STEPControl_Writer writer;
    writer.Transfer(BRepAlgoAPI_Cut(BRepAlgoAPI_Fuse(plate, dome).Shape(), bore).Shape(),
                    STEPControl_AsIs);
    return argc == 2 && writer.Write(argv[1]) == IFSelect_RetDone ? 0 : 1;
}
