/* The indices that a GLU surface is drawn with, where those of its mesh would not look as libGLU's.
 */
#include "glu/shape.h"

#include <stdlib.h>

/* Flat shading colours a triangle by its last vertex. libGLU's strips end both triangles of a
 * square in the same column of vertices, so the colours change in even bands. */
static void append_strip(lf_filler *filler, uint32_t first, uint32_t columns)
{
    for (uint32_t corner = first; corner + 1 < first + columns; corner++) {
        uint32_t above = corner + columns;
        const uint32_t square[] = {above, corner, above + 1, above + 1, corner, corner + 1};
        lf_append(filler, square, sizeof square);
    }
}

static loft_status index_strips(lf_device *device, const lf_shape *shape, lf_glu_mesh *m)
{
    const uint32_t columns = m->sampling.segments[0] + 1, rows = m->sampling.segments[1] + 1;
    const uint32_t spans = (uint32_t)lf_span_count(shape->spans.axis);
    m->mode = GL_TRIANGLES;
    m->count = 6 * spans * (columns - 1) * (rows - 1);
    LF_TRY(lf_reserve(device, &(lf_wanted){&m->own_indices, (uint64_t)m->count * sizeof(uint32_t)},
                      1, NULL));
    lf_filler filler;
    lf_start_filling(&filler, device, m->own_indices);
    for (uint32_t span = 0; span < spans; span++) {
        for (uint32_t j = 0; j + 1 < rows; j++)
            append_strip(&filler, (span * rows + j) * columns, columns);
    }
    lf_end_filling(&filler);
    return LOFT_OK;
}

/* ---- The outlines of a trimmed surface's triangles ---- */

static int compare_sides(const void *a, const void *b)
{
    uint64_t x = *(const uint64_t *)a, y = *(const uint64_t *)b;
    return (x > y) - (x < y);
}

/* A side has its lower end in the upper 32 bits. Each is drawn once. */
static void fill_lines(lf_device *device, lf_glu_mesh *m, const uint32_t *indices, uint64_t *sides)
{
    const uint32_t count = m->mesh->contents.indices;
    for (uint32_t k = 0; k < count; k++) {
        uint64_t from = indices[k], to = indices[k % 3 == 2 ? k - 2 : k + 1];
        sides[k] = LF_MIN(from, to) << 32 | LF_MAX(from, to);
    }
    qsort(sides, count, sizeof *sides, compare_sides);
    lf_filler filler;
    lf_start_filling(&filler, device, m->own_indices);
    m->mode = GL_LINES;
    m->count = 0;
    for (uint32_t k = 0; k < count; k++) {
        if (k && sides[k] == sides[k - 1])
            continue;
        const uint32_t ends[2] = {(uint32_t)(sides[k] >> 32), (uint32_t)sides[k]};
        lf_append(&filler, ends, sizeof ends);
        m->count += 2;
    }
    lf_end_filling(&filler);
}

static loft_status index_outlines(lf_device *device, lf_glu_mesh *m)
{
    const uint32_t count = m->mesh->contents.indices;
    LF_TRY(lf_reserve(device, &(lf_wanted){&m->own_indices, (uint64_t)count * 2 * sizeof(uint32_t)},
                      1, NULL));
    uint32_t *indices = lf_alloc(device->heap, count, sizeof *indices);
    uint64_t *sides = lf_alloc(device->heap, count, sizeof *sides);
    loft_status status = indices && sides ? LOFT_OK : LOFT_ERROR_MEMORY;
    if (status == LOFT_OK)
        status = lf_download(device, m->mesh->indices, 0, indices, count * sizeof *indices);
    if (status == LOFT_OK)
        fill_lines(device, m, indices, sides);
    lf_free(device->heap, indices);
    lf_free(device->heap, sides);
    return status;
}

loft_status lf_index_glu_mesh(const lf_shape *shape, lf_glu_mesh *m)
{
    loft_context *context = m->mesh->context;
    m->mode = lf_mode_of(m->mesh->contents.size);
    m->count = m->mesh->contents.indices;
    if (shape->is_curve || !m->count)
        return LOFT_OK;
    if (!shape->is_trimmed && m->sampling.display == LOFT_GLU_FILL)
        return LF_CALL(context, index_strips(&context->device, shape, m));
    if (shape->is_trimmed && m->sampling.display == LOFT_GLU_OUTLINE_POLYGON)
        return LF_CALL(context, index_outlines(&context->device, m));
    return LOFT_OK;
}
