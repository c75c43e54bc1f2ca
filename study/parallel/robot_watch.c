#include "study/parallel/robot_watch.h"

#include "robot/episode/episodes.h"

#include <stdlib.h>

ss_status ss_robot_watch_start(ss_robot_watch *watch, const ss_lockstep *run,
                               ss_scenario *const *scenarios, size_t count, ss_error *err)
{
    size_t most = 1;
    for (size_t i = 0; i < count; i++)
        most = scenarios[i]->agent_count > most ? scenarios[i]->agent_count : most;
    *watch = (ss_robot_watch){scenarios, count, calloc(count + 1, sizeof(ss_robot_tally)),
                              calloc(most, sizeof(ss_body))};
    if (!watch->tallies || !watch->bodies)
        return ss_fail_memory(err);
    for (size_t i = 0; i < count; i++) {
        ss_lockstep_bodies(run, i, watch->bodies);
        watch->tallies[i] = ss_robot_tally_start(watch->bodies[0].velocity, SS_TIME_STEP);
        if (ss_lockstep_reference_arrived(run, i))
            watch->tallies[i].end = SS_EPISODE_SUCCESS;
    }
    return SS_OK;
}

void ss_robot_watch_step(ss_robot_watch *watch, const ss_lockstep *run)
{
    for (size_t i = 0; i < watch->count; i++) {
        if (watch->tallies[i].end != SS_EPISODE_RUNNING)
            continue;
        size_t count = ss_lockstep_bodies(run, i, watch->bodies);
        ss_robot_tally_add_frame(&watch->tallies[i], watch->scenarios[i]->map, watch->bodies, count,
                                 ss_lockstep_reference_arrived(run, i));
    }
}

ss_status ss_robot_watch_results(const ss_robot_watch *watch, const ss_lockstep *run,
                                 const ss_algorithm *people, ss_robot_result *results,
                                 ss_error *err)
{
    uint64_t *alone = calloc(watch->count + 1, sizeof *alone);
    if (!alone)
        return ss_fail_memory(err);
    ss_status status = ss_people_steps_alone((const ss_scenario *const *)watch->scenarios,
                                             watch->count, people, alone, err);
    for (size_t i = 0; status == SS_OK && i < watch->count; i++) {
        const ss_scenario *scenario = watch->scenarios[i];
        results[i] = ss_robot_tally_result(
            &watch->tallies[i], ss_least_walk(scenario, 0),
            ss_people_delay(scenario, ss_lockstep_others_steps(run, i), alone[i]));
    }
    free(alone);
    return status;
}

void ss_robot_watch_free(ss_robot_watch *watch)
{
    free(watch->tallies);
    free(watch->bodies);
    *watch = (ss_robot_watch){0};
}
