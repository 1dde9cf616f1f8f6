/* What becomes of a finished curve or surface: a draw, callbacks, or a part of a list. What Loft
 * cannot do, or would do more slowly, goes to libGLU. */
#include "compat/hidden_lists.h"
#include "compat/lists.h"
#include "glu/demand.h"
#include "glu/libglu.h"
#include "glu/readback.h"

typedef struct output {
    loft_glu *glu;
    size_t start, end; /* of the program's inputs */
    lf_gl_kind gl;
    bool shares_state; /* the enables and current values are GL's, so libGLU can draw too */
    bool may_decline;  /* it is to, if the shape is small */

    loft_eval *eval;
    lf_list *compiling; /* the display list that is paused, or NULL */
    lf_shape *shape;
    lf_glu_mesh *mesh; /* NULL if there is nothing to draw */
    lf_readback readback;
    lf_step step; /* for the display list */
    bool has_declined;
} output;

static lf_glu_inputs inputs_until(const output *o, size_t end)
{
    return (lf_glu_inputs){o->glu->inputs.at + o->start, end - o->start};
}

/* ---- By Loft ---- */

/* A core context has no matrices. Until some are loaded, objects are taken to be in clip space. */
static lf_glu_view find_view(const output *o)
{
    if (!o->glu->auto_load || (o->gl == LF_CORE_GL && o->glu->has_matrices))
        return lf_glu_view_of(&o->glu->loaded);
    const lf_transforms transforms = lf_get_transforms(o->gl);
    return lf_glu_view_of(&transforms);
}

static loft_status find_mesh(output *o)
{
    loft_glu *glu = o->glu;
    if (!glu->tessellates && !o->compiling && !lf_add_outer_maps(glu, o->start, o->eval))
        return LOFT_ERROR_MEMORY;
    const lf_glu_inputs inputs = inputs_until(o, glu->inputs.count);
    const lf_glu_view view = find_view(o);
    o->shape = lf_find_shape(o->eval, inputs);
    o->has_declined = !o->shape && o->may_decline && lf_is_too_small(glu, o->eval, inputs, &view);
    if (o->has_declined)
        return LOFT_OK;
    if (!o->shape)
        LF_TRY(lf_add_shape(o->eval, inputs, &o->shape));
    if (o->shape->error || !o->shape->set ||
        (glu->culling && lf_is_culled(&o->shape->spans, &view)))
        return LOFT_OK;
    size_t before = o->eval->context->heap.used;
    loft_status status =
        lf_find_glu_mesh(o->shape, lf_choose_sampling(glu, o->shape, &view), &o->mesh);
    lf_shape_grew(o->eval, o->shape, before);
    return status;
}

/* GLU samples when a list is compiled, so the list gets the mesh itself. The state that only the
 * call will know chooses among its forms. */
static void compile(output *o)
{
    o->step = (lf_step){LF_STEP_NURBS, .mesh.dimensions = o->shape->is_curve ? 1 : 2};
    for (int form = LF_WITH_AUTO_NORMALS; form <= LF_WITHOUT_AUTO_NORMALS; form++) {
        o->step.lists[form] = lf_begin_hidden_list(GL_COMPILE);
        lf_emit(&o->readback, NULL, form == LF_WITH_AUTO_NORMALS);
        lf_end_hidden_list();
    }
    if (lf_has_libglu() && lf_suits_libglu(o->glu, inputs_until(o, o->end))) {
        o->step.lists[LF_BY_LIBGLU] = lf_begin_hidden_list(GL_COMPILE);
        lf_send_to_libglu(o->glu, inputs_until(o, o->end), LF_QUIETLY);
        lf_end_hidden_list();
    }
}

static loft_status produce(output *o)
{
    loft_eval *eval = o->eval;
    LF_TRY(find_mesh(o));
    if (!o->mesh)
        return LOFT_OK;
    if (!o->glu->tessellates && !o->compiling && !eval->listing)
        return lf_draw_glu_mesh(eval, o->shape, o->mesh);
    LF_TRY(lf_read_back(o->shape, o->mesh, &o->readback));
    if (!o->glu->tessellates && o->compiling)
        compile(o);
    else if (!o->glu->tessellates)
        lf_emit(&o->readback, eval, eval->state.enabled >> LF_AUTO_NORMAL_BIT & 1);
    return LOFT_OK;
}

/* Old programs bind nothing again, whatever the context was told. */
static loft_status produce_with_state(output *o)
{
    lf_state *state = &o->eval->context->device.state;
    lf_keeping keeping = state->keeping;
    state->keeping = LF_KEEP_ALL;
    bool is_whole = true;
    if (o->shares_state) {
        lf_give_state(o->eval);
        is_whole = lf_borrow_state(o->eval, lf_is_curve(inputs_until(o, o->end)) ? 1 : 2);
    }
    loft_status status = is_whole ? produce(o) : LOFT_ERROR_LIMIT;
    if (o->shares_state)
        lf_return_state(o->eval);
    state->keeping = keeping;
    return status;
}

static loft_status try_loft(output *o)
{
    if (o->shares_state && lf_is_compiling_list()) {
        o->compiling = lf_pause_list();
        if (!o->compiling)
            return LOFT_ERROR_CONTEXT;
    }
    o->eval = lf_usable_evaluator();
    loft_status status = o->eval ? produce_with_state(o) : LOFT_ERROR_CONTEXT;
    if (o->compiling)
        lf_resume_list(o->compiling, o->step.lists[0] ? &o->step : NULL);
    o->glu->inputs.count = o->end;
    return status;
}

/* ---- Who draws ---- */

static uint32_t error_of(loft_status status)
{
    if (status == LOFT_ERROR_MEMORY || status == LOFT_ERROR_LIMIT)
        return LOFT_GLU_OUT_OF_MEMORY;
    return status == LOFT_ERROR_ARGUMENT ? LOFT_GLU_INVALID_VALUE : LOFT_GLU_INVALID_OPERATION;
}

static uint32_t output_with_loft_at_hand(output *o)
{
    loft_glu *glu = o->glu;
    const lf_glu_inputs inputs = inputs_until(o, o->end);
    bool is_auto = lf_chosen_evaluation() == LOFT_EVALUATE_AUTO;
    /* libGLU outlines a trimmed surface as a grid, which Loft's cells are not. */
    bool shows_cells =
        glu->display == LOFT_GLU_OUTLINE_POLYGON && !glu->tessellates && lf_has_trims(inputs);
    o->may_decline = o->shares_state && (is_auto || shows_cells) && lf_has_libglu() &&
                     lf_suits_libglu(glu, inputs) && (glu->tessellates || !lf_shader_needs_loft());
    /* A curve has too few vertices for a dispatch to pay. */
    o->has_declined = o->may_decline && (shows_cells || lf_is_curve(inputs));
    loft_status status = o->has_declined ? LOFT_OK : try_loft(o);
    uint32_t error = status != LOFT_OK ? error_of(status) : o->shape ? o->shape->error : 0;
    if (status == LOFT_OK && glu->tessellates)
        lf_call_back(glu, &o->readback);
    if (o->readback.heap)
        lf_free_readback(&o->readback);
    bool is_libglus = o->has_declined || (status != LOFT_OK && o->shares_state && lf_has_libglu());
    if (!is_libglus)
        return error;
    return lf_send_to_libglu(glu, inputs_until(o, o->end),
                             lf_serves_all_contexts() ? 0 : LF_AS_TRIANGLES);
}

void lf_glu_output(loft_glu *glu, size_t start)
{
    if (start == glu->inputs.count)
        return;
    output o = {.glu = glu, .start = start, .end = glu->inputs.count, .gl = lf_current_gl()};
    o.shares_state = o.gl == LF_COMPATIBILITY_GL && !lf_route_past_journal();
    uint32_t error;
    if (o.gl == LF_NO_GL && !glu->tessellates)
        error = LOFT_GLU_INVALID_OPERATION;
    else if (o.gl == LF_NO_GL || o.gl == LF_OLD_GL ||
             (o.shares_state && lf_chosen_evaluation() == LOFT_EVALUATE_NEVER))
        error = lf_send_to_libglu(glu, inputs_until(&o, o.end), 0);
    else
        error = output_with_loft_at_hand(&o);
    if (error)
        lf_glu_report(glu, error);
}
