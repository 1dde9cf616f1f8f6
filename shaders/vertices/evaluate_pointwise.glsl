// Runs the tasks of a POINTWISE pass, which contracts no lines. Invocations share the tasks as they do
// in the other passes, so that all take the same dispatch.

#if POINTWISE == POINTWISE_BENDING
#include "vertices/bending.glsl"
#endif

void write_point(Task task, uint line, uint i)
{
    bool along_u = runs_along_u(task.parameters);
    vec2 across = parameter_across(task.parameters, line), along = parameter_along(task.parameters, line, i);
    vec2 u = along_u ? along : across, v = along_u ? across : along;
    uint slot = task.slot + line * task.line_step + i;
    if (!may_store(slot))
        return;
#if POINTWISE == POINTWISE_BENDING
    write_bending(slot, BendingSite(task.net, u, v, task.frame.width, vec2(0.0), false));
#else
    PlaceRecord place = PlaceRecord(task.frame.surface, u, v); // without frames, a patch is a surface
    write_place_record(out_words, args.vertices.first_word + slot * PLACE_RECORD_WORDS, place);
#endif
}

#if COALESCED
#include "vertices/group_tasks.glsl"

void main()
{
    uint lane = gl_LocalInvocationID.x;
    if (lane < GROUP_LINES)
        fetch_task(lane);
    wait_for_group();
    for (uint line = 0u, i = lane; seek_vertex(line, i); i += GROUP_SIZE)
        write_point(line_tasks[line], 0u, i);
}
#else
void main()
{
    Task task;
    if (!find_task(invocation(args.range), task))
        return;
    uint k = 0u;
    do MASKED {
        write_point(task, k / task.run, k % task.run);
    } while (++k < task.lines * task.run);
}
#endif
