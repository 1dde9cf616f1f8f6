#include "step/readers.h"

loft_model *read_text(step_reader *read, step_text text, uint64_t flags)
{
    loft_model *model;
    loft_error error;
    EXPECT(read(&(loft_load_desc){"test", text.at, text.size, .flags = flags}, &model, &error) ==
               LOFT_OK,
           "%s", error.message);
    free(text.at);
    return model;
}

loft_summary measure_model(const loft_model *model, double tolerance)
{
    loft_export_desc desc = {.model = model};
    loft_patches *sets[LOFT_SET_COUNT] = {0};
    loft_mesh *meshes[LOFT_SET_COUNT] = {0};
    readout copies[LOFT_SET_COUNT];
    if (model->faces.count)
        OK(loft_patches_create_faces(loft, &model->faces, &sets[LOFT_SET_FACES]));
    if (model->curves.count)
        OK(loft_patches_create_nurbs(loft, &model->curves, &sets[LOFT_SET_CURVES]));
    for (uint32_t f = 0; f < model->faces.count; f++)
        EXPECT(!loft_patches_face_error(sets[LOFT_SET_FACES], f), "face %u: %s", f,
               loft_patches_face_error(sets[LOFT_SET_FACES], f));
    for (int set = 0; set < LOFT_SET_COUNT; set++) {
        if (!sets[set])
            continue;
        OK(loft_mesh_create(loft, NULL, &meshes[set]));
        OK(loft_evaluate_adaptive(
            sets[set], &(loft_adaptive_desc){.tolerance = tolerance, .grow = true}, meshes[set]));
        copies[set] = read_mesh(meshes[set]);
        desc.info[set] = &copies[set].info;
        desc.data[set] = &copies[set].data;
    }
    loft_summary summary;
    TRUE(loft_export(&desc, &summary, NULL) == LOFT_OK);
    for (int set = 0; set < LOFT_SET_COUNT; set++) {
        loft_mesh_destroy(meshes[set]);
        loft_patches_destroy(sets[set]);
    }
    return summary;
}
