/* An evaluator's life, its errors, and the state that push_attrib saves. */
#include "eval/current.h"

static loft_status create(loft_context *context, const loft_eval_desc *desc, loft_eval **result)
{
    static const uint32_t components[LF_TARGETS_EACH] = {4, 1, 3, 1, 2, 3, 4, 3, 4};
    if (!result)
        return LF_REFUSE(&context->heap.error, "the pointer for the new evaluator is NULL");
    if (desc)
        LF_TRY(LF_CHECK_RESERVED(&context->heap.error, desc));
    loft_mesh *mesh;
    LF_TRY(lf_mesh_create(context, NULL, &mesh));
    loft_eval *eval = lf_object_new(context, sizeof *eval);
    if (!eval) {
        lf_mesh_destroy(mesh);
        return LOFT_ERROR_MEMORY;
    }
    eval->context = context;
    eval->gl_context = lf_gl_context_handle();
    eval->mesh = mesh;
    eval->batch = 1;
    for (int d = 0; d < 2; d++)
        for (int t = 0; t < LF_TARGETS_EACH; t++)
            eval->maps[d][t] =
                (lf_map){.components = components[t], .order = {1, 1}, .domain = {{0, 1}, {0, 1}}};
    const lf_grid_axis unit = {1, {0, 1}};
    eval->state = (lf_attributes){
        .enabled = desc && desc->auto_normal_off ? 0 : 1U << LF_AUTO_NORMAL_BIT,
        .grid1 = unit,
        .grid2 = {unit, unit},
        .current = {[LF_NORMAL] = {{0, 0, 1, 0}},
                    [LF_COLOR] = {{1, 1, 1, 1}},
                    [LF_TEXCOORD] = {{0, 0, 0, 1}},
                    [LF_INDEX] = {{1, 0, 0, 0}}},
    };
    *result = eval;
    return LOFT_OK;
}

loft_status loft_eval_create(loft_context *context, const loft_eval_desc *desc, loft_eval **eval)
{
    if (eval)
        *eval = NULL;
    return context ? LF_CALL(context, create(context, desc, eval)) : LOFT_ERROR_ARGUMENT;
}

void loft_eval_destroy(loft_eval *eval)
{
    if (!eval)
        return;
    lf_forget_evaluator(eval);
    loft_context *context = eval->context;
    if (eval->keeper)
        eval->keeper->forget(eval);
    lf_detach_all(&context->heap, &eval->attachments, eval);
    for (int d = 0; d < 2; d++)
        for (int t = 0; t < LF_TARGETS_EACH; t++)
            lf_free(&context->heap, eval->maps[d][t].points.at);
    loft_mesh_destroy(eval->mesh);
    lf_jobs_free(&context->device, &eval->jobs);
    lf_repeats_destroy(context, eval->repeats);
    lf_release(&context->device, &eval->current_buffer);
    lf_object_free(context, eval);
}

loft_status loft_eval_set_location(loft_eval *eval, loft_attribute attribute, int32_t location)
{
    return eval ? loft_mesh_set_location(eval->mesh, attribute, location) : LOFT_ERROR_ARGUMENT;
}

bool lf_eval_error(loft_eval *eval, uint32_t error, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    lf_set_error_v(&eval->context->heap.error, LOFT_ERROR_ARGUMENT, format, values);
    va_end(values);
    lf_leave(eval->context, LOFT_ERROR_ARGUMENT);
    if (!eval->error)
        eval->error = error;
    return false;
}

void lf_take_state(loft_eval *eval)
{
    if (eval->holder == LF_KEEPER)
        eval->keeper->fetch(eval);
    if (eval->holder != LF_BORROWED)
        eval->holder = LF_EVALUATOR;
}

bool lf_eval_outside(loft_eval *eval, const char *call)
{
    if (eval && eval->inside)
        return lf_eval_error(eval, LOFT_GL_INVALID_OPERATION,
                             "%s is not allowed between begin and end", call);
    if (eval)
        lf_take_state(eval);
    return eval != NULL;
}

uint32_t loft_eval_get_error(loft_eval *eval)
{
    if (!eval || (eval->inside && !lf_eval_outside(eval, "get_error")))
        return 0;
    uint32_t error = eval->error;
    eval->error = 0;
    return error;
}

int lf_eval_capability(uint32_t name)
{
    if (name - LOFT_GL_MAP1_COLOR_4 < LF_TARGETS_EACH)
        return (int)(name - LOFT_GL_MAP1_COLOR_4);
    if (name - LOFT_GL_MAP2_COLOR_4 < LF_TARGETS_EACH)
        return (int)(name - LOFT_GL_MAP2_COLOR_4) + LF_TARGETS_EACH;
    return name == LOFT_GL_AUTO_NORMAL ? LF_AUTO_NORMAL_BIT : -1;
}

/* The capability's bit, or 0 with an error. */
static uint32_t capability_bit(loft_eval *eval, uint32_t name, const char *call)
{
    if (!lf_eval_outside(eval, call))
        return 0;
    int bit = lf_eval_capability(name);
    if (bit < 0)
        return lf_eval_error(eval, LOFT_GL_INVALID_ENUM,
                             "%s: 0x%04X is neither a map nor AUTO_NORMAL", call, name);
    return 1U << bit;
}

void loft_eval_enable(loft_eval *eval, uint32_t capability)
{
    uint32_t bit = capability_bit(eval, capability, "enable");
    if (bit)
        eval->state.enabled |= bit;
}

void loft_eval_disable(loft_eval *eval, uint32_t capability)
{
    uint32_t bit = capability_bit(eval, capability, "disable");
    if (bit)
        eval->state.enabled &= ~bit;
}

bool loft_eval_is_enabled(loft_eval *eval, uint32_t capability)
{
    uint32_t bit = capability_bit(eval, capability, "is_enabled");
    return bit && (eval->state.enabled & bit);
}

static bool check_grid(loft_eval *eval, lf_grid_axis axis)
{
    if (axis.segments <= 0)
        return lf_eval_error(eval, LOFT_GL_INVALID_VALUE,
                             "map_grid: %d segments; there must be at least 1", axis.segments);
    if (!isfinite(axis.ends[0]) || !isfinite(axis.ends[1]))
        return lf_eval_error(eval, LOFT_GL_INVALID_VALUE,
                             "map_grid: the range [%g, %g] is not finite", axis.ends[0],
                             axis.ends[1]);
    return true;
}

void loft_eval_map_grid1d(loft_eval *eval, int32_t un, double u1, double u2)
{
    lf_grid_axis u = {un, {u1, u2}};
    if (lf_eval_outside(eval, "map_grid1") && check_grid(eval, u))
        eval->state.grid1 = u;
}

void loft_eval_map_grid2d(loft_eval *eval, int32_t un, double u1, double u2, int32_t vn, double v1,
                          double v2)
{
    lf_grid_axis u = {un, {u1, u2}}, v = {vn, {v1, v2}};
    if (lf_eval_outside(eval, "map_grid2") && check_grid(eval, u) && check_grid(eval, v)) {
        eval->state.grid2[0] = u;
        eval->state.grid2[1] = v;
    }
}

void loft_eval_map_grid1f(loft_eval *eval, int32_t un, float u1, float u2)
{
    loft_eval_map_grid1d(eval, un, u1, u2);
}

void loft_eval_map_grid2f(loft_eval *eval, int32_t un, float u1, float u2, int32_t vn, float v1,
                          float v2)
{
    loft_eval_map_grid2d(eval, un, u1, u2, vn, v1, v2);
}

static void set_current(loft_eval *eval, lf_channel channel, lf_float4 value)
{
    if (!eval)
        return;
    lf_take_state(eval);
    eval->state.current[channel] = value;
}

void loft_eval_color4f(loft_eval *eval, float red, float green, float blue, float alpha)
{
    set_current(eval, LF_COLOR, (lf_float4){{red, green, blue, alpha}});
}

void loft_eval_normal3f(loft_eval *eval, float x, float y, float z)
{
    set_current(eval, LF_NORMAL, (lf_float4){{x, y, z, 0}});
}

void loft_eval_tex_coord4f(loft_eval *eval, float s, float t, float r, float q)
{
    set_current(eval, LF_TEXCOORD, (lf_float4){{s, t, r, q}});
}

void loft_eval_indexf(loft_eval *eval, float index)
{
    set_current(eval, LF_INDEX, (lf_float4){{index, 0, 0, 0}});
}

void loft_eval_push_attrib(loft_eval *eval, uint32_t mask)
{
    if (!lf_eval_outside(eval, "push_attrib"))
        return;
    if (eval->depth == LF_STACK_DEPTH) {
        lf_eval_error(eval, LOFT_GL_STACK_OVERFLOW, "push_attrib: the stack holds %d",
                      LF_STACK_DEPTH);
        return;
    }
    eval->stack[eval->depth] = eval->state;
    eval->stack[eval->depth++].mask = mask;
}

void loft_eval_pop_attrib(loft_eval *eval)
{
    if (!lf_eval_outside(eval, "pop_attrib"))
        return;
    if (!eval->depth) {
        lf_eval_error(eval, LOFT_GL_STACK_UNDERFLOW, "pop_attrib: the stack is empty");
        return;
    }
    const lf_attributes *saved = &eval->stack[--eval->depth];
    lf_attributes *state = &eval->state;
    if (saved->mask & (LOFT_GL_EVAL_BIT | LOFT_GL_ENABLE_BIT))
        state->enabled = saved->enabled;
    if (saved->mask & LOFT_GL_EVAL_BIT) {
        state->grid1 = saved->grid1;
        memcpy(state->grid2, saved->grid2, sizeof state->grid2);
    }
    if (saved->mask & LOFT_GL_CURRENT_BIT)
        memcpy(state->current, saved->current, sizeof state->current);
}
