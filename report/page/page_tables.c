#include "report/page/page_tables.h"

#include "core/base/array.h"
#include "report/page/packet.h"
#include "report/page/scenario_tables.h"
#include "report/page/standings.h"
#include "study/stored/estimates.h"
#include "study/stored/witnesses.h"
#include "study/tables/behaviours.h"

#include <stdlib.h>

const char *const ss_page_tables_names[SS_PAGE_TABLE_COUNT] = {
    "facts", "components", "standings", "histogram", "points", "hardest", "families", "behaviours"};

static double correlation_with_quality(const ss_page_category *data, const double *values)
{
    if (!values || !data->quality)
        return NAN;
    return ss_correlation(values, 1, data->quality, 1, data->results.count);
}

static void add_fact_columns(ss_table *table)
{
    static const char *const texts[] = {"name", "panel", "weights"};
    static const char *const numbers[] = {"scenarios", "extracted_from", "searched",
                                          "screened",  "r_complexity",   "r_predicted",
                                          "repeats",   "has_witnesses",  "by_robot"};
    for (size_t i = 0; i < SS_COUNT(texts); i++)
        ss_table_add_column(table, (ss_column){.name = texts[i]});
    for (size_t i = 0; i < SS_COUNT(numbers); i++)
        ss_page_add_column(table, numbers[i], 2);
    for (int set = 0; set < SS_SET_REST; set++) {
        ss_page_add_column(table, ss_set_names[set], 0);
        ss_table_add_estimate(table, (ss_column){.name = ss_threshold_keys[set], .decimals = 3},
                              SS_SHOW_INTERVAL);
    }
}

static ss_status put_facts(const ss_page_category *data, ss_table *table, ss_error *err)
{
    const ss_category_results *results = &data->results;
    ss_estimate thresholds[SS_SET_REST] = {{NAN, NAN, NAN}, {NAN, NAN, NAN}};
    if (data->has_sets)
        SS_TRY(ss_category_results_thresholds(results, thresholds, err));
    add_fact_columns(table);
    char *panel = ss_panel_text(&results->panel);
    if (!panel)
        return ss_fail_memory(err);
    ss_table_put_text(table, results->category);
    ss_table_put_text(table, data->quality ? panel : NULL);
    free(panel);
    ss_table_put_text(table, ss_study_get_text(results->study, results->category, "complexity",
                                               "weights", data->complexity ? "given" : NULL));
    ss_table_put_integer(table, (int64_t)results->count);
    bool is_extract = ss_study_is_extract(results->study, results->category);
    ss_table_put_real(table, is_extract ? (double)ss_category_results_population(results) : NAN);
    ss_table_put_integer(table, ss_study_is_searched(results->study, results->category));
    ss_table_put_integer(table, ss_study_is_screened(results->study, results->category));
    ss_table_put_real(table, correlation_with_quality(data, data->complexity));
    ss_table_put_real(table, correlation_with_quality(data, data->predicted));
    ss_table_put_integer(table,
                         (int64_t)ss_stored_repeats(results->study, results->category).count);
    ss_table_put_integer(table, ss_has_witnesses(results->study, results->category));
    ss_table_put_integer(table, data->is_by_robot);
    for (int set = 0; set < SS_SET_REST; set++) {
        ss_table_put_integer(table, (int64_t)results->sets.count[set]);
        ss_table_put_estimate(table, thresholds[set]);
    }
    return SS_OK;
}

static ss_status put_components(const ss_page_category *data, ss_table *table, ss_error *err)
{
    (void)err;
    ss_page_add_column(table, "share", 2);
    for (size_t i = 0; i < SS_FEATURE_COUNT; i++)
        ss_page_add_column(table, ss_feature_names[i], 3);
    for (size_t component = 0; component < 2; component++) {
        ss_table_put_real(table, data->projection.share[component]);
        for (size_t i = 0; i < SS_FEATURE_COUNT; i++)
            ss_table_put_real(table, data->projection.loading[component][i]);
    }
    return SS_OK;
}

static ss_status put_families(const ss_page_category *data, ss_table *table, ss_error *err)
{
    ss_page_add_column(table, "index", 0);
    ss_page_add_column(table, "size", 0);
    ss_table_add_column(table, (ss_column){.name = "words"});
    ss_table_add_measures(table, "", NULL, false);
    ss_group_means means;
    if (data->families.count > 0)
        SS_TRY(ss_category_results_means(&data->results, NULL, data->family, &means, err));
    for (size_t i = 0; i < data->families.count; i++) {
        const ss_family *family = &data->families.items[i];
        ss_table_put_integer(table, (int64_t)data->index[family->typical]);
        ss_table_put_integer(table, (int64_t)family->size);
        ss_table_put_text(table, family->words);
        ss_table_put_measures(table, means.of[i]);
    }
    return SS_OK;
}

static void put_shares(const ss_page_category *data, const char *algorithm,
                       const ss_behaviour_counts *counts, ss_table *table)
{
    for (size_t rule = 0; rule < counts->rule_count; rule++) {
        size_t fired[SS_NO_FAMILY + 1] = {0}, counted[SS_NO_FAMILY + 1] = {0};
        for (size_t row = 0; row < data->results.count; row++) {
            double episodes = counts->episodes[row * counts->rule_count + rule];
            fired[data->family[row]] += episodes > 0;
            counted[data->family[row]] += episodes >= 0;
        }
        for (size_t family = 0; family < data->families.count; family++) {
            ss_table_put_text(table, algorithm);
            ss_table_put_text(table, counts->rules[rule]);
            ss_table_put_integer(table, (int64_t)family);
            ss_table_put_real(table, (double)fired[family] / ss_max((double)counted[family], 1));
        }
    }
}

static ss_status put_behaviours(const ss_page_category *data, ss_table *table, ss_error *err)
{
    ss_study *study = data->results.study;
    const char *category = data->results.category;
    ss_table_add_column(table, (ss_column){.name = "algorithm"});
    ss_table_add_column(table, (ss_column){.name = "rule"});
    ss_page_add_column(table, "family", 0);
    ss_page_add_column(table, "share", 6);
    for (size_t i = 0; i < ss_study_algorithm_count(study, category); i++) {
        const char *algorithm = ss_study_algorithm(study, category, i);
        ss_behaviour_counts counts;
        if (!ss_has_behaviours(study, category, algorithm))
            continue;
        SS_TRY(ss_behaviours_read(study, category, algorithm, &counts, err));
        put_shares(data, algorithm, &counts, table);
        free(counts.episodes);
    }
    return SS_OK;
}

ss_status ss_page_tables_make(ss_study *study, const char *category,
                              ss_table *tables[SS_PAGE_TABLE_COUNT], ss_error *err)
{
    static ss_status (*const makers[SS_PAGE_TABLE_COUNT])(const ss_page_category *, ss_table *,
                                                          ss_error *) = {put_facts,
                                                                         put_components,
                                                                         ss_page_tables_standings,
                                                                         ss_page_tables_histogram,
                                                                         ss_page_tables_points,
                                                                         ss_page_tables_hardest,
                                                                         put_families,
                                                                         put_behaviours};
    ss_page_category data = {0};
    ss_status status = ss_page_category_read(study, category, &data, err);
    for (size_t part = 0; part < SS_PAGE_TABLE_COUNT; part++) {
        ss_table *table = ss_table_create(NULL, 0);
        if (status == SS_OK)
            status = makers[part](&data, table, err);
        status = ss_table_finish(table, status, &tables[part], err);
    }
    ss_page_category_free(&data);
    return status;
}
