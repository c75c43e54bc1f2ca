#include "study/search/search_attributes.h"

#include "robot/env/robot.h"
#include "study/stored/recipe.h"
#include "study/stored/rerun.h"
#include "study/stored/revision.h"

#include <stdlib.h>

static ss_status set_names(ss_study *study, const char *category, const char *key,
                           const char *revisions_key, ss_algorithm *const *algorithms, size_t count,
                           ss_error *err)
{
    const char **names = calloc(count, sizeof *names);
    if (!names)
        return ss_fail_memory(err);
    for (size_t i = 0; i < count; i++)
        names[i] = ss_algorithm_name(algorithms[i]);
    ss_status status = ss_study_set(
        study, category, NULL,
        (ss_attribute){.key = key, .count = count, .is_list = true, .texts = names}, err);
    if (status == SS_OK && !ss_algorithm_robot(algorithms[0])) /* A robot's are with its results. */
        status = ss_revisions_record(study, category, NULL, revisions_key, names, count, err);
    free(names);
    return status;
}

ss_status ss_search_attributes_write(ss_study *study, const char *category,
                                     const ss_search_rounds_plan *plan, ss_error *err)
{
    size_t targets = plan->target_count;
    const ss_robot *robot = ss_algorithm_robot(plan->algorithms[0]);
    if (robot)
        SS_TRY(ss_study_set_text(study, category, NULL, "search_protocol",
                                 ss_protocol_key(&robot->rules.protocol).text, err));
    SS_TRY(set_names(study, category, "search_algorithms", "search_revisions", plan->algorithms,
                     targets, err));
    if (plan->algorithm_count > targets)
        SS_TRY(set_names(study, category, "search_against", "search_against_revisions",
                         plan->algorithms + targets, plan->algorithm_count - targets, err));
    SS_TRY(ss_study_set_integer(study, category, NULL, "search_keep", (int64_t)plan->keep, err));
    return ss_study_set_integer(study, category, NULL, "search_budget", (int64_t)plan->budget, err);
}

/* A plan read from a study, with the category and algorithms that it points to. */
typedef struct stored_plan {
    ss_search_rounds_plan plan;
    ss_category *recipe;
    ss_algorithm_list algorithms;
} stored_plan;

static ss_status read_algorithms(ss_study *study, const char *category, stored_plan *stored,
                                 ss_error *err)
{
    ss_attribute targets = ss_study_get(study, category, NULL, "search_algorithms");
    ss_attribute others = ss_study_get(study, category, NULL, "search_against");
    if (targets.count == 0 || !targets.texts || (others.count > 0 && !others.texts))
        return ss_fail(err, SS_EINPUT, "the attributes do not name the search's algorithms");
    size_t count = targets.count + others.count;
    for (size_t i = 0; i < count; i++) {
        const char *name = i < targets.count ? targets.texts[i] : others.texts[i - targets.count];
        if (!ss_rerun_add(name, &stored->algorithms))
            return ss_fail(err, SS_EINPUT, "the search ran '%.200s', which is not built in", name);
    }
    stored->plan.algorithms = stored->algorithms.items;
    stored->plan.algorithm_count = count;
    stored->plan.target_count = targets.count;
    return SS_OK;
}

static ss_status read_plan(ss_study *study, const char *category, stored_plan *stored,
                           ss_error *err)
{
    const char *spec = ss_study_get_text(study, category, NULL, "spec", NULL);
    int64_t seed = ss_study_get_integer(study, category, NULL, "seed", -1);
    if (!spec || seed < 0)
        return ss_fail(err, SS_EINPUT, "the attribute '%s' is missing", spec ? "seed" : "spec");
    SS_TRY(ss_stored_recipe(study, category, &stored->recipe, err));
    stored->plan = (ss_search_rounds_plan){
        .category = stored->recipe,
        .seed = (uint64_t)seed,
        .budget = (uint64_t)ss_study_get_integer(study, category, NULL, "search_budget", 0),
        .keep = (uint64_t)ss_study_get_integer(study, category, NULL, "search_keep", 0)};
    return read_algorithms(study, category, stored, err);
}

ss_status ss_search_attributes_read(ss_study *study, const char *category, int threads,
                                    const ss_observer *observer, ss_search_rounds *result,
                                    ss_error *err)
{
    stored_plan stored = {0};
    *result = (ss_search_rounds){0};
    ss_status status = read_plan(study, category, &stored, err);
    if (status == SS_OK)
        status = ss_search_rounds_run(&stored.plan, threads, observer, result, err);
    if (status != SS_OK)
        ss_error_prefix(err, "%s: %s", ss_study_path(study), category);
    ss_algorithms_free(&stored.algorithms);
    ss_category_free(stored.recipe);
    return status == SS_EUSAGE ? SS_EINPUT : status;
}
