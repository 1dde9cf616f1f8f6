/* Runs tasks in parallel: through the host's hook, or else on threads of its own. */
#ifndef LF_POOL_H
#define LF_POOL_H

#include "platform/threads.h"

#include <loft/base.h>

enum { LF_MOST_THREADS = 64 };

/* A zeroed pool runs all its tasks on the caller's thread. */
typedef struct lf_pool {
    bool is_open;
    loft_tasks hook;
    uint32_t helpers; /* threads besides the caller's */
    lf_thread threads[LF_MOST_THREADS - 1];

    lf_monitor monitor; /* guards the rest */
    loft_task *task;
    void *data;
    uint32_t count, started, finished;
    bool closing;
} lf_pool;

/* With no `run` in the hook, it starts at most `most_threads` - 1 threads, as far as it can. */
void lf_pool_open(lf_pool *pool, loft_tasks hook, uint32_t most_threads);
void lf_pool_close(lf_pool *pool);
/* How many tasks may run at once. For a hook, that is a guess. */
uint32_t lf_pool_threads(const lf_pool *pool);

/* Calls `task` for each index below `count`, and returns when all are done. */
void lf_pool_run(lf_pool *pool, loft_task *task, void *data, uint32_t count);

static inline bool lf_is_parallel(const lf_pool *pool)
{
    return pool->hook.run || pool->helpers;
}

#endif
