#include "tess/mesh/mesh.h"

#include "tess/mesh/finish.h"

#include <inttypes.h>

static loft_status check_desc(loft_error *error, const loft_mesh_desc *desc)
{
    LF_TRY(LF_CHECK_RESERVED(error, desc));
    if (desc->attributes >> LF_ATTRIBUTES || (desc->attributes & LF_OF_INSTANCES))
        return LF_REFUSE(error, "attributes is 0x%x, with a bit that is no attribute",
                         desc->attributes);
    if ((unsigned)desc->primitive > LOFT_TRIANGLES)
        return LF_REFUSE(error, "primitive is %d, which is no loft_primitive",
                         (int)desc->primitive);
    if (desc->stride % 4 || desc->stride > 2048)
        return LF_REFUSE(error, "the stride is %u; it must be a multiple of 4, at most 2048",
                         desc->stride);
    if (desc->buffer_offset && !desc->buffer)
        return LF_REFUSE(error, "buffer_offset is %zu, but there is no buffer",
                         desc->buffer_offset);
    return lf_check_flags(error, desc->flags, LOFT_SHARED_NORMALS | LOFT_KEEP_PLACES);
}

static loft_status check_destination(lf_device *device, const loft_destination *to)
{
    loft_error *error = &device->heap->error;
    lf_buffer borrowed;
    LF_TRY(LF_CHECK_RESERVED(error, to));
    if (to->first_index % 2)
        return LF_REFUSE(error, "first_index is %u; it must be even", to->first_index);
    if (to->first_index && !to->index_buffer)
        return LF_REFUSE(error, "first_index is %u, but there is no index_buffer", to->first_index);
    if (to->index_buffer)
        LF_TRY(lf_borrow(device, to->index_buffer, 0, 0, &borrowed));
    return to->command_buffer ? lf_borrow(device, to->command_buffer, 0, 0, &borrowed) : LOFT_OK;
}

loft_status lf_mesh_create(loft_context *context, const loft_mesh_desc *desc, loft_mesh **result)
{
    const loft_mesh_desc defaults = {0};
    desc = desc ? desc : &defaults;
    if (!result)
        return LF_REFUSE(&context->heap.error, "the pointer for the new mesh is NULL");
    LF_TRY(check_desc(&context->heap.error, desc));
    if (desc->destination)
        LF_TRY(check_destination(&context->device, desc->destination));
    lf_buffer borrowed;
    if (desc->buffer)
        LF_TRY(lf_borrow(&context->device, desc->buffer, desc->buffer_offset, 0, &borrowed));
    loft_mesh *mesh = lf_object_new(context, sizeof *mesh);
    if (!mesh)
        return LOFT_ERROR_MEMORY;
    mesh->context = context;
    mesh->desc = *desc;
    if (desc->destination)
        mesh->destination = *desc->destination;
    mesh->desc.destination = NULL;
    mesh->desc.offsets = desc->offsets ? mesh->offsets : NULL;
    for (int32_t a = 0; a < LF_ATTRIBUTES; a++) {
        const bool may_have = a <= LOFT_NORMAL || (desc->attributes >> a & 1);
        mesh->offsets[a] = desc->offsets && may_have ? desc->offsets[a] : 0;
        mesh->locations[a] = LF_OF_BENDING >> a & 1 ? -1 : a;
    }
    *result = mesh;
    return LOFT_OK;
}

loft_status loft_mesh_create(loft_context *context, const loft_mesh_desc *desc, loft_mesh **mesh)
{
    if (mesh)
        *mesh = NULL;
    return context ? LF_CALL(context, lf_mesh_create(context, desc, mesh)) : LOFT_ERROR_ARGUMENT;
}

void lf_mesh_destroy(loft_mesh *mesh)
{
    loft_context *context = mesh->context;
    lf_device *device = &context->device;
    lf_vertex_array_delete(device, &mesh->array);
    lf_reports_free(device, &mesh->reports);
    lf_release(device, &mesh->own_vertices);
    lf_release(device, &mesh->own_indices);
    lf_release(device, &mesh->places);
    lf_release(device, &mesh->vertex_keys);
    lf_release(device, &mesh->commands);
    lf_release(device, &mesh->part_commands);
    lf_release(device, &mesh->visible_instances);
    lf_release(device, &mesh->runs);
    lf_release(device, &mesh->samples);
    lf_free(&context->heap, mesh->ranges.at);
    lf_free(&context->heap, mesh->copy);
    lf_object_free(context, mesh);
}

void loft_mesh_destroy(loft_mesh *mesh)
{
    if (!mesh)
        return;
    lf_begin_destroy(mesh->context);
    lf_mesh_destroy(mesh);
}

loft_status lf_count_contents(loft_mesh *mesh, lf_contents *contents, uint64_t vertices,
                              uint64_t indices)
{
    if (vertices > LF_MAX_BUFFER_BYTES / contents->layout.stride ||
        indices > LF_MAX_BUFFER_BYTES / 4)
        return LF_FAIL(&mesh->context->heap.error, LOFT_ERROR_LIMIT,
                       "the mesh would have %" PRIu64 " vertices of %u bytes and %" PRIu64
                       " indices; the limit is 4 GiB for each buffer",
                       vertices, contents->layout.stride, indices);
    contents->vertices = (uint32_t)vertices;
    contents->indices = (uint32_t)indices;
    return LOFT_OK;
}

static uint64_t vertex_bytes_of(const lf_contents *contents)
{
    const lf_layout *layout = &contents->layout;
    uint64_t bytes = (uint64_t)contents->vertices * layout->stride;
    for (int a = 0; a < LF_ATTRIBUTES; a++)
        bytes += layout->constant >> a & 1 ? layout->sizes[a] : 0;
    return bytes;
}

loft_status lf_find_buffers(const loft_mesh *mesh, const lf_contents *contents, lf_buffer *vertices,
                            lf_buffer *indices)
{
    lf_device *device = &mesh->context->device;
    const loft_destination *to = &mesh->destination;
    if (mesh->desc.buffer)
        LF_TRY(lf_borrow(device, mesh->desc.buffer, mesh->desc.buffer_offset,
                         vertex_bytes_of(contents), vertices));
    else
        *vertices = mesh->own_vertices;
    if (to->index_buffer)
        return lf_borrow(device, to->index_buffer, sizeof(uint32_t) * (size_t)to->first_index,
                         sizeof(uint32_t) * (uint64_t)contents->indices, indices);
    *indices = mesh->own_indices;
    return LOFT_OK;
}

loft_status lf_mesh_begin(loft_mesh *mesh, const lf_contents *contents, lf_contents *kept)
{
    lf_device *device = &mesh->context->device;
    const lf_layout *layout = &contents->layout;
    const bool has_hosts_indices = mesh->destination.index_buffer;
    lf_buffer vertices, indices;
    uint64_t key_bytes;
    LF_TRY(lf_find_buffers(mesh, contents, &vertices, &indices));
    LF_TRY(lf_check_finishing(mesh, contents, &key_bytes));
    const lf_wanted wanted[] = {
        {&mesh->own_vertices, mesh->desc.buffer ? 0 : LF_MAX(vertex_bytes_of(contents), 16)},
        {&mesh->own_indices, has_hosts_indices ? 0 : LF_MAX(4 * (uint64_t)contents->indices, 16)},
        {&mesh->places,
         contents->placed_patches ? sizeof(lf_place_record) * (uint64_t)contents->vertices : 0},
        {&mesh->vertex_keys, key_bytes},
        {&mesh->commands,
         ((uint64_t)contents->surfaces + 1) * sizeof(loft_command) + sizeof(lf_totals)},
        {&mesh->part_commands, 2 * sizeof(loft_command) * (uint64_t)contents->parts},
        {&mesh->visible_instances, sizeof(lf_visible_instance) * (uint64_t)contents->instances},
    };
    if (contents->has_totals)
        LF_TRY(lf_reports_reserve(device, &mesh->reports));
    bool grew = false;
    uint32_t may_shrink = contents->estimate > 0 ? 15U : 0U; /* the first four */
    LF_TRY(lf_resize(device, wanted, LF_COUNT(wanted), may_shrink, &grew));

    bool relaid = memcmp(layout, &mesh->contents.layout, sizeof *layout) != 0;
    mesh->array_stale |= grew || relaid || mesh->desc.buffer || has_hosts_indices ||
                         layout->constant || !contents->parts != !mesh->contents.parts;
    if (kept)
        *kept = grew || relaid ? (lf_contents){0} : mesh->contents;
    mesh->contents = (lf_contents){0};
    mesh->vertices = mesh->desc.buffer ? vertices : mesh->own_vertices;
    mesh->indices = has_hosts_indices ? indices : mesh->own_indices;

    lf_barrier_for_kernels();
    return LOFT_OK;
}

size_t lf_totals_offset(const lf_contents *contents)
{
    return (contents->surfaces + 1) * sizeof(loft_command);
}

lf_count lf_count_of(const loft_mesh *mesh, const lf_contents *contents, size_t field)
{
    const uint32_t word = (uint32_t)((lf_totals_offset(contents) + field) / sizeof(uint32_t));
    return contents->has_totals ? (lf_count){mesh->commands, word, 0} : (lf_count){0};
}

static uint32_t count_primitives(const loft_mesh *mesh)
{
    if (mesh->contents.source != LF_JOBS)
        return mesh->contents.indices / mesh->contents.size;
    uint32_t primitives = 0;
    for (size_t r = 0; r < mesh->ranges.count; r++)
        for (uint32_t size = 1; size <= 3; size++)
            primitives +=
                mesh->ranges.at[r].mode == lf_mode_of(size) ? mesh->ranges.at[r].count / size : 0;
    return primitives;
}

void lf_mesh_finish(loft_mesh *mesh, const lf_contents *contents)
{
    lf_barrier_for_all();
    mesh->contents = *contents;
}

void lf_mesh_report(loft_mesh *mesh)
{
    lf_device *device = &mesh->context->device;
    const lf_contents *contents = &mesh->contents;
    if (contents->has_totals)
        lf_reports_add_totals(
            device, &mesh->reports, mesh->commands, lf_totals_offset(contents),
            (lf_forecast){contents->set, contents->estimate, contents->parts > 0});
    else
        lf_reports_add_known(device, &mesh->reports, contents->vertices, count_primitives(mesh));
}

lf_output_args lf_list_indices(lf_dispatch *dispatch, const loft_mesh *mesh, uint32_t size,
                               uint32_t first, uint32_t count)
{
    size_t stride = size * sizeof(uint32_t),
           start = mesh->destination.first_index * sizeof(uint32_t);
    uint32_t lead = lf_slice_bytes(&mesh->context->device, &dispatch->buffers[LF_BUFFER_INDICES],
                                   mesh->indices, start + first * stride, count * stride);
    return (lf_output_args){
        .first = first, .count = count, .first_word = lead / 4, .stride_words = size};
}

uint32_t lf_vertex_slice(const loft_mesh *mesh, const lf_layout *layout)
{
    const size_t least = mesh->desc.flags & LOFT_KEEP_PLACES ? sizeof(lf_place_record) : 0;
    return lf_items_in_block(&mesh->context->device, LF_MAX(layout->stride, least));
}

lf_output_args lf_list_vertices(lf_dispatch *dispatch, const loft_mesh *mesh,
                                const lf_layout *layout, uint32_t first, uint32_t count,
                                uint32_t offset)
{
    uint32_t lead = lf_slice_bytes(
        &mesh->context->device, &dispatch->buffers[LF_BUFFER_VERTICES], mesh->vertices,
        mesh->desc.buffer_offset + (size_t)first * layout->stride, (size_t)count * layout->stride);
    return (lf_output_args){.first = first,
                            .count = count,
                            .first_word = (lead + offset) / 4,
                            .stride_words = layout->stride / 4};
}

void loft_mesh_get_info(const loft_mesh *mesh, loft_mesh_info *info)
{
    if (!mesh || !info)
        return;
    const lf_contents *contents = &mesh->contents;
    const lf_layout *layout = &contents->layout;
    *info = (loft_mesh_info){
        .vertex_buffer = mesh->vertices.name,
        .index_buffer = mesh->indices.name,
        .command_buffer = mesh->commands.name,
        .surfaces = contents->surfaces,
        .primitive = (loft_primitive)contents->size,
        .vertex_count = contents->vertices,
        .index_count = contents->indices,
        .buffer_offset = mesh->desc.buffer_offset,
        .stride = layout->stride,
        .attributes = layout->attributes & ~layout->constant,
    };
    for (int a = 0; a < LF_ATTRIBUTES; a++) {
        info->offsets[a] = info->attributes >> a & 1 ? layout->offsets[a] : 0;
        info->sizes[a] = info->attributes >> a & 1 ? layout->sizes[a] : 0;
    }
    if (contents->parts) {
        info->part_command_buffer = mesh->part_commands.name;
        info->instance_buffer = mesh->visible_instances.name;
        info->parts = contents->parts;
    }
    lf_vec_store(contents->origin, info->origin);
}

static loft_status poll(loft_mesh *mesh, loft_mesh_report *report)
{
    if (!report)
        return LF_REFUSE(&mesh->context->heap.error, "the pointer for the report is NULL");
    *report = lf_reports_poll(&mesh->context->device, &mesh->reports);
    return LOFT_OK;
}

loft_status loft_mesh_poll(loft_mesh *mesh, loft_mesh_report *report)
{
    return mesh ? LF_CALL(mesh->context, poll(mesh, report)) : LOFT_ERROR_ARGUMENT;
}

static loft_status read_back(loft_mesh *mesh, loft_mesh_data *data)
{
    lf_device *device = &mesh->context->device;
    if (!data)
        return LF_REFUSE(&device->heap->error, "the pointer for the data is NULL");
    lf_contents contents = mesh->contents;
    if (contents.has_totals) {
        lf_totals totals = {0};
        LF_TRY(lf_download(device, mesh->commands, lf_totals_offset(&contents), &totals,
                           sizeof totals));
        contents.vertices = LF_MIN(contents.vertices, totals.vertices);
        contents.indices = LF_MIN(contents.indices, totals.primitives * contents.size);
    }
    size_t vertex_bytes = (size_t)contents.vertices * contents.layout.stride;
    size_t index_bytes = 4 * (size_t)contents.indices;
    size_t surface_bytes = contents.surfaces * sizeof(loft_command);
    lf_buffer vertex_buffer, index_buffer;
    LF_TRY(lf_find_buffers(mesh, &contents, &vertex_buffer, &index_buffer));
    uint32_t *copy = lf_alloc(device->heap, (vertex_bytes + index_bytes + surface_bytes) / 4, 4);
    if (!copy)
        return LOFT_ERROR_MEMORY;

    const uint32_t first_index = mesh->destination.first_index;
    uint32_t *indices = copy + vertex_bytes / 4;
    loft_command *surfaces = (loft_command *)(indices + contents.indices);
    if (lf_download(device, vertex_buffer, mesh->desc.buffer_offset, copy, vertex_bytes) ||
        lf_download(device, index_buffer, 4 * (size_t)first_index, indices, index_bytes) ||
        lf_download(device, mesh->commands, sizeof(loft_command), surfaces, surface_bytes)) {
        lf_free(device->heap, copy);
        return LOFT_ERROR_MEMORY;
    }
    for (uint32_t s = 0; s < contents.surfaces; s++) /* one that was cleared stays so */
        surfaces[s].first_index -= LF_MIN(surfaces[s].first_index, first_index);
    lf_free(device->heap, mesh->copy);
    mesh->copy = copy;
    *data = (loft_mesh_data){.vertices = copy,
                             .indices = indices,
                             .surfaces = surfaces,
                             .vertex_count = contents.vertices,
                             .index_count = contents.indices,
                             .surface_count = contents.surfaces};
    return LOFT_OK;
}

loft_status loft_mesh_read(loft_mesh *mesh, loft_mesh_data *data)
{
    return mesh ? LF_CALL(mesh->context, read_back(mesh, data)) : LOFT_ERROR_ARGUMENT;
}
