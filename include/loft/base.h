/* Status codes, errors and memory hooks, shared by all of Loft's libraries.
 *
 * Conventions of every header (docs/glossary.md defines the words):
 * - In a descriptor, a field left zero takes its default; only the data itself must be given.
 *   The `reserved` fields must be zero, because later releases take new fields from them:
 *   docs/compatibility.md says how.
 * - A descriptor is borrowed only for the call, with all that it points to.
 * - A call that refuses its arguments changes nothing. Destroying NULL is harmless.
 *
 * Each function's comment ends with three entries:
 * - "Errors" gives the statuses by the last word of their names. Besides those, every call on the
 *   GL thread that returns a status gives ARGUMENT for a NULL object, and CONTEXT if the GL context
 *   is missing, another one, or lost.
 * - "Owns" says who frees what the call makes, and how long what it returns lasts.
 * - "Thread" says where the call may be made. "GL" is the thread on which the object's GL context
 *   is current. "Any" needs no GL context. Either way, make one call at a time on a Loft context
 *   and its objects.
 */
#ifndef LOFT_BASE_H
#define LOFT_BASE_H

#include <stddef.h>
#include <stdint.h>

/* LOFT_BOOL is the language's own boolean, whatever a program means by `bool`. The headers bring
 * <stdbool.h> with them, except in C90, after a macro named bool, or with LOFT_NO_STDBOOL. */
#if defined(__cplusplus)
#define LOFT_BOOL bool
#define LOFT_INLINE inline
#elif defined(__GNUC__) && (!defined(__STDC_VERSION__) || __STDC_VERSION__ < 199901L)
__extension__ typedef _Bool loft_bool;
#define LOFT_BOOL loft_bool
#define LOFT_INLINE __inline__
#else
#define LOFT_BOOL _Bool
#define LOFT_INLINE inline
#if !defined(bool) && !defined(LOFT_NO_STDBOOL)
#include <stdbool.h>
#endif
#endif

/* For a union without a name, which C before C11 has only as an extension. */
#if defined(__GNUC__)
#define LOFT_UNNAMED __extension__
#else
#define LOFT_UNNAMED
#endif

/* The version of these headers. loft_version() gives that of the library. */
#define LOFT_VERSION "1.3.0"
#define LOFT_VERSION_MAJOR 1
#define LOFT_VERSION_MINOR 3
#define LOFT_VERSION_PATCH 0
/* One number that rises with each release, for #if too: 10200 for 1.2.0. */
#define LOFT_VERSION_NUMBER                                                                        \
    (LOFT_VERSION_MAJOR * 10000 + LOFT_VERSION_MINOR * 100 + LOFT_VERSION_PATCH)

/* Define LOFT_STATIC to link the static libraries; the CMake targets do. LOFT_EXPORTS is for Loft's
 * own build. */
#if defined(LOFT_STATIC)
#define LOFT_VISIBLE
#elif defined(_WIN32) && defined(LOFT_EXPORTS)
#define LOFT_VISIBLE __declspec(dllexport)
#elif defined(_WIN32)
#define LOFT_VISIBLE __declspec(dllimport)
#elif defined(__GNUC__)
#define LOFT_VISIBLE __attribute__((visibility("default")))
#else
#define LOFT_VISIBLE
#endif

#ifdef __cplusplus
#define LOFT_API extern "C" LOFT_VISIBLE
#else
#define LOFT_API LOFT_VISIBLE
#endif

/* The LOFT_VERSION_NUMBER of the libloft that is running. It may be above that of the headers.
 * Errors: none.
 * Owns: nothing.
 * Thread: any. */
LOFT_API uint32_t loft_version(void);

#define LOFT_MAX_ORDER 30       /* control points along one direction of a Bezier patch */
#define LOFT_MAX_SEGMENTS 16384 /* along one side of a patch, in a grid or an adaptive mesh */
#define LOFT_MAX_PATCHES 16777216

typedef enum loft_status {
    LOFT_OK = 0,
    LOFT_ERROR_ARGUMENT, /* a value is wrong */
    LOFT_ERROR_LIMIT,    /* a size passes a limit of Loft or of the device */
    LOFT_ERROR_MEMORY,   /* the allocator, the budget or GL refused memory */
    LOFT_ERROR_CONTEXT,  /* the GL context is missing, too old, lost, or in an unusable state */
    LOFT_ERROR_SHADER,   /* the driver refused a kernel; the log has the numbered source */
    LOFT_ERROR_FILE,     /* a file cannot be read or written */
    LOFT_ERROR_FORMAT,   /* a file's content is wrong */
    LOFT_ERROR_CANCELLED /* the host's progress function asked to stop */
} loft_status;

typedef struct loft_error {
    loft_status status;
    char message[508]; /* names the cause and the value */
} loft_error;

/* `allocate` returns memory aligned as malloc's, or NULL. Set both functions or neither. */
typedef struct loft_allocator {
    void *(*allocate)(void *user, size_t bytes);
    void (*release)(void *user, void *block, size_t bytes);
    void *user;
} loft_allocator;

typedef void loft_task(void *data, uint32_t index);

/* How long work is shared among threads. With no `run`, Loft starts threads of its own, and ends
 * them before the call returns. */
typedef struct loft_tasks {
    /* Calls task(data, i) once for each i below `count`, in any order and on any threads, and
     * returns when all are done. Tasks never wait for each other. */
    void (*run)(void *user, loft_task *task, void *data, uint32_t count);
    void *user;
    uint32_t threads; /* without `run`: the most to use, the caller's included; 0 for all cores */
} loft_tasks;

/* `report` is told the share of a long call that is done, which rises from 0 to 1. It is called on
 * the caller's thread, and may be NULL. If it returns false, the call soon ends with CANCELLED. */
typedef struct loft_progress {
    LOFT_BOOL (*report)(void *user, double done);
    void *user;
} loft_progress;

#endif
