// One work group: turns the chunks' sums into offsets, and fills in the indirect dispatches.
// If the mesh would not fit, it picks a coarsening that must fit, and has the items counted again.

#include "kernel.glsl"
#define PLANNING
#include "plan.glsl"

layout(std430, binding = 2) readonly buffer Demands { uint demands[]; };

uint chunk_count = arg(2), capacity = arg(3), surfaces = arg(4);
uint nodes = arg(5), fresh_nodes = arg(6); // vertices ahead of the items', and to be evaluated
uint group_size = arg(7), max_groups = arg(8);
bool second = arg(9) != 0u, too_fine = arg(10) != 0u;

shared uvec3 lane_offsets[GROUP_SIZE];
shared vec3 lane_sums[GROUP_SIZE];

uvec4 groups_for(uint invocations)
{
    uint groups = (invocations + group_size - 1u) / group_size;
    uint rows = max((groups + max_groups - 1u) / max_groups, 1u);
    return uvec4((groups + rows - 1u) / rows, rows, 1u, 0u);
}

// With every rate times k, rounded down, an item has at most 4 + k (its primitives outside inner
// quadrilaterals) + k^2 (those inside).
float coarsening_to_fit(vec3 sums)
{
    float room = max(float(capacity) - 4.0 * sums.z, 0.0) / sums.x;
    float square = 2.0 * sums.y / sums.x, linear = max(1.0 - square, 1e-4);
    return 0.998 * 2.0 * room / (linear + sqrt(linear * linear + 4.0 * square * room));
}

void main()
{
    uint lane = gl_LocalInvocationID.x, share = (chunk_count + GROUP_SIZE - 1u) / GROUP_SIZE;
    uint first = min(lane * share, chunk_count), end = min(first + share, chunk_count);
    uvec3 offsets = uvec3(0u);
    vec3 sums = vec3(0.0);
    for (uint c = first; c < end; c++) {
        offsets = saturating_add(offsets, chunks[2u * c].xyz);
        sums += uintBitsToFloat(chunks[2u * c + 1u].xyz);
    }
    lane_offsets[lane] = offsets;
    lane_sums[lane] = sums;
    memoryBarrierShared();
    barrier();

    offsets = uvec3(0u);
    for (uint other = 0u; other < lane; other++) {
        offsets = saturating_add(offsets, lane_offsets[other]);
        sums += lane_sums[other];
    }
    for (uint c = first; c < end; c++) {
        uvec3 own = chunks[2u * c].xyz;
        chunks[2u * c].xyz = offsets;
        offsets = saturating_add(offsets, own);
    }
    if (lane != GROUP_SIZE - 1u)
        return;

    bool fits = offsets.y <= capacity;
    if (!second) {
        uint why = (demands[0] != 0u || too_fine ? 2u : 0u) | (fits ? 0u : 1u);
        totals.zw = uvec2(why, floatBitsToUint(sums.x));
        coarsening = fits ? 1.0 : coarsening_to_fit(sums);
        recount_groups = groups_for(fits ? 0u : chunk_count);
        retotal_groups = uvec4(fits ? 0u : 1u, 1u, 1u, 0u);
    }
    offsets = fits ? offsets : uvec3(0u);
    totals.xy = uvec2(nodes + offsets.x, offsets.y);
    total_units = offsets.z;
    vertex_groups = groups_for(FACES != 0 ? fresh_nodes + offsets.x : offsets.z);
    index_groups = groups_for(max(offsets.z, surfaces + 1u));
}
