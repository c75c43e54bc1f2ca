#include "study/stored/columns.h"

#include "complexity/steerplex/features.h"

static const char *const datasets[] = {
    [SS_STORED_INDEX] = "scenarios/index",          [SS_STORED_FEATURES] = "complexity/features",
    [SS_STORED_COMPLEXITY] = "complexity/score",    [SS_STORED_PREDICTED] = "complexity/predicted",
    [SS_STORED_PANEL_QUALITY] = "analysis/quality", [SS_STORED_CLUSTER] = "analysis/cluster"};

bool ss_stored_has(ss_study *study, const char *category, ss_stored_column column)
{
    return ss_study_has(study, category, datasets[column]);
}

ss_status ss_stored_read(ss_study *study, const char *category, ss_stored_column column,
                         double **values, ss_error *err)
{
    size_t width = column == SS_STORED_FEATURES ? SS_FEATURE_COUNT : 0;
    return ss_study_read_column(study, category, datasets[column], width, values, err);
}

ss_status ss_stored_weighting(ss_study *study, const char *category, double *weights,
                              double *eigenvalues, ss_error *err)
{
    ss_dataset dataset = {.name = "complexity/eigenvalues", .type = SS_REAL};
    SS_TRY(ss_study_read(study, category, dataset, 0, SS_FEATURE_COUNT, eigenvalues, err));
    dataset.name = "complexity/weights";
    return ss_study_read(study, category, dataset, 0, SS_FEATURE_COUNT, weights, err);
}

ss_status ss_stored_failure_count(ss_study *study, const char *category, size_t *count,
                                  ss_error *err)
{
    ss_dataset dataset;
    return ss_study_describe(study, category, "analysis/failure", &dataset, count, err);
}
