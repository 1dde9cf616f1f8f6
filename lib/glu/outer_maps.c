#include "glu/renderer.h"

static bool has_target(lf_glu_inputs inputs, uint32_t target)
{
    LF_FOR_INPUTS (input, inputs)
        if (input->target == target)
            return true;
    return false;
}

/* Replaces `order` numbers of a Bezier curve by those of its part [from, to], which may reach
 * outside [0, 1]. Number k is the curve's blossom at k times `to`, and otherwise `from`. */
static void take_part(float *numbers, size_t stride, uint32_t order, double from, double to)
{
    double part[LOFT_MAX_ORDER], row[LOFT_MAX_ORDER] = {0};
    for (uint32_t k = 0; k < order; k++) {
        for (uint32_t i = 0; i < order; i++)
            row[i] = numbers[i * stride];
        for (uint32_t level = 1; level < order; level++)
            for (uint32_t i = 0; i + level < order; i++)
                row[i] += (level <= k ? to : from) * (row[i + 1] - row[i]);
        part[k] = row[0];
    }
    for (uint32_t k = 0; k < order; k++)
        numbers[k * stride] = (float)part[k];
}

/* Writes the map as one span over the parameters `ends`. A map of order 1 becomes one of order 2.
 */
static void write_map(lf_glu_input *input, const lf_map *map, const double *points,
                      float ends[2][2])
{
    float *numbers = (float *)(input + 1);
    for (int d = 0; d < 2; d++)
        for (size_t k = 0; k < lf_knot_count(input, d); k++)
            *numbers++ = ends[d][k >= input->order[d]];
    const size_t size = input->size, row = input->count[0] * size, total = input->count[1] * row;
    for (size_t k = 0; k < total; k++) {
        size_t i = k % row / size % map->order[0], j = k / row % map->order[1];
        numbers[k] = (float)points[(i * map->order[1] + j) * size + k % size];
    }
    for (int d = 0; d < 2 && input->order[d]; d++) {
        const double *domain = map->domain[d], length = domain[1] - domain[0];
        for (size_t k = 0; k < total; k++)
            if (d ? k < row : k % row < size) /* the first number of a line in that direction */
                take_part(numbers + k, d ? row : size, input->order[d],
                          (ends[d][0] - domain[0]) / length, (ends[d][1] - domain[0]) / length);
    }
}

bool lf_add_outer_maps(loft_glu *glu, size_t start, const loft_eval *eval)
{
    const size_t bytes = glu->inputs.count - start;
    const lf_glu_input *vertices = lf_vertex_input((lf_glu_inputs){glu->inputs.at + start, bytes});
    if (!vertices)
        return true;
    const int directions = vertices->order[1] ? 2 : 1;
    float ends[2][2] = {{0}};
    const float *knots = lf_input_numbers(vertices);
    for (int d = 0; d < directions; knots += lf_knot_count(vertices, d++)) {
        ends[d][0] = knots[vertices->order[d] - 1];
        ends[d][1] = knots[vertices->count[d]];
    }
    uint32_t enabled = eval->state.enabled >> (directions - 1) * LF_TARGETS_EACH;
    for (uint32_t target = 0; target < LF_VERTEX_3; target++) {
        if (!(enabled >> target & 1) ||
            has_target((lf_glu_inputs){glu->inputs.at + start, bytes}, target))
            continue;
        const lf_map *map = &eval->maps[directions - 1][target];
        lf_glu_input input = {.target = target, .count = {1, 1}, .size = map->components};
        for (int d = 0; d < directions; d++)
            input.order[d] = input.count[d] = LF_MAX(map->order[d], 2);
        if (!LF_RESERVE(&glu->heap, glu->inputs, lf_input_bytes(&input)))
            return false;
        lf_glu_input *kept = (lf_glu_input *)(void *)(glu->inputs.at + glu->inputs.count);
        *kept = input;
        write_map(kept, map, lf_map_points(eval, map), ends);
        glu->inputs.count += lf_input_bytes(&input);
    }
    return true;
}
