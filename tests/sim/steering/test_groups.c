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

Test(groups, the_speed_model_is_free_of_collisions_at_its_shortest_time_gap)
{
    enum { COUNT = 20 };
    ss_scenario_list list = ss_test_generate("group-confusion-obstacle", COUNT);
    ss_outcome got[COUNT];
    ss_test_simulate("speed-model:repulsion=1:time-gap=0.1", &list, 1, got);
    for (size_t i = 0; i < COUNT; i++)
        cr_expect(got[i].collisions == 0 && got[i].arrived > 0, "scenario %zu", i);
    ss_scenario_list_free(&list);
}

/* Far bystanders make the scenario a crowd, where neighbours' intents are fetched another way. */
Test(groups, hrvo_reads_the_same_intents_in_a_crowd)
{
    enum { COUNT = 6 };
    const char *agents = "";
    for (int i = 0; i < COUNT; i++)
        agents = ss_test_format("%s%s{\"start\": [%f, %f], \"goal\": [%f, %f]}", agents,
                                i ? ", " : "", 4 * cos(i), 4 * sin(i),
                                -6 * cos(i + 0.3 * (i % 3 - 1)), -6 * sin(i + 0.3 * (i % 3 - 1)));
    const char *bystanders = "";
    for (int i = 0; i < SS_CROWD_THRESHOLD; i++)
        bystanders = ss_test_format("%s, {\"start\": [%d, %d], \"goal\": [%d, %d]}", bystanders,
                                    i % 2 ? 30 : -30, 2 * i - 23, i % 2 ? 33 : -33, 2 * i - 23);
    const char *json = ss_test_format("{\"agents\": [%s]}", agents);
    ss_test_walk plain = ss_test_walk_json("hrvo", json),
                 small = ss_test_walk_json("hrvo:intent=1", json);
    ss_test_walk crowd = ss_test_walk_json(
        "hrvo:intent=1", ss_test_format("{\"agents\": [%s%s]}", agents, bystanders));
    double changed = 0;
    for (size_t i = 0; i < COUNT; i++) {
        ss_vec2 place = small.trajectory.tracks[i].samples[60].position;
        cr_expect_lt(ss_distance(place, crowd.trajectory.tracks[i].samples[60].position), 1e-3);
        changed += ss_distance(place, plain.trajectory.tracks[i].samples[60].position);
    }
    cr_expect_gt(changed, 0.02);
    ss_test_walk_free(&plain);
    ss_test_walk_free(&small);
    ss_test_walk_free(&crowd);
}
