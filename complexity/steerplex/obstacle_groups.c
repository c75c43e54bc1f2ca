#include "complexity/steerplex/obstacle_groups.h"

#include "complexity/interactions/thresholds.h"
#include "core/map/index.h"
#include "core/map/obstacle.h"

#include <stdlib.h>

#define TOUCHING SS_THRESHOLD_MARGIN /* m */

typedef struct grouping {
    ss_box area; /* first, for ss_meets_area */
    const ss_map *map;
    size_t *leaders; /* by obstacle: another of its group, or itself if it leads the group */
    size_t groups;
    size_t current;
} grouping;

static size_t leader_of(size_t *leaders, size_t obstacle)
{
    while (leaders[obstacle] != obstacle)
        obstacle = leaders[obstacle] = leaders[leaders[obstacle]];
    return obstacle;
}

/* Whether two obstacles touch, given that their bounding boxes do. */
static bool obstacles_touch(const ss_map *map, size_t a, size_t b)
{
    const ss_obstacle *first = &map->obstacles[a], *second = &map->obstacles[b];
    if (first->shape == SS_SHAPE_BOX && second->shape == SS_SHAPE_BOX)
        return true;
    if (first->shape == SS_SHAPE_CIRCLE) {
        ss_circle circle = ss_obstacle_circle(first);
        return ss_obstacle_distance(map, b, circle.centre) <= circle.radius + TOUCHING;
    }
    if (second->shape == SS_SHAPE_CIRCLE)
        return obstacles_touch(map, b, a);
    for (size_t i = 0; i < ss_obstacle_edge_count(first); i++)
        if (ss_obstacle_within(map, b, ss_obstacle_edge(map, first, i), TOUCHING))
            return true;
    return ss_obstacle_distance(map, a, ss_obstacle_edge(map, second, 0).from) == 0;
}

static inline bool join_if_touching(void *context, size_t other)
{
    grouping *job = context;
    if (other >= job->current)
        return true;
    size_t own = leader_of(job->leaders, job->current), theirs = leader_of(job->leaders, other);
    if (own != theirs && obstacles_touch(job->map, job->current, other)) {
        job->leaders[own] = theirs;
        job->groups--;
    }
    return job->groups > 1;
}

size_t ss_find_obstacle_groups(const ss_map *map, size_t *leaders)
{
    grouping job = {.map = map, .leaders = leaders};
    for (; job.current < map->obstacle_count; job.current++) {
        leaders[job.current] = job.current;
        job.groups++;
        job.area = ss_box_grow(map->obstacles[job.current].box, TOUCHING);
        ss_map_walk(map, ss_box_centre(job.area), ss_meets_area, join_if_touching, &job);
    }
    for (size_t i = 0; i < map->obstacle_count; i++)
        leaders[i] = leader_of(leaders, i);
    return job.groups;
}

bool ss_count_obstacle_groups(const ss_map *map, size_t *count)
{
    *count = map->cache->group_count;
    if (*count > 0 || map->obstacle_count == 0)
        return true;
    size_t *leaders = calloc(map->obstacle_count, sizeof *leaders);
    if (!leaders)
        return false;
    map->cache->group_count = *count = ss_find_obstacle_groups(map, leaders);
    free(leaders);
    return true;
}
