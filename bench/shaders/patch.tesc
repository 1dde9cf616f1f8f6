// Chooses levels for an error in pixels, from second differences of the control points on screen.
// The sides take the inner levels. That would crack a model whose patches share sides, but these do
// not, and with levels of their own the peer needs several times the triangles for the same error.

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

// Whether every control point is beyond one plane of the frustum.
bool out_of_view()
{
    vec3 low = vec3(-1e30), high = vec3(-1e30);
    for (int k = 0; k < 16; k++) {
        vec4 clip = matrix * gl_in[k].gl_Position;
        low = max(low, clip.w + clip.xyz);
        high = max(high, clip.w - clip.xyz);
    }
    return any(lessThan(min(low, high), vec3(0.0)));
}

void main()
{
    gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;
    if (gl_InvocationID == 0) {
        vec2 most = vec2(0.0);
        for (int k = 0; k < 4; k++)
            most = max(most, vec2(bend(4 * k, 1), bend(k, 4)));
        most += twist();
        gl_TessLevelInner[0] = gl_TessLevelOuter[1] = gl_TessLevelOuter[3] = level(most.x);
        gl_TessLevelInner[1] = gl_TessLevelOuter[0] = gl_TessLevelOuter[2] = level(most.y);
        if (out_of_view())
            gl_TessLevelOuter[0] = 0.0; // which discards the patch
    }
}
