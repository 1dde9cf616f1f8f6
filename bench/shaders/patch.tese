layout(quads, equal_spacing, ccw) in;
out vec4 position;
out vec3 normal;

#define POINT(k) gl_in[k].gl_Position.xyz
#include "cubic.glsl"

void main()
{
    evaluate(gl_TessCoord.xy, position.xyz, normal);
    position.w = 1.0;
    gl_Position = position;
}
