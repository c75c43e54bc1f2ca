#include "study/curate/summary.h"

#include "core/base/array.h"
#include "study/stored/repeats.h"
#include "study/stored/witnesses.h"

#include <stdlib.h>

static double mean_of(double *values, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += values[i];
    free(values);
    return sum / (double)count;
}

static ss_status put_measures(ss_table *table, ss_study *study, const char *category, ss_error *err)
{
    size_t count = ss_study_scenario_count(study, category);
    size_t algorithms = ss_study_algorithm_count(study, category);
    double *values = NULL, sum = 0, best = 0;
    SS_TRY(ss_study_read_column(study, category, ss_witness_qualities.name, 0, &values, err));
    ss_table_put_real(table, mean_of(values, count));
    for (size_t a = 0; a < algorithms; a++) {
        SS_TRY(ss_result_means(study, category, ss_study_algorithm(study, category, a),
                               SS_RESULT_CLEAN, SS_MAX_REPEATS, &values, err));
        double share = mean_of(values, count);
        sum += share;
        best = ss_max(best, share);
    }
    ss_table_put_real(table, sum / (double)algorithms);
    ss_table_put_real(table, best);
    return SS_OK;
}

static ss_status put_category(ss_table *table, const ss_hard_choice *choice, size_t category,
                              ss_study *study, ss_error *err)
{
    const char *name = choice->names[category].text;
    ss_stratum_counts counts = ss_hard_choice_counts(choice, category);
    size_t kept = ss_study_scenario_count(study, name);
    const uint64_t numbers[] = {counts.drawn, counts.searched, counts.hard,
                                counts.twins, counts.unproved, kept};
    ss_table_put_text(table, name);
    for (size_t i = 0; i < SS_COUNT(numbers); i++)
        ss_table_put_integer(table, (int64_t)numbers[i]);
    if (kept > 0)
        return put_measures(table, study, name, err);
    for (int i = 0; i < 3; i++)
        ss_table_put_empty(table);
    return SS_OK;
}

ss_status ss_curation_summary(const ss_hard_choice *choice, ss_study *study, ss_table **table,
                              ss_error *err)
{
    static const ss_column columns[] = {
        {.name = "category"},
        {"drawn", SS_COLUMN_INTEGER, .group = "tried"},
        {"searched", SS_COLUMN_INTEGER, .group = "tried"},
        {.name = "hard", .type = SS_COLUMN_INTEGER},
        {"twins", SS_COLUMN_INTEGER, .group = "dropped"},
        {"no_witness", SS_COLUMN_INTEGER, .heading = "no witness", .group = "dropped"},
        {"scenarios", SS_COLUMN_INTEGER, .heading = "kept"},
        {"witness_quality", SS_COLUMN_REAL, 3, .heading = "witness"},
        {"mean_clean", SS_COLUMN_REAL, 1, .percent = true, .heading = "mean", .group = "clean"},
        {"best_clean", SS_COLUMN_REAL, 1, .percent = true, .heading = "best", .group = "clean"}};
    ss_table *made = ss_table_create(columns, SS_COUNT(columns));
    ss_status status = SS_OK;
    for (size_t i = 0; status == SS_OK && i < choice->category_count; i++)
        status = put_category(made, choice, i, study, err);
    ss_table_add_note(made, "Witness is the mean quality of the runs that prove the scenarios "
                            "solvable.");
    ss_table_add_note(made, "The algorithms' clean shares are from fresh repeats; 'steerspace "
                            "analyze' ranks them.");
    return ss_table_finish(made, status, table, err);
}
