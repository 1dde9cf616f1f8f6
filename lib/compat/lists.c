/* The calls of gl_compat.h for display lists.
 *
 * The list under the program's own name calls its segments, with the driver's evaluator calls
 * between them. So it draws right for any caller, and only a call through the header is Loft's. */
#include "compat/hidden_lists.h"
#include "compat/list_table.h"

enum { MOST_NESTING = 64 }; /* GL's least, and every driver's */

/* A list with steps has this label, which it loses if it is defined again without the header. */
static const char label[] = "Loft";

/* Only a list that was begun as its twin can have steps, but two lists cost the driver up to four
 * times as much as one. So with LOFT_EVALUATE_AUTO, lists get no twin after so many in a row have
 * had no evaluator draw. The next that has one is then the driver's, and starts the count again. */
enum { MOST_PLAIN_TWINS = 1024 };

static _Thread_local uint32_t plain_twins;
static _Thread_local bool has_begun_list;

/* ---- Running ---- */

/* The list of that name, if Loft is to run it. */
static lf_list *take_runnable(GLuint name)
{
    lf_list *list = lf_has_lists() && lf_may_take_over() ? lf_take_list(name) : NULL;
    char found[sizeof label + 1] = "";
    if (list && glIsList(name))
        glGetObjectLabel(GL_DISPLAY_LIST, name, sizeof found, NULL, found);
    if (list && strcmp(found, label) != 0) {
        lf_give_back_list(list);
        return NULL;
    }
    return list;
}

static bool is_runnable(GLuint name)
{
    lf_list *list = take_runnable(name);
    if (list)
        lf_give_back_list(list);
    return list != NULL;
}

static GLuint choose_nurbs_list(const lf_step *step)
{
    GLenum first_map = step->mesh.dimensions == 1 ? GL_MAP1_COLOR_4 : GL_MAP2_COLOR_4;
    for (GLenum target = 0; target < LF_VERTEX_3 && step->lists[LF_BY_LIBGLU]; target++)
        if (glIsEnabled(first_map + target))
            return step->lists[LF_BY_LIBGLU];
    return step
        ->lists[glIsEnabled(GL_AUTO_NORMAL) ? LF_WITH_AUTO_NORMALS : LF_WITHOUT_AUTO_NORMALS];
}

static void run_list(GLuint name, int depth);

static void run_step(const lf_step *step, int depth)
{
    if (step->kind == LF_STEP_CALL)
        run_list(step->lists[0], depth + 1);
    else if (step->kind == LF_STEP_MESH)
        lf_draw_mesh_call(&step->mesh);
    else if (step->kind == LF_STEP_JOURNAL)
        lf_draw_journal(&step->journal);
    else
        glCallList(step->kind == LF_STEP_NURBS ? choose_nurbs_list(step) : step->lists[0]);
}

static void run_list(GLuint name, int depth)
{
    if (depth >= MOST_NESTING)
        return;
    lf_list *list = take_runnable(name);
    if (!list) {
        glCallList(name);
        return;
    }
    for (size_t k = 0; k < list->steps.count; k++)
        run_step(&list->steps.at[k], depth);
    lf_give_back_list(list);
}

/* Whether a call for lists may be more than GL's. A list that is called inside glBegin may hold
 * vertices, so the primitive is then GL's. */
static bool is_outside_primitive(void)
{
    lf_leave_primitive_to_gl();
    return !lf_route_past_journal() && !lf_is_in_primitive();
}

void loft_gl_call_list(uint32_t list)
{
    if (!is_outside_primitive() || !is_runnable(list)) {
        glCallList(list);
    } else if (!lf_is_compiling_list()) {
        run_list(list, 0);
    } else {
        lf_list *open = lf_pause_list();
        if (open)
            lf_resume_list(open, &(lf_step){LF_STEP_CALL, .lists = {list}});
        else
            glCallList(list);
    }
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
    GLint base = 0;
    GLuint offset = 0;
    bool evaluates = false;
    if (is_outside_primitive() && lf_has_lists() && lists && !lf_is_compiling_list()) {
        glGetIntegerv(GL_LIST_BASE, &base);
        for (int32_t k = 0; k < count && !evaluates && read_name(type, lists, k, &offset); k++)
            evaluates = is_runnable((GLuint)base + offset);
    }
    if (!evaluates)
        glCallLists(count, type, lists);
    for (int32_t k = 0; evaluates && k < count && read_name(type, lists, k, &offset); k++)
        run_list((GLuint)base + offset, 0);
}

/* ---- Compiling ---- */

static GLuint ask_gl(GLenum name)
{
    GLint value = 0;
    glGetIntegerv(name, &value);
    return (GLuint)value;
}

bool lf_has_begun_list(void)
{
    return has_begun_list;
}

GLuint lf_open_list_name(void)
{
    GLuint index = ask_gl(GL_LIST_INDEX);
    const lf_list *list = lf_find_open_list(index);
    if (list)
        return list->name;
    return lf_has_hidden_lists() && lf_list_of_twin(index) ? lf_list_of_twin(index) : index;
}

/* There must be room for it. */
static void add_step(lf_list *list, lf_step step)
{
    list->steps.at[list->steps.count++] = step;
}

lf_list *lf_pause_list(void)
{
    enum { STEPS_A_PAUSE = 3 }; /* the twin, a draw, and the next segment */
    plain_twins = 0;
    GLuint segment = ask_gl(GL_LIST_INDEX);
    lf_list *list = lf_find_open_list(segment);
    if (!list && lf_has_hidden_lists() && lf_list_of_twin(segment) &&
        lf_current_gl() == LF_COMPATIBILITY_GL)
        list = lf_add_list(lf_list_of_twin(segment), ask_gl(GL_LIST_MODE));
    if (!list || !lf_reserve_steps(list, STEPS_A_PAUSE))
        return NULL;
    if (!list->steps.count)
        add_step(list, (lf_step){LF_STEP_SEGMENT, .lists = {segment}});
    lf_end_hidden_list();
    return list;
}

void lf_resume_list(lf_list *list, const lf_step *step)
{
    if (step)
        add_step(list, *step);
    if (step && list->mode == GL_COMPILE_AND_EXECUTE)
        run_step(step, 0);
    GLuint segment = lf_begin_hidden_list(list->mode);
    add_step(list, (lf_step){LF_STEP_SEGMENT, .lists = {segment}});
    lf_set_open_segment(list, segment);
}

void loft_gl_new_list(uint32_t list, uint32_t mode)
{
    bool is_legal = is_outside_primitive() && (lf_may_take_over() || lf_has_hidden_lists()) &&
                    (mode == GL_COMPILE || mode == GL_COMPILE_AND_EXECUTE) &&
                    !lf_is_compiling_list();
    if (is_legal && lf_has_lists())
        lf_drop_lists(list, (uint64_t)list + 1);
    has_begun_list |= is_legal;
    bool is_hopeful =
        plain_twins < MOST_PLAIN_TWINS || lf_chosen_evaluation() == LOFT_EVALUATE_ALWAYS;
    if (is_legal && is_hopeful && lf_may_take_over() && lf_twin_of(list)) {
        plain_twins += plain_twins < MOST_PLAIN_TWINS;
        lf_begin_twin(list, mode);
        return;
    }
    if (is_legal)
        lf_delete_twins(list, (uint64_t)list + 1);
    glNewList(list, mode);
}

static void compile_for_driver(const lf_list *list)
{
    glNewList(list->name, GL_COMPILE);
    for (const lf_step *step = list->steps.at; step < LF_END(list->steps); step++) {
        if (step->kind == LF_STEP_MESH)
            lf_send_mesh_call(&step->mesh);
        else if (step->kind == LF_STEP_JOURNAL)
            lf_play_journal(NULL, &step->journal);
        else
            glCallList(step->lists[step->lists[LF_BY_LIBGLU] ? LF_BY_LIBGLU : 0]);
    }
    glEndList();
    glObjectLabel(GL_DISPLAY_LIST, list->name, -1, label);
}

void loft_gl_end_list(void)
{
    bool is_gls = !lf_route_past_journal();
    lf_list *list = is_gls && lf_has_lists() ? lf_find_open_list(ask_gl(GL_LIST_INDEX)) : NULL;
    glEndList();
    if (lf_is_in_primitive() && list && list->mode != GL_COMPILE)
        return; /* GL has refused */
    lf_forget_primitive();
    has_begun_list = false;
    if (list) {
        compile_for_driver(list);
        lf_set_open_segment(list, 0);
    }
}

/* ---- Names ---- */

uint32_t loft_gl_gen_lists(int32_t range)
{
    bool is_slow = is_outside_primitive() && lf_has_hidden_lists() && !lf_is_compiling_list();
    return is_slow ? lf_generate_lists(range) : glGenLists(range);
}

void loft_gl_delete_lists(uint32_t list, int32_t range)
{
    if (is_outside_primitive() && lf_has_hidden_lists() && range > 0) {
        lf_drop_lists(list, (uint64_t)list + (uint64_t)range);
        lf_delete_twins(list, (uint64_t)list + (uint64_t)range);
    }
    glDeleteLists(list, range);
}
