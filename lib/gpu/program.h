/* Compute programs: specialised by constants, compiled on first use, cached and dispatched. */
#ifndef LF_PROGRAM_H
#define LF_PROGRAM_H

#include "gpu/buffer.h"
#include "gpu/cost.h"
#include "shared/arguments.h"
#include "shared/constants.h"

/* The text of a file shaders/NAME.comp, which the build embeds as lf_shader_NAME. Its first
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

/* Runs `tasks` of a kernel, in as many dispatches as the device needs. `args` is the kernel's
 * struct from shared/arguments.h, whose `range` this fills in. */
loft_status lf_dispatch(lf_device *device, const lf_variant *variant, void *args, size_t size,
                        uint32_t tasks);
/* Runs as many groups as three words of `commands` say. The caller bounds the cost, and spends it.
 */
loft_status lf_dispatch_indirect(lf_device *device, const lf_variant *variant, const void *args,
                                 size_t size, lf_buffer commands, size_t offset);

/* Makes what kernels wrote, the host's too, visible to the kernels that follow. */
void lf_barrier_for_kernels(void);
/* Makes it visible to every use that Loft or a host has for a mesh. */
void lf_barrier_for_all(void);

void lf_delete_programs(lf_device *device);

#endif
