#include "study/parallel/policy.h"

#include "io/study/file.h"
#include "robot/env/robot.h"

#include <stdlib.h>
#include <string.h>

typedef struct policy_run {
    const ss_policy *policy;
    ss_algorithm_list others;
    ss_open_batch batch;
    double *velocities;
} policy_run;

static ss_status parse_others(const ss_policy *policy, ss_algorithm_list *others, ss_error *err)
{
    return policy->others ? ss_algorithms_parse_one(policy->others, "the others", others, err)
                          : SS_OK;
}

ss_status ss_policy_check_name(const char *name, ss_error *err)
{
    return strcasecmp(name, SS_DYNAMIC_WINDOW) == 0
               ? ss_fail(err, SS_EUSAGE, "%s is a built-in robot; choose another name", name)
               : ss_algorithm_check_own_name(name, err);
}

static ss_status add_policy(const ss_policy *policy, const ss_robot_options *robot,
                            ss_algorithm_list *list, ss_error *err)
{
    if (policy->size < offsetof(ss_policy, act) + sizeof policy->act || !policy->name ||
        (robot ? !policy->act : !policy->steer))
        return ss_fail(err, SS_EUSAGE, "a policy needs its size, a name and the function %s",
                       robot ? "act" : "steer");
    SS_TRY(ss_study_check_name("algorithm", policy->name, err));
    SS_TRY(ss_policy_check_name(policy->name, err));
    if (robot && policy->others)
        return ss_fail(err, SS_EUSAGE, "a robot takes the option `people`, and not `others`");
    if (robot)
        return ss_robots_add_policy(robot, policy, list, err);
    ss_algorithm_list others = {0};
    ss_status status = parse_others(policy, &others, err);
    ss_algorithms_free(&others);
    return status == SS_OK ? ss_algorithms_add_name(policy->name, policy, list, err) : status;
}

ss_status ss_algorithms_take(const ss_policy *policy, const char *text,
                             const ss_robot_options *robot, ss_algorithm_list *list, ss_error *err)
{
    if (policy)
        SS_TRY(add_policy(policy, robot, list, err));
    if (!text)
        return SS_OK;
    return robot ? ss_robots_parse(robot, text, list, err)
                 : ss_robot_explain_unknown(text, ss_algorithms_parse(text, list, err), err);
}

ss_protocol ss_stepped_protocol(const ss_algorithm *people, double max_speed,
                                double max_acceleration)
{
    return (ss_protocol){
        .people = people ? ss_algorithm_name(people) : NULL,
        .people_revision = people ? ss_algorithm_revision(people) : 0,
        .yielding = true,
        .limits = {.speed = max_speed == 0 ? INFINITY : max_speed,
                   .acceleration = max_acceleration == 0 ? INFINITY : max_acceleration,
                   .turn_rate = ss_robot_defaults().max_turn_rate}};
}

static ss_status step_to_end(policy_run *run, ss_error *err)
{
    const ss_policy *policy = run->policy;
    if (!(run->velocities = calloc(2 * run->batch.shown.agent_count + 1, sizeof(double))))
        return ss_fail_memory(err);
    while (run->batch.shown.walking_count > 0) {
        if (!policy->steer(policy->context, &run->batch.shown, run->velocities))
            return ss_fail(err, SS_ECANCELLED, "the policy %s asked to stop", policy->name);
        SS_TRY(ss_open_batch_step(&run->batch, run->velocities, policy->others != NULL, NULL, err));
    }
    return SS_OK;
}

ss_status ss_policy_run(const ss_policy *policy, ss_scenario *const *scenarios, size_t count,
                        const ss_observer *observer, ss_trajectory *runs, ss_outcome *outcomes,
                        ss_robot_result *robots, ss_error *err)
{
    policy_run run = {.policy = policy};
    ss_status status = parse_others(policy, &run.others, err);
    if (status == SS_OK)
        status = ss_open_batch_start(&run.batch, scenarios, count, NULL,
                                     run.others.count ? run.others.items[0] : NULL, err);
    if (status == SS_OK && runs)
        status = ss_open_batch_record(&run.batch, SIZE_MAX, err);
    if (status == SS_OK)
        status = step_to_end(&run, err);
    if (status == SS_OK && robots && policy->others)
        status = ss_robot_watch_results(&run.batch.robots, run.batch.run, run.others.items[0],
                                        robots, err);
    if (status == SS_OK)
        ss_lockstep_finish(run.batch.run, observer, outcomes);
    for (size_t i = 0; status == SS_OK && runs && i < count; i++) {
        runs[i] = run.batch.recorded[i];
        run.batch.recorded[i] = (ss_trajectory){0};
    }
    free(run.velocities);
    ss_open_batch_free(&run.batch);
    ss_algorithms_free(&run.others);
    return status;
}
