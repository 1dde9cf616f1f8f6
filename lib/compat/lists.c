/* Display lists. GL cannot record a dispatch of Loft's, nor call back from a list. So a list is
 * kept as steps: segments, which are hidden GL lists with the plain calls, and evaluator draws
 * between them.
 *
 * The list under the program's own name calls the same segments, with the driver's evaluator calls
 * between them. So it draws right for any caller, and only a call through the header is Loft's. */
#include "compat/list_table.h"

enum { MOST_NESTING = 64 }; /* GL's least, and every driver's */

/* ---- Running ---- */

static void run_list(lf_compat *c, GLuint name, int depth);

static void run_step(lf_compat *c, const lf_step *step, int depth)
{
    if (step->kind == LF_STEP_CALL)
        run_list(c, step->lists[0], depth + 1);
    else if (step->kind == LF_STEP_MESH)
        lf_draw_mesh_call(c, &step->mesh);
    else if (step->kind == LF_STEP_JOURNAL)
        lf_draw_journal(c, &step->journal);
    else
        glCallList(
            step->lists[step->kind == LF_STEP_BY_AUTO_NORMAL && !glIsEnabled(GL_AUTO_NORMAL)]);
}

static void run_list(lf_compat *c, GLuint name, int depth)
{
    const lf_list *list = lf_evaluating_list(c, name);
    if (depth >= MOST_NESTING)
        return;
    if (!list)
        glCallList(name);
    for (size_t k = 0; list && k < list->steps.count; k++)
        run_step(c, &list->steps.at[k], depth);
}

/* A list that is called inside glBegin may hold vertices, so the primitive is then GL's. */
static lf_compat *compat_outside_primitive(void)
{
    lf_compat *c = lf_find_route_past_journal().compat;
    if (c && c->place == LF_JUST_BEGUN)
        c->place = LF_IN_GL;
    return c && c->place == LF_OUTSIDE ? c : NULL;
}

void loft_gl_call_list(uint32_t list)
{
    lf_compat *c = compat_outside_primitive();
    bool evaluates = c && lf_evaluating_list(c, list);
    if (evaluates && c->open.name && lf_pause_list(c))
        lf_resume_list(c, &(lf_step){LF_STEP_CALL, .lists = {list}});
    else if (evaluates && !lf_is_compiling_list() && glIsList(list))
        run_list(c, list, 0);
    else
        glCallList(list);
}

/* Gives false for a type that is left to GL. */
static bool read_name(GLenum type, const void *lists, int32_t k, GLuint *offset)
{
    if (type == GL_UNSIGNED_BYTE)
        *offset = ((const GLubyte *)lists)[k];
    else if (type == GL_UNSIGNED_SHORT)
        *offset = ((const GLushort *)lists)[k];
    else if (type == GL_UNSIGNED_INT || type == GL_INT)
        *offset = ((const GLuint *)lists)[k];
    else
        return false;
    return true;
}

void loft_gl_call_lists(int32_t count, uint32_t type, const void *lists)
{
    lf_compat *c = compat_outside_primitive();
    GLint base = 0;
    GLuint offset = 0;
    bool evaluates = false;
    if (c && c->lists.count && lists && !lf_is_compiling_list()) {
        glGetIntegerv(GL_LIST_BASE, &base);
        for (int32_t k = 0; k < count && !evaluates && read_name(type, lists, k, &offset); k++)
            evaluates = lf_evaluating_list(c, (GLuint)base + offset);
    }
    if (!evaluates)
        glCallLists(count, type, lists);
    for (int32_t k = 0; evaluates && k < count && read_name(type, lists, k, &offset); k++)
        loft_gl_call_list((GLuint)base + offset);
}

/* ---- Compiling ---- */

/* There must be room for the step. */
static void begin_segment(lf_compat *c)
{
    GLuint name = lf_begin_hidden_list(c, c->open_mode);
    c->open.steps.at[c->open.steps.count++] = (lf_step){LF_STEP_SEGMENT, .lists = {name}};
}

bool lf_pause_list(lf_compat *c)
{
    if (!LF_RESERVE(&c->eval->context->heap, c->open.steps, 2))
        return false;
    lf_end_hidden_list();
    return true;
}

void lf_resume_list(lf_compat *c, const lf_step *step)
{
    if (step)
        c->open.steps.at[c->open.steps.count++] = *step;
    if (step && c->open_mode == GL_COMPILE_AND_EXECUTE)
        run_step(c, step, 0);
    begin_segment(c);
}

void loft_gl_new_list(uint32_t list, uint32_t mode)
{
    lf_compat *c = compat_outside_primitive();
    bool is_legal = c && list && (mode == GL_COMPILE || mode == GL_COMPILE_AND_EXECUTE) &&
                    !lf_is_compiling_list();
    if (is_legal)
        lf_free_list(c, &c->open, true); /* in case one was ended without the header */
    if (is_legal && LF_RESERVE(&c->eval->context->heap, c->lists, 1) &&
        LF_RESERVE(&c->eval->context->heap, c->open.steps, 1)) {
        c->open.name = list;
        c->open_mode = mode;
        begin_segment(c);
        return;
    }
    if (is_legal)
        lf_drop_lists(c, list, (uint64_t)list + 1);
    glNewList(list, mode);
}

static void compile_for_driver(const lf_list *list)
{
    glNewList(list->name, GL_COMPILE);
    for (const lf_step *step = list->steps.at; step < LF_END(list->steps); step++) {
        if (step->kind == LF_STEP_MESH) {
            lf_send_mesh_call(&step->mesh);
        } else if (step->kind == LF_STEP_JOURNAL) {
            lf_send_journal(&step->journal);
            glEnd();
        } else {
            glCallList(step->lists[0]);
        }
    }
    glEndList();
}

void loft_gl_end_list(void)
{
    lf_compat *c = lf_find_route_past_journal().compat;
    glEndList();
    if (!c || !c->open.name || (c->place != LF_OUTSIDE && c->open_mode != GL_COMPILE))
        return;
    c->place = LF_OUTSIDE; /* a glBegin that was only compiled is not open */
    compile_for_driver(&c->open);
    lf_keep_open_list(c);
}

void loft_gl_delete_lists(uint32_t list, int32_t range)
{
    lf_compat *c = compat_outside_primitive();
    if (c && range > 0)
        lf_drop_lists(c, list, (uint64_t)list + (uint64_t)range);
    glDeleteLists(list, range);
}
