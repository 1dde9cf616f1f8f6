/* Every change that Loft makes to the host's GL state goes through here. The first change to an
 * item saves it, and lf_restore_state() puts back what was saved. */
#ifndef LF_STATE_H
#define LF_STATE_H

#include <epoxy/gl.h>
#include <stdbool.h>
#include <stdint.h>

enum { LF_STORAGE_SLOTS = 8 }; /* all that GL 4.3 promises */

typedef enum lf_target {
    LF_TRANSFER,
    LF_DRAW_COMMANDS,
    LF_DISPATCH_COMMANDS,
    LF_STORAGE,
    LF_TARGETS
} lf_target;

typedef struct lf_state {
    bool keep; /* false when the host tracks its own state */
    uint32_t saved_targets, saved_slots, saved_units;
    bool saved_program, saved_vertex_array, paused_feedback, had_restart;
    GLint targets[LF_TARGETS], program, vertex_array, active_unit, units[LF_STORAGE_SLOTS];
    struct {
        GLint buffer;
        GLint64 start, size;
    } slots[LF_STORAGE_SLOTS];
} lf_state;

/* Returns the GL name of the target. */
GLenum lf_bind_buffer(lf_state *state, lf_target target, GLuint buffer);
void lf_bind_storage(lf_state *state, GLuint slot, GLuint buffer, size_t start, size_t size);
/* Leaves the unit active. Textures are given back even if state is not kept. */
void lf_bind_buffer_texture(lf_state *state, GLuint unit, GLuint texture);
void lf_bind_vertex_array(lf_state *state, GLuint vertex_array);
void lf_disable_restart(lf_state *state);

/* False if the host's program could not be bound again: it is marked for deletion, or its latest
 * link failed. */
bool lf_can_replace_program(const lf_state *state);
/* Pauses the host's transform feedback, during which GL forbids a change of program. */
void lf_use_program(lf_state *state, GLuint program);

/* The host's program is given back even if state is not kept. */
void lf_restore_state(lf_state *state);

/* The number of the host's active texture unit. */
uint32_t lf_active_texture(void);

/* The host may have bound a mesh's buffer; once deleted, it must not be bound again. */
void lf_forget_buffer(lf_state *state, GLuint buffer);

#endif
