#include "report/page/standings.h"

#include "analyze/sets/paired.h"
#include "core/base/array.h"
#include "report/page/packet.h"
#include "study/stored/estimates.h"

#include <math.h>
#include <stdlib.h>

enum { DECIMALS = 9 }; /* of a lead and its p, which may be very small */

ss_status ss_page_tables_standings(const ss_page_category *data, ss_table *table, ss_error *err)
{
    const ss_category_results *results = &data->results;
    ss_table_add_column(table, (ss_column){.name = "algorithm"});
    ss_table_add_column(table, (ss_column){.name = "set"});
    ss_page_add_column(table, "in_panel", 0);
    ss_table_add_estimates(table, "", NULL, SS_SHOW_INTERVAL);
    for (size_t i = 0; i < ss_study_algorithm_count(results->study, results->category); i++) {
        const char *algorithm = ss_study_algorithm(results->study, results->category, i);
        ss_estimate means[SS_SET_COUNT + 1][SS_MEASURE_COUNT];
        SS_TRY(ss_category_results_on_sets(results, algorithm, means, err));
        for (int set = data->has_sets ? 0 : SS_SET_COUNT; set <= SS_SET_COUNT; set++) {
            if (isnan(means[set][SS_MEASURE_QUALITY].value))
                continue;
            ss_table_put_text(table, algorithm);
            ss_table_put_text(table, set < SS_SET_COUNT ? ss_set_names[set] : "all");
            ss_table_put_integer(table, ss_panel_has(&results->panel, algorithm));
            ss_table_put_estimates(table, means[set]);
        }
    }
    return SS_OK;
}

/* The best algorithm by one measure in one category. */
typedef struct ranking {
    ss_study *study;
    const char *category;
    int measure;
    const char *leader, *runner_up; /* NULL with too few algorithms */
    double *best;                   /* the leader's scores, from read_scores */
    ss_estimate lead;
} ranking;

/* Reads an algorithm's results, with collisions negated so that higher is always better. */
static ss_status read_scores(const ranking *c, const char *algorithm, double **scores,
                             ss_error *err)
{
    SS_TRY(ss_result_means(c->study, c->category, algorithm, ss_measure_results[c->measure],
                           SIZE_MAX, scores, err));
    if (c->measure == SS_MEASURE_COLLISIONS)
        for (size_t row = ss_study_scenario_count(c->study, c->category); row-- > 0;)
            (*scores)[row] *= -1;
    return SS_OK;
}

static ss_status find_leader(ranking *c, ss_error *err)
{
    double most = -INFINITY;
    for (size_t i = 0; i < ss_study_algorithm_count(c->study, c->category); i++) {
        const char *algorithm = ss_study_algorithm(c->study, c->category, i);
        double *scores = NULL;
        ss_tally tally = {0};
        SS_TRY(read_scores(c, algorithm, &scores, err));
        ss_tally_groups(scores, NULL, ss_study_scenario_count(c->study, c->category), &tally);
        bool leads = ss_tally_mean(&tally) > most;
        free(leads ? c->best : scores);
        if (leads) {
            most = ss_tally_mean(&tally);
            c->leader = algorithm;
            c->best = scores;
        }
    }
    return SS_OK;
}

/* The leader must beat every other algorithm, so *p is the highest p of those paired tests. */
static ss_status test_leader(ranking *c, double *p, ss_error *err)
{
    for (size_t i = 0; c->leader && i < ss_study_algorithm_count(c->study, c->category); i++) {
        const char *other = ss_study_algorithm(c->study, c->category, i);
        double *scores = NULL;
        if (other == c->leader)
            continue;
        SS_TRY(read_scores(c, other, &scores, err));
        ss_paired test =
            ss_paired_test(scores, c->best, ss_study_scenario_count(c->study, c->category));
        free(scores);
        if (isnan(test.difference.value)) /* its results lack this measure */
            continue;
        *p = fmax(*p, test.p);
        if (!c->runner_up || test.difference.value < c->lead.value) {
            c->runner_up = other;
            c->lead = test.difference;
        }
    }
    return SS_OK;
}

static ss_status put_leaders(ss_study *study, int measure, ranking *rankings, double *p,
                             ss_table *table, ss_error *err)
{
    size_t count = ss_study_category_count(study);
    for (size_t i = 0; i < count; i++) {
        rankings[i] = (ranking){study, ss_study_category(study, i), .measure = measure};
        p[i] = NAN;
        ss_status status = find_leader(&rankings[i], err);
        if (status == SS_OK)
            status = test_leader(&rankings[i], &p[i], err);
        free(rankings[i].best);
        SS_TRY(status);
    }
    SS_TRY(ss_holm_correct(p, count, err));
    for (size_t i = 0; i < count; i++) {
        if (!rankings[i].runner_up)
            continue;
        ss_table_put_text(table, ss_measure_columns[measure].name);
        ss_table_put_text(table, rankings[i].leader);
        ss_table_put_text(table, rankings[i].runner_up);
        ss_table_put_integer(table, (int64_t)i);
        ss_table_put_estimate(table, rankings[i].lead);
        ss_table_put_real(table, p[i]);
    }
    return SS_OK;
}

ss_status ss_page_tables_leaders(ss_study *study, ss_table **table, ss_error *err)
{
    static const ss_column names[] = {
        {.name = "measure"}, {.name = "leader"}, {.name = "runner_up"}};
    ss_table *made = ss_table_create(names, SS_COUNT(names));
    ss_page_add_column(made, "category", 0);
    ss_table_add_estimate(made, (ss_column){.name = "lead", .decimals = DECIMALS},
                          SS_SHOW_INTERVAL);
    ss_page_add_column(made, "p", DECIMALS);
    size_t count = ss_study_category_count(study);
    ranking *rankings = calloc(count + 1, sizeof *rankings);
    double *p = calloc(count + 1, sizeof *p);
    ss_status status = rankings && p ? SS_OK : ss_fail_memory(err);
    for (int measure = 0; status == SS_OK && measure < SS_MEASURE_COUNT; measure++)
        status = put_leaders(study, measure, rankings, p, made, err);
    free(p);
    free(rankings);
    return ss_table_finish(made, status, table, err);
}
