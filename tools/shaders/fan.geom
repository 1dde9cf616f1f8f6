// Makes a triangle of each line of a section and one point in its plane. See paint/caps.c.

layout(lines) in;
layout(triangle_strip, max_vertices = 3) out;

layout(location = 1) uniform mat4 projection;
layout(location = 12) uniform vec3 pivot; // as the camera sees it

in Vertex {
    vec3 position, normal;
    vec2 curvatures;
    flat uvec3 numbers;
} ends[];

out Vertex {
    vec3 position, normal;
    vec2 curvatures;
    flat uvec3 numbers;
} result;

void main()
{
    for (int k = 0; k < 3; k++) {
        result.position = k < 2 ? ends[k & 1].position : pivot;
        result.normal = vec3(0.0);
        result.curvatures = vec2(0.0);
        result.numbers = ends[0].numbers;
        gl_Position = k < 2 ? gl_in[k & 1].gl_Position : projection * vec4(pivot, 1.0);
        EmitVertex();
    }
}
