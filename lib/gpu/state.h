/* Every change that Loft makes to the host's GL state goes through here. The first change to an
 * item saves it, and lf_restore_state() puts back what was saved. */
#ifndef LF_STATE_H
#define LF_STATE_H

#include <epoxy/gl.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { LF_STORAGE_SLOTS = 8 }; /* all that GL 4.3 promises */

typedef enum lf_target {
    LF_TRANSFER,
    LF_DRAW_COMMANDS,
    LF_DISPATCH_COMMANDS,
    LF_STORAGE,
    LF_TARGETS
} lf_target;

typedef struct lf_slice {
    GLuint buffer;
    size_t start, size;
    bool is_hosts;
} lf_slice;

static inline bool lf_same_slice(lf_slice a, lf_slice b)
{
    return a.buffer == b.buffer && a.start == b.start && a.size == b.size;
}

/* How much of the host's state is put back. docs/gl-state.md lists the items. */
typedef enum lf_keeping {
    LF_KEEP_ALL,
    LF_KEEP_PROGRAM, /* and whatever else is not a binding of a buffer or a vertex array */
    LF_KEEP_NOTHING  /* nothing is queried; the host has promised what the state is */
} lf_keeping;

/* GL keeps these for each stage, and forgets them at every glUseProgram. Drivers allow 1,024
 * locations, the least that GL promises. */
enum { LF_STAGES = 6, LF_SUBROUTINE_LOCATIONS = 1024 };
typedef struct lf_subroutines {
    GLint count;
    GLuint chosen[LF_SUBROUTINE_LOCATIONS];
} lf_subroutines;

typedef struct lf_state {
    lf_keeping keeping;
    uint32_t saved_targets, saved_slots, saved_units;
    bool saved_program, saved_vertex_array, paused_feedback, had_restart;
    GLint targets[LF_TARGETS], program, vertex_array, active_unit, units[LF_STORAGE_SLOTS];
    lf_slice slots[LF_STORAGE_SLOTS];        /* a size of 0 is the whole buffer */
    lf_slice bound[LF_STORAGE_SLOTS];        /* by Loft, since the state was last restored */
    GLuint bound_textures[LF_STORAGE_SLOTS]; /* likewise */
    lf_subroutines subroutines[LF_STAGES];
} lf_state;

/* Returns the GL name of the target. */
GLenum lf_bind_buffer(lf_state *state, lf_target target, GLuint buffer);
void lf_bind_storage(lf_state *state, GLuint slot, lf_slice slice);
/* Leaves the unit active.  */
void lf_bind_buffer_texture(lf_state *state, GLuint unit, GLuint texture);
void lf_bind_vertex_array(lf_state *state, GLuint vertex_array);
void lf_disable_restart(lf_state *state);

/* Saves the host's program with its subroutine uniforms, and pauses its transform feedback, during
 * which GL forbids a change of program. False if the program could not be bound again: it is marked
 * for deletion, or its latest link failed. */
bool lf_save_program(lf_state *state);

void lf_restore_state(lf_state *state);

/* The number of the host's active texture unit; with LF_KEEP_NOTHING, taken to be 0. */
uint32_t lf_active_texture(const lf_state *state);

/* The host may have bound a mesh's buffer; once deleted, it must not be bound again. */
void lf_forget_buffer(lf_state *state, GLuint buffer);

#endif
