/* Statuses, errors and messages, which every part of the library shares. */
#ifndef STEERSPACE_BASE_H
#define STEERSPACE_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define SS_API extern "C" __attribute__((visibility("default")))
#else
#define SS_API __attribute__((visibility("default")))
#endif

typedef enum ss_status {
    SS_OK = 0,
    SS_EINPUT, /**< a file or scenario is wrong, or cannot be used */
    SS_EUSAGE, /**< an argument or option is wrong */
    SS_EIO,    /**< the system refused a read or a write */
    SS_ENOMEM,
    SS_ECANCELLED /**< the observer asked to stop */
} ss_status;

/** One line on why a call failed; for a file, "FILE:LINE: cause". May be NULL in any call. */
typedef struct ss_error {
    char message[1024];
} ss_error;

/** Callbacks for warnings and progress, called one at a time. It or its members may be NULL. */
typedef struct ss_observer {
    void (*warn)(void *context, const char *message);
    /** Return false to cancel. `total` is 0 if unknown; `task` is "" when only polling. */
    bool (*progress)(void *context, const char *task, uint64_t done, uint64_t total);
    void *context;
} ss_observer;

/** Fills `size` bytes with the defaults of an options struct, for callers who cannot use the inline
 *  functions. `kind` is the middle of its name, such as "score" for ss_score_options. */
SS_API ss_status ss_options_init(const char *kind, void *options, size_t size, ss_error *err);

/** The library's version, such as "1.0.0". */
SS_API const char *ss_version(void);

#endif
