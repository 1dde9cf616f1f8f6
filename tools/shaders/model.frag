// Draws what is opaque.
#include "looks.glsl"

layout(location = 0) out vec4 fragment;
layout(location = 1) out uvec4 picked;
layout(location = 2) out vec4 picked_point;

void main()
{
    fragment = color_of_fragment();
    picked = uvec4(vertex.numbers, tag);
    picked_point = vec4(vertex.position, 1.0);
    if (fragment.a < 1.0)
        discard;
}
