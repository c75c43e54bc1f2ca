/* The scores of one run, and its table of agents. */
#include "study/score/scoring.h"

#include "core/math/geometry.h"
#include "core/motion/track_matching.h"
#include "core/text/number.h"

#include <stdio.h>
#include <stdlib.h>

#define FAR_FROM_GOAL 5 /* radii: twice as far as any of SteerSuite's own modules stops */

static ss_status choose_weights(const ss_trajectory *trajectory, const ss_scoring *scoring,
                                ss_score_weights *weights, ss_error *err)
{
    for (size_t i = 0; i < trajectory->count; i++)
        weights[i] = scoring->agent_weights;
    for (size_t k = 0; k < scoring->override_count; k++) {
        const ss_weight_override *given = &scoring->overrides[k];
        size_t i = 0;
        while (i < trajectory->count && trajectory->tracks[i].id != given->id)
            i++;
        if (i == trajectory->count)
            return ss_fail(err, SS_EUSAGE, "--agent-weights names id %lld, which is not there",
                           (long long)given->id);
        weights[i] = given->weights;
    }
    return SS_OK;
}

static bool passes(const ss_scoring *scoring, const ss_metrics *metrics)
{
    return !scoring->requirement || ss_requirement_met(scoring->requirement, metrics);
}

static ss_run_score sum_up(const ss_assessment *run, const ss_scoring *scoring,
                           const ss_score_weights *weights)
{
    ss_run_score score = {.outcome = run->outcome,
                          .agents = run->count,
                          .breaches = run->breaches,
                          .score = ss_case_score(run, weights, scoring->case_weights)};
    for (size_t i = 0; i < run->count; i++) {
        score.time += run->agents[i].of[SS_METRIC_TIME] / (double)run->count;
        score.energy += run->agents[i].of[SS_METRIC_ENERGY] / (double)run->count;
        score.failures += !passes(scoring, &run->agents[i]);
    }
    return score;
}

static void add_metric_columns(ss_table *table, size_t first, size_t end)
{
    for (const ss_metric_info *m = ss_metric_infos + first; m < ss_metric_infos + end; m++) {
        char heading[64];
        snprintf(heading, sizeof heading, *m->unit ? "%s (%s)" : "%s", m->name, m->unit);
        ss_table_add_column(table,
                            (ss_column){.name = m->name,
                                        .type = m->decimals ? SS_COLUMN_REAL : SS_COLUMN_INTEGER,
                                        .decimals = m->decimals,
                                        .heading = heading});
    }
}

static void put_metrics(ss_table *table, const ss_metrics *metrics, size_t first, size_t end)
{
    for (size_t i = first; i < end; i++) {
        if (ss_metric_infos[i].decimals)
            ss_table_put_real(table, metrics->of[i]);
        else if (isfinite(metrics->of[i]))
            ss_table_put_integer(table, (int64_t)metrics->of[i]);
        else
            ss_table_put_empty(table);
    }
}

static void note_run(ss_table *table, const ss_run_score *score, bool has_scenario)
{
    const ss_outcome *outcome = &score->outcome;
    char quality[SS_NUMBER_BYTES] = "unknown", total[SS_NUMBER_BYTES];
    if (!isnan(outcome->quality))
        ss_format_fixed(quality, outcome->quality, 3);
    ss_format_fixed(total, score->score, 1);
    ss_table_add_note(table, "In all: %u of %zu arrived, %u collision%s, quality %s, score %s%s.",
                      outcome->arrived, score->agents, outcome->collisions,
                      outcome->collisions == 1 ? "" : "s", quality, total,
                      !has_scenario     ? ""
                      : outcome->solved ? "; solved"
                                        : "; not solved");
    ss_table_add_note(table, "The run is %sclean; its deepest overlap is %.3f m.",
                      outcome->clean ? "" : "not ", outcome->deepest);
    if (score->breaches)
        ss_table_add_note(table, "%zu went into or through an obstacle, which makes quality 0.",
                          score->breaches);
}

static ss_table *agent_table(const ss_trajectory *trajectory, const ss_assessment *run,
                             const ss_scoring *scoring, const ss_score_weights *weights)
{
    size_t end = scoring->all_metrics ? SS_METRIC_COUNT : SS_METRIC_MAIN_COUNT;
    ss_table *table = ss_table_create(&(ss_column){.name = "agent", .type = SS_COLUMN_INTEGER}, 1);
    add_metric_columns(table, 0, SS_METRIC_MAIN_COUNT);
    ss_table_add_column(table, (ss_column){.name = "score", .type = SS_COLUMN_REAL, .decimals = 1});
    if (scoring->requirement)
        ss_table_add_column(table, (ss_column){.name = "passed", .type = SS_COLUMN_INTEGER});
    add_metric_columns(table, SS_METRIC_MAIN_COUNT, end);
    for (size_t i = 0; i < run->count; i++) {
        const ss_metrics *metrics = &run->agents[i];
        ss_table_put_integer(table, trajectory->tracks[i].id);
        put_metrics(table, metrics, 0, SS_METRIC_MAIN_COUNT);
        ss_table_put_real(table, ss_agent_score(metrics, weights[i]));
        if (scoring->requirement)
            ss_table_put_integer(table, passes(scoring, metrics));
        put_metrics(table, metrics, SS_METRIC_MAIN_COUNT, end);
    }
    return table;
}

/* An arrival that a recording states is accepted, with a warning if it is far from the goal. */
static void warn_of_far_arrival(const char *path, const ss_trajectory *trajectory,
                                const ss_trajectory_options *reading)
{
    for (size_t i = 0; reading->scenario && i < trajectory->count; i++) {
        const ss_track *track = &trajectory->tracks[i];
        const ss_agent *agent = &reading->scenario->agents[i];
        const ss_goal *goal = &reading->scenario->goals[agent->first_goal + agent->goal_count - 1];
        if (track->ending == SS_ENDING_ARRIVED &&
            !ss_goal_reached(goal, track->samples[track->count - 1].position,
                             FAR_FROM_GOAL * agent->radius)) {
            ss_warn(reading->observer,
                    "%s: id %lld is disabled far from its goal, which counts as arriving", path,
                    (long long)track->id);
            return;
        }
    }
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

static void warn_of_missed_goal(const char *path, const ss_trajectory *trajectory,
                                const ss_assessment *run, const ss_trajectory_options *reading)
{
    for (size_t i = 0; reading->scenario && i < trajectory->count; i++)
        if (run->agents[i].of[SS_METRIC_ARRIVED] == 0 &&
            steps_over_goal(reading->scenario, i, &trajectory->tracks[i])) {
            ss_warn(reading->observer,
                    "%s: id %lld passes its goal between two rows, which does not count as "
                    "arriving; save more rows a second",
                    path, (long long)trajectory->tracks[i].id);
            return;
        }
}

/* A scenario's agents all start at once, so time spent waiting to enter should count. */
static void warn_of_late_entry(const char *path, const ss_trajectory *trajectory,
                               const ss_trajectory_options *reading)
{
    for (size_t i = 1; reading->scenario && i < trajectory->count; i++) {
        if (!ss_same_time(trajectory->tracks[i].samples->time, trajectory->tracks->samples->time)) {
            ss_warn(reading->observer,
                    "%s: the agents do not all begin at once; each is measured from its first row",
                    path);
            return;
        }
    }
}

ss_status ss_score_tracks(const char *path, const ss_trajectory *trajectory,
                          const ss_scoring *scoring, ss_run_score *score, ss_table **table,
                          ss_error *err)
{
    ss_assessment run = {0};
    ss_score_weights *weights = calloc(trajectory->count + 1, sizeof *weights);
    ss_status status =
        weights ? choose_weights(trajectory, scoring, weights, err) : ss_fail_memory(err);
    if (status == SS_OK)
        status = ss_assess(trajectory, scoring->reading.scenario, &run, err);
    if (status == SS_OK) {
        *score = sum_up(&run, scoring, weights);
        warn_of_far_arrival(path, trajectory, &scoring->reading);
        warn_of_missed_goal(path, trajectory, &run, &scoring->reading);
        warn_of_late_entry(path, trajectory, &scoring->reading);
    } else {
        ss_error_prefix(err, "%s", path);
    }
    if (status == SS_OK && table) {
        ss_table *made = agent_table(trajectory, &run, scoring, weights);
        note_run(made, score, scoring->reading.scenario != NULL);
        status = ss_table_finish(made, SS_OK, table, err);
    }
    ss_assessment_free(&run);
    free(weights);
    return status;
}
