/* Draws evaluator calls with GL's state: by Loft if it can, and otherwise by the driver. */
#include "compat/compat.h"

/* An evaluator that has borrowed GL's state for one draw. */
typedef struct loan {
    loft_eval *eval;
    lf_keeping keeping;
    uint32_t error;
} loan;

/* Selection and feedback give their results to the CPU, so the GPU has nothing to add. With
 * LOFT_NO_QUERIES the host's word would be taken, but old programs have given none. */
static bool begin_drawing(loan *l, uint32_t dimensions)
{
    loft_eval *eval = lf_usable_evaluator();
    if (!eval || eval->context->device.core_profile || eval->listing || lf_is_not_rendering())
        return false;
    lf_give_state(eval);
    if (!lf_borrow_state(eval, dimensions)) {
        lf_return_state(eval);
        return false;
    }
    lf_state *state = &eval->context->device.state;
    *l = (loan){eval, state->keeping, eval->error};
    state->keeping = LF_KEEP_ALL;
    eval->error = 0;
    return true;
}

/* Gives whether it drew. If not, the call is the driver's, and so are its errors. */
static bool end_drawing(const loan *l)
{
    bool drew = !l->eval->error;
    l->eval->error = l->error;
    l->eval->context->device.state.keeping = l->keeping;
    lf_return_state(l->eval);
    return drew;
}

/* ---- Meshes ---- */

void lf_send_mesh_call(const lf_mesh_call *call)
{
    if (call->dimensions == 1)
        glEvalMesh1(call->mode, call->i1, call->i2);
    else
        glEvalMesh2(call->mode, call->i1, call->i2, call->j1, call->j2);
}

static uint64_t count_from(int32_t first, int32_t last)
{
    return (uint64_t)LF_MIN(LF_MAX((int64_t)last - first + 1, 0), INT32_MAX);
}

/* Loft draws a mesh as separate triangles, and GL as strips. Edge flags and stipples tell them
 * apart. */
static bool suits_loft(const lf_mesh_call *call)
{
    GLboolean edge_flag = GL_FALSE;
    if (call->mode == GL_FILL && call->dimensions == 2 && !glIsEnabled(GL_LINE_STIPPLE))
        glGetBooleanv(GL_EDGE_FLAG, &edge_flag);
    return edge_flag || call->mode == GL_POINT || call->mode == GL_LINE;
}

/* Whether the picture would show that the driver's meshes are made otherwise than Loft's. */
static bool would_differ_from_driver(const lf_mesh_call *call)
{
    const loft_eval *eval = lf_usable_evaluator();
    if (!eval || !(eval->context->device.quirks & LF_QUIRK_MESHES_OF_QUADS) ||
        call->dimensions == 1 || call->mode == GL_POINT || lf_shader_needs_loft())
        return false;
    GLint shading = GL_SMOOTH, polygon_modes[2] = {GL_FILL, GL_FILL};
    glGetIntegerv(GL_SHADE_MODEL, &shading);
    if (shading == GL_FLAT)
        return true;
    if (call->mode == GL_LINE)
        return glIsEnabled(GL_LINE_STIPPLE);
    glGetIntegerv(GL_POLYGON_MODE, polygon_modes);
    return polygon_modes[0] != GL_FILL || polygon_modes[1] != GL_FILL;
}

static bool try_mesh_call(const lf_mesh_call *call)
{
    int dimensions = call->dimensions == 1 ? 1 : 2;
    uint64_t vertices = count_from(call->i1, call->i2);
    if (dimensions == 2)
        vertices *= count_from(call->j1, call->j2);
    bool is_wanted = lf_is_worth_taking(LF_BY_MESH, dimensions, vertices) || lf_shader_needs_loft();
    loan l;
    if (!is_wanted || !suits_loft(call) || would_differ_from_driver(call) ||
        !begin_drawing(&l, (uint32_t)dimensions))
        return false;
    if (dimensions == 1)
        loft_eval_mesh1(l.eval, call->mode, call->i1, call->i2);
    else
        loft_eval_mesh2(l.eval, call->mode, call->i1, call->i2, call->j1, call->j2);
    return end_drawing(&l);
}

void lf_draw_mesh_call(const lf_mesh_call *call)
{
    if (!try_mesh_call(call))
        lf_send_mesh_call(call);
}

/* ---- Journals ---- */

bool lf_wants_journal(const lf_journal *journal, bool for_shader)
{
    return for_shader ||
           lf_is_worth_taking(LF_BY_POINTS, journal->dimensions == 1 ? 1 : 2, journal->evaluated);
}

/* The values that the journal set last stay current in GL. */
static void send_last_values(const lf_journal *journal)
{
    const lf_entry *last_set[LOFT_INDEX + 1] = {0};
    for (const lf_entry *e = journal->entries.at; e < LF_END(journal->entries); e++)
        if (e->kind == LF_SET_ATTRIBUTE && e->which > LOFT_POSITION && e->which <= LOFT_INDEX)
            last_set[e->which] = e;
    for (size_t a = 0; a < LF_COUNT(last_set); a++)
        if (last_set[a])
            lf_play_entry(NULL, last_set[a]);
}

static bool try_journal(const lf_journal *journal)
{
    loan l;
    if (!lf_wants_journal(journal, lf_shader_needs_loft()) ||
        !begin_drawing(&l, journal->dimensions))
        return false;
    lf_play_journal(l.eval, journal);
    return end_drawing(&l);
}

void lf_draw_journal(const lf_journal *journal)
{
    if (try_journal(journal))
        send_last_values(journal);
    else
        lf_play_journal(NULL, journal);
}
