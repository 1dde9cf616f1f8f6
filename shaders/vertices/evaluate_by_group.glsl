// For GPUs: a work group takes GROUP_LINES tasks of one line each. A lane is one of its invocations.
//
// The lanes contract the lines into shared memory, and then take the vertices in turn. So a lane
// needs few registers at any order, and neighbouring lanes write neighbouring vertices.

#include "vertices/group_tasks.glsl"

shared Blend columns[GROUP_LINES * ROW]; // each line's, folded
shared vec2 line_binomials[GROUP_LINES * PAIRS]; // x across the line, and y along it
shared vec2 normal_scales[GROUP_LINES];

void find_binomials(uint line)
{
    uvec2 order = oriented_net(line_tasks[line]).order;
    Binomials across = binomials(order.x), along = binomials(order.y);
    for (int i = 0; i < PAIRS; i++)
        line_binomials[line * PAIRS + i] = vec2(across.at[i], along.at[i]);
}

void contract(uint line, int k)
{
    Task task = line_tasks[line];
    OrientedNet net = oriented_net(task);
    if (task.run == 0u || k >= folded_length(net.order.y))
        return;
    Basis b = start_basis(int(net.order.x) - 1, parameter_across(task.parameters, 0u));
    Sum sum = start_sum(b.ts, net_point(net, k, 0), net_point(net, k, 1));
    int i = b.degree / 2;
    do MASKED {
        Term term = next_term(b, i, line_binomials[line * PAIRS + i].x);
        add_pair(sum, term, net_point(net, k, 2 * i), net_point(net, k, 2 * i + 1), false);
    } while (--i >= 0);
    columns[line * ROW + k] = finish_sum(sum, unity(b));
}

void find_normal_scale(uint line)
{
    if (line_tasks[line].run == 0u)
        return;
    Task task = line_tasks[line];
    int length = folded_length(task.net.order[runs_along_u(task.parameters) ? 0 : 1]);
    vec4 first = columns[line * ROW].value, size = vec4(0.0);
    for (int k = 0; k < length; k++)
        size = max(size, column_size(columns[line * ROW + k], first));
    normal_scales[line] = normal_scale(size, first);
}

void evaluate_vertex(uint line, uint i)
{
    Task task = line_tasks[line];
    Basis b = start_basis(int(oriented_net(task).order.y) - 1, parameter_along(task.parameters, 0u, i));
    LineSum sum = start_line_sum(b.ts, columns[line * ROW], columns[line * ROW + 1u]);
    int pair = b.degree / 2;
    do MASKED {
        Term term = next_term(b, pair, line_binomials[line * PAIRS + pair].y);
        uint low = line * ROW + 2 * pair;
        add_columns(sum, term, columns[low], columns[low + 1u], false);
    } while (--pair >= 0);

    LinePoint here = finish_line_sum(sum, unity(b));
    vec2 across = parameter_across(task.parameters, 0u);
    if (write_vertex(task, task.slot + i, here, across, b.ts, normal_scales[line]))
        mend_normal(task, 0u, i);
}

void main()
{
    uint lane = gl_LocalInvocationID.x;
    if (lane < GROUP_LINES) {
        if (fetch_task(lane))
            find_binomials(lane);
    }
    wait_for_group();

    for (uint column = lane; column < GROUP_LINES * ROW; column += GROUP_SIZE)
        contract(column / ROW, int(column % ROW));
    wait_for_group();

#if AT_NORMAL >= 0
    if (lane < GROUP_LINES)
        find_normal_scale(lane);
    wait_for_group();
#endif
    for (uint line = 0u, i = lane; seek_vertex(line, i); i += GROUP_SIZE)
        evaluate_vertex(line, i);
}
