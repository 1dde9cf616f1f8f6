// The peer of the case "batch": Open CASCADE's shortest way from STEP to STL.
// Usage: occt-to-stl FOLDER FILE
#include <BRepBndLib.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <Bnd_Box.hxx>
#include <STEPControl_Reader.hxx>
#include <StlAPI_Writer.hxx>

#include <filesystem>

int main(int argc, char **argv)
{
    STEPControl_Reader reader;
    if (argc != 3 || reader.ReadFile(argv[2]) != IFSelect_RetDone || !reader.TransferRoots())
        return 1;
    const TopoDS_Shape shape = reader.OneShape();
    Bnd_Box box;
    BRepBndLib::Add(shape, box);
    const BRepMesh_IncrementalMesh mesher(shape, 1e-3 * std::sqrt(box.SquareExtent()), false, 0.5);
    StlAPI_Writer writer;
    writer.ASCIIMode() = false;
    const std::filesystem::path output = argv[1] / std::filesystem::path(argv[2]).filename();
    return writer.Write(shape, (output.string() + ".stl").c_str()) ? 0 : 1;
}
