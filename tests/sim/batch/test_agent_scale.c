/* Agents that are much smaller or larger than people. */
#include "core/base/array.h"
#include "tests/support/sim_support.h"

/* Two agents meet head on beside a box, and a third crosses. `size` 1 is a radius of 0.5 m. */
static const char *meeting(double size, double speed)
{
    static const double ends[3][4] = {{-6, 0, 6, 0}, {6, 0.2, -6, 0.2}, {-2, -6, -2, 6}};
    const char *agents = "";
    for (int i = 0; i < 3; i++)
        agents = ss_test_format(
            "%s%s{\"start\": [%g, %g], \"goal\": [%g, %g], \"radius\": %g, \"speed\": %g}", agents,
            i ? "," : "", size * ends[i][0], size * ends[i][1], size * ends[i][2],
            size * ends[i][3], size / 2, speed);
    return ss_test_format("{\"agents\": [%s], \"obstacles\": [{\"box\": [%g, %g, %g, %g]}]}",
                          agents, -2.4 * size, 2 * size, -size, 3 * size);
}

static double walked(const ss_track *track)
{
    double length = 0;
    for (size_t i = 1; i < track->count; i++)
        length += ss_distance(track->samples[i - 1].position, track->samples[i].position);
    return length;
}

Test(agent_scale, robots_and_boats_do_as_well_as_people)
{
    static const double kinds[][2] = {{0.02, 0.04}, {0.04, 0.1}, {9, 1.33}, {18, 5}};
    for (size_t method = 0; method < ss_method_count(); method++) {
        const char *name = ss_method_at(method)->name;
        ss_test_walk people = ss_test_walk_json(name, meeting(1, 1.33));
        for (size_t k = 0; k < SS_COUNT(kinds); k++) {
            ss_test_walk walk = ss_test_walk_json(name, meeting(kinds[k][0], kinds[k][1]));
            cr_expect(walk.outcome.arrived == 3 &&
                          walk.outcome.collisions <= people.outcome.collisions + 1,
                      "%s, kind %zu: %u arrived, %u collisions", name, k, walk.outcome.arrived,
                      walk.outcome.collisions);
            cr_expect_lt(walked(&walk.trajectory.tracks[0]) / kinds[k][0], 1.3 * 12, "%s, kind %zu",
                         name, k);
            ss_test_walk_free(&walk);
        }
        ss_test_walk_free(&people);
    }
}

Test(agent_scale, a_scenario_enlarged_with_its_speeds_is_walked_alike)
{
    for (size_t method = 0; method < ss_method_count(); method++) {
        const char *name = ss_method_at(method)->name;
        ss_test_walk small = ss_test_walk_json(name, meeting(1, 1.25));
        ss_test_walk large = ss_test_walk_json(name, meeting(16, 20));
        for (size_t agent = 0; agent < 3; agent++)
            cr_expect_lt(ss_distance(small.trajectory.tracks[agent].samples[120].position,
                                     ss_scale(large.trajectory.tracks[agent].samples[120].position,
                                              1.0 / 16)),
                         0.01, "%s, agent %zu", name, agent);
        ss_test_walk_free(&small);
        ss_test_walk_free(&large);
    }
}

static uint32_t collisions(const char *algorithm, const char *json)
{
    ss_test_walk walk = ss_test_walk_json(algorithm, json);
    uint32_t count = walk.outcome.collisions;
    ss_test_walk_free(&walk);
    return count;
}

Test(agent_scale, large_agents_are_seen_unless_the_user_sets_a_short_range)
{
    const char *two_ships = "{\"agents\": [{\"start\": [-40, 0], \"goal\": [40, 0], \"radius\": 7},"
                            "{\"start\": [40, 1], \"goal\": [-40, 1], \"radius\": 7}]}";
    const char *ship_and_swimmer =
        "{\"agents\": [{\"start\": [-40, 0], \"goal\": [40, 0], \"radius\": 12},"
        "{\"start\": [40, 1], \"goal\": [-40, 1]}]}";
    cr_expect_eq(collisions("orca", two_ships), 0);
    cr_expect_eq(collisions("orca", ship_and_swimmer), 0);
    cr_expect_gt(collisions("orca:range=10", two_ships), 0);
    cr_expect_gt(collisions("orca:range=10", ship_and_swimmer), 0);
}

Test(agent_scale, scenarios_of_other_sizes_in_the_same_call_change_nothing)
{
    static const double sizes[] = {1, 16, 0.04, 1, 16};
    enum { COUNT = SS_COUNT(sizes) };
    ss_test_walk alone[COUNT];
    ss_scenario *scenarios[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        alone[i] = ss_test_walk_json("ppr", meeting(sizes[i], sizes[i]));
        scenarios[i] = alone[i].scenario;
    }
    ss_outcome together[COUNT];
    ss_test_simulate("ppr", &(ss_scenario_list){scenarios, COUNT, COUNT}, 1, together);
    for (size_t i = 0; i < COUNT; i++) {
        cr_expect_eq(together[i].quality, alone[i].outcome.quality, "scenario %zu", i);
        ss_test_walk_free(&alone[i]);
    }
}
