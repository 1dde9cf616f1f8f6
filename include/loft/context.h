/* A Loft context lives on one GL context, 4.3 or later, core or compatibility.
 *
 * That GL context must be current in every call on the context or its objects, and one thread
 * at a time may make them. Each call leaves GL's state as it was; docs/gl-state.md has the details.
 */
#ifndef LOFT_CONTEXT_H
#define LOFT_CONTEXT_H

#include <loft/base.h>

typedef struct loft_context loft_context;

typedef enum loft_log_level { LOFT_LOG_ERROR, LOFT_LOG_WARNING, LOFT_LOG_DEBUG } loft_log_level;

/* A GPU always gets COLUMNS. A CPU gets ROWS by default, and takes either. */
typedef enum loft_walk {
    LOFT_WALK_DEFAULT,
    LOFT_WALK_ROWS,   /* an invocation writes consecutive vertices */
    LOFT_WALK_COLUMNS /* neighbouring invocations write neighbouring vertices */
} loft_walk;

/* How a grid is shared among invocations. Zero fields are chosen from the device and the batch.
 * Positions get the same bits with any setting. `loft-bench --sweep` finds the fastest. */
typedef struct loft_kernel {
    loft_walk walk;
    uint32_t lines;      /* with ROWS: the rows for one invocation, at most 64 */
    uint32_t run;        /* vertices of a row that share one contraction of the net, at most 64 */
    uint32_t group_size; /* invocations in a work group, at most 1024 */
} loft_kernel;

/* Loft asks GL nothing in a steady frame, since a threaded driver stalls on each query. In return
 * the host makes the promises that docs/gl-state.md lists. It implies `skip_state_restore`. */
#define LOFT_NO_QUERIES 1U

typedef struct loft_context_desc {
    loft_allocator allocator;
    void (*log)(void *user, loft_log_level level, const char *message);
    void *log_user;
    size_t memory_budget;         /* bytes of CPU and GL memory together; 0 for no budget */
    LOFT_BOOL skip_state_restore; /* for hosts that bind all that they use before each draw */
    loft_kernel kernel;
    size_t max_block_bytes; /* lowers the device's limit on a storage block; at least 65536 */
    uint32_t max_groups;    /* lowers its limit on the work groups of a dispatch */
    uint64_t flags;         /* 0 or LOFT_NO_QUERIES */
    uint64_t reserved[3];
} loft_context_desc;

typedef struct loft_context_info {
    const char *device; /* GL_RENDERER; lives as long as the context */
    LOFT_BOOL software; /* the device is a CPU */
    size_t max_block_bytes;
    size_t memory_bytes, peak_memory_bytes; /* as the budget counts them */
    uint64_t programs, dispatches, draws;   /* compiled or issued so far */
    uint64_t reserved[4];
} loft_context_info;

/* Creates a context on the current GL context. `desc` and `error` may be NULL.
 * Errors: CONTEXT says what was found instead of GL 4.3. ARGUMENT for a bad field. MEMORY. The
 *   message goes to `error`.
 * Owns: the caller destroys the context. The allocator and the log must last as long.
 * Thread: GL. */
LOFT_API loft_status loft_context_create(const loft_context_desc *desc, loft_context **context,
                                         loft_error *error);

/* Gives up the caller's handle. Objects may be destroyed in any order: the context's resources
 * go with the last of them.
 * Errors: none. Without its GL context it logs a warning, and frees only CPU memory.
 * Owns: the handle is invalid afterwards.
 * Thread: GL. */
LOFT_API void loft_context_destroy(loft_context *context);

/* The message of the latest call that failed on this context or its objects, or "".
 * Errors: none.
 * Owns: the text is the context's, and the next failure replaces it.
 * Thread: any. */
LOFT_API const char *loft_context_error(const loft_context *context);

/* Gives the device's name and limits, and what has been used so far.
 * Errors: none; it does nothing if either pointer is NULL.
 * Owns: `device` is the context's.
 * Thread: any. */
LOFT_API void loft_context_get_info(const loft_context *context, loft_context_info *info);

#endif
