/* What gl_compat.h needs in a compatibility context. The state is GL's (compat/sharing.h), and
 * plain geometry goes to GL. Loft takes over only the calls that draw with evaluators. */
#ifndef LF_COMPAT_H
#define LF_COMPAT_H

#include "compat/sharing.h"

#include <loft/gl_calls.h>

/* A call between glBegin and glEnd. */
typedef enum lf_entry_kind { LF_SET_ATTRIBUTE, LF_EVAL_COORD, LF_EVAL_POINT } lf_entry_kind;

typedef struct lf_entry {
    lf_entry_kind kind;
    int32_t which; /* a loft_attribute, or the dimensions */
    union {
        float value[4];
        double at[2];
    };
} lf_entry;

/* The calls from one glBegin to its glEnd. */
typedef struct lf_journal {
    GLenum primitive;
    LF_ARRAY(lf_entry) entries;
} lf_journal;

typedef enum lf_place {
    LF_OUTSIDE,
    LF_JUST_BEGUN, /* GL is inside glBegin, and has had no vertex */
    LF_IN_GL,      /* the primitive is GL's to its end */
    LF_IN_JOURNAL  /* GL is outside glBegin, and the calls are kept until glEnd */
} lf_place;

/* One step of a display list: see lists.c. */
typedef enum lf_step_kind {
    LF_STEP_SEGMENT,
    LF_STEP_CALL,
    LF_STEP_MESH,
    LF_STEP_JOURNAL,
    LF_STEP_BY_AUTO_NORMAL
} lf_step_kind;

typedef struct lf_mesh_call {
    int32_t dimensions;
    GLenum mode;
    int32_t i1, i2, j1, j2;
} lf_mesh_call;

typedef struct lf_step {
    lf_step_kind kind;
    GLuint lists[2]; /* the second is for when AUTO_NORMAL is disabled */
    lf_mesh_call mesh;
    lf_journal journal;
} lf_step;

typedef struct lf_list {
    GLuint name;
    LF_ARRAY(lf_step) steps;
} lf_list;

typedef struct lf_compat {
    lf_attachment attachment;
    loft_eval *eval;

    lf_place place;
    bool for_locations; /* the journal is for a shader that reads Loft's locations */
    lf_journal journal;

    LF_ARRAY(lf_list) lists; /* in the order of their names */
    lf_list open;            /* being compiled, if it has a name */
    GLenum open_mode;
    GLuint hidden_names; /* how many have been tried */
} lf_compat;

/* Where a call goes: to `eval`, or else to GL. With `compat`, Loft may take it over. */
typedef struct lf_route {
    loft_eval *eval;
    lf_compat *compat;
} lf_route;

/* route.c */
lf_route lf_find_route(void);
/* The same, for a call that a journal cannot hold. GL then gets the primitive so far. */
lf_route lf_find_route_past_journal(void);

/* drawing.c. The first two draw with Loft where they can. No list may be open in GL. */
void lf_draw_mesh_call(lf_compat *c, const lf_mesh_call *call);
void lf_draw_journal(lf_compat *c, const lf_journal *journal);
void lf_send_mesh_call(const lf_mesh_call *call);
void lf_send_entry(const lf_entry *entry);
/* Sends glBegin and the entries. */
void lf_send_journal(const lf_journal *journal);
void lf_play_entry(loft_eval *eval, const lf_entry *entry);

/* lists.c. Between the first two, GL compiles no list. Gives false for want of memory. */
bool lf_pause_list(lf_compat *c);
/* Adds a step, which it takes over, and runs it if the list is being executed too. */
void lf_resume_list(lf_compat *c, const lf_step *step);

#endif
