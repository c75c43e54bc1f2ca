#include "core/scenario/unreachable_goals.h"

#include <stdio.h>

enum { NAMED_AT_ONCE = 40, NUMBER_BYTES = 24 };

void ss_warn_unreachable_goals(const ss_scenario *scenario, const char *name,
                               const ss_observer *observer)
{
    for (size_t agent = 0; agent < scenario->agent_count;) {
        char list[NAMED_AT_ONCE * NUMBER_BYTES];
        size_t named = 0, length = 0;
        for (; agent < scenario->agent_count && named < NAMED_AT_ONCE; agent++)
            if (isinf(scenario->routes[agent].path.length))
                length += (size_t)snprintf(list + length, NUMBER_BYTES, "%s%zu",
                                           named++ ? ", " : "", agent);
        if (named == 1)
            ss_warn(observer, "%s: agent %s has no path to its goal, and counts as not arrived",
                    name, list);
        else if (named > 1)
            ss_warn(observer, "%s: agents %s have no path to their goals, and count as not arrived",
                    name, list);
    }
}
