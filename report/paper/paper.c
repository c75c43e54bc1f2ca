#include "report/paper/paper.h"

#include "core/base/array.h"
#include "study/stored/columns.h"
#include "study/stored/witnesses.h"
#include "study/tables/analysis_table.h"

#include <string.h>

enum { LONGEST_IN_FILE_NAME = 60 };

/* A name that is not all lower-case letters, digits and hyphens is simplified, and gets '+' and
 * the category's number. File names are then unique even where the file system ignores case. */
static ss_paper_scope scope_of_one(const char *category, size_t place)
{
    ss_paper_scope scope = {.categories = {category}, .count = 1, .suffix = "-"};
    size_t length = 1;
    for (const char *at = category; *at && length <= LONGEST_IN_FILE_NAME; at++) {
        char letter = (char)(*at >= 'A' && *at <= 'Z' ? *at - 'A' + 'a' : *at);
        if (strchr("abcdefghijklmnopqrstuvwxyz0123456789-", letter))
            scope.suffix[length++] = letter;
        else if (scope.suffix[length - 1] != '-')
            scope.suffix[length++] = '-';
    }
    if (strcmp(scope.suffix + 1, category) != 0)
        snprintf(scope.suffix + length, sizeof scope.suffix - length, "+%zu", place + 1);
    return scope;
}

static ss_status write_pages(ss_paper_writer *writer, ss_error *err)
{
    size_t count = ss_study_category_count(writer->study);
    for (size_t first = 0; first < count; first += SS_CATEGORIES_A_PAGE) {
        ss_paper_scope *scope = &writer->scope;
        *scope = (ss_paper_scope){0};
        for (size_t i = first; i < count && scope->count < SS_CATEGORIES_A_PAGE; i++)
            scope->categories[scope->count++] = ss_study_category(writer->study, i);
        if (first > 0)
            snprintf(scope->suffix, sizeof scope->suffix, "-%zu", first / SS_CATEGORIES_A_PAGE + 1);
        SS_TRY(ss_paper_scenarios_figure(writer, err));
        SS_TRY(ss_paper_hardest_figure(writer, err));
        SS_TRY(ss_paper_quality_figure(writer, err));
        SS_TRY(ss_paper_prediction_figure(writer, err));
        SS_TRY(ss_paper_set_tables(writer, err));
    }
    return SS_OK;
}

static bool is_rated(ss_study *study, const char *category)
{
    return ss_stored_has(study, category, SS_STORED_COMPLEXITY) &&
           ss_study_scenario_count(study, category) > 0;
}

/* There is one features figure. It prefers "representative", the category that SteerPlex used. */
static ss_status write_features_figure(ss_paper_writer *writer, ss_error *err)
{
    const char *chosen = is_rated(writer->study, "representative") ? "representative" : NULL;
    for (size_t i = ss_study_category_count(writer->study); !chosen && i-- > 0;)
        if (is_rated(writer->study, ss_study_category(writer->study, i)))
            chosen = ss_study_category(writer->study, i);
    writer->scope = (ss_paper_scope){.categories = {chosen}, .count = 1};
    return chosen ? ss_paper_features_figure(writer, err) : SS_OK;
}

static ss_status write_all(ss_paper_writer *writer, const ss_trouble *troubles,
                           const ss_observer *observer, ss_error *err)
{
    SS_TRY(ss_paper_methods(writer, err));
    SS_TRY(ss_paper_leaderboard_figure(writer, err));
    SS_TRY(ss_paper_leaderboard(writer, err));
    SS_TRY(write_pages(writer, err));
    SS_TRY(write_features_figure(writer, err));
    for (size_t i = 0, count = ss_study_category_count(writer->study); i < count; i++) {
        const char *category = ss_study_category(writer->study, i);
        SS_TRY(ss_progress(observer, "drawing", i, count, err));
        writer->scope = scope_of_one(category, i);
        if (ss_has_witnesses(writer->study, category))
            SS_TRY(ss_paper_leaderboard(writer, err));
        if (troubles[i].algorithms.count > 0)
            SS_TRY(ss_paper_heat(writer, &troubles[i], err));
        if (!is_rated(writer->study, category))
            continue;
        SS_TRY(ss_paper_cluster_figures(writer, err));
        SS_TRY(ss_paper_feature_tables(writer, err));
    }
    writer->scope = (ss_paper_scope){0};
    return ss_paper_document(writer, err);
}

ss_status ss_paper_write(const ss_paper_inputs *inputs, ss_output_folder *folder,
                         const ss_observer *observer, ss_table **files, ss_error *err)
{
    static const ss_column columns[] = {{.name = "file"}, {.name = "shows"}};
    static const ss_table_kind *const kinds[SS_PAPER_SOURCE_COUNT] = {
        [SS_PAPER_SUMMARY] = &ss_summary_table,
        [SS_PAPER_CLUSTERS] = &ss_clusters_table,
        [SS_PAPER_FEATURE_CLUSTERS] = &ss_feature_clusters_table,
        [SS_PAPER_CORRELATIONS] = &ss_correlations_table,
        [SS_PAPER_OUTCOMES] = &ss_outcomes_table};
    ss_study *study = inputs->study;
    ss_paper_writer writer = {.study = study,
                              .hard_set = inputs->hard_set,
                              .folder = folder,
                              .files = ss_table_create(columns, SS_COUNT(columns))};
    memcpy(writer.tables, inputs->tables, sizeof writer.tables);
    ss_table *made[SS_PAPER_SOURCE_COUNT] = {0};
    ss_status status = SS_OK;
    for (size_t i = 0; status == SS_OK && i < SS_PAPER_SOURCE_COUNT; i++)
        if (kinds[i] && ss_table_kind_applies(kinds[i], study)) {
            ss_table_kind kind = *kinds[i];
            kind.lists_robots = false; /* a printed table has no note to set them apart */
            status = ss_table_kind_make(&kind, study, NULL, observer, &made[i], err);
            writer.tables[i] = made[i];
        }
    if (status == SS_OK)
        status = write_all(&writer, inputs->troubles, observer, err);
    for (size_t i = 0; i < SS_PAPER_SOURCE_COUNT; i++)
        ss_table_free(made[i]);
    return ss_table_finish(writer.files, status, files, err);
}
