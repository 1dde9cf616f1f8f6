/* Drawing a mesh. */
#include "tess/mesh/mesh.h"

/* How many locations an attribute takes. */
static int32_t width_of(int attribute)
{
    static const int32_t of_matrices[LF_ATTRIBUTES] = {
        [LOFT_INSTANCE_MATRIX] = 4, [LOFT_SECOND_DERIVATIVES] = 3, [LOFT_CURVATURE] = 2};
    return LF_MAX(of_matrices[attribute], 1);
}

static loft_status set_location(loft_mesh *mesh, loft_attribute attribute, int32_t location)
{
    loft_error *error = &mesh->context->heap.error;
    if ((unsigned)attribute >= LF_ATTRIBUTES)
        return LF_REFUSE(error, "%d is no loft_attribute", (int)attribute);
    int32_t width = width_of((int)attribute);
    if (location < -1 || location > LOFT_MAX_ATTRIBUTES - width)
        return LF_REFUSE(error, "the location is %d; it must be -1 to %d", location,
                         LOFT_MAX_ATTRIBUTES - width);
    for (int a = 0; a < LF_ATTRIBUTES && location >= 0; a++)
        if (mesh->locations[a] < location + width && location < mesh->locations[a] + width_of(a))
            mesh->locations[a] = -1;
    mesh->locations[attribute] = location;
    mesh->array_stale = true;
    return LOFT_OK;
}

loft_status loft_mesh_set_location(loft_mesh *mesh, loft_attribute attribute, int32_t location)
{
    if (!mesh)
        return LOFT_ERROR_ARGUMENT;
    return LF_CALL(mesh->context, set_location(mesh, attribute, location));
}

/* Gives how many inputs it lists. */
static size_t list_instance_inputs(const loft_mesh *mesh, lf_input *inputs)
{
    size_t count = 0;
    for (int a = LOFT_INSTANCE; mesh->contents.parts && a <= LOFT_INSTANCE_MATRIX; a++) {
        bool is_matrix = a == LOFT_INSTANCE_MATRIX;
        for (int32_t k = 0; mesh->locations[a] >= 0 && k < width_of(a); k++)
            inputs[count++] =
                (lf_input){.location = mesh->locations[a] + k,
                           .components = 4,
                           .format = is_matrix ? LF_FLOATS : LF_UINT,
                           .offset = is_matrix ? (size_t)k * sizeof(float[4])
                                               : offsetof(lf_visible_instance, number),
                           .stride = sizeof(lf_visible_instance),
                           .buffer = mesh->visible_instances,
                           .per_instance = true};
    }
    return count;
}

enum { WHOLE_NUMBERS = LOFT_BIT(LOFT_SURFACE) | LOFT_BIT(LOFT_EDGE) | LOFT_BIT(LOFT_INSTANCE) };

static const lf_role roles[LF_ATTRIBUTES] = {[LOFT_POSITION] = LF_AS_VERTEX,
                                             [LOFT_NORMAL] = LF_AS_NORMAL,
                                             [LOFT_COLOR] = LF_AS_COLOR,
                                             [LOFT_MAPPED_NORMAL] = LF_AS_NORMAL,
                                             [LOFT_TEXCOORD] = LF_AS_TEXCOORD};

static void update_array(loft_mesh *mesh, uint32_t feeding)
{
    const lf_layout *layout = &mesh->contents.layout;
    lf_input inputs[LF_ATTRIBUTES + LOFT_MAX_ATTRIBUTES];
    size_t count = list_instance_inputs(mesh, inputs);
    size_t end = (size_t)mesh->contents.vertices * layout->stride;
    for (int a = 0; a < LF_ATTRIBUTES; a++) {
        if (!(layout->attributes >> a & 1))
            continue;
        bool constant = layout->constant >> a & 1;
        bool packed = a == LOFT_NORMAL && layout->sizes[a] == 4;
        const uint32_t column_bytes = layout->sizes[a] / (uint32_t)width_of(a);
        lf_input input = {
            .location = mesh->locations[a],
            .role = roles[a],
            .buffer = mesh->vertices,
            .components = column_bytes / 4,
            .format = packed                   ? LF_PACKED_NORMAL
                      : WHOLE_NUMBERS >> a & 1 ? LF_UINT
                                               : LF_FLOATS,
            .offset = mesh->desc.buffer_offset + (constant ? end : 0) + layout->offsets[a],
            .stride = constant ? 0 : layout->stride,
        };
        for (int32_t column = 0; column < width_of(a); column++) {
            inputs[count++] = input;
            input.location += input.location >= 0;
            input.offset += column_bytes;
        }
    }
    lf_vertex_array_set(&mesh->context->device, &mesh->array, feeding, mesh->indices, inputs,
                        count);
    mesh->array_stale = false;
}

static loft_status begin_draw(loft_mesh *mesh)
{
    lf_device *device = &mesh->context->device;
    const lf_contents *contents = &mesh->contents;
    LF_TRY(lf_find_buffers(mesh, contents, &mesh->vertices, &mesh->indices));
    uint32_t feeding;
    LF_TRY(lf_choose_feeding(device, contents->source == LF_JOBS, &feeding));
    if (mesh->array_stale || feeding != mesh->array.feeding)
        update_array(mesh, feeding);
    lf_begin_draw(device, mesh->array);
    return LOFT_OK;
}

/* The fixed pipeline has no array with a stride of 0, so constants go in as current values. */
static void draw_ranges(const loft_mesh *mesh)
{
    bool is_fixed = mesh->array.feeding & LF_FEED_FIXED;
    const lf_current_values hosts = is_fixed ? lf_get_current_values() : mesh->constants;
    lf_current_values ours = hosts;
    for (int a = 0; a < LF_ATTRIBUTES; a++)
        if (mesh->contents.layout.constant >> a & 1)
            memcpy(ours.of[roles[a]], mesh->constants.of[roles[a]], sizeof ours.of[0]);
    lf_set_current_values(&ours, &hosts);
    for (const lf_index_range *range = mesh->ranges.at; range < LF_END(mesh->ranges); range++)
        if (range->first_vertex == LF_NONE)
            lf_draw_indices(&mesh->context->device, range->mode, range->first, range->count);
        else
            lf_draw_vertices(&mesh->context->device, range->mode, range->first_vertex,
                             range->count);
    lf_set_current_values(&hosts, &ours);
}

/* Mesa's indirect draws ignore selection and feedback, whose results the CPU waits for anyway. */
static loft_status draw_commands(const loft_mesh *mesh, uint32_t first, uint32_t count)
{
    lf_device *device = &mesh->context->device;
    if (mesh->array.feeding != LF_FEED_FIXED || !lf_is_not_rendering()) {
        lf_draw_commands(device, mesh->contents.size, mesh->commands, first, count);
        return LOFT_OK;
    }
    for (size_t k = first; k < first + count; k++) {
        loft_command range;
        LF_TRY(lf_download(device, mesh->commands, k * sizeof range, &range, sizeof range));
        lf_draw_indices(device, lf_mode_of(mesh->contents.size), range.first_index,
                        range.index_count);
    }
    return LOFT_OK;
}

loft_status lf_mesh_draw(loft_mesh *mesh)
{
    lf_device *device = &mesh->context->device;
    const lf_contents *contents = &mesh->contents;
    if (!contents->indices)
        return LOFT_OK;
    LF_TRY(begin_draw(mesh));
    if (contents->source == LF_JOBS) {
        draw_ranges(mesh);
    } else if (contents->parts) {
        lf_buffer commands = mesh->part_commands;
        lf_draw_commands(device, contents->size, commands, 0, contents->parts);
        lf_draw_mirrored(device, contents->size, commands, contents->parts, contents->parts);
    } else if (contents->has_totals) {
        return draw_commands(mesh, 0, 1);
    } else if (contents->size == 1) {
        lf_draw_vertices(device, GL_POINTS, 0, contents->vertices);
    } else {
        lf_draw_indices(device, lf_mode_of(contents->size), mesh->destination.first_index,
                        contents->indices);
    }
    return LOFT_OK;
}

loft_status loft_mesh_draw(loft_mesh *mesh)
{
    return mesh ? LF_CALL(mesh->context, lf_mesh_draw(mesh)) : LOFT_ERROR_ARGUMENT;
}

static loft_status draw_surfaces(loft_mesh *mesh, uint32_t first, uint32_t count)
{
    uint32_t surfaces = mesh->contents.surfaces;
    if (first > surfaces || count > surfaces - first)
        return LF_REFUSE(&mesh->context->heap.error, "%u surfaces from %u on pass the mesh's %u",
                         count, first, surfaces);
    if (!count)
        return LOFT_OK;
    LF_TRY(begin_draw(mesh));
    return draw_commands(mesh, first + 1, count);
}

loft_status loft_mesh_draw_surfaces(loft_mesh *mesh, uint32_t first, uint32_t count)
{
    return mesh ? LF_CALL(mesh->context, draw_surfaces(mesh, first, count)) : LOFT_ERROR_ARGUMENT;
}
