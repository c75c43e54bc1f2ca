/* The pass over a category's scenarios, and the checks on each that need no simulation. */
#include "io/study/rows/scenarios.h"
#include "core/base/array.h"
#include "core/math/pcg.h"
#include "core/scenario/difference.h"
#include "study/parallel/pipeline.h"
#include "study/stored/category_results.h"
#include "study/stored/witnesses.h"
#include "study/verify/audit.h"

#include <stdatomic.h>
#include <stdlib.h>

typedef struct block_task {
    size_t first, count;
    ss_differences found;
} block_task;

typedef struct pass {
    ss_audit *audit;
    block_task *tasks;
    size_t task_count, task_capacity;
    bool *sampled;
    ss_category_results results;
    bool has_predictions; /* of a built-in model */
    bool has_witnesses;   /* or ought to have */
    _Atomic uint64_t done;
} pass;

static ss_status check_regenerated(const ss_audit_block *block, ss_error *err)
{
    ss_status status = SS_OK;
    for (size_t i = 0; status == SS_OK && i < block->scenarios.count; i++) {
        const ss_scenario *stored = block->scenarios.items[i];
        if (!ss_origin_makes(&block->audit->origin, stored->index))
            continue;
        ss_scenario_list owned = {0};
        ss_scenario *expected = NULL;
        ss_scenario_difference difference;
        status = ss_origin_make(&block->audit->origin, stored->index, &owned, &expected, err);
        if (status == SS_OK && ss_scenarios_differ(stored, expected, &difference))
            ss_differences_add(block->found, difference.dataset, stored->index, difference.place,
                               difference.first, difference.second);
        ss_scenario_list_free(&owned);
    }
    return status;
}

static void check_rows(const ss_audit_block *block, const ss_packed packed[2], ss_field field,
                       const size_t first[2], size_t rows, int64_t index)
{
    const double *stored = ss_packed_at(&packed[0], field, first[0]);
    const double *built = ss_packed_at(&packed[1], field, first[1]);
    size_t width = ss_fields[field].width ? ss_fields[field].width : 1;
    for (size_t i = 0; i < rows * width; i++) {
        if (stored[i] == built[i])
            continue;
        char detail[96];
        snprintf(detail, sizeof detail, "%s %zu, by the rest of the scenario",
                 field == SS_FIELD_BOX ? "obstacle" : "agent", i / width);
        ss_differences_add(block->found, ss_fields[field].name, index, detail, stored[i], built[i]);
    }
}

/* Checks the stored numbers that follow from others, and that reading a scenario ignores. */
static void check_implied(const ss_audit_block *block, const ss_packed packed[2])
{
    static const ss_field of_agents[] = {SS_FIELD_GOAL, SS_FIELD_SPEED, SS_FIELD_HEADING,
                                         SS_FIELD_PATH_LENGTH};
    for (size_t i = 0; i < block->scenarios.count; i++) {
        const ss_scenario *scenario = block->scenarios.items[i];
        size_t agents[2], obstacles[2];
        for (int side = 0; side < 2; side++) {
            agents[side] = ss_packed_begin(&packed[side], SS_FIELD_AGENT_END, i);
            obstacles[side] =
                (size_t) * (const int64_t *)ss_packed_at(&packed[side], SS_FIELD_OBSTACLE_RANGE, i);
        }
        for (size_t k = 0; k < SS_COUNT(of_agents); k++)
            check_rows(block, packed, of_agents[k], agents, scenario->agent_count, scenario->index);
        check_rows(block, packed, SS_FIELD_BOX, obstacles, scenario->map->obstacle_count,
                   scenario->index);
    }
}

static ss_status check_paths(const ss_audit_block *block, ss_error *err)
{
    const ss_scenario_list *list = &block->scenarios;
    for (size_t i = 0; i < list->count; i++)
        SS_TRY(ss_scenario_plan(list->items[i], err));
    ss_packed packed[2] = {0};
    ss_status status = ss_study_read_packed(block->audit->study, block->audit->category,
                                            block->first, list->count, &packed[0], err);
    if (status == SS_OK)
        status = ss_pack(&packed[1], list->items, list->count, err);
    if (status == SS_OK)
        check_implied(block, packed);
    ss_packed_free(&packed[0]);
    ss_packed_free(&packed[1]);
    return status;
}

static ss_status check_features(const ss_audit_block *block, ss_error *err)
{
    const ss_audit *audit = block->audit;
    const ss_dataset dataset = {"complexity/features", SS_REAL, SS_FEATURE_COUNT, NULL};
    double stored[SS_BLOCK_SCENARIOS][SS_FEATURE_COUNT], expected[SS_FEATURE_COUNT];
    SS_TRY(ss_study_read(audit->study, audit->category, dataset, block->first,
                         block->scenarios.count, stored, err));
    for (size_t i = 0; i < block->scenarios.count; i++) {
        const ss_scenario *scenario = block->scenarios.items[i];
        SS_TRY(ss_features_compute(scenario, audit->rating.paths, expected, err));
        for (size_t f = 0; f < SS_FEATURE_COUNT; f++)
            ss_differences_check(block->found, dataset.name, scenario->index, ss_feature_names[f],
                                 stored[i][f], expected[f]);
    }
    return SS_OK;
}

static ss_status check_predictions(const ss_audit_block *block, ss_error *err)
{
    static const char *const names[] = {"complexity/predicted", "complexity/unlike"};
    const ss_audit *audit = block->audit;
    double stored[2][SS_BLOCK_SCENARIOS];
    for (size_t k = 0; k < 2; k++)
        SS_TRY(ss_study_read(audit->study, audit->category,
                             (ss_dataset){.name = names[k], .type = SS_REAL}, block->first,
                             block->scenarios.count, stored[k], err));
    ss_predictor predictor = {.model = audit->model};
    ss_status status = SS_OK;
    for (size_t i = 0; status == SS_OK && i < block->scenarios.count; i++) {
        ss_scenario *scenario = block->scenarios.items[i];
        ss_prediction expected;
        status = ss_predict(&predictor, scenario, &expected, err);
        for (size_t k = 0; status == SS_OK && k < 2; k++)
            ss_differences_check(block->found, names[k], scenario->index, "by the model",
                                 stored[k][i], k == 0 ? expected.value : expected.is_unlike);
    }
    ss_predictor_free(&predictor);
    return status;
}

static ss_status check_block(const pass *p, size_t count, ss_audit_block *block, ss_error *err)
{
    const ss_audit *audit = p->audit;
    SS_TRY(ss_study_read_scenarios(audit->study, audit->category, block->first, count,
                                   &block->scenarios, err));
    SS_TRY(check_regenerated(block, err));
    SS_TRY(check_paths(block, err));
    if (p->has_witnesses)
        SS_TRY(ss_audit_witnesses(block, err));
    if (audit->is_rated)
        SS_TRY(check_features(block, err));
    if (p->has_predictions)
        SS_TRY(check_predictions(block, err));
    SS_TRY(ss_audit_robots(block, err));
    return ss_audit_results(block, err);
}

static ss_status check_task(void *context, size_t place, ss_error *err)
{
    pass *p = context;
    block_task *own = &p->tasks[place];
    ss_audit_block block = {p->audit, own->first, {0}, p->sampled, p->results.labels, &own->found};
    ss_error cause;
    ss_status status = check_block(p, own->count, &block, &cause);
    ss_scenario_list_free(&block.scenarios);
    SS_TRY(ss_differences_absorb(&own->found, status, &cause, err));
    ss_name task;
    snprintf(task.text, sizeof task.text, "verifying %s", p->audit->category);
    uint64_t done = atomic_fetch_add(&p->done, own->count) + own->count;
    return ss_progress(p->audit->observer, task.text, done, p->audit->count, err);
}

/* The failure set fills up to half of the sample. The rest is drawn uniformly from other rows. */
static void choose_sample(pass *p)
{
    ss_audit *audit = p->audit;
    const ss_verify_options *options = audit->options;
    const ss_sets *sets = &p->results.sets;
    size_t wanted = options->all || options->sample > audit->count ? audit->count : options->sample;
    size_t left = audit->count, worst = wanted / 2;
    bool runs_robots = ss_audit_note_robots(audit);
    audit->rerun = audit->algorithms.count > 0 || runs_robots ? wanted : 0;
    for (size_t i = 0; i < sets->count[SS_SET_FAILURE] && i < worst; i++, wanted--, left--)
        p->sampled[sets->rows[SS_SET_FAILURE][i]] = true;
    ss_pcg pcg = ss_pcg_for_item(options->seed, audit->category, 0);
    gsl_rng rng = ss_pcg_rng(&pcg);
    for (size_t row = 0; row < audit->count; row++)
        if (!p->sampled[row] && gsl_rng_uniform(&rng) * (double)left-- < (double)wanted) {
            p->sampled[row] = true;
            wanted--;
        }
}

static ss_status run_pass(pass *p, ss_error *err)
{
    ss_audit *audit = p->audit;
    SS_TRY(ss_category_results_open(audit->study, audit->category, &p->results, err));
    if (!(p->sampled = calloc(audit->count + 1, sizeof *p->sampled)))
        return ss_fail_memory(err);
    choose_sample(p);
    p->has_witnesses = ss_is_curated(audit->study, audit->category) ||
                       ss_study_has(audit->study, audit->category, "witness");
    if (p->has_witnesses)
        ss_table_add_note(audit->notes, "Every witness was checked by geometry alone.");
    p->has_predictions = ss_is_predicted(audit->study, audit->category, audit->model);
    if (!p->has_predictions && ss_study_has(audit->study, audit->category, "complexity/predicted"))
        ss_table_add_note(audit->notes, "complexity/predicted was not checked where it is of "
                                        "another model than a built-in one.");
    for (size_t first = 0, count = 0; first < audit->count; first += count) {
        SS_TRY(ss_study_block_size(audit->study, audit->category, first, &count, err));
        if (!SS_RESERVE(p->tasks, p->task_capacity, p->task_count + 1))
            return ss_fail_memory(err);
        p->tasks[p->task_count++] = (block_task){.first = first, .count = count};
    }
    return ss_for_each(p->task_count, audit->options->threads, check_task, p, err);
}

ss_status ss_audit_scenarios(ss_audit *audit, ss_error *err)
{
    pass p = {.audit = audit};
    ss_status status = run_pass(&p, err);
    for (size_t i = 0; i < p.task_count; i++)
        ss_differences_take(&audit->found, &p.tasks[i].found);
    free(p.tasks);
    free(p.sampled);
    ss_category_results_close(&p.results);
    return status;
}
