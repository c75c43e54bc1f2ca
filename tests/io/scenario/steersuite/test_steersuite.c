#include "core/base/array.h"
#include "io/scenario/steersuite/random.h"
#include "io/scenario/steersuite/steersuite.h"
#include "tests/support/scenario_files.h"

#include <gsl/gsl_rng.h>
#include <libxml/xmlschemas.h>
#include <stdlib.h>

#define GOAL                                                                                       \
    "<goalSequence><seekStaticTarget><targetLocation><x>9</x><z>9</z></targetLocation>"            \
    "<desiredSpeed>1</desiredSpeed></seekStaticTarget></goalSequence>"
#define AGENT(conditions, goals)                                                                   \
    "<agent><initialConditions><position><x>0</x><z>0</z></position>" conditions                   \
    "</initialConditions>" goals "</agent>\n"
#define REGION(count, side, goals)                                                                 \
    "<agentRegion><numAgents>" count "</numAgents><regionBounds><xmin>0</xmin><xmax>" side         \
    "</xmax><zmin>0</zmin><zmax>" side "</zmax></regionBounds><initialConditions/>" goals          \
    "</agentRegion>\n"

/* The body begins on line 3. */
static const char *write_case(const char *body)
{
    return ss_test_write("case.xml", ss_test_format("<SteerBenchTestCase>\n<header/>\n%s"
                                                    "</SteerBenchTestCase>",
                                                    body));
}

static size_t count_lines(const char *text)
{
    size_t lines = 0;
    for (; *text; text++)
        lines += *text == '\n';
    return lines;
}

static size_t count_on_obstacles(const ss_scenario *scenario)
{
    size_t count = 0;
    for (size_t i = 0; i < scenario->agent_count; i++)
        count +=
            !ss_map_disc_fits(scenario->map, scenario->agents[i].start, scenario->agents[i].radius);
    return count;
}

Test(steersuite, the_generator_is_the_original_until_corrected_and_then_the_standard)
{
    const uint32_t expected[] = {2437592789, 794921487, 4168414096, 279878709};
    ss_twister twister;
    ss_twister_start(&twister);
    for (size_t i = 0; i < SS_COUNT(expected); i++)
        cr_expect_eq(ss_twister_next(&twister), expected[i]);
    gsl_rng *standard = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(standard, 2);
    ss_twister_start(&twister);
    twister.corrected = true;
    size_t differences = 0;
    for (int i = 0; i < 2000; i++)
        differences += ss_twister_next(&twister) != gsl_rng_get(standard);
    cr_expect_eq(differences, 0);
    gsl_rng_free(standard);
}

Test(steersuite, fixed_agents_come_first_and_a_region_is_one_group)
{
    const char *warnings = "";
    ss_scenario *scenario = ss_test_load(SS_COURTYARD ".xml", &warnings);
    cr_expect_str_empty(warnings);
    cr_assert_eq(scenario->agent_count, 7);
    const ss_agent *first = scenario->agents;
    cr_expect(first->start.x == 8 && first->start.y == 1 && first->initial_speed == 0.7);
    cr_expect_float_eq(first->heading, M_PI / 2, 1e-12);
    cr_expect(first->goal_count == 2 && first->speed == 1.3 && scenario->goals[1].speed == 0.9);
    for (size_t i = 1; i < 7; i++) {
        const ss_agent *agent = &scenario->agents[i];
        cr_expect(agent->group == 1 && agent->radius == 0.4);
        cr_expect(ss_boxes_meet(ss_box_at(agent->start), (ss_box){-12, -3.4, -7, 3.4}));
        cr_expect(ss_test_box_is(scenario->goals[agent->first_goal].box, 9, -2, 11, 2));
    }
    ss_scenario_free(scenario);
}

Test(steersuite, obstacles_lie_where_the_format_says)
{
    ss_scenario *scenario = ss_test_load(SS_COURTYARD ".xml", NULL);
    const ss_map *map = scenario->map;
    cr_assert_eq(map->obstacle_count, 9);
    cr_expect(ss_test_box_is(map->obstacles[1].box, -1, -4, 1, -2));
    /* Turned by 30 degrees, local (2, 1) is at (2 cos + sin, cos - 2 sin) from the centre. */
    ss_vec2 corner = map->vertices[map->obstacles[3].first_vertex + 2];
    cr_expect_lt(ss_distance(corner, (ss_vec2){-4 + sqrt(3) + 0.5, -7 + sqrt(3) / 2 - 1}), 1e-12);
    /* The wall runs toward -z, with its door from -0.5 to 2.5 m past its centre. */
    cr_expect(ss_test_box_is(map->obstacles[4].box, -4.25, 1.5, -3.75, 6));
    cr_expect(ss_test_box_is(map->obstacles[5].box, -4.25, -4, -3.75, -1.5));
    /* The first square takes the generator's first two numbers, within margins of its size. */
    ss_vec2 square = {2.5 + 4 * (2437592789 / 4294967295.0), -8.5 + 3 * (794921487 / 4294967295.0)};
    cr_expect_lt(ss_distance(ss_box_centre(map->obstacles[6].box), square), 1e-6);
    ss_scenario_free(scenario);
}

Test(steersuite, random_agents_and_goals_keep_clear_even_at_survey_coordinates)
{
    const char *body =
        "<obstacle><xmin>-90</xmin><xmax>10</xmax><zmin>-90</zmin><zmax>90</zmax></"
        "obstacle>" REGION(
            "150", "25",
            "<goalSequence><seekStaticTarget><random>true</random></seekStaticTarget>"
            "</goalSequence>") "<agentRegion><numAgents>50</numAgents><regionBounds><xmin>9e7</"
                               "xmin>"
                               "<xmax>90000012</xmax><zmin>9e7</zmin><zmax>90000012</zmax></"
                               "regionBounds>"
                               "<initialConditions/>" GOAL "</agentRegion>";
    ss_scenario *scenario = ss_test_load(write_case(body), NULL);
    cr_assert_eq(scenario->agent_count, 200);
    size_t faults = count_on_obstacles(scenario);
    for (size_t i = 0; i < 150; i++)
        faults += !ss_map_disc_fits(scenario->map, ss_box_centre(scenario->goals[i].box), 1);
    for (size_t i = 0; i < 200; i++)
        for (size_t j = 0; j < i; j++)
            faults += ss_distance(scenario->agents[i].start, scenario->agents[j].start) < 1;
    cr_expect_eq(faults, 0);
    cr_expect_neq(scenario->goals[0].box.xmin, scenario->goals[1].box.xmin);
    ss_scenario_free(scenario);
}

Test(steersuite, a_region_too_dense_for_the_original_generator_is_still_filled)
{
    ss_scenario *scenario = ss_test_load(write_case(REGION("5500", "100", GOAL)), NULL);
    cr_expect_eq(scenario->agent_count, 5500);
    ss_scenario_free(scenario);
}

Test(steersuite, defaults_earn_one_warning_of_each_kind)
{
    const char *warnings = "";
    const char *body = AGENT("<radius>0</radius>", GOAL) AGENT("<raduis>2</raduis>", GOAL)
        AGENT("<radius>0.25f</radius>", "") AGENT("", GOAL) "<agentEmitter/>";
    ss_scenario *scenario = ss_test_load(write_case(body), &warnings);
    cr_expect(scenario->agents[0].radius == 0.5 && scenario->agents[2].radius == 0.25);
    cr_expect(ss_test_box_is(scenario->goals[2].box, 0, 0, 0, 0) &&
              isnan(scenario->agents->heading));
    SS_EXPECT_CONTAINS(warnings, ":3: <radius> is missing or 0; using 0.5 m (and 2 more like it)");
    SS_EXPECT_CONTAINS(warnings, ":4: skipped unknown element 'raduis'; did you mean 'radius'?");
    SS_EXPECT_CONTAINS(warnings, ":5: ignored 'f' after the number in <radius>");
    SS_EXPECT_CONTAINS(warnings, ":5: an agent has no goal");
    SS_EXPECT_CONTAINS(warnings, ":7: left out an <agentEmitter>");
    cr_expect_eq(count_lines(warnings), 7, "%s", warnings); /* speed and direction too */
    ss_scenario_free(scenario);
}

Test(steersuite, bad_files_are_refused_with_the_line_and_cause)
{
    const char *const cases[][2] = {
        {"", ":1: the test case has no agents"},
        {"<agentEmitter/>", ":3: the test case has no agents, only emitters"},
        {"\n<agnet/>", ":4: unknown element 'agnet'; did you mean 'agent'?"},
        {"<agent>\n</agents>", ":4: not valid XML: Opening and ending tag mismatch"},
        {"<agent/>", ":3: <agent> has no <initialConditions>"},
        {"<obstacle><xmin>1</xmin></obstacle>", ":3: <obstacle> has no <xmax>"},
        {"<polygonObstacle/>", ":3: a polygon needs at least 3"},
        {AGENT("\n<radius>-1</radius>", GOAL), ":4: <radius> must be from 0.001 to 1000, not -1"},
        {AGENT("<radius>0,5</radius>", GOAL), ":3: <radius> must be a number, not '0,5'; decimals"},
        {AGENT("<speed>nan</speed>", GOAL), ":3: <speed> must be a number, not 'nan'"},
        {AGENT("", "<goalSequence>\n<idle/></goalSequence>"), ":4: the goal <idle> cannot be run"},
        {REGION("2.5", "9", GOAL), ":3: <numAgents> must be a whole number"},
        {REGION("4000000000", "9", GOAL), ":3: <numAgents> must be from 0 to 1000000"},
        {REGION("1000000", "9", GOAL), ":3: the region has no room for 1000000 agents"},
        {REGION("600000", "9999", GOAL) REGION("600000", "9999", GOAL), ":4: a scenario may have"}};
    for (size_t i = 0; i < SS_COUNT(cases); i++) {
        const char *message = ss_test_refusal(write_case(cases[i][0]));
        SS_EXPECT_CONTAINS(message, cases[i][1]);
    }
}

Test(steersuite, vertices_in_no_order_give_their_convex_hull)
{
    const int points[][2] = {{2, 2}, {6, 6}, {6, 2}, {3, 4}, {2, 6}, {4, 2}};
    const char *body = "<polygonObstacle>", *warnings = "";
    for (size_t i = 0; i < SS_COUNT(points); i++)
        body = ss_test_format("%s<vertex><x>%d</x><z>%d</z></vertex>", body, points[i][0],
                              points[i][1]);
    body = ss_test_format("%s</polygonObstacle>%s", body, AGENT("", GOAL));
    ss_scenario *scenario = ss_test_load(write_case(body), &warnings);
    SS_EXPECT_CONTAINS(warnings, ":3: a polygon crosses itself; using its convex hull");
    cr_expect_eq(scenario->map->vertex_count, 4);
    cr_expect(ss_test_box_is(scenario->map->obstacles->box, 2, 2, 6, 6));
    ss_scenario_free(scenario);
}

Test(steersuite, lines_are_counted_past_65535)
{
    static char blank_lines[70001];
    memset(blank_lines, '\n', sizeof blank_lines - 1);
    const char *message = ss_test_refusal(write_case(ss_test_format("%s<agnet/>", blank_lines)));
    SS_EXPECT_CONTAINS(message, ":70003: unknown element");
}

Test(steersuite, no_other_file_is_pulled_in)
{
    const char *other = ss_test_write("other.txt", "0.25");
    const char *message = ss_test_refusal(ss_test_write(
        "case.xml", ss_test_format("<!DOCTYPE a [\n<!ENTITY r SYSTEM '%s'>]><SteerBenchTestCase>%s"
                                   "</SteerBenchTestCase>",
                                   other, AGENT("<radius>&r;</radius>", GOAL))));
    SS_EXPECT_CONTAINS(message, "case.xml:2: entity declarations are not allowed");
}

static const char *shipped(const char *name)
{
    return ss_test_data(ss_test_format("steersuite/testcases/%s", name));
}

Test(steersuite, all_shipped_files_have_the_counts_of_the_original_reader)
{
    char *census = strdup(ss_test_read(ss_test_data("steersuite/testcase-census.tsv"), NULL));
    ss_lines lines = {.rest = census};
    ss_lines_next(&lines);
    size_t refused = 0;
    for (char *line; (line = ss_lines_next(&lines)) != NULL;) {
        enum { NAME = 0, AGENTS = 7, OBSTACLES = 8 };
        const char *cells[OBSTACLES + 1];
        for (size_t i = 0; i < SS_COUNT(cells); i++)
            cells[i] = strsep(&line, "\t");
        size_t agents = strtoul(cells[AGENTS], NULL, 10);
        if (agents == 0 || strcmp(cells[NAME], "EXAMPLE.xml") == 0) {
            const char *message = ss_test_refusal(shipped(cells[NAME]));
            SS_EXPECT_CONTAINS(message, agents ? "cannot be run" : "has no agents");
            refused++;
            continue;
        }
        ss_scenario *scenario = ss_test_load(shipped(cells[NAME]), NULL);
        cr_expect_eq(scenario->agent_count, agents, "%s", cells[NAME]);
        cr_expect_eq(scenario->map->obstacle_count, strtoul(cells[OBSTACLES], NULL, 10));
        ss_scenario_free(scenario);
    }
    cr_expect(lines.number == 1 + 101 && refused == 4);
    free(census);
}

/* One draw out of place would change this count, which was taken from the original. */
Test(steersuite, as_many_agents_start_on_trees_in_forest_as_in_the_original)
{
    ss_scenario *scenario = ss_test_load(shipped("forest.xml"), NULL);
    cr_expect_eq(count_on_obstacles(scenario), 36);
    ss_scenario_free(scenario);
}

Test(steersuite, a_written_file_of_boxes_is_valid_by_the_schema)
{
    /* The schema is itself well-formed only from its declaration on. */
    const char *text = strstr(ss_test_read(shipped("TestCaseSchema.xsd"), NULL), "<?xml");
    ss_scenario *scenario = ss_test_load(shipped("urban.xml"), NULL);
    FILE *file = fopen(ss_test_path("written.xml"), "w");
    ss_steersuite_write(file, scenario, "a <b> & c");
    fclose(file);
    ss_scenario_free(scenario);
    xmlSchemaParserCtxt *parser = xmlSchemaNewMemParserCtxt(text, (int)strlen(text));
    xmlSchema *schema = xmlSchemaParse(parser);
    cr_assert_not_null(schema);
    xmlSchemaValidCtxt *validator = xmlSchemaNewValidCtxt(schema);
    cr_expect_eq(xmlSchemaValidateFile(validator, ss_test_path("written.xml"), 0), 0);
    xmlSchemaFreeValidCtxt(validator);
    xmlSchemaFree(schema);
    xmlSchemaFreeParserCtxt(parser);
}
