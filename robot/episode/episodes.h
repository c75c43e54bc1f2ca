/* Episodes that are stepped together, each in a world of its own. */
#ifndef SS_ROBOT_EPISODE_EPISODES_H
#define SS_ROBOT_EPISODE_EPISODES_H

#include "robot/episode/episode.h"
#include "robot/episode/rules.h"
#include "sim/worlds.h"

/** Starts as {0}. */
typedef struct ss_robot_episodes {
    const ss_robot_rules *rules;
    ss_robot_episode *items;
    size_t count;
    ss_worlds *worlds;
    /* If an algorithm steers the robot, it steers all agents in these copies of the worlds. Only
       the robot's choice is used, and all agents then move as they do in `worlds`. */
    ss_worlds *copies;
    bool records;        /* whether the episodes that start now fill their `run` */
    ss_vec2 widest_turn; /* the cosine and sine of the most that a robot turns in a step */
} ss_robot_episodes;

/** The rules must outlive the episodes. Free them whether or not this fails. */
ss_status ss_robot_episodes_create(ss_robot_episodes *episodes, const ss_robot_rules *rules,
                                   size_t count, ss_error *err);
void ss_robot_episodes_free(ss_robot_episodes *episodes);

/** Ends a world's use of its scenario. */
void ss_robot_episodes_clear(ss_robot_episodes *episodes, size_t world);
/** Starts a planned scenario, which must live until the world is cleared or started again. */
ss_status ss_robot_episodes_start(ss_robot_episodes *episodes, size_t world,
                                  const ss_scenario *scenario, ss_error *err);

/** Advances by the rules' time step. Unless an algorithm steers, set each command before. */
ss_status ss_robot_episodes_step(ss_robot_episodes *episodes, ss_error *err);

/** Gives the results of the first `count` episodes, which have ended, and clears them. To find the
 *  delay, it lets the people walk on to their goals, and then again with no robot. */
ss_status ss_robot_episodes_finish(ss_robot_episodes *episodes, size_t count,
                                   ss_robot_result *results, ss_error *err);

/** Sets steps[i] to the steps that the people of planned scenario i take in all, with no robot. */
ss_status ss_people_steps_alone(const ss_scenario *const *scenarios, size_t count,
                                const ss_algorithm *people, uint64_t *steps, ss_error *err);

#endif
