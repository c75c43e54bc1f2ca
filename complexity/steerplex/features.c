#include "complexity/steerplex/features.h"

#include "complexity/interactions/thresholds.h"
#include "complexity/steerplex/near_pairs.h"
#include "complexity/steerplex/obstacle_groups.h"
#include "complexity/steerplex/open_area.h"
#include "core/base/array.h"

#include <stdlib.h>

const char *const ss_feature_names[SS_FEATURE_COUNT] = {"f_i",  "f_i_ref",  "f_o",    "f_o_ref",
                                                        "f_ci", "f_ci_ref", "f_open", "f_og"};

#define CACHE_REACH 1.5 /* m */

/* Consecutive interactions lie close together, so the obstacles near them are cached. */
typedef struct obstacle_cache {
    ss_box covered; /* the list is complete for points in here */
    size_t *obstacles;
    size_t count, capacity;
} obstacle_cache;

static bool list_obstacle(void *context, size_t obstacle)
{
    obstacle_cache *around = context;
    if (!SS_RESERVE(around->obstacles, around->capacity, around->count + 1))
        return false;
    around->obstacles[around->count++] = obstacle;
    return true;
}

static bool update_cache(const ss_map *map, ss_vec2 point, obstacle_cache *around)
{
    if (ss_boxes_meet(around->covered, ss_box_at(point)))
        return true;
    around->covered = ss_box_grow(ss_box_at(point), CACHE_REACH);
    around->count = 0;
    return ss_map_visit(map, ss_box_grow(around->covered, SS_NEAR_DISTANCE), list_obstacle, around);
}

static uint64_t obstacles_near(const ss_map *map, ss_vec2 point, const obstacle_cache *around)
{
    uint64_t near = 0;
    for (size_t i = 0; i < around->count; i++)
        near += ss_obstacle_distance(map, around->obstacles[i], point) < SS_NEAR_DISTANCE;
    return near;
}

typedef struct tally {
    uint64_t interactions, near_obstacles;
    ss_near_pairs near;
} tally;

typedef struct rating {
    const ss_map *map;
    tally all, reference;
    ss_box bounds;
    obstacle_cache around;
} rating;

static ss_status take_batch(void *context, const ss_interactions *batch, double earliest,
                            ss_error *err)
{
    rating *job = context;
    job->all.interactions += batch->count;
    for (size_t i = 0; i < batch->count; i++) {
        ss_vec2 point = batch->items[i].position;
        if (!update_cache(job->map, point, &job->around))
            return ss_fail_memory(err);
        uint64_t near = obstacles_near(job->map, point, &job->around);
        bool is_reference = batch->items[i].agents[0] == 0;
        job->bounds = ss_box_union(job->bounds, ss_box_at(point));
        job->all.near_obstacles += near;
        job->reference.interactions += is_reference;
        job->reference.near_obstacles += is_reference * near;
    }
    if (!ss_near_pairs_add(&job->all.near, batch, false, earliest) ||
        !ss_near_pairs_add(&job->reference.near, batch, true, earliest))
        return ss_fail_memory(err);
    return SS_OK;
}

ss_status ss_features_compute(const ss_scenario *scenario, ss_path_kind paths,
                              double features[SS_FEATURE_COUNT], ss_error *err)
{
    rating job = {.map = scenario->map, .bounds = SS_EMPTY_BOX, .around.covered = SS_EMPTY_BOX};
    ss_waypoints waypoints = {0};
    ss_status status = ss_waypoints_find(scenario, paths, &waypoints, err);
    if (status == SS_OK)
        status = ss_interactions_scan(&waypoints, take_batch, &job, err);
    ss_waypoints_free(&waypoints);
    free(job.around.obstacles);
    free(job.all.near.events);
    free(job.reference.near.events);
    SS_TRY(status);
    size_t groups = 0;
    features[SS_F_OPEN] = 0;
    if (!ss_count_obstacle_groups(job.map, &groups) ||
        (job.all.interactions > 0 && !ss_open_area(job.map, job.bounds, &features[SS_F_OPEN])))
        return ss_fail_memory(err);
    features[SS_F_I] = (double)job.all.interactions;
    features[SS_F_I_REF] = (double)job.reference.interactions;
    features[SS_F_O] = (double)job.all.near_obstacles;
    features[SS_F_O_REF] = (double)job.reference.near_obstacles;
    features[SS_F_CI] = 2 * (double)job.all.near.pairs;
    features[SS_F_CI_REF] = 2 * (double)job.reference.near.pairs;
    features[SS_F_OG] = (double)groups;
    return SS_OK;
}
