#include "analyze/metrics/assessment.h"

#include "analyze/metrics/contacts.h"
#include "core/motion/track_matching.h"

#include <stdlib.h>

/* Builds a scenario in which each agent goes from its track's first sample to its last. */
static ss_status imply_scenario(const ss_trajectory *trajectory, ss_scenario *scenario,
                                ss_error *err)
{
    for (size_t i = 0; i < trajectory->count; i++) {
        const ss_track *track = &trajectory->tracks[i];
        ss_agent agent = ss_agent_defaults(track->samples[0].position);
        agent.radius = track->radius > 0 ? track->radius : SS_PERSON_RADIUS;
        ss_goal end = {ss_box_at(track->samples[track->count - 1].position), NAN};
        SS_TRY(ss_scenario_add_agent(scenario, agent, &end, 1, err));
    }
    return ss_scenario_plan(scenario, err);
}

/* The run that is being assessed. */
typedef struct run {
    const ss_scenario *scenario;
    bool implied;
    ss_track *tracks; /* cut at arrival; they do not own their samples */
    ss_contacts *contacts;
} run;

static void cut_at_arrival(const run *r, size_t agent, ss_track track)
{
    size_t samples = track.count;
    if (!r->implied || track.ending != SS_ENDING_UNKNOWN)
        samples = ss_samples_to_arrival(r->scenario, agent, &track);
    track.count = samples ? samples : track.count;
    track.ending = samples ? SS_ENDING_ARRIVED : SS_ENDING_UNFINISHED;
    track.radius = r->scenario->agents[agent].radius;
    r->tracks[agent] = track;
}

static double share_walked(const run *r, const ss_assessment *assessment, size_t agent)
{
    return ss_share_walked(r->scenario, agent, assessment->shortfalls[agent],
                           assessment->agents[agent].of[SS_METRIC_DISTANCE]);
}

static double quality_of(const run *r, size_t agent, double effort, double share, bool breached)
{
    if (r->tracks[agent].ending != SS_ENDING_ARRIVED || breached || share == 0)
        return 0;
    /* A real person passed through a gap that is too narrow for a disc of the assumed radius. */
    if (r->implied && isinf(r->scenario->routes[agent].path.length))
        return NAN;
    /* The way that was not walked costs as much a metre as the rest. */
    return ss_agent_quality(r->scenario, agent, effort / share);
}

static ss_status measure_agent(const run *r, size_t agent, ss_assessment *assessment, ss_error *err)
{
    const ss_track *track = &r->tracks[agent];
    const ss_contacts *contacts = &r->contacts[agent];
    SS_TRY(ss_measure_motion(track, &assessment->agents[agent], err));
    double *of = assessment->agents[agent].of;
    bool arrived = track->ending == SS_ENDING_ARRIVED;
    if (arrived)
        SS_TRY(
            ss_shortfall_measure(r->scenario, agent, track, &assessment->shortfalls[agent], err));
    bool breached = ss_track_breaches(track, r->scenario->map);
    assessment->breaches += breached;
    of[SS_METRIC_ARRIVED] = arrived;
    of[SS_METRIC_TIME] = arrived ? of[SS_METRIC_DURATION] : INFINITY;
    of[SS_METRIC_COLLISIONS] = contacts->collisions;
    of[SS_METRIC_MAX_COLLISION_TIME] = contacts->longest;
    of[SS_METRIC_MAX_PENETRATION] = contacts->deepest;
    of[SS_METRIC_EFFORT] = SS_EFFORT_STANDING * of[SS_METRIC_DURATION] +
                           SS_EFFORT_WALKING * 2 * of[SS_METRIC_ENERGY] / SS_ENERGY_RATE +
                           SS_EFFORT_OVERLAP * contacts->overlap;
    of[SS_METRIC_QUALITY] =
        quality_of(r, agent, of[SS_METRIC_EFFORT], share_walked(r, assessment, agent), breached);
    of[SS_METRIC_PLACE] = INFINITY;
    return SS_OK;
}

typedef struct arrival {
    double time;
    size_t agent;
} arrival;

static int latest_first(const void *a, const void *b)
{
    double first = ((const arrival *)a)->time, second = ((const arrival *)b)->time;
    return (first < second) - (first > second);
}

static ss_status set_places(const run *r, ss_assessment *assessment, ss_error *err)
{
    arrival *arrivals = calloc(assessment->count + 1, sizeof *arrivals);
    if (!arrivals)
        return ss_fail_memory(err);
    size_t count = 0;
    for (size_t i = 0; i < assessment->count; i++)
        if (r->tracks[i].ending == SS_ENDING_ARRIVED)
            arrivals[count++] = (arrival){r->tracks[i].samples[r->tracks[i].count - 1].time, i};
    qsort(arrivals, count, sizeof *arrivals, latest_first);
    for (size_t i = 0, place = count; i < count; i++) {
        if (i > 0 && !ss_same_time(arrivals[i].time, arrivals[i - 1].time))
            place = count - i;
        assessment->agents[arrivals[i].agent].of[SS_METRIC_PLACE] = (double)place;
    }
    free(arrivals);
    return SS_OK;
}

/* Whether the agent is over a radius further on after a gap, so that nothing shows how it got
 * there. */
static bool moves_unseen(const ss_track *track)
{
    for (size_t k = 0; k + 1 < track->count; k++)
        if (ss_track_has_gap(track, k) &&
            ss_distance(track->samples[k].position, track->samples[k + 1].position) > track->radius)
            return true;
    return false;
}

static void sum_up(const run *r, ss_assessment *assessment)
{
    ss_outcome *outcome = &assessment->outcome;
    double known = 0;
    bool is_unsound = assessment->breaches > 0;
    for (size_t i = 0; i < assessment->count; i++) {
        is_unsound |= !r->implied && moves_unseen(&r->tracks[i]);
        const double *of = assessment->agents[i].of;
        outcome->arrived += of[SS_METRIC_ARRIVED] == 1;
        outcome->deepest = ss_max(outcome->deepest, of[SS_METRIC_MAX_PENETRATION]);
        outcome->agent_steps += r->tracks[i].count - 1;
        if (!isnan(of[SS_METRIC_QUALITY])) {
            outcome->quality += of[SS_METRIC_QUALITY];
            known++;
        }
    }
    outcome->quality = known > 0 ? outcome->quality / known : NAN;
    ss_outcome_judge_clean(outcome, r->scenario, is_unsound);
    const double *reference = assessment->agents[0].of;
    double share = share_walked(r, assessment, 0);
    if (reference[SS_METRIC_ARRIVED] == 1)
        ss_outcome_judge_reference(outcome, r->scenario,
                                   share > 0 ? reference[SS_METRIC_DISTANCE] / share : INFINITY,
                                   reference[SS_METRIC_COLLISIONS] > 0);
    outcome->solved &= !is_unsound;
}

static ss_status assess(const run *r, const ss_trajectory *trajectory, ss_assessment *assessment,
                        ss_error *err)
{
    for (size_t i = 0; i < assessment->count; i++)
        cut_at_arrival(r, i, trajectory->tracks[i]);
    SS_TRY(ss_contacts_find(r->tracks, assessment->count, r->scenario->map, r->contacts,
                            &assessment->outcome.collisions, err));
    for (size_t i = 0; i < assessment->count; i++)
        SS_TRY(measure_agent(r, i, assessment, err));
    sum_up(r, assessment);
    return set_places(r, assessment, err);
}

ss_status ss_assess(const ss_trajectory *trajectory, const ss_scenario *scenario,
                    ss_assessment *assessment, ss_error *err)
{
    size_t count = trajectory->count;
    *assessment = (ss_assessment){.count = count};
    if (count == 0)
        return ss_fail(err, SS_EINPUT, "there is nobody to measure");
    if (scenario)
        SS_TRY(ss_match_check_count(scenario, count, err));
    ss_scenario *implied = scenario ? NULL : ss_scenario_create(trajectory->map);
    run r = {scenario ? scenario : implied, !scenario, calloc(count, sizeof *r.tracks),
             calloc(count, sizeof *r.contacts)};
    assessment->agents = calloc(count, sizeof *assessment->agents);
    assessment->shortfalls = calloc(count, sizeof *assessment->shortfalls);
    ss_status status =
        r.scenario && r.tracks && r.contacts && assessment->agents && assessment->shortfalls
            ? SS_OK
            : ss_fail_memory(err);
    if (status == SS_OK && implied)
        status = imply_scenario(trajectory, implied, err);
    if (status == SS_OK)
        status = assess(&r, trajectory, assessment, err);
    if (status != SS_OK)
        ss_assessment_free(assessment);
    ss_scenario_free(implied);
    free(r.tracks);
    free(r.contacts);
    return status;
}

void ss_assessment_free(ss_assessment *assessment)
{
    free(assessment->agents);
    free(assessment->shortfalls);
    *assessment = (ss_assessment){0};
}
