#include "report/page/page_tables.h"

#include "analyze/stats/order.h"
#include "core/base/array.h"
#include "study/stored/columns.h"
#include "study/stored/estimates.h"
#include "study/tables/behaviours.h"

#include <stdlib.h>
#include <string.h>

const char *const ss_page_tables_names[SS_PAGE_TABLE_COUNT] = {
    "facts", "components", "standings", "histogram", "points", "hardest", "families", "behaviours"};

void ss_page_tables_column(ss_table *table, const char *name, int decimals)
{
    ss_table_add_column(table, (ss_column){.name = name,
                                           .type = decimals ? SS_COLUMN_REAL : SS_COLUMN_INTEGER,
                                           .decimals = decimals});
}

static ss_status read_if_stored(ss_study *study, const char *category, ss_stored_column column,
                                double **values, ss_error *err)
{
    return ss_stored_has(study, category, column)
               ? ss_stored_read(study, category, column, values, err)
               : SS_OK;
}

static ss_status read_quality(ss_page_tables *digest, ss_error *err)
{
    ss_category_results *findings = &digest->findings;
    if (findings->panel.count == 0)
        ss_panel_pick(findings->study, findings->category, SS_DEFAULT_PANEL, &findings->panel);
    if (findings->panel.count == 0)
        findings->panel = ss_panel_of_all(findings->study, findings->category);
    if (findings->panel.count == 0)
        return SS_OK;
    return ss_category_results_result(findings, NULL, "quality", &digest->quality, err);
}

static ss_status put_in_order(ss_page_tables *digest, ss_error *err)
{
    size_t count = digest->findings.count;
    double *keys = calloc(count + 1, sizeof *keys);
    for (size_t row = 0; keys && row < count; row++)
        keys[row] = digest->quality      ? digest->quality[row]
                    : digest->complexity ? -digest->complexity[row]
                                         : 0;
    digest->order = keys ? ss_order_rising(keys, count) : NULL;
    free(keys);
    return digest->order ? SS_OK : ss_fail_memory(err);
}

static ss_status gather(ss_study *study, const char *category, ss_page_tables *digest,
                        ss_error *err)
{
    const ss_category_results *findings = &digest->findings;
    SS_TRY(ss_category_results_open(study, category, &digest->findings, err));
    digest->has_sets = ss_has_sets(study, category);
    SS_TRY(ss_stored_read(study, category, SS_STORED_INDEX, &digest->index, err));
    SS_TRY(read_quality(digest, err));
    SS_TRY(read_if_stored(study, category, SS_STORED_COMPLEXITY, &digest->complexity, err));
    SS_TRY(read_if_stored(study, category, SS_STORED_PREDICTED, &digest->predicted, err));
    SS_TRY(read_if_stored(study, category, SS_STORED_FEATURES, &digest->features, err));
    SS_TRY(put_in_order(digest, err));
    digest->family = malloc(findings->count + 1);
    if (!digest->family)
        return ss_fail_memory(err);
    memset(digest->family, SS_NO_FAMILY, findings->count);
    if (!digest->features)
        return SS_OK;
    if (digest->has_sets)
        SS_TRY(ss_category_results_families(findings, &digest->families, digest->family, err));
    return ss_projection_fit(digest->features, findings->count, &digest->projection, err);
}

static double against_quality(const ss_page_tables *digest, const double *values)
{
    if (!values || !digest->quality)
        return NAN;
    return ss_correlation(values, 1, digest->quality, 1, digest->findings.count);
}

static void add_fact_columns(ss_table *table)
{
    static const char *const texts[] = {"name", "panel", "weights"};
    static const char *const numbers[] = {"scenarios", "extracted_from", "searched",
                                          "screened",  "r_complexity",   "r_predicted"};
    for (size_t i = 0; i < SS_COUNT(texts); i++)
        ss_table_add_column(table, (ss_column){.name = texts[i]});
    for (size_t i = 0; i < SS_COUNT(numbers); i++)
        ss_page_tables_column(table, numbers[i], 2);
    for (int set = 0; set < SS_SET_REST; set++) {
        ss_page_tables_column(table, ss_set_names[set], 0);
        ss_table_add_estimate(table, (ss_column){.name = ss_threshold_keys[set], .decimals = 3},
                              SS_SHOW_INTERVAL);
    }
}

static ss_status put_facts(const ss_page_tables *digest, ss_table *table, ss_error *err)
{
    const ss_category_results *findings = &digest->findings;
    ss_estimate thresholds[SS_SET_REST] = {{NAN, NAN, NAN}, {NAN, NAN, NAN}};
    if (digest->has_sets)
        SS_TRY(ss_category_results_thresholds(findings, thresholds, err));
    add_fact_columns(table);
    char *panel = ss_panel_text(&findings->panel);
    if (!panel)
        return ss_fail_memory(err);
    ss_table_put_text(table, findings->category);
    ss_table_put_text(table, digest->quality ? panel : NULL);
    free(panel);
    ss_table_put_text(table, ss_study_get_text(findings->study, findings->category, "complexity",
                                               "weights", digest->complexity ? "given" : NULL));
    ss_table_put_integer(table, (int64_t)findings->count);
    bool is_extract = ss_study_is_extract(findings->study, findings->category);
    ss_table_put_real(table, is_extract ? (double)ss_category_results_population(findings) : NAN);
    ss_table_put_integer(table, ss_study_is_searched(findings->study, findings->category));
    ss_table_put_integer(table, ss_study_is_screened(findings->study, findings->category));
    ss_table_put_real(table, against_quality(digest, digest->complexity));
    ss_table_put_real(table, against_quality(digest, digest->predicted));
    for (int set = 0; set < SS_SET_REST; set++) {
        ss_table_put_integer(table, (int64_t)findings->sets.count[set]);
        ss_table_put_estimate(table, thresholds[set]);
    }
    return SS_OK;
}

static ss_status put_components(const ss_page_tables *digest, ss_table *table, ss_error *err)
{
    (void)err;
    ss_page_tables_column(table, "share", 2);
    for (size_t i = 0; i < SS_FEATURE_COUNT; i++)
        ss_page_tables_column(table, ss_feature_names[i], 3);
    for (size_t component = 0; component < 2; component++) {
        ss_table_put_real(table, digest->projection.share[component]);
        for (size_t i = 0; i < SS_FEATURE_COUNT; i++)
            ss_table_put_real(table, digest->projection.loading[component][i]);
    }
    return SS_OK;
}

static ss_status put_families(const ss_page_tables *digest, ss_table *table, ss_error *err)
{
    ss_page_tables_column(table, "index", 0);
    ss_page_tables_column(table, "size", 0);
    ss_table_add_column(table, (ss_column){.name = "words"});
    ss_table_add_measures(table, "", NULL, false);
    ss_group_means means;
    if (digest->families.count > 0)
        SS_TRY(ss_category_results_means(&digest->findings, NULL, digest->family, &means, err));
    for (size_t i = 0; i < digest->families.count; i++) {
        const ss_family *family = &digest->families.items[i];
        ss_table_put_integer(table, (int64_t)digest->index[family->typical]);
        ss_table_put_integer(table, (int64_t)family->size);
        ss_table_put_text(table, family->words);
        ss_table_put_measures(table, means.of[i]);
    }
    return SS_OK;
}

static void put_shares(const ss_page_tables *digest, const char *algorithm,
                       const ss_behaviour_counts *counts, ss_table *table)
{
    for (size_t rule = 0; rule < counts->rule_count; rule++) {
        size_t fired[SS_NO_FAMILY + 1] = {0};
        for (size_t row = 0; row < digest->findings.count; row++)
            fired[digest->family[row]] += counts->episodes[row * counts->rule_count + rule] > 0;
        for (size_t family = 0; family < digest->families.count; family++) {
            ss_table_put_text(table, algorithm);
            ss_table_put_text(table, counts->rules[rule]);
            ss_table_put_integer(table, (int64_t)family);
            ss_table_put_real(table,
                              (double)fired[family] / (double)digest->families.items[family].size);
        }
    }
}

static ss_status put_behaviours(const ss_page_tables *digest, ss_table *table, ss_error *err)
{
    ss_study *study = digest->findings.study;
    const char *category = digest->findings.category;
    ss_table_add_column(table, (ss_column){.name = "algorithm"});
    ss_table_add_column(table, (ss_column){.name = "rule"});
    ss_page_tables_column(table, "family", 0);
    ss_page_tables_column(table, "share", 6);
    for (size_t i = 0; i < ss_study_algorithm_count(study, category); i++) {
        const char *algorithm = ss_study_algorithm(study, category, i);
        ss_behaviour_counts counts;
        if (!ss_has_behaviours(study, category, algorithm))
            continue;
        SS_TRY(ss_behaviours_read(study, category, algorithm, &counts, err));
        put_shares(digest, algorithm, &counts, table);
        free(counts.episodes);
    }
    return SS_OK;
}

ss_status ss_page_tables_make(ss_study *study, const char *category,
                              ss_table *tables[SS_PAGE_TABLE_COUNT], ss_error *err)
{
    static ss_status (*const makers[SS_PAGE_TABLE_COUNT])(const ss_page_tables *, ss_table *,
                                                          ss_error *) = {put_facts,
                                                                         put_components,
                                                                         ss_page_tables_standings,
                                                                         ss_page_tables_histogram,
                                                                         ss_page_tables_points,
                                                                         ss_page_tables_hardest,
                                                                         put_families,
                                                                         put_behaviours};
    ss_page_tables digest = {0};
    ss_status status = gather(study, category, &digest, err);
    for (size_t part = 0; part < SS_PAGE_TABLE_COUNT; part++) {
        ss_table *table = ss_table_create(NULL, 0);
        if (status == SS_OK)
            status = makers[part](&digest, table, err);
        status = ss_table_finish(table, status, &tables[part], err);
    }
    ss_category_results_close(&digest.findings);
    void *owned[] = {digest.index,    digest.quality, digest.complexity, digest.predicted,
                     digest.features, digest.order,   digest.family};
    for (size_t i = 0; i < SS_COUNT(owned); i++)
        free(owned[i]);
    return status;
}
