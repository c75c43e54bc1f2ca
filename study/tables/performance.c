#include "study/tables/performance.h"

#include "analyze/stats/kmeans.h"
#include "study/stored/columns.h"

#include <stdlib.h>

ss_status ss_performance_read(ss_study *study, const char *category, const char *algorithm,
                              double **speeds, ss_error *err)
{
    const double least_time = 1e-12; /* s */
    ss_name name = ss_result_name(algorithm, "step_time");
    ss_dataset stored;
    size_t clusters = 0;
    double seconds[SS_CLUSTER_COUNT] = {0};
    *speeds = NULL;
    if (!ss_study_has(study, category, name.text) ||
        !ss_stored_has(study, category, SS_STORED_CLUSTER))
        return SS_OK;
    SS_TRY(ss_study_describe(study, category, name.text, &stored, &clusters, err));
    SS_TRY(ss_study_read(study, category, (ss_dataset){.name = name.text, .type = SS_REAL}, 0,
                         clusters < SS_CLUSTER_COUNT ? clusters : SS_CLUSTER_COUNT, seconds, err));
    double *values = NULL;
    SS_TRY(ss_stored_read(study, category, SS_STORED_CLUSTER, &values, err));
    for (size_t row = 0, rows = ss_study_scenario_count(study, category); row < rows; row++) {
        if (values[row] >= SS_CLUSTER_COUNT || !(seconds[(size_t)values[row]] > least_time)) {
            free(values);
            return SS_OK;
        }
        values[row] = 1e-6 / seconds[(size_t)values[row]];
    }
    *speeds = values;
    return SS_OK;
}
