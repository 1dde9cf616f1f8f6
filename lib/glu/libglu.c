#include "glu/libglu.h"

#include "glu/callbacks.h"
#include "platform/libraries.h"
#include "platform/threads.h"

// clang-format off
#define FUNCTIONS(X) \
    X(void *, NewNurbsRenderer, (void)) \
    X(void, DeleteNurbsRenderer, (void *)) \
    X(void, NurbsProperty, (void *, GLenum, float)) \
    X(void, LoadSamplingMatrices, (void *, const float *, const float *, const GLint *)) \
    X(void, NurbsCallback, (void *, GLenum, loft_glu_function *)) \
    X(void, BeginSurface, (void *)) \
    X(void, EndSurface, (void *)) \
    X(void, BeginCurve, (void *)) \
    X(void, EndCurve, (void *)) \
    X(void, BeginTrim, (void *)) \
    X(void, EndTrim, (void *)) \
    X(void, NurbsSurface, (void *, GLint, const float *, GLint, const float *, GLint, GLint, const float *, GLint, GLint, GLenum)) \
    X(void, NurbsCurve, (void *, GLint, const float *, GLint, const float *, GLint, GLenum)) \
    X(void, PwlCurve, (void *, GLint, const float *, GLint, GLenum))
// clang-format on

// NOLINTBEGIN(bugprone-macro-parentheses): these are types
#define AS_FIELD(result, name, parameters) result(LOFT_CALLBACK *name) parameters;
#define FIND(result, name, parameters)                                                             \
    theirs.name = (result(LOFT_CALLBACK *) parameters)lf_find_function(library, "glu" #name);      \
    is_whole = is_whole && theirs.name;
// NOLINTEND(bugprone-macro-parentheses)

/* Written once, under the process's lock. */
static struct {
    FUNCTIONS(AS_FIELD)
    void(LOFT_CALLBACK *NurbsCallbackData)(void *,
                                           void *); /* since GLU 1.3, as is the tessellator */
    bool was_sought, is_there;
} theirs;

static bool find_functions(void *library)
{
    bool is_whole = true;
    FUNCTIONS(FIND)
    theirs.NurbsCallbackData =
        (void(LOFT_CALLBACK *)(void *, void *))lf_find_function(library, "gluNurbsCallbackData");
    return is_whole;
}

bool lf_has_libglu(void)
{
    lf_lock_process();
    if (!theirs.was_sought) {
        void *library = lf_load_glu();
        theirs.is_there = library && find_functions(library);
        theirs.was_sought = true;
    }
    lf_unlock_process();
    return theirs.is_there;
}

void lf_delete_libglu_renderer(loft_glu *glu)
{
    if (glu->libglu_renderer)
        theirs.DeleteNurbsRenderer(glu->libglu_renderer);
    glu->libglu_renderer = NULL;
}

/* ---- Strips and fans as triangles ---- */

typedef struct splitter {
    const loft_glu *glu;
    GLenum mode;
    uint32_t texcoord_size;
    uint32_t count;        /* of the primitive's vertices so far */
    lf_glu_vertex next;    /* whose values are coming */
    lf_glu_vertex held[3]; /* the first, and then the two latest */
} splitter;

static bool is_split(GLenum mode)
{
    return mode == GL_TRIANGLE_STRIP || mode == GL_QUAD_STRIP || mode == GL_TRIANGLE_FAN;
}

static void LOFT_CALLBACK on_begin(GLenum mode, splitter *s)
{
    s->mode = mode;
    s->count = 0;
    lf_call_begin(s->glu, is_split(mode) ? GL_TRIANGLES : mode);
}

static void LOFT_CALLBACK on_end(splitter *s)
{
    lf_call_end(s->glu);
}

static void take_value(splitter *s, lf_channel channel, const float *value, size_t size)
{
    s->next.has[channel] = true;
    s->next.values[channel] = (lf_float4){{0, 0, 0, 1}};
    memcpy(&s->next.values[channel], value, size * sizeof *value);
}

static void LOFT_CALLBACK on_normal(const float *value, splitter *s)
{
    take_value(s, LF_NORMAL, value, 3);
}

static void LOFT_CALLBACK on_vertex(const float *value, splitter *s)
{
    take_value(s, LF_POSITION, value, 3);
    if (!is_split(s->mode)) {
        lf_call_vertex(s->glu, &s->next);
    } else if (s->count >= 2) {
        bool is_fan = s->mode == GL_TRIANGLE_FAN, is_odd = !is_fan && s->count % 2;
        lf_call_vertex(s->glu, &s->held[is_fan ? 0 : 1 + is_odd]);
        lf_call_vertex(s->glu, &s->held[2 - is_odd]);
        lf_call_vertex(s->glu, &s->next);
    }
    if (!s->count++)
        s->held[0] = s->next;
    s->held[1] = s->held[2];
    s->held[2] = s->next;
}

static void LOFT_CALLBACK on_color(const float *value, splitter *s)
{
    take_value(s, LF_COLOR, value, 4);
}

static void LOFT_CALLBACK on_texcoord(const float *value, splitter *s)
{
    take_value(s, LF_TEXCOORD, value, s->texcoord_size);
}

/* ---- Properties ---- */

static void set_callbacks(void *renderer, const loft_glu *glu, splitter *s)
{
    static loft_glu_function *const splitting[LF_CALLBACKS] = {
        (loft_glu_function *)on_begin,    (loft_glu_function *)on_vertex,
        (loft_glu_function *)on_normal,   (loft_glu_function *)on_color,
        (loft_glu_function *)on_texcoord, (loft_glu_function *)on_end};
    for (GLenum k = 0; k < LF_CALLBACKS; k++) {
        theirs.NurbsCallback(renderer, LOFT_GLU_NURBS_BEGIN + k, s ? NULL : glu->plain[k]);
        theirs.NurbsCallback(renderer, LOFT_GLU_NURBS_BEGIN_DATA + k,
                             s ? splitting[k] : glu->with_data[k]);
    }
    theirs.NurbsCallbackData(renderer, s ? s : glu->data);
}

static void set_properties(void *renderer, loft_glu *glu)
{
    for (GLenum name = LOFT_GLU_AUTO_LOAD_MATRIX; name <= LOFT_GLU_V_STEP; name++) {
        float value = 0;
        loft_glu_get_property(glu, name, &value);
        theirs.NurbsProperty(renderer, name, value);
    }
    if (theirs.NurbsCallbackData)
        theirs.NurbsProperty(renderer, LOFT_GLU_NURBS_MODE,
                             glu->tessellates ? LOFT_GLU_NURBS_TESSELLATOR
                                              : LOFT_GLU_NURBS_RENDERER);
    if (!glu->auto_load && glu->has_matrices)
        theirs.LoadSamplingMatrices(renderer, glu->loaded.model_view, glu->loaded.projection,
                                    glu->loaded.viewport);
    glu->libglu_is_current = true;
}

/* ---- Shapes ---- */

static GLenum type_of(const lf_glu_input *input)
{
    if (input->target >= LF_PLAIN_TRIM)
        return input->target == LF_PLAIN_TRIM ? LOFT_GLU_MAP1_TRIM_2 : LOFT_GLU_MAP1_TRIM_3;
    return (input->order[1] ? GL_MAP2_COLOR_4 : GL_MAP1_COLOR_4) + input->target;
}

static void send_input(void *renderer, const lf_glu_input *input)
{
    const GLint knots[2] = {(GLint)lf_knot_count(input, 0), (GLint)lf_knot_count(input, 1)};
    const float *u = lf_input_numbers(input), *v = u + knots[0], *points = v + knots[1];
    const GLint size = (GLint)input->size, columns = (GLint)input->count[0];
    if (input->is_polyline)
        theirs.PwlCurve(renderer, columns, points, size, type_of(input));
    else if (!input->order[1])
        theirs.NurbsCurve(renderer, knots[0], u, size, points, (GLint)input->order[0],
                          type_of(input));
    else
        theirs.NurbsSurface(renderer, knots[0], u, knots[1], v, size, size * columns, points,
                            (GLint)input->order[0], (GLint)input->order[1], type_of(input));
}

static void send_shape(void *renderer, lf_glu_inputs inputs)
{
    uint32_t loop = 0;
    bool is_curve = lf_is_curve(inputs);
    (is_curve ? theirs.BeginCurve : theirs.BeginSurface)(renderer);
    LF_FOR_INPUTS (input, inputs) {
        if (loop && input->loop != loop)
            theirs.EndTrim(renderer);
        if (input->loop && input->loop != loop)
            theirs.BeginTrim(renderer);
        loop = input->loop;
        send_input(renderer, input);
    }
    if (loop)
        theirs.EndTrim(renderer);
    (is_curve ? theirs.EndCurve : theirs.EndSurface)(renderer);
}

/* libGLU crashes or hangs on other numbers. */
static bool are_finite(lf_glu_inputs inputs)
{
    LF_FOR_INPUTS (input, inputs) {
        const float *numbers = lf_input_numbers(input);
        for (size_t k = 0; k < (lf_input_bytes(input) - sizeof *input) / sizeof(float); k++)
            if (!isfinite(numbers[k]))
                return false;
    }
    return true;
}

uint32_t lf_send_to_libglu(loft_glu *glu, lf_glu_inputs inputs, uint32_t options)
{
    if (!lf_has_libglu() || (glu->tessellates && !theirs.NurbsCallbackData))
        return LOFT_GLU_INVALID_OPERATION;
    if (!are_finite(inputs))
        return LOFT_GLU_INVALID_VALUE;
    if (!glu->libglu_renderer)
        glu->libglu_renderer = theirs.NewNurbsRenderer();
    void *renderer = glu->libglu_renderer;
    if (!renderer)
        return LOFT_GLU_OUT_OF_MEMORY;
    theirs.NurbsCallback(renderer, LOFT_GLU_NURBS_ERROR,
                         options & LF_QUIETLY ? NULL : glu->on_error);
    if (!glu->libglu_is_current)
        set_properties(renderer, glu);
    splitter s = {.glu = glu};
    LF_FOR_INPUTS (input, inputs)
        if (input->target >= LF_TEXTURE_1 && input->target <= LF_TEXTURE_4)
            s.texcoord_size = input->size;
    if (glu->tessellates)
        set_callbacks(renderer, glu, options & LF_AS_TRIANGLES ? &s : NULL);
    send_shape(renderer, inputs);
    return 0;
}
