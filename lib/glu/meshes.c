/* Evaluates a shape and its maps, and draws them. */
#include "glu/shape.h"
#include "tess/evaluate/adaptive.h"
#include "tess/evaluate/samples.h"

#include <loft/loft.h>

enum { MOST_TRIANGLES = 1 << 24 };

void lf_empty_glu_mesh(lf_glu_mesh *m)
{
    if (m->mesh) {
        lf_device *device = &m->mesh->context->device;
        lf_begin_destroy(m->mesh->context);
        lf_release(device, &m->values);
        lf_release(device, &m->own_indices);
        lf_vertex_array_delete(device, &m->array);
    }
    loft_mesh_destroy(m->mesh);
    *m = (lf_glu_mesh){0};
}

/* Where indices.c makes the indices, those of points are the least work for the mesh. */
static loft_primitive primitive_of(const lf_shape *shape, uint32_t display)
{
    if (shape->is_curve || display == LOFT_GLU_OUTLINE_PATCH)
        return LOFT_LINES;
    if (shape->is_trimmed)
        return LOFT_TRIANGLES;
    return display == LOFT_GLU_FILL ? LOFT_POINTS : LOFT_LINES;
}

/* With maps, a vertex starts with a loft_sample, at which they are evaluated. */
static loft_status create_mesh(const lf_shape *shape, lf_glu_mesh *m)
{
    static const uint32_t offsets[LOFT_MAX_ATTRIBUTES] = {
        [LOFT_SURFACE] = 0, [LOFT_UV] = 4, [LOFT_POSITION] = 12, [LOFT_NORMAL] = 24};
    loft_mesh_desc desc = {.attributes = LOFT_BIT(LOFT_POSITION) |
                                         (shape->is_curve ? 0 : LOFT_BIT(LOFT_NORMAL)),
                           .primitive = primitive_of(shape, m->sampling.display)};
    if (shape->value_stride) {
        desc.attributes |= LOFT_BIT(LOFT_SURFACE) | LOFT_BIT(LOFT_UV);
        desc.offsets = offsets;
    }
    return loft_mesh_create(shape->set->context, &desc, &m->mesh);
}

static loft_status evaluate_borders(const lf_shape *shape, const lf_glu_mesh *m)
{
    loft_context *context = shape->set->context;
    size_t count = 4 * lf_span_count(shape->spans.axis);
    uint32_t *rates = lf_alloc(&context->heap, count, sizeof *rates);
    if (!rates)
        return lf_leave(context, LOFT_ERROR_MEMORY);
    for (size_t k = 0; k < count; k++)
        rates[k] = m->sampling.segments[k % 2];
    loft_status status = loft_evaluate_adaptive(
        shape->set, &(loft_adaptive_desc){.edge_rates = rates, .grow = true}, m->mesh);
    lf_free(&context->heap, rates);
    return status;
}

static loft_status evaluate_vertices(const lf_shape *shape, const lf_glu_mesh *m)
{
    const lf_sampling *s = &m->sampling;
    if (!shape->is_trimmed && s->display == LOFT_GLU_OUTLINE_PATCH)
        return evaluate_borders(shape, m);
    if (!shape->is_trimmed)
        return loft_evaluate_grid(
            shape->set, &(loft_grid_desc){.segments = {s->segments[0], s->segments[1]}}, m->mesh);
    /* Floats cannot keep a tolerance that is small beside the distance from zero. */
    const double least_share = 1e-6;
    lf_box box = shape->set->box;
    double least = least_share * fmax(lf_length(box.low), lf_length(box.high));
    const loft_adaptive_desc desc = {
        .tolerance = fmax(s->tolerance, least), .capacity = MOST_TRIANGLES, .grow = true};
    return lf_evaluate_in_steps(shape->set, &desc, s->steps, m->mesh);
}

static loft_status evaluate_maps(const lf_shape *shape, lf_glu_mesh *m)
{
    loft_context *context = shape->set->context;
    /* Each set's mesh starts within a vertex, and so reaches into one more. */
    const lf_wanted values = {&m->values,
                              (m->mesh->contents.vertices + (uint64_t)1) * shape->value_stride};
    LF_TRY(LF_CALL(context, lf_reserve(&context->device, &values, 1, NULL)));
    for (uint32_t k = 0; k < 2 * LF_CHANNELS; k++) {
        const lf_glu_map *map = &shape->maps[k / 2];
        if (!map->sets[k % 2])
            continue;
        const loft_mesh_desc into_values = {.attributes = LOFT_BIT(LOFT_POSITION),
                                            .stride = shape->value_stride,
                                            .buffer = m->values.name,
                                            .buffer_offset = map->offset + k % 2 * sizeof(float)};
        loft_mesh *mesh;
        LF_TRY(loft_mesh_create(context, &into_values, &mesh));
        loft_status status = lf_evaluate_at_vertices(map->sets[k % 2], m->mesh, mesh);
        loft_mesh_destroy(mesh);
        LF_TRY(status);
    }
    return LOFT_OK;
}

loft_status lf_find_glu_mesh(lf_shape *shape, lf_sampling sampling, lf_glu_mesh **mesh)
{
    lf_glu_mesh *m = shape->meshes;
    for (lf_glu_mesh *known = shape->meshes; known < shape->meshes + LF_MESHES_A_SHAPE; known++) {
        if (known->mesh && lf_same_bits(&known->sampling, &sampling, sizeof sampling)) {
            known->last_use = shape->last_use;
            *mesh = known;
            return LOFT_OK;
        }
        m = known->last_use < m->last_use ? known : m;
    }
    lf_empty_glu_mesh(m);
    *m = (lf_glu_mesh){.sampling = sampling, .last_use = shape->last_use};
    loft_status status = create_mesh(shape, m);
    if (status == LOFT_OK)
        status = evaluate_vertices(shape, m);
    if (status == LOFT_OK && shape->value_stride && m->mesh->contents.vertices)
        status = evaluate_maps(shape, m);
    if (status == LOFT_OK)
        status = lf_index_glu_mesh(shape, m);
    if (status != LOFT_OK)
        lf_empty_glu_mesh(m);
    *mesh = m;
    return status;
}

static lf_input input_of(const loft_eval *eval, const lf_shape *shape, const lf_glu_mesh *m,
                         lf_channel channel)
{
    loft_attribute attribute = lf_channel_attribute(channel);
    const lf_layout *layout = &m->mesh->contents.layout;
    const lf_glu_map *map = &shape->maps[channel];
    bool auto_normal = !shape->is_curve && (eval->state.enabled >> LF_AUTO_NORMAL_BIT & 1);
    lf_input input = {.location = eval->mesh->locations[attribute],
                      .role =
                          channel == LF_INDEX ? LF_NO_ROLE : (lf_role)(LF_AS_VERTEX + (int)channel),
                      .components = 4,
                      .buffer = eval->current_buffer,
                      .offset = channel * sizeof(lf_float4)};
    if (channel == LF_POSITION || (channel == LF_NORMAL && auto_normal)) {
        input.components = 3;
        input.buffer = m->mesh->vertices;
        input.offset = layout->offsets[attribute];
        input.stride = layout->stride;
    } else if (map->size) {
        input.components = map->size;
        input.buffer = m->values;
        input.offset = map->offset;
        input.stride = shape->value_stride;
    }
    return input;
}

static loft_status draw(loft_eval *eval, const lf_shape *shape, lf_glu_mesh *m)
{
    lf_device *device = &eval->context->device;
    const lf_contents *contents = &m->mesh->contents;
    uint32_t feeding;
    LF_TRY(lf_choose_feeding(device, true, &feeding));
    if (feeding & LF_FEED_LOCATIONS) {
        LF_TRY(lf_reserve(device, &(lf_wanted){&eval->current_buffer, sizeof eval->state.current},
                          1, NULL));
        lf_replace(device, eval->current_buffer, eval->state.current, sizeof eval->state.current);
    }
    lf_input inputs[LF_CHANNELS];
    for (lf_channel channel = 0; channel < LF_CHANNELS; channel++)
        inputs[channel] = input_of(eval, shape, m, channel);
    lf_vertex_array_set(device, &m->array, feeding, lf_glu_indices(m), inputs, LF_CHANNELS);
    lf_begin_draw(device, m->array);
    uint32_t strip = m->sampling.segments[0] + 1; /* a stipple runs on along each span of a curve */
    for (uint32_t first = 0; shape->is_curve && first < contents->vertices; first += strip)
        lf_draw_vertices(device, GL_LINE_STRIP, first, strip);
    if (!shape->is_curve)
        lf_draw_indices(device, m->mode, 0, m->count);
    return LOFT_OK;
}

loft_status lf_draw_glu_mesh(loft_eval *eval, const lf_shape *shape, lf_glu_mesh *mesh)
{
    return mesh->count ? LF_CALL(eval->context, draw(eval, shape, mesh)) : LOFT_OK;
}
