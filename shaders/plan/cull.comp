// One work group: drops the ranges of parts that have no visible instance at their level, by summing
// only the others into the ranges' starts. It sizes the dispatches that then work on those.

#include "kernel.glsl"

uniform uint arg_words[CULL_ARGS_WORDS];
CullArgs args = read_cull_args(arg_words, FIRST_ARG_WORD);

#include "plan/layout.glsl"
#include "plan/part.glsl"
#include "plan/part_table.glsl"

layout(std430, binding = SLOT_RANGES) buffer Ranges { uint range_words[]; };
layout(std430, binding = SLOT_SUMS) buffer SumWords { uint sum_words[]; };

// A lane is one invocation of the group. Each sums some consecutive ranges: chunks, cells and surfaces.
shared uvec3 lane_sums[GROUP_SIZE];

uvec3 size_of(uint number)
{
    CellRange range = read_cell_range(range_words, number * CELL_RANGE_WORDS);
    return state_of(range.state).most == 0u ? uvec3(0u) : uvec3(chunks_of(range), range.cells, range.surfaces);
}

void put_start(uint number, uvec3 before)
{
    write_range_start(range_words, 4u * args.window.start_entry + number * RANGE_START_WORDS,
                      RangeStart(before.x, before.y, before.z));
}

void finish(uvec3 total)
{
    GroupArgs groups = args.groups;
    WRITE_GROUPS(sum_words, SUMS_COUNT_GROUPS_AT, min(total.x, groups.most_chunks), groups.chunk_tasks, groups.max_groups)
    WRITE_GROUPS(sum_words, SUMS_DEMAND_GROUPS_AT, min(total.y, groups.most_cells), groups.cell_tasks, groups.max_groups)
    put_start(args.window.end_range, total);
}

void main()
{
    uint count = args.window.end_range;
    uint lane = gl_LocalInvocationID.x, share = (count + GROUP_SIZE - 1u) / GROUP_SIZE;
    uint first = min(lane * share, count), end = min(first + share, count);
    uvec3 own = uvec3(0u);
    for (uint number = first; number < end; number++)
        own += size_of(number);
    lane_sums[lane] = own;
    wait_for_group();

    uvec3 before = uvec3(0u);
    for (uint other = 0u; other < lane; other++)
        before += lane_sums[other];
    for (uint number = first; number < end; number++) {
        put_start(number, before);
        before += size_of(number);
    }
    if (lane == GROUP_SIZE - 1u)
        finish(before);
}
