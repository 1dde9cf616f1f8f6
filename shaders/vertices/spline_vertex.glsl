// The vertex at a point of a face's surface, with its normal.

// du x dv, or its limit from inside the span where rounding would spoil it.
vec3 surface_normal(SplinePoint point)
{
    const float LEAST_SINE = 1e-3;        // of the angle between the tangents
    const float LEAST_SPEED_RATIO = 1e-5; // a tangent this much shorter than the other is at a pole
    vec3 normal = cross(rescaled(point.jet.du), rescaled(point.jet.dv));
    vec2 speed = vec2(largest(point.jet.du), largest(point.jet.dv));
    bool apart = largest(normal) > LEAST_SINE;
    bool balanced = min(speed.x, speed.y) > LEAST_SPEED_RATIO * max(speed.x, speed.y);
    if (apart && balanced)
        return normalize(normal);
    return limit_normal(point.net, clamp(point.u.ts, 0.0, 1.0), clamp(point.v.ts, 0.0, 1.0));
}

// With the point, normal and derivatives of a surface. `flags` is `surface` of a locus.
Vertex vertex_on(SplinePoint surface, uint flags)
{
    vec3 normal = surface_normal(surface);
    Vertex vertex;
    vertex.value = vec4(surface.jet.point, 1.0);
    vertex.normal = (flags & SURFACE_REVERSED) != 0u ? -normal : normal;
    vertex.du = surface.jet.du / surface.u.width;
    vertex.dv = surface.jet.dv / surface.v.width;
    vertex.edge = NONE;
    return vertex;
}

#if POINTWISE
#include "vertices/bending.glsl"

void write_bending_on(uint slot, SplinePoint surface, uint flags)
{
    write_bending(slot, BendingSite(surface.net, surface.u.ts, surface.v.ts, vec2(surface.u.width, surface.v.width),
                                    surface.speeding, (flags & SURFACE_REVERSED) != 0u));
}
#endif
