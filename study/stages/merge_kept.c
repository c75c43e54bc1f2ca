#include "study/stages/merge_kept.h"

#include "core/base/array.h"
#include "sim/algorithm.h"
#include "study/robots/results.h"
#include "study/runs/keeper.h"

#include <stdlib.h>

/* The runs of one algorithm or robot in one category. */
typedef struct kept_choice {
    const char *category, *name;
    ss_name owner; /* the algorithm's name, or the robot's group */
    ss_keeper *keeper;
    double *quality;    /* for each row of the whole study; a robot's is its SPL */
    size_t shard_start; /* the first row of the shard being read */
    size_t offered, missing;
} kept_choice;

typedef struct choice_list {
    kept_choice *items;
    size_t count, capacity;
} choice_list;

static ss_status add_choice(choice_list *list, ss_study *study, kept_choice choice,
                            const char *dataset, ss_error *err)
{
    if (!SS_RESERVE(list->items, list->capacity, list->count + 1) || !list->items)
        return ss_fail_memory(err);
    kept_choice *added = &list->items[list->count++];
    *added = choice;
    SS_TRY(ss_keeper_create(study, choice.category, NULL, &added->keeper, err));
    return ss_study_read_column(study, choice.category, dataset, 0, &added->quality, err);
}

static ss_status add_choices(choice_list *list, ss_study *study, const char *category,
                             ss_error *err)
{
    kept_choice choice = {.category = category};
    for (size_t i = 0; (choice.name = ss_study_result(study, category, i)); i++) {
        snprintf(choice.owner.text, sizeof choice.owner.text, "%s", choice.name);
        if (ss_algorithm_check_own_name(choice.name, NULL) == SS_OK)
            SS_TRY(
                add_choice(list, study, choice, ss_result_name(choice.name, "quality").text, err));
    }
    ss_robot_entry robot;
    for (size_t i = 0; ss_robot_entry_at(study, category, i, &robot); i++) {
        choice.name = robot.name;
        choice.owner = ss_robot_result_name(&robot, NULL);
        if (ss_robot_revision_built_in(robot.name) == 0)
            SS_TRY(add_choice(list, study, choice, ss_robot_result_name(&robot, "spl").text, err));
    }
    return SS_OK;
}

static ss_status offer_shard_runs(ss_study *shard, kept_choice *choice, ss_error *err)
{
    const char *category = choice->category, *owner = choice->owner.text;
    size_t first = choice->shard_start, count = ss_study_scenario_count(shard, category);
    choice->shard_start += count;
    bool has_runs = ss_has_kept_runs(shard, category, owner);
    ss_status status = SS_OK;
    for (size_t row = 0; status == SS_OK && row < count; row++) {
        ss_trajectory run = {0};
        if (has_runs)
            status = ss_kept_read(shard, category, owner, row, &run, err);
        if (status == SS_OK && run.count > 0)
            status = ss_keeper_offer(choice->keeper, first + row, choice->quality[first + row],
                                     &run, err);
        choice->offered += run.count > 0;
        choice->missing += run.count == 0 && ss_keeper_has_chosen(choice->keeper, first + row);
        ss_trajectory_free(&run);
    }
    return status;
}

static ss_status offer_shard(const char *path, choice_list *list, ss_error *err)
{
    ss_study *shard = NULL;
    ss_status status = ss_study_open(path, &shard, err);
    for (size_t k = 0; status == SS_OK && k < list->count; k++)
        status = offer_shard_runs(shard, &list->items[k], err);
    return ss_study_close(shard, status, err);
}

static ss_status store(const kept_choice *choice, ss_study *study, const ss_observer *observer,
                       ss_error *err)
{
    if (choice->offered == 0)
        return SS_OK;
    if (choice->missing > 0)
        ss_warn(
            observer,
            "%s: %zu runs of %s in the sets cannot be replayed, as their shards did not keep them",
            choice->category, choice->missing, choice->name);
    return ss_keeper_store(choice->keeper, study, choice->owner.text, observer, err);
}

ss_status ss_merge_kept_runs(ss_study *study, const char *const *shards, size_t shard_count,
                             const ss_observer *observer, ss_error *err)
{
    choice_list list = {0};
    ss_status status = SS_OK;
    const char *category;
    for (size_t i = 0; status == SS_OK && (category = ss_study_category(study, i)); i++)
        status = add_choices(&list, study, category, err);
    for (size_t i = 0; status == SS_OK && list.count > 0 && i < shard_count; i++) {
        status = ss_progress(observer, "merging trajectories", i, shard_count, err);
        if (status == SS_OK)
            status = offer_shard(shards[i], &list, err);
    }
    for (size_t k = 0; k < list.count; k++) {
        if (status == SS_OK)
            status = store(&list.items[k], study, observer, err);
        ss_keeper_free(list.items[k].keeper);
        free(list.items[k].quality);
    }
    free(list.items);
    return status;
}
