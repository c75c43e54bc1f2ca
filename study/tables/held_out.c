/* The table of each panel member's results on sets chosen by the other members alone. */
#include "core/base/array.h"
#include "study/stored/estimates.h"
#include "study/tables/selection_bias.h"

#include <stdlib.h>

static void begin(ss_table *table)
{
    static const ss_column first[] = {{.name = "category", .section = true}, {.name = "algorithm"}};
    static const char *const names[SS_SET_REST][3] = {
        {"failure_usual_quality", "failure_", "FAIL, chosen without it"},
        {"challenge_usual_quality", "challenge_", "CHALLENGE, chosen without it"}};
    ss_table_add_columns(table, first, SS_COUNT(first));
    for (int set = 0; set < SS_SET_REST; set++) {
        ss_table_add_column(table, (ss_column){.name = names[set][0],
                                               .type = SS_COLUMN_REAL,
                                               .decimals = 3,
                                               .heading = "(usual)",
                                               .group = names[set][2]});
        ss_table_add_estimates(table, names[set][1], names[set][2], SS_SHOW_SHORT);
    }
    ss_table_add_note(table, SS_SELECTION_BIAS_NOTE);
    ss_table_add_note(table, "Here each member is judged on sets that the others cut; (usual) is "
                             "its quality on the whole panel's set.");
}

static ss_status choose_sets_without(const ss_category_results *results, size_t member,
                                     ss_category_results *others, ss_error *err)
{
    *others = (ss_category_results){
        .study = results->study, .category = results->category, .count = results->count};
    for (size_t i = 0; i < results->panel.count; i++)
        if (i != member)
            others->panel.names[others->panel.count++] = results->panel.names[i];
    double *quality = NULL;
    SS_TRY(ss_category_results_result(others, NULL, SS_RESULT_QUALITY, &quality, err));
    ss_status status = ss_sets_cut(quality, others->count, &others->sets, err);
    free(quality);
    SS_TRY(status);
    others->labels = ss_sets_labels(&others->sets, others->count);
    return others->labels ? SS_OK : ss_fail_memory(err);
}

static ss_status add_member(const ss_category_results *results, const ss_category_results *others,
                            const char *algorithm, ss_table *table, ss_error *err)
{
    ss_estimate usual[SS_SET_COUNT + 1][SS_MEASURE_COUNT],
        held_out[SS_SET_COUNT + 1][SS_MEASURE_COUNT];
    SS_TRY(ss_category_results_on_sets(results, algorithm, usual, err));
    SS_TRY(ss_category_results_on_sets(others, algorithm, held_out, err));
    ss_table_put_text(table, results->category);
    ss_table_put_text(table, algorithm);
    for (int set = 0; set < SS_SET_REST; set++) {
        ss_table_put_real(table, usual[set][SS_MEASURE_QUALITY].value);
        ss_table_put_estimates(table, held_out[set]);
    }
    return SS_OK;
}

static ss_status add_rows(const ss_category_results *results, ss_table *table, ss_error *err)
{
    if (ss_study_is_extract(results->study, results->category)) {
        ss_table_add_note(table, "An extract lacks the scenarios to cut other sets from.");
        return SS_OK;
    }
    if (results->panel.count < 2) {
        ss_table_add_note(table, "A panel of one leaves no others to cut sets.");
        return SS_OK;
    }
    for (size_t member = 0; member < results->panel.count; member++) {
        ss_category_results others;
        ss_status status = choose_sets_without(results, member, &others, err);
        if (status == SS_OK)
            status = add_member(results, &others, results->panel.names[member], table, err);
        ss_category_results_close(&others);
        SS_TRY(status);
    }
    return SS_OK;
}

const ss_table_kind ss_held_out_table = {
    .name = "held-out", .needs_sets = true, .begin = begin, .add_rows = add_rows};
