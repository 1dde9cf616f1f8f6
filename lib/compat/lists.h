/* Display lists that draw with evaluators. GL cannot record a dispatch of Loft's, nor call back
 * from a list. So such a list is kept as steps: segments, which are hidden GL lists with the plain
 * calls, and evaluator draws between them. */
#ifndef LF_LISTS_H
#define LF_LISTS_H

#include "compat/compat.h"

typedef enum lf_step_kind {
    LF_STEP_SEGMENT,
    LF_STEP_CALL,
    LF_STEP_MESH,
    LF_STEP_JOURNAL,
    LF_STEP_NURBS
} lf_step_kind;

/* A NURBS is compiled in three ways, and the state at the call chooses among them. */
enum {
    LF_WITH_AUTO_NORMALS,
    LF_WITHOUT_AUTO_NORMALS,
    LF_BY_LIBGLU, /* for when other maps are enabled; 0 if there is no such list */
    LF_STEP_LISTS
};

typedef struct lf_step {
    lf_step_kind kind;
    GLuint lists[LF_STEP_LISTS]; /* a segment or a call has only the first */
    lf_mesh_call mesh;           /* of a NURBS, only the dimensions */
    lf_journal journal;
} lf_step;

typedef struct lf_list lf_list;

/* Whether this thread has begun a list through the header, and not ended it. It asks GL nothing. */
bool lf_has_begun_list(void);
/* GL_LIST_INDEX as the program knows it. */
GLuint lf_open_list_name(void);

/* Between these two, GL compiles no list. The first gives NULL, and does nothing, if the open list
 * can have no steps: it was begun without the header, or GL is too old, or memory ran out. */
lf_list *lf_pause_list(void);
/* Adds a step, if one is given, which it takes over. It runs that if the list is being executed. */
void lf_resume_list(lf_list *list, const lf_step *step);

#endif
