#include "report/page/featured.h"

#include "core/text/table_cells.h"
#include "report/page/page.h"
#include "study/parallel/dispatch.h"
#include "study/stored/repeats.h"
#include "study/stored/revision.h"
#include "study/stored/witnesses.h"
#include "study/tables/leaderboard.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    FEWEST_AGENTS = 4, /* fewer are chosen only if there is nothing else */
    MOST_AGENTS = 16
};

typedef struct candidate {
    ss_stored_at at;
    double cost; /* the lowest is chosen */
} candidate;

static ss_status read_offsets(ss_study *study, const char *category, int64_t **offsets,
                              ss_error *err)
{
    size_t count = ss_study_scenario_count(study, category) + 1;
    if (!(*offsets = calloc(count, sizeof **offsets)))
        return ss_fail_memory(err);
    return ss_study_read(study, category, ss_fields[SS_FIELD_AGENT_END], 0, count, *offsets, err);
}

/* Considers the scenarios whose first run is not clean. A lower quality is preferred. */
static ss_status consider(ss_study *study, const char *category, const char *algorithm,
                          candidate *best, ss_error *err)
{
    double *clean = NULL, *quality = NULL;
    int64_t *offsets = NULL;
    ss_status status = ss_result_means(study, category, algorithm, SS_RESULT_CLEAN, 1, &clean, err);
    if (status == SS_OK)
        status = ss_result_means(study, category, algorithm, SS_RESULT_QUALITY, 1, &quality, err);
    if (status == SS_OK)
        status = read_offsets(study, category, &offsets, err);
    for (size_t row = ss_study_scenario_count(study, category); status == SS_OK && row-- > 0;) {
        double agents = (double)offsets[row + 1] - (double)offsets[row];
        double cost = quality[row] + (agents < FEWEST_AGENTS);
        if (clean[row] == 0 && agents <= MOST_AGENTS && cost <= best->cost)
            *best = (candidate){{study, category, row}, cost};
    }
    free(clean);
    free(quality);
    free(offsets);
    return status;
}

static bool can_replay(ss_study *study, const char *category, const char *algorithm)
{
    ss_algorithm_list list = {0};
    bool can = ss_has_result(study, category, algorithm, SS_RESULT_CLEAN) &&
               !ss_revision_differs(study, category, algorithm) &&
               ss_stored_algorithm_add(study, category, algorithm, &list);
    ss_algorithms_free(&list);
    return can;
}

static ss_status find_witness(ss_stored_at at, const ss_scenario *scenario, ss_witness *witness,
                              ss_error *err)
{
    if (ss_has_witnesses(at.study, at.category))
        return ss_witness_read_valid(at.study, at.category, at.row, scenario, witness, err);
    ss_joint_run run;
    SS_TRY(ss_run_joint(scenario, 1, &run, err));
    *witness = run.witness;
    return SS_OK;
}

/* Adds nothing if the study did not keep this run of a user's algorithm. */
static ss_status add_replay(FILE *page, ss_stored_at at, ss_scenario *scenario,
                            const ss_playback_options *options, bool *is_added, ss_error *err)
{
    ss_trajectory run = {0};
    SS_TRY(ss_scenario_plan(scenario, err));
    ss_status status = ss_stored_run(at, scenario, options->algorithms->items[0], 1, NULL, &run,
                                     &(ss_outcome){0}, err);
    *is_added = run.count > 0;
    ss_trajectory_free(&run);
    if (status != SS_OK || !*is_added)
        return status;
    ss_witness witness = {0};
    ss_packet packet = {0};
    status = find_witness(at, scenario, &witness, err);
    if (status == SS_OK)
        status = ss_playback_of_runs(at, scenario, &witness, options, &packet, err);
    ss_witness_free(&witness);
    SS_TRY(status);
    ss_page_add(page, "featured", &packet);
    free(packet.text);
    ss_table *about = ss_table_create(&(ss_column){.name = "scenario"}, 1);
    ss_table_put_format(about, "%s/%" PRId64, at.category, scenario->index);
    return ss_page_take_table(page, "featured/about", about, err);
}

static ss_status try_algorithm(FILE *page, ss_study *study, const char *algorithm,
                               const ss_rules *rules, bool *is_added, ss_error *err)
{
    candidate best = {.cost = INFINITY};
    const char *category;
    for (size_t i = 0; (category = ss_study_category(study, i)); i++)
        if (can_replay(study, category, algorithm))
            SS_TRY(consider(study, category, algorithm, &best, err));
    if (!best.at.study)
        return SS_OK;
    ss_scenario_list list = {0};
    ss_algorithm_list algorithms = {0};
    const ss_playback_options options = {&algorithms, rules, .threads = 1};
    ss_status status = ss_study_read_scenarios(study, best.at.category, best.at.row, 1, &list, err);
    if (status == SS_OK && ss_stored_algorithm_add(study, best.at.category, algorithm, &algorithms))
        status = add_replay(page, best.at, list.items[0], &options, is_added, err);
    ss_algorithms_free(&algorithms);
    ss_scenario_list_free(&list);
    return status;
}

ss_status ss_page_add_featured(FILE *page, ss_study *study, const ss_table *leaderboard,
                               const ss_rules *rules, ss_error *err)
{
    bool is_added = false;
    for (size_t row = ss_leaderboard_first_overall(leaderboard);
         !is_added && row < ss_table_rows(leaderboard); row++)
        if (!isnan(ss_table_get(leaderboard, row, "rank")))
            SS_TRY(try_algorithm(page, study, ss_table_get_text(leaderboard, row, "algorithm"),
                                 rules, &is_added, err));
    return SS_OK;
}
