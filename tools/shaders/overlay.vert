layout(location = 0) in vec4 place; // x and y in pixels from the top left, then in the atlas
layout(location = 1) in vec4 color;

layout(location = 0) uniform vec2 window;

out vec2 texel;
out vec4 tint;

void main()
{
    texel = place.zw;
    tint = color;
    gl_Position = vec4((2.0 * place.xy / window - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}
