/* Creating, placing and moving instances. */
#include "tess/sets/instances.h"

static loft_status check_matrix(loft_error *error, const double *matrix, uint32_t instance)
{
    for (int k = 0; k < 16; k++)
        if (!(fabs(matrix[k]) <= LF_MAX_COORDINATE))
            return LF_REFUSE(error, "element %d of the matrix of instance %u is %g", k, instance,
                             matrix[k]);
    return LOFT_OK;
}

/* From the mesh's positions. The large offsets cancel in double. */
static void round_matrix(const loft_instances *instances, const double *matrix, lf_matrix rounded)
{
    double from[3], to[3];
    lf_vec_store(instances->set_origin, from);
    lf_vec_store(instances->origin, to);
    for (int k = 0; k < 16; k++)
        rounded[k] = k % 4 < 3 ? (float)matrix[k] : (float)(k == 15);
    for (int row = 0; row < 3; row++) {
        double turned =
            matrix[row] * from[0] + matrix[4 + row] * from[1] + matrix[8 + row] * from[2];
        rounded[12 + row] = (float)(turned + matrix[12 + row] - to[row]);
    }
}

/* ---- The buffers ---- */

static lf_instance_state state_of(const lf_instance *instance)
{
    return (lf_instance_state){.part = instance->part};
}

static void upload_all(const loft_instances *instances, bool states_too)
{
    lf_device *device = &instances->context->device;
    lf_filler filler;
    if (!instances->hosts_buffer) {
        lf_start_filling(&filler, device, instances->matrices);
        for (const lf_instance *own = instances->list.at; own != LF_END(instances->list); own++)
            lf_append(&filler, own->matrix, sizeof own->matrix);
        lf_end_filling(&filler);
    }
    if (states_too) {
        lf_start_filling(&filler, device, instances->states);
        for (const lf_instance *own = instances->list.at; own != LF_END(instances->list); own++) {
            const lf_instance_state state = state_of(own);
            lf_append(&filler, &state, sizeof state);
        }
        lf_end_filling(&filler);
    }
}

static void upload(const loft_instances *instances, size_t first, size_t count, bool states_too)
{
    if (count == instances->list.count) {
        upload_all(instances, states_too);
        return;
    }
    lf_device *device = &instances->context->device;
    enum { STAGED = LF_STAGING_BYTES / sizeof(lf_matrix) };
    lf_matrix matrices[STAGED];
    lf_instance_state states[STAGED];
    for (size_t end = first + count, held; first < end; first += held) {
        held = LF_MIN(end - first, (size_t)STAGED);
        for (size_t i = 0; i < held; i++) {
            memcpy(matrices[i], instances->list.at[first + i].matrix, sizeof *matrices);
            states[i] = state_of(&instances->list.at[first + i]);
        }
        if (!instances->hosts_buffer)
            lf_update(device, instances->matrices, first * sizeof *matrices, matrices,
                      held * sizeof *matrices);
        if (states_too)
            lf_update(device, instances->states, first * sizeof *states, states,
                      held * sizeof *states);
    }
}

/* Buffers that have been too small once get room to spare. */
static loft_status make_room(loft_instances *instances, uint64_t count)
{
    if (count * sizeof(lf_instance_state) <= instances->states.size)
        return LOFT_OK;
    uint64_t room = instances->states.name ? lf_round_up_a_little(count) : count;
    const lf_wanted wanted[] = {
        {&instances->matrices, instances->hosts_buffer ? 0 : room * sizeof(lf_matrix)},
        {&instances->states, room * sizeof(lf_instance_state)}};
    LF_TRY(lf_reserve(&instances->context->device, wanted, LF_COUNT(wanted), NULL));
    upload_all(instances, true);
    return LOFT_OK;
}

/* ---- Placing ---- */

static loft_status check_placements(const loft_instances *instances, uint32_t first, uint32_t count,
                                    const loft_placement *placements)
{
    lf_device *device = &instances->context->device;
    loft_error *error = &device->heap->error;
    uint32_t surfaces = instances->set->surfaces;
    if (first > LOFT_MAX_INSTANCES || count > LOFT_MAX_INSTANCES - first)
        return LF_FAIL(error, LOFT_ERROR_LIMIT,
                       "%u instances from %u on pass the limit of %d; place the rest in other "
                       "instances of the set",
                       count, first, LOFT_MAX_INSTANCES);
    lf_buffer borrowed;
    if (instances->hosts_buffer)
        LF_TRY(lf_borrow(device, instances->hosts_buffer, instances->hosts_offset,
                         (first + count) * (uint64_t)sizeof(lf_matrix), &borrowed));
    bool may_be_empty = instances->list.count > 0; /* not when they are created */
    for (uint32_t i = 0; i < count; i++) {
        const loft_placement *p = &placements[i];
        if (!p->count && may_be_empty)
            continue;
        if (!p->count || p->first > surfaces || p->count > surfaces - p->first)
            return LF_REFUSE(error, "instance %u has %u surfaces from %u on, but the set has %u",
                             first + i, p->count, p->first, surfaces);
        if (!instances->hosts_buffer)
            LF_TRY(check_matrix(error, p->matrix, first + i));
    }
    return LOFT_OK;
}

static loft_status place(loft_instances *instances, uint32_t first, uint32_t count,
                         const loft_placement *placements)
{
    if (!instances->set || (count && !placements))
        return LF_REFUSE(&instances->context->heap.error,
                         "the placements are NULL, or the set was destroyed");
    if (!count)
        return LOFT_OK;
    LF_TRY(check_placements(instances, first, count, placements));
    LF_TRY(make_room(instances, (uint64_t)first + count));
    size_t first_changed = LF_MIN(first, instances->list.count);
    LF_TRY(lf_assign_parts(instances, first, count, placements));
    for (uint32_t i = 0; i < count && !instances->hosts_buffer; i++)
        if (placements[i].count)
            round_matrix(instances, placements[i].matrix, instances->list.at[first + i].matrix);
    upload(instances, first_changed, first + count - first_changed, true);
    return LOFT_OK;
}

loft_status loft_instances_place(loft_instances *instances, uint32_t first, uint32_t count,
                                 const loft_placement *placements)
{
    return instances ? LF_CALL(instances->context, place(instances, first, count, placements))
                     : LOFT_ERROR_ARGUMENT;
}

/* ---- Creating ---- */

static loft_status check_desc(loft_error *error, const loft_instances_desc *desc)
{
    LF_TRY(LF_CHECK_RESERVED(error, desc));
    if (!desc->count || !desc->placements)
        return LF_REFUSE(error, "there must be at least one placement");
    if (desc->origin && !lf_in_range(lf_vec_of(desc->origin)))
        return LF_REFUSE(error, "the origin of the instances is not usable");
    if (desc->buffer_offset % LF_ENTRY_BYTES || (desc->buffer_offset && !desc->buffer))
        return LF_REFUSE(error, "buffer_offset is %zu; it needs a buffer, and a multiple of 16",
                         desc->buffer_offset);
    return LOFT_OK;
}

static void destroy(loft_instances *instances)
{
    loft_context *context = instances->context;
    if (instances->set) {
        loft_instances **link = &instances->set->instances;
        while (*link != instances)
            link = &(*link)->next;
        *link = instances->next;
    }
    lf_detach_all(&context->heap, &instances->attachments, instances);
    lf_release(&context->device, &instances->matrices);
    lf_release(&context->device, &instances->states);
    lf_free(&context->heap, instances->list.at);
    lf_free(&context->heap, instances->parts.at);
    lf_free(&context->heap, instances->by_surface.at);
    lf_free(&context->heap, instances->unused.at);
    lf_object_free(context, instances);
}

static loft_status create(loft_patches *patches, const loft_instances_desc *desc,
                          loft_instances **result)
{
    loft_context *context = patches->context;
    if (!desc || !result)
        return LF_REFUSE(&context->heap.error, "the descriptor or the result pointer is NULL");
    LF_TRY(check_desc(&context->heap.error, desc));
    loft_instances *instances = lf_object_new(context, sizeof *instances);
    if (!instances)
        return LOFT_ERROR_MEMORY;
    *instances = (loft_instances){.context = context,
                                  .set = patches,
                                  .next = patches->instances,
                                  .set_origin = patches->origin,
                                  .origin = desc->origin ? lf_vec_of(desc->origin) : (lf_vec){0},
                                  .hosts_buffer = desc->buffer,
                                  .hosts_offset = desc->buffer_offset};
    patches->instances = instances;
    loft_status status = place(instances, 0, desc->count, desc->placements);
    if (status == LOFT_OK)
        *result = instances;
    else
        destroy(instances);
    return status;
}

loft_status loft_instances_create(loft_patches *patches, const loft_instances_desc *desc,
                                  loft_instances **instances)
{
    if (instances)
        *instances = NULL;
    return patches ? LF_CALL(patches->context, create(patches, desc, instances))
                   : LOFT_ERROR_ARGUMENT;
}

/* ---- Moving ---- */

static loft_status move(loft_instances *instances, uint32_t first, uint32_t count,
                        const double *matrices)
{
    loft_error *error = &instances->context->heap.error;
    size_t all = instances->list.count;
    if (instances->hosts_buffer)
        return LF_REFUSE(error, "the matrices are in the host's buffer");
    if (first > all || count > all - first || (count && !matrices))
        return LF_REFUSE(error, "%u matrices from %u on are NULL, or pass the %zu instances", count,
                         first, all);
    for (uint32_t i = 0; i < count; i++)
        LF_TRY(check_matrix(error, matrices + 16 * (size_t)i, first + i));
    for (uint32_t i = 0; i < count; i++)
        round_matrix(instances, matrices + 16 * (size_t)i, instances->list.at[first + i].matrix);
    upload(instances, first, count, false);
    return LOFT_OK;
}

loft_status loft_instances_move(loft_instances *instances, uint32_t first, uint32_t count,
                                const double *matrices)
{
    return instances ? LF_CALL(instances->context, move(instances, first, count, matrices))
                     : LOFT_ERROR_ARGUMENT;
}

void loft_instances_destroy(loft_instances *instances)
{
    if (!instances)
        return;
    lf_begin_destroy(instances->context);
    destroy(instances);
}
