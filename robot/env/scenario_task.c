#include "robot/env/scenario_task.h"

#include "core/motion/outcome.h"
#include "robot/episode/episodes.h"
#include "robot/model/lidar.h"
#include "robot/model/nearest.h"

#include <stdlib.h>
#include <string.h>

/* An observation is the robot's part, a part for each of the nearest people, and the rays. */
enum { GOAL = 0, PATH_POINT = 2, VELOCITY = 4, RADIUS = 6, TOP_SPEED, ROBOT_SIZE };
enum { PERSON_POSITION = 0, PERSON_VELOCITY = 2, PERSON_RADIUS = 4, PERSON_MASK, PERSON_SIZE };

enum { MAX_RAYS = 4096 };
static const double LARGEST = 100; /* m or m/s: anything larger is observed as this */

typedef struct world_extra {
    ss_scenario *drawn; /* owned, or NULL */
    double reward;      /* summed over the episode */
    /* Before the present step: */
    ss_vec2 position, onward;
    uint32_t steps, personal_steps;
} world_extra;

typedef struct scenario_worlds {
    ss_robot_options options; /* its texts are not valid */
    const ss_supply *supply;
    ss_robot_episodes episodes;
    ss_lidar lidar;
    world_extra extras[];
} scenario_worlds;

static void put_vector(float *out, ss_vec2 vector, ss_vec2 heading)
{
    ss_vec2 seen = ss_at_most(ss_into_frame(vector, heading), LARGEST);
    out[0] = (float)seen.x;
    out[1] = (float)seen.y;
}

static size_t first_ray(const ss_robot_options *options)
{
    return ROBOT_SIZE + PERSON_SIZE * options->nearest;
}

static void observe(ss_environment *env, size_t world)
{
    const scenario_worlds *task = env->worlds;
    const ss_robot_episode *episode = &task->episodes.items[world];
    const ss_body *robot = episode->bodies, *nearest[SS_MAX_NEAREST];
    ss_vec2 heading = episode->motion.heading;
    float *out = ss_environment_observation(env, world);
    put_vector(out + GOAL, ss_sub(episode->goal, robot->position), heading);
    put_vector(out + PATH_POINT, ss_sub(episode->path_point, robot->position), heading);
    put_vector(out + VELOCITY, episode->motion.velocity, heading);
    out[RADIUS] = (float)ss_min(robot->radius, LARGEST);
    out[TOP_SPEED] = (float)ss_min(episode->limits.speed, LARGEST);

    size_t wanted = task->options.nearest;
    size_t count = ss_nearest_people(robot, episode->bodies, episode->body_count,
                                     task->options.range, wanted, nearest);
    float *person = out + ROBOT_SIZE;
    for (size_t i = 0; i < count; i++, person += PERSON_SIZE) {
        put_vector(person + PERSON_POSITION, ss_sub(nearest[i]->position, robot->position),
                   heading);
        put_vector(person + PERSON_VELOCITY, nearest[i]->velocity, heading);
        person[PERSON_RADIUS] = (float)ss_min(nearest[i]->radius, LARGEST);
        person[PERSON_MASK] = 1;
    }
    memset(person, 0, (wanted - count) * PERSON_SIZE * sizeof *person);
    ss_lidar_scan(&task->lidar, episode->scenario->map, episode->bodies, episode->body_count,
                  heading, out + first_ray(&task->options));
}

static void set_bounds(ss_environment *env, const ss_robot_options *options)
{
    size_t rays_from = first_ray(options);
    for (size_t i = 0; i < rays_from; i++) {
        size_t field = (i + PERSON_SIZE - ROBOT_SIZE % PERSON_SIZE) % PERSON_SIZE;
        bool is_vector = i < ROBOT_SIZE ? i < RADIUS : field < PERSON_RADIUS;
        env->low[i] = is_vector ? (float)-LARGEST : 0;
        env->high[i] = i >= ROBOT_SIZE && field == PERSON_MASK ? 1 : (float)LARGEST;
    }
    for (size_t ray = 0; ray < options->lidar; ray++)
        env->high[rays_from + ray] = (float)options->range;
}

static ss_status start(ss_environment *env, size_t world, ss_episode_choice choice, ss_error *err)
{
    scenario_worlds *task = env->worlds;
    world_extra *extra = &task->extras[world];
    ss_robot_episodes_clear(&task->episodes, world);
    ss_scenario_free(extra->drawn);
    *extra = (world_extra){0};
    const ss_scenario *scenario = NULL;
    SS_TRY(ss_supply_take(task->supply, choice, &scenario, &extra->drawn, err));
    task->episodes.records = env->take_run != NULL;
    SS_TRY(ss_robot_episodes_start(&task->episodes, world, scenario, err));
    observe(env, world);
    return SS_OK;
}

static double reward_of(const ss_robot_options *weights, const ss_robot_episode *episode,
                        const world_extra *before)
{
    const ss_robot_tally *tally = &episode->tally;
    double distance = ss_length(before->onward);
    ss_vec2 step = ss_sub(episode->bodies[0].position, before->position);
    return weights->reward_success * (tally->end == SS_EPISODE_SUCCESS) +
           weights->reward_collision * (tally->end == SS_EPISODE_COLLISION) +
           weights->reward_progress * (distance > 0 ? ss_dot(step, before->onward) / distance : 0) +
           weights->reward_time * (tally->steps - before->steps) * SS_TIME_STEP +
           weights->reward_personal_space * (tally->personal_steps - before->personal_steps) *
               SS_TIME_STEP;
}

static ss_status step(ss_environment *env, const double *actions, ss_error *err)
{
    scenario_worlds *task = env->worlds;
    for (size_t world = 0; world < task->episodes.count; world++) {
        ss_robot_episode *episode = &task->episodes.items[world];
        world_extra *extra = &task->extras[world];
        if (env->ends[world] != SS_EPISODE_RUNNING) {
            /* It may have been left running when an evaluation began. */
            if (ss_robot_is_running(episode))
                ss_robot_episodes_clear(&task->episodes, world);
            continue;
        }
        extra->position = episode->bodies[0].position;
        extra->onward = ss_sub(episode->path_point, extra->position);
        extra->steps = episode->tally.steps;
        extra->personal_steps = episode->tally.personal_steps;
        if (!env->steers_itself)
            episode->command =
                ss_command_of_action(&episode->limits, &episode->motion,
                                     (ss_vec2){actions[2 * world], actions[2 * world + 1]});
    }
    SS_TRY(ss_robot_episodes_step(&task->episodes, err));
    for (size_t world = 0; world < task->episodes.count; world++) {
        const ss_robot_episode *episode = &task->episodes.items[world];
        if (env->ends[world] != SS_EPISODE_RUNNING)
            continue;
        env->rewards[world] = reward_of(&task->options, episode, &task->extras[world]);
        env->ends[world] = (uint8_t)episode->tally.end;
        task->extras[world].reward += env->rewards[world];
        observe(env, world);
    }
    return SS_OK;
}

static ss_status finish(ss_environment *env, size_t count, ss_test_episode *episodes, ss_error *err)
{
    scenario_worlds *task = env->worlds;
    ss_robot_result *results = calloc(count, sizeof *results);
    if (!results)
        return ss_fail_memory(err);
    ss_status status = ss_robot_episodes_finish(&task->episodes, count, results, err);
    for (size_t i = 0; i < count; i++)
        episodes[i] = (ss_test_episode){.result = results[i],
                                        .reward = task->extras[i].reward,
                                        .run = &task->episodes.items[i].run};
    free(results);
    return status;
}

static ss_world_view view(const ss_environment *env, size_t world)
{
    const scenario_worlds *task = env->worlds;
    const ss_robot_episode *episode = &task->episodes.items[world];
    return (ss_world_view){
        .scenario = episode->scenario,
        .bodies = episode->bodies,
        .body_count = episode->body_count,
        .heading = episode->motion.heading,
        .goal = episode->goal,
        .end = episode->tally.end,
        .ray_lengths = ss_environment_observation(env, world) + first_ray(&task->options),
        .rays = task->lidar.rays,
    };
}

static void free_worlds(void *worlds)
{
    scenario_worlds *task = worlds;
    size_t count = task->episodes.count;
    ss_robot_episodes_free(&task->episodes);
    for (size_t world = 0; world < count; world++)
        ss_scenario_free(task->extras[world].drawn);
    ss_lidar_free(&task->lidar);
    free(task);
}

ss_status ss_scenario_task_check(const ss_robot_options *options, ss_error *err)
{
    if (options->nearest > SS_MAX_NEAREST)
        return ss_fail(err, SS_EUSAGE, "an observation holds 0 to %d people, not %lld",
                       SS_MAX_NEAREST, (long long)options->nearest);
    if (options->lidar > MAX_RAYS)
        return ss_fail(err, SS_EUSAGE, "a lidar has 0 to %d rays, not %lld", MAX_RAYS,
                       (long long)options->lidar);
    if (!(options->range > 0 && options->range <= LARGEST))
        return ss_fail(err, SS_EUSAGE, "the range must be above 0 and at most %.0f m, not %g",
                       LARGEST, options->range);
    if (!isfinite(options->reward_success + options->reward_collision + options->reward_progress +
                  options->reward_time + options->reward_personal_space))
        return ss_fail(err, SS_EUSAGE, "the weights of the reward must be finite");
    return SS_OK;
}

ss_status ss_scenario_task_open(ss_environment *env, const ss_robot_options *options,
                                const ss_robot_rules *rules, const ss_supply *supply, size_t worlds,
                                ss_error *err)
{
    static const ss_env_task functions = {start, step, finish, view, free_worlds};
    SS_TRY(ss_scenario_task_check(options, err));
    SS_TRY(ss_environment_allocate(env, worlds, first_ray(options) + options->lidar,
                                   rules->ticks / (1 / SS_TIME_STEP), err));
    set_bounds(env, options);
    scenario_worlds *task = calloc(1, sizeof *task + worlds * sizeof(world_extra));
    if (!task)
        return ss_fail_memory(err);
    env->task = &functions;
    env->worlds = task;
    env->steers_itself = ss_robot_rules_robot(rules) != NULL;
    task->options = *options;
    task->supply = supply;
    SS_TRY(ss_lidar_create(options->lidar, options->range, &task->lidar, err));
    return ss_robot_episodes_create(&task->episodes, rules, worlds, err);
}
