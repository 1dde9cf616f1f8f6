/* Compiles ahead, by evaluating a small stand-in for the host's set. */
#include "tess/context.h"
#include "tess/kernel.h"
#include "tess/mesh/mesh.h"

#include "base/maths.h"

#include <loft/adaptive.h>
#include <loft/faces.h>
#include <loft/grid.h>
#include <loft/precompile.h>

enum { MOST_POINTS = LOFT_MAX_ORDER * LOFT_MAX_ORDER, MOST_NETS = LF_CLASSES + 1 };

/* The orders of the stand-in's nets: the host's, and if they are mixed one of each lower class. */
static uint32_t list_orders(const loft_precompile_desc *desc, uint32_t orders[MOST_NETS][2])
{
    uint32_t count = 1;
    orders[0][0] = desc->order[0] ? desc->order[0] : 4;
    orders[0][1] = desc->curves ? 1 : desc->order[1] ? desc->order[1] : 4;
    uint32_t highest = LF_MIN(LF_MAX(orders[0][0], orders[0][1]), LOFT_MAX_ORDER);
    for (uint32_t order = 2; desc->mixed && (count == 1 || order < highest); order *= 2, count++) {
        orders[count][0] = order + (orders[0][0] != order + 1);
        orders[count][1] = 1;
    }
    return count;
}

/* `numbers` are positive, and enough for any net. */
static loft_status create_set(loft_context *context, const loft_precompile_desc *desc,
                              const double *numbers, loft_patches **set)
{
    if (desc->faces) {
        const loft_face ball = {.surface = {LOFT_SURFACE_SPHERE, .radius = 1}};
        return loft_patches_create_faces(context, &(loft_faces_desc){.count = 1, .faces = &ball},
                                         set);
    }
    uint32_t orders[MOST_NETS][2], count = list_orders(desc, orders);
    if (!desc->nurbs)
        return loft_patches_create(
            context,
            &(loft_patches_desc){.count = count,
                                 .curves = desc->curves,
                                 .orders = orders[0],
                                 .weights = desc->rational ? LOFT_WEIGHTS_PLAIN : LOFT_WEIGHTS_NONE,
                                 .points = {.doubles = numbers, .patch_stride = 1}},
            set);
    loft_nurbs nurbs[MOST_NETS] = {0};
    for (uint32_t k = 0; k < count; k++) {
        uint32_t u = orders[k][0], v = desc->curves ? 0 : orders[k][1];
        nurbs[k] = (loft_nurbs){
            {u, v}, {u, v}, .points = numbers, .weights = desc->rational ? numbers : NULL};
    }
    return loft_patches_create_nurbs(context, &(loft_nurbs_desc){.count = count, .nurbs = nurbs},
                                     set);
}

/* There are kernels for close views, and for each way of choosing the rates of patches. */
static loft_status evaluate_adaptively(const loft_precompile_desc *desc, loft_patches *set,
                                       loft_mesh *mesh)
{
    uint32_t rates[4 * MOST_NETS];
    for (size_t k = 0; k < LF_COUNT(rates); k++)
        rates[k] = 1;
    const loft_view close = {.matrix = {[0] = 100, [5] = 100, [10] = 1, [15] = 1}};
    const loft_adaptive_desc by_tolerance = {.tolerance = 1e-3, .capacity = 1024};
    const loft_adaptive_desc by_pixels = {
        .pixels = 1, .viewport = {1, 1}, .view_count = 1, .views = &close, .capacity = 1024};
    for (int parametric = 0; parametric <= !desc->faces; parametric++) {
        loft_adaptive_desc ways[] = {by_tolerance, by_pixels};
        for (size_t k = 0; k < LF_COUNT(ways); k++) {
            ways[k].flags = parametric ? LOFT_PARAMETRIC : 0;
            LF_TRY(loft_evaluate_adaptive(set, &ways[k], mesh));
        }
    }
    const loft_adaptive_desc by_host = {.edge_rates = rates, .capacity = 1024};
    return desc->faces ? LOFT_OK : loft_evaluate_adaptive(set, &by_host, mesh);
}

static loft_status evaluate(const loft_precompile_desc *desc, loft_context *context,
                            loft_patches *set)
{
    loft_mesh_desc layout = desc->mesh ? *desc->mesh : (loft_mesh_desc){0};
    layout.buffer = 0;
    layout.buffer_offset = 0;
    layout.destination = NULL;
    loft_mesh *mesh;

    layout.attributes &= (LOFT_BIT(LOFT_COLOR) - 1) | LOFT_BIT(LOFT_EDGE) | LF_OF_BENDING;
    LF_TRY(loft_mesh_create(context, &layout, &mesh));
    loft_status status = desc->adaptive || desc->faces
                             ? evaluate_adaptively(desc, set, mesh)
                             : loft_evaluate_grid(set, &(loft_grid_desc){.segments = {2}}, mesh);
    loft_mesh_destroy(mesh);
    return status;
}

static loft_status make_numbers(loft_context *context, const loft_precompile_desc *desc,
                                double **numbers)
{
    enum { COUNT = 4 * MOST_POINTS + MOST_NETS };
    LF_TRY(LF_CHECK_RESERVED(&context->heap.error, desc));
    LF_TRY(lf_check_flags(&context->heap.error, desc->flags, LOFT_NO_WAIT));
    *numbers = lf_alloc(&context->heap, COUNT, sizeof **numbers);
    for (int k = 0; *numbers && k < COUNT; k++)
        (*numbers)[k] = 1 + k % 7;
    return *numbers ? LOFT_OK : LOFT_ERROR_MEMORY;
}

loft_status loft_precompile(loft_context *context, const loft_precompile_desc *desc)
{
    const loft_precompile_desc defaults = {0};
    desc = desc ? desc : &defaults;
    if (!context)
        return LOFT_ERROR_ARGUMENT;
    double *numbers = NULL;
    loft_patches *set = NULL;
    LF_TRY(LF_CALL(context, make_numbers(context, desc, &numbers)));
    const bool is_parallel =
        (desc->flags & LOFT_NO_WAIT) && (epoxy_has_gl_extension("GL_KHR_parallel_shader_compile") ||
                                         epoxy_has_gl_extension("GL_ARB_parallel_shader_compile"));
    context->device.purpose = is_parallel ? LF_TO_START_COMPILING : LF_TO_COMPILE;
    loft_status status = create_set(context, desc, numbers, &set);
    lf_free(&context->heap, numbers);
    if (status == LOFT_OK)
        status = evaluate(desc, context, set);
    context->device.purpose = LF_TO_EVALUATE;
    loft_patches_destroy(set);
    return status;
}

static loft_status poll(loft_context *context, bool *ready)
{
    if (!ready)
        return LF_REFUSE(&context->heap.error, "the pointer for the answer is NULL");
    return lf_poll_programs(&context->device, ready);
}

loft_status loft_precompile_poll(loft_context *context, bool *ready)
{
    return context ? LF_CALL(context, poll(context, ready)) : LOFT_ERROR_ARGUMENT;
}
