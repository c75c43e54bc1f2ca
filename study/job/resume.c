#include "study/job/resume.h"

#include "io/file/temp_files.h"
#include "io/study/lock.h"
#include "io/study/rows/scenarios.h"
#include "study/source/model_file.h"
#include "study/source/predictions.h"
#include "study/stored/repeats.h"
#include "study/stored/revision.h"

#include <stdlib.h>

static uint64_t repeats_of(const ss_job *job)
{
    return job->options.repeats > 0 ? job->options.repeats : 1;
}

static bool add_text(ss_bytes *bytes, const char *text)
{
    return ss_bytes_add(bytes, text ? text : "", text ? strlen(text) + 1 : 1);
}

/* Serializes the settings that affect the blocks. The weights and the panel are used only later. */
static bool describe_settings(const ss_job *job, ss_bytes *settings)
{
    const ss_study_options *options = &job->options;
    const uint64_t numbers[] = {options->seed,        options->count,    options->shard,
                                options->shard_count, job->rating.paths, SS_BLOCK_SCENARIOS,
                                SS_BLOCK_COST,        job->part_count,   repeats_of(job)};
    const ss_model_id model = ss_model_identify(job->model);
    bool fits = add_text(settings, ss_version()) && add_text(settings, model.text) &&
                add_text(settings, options->where) &&
                ss_bytes_add(settings, numbers, sizeof numbers);
    for (size_t i = 0; i < job->part_count && fits; i++)
        fits = add_text(settings, job->parts[i].name) &&
               add_text(settings, ss_category_text(job->parts[i].recipe));
    for (size_t i = 0; i < job->algorithms.count && fits; i++) {
        int revision = ss_algorithm_revision(job->algorithms.items[i]);
        fits = add_text(settings, ss_algorithm_name(job->algorithms.items[i])) &&
               ss_bytes_add(settings, &revision, sizeof revision);
    }
    return fits;
}

static ss_status open_or_reset_journal(ss_job *job, const char *path, const ss_bytes *settings,
                                       ss_error *err)
{
    const ss_bytes *found = &job->record;
    SS_TRY(ss_journal_open(&job->journal, path, err));
    if (!job->options.resume)
        ss_temp_files_list(job->journal.path);
    SS_TRY(ss_journal_read(&job->journal, &job->record, err));
    if (found->size > 0 && job->options.resume) {
        if (found->size == settings->size && memcmp(found->data, settings->data, found->size) == 0)
            return SS_OK;
        if (!job->options.force) {
            ss_journal_close(&job->journal, true);
            return ss_fail(err, SS_EINPUT,
                           "the stopped run of %s had other settings; give the same ones, or leave "
                           "out --resume to start afresh",
                           path);
        }
    }
    if (found->size > 0)
        ss_warn(job->observer, "a stopped run of %s is discarded%s", path,
                job->options.resume ? ", as its settings differ"
                                    : "; --resume would have gone on with it");
    ss_journal_rewind(&job->journal);
    return ss_journal_write(&job->journal, settings, err);
}

ss_status ss_resume_open_journal(ss_job *job, const char *path, ss_error *err)
{
    ss_bytes settings = {0};
    ss_status status = describe_settings(job, &settings)
                           ? open_or_reset_journal(job, path, &settings, err)
                           : ss_fail_memory(err);
    free(settings.data);
    return status;
}

static bool has_text(ss_study *study, const char *category, const char *name, const char *key,
                     const char *wanted)
{
    return strcmp(ss_study_get_text(study, category, name, key, ""), wanted ? wanted : "") == 0;
}

static bool is_finished(const ss_job *job, const ss_job_part *part)
{
    const ss_study_options *options = &job->options;
    ss_study *study = job->study;
    ss_attribute shard = ss_study_get(study, part->name, NULL, "shard");
    ss_rating rating;
    bool same =
        has_text(study, part->name, NULL, "spec", ss_category_text(part->recipe)) &&
        has_text(study, part->name, NULL, "where", options->where) &&
        ss_study_get_integer(study, part->name, NULL, "seed", -1) == (int64_t)options->seed &&
        ss_study_get_integer(study, part->name, NULL, "count", -1) == (int64_t)options->count &&
        ss_study_scenario_count(study, part->name) == part->count &&
        has_text(study, part->name, "complexity", "weights_asked",
                 options->weights ? options->weights : "fit") &&
        ss_rating_stored(study, part->name, &rating, NULL) == SS_OK &&
        ss_stored_repeats(study, part->name).count == repeats_of(job) &&
        rating.paths == job->rating.paths && ss_is_predicted(study, part->name, job->model);
    for (size_t i = 0; i < job->algorithms.count; i++) {
        const char *name = ss_algorithm_name(job->algorithms.items[i]);
        same &= ss_study_has_results(study, part->name, name) &&
                (ss_algorithm_is_built_in(job->algorithms.items[i])
                     ? !ss_revision_differs(study, part->name, name)
                     : ss_is_namesake(study, part->name, name) == ss_algorithm_name_was_free(name));
    }
    if (options->shard_count == 0)
        return same && ss_study_has(study, part->name, "analysis") &&
               (!options->panel ||
                has_text(study, part->name, "analysis", "panel", options->panel));
    return same && shard.count == 2 && shard.integers && shard.integers[0] == options->shard &&
           shard.integers[1] == options->shard_count;
}

ss_status ss_resume_open_finished(ss_job *job, const char *path, ss_error *err)
{
    SS_TRY(ss_study_open(path, &job->study, err));
    bool same = ss_study_category_count(job->study) == job->part_count;
    for (size_t i = 0; i < job->part_count && same; i++)
        same = is_finished(job, &job->parts[i]);
    if (!same)
        return ss_fail(err, SS_EIO,
                       "%s already exists, and was made with other settings or other revisions of "
                       "its algorithms; use --force to replace it",
                       path);
    ss_warn(job->observer, "%s is complete already", path);
    /* The run may have been killed after renaming its study but before removing its journal. */
    ss_study_lock lock = {0};
    if (ss_study_lock_take(&lock, path, NULL) == SS_OK &&
        ss_journal_open(&job->journal, path, NULL) == SS_OK)
        ss_journal_close(&job->journal, false);
    ss_study_lock_release(&lock);
    return SS_OK;
}
