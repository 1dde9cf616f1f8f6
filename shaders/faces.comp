// Evaluates the vertices of trimmed faces, one an invocation: the nodes of the base, then those
// inside cells, then those along sides.
//
// A vertex on a model edge takes its position from the edge's curve, at a parameter that every
// face computes alike, and only its normal from the surface.

#include "kernel.glsl"
#include "net.glsl"
#include "jet.glsl"
#include "vertex.glsl"
#include "spans.glsl"
#include "plan.glsl"

TABLE(3, shape);
uint cells = arg(6), items = arg(7), nodes = arg(8), fresh_nodes = arg(9);

const uint SURFACE_REVERSED = 1u, BELOW_U = 2u, BELOW_V = 4u; // and the spline from bit 3 up

// tan x for |x| <= pi / 8, to the last bit of a float; a GPU's own may be much worse.
vec2 small_tan(vec2 x)
{
    vec2 s = x * x;
    return x * (945.0 + s * (s - 105.0)) / (945.0 + s * (15.0 * s - 420.0));
}

// Turns a fraction of an arc's angle into the parameter of its rational quadratic.
void unbend(inout Place place)
{
    vec2 tangents = small_tan(0.25 * place.width * vec2(place.ts.x - place.ts.y, 1.0));
    float half_ratio = 0.5 * tangents.x / tangents.y;
    if (place.ts.x * place.ts.y != 0.0)
        place.ts = 0.5 + vec2(half_ratio, -half_ratio);
    place.width = 4.0 * tangents.y / (1.0 + tangents.x * tangents.x);
}

void main()
{
    uint id = invocation(), slot = id + (nodes - fresh_nodes);
    if (slot >= totals.x || slot - slice_first >= slice_count)
        return;

    // The vertex's record, and its fractions along the record's line and up from it.
    uint record = cells * CELL_ENTRIES + (items - cells + slot) * SIDE_ENTRIES;
    vec2 along = vec2(0.0, 1.0), up = along;
    bool in_cell = false;
    if (slot >= nodes) {
        uint item = item_of_vertex(slot - nodes, items), k = slot - nodes - item_offsets(item).x;
        uint packed_rates = entry_of(plan, 2u * item).z;
        uvec2 rate = uvec2(packed_rates & 65535u, packed_rates >> 16);
        uint row = k / max(rate.x - 1u, 1u);
        in_cell = item < cells;
        record = in_cell ? item * CELL_ENTRIES : cells * CELL_ENTRIES + (item - cells) * SIDE_ENTRIES;
        along = fraction(k - row * (rate.x - 1u) + 1u, rate.x);
        up = in_cell ? fraction(row + 1u, rate.y) : up;
    }

    vec4 line = uintBitsToFloat(entry_of(shape, record + 1u));
    uvec4 trim = entry_of(shape, record + 2u), edge = entry_of(shape, record + 3u);
    // Written so that a coordinate that does not change stays exactly on its seam or crease.
    precise vec2 uv = line.xy + along.x * (line.zw - line.xy);
    vec4 top = in_cell ? uintBitsToFloat(entry_of(shape, record + 5u)) : vec4(0.0);

    // One copy of the evaluation serves the trim curve, the edge's curve and the surface in turn.
    const uint TRIM = 0u, EDGE = 1u, SURFACE = 2u;
    uint stage = trim.x != NONE ? TRIM : edge.x != NONE ? EDGE : SURFACE;
    vec3 on_edge = vec3(0.0);
    Place u = Place(0u, vec2(0.0), 1.0), v = u;
    Net net = Net(0u, uvec2(1u));
    Jet jet = Jet(vec3(0.0), vec3(0.0), vec3(0.0));
    vec2 offset = vec2(0.0);
    do MASKED {
        uvec3 curve = stage == TRIM ? trim.xyz : edge.xyz;
        vec2 range = uintBitsToFloat(curve.yz);
        precise vec2 at = vec2(range.x + along.x * (range.y - range.x), 0.0);
        if (stage == SURFACE) {
            uv = in_cell ? up.y * uv + up.x * (along.y * top.xy + along.x * top.zw) : uv;
            at = uv;
        }
        Spline spline = load_spline(stage == SURFACE ? trim.w >> 3 : curve.x);
        u = locate(spline.table, spline.spans.x, at.x, stage == SURFACE && (trim.w & BELOW_U) != 0u);
        v = locate(spline.table + spline.spans.x, spline.spans.y, at.y, (trim.w & BELOW_V) != 0u);
        if ((spline.orders & ANGULAR_U) != 0u)
            unbend(u);
        if ((spline.orders & ANGULAR_V) != 0u)
            unbend(v);
        net = unpack_net(spline.first_point, spline.orders);
        net.first += (v.span * spline.spans.x + u.span) * net.order.x * net.order.y;
        offset = spline.offset;
        jet = net_jet(net, u.ts, v.ts, 0.0);
        uv += stage == TRIM ? jet.point.xy : vec2(0.0);
        on_edge = stage == EDGE ? jet.point : on_edge;
        stage += stage == TRIM && edge.x == NONE ? 2u : 1u;
    } while (stage <= SURFACE);

    vec3 position = edge.x != NONE ? on_edge : jet.point;
    if (slot < nodes) {
        uvec4 fixed_point = entry_of(shape, record);
        position = fixed_point.w != 0u ? uintBitsToFloat(fixed_point.xyz) : position;
    }
    vec3 normal = cross(rescaled(jet.du), rescaled(jet.dv));
    vec2 speed = vec2(largest(jet.du), largest(jet.dv));
    if (largest(normal) > 1e-3 && min(speed.x, speed.y) > 1e-5 * max(speed.x, speed.y))
        normal = normalize(normal);
    else
        normal = limit_normal(net, clamp(u.ts, 0.0, 1.0), clamp(v.ts, 0.0, 1.0));
    store_vertex(slot - slice_first,
                 Vertex(vec4(position, 1.0), (trim.w & SURFACE_REVERSED) != 0u ? -normal : normal,
                        uv + offset, jet.du / u.width, jet.dv / v.width, edge.w),
                 ALL_WORDS);
}
