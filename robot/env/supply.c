#include "robot/env/supply.h"

#include "core/base/array.h"
#include "core/base/threads.h"
#include "core/math/pcg.h"

#include <stdlib.h>

/* The seed of a study or an evaluation is below 2^63, so it is never a training seed. */
static const uint64_t TRAINING = UINT64_C(1) << 63;

ss_status ss_supply_add_category(ss_supply *supply, ss_category *category, ss_error *err)
{
    if (!SS_RESERVE(supply->categories, supply->category_capacity, supply->category_count + 1)) {
        ss_category_free(category);
        return ss_fail_memory(err);
    }
    supply->categories[supply->category_count++] = category;
    return SS_OK;
}

ss_status ss_supply_add_scenario(ss_supply *supply, const ss_scenario *scenario, ss_error *err)
{
    ss_scenario *copy = NULL;
    SS_TRY(ss_scenario_copy(scenario, scenario->source, &copy, err));
    return ss_scenario_list_add(&supply->scenarios, copy, err);
}

void ss_supply_free(ss_supply *supply)
{
    for (size_t i = 0; i < supply->category_count; i++)
        ss_category_free(supply->categories[i]);
    free(supply->categories);
    ss_scenario_list_free(&supply->scenarios);
    *supply = (ss_supply){0};
}

static size_t pick(ss_episode_choice choice, size_t count)
{
    if (choice.is_test || count == 1)
        return choice.number % count;
    ss_pcg pcg = ss_pcg_for_item(choice.seed, "episodes", choice.number);
    gsl_rng rng = ss_pcg_rng(&pcg);
    return gsl_rng_uniform_int(&rng, count);
}

static ss_status take(const ss_supply *supply, ss_episode_choice choice,
                      const ss_scenario **scenario, ss_scenario **drawn, ss_error *err)
{
    size_t count = supply->category_count;
    if (count == 0) {
        ss_scenario *listed = supply->scenarios.items[pick(choice, supply->scenarios.count)];
        *scenario = listed;
        return ss_scenario_plan(listed, err);
    }
    uint64_t seed = choice.is_test ? choice.seed : choice.seed | TRAINING;
    uint64_t index = choice.is_test ? choice.number / count : choice.number;
    SS_TRY(ss_category_generate(supply->categories[pick(choice, count)], seed, (int64_t)index,
                                drawn, err));
    *scenario = *drawn;
    return SS_OK;
}

/* The work stays on the calling thread: learners run an environment in each of many processes. */
ss_status ss_supply_take(const ss_supply *supply, ss_episode_choice choice,
                         const ss_scenario **scenario, ss_scenario **drawn, ss_error *err)
{
    *drawn = NULL;
    if (!supply->is_borrowed)
        SS_TRY(ss_threads_begin(&(int){1}, err));
    return take(supply, choice, scenario, drawn, err);
}
