#include "core/error.h"

#include <stdarg.h>
#include <stdio.h>

void ss_error_set(ss_error *err, const char *format, ...)
{
    if (!err)
        return;
    va_list args;
    va_start(args, format);
    vsnprintf(err->message, sizeof err->message, format, args);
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
    vsnprintf(context.message, sizeof context.message, format, args);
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
    vsnprintf(warning.message, sizeof warning.message, format, args);
    va_end(args);
#pragma omp critical(ss_observer)
    observer->warn(observer->context, warning.message);
}

ss_status ss_progress(const ss_observer *observer, const char *task, uint64_t done, uint64_t total,
                      ss_error *err)
{
    if (!observer || !observer->progress)
        return SS_OK;
    bool go_on = true;
#pragma omp critical(ss_observer)
    go_on = observer->progress(observer->context, task, done, total);
    return go_on ? SS_OK : ss_fail(err, SS_ECANCELLED, "cancelled");
}
