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

ss_status ss_check_same_scenarios(ss_study *read, ss_study *edited, const char *category,
                                  ss_error *err)
{
    enum { ROWS = 512 };
    const ss_dataset starts = {.name = "agents/start", .type = SS_REAL, .width = 2};
    ss_study *studies[2] = {read, edited};
    size_t agents[2] = {0};
    ss_dataset stored;
    for (int i = 0; i < 2; i++)
        SS_TRY(ss_study_describe(studies[i], category, starts.name, &stored, &agents[i], err));
    bool same = agents[0] == agents[1] && ss_study_scenario_count(read, category) ==
                                              ss_study_scenario_count(edited, category);
    for (size_t first = 0; same && first < agents[0]; first += ROWS) {
        ss_vec2 places[2][ROWS];
        size_t count = agents[0] - first < ROWS ? agents[0] - first : ROWS;
        for (int i = 0; i < 2; i++)
            SS_TRY(ss_study_read(studies[i], category, starts, first, count, places[i], err));
        for (size_t i = 0; i < count; i++)
            same &= ss_distance(places[0][i], places[1][i]) == 0;
    }
    return same
               ? SS_OK
               : ss_fail(err, SS_EINPUT, "%s: the scenarios of %s have changed since it was opened",
                         ss_study_path(edited), category);
}
