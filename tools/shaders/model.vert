layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 5) in uint surface;

layout(location = 0) uniform mat4 model_view;
layout(location = 1) uniform mat4 projection;

out Vertex {
    vec3 position, normal; // as the camera sees them
    flat uint surface;
} result;

void main()
{
    result.position = (model_view * vec4(position, 1.0)).xyz;
    result.normal = mat3(model_view) / length(model_view[0].xyz) * normal;
    result.surface = surface;
    gl_Position = projection * vec4(result.position, 1.0);
}
