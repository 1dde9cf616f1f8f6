// Evaluates what a GL-shaped evaluator recorded. The CPU has cut it into tasks, and has worked out
// every parameter in double, so that mesh and point calls agree exactly.

#include "kernel.glsl"
#include "task.glsl"

TABLE(4, tasks); // two entries each
TABLE(5, parameters);
uint first_task = arg(6), point_bias = arg(7), parameter_bias = arg(8);

// Beside the orders: these flags, and from bit 20 up the scatter. With a scatter, each line is one
// vertex with both parameters of its own, that many after the last.
const uint TASK_ALONG_U = 1u << 16, TASK_UNIFORM = 1u << 17;
bool uniform_task;

vec2 parameter_across(Task task, uint line)
{
    return uniform_task ? vec2(0.0, 1.0) : uintBitsToFloat(pair_in(parameters, task.start.x + line * task.rate.x));
}

vec2 parameter_along(Task task, uint line, uint vertex)
{
    return uniform_task ? vec2(0.0, 1.0) : uintBitsToFloat(pair_in(parameters, task.start.y + line * task.rate.y + vertex));
}

bool may_store(uint slot)
{
    return true;
}

#include "evaluate.glsl"

void main()
{
    uint id = invocation();
    if (id >= arg(1))
        return;
    uvec4 a = entry_of(tasks, first_task + 2u * id), b = entry_of(tasks, first_task + 2u * id + 1u);

    Task task;
    task.net = unpack_net(a.x + point_bias, a.y);
    task.along_u = (a.y & TASK_ALONG_U) != 0u;
    task.count = uvec2(a.z & 65535u, a.z >> 16);
    task.slot = a.w - slice_first;
    task.start = b.xy + parameter_bias;
    task.rate = uvec2(max(a.y >> 20, 1u), a.y >> 20);
    uniform_task = (a.y & TASK_UNIFORM) != 0u;
    task.step = b.zw;
    task.frame = vec4(0.0, 0.0, 1.0, 1.0);
    task.surface = 0u;
    run(task);
}
