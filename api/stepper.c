/* The stepping interface: the caller steers a file's scenarios in batches and stores the
 * results. */
#include "core/base/arguments.h"
#include "core/base/array.h"
#include "core/scenario/perturb.h"
#include "core/scenario/unreachable_goals.h"
#include "core/text/table.h"
#include "study/parallel/policy.h"
#include "study/robots/results.h"
#include "study/runs/keeper.h"
#include "study/source/source.h"
#include "study/stored/external_results.h"
#include "study/stored/repeats.h"

#include <stdlib.h>
#include <string.h>

typedef struct result {
    const char *category; /* owned by the source */
    int64_t index;
    size_t row, repeats;
    ss_outcome *outcomes;  /* [repeats] */
    ss_robot_result robot; /* of repeat 0, if an algorithm steers the others */
} result;

struct ss_stepper {
    ss_observer observer;
    ss_source *source;
    ss_algorithm_list others;
    ss_protocol protocol; /* `people` is NULL if the caller steers all agents */
    size_t asked_repeats;
    ss_source_block block;
    ss_repeats repeats; /* of the block */
    size_t repeats_done;
    ss_outcome *outcomes;     /* [repeats][scenarios], of the block */
    ss_robot_result *robots;  /* [scenarios], of the block */
    ss_scenario_list changed; /* the batch's scenarios, unless it is repeat 0 */
    ss_open_batch batch;
    result *results;
    size_t result_count, result_capacity;
    ss_keepers keepers;
};

static ss_status set_protocol(ss_stepper *stepper, const ss_stepper_options *options, ss_error *err)
{
    const ss_algorithm *people = stepper->others.count > 0 ? stepper->others.items[0] : NULL;
    stepper->protocol = ss_stepped_protocol(people, options->max_speed, options->max_acceleration);
    return ss_robot_limits_check(&stepper->protocol.limits, err);
}

static ss_status set_up(ss_stepper *stepper, const char *file, const ss_stepper_options *options,
                        ss_error *err)
{
    if (options->repeats > SS_MAX_REPEATS)
        return ss_fail(err, SS_EUSAGE, "a scenario has at most %d repeats", SS_MAX_REPEATS);
    stepper->asked_repeats = options->repeats;
    if (options->others)
        SS_TRY(ss_algorithms_parse_one(options->others, "the others", &stepper->others, err));
    SS_TRY(set_protocol(stepper, options, err));
    SS_TRY(ss_source_open_rows(file, options->agents, &stepper->observer, &stepper->source, err));
    return ss_source_select(stepper->source, options->selection, err);
}

ss_status ss_stepper_open(const char *file, const ss_stepper_options *options,
                          const ss_observer *observer, ss_stepper **stepper, ss_error *err)
{
    SS_NEED_OUTPUT(stepper);
    SS_NEED(file);
    ss_stepper_options taken = ss_stepper_defaults();
    SS_TAKE_RELEASED_OPTIONS(taken, agents, options);
    SS_TRY(ss_threads_begin(NULL, err));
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
    ss_scenario_list_free(&stepper->changed);
    for (size_t i = 0; i < stepper->result_count; i++)
        free(stepper->results[i].outcomes);
    ss_keepers_free(&stepper->keepers);
    free(stepper->outcomes);
    free(stepper->robots);
    free(stepper->results);
    free(stepper);
}

static ss_status offer_runs(ss_stepper *stepper, ss_error *err)
{
    const ss_source_block *block = &stepper->block;
    ss_keeper *keeper = NULL;
    SS_TRY(ss_keepers_get(&stepper->keepers, ss_source_study(stepper->source), block->category,
                          &keeper, err));
    for (size_t i = 0; i < block->count; i++)
        SS_TRY(ss_keeper_offer(keeper, block->rows[i], stepper->outcomes[i].quality,
                               &stepper->batch.recorded[i], err));
    return SS_OK;
}

static ss_status keep_results_if_done(ss_stepper *stepper, ss_error *err)
{
    const ss_source_block *block = &stepper->block;
    size_t repeats = stepper->repeats.count;
    if (stepper->batch.shown.walking_count > 0)
        return SS_OK;
    if (stepper->protocol.people && stepper->repeats_done == 0)
        SS_TRY(ss_robot_watch_results(&stepper->batch.robots, stepper->batch.run,
                                      stepper->others.items[0], stepper->robots, err));
    ss_lockstep_finish(stepper->batch.run, &stepper->observer,
                       stepper->outcomes + stepper->repeats_done * block->count);
    stepper->repeats_done++;
    if (stepper->batch.recorded)
        SS_TRY(offer_runs(stepper, err));
    if (stepper->repeats_done < repeats)
        return SS_OK;
    if (!SS_RESERVE(stepper->results, stepper->result_capacity,
                    stepper->result_count + block->count))
        return ss_fail_memory(err);
    for (size_t i = 0; i < block->count; i++) {
        ss_outcome *own = calloc(repeats + 1, sizeof *own);
        if (!own)
            return ss_fail_memory(err);
        for (size_t k = 0; k < repeats; k++)
            own[k] = stepper->outcomes[k * block->count + i];
        stepper->results[stepper->result_count++] = (result){stepper->batch.shown.category,
                                                             block->scenarios[i]->index,
                                                             block->rows[i],
                                                             repeats,
                                                             own,
                                                             stepper->robots[i]};
    }
    return SS_OK;
}

/* On failure, and after the last block, no repeats are left to run. */
static ss_status read_block(ss_stepper *stepper, ss_error *err)
{
    ss_source_block *block = &stepper->block;
    stepper->repeats.count = stepper->repeats_done = 0;
    SS_TRY(ss_source_next(stepper->source, block, err));
    if (block->count == 0)
        return SS_OK;
    for (size_t i = 0; i < block->count; i++) {
        SS_TRY(ss_scenario_plan(block->scenarios[i], err));
        ss_warn_unreachable_goals(block->scenarios[i],
                                  ss_source_name(stepper->source, block, i).text,
                                  &stepper->observer);
    }
    ss_repeats repeats = ss_stored_repeats(ss_source_study(stepper->source), block->category);
    repeats.count = stepper->asked_repeats ? stepper->asked_repeats : repeats.count;
    free(stepper->outcomes);
    if (!(stepper->outcomes = calloc(repeats.count * block->count, sizeof *stepper->outcomes)))
        return ss_fail_memory(err);
    free(stepper->robots);
    if (!(stepper->robots = calloc(block->count, sizeof *stepper->robots)))
        return ss_fail_memory(err);
    stepper->repeats = repeats;
    return SS_OK;
}

static ss_status start_repeat(ss_stepper *stepper, ss_error *err)
{
    ss_source_block block = stepper->block;
    size_t number = stepper->repeats_done;
    for (size_t i = 0; number > 0 && i < block.count; i++) {
        ss_scenario *made = NULL;
        SS_TRY(ss_scenario_repeat(block.scenarios[i], stepper->repeats.seed,
                                  stepper->repeats.category, number, &made, err));
        SS_TRY(ss_scenario_list_add(&stepper->changed, made, err));
    }
    if (number > 0)
        block.scenarios = stepper->changed.items;
    SS_TRY(ss_open_batch_start(&stepper->batch, block.scenarios, block.count, block.category,
                               stepper->others.count ? stepper->others.items[0] : NULL, err));
    stepper->batch.shown.repeat = number;
    bool may_be_stored = number == 0 && block.category;
    return may_be_stored ? ss_open_batch_record(&stepper->batch, SS_KEPT_AGENTS, err) : SS_OK;
}

ss_status ss_stepper_next(ss_stepper *stepper, const ss_stepper_batch **batch, ss_error *err)
{
    SS_NEED_OUTPUT(batch);
    SS_NEED(stepper);
    SS_TRY(ss_threads_begin(NULL, err));
    if (stepper->batch.shown.walking_count > 0)
        return ss_fail(err, SS_EUSAGE, "the batch is not done: %zu agents are still walking",
                       stepper->batch.shown.walking_count);
    ss_open_batch_free(&stepper->batch);
    ss_scenario_list_free(&stepper->changed);
    if (stepper->repeats_done == stepper->repeats.count)
        SS_TRY(read_block(stepper, err));
    if (stepper->repeats.count == 0)
        return SS_OK;
    ss_status status = start_repeat(stepper, err);
    if (status != SS_OK) {
        stepper->repeats_done =
            stepper->repeats.count; /* the next call goes on to the next block */
        return status;
    }
    *batch = &stepper->batch.shown;
    return keep_results_if_done(stepper, err);
}

ss_status ss_stepper_step(ss_stepper *stepper, const double *velocities, ss_error *err)
{
    SS_NEED(stepper);
    if (stepper->batch.shown.walking_count == 0)
        return ss_fail(err, SS_EUSAGE, "no agent is walking; go on to the next batch");
    if (!velocities)
        return ss_fail(err, SS_EUSAGE, "a step needs velocities");
    SS_TRY(ss_open_batch_step(&stepper->batch, velocities, stepper->others.count > 0,
                              &stepper->protocol.limits, err));
    return keep_results_if_done(stepper, err);
}

ss_status ss_stepper_results(const ss_stepper *stepper, ss_table **table, ss_error *err)
{
    SS_NEED_OUTPUT(table);
    SS_NEED(stepper);
    const ss_column columns[] = {
        {.name = "category", .type = SS_COLUMN_TEXT},
        {.name = "index", .type = SS_COLUMN_INTEGER},
        ss_results[SS_RESULT_QUALITY].column,
        ss_results[SS_RESULT_SOLVED].column,
        ss_results[SS_RESULT_COLLISIONS].column,
        ss_results[SS_RESULT_ARRIVED].column,
        {.name = "clean", .type = SS_COLUMN_INTEGER},
        {.name = "deepest", .type = SS_COLUMN_REAL, .decimals = 3},
        {.name = "mean_quality", .type = SS_COLUMN_REAL, .decimals = 3},
        {.name = "clean_share", .type = SS_COLUMN_REAL, .percent = true},
    };
    ss_table *made = ss_table_create(columns, SS_COUNT(columns));
    if (stepper->protocol.people)
        ss_robot_add_columns(made, false);
    for (size_t i = 0; i < stepper->result_count; i++) {
        const result *done = &stepper->results[i];
        ss_table_put_text(made, done->category);
        ss_table_put_integer(made, done->index);
        ss_table_put_real(made, done->outcomes->quality);
        ss_table_put_integer(made, done->outcomes->solved);
        ss_table_put_integer(made, done->outcomes->collisions);
        ss_table_put_integer(made, done->outcomes->arrived);
        ss_table_put_integer(made, done->outcomes->clean);
        ss_table_put_real(made, done->outcomes->deepest);
        ss_table_put_real(made,
                          ss_repeats_mean(done->outcomes, 1, done->repeats, 0, SS_RESULT_QUALITY));
        ss_table_put_real(made,
                          ss_repeats_mean(done->outcomes, 1, done->repeats, 0, SS_RESULT_CLEAN));
        if (stepper->protocol.people)
            ss_robot_put_result(made, &done->robot, false);
    }
    return ss_table_finish(made, SS_OK, table, err);
}

static ss_status store_limits(const ss_stepper *stepper, ss_study *study, const char *category,
                              const char *name, ss_error *err)
{
    const ss_name group = ss_result_name(name, NULL);
    const ss_robot_limits *limits = &stepper->protocol.limits;
    if (isfinite(limits->speed))
        SS_TRY(ss_study_set_real(study, category, group.text, "max_speed", limits->speed, err));
    if (isfinite(limits->acceleration))
        SS_TRY(ss_study_set_real(study, category, group.text, "max_acceleration",
                                 limits->acceleration, err));
    return SS_OK;
}

static ss_status store_robots(const ss_stepper *stepper, ss_study *study, const result *results,
                              size_t count, const char *name, bool force, ss_error *err)
{
    ss_robot_result *by_row = calloc(count + 1, sizeof *by_row);
    if (!by_row)
        return ss_fail_memory(err);
    for (size_t i = 0; i < count; i++)
        by_row[results[i].row] = results[i].robot;
    ss_status status = ss_robot_results_write_stepped(study, results[0].category, name,
                                                      &stepper->protocol, by_row, force, err);
    free(by_row);
    return status;
}

static ss_status store_category(const ss_stepper *stepper, ss_study *edited, const result *results,
                                size_t count, const char *name, bool force, ss_error *err)
{
    const char *category = results[0].category;
    ss_study *read = ss_source_study(stepper->source);
    SS_TRY(ss_check_same_scenarios(read, edited, category, err));
    size_t rows = ss_study_scenario_count(read, category), repeats = results[0].repeats;
    ss_outcome *outcomes = calloc(rows * repeats, sizeof *outcomes);
    if (!outcomes)
        return ss_fail_memory(err);
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < repeats; k++)
            outcomes[k * rows + results[i].row] = results[i].outcomes[k];
    ss_status status =
        ss_store_external_results(edited, category, name, outcomes, count, repeats, force, err);
    free(outcomes);
    SS_TRY(status);
    SS_TRY(store_limits(stepper, edited, category, name, err));
    return stepper->protocol.people
               ? store_robots(stepper, edited, results, count, name, force, err)
               : SS_OK;
}

ss_status ss_stepper_store(ss_stepper *stepper, const char *name, bool force, ss_error *err)
{
    SS_NEED(stepper);
    SS_NEED(name);
    ss_study *read = ss_source_study(stepper->source), *edited = NULL;
    if (!read)
        return ss_fail(err, SS_EUSAGE,
                       "only a study holds results; make one with 'steerspace import'");
    if (stepper->result_count == 0 || stepper->repeats_done < stepper->repeats.count)
        return ss_fail(err, SS_EUSAGE,
                       "step each batch until no agent is walking before storing the results");
    SS_TRY(ss_study_check_name("algorithm", name, err));
    SS_TRY(ss_algorithm_check_released_name(name, err));
    SS_TRY(ss_study_edit(ss_study_path(read), 1, &edited, err));
    ss_status status = SS_OK;
    const result *results = stepper->results;
    for (size_t first = 0, end = 0; status == SS_OK && first < stepper->result_count; first = end) {
        while (end < stepper->result_count &&
               strcmp(results[end].category, results[first].category) == 0)
            end++;
        status = store_category(stepper, edited, &results[first], end - first, name, force, err);
        if (status == SS_OK)
            status = ss_keepers_store(&stepper->keepers, edited, results[first].category, name,
                                      &stepper->observer, err);
    }
    return ss_study_close(edited, status, err);
}
