#include "core/base/array.h"
#include "sim/steering.h"

#include <string.h>
#include <strings.h>

/* The witness planner is in plan/. Only its name, parameter and revision are here. */
static const ss_parameter joint_effort = {
    "effort", "", "the bound on its work, as a multiple of the usual one", 1, 0.01, 1000, false};
static const ss_steering joint = {
    .method = {"joint",
               "the witness planner: it plans all agents together, and is a bound, not a rival",
               &joint_effort, 1},
    .revision = 1};

size_t ss_method_count(void)
{
    return ss_kernel_baseline.steering_count;
}

size_t ss_named_method_count(void)
{
    return ss_method_count() + 1;
}

const ss_steering *ss_steering_at(size_t index)
{
    return index < ss_method_count() ? ss_kernel_baseline.steerings[index] : &joint;
}

const ss_method *ss_method_at(size_t index)
{
    return &ss_steering_at(index)->method;
}

bool ss_algorithm_name_was_free(const char *name)
{
    static const char *const names[] = {"power-law", "hrvo", "moussaid", "speed-model", "joint"};
    size_t length = strcspn(name, ":");
    for (size_t i = 0; i < SS_COUNT(names); i++)
        if (strlen(names[i]) == length && strncasecmp(name, names[i], length) == 0)
            return true;
    return false;
}

ss_status ss_algorithm_check_released_name(const char *name, ss_error *err)
{
    return ss_algorithm_name_was_free(name) && !strchr(name, ',')
               ? SS_OK
               : ss_algorithm_check_own_name(name, err);
}

ss_status ss_algorithm_check_own_name(const char *name, ss_error *err)
{
    if (strcasecmp(name, "panel") == 0)
        return ss_fail(err, SS_EUSAGE, "the name 'panel' stands for the panel's mean in tables");
    if (strchr(name, ','))
        return ss_fail(err, SS_EUSAGE, "the name '%s' must have no comma, since lists use it",
                       name);
    size_t length = strcspn(name, ":");
    for (size_t i = 0; i < ss_named_method_count(); i++) {
        const char *taken = ss_method_at(i)->name;
        if (strlen(taken) == length && strncasecmp(name, taken, length) == 0)
            return ss_fail(err, SS_EUSAGE, "the name '%s' belongs to a built-in algorithm", taken);
    }
    return SS_OK;
}
