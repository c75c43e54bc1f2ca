/* The stage that makes a study from scenario files: each file is a task. */
#include "core/scenario/unreachable_goals.h"
#include "io/scenario/file.h"
#include "io/scenario/maps/floor_plan.h"
#include "study/job/job.h"
#include "study/job/stage_tables.h"
#include "study/parallel/options.h"
#include "study/stored/copy.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct import {
    ss_job *job;
    const char *const *files;
    int64_t next_index;
} import;

static ss_status plan_file(const char *path, const ss_scenario_list *list,
                           const ss_observer *observer, ss_error *err)
{
    for (size_t i = 0; i < list->count; i++) {
        ss_name name;
        if (list->count > 1)
            snprintf(name.text, sizeof name.text, "%s/%zu", path, i);
        else
            snprintf(name.text, sizeof name.text, "%s", path);
        SS_TRY(ss_progress(observer, "", 0, 0, err));
        ss_status status = ss_scenario_plan(list->items[i], err);
        if (status != SS_OK) {
            ss_error_prefix(err, "%s", name.text);
            return status;
        }
        ss_warn_unreachable_goals(list->items[i], name.text, observer);
    }
    return SS_OK;
}

static ss_status read_file(void *context, const ss_task *task, int threads,
                           const ss_observer *observer, ss_block *block, ss_error *err)
{
    (void)threads;
    const import *state = context;
    const char *path = state->files[task->part];
    if (ss_is_hdf5_file(path))
        return ss_fail(err, SS_EINPUT, "%s is an HDF5 file; import takes scenario files", path);
    ss_scenario_list list = {0};
    ss_status status =
        ss_scenario_file_read_rows(path, state->job->options.agents, observer, &list, err);
    ss_explain_if_floor_plan(status, path, err);
    if (status == SS_OK)
        status = plan_file(path, &list, observer, err);
    if (status == SS_OK)
        status = ss_pack(&block->scenarios, list.items, list.count, err);
    ss_scenario_list_free(&list);
    return status;
}

static ss_status store_file(void *context, const ss_task *task, ss_block *block, ss_error *err)
{
    (void)task;
    import *state = context;
    int64_t *indices = ss_packed_at(&block->scenarios, SS_FIELD_INDEX, 0);
    for (size_t i = 0; i < ss_packed_rows(&block->scenarios, SS_FIELD_INDEX); i++)
        indices[i] = state->next_index++;
    return ss_study_append_packed(state->job->study, state->job->parts[0].name, &block->scenarios,
                                  err);
}

static ss_status read_files(ss_job *job, const char *const *files, size_t count, ss_error *err)
{
    ss_task *tasks = calloc(count, sizeof *tasks);
    if (!tasks)
        return ss_fail_memory(err);
    for (size_t i = 0; i < count; i++)
        tasks[i] = (ss_task){.part = i, .count = 1};
import state = {.job = job, .files = files };
    const ss_pipeline pipeline = {.activity = "importing",
                                  .tasks = tasks,
                                  .task_count = count,
                                  .threads = job->options.threads,
                                  .observer = job->observer,
                                  .study = job->study,
                                  .context = &state,
                                  .work = read_file,
                                  .store = store_file};
    ss_status status = ss_pipeline_run(&pipeline, err);
    free(tasks);
    return status;
}

static ss_status import_files(ss_job *job, const char *path, const char *const *files, size_t count,
                              ss_table **table, ss_error *err)
{
    const char *category = job->options.name ? job->options.name : "imported";
    if (count == 0)
        return ss_fail(err, SS_EUSAGE, "there is no file to import");
    SS_TRY(ss_study_check_name("category", category, err));
    if (strchr(category, ','))
        return ss_fail(err, SS_EUSAGE, "the category name '%s' must not have a comma", category);
    for (size_t i = 0; i < count; i++)
        SS_TRY(ss_refuse_same_file(path, files[i], err));
    SS_TRY(ss_job_add_part(job, (ss_job_part){.name = category}, err));
    SS_TRY(ss_study_create(path, job->options.force, job->options.threads, &job->study, err));
    SS_TRY(ss_study_add_category(job->study, category, err));
    SS_TRY(ss_study_set_text(job->study, category, NULL, "version", ss_version(), err));
    SS_TRY(read_files(job, files, count, err));
    return ss_contents_table(job, table, err);
}

ss_status ss_import(const char *study, const char *const *files, size_t file_count,
                    const ss_study_options *options, const ss_observer *observer, ss_table **table,
                    ss_error *err)
{
    SS_TRY(ss_check_stage(options, table, err));
    SS_NEED(study);
    SS_NEED_TEXTS(files, file_count);
    ss_job job = ss_job_begin(options, observer, table);
    return ss_job_end(&job, import_files(&job, study, files, file_count, table, err), table, err);
}
