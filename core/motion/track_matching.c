#include "core/motion/track_matching.h"

#include "core/motion/labels.h"
#include "core/motion/outcome.h"

#include <stdlib.h>
#include <string.h>

#define START_SLACK 0.1  /* m */
#define LONGEST_LEAD 0.5 /* s of walking that may come before the first row */
#define GOAL_SLACK 0.001 /* m */

/* Many programs write their first row after their first step. */
static bool starts_at(const ss_agent *agent, ss_sample first)
{
    double lead = agent->speed * ss_clamp(first.time, 0, LONGEST_LEAD);
    return ss_distance(agent->start, first.position) <= START_SLACK + lead;
}

static size_t nearest_free_agent(const ss_scenario *scenario, const bool *taken, ss_vec2 position)
{
    size_t nearest = SIZE_MAX;
    double least = INFINITY;
    for (size_t i = 0; i < scenario->agent_count; i++) {
        double distance = ss_distance(scenario->agents[i].start, position);
        if (!taken[i] && distance < least) {
            least = distance;
            nearest = i;
        }
    }
    return nearest;
}

ss_status ss_match_person(const ss_scenario *scenario, bool *taken, const char *id, ss_sample first,
                          size_t likely, size_t *agent, ss_error *err)
{
    bool fits = likely < scenario->agent_count && !taken[likely] &&
                starts_at(&scenario->agents[likely], first);
    *agent = fits ? likely : nearest_free_agent(scenario, taken, first.position);
    if (*agent == SIZE_MAX)
        return ss_fail(err, SS_EINPUT, "it has more people than the scenario's %zu agents",
                       scenario->agent_count);
    if (!starts_at(&scenario->agents[*agent], first))
        return ss_fail(err, SS_EINPUT,
                       "id %s begins at (%g, %g), %.3g m from the nearest free start; this is "
                       "not a run of that scenario, or --unit or --columns is wrong",
                       id, first.position.x, first.position.y,
                       ss_distance(scenario->agents[*agent].start, first.position));
    taken[*agent] = true;
    return SS_OK;
}

ss_status ss_match_check_count(const ss_scenario *scenario, size_t people, ss_error *err)
{
    if (people == scenario->agent_count)
        return SS_OK;
    return ss_fail(err, SS_EINPUT, "it has %zu %s, but the scenario has %zu agent%s", people,
                   people == 1 ? "person" : "people", scenario->agent_count,
                   scenario->agent_count == 1 ? "" : "s");
}

ss_status ss_match_tracks(const ss_scenario *scenario, ss_trajectory *trajectory, ss_error *err)
{
    size_t count = trajectory->count;
    SS_TRY(ss_match_check_count(scenario, count, err));
    bool *taken = calloc(count + 1, sizeof *taken);
    ss_track *ordered = calloc(count + 1, sizeof *ordered);
    ss_status status = taken && ordered ? SS_OK : ss_fail_memory(err);
    for (size_t i = 0, agent = 0; i < count && status == SS_OK; i++) {
        const ss_track *track = &trajectory->tracks[i];
        status = ss_match_person(scenario, taken, ss_show_id(track->name, track->id).text,
                                 track->samples[0], i, &agent, err);
        if (status == SS_OK) {
            ordered[agent] = *track;
            ordered[agent].radius = scenario->agents[agent].radius;
        }
    }
    if (status == SS_OK)
        memcpy(trajectory->tracks, ordered, count * sizeof *ordered);
    free(taken);
    free(ordered);
    return status;
}

uint32_t ss_goals_passed(const ss_scenario *scenario, size_t agent, uint32_t before,
                         ss_vec2 position, bool track_end)
{
    const ss_agent *walker = &scenario->agents[agent];
    uint32_t passed = before;
    for (; passed < walker->goal_count; passed++) {
        double slack = track_end || passed + 1 < walker->goal_count ? GOAL_SLACK : 0;
        if (!ss_goal_reached(&scenario->goals[walker->first_goal + passed], position,
                             walker->radius + slack))
            break;
    }
    return passed;
}

ss_vec2 ss_current_goal(const ss_scenario *scenario, size_t agent, uint32_t passed)
{
    const ss_agent *walker = &scenario->agents[agent];
    uint32_t goal = passed < walker->goal_count ? passed : walker->goal_count - 1;
    return ss_box_centre(scenario->goals[walker->first_goal + goal].box);
}

uint32_t ss_goals_reached(const ss_scenario *scenario, size_t agent, const ss_track *track)
{
    uint32_t passed = 0;
    for (size_t i = 0; i < track->count; i++)
        passed = ss_goals_passed(scenario, agent, passed, track->samples[i].position,
                                 i + 1 == track->count);
    return passed;
}

size_t ss_samples_to_arrival(const ss_scenario *scenario, size_t agent, const ss_track *track)
{
    if (track->ending != SS_ENDING_UNKNOWN)
        return track->ending == SS_ENDING_ARRIVED ? track->count : 0;
    if (isinf(scenario->routes[agent].path.length))
        return 0;
    uint32_t passed = 0;
    for (size_t i = 0; i < track->count; i++) {
        passed = ss_goals_passed(scenario, agent, passed, track->samples[i].position,
                                 i + 1 == track->count);
        if (passed == scenario->agents[agent].goal_count)
            return i + 1;
    }
    return 0;
}
