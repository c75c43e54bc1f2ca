#include "study/runs/keeper.h"

#include "analyze/stats/order.h"
#include "core/base/array.h"
#include "study/stored/category_results.h"
#include "study/stored/witnesses.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

typedef struct held_run {
    size_t row;
    double quality;
    bool is_chosen;  /* if not, a worse run may yet take its place */
    ss_bytes packed; /* empty if the run is too large */
} held_run;

struct ss_keeper {
    char *category;
    size_t scenario_count;
    bool *is_chosen;     /* [scenario_count] */
    size_t *chosen_rows; /* from ss_keeper_choose */
    bool is_limited;     /* SS_KEPT_OF_SETS has left out hard scenarios */
    size_t worst_wanted, worst_held;
    held_run *runs;
    size_t run_count, run_capacity;
    pthread_mutex_t mutex;
};

static size_t within_limit(ss_keeper *keeper, size_t count)
{
    keeper->is_limited |= count > SS_KEPT_OF_SETS;
    return count < SS_KEPT_OF_SETS ? count : SS_KEPT_OF_SETS;
}

/* How many of the hardest scenarios to keep. A shard keeps far more than its likely share of the
 * whole study's, so that merging finds them all. */
static size_t count_hardest(ss_keeper *keeper, ss_study *study)
{
    enum { SHARD_MARGIN = 50 };
    size_t count = (keeper->scenario_count * ss_set_percents[SS_SET_CHALLENGE] + 99) / 100;
    if (ss_study_get(study, keeper->category, NULL, "shard").count == 0)
        return within_limit(keeper, count);
    count = 2 * count + SHARD_MARGIN;
    return count < SS_KEPT_OF_SETS ? count : SS_KEPT_OF_SETS;
}

/* Chooses the `wanted` rows of lowest quality, of those that are not yet chosen. */
static ss_status choose_lowest(ss_keeper *keeper, const double *quality, size_t wanted,
                               ss_error *err)
{
    uint32_t *order = ss_order_rising(quality, keeper->scenario_count);
    if (!order)
        return ss_fail_memory(err);
    for (size_t i = 0; i < keeper->scenario_count && wanted > 0; i++) {
        wanted -= !keeper->is_chosen[order[i]];
        keeper->is_chosen[order[i]] = true;
    }
    free(order);
    return SS_OK;
}

static ss_status choose_stored_sets(ss_keeper *keeper, ss_study *study, ss_error *err)
{
    size_t total = 0;
    for (int set = 0; set < SS_SET_REST; set++) {
        size_t *rows = NULL, count = 0;
        SS_TRY(ss_study_read_set(study, keeper->category, ss_set_names[set], &rows, &count, err));
        for (size_t i = 0; i < count; i++)
            if (total++ < SS_KEPT_OF_SETS)
                keeper->is_chosen[rows[i]] = true;
        free(rows);
    }
    within_limit(keeper, total);
    return SS_OK;
}

static ss_status choose_sets(ss_keeper *keeper, ss_study *study, const char *list, ss_error *err)
{
    const char *category = keeper->category;
    if (ss_has_witnesses(study, category)) {
        memset(keeper->is_chosen, true, keeper->scenario_count);
        return SS_OK;
    }
    if (ss_study_is_searched(study, category)) /* The hardest come first. */
        memset(keeper->is_chosen, true, within_limit(keeper, keeper->scenario_count));
    if (ss_has_sets(study, category))
        return choose_stored_sets(keeper, study, err);
    if (ss_study_is_searched(study, category))
        return SS_OK;
    ss_panel panel;
    ss_panel_pick(study, category, list ? list : SS_DEFAULT_PANEL, &panel);
    if (panel.count == 0)
        panel = ss_panel_of_all(study, category);
    if (panel.count == 0) { /* This algorithm will be the panel. */
        keeper->worst_wanted += count_hardest(keeper, study);
        return SS_OK;
    }
    double *quality = NULL;
    SS_TRY(ss_panel_read(study, category, &panel, SS_RESULT_QUALITY, &quality, err));
    ss_status status = choose_lowest(keeper, quality, count_hardest(keeper, study), err);
    free(quality);
    return status;
}

ss_status ss_keeper_create(ss_study *study, const char *category, const char *panel,
                           ss_keeper **keeper, ss_error *err)
{
    ss_keeper *made = *keeper = calloc(1, sizeof *made);
    if (!made)
        return ss_fail_memory(err);
    pthread_mutex_init(&made->mutex, NULL);
    made->category = strdup(category);
    made->scenario_count = ss_study_scenario_count(study, category);
    made->is_chosen = calloc(made->scenario_count + 1, sizeof *made->is_chosen);
    made->worst_wanted = SS_KEPT_WORST;
    ss_status status = made->category && made->is_chosen ? choose_sets(made, study, panel, err)
                                                         : ss_fail_memory(err);
    if (status != SS_OK) {
        ss_keeper_free(made);
        *keeper = NULL;
    }
    return status;
}

void ss_keeper_free(ss_keeper *keeper)
{
    if (!keeper)
        return;
    for (size_t i = 0; i < keeper->run_count; i++)
        free(keeper->runs[i].packed.data);
    pthread_mutex_destroy(&keeper->mutex);
    free(keeper->runs);
    free(keeper->chosen_rows);
    free(keeper->is_chosen);
    free(keeper->category);
    free(keeper);
}

ss_status ss_keeper_choose(ss_keeper *keeper, ss_study *study, const char *algorithm,
                           const size_t **rows, size_t *count, ss_error *err)
{
    double *quality = NULL;
    SS_TRY(ss_study_read_column(study, keeper->category, ss_result_name(algorithm, "quality").text,
                                0, &quality, err));
    ss_status status = choose_lowest(keeper, quality, keeper->worst_wanted, err);
    free(quality);
    SS_TRY(status);
    keeper->worst_wanted = *count = 0;
    for (size_t row = 0; row < keeper->scenario_count; row++)
        *count += keeper->is_chosen[row];
    if (!(*rows = keeper->chosen_rows = calloc(*count + 1, sizeof **rows)))
        return ss_fail_memory(err);
    for (size_t row = 0, place = 0; row < keeper->scenario_count; row++)
        if (keeper->is_chosen[row])
            keeper->chosen_rows[place++] = row;
    return SS_OK;
}

bool ss_keeper_has_chosen(const ss_keeper *keeper, size_t row)
{
    return keeper->is_chosen[row];
}

static bool is_worse(const held_run *a, const held_run *b)
{
    return a->quality != b->quality ? a->quality < b->quality : a->row < b->row;
}

/* The held run that `offered` may replace, or NULL. */
static held_run *find_better(const ss_keeper *keeper, const held_run *offered)
{
    held_run *best = NULL;
    for (size_t i = 0; i < keeper->run_count; i++)
        if (!keeper->runs[i].is_chosen && is_worse(best ? best : offered, &keeper->runs[i]))
            best = &keeper->runs[i];
    return best;
}

static ss_status hold(ss_keeper *keeper, held_run offered, const ss_trajectory *trajectory,
                      ss_error *err)
{
    held_run *place = NULL;
    if (offered.is_chosen || keeper->worst_held < keeper->worst_wanted) {
        if (!SS_RESERVE(keeper->runs, keeper->run_capacity, keeper->run_count + 1))
            return ss_fail_memory(err);
        place = &keeper->runs[keeper->run_count++];
        keeper->worst_held += !offered.is_chosen;
    } else if ((place = find_better(keeper, &offered))) {
        free(place->packed.data);
    } else {
        return SS_OK;
    }
    *place = offered;
    ss_status status = trajectory ? ss_kept_pack(trajectory, &place->packed, err) : SS_OK;
    if (status != SS_OK)
        place->packed.size = 0;
    return status;
}

ss_status ss_keeper_offer(ss_keeper *keeper, size_t row, double quality,
                          const ss_trajectory *trajectory, ss_error *err)
{
    size_t samples = 0;
    for (size_t i = 0; i < trajectory->count; i++)
        samples += trajectory->tracks[i].count;
    bool fits = samples > 0 && samples <= SS_KEPT_SAMPLES && trajectory->count <= SS_KEPT_AGENTS;
    const held_run offered = {row, quality, .is_chosen = keeper->is_chosen[row]};
    pthread_mutex_lock(&keeper->mutex);
    ss_status status = hold(keeper, offered, fits ? trajectory : NULL, err);
    pthread_mutex_unlock(&keeper->mutex);
    return status;
}

static int by_row(const void *a, const void *b)
{
    size_t left = ((const held_run *)a)->row, right = ((const held_run *)b)->row;
    return (left > right) - (left < right);
}

ss_status ss_keeper_store(ss_keeper *keeper, ss_study *study, const char *algorithm,
                          const ss_observer *observer, ss_error *err)
{
    size_t too_large = 0;
    if (keeper->run_count > 0)
        qsort(keeper->runs, keeper->run_count, sizeof *keeper->runs, by_row);
    for (size_t i = 0; i < keeper->run_count; i++)
        if (keeper->runs[i].packed.size > 0)
            SS_TRY(ss_kept_append(study, keeper->category, algorithm, keeper->runs[i].row,
                                  &keeper->runs[i].packed, err));
        else
            too_large++;
    const char *slash = strrchr(algorithm, '/'), *name = slash ? slash + 1 : algorithm;
    if (too_large > 0)
        ss_warn(observer,
                "%s: %zu of the %zu chosen runs of %s cannot be replayed, as a study keeps no run "
                "with over %d agents or %d samples",
                keeper->category, too_large, keeper->run_count, name, SS_KEPT_AGENTS,
                SS_KEPT_SAMPLES);
    if (keeper->is_limited)
        ss_warn(observer,
                "%s: the study keeps the runs of %s for only the hardest %d of its hard scenarios, "
                "so the others cannot be replayed",
                keeper->category, name, SS_KEPT_OF_SETS);
    return SS_OK;
}

static ss_status warn_if_unkept(ss_study *study, const char *category, const char *name,
                                const size_t *rows, size_t count, const ss_observer *observer,
                                ss_error *err)
{
    size_t missing = 0;
    for (size_t i = 0; i < count; i++) {
        bool is_kept = false;
        SS_TRY(ss_kept_has(study, category, name, rows[i], &is_kept, err));
        missing += !is_kept;
    }
    if (missing > 0)
        ss_warn(observer,
                "%s: %zu of the %zu scenarios of the failure set have no kept run of %s; to replay "
                "them, store its results again with --force",
                category, missing, count, name);
    return SS_OK;
}

ss_status ss_warn_of_unkept_failures(ss_study *study, const char *category,
                                     const ss_observer *observer, ss_error *err)
{
    size_t *rows = NULL, count = 0;
    ss_status status =
        ss_study_read_set(study, category, ss_set_names[SS_SET_FAILURE], &rows, &count, err);
    count = count < SS_KEPT_OF_SETS ? count : SS_KEPT_OF_SETS;
    const char *name;
    for (size_t i = 0; status == SS_OK && (name = ss_study_result(study, category, i)); i++)
        if (ss_has_kept_runs(study, category, name))
            status = warn_if_unkept(study, category, name, rows, count, observer, err);
    ss_kept_robot robot;
    for (size_t i = 0; status == SS_OK && ss_kept_robot_at(study, category, i, &robot); i++)
        status = warn_if_unkept(study, category, robot.name.text, rows, count, observer, err);
    free(rows);
    return status;
}

static ss_keeper *find_keeper(const ss_keepers *keepers, const char *category)
{
    for (size_t i = 0; i < keepers->count; i++)
        if (strcmp(keepers->items[i]->category, category) == 0)
            return keepers->items[i];
    return NULL;
}

ss_status ss_keepers_get(ss_keepers *keepers, ss_study *study, const char *category,
                         ss_keeper **keeper, ss_error *err)
{
    if ((*keeper = find_keeper(keepers, category)))
        return SS_OK;
    if (!SS_RESERVE(keepers->items, keepers->capacity, keepers->count + 1))
        return ss_fail_memory(err);
    SS_TRY(ss_keeper_create(study, category, NULL, keeper, err));
    keepers->items[keepers->count++] = *keeper;
    return SS_OK;
}

ss_status ss_keepers_store(const ss_keepers *keepers, ss_study *study, const char *category,
                           const char *algorithm, const ss_observer *observer, ss_error *err)
{
    ss_keeper *keeper = find_keeper(keepers, category);
    return keeper ? ss_keeper_store(keeper, study, algorithm, observer, err) : SS_OK;
}

void ss_keepers_free(ss_keepers *keepers)
{
    for (size_t i = 0; i < keepers->count; i++)
        ss_keeper_free(keepers->items[i]);
    free(keepers->items);
    *keepers = (ss_keepers){0};
}
