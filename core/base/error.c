#include "core/base/error.h"

#include "core/base/plain_locale.h"

#include <pthread.h>

/* Observers are called one at a time. One may pass its news on to another, so the lock nests. */
static pthread_mutex_t observers_turn;

static void make_observers_turn(void)
{
    pthread_mutexattr_t nesting;
    pthread_mutexattr_init(&nesting);
    pthread_mutexattr_settype(&nesting, PTHREAD_MUTEX_RECURSIVE);
    pthread_mutex_init(&observers_turn, &nesting);
    pthread_mutexattr_destroy(&nesting);
}

static void take_observers_turn(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_observers_turn);
    pthread_mutex_lock(&observers_turn);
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
    take_observers_turn();
    observer->warn(observer->context, warning.message);
    pthread_mutex_unlock(&observers_turn);
}

ss_status ss_progress(const ss_observer *observer, const char *task, uint64_t done, uint64_t total,
                      ss_error *err)
{
    if (!observer || !observer->progress)
        return SS_OK;
    take_observers_turn();
    bool go_on = observer->progress(observer->context, task, done, total);
    pthread_mutex_unlock(&observers_turn);
    return go_on ? SS_OK : ss_fail(err, SS_ECANCELLED, "cancelled");
}
