#include "core/base/array.h"
#include "tests/support/scenario_files.h"

#include <stdlib.h>

static const char *save(const ss_scenario_format *format, const ss_scenario *scenario)
{
    const char *path = ss_test_path(ss_test_format("saved%s", format->extension));
    FILE *file = fopen(path, "w");
    cr_assert_not_null(file);
    format->write(file, scenario, "<a> & \"b\" \x01\xff");
    cr_assert_eq(fclose(file), 0);
    return path;
}

static bool same_box(ss_box a, ss_box b)
{
    return ss_test_box_is(a, b.xmin, b.ymin, b.xmax, b.ymax);
}

static bool same_agent(const ss_agent *a, const ss_agent *b)
{
    return ss_distance(a->start, b->start) == 0 && a->radius == b->radius && a->speed == b->speed &&
           (a->heading == b->heading || (isnan(a->heading) && isnan(b->heading))) &&
           a->initial_speed == b->initial_speed && a->group == b->group &&
           a->goal_count == b->goal_count;
}

static void expect_same(const ss_scenario *a, const ss_scenario *b)
{
    const ss_map *map = a->map, *other = b->map;
    cr_assert(a->agent_count == b->agent_count && a->goal_count == b->goal_count);
    cr_assert(map->obstacle_count == other->obstacle_count);
    cr_assert(map->vertex_count == other->vertex_count);
    size_t changed = 0;
    for (size_t i = 0; i < a->agent_count; i++)
        changed += !same_agent(&a->agents[i], &b->agents[i]);
    for (size_t i = 0; i < a->goal_count; i++)
        changed +=
            !same_box(a->goals[i].box, b->goals[i].box) || a->goals[i].speed != b->goals[i].speed;
    for (size_t i = 0; i < map->obstacle_count; i++)
        changed += map->obstacles[i].shape != other->obstacles[i].shape ||
                   !same_box(map->obstacles[i].box, other->obstacles[i].box);
    for (size_t i = 0; i < map->vertex_count; i++)
        changed += ss_distance(map->vertices[i], other->vertices[i]) != 0;
    cr_expect_eq(changed, 0, "%zu items changed", changed);
}

static void expect_round_trips(const ss_scenario *scenario)
{
    for (const ss_scenario_format *const *format = ss_scenario_formats; *format; format++) {
        const char *warnings = "";
        ss_scenario *back = ss_test_load(save(*format, scenario), &warnings);
        cr_expect_str_empty(warnings);
        expect_same(scenario, back);
        ss_scenario_free(back);
    }
}

Test(scenario_file, what_is_written_reads_back_the_same_before_and_after_planning)
{
    const char *const paths[] = {SS_COURTYARD ".json", SS_COURTYARD ".xml"};
    for (size_t i = 0; i < SS_COUNT(paths); i++) {
        ss_scenario *scenario = ss_test_load(paths[i], NULL);
        expect_round_trips(scenario);
        SS_ASSERT_OK(ss_scenario_plan(scenario, &err));
        expect_round_trips(scenario);
        ss_scenario_free(scenario);
    }
}

static double any_size(unsigned short seed[3], int most_bits)
{
    return ldexp(0.01 + erand48(seed), (int)(nrand48(seed) % most_bits));
}

Test(scenario_file, numbers_of_all_digits_and_sizes_keep_their_bits)
{
    unsigned short seed[3] = {4};
    ss_scenario *scenario = ss_scenario_create(NULL);
    for (int i = 0; i < 1000; i++) {
        ss_vec2 place = {any_size(seed, 24), -any_size(seed, 24)};
        ss_agent agent = {
            place, any_size(seed, 3), 1, 12 * erand48(seed) - 6, erand48(seed), i % 7, 0, 0};
        ss_goal goal = {ss_box_grow(ss_box_at(place), i % 2), any_size(seed, 3)};
        SS_ASSERT_OK(ss_scenario_add_agent(scenario, agent, &goal, 1, &err));
        SS_ASSERT_OK(ss_map_add_circle(scenario->map, place, any_size(seed, 8), &err));
    }
    expect_round_trips(scenario);
    ss_scenario_free(scenario);
}

Test(scenario_file, an_edited_direction_wins_over_the_written_heading)
{
    ss_scenario *scenario = ss_test_load(SS_COURTYARD ".json", NULL);
    save(ss_scenario_formats[1], scenario);
    ss_scenario_free(scenario);
    ss_test_run_ok("sed -i 's|<direction>.*|<direction><x>0</x><z>1</z></direction>|' saved.xml");
    scenario = ss_test_load(ss_test_path("saved.xml"), NULL);
    for (size_t i = 0; i < scenario->agent_count; i++)
        cr_expect_float_eq(scenario->agents[i].heading, M_PI / 2, 1e-12);
    ss_scenario_free(scenario);
}

Test(scenario_file, a_file_of_no_known_format_is_refused)
{
    const char *message = ss_test_refusal(ss_test_write("a.json", " \n"));
    SS_EXPECT_CONTAINS(message, "a.json:1: the file is empty");
    message = ss_test_refusal(ss_test_write("a.json", "\nid,time,x,y\n"));
    SS_EXPECT_CONTAINS(message, "a.json:2: this is not a scenario file");
}
