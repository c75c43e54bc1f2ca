#include "study/analysis.h"

#include "analyze/kmeans.h"
#include "study/findings.h"
#include "study/options.h"

#include <steerspace/analysis.h>

#include <omp.h>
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
    ss_name name;
    snprintf(name.text, sizeof name.text, "analysis/%s", ss_set_names[set]);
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
    SS_TRY(ss_panel_read(study, category, panel, "quality", &quality, err));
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

ss_status ss_analysis_store(ss_study *study, const char *category, const char *panel,
                            const ss_observer *observer, ss_error *err)
{
    ss_panel members;
    SS_TRY(choose_panel(study, category, panel, observer, &members, err));
    bool cuts_sets = !keeps_sets(study, category);
    if (cuts_sets)
        ss_study_outdate(study, category, "analysis");
    SS_TRY(store_quality(study, category, &members, cuts_sets, err));
    return lacks_clusters(study, category) ? store_clusters(study, category, err) : SS_OK;
}

static bool has_results(ss_study *study, const char *category)
{
    return ss_study_algorithm_count(study, category) > 0;
}

static bool is_due(ss_study *study, const char *category, const ss_analyze_options *options)
{
    bool complete = ss_has_sets(study, category) && !lacks_clusters(study, category) &&
                    ss_study_has(study, category, "analysis/quality");
    bool stays = options->only_missing || (keeps_sets(study, category) && !options->panel);
    return has_results(study, category) && !(complete && stays);
}

/* Looks before taking the lock, so that a file which needs no change may be read-only. */
static ss_status find_work(const char *path, const ss_analyze_options *options, bool *any_due,
                           ss_error *err)
{
    ss_study *study = NULL;
    SS_TRY(ss_study_open(path, &study, err));
    bool any_results = false;
    for (size_t i = 0; i < ss_study_category_count(study); i++) {
        any_results |= has_results(study, ss_study_category(study, i));
        *any_due |= is_due(study, ss_study_category(study, i), options);
    }
    ss_status status = SS_OK;
    if (!any_results && !options->only_missing)
        status = ss_fail(err, SS_EINPUT,
                         "%s has no results yet; run 'steerspace simulate %s' first", path, path);
    return ss_study_close(study, status, err);
}

static const char *panel_for(ss_study *study, const char *category,
                             const ss_analyze_options *options, const ss_observer *observer)
{
    if (options->panel)
        return options->panel;
    const char *stored = ss_stored_panel(study, category);
    ss_panel usual;
    if (options->only_missing || keeps_sets(study, category) ||
        !ss_panel_pick(study, category, SS_DEFAULT_PANEL, &usual))
        return stored;
    if (strcmp(stored, SS_DEFAULT_PANEL) != 0)
        ss_warn(observer, "%s: the default panel takes the place of %s", category, stored);
    return SS_DEFAULT_PANEL;
}

ss_status ss_analyze(const char *study, const ss_analyze_options *options,
                     const ss_observer *observer, ss_error *err)
{
    ss_analyze_options chosen = ss_analyze_defaults();
    ss_take_options(&chosen, sizeof chosen, options);
    bool any_due = false;
    SS_TRY(find_work(study, &chosen, &any_due, err));
    if (!any_due)
        return SS_OK;
    ss_study *file = NULL;
    SS_TRY(ss_study_edit(study, chosen.threads > 0 ? chosen.threads : omp_get_max_threads(), &file,
                         err));
    ss_status status = SS_OK;
    for (size_t i = 0, count = ss_study_category_count(file); status == SS_OK && i < count; i++) {
        const char *category = ss_study_category(file, i);
        if (is_due(file, category, &chosen))
            status = ss_analysis_store(file, category, panel_for(file, category, &chosen, observer),
                                       observer, err);
        if (status == SS_OK)
            status = ss_progress(observer, "analysing", i + 1, count, err);
    }
    return ss_study_close(file, status, err);
}
