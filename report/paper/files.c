#include "report/paper/files.h"

#include "study/tables/selection_bias.h"

ss_status ss_paper_files_write(ss_study *study, const ss_table *stability, ss_output_folder *folder,
                               const ss_observer *observer, ss_table **files, ss_error *err)
{
    static const ss_table_kind *const kinds[SS_PAPER_SOURCE_COUNT] = {
        [SS_PAPER_SUMMARY] = &ss_summary_table,
        [SS_PAPER_HELD_OUT] = &ss_held_out_table,
        [SS_PAPER_STABILITY] = &ss_stability_table,
        [SS_PAPER_CLUSTERS] = &ss_clusters_table,
        [SS_PAPER_FEATURE_CLUSTERS] = &ss_feature_clusters_table,
        [SS_PAPER_CORRELATIONS] = &ss_correlations_table,
        [SS_PAPER_OUTCOMES] = &ss_outcomes_table};
    ss_paper paper = {.study = study, .tables[SS_PAPER_STABILITY] = stability};
    ss_table *made[SS_PAPER_SOURCE_COUNT] = {0};
    ss_status status = SS_OK;
    for (size_t i = 0; status == SS_OK && i < SS_PAPER_SOURCE_COUNT; i++)
        if (!paper.tables[i] && ss_table_kind_applies(kinds[i], study)) {
            status = ss_table_kind_make(kinds[i], study, NULL, observer, &made[i], err);
            paper.tables[i] = made[i];
        }
    if (status == SS_OK)
        status = ss_paper_write(&paper, folder, observer, files, err);
    for (size_t i = 0; i < SS_PAPER_SOURCE_COUNT; i++)
        ss_table_free(made[i]);
    return status;
}
