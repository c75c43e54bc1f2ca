#include "study/parallel/dispatch.h"

#include "analyze/metrics/assessment.h"
#include "robot/env/robot.h"
#include "study/parallel/policy.h"

#include <stdio.h>
#include <stdlib.h>

/* An agent that the witness lacks gets its start alone. */
static ss_status add_tracks(const ss_scenario *scenario, const ss_witness *witness,
                            ss_trajectory *trajectory, ss_error *err)
{
    for (size_t agent = 0; agent < scenario->agent_count; agent++) {
        SS_TRY(ss_trajectory_add_track(trajectory, (int64_t)agent, err));
        const ss_vec2 *positions = &scenario->agents[agent].start;
        size_t count = 1;
        if (agent < witness->agent_count) {
            positions = witness->position + witness->offset[agent];
            count = witness->offset[agent + 1] - witness->offset[agent];
        }
        for (size_t step = 0; step < count; step++) {
            ss_sample sample = {(double)step / (1 / SS_TIME_STEP), positions[step]};
            SS_TRY(ss_track_add(&trajectory->tracks[agent], sample, err));
        }
    }
    return SS_OK;
}

ss_status ss_score_witness(const ss_scenario *scenario, const ss_witness *witness,
                           ss_trajectory *trajectory, ss_outcome *outcome, ss_error *err)
{
    ss_trajectory own = {0}, *tracks = trajectory ? trajectory : &own;
    ss_assessment assessment = {0};
    ss_status status = add_tracks(scenario, witness, tracks, err);
    if (status == SS_OK && scenario->agent_count > 0)
        status = ss_assess(tracks, scenario, &assessment, err);
    *outcome = assessment.outcome;
    ss_assessment_free(&assessment);
    ss_trajectory_free(&own);
    return status;
}

ss_status ss_run_joint(const ss_scenario *scenario, double effort, ss_joint_run *run, ss_error *err)
{
    SS_TRY(ss_joint_plan(scenario, effort, &run->witness, &run->verdict, err));
    ss_status status = ss_score_witness(scenario, &run->witness, NULL, &run->outcome, err);
    if (status != SS_OK)
        ss_witness_free(&run->witness);
    return status;
}

static void warn_of_no_witness(const ss_observer *observer, const ss_scenario *first,
                               ss_joint_verdict verdict, size_t count)
{
    static const char *const reasons[] = {
        [SS_JOINT_NOT_FOUND] =
            "the search ended without one, which does not prove that none exists",
        [SS_JOINT_IMPOSSIBLE] = "an agent starts in an overlap or too fast, or has no path",
        [SS_JOINT_TOO_LARGE] = "it is too large for the planner"};
    char name[32], more[80] = "";
    snprintf(name, sizeof name, "scenario %lld", (long long)first->index);
    if (count > 1)
        snprintf(more, sizeof more, "; nor has it one for %zu more near it", count - 1);
    ss_warn(observer, "joint has no witness for %s, so nobody arrives: %s%s",
            first->source ? first->source : name, reasons[verdict], more);
}

/* `trajectory` is NULL unless there is one scenario. */
static ss_status plan_each(ss_scenario *const *scenarios, size_t count,
                           const ss_algorithm *algorithm, const ss_observer *observer,
                           ss_trajectory *trajectory, ss_outcome *outcomes, ss_error *err)
{
    const ss_scenario *first_missed = NULL;
    ss_joint_verdict first_verdict = SS_JOINT_FOUND;
    size_t missed = 0;
    for (size_t i = 0; i < count; i++) {
        ss_witness witness;
        ss_joint_verdict verdict = SS_JOINT_FOUND;
        SS_TRY(ss_progress(observer, "", 0, 0, err));
        SS_TRY(ss_joint_plan(scenarios[i], ss_algorithm_parameter(algorithm, 0), &witness, &verdict,
                             err));
        ss_status status = ss_score_witness(scenarios[i], &witness, trajectory, &outcomes[i], err);
        ss_witness_free(&witness);
        SS_TRY(status);
        if (verdict != SS_JOINT_FOUND && missed++ == 0) {
            first_missed = scenarios[i];
            first_verdict = verdict;
        }
    }
    if (first_missed)
        warn_of_no_witness(observer, first_missed, first_verdict, missed);
    return SS_OK;
}

ss_status ss_score_robot_run(const ss_scenario *scenario, const ss_trajectory *run,
                             ss_episode_end end, ss_outcome *outcome, ss_error *err)
{
    ss_assessment assessment;
    SS_TRY(ss_assess(run, scenario, &assessment, err));
    if (end == SS_EPISODE_RUNNING) {
        const double *robot = assessment.agents[0].of;
        end = robot[SS_METRIC_COLLISIONS] > 0    ? SS_EPISODE_COLLISION
              : isfinite(robot[SS_METRIC_PLACE]) ? SS_EPISODE_SUCCESS
                                                 : SS_EPISODE_TIMEOUT;
    }
    *outcome = assessment.outcome;
    outcome->robot_end = (uint8_t)end;
    ss_assessment_free(&assessment);
    return SS_OK;
}

static ss_status run_robots(const ss_robot *robot, ss_scenario *const *scenarios, size_t count,
                            const ss_observer *observer, ss_outcome *outcomes, ss_error *err)
{
    ss_robot_result *results = calloc(count + 1, sizeof *results);
    ss_status status = results ? ss_robot_run(robot, scenarios, count, observer, results, NULL, err)
                               : ss_fail_memory(err);
    for (size_t i = 0; status == SS_OK && i < count; i++)
        outcomes[i] = ss_robot_search_outcome(&results[i], scenarios[i]);
    free(results);
    return status;
}

ss_status ss_run_batch(ss_scenario *const *scenarios, size_t count, const ss_algorithm *algorithm,
                       int threads, const ss_observer *observer, ss_outcome *outcomes,
                       ss_error *err)
{
    if (ss_algorithm_is_joint(algorithm))
        return plan_each(scenarios, count, algorithm, observer, NULL, outcomes, err);
    if (ss_algorithm_policy(algorithm))
        return ss_policy_run(ss_algorithm_policy(algorithm), scenarios, count, observer, NULL,
                             outcomes, NULL, err);
    if (ss_algorithm_robot(algorithm))
        return run_robots(ss_algorithm_robot(algorithm), scenarios, count, observer, outcomes, err);
    return ss_simulate_batch(scenarios, count, algorithm, threads, observer, outcomes, err);
}

ss_status ss_run_trace(ss_scenario *scenario, const ss_algorithm *algorithm, int threads,
                       const ss_observer *observer, ss_trajectory *trajectory, ss_outcome *outcome,
                       ss_error *err)
{
    ss_outcome unused;
    if (ss_algorithm_is_joint(algorithm))
        return plan_each(&scenario, 1, algorithm, observer, trajectory, outcome ? outcome : &unused,
                         err);
    if (ss_algorithm_policy(algorithm))
        return ss_policy_run(ss_algorithm_policy(algorithm), &scenario, 1, observer, trajectory,
                             outcome ? outcome : &unused, NULL, err);
    if (!ss_algorithm_robot(algorithm))
        return ss_simulate_trace(scenario, algorithm, threads, observer, trajectory, outcome, err);
    ss_robot_result result;
    SS_TRY(ss_robot_run(ss_algorithm_robot(algorithm), &scenario, 1, observer, &result, trajectory,
                        err));
    return ss_score_robot_run(scenario, trajectory, ss_robot_result_end(&result),
                              outcome ? outcome : &unused, err);
}
