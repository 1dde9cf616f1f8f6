/* Draws evaluator calls with GL's state: by Loft if it can, and otherwise by the driver. */
#include "compat/compat.h"
#include "compat/immediate.h"

void lf_send_mesh_call(const lf_mesh_call *call)
{
    if (call->dimensions == 1)
        glEvalMesh1(call->mode, call->i1, call->i2);
    else
        glEvalMesh2(call->mode, call->i1, call->i2, call->j1, call->j2);
}

void lf_send_entry(const lf_entry *entry)
{
    const double *at = entry->at;
    if (entry->kind == LF_SET_ATTRIBUTE)
        lf_set_attribute(NULL, (loft_attribute)entry->which, entry->value);
    else if (entry->kind == LF_EVAL_COORD)
        (entry->which == 1 ? glEvalCoord1dv : glEvalCoord2dv)(at);
    else if (entry->which == 1)
        glEvalPoint1((GLint)at[0]);
    else
        glEvalPoint2((GLint)at[0], (GLint)at[1]);
}

void lf_send_journal(const lf_journal *journal)
{
    glBegin(journal->primitive);
    for (size_t k = 0; k < journal->entries.count; k++)
        lf_send_entry(&journal->entries.at[k]);
}

void lf_play_entry(loft_eval *eval, const lf_entry *entry)
{
    const double *at = entry->at;
    if (entry->kind == LF_SET_ATTRIBUTE)
        lf_set_attribute(eval, (loft_attribute)entry->which, entry->value);
    else if (entry->kind == LF_EVAL_COORD)
        (entry->which == 1 ? loft_eval_coord1dv : loft_eval_coord2dv)(eval, at);
    else if (entry->which == 1)
        loft_eval_point1(eval, (int32_t)at[0]);
    else
        loft_eval_point2(eval, (int32_t)at[0], (int32_t)at[1]);
}

/* Selection and feedback give their results to the CPU, so the GPU has nothing to add. With
 * LOFT_NO_QUERIES the host's word would be taken, but old programs have given none. */
static bool begin_drawing(loft_eval *eval, uint32_t dimensions, lf_keeping *keeping)
{
    lf_state *state = &eval->context->device.state;
    *keeping = state->keeping;
    state->keeping = LF_KEEP_ALL;
    return !lf_is_not_rendering() && lf_borrow_state(eval, dimensions);
}

static void end_drawing(loft_eval *eval, lf_keeping keeping)
{
    eval->context->device.state.keeping = keeping;
    lf_return_state(eval);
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

void lf_draw_mesh_call(lf_compat *c, const lf_mesh_call *call)
{
    lf_keeping keeping;
    if (!begin_drawing(c->eval, call->dimensions == 1 ? 1 : 2, &keeping) || !suits_loft(call))
        lf_send_mesh_call(call);
    else if (call->dimensions == 1)
        loft_eval_mesh1(c->eval, call->mode, call->i1, call->i2);
    else
        loft_eval_mesh2(c->eval, call->mode, call->i1, call->i2, call->j1, call->j2);
    end_drawing(c->eval, keeping);
}

void lf_draw_journal(lf_compat *c, const lf_journal *journal)
{
    const lf_entry *entries = journal->entries.at, *last_set[LOFT_INDEX + 1] = {0};
    uint32_t dimensions = 0;
    for (size_t k = 0; k < journal->entries.count; k++) {
        if (entries[k].kind != LF_SET_ATTRIBUTE)
            dimensions |= entries[k].which == 1 ? 1 : 2;
        else if (entries[k].which > LOFT_POSITION && entries[k].which <= LOFT_INDEX)
            last_set[entries[k].which] = &entries[k];
    }
    lf_keeping keeping;
    if (begin_drawing(c->eval, dimensions, &keeping)) {
        loft_eval_begin(c->eval, journal->primitive);
        for (size_t k = 0; k < journal->entries.count; k++)
            lf_play_entry(c->eval, &entries[k]);
        loft_eval_end(c->eval);
        for (size_t a = 0; a < LF_COUNT(last_set); a++)
            if (last_set[a])
                lf_send_entry(last_set[a]);
    } else {
        lf_send_journal(journal);
        glEnd();
    }
    end_drawing(c->eval, keeping);
}
