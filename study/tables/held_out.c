/* Each panel member's results on sets that it had no part in choosing. */
#include "core/base/array.h"
#include "study/stored/estimates.h"
#include "study/tables/selection_bias.h"

#include <stdlib.h>

static void begin(ss_table *table)
{
    static const ss_column first[] = {{.name = "category", .section = true}, {.name = "algorithm"}};
    static const char *const names[SS_SET_REST][3] = {
        {"failure_usual_quality", "failure_", "FAIL, cut without it"},
        {"challenge_usual_quality", "challenge_", "CHALLENGE, cut without it"}};
    ss_table_add_columns(table, first, SS_COUNT(first));
    for (int set = 0; set < SS_SET_REST; set++) {
        ss_table_add_column(table, (ss_column){.name = names[set][0],
                                               .type = SS_COLUMN_REAL,
                                               .decimals = 3,
                                               .heading = "(usual)",
                                               .group = names[set][2]});
        ss_table_add_estimates(table, names[set][1], names[set][2], SS_SHOW_VALUE);
    }
    ss_table_add_note(table, SS_SELECTION_BIAS_NOTE);
    ss_table_add_note(table, "Here each member is judged on sets that the others cut; (usual) is "
                             "its quality on the whole panel's set.");
}

static ss_status cut_without(const ss_category_results *findings, size_t member,
                             ss_category_results *others, ss_error *err)
{
    *others = (ss_category_results){
        .study = findings->study, .category = findings->category, .count = findings->count};
    for (size_t i = 0; i < findings->panel.count; i++)
        if (i != member)
            others->panel.names[others->panel.count++] = findings->panel.names[i];
    double *quality = NULL;
    SS_TRY(ss_category_results_result(others, NULL, "quality", &quality, err));
    ss_status status = ss_sets_cut(quality, others->count, &others->sets, err);
    free(quality);
    SS_TRY(status);
    others->labels = ss_sets_labels(&others->sets, others->count);
    return others->labels ? SS_OK : ss_fail_memory(err);
}

static ss_status add_member(const ss_category_results *findings, const ss_category_results *others,
                            const char *algorithm, ss_table *table, ss_error *err)
{
    ss_estimate usual[SS_SET_COUNT + 1][SS_MEASURE_COUNT], fair[SS_SET_COUNT + 1][SS_MEASURE_COUNT];
    SS_TRY(ss_category_results_on_sets(findings, algorithm, usual, err));
    SS_TRY(ss_category_results_on_sets(others, algorithm, fair, err));
    ss_table_put_text(table, findings->category);
    ss_table_put_text(table, algorithm);
    for (int set = 0; set < SS_SET_REST; set++) {
        ss_table_put_real(table, usual[set][SS_MEASURE_QUALITY].value);
        ss_table_put_estimates(table, fair[set]);
    }
    return SS_OK;
}

static ss_status add_rows(const ss_category_results *findings, ss_table *table, ss_error *err)
{
    if (ss_study_is_extract(findings->study, findings->category)) {
        ss_table_add_note(table, "An extract lacks the scenarios to cut other sets from.");
        return SS_OK;
    }
    if (findings->panel.count < 2) {
        ss_table_add_note(table, "A panel of one leaves no others to cut sets.");
        return SS_OK;
    }
    for (size_t member = 0; member < findings->panel.count; member++) {
        ss_category_results others;
        ss_status status = cut_without(findings, member, &others, err);
        if (status == SS_OK)
            status = add_member(findings, &others, findings->panel.names[member], table, err);
        ss_category_results_close(&others);
        SS_TRY(status);
    }
    return SS_OK;
}

const ss_table_kind ss_held_out_table = {
    .name = "held-out", .needs_sets = true, .begin = begin, .add_rows = add_rows};
