#include "study/stored/repeats.h"

#include "core/scenario/perturb.h"

#include <stdlib.h>

ss_repeats ss_stored_repeats(ss_study *study, const char *category)
{
    ss_repeats repeats = {.seed = 1, .category = category ? category : "", .count = 1};
    if (!study)
        return repeats;
    repeats.seed = (uint64_t)ss_study_get_integer(study, category, NULL, "seed", 1);
    const char *algorithm;
    for (size_t i = 0; (algorithm = ss_study_result(study, category, i)); i++) {
        size_t own = ss_study_repeat_count(study, category, algorithm);
        repeats.count = own > repeats.count ? own : repeats.count;
    }
    return repeats;
}

ss_status ss_stored_repeat_make(ss_study *study, const char *category, const ss_scenario *scenario,
                                uint64_t number, ss_scenario **repeat, ss_error *err)
{
    const ss_repeats stored = ss_stored_repeats(study, category);
    return ss_scenario_repeat(scenario, stored.seed, stored.category, number, repeat, err);
}

ss_status ss_simulate_as_stored(ss_study *study, const char *category, ss_algorithm *algorithm,
                                ss_scenario *const *scenarios, size_t count, uint64_t first,
                                int threads, ss_outcome **outcomes, size_t *repeats, ss_error *err)
{
    ss_repeats wanted = ss_stored_repeats(study, category);
    wanted.first = first;
    wanted.count = *repeats = ss_study_repeat_count(study, category, ss_algorithm_name(algorithm));
    if (!(*outcomes = calloc(wanted.count * count + 1, sizeof **outcomes)))
        return ss_fail_memory(err);
    const ss_algorithm_list alone = {.items = &algorithm, .count = 1};
    return ss_simulate_repeats(scenarios, count, wanted, &alone, threads, NULL, *outcomes, err);
}

bool ss_has_result(ss_study *study, const char *category, const char *algorithm, ss_result result)
{
    return ss_study_has(study, category,
                        ss_result_name(algorithm, ss_results[result].column.name).text);
}

ss_status ss_result_read(ss_study *study, const char *category, const char *algorithm,
                         ss_result result, double **values, size_t *repeats, ss_error *err)
{
    ss_name name = ss_repeat_result_name(algorithm, result);
    *repeats = ss_study_repeat_count(study, category, algorithm);
    if (*repeats > 1 && ss_results[result].repeated && ss_study_has(study, category, name.text))
        return ss_study_read_column(study, category, name.text, *repeats, values, err);
    *repeats = 1;
    name = ss_result_name(algorithm, ss_results[result].column.name);
    if (!ss_results[result].optional || ss_study_has(study, category, name.text))
        return ss_study_read_column(study, category, name.text, 0, values, err);
    size_t count = ss_study_scenario_count(study, category);
    if (!(*values = calloc(count + 1, sizeof **values)))
        return ss_fail_memory(err);
    for (size_t row = 0; row < count; row++)
        (*values)[row] = NAN;
    return SS_OK;
}

ss_status ss_result_means(ss_study *study, const char *category, const char *algorithm,
                          ss_result result, size_t most, double **means, ss_error *err)
{
    size_t repeats = 1, count = ss_study_scenario_count(study, category);
    SS_TRY(ss_result_read(study, category, algorithm, result, means, &repeats, err));
    size_t used = repeats < most ? repeats : most;
    for (size_t row = 0; repeats > 1 && row < count; row++) {
        double sum = 0;
        for (size_t k = 0; k < used; k++)
            sum += (*means)[row * repeats + k];
        (*means)[row] = sum / (double)used;
    }
    return SS_OK;
}

void ss_note_repeats(ss_study *study, const char *category, const char *algorithm, ss_table *table)
{
    size_t most = ss_stored_repeats(study, category).count;
    size_t own = ss_study_repeat_count(study, category, algorithm);
    if (most > 1)
        ss_table_add_note(table, "A scenario counts once, with its mean over %zu repeats.", most);
    if (own < most)
        ss_table_add_note(table, "%s has only %zu of the %zu repeats.", algorithm, own, most);
    if (!ss_has_result(study, category, algorithm, SS_RESULT_CLEAN))
        ss_table_add_note(table, "Results from release 1.0 do not say which runs were clean; "
                                 "'steerspace simulate --force' replaces them.");
}
