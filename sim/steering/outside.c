/* Steering by user code. A plug-in is called for each agent. A caller of the stepping interface
 * sets its velocities after this has run. */
#include "sim/batch/walker.h"
#include "sim/kernel/view.h"
#include "sim/plugin.h"

static ss_senses senses(const ss_algorithm *algorithm)
{
    const ss_plugin *plugin = algorithm->plugin ? algorithm->plugin->plugin : NULL;
    float range = plugin && plugin->range > 0 ? (float)plugin->range : 10;
    /* The caller's agents look at walls only to notice that their path is blocked. */
    return (ss_senses){.neighbours = plugin ? SS_MAX_NEIGHBOURS : 0,
                       .range = range,
                       .wall_range = plugin ? range : SS_PATH_SIGHT,
                       .plans = true,
                       .patience = FAR};
}

/* Inserts a distance into a sorted list, and returns its index, which is free in `items`. */
static size_t rank_among(float *distances, size_t *items, size_t count, float distance)
{
    for (; count > 0 && distances[count - 1] > distance; count--) {
        distances[count] = distances[count - 1];
        items[count] = items[count - 1];
    }
    distances[count] = distance;
    return count;
}

static size_t list_neighbours(const ss_view *view, size_t lane, ss_vec2 place,
                              ss_plugin_neighbour *listed)
{
    float distances[SS_MAX_NEIGHBOURS];
    size_t order[SS_MAX_NEIGHBOURS], count = 0;
    for (size_t i = 0; i < view->neighbour_count; i++)
        if (view->neighbours[i].seen[lane])
            order[rank_among(distances, order, count++, view->neighbours[i].distance2[lane])] = i;
    for (size_t i = 0; i < count; i++) {
        const ss_neighbour *other = &view->neighbours[order[i]];
        listed[i] =
            (ss_plugin_neighbour){place.x + other->offset.x[lane], place.y + other->offset.y[lane],
                                  other->velocity.x[lane], other->velocity.y[lane],
                                  other->reach[lane] - view->radius[lane]};
    }
    return count;
}

static size_t list_obstacles(const ss_view *view, size_t lane, ss_vec2 place,
                             ss_plugin_obstacle *listed)
{
    float distances[SS_MAX_WALLS];
    size_t order[SS_MAX_WALLS], count = 0;
    for (size_t i = 0; i < view->wall_count; i++) {
        float distance = view->walls[i].gap[lane] + view->radius[lane];
        if (view->walls[i].seen[lane] && distance < view->batch->senses.range)
            order[rank_among(distances, order, count++, distance)] = i;
    }
    for (size_t i = 0; i < count; i++) {
        wide2 toward = view->walls[order[i]].toward;
        double distance = ss_max(distances[i], 0);
        listed[i] = (ss_plugin_obstacle){place.x + distance * toward.x[lane],
                                         place.y + distance * toward.y[lane]};
    }
    return count;
}

static void ask_plugin(const ss_view *view, size_t lane)
{
    ss_batch *batch = view->batch;
    size_t slot = view->first_slot + lane;
    ss_walker *walker = &batch->walkers[slot];
    ss_agent_observation seen = ss_walker_observation(batch, slot);
    ss_plugin_neighbour neighbours[SS_MAX_NEIGHBOURS];
    ss_plugin_obstacle obstacles[SS_MAX_WALLS];
    const ss_plugin_agent agent = {
        .id = (int)walker->agent,
        .time = ss_batch_scenario_time(batch, walker->run),
        .time_step = SS_TIME_STEP,
        .x = seen.position.x,
        .y = seen.position.y,
        .vx = seen.velocity.x,
        .vy = seen.velocity.y,
        .radius = ss_walker_agent(walker)->radius,
        .speed = seen.speed,
        .heading = ss_walker_agent(walker)->heading,
        .goal_x = seen.goal.x,
        .goal_y = seen.goal.y,
        .path_x = seen.waypoint.x,
        .path_y = seen.waypoint.y,
        .neighbours = neighbours,
        .neighbour_count = list_neighbours(view, lane, seen.position, neighbours),
        .obstacles = obstacles,
        .obstacle_count = list_obstacles(view, lane, seen.position, obstacles),
        .parameters = batch->algorithm->exact_parameters,
        .memory = walker->memory,
    };
    ss_vec2 velocity = {0, 0};
    batch->algorithm->plugin->plugin->steer(&agent, &velocity.x, &velocity.y);
    ss_walker_command(batch, slot, velocity);
}

static void steer(const ss_view *view, const float *parameters)
{
    (void)parameters;
    if (view->batch->algorithm->plugin)
        FOR_LANES (view->walking &(view->row[SS_SPEED] > 0))
            ask_plugin(view, lane);
}

const ss_steering SS_KERNEL(ss_outside) = {{"", "", NULL, 0}, senses, .steer = steer};
