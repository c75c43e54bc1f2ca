#include "gen/search/likeness.h"

typedef bool closeness(const ss_scenario *a, size_t in_a, const ss_scenario *b, size_t in_b);

static bool boxes_close(ss_box a, ss_box b)
{
    return fabs(a.xmin - b.xmin) < SS_DISTINCT && fabs(a.ymin - b.ymin) < SS_DISTINCT &&
           fabs(a.xmax - b.xmax) < SS_DISTINCT && fabs(a.ymax - b.ymax) < SS_DISTINCT;
}

static bool agents_close(const ss_scenario *a, size_t in_a, const ss_scenario *b, size_t in_b)
{
    const ss_agent *one = &a->agents[in_a], *two = &b->agents[in_b];
    bool close = boxes_close(ss_box_at(one->start), ss_box_at(two->start)) &&
                 one->goal_count == two->goal_count;
    for (size_t i = 0; close && i < one->goal_count; i++)
        close = boxes_close(a->goals[one->first_goal + i].box, b->goals[two->first_goal + i].box);
    return close;
}

static bool obstacles_close(const ss_scenario *a, size_t in_a, const ss_scenario *b, size_t in_b)
{
    return boxes_close(a->map->obstacles[in_a].box, b->map->obstacles[in_b].box);
}

/* Whether each item of `from` is close to one of `to`. The same index is tried first, as it nearly
 * always matches. */
static inline bool all_matched(const ss_scenario *from, const ss_scenario *to, size_t count,
                               closeness *close)
{
    for (size_t i = 0; i < count; i++)
        for (size_t other = i; !close(from, i, to, other);) {
            other = other + 1 < count ? other + 1 : 0;
            if (other == i)
                return false;
        }
    return true;
}

bool ss_scenarios_alike(const ss_scenario *a, const ss_scenario *b)
{
    size_t agents = a->agent_count, obstacles = a->map->obstacle_count;
    return agents == b->agent_count && obstacles == b->map->obstacle_count &&
           all_matched(a, b, agents, agents_close) && all_matched(b, a, agents, agents_close) &&
           all_matched(a, b, obstacles, obstacles_close) &&
           all_matched(b, a, obstacles, obstacles_close);
}
