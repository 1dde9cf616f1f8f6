// Grids of polynomial bicubic patches, which are the commonest, have arithmetic of their own. It
// takes a third of the instructions of line.glsl, and compiles in half the time.
//
// Only borders need the symmetric sums, and they get just the bits that line.glsl gives. Inside, a
// line is a cubic in the power basis. All the arithmetic of positions is `precise`.

struct Cubic {
    vec3 a, b, c, d; // control points
};

vec3 symmetric_point(Cubic row, vec2 ts)
{
    precise vec3 middle = 0.5 * (row.a + row.d);
    vec3 anchor = mix(mix(middle, row.d, bvec3(ts.x > ts.y)), row.a, bvec3(ts.x < ts.y));
    precise vec2 inner = 0.75 * ts.yx, outer = ts.yx * (ts.yx * ts.yx);
    precise vec3 inner_pair = inner.x * (row.b - anchor) + inner.y * (row.c - anchor);
    precise vec3 outer_pair = outer.x * (row.a - anchor) + outer.y * (row.d - anchor);
    precise vec3 point = anchor + (inner_pair * (4.0 * (ts.x * ts.y)) + outer_pair);
    return point;
}

// A third of the derivative.
vec3 third_of_slope(Cubic row, vec2 ts)
{
    return ts.y * ts.y * (row.b - row.a) + 2.0 * ts.x * ts.y * (row.c - row.b) + ts.x * ts.x * (row.d - row.c);
}

// Column k of a net, which runs along v.
Cubic net_column(Net net, uint k)
{
    uint first = net.first + k;
    return Cubic(load_point(first).xyz, load_point(first + 4u).xyz, load_point(first + 8u).xyz,
                 load_point(first + 12u).xyz);
}

// A row of a grid. A point of it is points.a + t (linear + t (square + t cube)).
struct CubicLine {
    Cubic points;
    vec3 linear, square, cube;
    Cubic across; // the derivative by v, with the binomials multiplied in
    vec2 scale;   // as normal_scale() gives it
};

// `thirds` has third_of_slope() of each column.
CubicLine cubic_line(Cubic points, Cubic thirds)
{
    precise vec3 first = points.b - points.a, second = points.c - points.b, third = points.d - points.c;
    precise vec3 linear = 3.0 * first, square = 3.0 * (second - first), cube = (third - second) - (second - first);
    vec3 along = max(abs(first), max(abs(points.c - points.a), abs(points.d - points.a)));
    vec3 across = max(max(abs(thirds.a), abs(thirds.b)), max(abs(thirds.c), abs(thirds.d)));
    return CubicLine(points, linear, square, cube, Cubic(3.0 * thirds.a, 9.0 * thirds.b, 9.0 * thirds.c, 3.0 * thirds.d),
                     normal_scale(vec4(max(along, 3.0 * across), 0.0), vec4(points.a, 1.0)));
}

// Its position is not yet that of a border along u. The derivative across stays in the Bernstein
// basis, so that it keeps its digits near a pole.
LinePoint point_on(CubicLine line, vec2 ts)
{
    vec3 t = ts.xxx;
    precise vec3 inner = fma(line.cube, t, line.square), outer = fma(inner, t, line.linear);
    precise vec3 point = fma(outer, t, line.points.a);
    vec3 along = (line.cube * t + inner) * t + outer;
    vec2 squares = ts * ts;
    vec4 basis = squares.yyxx * ts.yxyx;
    vec3 across = basis.x * line.across.a + basis.y * line.across.b + basis.z * line.across.c + basis.w * line.across.d;
    return LinePoint(vec4(mix(point, line.points.d, bvec3(ts.y == 0.0)), 1.0), vec4(along, 0.0), vec4(across, 0.0));
}

bool is_on_border(vec2 ts)
{
    return ts.x == 0.0 || ts.y == 0.0;
}
