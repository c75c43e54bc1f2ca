/* A scenario in memory gives what the program gives for the same scenario in a file. */
#include "core/base/array.h"
#include "tests/support/support.h"

#include <steerspace/steerspace.h>

#include <stdlib.h>
#include <string.h>

static const char file_text[] =
    "{\"agents\": [{\"start\": [-5, 0], \"goal\": [5, 0], \"radius\": 0.4},\n"
    "  {\"start\": [5, 0.5], \"goal\": [-5, 0.5], \"speed\": 1}],\n"
    " \"obstacles\": [{\"box\": [-1, -4, 1, 0.2]}, {\"circle\": [0, 4, 1]},\n"
    "  {\"polygon\": [[3, 3], [4, 3], [4, 4]]}]}";

static double cell(const ss_table *table, size_t row, const char *column)
{
    cr_assert_neq(ss_table_find(table, column), SIZE_MAX, "there is no column %s", column);
    return ss_table_number(table, row, ss_table_find(table, column));
}

static const char *encode(const ss_scenario *scenario, const char *format)
{
    char *bytes = NULL;
    size_t size = 0;
    SS_ASSERT_OK(ss_scenario_encode(scenario, format, NULL, NULL, &bytes, &size, &err));
    const char *text = ss_test_format("%.*s", (int)size, bytes);
    ss_free(bytes);
    return text;
}

/* Reaches the scenario of `file_text` by a detour, on which it is also simulated. */
static ss_scenario *build(void)
{
    ss_scenario *s = NULL;
    ss_walker_options first = ss_walker_defaults(), second = first, spare = first;
    first.x = second.goal_x = -5;
    first.goal_x = second.x = 5;
    first.radius = 0.4;
    second.y = second.goal_y = 0.5;
    second.speed = 1;
    second.group = 1;
    spare.y = 9;
    spare.goals = (const double[]){1, 9, 2, 10, NAN, 4, 9, 4, 9, 2};
    spare.goal_count = 2;
    SS_ASSERT_OK(ss_scenario_new(&s, &err));
    SS_ASSERT_OK(ss_scenario_set_agent(s, SS_APPEND, &spare, &err));
    SS_ASSERT_OK(ss_scenario_set_agent(s, SS_APPEND, &spare, &err));
    SS_ASSERT_OK(ss_scenario_set_agent(s, SS_APPEND, &second, &err));
    SS_ASSERT_OK(ss_scenario_set_agent(s, 0, &first, &err));
    SS_ASSERT_OK(ss_scenario_add_obstacle(s, "polygon", (double[]){2, -2, 3, -2, 3, 2.5}, 6, &err));
    ss_table *outcome = NULL;
    SS_ASSERT_OK(ss_scenario_simulate(s, "ghost", NULL, NULL, &outcome, NULL, &err));
    ss_table_free(outcome);
    SS_ASSERT_OK(ss_scenario_add_obstacle(s, "box", (double[]){-1, -4, 1, 0.2}, 4, &err));
    SS_ASSERT_OK(ss_scenario_add_obstacle(s, "circle", (double[]){0, 4, 1}, 3, &err));
    SS_ASSERT_OK(ss_scenario_add_obstacle(s, "polygon", (double[]){3, 3, 4, 3, 4, 4}, 6, &err));
    SS_ASSERT_OK(ss_scenario_remove_obstacle(s, 0, &err));
    SS_ASSERT_OK(ss_scenario_remove_agent(s, 1, &err));
    return s;
}

Test(scenario_api, edits_texts_and_files_give_one_scenario)
{
    ss_scenario *built = build(), *parsed = NULL, *read = NULL;
    SS_ASSERT_OK(ss_scenario_parse(file_text, &parsed, &err));
    cr_expect_str_eq(encode(built, "json"), encode(parsed, "json"));
    SS_ASSERT_OK(ss_scenario_write(built, ss_test_path("s.json"), NULL, NULL, &err));
    SS_ASSERT_OK(ss_scenario_read(ss_test_path("s.json"), NULL, NULL, &read, &err));
    cr_expect_str_eq(strstr(encode(read, "json"), "\"agents"),
                     strstr(encode(built, "json"), "\"agents"));
    cr_expect_eq(ss_scenario_write(built, ss_test_path("s.json"), NULL, NULL, NULL), SS_EIO);
    SS_ASSERT_OK(ss_scenario_write(built, ss_test_path("s.xml"), NULL, NULL, &err));
    ss_test_run_ok("steerspace show s.xml && steerspace draw s.json -o command.png");
    SS_ASSERT_OK(ss_scenario_write(read, ss_test_path("call.png"), NULL, NULL, &err));
    cr_expect(ss_test_same_bytes("call.png", "command.png"));
    SS_EXPECT_CONTAINS(encode(built, "svg"), "<svg");
    ss_scenario_free(read);
    ss_scenario_free(parsed);
    ss_scenario_free(built);
}

Test(scenario_api, tables_give_back_what_was_put_in)
{
    ss_scenario *s = build();
    static const char *const names[] = {"agents", "goals", "obstacles", "vertices", "paths"};
    ss_table *t[SS_COUNT(names)];
    for (size_t i = 0; i < SS_COUNT(names); i++)
        SS_ASSERT_OK(ss_scenario_table(s, names[i], &t[i], &err));
    cr_expect(ss_table_rows(t[0]) == 2 && cell(t[0], 0, "radius") == 0.4 &&
              cell(t[0], 1, "goal_y") == 0.5 && isnan(cell(t[0], 1, "heading")));
    cr_expect(cell(t[1], 1, "xmax") == -5 && cell(t[1], 1, "speed") == 1);
    cr_expect_str_eq(ss_table_text(t[2], 1, 0), "circle");
    cr_expect(cell(t[2], 1, "ymax") == 5 && ss_table_rows(t[3]) == 3 &&
              cell(t[3], 0, "obstacle") == 2 && cell(t[3], 1, "x") == 4);
    double top = 0; /* the first agent passes over the box, at its radius */
    for (size_t row = 0; cell(t[4], row, "agent") == 0; row++)
        top = fmax(top, cell(t[4], row, "y"));
    cr_expect_float_eq(top, 0.2 + 0.4, 1e-6);
    for (size_t i = 0; i < SS_COUNT(names); i++)
        ss_table_free(t[i]);
    ss_scenario_free(s);
}

static void expect_as_stored(const ss_table *table, const char *csv, const char *prefix)
{
    for (size_t i = 0; i < ss_table_columns(table); i++)
        cr_expect_eq(ss_table_number(table, 0, i),
                     ss_test_csv_number(
                         csv, 2, ss_test_format("%s%s", prefix, ss_table_column_name(table, i))),
                     "%s", ss_table_column_name(table, i));
}

Test(scenario_api, a_generated_scenario_has_its_studys_numbers)
{
    const char *csv = ss_test_run_ok(
        "steerspace run -o s.h5 -c representative -n 3 --seed 7 -a orca --weights paper >&2 && "
        "steerspace export s.h5 --format csv --table-only -o out >&2 && cat out/results.csv");
    ss_scenario *s = NULL;
    ss_table *rating = NULL, *outcome = NULL, *positions = NULL, *scored = NULL, *agents = NULL;
    SS_ASSERT_OK(ss_scenario_generate("representative", 7, 2, NULL, &s, &err));
    SS_ASSERT_OK(ss_scenario_rate(s, NULL, NULL, &rating, &err));
    SS_ASSERT_OK(ss_scenario_simulate(s, "orca", NULL, NULL, &outcome, &positions, &err));
    static const char *const rated[] = {"f_i", "f_ci", "f_open", "complexity", "predicted"};
    for (size_t i = 0; i < SS_COUNT(rated); i++)
        cr_expect_eq(cell(rating, 0, rated[i]), ss_test_csv_number(csv, 2, rated[i]), "%s",
                     rated[i]);
    expect_as_stored(outcome, csv, "orca_");

    size_t count = ss_table_rows(positions);
    double *rows = calloc(count, 4 * sizeof *rows);
    SS_ASSERT_OK(ss_table_numbers(positions, rows, 4 * count, &err));
    SS_ASSERT_OK(ss_scenario_score(s, rows, count, NULL, NULL, &scored, &agents, &err));
    for (size_t i = 0; i < ss_table_columns(outcome); i++)
        cr_expect_float_eq(ss_table_number(scored, 0, i), ss_table_number(outcome, 0, i), 1e-4);
    cr_expect_eq((double)ss_table_rows(agents), ss_test_csv_number(csv, 2, "agents"));
    free(rows);
    ss_table *tables[] = {rating, outcome, positions, scored, agents};
    for (size_t i = 0; i < SS_COUNT(tables); i++)
        ss_table_free(tables[i]);
    ss_scenario_free(s);
}

Test(scenario_api, a_spec_may_be_a_file_or_its_text)
{
    const char *spec = SS_SOURCE_DIR "/examples/doorway.ini";
    ss_scenario *from_file = NULL, *from_text = NULL;
    SS_ASSERT_OK(ss_scenario_generate(spec, 1, 5, NULL, &from_file, &err));
    SS_ASSERT_OK(ss_scenario_generate(ss_test_read(spec, NULL), 1, 5, NULL, &from_text, &err));
    cr_expect_str_eq(encode(from_file, "json"), encode(from_text, "json"));
    ss_scenario_free(from_file);
    ss_scenario_free(from_text);
}

/* Two agents swap places between two rows, so they must have walked through each other. */
Test(scenario_api, rows_are_scored_and_checked_as_a_file_is)
{
    ss_scenario *s = NULL;
    SS_ASSERT_OK(ss_scenario_parse("{\"agents\": [{\"start\": [-1, 0], \"goal\": [1.3, 0]},"
                                   "{\"start\": [1, 0], \"goal\": [-1.3, 0]}]}",
                                   &s, &err));
    double rows[][4] = {{0, 0, -1, 0}, {0, 1, 1, 0}, {1, 0, 1, 0}, {1, 1, -1, 0}};
    ss_table *outcome = NULL;
    SS_ASSERT_OK(ss_scenario_score(s, rows[0], 4, NULL, NULL, &outcome, NULL, &err));
    cr_expect(cell(outcome, 0, "collisions") == 1 && cell(outcome, 0, "arrived") == 2);
    ss_table_free(outcome);
    ss_error err;
    rows[2][1] = 0.5;
    cr_expect_eq(ss_scenario_score(s, rows[0], 4, NULL, NULL, &outcome, NULL, &err), SS_EINPUT);
    SS_EXPECT_CONTAINS(err.message, "rows:3: the id 0.5");
    cr_expect_eq(ss_scenario_score(s, rows[0], 0, NULL, NULL, &outcome, NULL, &err), SS_EINPUT);
    ss_scenario_free(s);
}

Test(scenario_api, null_and_bad_arguments_are_refused_and_change_nothing)
{
    ss_scenario *s = build(), *o = NULL;
    const char *before = encode(s, "json");
    ss_walker_options good = ss_walker_defaults(), bad = good, no_goals = good;
    bad.radius = NAN;
    no_goals.goal_count = 1;
    const double four[] = {1, 1, 0, 0};
    ss_table *t = NULL;
    char *bytes = NULL;
    size_t size = 0;
    const ss_status statuses[] = {
        ss_scenario_new(NULL, NULL),
        ss_scenario_generate(NULL, 1, 0, NULL, &o, NULL),
        ss_scenario_generate("nonesuch", 1, 0, NULL, &o, NULL),
        ss_scenario_generate("representative", 1, -1, NULL, &o, NULL),
        ss_scenario_generate("representative", 1, 0, NULL, NULL, NULL),
        ss_scenario_read(NULL, NULL, NULL, &o, NULL),
        ss_scenario_read("s.json", NULL, NULL, NULL, NULL),
        ss_scenario_parse(NULL, &o, NULL),
        ss_scenario_parse(file_text, NULL, NULL),
        ss_scenario_set_agent(NULL, 0, &good, NULL),
        ss_scenario_set_agent(s, 0, NULL, NULL),
        ss_scenario_set_agent(s, 2, &good, NULL),
        ss_scenario_set_agent(s, 1, &bad, NULL),
        ss_scenario_set_agent(s, SS_APPEND, &no_goals, NULL),
        ss_scenario_remove_agent(NULL, 0, NULL),
        ss_scenario_remove_agent(s, -1, NULL),
        ss_scenario_remove_obstacle(NULL, 0, NULL),
        ss_scenario_remove_obstacle(s, 3, NULL),
        ss_scenario_add_obstacle(NULL, "box", four, 4, NULL),
        ss_scenario_add_obstacle(s, NULL, four, 4, NULL),
        ss_scenario_add_obstacle(s, "box", NULL, 4, NULL),
        ss_scenario_add_obstacle(s, "box", four, 4, NULL),
        ss_scenario_add_obstacle(s, "circle", four, 4, NULL),
        ss_scenario_add_obstacle(s, "polygon", four, 4, NULL),
        ss_scenario_add_obstacle(s, "star", four, 4, NULL),
        ss_scenario_table(NULL, "agents", &t, NULL),
        ss_scenario_table(s, NULL, &t, NULL),
        ss_scenario_table(s, "agent", &t, NULL),
        ss_scenario_table(s, "agents", NULL, NULL),
        ss_scenario_rate(NULL, NULL, NULL, &t, NULL),
        ss_scenario_rate(s, NULL, NULL, NULL, NULL),
        ss_scenario_simulate(NULL, "orca", NULL, NULL, &t, NULL, NULL),
        ss_scenario_simulate(s, NULL, NULL, NULL, &t, NULL, NULL),
        ss_scenario_simulate(s, "orca,ppr", NULL, NULL, &t, NULL, NULL),
        ss_scenario_simulate(s, "orca", NULL, NULL, NULL, NULL, NULL),
        ss_scenario_score(NULL, four, 1, NULL, NULL, &t, NULL, NULL),
        ss_scenario_score(s, NULL, 1, NULL, NULL, &t, NULL, NULL),
        ss_scenario_score(s, four, 1, NULL, NULL, NULL, NULL, NULL),
        ss_scenario_encode(NULL, "json", NULL, NULL, &bytes, &size, NULL),
        ss_scenario_encode(s, NULL, NULL, NULL, &bytes, &size, NULL),
        ss_scenario_encode(s, "gif", NULL, NULL, &bytes, &size, NULL),
        ss_scenario_encode(s, "json", NULL, NULL, NULL, &size, NULL),
        ss_scenario_encode(s, "json", NULL, NULL, &bytes, NULL, NULL),
        ss_scenario_write(NULL, ss_test_path("s.json"), NULL, NULL, NULL),
        ss_scenario_write(s, NULL, NULL, NULL, NULL),
        ss_scenario_write(s, ss_test_path("s"), NULL, NULL, NULL),
        ss_table_numbers(NULL, (double[1]){0}, 1, NULL),
    };
    for (size_t i = 0; i < SS_COUNT(statuses); i++)
        cr_expect_eq(statuses[i], SS_EUSAGE, "call %zu gave %d", i, statuses[i]);
    cr_expect_str_eq(encode(s, "json"), before);
    cr_expect(!o && !t && !bytes && ss_test_file_count() == 0);
    ss_scenario_free(s);
    SS_ASSERT_OK(ss_scenario_new(&s, &err));
    cr_expect_eq(ss_scenario_rate(s, NULL, NULL, &t, NULL), SS_EINPUT);
    cr_expect_eq(ss_scenario_encode(s, "svg", NULL, NULL, &bytes, &size, NULL), SS_EINPUT);
    ss_scenario_free(s);
}
