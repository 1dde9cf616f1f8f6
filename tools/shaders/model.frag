// Draws what is opaque.
#include "looks.glsl"

layout(location = 0) out vec4 fragment;
layout(location = 1) out uvec4 picked;

void main()
{
    fragment = color_of_fragment();
    picked = uvec4(vertex.numbers, tag);
    if (fragment.a < 1.0)
        discard;
}
