#include "tests/support/robot_support.h"

ss_robot_options ss_test_robot_options(const char *json)
{
    ss_robot_options options = ss_robot_defaults();
    options.scenarios = ss_test_write("robot.json", json);
    return options;
}

ss_env *ss_test_env(const ss_robot_options *options, size_t worlds)
{
    ss_env *env = NULL;
    SS_ASSERT_OK(ss_env_open(options, worlds, NULL, &env, &err));
    SS_ASSERT_OK(ss_env_reset(env, NULL, NULL, &err));
    return env;
}

static bool repeat_action(void *context, const ss_env_state *state, double *actions)
{
    const double *action = context;
    for (size_t i = 0; i < 2 * state->world_count; i++)
        actions[i] = action[i % 2];
    return true;
}

const char *ss_test_evaluate(ss_env *env, size_t episodes, double ahead, double aside, bool summary)
{
    ss_evaluation_options options = ss_evaluation_defaults();
    options.policy = repeat_action;
    options.context = (double[]){ahead, aside};
    options.episodes = episodes;
    ss_table *table = NULL;
    SS_ASSERT_OK(
        ss_env_evaluate(env, &options, summary ? &table : NULL, summary ? NULL : &table, &err));
    FILE *stream = fopen(ss_test_path("evaluation.csv"), "w");
    cr_assert_not_null(stream);
    SS_ASSERT_OK(ss_table_write(table, SS_TABLE_CSV, stream, &err));
    cr_assert_eq(fclose(stream), 0);
    ss_table_free(table);
    ss_env_close(env);
    return ss_test_read("evaluation.csv", NULL);
}
