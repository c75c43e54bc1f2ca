#include "robot/crowdnav/task.h"

#include "core/base/array.h"
#include "core/math/trig.h"
#include "robot/crowdnav/world.h"
#include "robot/model/kinematics.h"

#include <stdlib.h>
#include <string.h>

enum { JOINT_SIZE = 14, ROTATED_SIZE = 13, TIMEOUT_STEPS = 100 };

static const double LARGEST = 100; /* m or m/s: anything larger is observed as this */

typedef struct phase {
    const char *name;
    uint32_t first_seed, cases;
} phase;

enum { TRAIN, VALIDATION, TEST };
static const phase phases[] = {
    [TRAIN] = {"train", 2000, UINT32_MAX - 2000},
    [VALIDATION] = {"val", 0, 100},
    [TEST] = {"test", 1000, 500},
};

typedef struct crowdnav_worlds {
    ss_crowdnav_options options; /* its texts are not valid */
    const phase *training, *testing;
    gsl_rng *twister;
    ss_crowdnav_world items[];
} crowdnav_worlds;

static float *put_row(float *out, const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        *out++ = (float)ss_clamp(values[i], -LARGEST, LARGEST);
    return out;
}

/* Each row is the robot's full state and then one human's observable state. */
static void observe_joint(const ss_crowdnav_world *world, float *out)
{
    const ss_body *robot = world->bodies;
    ss_crowdnav_aim aim = world->aims[0];
    for (const ss_body *human = robot + 1; human < robot + world->count; human++) {
        const double row[JOINT_SIZE] = {robot->position.x, robot->position.y, robot->velocity.x,
                                        robot->velocity.y, robot->radius,     aim.goal.x,
                                        aim.goal.y,        aim.speed,         world->heading,
                                        human->position.x, human->position.y, human->velocity.x,
                                        human->velocity.y, human->radius};
        out = put_row(out, row, JOINT_SIZE);
    }
}

/* The same in axes whose x points from the robot to its goal. */
static void observe_rotated(const ss_crowdnav_world *world, bool unicycle, float *out)
{
    const ss_body *robot = world->bodies;
    ss_vec2 to_goal = ss_sub(world->aims[0].goal, robot->position);
    double distance = ss_length(to_goal),
           heading = unicycle ? world->heading - ss_angle(to_goal) : 0;
    ss_vec2 axis = distance > 0 ? ss_scale(to_goal, 1 / distance) : (ss_vec2){1, 0};
    ss_vec2 own = ss_into_frame(robot->velocity, axis);
    for (const ss_body *human = robot + 1; human < robot + world->count; human++) {
        ss_vec2 place = ss_into_frame(ss_sub(human->position, robot->position), axis);
        ss_vec2 velocity = ss_into_frame(human->velocity, axis);
        const double row[ROTATED_SIZE] = {distance,
                                          world->aims[0].speed,
                                          heading,
                                          robot->radius,
                                          own.x,
                                          own.y,
                                          place.x,
                                          place.y,
                                          velocity.x,
                                          velocity.y,
                                          human->radius,
                                          ss_length(place),
                                          robot->radius + human->radius};
        out = put_row(out, row, ROTATED_SIZE);
    }
}

static void observe(const crowdnav_worlds *task, const ss_crowdnav_world *world, float *out)
{
    if (task->options.rotated)
        observe_rotated(world, task->options.unicycle, out);
    else
        observe_joint(world, out);
}

/* A seed is a case's number. The worlds then share out the following cases among them. */
static ss_status start(ss_environment *env, size_t world, ss_episode_choice choice, ss_error *err)
{
    crowdnav_worlds *task = env->worlds;
    const phase *from = choice.is_test ? task->testing : task->training;
    uint64_t number =
        choice.is_test ? choice.number : choice.seed + choice.number * env->shown.world_count;
    SS_TRY(ss_crowdnav_start(&task->items[world], &task->options,
                             from->first_seed + (uint32_t)(number % from->cases), task->twister,
                             err));
    observe(task, &task->items[world], ss_environment_observation(env, world));
    return SS_OK;
}

/* CrowdNav does not limit an action. This limit only keeps positions finite. */
static ss_vec2 action_at(const double *actions, size_t row)
{
    return (ss_vec2){ss_clamp(actions[2 * row], -LARGEST, LARGEST),
                     ss_clamp(actions[2 * row + 1], -LARGEST, LARGEST)};
}

static ss_status step(ss_environment *env, const double *actions, ss_error *err)
{
    (void)err;
    crowdnav_worlds *task = env->worlds;
    for (size_t i = 0; i < env->shown.world_count; i++) {
        ss_crowdnav_world *world = &task->items[i];
        if (env->ends[i] != SS_EPISODE_RUNNING)
            continue;
        ss_vec2 velocities[1 + SS_CROWDNAV_MAX_HUMANS];
        ss_crowdnav_decide(world, &task->options, velocities);
        ss_vec2 action = env->steers_itself
                             ? ss_crowdnav_orca(world->bodies, world->aims[0], world->bodies,
                                                world->count, task->options.safety_space)
                             : action_at(actions, i);
        env->rewards[i] = ss_crowdnav_step(world, &task->options, action, velocities);
        env->ends[i] = (uint8_t)world->tally.end;
        observe(task, world, ss_environment_observation(env, i));
    }
    return SS_OK;
}

static ss_status finish(ss_environment *env, size_t count, ss_test_episode *episodes, ss_error *err)
{
    (void)err;
    const crowdnav_worlds *task = env->worlds;
    for (size_t i = 0; i < count; i++) {
        const ss_crowdnav_world *world = &task->items[i];
        const ss_robot_tally *tally = &world->tally;
        /* The robot starts opposite its goal. */
        double least_walk = 2 * ss_length(world->aims[0].goal) - world->bodies[0].radius;
        episodes[i] = (ss_test_episode){
            ss_robot_tally_result(tally, least_walk, task->options.yielding ? NAN : 0),
            world->discounted_reward, world->discomfort_steps,
            tally->end == SS_EPISODE_TIMEOUT ? TIMEOUT_STEPS : tally->steps, NULL};
    }
    return SS_OK;
}

static ss_world_view view(const ss_environment *env, size_t number)
{
    const crowdnav_worlds *task = env->worlds;
    const ss_crowdnav_world *world = &task->items[number];
    return (ss_world_view){.area = {-6, -6, 6, 6},
                           .bodies = world->bodies,
                           .body_count = world->count,
                           .heading = ss_direction(world->heading),
                           .goal = world->aims[0].goal,
                           .end = world->tally.end};
}

static void free_worlds(void *worlds)
{
    crowdnav_worlds *task = worlds;
    gsl_rng_free(task->twister);
    free(task);
}

static const ss_env_task functions = {start, step, finish, view, free_worlds};

ss_status ss_crowdnav_look_ahead(const ss_environment *env, size_t world, const double *actions,
                                 size_t count, float *observations, double *rewards, uint8_t *ends,
                                 ss_error *err)
{
    if (env->task != &functions)
        return ss_fail(err, SS_EUSAGE, "only CrowdNav's environment can look ahead");
    SS_TRY(ss_environment_check_world(env, world, err));
    const crowdnav_worlds *task = env->worlds;
    ss_vec2 velocities[1 + SS_CROWDNAV_MAX_HUMANS];
    ss_crowdnav_decide(&task->items[world], &task->options, velocities);
    for (size_t i = 0; i < count; i++) {
        SS_TRY(ss_action_check(actions, i, err));
        ss_crowdnav_world next = task->items[world];
        rewards[i] = ss_crowdnav_step(&next, &task->options, action_at(actions, i), velocities);
        ends[i] = (uint8_t)next.tally.end;
        observe(task, &next, observations + i * env->shown.observation_size);
    }
    return SS_OK;
}

static ss_status check_options(const ss_crowdnav_options *options, const phase **named,
                               ss_error *err)
{
    for (size_t i = 0; options->phase && i < SS_COUNT(phases); i++)
        if (strcmp(options->phase, phases[i].name) == 0)
            *named = &phases[i];
    if (options->phase && !*named)
        return ss_fail(err, SS_EUSAGE, "the phase is train, val or test, not '%s'", options->phase);
    if (options->humans < 1 || options->humans > SS_CROWDNAV_MAX_HUMANS)
        return ss_fail(err, SS_EUSAGE, "there can be 1 to %d humans, not %lld",
                       SS_CROWDNAV_MAX_HUMANS, (long long)options->humans);
    if (options->algorithm && (strcmp(options->algorithm, "orca") != 0 || options->unicycle))
        return ss_fail(err, SS_EUSAGE,
                       "CrowdNav's only built-in algorithm is orca, for a holonomic robot");
    if (!(options->safety_space >= 0 && options->safety_space <= 1))
        return ss_fail(err, SS_EUSAGE, "the safety space must be from 0 to 1 m, not %g",
                       options->safety_space);
    return SS_OK;
}

ss_status ss_crowdnav_task_open(ss_environment *env, const ss_crowdnav_options *options,
                                size_t worlds, ss_error *err)
{
    const phase *named = NULL;
    SS_TRY(check_options(options, &named, err));
    size_t size = options->humans * (options->rotated ? ROTATED_SIZE : JOINT_SIZE);
    SS_TRY(ss_environment_allocate(env, worlds, size, SS_CROWDNAV_STEP, err));
    for (size_t i = 0; i < size; i++) {
        env->low[i] = (float)-LARGEST;
        env->high[i] = (float)LARGEST;
    }
    crowdnav_worlds *task = calloc(1, sizeof *task + worlds * sizeof(ss_crowdnav_world));
    if (!task)
        return ss_fail_memory(err);
    env->task = &functions;
    env->worlds = task;
    env->steers_itself = options->algorithm != NULL;
    task->options = *options;
    task->training = named ? named : &phases[TRAIN];
    task->testing = named ? named : &phases[TEST];
    env->test_count = task->testing == &phases[TRAIN] ? 0 : task->testing->cases;
    task->twister = gsl_rng_alloc(gsl_rng_mt19937);
    return task->twister ? SS_OK : ss_fail_memory(err);
}
