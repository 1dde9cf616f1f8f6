#include "lines.h"

#include <stdlib.h>
#include <string.h>

typedef struct line_end {
    uint32_t instance;
    float plane, position[3];
} line_end;

static line_end end_at(const loft_mesh_info *info, const loft_mesh_data *data, size_t index)
{
    const char *vertex = (const char *)data->vertices + (size_t)data->indices[index] * info->stride;
    line_end end = {0};
    memcpy(&end.instance, vertex + info->offsets[LOFT_INSTANCE], info->sizes[LOFT_INSTANCE]);
    memcpy(&end.plane, vertex + info->offsets[LOFT_INDEX], info->sizes[LOFT_INDEX]);
    memcpy(end.position, vertex + info->offsets[LOFT_POSITION], sizeof end.position);
    return end;
}

static int compare_bits(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(line_end));
}

static size_t count_unmatched(line_end *starts, line_end *ends, size_t count)
{
    qsort(starts, count, sizeof *starts, compare_bits);
    qsort(ends, count, sizeof *ends, compare_bits);
    size_t matched = 0;
    for (size_t s = 0, e = 0; s < count && e < count;) {
        const int order = compare_bits(starts + s, ends + e);
        matched += order == 0;
        s += order <= 0;
        e += order >= 0;
    }
    return count - matched;
}

line_totals measure_lines(loft_mesh *mesh, int instance, int plane)
{
    loft_mesh_info info;
    loft_mesh_data data;
    loft_mesh_get_info(mesh, &info);
    line_end *starts = loft_mesh_read(mesh, &data) == LOFT_OK
                           ? calloc((size_t)data.index_count + 1, sizeof *starts)
                           : NULL;
    if (!starts)
        abort();
    line_end *ends = starts + data.index_count / 2;
    line_totals totals = {0};
    for (size_t k = 0; k < data.index_count; k += 2) {
        const line_end start = end_at(&info, &data, k), end = end_at(&info, &data, k + 1);
        if ((instance != ANY_NUMBER && start.instance != (uint32_t)instance) ||
            (plane != ANY_NUMBER && start.plane != (float)plane))
            continue;
        const vec a = vec_floats(start.position), b = vec_floats(end.position);
        totals.length += vec_distance(a, b);
        totals.area = vec_sum(totals.area, vec_cross(a, b), 0.5);
        starts[totals.count] = start;
        ends[totals.count++] = end;
    }
    totals.open_ends = count_unmatched(starts, ends, totals.count);
    free(starts);
    return totals;
}
