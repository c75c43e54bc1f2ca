/* Running a job: dividing it into tasks, computing each block, and storing it. */
#include "core/base/array.h"
#include "gen/spec/spec.h"
#include "io/study/rows/scenarios.h"
#include "study/job/job.h"
#include "study/source/model_file.h"
#include "study/source/predictions.h"
#include "study/stored/repeats.h"
#include "study/stored/revision.h"

#include <stdlib.h>

typedef struct task_list {
    ss_task *items;
    size_t count, capacity;
} task_list;

static size_t largest_cost(const ss_category *recipe)
{
    size_t agents = 0, obstacles = 0;
    for (size_t i = 0; i < recipe->section_count; i++) {
        const ss_spec_section *section = &recipe->sections[i];
        agents += ss_section_has_agents(section) ? section->most : 0;
        obstacles += section->kind == SS_SECTION_OBSTACLE ? section->most : 0;
    }
    return ss_scenario_cost(agents, obstacles);
}

static ss_status size_task(const ss_job *job, ss_task *task, ss_error *err)
{
    const ss_job_part *part = &job->parts[task->part];
    size_t cost = 0;
    if (part->recipe) {
        cost = largest_cost(part->recipe);
        size_t left = part->first + part->count - task->first;
        size_t most = cost < SS_BLOCK_COST ? SS_BLOCK_COST / (cost ? cost : 1) : 1;
        most = most < SS_BLOCK_SCENARIOS ? most : SS_BLOCK_SCENARIOS;
        task->count = left < most ? left : most;
    } else {
        int64_t offsets[2];
        SS_TRY(ss_study_block_size(job->study, part->name, task->first, &task->count, err));
        SS_TRY(ss_study_read(job->study, part->name, ss_fields[SS_FIELD_AGENT_END], task->first, 2,
                             offsets, err));
        cost = ss_scenario_cost((uint32_t)((uint64_t)offsets[1] - (uint64_t)offsets[0]), 0);
    }
    /* Only the simulator can spread one scenario over the threads. */
    task->uses_all_threads = cost > SS_BLOCK_COST && job->algorithms.count > 0;
    return SS_OK;
}

static ss_status list_tasks(const ss_job *job, task_list *tasks, ss_error *err)
{
    for (size_t i = 0; i < job->part_count; i++) {
        const ss_job_part *part = &job->parts[i];
        for (size_t first = part->first; first < part->first + part->count;) {
            ss_task task = {.part = i, .first = first};
            SS_TRY(size_task(job, &task, err));
            if (!SS_RESERVE(tasks->items, tasks->capacity, tasks->count + 1))
                return ss_fail_memory(err);
            tasks->items[tasks->count++] = task;
            first += task.count;
        }
    }
    return SS_OK;
}

static ss_status poll(const ss_observer *observer, ss_error *err)
{
    return ss_progress(observer, "", 0, 0, err);
}

/* Check for cancellation up to 32 times a block, so after every scenario in a small block. */
static bool is_time_to_poll(size_t place, size_t count)
{
    enum { POLLS_IN_BLOCK = 32 };
    return place % (count / POLLS_IN_BLOCK + 1) == 0;
}

static ss_status generate_block(const ss_job *job, const ss_task *task, const ss_observer *observer,
                                ss_scenario_list *list, ss_error *err)
{
    for (size_t i = 0; i < task->count; i++) {
        if (is_time_to_poll(i, task->count) ||
            job->options.where) /* a constraint can make draws slow */
            SS_TRY(poll(observer, err));
        ss_scenario *scenario = NULL;
        const ss_job_part *part = &job->parts[task->part];
        int64_t index = part->indices ? part->indices[task->first + i] : (int64_t)(task->first + i);
        SS_TRY(ss_category_generate(part->recipe, job->options.seed, index, &scenario, err));
        SS_TRY(ss_scenario_list_add(list, scenario, err));
    }
    return SS_OK;
}

static ss_status plan_and_rate(const ss_job *job, const ss_job_part *part,
                               const ss_scenario_list *list, const ss_observer *observer,
                               ss_block *block, ss_error *err)
{
    double(*features)[SS_FEATURE_COUNT] = ss_bytes_extend(
        &block->outputs[SS_BLOCK_FEATURES], part->rate ? list->count * sizeof *features : 0);
    if (!features)
        return ss_fail_memory(err);
    for (size_t i = 0; i < list->count; i++) {
        if (is_time_to_poll(i, list->count))
            SS_TRY(poll(observer, err));
        ss_status status = ss_scenario_plan(list->items[i], err);
        if (status == SS_OK && part->rate)
            status = ss_features_compute(list->items[i], job->rating.paths, features[i], err);
        if (status != SS_OK) {
            ss_error_prefix(err, "%s/%lld", part->name, (long long)list->items[i]->index);
            return status;
        }
    }
    return SS_OK;
}

static ss_status predict_block(const ss_job *job, const ss_scenario_list *list,
                               const ss_observer *observer, ss_block *block, ss_error *err)
{
    size_t size = list->count * sizeof(ss_prediction);
    ss_prediction *predictions = ss_bytes_extend(&block->outputs[SS_BLOCK_PREDICTIONS], size);
    if (!predictions)
        return ss_fail_memory(err);
    memset(predictions, 0, size);
    ss_predictor predictor = {.model = job->model};
    ss_status status = SS_OK;
    for (size_t i = 0; status == SS_OK && i < list->count; i++) {
        status = ss_predict(&predictor, list->items[i], &predictions[i], err);
        if (status == SS_OK && is_time_to_poll(i, list->count))
            status = poll(observer, err);
    }
    ss_predictor_free(&predictor);
    return status;
}

static ss_status simulate_block(const ss_job *job, ss_repeats repeats, const ss_scenario_list *list,
                                int threads, const ss_observer *observer, ss_block *block,
                                ss_error *err)
{
    size_t size = job->algorithms.count * repeats.count * list->count * sizeof(ss_outcome);
    ss_outcome *outcomes = ss_bytes_extend(&block->outputs[SS_BLOCK_OUTCOMES], size);
    if (!outcomes)
        return ss_fail_memory(err);
    memset(outcomes, 0, size);
    return ss_simulate_repeats(list->items, list->count, repeats, &job->algorithms, threads,
                               observer, outcomes, err);
}

static ss_status work(void *context, const ss_task *task, int threads, const ss_observer *observer,
                      ss_block *block, ss_error *err)
{
    const ss_job *job = context;
    const ss_job_part *part = &job->parts[task->part];
    ss_scenario_list list = {0};
    ss_status status = part->recipe ? generate_block(job, task, observer, &list, err)
                                    : ss_study_read_scenarios(job->study, part->name, task->first,
                                                              task->count, &list, err);
    if (status == SS_OK)
        status = plan_and_rate(job, part, &list, observer, block, err);
    if (status == SS_OK && part->rate)
        status = predict_block(job, &list, observer, block, err);
    if (status == SS_OK && part->recipe)
        status = ss_pack(&block->scenarios, list.items, list.count, err);
    if (status == SS_OK)
        status =
            simulate_block(job, job->repeats[task->part], &list, threads, observer, block, err);
    ss_scenario_list_free(&list);
    return status;
}

static ss_status append_block(ss_job *job, const ss_job_part *part, size_t count,
                              const ss_block *block, ss_error *err)
{
    const ss_bytes *features = &block->outputs[SS_BLOCK_FEATURES];
    const ss_bytes *predictions = &block->outputs[SS_BLOCK_PREDICTIONS];
    const ss_bytes *outcomes = &block->outputs[SS_BLOCK_OUTCOMES];
    size_t repeats = job->repeats[part - job->parts].count;
    if (ss_packed_rows(&block->scenarios, SS_FIELD_INDEX) != (part->recipe ? count : 0) ||
        features->size != (part->rate ? count * SS_FEATURE_COUNT * sizeof(double) : 0) ||
        predictions->size != (part->rate ? count * sizeof(ss_prediction) : 0) ||
        outcomes->size != count * repeats * job->algorithms.count * sizeof(ss_outcome))
        return ss_fail(err, SS_EINPUT, "a block of %s was made with other settings", part->name);
    if (part->recipe)
        SS_TRY(ss_study_append_packed(job->study, part->name, &block->scenarios, err));
    if (part->rate) {
        SS_TRY(
            ss_rating_append(job->study, part->name, (const double *)features->data, count, err));
        SS_TRY(ss_predictions_append(job->study, part->name,
                                     (const ss_prediction *)predictions->data, count, err));
    }
    for (size_t i = 0; i < job->algorithms.count; i++)
        SS_TRY(ss_study_append_repeats(
            job->study, part->name, ss_algorithm_name(job->algorithms.items[i]),
            count ? (const ss_outcome *)outcomes->data + i * repeats * count : NULL, count, repeats,
            err));
    return SS_OK;
}

static ss_status store_task(ss_job *job, const ss_task *task, const ss_block *block, ss_error *err)
{
    const ss_job_part *part = &job->parts[task->part];
    SS_TRY(append_block(job, part, task->count, block, err));
    if (task->first + task->count == part->first + part->count)
        ss_study_seal(job->study, part->name);
    return SS_OK;
}

static ss_status store(void *context, const ss_task *task, ss_block *block, ss_error *err)
{
    ss_job *job = context;
    if (job->journal.path) {
        job->record.size = 0;
        SS_TRY(ss_block_serialize(block, &job->record, err));
        SS_TRY(ss_journal_write(&job->journal, &job->record, err));
    }
    return store_task(job, task, block, err);
}

/* Stores the blocks that the journal has, and moves the pipeline's start past them. */
static ss_status replay_journal(ss_job *job, ss_pipeline *pipeline, ss_block *block, ss_error *err)
{
    for (; pipeline->first_task < pipeline->task_count; pipeline->first_task++) {
        SS_TRY(ss_journal_read(&job->journal, &job->record, err));
        if (job->record.size == 0)
            break;
        SS_TRY(ss_block_deserialize(job->record.data, job->record.size, block, err));
        ss_block_warn(block, job->observer);
        SS_TRY(store_task(job, &pipeline->tasks[pipeline->first_task], block, err));
        SS_TRY(ss_study_compress(job->study, err));
        SS_TRY(ss_progress(job->observer, "resuming", pipeline->first_task, pipeline->task_count,
                           err));
    }
    if (pipeline->first_task > 0)
        ss_warn(job->observer, "resuming a stopped run, of which %zu of %zu blocks were finished",
                pipeline->first_task, pipeline->task_count);
    return SS_OK;
}

/* Replaces the datasets that the job will write for this part with empty ones. */
static ss_status begin_part(ss_job *job, const ss_job_part *part, ss_error *err)
{
    if (part->rate) {
        SS_TRY(ss_rating_begin(job->study, part->name, job->rating, err));
        SS_TRY(ss_predictions_begin(job->study, part->name, job->model, err));
    }
    for (size_t i = 0; i < job->algorithms.count; i++)
        ss_study_outdate(job->study, part->name,
                         ss_result_name(ss_algorithm_name(job->algorithms.items[i]), NULL).text);
    SS_TRY(ss_study_check_outdated(job->study, err));
    SS_TRY(append_block(job, part, 0, &(ss_block){0}, err));
    for (size_t i = 0; i < job->algorithms.count; i++)
        SS_TRY(ss_revision_store(job->study, part->name, job->algorithms.items[i], err));
    return SS_OK;
}

static ss_status finish_part(void *context, size_t place, ss_error *err)
{
    ss_job *job = context;
    const ss_job_part *part = &job->parts[place];
    return part->rate ? ss_rating_finish(job->study, part->name, err) : SS_OK;
}

static ss_status run_as_leader(ss_job *job, ss_pipeline *pipeline, ss_error *err)
{
    pipeline->study = job->study;
    for (size_t i = 0; i < job->part_count; i++)
        SS_TRY(begin_part(job, &job->parts[i], err));
    ss_block block = {0};
    ss_status status = job->journal.path ? replay_journal(job, pipeline, &block, err) : SS_OK;
    ss_block_free(&block);
    SS_TRY(status);
    SS_TRY(ss_pipeline_run(pipeline, err));
    SS_TRY(ss_for_each(job->part_count, job->options.threads, finish_part, job, err));
    for (size_t i = 0; i < job->part_count; i++)
        if (job->parts[i].rate)
            SS_TRY(ss_predictions_warn(job->study, job->parts[i].name, job->observer, err));
    return SS_OK;
}

static ss_status run_as_follower(ss_pipeline *pipeline, ss_error *err)
{
    const ss_team *team = pipeline->team;
    if (team->orders.task_count != pipeline->task_count)
        return ss_fail(err, SS_EINPUT, "rank %zu sees other files than rank 0", team->rank);
    pipeline->first_task = team->orders.first_task;
    return ss_pipeline_run(pipeline, err);
}

/* This must come before any results are dropped, because their number of repeats is kept. */
static ss_status choose_repeats(ss_job *job, ss_error *err)
{
    if (!(job->repeats = calloc(job->part_count + 1, sizeof *job->repeats)))
        return ss_fail_memory(err);
    for (size_t i = 0; i < job->part_count; i++) {
        const ss_job_part *part = &job->parts[i];
        job->repeats[i] = part->recipe ? (ss_repeats){job->options.seed, part->name, 0, 1}
                                       : ss_stored_repeats(job->study, part->name);
        if (job->options.repeats > 0)
            job->repeats[i].count = job->options.repeats;
    }
    return SS_OK;
}

ss_status ss_job_run(ss_job *job, const char *activity, ss_error *err)
{
    for (size_t i = 0; i < job->part_count && !job->model; i++)
        if (job->parts[i].rate)
            SS_TRY(ss_model_read(job->options.model, &job->model, err));
    SS_TRY(choose_repeats(job, err));
    task_list tasks = {0};
    ss_status status = list_tasks(job, &tasks, err);
    ss_pipeline pipeline = {.activity = activity,
                            .tasks = tasks.items,
                            .task_count = tasks.count,
                            .threads = job->options.threads,
                            .observer = job->observer,
                            .team = job->solo ? NULL : ss_team_joined(),
                            .context = job,
                            .work = work,
                            .store = store};
    if (status == SS_OK)
        status = pipeline.team && ss_team_follows() ? run_as_follower(&pipeline, err)
                                                    : run_as_leader(job, &pipeline, err);
    free(tasks.items);
    free(job->repeats);
    job->repeats = NULL;
    return status;
}
