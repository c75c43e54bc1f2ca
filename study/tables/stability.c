/* How much of each set is still as hard when every start moves by 1 cm. */
#include "core/base/array.h"
#include "core/scenario/perturb.h"
#include "io/study/rows/scenarios.h"
#include "sim/simulate.h"
#include "study/parallel/pipeline.h"
#include "study/stored/estimates.h"
#include "study/stored/rerun.h"
#include "study/tables/selection_bias.h"

#include <omp.h>
#include <stdlib.h>

enum { SAMPLE = 100 }; /* of each set */

typedef struct trial {
    ss_algorithm_list panel;
    ss_scenario_list nudged;
    size_t first[SS_SET_REST + 1]; /* where each set's sample begins */
    size_t rows[SS_SET_REST * SAMPLE];
    ss_outcome (*outcomes)[SS_SET_REST * SAMPLE]; /* [panel members] */
} trial;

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
    ss_table_add_note(table,
                      "Up to %d evenly spaced members of each set were run again, with "
                      "every start moved by 1 cm.",
                      SAMPLE);
    ss_table_add_note(table, "Kept is the share still at or under the set's threshold, with its "
                             "95%% interval; before and after are mean panel quality.");
}

static ss_status add_member(const ss_category_results *findings, size_t row, ss_scenario_list *list,
                            ss_error *err)
{
    return ss_study_read_scenarios(findings->study, findings->category, row, 1, list, err);
}

/* Large scenarios make a smaller sample: about a block, going by the set's worst. */
static ss_status size_sample(const ss_category_results *findings, int set, size_t *wanted,
                             ss_error *err)
{
    size_t size = findings->sets.count[set];
    *wanted = size < SAMPLE ? size : SAMPLE;
    if (size == 0)
        return SS_OK;
    ss_scenario_list worst = {0};
    ss_status status = add_member(findings, findings->sets.rows[set][0], &worst, err);
    if (status == SS_OK) {
        const ss_scenario *scenario = worst.items[0];
        size_t most = 1 + SS_BLOCK_COST / ss_scenario_cost(scenario->agent_count,
                                                           scenario->map->obstacle_count);
        *wanted = *wanted < most ? *wanted : most;
    }
    ss_scenario_list_free(&worst);
    return status;
}

static ss_status take_sample(const ss_category_results *findings, int set, trial *t, ss_error *err)
{
    size_t size = findings->sets.count[set], wanted = 0;
    SS_TRY(size_sample(findings, set, &wanted, err));
    for (size_t i = 0; i < wanted; i++) {
        size_t row = findings->sets.rows[set][(2 * i + 1) * size / (2 * wanted)];
        t->rows[t->nudged.count] = row;
        SS_TRY(add_member(findings, row, &t->nudged, err));
        ss_perturb_starts(t->nudged.items[t->nudged.count - 1]);
    }
    t->first[set + 1] = t->nudged.count;
    return SS_OK;
}

static ss_status plan_one(void *context, size_t place, ss_error *err)
{
    return ss_scenario_plan(((trial *)context)->nudged.items[place], err);
}

static ss_status run_member(void *context, size_t member, ss_error *err)
{
    trial *t = context;
    return ss_simulate_batch(t->nudged.items, t->nudged.count, t->panel.items[member], 1, NULL,
                             t->outcomes[member], err);
}

static void put_set(const ss_category_results *findings, const trial *t, int set,
                    const double *quality, ss_table *table)
{
    ss_tally before = {0}, after = {0};
    size_t kept = 0;
    for (size_t i = t->first[set]; i < t->first[set + 1]; i++) {
        ss_tally members = {0};
        for (size_t member = 0; member < t->panel.count; member++)
            ss_tally_add(&members, t->outcomes[member][i].quality);
        ss_tally_add(&before, quality[t->rows[i]]);
        ss_tally_add(&after, ss_tally_mean(&members));
        kept += ss_tally_mean(&members) <= findings->sets.threshold[set];
    }
    ss_table_put_integer(table, (int64_t)after.count);
    ss_table_put_estimate(table, ss_estimate_share((double)kept, (double)after.count));
    ss_table_put_real(table, ss_tally_mean(&before));
    ss_table_put_real(table, ss_tally_mean(&after));
}

static ss_status run_trial(const ss_category_results *findings, trial *t, ss_table *table,
                           ss_error *err)
{
    for (size_t i = 0; i < findings->panel.count; i++)
        if (!ss_rerun_add(findings->panel.names[i], &t->panel)) {
            ss_table_add_note(table, "%s is left out: %s is not a built-in algorithm.",
                              findings->category, findings->panel.names[i]);
            return SS_OK;
        }
    if (!(t->outcomes = calloc(t->panel.count + 1, sizeof *t->outcomes)))
        return ss_fail_memory(err);
    for (int set = 0; set < SS_SET_REST; set++)
        SS_TRY(take_sample(findings, set, t, err));
    SS_TRY(ss_for_each(t->nudged.count, omp_get_max_threads(), plan_one, t, err));
    SS_TRY(ss_for_each(t->panel.count, omp_get_max_threads(), run_member, t, err));
    double *quality = NULL;
    SS_TRY(ss_category_results_result(findings, NULL, "quality", &quality, err));
    ss_table_put_text(table, findings->category);
    for (int set = 0; set < SS_SET_REST; set++)
        put_set(findings, t, set, quality, table);
    free(quality);
    return SS_OK;
}

static ss_status add_rows(const ss_category_results *findings, ss_table *table, ss_error *err)
{
    trial t = {0};
    ss_status status = run_trial(findings, &t, table, err);
    free(t.outcomes);
    ss_scenario_list_free(&t.nudged);
    ss_algorithms_free(&t.panel);
    return status;
}

const ss_table_kind ss_stability_table = {
    .name = "stability", .needs_sets = true, .begin = begin, .add_rows = add_rows};
