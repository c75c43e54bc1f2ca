#include "study/stored/external_results.h"

#include "io/study/rows/scenarios.h"

ss_status ss_store_external_results(ss_study *study, const char *category, const char *algorithm,
                                    const ss_outcome *outcomes, size_t count, size_t repeats,
                                    bool force, ss_error *err)
{
    const char *path = ss_study_path(study);
    size_t scenarios = ss_study_scenario_count(study, category);
    if (count != scenarios)
        return ss_fail(err, SS_EUSAGE,
                       "%s: %zu of the %zu scenarios of %s are done, and a study holds results for "
                       "all or none; to store a set's, make it a study with 'steerspace extract'",
                       path, count, scenarios, category);
    ss_name group = ss_result_name(algorithm, NULL);
    if (!force && ss_study_has(study, category, group.text))
        return ss_fail(err, SS_EINPUT,
                       "%s already has results of %s for %s; use --force to replace them", path,
                       algorithm, category);
    ss_study_outdate(study, category, group.text);
    return ss_study_append_repeats(study, category, algorithm, outcomes, count, repeats, err);
}
