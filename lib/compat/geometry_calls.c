/* The calls of gl_compat.h that draw.
 *
 * glBegin goes to GL at once, since plain geometry may follow, even from a file without the header.
 * If the first vertex is an evaluated one, Loft ends that empty primitive and keeps a journal. A
 * call that the journal cannot hold, such as glMaterial, hands the primitive back to GL. */
#include "compat/compat.h"

/* Whether the bound program has an input of its own where the evaluator feeds one. */
static bool reads_locations(const loft_eval *eval)
{
    GLint program = 0, inputs = 0;
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    if (!program) {
        glGetIntegerv(GL_PROGRAM_PIPELINE_BINDING, &program);
        return program != 0;
    }
    glGetProgramInterfaceiv((GLuint)program, GL_PROGRAM_INPUT, GL_ACTIVE_RESOURCES, &inputs);
    for (GLuint k = 0; k < (GLuint)inputs; k++) {
        GLint facts[2] = {-1, GL_FALSE};
        glGetProgramResourceiv((GLuint)program, GL_PROGRAM_INPUT, k, 2,
                               (GLenum[]){GL_LOCATION, GL_REFERENCED_BY_VERTEX_SHADER}, 2, NULL,
                               facts);
        for (lf_channel a = 0; a < LF_CHANNELS && facts[0] >= 0 && facts[1]; a++)
            if (eval->mesh->locations[lf_channel_attribute(a)] == facts[0])
                return true;
    }
    return false;
}

void loft_gl_begin(uint32_t primitive)
{
    lf_route route = lf_find_route_past_journal();
    lf_compat *c = route.compat;
    if (route.eval) {
        loft_eval_begin(route.eval, primitive);
        return;
    }
    if (c && c->place == LF_OUTSIDE && primitive <= GL_POLYGON) {
        c->journal.primitive = primitive;
        c->journal.entries.count = 0;
        c->for_locations = reads_locations(c->eval) && !lf_is_compiling_list();
        c->place = c->for_locations ? LF_IN_JOURNAL : LF_JUST_BEGUN;
        if (c->for_locations)
            return;
    } else if (c && c->place == LF_OUTSIDE && primitive <= GL_PATCHES) {
        c->place = LF_IN_GL;
    }
    glBegin(primitive);
}

/* Someone has opened a list without the header. It can only hold the driver's calls. */
static bool is_in_foreign_list(const lf_compat *c)
{
    return !c->open.name && lf_is_compiling_list();
}

static void end_journal(lf_compat *c)
{
    if (c->open.name && lf_pause_list(c)) {
        const lf_step step = {LF_STEP_JOURNAL, .journal = c->journal};
        c->journal = (lf_journal){0};
        lf_resume_list(c, &step);
    } else if (lf_is_compiling_list()) {
        lf_send_journal(&c->journal);
        glEnd();
    } else {
        lf_draw_journal(c, &c->journal);
    }
}

void loft_gl_end(void)
{
    lf_route route = lf_find_route();
    lf_compat *c = route.compat;
    bool has_journal = c && c->place == LF_IN_JOURNAL;
    if (c)
        c->place = LF_OUTSIDE;
    if (route.eval)
        loft_eval_end(route.eval);
    else if (has_journal)
        end_journal(c);
    else
        glEnd();
}

static void add_entry(const lf_entry *entry)
{
    lf_route route = lf_find_route();
    lf_compat *c = route.compat;
    if (route.eval) {
        lf_play_entry(route.eval, entry);
        return;
    }
    if (c && c->place == LF_JUST_BEGUN && entry->kind != LF_SET_ATTRIBUTE) {
        glEnd();
        c->place = LF_IN_JOURNAL;
    } else if (c && c->place == LF_JUST_BEGUN && entry->which == LOFT_POSITION) {
        c->place = LF_IN_GL;
    }
    /* Values before the first vertex are kept too: a list may drop those of an empty primitive. */
    bool kept = c && (c->place == LF_IN_JOURNAL || c->place == LF_JUST_BEGUN) &&
                LF_RESERVE(&c->eval->context->heap, c->journal.entries, 1);
    if (kept)
        c->journal.entries.at[c->journal.entries.count++] = *entry;
    if (kept && c->place == LF_IN_JOURNAL)
        return;
    lf_find_route_past_journal();
    lf_send_entry(entry);
}

void loft_gl_attribute(loft_attribute attribute, float x, float y, float z, float w)
{
    add_entry(&(lf_entry){LF_SET_ATTRIBUTE, (int32_t)attribute, .value = {x, y, z, w}});
}

void loft_gl_eval_coord(int32_t dimensions, double u, double v)
{
    add_entry(&(lf_entry){LF_EVAL_COORD, dimensions, .at = {u, v}});
}

void loft_gl_eval_point(int32_t dimensions, int32_t i, int32_t j)
{
    add_entry(&(lf_entry){LF_EVAL_POINT, dimensions, .at = {i, j}});
}

/* A shader that reads Loft's locations has no use for materials, and needs its journal. */
static void before_fixed_state(void)
{
    const lf_compat *c = lf_find_route().compat;
    if (c && !c->for_locations)
        lf_find_route_past_journal();
}

void loft_gl_material(uint32_t face, uint32_t name, uint32_t type, const void *values)
{
    before_fixed_state();
    if (type == GL_INT)
        glMaterialiv(face, name, values);
    else
        glMaterialfv(face, name, values);
}

void loft_gl_edge_flag(bool flag)
{
    before_fixed_state();
    glEdgeFlag(flag);
}

void loft_gl_array_element(int32_t index)
{
    lf_compat *c = lf_find_route_past_journal().compat;
    if (c && c->place == LF_JUST_BEGUN)
        c->place = LF_IN_GL;
    glArrayElement(index);
}

void loft_gl_eval_mesh(int32_t dimensions, uint32_t mode, int32_t i1, int32_t i2, int32_t j1,
                       int32_t j2)
{
    const lf_mesh_call call = {dimensions, mode, i1, i2, j1, j2};
    lf_route route = lf_find_route_past_journal();
    lf_compat *c = route.compat;
    if (route.eval && dimensions == 1)
        loft_eval_mesh1(route.eval, mode, i1, i2);
    else if (route.eval)
        loft_eval_mesh2(route.eval, mode, i1, i2, j1, j2);
    else if (!c || c->place != LF_OUTSIDE || is_in_foreign_list(c) ||
             (c->open.name && !lf_pause_list(c)))
        lf_send_mesh_call(&call);
    else if (c->open.name)
        lf_resume_list(c, &(lf_step){LF_STEP_MESH, .mesh = call});
    else
        lf_draw_mesh_call(c, &call);
}
