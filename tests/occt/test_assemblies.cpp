// What a CAD viewer asks: preparing apart from GL, progress, the tree, and the way back to shapes.
#include <loft/occt.h>

#include <BRepAdaptor_Surface.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <IGESControl_Writer.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Writer.hxx>
#include <TopExp.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>

#include <filesystem>
#include <set>
#include <string>
#include <thread>
#include <unistd.h>
#include <vector>

#include "occt/solids.hpp"
#include "support.h"

namespace
{

// Some solids, and a group that holds the first of them again, turned and moved.
TopoDS_Shape assembly(uint32_t solids)
{
    BRep_Builder builder;
    TopoDS_Compound all, group;
    builder.MakeCompound(all);
    builder.MakeCompound(group);
    gp_Trsf turn;
    turn.SetRotation(gp_Ax1(gp_Pnt(9, 0, 0), gp_Dir(1, 2, 3)), 1);
    for (uint32_t number = 0, made = 0; made < solids; number++) {
        const TopoDS_Shape solid = generated_solid(number);
        if (solid.IsNull())
            continue;
        builder.Add(all, solid);
        if (made++ == 0)
            builder.Add(group, solid.Moved(turn));
    }
    builder.Add(all, group.Moved(turn));
    return all;
}

loft_model *converted(const TopoDS_Shape &shape)
{
    loft_model *model = nullptr;
    TRUE(loft_occt_convert(&shape, &model, nullptr) == LOFT_OK);
    return model;
}

// The bytes of a mesh of prepared faces, on a context of its own.
std::string mesh_bytes(const loft_prepared *prepared)
{
    loft_context *own = nullptr;
    loft_patches *set = nullptr;
    loft_mesh *mesh = nullptr;
    loft_adaptive_desc desc{};
    loft_mesh_data data;
    desc.grow = true;
    TRUE(!loft_context_create(nullptr, &own, nullptr) &&
         !loft_patches_create_prepared(own, prepared, &set) &&
         !loft_mesh_create(own, nullptr, &mesh) && !loft_evaluate_adaptive(set, &desc, mesh) &&
         !loft_mesh_read(mesh, &data) && data.index_count > 0);
    std::string bytes(static_cast<const char *>(data.vertices), size_t{24} * data.vertex_count);
    bytes.append(reinterpret_cast<const char *>(data.indices), size_t{4} * data.index_count);
    loft_mesh_destroy(mesh);
    loft_patches_destroy(set);
    loft_context_destroy(own);
    return bytes;
}

void run_backwards(void *user, loft_task *task, void *data, uint32_t count)
{
    ++*static_cast<int *>(user);
    while (count-- > 0)
        task(data, count);
}

struct Listener {
    size_t patience; // reports before it cancels
    std::vector<double> heard;

    loft_progress hook()
    {
        return {[](void *user, double done) {
                    auto &self = *static_cast<Listener *>(user);
                    TRUE(done <= 1 && done >= (self.heard.empty() ? 0 : self.heard.back()));
                    self.heard.push_back(done);
                    return self.heard.size() <= self.patience;
                },
                this};
    }
};

// Runs a long call to its end, and then cancels it at several of its reports.
template <class Call> void expect_progress(Call call)
{
    Listener whole{SIZE_MAX, {}};
    TRUE(call(whole.hook()) == LOFT_OK && whole.heard.size() > 5 && whole.heard.back() > 0.99);
    for (size_t patience = 0; patience < whole.heard.size();
         patience += 1 + whole.heard.size() / 7) {
        Listener impatient{patience, {}};
        TRUE(call(impatient.hook()) == LOFT_ERROR_CANCELLED &&
             impatient.heard.size() == patience + 1);
    }
}

} // namespace

START_TEST(any_threads_prepare_the_same_bytes_for_any_context)
{
    loft_model *model = converted(assembly(12));
    std::string first;
    int hook_calls = 0;
    for (uint32_t threads : {1U, 2U, 7U, 0U}) {
        loft_prepare_desc how{};
        how.tasks = {threads ? nullptr : run_backwards, &hook_calls, threads};
        loft_prepared *prepared = nullptr;
        std::thread([&] { loft_prepare_faces(&model->faces, &how, &prepared, nullptr); }).join();
        TRUE(prepared);
        if (threads == 1)
            first = mesh_bytes(prepared);
        TRUE(mesh_bytes(prepared) == first);
        loft_prepared_destroy(prepared);
    }
    TRUE(hook_calls > 0);
    loft_model_destroy(model);
}
END_TEST

START_TEST(preparing_and_reading_report_progress_and_can_be_cancelled)
{
    Message::DefaultMessenger()->ChangePrinters().Clear();
    const TopoDS_Shape shape = assembly(2);
    loft_model *model = converted(shape);
    expect_progress([&](loft_progress progress) {
        loft_prepare_desc how{};
        how.progress = progress;
        loft_prepared *prepared = nullptr;
        const loft_status status = loft_prepare_faces(&model->faces, &how, &prepared, nullptr);
        TRUE(!prepared == (status != LOFT_OK));
        loft_prepared_destroy(prepared);
        return status;
    });
    loft_model_destroy(model);

    const std::string stem =
        std::filesystem::temp_directory_path() / ("loft-" + std::to_string(getpid()));
    STEPControl_Writer step;
    IGESControl_Writer iges;
    step.Transfer(shape, STEPControl_AsIs);
    TRUE(step.Write((stem + ".stp").c_str()) == IFSelect_RetDone && iges.AddShape(shape) &&
         iges.Write((stem + ".igs").c_str()) && BRepTools::Write(shape, (stem + ".brep").c_str()));
    for (const char *extension : {".stp", ".igs", ".brep"}) {
        expect_progress([&](loft_progress progress) {
            loft_occt_desc how{};
            how.progress = progress;
            const loft_status status =
                loft_occt_read((stem + extension).c_str(), &how, &model, nullptr);
            TRUE(!model == (status != LOFT_OK));
            loft_model_destroy(model);
            return status;
        });
        std::filesystem::remove(stem + extension);
    }
}
END_TEST

START_TEST(numbers_lead_back_to_the_hosts_faces_and_edges)
{
    const TopoDS_Shape shape = assembly(3);
    TopTools_IndexedMapOfShape hosts;
    TopExp::MapShapes(shape, hosts);
    loft_model *model = converted(shape);
    const uint32_t last = model->instance_count - 1;
    const loft_instance &again = model->instances[last];
    const loft_node *node = &model->tree->nodes[model->tree->count - 1];
    while (node->parent != 0)
        node = &model->tree->nodes[node->parent];
    TRUE(model->tree->nodes[model->tree->count - 1].instance == last &&
         node->instance == LOFT_NO_NODE);

    loft_patches *set = new_faces(model->faces.faces, model->faces.count);
    loft_mesh *mesh = new_mesh(LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_EDGE), LOFT_LINES);
    const loft_adaptive_desc usual{};
    OK(loft_evaluate_adaptive(set, &usual, mesh));
    const readout r = read_mesh(mesh);
    std::set<uint32_t> seen;
    for (uint32_t i = 0; i < r.data.index_count; i += 2) {
        uint32_t edge = 0;
        loft_edge_source source;
        memcpy(&edge, field(&r, r.data.indices[i], LOFT_EDGE), sizeof edge);
        TRUE(same_bytes(&edge, field(&r, r.data.indices[i + 1], LOFT_EDGE), sizeof edge));
        TRUE(loft_patches_find_edge(set, edge, &source));
        if (source.face - again.first >= again.count || !seen.insert(edge).second)
            continue;
        TopoDS_Edge found;
        TopoDS_Face face;
        TRUE(loft_occt_edge(model, last, &source, &found) && hosts.Contains(found));
        TRUE(loft_occt_face(model, last, source.face, &face) && hosts.Contains(face));
        const float *at = field(&r, r.data.indices[i + 1], LOFT_POSITION);
        gp_Pnt point(again.matrix[12], again.matrix[13], again.matrix[14]);
        for (int k = 0; k < 9; k++)
            point.ChangeCoord().ChangeData()[k % 3] +=
                again.matrix[4 * (k / 3) + k % 3] * (at[k / 3] + r.info.origin[k / 3]);
        NEAR(BRepExtrema_DistShapeShape(BRepBuilderAPI_MakeVertex(point), found).Value(), 0, 1e-3);
    }
    TopoDS_Face none;
    TRUE(seen.size() >= 2 && !loft_occt_face(model, last, again.first + again.count, &none) &&
         !loft_occt_face(model, last + 1, 0, &none) &&
         !loft_patches_find_edge(set, LOFT_NO_EDGE, nullptr));
    loft_model_destroy(model);
}
END_TEST

START_TEST(samples_on_faces_are_open_cascades_points_and_normals)
{
    loft_model *model = converted(assembly(12));
    std::vector<loft_sample> samples;
    std::vector<std::pair<gp_Pnt, gp_Vec>> wanted;
    uint64_t seed = 1;
    for (uint32_t i = 0; i + 1 < model->instance_count; i++) {
        for (uint32_t k = 0; k < 4 * model->instances[i].count; k++) {
            const uint32_t number = model->instances[i].first + k / 4;
            TopoDS_Face face;
            TRUE(loft_occt_face(model, i, number, &face));
            double low[2], high[2];
            BRepTools::UVBounds(face, low[0], high[0], low[1], high[1]);
            float uv[2];
            for (int d = 0; d < 2; d++)
                uv[d] = static_cast<float>(low[d] +
                                           (high[d] - low[d]) * random_between(&seed, 0.2, 0.8));
            gp_Pnt point;
            gp_Vec du, dv;
            BRepAdaptor_Surface(face).D1(uv[0], uv[1], point, du, dv);
            samples.push_back({number, uv[0], uv[1]});
            wanted.emplace_back(point, du.Crossed(dv).Normalized() *
                                           (face.Orientation() == TopAbs_REVERSED ? -1 : 1));
        }
    }
    loft_samples_desc desc{};
    desc.count = static_cast<uint32_t>(samples.size());
    desc.samples = samples.data();
    loft_mesh *mesh = new_mesh(0, LOFT_POINTS);
    OK(loft_evaluate_samples(new_faces(model->faces.faces, model->faces.count), &desc, mesh));
    const readout r = read_mesh(mesh);
    for (size_t k = 0; k < samples.size(); k++) {
        const vec point =
            vec_sum(vec_floats(field(&r, k, LOFT_POSITION)), vec_at(r.info.origin), 1);
        NEAR(vec_distance(point, vec_at(wanted[k].first.XYZ().GetData())), 0, 1e-4);
        NEAR(vec_distance(vec_floats(field(&r, k, LOFT_NORMAL)),
                          vec_at(wanted[k].second.XYZ().GetData())),
             0, 1e-3);
    }
    loft_model_destroy(model);
}
END_TEST

SUITE(assemblies, any_threads_prepare_the_same_bytes_for_any_context,
      preparing_and_reading_report_progress_and_can_be_cancelled,
      numbers_lead_back_to_the_hosts_faces_and_edges,
      samples_on_faces_are_open_cascades_points_and_normals)
