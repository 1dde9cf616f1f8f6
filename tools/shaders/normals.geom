// A short line along the normal at each corner of a triangle.

layout(triangles) in;
layout(line_strip, max_vertices = 6) out;

layout(location = 1) uniform mat4 projection;
layout(location = 6) uniform float normal_length;

in Vertex {
    vec3 position, normal;
    vec2 curvatures;
    flat uvec3 numbers;
} corners[];

out Vertex {
    vec3 position, normal;
    vec2 curvatures;
    flat uvec3 numbers;
} result;

void main()
{
    for (int k = 0; k < 6; k++) {
        result.position = corners[k / 2].position + float(k & 1) * normal_length * corners[k / 2].normal;
        result.normal = corners[k / 2].normal;
        result.numbers = corners[k / 2].numbers;
        result.curvatures = vec2(0.0);
        gl_ClipDistance[0] = gl_in[k / 2].gl_ClipDistance[0];
        gl_Position = projection * vec4(result.position, 1.0);
        EmitVertex();
        if ((k & 1) == 1)
            EndPrimitive();
    }
}
