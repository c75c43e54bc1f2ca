/* The parts of a digest that compare algorithms. */
#include "analyze/sets/paired.h"
#include "core/base/array.h"
#include "report/page/page_tables.h"
#include "study/stored/estimates.h"

#include <math.h>
#include <stdlib.h>

enum { DECIMALS = 9 }; /* of a lead and its p, which may be very small */

ss_status ss_page_tables_standings(const ss_page_tables *digest, ss_table *table, ss_error *err)
{
    const ss_category_results *findings = &digest->findings;
    ss_table_add_column(table, (ss_column){.name = "algorithm"});
    ss_table_add_column(table, (ss_column){.name = "set"});
    ss_page_tables_column(table, "in_panel", 0);
    ss_table_add_estimates(table, "", NULL, SS_SHOW_INTERVAL);
    for (size_t i = 0; i < ss_study_algorithm_count(findings->study, findings->category); i++) {
        const char *algorithm = ss_study_algorithm(findings->study, findings->category, i);
        ss_estimate means[SS_SET_COUNT + 1][SS_MEASURE_COUNT];
        SS_TRY(ss_category_results_on_sets(findings, algorithm, means, err));
        for (int set = digest->has_sets ? 0 : SS_SET_COUNT; set <= SS_SET_COUNT; set++) {
            if (isnan(means[set][SS_MEASURE_QUALITY].value))
                continue;
            ss_table_put_text(table, algorithm);
            ss_table_put_text(table, set < SS_SET_COUNT ? ss_set_names[set] : "all");
            ss_table_put_integer(table, ss_panel_has(&findings->panel, algorithm));
            ss_table_put_estimates(table, means[set]);
        }
    }
    return SS_OK;
}

/* One measure in one category. */
typedef struct contest {
    ss_study *study;
    const char *category;
    int measure;
    const char *leader, *runner_up; /* NULL with too few algorithms */
    double *best;                   /* the leader's merits */
    ss_estimate lead;
} contest;

/* An algorithm's results, with the sign that makes more better. */
static ss_status read_merits(const contest *c, const char *algorithm, double **merits,
                             ss_error *err)
{
    ss_name name = ss_result_name(algorithm, ss_measure_results[c->measure]);
    SS_TRY(ss_study_read_column(c->study, c->category, name.text, 0, merits, err));
    if (c->measure == SS_MEASURE_COLLISIONS)
        for (size_t row = ss_study_scenario_count(c->study, c->category); row-- > 0;)
            (*merits)[row] *= -1;
    return SS_OK;
}

static ss_status find_leader(contest *c, ss_error *err)
{
    double most = -INFINITY;
    for (size_t i = 0; i < ss_study_algorithm_count(c->study, c->category); i++) {
        const char *algorithm = ss_study_algorithm(c->study, c->category, i);
        double *merits = NULL;
        ss_tally tally = {0};
        SS_TRY(read_merits(c, algorithm, &merits, err));
        ss_tally_groups(merits, NULL, ss_study_scenario_count(c->study, c->category), &tally);
        bool leads = ss_tally_mean(&tally) > most;
        free(leads ? c->best : merits);
        if (leads) {
            most = ss_tally_mean(&tally);
            c->leader = algorithm;
            c->best = merits;
        }
    }
    return SS_OK;
}

/* To be best is to beat each of the others, so the weakest of those tests gives *p. */
static ss_status test_leader(contest *c, double *p, ss_error *err)
{
    for (size_t i = 0; c->leader && i < ss_study_algorithm_count(c->study, c->category); i++) {
        const char *rival = ss_study_algorithm(c->study, c->category, i);
        double *merits = NULL;
        if (rival == c->leader)
            continue;
        SS_TRY(read_merits(c, rival, &merits, err));
        ss_paired test =
            ss_paired_test(merits, c->best, ss_study_scenario_count(c->study, c->category));
        free(merits);
        *p = fmax(*p, test.p);
        if (!c->runner_up || test.difference.value < c->lead.value) {
            c->runner_up = rival;
            c->lead = test.difference;
        }
    }
    return SS_OK;
}

static ss_status put_leaders(ss_study *study, int measure, contest *contests, double *p,
                             ss_table *table, ss_error *err)
{
    size_t count = ss_study_category_count(study);
    for (size_t i = 0; i < count; i++) {
        contests[i] = (contest){study, ss_study_category(study, i), .measure = measure};
        p[i] = NAN;
        ss_status status = find_leader(&contests[i], err);
        if (status == SS_OK)
            status = test_leader(&contests[i], &p[i], err);
        free(contests[i].best);
        SS_TRY(status);
    }
    SS_TRY(ss_holm_correct(p, count, err));
    for (size_t i = 0; i < count; i++) {
        if (!contests[i].runner_up)
            continue;
        ss_table_put_text(table, ss_measure_columns[measure].name);
        ss_table_put_text(table, contests[i].leader);
        ss_table_put_text(table, contests[i].runner_up);
        ss_table_put_integer(table, (int64_t)i);
        ss_table_put_estimate(table, contests[i].lead);
        ss_table_put_real(table, p[i]);
    }
    return SS_OK;
}

ss_status ss_page_tables_leaders(ss_study *study, ss_table **table, ss_error *err)
{
    static const ss_column names[] = {
        {.name = "measure"}, {.name = "leader"}, {.name = "runner_up"}};
    ss_table *made = ss_table_create(names, SS_COUNT(names));
    ss_page_tables_column(made, "category", 0);
    ss_table_add_estimate(made, (ss_column){.name = "lead", .decimals = DECIMALS},
                          SS_SHOW_INTERVAL);
    ss_page_tables_column(made, "p", DECIMALS);
    size_t count = ss_study_category_count(study);
    contest *contests = calloc(count + 1, sizeof *contests);
    double *p = calloc(count + 1, sizeof *p);
    ss_status status = contests && p ? SS_OK : ss_fail_memory(err);
    for (int measure = 0; status == SS_OK && measure < SS_MEASURE_COUNT; measure++)
        status = put_leaders(study, measure, contests, p, made, err);
    free(p);
    free(contests);
    return ss_table_finish(made, status, table, err);
}
