#include "compat/list_table.h"

static lf_heap *heap_of(const lf_compat *c)
{
    return &c->eval->context->heap;
}

/* Where a name is among the lists, or would be. */
static size_t place_of(const lf_compat *c, GLuint name)
{
    size_t low = 0;
    for (size_t high = c->lists.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (c->lists.at[middle].name < name)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const lf_list *lf_evaluating_list(const lf_compat *c, GLuint name)
{
    size_t place = place_of(c, name);
    bool found = place < c->lists.count && c->lists.at[place].name == name;
    return found && c->lists.at[place].steps.count > 1 ? &c->lists.at[place] : NULL;
}

/* Programs choose low names themselves, and glGenLists gives low ones. These count from the top. */
GLuint lf_begin_hidden_list(lf_compat *c, GLenum mode)
{
    GLuint name;
    do
        name = UINT32_MAX - 1 - ++c->hidden_names % INT32_MAX;
    while (glIsList(name));
    glNewList(name, mode);
    return name;
}

void lf_end_hidden_list(void)
{
    glEndList();
}

void lf_free_list(lf_compat *c, lf_list *list, bool in_gl_too)
{
    for (size_t k = 0; k < list->steps.count; k++) {
        const lf_step *step = &list->steps.at[k];
        for (int n = 0; n < 2 && in_gl_too && step->kind != LF_STEP_CALL; n++)
            if (step->lists[n])
                glDeleteLists(step->lists[n], 1);
        lf_free(heap_of(c), step->journal.entries.at);
    }
    lf_free(heap_of(c), list->steps.at);
    *list = (lf_list){0};
}

/* The segments stay in GL, since the program's lists call them. */
void lf_forget_lists(lf_compat *c)
{
    for (size_t k = 0; k < c->lists.count; k++)
        lf_free_list(c, &c->lists.at[k], false);
    lf_free_list(c, &c->open, false);
    lf_free(heap_of(c), c->lists.at);
}

void lf_drop_lists(lf_compat *c, GLuint first, uint64_t end)
{
    size_t from = place_of(c, first), to = from;
    for (; to < c->lists.count && c->lists.at[to].name < end; to++)
        lf_free_list(c, &c->lists.at[to], true);
    if (to > from)
        memmove(c->lists.at + from, c->lists.at + to, (c->lists.count - to) * sizeof(lf_list));
    c->lists.count -= to - from;
}

void lf_keep_open_list(lf_compat *c)
{
    lf_drop_lists(c, c->open.name, (uint64_t)c->open.name + 1);
    size_t place = place_of(c, c->open.name);
    memmove(c->lists.at + place + 1, c->lists.at + place,
            (c->lists.count++ - place) * sizeof(lf_list));
    c->lists.at[place] = c->open;
    c->open = (lf_list){0};
}
