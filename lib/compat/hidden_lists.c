#include "compat/hidden_lists.h"

#include "eval/current.h"
#include "platform/threads.h"

#define RANGE ((GLuint)1 << 29) /* of each kind of hidden name */
#define FIRST_NEW_NAME (4 * RANGE)
/* Mesa's glGenLists goes on from the highest name in use. With this one taken, it has no room
 * there, and gives the lowest free names instead. */
#define TOP_NAME (UINT32_MAX - 1)

/* Mesa finds those by trying each name from 1 on. So Loft tries first from where the last search
 * ended, for a range of up to so many. */
enum { MOST_QUICK_RANGE = 256 };

static lf_shared_number is_used;
static GLuint names_tried, next_low_name; /* under the process's lock */

bool lf_has_hidden_lists(void)
{
    return lf_peek(&is_used) != 0;
}

/* A ported program may run under libloft-preload, and so have two copies of Loft. */
static GLuint twin_offset(void)
{
    return (lf_serves_all_contexts() ? 5 : 6) * RANGE;
}

GLuint lf_twin_of(GLuint list)
{
    return list && list < RANGE ? twin_offset() + list : 0;
}

GLuint lf_list_of_twin(GLuint twin)
{
    return twin - twin_offset() < RANGE ? twin - twin_offset() : 0;
}

static void define_empty(GLuint name)
{
    glNewList(name, GL_COMPILE);
    glEndList();
}

void lf_begin_twin(GLuint list, GLenum mode)
{
    lf_poke(&is_used, 1);
    if (!glIsList(TOP_NAME))
        define_empty(TOP_NAME);
    glNewList(list, GL_COMPILE);
    glCallList(lf_twin_of(list));
    glEndList();
    glNewList(lf_twin_of(list), mode);
}

void lf_delete_twins(GLuint first, uint64_t end)
{
    first = LF_MAX(first, 1);
    end = LF_MIN(end, RANGE);
    if (first < end)
        glDeleteLists(lf_twin_of(first), (GLsizei)(end - first));
}

GLuint lf_begin_hidden_list(GLenum mode)
{
    GLuint name;
    do {
        lf_lock_process();
        name = FIRST_NEW_NAME + names_tried++ % RANGE;
        lf_unlock_process();
    } while (glIsList(name));
    glNewList(name, mode);
    return name;
}

void lf_end_hidden_list(void)
{
    glEndList();
}

static bool are_free(GLuint first, GLuint count)
{
    for (GLuint name = first; name < first + count; name++)
        if (glIsList(name))
            return false;
    return true;
}

GLuint lf_generate_lists(GLsizei range)
{
    lf_lock_process();
    GLuint first = next_low_name, count = (GLuint)range;
    bool is_quick = first && count && count <= MOST_QUICK_RANGE && first < RANGE &&
                    glIsList(first - 1) && are_free(first, count);
    for (GLuint k = 0; is_quick && k < count; k++)
        define_empty(first + k);
    if (!is_quick)
        first = glGenLists(range);
    next_low_name = first ? first + count : 0;
    lf_unlock_process();
    return first;
}
