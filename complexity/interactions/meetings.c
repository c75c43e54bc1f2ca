#include "complexity/interactions/meetings.h"

#include "core/base/array.h"

#include <stdlib.h>

static int by_pair(const void *left, const void *right)
{
    const uint32_t *a = ((const ss_interaction *)left)->agents;
    const uint32_t *b = ((const ss_interaction *)right)->agents;
    size_t side = a[0] == b[0];
    return (a[side] > b[side]) - (a[side] < b[side]);
}

static int by_size(const void *left, const void *right)
{
    const ss_meeting *a = left, *b = right;
    if (a->interactions != b->interactions)
        return a->interactions > b->interactions ? -1 : 1;
    return by_pair(&a->mean, &b->mean);
}

/* Averages the interactions from `first` onward that belong to the same pair of agents. */
static ss_meeting gather(const ss_interaction *first, const ss_interaction *end)
{
    ss_meeting meeting = {.mean.agents = {first->agents[0], first->agents[1]}};
    for (const ss_interaction *each = first; each < end && by_pair(each, first) == 0; each++) {
        meeting.mean.position = ss_add(meeting.mean.position, each->position);
        meeting.mean.time += each->time;
        meeting.interactions++;
    }
    meeting.mean.position.x /= (double)meeting.interactions;
    meeting.mean.position.y /= (double)meeting.interactions;
    meeting.mean.time /= (double)meeting.interactions;
    return meeting;
}

static ss_status gather_all(ss_interactions *found, ss_meeting **meetings, size_t *count,
                            ss_error *err)
{
    size_t capacity = 0;
    qsort(found->items, found->count, sizeof *found->items, by_pair);
    for (size_t first = 0; first < found->count; first += (*meetings)[(*count)++].interactions) {
        if (!SS_RESERVE(*meetings, capacity, *count + 1))
            return ss_fail_memory(err);
        (*meetings)[*count] = gather(found->items + first, found->items + found->count);
    }
    qsort(*meetings, *count, sizeof **meetings, by_size);
    return SS_OK;
}

ss_status ss_meetings_find(const ss_scenario *scenario, ss_path_kind paths, ss_meeting **meetings,
                           size_t *count, ss_error *err)
{
    *meetings = NULL;
    *count = 0;
    ss_waypoints waypoints = {0};
    ss_interactions found = {0};
    ss_status status = ss_waypoints_find(scenario, paths, &waypoints, err);
    if (status == SS_OK)
        status = ss_interactions_find(&waypoints, &found, err);
    if (status == SS_OK && found.count > 0)
        status = gather_all(&found, meetings, count, err);
    ss_interactions_free(&found);
    ss_waypoints_free(&waypoints);
    return status;
}
