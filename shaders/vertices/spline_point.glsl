// Points of the splines of faces.

// tan x for |x| <= pi / 8, to the last bit of a float; a GPU's own may be much worse.
vec2 small_tan(vec2 x)
{
    vec2 s = x * x;
    precise vec2 tangent = x * (945.0 + s * (s - 105.0)) / (945.0 + s * (15.0 * s - 420.0));
    return tangent;
}

// Turns a fraction of an arc's angle into the parameter of its rational quadratic. Gives the
// second derivative of that parameter by the angle, over the first.
float angle_to_arc(inout Place place)
{
    precise vec2 half_angles = 0.25 * place.width * vec2(place.ts.x - place.ts.y, 1.0);
    vec2 tangents = small_tan(half_angles);
    float half_ratio = 0.5 * tangents.x / tangents.y;
    precise vec2 ts = 0.5 + vec2(half_ratio, -half_ratio);
    if (place.ts.x != 0.0 && place.ts.y != 0.0)
        place.ts = ts;
    place.width = 4.0 * tangents.y / (1.0 + tangents.x * tangents.x);
    return tangents.x;
}

// A point of a spline. The derivatives in `jet` are by the parameters of its span.
struct SplinePoint {
    Net net;
    Place u, v;
    vec2 offset;
    vec2 speeding; // as angle_to_arc() gives it, or 0
    Jet jet;
};

SplinePoint evaluate_in_span(SplineRecord spline, Place u, Place v)
{
    SplinePoint point;
    point.u = u;
    point.v = v;
    point.speeding = vec2(0.0);
    if ((spline.orders & ANGULAR_U) != 0u)
        point.speeding.x = angle_to_arc(point.u);
    if ((spline.orders & ANGULAR_V) != 0u)
        point.speeding.y = angle_to_arc(point.v);

    uint span = point.v.span * spline.spans.x + point.u.span;
    point.net = unpack_net(spline.first_point, spline.orders);
    point.net.first += span * point.net.order.x * point.net.order.y;
    point.offset = spline.offset;
    point.jet = net_jet(point.net, point.u.ts, point.v.ts, 0.0);
    precise vec3 placed = point.jet.point + spline.centre;
    point.jet.point = placed;
    return point;
}
