#include "study/score/run_scores.h"

#include "core/base/array.h"
#include "core/text/number.h"
#include "study/stored/external_results.h"
#include "study/stored/repeats.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct summary {
    double quality, coverage, collisions, clean; /* means */
    double score;                                /* the sum, as for a suite */
} summary;

static summary summarise(const ss_scored_run *runs, size_t count)
{
    summary sum = {0};
    double known = 0;
    for (size_t i = 0; i < count; i++) {
        const ss_outcome *outcome = &runs[i].score.outcome;
        known += !isnan(outcome->quality);
        sum.quality += isnan(outcome->quality) ? 0 : outcome->quality;
        sum.coverage += outcome->solved;
        sum.collisions += outcome->collisions;
        sum.clean += outcome->clean;
        sum.score += runs[i].score.score;
    }
    return (summary){sum.quality / known, sum.coverage / (double)count,
                     sum.collisions / (double)count, sum.clean / (double)count, sum.score};
}

ss_name ss_scored_run_name(const ss_scored_run *run)
{
    ss_name name;
    snprintf(name.text, sizeof name.text, "%s%s%lld", run->category ? run->category : "",
             run->category ? "/" : "", (long long)run->index);
    return name;
}

static void put_run(ss_table *table, const ss_scored_run *run, bool with_name)
{
    const ss_run_score *score = &run->score;
    ss_table_put_text(table, run->index < 0 ? run->path : ss_scored_run_name(run).text);
    if (with_name)
        ss_table_put_text(table, run->name);
    ss_table_put_integer(table, (int64_t)score->agents);
    ss_table_put_integer(table, score->outcome.arrived);
    ss_table_put_integer(table, score->outcome.collisions);
    if (run->index < 0)
        ss_table_put_empty(table);
    else
        ss_table_put_integer(table, score->outcome.solved);
    ss_table_put_real(table, score->outcome.quality);
    ss_table_put_real(table, score->time);
    ss_table_put_real(table, score->energy);
    ss_table_put_real(table, score->score);
    ss_table_put_integer(table, score->outcome.clean);
    ss_table_put_real(table, score->outcome.deepest);
}

static void note_summary(ss_table *table, const ss_scored_runs *runs, bool has_scenarios)
{
    summary all = summarise(runs->items, runs->count);
    char quality[SS_NUMBER_BYTES], collisions[SS_NUMBER_BYTES], score[SS_NUMBER_BYTES],
        coverage[SS_NUMBER_BYTES] = "";
    ss_format_fixed(quality, all.quality, 3);
    ss_format_fixed(collisions, all.collisions, 2);
    ss_format_fixed(score, all.score, 1);
    if (has_scenarios)
        ss_format_fixed(coverage, 100 * all.coverage, 1);
    ss_table_add_note(table, "In all: %zu run%s, quality %s, %s%s%s collisions a run, score %s.",
                      runs->count, runs->count == 1 ? "" : "s", quality, coverage,
                      has_scenarios ? "% solved, " : "", collisions, score);
    ss_table_add_note(table, "%.1f%% of the runs are clean.", 100 * all.clean);
}

ss_status ss_runs_table(const ss_scored_runs *runs, bool with_passed, ss_table **table,
                        ss_error *err)
{
    bool has_scenarios = runs->items[0].index >= 0;
    const ss_column columns[] = {
        {.name = has_scenarios ? "scenario" : "file", .type = SS_COLUMN_TEXT},
        {.name = "agents", .type = SS_COLUMN_INTEGER},
        ss_results[SS_RESULT_ARRIVED].column,
        ss_results[SS_RESULT_COLLISIONS].column,
        {.name = "solved", .type = SS_COLUMN_INTEGER, .data_only = !has_scenarios},
        ss_results[SS_RESULT_QUALITY].column,
        {.name = "time", .type = SS_COLUMN_REAL, .decimals = 2, .heading = "time (s)"},
        {.name = "energy", .type = SS_COLUMN_REAL, .decimals = 1},
        {.name = "score", .type = SS_COLUMN_REAL, .decimals = 1},
        ss_results[SS_RESULT_CLEAN].column,
        ss_results[SS_RESULT_DEEPEST].column,
        {.name = "passed", .type = SS_COLUMN_INTEGER}};
    bool with_names = false;
    for (size_t i = 0; i < runs->count; i++)
        with_names |= runs->items[i].name != NULL;
    ss_table *made = ss_table_create(columns, 1);
    if (with_names)
        ss_table_add_column(made, (ss_column){.name = "run"});
    ss_table_add_columns(made, columns + 1, SS_COUNT(columns) - 1 - !with_passed);
    for (size_t i = 0; i < runs->count; i++) {
        put_run(made, &runs->items[i], with_names);
        if (with_passed)
            ss_table_put_integer(made, runs->items[i].score.failures == 0);
    }
    note_summary(made, runs, has_scenarios);
    return ss_table_finish(made, SS_OK, table, err);
}

static ss_status store_category(const ss_scored_run *runs, size_t count, ss_study *study,
                                const char *algorithm, bool force, ss_error *err)
{
    ss_outcome *outcomes = calloc(count + 1, sizeof *outcomes);
    if (!outcomes)
        return ss_fail_memory(err);
    for (size_t i = 0; i < count; i++)
        if (runs[i].row < count) /* otherwise storing fails, as the count is wrong */
            outcomes[runs[i].row] = runs[i].score.outcome;
    ss_status status =
        ss_store_external_results(study, runs->category, algorithm, outcomes, count, 1, force, err);
    free(outcomes);
    return status;
}

ss_status ss_runs_store(const ss_scored_runs *runs, ss_study *study, const char *algorithm,
                        bool force, ss_table **table, ss_error *err)
{
    static const ss_column columns[] = {
        {.name = "category", .type = SS_COLUMN_TEXT},
        {.name = "algorithm", .type = SS_COLUMN_TEXT},
        {.name = "scenarios", .type = SS_COLUMN_INTEGER},
        {.name = "quality", .type = SS_COLUMN_REAL, .decimals = 3},
        {.name = "coverage", .type = SS_COLUMN_REAL, .decimals = 1, .percent = true},
        {.name = "collisions", .type = SS_COLUMN_REAL, .decimals = 2},
        {.name = "clean", .type = SS_COLUMN_REAL, .decimals = 1, .percent = true}};
    ss_table *made = ss_table_create(columns, SS_COUNT(columns));
    ss_status status = SS_OK;
    const ss_scored_run *end = runs->items + runs->count;
    for (const ss_scored_run *first = runs->items, *next; first < end && status == SS_OK;
         first = next) {
        for (next = first; next < end && next->category == first->category;)
            next++;
        status = store_category(first, (size_t)(next - first), study, algorithm, force, err);
        summary all = summarise(first, (size_t)(next - first));
        ss_table_put_text(made, first->category);
        ss_table_put_text(made, algorithm);
        ss_table_put_integer(made, next - first);
        ss_table_put_real(made, all.quality);
        ss_table_put_real(made, all.coverage);
        ss_table_put_real(made, all.collisions);
        ss_table_put_real(made, all.clean);
        if (ss_stored_repeats(study, first->category).count > 1)
            ss_note_repeats(study, first->category, algorithm, made);
    }
    return ss_table_finish(made, status, table, err);
}
