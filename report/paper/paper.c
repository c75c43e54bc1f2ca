#include "report/paper/paper.h"

#include "core/base/array.h"

#include <string.h>

enum { LONGEST_IN_FILE_NAME = 60 };

/* A name that is not all lower-case letters, digits and hyphens gets the category's place after a
 * '+', which no such name has. So no two files clash, even where case is ignored. */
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
        SS_TRY(ss_paper_quality_figure(writer, err));
        SS_TRY(ss_paper_set_tables(writer, err));
    }
    return SS_OK;
}

static bool is_rated(ss_study *study, const char *category)
{
    return ss_study_has(study, category, "complexity/score") &&
           ss_study_scenario_count(study, category) > 0;
}

/* The features are explained once: on the kind of scenario that SteerPlex used, if there is any. */
static ss_status write_features_figure(ss_paper_writer *writer, ss_error *err)
{
    const char *chosen = is_rated(writer->study, "representative") ? "representative" : NULL;
    for (size_t i = ss_study_category_count(writer->study); !chosen && i-- > 0;)
        if (is_rated(writer->study, ss_study_category(writer->study, i)))
            chosen = ss_study_category(writer->study, i);
    writer->scope = (ss_paper_scope){.categories = {chosen}, .count = 1};
    return chosen ? ss_paper_features_figure(writer, err) : SS_OK;
}

static ss_status write_all(ss_paper_writer *writer, const ss_observer *observer, ss_error *err)
{
    SS_TRY(ss_paper_methods(writer, err));
    SS_TRY(write_pages(writer, err));
    SS_TRY(write_features_figure(writer, err));
    for (size_t i = 0, count = ss_study_category_count(writer->study); i < count; i++) {
        const char *category = ss_study_category(writer->study, i);
        SS_TRY(ss_progress(observer, "drawing", i, count, err));
        if (!is_rated(writer->study, category))
            continue;
        writer->scope = scope_of_one(category, i);
        SS_TRY(ss_paper_cluster_figures(writer, err));
        SS_TRY(ss_paper_feature_tables(writer, err));
    }
    return SS_OK;
}

ss_status ss_paper_write(const ss_paper *paper, ss_output_folder *folder,
                         const ss_observer *observer, ss_table **files, ss_error *err)
{
    static const ss_column columns[] = {{.name = "file"}, {.name = "shows"}};
    ss_paper_writer writer = {.paper = paper,
                              .study = paper->study,
                              .folder = folder,
                              .files = ss_table_create(columns, SS_COUNT(columns))};
    return ss_table_finish(writer.files, write_all(&writer, observer, err), files, err);
}
