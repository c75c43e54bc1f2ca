#include "analyze/metrics/run_warnings.h"

#include "core/math/geometry.h"
#include "core/motion/labels.h"
#include "core/motion/track_matching.h"

#define FAR_FROM_GOAL 5      /* radii: twice as far as any of SteerSuite's own modules stops */
#define SLIGHT_SHORTFALL 0.1 /* radii */

typedef struct review {
    const char *name;
    const ss_trajectory *trajectory;
    const ss_scenario *scenario;
    const ss_assessment *run;
    const ss_observer *observer;
} review;

static ss_id_text id_of(const review *r, size_t agent)
{
    return ss_show_id(r->trajectory->tracks[agent].name, r->trajectory->tracks[agent].id);
}

static void warn_of_far_arrival(const review *r)
{
    for (size_t i = 0; i < r->trajectory->count; i++) {
        const ss_track *track = &r->trajectory->tracks[i];
        const ss_agent *agent = &r->scenario->agents[i];
        const ss_goal *goal = &r->scenario->goals[agent->first_goal + agent->goal_count - 1];
        if (track->ending == SS_ENDING_ARRIVED &&
            !ss_goal_reached(goal, track->samples[track->count - 1].position,
                             FAR_FROM_GOAL * agent->radius)) {
            ss_warn(r->observer,
                    "%s: id %s is disabled far from its goal, which counts as arriving", r->name,
                    id_of(r, i).text);
            return;
        }
    }
}

static void warn_of_shortfall(const review *r)
{
    size_t count = 0, first = 0;
    for (size_t i = r->trajectory->count; i-- > 0;)
        if (ss_shortfall_total(r->run->shortfalls[i]) >
            SLIGHT_SHORTFALL * r->scenario->agents[i].radius) {
            count++;
            first = i;
        }
    if (count == 0)
        return;
    ss_shortfall missing = r->run->shortfalls[first];
    double most = ss_max(missing.at_goals, ss_max(missing.in_gaps, missing.at_start));
    ss_warn(r->observer,
            "%s: %zu agent%s not walk the whole way, and quality counts only the part walked; id "
            "%s %s %.3g m %s",
            r->name, count, count == 1 ? " does" : "s do", id_of(r, first).text,
            most == missing.at_goals  ? "stops"
            : most == missing.in_gaps ? "moves"
                                      : "begins",
            most,
            most == missing.at_goals  ? "short of touching its goal"
            : most == missing.in_gaps ? "while it is away"
                                      : "from its start");
}

static bool steps_over_goal(const ss_scenario *scenario, size_t agent, const ss_track *track)
{
    const ss_agent *subject = &scenario->agents[agent];
    uint32_t passed = ss_goals_reached(scenario, agent, track);
    if (passed == subject->goal_count || track->ending != SS_ENDING_UNKNOWN)
        return false;
    const ss_goal *goal = &scenario->goals[subject->first_goal + passed];
    ss_vec2 centre = ss_box_centre(goal->box);
    for (const ss_sample *end = track->samples + 1; end < track->samples + track->count; end++) {
        ss_segment step = {end[-1].position, end->position};
        if (ss_segment_distance_squared(step, centre) < subject->radius * subject->radius &&
            !ss_goal_reached(goal, step.from, subject->radius) &&
            !ss_goal_reached(goal, step.to, subject->radius))
            return true;
    }
    return false;
}

static void warn_of_missed_goal(const review *r)
{
    for (size_t i = 0; i < r->trajectory->count; i++)
        if (r->run->agents[i].of[SS_METRIC_ARRIVED] == 0 &&
            steps_over_goal(r->scenario, i, &r->trajectory->tracks[i])) {
            ss_warn(r->observer,
                    "%s: id %s passes its goal between two rows, which does not count as "
                    "arriving; save more rows a second",
                    r->name, id_of(r, i).text);
            return;
        }
}

/* A scenario's agents all start at once, so time spent waiting to enter should count. */
static void warn_of_late_entry(const review *r)
{
    const ss_track *tracks = r->trajectory->tracks;
    for (size_t i = 1; i < r->trajectory->count; i++)
        if (!ss_same_time(tracks[i].samples->time, tracks->samples->time)) {
            ss_warn(r->observer,
                    "%s: the agents do not all begin at once; each is measured from its first row",
                    r->name);
            return;
        }
}

void ss_warn_of_run(const char *name, const ss_trajectory *trajectory, const ss_scenario *scenario,
                    const ss_assessment *run, const ss_observer *observer)
{
    if (!scenario)
        return;
    const review r = {name, trajectory, scenario, run, observer};
    warn_of_far_arrival(&r);
    warn_of_shortfall(&r);
    warn_of_missed_goal(&r);
    warn_of_late_entry(&r);
}
