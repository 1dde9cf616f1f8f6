// A task is some lines of one patch, and a run of consecutive vertices on each.
//
// A front end, such as grid.comp, declares `struct Parameters` and includes this file. It then
// defines the functions that are declared below, and includes evaluate.glsl, which has main().

#include "sets/net.glsl"
#include "vertices/jet.glsl"
#include "vertices/vertex.glsl"

struct Task {
    Net net;
    uint lines, run; // 1 to 64 each; a COALESCED kernel takes one line
    uint slot;       // of the first vertex
    uint line_step;  // slots from one line to the next
    Frame frame;
    Parameters parameters;
};

// False if this dispatch has no such task.
bool find_task(uint number, out Task task);

bool runs_along_u(Parameters p);
vec2 parameter_across(Parameters p, uint line);
vec2 parameter_along(Parameters p, uint line, uint vertex);
bool may_store(uint slot);
