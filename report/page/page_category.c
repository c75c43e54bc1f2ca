#include "report/page/page_category.h"

#include "analyze/stats/order.h"
#include "core/base/array.h"
#include "study/runs/kept.h"
#include "study/stored/columns.h"

#include <stdlib.h>
#include <string.h>

static ss_status read_if_stored(ss_study *study, const char *category, ss_stored_column column,
                                double **values, ss_error *err)
{
    return ss_stored_has(study, category, column)
               ? ss_stored_read(study, category, column, values, err)
               : SS_OK;
}

static ss_status read_quality(ss_page_category *data, ss_error *err)
{
    ss_category_results *results = &data->results;
    if (results->panel.count == 0)
        ss_panel_pick(results->study, results->category, SS_DEFAULT_PANEL, &results->panel);
    if (results->panel.count == 0)
        results->panel = ss_panel_of_all(results->study, results->category);
    if (results->panel.count == 0)
        return SS_OK;
    return ss_category_results_result(results, NULL, SS_RESULT_QUALITY, &data->quality, err);
}

static ss_status put_in_order(ss_page_category *data, ss_error *err)
{
    ss_study *study = data->results.study;
    const char *category = data->results.category;
    size_t count = data->results.count;
    /* With no quality, a robot's failures come first, as their runs are the ones that are kept. */
    ss_kept_robot robot;
    double *spl = NULL;
    if (!data->quality && ss_kept_robot_at(study, category, 0, &robot))
        SS_TRY(ss_study_read_column(study, category, ss_kept_robot_dataset(&robot, "spl").text, 0,
                                    &spl, err));
    double *keys = calloc(count + 1, sizeof *keys);
    for (size_t row = 0; keys && row < count; row++)
        keys[row] = data->quality      ? data->quality[row]
                    : spl              ? spl[row]
                    : data->complexity ? -data->complexity[row]
                                       : 0;
    data->order = keys ? ss_order_rising(keys, count) : NULL;
    free(keys);
    data->is_by_robot = spl != NULL;
    free(spl);
    return data->order ? SS_OK : ss_fail_memory(err);
}

ss_status ss_page_category_read(ss_study *study, const char *category, ss_page_category *data,
                                ss_error *err)
{
    const ss_category_results *results = &data->results;
    SS_TRY(ss_category_results_open(study, category, &data->results, err));
    data->has_sets = ss_has_sets(study, category);
    SS_TRY(ss_stored_read(study, category, SS_STORED_INDEX, &data->index, err));
    SS_TRY(read_quality(data, err));
    SS_TRY(read_if_stored(study, category, SS_STORED_COMPLEXITY, &data->complexity, err));
    SS_TRY(read_if_stored(study, category, SS_STORED_PREDICTED, &data->predicted, err));
    SS_TRY(read_if_stored(study, category, SS_STORED_FEATURES, &data->features, err));
    SS_TRY(put_in_order(data, err));
    data->family = malloc(results->count + 1);
    if (!data->family)
        return ss_fail_memory(err);
    memset(data->family, SS_NO_FAMILY, results->count);
    if (!data->features)
        return SS_OK;
    if (data->has_sets)
        SS_TRY(ss_category_results_families(results, &data->families, data->family, err));
    return ss_projection_fit(data->features, results->count, &data->projection, err);
}

void ss_page_category_free(ss_page_category *data)
{
    ss_category_results_close(&data->results);
    void *owned[] = {data->index,    data->quality, data->complexity, data->predicted,
                     data->features, data->order,   data->family};
    for (size_t i = 0; i < SS_COUNT(owned); i++)
        free(owned[i]);
}
