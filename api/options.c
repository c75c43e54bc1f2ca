/* The defaults of every public options struct, for callers in other languages. */
#include "core/base/arguments.h"
#include "core/base/array.h"
#include "core/text/suggest.h"

#include <steerspace/steerspace.h>

#include <string.h>

/* clang-format off */
#define KINDS(X)                                                                                   \
    X(study) X(rank) X(prediction) X(stepper) X(score) X(detect) X(compare) X(suite) X(shrink)     \
    X(list) X(show) X(trace) X(draw) X(view) X(report) X(export) X(verify) X(scenario) X(walker)   \
    X(robot) X(crowdnav) X(evaluation)
/* clang-format on */

#define NAME(kind) #kind,
#define COPY_IF_NAMED(name)                                                                        \
    if (strcmp(kind, #name) == 0) {                                                                \
        const ss_##name##_options defaults = ss_##name##_defaults();                               \
        return copy_defaults(options, size, &defaults, sizeof defaults, err);                      \
    }

/* The caller's struct may be of an older version, and shorter, or of a newer one. */
static ss_status copy_defaults(void *options, size_t size, const void *defaults, size_t own_size,
                               ss_error *err)
{
    SS_TRY(ss_options_check_size(size, err));
    memset(options, 0, size);
    memcpy(options, defaults, size < own_size ? size : own_size);
    memcpy(options, &size, sizeof size);
    return SS_OK;
}

ss_status ss_options_init(const char *kind, void *options, size_t size, ss_error *err)
{
    static const char *const names[] = {KINDS(NAME)};
    SS_NEED(kind);
    SS_NEED(options);
    KINDS(COPY_IF_NAMED)
    return ss_fail_unknown(err, SS_EUSAGE, "kind of options", kind, names, SS_COUNT(names));
}
