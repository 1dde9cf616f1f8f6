/* Kernels are compiled when first needed. That delays the first evaluation,
 * unless the driver has them in its cache. A host can have it done early, while it loads. */
#ifndef LOFT_PRECOMPILE_H
#define LOFT_PRECOMPILE_H

#include <loft/mesh.h>

/* Starts all the kernels and returns, where the driver has KHR_parallel_shader_compile. It then
 * compiles them on threads of its own. Elsewhere the flag does nothing. */
#define LOFT_NO_WAIT 1U

/* What the host will evaluate. Zeroed, it is a grid of bicubic patches in a default mesh. */
typedef struct loft_precompile_desc {
    const loft_mesh_desc *mesh; /* its buffer is left alone, and mapped attributes are left out */
    uint32_t order[2];          /* 0 means 4 */
    LOFT_BOOL mixed;            /* the orders in the set differ, and those are the highest */
    LOFT_BOOL curves, rational;
    LOFT_BOOL nurbs;    /* the set comes from loft_patches_create_nurbs() */
    LOFT_BOOL adaptive; /* rather than over a grid */
    LOFT_BOOL faces;    /* trimmed faces, for which only `mesh` matters */
    uint64_t flags;     /* 0 or LOFT_NO_WAIT */
    uint64_t reserved[3];
} loft_precompile_desc;

/* Compiles those kernels, and runs each once, since some drivers finish only then. `desc` may be
 * NULL.
 * Errors: those of creating and evaluating such a set and mesh.
 * Owns: the programs stay in the context until it goes.
 * Thread: GL. */
LOFT_API loft_status loft_precompile(loft_context *context, const loft_precompile_desc *desc);

/* Whether the driver has finished all the kernels that LOFT_NO_WAIT started. It never waits. An
 * evaluation may come sooner, and then waits for the kernels that it needs.
 * Errors: ARGUMENT if `ready` is NULL. SHADER if the driver has refused a kernel.
 * Owns: nothing.
 * Thread: GL. */
LOFT_API loft_status loft_precompile_poll(loft_context *context, LOFT_BOOL *ready);

#endif
