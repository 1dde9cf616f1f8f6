/* Compute programs: specialised by constants, compiled on first use, and cached. */
#ifndef LF_PROGRAM_H
#define LF_PROGRAM_H

#include "gpu/buffer.h"
#include "gpu/cost.h"

/* The text of a file NAME.comp of shaders/, which the build embeds as lf_shader_NAME. Its first
 * line is "// NAME.comp". */
typedef const unsigned char *lf_shader;

#define LF_CONSTANT_ENUM(name, validated) LF_##name,
enum { LF_CONSTANTS(LF_CONSTANT_ENUM) LF_CONSTANT_COUNT };

typedef struct lf_variant {
    lf_shader shader;
    /* The device sets QUIRKS, and a GROUP_SIZE of 0. */
    int constants[LF_CONSTANT_COUNT];
    uint32_t group_tasks; /* the tasks that a work group takes; 0 for one an invocation */
    uint32_t task_cost;   /* the most that one takes, in the steps of cost.h; 0 if it is slight */
} lf_variant;

uint32_t lf_group_tasks(const lf_device *device, const lf_variant *variant);

typedef struct lf_program {
    lf_variant variant;
    uint64_t listed; /* a bit for each lf_buffer_name; they have the slots from 0 on, in order */
    GLuint name;
    bool is_pending; /* the driver may still be compiling it, and what follows is not set */
    GLint args;
    uint32_t storage_slots, viewed_slots; /* that it uses, a bit for each */
} lf_program;

/* Finds or compiles the program of a variant that is given the `listed` buffers. It stays where it
 * is until the next call. */
loft_status lf_find_program(lf_device *device, const lf_variant *variant, uint64_t listed,
                            const lf_program **program);

/* Starts compiling it, unless that was done, and does not wait. */
loft_status lf_start_program(lf_device *device, const lf_variant *variant, uint64_t listed);
/* Finishes those that the driver has compiled by now, and tells whether that is all of them. */
loft_status lf_poll_programs(lf_device *device, bool *ready);

void lf_delete_programs(lf_device *device);

#endif
