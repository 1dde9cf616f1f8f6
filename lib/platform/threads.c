#ifndef _GNU_SOURCE
// NOLINTNEXTLINE(bugprone-reserved-identifier): for the affinity mask
#define _GNU_SOURCE
#endif
#include "platform/threads.h"

#ifdef _WIN32
#include <process.h>
#include <windows.h>

static unsigned __stdcall run_thread(void *data)
{
    lf_thread *thread = data;
    thread->run(thread->data);
    return 0;
}

bool lf_thread_start(lf_thread *thread, void (*run)(void *), void *data)
{
    const unsigned stack_bytes = 8 << 20; /* as on Linux */
    *thread = (lf_thread){.run = run, .data = data};
    thread->native = (void *)_beginthreadex(NULL, stack_bytes, run_thread, thread,
                                            STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    return thread->native != NULL;
}

void lf_thread_join(lf_thread *thread)
{
    WaitForSingleObject(thread->native, INFINITE);
    CloseHandle(thread->native);
}

void lf_thread_yield(void)
{
    SwitchToThread();
}

lf_thread_id lf_this_thread(void)
{
    return GetCurrentThreadId();
}

bool lf_is_this_thread(lf_thread_id id)
{
    return id == GetCurrentThreadId();
}

uint32_t lf_core_count(void)
{
    SYSTEM_INFO info;
    GetSystemInfo(&info);
    return info.dwNumberOfProcessors;
}

void lf_monitor_open(lf_monitor *monitor)
{
    InitializeSRWLock((SRWLOCK *)&monitor->lock);
    InitializeConditionVariable((CONDITION_VARIABLE *)&monitor->changed);
}

void lf_monitor_close(lf_monitor *monitor)
{
    (void)monitor;
}

void lf_lock(lf_monitor *monitor)
{
    AcquireSRWLockExclusive((SRWLOCK *)&monitor->lock);
}

void lf_unlock(lf_monitor *monitor)
{
    ReleaseSRWLockExclusive((SRWLOCK *)&monitor->lock);
}

void lf_wait(lf_monitor *monitor)
{
    SleepConditionVariableSRW((CONDITION_VARIABLE *)&monitor->changed, (SRWLOCK *)&monitor->lock,
                              INFINITE, 0);
}

void lf_wake_all(lf_monitor *monitor)
{
    WakeAllConditionVariable((CONDITION_VARIABLE *)&monitor->changed);
}

#else
#include <sched.h>
#include <unistd.h>

static void *run_thread(void *data)
{
    lf_thread *thread = data;
    thread->run(thread->data);
    return NULL;
}

bool lf_thread_start(lf_thread *thread, void (*run)(void *), void *data)
{
    *thread = (lf_thread){.run = run, .data = data};
    return pthread_create(&thread->native, NULL, run_thread, thread) == 0;
}

void lf_thread_join(lf_thread *thread)
{
    pthread_join(thread->native, NULL);
}

void lf_thread_yield(void)
{
    sched_yield();
}

lf_thread_id lf_this_thread(void)
{
    return pthread_self();
}

bool lf_is_this_thread(lf_thread_id id)
{
    return pthread_equal(id, pthread_self());
}

uint32_t lf_core_count(void)
{
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (uint32_t)CPU_COUNT(&allowed);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (uint32_t)online : 1;
}

void lf_monitor_open(lf_monitor *monitor)
{
    *monitor = (lf_monitor){PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER};
}

void lf_monitor_close(lf_monitor *monitor)
{
    pthread_cond_destroy(&monitor->changed);
    pthread_mutex_destroy(&monitor->lock);
}

void lf_lock(lf_monitor *monitor)
{
    pthread_mutex_lock(&monitor->lock);
}

void lf_unlock(lf_monitor *monitor)
{
    pthread_mutex_unlock(&monitor->lock);
}

void lf_wait(lf_monitor *monitor)
{
    pthread_cond_wait(&monitor->changed, &monitor->lock);
}

void lf_wake_all(lf_monitor *monitor)
{
    pthread_cond_broadcast(&monitor->changed);
}
#endif

#ifdef _WIN32
static lf_monitor process; /* zeros are an SRWLOCK that is free */
#else
static lf_monitor process = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER};
#endif

void lf_lock_process(void)
{
    lf_lock(&process);
}

void lf_unlock_process(void)
{
    lf_unlock(&process);
}
