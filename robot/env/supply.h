/* Where an environment's scenarios come from: categories to draw from, or a fixed list. */
#ifndef SS_ROBOT_ENV_SUPPLY_H
#define SS_ROBOT_ENV_SUPPLY_H

#include "gen/spec/category.h"
#include "robot/env/environment.h"

/** Starts as {0}, and owns either categories or scenarios. */
typedef struct ss_supply {
    ss_category **categories;
    size_t category_count, category_capacity;
    ss_scenario_list scenarios;
    bool is_borrowed; /* the scenarios are another's, and planned; do not free the supply */
} ss_supply;

/** Takes ownership of the category, and frees it on failure. */
ss_status ss_supply_add_category(ss_supply *supply, ss_category *category, ss_error *err);
/** Adds a copy of the scenario, which is planned when it is first taken. */
ss_status ss_supply_add_scenario(ss_supply *supply, const ss_scenario *scenario, ss_error *err);
void ss_supply_free(ss_supply *supply);

/** Gives an episode's planned scenario. If it was drawn, *drawn is the same and must be freed;
 *  otherwise that is NULL. Test episodes take the categories in turn, or the list in order. */
ss_status ss_supply_take(const ss_supply *supply, ss_episode_choice choice,
                         const ss_scenario **scenario, ss_scenario **drawn, ss_error *err);

#endif
