#include "robot/episode/episodes.h"

#include "core/base/array.h"
#include "core/math/trig.h"
#include "core/motion/outcome.h"
#include "robot/episode/dynamic_window.h"
#include "sim/simulate.h"

#include <stdlib.h>

ss_status ss_robot_episodes_create(ss_robot_episodes *episodes, const ss_robot_rules *rules,
                                   size_t count, ss_error *err)
{
    double turn = rules->protocol.limits.turn_rate * rules->ticks * SS_TIME_STEP;
    *episodes = (ss_robot_episodes){.rules = rules,
                                    .items = calloc(count + 1, sizeof(ss_robot_episode)),
                                    .widest_turn = ss_direction(ss_min(turn, M_PI))};
    if (!episodes->items)
        return ss_fail_memory(err);
    episodes->count = count;
    SS_TRY(
        ss_worlds_create(count, rules->people, !rules->protocol.yielding, &episodes->worlds, err));
    return rules->planner ? ss_worlds_create(count, rules->planner, false, &episodes->copies, err)
                          : SS_OK;
}

void ss_robot_episodes_free(ss_robot_episodes *episodes)
{
    ss_worlds_free(episodes->worlds);
    ss_worlds_free(episodes->copies);
    for (size_t i = 0; i < episodes->count; i++) {
        free(episodes->items[i].bodies);
        ss_trajectory_free(&episodes->items[i].run);
    }
    free(episodes->items);
    *episodes = (ss_robot_episodes){0};
}

void ss_robot_episodes_clear(ss_robot_episodes *episodes, size_t world)
{
    ss_worlds_empty(episodes->worlds, world);
    if (episodes->copies)
        ss_worlds_empty(episodes->copies, world);
    episodes->items[world].scenario = NULL;
}

static void look_along_path(ss_robot_episodes *episodes, size_t world)
{
    ss_robot_episode *episode = &episodes->items[world];
    ss_agent_observation seen = ss_worlds_observe(episodes->worlds, world);
    episode->goal = seen.goal;
    episode->path_point = seen.waypoint;
    if (episodes->rules->protocol.limits.speed == 0 && seen.speed > 0)
        episode->limits.speed = seen.speed;
}

static ss_status record_frame(ss_robot_episode *episode, ss_error *err)
{
    for (size_t i = 0; episode->run.count > 0 && i < episode->body_count; i++) {
        ss_track *track = &episode->run.tracks[episode->bodies[i].agent];
        SS_TRY(ss_track_add(
            track, (ss_sample){(double)track->count * SS_TIME_STEP, episode->bodies[i].position},
            err));
    }
    return SS_OK;
}

ss_status ss_robot_episodes_start(ss_robot_episodes *episodes, size_t world,
                                  const ss_scenario *scenario, ss_error *err)
{
    ss_robot_episode *episode = &episodes->items[world];
    ss_robot_episodes_clear(episodes, world);
    if (!SS_RESERVE(episode->bodies, episode->body_capacity, scenario->agent_count))
        return ss_fail_memory(err);
    SS_TRY(ss_worlds_start(episodes->worlds, world, scenario, err));
    if (episodes->copies)
        SS_TRY(ss_worlds_start(episodes->copies, world, scenario, err));
    const ss_agent *robot = &scenario->agents[0];
    episode->scenario = scenario;
    episode->limits = episodes->rules->protocol.limits;
    if (episode->limits.speed == 0)
        episode->limits.speed = robot->speed;
    ss_vec2 heading = ss_direction(robot->heading);
    episode->motion = (ss_robot_motion){
        ss_scale(heading, ss_min(robot->initial_speed, episode->limits.speed)), heading};
    episode->command = (ss_robot_command){0};
    episode->tally = ss_robot_tally_start(episode->motion.velocity, SS_TIME_STEP);
    episode->body_count = ss_worlds_bodies(episodes->worlds, world, episode->bodies);
    look_along_path(episodes, world);
    ss_trajectory_free(&episode->run);
    return episodes->records ? ss_record_start(episode->scenario, &episode->run, err) : SS_OK;
}

static void steer(ss_robot_episodes *episodes, size_t world)
{
    ss_robot_episode *episode = &episodes->items[world];
    if (episodes->copies)
        episode->command = ss_command_of_velocity(&episode->limits, &episode->motion,
                                                  ss_worlds_choice(episodes->copies, world));
    ss_motion_follow(&episode->motion, &episode->limits, episode->command, SS_TIME_STEP);
    ss_worlds_command(episodes->worlds, world, episode->motion.velocity);
    if (episodes->copies)
        ss_worlds_copy_choices(episodes->copies, episodes->worlds, world);
}

static void judge(ss_robot_episodes *episodes, size_t world)
{
    ss_robot_episode *episode = &episodes->items[world];
    ss_worlds *worlds = episodes->worlds;
    if (episode->bodies[0].walking) {
        episode->body_count = ss_worlds_bodies(worlds, world, episode->bodies);
        bool arrived = !episode->bodies[0].walking && ss_worlds_reference_arrived(worlds, world);
        ss_robot_tally_add_frame(&episode->tally, episode->scenario->map, episode->bodies,
                                 episode->body_count, arrived);
    } else {
        episode->tally.end = SS_EPISODE_SUCCESS; /* it started at its goal */
    }
    if (episode->tally.end == SS_EPISODE_RUNNING)
        return;
    look_along_path(episodes, world);
    ss_worlds_remove_reference(worlds, world);
    if (episodes->copies)
        ss_worlds_empty(episodes->copies, world);
}

static ss_status tick(ss_robot_episodes *episodes, ss_error *err)
{
    ss_worlds_decide(episodes->worlds);
    if (episodes->copies)
        ss_worlds_decide(episodes->copies);
    for (size_t world = 0; world < episodes->count; world++)
        if (ss_robot_is_running(&episodes->items[world]))
            steer(episodes, world);
    SS_TRY(ss_worlds_move(episodes->worlds, err));
    if (episodes->copies)
        SS_TRY(ss_worlds_move(episodes->copies, err));
    for (size_t world = 0; world < episodes->count; world++)
        if (ss_robot_is_running(&episodes->items[world])) {
            judge(episodes, world);
            SS_TRY(record_frame(&episodes->items[world], err));
        }
    return SS_OK;
}

ss_status ss_robot_episodes_step(ss_robot_episodes *episodes, ss_error *err)
{
    const ss_robot_rules *rules = episodes->rules;
    for (size_t world = 0; rules->dynamic_window && world < episodes->count; world++)
        if (ss_robot_is_running(&episodes->items[world]))
            episodes->items[world].command = ss_dynamic_window(&episodes->items[world]);
    for (uint32_t i = 0; i < rules->ticks; i++)
        SS_TRY(tick(episodes, err));
    for (size_t world = 0; world < episodes->count; world++) {
        ss_robot_episode *episode = &episodes->items[world];
        if (!ss_robot_is_running(episode))
            continue;
        look_along_path(episodes, world);
        if (!episode->limits.unicycle)
            ss_motion_face(&episode->motion,
                           ss_sub(episode->path_point, episode->bodies[0].position),
                           episodes->widest_turn);
    }
    return SS_OK;
}

static ss_status walk_to_the_end(ss_worlds *worlds, ss_error *err)
{
    while (ss_worlds_are_busy(worlds)) {
        ss_worlds_decide(worlds);
        SS_TRY(ss_worlds_move(worlds, err));
    }
    return SS_OK;
}

ss_status ss_people_steps_alone(const ss_scenario *const *scenarios, size_t count,
                                const ss_algorithm *people, uint64_t *steps, ss_error *err)
{
    ss_worlds *worlds = NULL;
    ss_status status = ss_worlds_create(count, people, false, &worlds, err);
    for (size_t i = 0; status == SS_OK && i < count; i++) {
        status = ss_worlds_start(worlds, i, scenarios[i], err);
        if (status == SS_OK)
            ss_worlds_remove_reference(worlds, i);
    }
    if (status == SS_OK)
        status = walk_to_the_end(worlds, err);
    for (size_t i = 0; status == SS_OK && i < count; i++)
        steps[i] = ss_worlds_others_steps(worlds, i);
    ss_worlds_free(worlds);
    return status;
}

/* Sets steps[i] as ss_people_steps_alone does, for the first `count` episodes. */
static ss_status steps_alone(const ss_robot_episodes *episodes, size_t count, uint64_t *steps,
                             ss_error *err)
{
    const ss_scenario **scenarios = calloc(count + 1, sizeof(ss_scenario *));
    if (!scenarios)
        return ss_fail_memory(err);
    for (size_t i = 0; i < count; i++)
        scenarios[i] = episodes->items[i].scenario;
    ss_status status = ss_people_steps_alone(scenarios, count, episodes->rules->people, steps, err);
    free(scenarios);
    return status;
}

ss_status ss_robot_episodes_finish(ss_robot_episodes *episodes, size_t count,
                                   ss_robot_result *results, ss_error *err)
{
    /* People who do not see the robot walk exactly as they would alone. */
    bool yielding = episodes->rules->protocol.yielding;
    uint64_t *alone = calloc(count + 1, sizeof *alone);
    ss_status status = alone ? SS_OK : ss_fail_memory(err);
    if (status == SS_OK && yielding)
        status = walk_to_the_end(episodes->worlds, err);
    if (status == SS_OK && yielding)
        status = steps_alone(episodes, count, alone, err);
    for (size_t i = 0; status == SS_OK && i < count; i++) {
        const ss_robot_episode *episode = &episodes->items[i];
        uint64_t steps = yielding ? ss_worlds_others_steps(episodes->worlds, i) : 0;
        results[i] = ss_robot_tally_result(&episode->tally, ss_least_walk(episode->scenario, 0),
                                           ss_people_delay(episode->scenario, steps, alone[i]));
        ss_robot_episodes_clear(episodes, i);
    }
    free(alone);
    return status;
}
