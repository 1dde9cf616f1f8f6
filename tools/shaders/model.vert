// Each location is the number of its loft_attribute, but for the curvature.
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in mat2x4 curvature;
layout(location = 5) in uint surface;
layout(location = 10) in uint edge;
layout(location = 11) in uint instance;
layout(location = 12) in mat4 placement;

const uint INSTANCED = 0xFFFFFFFFu;

layout(location = 0) uniform mat4 model_view;
layout(location = 1) uniform mat4 projection;
layout(location = 7) uniform uint piece; // or INSTANCED
layout(location = 10) uniform vec4 cut;  // as the camera sees it: what is on its positive side goes

out Vertex {
    vec3 position, normal; // as the camera sees them
    vec2 curvatures;       // by the unit of the model
    flat uvec3 numbers;    // of the piece, the surface and the edge
} result;

void main()
{
    mat4 matrix = piece == INSTANCED ? model_view * placement : model_view;
    result.position = (matrix * vec4(position, 1.0)).xyz;
    result.normal = mat3(matrix) / length(matrix[0].xyz) * normal;
    result.numbers = uvec3(piece == INSTANCED ? instance : piece, surface, edge);
    result.curvatures = vec2(curvature[0].w, curvature[1].w) / (piece == INSTANCED ? length(placement[0].xyz) : 1.0);
    gl_ClipDistance[0] = -dot(cut, vec4(result.position, 1.0));
    gl_Position = projection * vec4(result.position, 1.0);
}
