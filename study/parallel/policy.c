#include "study/parallel/policy.h"

#include "io/study/file.h"

#include <stdlib.h>

typedef struct policy_run {
    const ss_policy *policy;
    ss_algorithm_list others;
    ss_open_batch batch;
    double *velocities;
} policy_run;

static ss_status parse_others(const ss_policy *policy, ss_algorithm_list *others, ss_error *err)
{
    if (!policy->others)
        return SS_OK;
    SS_TRY(ss_algorithms_parse(policy->others, others, err));
    return others->count == 1
               ? SS_OK
               : ss_fail(err, SS_EUSAGE, "name one algorithm to steer the others, not %zu",
                         others->count);
}

ss_status ss_policy_add(const ss_policy *policy, ss_algorithm_list *list, ss_error *err)
{
    if (policy->size < offsetof(ss_policy, context) + sizeof policy->context || !policy->name ||
        !policy->steer)
        return ss_fail(err, SS_EUSAGE, "a policy needs its size, a name and a steer function");
    SS_TRY(ss_study_check_name("algorithm", policy->name, err));
    SS_TRY(ss_algorithm_check_own_name(policy->name, err));
    ss_algorithm_list others = {0};
    ss_status status = parse_others(policy, &others, err);
    ss_algorithms_free(&others);
    return status == SS_OK ? ss_algorithms_add_name(policy->name, policy, list, err) : status;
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
                        const ss_observer *observer, ss_trajectory *trajectory,
                        ss_outcome *outcomes, ss_error *err)
{
    policy_run run = {.policy = policy};
    ss_status status = parse_others(policy, &run.others, err);
    if (status == SS_OK)
        status = ss_open_batch_start(&run.batch, scenarios, count, NULL,
                                     run.others.count ? run.others.items[0] : NULL, err);
    if (status == SS_OK && trajectory)
        status = ss_open_batch_record(&run.batch, SIZE_MAX, err);
    if (status == SS_OK)
        status = step_to_end(&run, err);
    if (status == SS_OK)
        ss_lockstep_finish(run.batch.run, observer, outcomes);
    if (status == SS_OK && trajectory) {
        *trajectory = run.batch.recorded[0];
        run.batch.recorded[0] = (ss_trajectory){0};
    }
    free(run.velocities);
    ss_open_batch_free(&run.batch);
    ss_algorithms_free(&run.others);
    return status;
}
