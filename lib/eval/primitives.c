/* The calls that make primitives, and what becomes of them: a draw, or a list. */
#include "eval/record.h"

static loft_status run(loft_eval *eval, loft_mesh *mesh)
{
    if (eval->failure) {
        eval->context->heap.error = eval->failure_detail;
        return eval->failure;
    }
    return lf_run_jobs(&eval->jobs, mesh);
}

static void take_locations(const loft_eval *eval, loft_mesh *mesh)
{
    if (lf_same_bits(mesh->locations, eval->mesh->locations, sizeof mesh->locations))
        return;
    memcpy(mesh->locations, eval->mesh->locations, sizeof mesh->locations);
    mesh->array_stale = true;
}

static loft_status draw(loft_eval *eval)
{
    loft_mesh *kept = NULL;
    if (!eval->failure)
        LF_TRY(lf_find_repeat(eval->context, &eval->repeats, &eval->jobs, &kept));
    if (kept) {
        take_locations(eval, kept);
        return lf_mesh_draw(kept);
    }
    LF_TRY(run(eval, eval->mesh));
    return lf_mesh_draw(eval->mesh);
}

/* The host has no chance to bind its program between the kernels and the draw, so that is kept even
 * if it wants no queries. */
static loft_status run_and_draw(loft_eval *eval)
{
    lf_state *state = &eval->context->device.state;
    lf_keeping keeping = state->keeping;
    state->keeping = LF_MIN(keeping, LF_KEEP_PROGRAM);
    loft_status status = draw(eval);
    state->keeping = keeping;
    return status;
}

/* Ends a primitive: outside a list, it is drawn now. */
static void finish(loft_eval *eval)
{
    loft_status status = eval->failure;
    if (!eval->listing) {
        if (eval->jobs.indices.count || eval->failure)
            status = LF_CALL(eval->context, run_and_draw(eval));
        lf_record_reset(eval);
    }
    if (status != LOFT_OK && !eval->error)
        eval->error = status == LOFT_ERROR_MEMORY || status == LOFT_ERROR_LIMIT
                          ? LOFT_GL_OUT_OF_MEMORY
                          : LOFT_GL_INVALID_OPERATION;
}

static loft_status begin_list(loft_eval *eval)
{
    if (eval->listing || eval->inside)
        return LF_REFUSE(&eval->context->heap.error, "a list cannot begin inside %s",
                         eval->listing ? "another" : "begin and end");
    lf_take_state(eval);
    eval->listing = true;
    return LOFT_OK;
}

loft_status loft_eval_begin_list(loft_eval *eval)
{
    return eval ? LF_CALL(eval->context, begin_list(eval)) : LOFT_ERROR_ARGUMENT;
}

static loft_status end_list(loft_eval *eval, loft_mesh *mesh)
{
    loft_error *error = &eval->context->heap.error;
    if (!eval->listing || eval->inside)
        return LF_REFUSE(error, eval->listing ? "a list cannot end between begin and end"
                                              : "no list was begun");
    if (!mesh || mesh->context != eval->context)
        return LF_REFUSE(error, "the mesh is NULL, or belongs to another context");
    loft_status status = run(eval, mesh);
    if (status == LOFT_OK) {
        take_locations(eval, mesh);
        lf_mesh_report(mesh);
    }
    eval->listing = false;
    if (eval->keeper)
        eval->keeper->after_list(eval);
    lf_record_reset(eval);
    return status;
}

loft_status loft_eval_end_list(loft_eval *eval, loft_mesh *mesh)
{
    return eval ? LF_CALL(eval->context, end_list(eval, mesh)) : LOFT_ERROR_ARGUMENT;
}

/* Stipple, edge flags and polygon modes tell strips and quads from separate lines and triangles. */
static bool keeps_primitives(const loft_eval *eval)
{
    return eval->holder == LF_BORROWED;
}

static void add_vertices(loft_eval *eval, GLenum mode, uint32_t first, uint32_t count,
                         uint32_t step)
{
    uint32_t *out = lf_record_indices(eval, mode, count);
    for (uint32_t k = 0; out && k < count; k++)
        out[k] = first + k * step;
    /* A driver may split an indexed quad along the other diagonal. */
    if (out && step == 1 && mode > GL_TRIANGLES)
        eval->jobs.ranges.at[eval->jobs.ranges.count - 1].first_vertex = first;
}

/* `strips` line strips of `length` vertices, which are `step` apart; strips start `gap` apart. */
static void add_strips(loft_eval *eval, uint32_t first, uint32_t strips, uint32_t gap,
                       uint32_t length, uint32_t step)
{
    if (keeps_primitives(eval)) {
        for (uint32_t s = 0; s < strips; s++)
            add_vertices(eval, GL_LINE_STRIP, first + s * gap, length, step);
        return;
    }
    uint32_t *out = lf_record_indices(eval, GL_LINES, 2 * (uint64_t)strips * (length - 1));
    for (uint32_t s = 0; out && s < strips; s++) {
        for (uint32_t k = 0, at = first + s * gap; k + 1 < length; k++, at += step) {
            *out++ = at;
            *out++ = at + step;
        }
    }
}

/* Strips of (i, j), (i, j + 1), which wind clockwise in (u, v). */
static void add_fill(loft_eval *eval, uint32_t first, uint32_t columns, uint32_t rows)
{
    uint32_t *out = lf_record_indices(eval, GL_TRIANGLES, 6 * (uint64_t)(columns - 1) * (rows - 1));
    for (uint32_t j = 0; out && j + 1 < rows; j++) {
        for (uint32_t at = first + j * columns, end = at + columns - 1; at < end; at++, out += 6) {
            out[0] = at;
            out[1] = out[4] = at + columns;
            out[2] = out[3] = at + 1;
            out[5] = at + columns + 1;
        }
    }
}

static lf_stretch stretch(const lf_grid_axis *axis, int32_t first, int32_t last)
{
    int64_t count = (int64_t)last - first + 1;
    return (lf_stretch){axis, first, (uint32_t)LF_MIN(LF_MAX(count, 0), INT32_MAX)};
}

static void mesh(loft_eval *eval, int dimensions, uint32_t mode, lf_stretch u, lf_stretch v)
{
    if (mode != LOFT_GL_POINT && mode != LOFT_GL_LINE &&
        (mode != LOFT_GL_FILL || dimensions == 1)) {
        lf_eval_error(eval, LOFT_GL_INVALID_ENUM, "mesh%d: 0x%04X is not one of its modes",
                      dimensions, mode);
        return;
    }
    if (!u.count || !v.count || !lf_has_vertex_map(eval, dimensions))
        return;
    uint32_t first = eval->jobs.vertices;
    if (lf_record_grid(eval, dimensions, u, v)) {
        if (mode == LOFT_GL_POINT) {
            add_vertices(eval, GL_POINTS, first, u.count * v.count, 1);
        } else if (mode == LOFT_GL_LINE) {
            add_strips(eval, first, v.count, u.count, u.count, 1);
            add_strips(eval, first, u.count, 1, v.count, u.count);
        } else {
            add_fill(eval, first, u.count, v.count);
        }
    }
    finish(eval);
}

void loft_eval_mesh1(loft_eval *eval, uint32_t mode, int32_t i1, int32_t i2)
{
    if (lf_eval_outside(eval, "mesh1"))
        mesh(eval, 1, mode, stretch(&eval->state.grid1, i1, i2), stretch(NULL, 0, 0));
}

void loft_eval_mesh2(loft_eval *eval, uint32_t mode, int32_t i1, int32_t i2, int32_t j1, int32_t j2)
{
    if (lf_eval_outside(eval, "mesh2"))
        mesh(eval, 2, mode, stretch(&eval->state.grid2[0], i1, i2),
             stretch(&eval->state.grid2[1], j1, j2));
}

void loft_eval_begin(loft_eval *eval, uint32_t primitive)
{
    if (!lf_eval_outside(eval, "begin"))
        return;
    if (primitive > LOFT_GL_POLYGON) {
        lf_eval_error(eval, LOFT_GL_INVALID_ENUM, "begin: 0x%04X is no primitive", primitive);
        return;
    }
    eval->inside = true;
    eval->primitive = primitive;
    eval->primitive_start = eval->jobs.vertices;
}

/* How a primitive's vertices become points, lines or triangles. Every `step` vertices after the
 * first `lead` add the `count` indices of `pattern`; FIRST is the primitive's first vertex. The
 * last index of each is the vertex that GL shades flat with. */
enum { FIRST = 9 };
static const struct assembly {
    uint8_t size, lead, step, count, pattern[6];
} assemblies[] = {
    [LOFT_GL_POINTS] = {1, 0, 1, 1, {0}},
    [LOFT_GL_LINES] = {2, 0, 2, 2, {0, 1}},
    [LOFT_GL_LINE_LOOP] = {2, 1, 1, 2, {0, 1}},
    [LOFT_GL_LINE_STRIP] = {2, 1, 1, 2, {0, 1}},
    [LOFT_GL_TRIANGLES] = {3, 0, 3, 3, {0, 1, 2}},
    [LOFT_GL_TRIANGLE_STRIP] = {3, 2, 1, 3, {0, 1, 2}},
    [LOFT_GL_TRIANGLE_FAN] = {3, 2, 1, 3, {FIRST, 1, 2}},
    [LOFT_GL_QUADS] = {3, 0, 4, 6, {0, 1, 3, 1, 2, 3}},
    [LOFT_GL_QUAD_STRIP] = {3, 2, 2, 6, {2, 0, 3, 0, 1, 3}},
    [LOFT_GL_POLYGON] = {3, 2, 1, 3, {1, 2, FIRST}},
};

static void assemble(loft_eval *eval, uint32_t first, uint32_t vertices)
{
    if (keeps_primitives(eval)) {
        add_vertices(eval, eval->primitive, first, vertices, 1);
        return;
    }
    const struct assembly *a = &assemblies[eval->primitive];
    uint32_t steps = vertices > a->lead ? (vertices - a->lead) / a->step : 0;
    uint32_t *out = lf_record_indices(eval, lf_mode_of(a->size), (uint64_t)steps * a->count);
    for (uint32_t s = 0; out && s < steps; s++) {
        uint32_t swap = eval->primitive == LOFT_GL_TRIANGLE_STRIP ? s & 1 : 0;
        for (uint32_t k = 0; k < a->count; k++) {
            uint32_t corner = a->pattern[k < 2 ? k ^ swap : k];
            *out++ = first + (corner == FIRST ? 0 : s * a->step + corner);
        }
    }
    if (eval->primitive == LOFT_GL_LINE_LOOP && steps)
        add_strips(eval, first + steps, 1, 0, 2, 0U - steps);
}

void loft_eval_end(loft_eval *eval)
{
    if (!eval)
        return;
    if (!eval->inside) {
        lf_eval_error(eval, LOFT_GL_INVALID_OPERATION, "end comes without begin");
        return;
    }
    eval->inside = false;
    assemble(eval, eval->primitive_start, eval->jobs.vertices - eval->primitive_start);
    finish(eval);
}

static void coord(loft_eval *eval, int dimensions, double u, double v)
{
    if (eval && eval->inside && lf_has_vertex_map(eval, dimensions))
        lf_record_coord(eval, dimensions, u, v);
}

void loft_eval_coord1f(loft_eval *eval, float u)
{
    coord(eval, 1, u, 0);
}

void loft_eval_coord1d(loft_eval *eval, double u)
{
    coord(eval, 1, u, 0);
}

void loft_eval_coord2f(loft_eval *eval, float u, float v)
{
    coord(eval, 2, u, v);
}

void loft_eval_coord2d(loft_eval *eval, double u, double v)
{
    coord(eval, 2, u, v);
}

static bool given(loft_eval *eval, const void *coordinates)
{
    return eval && (coordinates ||
                    lf_eval_error(eval, LOFT_GL_INVALID_VALUE, "coord: the pointer is NULL"));
}

void loft_eval_coord1fv(loft_eval *eval, const float *u)
{
    if (given(eval, u))
        coord(eval, 1, u[0], 0);
}

void loft_eval_coord1dv(loft_eval *eval, const double *u)
{
    if (given(eval, u))
        coord(eval, 1, u[0], 0);
}

void loft_eval_coord2fv(loft_eval *eval, const float *uv)
{
    if (given(eval, uv))
        coord(eval, 2, uv[0], uv[1]);
}

void loft_eval_coord2dv(loft_eval *eval, const double *uv)
{
    if (given(eval, uv))
        coord(eval, 2, uv[0], uv[1]);
}

void loft_eval_point1(loft_eval *eval, int32_t i)
{
    if (eval)
        coord(eval, 1, lf_grid_value(&eval->state.grid1, i), 0);
}

void loft_eval_point2(loft_eval *eval, int32_t i, int32_t j)
{
    if (eval)
        coord(eval, 2, lf_grid_value(&eval->state.grid2[0], i),
              lf_grid_value(&eval->state.grid2[1], j));
}

void loft_eval_vertex4f(loft_eval *eval, float x, float y, float z, float w)
{
    if (eval && eval->inside)
        lf_record_vertex(eval, (lf_float4){{x, y, z, w}});
}
