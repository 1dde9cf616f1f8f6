// Adds a solid's colour and 1 to a pixel, or takes them away. See paint/caps.c.
#include "looks.glsl"

const uint CAPPED = 1u; // a flag, as in paint/caps.c

layout(location = 13) uniform bool adds_fronts;

out vec4 sum;

void main()
{
    if ((surface_looks[vertex.numbers.y].flags & CAPPED) == 0u)
        discard;
    vec4 own = vec4(round(255.0 * color_in_file().rgb), 1.0); // whole numbers cancel exactly
    sum = gl_FrontFacing == adds_fronts ? own : -own;
}
