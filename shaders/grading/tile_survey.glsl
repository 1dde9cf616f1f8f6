// Samples how a patch bends in one tile. A patch's survey has only the worst of all of it, which is far
// too much for the rest if it has a cusp or uneven weights. docs/zooming.md gives the reasons.

#include "sets/spot.glsl"

// Between the samples of a tile, in each direction. Large nets get fewer, since each sample reads them.
const float MOST_TILE_STEPS = 3.0;
// Of the weight, within half a step. Beyond MOST_WEIGHT_CHANGE the margin grows, and here samples fail.
const float MOST_TILE_WEIGHT_CHANGE = 0.6;
// Of the tangential part of a second derivative times the normal's turn in a step: what counts as error.
const float TURN_SHARE = 0.6;

// Lengths of the second derivatives uu, uv and vv, in sizes of the patch.
struct TileBending {
    vec3 whole;
    vec3 leaving;          // the parts that take the surface off a triangle, or a border off its chord
    vec3 turned_u, turned_v; // `whole`, times how fast the normal or a border turns by u and by v
};

// What each lane has found so far. A GPU has no registers to spare for it.
shared TileBending bendings[GROUP_SIZE];

// On a border, the line along it must keep to its own curve. That runs in direction d.
void note_border(Spot spot, int d, float margin, inout TileBending most)
{
    vec3 tangent = d == 0 ? spot.jet.du : spot.jet.dv, second = d == 0 ? spot.jet.duu : spot.jet.dvv;
    vec3 none = vec3(0.0), which = margin * (d == 0 ? vec3(1.0, 0.0, 0.0) : vec3(0.0, 0.0, 1.0));
    float turn = turn_near(spot, tangent, d == 0 ? second : none, d == 0 ? none : second);
    bool steady = turn <= MOST_TURN;
    float speed = length(tangent), bend = length(cross(tangent, second)) / speed;
    most.leaving = max(most.leaving, which * (steady ? bend * peak_factor(turn) : length(second)));
    vec3 turned = which * (steady ? length(second) * bend / speed : 0.0);
    if (d == 0)
        most.turned_u = max(most.turned_u, turned);
    else
        most.turned_v = max(most.turned_v, turned);
}

// `borders` says whether the spot is on a border that runs in u, and on one that runs in v.
void note_spot(Spot spot, bvec2 borders, float margin, inout TileBending most)
{
    SecondJet jet = spot.jet;
    vec3 whole = margin * vec3(length(jet.duu), length(jet.duv), length(jet.dvv));
    most.whole = max(most.whole, whole);
    if (borders.x)
        note_border(spot, 0, margin, most);
    if (borders.y)
        note_border(spot, 1, margin, most);
#if !CURVES
    vec3 area = cross(jet.du, jet.dv), normal = normalize(area);
    vec3 by_u = area_by_u(jet), by_v = area_by_v(jet);
    float turn = turn_near(spot, area, by_u, by_v);
    if (turn <= MOST_TURN) {
        vec3 form = vec3(dot(normal, jet.duu), dot(normal, jet.duv), dot(normal, jet.dvv));
        most.leaving = max(most.leaving, margin * peak_factor(turn) * abs(form));
        most.turned_u = max(most.turned_u, whole * length(cross(by_u, normal)) / length(area));
        most.turned_v = max(most.turned_v, whole * length(cross(by_v, normal)) / length(area));
    } else { // the normal may point any way near here
        most.leaving = max(most.leaving, whole);
    }
#endif
}

// The rates are as if they held across the patch, and `allowed` is 8 times the tolerance, in its sizes.
//
// The steps decide how far the normal turns, and so the bending that decides the steps. Rates and their
// successors lie on either side of the answer, and close in on it, so the higher of the last two hold.
vec2 rates_for_tile(TileBending most, float allowed)
{
    const int ROUNDS = 5;
    vec2 rates = vec2(1.0), before;
    int round = 0;
    do MASKED {
        vec3 turned = TURN_SHARE * (most.turned_u / rates.x + most.turned_v / rates.y);
        before = rates;
        rates = rates_for((round == 0 ? most.whole : min(most.whole, most.leaving + turned)) / allowed);
    } while (++round < ROUNDS);
    return max(rates, before);
}

vec2 tile_widths(uvec2 tile)
{
    return vec2(width_of(0u, tile.x), width_of(1u, tile.y));
}

// Samples a tile. False if it is too large for that, or its weights too uneven.
bool survey_tile(uint cell, uvec2 tile, float size, out TileBending most)
{
    uint lane = gl_LocalInvocationID.x;
    most = bendings[lane] = TileBending(vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0));
    Net net = patch_net(cell);
    vec2 degree = vec2(net.order - 1u);
    float affordable = floor(sqrt(float(TILE_SURVEY_POINTS) / float(net.order.x * net.order.y))) - 1.0;
    float steps = min(affordable, MOST_TILE_STEPS);
    vec2 needed = ceil(tile_widths(tile) * max(float(SURVEY_STEPS_PER_DEGREE) * degree, float(SURVEY_LEAST_STEPS)));
    if (max(needed.x, CURVES != 0 ? 1.0 : needed.y) > steps)
        return false;

    uint columns = uint(steps) + 1u, count = CURVES != 0 ? columns : columns * columns, k = 0u;
    bvec4 bordered = equal(uvec4(collapsed_flags) >> uvec4(0u, 1u, 2u, 3u) & 1u, uvec4(0u));
    bool resolved = true;
    do MASKED {
        Spot spot;
        spot.index = uvec2(k % columns, k / columns);
        vec2 in_u = gaps_of(0u, tile.x), in_v = gaps_of(1u, tile.y), step = tile_widths(tile) / steps;
        vec2 at = vec2(in_u.x, in_v.x) + step * clamp(vec2(spot.index), INSET, steps - INSET);
        spot.jet = second_jet(net, at, 1.0 / size);
        bvec2 first = equal(spot.index, uvec2(0u)), last = equal(spot.index, uvec2(columns - 1u));
        spot.below = mix(0.5 * step, vec2(0.0), first);
        spot.above = mix(0.5 * step, vec2(0.0), last);
        bvec2 borders = bvec2((first.y && in_v.x == 0.0 && bordered[0]) || (last.y && in_v.y == 0.0 && bordered[2]),
                              (first.x && in_u.x == 0.0 && bordered[3]) || (last.x && in_u.y == 0.0 && bordered[1]));
        float change = weight_change_near(spot);
        resolved = resolved && change <= MOST_TILE_WEIGHT_CHANGE;
        float excess = 1.0 + max(change - MOST_WEIGHT_CHANGE, 0.0);
        note_spot(spot, borders, SAMPLING_MARGIN * excess * excess, bendings[lane]);
    } while (++k < count);
    most = bendings[lane];
    return resolved;
}
