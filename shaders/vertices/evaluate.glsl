// Runs tasks. Grids, samples, GL evaluator calls and adaptive patches all end here.
//
// This file has the steps. Two others share them among invocations in different ways, and give
// positions with the same bits.

// A point of a patch, with its derivatives along and across its line.
struct LinePoint {
    vec4 value, along, across;
};

#if !CUBIC
#include "vertices/line.glsl"
#include "vertices/oriented_net.glsl"
#endif

// `size` is how far a line reaches from its first control point, along it or across. This gives
// x: a factor that brings du x dv near 1 on this line, so that its square cannot overflow.
// y: the squared length below which it is then mostly rounding.
vec2 normal_scale(vec4 size, vec4 first)
{
    vec4 reach = abs(first);
#if WEIGHTS == WEIGHTS_HOMOGENEOUS
    reach += size;
    size.xyz = size.xyz * reach.w + reach.xyz * size.w;
    reach.xyz *= reach.w;
#endif
    float scale = largest(size.xyz) > 1e-15 ? 1.0 / largest(size.xyz) : 0.0;
    float noise = max(1e-3, 1e-5 * largest(reach.xyz) * scale);
    return vec2(scale * scale, noise * noise);
}

// Stores the vertex at the parameters `across` and `along`. Gives true if its normal is weak, that
// is, spoilt by rounding.
bool write_vertex(Task task, uint slot, LinePoint here, vec2 across, vec2 along, vec2 scale)
{
    bool along_u = runs_along_u(task.parameters);
    vec4 du = along_u ? here.along : here.across;
    vec4 dv = along_u ? here.across : here.along;
#if WEIGHTS == WEIGHTS_HOMOGENEOUS
    du.xyz = du.xyz * here.value.w - here.value.xyz * du.w;
    dv.xyz = dv.xyz * here.value.w - here.value.xyz * dv.w;
#endif
    vec3 normal = cross(du.xyz, dv.xyz) * scale.x;
    float square = dot(normal, normal);

    vec4 ts = along_u ? vec4(along, across) : vec4(across, along);
    vec2 span = task.frame.width;
    Vertex v = Vertex(here.value, normal * inversesqrt(square),
                      ts.yw * task.frame.low + ts.xz * task.frame.high, du.xyz / span.x,
                      dv.xyz / span.y, task.frame.surface, NONE);
    if (may_store(slot))
        store_vertex(slot, v, ALL_WORDS);
    return AT_NORMAL >= 0 && !(square > scale.y && square < 1e30);
}

// Replaces the normal of vertex i of a line by its limit.
void mend_normal(Task task, uint line, uint i)
{
    bool along_u = runs_along_u(task.parameters);
    vec2 across = parameter_across(task.parameters, line);
    vec2 along = parameter_along(task.parameters, line, i);
    uint slot = task.slot + line * task.line_step + i;
    Vertex v;
    // The order stays as it is. But as a constant it would have the loops of this rare path unrolled,
    // which takes a third of the time to compile the kernel.
    task.net.order += uint(args.range.count == ~0u);
    v.normal = limit_normal(task.net, along_u ? along : across, along_u ? across : along);
    if (may_store(slot))
        store_vertex(slot, v, NORMAL_WORDS);
}

#if POINTWISE
#include "vertices/evaluate_pointwise.glsl"
#elif CUBIC
#include "vertices/cubic.glsl"
#if COALESCED
#include "vertices/cubic_by_group.glsl"
#else
#include "vertices/cubic_by_invocation.glsl"
#endif
#elif COALESCED
#include "vertices/evaluate_by_group.glsl"
#else
#include "vertices/evaluate_by_invocation.glsl"
#endif
