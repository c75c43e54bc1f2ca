/* The table of how much of each set stays as hard on fresh repeats, or in a study without repeats,
 * when every start moves by 1 cm. */
#include "core/base/array.h"
#include "core/base/threads.h"
#include "core/scenario/perturb.h"
#include "io/study/rows/scenarios.h"
#include "study/parallel/pipeline.h"
#include "study/stored/estimates.h"
#include "study/stored/rerun.h"
#include "study/stored/revision.h"
#include "study/tables/selection_bias.h"

#include <stdlib.h>

enum { SAMPLE = 100 }; /* of each set */

typedef struct stability_run {
    const ss_category_results *results;
    bool has_repeats;
    ss_algorithm_list panel;
    ss_scenario_list sample;
    size_t first[SS_SET_REST + 1]; /* where each set's sample begins */
    size_t rows[SS_SET_REST * SAMPLE];
    double (*quality)[SS_SET_REST * SAMPLE]; /* [panel members] */
} stability_run;

static void begin(ss_table *table)
{
    static const char *const groups[SS_SET_REST] = {"FAIL", "CHALLENGE"};
    ss_table_add_column(table, (ss_column){.name = "category"});
    for (int set = 0; set < SS_SET_REST; set++) {
        ss_column columns[] = {
            {.name = "nudged", .heading = "nudged", .type = SS_COLUMN_INTEGER},
            {.name = "kept", .heading = "kept", .percent = true},
            {.name = "quality_before", .heading = "before", .type = SS_COLUMN_REAL, .decimals = 3},
            {.name = "quality_after", .heading = "after", .type = SS_COLUMN_REAL, .decimals = 3}};
        for (size_t i = 0; i < SS_COUNT(columns); i++) {
            ss_name name;
            snprintf(name.text, sizeof name.text, "%s_%s", ss_set_names[set], columns[i].name);
            columns[i].name = name.text;
            columns[i].group = groups[set];
            if (columns[i].percent)
                ss_table_add_estimate(table, columns[i], SS_SHOW_INTERVAL);
            else
                ss_table_add_column(table, columns[i]);
        }
    }
    ss_table_add_note(table, "Kept is the share still at or under the set's threshold, with its "
                             "95%% interval; before and after are mean panel quality.");
}

/* Limits the sample to about one block's cost, estimated from the set's worst scenario. */
static ss_status size_sample(const ss_category_results *results, int set, size_t *wanted,
                             ss_error *err)
{
    size_t size = results->sets.count[set];
    *wanted = size < SAMPLE ? size : SAMPLE;
    if (size == 0)
        return SS_OK;
    ss_scenario_list worst = {0};
    ss_status status = ss_study_read_scenarios(results->study, results->category,
                                               results->sets.rows[set][0], 1, &worst, err);
    if (status == SS_OK) {
        const ss_scenario *scenario = worst.items[0];
        size_t most = 1 + SS_BLOCK_COST / ss_scenario_cost(scenario->agent_count,
                                                           scenario->map->obstacle_count);
        *wanted = *wanted < most ? *wanted : most;
    }
    ss_scenario_list_free(&worst);
    return status;
}

static ss_status take_sample(const ss_category_results *results, int set, stability_run *run,
                             ss_error *err)
{
    size_t size = results->sets.count[set], wanted = 0;
    SS_TRY(size_sample(results, set, &wanted, err));
    for (size_t i = 0; i < wanted; i++) {
        size_t row = results->sets.rows[set][(2 * i + 1) * size / (2 * wanted)];
        run->rows[run->sample.count] = row;
        SS_TRY(
            ss_study_read_scenarios(results->study, results->category, row, 1, &run->sample, err));
        if (!run->has_repeats)
            ss_perturb_starts(run->sample.items[run->sample.count - 1]);
    }
    run->first[set + 1] = run->sample.count;
    return SS_OK;
}

static ss_status plan_one(void *context, size_t place, ss_error *err)
{
    return ss_scenario_plan(((stability_run *)context)->sample.items[place], err);
}

static ss_status run_member(void *context, size_t member, ss_error *err)
{
    stability_run *run = context;
    ss_outcome *outcomes = NULL;
    size_t count = run->sample.count, repeats = 0;
    ss_status status = ss_simulate_as_stored(
        run->results->study, run->results->category, run->panel.items[member], run->sample.items,
        count, run->has_repeats ? SS_MAX_REPEATS : 0, 1, &outcomes, &repeats, err);
    for (size_t i = 0; status == SS_OK && i < count; i++)
        run->quality[member][i] = ss_repeats_mean(outcomes, count, repeats, i, SS_RESULT_QUALITY);
    free(outcomes);
    return status;
}

static void put_set(const ss_category_results *results, const stability_run *run, int set,
                    const double *quality, ss_table *table)
{
    ss_tally before = {0}, after = {0};
    size_t kept = 0;
    for (size_t i = run->first[set]; i < run->first[set + 1]; i++) {
        ss_tally members = {0};
        for (size_t member = 0; member < run->panel.count; member++)
            ss_tally_add(&members, run->quality[member][i]);
        ss_tally_add(&before, quality[run->rows[i]]);
        ss_tally_add(&after, ss_tally_mean(&members));
        kept += ss_tally_mean(&members) <= results->sets.threshold[set];
    }
    ss_table_put_integer(table, (int64_t)after.count);
    ss_table_put_estimate(table, ss_estimate_share((double)kept, (double)after.count));
    ss_table_put_real(table, ss_tally_mean(&before));
    ss_table_put_real(table, ss_tally_mean(&after));
}

static ss_status measure_stability(const ss_category_results *results, stability_run *run,
                                   ss_table *table, ss_error *err)
{
    for (size_t i = 0; i < results->panel.count; i++) {
        const char *name = results->panel.names[i];
        bool differs = ss_revision_differs(results->study, results->category, name);
        if (differs || !ss_rerun_add(name, &run->panel)) {
            ss_table_add_note(table, "%s is left out: %s %s.", results->category, name,
                              differs ? "has results of another revision"
                                      : "is not a built-in algorithm");
            return SS_OK;
        }
    }
    if (!(run->quality = calloc(run->panel.count + 1, sizeof *run->quality)))
        return ss_fail_memory(err);
    for (int set = 0; set < SS_SET_REST; set++)
        SS_TRY(take_sample(results, set, run, err));
    SS_TRY(ss_for_each(run->sample.count, ss_threads(0), plan_one, run, err));
    SS_TRY(ss_for_each(run->panel.count, ss_threads(0), run_member, run, err));
    double *quality = NULL;
    SS_TRY(ss_category_results_result(results, NULL, SS_RESULT_QUALITY, &quality, err));
    ss_table_put_text(table, results->category);
    for (int set = 0; set < SS_SET_REST; set++)
        put_set(results, run, set, quality, table);
    free(quality);
    return SS_OK;
}

static ss_status add_rows(const ss_category_results *results, ss_table *table, ss_error *err)
{
    stability_run run = {
        .results = results,
        .has_repeats = ss_panel_repeats(results->study, results->category, &results->panel) > 1};
    ss_table_add_note(table, "Up to %d evenly spaced members of each set were run again, %s.",
                      SAMPLE,
                      run.has_repeats ? "on as many fresh repeats as are stored"
                                      : "with every start moved by 1 cm");
    ss_status status = measure_stability(results, &run, table, err);
    free(run.quality);
    ss_scenario_list_free(&run.sample);
    ss_algorithms_free(&run.panel);
    return status;
}

const ss_table_kind ss_stability_table = {
    .name = "stability", .needs_sets = true, .begin = begin, .add_rows = add_rows};
