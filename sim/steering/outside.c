/* Steering by user code. A plug-in's `steer` is called for each agent. Its `steer_all`, or a caller
 * of the stepping interface, sets the velocities after this has run. */
#include "sim/batch/plugin_run.h"
#include "sim/batch/walker.h"
#include "sim/kernel/view.h"
#include "sim/plugin.h"

static const ss_plugin *per_agent_plugin(const ss_algorithm *algorithm)
{
    return algorithm->plugin && algorithm->plugin->plugin->steer ? algorithm->plugin->plugin : NULL;
}

static ss_senses senses(const ss_algorithm *algorithm)
{
    const ss_plugin *plugin = per_agent_plugin(algorithm);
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
    ss_plugin_neighbour neighbours[SS_MAX_NEIGHBOURS];
    ss_plugin_obstacle obstacles[SS_MAX_WALLS];
    ss_plugin_agent agent = ss_plugin_describe(batch, slot);
    const ss_vec2 place = {agent.x, agent.y};
    agent.neighbours = neighbours;
    agent.neighbour_count = list_neighbours(view, lane, place, neighbours);
    agent.obstacles = obstacles;
    agent.obstacle_count = list_obstacles(view, lane, place, obstacles);
    ss_vec2 velocity = {0, 0};
    batch->algorithm->plugin->plugin->steer(&agent, &velocity.x, &velocity.y);
    ss_walker_command(batch, slot, velocity);
}

static void steer(const ss_view *view, const float *parameters)
{
    (void)parameters;
    if (per_agent_plugin(view->batch->algorithm))
        FOR_LANES (view->walking &(view->row[SS_SPEED] > 0))
            ask_plugin(view, lane);
}

const ss_steering SS_KERNEL(ss_outside) = {{"", "", NULL, 0}, senses, .steer = steer};
