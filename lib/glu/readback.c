#include "glu/readback.h"

#include "compat/immediate.h"
#include "glu/callbacks.h"

enum { AUTO_NORMAL = LF_CHANNELS };

static lf_float4 value_at(const void *bytes, size_t offset, uint32_t size)
{
    lf_float4 value = {{0, 0, 0, 1}};
    memcpy(&value, (const char *)bytes + offset, size * sizeof(float));
    return value;
}

static loft_status download(const lf_shape *shape, const lf_glu_mesh *m, lf_readback *r)
{
    lf_device *device = &m->mesh->context->device;
    const lf_contents *contents = &m->mesh->contents;
    const lf_layout *layout = &contents->layout;
    size_t count = contents->vertices, own_bytes = count * layout->stride;
    unsigned char *bytes = lf_alloc(r->heap, count, layout->stride + shape->value_stride);
    r->indices = lf_alloc(r->heap, r->count, sizeof *r->indices);
    r->vertices = lf_alloc(r->heap, count, sizeof *r->vertices);
    loft_status status = bytes && r->indices && r->vertices ? LOFT_OK : LOFT_ERROR_MEMORY;
    if (status == LOFT_OK)
        status = lf_download(device, m->mesh->vertices, 0, bytes, own_bytes);
    if (status == LOFT_OK)
        status = lf_download(device, m->values, 0, bytes + own_bytes, count * shape->value_stride);
    if (status == LOFT_OK && !shape->is_curve)
        status = lf_download(device, lf_glu_indices(m), 0, r->indices, r->count * sizeof(uint32_t));
    if (status != LOFT_OK) {
        lf_free(r->heap, bytes);
        return status;
    }
    for (uint32_t k = 0; shape->is_curve && k < r->count; k++)
        r->indices[k] = k;
    for (size_t v = 0; v < count; v++) {
        lf_float4 *vertex = r->vertices[v];
        vertex[LF_POSITION] =
            value_at(bytes, v * layout->stride + layout->offsets[LOFT_POSITION], 3);
        if (r->has_auto_normal)
            vertex[AUTO_NORMAL] =
                value_at(bytes, v * layout->stride + layout->offsets[LOFT_NORMAL], 3);
        for (int c = LF_NORMAL; c < LF_CHANNELS; c++)
            if (r->has[c])
                vertex[c] =
                    value_at(bytes, own_bytes + v * shape->value_stride + shape->maps[c].offset,
                             shape->maps[c].size);
    }
    lf_free(r->heap, bytes);
    return LOFT_OK;
}

loft_status lf_read_back(const lf_shape *shape, const lf_glu_mesh *m, lf_readback *r)
{
    loft_context *context = m->mesh->context;
    const lf_contents *contents = &m->mesh->contents;
    *r = (lf_readback){.heap = &context->heap,
                       .mode = shape->is_curve ? GL_LINE_STRIP : m->mode,
                       .strip = shape->is_curve ? m->sampling.segments[0] + 1 : m->count,
                       .count = shape->is_curve ? contents->vertices : m->count,
                       .has_auto_normal = !shape->is_curve};
    for (int c = LF_NORMAL; c < LF_CHANNELS; c++)
        r->has[c] = shape->maps[c].size > 0;
    return r->count ? LF_CALL(context, download(shape, m, r)) : LOFT_OK;
}

void lf_free_readback(lf_readback *r)
{
    lf_free(r->heap, r->indices);
    lf_free(r->heap, r->vertices);
}

void lf_call_back(const loft_glu *glu, const lf_readback *r)
{
    lf_glu_vertex vertex;
    memcpy(vertex.has, r->has, sizeof vertex.has);
    vertex.has[LF_NORMAL] |= r->has_auto_normal;
    for (uint32_t first = 0; first < r->count; first += r->strip) {
        lf_call_begin(glu, r->mode);
        for (uint32_t k = first; k < first + r->strip; k++) {
            const lf_float4 *values = r->vertices[r->indices[k]];
            memcpy(vertex.values, values, sizeof vertex.values);
            if (!r->has[LF_NORMAL])
                vertex.values[LF_NORMAL] = values[AUTO_NORMAL];
            lf_call_vertex(glu, &vertex);
        }
        lf_call_end(glu);
    }
}

void lf_emit(const lf_readback *r, loft_eval *eval, bool auto_normal)
{
    auto_normal = auto_normal && r->has_auto_normal;
    lf_push_current_values(eval);
    for (uint32_t first = 0; first < r->count; first += r->strip) {
        lf_begin_primitive(eval, r->mode);
        for (uint32_t k = first; k < first + r->strip; k++) {
            const lf_float4 *vertex = r->vertices[r->indices[k]];
            if (auto_normal || r->has[LF_NORMAL])
                lf_set_attribute(eval, LOFT_NORMAL,
                                 vertex[auto_normal ? AUTO_NORMAL : LF_NORMAL].at);
            for (int c = LF_COLOR; c < LF_CHANNELS; c++)
                if (r->has[c])
                    lf_set_attribute(eval, lf_channel_attribute((lf_channel)c), vertex[c].at);
            lf_set_attribute(eval, LOFT_POSITION, vertex[LF_POSITION].at);
        }
        lf_end_primitive(eval);
    }
    lf_pop_current_values(eval);
}
