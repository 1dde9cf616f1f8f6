/* Threads, on POSIX and on Windows. */
#ifndef LF_THREADS_H
#define LF_THREADS_H

#include <stdbool.h>
#include <stdint.h>

#ifdef _WIN32
/* A HANDLE, an SRWLOCK and a CONDITION_VARIABLE are each one pointer. */
typedef void *lf_native_thread, *lf_native_lock, *lf_native_condition;
typedef unsigned long lf_thread_id;
#else
#include <pthread.h>
typedef pthread_t lf_native_thread, lf_thread_id;
typedef pthread_mutex_t lf_native_lock;
typedef pthread_cond_t lf_native_condition;
#endif

/* It must stay in place until it is joined. */
typedef struct lf_thread {
    void (*run)(void *data);
    void *data;
    lf_native_thread native;
} lf_thread;

/* Gives false if the system has no thread to spare. */
bool lf_thread_start(lf_thread *thread, void (*run)(void *), void *data);
void lf_thread_join(lf_thread *thread);
/* Lets another thread have the core. */
void lf_thread_yield(void);

lf_thread_id lf_this_thread(void);
bool lf_is_this_thread(lf_thread_id id);

/* The cores that this process may use; at least 1. */
uint32_t lf_core_count(void);

/* A lock, and a condition to wait for while holding it. */
typedef struct lf_monitor {
    lf_native_lock lock;
    lf_native_condition changed;
} lf_monitor;

void lf_monitor_open(lf_monitor *monitor);
void lf_monitor_close(lf_monitor *monitor);
void lf_lock(lf_monitor *monitor);
void lf_unlock(lf_monitor *monitor);
/* Gives up the lock until lf_wake_all(). It may also return early. */
void lf_wait(lf_monitor *monitor);
void lf_wake_all(lf_monitor *monitor);

/* For a thread's variable that every glVertex reads. With glibc it then takes no call, as GL's own
 * dispatch does. A library that is loaded late shares a reserve of about 1,600 bytes for all its
 * thread-local variables with others, so keep libloft's few and small. */
#ifdef __GLIBC__
#define LF_QUICK_THREAD_LOCAL _Thread_local __attribute__((tls_model("initial-exec")))
#else
#define LF_QUICK_THREAD_LOCAL _Thread_local
#endif

/* The one lock for what a library keeps for the whole process. It needs no opening. */
void lf_lock_process(void);
void lf_unlock_process(void);

/* A number that threads read and write with no lock. It orders no other memory. */
typedef volatile long lf_shared_number;

static inline long lf_peek(const lf_shared_number *number)
{
#ifdef __GNUC__
    return __atomic_load_n(number, __ATOMIC_RELAXED);
#else
    return *number;
#endif
}

static inline void lf_poke(lf_shared_number *number, long value)
{
#ifdef __GNUC__
    __atomic_store_n(number, value, __ATOMIC_RELAXED);
#else
    *number = value;
#endif
}

#endif
