// evaluate_by_invocation.glsl for the grids of cubic.glsl.

#include "vertices/weak_normals.glsl"

// A CPU driver runs both sides of a branch, so the positions on a border are written again by a loop
// of their own. On other lines it ends at once.
void write_border(Task task, uint slot, Cubic points, bool is_border)
{
    for (uint i = 0u; is_border && i < task.run; i++) {
        Vertex v;
        v.value.xyz = symmetric_point(points, parameter_along(task.parameters, 0u, i));
        store_vertex(slot + i, v, WORD_MASK(AT_VALUE, VALUE_SIZE));
    }
}

void run(Task task)
{
    Cubic a = net_column(task.net, 0u), b = net_column(task.net, 1u);
    Cubic c = net_column(task.net, 2u), d = net_column(task.net, 3u);
    uvec2 weak_lines = uvec2(0u), weak_vertices = uvec2(0u);
    uint l = 0u;
    do {
        vec2 v = parameter_across(task.parameters, l);
        CubicLine line = cubic_line(
            Cubic(symmetric_point(a, v), symmetric_point(b, v), symmetric_point(c, v), symmetric_point(d, v)),
            Cubic(third_of_slope(a, v), third_of_slope(b, v), third_of_slope(c, v), third_of_slope(d, v)));
        uvec2 weak = uvec2(0u);
        uint i = 0u, slot = task.slot + l * task.line_step;
        do {
            vec2 u = parameter_along(task.parameters, l, i);
            if (write_vertex(task, slot + i, point_on(line, u), v, u, line.scale))
                mark(weak, i);
        } while (++i < task.run);
        write_border(task, slot, line.points, is_on_border(v));
        if (weak != uvec2(0u))
            mark(weak_lines, l);
        weak_vertices |= weak;
    } while (++l < task.lines);
#if AT_NORMAL >= 0
    mend_normals(task, weak_lines, weak_vertices);
#endif
}

void main()
{
    Task task;
    if (find_task(invocation(args.range), task))
        run(task);
}
