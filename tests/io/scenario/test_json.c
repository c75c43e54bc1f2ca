#include "core/base/array.h"
#include "tests/support/scenario_files.h"

Test(json, every_key_is_read_and_the_rest_get_defaults)
{
    ss_scenario *scenario = ss_test_load(SS_COURTYARD ".json", NULL);
    cr_assert(scenario->agent_count == 3 && scenario->map->obstacle_count == 3);
    cr_expect_str_eq(scenario->source, "courtyard.json");
    const ss_agent *plain = &scenario->agents[0], *full = &scenario->agents[1];
    cr_expect(plain->radius == 0.5 && plain->speed == 1.33 && plain->initial_speed == 0);
    cr_expect(isnan(plain->heading));
    cr_expect_eq(plain->group, 5, "an agent with no group gets one of its own");
    cr_expect(full->radius == 0.3 && full->speed == 1.1 && full->heading == 3 && full->group == 4);
    const ss_agent *tourist = &scenario->agents[2];
    const ss_goal *goals = &scenario->goals[tourist->first_goal];
    cr_assert(tourist->goal_count == 3 && tourist->initial_speed == 0.8);
    cr_expect(ss_test_box_is(goals[1].box, -3, 1, -3, 1) && goals[1].speed == 2);
    cr_expect(ss_test_box_is(goals[2].box, -6, 5, -4, 6.5) && goals[2].speed == 1.33);
    const ss_obstacle *obstacles = scenario->map->obstacles;
    cr_expect(ss_test_box_is(obstacles[0].box, -1, 2, 1, 3));
    cr_expect(obstacles[1].shape == SS_SHAPE_CIRCLE && obstacles[2].vertex_count == 3);
    ss_scenario_free(scenario);
}

Test(json, an_array_holds_several_scenarios)
{
    const char *one = "{\"agents\": [{\"start\": [0, 0], \"goal\": [1, 0]}]}";
    ss_scenario_list list = {0};
    const char *path = ss_test_write("two.json", ss_test_format("[%s,\n%s]", one, one));
    SS_ASSERT_OK(ss_scenario_file_read(path, NULL, &list, &err));
    cr_expect(list.count == 2 && list.items[1]->index == 1);
    ss_scenario_list_free(&list);
    path = ss_test_write("two.json", ss_test_format("[%s,\n{}]", one));
    const char *message = ss_test_refusal(path);
    SS_EXPECT_CONTAINS(message, "two.json:2: [1].agents: is missing");
}

/* Each fault stands on line 4, after commas and brackets that could mislead the count. */
static const char *refusal_of(const char *agent_keys, const char *obstacle)
{
    const char *text = ss_test_format(
        "{\"agents\": [{\"start\": [0, 0], \"goals\": [[1, 1], {\"box\": [2, 2, 3, 3]}]},\n"
        "\n {\"start\": [0, 2],\n%s}], \"obstacles\": [{\"box\": [5, 5, 6, 6]}, %s]}",
        agent_keys ? agent_keys : "\"goal\": [1, 2]", obstacle ? obstacle : "{\"box\": [7,7,8,8]}");
    return ss_test_refusal(ss_test_write("bad.json", text));
}

Test(json, a_wrong_agent_is_refused_with_its_line_and_cause)
{
    const char *const cases[][2] = {
        {"\"goal\": [1, 2], \"raduis\": 1",
         ":4: agents[1]: unknown key 'raduis'; did you mean 'radius'?"},
        {"\"Goal\": [1, 2]", ":4: agents[1]: unknown key 'Goal'; did you mean 'goal'?"},
        {"\"goal\": [1, 2], \"radius\": 0", ":4: agents[1].radius: must be positive"},
        {"\"goal\": [1, 2], \"speed\": -1", ":4: agents[1].speed: must be positive"},
        {"\"speed\": \"[,\\\"\", \"goal\": 1", ":4: agents[1].speed: must be a number, not text"},
        {"\"goal\": \"],\\\"{\",\n\"radius\": null",
         ":5: agents[1].radius: must be a number, not null"},
        {"\"goal\": [1, 2], \"heading\": 90",
         ":4: agents[1].heading: must be from -13 to 13 radians"},
        {"\"goal\": [1, 2], \"group\": 1.5", ":4: agents[1].group: must be a whole number"},
        {"\"goal\": [1, 2, 3]", ":4: agents[1].goal: must be an array of 2 numbers"},
        {"\"goal\": [1,\n1e12]", ":5: agents[1].goal[1]: must be from"},
        {"\"goal\": [[1, 2], [3, 4]]", ":4: agents[1].goal: must be one goal; a sequence is"},
        {"\"goals\": []", ":4: agents[1].goals: there are no goals"},
        {"\"speed\": 1", ":3: agents[1].goal: is missing"},
        {"\"goal\": [1, 2], \"goal\": [1, 2]", ":4: not valid JSON: duplicate object key"},
        {"\"goal\": [1, 2],", "no comma after the last item"},
        {"\"goal\": [NaN, 2]", ":4: not valid JSON"}};
    for (size_t i = 0; i < SS_COUNT(cases); i++) {
        const char *message = refusal_of(cases[i][0], NULL);
        SS_EXPECT_CONTAINS(message, cases[i][1]);
    }
}

Test(json, a_wrong_obstacle_is_refused_with_its_line_and_cause)
{
    const char *const cases[][2] = {
        {"{\"cirlce\": [0, 0, 1]}",
         ":4: obstacles[1]: unknown key 'cirlce'; did you mean 'circle'?"},
        {"{\"circle\": [0, 0, -1]}", ":4: obstacles[1].circle: a circle's radius must be above 0"},
        {"{\"box\": [0, 5, 1, 2]}", ":4: obstacles[1].box: is inverted"},
        {"{\"polygon\": [[0, 0], [1, 1], [1, 0], [0, 1]]}",
         ":4: obstacles[1].polygon: a polygon crosses"},
        {"{}", ":4: obstacles[1]: must have exactly one of"}};
    for (size_t i = 0; i < SS_COUNT(cases); i++) {
        const char *message = refusal_of(NULL, cases[i][0]);
        SS_EXPECT_CONTAINS(message, cases[i][1]);
    }
}
