/* The robot environments' interface: seeds, resets, refusals, pictures, and Python. */
#include "tests/support/outside_support.h"
#include "tests/support/robot_support.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Worlds restart on any tick and share lanes with others of other sizes, which must not matter. */
Test(env, a_world_runs_the_same_alone_as_among_others_on_any_instruction_set)
{
    enum { WORLDS = 20, WATCHED = 13 };
    ss_robot_options options = ss_robot_defaults();
    options.scenarios = "agent-interactions, narrow-passages, representative";
    options.time_step = 0.15;
    options.lidar = 8;
    options.yielding = true;
    options.people = "social-force";
    ss_env *many = ss_test_env(&options, WORLDS), *one = ss_test_env(&options, 1);
    const ss_env_state *all = ss_env_get_state(many), *own = ss_env_get_state(one);
    size_t size = own->observation_size, ends = 0;
    double actions[WORLDS][2];
    for (size_t i = 0; i < WORLDS; i++)
        actions[i][0] = 1, actions[i][1] = 0.01 * (double)i;
    /* The lone world has used a batch before, so its ticks are out of step with its episodes. */
    SS_ASSERT_OK(ss_env_step(one, actions[0], &err));
    SS_ASSERT_OK(ss_env_reset(one, (int64_t[]){WATCHED}, NULL, &err));
    for (int step = 0; step < 400; step++) {
        SS_ASSERT_OK(ss_env_step(many, actions[0], &err));
        setenv("STEERSPACE_ISA", "baseline", 1);
        SS_ASSERT_OK(ss_env_step(one, actions[WATCHED], &err));
        unsetenv("STEERSPACE_ISA");
        cr_assert_arr_eq(own->observations, all->observations + WATCHED * size,
                         size * sizeof(float), "step %d", step);
        cr_assert(own->rewards[0] == all->rewards[WATCHED] && own->ends[0] == all->ends[WATCHED]);
        ends += own->ends[0] != SS_EPISODE_RUNNING;
    }
    cr_expect_gt(ends, 5);
    ss_env_close(many);
    ss_env_close(one);
}

static bool note_goal(void *context, const ss_env_state *state, double *actions)
{
    (void)actions;
    *(float *)context = state->observations[0];
    return false;
}

Test(env, test_episodes_are_those_of_generate_and_training_never_meets_them)
{
    ss_test_run_ok("steerspace generate -o s.h5 -c agent-interactions -n 5");
    ss_robot_options options = ss_robot_defaults();
    const char *drawn = ss_test_evaluate(ss_test_env(&options, 2), 5, 1, 0.3, false);
    ss_env *env = ss_test_env(&options, 1);
    options.scenarios = ss_test_path("s.h5");
    cr_expect_str_eq(ss_test_evaluate(ss_test_env(&options, 8), 0, 1, 0.3, false), drawn);

    float test_goal = 0;
    ss_evaluation_options stopped = ss_evaluation_defaults();
    stopped.policy = note_goal;
    stopped.context = &test_goal;
    cr_expect_eq(ss_env_evaluate(env, &stopped, NULL, NULL, NULL), SS_ECANCELLED);
    cr_expect_eq(ss_env_step(env, (double[]){0, 0}, NULL), SS_EUSAGE);
    SS_ASSERT_OK(ss_env_reset(env, (int64_t[]){(int64_t)stopped.seed}, NULL, &err));
    cr_expect(test_goal > 11 && ss_env_get_state(env)->observations[0] != test_goal);
    ss_env_close(env);
}

Test(env, a_picture_shows_the_robot_where_it_is)
{
    enum { SIDE = 100 };
    ss_robot_options options =
        ss_test_robot_options("{\"agents\": [{\"start\": [0, 0], \"goal\": [0, 6]}]}");
    ss_env *env = ss_test_env(&options, 1);
    static uint8_t pixels[SIDE][SIDE][3];
    SS_ASSERT_OK(ss_env_render(env, 0, SIDE, pixels[0][0], &err));
    cr_expect(pixels[0][0][2] == 255 && pixels[50][53][2] == 255 && pixels[87][53][2] < 200);
    cr_expect_eq(ss_env_render(env, 1, SIDE, pixels[0][0], NULL), SS_EUSAGE);
    ss_env_close(env);
}

static void expect_python_checks(ss_test_result result)
{
    cr_expect_eq(result.status, 0, "%s%s", result.out, result.err);
}

#define CHECKS(file) "'" SS_SOURCE_DIR "/tests/python/" file "'"

Test(env, python_evaluates_names_each_misuse_and_works_after_a_fork)
{
    expect_python_checks(ss_test_run_python(CHECKS("check_robots.py")));
}

Test(gymnasium, both_environments_keep_its_rules_alone_and_as_vectors)
{
    expect_python_checks(ss_test_run_python_with("gymnasium", CHECKS("check_gymnasium.py")));
}

Test(gymnasium, the_adapter_behaves_as_stable_baselines_own_and_the_example_runs)
{
    expect_python_checks(ss_test_run_python_with("stable_baselines3", CHECKS("check_sb3.py")));
    ss_test_result result = ss_test_run_python_with(
        "stable_baselines3", "'" SS_SOURCE_DIR "/examples/train_robot.py' 8192");
    expect_python_checks(result);
    SS_EXPECT_CONTAINS(result.out, "straight: success 0.0");
}
