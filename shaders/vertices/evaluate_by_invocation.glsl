// For CPUs: an invocation takes a whole task, and keeps each line's columns in its own variables.

#include "vertices/weak_normals.glsl"

struct Line {
    Blend columns[ROW];
};

// The whole basis at one parameter.
struct Terms {
    vec2 ts;
    Term at[PAIRS];
    float unity;
};

Terms terms(Binomials c, vec2 ts)
{
    Terms all;
    Basis b = start_basis(c.degree, ts);
    for (int i = PAIRS - 1; i >= 0; i--)
        all.at[i] = next_term(b, i, c.at[i]);
    all.ts = ts;
    all.unity = unity(b);
    return all;
}

// A column of the net, folded.
struct Column {
    vec4 at[2 * PAIRS_ACROSS];
};

Column load_column(OrientedNet net, int k)
{
    Column column;
    for (int j = 0; j < 2 * PAIRS_ACROSS; j++)
        column.at[j] = net_point(net, k, j);
    return column;
}

Blend blend_column(Column column, Terms across)
{
    Sum sum = start_sum(across.ts, column.at[0], column.at[1]);
    for (int i = PAIRS_ACROSS - 1; i >= 0; i--)
        add_pair(sum, across.at[i], column.at[2 * i], column.at[2 * i + 1], i == PAIRS_ACROSS - 1);
    return finish_sum(sum, across.unity);
}

LinePoint blend_line(Line line, Terms along)
{
    LineSum sum = start_line_sum(along.ts, line.columns[0], line.columns[1]);
    for (int i = PAIRS - 1; i >= 0; i--)
        add_columns(sum, along.at[i], line.columns[2 * i], line.columns[2 * i + 1], i == PAIRS - 1);
    return finish_line_sum(sum, along.unity);
}

#if PAIRS == 2
Column held_net[ROW]; // small enough to load once for all the lines

void hold_net(OrientedNet net)
{
    for (int k = 0; k < ROW; k++)
        held_net[k] = load_column(net, k);
}

Line contract(OrientedNet net, Terms across)
{
    Line line;
    for (int k = 0; k < ROW; k++)
        line.columns[k] = blend_column(held_net[k], across);
    return line;
}
#else
void hold_net(OrientedNet net)
{
}

// The loop stays rolled, and shifting keeps the indices constant, so the line stays in registers.
// Padding is a copy of the last column, which has no weight there.
Line contract(OrientedNet net, Terms across)
{
    Line line;
    int last = folded_length(net.order.y) - 1, k = last;
    do MASKED {
        Blend column = blend_column(load_column(net, k), across);
        for (int i = ROW - 1; i >= 0; i--) {
            bool fresh = i == 0 || k == last;
            line.columns[i].value = fresh ? column.value : line.columns[max(i - 1, 0)].value;
            line.columns[i].slope = fresh ? column.slope : line.columns[max(i - 1, 0)].slope;
        }
    } while (--k >= 0);
    return line;
}
#endif

vec2 line_normal_scale(Line line)
{
    vec4 size = vec4(0.0);
    for (int k = 0; k < ROW; k++)
        size = max(size, column_size(line.columns[k], line.columns[0].value));
    return normal_scale(size, line.columns[0].value);
}

void run(Task task)
{
    OrientedNet net = oriented_net(task);
    Binomials c_across = binomials(net.order.x), c_along = binomials(net.order.y);
    uvec2 weak_lines = uvec2(0u), weak_vertices = uvec2(0u);
    hold_net(net);

    uint l = 0u;
    do {
        Terms across = terms(c_across, parameter_across(task.parameters, l));
        Line line = contract(net, across);
        vec2 scale = line_normal_scale(line);
        uvec2 weak = uvec2(0u);

        uint i = 0u, slot = task.slot + l * task.line_step;
        do {
            Terms along = terms(c_along, parameter_along(task.parameters, l, i));
            if (write_vertex(task, slot + i, blend_line(line, along), across.ts, along.ts, scale))
                mark(weak, i);
        } while (++i < task.run);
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
