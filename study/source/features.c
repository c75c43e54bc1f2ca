#include "study/source/features.h"

#include "core/scenario/unreachable_goals.h"
#include "study/parallel/pipeline.h"

bool ss_is_rated(ss_study *study, const char *category)
{
    return study && ss_study_has(study, category, "complexity/features");
}

ss_status ss_stored_weights(ss_study *study, const char *category, ss_weights *weights,
                            ss_error *err)
{
    const ss_weights paper = ss_weights_paper();
    *weights = paper;
    if (!ss_is_rated(study, category))
        return SS_OK;
    const ss_dataset stored = {.name = "complexity/weights", .type = SS_REAL};
    SS_TRY(ss_study_read(study, category, stored, 0, SS_FEATURE_COUNT, weights->weight, err));
    for (size_t f = 0; f < SS_FEATURE_COUNT; f++)
        weights->fitted |= weights->weight[f] != paper.weight[f];
    return SS_OK;
}

void ss_note_weights(ss_table *table, const ss_weights *weights, const char *category)
{
    if (weights->fitted)
        ss_table_add_note(table, "Complexity uses the weights stored for %s.", category);
    else
        ss_table_add_note(table, "Complexity uses the SteerPlex paper's weights.");
}

ss_status ss_read_block_rows(ss_study *study, const ss_source_block *block, ss_dataset dataset,
                             double *values, ss_error *err)
{
    for (size_t first = 0, end = 0; first < block->count; first = end) {
        end = first + 1;
        while (end < block->count && block->rows[end] == block->rows[end - 1] + 1)
            end++;
        size_t row = block->rows[first];
        double *run = values + first * (dataset.width ? dataset.width : 1);
        SS_TRY(ss_study_read(study, block->category, dataset, row, end - first, run, err));
        SS_TRY(ss_study_check_values(study, block->category, dataset, row, end - first, run, err));
    }
    return SS_OK;
}

ss_status ss_read_features(ss_study *study, const ss_source_block *block, double *features,
                           ss_error *err)
{
    const ss_dataset stored = {
        .name = "complexity/features", .type = SS_REAL, .width = SS_FEATURE_COUNT};
    return ss_read_block_rows(study, block, stored, features, err);
}

typedef struct block_work {
    const ss_source *source;
    const ss_source_block *block;
    ss_path_kind paths;
    double *features;
} block_work;

static ss_status rate(void *context, size_t place, ss_error *err)
{
    const block_work *work = context;
    ss_scenario *scenario = work->block->scenarios[place];
    ss_status status = ss_scenario_plan(scenario, err);
    if (status == SS_OK)
        status = ss_features_compute(scenario, work->paths,
                                     work->features + place * SS_FEATURE_COUNT, err);
    if (status != SS_OK) {
        ss_name name = ss_source_name(work->source, work->block, place);
        ss_error_prefix(err, "%s", name.text);
    }
    return status;
}

ss_status ss_compute_features(const ss_source *source, const ss_source_block *block,
                              ss_path_kind paths, int threads, const ss_observer *observer,
                              double *features, ss_error *err)
{
    block_work work = {source, block, paths, features};
    SS_TRY(ss_for_each(block->count, threads, rate, &work, err));
    for (size_t i = 0; i < block->count; i++) {
        ss_name name = ss_source_name(source, block, i);
        ss_warn_unreachable_goals(block->scenarios[i], name.text, observer);
    }
    return SS_OK;
}
