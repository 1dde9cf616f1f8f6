/* The calls of gl_compat.h that draw.
 *
 * glBegin goes to GL at once, since plain geometry may follow, even from a file without the header.
 * If the first vertex is an evaluated one, Loft keeps a journal. At glEnd, GL gets the journal if
 * it is small; otherwise GL's primitive ends empty, and Loft draws. A call that the journal cannot
 * hold, such as glMaterial, hands the primitive back to GL. */
#include "compat/immediate.h"
#include "compat/lists.h"
#include "platform/threads.h"

typedef enum place {
    OUTSIDE,
    IN_GL,      /* the primitive is GL's to its end */
    JUST_BEGUN, /* it has had no vertex */
    IN_JOURNAL
} place;

/* A primitive cannot outlast a change of GL context, so this is the thread's. */
typedef struct primitive {
    place place;
    bool for_shader; /* the bound program needs Loft to feed it, whatever the vertices are */
    lf_journal journal;
    /* The values that were set before the first vertex, with a bit for each channel. GL has had
     * them, but a list may drop those of an empty primitive. */
    uint32_t early_bits;
    float early_values[LF_CHANNELS][4];
} primitive;

static LF_QUICK_THREAD_LOCAL primitive open_primitive;

bool lf_is_in_primitive(void)
{
    return open_primitive.place != OUTSIDE;
}

bool lf_watches_primitive(void)
{
    return open_primitive.place >= JUST_BEGUN;
}

void lf_hand_back_journal(void)
{
    primitive *p = &open_primitive;
    if (p->place != IN_JOURNAL)
        return;
    p->place = IN_GL;
    lf_play_entries(NULL, &p->journal);
    lf_close_journal(&p->journal);
}

void lf_leave_primitive_to_gl(void)
{
    lf_hand_back_journal();
    if (open_primitive.place == JUST_BEGUN)
        open_primitive.place = IN_GL;
}

void lf_forget_primitive(void)
{
    open_primitive.place = OUTSIDE;
}

/* ---- Begin and end ---- */

void loft_gl_begin(uint32_t mode)
{
    primitive *p = &open_primitive;
    if (p->place != OUTSIDE) { /* a mistake, which GL reports */
        lf_hand_back_journal();
        glBegin(mode);
        return;
    }
    loft_eval *current = loft_eval_current(), *eval = lf_is_settled(current) ? NULL : lf_route();
    if (!eval && mode <= GL_POLYGON && (current || lf_serves_all_contexts())) {
        p->for_shader = current && lf_bound_shader_needs_loft() && lf_may_take_over() &&
                        !lf_is_compiling_list();
        p->place = p->for_shader ? IN_JOURNAL : JUST_BEGUN;
        p->journal.primitive = mode;
        p->early_bits = 0;
    } else if (!eval && mode <= GL_PATCHES) {
        p->place = IN_GL;
    }
    if (eval)
        loft_eval_begin(eval, mode);
    else
        glBegin(mode);
}

/* Gives false if the list that GL compiles cannot have steps. */
static bool compile_journal(const lf_journal *journal)
{
    lf_step step = {.kind = LF_STEP_JOURNAL};
    lf_list *list = lf_pause_list();
    bool is_kept = list && lf_copy_journal(journal, &step.journal);
    if (list)
        lf_resume_list(list, is_kept ? &step : NULL);
    return is_kept;
}

/* GL answers no query inside glBegin. So a small journal is sent into the primitive that is open,
 * unless it may be part of a list, which a shader that needs Loft can call later. */
static void end_journal(primitive *p)
{
    bool is_for_gl = !lf_wants_journal(&p->journal, p->for_shader) && !lf_has_begun_list();
    if (is_for_gl)
        lf_play_entries(NULL, &p->journal);
    glEnd();
    if (!is_for_gl && !lf_is_compiling_list())
        lf_draw_journal(&p->journal);
    else if (!is_for_gl && !compile_journal(&p->journal))
        lf_play_journal(NULL, &p->journal);
    lf_close_journal(&p->journal);
}

void loft_gl_end(void)
{
    primitive *p = &open_primitive;
    if (p->place == OUTSIDE) {
        lf_end_primitive(lf_route());
        return;
    }
    if (p->place == IN_JOURNAL)
        end_journal(p);
    else
        glEnd();
    p->place = OUTSIDE;
}

/* ---- Between them ---- */

static void keep_entry(primitive *p, const lf_entry *entry)
{
    if (p->place == IN_JOURNAL && lf_add_entry(&p->journal, entry))
        return;
    lf_hand_back_journal();
    lf_play_entry(NULL, entry);
}

static void start_journal(primitive *p)
{
    p->place = IN_JOURNAL;
    for (lf_channel channel = LF_NORMAL; channel < LF_CHANNELS; channel++) {
        const float *v = p->early_values[channel];
        int32_t a = (int32_t)lf_channel_attribute(channel);
        if (p->early_bits >> channel & 1)
            keep_entry(p, &(lf_entry){LF_SET_ATTRIBUTE, a, .value = {v[0], v[1], v[2], v[3]}});
    }
}

/* LF_POSITION for an attribute that is no current value. */
static lf_channel channel_of(loft_attribute attribute)
{
    for (lf_channel channel = LF_NORMAL; channel < LF_CHANNELS; channel++)
        if (lf_channel_attribute(channel) == attribute)
            return channel;
    return LF_POSITION;
}

/* Kept apart, so that the call for plain geometry needs no stack frame. */
static LF_NEVER_INLINE void set_attribute(primitive *p, loft_attribute attribute, float x, float y,
                                          float z, float w)
{
    const lf_entry entry = {LF_SET_ATTRIBUTE, (int32_t)attribute, .value = {x, y, z, w}};
    if (p->place == IN_JOURNAL)
        keep_entry(p, &entry);
    else
        lf_play_entry(lf_route(), &entry);
}

void loft_gl_attribute(loft_attribute attribute, float x, float y, float z, float w)
{
    primitive *p = &open_primitive;
    if (p->place == JUST_BEGUN && attribute == LOFT_POSITION) {
        p->place = IN_GL;
    } else if (p->place == JUST_BEGUN) {
        lf_channel channel = channel_of(attribute);
        p->early_bits |= 1U << channel;
        memcpy(p->early_values[channel], (float[]){x, y, z, w}, sizeof *p->early_values);
    }
    if (p->place == IN_GL || p->place == JUST_BEGUN)
        lf_send_attribute(attribute, x, y, z, w);
    else
        set_attribute(p, attribute, x, y, z, w);
}

static void evaluate(const lf_entry *entry)
{
    primitive *p = &open_primitive;
    if (p->place == JUST_BEGUN) {
        bool may_be_taken =
            lf_may_take_over() &&
            (lf_has_begun_list() || lf_is_worth_taking(LF_BY_POINTS, entry->which, UINT32_MAX));
        if (may_be_taken)
            start_journal(p);
        else
            p->place = IN_GL;
    }
    if (p->place == IN_JOURNAL)
        keep_entry(p, entry);
    else
        lf_play_entry(p->place == OUTSIDE ? lf_route() : NULL, entry);
}

void loft_gl_eval_coord(int32_t dimensions, double u, double v)
{
    evaluate(&(lf_entry){LF_EVAL_COORD, dimensions, .at = {u, v}});
}

void loft_gl_eval_point(int32_t dimensions, int32_t i, int32_t j)
{
    evaluate(&(lf_entry){LF_EVAL_POINT, dimensions, .at = {i, j}});
}

/* A shader that reads Loft's locations has no use for materials, and needs its journal. */
static void before_fixed_state(void)
{
    if (!open_primitive.for_shader)
        lf_hand_back_journal();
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
    lf_leave_primitive_to_gl();
    glArrayElement(index);
}

/* ---- Meshes ---- */

/* Gives false if the call is left to GL. */
static bool take_mesh_call(const lf_mesh_call *call)
{
    if (lf_is_in_primitive() || !lf_may_take_over())
        return false;
    if (!lf_is_compiling_list()) {
        lf_draw_mesh_call(call);
        return true;
    }
    lf_list *list = lf_pause_list();
    if (list)
        lf_resume_list(list, &(lf_step){LF_STEP_MESH, .mesh = *call});
    return list != NULL;
}

void loft_gl_eval_mesh(int32_t dimensions, uint32_t mode, int32_t i1, int32_t i2, int32_t j1,
                       int32_t j2)
{
    const lf_mesh_call call = {dimensions, mode, i1, i2, j1, j2};
    loft_eval *eval = lf_route_past_journal();
    if (eval && dimensions == 1)
        loft_eval_mesh1(eval, mode, i1, i2);
    else if (eval)
        loft_eval_mesh2(eval, mode, i1, i2, j1, j2);
    else if (!take_mesh_call(&call))
        lf_send_mesh_call(&call);
}
