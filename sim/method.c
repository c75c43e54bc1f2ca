#include "sim/steering.h"

#include <string.h>
#include <strings.h>

size_t ss_method_count(void)
{
    return ss_kernel_baseline.steering_count;
}

const ss_method *ss_method_at(size_t index)
{
    return &ss_kernel_baseline.steerings[index]->method;
}

ss_status ss_algorithm_check_own_name(const char *name, ss_error *err)
{
    if (strcasecmp(name, "panel") == 0)
        return ss_fail(err, SS_EUSAGE, "the name 'panel' stands for the panel's mean in tables");
    if (strchr(name, ','))
        return ss_fail(err, SS_EUSAGE, "the name '%s' must have no comma, since lists use it",
                       name);
    size_t length = strcspn(name, ":");
    for (size_t i = 0; i < ss_method_count(); i++) {
        const char *taken = ss_method_at(i)->name;
        if (strlen(taken) == length && strncasecmp(name, taken, length) == 0)
            return ss_fail(err, SS_EUSAGE, "the name '%s' belongs to a built-in algorithm", taken);
    }
    return SS_OK;
}
