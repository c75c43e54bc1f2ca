#include "study/tables/analysis_table.h"

#include "core/base/arguments.h"
#include "core/base/array.h"
#include "core/text/suggest.h"
#include "study/robots/results.h"
#include "study/stored/category_choice.h"
#include "study/stored/revision.h"
#include "study/stored/witnesses.h"
#include "study/tables/behaviours.h"
#include "study/tables/selection_bias.h"

#include <steerspace/analysis.h>

#include <stdlib.h>
#include <string.h>

static const ss_table_kind *const kinds[] = {
    &ss_summary_table,      &ss_means_table,    &ss_held_out_table, &ss_stability_table,
    &ss_thresholds_table,   &ss_sets_table,     &ss_clusters_table, &ss_feature_clusters_table,
    &ss_correlations_table, &ss_outcomes_table, &ss_families_table, &ss_behaviours_table,
    &ss_leaderboard_table,  &ss_robots_table};

ss_status ss_table_kind_find(const char *name, const ss_table_kind **kind, ss_error *err)
{
    const char *names[SS_COUNT(kinds)];
    for (size_t i = 0; i < SS_COUNT(kinds); i++) {
        *kind = kinds[i];
        names[i] = kinds[i]->name;
        if (strcasecmp(names[i], name) == 0)
            return SS_OK;
    }
    return ss_fail_unknown(err, SS_EUSAGE, "table", name, names, SS_COUNT(names));
}

const ss_table_kind *ss_default_table_kind(ss_study *study)
{
    if (ss_is_hard_set(study))
        return &ss_leaderboard_table;
    const char *category;
    for (size_t i = 0; (category = ss_study_category(study, i)); i++)
        if (ss_study_algorithm_count(study, category) > 0 || ss_has_sets(study, category))
            return &ss_summary_table;
    return ss_has_robots(study) ? &ss_robots_table : &ss_summary_table;
}

/* The command that must run before the category can have such a table, or NULL. */
static const char *missing_stage(const ss_table_kind *kind, ss_study *study, const char *category)
{
    if (kind->needs_complexity && !ss_study_has(study, category, "complexity/score"))
        return "complexity";
    if (kind->needs_sets && !ss_has_sets(study, category))
        return ss_study_algorithm_count(study, category) > 0 ? "analyze" : "simulate";
    return NULL;
}

bool ss_table_kind_applies(const ss_table_kind *kind, ss_study *study)
{
    for (size_t i = 0; i < ss_study_category_count(study); i++)
        if (!missing_stage(kind, study, ss_study_category(study, i)))
            return true;
    return false;
}

static ss_status add_category(const ss_table_kind *kind, ss_study *study, const char *category,
                              ss_table *table, ss_error *err)
{
    ss_category_results results;
    ss_status status = ss_category_results_open(study, category, &results, err);
    if (status == SS_OK)
        status = kind->add_algorithm ? kind->add_algorithm(&results, NULL, table, err)
                                     : kind->add_rows(&results, table, err);
    size_t count = kind->add_algorithm ? ss_study_algorithm_count(study, category) : 0;
    for (size_t i = 0; status == SS_OK && i < count; i++)
        status = kind->add_algorithm(&results, ss_study_algorithm(study, category, i), table, err);
    const char *name;
    for (size_t i = 0;
         status == SS_OK && kind->lists_robots && (name = ss_study_result(study, category, i)); i++)
        if (*ss_study_result_protocol(study, category, name)) {
            ss_table_add_note(
                table,
                "%s steered only a robot, so its row does not compare; --table robots ranks it.",
                name);
            status = kind->add_algorithm(&results, name, table, err);
        }
    ss_category_results_close(&results);
    return status;
}

typedef struct category_list {
    ss_study *study;
    bool *wanted; /* for each of the study's categories */
} category_list;

/* Names the panel once if all categories share it, and otherwise for each. */
static void note_panels(const ss_table_kind *kind, category_list list, ss_table *table)
{
    const char *first = NULL;
    for (size_t i = 0; i < ss_study_category_count(list.study); i++) {
        const char *category = ss_study_category(list.study, i);
        if (!list.wanted[i] || missing_stage(kind, list.study, category))
            continue;
        const char *panel = ss_stored_panel(list.study, category);
        if (!first)
            ss_table_add_note(table, "The panel is %s.", first = panel);
        else if (strcmp(panel, first) != 0)
            ss_table_add_note(table, "In %s the panel is %s.", category, panel);
    }
}

static ss_status add_categories(const ss_table_kind *kind, category_list list,
                                const ss_observer *observer, ss_table *table, ss_error *err)
{
    const char *stage = "generate", *path = ss_study_path(list.study);
    size_t count = ss_study_category_count(list.study), added = 0;
    for (size_t i = 0; i < count; i++) {
        const char *category = ss_study_category(list.study, i);
        const char *missing = missing_stage(kind, list.study, category);
        SS_TRY(ss_progress(observer, "tabulating", i, count, err));
        if (list.wanted[i] && missing) {
            stage = missing;
            ss_table_add_note(table, "%s is left out: it needs 'steerspace %s' first.", category,
                              stage);
        } else if (list.wanted[i]) {
            SS_TRY(add_category(kind, list.study, category, table, err));
            added++;
        }
    }
    if (added == 0)
        return ss_fail(err, SS_EINPUT, "%s: for the table '%s', run 'steerspace %s %s' first", path,
                       kind->name, stage, path);
    return SS_OK;
}

ss_status ss_table_kind_make(const ss_table_kind *kind, ss_study *study, const char *categories,
                             const ss_observer *observer, ss_table **table, ss_error *err)
{
    ss_table *made = ss_table_create(NULL, 0);
    category_list list = {.study = study};
    ss_status status = ss_choose_categories(study, categories, &list.wanted, err);
    if (status == SS_OK && kind->fill) {
        status = kind->fill(study, list.wanted, made, err);
        ss_revisions_note(study, made);
    } else if (status == SS_OK) {
        if (kind->needs_sets)
            note_panels(kind, list, made);
        kind->begin(made);
        status = add_categories(kind, list, observer, made, err);
    }
    free(list.wanted);
    return ss_table_finish(made, status, table, err);
}

ss_status ss_analysis_summary(ss_study *study, ss_table **table, ss_error *err)
{
    return ss_table_kind_make(&ss_summary_table, study, NULL, NULL, table, err);
}

ss_status ss_analysis_table(const char *study, const char *name, const char *categories,
                            const ss_observer *observer, ss_table **table, ss_error *err)
{
    SS_NEED_OUTPUT(table);
    SS_NEED(study);
    SS_TRY(ss_threads_begin(NULL, err));
    const ss_table_kind *kind = NULL;
    ss_study *file = NULL;
    if (name)
        SS_TRY(ss_table_kind_find(name, &kind, err));
    SS_TRY(ss_study_open(study, &file, err));
    ss_status status = ss_revisions_warn(file, observer, err);
    if (status == SS_OK)
        status = ss_table_kind_make(kind ? kind : ss_default_table_kind(file), file, categories,
                                    observer, table, err);
    return ss_study_close(file, status, err);
}
