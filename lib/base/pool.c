#include "base/pool.h"

#include "base/maths.h"

/* An idle thread looks this often for work before it sleeps. The next run usually comes within a
 * fraction of a millisecond, and waking a thread takes about as long. */
enum { LOOKS_BEFORE_SLEEP = 1000 };

/* These two are called with the lock held, and give it up in between. */
static void take_tasks(lf_pool *pool)
{
    enum { SHARES_A_THREAD = 16 }; /* of the tasks that are left; so the last are taken singly */
    while (pool->started < pool->count) {
        uint32_t first = pool->started;
        uint32_t taken = 1 + (pool->count - first) / (SHARES_A_THREAD * (pool->helpers + 1));
        loft_task *task = pool->task;
        void *data = pool->data;
        pool->started += taken;
        lf_unlock(&pool->monitor);
        for (uint32_t index = first; index < first + taken; index++)
            task(data, index);
        lf_lock(&pool->monitor);
        pool->finished += taken;
        if (pool->finished == pool->count)
            lf_wake_all(&pool->monitor);
    }
}

static void idle(lf_pool *pool, int looks)
{
    if (looks >= LOOKS_BEFORE_SLEEP) {
        lf_wait(&pool->monitor);
        return;
    }
    lf_unlock(&pool->monitor);
    lf_thread_yield();
    lf_lock(&pool->monitor);
}

static void help(void *data)
{
    lf_pool *pool = data;
    lf_lock(&pool->monitor);
    for (int looks = 0; !pool->closing; looks++) {
        if (pool->started < pool->count) {
            take_tasks(pool);
            looks = 0;
        } else {
            idle(pool, looks);
        }
    }
    lf_unlock(&pool->monitor);
}

void lf_pool_open(lf_pool *pool, loft_tasks hook, uint32_t most_threads)
{
    *pool = (lf_pool){.is_open = true, .hook = hook};
    lf_monitor_open(&pool->monitor);
    if (hook.run || most_threads < 2)
        return;
    uint32_t threads = hook.threads ? hook.threads : lf_core_count();
    threads = LF_MIN(LF_MIN(threads, most_threads), LF_MOST_THREADS);
    uint32_t helpers = 0;
    while (helpers + 1 < threads && lf_thread_start(&pool->threads[helpers], help, pool))
        helpers++;
    pool->helpers = helpers;
}

uint32_t lf_pool_threads(const lf_pool *pool)
{
    return pool->hook.run ? LF_MIN(LF_MAX(lf_core_count(), 2), LF_MOST_THREADS) : pool->helpers + 1;
}

void lf_pool_close(lf_pool *pool)
{
    if (!pool->is_open)
        return;
    lf_lock(&pool->monitor);
    pool->closing = true;
    lf_wake_all(&pool->monitor);
    lf_unlock(&pool->monitor);
    for (uint32_t i = 0; i < pool->helpers; i++)
        lf_thread_join(&pool->threads[i]);
    lf_monitor_close(&pool->monitor);
}

void lf_pool_run(lf_pool *pool, loft_task *task, void *data, uint32_t count)
{
    if (count < 2 || !lf_is_parallel(pool)) {
        for (uint32_t index = 0; index < count; index++)
            task(data, index);
        return;
    }
    if (pool->hook.run) {
        pool->hook.run(pool->hook.user, task, data, count);
        return;
    }
    lf_lock(&pool->monitor);
    pool->task = task;
    pool->data = data;
    pool->count = count;
    pool->started = pool->finished = 0;
    lf_wake_all(&pool->monitor);
    take_tasks(pool);
    for (int looks = 0; pool->finished < count; looks++)
        idle(pool, looks);
    lf_unlock(&pool->monitor);
}
