// Chooses levels for an error in pixels, from second differences of the control points on screen.
// A side's level comes from its own curve, so that neighbours agree. The inner ones add the twist.

layout(vertices = 16) out;
layout(location = 0) uniform mat4 matrix;
layout(location = 1) uniform vec3 screen; // half the viewport, and the error

vec2 on_screen(int k)
{
    vec4 clip = matrix * gl_in[k].gl_Position;
    return clip.xy / max(clip.w, 1e-3) * screen.xy;
}

float bend(int first, int step)
{
    vec2 a = on_screen(first), b = on_screen(first + step), c = on_screen(first + 2 * step), d = on_screen(first + 3 * step);
    return 6.0 * max(length(a - 2.0 * b + c), length(b - 2.0 * c + d));
}

float twist()
{
    float most = 0.0;
    for (int k = 0; k < 9; k++) {
        int at = k + k / 3;
        most = max(most, length(on_screen(at) - on_screen(at + 1) - on_screen(at + 4) + on_screen(at + 5)));
    }
    return 9.0 * most;
}

float level(float second_derivative)
{
    return sqrt(2.0 * second_derivative / (8.0 * screen.z)) + 1.0;
}

void main()
{
    gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;
    if (gl_InvocationID == 0) {
        vec4 outer = vec4(bend(0, 4), bend(0, 1), bend(3, 4), bend(12, 1));
        float both_ways = twist();
        for (int k = 0; k < 4; k++)
            gl_TessLevelOuter[k] = level(outer[k]);
        gl_TessLevelInner[0] = level(max(max(outer.y, outer.w), max(bend(4, 1), bend(8, 1))) + both_ways);
        gl_TessLevelInner[1] = level(max(max(outer.x, outer.z), max(bend(1, 4), bend(2, 4))) + both_ways);
    }
}
