// The work of one invocation: some lines of one patch, and a run of vertices on each.
// A front end finds its Task, says where the parameters are, and calls run() from evaluate.glsl.

#include "net.glsl"
#include "jet.glsl"
#include "line.glsl"
#include "vertex.glsl"

struct Task {
    Net net;
    bool along_u;
    uvec2 count; // lines, and vertices on each; 1 to 64 either way
    uvec2 start; // for the front end's parameters: the first line and the first vertex,
    uvec2 rate;  // what they are fractions of,
    vec2 inverse_rate; // and its reciprocal, to keep the division out of the loop
    uint slot;   // of the first vertex
    uvec2 step;  // slots from line to line, and from vertex to vertex
    Frame frame;
};

vec2 parameter_across(Task task, uint line);
vec2 parameter_along(Task task, uint line, uint vertex);
bool may_store(uint slot);
