/* What becomes of a finished curve or surface: a draw, callbacks, or a part of a list. */
#include "compat/list_table.h"
#include "compat/raster.h"
#include "glu/readback.h"

typedef struct output {
    loft_glu *glu;
    loft_eval *eval;
    bool shares_state;    /* the enables and current values are GL's */
    lf_compat *compiling; /* it has paused a display list; or NULL */
    lf_shape *shape;
    lf_glu_mesh *mesh; /* NULL if there is nothing to draw */
    lf_readback readback;
    lf_step step; /* for the display list */
    uint32_t error;
} output;

static loft_eval *find_evaluator(loft_glu *glu)
{
    if (loft_eval_current())
        return loft_eval_current();
    if (!glu->own_context)
        loft_context_create(NULL, &glu->own_context, NULL);
    if (glu->own_context && !glu->own_eval)
        loft_eval_create(glu->own_context, &(loft_eval_desc){.auto_normal_off = true},
                         &glu->own_eval);
    return glu->own_eval;
}

/* A core context has no matrices. Until some are loaded, objects are taken to be in clip space. */
static lf_glu_view find_view(const loft_glu *glu, const lf_device *device)
{
    if (!glu->auto_load || (device->core_profile && glu->has_matrices))
        return glu->loaded;
    const lf_transforms gl = lf_get_transforms(device);
    return lf_glu_view_of(gl.model_view, gl.projection, gl.viewport);
}

static loft_status find_mesh(output *o, size_t start)
{
    const loft_glu *glu = o->glu;
    loft_context *context = o->eval->context;
    LF_TRY(lf_find_shape(o->eval, glu->inputs.at + start, glu->inputs.count - start, &o->shape));
    o->error = o->shape->error;
    if (o->error || !o->shape->set)
        return LOFT_OK;
    const lf_glu_view view = find_view(glu, &context->device);
    if (glu->culling && lf_is_culled(o->shape, &view))
        return LOFT_OK;
    size_t before = context->heap.used;
    loft_status status =
        lf_find_glu_mesh(o->shape, lf_choose_sampling(glu, o->shape, &view), &o->mesh);
    lf_shape_grew(o->eval, o->shape, before);
    return status;
}

static loft_status draw(const output *o)
{
    bool as_lines = o->glu->display == LOFT_GLU_OUTLINE_POLYGON;
    const lf_polygon_modes modes = as_lines ? lf_begin_outlines() : (lf_polygon_modes){0};
    lf_holder holder = o->eval->holder;
    if (o->shares_state)
        lf_borrow_state(o->eval, 0);
    loft_status status = lf_draw_glu_mesh(o->eval, o->shape, o->mesh);
    o->eval->holder = holder;
    if (as_lines)
        lf_end_outlines(&o->eval->context->device, modes);
    return status;
}

/* GLU samples when a list is compiled, so the list gets the mesh itself. Only whether it is lit by
 * automatic normals is left to the call. */
static void compile(output *o)
{
    bool as_lines = o->glu->display == LOFT_GLU_OUTLINE_POLYGON;
    o->step.kind = LF_STEP_BY_AUTO_NORMAL;
    for (int without = 0; without < 2; without++) {
        o->step.lists[without] = lf_begin_hidden_list(o->compiling, GL_COMPILE);
        if (as_lines)
            lf_begin_listed_outlines();
        lf_emit(&o->readback, NULL, !without);
        if (as_lines)
            lf_end_listed_outlines();
        lf_end_hidden_list();
    }
}

static loft_status produce(output *o, size_t start)
{
    loft_eval *eval = o->eval;
    LF_TRY(find_mesh(o, start));
    if (!o->mesh)
        return LOFT_OK;
    if (!o->glu->tessellates && !o->compiling && !eval->listing)
        return draw(o);
    LF_TRY(lf_read_back(o->shape, o->mesh, &o->readback));
    if (!o->glu->tessellates && o->compiling)
        compile(o);
    else if (!o->glu->tessellates)
        lf_emit(&o->readback, eval, eval->state.enabled >> LF_AUTO_NORMAL_BIT & 1);
    return LOFT_OK;
}

void lf_glu_output(loft_glu *glu, size_t start)
{
    if (start == glu->inputs.count)
        return;
    output o = {.glu = glu, .eval = find_evaluator(glu)};
    if (!o.eval) {
        lf_glu_report(glu, LOFT_GLU_INVALID_OPERATION);
        return;
    }
    lf_compat *compat = lf_find_route_past_journal().compat;
    lf_device *device = &o.eval->context->device;
    o.shares_state = !device->core_profile && !o.eval->listing;
    o.compiling = compat && compat->open.name && lf_pause_list(compat) ? compat : NULL;
    o.readback.heap = device->heap;

    lf_keeping keeping = device->state.keeping; /* old programs bind nothing again */
    device->state.keeping = LF_KEEP_ALL;
    loft_status status = produce(&o, start);
    device->state.keeping = keeping;
    if (o.compiling)
        lf_resume_list(o.compiling, o.step.lists[0] ? &o.step : NULL);

    if (status == LOFT_OK && glu->tessellates)
        lf_call_back(glu, &o.readback);
    lf_free_readback(&o.readback);
    if (status != LOFT_OK)
        o.error = status == LOFT_ERROR_ARGUMENT ? LOFT_GLU_INVALID_VALUE
                  : status == LOFT_ERROR_MEMORY || status == LOFT_ERROR_LIMIT
                      ? LOFT_GLU_OUT_OF_MEMORY
                      : LOFT_GLU_INVALID_OPERATION;
    if (o.error)
        lf_glu_report(glu, o.error);
}
