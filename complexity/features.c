#include "complexity/features.h"

#include "complexity/near_pairs.h"
#include "complexity/obstacle_groups.h"
#include "complexity/open_area.h"
#include "complexity/thresholds.h"
#include "core/map_index.h"

#include <stdlib.h>

const char *const ss_feature_names[SS_FEATURE_COUNT] = {"f_i",  "f_i_ref",  "f_o",    "f_o_ref",
                                                        "f_ci", "f_ci_ref", "f_open", "f_og"};

typedef struct obstacle_count {
    const ss_map *map;
    ss_vec2 point;
    uint64_t near;
} obstacle_count;

static inline bool box_is_near(void *context, ss_box box)
{
    const obstacle_count *count = context;
    return ss_box_distance_squared(box, count->point) < SS_NEAR_DISTANCE * SS_NEAR_DISTANCE;
}

static inline bool count_if_near(void *context, size_t obstacle)
{
    obstacle_count *count = context;
    count->near += count->map->obstacles[obstacle].shape == SS_SHAPE_BOX ||
                   ss_obstacle_distance(count->map, obstacle, count->point) < SS_NEAR_DISTANCE;
    return true;
}

typedef struct tally {
    uint64_t interactions, near_obstacles;
    ss_near_pairs near;
} tally;

typedef struct rating {
    const ss_map *map;
    tally all, reference;
    ss_box bounds;
} rating;

static ss_status take_batch(void *context, const ss_interactions *batch, double horizon,
                            ss_error *err)
{
    rating *job = context;
    job->all.interactions += batch->count;
    for (size_t i = 0; i < batch->count; i++) {
        obstacle_count count = {job->map, batch->items[i].position, 0};
        ss_map_walk(job->map, count.point, box_is_near, count_if_near, &count);
        job->bounds = ss_box_union(job->bounds, ss_box_at(count.point));
        job->all.near_obstacles += count.near;
        bool is_reference = batch->items[i].agents[0] == 0;
        job->reference.interactions += is_reference;
        job->reference.near_obstacles += is_reference * count.near;
    }
    if (!ss_near_pairs_add(&job->all.near, batch, false, horizon) ||
        !ss_near_pairs_add(&job->reference.near, batch, true, horizon))
        return ss_fail_memory(err);
    return SS_OK;
}

ss_status ss_features_compute(const ss_scenario *scenario, ss_path_kind paths,
                              double features[SS_FEATURE_COUNT], ss_error *err)
{
    rating job = {.map = scenario->map, .bounds = SS_EMPTY_BOX};
    ss_waypoints waypoints = {0};
    ss_status status = ss_waypoints_find(scenario, paths, &waypoints, err);
    if (status == SS_OK)
        status = ss_interactions_scan(&waypoints, take_batch, &job, err);
    ss_waypoints_free(&waypoints);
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
