// Runs tasks. Grids, samples, GL evaluator calls and adaptive patches all end here.
//
// This file has the steps. Two others share them among invocations in different ways, and give
// positions with the same bits.

// A net as a task's lines see it. In each vector, x is across the lines and y is along them.
struct OrientedNet {
    uint first;
    uvec2 order, step;
};

OrientedNet oriented_net(Task task)
{
#if FIXED_ORDER
    uvec2 order = unpack_net(0u, 0u).order; // a constant, even if the task came through memory
#else
    uvec2 order = task.net.order;
#endif
    if (runs_along_u(task.parameters))
        return OrientedNet(task.net.first, order.yx, uvec2(order.x, 1u));
    return OrientedNet(task.net.first, order, uvec2(1u, order.x));
}

// Element j of column k, both folded.
vec4 net_point(OrientedNet net, int k, int j)
{
    return load_point(net.first + unfolded(k, net.order.y) * net.step.y +
                      unfolded(j, net.order.x) * net.step.x);
}

// How far a column makes a line reach from its first control point, along it or across.
vec4 column_size(Blend column, vec4 first)
{
    return max(abs(column.slope), abs(column.value - first));
}

// `size` is the largest column_size() of a line. This gives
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
    v.normal = limit_normal(task.net, along_u ? along : across, along_u ? across : along);
    if (may_store(slot))
        store_vertex(slot, v, NORMAL_WORDS);
}

#if POINTWISE
#include "vertices/evaluate_pointwise.glsl"
#elif COALESCED
#include "vertices/evaluate_by_group.glsl"
#else
#include "vertices/evaluate_by_invocation.glsl"
#endif
