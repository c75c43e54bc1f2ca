#include "study/tables/families.h"

#include "complexity/steerplex/features.h"
#include "core/base/array.h"
#include "study/tables/analysis_table.h"

#include <stdlib.h>
#include <string.h>

_Static_assert((int)SS_NO_FAMILY < (int)SS_MAX_GROUPS, "each label needs a group");

static const ss_family_trait feature_traits[SS_FEATURE_COUNT] = {
    [SS_F_I] = {NULL, "many meetings", "few meetings"},
    [SS_F_I_REF] = {NULL, "busy reference agent", "quiet reference agent"},
    [SS_F_O] = {NULL, "meetings by obstacles", "meetings clear of obstacles"},
    [SS_F_O_REF] = {NULL, "reference agent hemmed in", "reference agent in the open"},
    [SS_F_CI] = {NULL, "a dense knot", "no dense knot"},
    [SS_F_CI_REF] = {NULL, "reference agent in a knot", "reference agent outside any knot"},
    [SS_F_OPEN] = {NULL, "meetings spread wide", "meetings in a small area"},
    [SS_F_OG] = {NULL, "many separate obstacles", "few separate obstacles"},
};

static const struct {
    ss_result result;
    const char *above, *below;
} outcome_traits[] = {{SS_RESULT_QUALITY, "copes", "does badly"},
                      {SS_RESULT_COLLISIONS, "collides", "stays clear"}};

/* Copies the sample's rows of all[scenarios][columns] into the traits from `first` on, and frees
 * it. */
static void gather(double *all, size_t columns, size_t first, ss_hard_sample *hard)
{
    for (size_t i = 0; i < hard->clustered.count; i++)
        memcpy(hard->clustered.values + i * hard->clustered.width + first,
               all + hard->rows[i] * columns, columns * sizeof *all);
    free(all);
}

static ss_status gather_traits(const ss_category_results *results, ss_hard_sample *hard,
                               ss_family_trait *traits, ss_error *err)
{
    for (size_t row = 0; row < results->count; row++)
        if (results->labels[row] != SS_SET_REST)
            hard->rows[hard->clustered.count++] = row;
    memcpy(traits, feature_traits, sizeof feature_traits);
    double *all = NULL;
    SS_TRY(ss_category_results_read(results, "complexity/features", SS_FEATURE_COUNT, &all, err));
    gather(all, SS_FEATURE_COUNT, 0, hard);
    size_t trait = SS_FEATURE_COUNT;
    for (size_t member = 0; member < results->panel.count; member++) {
        const char *algorithm = results->panel.names[member];
        for (size_t i = 0; i < SS_COUNT(outcome_traits); i++, trait++) {
            traits[trait] =
                (ss_family_trait){algorithm, outcome_traits[i].above, outcome_traits[i].below};
            SS_TRY(ss_category_results_result(results, algorithm, outcome_traits[i].result, &all,
                                              err));
            gather(all, 1, trait, hard);
        }
    }
    return SS_OK;
}

ss_status ss_hard_sample_open(const ss_category_results *results, ss_hard_sample *hard,
                              ss_error *err)
{
    size_t capacity =
        results->sets.count[SS_SET_FAILURE] + results->sets.count[SS_SET_CHALLENGE] + 1;
    ss_clustered *sample = &hard->clustered;
    *sample =
        (ss_clustered){.width = SS_FEATURE_COUNT + results->panel.count * SS_COUNT(outcome_traits)};
    hard->rows = calloc(capacity, sizeof *hard->rows);
    sample->values = calloc(capacity * sample->width, sizeof *sample->values);
    sample->labels = malloc(capacity);
    if (!hard->rows || !sample->values || !sample->labels)
        return ss_fail_memory(err);
    ss_family_trait traits[SS_FEATURE_COUNT + SS_MAX_PANEL * SS_COUNT(outcome_traits)];
    SS_TRY(gather_traits(results, hard, traits, err));
    return ss_families_find(sample->values, sample->count, traits, sample->width, &sample->families,
                            sample->labels, err);
}

void ss_hard_sample_close(ss_hard_sample *hard)
{
    free(hard->rows);
    free(hard->clustered.values);
    free(hard->clustered.labels);
}

ss_status ss_category_results_families(const ss_category_results *results, ss_families *families,
                                       uint8_t *labels, ss_error *err)
{
    ss_hard_sample hard;
    ss_status status = ss_hard_sample_open(results, &hard, err);
    if (status == SS_OK) {
        *families = hard.clustered.families;
        memset(labels, SS_NO_FAMILY, results->count);
        for (size_t i = 0; i < hard.clustered.count; i++)
            labels[hard.rows[i]] = hard.clustered.labels[i];
        for (size_t i = 0; i < families->count; i++)
            families->items[i].typical = hard.rows[families->items[i].typical];
    }
    ss_hard_sample_close(&hard);
    return status;
}

static void begin_families(ss_table *table)
{
    static const ss_column first[] = {
        {.name = "category", .data_only = true},
        {.name = "typical"},
        {.name = "family", .type = SS_COLUMN_INTEGER},
        {.name = "scenarios", .type = SS_COLUMN_INTEGER, .heading = "size"},
    };
    ss_table_add_columns(table, first, SS_COUNT(first));
    ss_table_add_measures(table, "", "panel", false);
    ss_table_add_column(table, (ss_column){.name = "traits"});
    ss_table_add_note(table, "The traits compare a family with all of its category's failure and "
                             "challenge scenarios.");
}

static ss_status add_families(const ss_category_results *results, ss_table *table, ss_error *err)
{
    ss_families families;
    ss_group_means means;
    uint8_t *labels = malloc(results->count + 1);
    if (!labels)
        return ss_fail_memory(err);
    ss_status status = ss_category_results_families(results, &families, labels, err);
    if (status == SS_OK)
        status = ss_category_results_means(results, NULL, labels, &means, err);
    free(labels);
    SS_TRY(status);
    for (size_t i = 0; i < families.count; i++) {
        ss_table_put_text(table, results->category);
        SS_TRY(ss_category_results_put_name(results, families.items[i].typical, table, err));
        ss_table_put_integer(table, (int64_t)i);
        ss_table_put_integer(table, (int64_t)families.items[i].size);
        ss_table_put_measures(table, means.of[i]);
        ss_table_put_text(table, families.items[i].words);
    }
    return SS_OK;
}

const ss_table_kind ss_families_table = {.name = "families",
                                         .needs_sets = true,
                                         .needs_complexity = true,
                                         .begin = begin_families,
                                         .add_rows = add_families};
