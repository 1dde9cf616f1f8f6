/* Creating and moving instances. */
#include "tess/sets/instances.h"

#include <stdlib.h>

typedef float lf_matrix[16];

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

static loft_status check_desc(const loft_patches *patches, const loft_instances_desc *desc)
{
    lf_device *device = &patches->context->device;
    loft_error *error = &device->heap->error;
    LF_TRY(LF_CHECK_RESERVED(error, desc));
    if (!desc->count || !desc->placements)
        return LF_REFUSE(error, "there must be at least one placement");
    LF_TRY(lf_check_block(device, (uint64_t)desc->count * sizeof(lf_visible_instance),
                          "the instances"));
    if (desc->origin && !lf_in_range(lf_vec_of(desc->origin)))
        return LF_REFUSE(error, "the origin of the instances is not usable");
    if (desc->buffer_offset % LF_ENTRY_BYTES || (desc->buffer_offset && !desc->buffer))
        return LF_REFUSE(error, "buffer_offset is %zu; it needs a buffer, and a multiple of 16",
                         desc->buffer_offset);
    lf_buffer borrowed;
    if (desc->buffer)
        LF_TRY(lf_borrow(device, desc->buffer, desc->buffer_offset,
                         desc->count * (uint64_t)sizeof(lf_matrix), &borrowed));
    for (uint32_t i = 0; i < desc->count; i++) {
        const loft_placement *p = &desc->placements[i];
        if (!p->count || p->first > patches->surfaces || p->count > patches->surfaces - p->first)
            return LF_REFUSE(error, "instance %u has %u surfaces from %u on, but the set has %u", i,
                             p->count, p->first, patches->surfaces);
        if (!desc->buffer)
            LF_TRY(check_matrix(error, p->matrix, i));
    }
    return LOFT_OK;
}

typedef struct member {
    uint32_t first, end, instance;
} member;

static int compare_members(const void *a, const void *b)
{
    const member *p = a, *q = b;
    return p->first != q->first ? (p->first > q->first) - (p->first < q->first)
                                : (p->instance > q->instance) - (p->instance < q->instance);
}

typedef struct builder {
    loft_instances *instances;
    const loft_instances_desc *desc;
    lf_arena scratch;
    LF_ARRAY(lf_part_record) parts;
    lf_instance_state *states;
    lf_matrix *matrices;
} builder;

static void find_parts(void *data)
{
    builder *b = data;
    uint32_t count = b->desc->count;
    member *members = lf_arena_alloc(&b->scratch, count, sizeof *members);
    b->states = lf_arena_alloc(&b->scratch, count, sizeof *b->states);
    b->matrices = lf_arena_alloc(&b->scratch, b->desc->buffer ? 0 : count, sizeof *b->matrices);
    for (uint32_t i = 0; i < count; i++) {
        const loft_placement *p = &b->desc->placements[i];
        members[i] = (member){p->first, p->first + p->count, i};
        if (!b->desc->buffer)
            round_matrix(b->instances, p->matrix, b->matrices[i]);
    }
    qsort(members, count, sizeof *members, compare_members);
    for (uint32_t i = 0; i < count; i++) {
        const member *m = &members[i];
        if (!i || m->first >= m[-1].end)
            LF_PUSH(
                &b->scratch, b->parts,
                (lf_part_record){m->first, m->end, i, .low = {UINT32_MAX, UINT32_MAX, UINT32_MAX}});
        else if (m->first != m[-1].first || m->end != m[-1].end)
            lf_raise(&b->scratch, LOFT_ERROR_ARGUMENT,
                     "instances %u and %u have some surfaces in common, but not all",
                     m[-1].instance, m->instance);
        b->states[m->instance].part = (uint32_t)b->parts.count - 1;
        b->states[i].member = m->instance;
        uint32_t so_far = ++b->parts.at[b->parts.count - 1].instances;
        b->instances->most_levels =
            LF_MAX(b->instances->most_levels, LF_MIN(so_far, (uint32_t)LF_MOST_LEVELS));
    }
}

static loft_status build(builder *b)
{
    loft_instances *instances = b->instances;
    lf_device *device = &instances->context->device;
    LF_TRY(lf_arena_try(&b->scratch, find_parts, b));
    instances->parts = (uint32_t)b->parts.count;
    instances->part_list = lf_alloc(device->heap, b->parts.count, sizeof(lf_part_record));
    if (!instances->part_list)
        return LOFT_ERROR_MEMORY;
    memcpy(instances->part_list, b->parts.at, b->parts.count * sizeof(lf_part_record));
    LF_TRY(lf_fill(device, &instances->states, b->states, instances->count * sizeof *b->states));
    if (b->desc->buffer)
        return LOFT_OK;
    return lf_fill(device, &instances->matrices, b->matrices, instances->count * sizeof(lf_matrix));
}

static void destroy(loft_instances *instances)
{
    loft_context *context = instances->context;
    lf_buffer *buffers[] = {&instances->matrices, &instances->part_buffer, &instances->states,
                            &instances->cell_parts};
    for (size_t i = 0; i < LF_COUNT(buffers); i++)
        lf_release(&context->device, buffers[i]);
    lf_free(&context->heap, instances->part_list);
    lf_object_free(context, instances);
}

static loft_status create(loft_patches *patches, const loft_instances_desc *desc,
                          loft_instances **result)
{
    loft_context *context = patches->context;
    if (!desc || !result)
        return LF_REFUSE(&context->heap.error, "the descriptor or the result pointer is NULL");
    LF_TRY(check_desc(patches, desc));
    loft_instances *instances = lf_object_new(context, sizeof *instances);
    if (!instances)
        return LOFT_ERROR_MEMORY;
    *instances = (loft_instances){.context = context,
                                  .set = patches->id,
                                  .count = desc->count,
                                  .set_origin = patches->origin,
                                  .origin = desc->origin ? lf_vec_of(desc->origin) : (lf_vec){0},
                                  .hosts_buffer = desc->buffer,
                                  .hosts_offset = desc->buffer_offset};
    builder b = {.instances = instances, .desc = desc, .scratch.heap = &context->heap};
    loft_status status = build(&b);
    lf_arena_free(&b.scratch);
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

static loft_status move(loft_instances *instances, uint32_t first, uint32_t count,
                        const double *matrices)
{
    lf_device *device = &instances->context->device;
    loft_error *error = &device->heap->error;
    if (instances->hosts_buffer)
        return LF_REFUSE(error, "the matrices are in the host's buffer");
    if (first > instances->count || count > instances->count - first || (count && !matrices))
        return LF_REFUSE(error, "%u matrices from %u on are NULL, or pass the %u instances", count,
                         first, instances->count);
    for (uint32_t i = 0; i < count; i++)
        LF_TRY(check_matrix(error, matrices + 16 * (size_t)i, first + i));

    bool all = count == instances->count;
    if (all)
        lf_discard(instances->matrices);
    lf_matrix staged[LF_STAGING_BYTES / sizeof(lf_matrix)];
    for (size_t done = 0, held; done < count; done += held) {
        held = LF_MIN(count - done, LF_COUNT(staged));
        for (size_t i = 0; i < held; i++)
            round_matrix(instances, matrices + 16 * (done + i), staged[i]);
        (all ? lf_upload : lf_update)(device, instances->matrices,
                                      (first + done) * sizeof(lf_matrix), staged,
                                      held * sizeof(lf_matrix));
    }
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
