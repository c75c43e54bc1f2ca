#include "study/tables/behaviours.h"

#include "analyze/behaviour/detector.h"
#include "core/base/array.h"
#include "study/tables/families.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_NAMED = 4 }; /* rules in one row of the table */

ss_status ss_behaviours_count(const ss_rules *rules, ss_stored_at at, ss_scenario *scenario,
                              const ss_algorithm *algorithm, int32_t *counts, ss_error *err)
{
    ss_trajectory trajectory = {0};
    ss_episodes episodes = {0};
    ss_outcome outcome;
    ss_status status = ss_stored_run(at, scenario, algorithm, 1, NULL, &trajectory, &outcome, err);
    bool has_run = trajectory.count == scenario->agent_count;
    if (status == SS_OK && has_run)
        status = ss_episodes_find(rules, &trajectory, scenario, &episodes, err);
    memset(counts, has_run ? 0 : 0xff, ss_rules_count(rules) * sizeof *counts);
    for (size_t i = 0; i < episodes.count; i++)
        counts[episodes.items[i].rule]++;
    free(episodes.items);
    ss_trajectory_free(&trajectory);
    return status;
}

ss_name ss_behaviours_name(const char *algorithm)
{
    ss_name name;
    snprintf(name.text, sizeof name.text, "analysis/behaviours/%s", algorithm);
    return name;
}

bool ss_has_behaviours(ss_study *study, const char *category, const char *algorithm)
{
    if (!algorithm)
        return ss_study_member(study, category, "analysis/behaviours", 0) != NULL;
    ss_name name = ss_behaviours_name(algorithm);
    return ss_study_has(study, category, name.text);
}

ss_status ss_behaviours_read(ss_study *study, const char *category, const char *algorithm,
                             ss_behaviour_counts *counts, ss_error *err)
{
    ss_name name = ss_behaviours_name(algorithm);
    ss_attribute names = ss_study_get(study, category, name.text, "names");
    *counts = (ss_behaviour_counts){names.texts, names.count, NULL};
    if (!names.texts || names.count == 0)
        return ss_fail(err, SS_EINPUT,
                       "%s: %s/%s is missing or names no rules; run 'steerspace detect --force'",
                       ss_study_path(study), category, name.text);
    return ss_study_read_column(study, category, name.text, names.count, &counts->episodes, err);
}

static void begin_behaviours(ss_table *table)
{
    static const ss_column columns[] = {
        {.name = "category", .section = true},
        {.name = "family", .type = SS_COLUMN_INTEGER},
        {.name = "typical", .data_only = true},
        {.name = "traits", .data_only = true},
        {.name = "algorithm"},
        {.name = "scenarios", .type = SS_COLUMN_INTEGER, .heading = "size"},
        {.name = "behaviours"},
    };
    ss_table_add_columns(table, columns, SS_COUNT(columns));
}

ss_name ss_behaviours_commonest(const ss_behaviour_counts *counts, size_t *fired, size_t size)
{
    ss_name words = {"none"};
    size_t length = 0;
    for (int named = 0; named < MOST_NAMED; named++) {
        size_t best = 0;
        for (size_t rule = 1; rule < counts->rule_count; rule++)
            if (fired[rule] > fired[best])
                best = rule;
        if (fired[best] == 0)
            break;
        length += (size_t)snprintf(words.text + length, sizeof words.text - length, "%s%.64s %zu%%",
                                   named ? ", " : "", counts->rules[best],
                                   (100 * fired[best] + size / 2) / size);
        fired[best] = 0;
    }
    return words;
}

static ss_status put_family(const ss_category_results *results, const ss_behaviour_counts *counts,
                            const uint8_t *labels, size_t family, ss_table *table, ss_error *err)
{
    size_t *fired = calloc(counts->rule_count, sizeof *fired), size = 0;
    if (!fired)
        return ss_fail_memory(err);
    for (size_t row = 0; row < results->count; row++) {
        if (labels[row] != family || counts->episodes[row * counts->rule_count] < 0)
            continue;
        size++;
        for (size_t rule = 0; rule < counts->rule_count; rule++)
            fired[rule] += counts->episodes[row * counts->rule_count + rule] > 0;
    }
    ss_name words = ss_behaviours_commonest(counts, fired, size);
    free(fired);
    ss_table_put_integer(table, (int64_t)size);
    ss_table_put_text(table, size > 0 ? words.text : "no run was kept");
    return SS_OK;
}

static ss_status put_families(const ss_category_results *results, const ss_panel *algorithms,
                              ss_behaviour_counts *counts, uint8_t *labels, ss_table *table,
                              ss_error *err)
{
    ss_families families;
    SS_TRY(ss_category_results_families(results, &families, labels, err));
    for (size_t i = 0; i < algorithms->count; i++)
        SS_TRY(ss_behaviours_read(results->study, results->category, algorithms->names[i],
                                  &counts[i], err));
    for (size_t family = 0; family < families.count; family++)
        for (size_t i = 0; i < algorithms->count; i++) {
            ss_table_put_text(table, results->category);
            ss_table_put_integer(table, (int64_t)family);
            SS_TRY(
                ss_category_results_put_name(results, families.items[family].typical, table, err));
            ss_table_put_text(table, families.items[family].words);
            ss_table_put_text(table, algorithms->names[i]);
            SS_TRY(put_family(results, &counts[i], labels, family, table, err));
        }
    return SS_OK;
}

static ss_status add_behaviours(const ss_category_results *results, ss_table *table, ss_error *err)
{
    ss_panel algorithms = {.count = 0};
    const char *name;
    while (algorithms.count < SS_MAX_PANEL &&
           (name = ss_study_member(results->study, results->category, "analysis/behaviours",
                                   algorithms.count)))
        algorithms.names[algorithms.count++] = name;
    if (algorithms.count == 0) {
        ss_table_add_note(table, "Categories that 'steerspace detect' has not seen are left out.");
        return SS_OK;
    }
    ss_table_add_note(table, "Each share is of the family's scenarios in which the rule fires.");
    ss_behaviour_counts counts[SS_MAX_PANEL] = {0};
    uint8_t *labels = malloc(results->count + 1);
    ss_status status = labels ? put_families(results, &algorithms, counts, labels, table, err)
                              : ss_fail_memory(err);
    for (size_t i = 0; i < algorithms.count; i++)
        free(counts[i].episodes);
    free(labels);
    return status;
}

const ss_table_kind ss_behaviours_table = {.name = "behaviours",
                                           .needs_sets = true,
                                           .needs_complexity = true,
                                           .begin = begin_behaviours,
                                           .add_rows = add_behaviours};
