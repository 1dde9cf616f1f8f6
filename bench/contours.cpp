// Sections and outlines of loaded parts, for a plane or a camera that moves, against Open CASCADE.
#include "cad.hpp"
#include "lines.h"

#include <loft/contours.h>
#include <loft/occt.h>

#include <BRepAlgoAPI_Section.hxx>
#include <BRepBndLib.hxx>
#include <BRepGProp.hxx>
#include <Bnd_Box.hxx>
#include <GProp_GProps.hxx>
#include <HLRAlgo_Projector.hxx>
#include <HLRBRep_Algo.hxx>
#include <TopExp_Explorer.hxx>
#include <gp_Pln.hxx>

#include <algorithm>
#include <cmath>

namespace
{

// Of the length of Open CASCADE's section. Chords of 0.5 radians are 1% short of their arcs.
constexpr double most_difference = 0.02;

struct Run {
    const Part *part;
    entrant loft;
    loft_mesh *lines;
    loft_contour_desc desc;
    gp_Ax2 frame; // of the plane, or of the camera
};

loft_instances *place_parts(const Run &r, const loft_model &model)
{
    std::vector<loft_placement> list(model.instance_count);
    for (size_t k = 0; k < list.size(); k++) {
        list[k].first = model.instances[k].first;
        list[k].count = model.instances[k].count;
        std::copy_n(model.instances[k].matrix, 16, list[k].matrix);
    }
    loft_instances_desc desc{};
    desc.count = model.instance_count;
    desc.placements = list.data();
    desc.origin = r.frame.Location().XYZ().GetData();
    loft_instances *instances = nullptr;
    if (desc.count)
        check(&r.loft, loft_instances_create(r.loft.patches, &desc, &instances));
    return instances;
}

void mesh_part(Run &r, const Part &part, loft_contour_kind kind)
{
    Bnd_Box box;
    BRepBndLib::Add(part.shape, box, false);
    const gp_XYZ low = box.CornerMin().XYZ(), high = box.CornerMax().XYZ();
    const gp_Dir way(0.31, 0.47, 0.83); // along no axis, and so in no face
    r.part = &part;
    r.frame = gp_Ax2(low + (high - low) * 0.493, way);
    r.desc.kind = kind;
    for (int k = 0; k < 3; k++)
        r.desc.plane[k] = r.desc.eye[k] = way.Coord(k + 1);
    r.desc.plane[3] = way.XYZ().Dot(r.frame.Location().XYZ());

    loft_model *model = nullptr;
    loft_error error;
    if (loft_occt_convert(&part.shape, &model, &error) != LOFT_OK)
        give_up("%s", error.message);
    loft_patches_destroy(r.loft.patches);
    check(&r.loft, loft_patches_create_faces(r.loft.loft, &model->faces, &r.loft.patches));
    r.loft.adaptive.tolerance = part.tolerance;
    r.loft.adaptive.angle = 0.5;
    r.loft.adaptive.grow = true;
    r.loft.adaptive.instances = place_parts(r, *model);
    run_adaptive(&r.loft);
    loft_instances_destroy(r.loft.adaptive.instances);
    loft_model_destroy(model);
}

void run_loft(void *data)
{
    Run &r = *static_cast<Run *>(data);
    check(&r.loft, loft_evaluate_contours(r.loft.mesh, &r.desc, r.lines));
}

TopoDS_Shape section_of(const TopoDS_Shape &shape, const gp_Ax2 &plane)
{
    BRepAlgoAPI_Section section(shape, gp_Pln(gp_Ax3(plane)), false);
    section.SetRunParallel(true);
    section.SetNonDestructive(true);
    section.Build();
    return section.IsDone() ? section.Shape() : TopoDS_Shape();
}

void run_section(void *data)
{
    const Run &r = *static_cast<Run *>(data);
    section_of(r.part->shape, r.frame);
}

// It hides nothing, since Loft leaves that to the depth test.
void run_outlines(void *data)
{
    Run &r = *static_cast<Run *>(data);
    const Handle(HLRBRep_Algo) algorithm = new HLRBRep_Algo;
    algorithm->Add(r.part->shape);
    algorithm->Projector(HLRAlgo_Projector(r.frame));
    algorithm->Update();
}

// Over the peer's length. That is taken face by face, since it merges the lines of solids that
// touch.
double difference_of_lengths(const Run &r)
{
    double peers = 0;
    for (TopExp_Explorer face(r.part->shape, TopAbs_FACE); face.More(); face.Next()) {
        const TopoDS_Shape lines = section_of(face.Current(), r.frame);
        GProp_GProps measured;
        if (!lines.IsNull())
            BRepGProp::LinearProperties(lines, measured, true);
        peers += measured.Mass();
    }
    const double ours = measure_lines(r.lines, ANY_NUMBER, ANY_NUMBER).length;
    return std::fabs(ours - peers) / std::fmax(peers, r.part->tolerance);
}

void race_contours(const char *name, const std::vector<Part> &parts, loft_contour_kind kind)
{
    if (parts.empty()) {
        std::fprintf(stderr, "%s is left out: it needs real files; see --help\n", name);
        return;
    }
    const bool is_section = kind == LOFT_SECTION;
    const char *peer = is_section ? "occt_section" : "occt_hlr";
    Run run{nullptr, new_entrant(nullptr, LOFT_TRIANGLES), nullptr, {}, {}};
    check(&run.loft, loft_mesh_create(run.loft.loft, nullptr, &run.lines));
    result total{};
    std::snprintf(total.name, sizeof total.name, "%s", name);
    enter(&total, {"loft", nullptr, nullptr, nullptr, 0, 1, 1});
    enter(&total, {peer, nullptr, nullptr, nullptr, 0, 1, 1});
    const double share = 1 / static_cast<double>(parts.size());
    double least_ratio = HUGE_VAL, vertices = 1;
    int differing = 0;
    for (const Part &part : parts) {
        result ours{}, theirs{};
        mesh_part(run, part, kind);
        enter(&ours, {"loft", run_loft, &run, nullptr, 0, 0, 0});
        enter(&theirs, {peer, is_section ? run_section : run_outlines, &run, nullptr, 0, 0, 0});
        race(&ours);
        race_long(&theirs);
        const double seconds[2] = {ours.contenders[0].seconds, theirs.contenders[0].seconds};
        const double difference = is_section ? difference_of_lengths(run) : 0;
        std::fprintf(stderr, "  %-44s %8.3f ms %7.1fx  lengths differ by %.4f\n", part.name.c_str(),
                     1e3 * seconds[0], seconds[1] / seconds[0], difference);
        for (int k = 0; k < 2; k++)
            total.contenders[k].seconds *= std::pow(seconds[k], share);
        total.contenders[0].gpu_seconds *= std::pow(ours.contenders[0].gpu_seconds, share);
        total.contenders[0].first = std::fmax(total.contenders[0].first, ours.contenders[0].first);
        least_ratio = std::fmin(least_ratio, seconds[1] / seconds[0]);
        vertices *= std::pow(final_report(&run.loft, &total).vertices, share);
        differing += difference > most_difference;
    }
    add_note(&total, "geometric means of %zu shapes; the least ratio is %.1f", parts.size(),
             least_ratio);
    if (is_section)
        add_note(&total, "; the lengths differ by over %.0f%% on %d", 100 * most_difference,
                 differing);
    if (10 * static_cast<size_t>(differing) > parts.size()) // the peer fails on a few real files
        disagree(&total, peer, "give sections of different lengths");
    loft_mesh_destroy(run.lines);
    retire(&run.loft, &total);
    total.vertices = vertices;
    report(&total);
}

} // namespace

void cad_section(void)
{
    race_contours("cad-section", corpus_parts(), LOFT_SECTION);
}

void cad_outline(void)
{
    race_contours("cad-outline", corpus_parts(), LOFT_SILHOUETTE);
}

void wild_section(void)
{
    race_contours("wild-section", wild_parts(), LOFT_SECTION);
}

void wild_outline(void)
{
    race_contours("wild-outline", wild_parts(), LOFT_SILHOUETTE);
}
