/* Matching a folder's files to their scenarios, and scoring them in parallel. */
#include "core/base/array.h"
#include "sim/algorithm.h"
#include "study/parallel/pipeline.h"
#include "study/runs/keeper.h"
#include "study/score/run_files.h"
#include "study/score/run_scores.h"
#include "study/source/source.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_WARNINGS = 5, FILES_AT_ONCE = 256, NAMES_SHOWN = 3 };

typedef struct folder_job {
    const char *path;
    const ss_score_options *options;
    ss_scoring scoring;
    const ss_observer *observer; /* the caller's; the one in `scoring` limits the warnings */
    _Atomic size_t warnings;
    ss_study *edited;
    ss_source *source;
    ss_run_files files;
    ss_scored_runs runs;
    size_t first;                  /* of the runs being scored */
    ss_scenario *const *scenarios; /* of those runs, or NULL */
    ss_keepers keepers;
    ss_keeper *keeper; /* for those runs, if they are to be stored */
} folder_job;

static void pass_first_warnings(void *context, const char *message)
{
    folder_job *job = context;
    if (job->warnings++ < MOST_WARNINGS && job->observer && job->observer->warn)
        job->observer->warn(job->observer->context, message);
}

static ss_status score_run(ss_trajectory *trajectory, const ss_scoring *scoring, ss_scored_run *run,
                           ss_error *err)
{
    const ss_scenario *scenario = scoring->reading.scenario;
    /* The built-in algorithms get no more time than this either. */
    bool cut = scenario && ss_trajectory_cut(trajectory, ss_time_limit(scenario));
    SS_TRY(ss_score_run(run->path, trajectory, scoring, &run->score, err));
    run->overran = cut && run->score.outcome.arrived < run->score.agents;
    run->name = trajectory->run;
    trajectory->run = NULL;
    return SS_OK;
}

static ss_status score_runs(const folder_job *job, ss_recorded_runs *recorded,
                            const ss_scoring *scoring, ss_scored_run *first, ss_error *err)
{
    if (recorded->count > 1 && job->options->store)
        return ss_fail(
            err, SS_EINPUT,
            "%s holds %zu runs, and a study stores one; choose it, such as with --run '%s'",
            first->path, recorded->count, recorded->items->run);
    SS_TRY(ss_scoring_check_ids(first->path, recorded, scoring, err));
    const ss_scored_run unscored = *first;
    if (recorded->count > 1 && !(first->further = calloc(recorded->count - 1, sizeof *first)))
        return ss_fail_memory(err);
    SS_TRY(score_run(recorded->items, scoring, first, err));
    if (job->keeper)
        SS_TRY(ss_keeper_offer(job->keeper, first->row, first->score.outcome.quality,
                               recorded->items, err));
    for (size_t i = 1; i < recorded->count; i++) {
        ss_scored_run *run = &first->further[first->further_count++];
        *run = unscored;
        SS_TRY(score_run(&recorded->items[i], scoring, run, err));
    }
    return SS_OK;
}

static ss_status score_file(void *context, size_t place, ss_error *err)
{
    const folder_job *job = context;
    ss_scored_run *run = &job->runs.items[job->first + place];
    if (!run->path)
        return SS_OK;
    ss_scoring scoring = job->scoring;
    ss_scenario *scenario = job->scenarios ? job->scenarios[place] : NULL;
    if (scenario)
        SS_TRY(ss_scenario_plan(scenario, err));
    scoring.reading.scenario = scenario;
    ss_recorded_runs recorded;
    SS_TRY(ss_recorded_runs_read(run->path, &scoring.reading, &recorded, err));
    ss_status status = score_runs(job, &recorded, &scoring, run, err);
    ss_recorded_runs_free(&recorded);
    return status;
}

/* Puts the further runs of each file into the list, after its first. */
static ss_status list_further_runs(ss_scored_runs *runs, ss_error *err)
{
    size_t total = runs->count;
    for (size_t i = 0; i < runs->count; i++)
        total += runs->items[i].further_count;
    if (!SS_RESERVE(runs->items, runs->capacity, total))
        return ss_fail_memory(err);
    for (size_t from = runs->count, to = total; from > 0;) {
        ss_scored_run first = runs->items[--from];
        while (first.further_count > 0)
            runs->items[--to] = first.further[--first.further_count];
        free(first.further);
        first.further = NULL;
        runs->items[--to] = first;
    }
    runs->count = total;
    return SS_OK;
}

static void free_runs(ss_scored_runs *runs)
{
    for (size_t i = 0; i < runs->count; i++) {
        for (size_t k = 0; k < runs->items[i].further_count; k++)
            free(runs->items[i].further[k].name);
        free(runs->items[i].further);
        free(runs->items[i].name);
    }
    free(runs->items);
}

static ss_status score_new_runs(folder_job *job, size_t total, ss_error *err)
{
    SS_TRY(ss_for_each(job->runs.count - job->first, job->options->threads, score_file, job, err));
    job->first = job->runs.count;
    return ss_progress(job->observer, "scoring", job->runs.count, total, err);
}

static ss_status add_run(folder_job *job, ss_scored_run run, ss_error *err)
{
    if (!SS_RESERVE(job->runs.items, job->runs.capacity, job->runs.count + 1))
        return ss_fail_memory(err);
    job->runs.items[job->runs.count++] = run;
    return SS_OK;
}

static ss_status score_without_scenarios(folder_job *job, ss_error *err)
{
    for (size_t i = 0; i < job->files.count; i++) {
        SS_TRY(add_run(job, (ss_scored_run){.index = -1, .path = job->files.items[i].path}, err));
        if (job->runs.count % FILES_AT_ONCE == 0 || i + 1 == job->files.count)
            SS_TRY(score_new_runs(job, job->files.count, err));
    }
    return SS_OK;
}

static ss_status add_scenario(folder_job *job, const ss_source_block *block, size_t place,
                              ss_error *err)
{
    const ss_scenario *scenario = block->scenarios[place];
    const ss_run_file *file = NULL;
    SS_TRY(ss_run_files_claim(&job->files, block->category ? block->category : "", scenario->index,
                              &file, err));
    ss_run_file *only = job->files.items;
    if (job->files.count == 1 && only->index < 0 && ss_source_count(job->source) == 1) {
        only->claimed = true; /* its name gives no other scenario */
        file = only;
    }
    ss_run_score nobody_arrived = {.agents = scenario->agent_count,
                                   .failures = job->scoring.requirement ? scenario->agent_count : 0,
                                   .time = INFINITY,
                                   .energy = NAN,
                                   .score = INFINITY};
    return add_run(job,
                   (ss_scored_run){block->category, scenario->index, block->rows[place],
                                   file ? file->path : NULL, .score = nobody_arrived},
                   err);
}

static ss_status score_against_scenarios(folder_job *job, ss_error *err)
{
    for (;;) {
        ss_source_block block;
        SS_TRY(ss_source_next(job->source, &block, err));
        if (block.count == 0)
            return SS_OK;
        for (size_t i = 0; i < block.count; i++)
            SS_TRY(add_scenario(job, &block, i, err));
        job->scenarios = block.scenarios;
        if (job->edited)
            SS_TRY(ss_keepers_get(&job->keepers, job->edited, block.category, &job->keeper, err));
        SS_TRY(score_new_runs(job, ss_source_count(job->source), err));
    }
}

/* A count, with the first few names. */
typedef struct name_count {
    size_t count;
    char names[sizeof(ss_error) / 2];
} name_count;

static void count_name(name_count *t, const char *name)
{
    size_t used = strlen(t->names);
    if (t->count <= NAMES_SHOWN)
        snprintf(t->names + used, sizeof t->names - used, "%s%.120s", t->count ? ", " : "",
                 t->count < NAMES_SHOWN ? name : "...");
    t->count++;
}

static void warn_of(const folder_job *job, const char *what, const name_count *t)
{
    if (t->count)
        ss_warn(job->observer, "%s: %zu (%s)", what, t->count, t->names);
}

/* Drops the categories that have no file at all, and counts the other scenarios that have none. */
static void drop_categories_without_runs(folder_job *job, name_count *without_runs,
                                         name_count *missing)
{
    ss_scored_run *runs = job->runs.items;
    size_t kept = 0;
    for (size_t first = 0, end = 0; first < job->runs.count; first = end) {
        bool has_runs = false;
        for (; end < job->runs.count && runs[end].category == runs[first].category; end++)
            has_runs |= runs[end].path != NULL;
        if (!has_runs && runs[first].category)
            count_name(without_runs, runs[first].category);
        for (size_t i = first; has_runs && i < end; i++) {
            if (!runs[i].path)
                count_name(missing, ss_scored_run_name(&runs[i]).text);
            if (runs[i].path || job->options->missing_fails)
                runs[kept++] = runs[i];
        }
    }
    job->runs.count = kept;
}

static ss_status check_matching(folder_job *job, ss_error *err)
{
    const ss_score_options *options = job->options;
    name_count without_runs = {0}, missing = {0}, unmatched = {0};
    drop_categories_without_runs(job, &without_runs, &missing);
    for (size_t i = 0; i < job->files.count; i++)
        if (!job->files.items[i].claimed)
            count_name(&unmatched, job->files.items[i].path);
    if (job->runs.count == 0)
        return ss_fail(err, SS_EINPUT,
                       "no file is named CATEGORY/INDEX.ext or CATEGORY-INDEX.ext after a scenario "
                       "of %s; there is %s",
                       options->scenario, unmatched.names);
    if (missing.count && options->store && !options->missing_fails)
        return ss_fail(
            err, SS_EINPUT,
            "%s lacks the runs of %zu scenario%s (%s); add them, or count them as failed "
            "with --missing-fails",
            job->path, missing.count, missing.count == 1 ? "" : "s", missing.names);
    if (!options->selection)
        warn_of(job, "files that are named after no scenario, and are left out", &unmatched);
    warn_of(job, "categories that have no runs, and are left out", &without_runs);
    warn_of(job,
            options->missing_fails ? "scenarios that have no run, and count as failed"
                                   : "scenarios that have no run, and are left out",
            &missing);
    return SS_OK;
}

static void warn_of_overruns_and_breaches(const folder_job *job)
{
    name_count overran = {0}, breached = {0};
    for (const ss_scored_run *run = job->runs.items; run < job->runs.items + job->runs.count;
         run++) {
        if (run->overran)
            count_name(&overran, run->path);
        if (run->score.breaches)
            count_name(&breached, run->path);
    }
    if (job->warnings > MOST_WARNINGS)
        ss_warn(job->observer, "%zu more warnings are not shown", job->warnings - MOST_WARNINGS);
    warn_of(job, "runs that were cut off at the time limit", &overran);
    warn_of(job, "runs with a step into or through an obstacle, which makes that agent's quality 0",
            &breached);
}

/* The study is locked first, so that its scenarios cannot change before the runs are stored. */
static ss_status open_scenarios(folder_job *job, ss_error *err)
{
    const ss_score_options *options = job->options;
    if (options->store) {
        SS_TRY(ss_study_check_name("algorithm", options->store, err));
        SS_TRY(ss_algorithm_check_released_name(options->store, err));
    }
    if (options->store && ss_is_hdf5_file(options->scenario))
        SS_TRY(ss_study_edit(options->scenario, options->threads, &job->edited, err));
    SS_TRY(
        ss_source_open_rows(options->scenario, options->agents, job->observer, &job->source, err));
    if (options->store && !job->edited)
        return ss_fail(err, SS_EUSAGE,
                       "only a study holds results; make one with 'steerspace import'");
    return ss_source_select(job->source, options->selection, err);
}

static ss_status store_runs(const folder_job *job, ss_table **table, ss_error *err)
{
    const char *name = job->options->store;
    const ss_scored_run *runs = job->runs.items;
    SS_TRY(ss_runs_store(&job->runs, job->edited, name, job->options->force, table, err));
    for (size_t i = 0; i < job->runs.count; i++)
        if (i == 0 || runs[i].category != runs[i - 1].category)
            SS_TRY(ss_keepers_store(&job->keepers, job->edited, runs[i].category, name,
                                    job->observer, err));
    return SS_OK;
}

static ss_status score_folder(folder_job *job, ss_table **table, ss_error *err)
{
    const ss_score_options *options = job->options;
    if (options->scenario)
        SS_TRY(open_scenarios(job, err));
    bool indices_only = job->source && !ss_source_study(job->source);
    SS_TRY(ss_run_files_list(job->path, indices_only, &job->files, err));
    SS_TRY(job->source ? score_against_scenarios(job, err) : score_without_scenarios(job, err));
    if (job->source)
        SS_TRY(check_matching(job, err));
    SS_TRY(list_further_runs(&job->runs, err));
    warn_of_overruns_and_breaches(job);
    if (options->store)
        return store_runs(job, table, err);
    return ss_runs_table(&job->runs, job->scoring.requirement != NULL, table, err);
}

ss_status ss_score_folder(const char *path, const ss_score_options *options,
                          const ss_scoring *scoring, ss_table **table, size_t *failures,
                          ss_error *err)
{
    folder_job job = {.path = path,
                      .options = options,
                      .scoring = *scoring,
                      .observer = scoring->reading.observer};
    ss_observer limited = {.warn = pass_first_warnings, .context = &job};
    job.scoring.reading.observer = &limited;
    *table = NULL;
    ss_status status = score_folder(&job, table, err);
    *failures = 0;
    for (size_t i = 0; i < job.runs.count; i++)
        *failures += job.runs.items[i].score.failures > 0;
    ss_source_close(job.source);
    status = ss_study_close(job.edited, status, err);
    ss_run_files_free(&job.files);
    free_runs(&job.runs);
    ss_keepers_free(&job.keepers);
    if (status != SS_OK) {
        ss_table_free(*table);
        *table = NULL;
    }
    return status;
}
