/* The boxes of parts and of instances, from what the CPU keeps. */
#include "tess/sets/instances.h"

#include <loft/parts.h>

#define ONLY_ON_GPU "so only the GPU knows the box"

static void store_box(lf_box box, loft_box *result)
{
    lf_vec_store(box.low, result->low);
    lf_vec_store(box.high, result->high);
}

static loft_status box_of_surfaces(const loft_patches *patches, uint32_t first, uint32_t count,
                                   loft_box *result)
{
    loft_error *error = &patches->context->heap.error;
    if (!result)
        return LF_REFUSE(error, "the pointer for the box is NULL");
    if (first > patches->surfaces || count > patches->surfaces - first)
        return LF_REFUSE(error, "%u surfaces from %u on pass the set's %u", count, first,
                         patches->surfaces);
    lf_box box = LF_EMPTY_BOX;
    if (!patches->kind->find_box(patches, first, count, &box))
        return LF_REFUSE(error, "the points came from a GL buffer, " ONLY_ON_GPU);
    store_box(box, result);
    return LOFT_OK;
}

loft_status loft_patches_get_box(const loft_patches *patches, uint32_t first, uint32_t count,
                                 loft_box *box)
{
    if (!patches)
        return LOFT_ERROR_ARGUMENT;
    return lf_report(patches->context, box_of_surfaces(patches, first, count, box));
}

static lf_vec column_of(const lf_matrix matrix, size_t column)
{
    const float *m = matrix + 4 * column;
    return (lf_vec){m[0], m[1], m[2]};
}

/* Empty if the matrix hides the instance. */
static lf_box placed_box(const loft_instances *instances, const lf_matrix matrix, lf_box part)
{
    const lf_vec axes[3] = {column_of(matrix, 0), column_of(matrix, 1), column_of(matrix, 2)};
    lf_box box = LF_EMPTY_BOX;
    if (lf_box_is_empty(part) || lf_dot(axes[0], lf_cross(axes[1], axes[2])) == 0)
        return box;
    for (int corner = 0; corner < 8; corner++) {
        lf_vec at = lf_add(instances->origin, column_of(matrix, 3));
        for (int k = 0; k < 3; k++) {
            lf_vec end = lf_sub(corner >> k & 1 ? part.high : part.low, instances->set_origin);
            at = lf_add_scaled(at, axes[k], lf_component(end, k));
        }
        lf_box_add(&box, at);
    }
    return box;
}

static loft_status box_of_instances(loft_instances *instances, uint32_t first, uint32_t count,
                                    loft_box *result)
{
    loft_error *error = &instances->context->heap.error;
    if (!result || !instances->set)
        return LF_REFUSE(error, "the pointer for the box is NULL, or the set was destroyed");
    if (first > instances->list.count || count > instances->list.count - first)
        return LF_REFUSE(error, "%u instances from %u on pass the %zu that there are", count, first,
                         instances->list.count);
    if (instances->hosts_buffer)
        return LF_REFUSE(error, "the matrices are in the host's buffer, " ONLY_ON_GPU);
    lf_box box = LF_EMPTY_BOX;
    for (uint32_t i = first; i < first + count; i++) {
        const lf_instance *instance = &instances->list.at[i];
        if (instance->part == LF_NONE)
            continue;
        lf_part *part = &instances->parts.at[instance->part];
        if (!lf_find_part_box(instances->set, part))
            return LF_REFUSE(error, "the points of instance %u came from a GL buffer, " ONLY_ON_GPU,
                             i);
        lf_box_include(&box, placed_box(instances, instance->matrix, part->box));
    }
    store_box(box, result);
    return LOFT_OK;
}

loft_status loft_instances_get_box(loft_instances *instances, uint32_t first, uint32_t count,
                                   loft_box *box)
{
    if (!instances)
        return LOFT_ERROR_ARGUMENT;
    return lf_report(instances->context, box_of_instances(instances, first, count, box));
}
