/* What the suites of large sets, parts and instances share. */
#ifndef ASSEMBLIES_H
#define ASSEMBLIES_H

#include "plates.h"
#include "support.h"

/* From the origin along +z, with a right angle of view. */
extern const loft_view looking_ahead;

/* To half a pixel, in that view. */
loft_adaptive_desc seen_ahead(loft_instances *instances);
loft_placement moved_to(uint32_t first, uint32_t count, vec at);
loft_instances *create_instances(loft_patches *set, const loft_placement *list, uint32_t count);
loft_prepared *prepare_plates(const plate_desc *list, uint32_t count);
/* The caller destroys it. */
loft_patches *create_plates(const plate_desc *list, uint32_t count);
/* Waits for the report of the latest evaluation. */
loft_mesh_report latest_report(loft_mesh *mesh);

#endif
