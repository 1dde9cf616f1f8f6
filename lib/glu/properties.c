/* A renderer's life, properties and callbacks. */
#include "eval/current.h"
#include "glu/libglu.h"

loft_glu *loft_glu_create(void)
{
    lf_heap heap = {0};
    loft_glu *glu = lf_alloc(&heap, 1, sizeof *glu);
    if (glu)
        *glu = (loft_glu){.heap = heap,
                          .auto_load = true,
                          .method = LOFT_GLU_PATH_LENGTH,
                          .display = LOFT_GLU_FILL,
                          .longest = 50,
                          .most_error = 0.5F,
                          .steps = {100, 100},
                          .loaded = {{1, [5] = 1, [10] = 1, [15] = 1},
                                     {1, [5] = 1, [10] = 1, [15] = 1},
                                     {0, 0, 2, 2}}};
    if (glu)
        lf_hold_stand_ins();
    return glu;
}

void loft_glu_destroy(loft_glu *glu)
{
    if (!glu)
        return;
    lf_release_stand_ins();
    lf_delete_libglu_renderer(glu);
    lf_heap heap = glu->heap;
    lf_free(&heap, glu->inputs.at);
    lf_free(&heap, glu);
}

void lf_glu_report(const loft_glu *glu, uint32_t code)
{
    if (glu->on_error)
        ((void(LOFT_CALLBACK *)(uint32_t))glu->on_error)(code);
}

/* Gives false, with an error, if the value is none of the choices. They end with 0. */
static bool choose(const loft_glu *glu, float value, const uint32_t *choices, uint32_t error,
                   uint32_t *chosen)
{
    for (; *choices; choices++) {
        if (value == (float)*choices) {
            *chosen = *choices;
            return true;
        }
    }
    lf_glu_report(glu, error);
    return false;
}

void loft_glu_set_property(loft_glu *glu, uint32_t property, float value)
{
    static const uint32_t displays[] = {LOFT_GLU_FILL, LOFT_GLU_OUTLINE_POLYGON,
                                        LOFT_GLU_OUTLINE_PATCH, 0};
    static const uint32_t modes[] = {LOFT_GLU_NURBS_RENDERER, LOFT_GLU_NURBS_TESSELLATOR, 0};
    static const uint32_t methods[] = {
        LOFT_GLU_PATH_LENGTH,        LOFT_GLU_PARAMETRIC_ERROR,        LOFT_GLU_DOMAIN_DISTANCE,
        LOFT_GLU_OBJECT_PATH_LENGTH, LOFT_GLU_OBJECT_PARAMETRIC_ERROR, 0};
    uint32_t mode;
    if (!glu)
        return;
    glu->libglu_is_current = false;
    switch (property) {
    case LOFT_GLU_AUTO_LOAD_MATRIX:
        glu->auto_load = value != 0;
        break;
    case LOFT_GLU_CULLING:
        glu->culling = value != 0;
        break;
    case LOFT_GLU_SAMPLING_TOLERANCE:
        glu->longest = value;
        break;
    case LOFT_GLU_PARAMETRIC_TOLERANCE:
        glu->most_error = value;
        break;
    case LOFT_GLU_U_STEP:
    case LOFT_GLU_V_STEP:
        glu->steps[property - LOFT_GLU_U_STEP] = value;
        break;
    case LOFT_GLU_DISPLAY_MODE:
        choose(glu, value, displays, LOFT_GLU_INVALID_VALUE, &glu->display);
        break;
    case LOFT_GLU_SAMPLING_METHOD:
        choose(glu, value, methods, LOFT_GLU_INVALID_VALUE, &glu->method);
        break;
    case LOFT_GLU_NURBS_MODE:
        if (choose(glu, value, modes, LOFT_GLU_INVALID_ENUM, &mode))
            glu->tessellates = mode == LOFT_GLU_NURBS_TESSELLATOR;
        break;
    default:
        lf_glu_report(glu, LOFT_GLU_INVALID_ENUM);
    }
}

void loft_glu_get_property(loft_glu *glu, uint32_t property, float *value)
{
    if (!glu || !value)
        return;
    const uint32_t mode = glu->tessellates ? LOFT_GLU_NURBS_TESSELLATOR : LOFT_GLU_NURBS_RENDERER;
    /* In the order of their enums. */
    const float values[] = {glu->auto_load, glu->culling,        glu->most_error,
                            glu->longest,   (float)glu->display, (float)glu->method,
                            glu->steps[0],  glu->steps[1]};
    if (property - LOFT_GLU_AUTO_LOAD_MATRIX < LF_COUNT(values))
        *value = values[property - LOFT_GLU_AUTO_LOAD_MATRIX];
    else if (property == LOFT_GLU_NURBS_MODE)
        *value = (float)mode;
    else
        lf_glu_report(glu, LOFT_GLU_INVALID_ENUM);
}

lf_glu_view lf_glu_view_of(const lf_transforms *t)
{
    lf_glu_view view = {.half_viewport = {t->viewport[2] / 2.0, t->viewport[3] / 2.0}};
    for (int k = 0; k < 16; k++)
        for (int j = 0; j < 4; j++)
            view.matrix[k] += (double)t->projection[4 * j + k % 4] * t->model_view[k / 4 * 4 + j];
    return view;
}

void loft_glu_load_sampling_matrices(loft_glu *glu, const float *model, const float *projection,
                                     const int32_t *viewport)
{
    if (glu && model && projection && viewport) {
        memcpy(glu->loaded.model_view, model, sizeof glu->loaded.model_view);
        memcpy(glu->loaded.projection, projection, sizeof glu->loaded.projection);
        memcpy(glu->loaded.viewport, viewport, sizeof glu->loaded.viewport);
        glu->has_matrices = true;
        glu->libglu_is_current = false;
    } else if (glu) {
        lf_glu_report(glu, LOFT_GLU_INVALID_VALUE);
    }
}

void loft_glu_set_callback(loft_glu *glu, uint32_t which, loft_glu_function *function)
{
    if (!glu)
        return;
    if (which == LOFT_GLU_NURBS_ERROR)
        glu->on_error = function;
    else if (which - LOFT_GLU_NURBS_BEGIN < LF_CALLBACKS)
        glu->plain[which - LOFT_GLU_NURBS_BEGIN] = function;
    else if (which - LOFT_GLU_NURBS_BEGIN_DATA < LF_CALLBACKS)
        glu->with_data[which - LOFT_GLU_NURBS_BEGIN_DATA] = function;
    else
        lf_glu_report(glu, LOFT_GLU_INVALID_ENUM);
}

void loft_glu_set_callback_data(loft_glu *glu, void *data)
{
    if (glu)
        glu->data = data;
}
