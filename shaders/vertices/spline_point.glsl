// Points of the splines of faces.

// tan x for |x| <= pi / 8, to the last bit of a float; a GPU's own may be much worse.
vec2 small_tan(vec2 x)
{
    vec2 s = x * x;
    return x * (945.0 + s * (s - 105.0)) / (945.0 + s * (15.0 * s - 420.0));
}

// Turns a fraction of an arc's angle into the parameter of its rational quadratic.
void angle_to_arc(inout Place place)
{
    vec2 tangents = small_tan(0.25 * place.width * vec2(place.ts.x - place.ts.y, 1.0));
    float half_ratio = 0.5 * tangents.x / tangents.y;
    if (place.ts.x * place.ts.y != 0.0)
        place.ts = 0.5 + vec2(half_ratio, -half_ratio);
    place.width = 4.0 * tangents.y / (1.0 + tangents.x * tangents.x);
}

// A point of a spline. The derivatives in `jet` are by the parameters of its span.
struct SplinePoint {
    Net net;
    Place u, v;
    vec2 offset;
    Jet jet;
};

SplinePoint evaluate_in_span(SplineRecord spline, Place u, Place v)
{
    SplinePoint point;
    point.u = u;
    point.v = v;
    if ((spline.orders & ANGULAR_U) != 0u)
        angle_to_arc(point.u);
    if ((spline.orders & ANGULAR_V) != 0u)
        angle_to_arc(point.v);

    uint span = point.v.span * spline.spans.x + point.u.span;
    point.net = unpack_net(spline.first_point, spline.orders);
    point.net.first += span * point.net.order.x * point.net.order.y;
    point.offset = spline.offset;
    point.jet = net_jet(point.net, point.u.ts, point.v.ts, 0.0);
    point.jet.point += spline.centre;
    return point;
}
