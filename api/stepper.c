/* The stepping interface: the caller steers a file's scenarios in batches and stores the
 * results. */
#include "api/stepper_batch.h"
#include "core/base/array.h"
#include "core/scenario/unreachable_goals.h"
#include "core/text/table.h"
#include "study/parallel/options.h"
#include "study/stored/external_results.h"

#include <stdlib.h>
#include <string.h>

typedef struct result {
    const char *category; /* owned by the source */
    int64_t index;
    size_t row;
    ss_outcome outcome;
} result;

struct ss_stepper {
    ss_observer observer;
    ss_source *source;
    ss_algorithm_list others;
    ss_source_block block;
    ss_open_batch batch;
    result *results;
    size_t result_count, result_capacity;
};

static ss_status set_up(ss_stepper *stepper, const char *file, const ss_stepper_options *options,
                        ss_error *err)
{
    if (options->others)
        SS_TRY(ss_algorithms_parse(options->others, &stepper->others, err));
    if (stepper->others.count > 1)
        return ss_fail(err, SS_EUSAGE, "name one algorithm to steer the others, not %zu",
                       stepper->others.count);
    SS_TRY(ss_source_open_rows(file, options->agents, &stepper->observer, &stepper->source, err));
    return ss_source_select(stepper->source, options->selection, err);
}

ss_status ss_stepper_open(const char *file, const ss_stepper_options *options,
                          const ss_observer *observer, ss_stepper **stepper, ss_error *err)
{
    ss_stepper_options taken = ss_stepper_defaults();
    ss_take_options(&taken, sizeof taken, options);
    *stepper = calloc(1, sizeof **stepper);
    if (!*stepper)
        return ss_fail_memory(err);
    if (observer)
        (*stepper)->observer = *observer;
    ss_status status = set_up(*stepper, file, &taken, err);
    if (status != SS_OK) {
        ss_stepper_close(*stepper);
        *stepper = NULL;
    }
    return status;
}

void ss_stepper_close(ss_stepper *stepper)
{
    if (!stepper)
        return;
    ss_open_batch_free(&stepper->batch);
    ss_algorithms_free(&stepper->others);
    ss_source_close(stepper->source);
    free(stepper->results);
    free(stepper);
}

static ss_status keep_results_if_done(ss_stepper *stepper, ss_error *err)
{
    const ss_source_block *block = &stepper->block;
    if (stepper->batch.shown.walking_count > 0)
        return SS_OK;
    ss_outcome *outcomes = calloc(block->count + 1, sizeof *outcomes);
    if (!outcomes || !SS_RESERVE(stepper->results, stepper->result_capacity,
                                 stepper->result_count + block->count)) {
        free(outcomes);
        return ss_fail_memory(err);
    }
    ss_lockstep_finish(stepper->batch.run, &stepper->observer, outcomes);
    for (size_t i = 0; i < block->count; i++)
        stepper->results[stepper->result_count++] = (result){
            stepper->batch.shown.category, block->scenarios[i]->index, block->rows[i], outcomes[i]};
    free(outcomes);
    return SS_OK;
}

ss_status ss_stepper_next(ss_stepper *stepper, const ss_stepper_batch **batch, ss_error *err)
{
    *batch = NULL;
    if (stepper->batch.shown.walking_count > 0)
        return ss_fail(err, SS_EUSAGE, "the batch is not done: %zu agents are still walking",
                       stepper->batch.shown.walking_count);
    ss_open_batch_free(&stepper->batch);
    ss_source_block *block = &stepper->block;
    SS_TRY(ss_source_next(stepper->source, block, err));
    if (block->count == 0)
        return SS_OK;
    for (size_t i = 0; i < block->count; i++) {
        SS_TRY(ss_scenario_plan(block->scenarios[i], err));
        ss_warn_unreachable_goals(block->scenarios[i],
                                  ss_source_name(stepper->source, block, i).text,
                                  &stepper->observer);
    }
    SS_TRY(ss_open_batch_start(&stepper->batch, block,
                               stepper->others.count ? stepper->others.items[0] : NULL, err));
    *batch = &stepper->batch.shown;
    return keep_results_if_done(stepper, err);
}

ss_status ss_stepper_step(ss_stepper *stepper, const double *velocities, ss_error *err)
{
    if (stepper->batch.shown.walking_count == 0)
        return ss_fail(err, SS_EUSAGE, "no agent is walking; go on to the next batch");
    if (!velocities)
        return ss_fail(err, SS_EUSAGE, "a step needs velocities");
    SS_TRY(ss_open_batch_step(&stepper->batch, velocities, stepper->others.count > 0, err));
    return keep_results_if_done(stepper, err);
}

ss_status ss_stepper_results(const ss_stepper *stepper, ss_table **table, ss_error *err)
{
    const ss_column columns[] = {
        {.name = "category", .type = SS_COLUMN_TEXT}, {.name = "index", .type = SS_COLUMN_INTEGER},
        ss_results[SS_RESULT_QUALITY].column,         ss_results[SS_RESULT_SOLVED].column,
        ss_results[SS_RESULT_COLLISIONS].column,      ss_results[SS_RESULT_ARRIVED].column,
    };
    ss_table *made = ss_table_create(columns, SS_COUNT(columns));
    for (size_t i = 0; i < stepper->result_count; i++) {
        const result *done = &stepper->results[i];
        ss_table_put_text(made, done->category);
        ss_table_put_integer(made, done->index);
        ss_table_put_real(made, done->outcome.quality);
        ss_table_put_integer(made, done->outcome.solved);
        ss_table_put_integer(made, done->outcome.collisions);
        ss_table_put_integer(made, done->outcome.arrived);
    }
    return ss_table_finish(made, SS_OK, table, err);
}

/* Another study may have replaced the file since the stepper opened it. */
static ss_status check_same_scenarios(ss_study *read, ss_study *edited, const char *category,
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

static ss_status store_category(ss_study *read, ss_study *edited, const result *results,
                                size_t count, const char *name, bool force, ss_error *err)
{
    const char *category = results[0].category;
    SS_TRY(check_same_scenarios(read, edited, category, err));
    ss_outcome *outcomes = calloc(ss_study_scenario_count(read, category), sizeof *outcomes);
    if (!outcomes)
        return ss_fail_memory(err);
    for (size_t i = 0; i < count; i++)
        outcomes[results[i].row] = results[i].outcome;
    ss_status status =
        ss_store_external_results(edited, category, name, outcomes, count, force, err);
    free(outcomes);
    return status;
}

ss_status ss_stepper_store(ss_stepper *stepper, const char *name, bool force, ss_error *err)
{
    ss_study *read = ss_source_study(stepper->source), *edited = NULL;
    if (!read)
        return ss_fail(err, SS_EUSAGE,
                       "only a study holds results; make one with 'steerspace import'");
    if (stepper->result_count == 0 || stepper->batch.shown.walking_count > 0)
        return ss_fail(err, SS_EUSAGE,
                       "step each batch until no agent is walking before storing the results");
    SS_TRY(ss_study_check_name("algorithm", name, err));
    SS_TRY(ss_algorithm_check_own_name(name, err));
    SS_TRY(ss_study_edit(ss_study_path(read), 1, &edited, err));
    ss_status status = SS_OK;
    const result *results = stepper->results;
    for (size_t first = 0, end = 0; status == SS_OK && first < stepper->result_count; first = end) {
        while (end < stepper->result_count &&
               strcmp(results[end].category, results[first].category) == 0)
            end++;
        status = store_category(read, edited, &results[first], end - first, name, force, err);
    }
    return ss_study_close(edited, status, err);
}
