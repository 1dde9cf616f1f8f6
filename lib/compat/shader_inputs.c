/* Whether a program reads Loft's locations. Every glBegin asks, so the usual answers are quick. */
#include "compat/compat.h"

/* The latest program that was found not to. Its count of inputs guards against a name that has
 * been linked again. */
static _Thread_local struct {
    GLint program, inputs;
} plain;

/* The driver itself gives the position to location 0. */
static bool is_fed_by_loft_alone(const loft_eval *eval, GLint location)
{
    for (lf_channel channel = 0; channel < LF_CHANNELS; channel++)
        if (eval->mesh->locations[lf_channel_attribute(channel)] == location)
            return channel != LF_POSITION || location != 0;
    return false;
}

static bool reads_locations(const loft_eval *eval, GLuint program, GLuint inputs)
{
    static const GLenum questions[] = {GL_LOCATION, GL_REFERENCED_BY_VERTEX_SHADER};
    for (GLuint k = 0; k < inputs; k++) {
        GLint facts[2] = {-1, GL_FALSE};
        glGetProgramResourceiv(program, GL_PROGRAM_INPUT, k, 2, questions, 2, NULL, facts);
        if (facts[0] >= 0 && facts[1] && is_fed_by_loft_alone(eval, facts[0]))
            return true;
    }
    return false;
}

bool lf_program_needs_loft(GLint program)
{
    GLint inputs = 0;
    glGetProgramInterfaceiv((GLuint)program, GL_PROGRAM_INPUT, GL_ACTIVE_RESOURCES, &inputs);
    if (program == plain.program && inputs == plain.inputs)
        return false;
    const loft_eval *eval = lf_evaluator_here(false);
    if (reads_locations(eval ? eval : loft_eval_current(), (GLuint)program, (GLuint)inputs))
        return true;
    plain.program = program;
    plain.inputs = inputs;
    return false;
}

void lf_forget_shader(void)
{
    plain.program = 0;
}
