/* Simulating scenarios again, and comparing the stored results and behaviours with the new runs. */
#include "core/base/array.h"
#include "io/study/rows/scenarios.h"
#include "sim/simulate.h"
#include "study/stored/repeats.h"
#include "study/tables/behaviours.h"
#include "study/verify/audit.h"

#include <stdlib.h>

typedef struct results {
    ss_name names[SS_RESULT_COUNT];
    bool has[SS_RESULT_COUNT];
    double values[SS_RESULT_COUNT][SS_BLOCK_SCENARIOS];
} results;

static ss_status read_results(const ss_audit_block *block, const char *algorithm, results *stored,
                              ss_error *err)
{
    const ss_audit *audit = block->audit;
    for (int k = 0; k < SS_RESULT_COUNT; k++) {
        stored->names[k] = ss_result_name(algorithm, ss_results[k].column.name);
        const ss_dataset dataset = {.name = stored->names[k].text, .type = SS_REAL};
        stored->has[k] =
            !ss_results[k].optional || ss_study_has(audit->study, audit->category, dataset.name);
        if (stored->has[k])
            SS_TRY(ss_study_read(audit->study, audit->category, dataset, block->first,
                                 block->scenarios.count, stored->values[k], err));
    }
    return SS_OK;
}

/* Checks the conditions that the results of any algorithm must meet. */
static void check_plausible(const ss_audit_block *block, const results *stored, size_t i)
{
    const ss_scenario *scenario = block->scenarios.items[i];
    double agents = (double)scenario->agent_count, arrived = stored->values[SS_RESULT_ARRIVED][i];
    const struct {
        int column;
        bool is_broken;
        const char *rule;
    } rules[] = {{SS_RESULT_ARRIVED, arrived > agents, "more than there are agents"},
                 {SS_RESULT_QUALITY, stored->values[SS_RESULT_QUALITY][i] > arrived / agents + 1e-9,
                  "more than the share of agents that arrived"},
                 {SS_RESULT_SOLVED,
                  stored->values[SS_RESULT_SOLVED][i] > 0 &&
                      (arrived == 0 || stored->values[SS_RESULT_COLLISIONS][i] >= agents),
                  "not possible with these arrivals and collisions"},
                 {SS_RESULT_CLEAN,
                  stored->has[SS_RESULT_CLEAN] && stored->has[SS_RESULT_DEEPEST] &&
                      stored->values[SS_RESULT_CLEAN][i] > 0 &&
                      (arrived < agents || stored->values[SS_RESULT_DEEPEST][i] >
                                               SS_CLEAN_DEPTH * ss_tolerance_scale(scenario)),
                  "not possible with these arrivals and this overlap"}};
    for (size_t k = 0; k < SS_COUNT(rules); k++)
        if (rules[k].is_broken)
            ss_differences_add(block->found, stored->names[rules[k].column].text, scenario->index,
                               rules[k].rule, stored->values[rules[k].column][i], NAN);
}

/* Checks one scenario's stored repeats against its other results, and against `outcomes` unless
 * that is NULL. Repeat k's outcome is outcomes[k * stride]. */
static ss_status check_repeats(const ss_audit_block *block, const char *algorithm,
                               const results *stored, size_t i, const ss_outcome *outcomes,
                               size_t stride, ss_error *err)
{
    const ss_audit *audit = block->audit;
    size_t repeats = ss_study_repeat_count(audit->study, audit->category, algorithm);
    int64_t index = block->scenarios.items[i]->index;
    for (ss_result result = 0; repeats > 1 && result < SS_RESULT_COUNT; result++) {
        const ss_name name = ss_repeat_result_name(algorithm, result);
        if (!stored->has[result] || !ss_results[result].repeated ||
            !ss_study_has(audit->study, audit->category, name.text))
            continue;
        double values[SS_MAX_REPEATS];
        SS_TRY(ss_study_read(audit->study, audit->category,
                             (ss_dataset){name.text, SS_REAL, repeats, NULL}, block->first + i, 1,
                             values, err));
        if (!outcomes)
            ss_differences_check(block->found, name.text, index, "repeat 0 is the scenario itself",
                                 values[0], stored->values[result][i]);
        for (size_t k = 0; outcomes && k < repeats; k++) {
            char detail[48];
            snprintf(detail, sizeof detail, "repeat %zu, run again", k);
            ss_differences_check(block->found, name.text, index, detail, values[k],
                                 ss_outcome_value(&outcomes[k * stride], result));
        }
    }
    return SS_OK;
}

static ss_status check_runs(const ss_audit_block *block, ss_algorithm *algorithm,
                            const results *stored, ss_error *err)
{
    ss_scenario *sample[SS_BLOCK_SCENARIOS];
    size_t places[SS_BLOCK_SCENARIOS], count = 0;
    for (size_t i = 0; i < block->scenarios.count; i++)
        if (block->sampled[block->first + i]) {
            sample[count] = block->scenarios.items[i];
            places[count++] = i;
        }
    if (count == 0)
        return SS_OK;
    const ss_audit *audit = block->audit;
    ss_outcome *outcomes = NULL;
    size_t repeats = 0;
    ss_status status =
        ss_simulate_as_stored(audit->study, audit->category, algorithm, sample, count, 0,
                              audit->options->threads, &outcomes, &repeats, err);
    for (size_t i = 0; status == SS_OK && i < count; i++) {
        for (int k = 0; k < SS_RESULT_COUNT; k++)
            if (stored->has[k])
                ss_differences_check(block->found, stored->names[k].text, sample[i]->index,
                                     "run again", stored->values[k][places[i]],
                                     ss_outcome_value(&outcomes[i], (ss_result)k));
        status = check_repeats(block, ss_algorithm_name(algorithm), stored, places[i], &outcomes[i],
                               count, err);
    }
    free(outcomes);
    return status;
}

bool ss_audit_knows_rules(const ss_audit *audit, const char *algorithm)
{
    const ss_name counts = ss_behaviours_name(algorithm);
    ss_attribute names = ss_study_get(audit->study, audit->category, counts.text, "names");
    bool same =
        names.texts && names.count == ss_rules_count(audit->rules) &&
        !ss_study_get_integer(audit->study, audit->category, counts.text, "custom_rules", 0);
    for (size_t i = 0; same && i < names.count; i++)
        same = strcmp(names.texts[i], ss_rules_name(audit->rules, i)) == 0;
    return same;
}

/* `scratch` has space for two rows of counts. */
/* Release 1.0 counted all the brief stops of one walk as one episode. */
static bool may_be_outdated(const ss_audit *audit, size_t rule)
{
    const char *version = ss_study_get_text(audit->study, audit->category, NULL, "version", "");
    return strncmp(version, "1.0.", strlen("1.0.")) == 0 &&
           strcmp(ss_rules_name(audit->rules, rule), "brief-stop") == 0;
}

static ss_status check_behaviours(const ss_audit_block *block, const ss_algorithm *algorithm,
                                  int32_t *scratch, ss_error *err)
{
    const ss_audit *audit = block->audit;
    const ss_name name = ss_behaviours_name(ss_algorithm_name(algorithm));
    const ss_dataset dataset = {name.text, SS_INT32, ss_rules_count(audit->rules), NULL};
    int32_t *stored = scratch, *expected = scratch + dataset.width;
    for (size_t i = 0, row = block->first; i < block->scenarios.count; i++, row++) {
        ss_scenario *scenario = block->scenarios.items[i];
        bool is_counted = block->labels[row] != SS_SET_REST;
        if (is_counted && !block->sampled[row])
            continue;
        SS_TRY(ss_study_read(audit->study, audit->category, dataset, row, 1, stored, err));
        for (size_t rule = 0; rule < dataset.width; rule++)
            expected[rule] = -1;
        if (is_counted)
            SS_TRY(ss_behaviours_count(audit->rules, (ss_stored_at){0}, scenario, algorithm,
                                       expected, err));
        for (size_t rule = 0; rule < dataset.width; rule++)
            if (!may_be_outdated(audit, rule))
                ss_differences_check(block->found, name.text, scenario->index,
                                     ss_rules_name(audit->rules, rule), stored[rule],
                                     expected[rule]);
    }
    return SS_OK;
}

static ss_status check_algorithm(const ss_audit_block *block, ss_algorithm *algorithm,
                                 const results *stored, ss_error *err)
{
    SS_TRY(check_runs(block, algorithm, stored, err));
    if (!ss_audit_knows_rules(block->audit, ss_algorithm_name(algorithm)))
        return SS_OK;
    int32_t *scratch = calloc(2 * ss_rules_count(block->audit->rules), sizeof *scratch);
    ss_status status =
        scratch ? check_behaviours(block, algorithm, scratch, err) : ss_fail_memory(err);
    free(scratch);
    return status;
}

ss_status ss_audit_results(const ss_audit_block *block, ss_error *err)
{
    const ss_audit *audit = block->audit;
    const char *name;
    for (size_t a = 0, next = 0; (name = ss_study_result(audit->study, audit->category, a)); a++) {
        results stored;
        SS_TRY(read_results(block, name, &stored, err));
        bool runs = next < audit->algorithms.count &&
                    strcmp(ss_algorithm_name(audit->algorithms.items[next]), name) == 0;
        for (size_t i = 0; i < block->scenarios.count; i++)
            if (!runs || !block->sampled[block->first + i]) {
                check_plausible(block, &stored, i);
                SS_TRY(check_repeats(block, name, &stored, i, NULL, 0, err));
            }
        if (runs)
            SS_TRY(check_algorithm(block, audit->algorithms.items[next++], &stored, err));
    }
    return SS_OK;
}
