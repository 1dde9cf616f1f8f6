#include "occt/solids.hpp"

#include "reference.h"

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <BRep_Tool.hxx>
#include <Standard_Failure.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

#include <cmath>
#include <map>

TopoDS_Shape random_primitive(uint64_t *seed)
{
    double r[8];
    for (double &x : r)
        x = random_between(seed, -1, 1);
    const gp_Ax2 axis(gp_Pnt(2 * r[0], 2 * r[1], 2 * r[2]), gp_Dir(r[3], r[4], r[5]));
    switch (random_below(seed, 4)) {
    case 0:
        return BRepPrimAPI_MakeCone(axis, 3.5 + r[6], fmax(r[7], 0), 6);
    case 1:
        return BRepPrimAPI_MakeCylinder(axis, 2 + r[6], 7);
    case 2:
        return BRepPrimAPI_MakeSphere(axis, 3.5 + r[6]);
    default:
        return BRepPrimAPI_MakeTorus(axis, 4 + r[6], 1.6 + r[7]);
    }
}

namespace
{

TopoDS_Shape random_box(uint64_t *seed)
{
    double r[3];
    for (double &x : r)
        x = random_between(seed, 2, 4);
    return BRepPrimAPI_MakeBox(gp_Pnt(-r[0], -r[1], -r[2]), gp_Pnt(r[1], r[2], r[0]));
}

// Rounds about two edges in three.
TopoDS_Shape with_fillets(const TopoDS_Shape &shape, uint64_t *seed)
{
    const double radius = random_between(seed, 0.05, 0.6);
    BRepFilletAPI_MakeFillet fillets(shape);
    for (TopExp_Explorer it(shape, TopAbs_EDGE); it.More(); it.Next())
        if (random_below(seed, 5) < 2) // each edge comes up twice
            fillets.Add(radius, TopoDS::Edge(it.Current()));
    fillets.Build();
    return fillets.IsDone() ? fillets.Shape() : TopoDS_Shape();
}

// Whether the faces run along each edge as often one way as the other.
bool is_closed(const TopoDS_Shape &shape)
{
    std::map<const void *, int> balance;
    for (TopExp_Explorer it(shape, TopAbs_EDGE); it.More(); it.Next()) {
        const TopoDS_Edge &edge = TopoDS::Edge(it.Current());
        if (!BRep_Tool::Degenerated(edge) && edge.Orientation() <= TopAbs_REVERSED)
            balance[edge.TShape().get()] += edge.Orientation() == TopAbs_FORWARD ? 1 : -1;
    }
    for (const auto &edge : balance)
        if (edge.second != 0)
            return false;
    return !balance.empty();
}

} // namespace

TopoDS_Shape generated_solid(uint32_t number)
{
    uint64_t seed = 1 + 7919ULL * number;
    try {
        const TopoDS_Shape a = random_below(&seed, 2) ? random_box(&seed) : random_primitive(&seed);
        const TopoDS_Shape b = random_primitive(&seed);
        TopoDS_Shape shape =
            random_below(&seed, 2) ? BRepAlgoAPI_Cut(a, b).Shape() : BRepAlgoAPI_Fuse(a, b).Shape();
        if (number % 4 == 1)
            shape = BRepBuilderAPI_NurbsConvert(shape);
        else if (number % 4 >= 2)
            shape = with_fillets(shape, &seed);
        return !shape.IsNull() && is_closed(shape) ? shape : TopoDS_Shape();
    } catch (const Standard_Failure &) {
        return {};
    }
}
