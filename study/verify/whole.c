/* Regenerating the features and panel quality of the study that an extract was taken from. */
#include "io/study/rows/scenarios.h"
#include "study/parallel/pipeline.h"
#include "study/stored/category_results.h"
#include "study/stored/rerun.h"
#include "study/stored/revision.h"
#include "study/verify/audit.h"

#include <stdatomic.h>
#include <stdlib.h>

enum { BATCH = 256 };

typedef struct regeneration {
    const ss_audit *audit;
    ss_basis *whole;
    ss_path_kind paths;
    ss_algorithm_list panel;
    _Atomic uint64_t done;
} regeneration;

static ss_status regenerate_rows(const regeneration *r, size_t first, size_t count,
                                 ss_scenario_list *owned, ss_error *err)
{
    const ss_origin *origin = &r->audit->origin;
    ss_basis *whole = r->whole;
    ss_scenario *scenarios[BATCH];
    for (size_t i = 0; i < count; i++) {
        SS_TRY(
            ss_origin_make(origin, ss_origin_index(origin, first + i), owned, &scenarios[i], err));
        if (whole->features)
            SS_TRY(ss_features_compute(scenarios[i], r->paths,
                                       whole->features + (first + i) * SS_FEATURE_COUNT, err));
    }
    for (size_t member = 0; whole->quality && member < r->panel.count; member++) {
        ss_outcome *outcomes = NULL;
        size_t repeats = 0;
        ss_status status =
            ss_simulate_as_stored(r->audit->study, r->audit->category, r->panel.items[member],
                                  scenarios, count, 0, 1, &outcomes, &repeats, err);
        for (size_t i = 0; status == SS_OK && i < count; i++)
            whole->quality[first + i] +=
                ss_repeats_mean(outcomes, count, repeats, i, SS_RESULT_QUALITY);
        free(outcomes);
        SS_TRY(status);
    }
    for (size_t i = 0; whole->quality && i < count; i++)
        whole->quality[first + i] /= (double)r->panel.count;
    return SS_OK;
}

static ss_status regenerate_batch(void *context, size_t place, ss_error *err)
{
    regeneration *r = context;
    size_t left = r->whole->count - place * BATCH, count = left < BATCH ? left : BATCH;
    ss_scenario_list owned = {0};
    ss_status status = regenerate_rows(r, place * BATCH, count, &owned, err);
    ss_scenario_list_free(&owned);
    SS_TRY(status);
    uint64_t done = atomic_fetch_add(&r->done, count) + count;
    return ss_progress(r->audit->observer, "making the whole again", done, r->whole->count, err);
}

ss_status ss_audit_rate_own(const ss_audit *audit, ss_path_kind paths, double **features,
                            ss_error *err)
{
    if (!(*features = calloc(audit->count + 1, SS_FEATURE_COUNT * sizeof **features)))
        return ss_fail_memory(err);
    ss_status status = SS_OK;
    for (size_t row = 0; status == SS_OK && row < audit->count; row++) {
        ss_scenario_list read = {0};
        status = ss_study_read_scenarios(audit->study, audit->category, row, 1, &read, err);
        if (status == SS_OK)
            status = ss_scenario_plan(read.items[0], err);
        if (status == SS_OK)
            status =
                ss_features_compute(read.items[0], paths, *features + row * SS_FEATURE_COUNT, err);
        ss_scenario_list_free(&read);
    }
    return status;
}

bool ss_audit_panel(const ss_audit *audit, ss_algorithm_list *algorithms)
{
    ss_panel panel;
    bool runs = ss_panel_pick(audit->study, audit->category,
                              ss_stored_panel(audit->study, audit->category), &panel);
    for (size_t i = 0; runs && i < panel.count; i++)
        runs = !ss_revision_differs(audit->study, audit->category, panel.names[i]) &&
               ss_rerun_add(panel.names[i], algorithms);
    ss_attribute used = ss_study_get(audit->study, audit->category, "analysis", "panel_revisions");
    return runs && ss_revisions_match(used, panel.names, panel.count);
}

ss_status ss_audit_remake_whole(ss_audit *audit, ss_basis *whole, ss_error *err)
{
    regeneration r = {audit, whole, .paths = ss_weights_paths(audit->study, audit->category)};
    bool runs = ss_audit_panel(audit, &r.panel);
    if (!runs)
        ss_table_add_note(audit->notes,
                          "%s: its panel cannot be run, so the sets were not cut "
                          "again.",
                          audit->category);
    size_t count = audit->origin.count;
    *whole =
        (ss_basis){count, audit->is_rated ? calloc(count, SS_FEATURE_COUNT * sizeof(double)) : NULL,
                   runs ? calloc(count, sizeof(double)) : NULL};
    ss_status status = (audit->is_rated && !whole->features) || (runs && !whole->quality)
                           ? ss_fail_memory(err)
                           : ss_for_each((count + BATCH - 1) / BATCH, audit->options->threads,
                                         regenerate_batch, &r, err);
    ss_algorithms_free(&r.panel);
    return status;
}
