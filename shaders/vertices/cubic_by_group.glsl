// evaluate_by_group.glsl for the grids of cubic.glsl.

#include "vertices/group_tasks.glsl"

shared vec3 column_points[4 * GROUP_LINES], column_thirds[4 * GROUP_LINES];
shared CubicLine lines[GROUP_LINES];

void contract(uint column)
{
    Task task = line_tasks[column / 4u];
    if (task.run == 0u)
        return;
    Cubic points = net_column(task.net, column % 4u);
    vec2 across = parameter_across(task.parameters, 0u);
    column_points[column] = symmetric_point(points, across);
    column_thirds[column] = third_of_slope(points, across);
}

#define CUBIC_AT(list, first) Cubic(list[first], list[(first) + 1u], list[(first) + 2u], list[(first) + 3u])

void evaluate_vertex(uint line, uint i)
{
    Task task = line_tasks[line];
    vec2 along = parameter_along(task.parameters, 0u, i), across = parameter_across(task.parameters, 0u);
    LinePoint here = point_on(lines[line], along);
    if (is_on_border(across))
        here.value.xyz = symmetric_point(lines[line].points, along);
    if (write_vertex(task, task.slot + i, here, across, along, lines[line].scale))
        mend_normal(task, 0u, i);
}

void main()
{
    uint lane = gl_LocalInvocationID.x;
    if (lane < GROUP_LINES)
        fetch_task(lane);
    wait_for_group();

    for (uint column = lane; column < 4u * GROUP_LINES; column += GROUP_SIZE)
        contract(column);
    wait_for_group();

    if (lane < GROUP_LINES && line_tasks[lane].run != 0u)
        lines[lane] = cubic_line(CUBIC_AT(column_points, 4u * lane), CUBIC_AT(column_thirds, 4u * lane));
    wait_for_group();

    // The vertices are numbered straight through, as if each line had a whole run.
    float inverse_run = 1.0 / float(args.tile.x);
    for (uint vertex = lane; vertex < GROUP_LINES * args.tile.x; vertex += GROUP_SIZE) {
        uint line = uint((float(vertex) + 0.5) * inverse_run), i = vertex - line * args.tile.x;
        if (i < line_tasks[line].run)
            evaluate_vertex(line, i);
    }
}
