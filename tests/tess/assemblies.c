#include "tess/assemblies.h"

const loft_view looking_ahead = {.matrix = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 0, 0, -0.2F, 0}};

loft_adaptive_desc seen_ahead(loft_instances *instances)
{
    return (loft_adaptive_desc){.pixels = 0.5F,
                                .viewport = {1000, 1000},
                                .view_count = 1,
                                .views = &looking_ahead,
                                .instances = instances};
}

loft_placement moved_to(uint32_t first, uint32_t count, vec at)
{
    return (loft_placement){
        first, count, {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, at.x, at.y, at.z, 1}};
}

loft_instances *create_instances(loft_patches *set, const loft_placement *list, uint32_t count)
{
    loft_instances *instances;
    OK(loft_instances_create(set, &(loft_instances_desc){.count = count, .placements = list},
                             &instances));
    return instances;
}

loft_prepared *prepare_plates(const plate_desc *list, uint32_t count)
{
    plates made = make_plates(list, count);
    loft_prepared *prepared;
    loft_error error;
    EXPECT(loft_prepare_faces(&made.desc, NULL, &prepared, &error) == LOFT_OK, "%s", error.message);
    free_plates(&made);
    return prepared;
}

loft_patches *create_plates(const plate_desc *list, uint32_t count)
{
    loft_prepared *prepared = prepare_plates(list, count);
    loft_patches *set;
    OK(loft_patches_create_prepared(loft, prepared, &set));
    loft_prepared_destroy(prepared);
    return set;
}

loft_mesh_report latest_report(loft_mesh *mesh)
{
    loft_mesh_report report = {0};
    while (!report.ready || report.evaluation != report.evaluations)
        OK(loft_mesh_poll(mesh, &report));
    return report;
}
