// Cases against Open CASCADE's mesher. Both sides have all the cores.
#include "cad.hpp"

#include <loft/occt.h>

#include <BRepBuilderAPI_Copy.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <TopoDS_Compound.hxx>

#include <cmath>

namespace
{

constexpr double angle = 0.5;

// Where the clock starts.
enum class Start : uint8_t { from_file, from_shape, from_loaded_set };

struct Run {
    const Part *part;
    entrant loft;
    loft_model *model;
    TopoDS_Shape peers_shape; // as the peer read it
};

void succeed(loft_status status, const loft_error &error)
{
    if (status != LOFT_OK)
        give_up("%s", error.message);
}

void unload(void *data)
{
    Run &r = *static_cast<Run *>(data);
    loft_patches_destroy(r.loft.patches);
    loft_model_destroy(r.model);
    r.loft.patches = nullptr;
    r.model = nullptr;
}

void mesh_model(Run &r)
{
    loft_error error;
    loft_prepared *prepared = nullptr;
    succeed(loft_prepare_faces(&r.model->faces, nullptr, &prepared, &error), error);
    check(&r.loft, loft_patches_create_prepared(r.loft.loft, prepared, &r.loft.patches));
    loft_prepared_destroy(prepared);
    run_adaptive(&r.loft);
}

void run_from_shape(void *data)
{
    Run &r = *static_cast<Run *>(data);
    loft_error error;
    succeed(loft_occt_convert(&r.part->shape, &r.model, &error), error);
    mesh_model(r);
}

// Each file has the reader that the command gives it. The peer neither sews nor reads names and
// colours, so Open CASCADE does not do that for Loft either.
void run_from_file(void *data)
{
    Run &r = *static_cast<Run *>(data);
    loft_occt_desc how{};
    loft_error error;
    how.no_sew = true;
    how.flags = LOFT_NO_LABELS;
    const char *path = r.part->path.c_str();
    const bool is_step = std::string(loft_cad_format(path)) == "STEP";
    succeed(is_step ? loft_model_read(path, &r.model, &error)
                    : loft_occt_read(path, &how, &r.model, &error),
            error);
    mesh_model(r);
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

void forget_shape(void *data)
{
    static_cast<Run *>(data)->peers_shape.Nullify();
}

void run_brepmesh_from_file(void *data)
{
    Run &r = *static_cast<Run *>(data);
    r.peers_shape = read_shape(r.part->path);
    BRepTools::Clean(r.peers_shape); // a BREP file may hold a mesh
    BRepMesh_IncrementalMesh mesher(r.peers_shape, r.part->tolerance, false, angle, true);
}

result race_part(Run &run, const Part &part, Start start, bool with_peer)
{
    result r{};
    run.part = &part;
    run.loft.adaptive.tolerance = part.tolerance;
    run.loft.adaptive.angle = angle;
    unload(&run);
    double began = seconds_now();
    run_from_shape(&run);
    double first = seconds_now() - began;
    if (start == Start::from_file) {
        enter(&r, {"loft", run_from_file, &run, unload, 0, 0, 0});
        enter(&r, {"brepmesh", run_brepmesh_from_file, &run, forget_shape, 0, 0, 0});
        race_long(&r);
        return r;
    }
    if (start == Start::from_shape)
        enter(&r, {"loft", run_from_shape, &run, unload, first, 0, 0});
    else
        enter(&r, {"loft", run_adaptive, &run.loft, nullptr, first, 0, 0});
    if (with_peer)
        enter(&r, {"brepmesh", run_brepmesh, &run, clean, 0, 0, 0});
    race(&r);
    return r;
}

// What the races on some parts add up to. Means are geometric.
struct Summary {
    double triangles = 1, vertices = 1, worst_errors[2] = {0, 0}, least_ratio = HUGE_VAL;
    int losses = 0;
};

void add_race(result &total, Summary &summary, const result &r, Run &run, double share)
{
    const Part &part = *run.part;
    const Quality ours = judge_loft(part, run.loft, *run.model);
    const Quality theirs = judge_brepmesh(
        {part.name, "", run.peers_shape.IsNull() ? part.shape : run.peers_shape, part.tolerance});
    const double ratio = r.contenders[1].seconds / r.contenders[0].seconds;
    std::fprintf(stderr, "  %-44s %8.3f ms %7.1fx  triangles %6.0f / %6.0f  error %.2f / %.2f\n",
                 part.name.c_str(), 1e3 * r.contenders[0].seconds, ratio, ours.triangles,
                 theirs.triangles, ours.error, theirs.error);
    for (int k = 0; k < 2; k++) {
        if (total.count == k)
            enter(&total,
                  {r.contenders[k].name, nullptr, nullptr, nullptr, r.contenders[k].first, 1, 1});
        total.contenders[k].seconds *= std::pow(r.contenders[k].seconds, share);
        total.contenders[k].gpu_seconds *= std::pow(r.contenders[k].gpu_seconds, share);
        summary.worst_errors[k] = std::fmax(summary.worst_errors[k], k ? theirs.error : ours.error);
    }
    weigh_error(&total, ours.error, allowed_error(part, ours.error));
    summary.triangles *= std::pow(ours.triangles / std::fmax(theirs.triangles, 1), share);
    summary.vertices *= std::pow(final_report(&run.loft, &total).vertices, share);
    summary.least_ratio = std::fmin(summary.least_ratio, ratio);
    summary.losses += ratio < 1;
}

void cad(const char *name, const std::vector<Part> &parts, Start start)
{
    if (parts.empty() || (start == Start::from_file && parts[0].path.empty())) {
        std::fprintf(stderr, "%s is left out: it needs real files; see --help\n", name);
        return;
    }
    Run run{nullptr, new_entrant(nullptr, LOFT_TRIANGLES), nullptr, {}};
    result total{};
    Summary summary;
    std::snprintf(total.name, sizeof total.name, "%s", name);
    for (const Part &part : parts)
        add_race(total, summary, race_part(run, part, start, true), run,
                 1 / static_cast<double>(parts.size()));
    add_note(&total,
             "geometric means of %zu shapes; loft loses on %d, and its least ratio is %.2f; "
             "%.2f times its triangles; worst error in tolerances: loft %.2f, brepmesh %.2f",
             parts.size(), summary.losses, summary.least_ratio, summary.triangles,
             summary.worst_errors[0], summary.worst_errors[1]);
    loft_model_destroy(run.model);
    retire(&run.loft, &total);
    total.vertices = summary.vertices;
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
    succeed(loft_prepare_faces(&p.model->faces, &how, &prepared, &error), error);
    loft_prepared_destroy(prepared);
}

} // namespace

void cad_prepare(void)
{
    BRep_Builder builder;
    TopoDS_Compound all;
    builder.MakeCompound(all);
    for (const Part &part : corpus_parts())
        builder.Add(all, part.shape);
    loft_model *model = nullptr;
    loft_error error;
    succeed(loft_occt_convert(&all, &model, &error), error);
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
    cad("cad-first", corpus_parts(), Start::from_shape);
}

void cad_file(void)
{
    cad("cad-file", corpus_parts(), Start::from_file);
}

void cad_refine(void)
{
    cad("cad-refine", corpus_parts(), Start::from_loaded_set);
}

void wild_first(void)
{
    cad("wild-first", wild_parts(), Start::from_shape);
}

void wild_file(void)
{
    cad("wild-file", wild_parts(), Start::from_file);
}

void wild_refine(void)
{
    cad("wild-refine", wild_parts(), Start::from_loaded_set);
}

void cad_growth(void)
{
    const Part plate = make_part("plate", drilled_plate(14)); // 20 faces
    for (int copies : {34, 340}) {
        BRep_Builder builder;
        TopoDS_Compound all;
        builder.MakeCompound(all);
        for (int k = 0; k < copies; k++)
            builder.Add(all, BRepBuilderAPI_Copy(plate.shape).Shape());
        const Part part{"plates", "", all, plate.tolerance};
        for (bool first : {true, false}) {
            Run run{nullptr, new_entrant(nullptr, LOFT_TRIANGLES), nullptr, {}};
            result r =
                race_part(run, part, first ? Start::from_shape : Start::from_loaded_set, false);
            std::snprintf(r.name, sizeof r.name, "%s-%u-faces", first ? "first" : "refine",
                          run.model->faces.count);
            Quality made = judge_loft(part, run.loft, *run.model);
            weigh_error(&r, made.error, allowed_error(part, made.error));
            add_note(
                &r, "%.2f microseconds a face; %.0f triangles; worst error %.2f of the tolerance",
                1e6 * r.contenders[0].seconds / run.model->faces.count, made.triangles, made.error);
            loft_model_destroy(run.model);
            retire(&run.loft, &r);
            report(&r);
        }
    }
}
