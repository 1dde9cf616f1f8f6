// A sample of a patch's derivatives, and how well it stands for the patch round it.

#include "sets/second_jet.glsl"

// Of a step. The outer samples stay this far inside, since a pole has no normal.
const float INSET = 0.005;
// What may happen within half a step of a sample, if it is to describe the patch there:
const float MOST_WEIGHT_CHANGE = 0.2; // of the weight
const float MOST_SHRINKING = 0.7;     // of a tangent or of du x dv; at 1 the patch may fold there
const float MOST_TURN = 0.7;          // radians, of the normal or of a side

// A sample. `below` and `above` say how far in (u, v) it stands for the patch.
struct Spot {
    uvec2 index;
    vec2 below, above;
    SecondJet jet;
};

// As a share of the weight.
float weight_change_near(Spot spot)
{
    vec2 change = abs(spot.jet.weight_slope) * max(spot.below, spot.above);
    return max(change.x, change.y);
}

// How far a vector may turn near a spot, given its derivatives by u and v. If it might vanish, and
// so turn right round, this is over MOST_TURN.
float turn_near(Spot spot, vec3 v, vec3 by_u, vec3 by_v)
{
    float size = length(v);
    vec3 unit = v / size;
    vec2 growth = vec2(dot(by_u, unit), dot(by_v, unit));
    vec2 aside = vec2(length(cross(by_u, unit)), length(cross(by_v, unit)));
    vec2 loss = max(growth * spot.below, -growth * spot.above);
    vec2 gain = max(-growth * spot.below, growth * spot.above);
    bool stays = loss.x + loss.y <= MOST_SHRINKING * size && size > 1e-12;

    // Beside a pole it grows from almost nothing, and so turns little however short it is.
    vec2 turn = aside * max(spot.below, spot.above) / (size + gain);
    return stays ? turn.x + turn.y : 2.0 * MOST_TURN;
}

// Bending peaks where a turn is sharpest. This factor allows for a peak between two samples.
float peak_factor(float turn)
{
    return sqrt(1.0 + turn * turn);
}
