// One work group: turns the chunks' sums into offsets, and fills in the indirect dispatches.
// If the mesh would not fit, it picks a coarsening that must fit, and has the items counted again.

#include "kernel.glsl"

uniform uint arg_words[TOTAL_ARGS_WORDS];
TotalArgs args = read_total_args(arg_words, FIRST_ARG_WORD);

#include "plan/plan.glsl"
#include "plan/ranges.glsl"
#include "plan/assignment.glsl"

layout(std430, binding = SLOT_DEMANDS) readonly buffer Demands { uint demands[]; };

// A lane is one invocation of the group. Each sums some consecutive chunks.
shared Amounts lane_amounts[GROUP_SIZE];
shared Wishes lane_wishes[GROUP_SIZE];

// With every rate times k, rounded down, an item has at most 4 + k (its primitives outside inner
// quadrilaterals) + k^2 (those inside). This solves for the k at which the sum is the capacity.
float coarsening_to_fit(Wishes wishes)
{
    const float FOR_ROUNDING = 0.998; // of the sums, which are floats
    float room = max(float(args.capacity) - 4.0 * wishes.items, 0.0) / wishes.primitives;
    float square = 2.0 * wishes.inner_quadrilaterals / wishes.primitives;
    float linear = max(1.0 - square, 1e-4);
    return FOR_ROUNDING * 2.0 * room / (linear + sqrt(linear * linear + 4.0 * square * room));
}

void finish(uint chunks, Amounts total, Wishes wishes)
{
    write_amounts(sum_words, chunk_word(chunks) + CHUNK_AMOUNTS_AT, total);
    bool fits = total.primitives <= args.capacity;
    if (!args.recounted) {
        bool limited = demands[RATE_LIMITED_WORD] != 0u || args.too_fine;
        sum_words[TOTALS_COARSENED_AT] = (limited ? RATE_LIMITED : 0u) | (fits ? 0u : COARSENED_TO_FIT);
        sum_words[TOTALS_WANTED_PRIMITIVES_AT] = floatBitsToUint(wishes.primitives);
        sum_words[SUMS_COARSENING_AT] = floatBitsToUint(fits ? 1.0 : coarsening_to_fit(wishes));
        uint recounted = fits ? 0u : min(chunks, args.groups.most_chunks);
        WRITE_GROUPS(sum_words, SUMS_RECOUNT_GROUPS_AT, recounted, args.groups.chunk_tasks, args.groups.max_groups)
        WRITE_GROUPS(sum_words, SUMS_RETOTAL_GROUPS_AT, fits ? 0u : 1u, 1u, 1u)
    }
    if (!fits)
        total = Amounts(0u, 0u, 0u);
    sum_words[TOTALS_VERTICES_AT] = args.nodes + total.vertices; // the totals come first in the sums
    sum_words[TOTALS_PRIMITIVES_AT] = total.primitives;
    sum_words[TOTALS_DRAWN_AT] = 0u;
    sum_words[TOTALS_DRAWN_AT + 1u] = 0u;
    uint vertex_tasks = VERTEX_TASKS_ARE_UNITS ? total.units : total.vertices;
    uint index_tasks = INDEX_TASKS_ARE_UNITS ? total.units : total.primitives;
    assign(Assignment(0u, chunks, uvec2(0u, vertex_tasks), uvec2(0u, index_tasks), uvec2(0u, window_end().surfaces)));
}

void main()
{
    uint chunks = window_end().chunks;
    uint lane = gl_LocalInvocationID.x, share = (chunks + GROUP_SIZE - 1u) / GROUP_SIZE;
    uint first = min(lane * share, chunks), end = min(first + share, chunks);
    Amounts amounts = Amounts(0u, 0u, 0u);
    Wishes wishes = Wishes(0.0, 0.0, 0.0);
    for (uint c = first; c < end; c++) {
        Chunk chunk = read_chunk(sum_words, chunk_word(c));
        amounts = saturating_add(amounts, chunk.amounts);
        wishes = add(wishes, chunk.wishes);
    }
    lane_amounts[lane] = amounts;
    lane_wishes[lane] = wishes;
    wait_for_group();

    Amounts before = Amounts(0u, 0u, 0u);
    for (uint other = 0u; other < lane; other++) {
        before = saturating_add(before, lane_amounts[other]);
        wishes = add(wishes, lane_wishes[other]);
    }
    for (uint c = first; c < end; c++) {
        Amounts own = read_chunk(sum_words, chunk_word(c)).amounts;
        write_amounts(sum_words, chunk_word(c) + CHUNK_AMOUNTS_AT, before);
        before = saturating_add(before, own);
    }
    if (lane == GROUP_SIZE - 1u)
        finish(chunks, before, wishes);
}
