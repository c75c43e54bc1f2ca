/* How `power-law`, `hrvo`, `moussaid` and `speed-model` do in groups and in crowds. */
#include "core/base/array.h"
#include "tests/support/sim_support.h"

static const char *const METHODS[] = {"power-law", "hrvo", "moussaid", "speed-model"};

Test(groups, most_runs_arrive_with_a_tenth_of_the_collisions_of_ghost)
{
    enum { COUNT = 30 };
    static const char *const categories[] = {"oncoming-groups", "crossing-groups-obstacle"};
    for (size_t category = 0; category < SS_COUNT(categories); category++) {
        ss_scenario_list list = ss_test_generate(categories[category], COUNT);
        ss_outcome ghost[COUNT], got[COUNT];
        ss_test_simulate("ghost", &list, 1, ghost);
        for (size_t method = 0; method < SS_COUNT(METHODS); method++) {
            ss_test_simulate(METHODS[method], &list, 1, got);
            unsigned all_arrived = 0, collisions = 0, ghost_collisions = 0;
            for (size_t i = 0; i < COUNT; i++) {
                all_arrived += got[i].arrived == list.items[i]->agent_count;
                collisions += got[i].collisions;
                ghost_collisions += ghost[i].collisions;
            }
            cr_expect(all_arrived >= 0.9 * COUNT && 10 * collisions <= ghost_collisions,
                      "%s in %s: all arrived in %u, with %u collisions", METHODS[method],
                      categories[category], all_arrived, collisions);
        }
        ss_scenario_list_free(&list);
    }
}

Test(groups, a_crowd_crosses_a_ring)
{
    for (size_t method = 0; method < SS_COUNT(METHODS); method++) {
        ss_test_walk walk = ss_test_walk_json(METHODS[method], ss_test_ring(30, 9, 0, 0));
        cr_expect(walk.outcome.arrived == 30 && walk.outcome.collisions < 10,
                  "%s: %u arrived, %u collisions", METHODS[method], walk.outcome.arrived,
                  walk.outcome.collisions);
        ss_test_walk_free(&walk);
    }
}
