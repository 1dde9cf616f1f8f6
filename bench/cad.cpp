// Cases against Open CASCADE's mesher, on all cores.
#include "bench.h"

#include <loft/occt.h>

#include <BRepAdaptor_Surface.hxx>
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <IGESControl_Reader.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Reader.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

#include <cmath>
#include <fstream>
#include <set>
#include <string>
#include <vector>

namespace
{

constexpr double angle = 0.5;

struct Part {
    std::string name;
    TopoDS_Shape shape;
    double tolerance, read_seconds;
};

Part make_part(const std::string &name, const TopoDS_Shape &shape, double read_seconds)
{
    Bnd_Box box;
    BRepBndLib::AddOptimal(shape, box, false);
    return {name, shape, 1e-3 * std::sqrt(box.SquareExtent()), read_seconds};
}

template <class Reader> Part read_part(const std::string &folder, const std::string &name)
{
    double start = seconds_now();
    Reader reader;
    if (reader.ReadFile((folder + "/" + name).c_str()) != IFSelect_RetDone ||
        !reader.TransferRoots())
        give_up("%s cannot be read", name.c_str());
    return make_part(name, reader.OneShape(), seconds_now() - start);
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

std::vector<Part> load_parts()
{
    const char *corpus = std::getenv("LOFT_CORPUS");
    if (!corpus)
        return {make_part("generated plate", drilled_plate(12), 0),
                make_part("generated torus", BRepPrimAPI_MakeTorus(10, 3).Shape(), 0),
                make_part(
                    "generated bead",
                    BRepAlgoAPI_Cut(
                        BRepPrimAPI_MakeSphere(5).Shape(),
                        BRepPrimAPI_MakeCylinder(gp_Ax2(gp_Pnt(-9, 1, 0), gp::DX()), 2, 20).Shape())
                        .Shape(),
                    0)};
    Message::DefaultMessenger()->ChangePrinters().Clear();
    std::vector<Part> parts;
    std::ifstream list(std::string(corpus) + "/reference.tsv");
    for (std::string line; std::getline(list, line);) {
        std::string name = line.substr(0, line.find('\t'));
        if (name != "file")
            parts.push_back(name.rfind("iges", 0) == 0
                                ? read_part<IGESControl_Reader>(corpus, name)
                                : read_part<STEPControl_Reader>(corpus, name));
    }
    if (parts.empty())
        give_up("LOFT_CORPUS has no reference.tsv");
    return parts;
}

struct Run {
    const Part *part;
    entrant loft;
    loft_model *model;
};

void unload(void *data)
{
    Run &r = *static_cast<Run *>(data);
    loft_patches_destroy(r.loft.patches);
    loft_model_destroy(r.model);
    r.loft.patches = nullptr;
    r.model = nullptr;
}

void run_first(void *data)
{
    Run &r = *static_cast<Run *>(data);
    loft_error error;
    if (loft_occt_convert(&r.part->shape, &r.model, &error) != LOFT_OK)
        give_up("%s", error.message);
    check(&r.loft, loft_patches_create_faces(r.loft.loft, &r.model->faces, &r.loft.patches));
    run_adaptive(&r.loft);
}

void clean(void *data)
{
    BRepTools::Clean(static_cast<Run *>(data)->part->shape);
}

void run_brepmesh(void *data)
{
    const Part &part = *static_cast<Run *>(data)->part;
    BRepMesh_IncrementalMesh mesher(part.shape, part.tolerance, false, angle, true);
}

jet adaptor_jet(const void *shape, double u, double v)
{
    gp_Pnt p;
    gp_Vec du, dv;
    static_cast<const BRepAdaptor_Surface *>(shape)->D1(u, v, p, du, dv);
    return {{p.X(), p.Y(), p.Z()}, {du.X(), du.Y(), du.Z()}, {dv.X(), dv.Y(), dv.Z()}};
}

struct Quality {
    double triangles, error; // a repeated part counts once; the error is in tolerances
};

Quality judge_brepmesh(const Part &part)
{
    Quality q{0, 0};
    std::set<const void *> seen;
    for (TopExp_Explorer it(part.shape, TopAbs_FACE); it.More(); it.Next()) {
        TopoDS_Face face = TopoDS::Face(it.Current().Located(TopLoc_Location()));
        TopLoc_Location unused;
        Handle(Poly_Triangulation) mesh = BRep_Tool::Triangulation(face, unused);
        if (mesh.IsNull() || !seen.insert(face.TShape().get()).second)
            continue;
        BRepAdaptor_Surface surface(face, false);
        for (int n = 1; n <= mesh->NbTriangles(); n++) {
            q.triangles++;
            triangle t{};
            const gp_Pnt origin = mesh->Node(1);
            for (int k = 0; k < 9; k++) {
                int node = mesh->Triangle(n)(1 + k / 3);
                t.at[k / 3].position[k % 3] =
                    static_cast<float>(mesh->Node(node).Coord(1 + k % 3) - origin.Coord(1 + k % 3));
                t.at[k / 3].uv[k % 3 % 2] =
                    static_cast<float>(mesh->UVNode(node).Coord(1 + k % 3 % 2));
            }
            q.error = std::fmax(q.error, triangle_error(&t, {origin.X(), origin.Y(), origin.Z()},
                                                        adaptor_jet, &surface) /
                                             part.tolerance);
        }
    }
    return q;
}

Quality judge_loft(Run &r)
{
    loft_mesh_desc desc{};
    loft_mesh *mesh = nullptr;
    desc.attributes = LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_UV);
    check(&r.loft, loft_mesh_create(r.loft.loft, &desc, &mesh));
    check(&r.loft, loft_evaluate_adaptive(r.loft.patches, &r.loft.adaptive, mesh));
    for (uint32_t f = 0; f < r.model->faces.count; f++)
        if (const char *why = loft_patches_face_error(r.loft.patches, f))
            give_up("%s: face %u is left out: %s", r.part->name.c_str(), f, why);
    soup s = soup_of(mesh);
    Quality q{static_cast<double>(s.count),
              soup_error(&s, surface_jet, r.model->faces.faces, sizeof(loft_face), s.count + 1) /
                  r.part->tolerance};
    soup_free(&s);
    loft_mesh_destroy(mesh);
    return q;
}

result race_part(Run &run, const Part &part, bool first, bool with_peer)
{
    result r{};
    run.part = &part;
    run.loft.adaptive.tolerance = part.tolerance;
    run.loft.adaptive.angle = angle;
    unload(&run);
    double start = seconds_now();
    run_first(&run);
    enter(&r,
          {"loft", first ? run_first : run_adaptive, first ? static_cast<void *>(&run) : &run.loft,
           first ? unload : nullptr, seconds_now() - start, 0, 0});
    if (with_peer)
        enter(&r, {"brepmesh", run_brepmesh, &run, clean, 0, 0, 0});
    race(&r);
    return r;
}

void cad(const char *name, bool first)
{
    static const std::vector<Part> parts = load_parts();
    Run run{nullptr, new_entrant(nullptr, LOFT_TRIANGLES), nullptr};
    const double share = 1.0 / static_cast<double>(parts.size());
    double triangles = 1, vertices = 1, errors[2] = {0, 0}, reading = 0;
    result total{};
    std::snprintf(total.name, sizeof total.name, "%s", name);
    for (const Part &part : parts) {
        result r = race_part(run, part, first, true);
        Quality ours = judge_loft(run), theirs = judge_brepmesh(part);
        const loft_mesh_report made = final_report(&run.loft, &total);
        std::fprintf(stderr,
                     "  %-44s %8.3f ms %7.1fx  triangles %6.0f / %6.0f  error %.2f / %.2f\n",
                     part.name.c_str(), 1e3 * r.contenders[0].seconds,
                     r.contenders[1].seconds / r.contenders[0].seconds, ours.triangles,
                     theirs.triangles, ours.error, theirs.error);
        for (int k = 0; k < 2; k++) {
            if (total.count == k)
                enter(&total, {r.contenders[k].name, nullptr, nullptr, nullptr,
                               r.contenders[k].first, 1, 1});
            total.contenders[k].seconds *= std::pow(r.contenders[k].seconds, share);
            total.contenders[k].gpu_seconds *= std::pow(r.contenders[k].gpu_seconds, share);
            errors[k] = std::fmax(errors[k], k ? theirs.error : ours.error);
        }
        triangles *= std::pow(ours.triangles / theirs.triangles, share);
        vertices *= std::pow(made.vertices, share);
        reading += part.read_seconds;
    }
    add_note(&total,
             "geometric means of %zu shapes; %.2f times its triangles; worst error in tolerances: "
             "loft %.2f, brepmesh %.2f; reading the files took %.1f s",
             parts.size(), triangles, errors[0], errors[1], reading);
    loft_model_destroy(run.model);
    retire(&run.loft, &total);
    total.vertices = vertices;
    report(&total);
}

struct Preparing {
    const loft_model *model;
    uint32_t threads;
};

void run_prepare(void *data)
{
    const Preparing &p = *static_cast<Preparing *>(data);
    loft_prepare_desc how{};
    loft_prepared *prepared = nullptr;
    loft_error error;
    how.tasks.threads = p.threads;
    if (loft_prepare_faces(&p.model->faces, &how, &prepared, &error) != LOFT_OK)
        give_up("%s", error.message);
    loft_prepared_destroy(prepared);
}

} // namespace

void cad_prepare(void)
{
    BRep_Builder builder;
    TopoDS_Compound all;
    builder.MakeCompound(all);
    for (const Part &part : load_parts())
        builder.Add(all, part.shape);
    loft_model *model = nullptr;
    loft_error error;
    if (loft_occt_convert(&all, &model, &error) != LOFT_OK)
        give_up("%s", error.message);
    Preparing on_all{model, 0}, on_one{model, 1};
    result r{};
    std::snprintf(r.name, sizeof r.name, "cad-prepare");
    enter(&r, {"loft", run_prepare, &on_all, nullptr, 0, 0, 0});
    enter(&r, {"one_thread", run_prepare, &on_one, nullptr, 0, 0, 0});
    race(&r);
    add_note(&r, "%u faces as one model", model->faces.count);
    loft_model_destroy(model);
    report(&r);
}

void cad_first(void)
{
    cad("cad-first", true);
}

void cad_refine(void)
{
    cad("cad-refine", false);
}

void cad_growth(void)
{
    const Part plate = make_part("plate", drilled_plate(14), 0); // 20 faces
    for (int copies : {34, 340}) {
        BRep_Builder builder;
        TopoDS_Compound all;
        builder.MakeCompound(all);
        for (int k = 0; k < copies; k++)
            builder.Add(all, BRepBuilderAPI_Copy(plate.shape).Shape());
        const Part part{"plates", all, plate.tolerance, 0};
        for (bool first : {true, false}) {
            Run run{nullptr, new_entrant(nullptr, LOFT_TRIANGLES), nullptr};
            result r = race_part(run, part, first, false);
            std::snprintf(r.name, sizeof r.name, "%s-%u-faces", first ? "first" : "refine",
                          run.model->faces.count);
            Quality made = judge_loft(run);
            add_note(
                &r, "%.2f microseconds a face; %.0f triangles; worst error %.2f of the tolerance",
                1e6 * r.contenders[0].seconds / run.model->faces.count, made.triangles, made.error);
            loft_model_destroy(run.model);
            retire(&run.loft, &r);
            report(&r);
        }
    }
}
