#include "analyze/metrics/contacts.h"
#include "core/base/array.h"
#include "core/motion/track_matching.h"
#include "report/picture/canvas.h"
#include "sim/simulate.h"
#include "tests/support/scenario_files.h"

#include <stdlib.h>

/* Where a picture has exactly this colour, in pixels. */
static ss_box find_colour(const char *name, ss_colour colour)
{
    cairo_surface_t *image = cairo_image_surface_create_from_png(ss_test_path(name));
    cr_assert_eq(cairo_surface_status(image), CAIRO_STATUS_SUCCESS);
    const uint32_t *pixels = (const void *)cairo_image_surface_get_data(image);
    int row = cairo_image_surface_get_stride(image) / 4;
    ss_box found = SS_EMPTY_BOX;
    for (int y = 0; y < cairo_image_surface_get_height(image); y++)
        for (int x = 0; x < cairo_image_surface_get_width(image); x++)
            if ((pixels[y * row + x] & 0xffffff) == colour)
                found = ss_box_union(found, ss_box_at((ss_vec2){x, y}));
    cairo_surface_destroy(image);
    return found;
}

/* Agent 1 walks up on the left; agent 2 walks twice as far to the right, below it. */
static void write_corner(const char *name, int origin)
{
    const char *agent = "{\"start\": [%d, %d], \"goal\": [%d, %d], \"radius\": 0.25}%s";
    const int ways[3][4] = {{9, 9, 8, 8}, {0, 2, 0, 6}, {1, 0, 9, 0}};
    const char *text = "{\"agents\": [";
    for (size_t i = 0; i < 3; i++)
        text = ss_test_format("%s%s", text,
                              ss_test_format(agent, origin + ways[i][0], origin + ways[i][1],
                                             origin + ways[i][2], origin + ways[i][3],
                                             i < 2 ? "," : "]}"));
    ss_test_write(name, text);
}

Test(draw, x_runs_right_and_y_up_at_one_scale_even_at_survey_coordinates)
{
    for (int origin = 0; origin <= 500000000; origin += 500000000) {
        write_corner("in.json", origin);
        ss_test_run_ok("steerspace draw in.json -o out.png --force");
        ss_box up = find_colour("out.png", ss_series_colour(1));
        ss_box right = find_colour("out.png", ss_series_colour(2));
        cr_expect(up.xmax < right.xmin && up.ymax < right.ymin);
        double metre = (up.xmax - up.xmin) / 0.5;
        cr_expect_float_eq((up.ymax - up.ymin) / metre, 4.35, 0.3);
        cr_expect_float_eq((right.xmax - right.xmin) / metre, 8.35, 0.5);
    }
}

Test(draw, every_format_has_the_same_bytes_on_every_run)
{
    const char *const formats[][2] = {{"png", "PNG"}, {"svg", "?xml"}, {"PDF", "PDF-"}};
    for (size_t i = 0; i < SS_COUNT(formats); i++) {
        for (int threads = 1; threads <= 2; threads++)
            ss_test_run_ok("steerspace draw '%s.xml' -a orca,ghost --interactions -j %d -o %d.%s",
                           SS_COURTYARD, threads, threads, formats[i][0]);
        const char *first = ss_test_format("1.%s", formats[i][0]);
        size_t size = 0;
        const char *bytes = ss_test_read(first, &size);
        cr_expect(ss_test_same_bytes(first, ss_test_format("2.%s", formats[i][0])));
        cr_expect_eq(strncmp(bytes + 1, formats[i][1], strlen(formats[i][1])), 0);
        cr_expect_null(memmem(bytes, size, "CreationDate", strlen("CreationDate")));
    }
}

Test(draw, the_marks_agree_with_the_outcome_of_the_run)
{
    ss_algorithm_list algorithms = {0};
    SS_ASSERT_OK(ss_algorithms_parse("ghost,reactive,social-force", &algorithms, &err));
    unsigned short seed[3] = {5};
    ss_scenario *scenario = ss_scenario_create(NULL);
    SS_ASSERT_OK(ss_map_add_box(scenario->map, (ss_box){2, 3, 6, 5}, &err));
    for (int i = 0; i < 20; i++) {
        ss_agent agent = ss_agent_defaults((ss_vec2){8 * erand48(seed), 8 * erand48(seed)});
        agent.radius = 0.2 + 0.4 * erand48(seed);
        ss_goal goal = {ss_box_at((ss_vec2){8 * erand48(seed), 8 * erand48(seed)}), NAN};
        SS_ASSERT_OK(ss_scenario_add_agent(scenario, agent, &goal, 1, &err));
    }
    SS_ASSERT_OK(ss_scenario_plan(scenario, &err));
    for (size_t a = 0; a < algorithms.count; a++) {
        ss_trajectory run = {0};
        ss_outcome outcome;
        ss_places places = {0};
        SS_ASSERT_OK(
            ss_simulate_trace(scenario, algorithms.items[a], 1, NULL, &run, &outcome, &err));
        SS_ASSERT_OK(ss_collision_places(scenario, &run, &places, &err));
        size_t arrived = 0;
        for (size_t i = 0; i < run.count; i++)
            arrived += ss_goals_reached(scenario, i, &run.tracks[i]);
        cr_expect(outcome.collisions > 0 && outcome.arrived < 20);
        cr_expect_eq(places.count, outcome.collisions, "%zu, %u", places.count, outcome.collisions);
        cr_expect_eq(arrived, outcome.arrived);
        free(places.items);
        ss_trajectory_free(&run);
    }
    ss_scenario_free(scenario);
    ss_algorithms_free(&algorithms);
}

Test(draw, a_sheet_takes_what_is_selected)
{
    ss_test_run_ok(
        "steerspace run -o s.h5 -c single-agent,narrow-passages -n 30 -a ghost --panel ghost");
    const char *const cases[][2] = {{"", "with 24 of 60 scenarios"},
                                    {"-s narrow-passages -n 3", "with 3 of 30 scenarios"},
                                    {"-s challenge -n 3 -a ghost", "with 3 of 4 scenarios"}};
    for (size_t i = 0; i < SS_COUNT(cases); i++) {
        ss_test_result result =
            ss_test_run("steerspace draw s.h5 %s -o a.svg --force", cases[i][0]);
        SS_EXPECT_CONTAINS(result.err, cases[i][1]);
    }
    ss_test_run_ok("steerspace draw s.h5 -s narrow-passages -n 1 -o first.svg && "
                   "steerspace draw s.h5 -s narrow-passages/0 -o 0.svg && "
                   "steerspace draw s.h5 -s narrow-passages/1 -o 1.svg");
    cr_expect(ss_test_same_bytes("first.svg", "0.svg") && !ss_test_same_bytes("0.svg", "1.svg"));
}

Test(draw, any_bytes_may_be_in_a_name)
{
    write_corner("<b>&\xff\xef\xbf\xbe\t.json", 0);
    ss_test_run_ok("steerspace draw *.json -o out.svg");
    cr_expect_not(ss_test_contains(ss_test_read("out.svg", NULL), "<b>"));
}

Test(draw, a_refusal_leaves_no_file)
{
    write_corner("in.json", 0);
    size_t files = ss_test_file_count();
    ss_test_result result = ss_test_run("steerspace draw in.json -o out.jpg");
    cr_expect_eq(result.status, 2);
    SS_EXPECT_CONTAINS(result.err, ".png, .svg or .pdf");
    result = ss_test_run("steerspace draw in.json -a orca,ppr -n 300 -o out.png");
    cr_expect_eq(result.status, 2);
    SS_EXPECT_CONTAINS(result.err, "at most 200");
    cr_expect_eq(ss_test_run("steerspace draw in.json absent.json -o out.png").status, 1);
    cr_expect_eq(ss_test_file_count(), files);
}
