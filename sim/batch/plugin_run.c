#include "sim/batch/plugin_run.h"

#include "core/map/obstacle.h"
#include "sim/batch/walker.h"
#include "sim/plugin.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

typedef struct ss_plugin_run {
    const ss_plugin *plugin;
    void *state;
    bool is_created;
    ss_plugin_scenario shown; /* it points to the arrays below */
    ss_plugin_agent *agents;
    const ss_plugin_agent **agent_list;
    ss_plugin_shape *shapes;
    ss_vec2 *corners, *velocities;
} ss_plugin_run;

static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;
static _Thread_local bool has_turn;

static const ss_plugin *plugin_of(const ss_algorithm *algorithm)
{
    return algorithm->plugin ? algorithm->plugin->plugin : NULL;
}

bool ss_plugin_takes_scenarios(const ss_algorithm *algorithm)
{
    const ss_plugin *plugin = plugin_of(algorithm);
    return plugin && (plugin->create || plugin->steer_all || plugin->exclusive);
}

/* The thread that had the turn does not exist in a forked process. */
static void free_turn(void)
{
    if (!has_turn)
        pthread_mutex_init(&turn, NULL);
}

static void watch_for_forks(void)
{
    pthread_atfork(NULL, NULL, free_turn);
}

void ss_plugin_wait_for_turn(const ss_algorithm *algorithm)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    if (!plugin_of(algorithm) || !plugin_of(algorithm)->exclusive)
        return;
    pthread_once(&once, watch_for_forks);
    pthread_mutex_lock(&turn);
    has_turn = true;
}

void ss_plugin_end_turn(const ss_algorithm *algorithm)
{
    if (!plugin_of(algorithm) || !plugin_of(algorithm)->exclusive)
        return;
    has_turn = false;
    pthread_mutex_unlock(&turn);
}

ss_plugin_agent ss_plugin_describe(ss_batch *batch, size_t slot)
{
    const ss_walker *walker = &batch->walkers[slot];
    ss_agent_observation seen = ss_walker_observation(batch, slot);
    return (ss_plugin_agent){.id = (int)walker->agent,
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
                             .parameters = batch->algorithm->exact_parameters,
                             .memory = batch->plugin_memory[slot],
                             .state =
                                 walker->run->plugin_run ? walker->run->plugin_run->state : NULL,
                             .present = *ss_cell(batch, slot, SS_WALKING) != 0 &&
                                        !(batch->hides_reference && walker->agent == 0)};
}

/* Returns whether any agent is to be steered. */
static bool describe_agents(ss_batch *batch, const ss_batch_scenario *run)
{
    bool any_walks = false;
    for (size_t i = 0; i < run->scenario->agent_count; i++) {
        ss_plugin_agent *agent = &run->plugin_run->agents[i];
        *agent = ss_plugin_describe(batch, ss_batch_scenario_slot(run, i));
        run->plugin_run->agent_list[i] = agent;
        any_walks |= agent->present && agent->speed > 0;
    }
    return any_walks;
}

static void describe_shapes(const ss_map *map, ss_plugin_run *own)
{
    ss_vec2 *corners = own->corners;
    for (size_t i = 0; i < map->obstacle_count; i++) {
        const ss_obstacle *obstacle = &map->obstacles[i];
        size_t count = ss_obstacle_edge_count(obstacle);
        if (count == 0) {
            ss_circle circle = ss_obstacle_circle(obstacle);
            own->shapes[i] = (ss_plugin_shape){
                .x = circle.centre.x, .y = circle.centre.y, .radius = circle.radius};
            continue;
        }
        bool is_clockwise = ss_obstacle_winding(map, obstacle) < 0;
        for (size_t k = 0; k < count; k++)
            corners[k] = ss_obstacle_edge(map, obstacle, is_clockwise ? count - 1 - k : k).from;
        own->shapes[i] =
            (ss_plugin_shape){.corners = (const double *)corners, .corner_count = count};
        corners += count;
    }
}

static ss_status start(ss_batch *batch, ss_batch_scenario *run, ss_error *err)
{
    const ss_scenario *scenario = run->scenario;
    const ss_map *map = scenario->map;
    ss_plugin_run *own = run->plugin_run = calloc(1, sizeof *own);
    if (!own)
        return ss_fail_memory(err);
    own->plugin = plugin_of(batch->algorithm);
    own->agents = calloc(scenario->agent_count + 1, sizeof *own->agents);
    own->agent_list = calloc(scenario->agent_count + 1, sizeof(const ss_plugin_agent *));
    own->velocities = calloc(scenario->agent_count + 1, sizeof *own->velocities);
    own->shapes = calloc(map->obstacle_count + 1, sizeof *own->shapes);
    own->corners = calloc(4 * map->obstacle_count + map->vertex_count + 1, sizeof *own->corners);
    if (!own->agents || !own->agent_list || !own->velocities || !own->shapes || !own->corners)
        return ss_fail_memory(err);
    describe_agents(batch, run);
    describe_shapes(map, own);
    own->shown = (ss_plugin_scenario){.index = scenario->index,
                                      .time_step = SS_TIME_STEP,
                                      .time_limit = ss_time_limit(scenario),
                                      .agents = own->agent_list,
                                      .agent_count = scenario->agent_count,
                                      .shapes = own->shapes,
                                      .shape_count = map->obstacle_count,
                                      .parameters = batch->algorithm->exact_parameters};
    const char *problem =
        own->plugin->create ? own->plugin->create(&own->shown, &own->state) : NULL;
    own->is_created = own->plugin->create && !problem;
    return problem ? ss_fail(err, SS_EINPUT, "%s cannot start scenario %lld: %s", own->plugin->name,
                             (long long)scenario->index, problem)
                   : SS_OK;
}

ss_status ss_plugin_run_start(ss_batch *batch, ss_batch_scenario *run, ss_error *err)
{
    if (!ss_plugin_takes_scenarios(batch->algorithm))
        return SS_OK;
    if (plugin_of(batch->algorithm)->exclusive && !has_turn)
        return ss_fail(err, SS_EUSAGE,
                       "%s runs one scenario at a time, so it cannot steer while you step many",
                       plugin_of(batch->algorithm)->name);
    batch->threads = 1;
    ss_status status = start(batch, run, err);
    if (status != SS_OK)
        ss_plugin_run_end(run);
    return status;
}

void ss_plugin_run_end(ss_batch_scenario *run)
{
    ss_plugin_run *own = run->plugin_run;
    if (!own)
        return;
    if (own->is_created && own->plugin->destroy)
        own->plugin->destroy(own->state);
    free(own->agents);
    free(own->agent_list);
    free(own->velocities);
    free(own->shapes);
    free(own->corners);
    free(own);
    run->plugin_run = NULL;
}

void ss_plugin_steer_all(ss_batch *batch)
{
    for (size_t lane = 0; lane < batch->lanes; lane++) {
        const ss_batch_scenario *run = &batch->lane_scenarios[lane];
        ss_plugin_run *own = run->plugin_run;
        if (!own || !own->plugin->steer_all || !describe_agents(batch, run))
            continue;
        size_t count = own->shown.agent_count;
        memset(own->velocities, 0, count * sizeof *own->velocities);
        own->plugin->steer_all(own->state, &own->shown, (double *)own->velocities);
        for (size_t i = 0; i < count; i++)
            if (own->agents[i].present && own->agents[i].speed > 0)
                ss_walker_command(batch, ss_batch_scenario_slot(run, i), own->velocities[i]);
    }
}
