#include "compat/sharing.h"

static GLenum target_of(int d, int target)
{
    return (GLenum)((d ? GL_MAP2_COLOR_4 : GL_MAP1_COLOR_4) + target);
}

static bool read_map(loft_eval *eval, int d, int target)
{
    lf_map *map = &eval->maps[d][target];
    GLint order[2] = {1, 1};
    glGetMapiv(target_of(d, target), GL_ORDER, order);
    if (LF_MAX(order[0], order[1]) > LOFT_MAX_ORDER)
        return false;
    size_t count = (size_t)order[0] * (size_t)order[1] * map->components;
    if (!LF_RESERVE(&eval->context->heap, map->points, count - LF_MIN(count, map->points.count)))
        return false;
    double domain[4] = {0, 1, 0, 1};
    glGetMapdv(target_of(d, target), GL_DOMAIN, domain);
    glGetMapdv(target_of(d, target), GL_COEFF, map->points.at);
    memcpy(map->domain, domain, sizeof domain);
    map->points.count = count;
    map->order[0] = (uint32_t)order[0];
    map->order[1] = (uint32_t)order[1];
    map->batch = 0;
    return true;
}

static void write_map(const loft_eval *eval, int d, int target)
{
    const lf_map *map = &eval->maps[d][target];
    const double *u = map->domain[0], *v = map->domain[1], *points = lf_map_points(eval, map);
    GLint size = (GLint)map->components, columns = (GLint)map->order[0],
          rows = (GLint)map->order[1];
    if (d)
        glMap2d(target_of(d, target), u[0], u[1], size * rows, columns, v[0], v[1], size, rows,
                points);
    else
        glMap1d(target_of(d, target), u[0], u[1], size, columns, points);
}

static void read_grid(lf_attributes *state, int d)
{
    GLint segments[2] = {1, 1};
    double ends[4] = {0};
    glGetIntegerv(d ? GL_MAP2_GRID_SEGMENTS : GL_MAP1_GRID_SEGMENTS, segments);
    glGetDoublev(d ? GL_MAP2_GRID_DOMAIN : GL_MAP1_GRID_DOMAIN, ends);
    *(d ? &state->grid2[0] : &state->grid1) = (lf_grid_axis){segments[0], {ends[0], ends[1]}};
    if (d)
        state->grid2[1] = (lf_grid_axis){segments[1], {ends[2], ends[3]}};
}

static bool read_state(loft_eval *eval, uint32_t dimensions, bool disabled_maps_too)
{
    lf_attributes *state = &eval->state;
    bool whole = true;
    state->enabled = (uint32_t)glIsEnabled(GL_AUTO_NORMAL) << LF_AUTO_NORMAL_BIT;
    for (int d = 0; d < 2; d++) {
        if (!(dimensions >> d & 1))
            continue;
        read_grid(state, d);
        for (int target = 0; target < LF_TARGETS_EACH; target++) {
            bool enabled = glIsEnabled(target_of(d, target));
            state->enabled |= (uint32_t)enabled << (d * LF_TARGETS_EACH + target);
            if (enabled || disabled_maps_too)
                whole = read_map(eval, d, target) && whole;
        }
    }
    const lf_current_values values = lf_get_current_values();
    memcpy(&state->current[LF_NORMAL], values.of[LF_AS_NORMAL], 3 * sizeof(lf_float4));
    glGetFloatv(GL_CURRENT_INDEX, state->current[LF_INDEX].at);
    return whole;
}

static void write_state(const loft_eval *eval)
{
    const lf_attributes *state = &eval->state;
    GLint unit = GL_TEXTURE0, most_order = 0;
    glGetIntegerv(GL_ACTIVE_TEXTURE, &unit);
    glGetIntegerv(GL_MAX_EVAL_ORDER, &most_order);
    glActiveTexture(GL_TEXTURE0);
    for (int bit = 0; bit < LF_AUTO_NORMAL_BIT; bit++) {
        int d = bit / LF_TARGETS_EACH, target = bit % LF_TARGETS_EACH;
        const uint32_t *order = eval->maps[d][target].order;
        if ((GLint)LF_MAX(order[0], order[1]) <= most_order)
            write_map(eval, d, target);
        (state->enabled >> bit & 1 ? glEnable : glDisable)(target_of(d, target));
    }
    glActiveTexture((GLenum)unit);
    (state->enabled >> LF_AUTO_NORMAL_BIT & 1 ? glEnable : glDisable)(GL_AUTO_NORMAL);
    const lf_grid_axis *u = &state->grid2[0], *v = &state->grid2[1];
    glMapGrid1d(state->grid1.segments, state->grid1.ends[0], state->grid1.ends[1]);
    glMapGrid2d(u->segments, u->ends[0], u->ends[1], v->segments, v->ends[0], v->ends[1]);
    glNormal3fv(state->current[LF_NORMAL].at);
    glColor4fv(state->current[LF_COLOR].at);
    glTexCoord4fv(state->current[LF_TEXCOORD].at);
    glIndexf(state->current[LF_INDEX].at[0]);
}

/* ---- Whose state it is ---- */

/* The evaluators of a context share GL's one state. This is attached to that context. */
typedef struct sharing {
    lf_attachment attachment;
    loft_eval *sharer; /* the evaluator whose state GL last had, or NULL */
} sharing;

static const lf_attachment_kind sharing_kind = {.size = sizeof(sharing)};

static void fetch(loft_eval *eval)
{
    read_state(eval, 3, true);
}

static void after_list(loft_eval *eval)
{
    const sharing *s = lf_attached(eval->context->attachments, &sharing_kind);
    if (s && s->sharer == eval)
        lf_give_state(eval);
}

static void forget(loft_eval *eval)
{
    sharing *s = lf_attached(eval->context->attachments, &sharing_kind);
    if (s && s->sharer == eval)
        s->sharer = NULL;
}

static const lf_state_keeper gl_as_keeper = {fetch, after_list, forget};

void lf_give_state(loft_eval *eval)
{
    if (eval->holder == LF_KEEPER)
        return;
    sharing *s = lf_attach(&eval->context->heap, &eval->context->attachments, &sharing_kind);
    loft_eval *other = s ? s->sharer : NULL;
    if (other && other != eval)
        lf_take_state(other);
    if (eval->holder == LF_EVALUATOR || other)
        write_state(eval);
    else if (eval->state.enabled)
        glEnable(GL_AUTO_NORMAL); /* nothing else of an untouched evaluator differs from GL's */
    eval->holder = LF_KEEPER;
    eval->keeper = &gl_as_keeper;
    if (s)
        s->sharer = eval;
}

bool lf_borrow_state(loft_eval *eval, uint32_t dimensions)
{
    eval->holder = LF_BORROWED;
    return read_state(eval, dimensions, false);
}

void lf_return_state(loft_eval *eval)
{
    eval->holder = LF_KEEPER;
}
