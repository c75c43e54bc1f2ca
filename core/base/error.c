#include "core/base/error.h"

#include "core/base/plain_locale.h"

#include <pthread.h>

/* Serialises calls to observers. It is recursive because one observer may call another. */
static pthread_mutex_t observer_mutex;

static void init_observer_mutex(void)
{
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_RECURSIVE);
    pthread_mutex_init(&observer_mutex, &attributes);
    pthread_mutexattr_destroy(&attributes);
}

/* A forked process starts afresh, because the thread that held the mutex may not exist there. */
static void set_up_observers(void)
{
    init_observer_mutex();
    pthread_atfork(NULL, NULL, init_observer_mutex);
}

static void lock_observers(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, set_up_observers);
    pthread_mutex_lock(&observer_mutex);
}

void ss_error_set(ss_error *err, const char *format, ...)
{
    if (!err)
        return;
    va_list args;
    va_start(args, format);
    ss_plain_vsnprintf(err->message, sizeof err->message, format, args);
    va_end(args);
}

void ss_error_prefix(ss_error *err, const char *format, ...)
{
    if (!err)
        return;
    ss_error cause = *err;
    ss_error context;
    va_list args;
    va_start(args, format);
    ss_plain_vsnprintf(context.message, sizeof context.message, format, args);
    va_end(args);
    ss_error_set(err, "%s: %s", context.message, cause.message);
}

void ss_warn(const ss_observer *observer, const char *format, ...)
{
    if (!observer || !observer->warn)
        return;
    ss_error warning;
    va_list args;
    va_start(args, format);
    ss_plain_vsnprintf(warning.message, sizeof warning.message, format, args);
    va_end(args);
    lock_observers();
    observer->warn(observer->context, warning.message);
    pthread_mutex_unlock(&observer_mutex);
}

ss_status ss_progress(const ss_observer *observer, const char *task, uint64_t done, uint64_t total,
                      ss_error *err)
{
    if (!observer || !observer->progress)
        return SS_OK;
    lock_observers();
    bool go_on = observer->progress(observer->context, task, done, total);
    pthread_mutex_unlock(&observer_mutex);
    return go_on ? SS_OK : ss_fail(err, SS_ECANCELLED, "cancelled");
}
