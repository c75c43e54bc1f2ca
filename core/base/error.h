/* Reporting errors, warnings and progress to the library's caller. */
#ifndef SS_CORE_BASE_ERROR_H
#define SS_CORE_BASE_ERROR_H

#include <steerspace/base.h>

#define SS_PRINTF(text, first) __attribute__((format(printf, text, first)))

void ss_error_set(ss_error *err, const char *format, ...) SS_PRINTF(2, 3);

/** Puts "CONTEXT: " before the message that err already holds. */
void ss_error_prefix(ss_error *err, const char *format, ...) SS_PRINTF(2, 3);

/* These are macros so that static analysis can see which status they return. */
#define ss_fail(err, status, ...) (ss_error_set(err, __VA_ARGS__), (ss_status)(status))
#define ss_fail_memory(err) ss_fail(err, SS_ENOMEM, "out of memory")

/** Returns the status of a call that fails. Use it only where nothing needs to be freed. */
#define SS_TRY(call)                                                                               \
    do {                                                                                           \
        ss_status tried = (call);                                                                  \
        if (tried != SS_OK)                                                                        \
            return tried;                                                                          \
    } while (0)

/** Hands a warning to the observer, if there is one. Any thread may call it. */
void ss_warn(const ss_observer *observer, const char *format, ...) SS_PRINTF(2, 3);

/** Reports progress, and returns SS_ECANCELLED if the observer cancels. An empty `task` only checks
 *  for that. Any thread may call it, but an observer must not: ss_warn shares its lock. */
ss_status ss_progress(const ss_observer *observer, const char *task, uint64_t done, uint64_t total,
                      ss_error *err);

#endif
