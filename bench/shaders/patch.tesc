// Chooses levels for an error in pixels, from second differences of the control points on screen.

layout(vertices = 16) out;
layout(location = 0) uniform mat4 matrix;
layout(location = 1) uniform vec3 screen; // half the viewport, and the error

vec2 on_screen(int k)
{
    vec4 clip = matrix * gl_in[k].gl_Position;
    return clip.xy / max(clip.w, 1e-3) * screen.xy;
}

float level(int first, int step)
{
    vec2 a = on_screen(first), b = on_screen(first + step), c = on_screen(first + 2 * step), d = on_screen(first + 3 * step);
    return sqrt(2.0 * 6.0 * max(length(a - 2.0 * b + c), length(b - 2.0 * c + d)) / (8.0 * screen.z)) + 1.0;
}

void main()
{
    gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;
    if (gl_InvocationID == 0) {
        vec4 outer = vec4(level(0, 4), level(0, 1), level(3, 4), level(12, 1));
        for (int k = 0; k < 4; k++)
            gl_TessLevelOuter[k] = outer[k];
        gl_TessLevelInner[0] = max(max(outer.y, outer.w), max(level(4, 1), level(8, 1)));
        gl_TessLevelInner[1] = max(max(outer.x, outer.z), max(level(1, 4), level(2, 4)));
    }
}
