/* The inside of an ss_env. */
#ifndef SS_API_ENV_H
#define SS_API_ENV_H

#include "robot/env/supply.h"
#include "robot/episode/rules.h"
#include "study/runs/keeper.h"
#include "study/source/source.h"

/** Where a file's scenario came from. */
typedef struct ss_scenario_origin {
    const char *category; /* owned by the source; NULL for a scenario file */
    size_t row;
} ss_scenario_origin;

struct ss_env {
    ss_environment environment;
    ss_observer observer;
    bool is_crowdnav; /* if so, the members below are not used */
    ss_robot_rules rules;
    ss_supply supply;
    ss_source *source;           /* NULL if the scenarios are drawn */
    ss_scenario_origin *origins; /* for each of the supply's scenarios */
    ss_keepers keepers;          /* during an evaluation that is stored */
};

/** Fails if the results of the first `count` test episodes could not be stored as the options ask.
 *  An evaluation calls it first, so that its work is not lost. */
ss_status ss_env_check_store(const ss_env *env, const ss_evaluation_options *options, size_t count,
                             ss_error *err);
/** An ss_environment's `take_run`, whose context is the ss_env. */
ss_status ss_env_keep_run(void *context, size_t number, const ss_test_episode *episode,
                          ss_error *err);
ss_status ss_env_store(const ss_env *env, const ss_evaluation_options *options,
                       const ss_robot_result *results, size_t count, ss_error *err);

#endif
