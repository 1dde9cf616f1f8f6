// Reads or makes the shapes of the CAD cases.
#include "cad.hpp"

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBndLib.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <Bnd_Box.hxx>
#include <IGESControl_Reader.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Reader.hxx>

#include <cmath>
#include <fstream>

namespace
{

template <class Reader> TopoDS_Shape transfer(const std::string &path)
{
    Reader reader;
    if (reader.ReadFile(path.c_str()) != IFSelect_RetDone || !reader.TransferRoots())
        give_up("%s cannot be read", path.c_str());
    return reader.OneShape();
}

// The first column of the folder's reference.tsv lists its files.
std::vector<Part> read_parts(const char *folder)
{
    Message::DefaultMessenger()->ChangePrinters().Clear();
    std::vector<Part> parts;
    std::ifstream list(std::string(folder) + "/reference.tsv");
    for (std::string line; std::getline(list, line);) {
        const std::string name = line.substr(0, line.find('\t')), path = folder + ("/" + name);
        if (name != "file") {
            parts.push_back(make_part(name, read_shape(path)));
            parts.back().path = path;
        }
    }
    if (parts.empty())
        give_up("%s has no reference.tsv", folder);
    return parts;
}

std::vector<Part> generate_parts()
{
    const TopoDS_Shape drill =
        BRepPrimAPI_MakeCylinder(gp_Ax2(gp_Pnt(-9, 1, 0), gp::DX()), 2, 20).Shape();
    return {make_part("generated plate", drilled_plate(12)),
            make_part("generated torus", BRepPrimAPI_MakeTorus(10, 3).Shape()),
            make_part("generated bead",
                      BRepAlgoAPI_Cut(BRepPrimAPI_MakeSphere(5).Shape(), drill).Shape())};
}

} // namespace

Part make_part(const std::string &name, const TopoDS_Shape &shape)
{
    Bnd_Box box;
    BRepBndLib::AddOptimal(shape, box, false);
    return {name, "", shape, 1e-3 * std::sqrt(box.SquareExtent())};
}

TopoDS_Shape drilled_plate(int holes)
{
    TopoDS_Shape plate = BRepPrimAPI_MakeBox(10.0 * holes, 10, 4).Shape();
    for (int k = 0; k < holes; k++)
        plate = BRepAlgoAPI_Cut(
            plate,
            BRepPrimAPI_MakeCylinder(gp_Ax2(gp_Pnt(5 + 10 * k, 5, -1), gp_Dir(0.2, 0.1, 1)), 3, 8)
                .Shape());
    return plate;
}

TopoDS_Shape read_shape(const std::string &path)
{
    const char *format = loft_cad_format(path.c_str());
    if (format && std::string(format) == "STEP")
        return transfer<STEPControl_Reader>(path);
    if (format && std::string(format) == "IGES")
        return transfer<IGESControl_Reader>(path);
    TopoDS_Shape shape;
    if (!BRepTools::Read(shape, path.c_str(), BRep_Builder()))
        give_up("%s cannot be read", path.c_str());
    return shape;
}

const std::vector<Part> &corpus_parts()
{
    const char *folder = std::getenv("LOFT_CORPUS");
    static const std::vector<Part> parts = folder ? read_parts(folder) : generate_parts();
    return parts;
}

const std::vector<Part> &wild_parts()
{
    const char *folder = std::getenv("LOFT_WILD");
    static const std::vector<Part> parts = folder ? read_parts(folder) : std::vector<Part>();
    return parts;
}
