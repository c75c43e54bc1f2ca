#include "study/stages/analysis.h"

#include "analyze/stats/kmeans.h"
#include "study/parallel/options.h"
#include "study/robots/results.h"
#include "study/runs/keeper.h"
#include "study/stored/category_choice.h"
#include "study/stored/category_results.h"
#include "study/stored/revision.h"
#include "study/stored/witnesses.h"

#include <steerspace/analysis.h>

#include <stdlib.h>
#include <string.h>

static bool keeps_sets(ss_study *study, const char *category)
{
    return ss_study_is_extract(study, category) && ss_has_sets(study, category);
}

static ss_status store_set(ss_study *study, const char *category, const ss_sets *sets, int set,
                           ss_error *err)
{
    size_t count = sets->count[set];
    int64_t *rows = calloc(count + 1, sizeof *rows);
    if (!rows)
        return ss_fail_memory(err);
    for (size_t i = 0; i < count; i++)
        rows[i] = (int64_t)sets->rows[set][i];
    ss_name name = ss_set_dataset(set);
    const ss_dataset dataset = {.name = name.text, .type = SS_INT64};
    ss_status status = ss_study_write(study, category, dataset, count, rows, err);
    free(rows);
    if (status != SS_OK || count == 0)
        return status;
    return ss_study_set_real(study, category, "analysis", ss_threshold_keys[set],
                             sets->threshold[set], err);
}

static ss_status store_sets(ss_study *study, const char *category, const ss_panel *panel,
                            const double *quality, ss_error *err)
{
    char *text = ss_panel_text(panel);
    ss_status status = text ? ss_study_set_text(study, category, "analysis", "panel", text, err)
                            : ss_fail_memory(err);
    free(text);
    if (status == SS_OK)
        status = ss_revisions_record(study, category, "analysis", "panel_revisions", panel->names,
                                     panel->count, err);
    ss_sets sets = {0};
    if (status == SS_OK)
        status = ss_sets_cut(quality, ss_study_scenario_count(study, category), &sets, err);
    for (int set = 0; status == SS_OK && set < SS_SET_REST; set++)
        status = store_set(study, category, &sets, set, err);
    ss_sets_free(&sets);
    return status;
}

static ss_status store_quality(ss_study *study, const char *category, const ss_panel *panel,
                               bool with_sets, ss_error *err)
{
    const ss_dataset dataset = {.name = "analysis/quality", .type = SS_REAL};
    size_t count = ss_study_scenario_count(study, category);
    double *quality = NULL;
    SS_TRY(ss_panel_read(study, category, panel, SS_RESULT_QUALITY, &quality, err));
    ss_status status = ss_study_write(study, category, dataset, count, quality, err);
    if (status == SS_OK && with_sets)
        status = store_sets(study, category, panel, quality, err);
    free(quality);
    return status;
}

static bool lacks_clusters(ss_study *study, const char *category)
{
    return ss_study_has(study, category, "complexity/score") &&
           !ss_study_has(study, category, "analysis/cluster");
}

static ss_status store_clusters(ss_study *study, const char *category, ss_error *err)
{
    const ss_dataset dataset = {.name = "analysis/cluster", .type = SS_BYTE};
    size_t count = ss_study_scenario_count(study, category);
    double *scores = NULL;
    SS_TRY(ss_study_read_column(study, category, "complexity/score", 0, &scores, err));
    uint8_t *clusters = malloc(count + 1);
    ss_status status = clusters ? ss_kmeans_1d(scores, count, SS_CLUSTER_COUNT, clusters, err)
                                : ss_fail_memory(err);
    if (status == SS_OK)
        status = ss_study_write(study, category, dataset, count, clusters, err);
    free(clusters);
    free(scores);
    return status;
}

static ss_status choose_panel(ss_study *study, const char *category, const char *list,
                              const ss_observer *observer, ss_panel *panel, ss_error *err)
{
    if (keeps_sets(study, category)) {
        const char *stored = ss_stored_panel(study, category);
        if (list && strcmp(list, stored) != 0)
            ss_warn(observer, "%s is an extract, and keeps its sets and their panel, %s", category,
                    stored);
        list = stored;
    }
    if (list)
        return ss_panel_parse(study, category, list, panel, err);
    ss_panel_pick(study, category, SS_DEFAULT_PANEL, panel);
    if (panel->count == 0)
        *panel = ss_panel_of_all(study, category);
    if (panel->count == 0)
        return ss_fail(err, SS_EINPUT, "%s: %s has no results to analyse", ss_study_path(study),
                       category);
    return SS_OK;
}

/* Stores analysis/ for a category with results. A NULL `panel` means those of SS_DEFAULT_PANEL that
 * have results, or else all that have. An extract keeps its sets and its panel. */
static ss_status store_analysis(ss_study *study, const char *category, const char *panel,
                                const ss_observer *observer, ss_error *err)
{
    ss_panel members;
    SS_TRY(choose_panel(study, category, panel, observer, &members, err));
    bool cuts_sets = !keeps_sets(study, category);
    if (cuts_sets)
        ss_study_outdate(study, category, "analysis");
    SS_TRY(store_quality(study, category, &members, cuts_sets, err));
    if (cuts_sets)
        SS_TRY(ss_warn_of_unkept_failures(study, category, observer, err));
    return lacks_clusters(study, category) ? store_clusters(study, category, err) : SS_OK;
}

static bool has_results(ss_study *study, const char *category)
{
    return ss_study_algorithm_count(study, category) > 0;
}

/* Results that have a protocol are a panel only if they are named. */
static bool has_panel(ss_study *study, const char *category, const char *panel)
{
    return has_results(study, category) || (panel && ss_study_result(study, category, 0));
}

typedef struct analysis_job {
    ss_study_options options;
    const ss_observer *observer;
    bool only_missing;
} analysis_job;

static bool needs_analysis(const analysis_job *job, ss_study *study, const char *category)
{
    bool complete = ss_has_sets(study, category) && !lacks_clusters(study, category) &&
                    ss_study_has(study, category, "analysis/quality");
    bool keep_existing = job->only_missing || (keeps_sets(study, category) && !job->options.panel);
    return has_panel(study, category, job->options.panel) && !(complete && keep_existing);
}

/* Checks without the write lock, so that a file which needs no change may be read-only. */
static ss_status find_work(const analysis_job *job, const char *path, bool *any_needed,
                           ss_error *err)
{
    ss_study *study = NULL;
    SS_TRY(ss_study_open(path, &study, err));
    bool *chosen = NULL, any_results = false;
    ss_status status = ss_choose_categories(study, job->options.categories, &chosen, err);
    for (size_t i = 0; status == SS_OK && i < ss_study_category_count(study); i++) {
        any_results |= chosen[i] && has_results(study, ss_study_category(study, i));
        *any_needed |= chosen[i] && needs_analysis(job, study, ss_study_category(study, i));
    }
    free(chosen);
    if (status == SS_OK && !any_results && !job->only_missing && !ss_has_robots(study))
        status = ss_fail(err, SS_EINPUT,
                         "%s has no results yet; run 'steerspace simulate %s' first", path, path);
    return ss_study_close(study, status, err);
}

static const char *panel_for(const analysis_job *job, ss_study *study, const char *category)
{
    if (job->options.panel)
        return job->options.panel;
    if (ss_has_witnesses(study, category) && !ss_has_sets(study, category))
        return NULL; /* a hard set may have been chosen by any algorithms */
    const char *stored = ss_stored_panel(study, category);
    ss_panel default_panel;
    if (job->only_missing || keeps_sets(study, category) ||
        !ss_panel_pick(study, category, SS_DEFAULT_PANEL, &default_panel))
        return stored;
    if (strcmp(stored, SS_DEFAULT_PANEL) != 0)
        ss_warn(job->observer, "%s: the default panel takes the place of %s", category, stored);
    return SS_DEFAULT_PANEL;
}

static ss_status analyze(const analysis_job *job, const char *path, ss_error *err)
{
    bool *chosen = NULL, any_needed = false;
    SS_TRY(find_work(job, path, &any_needed, err));
    if (!any_needed)
        return SS_OK;
    ss_study *study = NULL;
    SS_TRY(ss_study_edit(path, job->options.threads, &study, err));
    ss_status status = ss_choose_categories(study, job->options.categories, &chosen, err);
    for (size_t i = 0, count = ss_study_category_count(study); status == SS_OK && i < count; i++) {
        const char *category = ss_study_category(study, i);
        if (chosen[i] && needs_analysis(job, study, category))
            status = store_analysis(study, category, panel_for(job, study, category), job->observer,
                                    err);
        if (status == SS_OK)
            status = ss_progress(job->observer, "analysing", i + 1, count, err);
    }
    free(chosen);
    return ss_study_close(study, status, err);
}

ss_status ss_analysis_complete(const char *study, const ss_study_options *options,
                               const ss_observer *observer, ss_error *err)
{
    const analysis_job job = {ss_take_study_options(options), observer, .only_missing = true};
    return analyze(&job, study, err);
}

ss_status ss_analyze(const char *study, const ss_study_options *options,
                     const ss_observer *observer, ss_table **table, ss_error *err)
{
    SS_TRY(ss_check_stage(options, table, err));
    SS_NEED(study);
    const analysis_job job = {ss_take_study_options(options), observer, .only_missing = false};
    SS_TRY(analyze(&job, study, err));
    return table ? ss_analysis_table(study, NULL, job.options.categories, observer, table, err)
                 : SS_OK;
}

static ss_status analyze_part(void *context, size_t place, ss_error *err)
{
    ss_job *job = context;
    const char *category = job->parts[place].name;
    SS_TRY(ss_progress(job->observer, "analysing", place, job->part_count, err));
    if (!has_panel(job->study, category, job->options.panel))
        return SS_OK;
    return store_analysis(job->study, category, job->options.panel, job->observer, err);
}

ss_status ss_job_analyze(ss_job *job, ss_error *err)
{
    return ss_for_each(job->part_count, job->options.threads, analyze_part, job, err);
}
