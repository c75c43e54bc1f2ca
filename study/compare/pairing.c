#include "study/compare/pairing.h"

#include "core/scenario/difference.h"
#include "io/study/rows/scenarios.h"

#include <inttypes.h>
#include <stdlib.h>

/* The block of scenarios that was read last. Rows must be requested in rising order. */
typedef struct window {
    ss_study *study;
    size_t first;
    ss_scenario_list scenarios;
} window;

static ss_status scenario_at(window *w, const char *category, size_t row,
                             const ss_scenario **scenario, ss_error *err)
{
    if (row >= w->first + w->scenarios.count) {
        size_t count = 0;
        ss_scenario_list_free(&w->scenarios);
        w->first = row;
        SS_TRY(ss_study_block_size(w->study, category, row, &count, err));
        SS_TRY(ss_study_read_scenarios(w->study, category, row, count, &w->scenarios, err));
    }
    *scenario = w->scenarios.items[row - w->first];
    return SS_OK;
}

static ss_status check_pair(window windows[2], const char *category, ss_pair pair, ss_error *err)
{
    const ss_scenario *scenarios[2] = {NULL, NULL};
    for (int side = 0; side < 2; side++)
        SS_TRY(scenario_at(&windows[side], category, pair.rows[side], &scenarios[side], err));
    ss_scenario_difference found;
    if (!ss_scenarios_differ(scenarios[0], scenarios[1], &found))
        return SS_OK;
    return ss_fail(err, SS_EINPUT,
                   "%s/%" PRId64 " is not the same scenario in %s and %s (%s: %s); a paired "
                   "comparison needs the same seed and spec",
                   category, pair.index, ss_study_path(windows[0].study),
                   ss_study_path(windows[1].study), found.dataset, found.place);
}

static ss_status check_pairs(ss_study *const studies[2], const char *category,
                             const ss_scenario_pairs *pairs, ss_error *err)
{
    window windows[2] = {{.study = studies[0]}, {.study = studies[1]}};
    ss_status status = SS_OK;
    for (size_t i = 0; status == SS_OK && i < pairs->count; i++)
        status = check_pair(windows, category, pairs->items[i], err);
    for (int side = 0; side < 2; side++)
        ss_scenario_list_free(&windows[side].scenarios);
    return status;
}

static void match(int64_t *const indices[2], const size_t counts[2], const bool *wanted,
                  ss_scenario_pairs *pairs)
{
    for (size_t a = 0, b = 0; a < counts[0] && b < counts[1];) {
        int64_t left = indices[0][a], right = indices[1][b];
        if (left == right && (!wanted || wanted[a]))
            pairs->items[pairs->count++] = (ss_pair){left, {a, b}};
        a += left <= right;
        b += right <= left;
    }
}

ss_status ss_pair_scenarios(ss_study *const studies[2], const char *category, const bool *wanted,
                            ss_scenario_pairs *pairs, ss_error *err)
{
    int64_t *indices[2] = {NULL, NULL};
    size_t counts[2] = {0, 0};
    ss_status status = SS_OK;
    for (int side = 0; status == SS_OK && side < 2; side++) {
        counts[side] = ss_study_scenario_count(studies[side], category);
        indices[side] = calloc(counts[side] + 1, sizeof *indices[side]);
        status = indices[side] ? ss_study_read(studies[side], category, ss_fields[SS_FIELD_INDEX],
                                               0, counts[side], indices[side], err)
                               : ss_fail_memory(err);
    }
    if (status == SS_OK && !(pairs->items = calloc(counts[0] + 1, sizeof *pairs->items)))
        status = ss_fail_memory(err);
    if (status == SS_OK)
        match(indices, counts, wanted, pairs);
    free(indices[0]);
    free(indices[1]);
    SS_TRY(status);
    return studies[0] == studies[1] ? SS_OK : check_pairs(studies, category, pairs, err);
}
