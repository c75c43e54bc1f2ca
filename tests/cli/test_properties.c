/* What must hold for any input, tried on seeded random ones. */
#include "core/base/array.h"
#include "core/scenario/difference.h"
#include "core/text/expr_eval.h"
#include "io/study/rows/journal.h"
#include "io/study/rows/scenarios.h"
#include "io/trajectory/file.h"
#include "io/trajectory/write.h"
#include "tests/support/scenario_files.h"

#include <stdlib.h>
#include <unistd.h>

static unsigned short chance[3] = {2, 7, 1};

static size_t below(size_t count)
{
    return (size_t)nrand48(chance) % count;
}

/* Half of the numbers are rounded, as people type them, and half have all their digits. */
static double between(double least, double most)
{
    double value = least + (most - least) * erand48(chance);
    return below(2) ? value : fmax(least, floor(value * 10) / 10);
}

static ss_vec2 near(ss_vec2 centre)
{
    double x = between(-9, 9);
    return ss_add(centre, (ss_vec2){x, between(-9, 9)});
}

static ss_box box_near(ss_vec2 centre)
{
    ss_box corner = ss_box_at(near(centre));
    return ss_box_union(corner, ss_box_at(near(centre)));
}

/* Seen from its middle, it has a vertex in each direction; so it never crosses itself. */
static void add_star(ss_map *map, ss_vec2 middle)
{
    ss_vec2 vertices[8];
    size_t count = 3 + below(6);
    double turn = (below(2) ? 2 : -2) * M_PI / (double)count;
    for (size_t i = 0; i < count; i++) {
        ss_vec2 direction = {cos(turn * (double)i), sin(turn * (double)i)};
        vertices[i] = ss_add(middle, ss_scale(direction, between(0.2, 2)));
    }
    SS_ASSERT_OK(ss_map_add_polygon(map, vertices, count, &err));
}

static void add_agent(ss_scenario *scenario, ss_vec2 centre)
{
    ss_agent agent = ss_agent_defaults(near(centre));
    agent.radius = below(2) ? agent.radius : between(0.1, 1);
    agent.heading = below(2) ? NAN : between(-7, 7);
    agent.initial_speed = below(2) ? 0 : between(0, 2);
    agent.group = (int32_t)below(4);
    ss_goal goals[3];
    size_t count = 1 + below(SS_COUNT(goals));
    for (size_t i = 0; i < count; i++) {
        goals[i].box = below(3) ? ss_box_at(near(centre)) : box_near(centre);
        goals[i].speed = below(2) ? NAN : between(0.1, 3);
    }
    SS_ASSERT_OK(ss_scenario_add_agent(scenario, agent, goals, count, &err));
}

static ss_scenario *any_scenario(void)
{
    ss_scenario *scenario = ss_scenario_create(NULL);
    ss_vec2 centre = below(4) ? (ss_vec2){0, 0} : (ss_vec2){5e5, -6e6};
    for (size_t left = below(5); left > 0; left--) {
        ss_shape shape = (ss_shape)below(3);
        ss_vec2 place = near(centre);
        if (shape == SS_SHAPE_BOX)
            SS_ASSERT_OK(ss_map_add_box(scenario->map, box_near(centre), &err));
        else if (shape == SS_SHAPE_CIRCLE)
            SS_ASSERT_OK(ss_map_add_circle(scenario->map, place, between(0.1, 2), &err));
        else
            add_star(scenario->map, place);
    }
    for (size_t left = 1 + below(5); left > 0; left--)
        add_agent(scenario, centre);
    return scenario;
}

static void expect_same(const ss_scenario *made, const ss_scenario *read, const char *format)
{
    ss_scenario_difference found = {"", "", 0, 0};
    bool differ = ss_scenarios_differ(made, read, &found);
    cr_assert_not(differ, "in %s, %s (%s) changes from %.17g to %.17g", format, found.dataset,
                  found.place, found.first, found.second);
}

static FILE *create(const char *path)
{
    remove(path);
    FILE *file = fopen(path, "wb");
    cr_assert_not_null(file);
    return file;
}

Test(properties, any_scenario_comes_back_from_each_text_format)
{
    const char *path = ss_test_path("scenario");
    for (int i = 0; i < 200; i++) {
        ss_scenario *made = any_scenario();
        for (const ss_scenario_format *const *format = ss_scenario_formats; *format; format++) {
            FILE *file = create(path);
            (*format)->write(file, made, "any");
            cr_assert_eq(fclose(file), 0);
            ss_scenario *read = ss_test_load(path, NULL);
            expect_same(made, read, (*format)->name);
            ss_scenario_free(read);
        }
        ss_scenario_free(made);
    }
}

Test(properties, any_scenarios_come_back_from_a_study_in_any_pieces)
{
    enum { COUNT = 300 };
    ss_scenario_list made = {0}, read = {0};
    for (int i = 0; i < COUNT; i++) {
        SS_ASSERT_OK(ss_scenario_list_add(&made, any_scenario(), &err));
        SS_ASSERT_OK(ss_scenario_plan(made.items[i], &err));
        made.items[i]->index = i;
    }
    ss_study *study = NULL;
    SS_ASSERT_OK(ss_study_create(ss_test_path("any.h5"), false, 1, &study, &err));
    SS_ASSERT_OK(ss_study_add_category(study, "any", &err));
    for (size_t first = 0, count; first < COUNT; first += count) {
        count = 1 + below(COUNT - first) / 4;
        SS_ASSERT_OK(ss_study_append_scenarios(study, "any", made.items + first, count, &err));
    }
    SS_ASSERT_OK(ss_study_close(study, SS_OK, &err));
    SS_ASSERT_OK(ss_study_open(ss_test_path("any.h5"), &study, &err));
    while (read.count < COUNT)
        SS_ASSERT_OK(ss_study_read_scenarios(study, "any", read.count,
                                             1 + below(COUNT - read.count) / 4, &read, &err));
    SS_ASSERT_OK(ss_study_close(study, SS_OK, &err));
    for (size_t i = 0; i < COUNT; i++)
        expect_same(made.items[i], read.items[i], "a study");
    ss_scenario_list_free(&made);
    ss_scenario_list_free(&read);
}

/* It wanders along x, and only its last step takes it to its goal. */
static void add_walker(ss_scenario *scenario, ss_trajectory *trajectory)
{
    ss_vec2 place = near((ss_vec2){0, 0});
    ss_agent agent = ss_agent_defaults(place);
    agent.radius = between(0.1, 0.4);
    SS_ASSERT_OK(ss_trajectory_add_track(trajectory, (int64_t)trajectory->count, &err));
    ss_track *track = &trajectory->tracks[trajectory->count - 1];
    for (size_t k = 0, last = 1 + below(60); k <= last; k++) {
        place.x += k == last ? 0.5 : k ? between(0, 0.2) : 0;
        place.y += k ? between(-0.1, 0.1) : 0;
        SS_ASSERT_OK(ss_track_add(track, (ss_sample){(double)k / 20, place}, &err));
    }
    ss_goal goal = {ss_box_at(place), NAN};
    SS_ASSERT_OK(ss_scenario_add_agent(scenario, agent, &goal, 1, &err));
}

/* Text has six decimals, and a recording's floats are as fine within 32 m. */
static void expect_same_track(const ss_track *made, const ss_track *read, const char *format)
{
    cr_assert(read->id == made->id && read->count == made->count, "%s", format);
    for (size_t k = 0; k < made->count; k++)
        cr_assert(fabs(read->samples[k].time - made->samples[k].time) < 1e-12 &&
                      ss_distance(read->samples[k].position, made->samples[k].position) < 1.5e-6,
                  "%s: sample %zu", format, k);
}

static void write_and_read_back(const ss_traced_run *run, const char *format)
{
    const char *path = ss_test_path("run");
    const ss_trajectory_writer *writer = NULL;
    FILE *file = create(path);
    SS_ASSERT_OK(ss_trajectory_writer_find(format, path, &writer, &err));
    SS_ASSERT_OK(writer->write(file, run, &err));
    cr_assert_eq(fclose(file), 0);
    ss_trajectory read;
    SS_ASSERT_OK(ss_trajectory_read(path, &(ss_trajectory_options){0}, &read, &err));
    cr_assert_eq(read.count, run->trajectory->count);
    for (size_t i = 0; i < read.count; i++)
        expect_same_track(&run->trajectory->tracks[i], &read.tracks[i], format);
    ss_trajectory_free(&read);
}

Test(properties, any_run_comes_back_from_each_trajectory_format)
{
    static const char *const formats[] = {"csv", "pedpy", "rec"};
    for (int i = 0; i < 100; i++) {
        ss_scenario *scenario = ss_scenario_create(NULL);
        ss_trajectory trajectory = {0};
        for (size_t left = 1 + below(6); left > 0; left--)
            add_walker(scenario, &trajectory);
        SS_ASSERT_OK(ss_scenario_plan(scenario, &err));
        for (size_t f = 0; f < SS_COUNT(formats); f++)
            write_and_read_back(&(ss_traced_run){"any", scenario, &trajectory}, formats[f]);
        ss_trajectory_free(&trajectory);
        ss_scenario_free(scenario);
    }
}

enum { OR, AND, NOT, COMPARISON, SUM, PRODUCT, OPERAND };

typedef struct formula {
    const char *text;
    double value;
    int tightness;
} formula;

static const char *bracketed(formula part, int least_tightness)
{
    return part.tightness < least_tightness ? ss_test_format("(%s)", part.text) : part.text;
}

/* A random tree with its value, written with no more brackets than it needs. */
static formula any_formula(int depth)
{
    if (depth == 0 || below(8) == 0) {
        int digit = (int)below(4);
        return (formula){ss_test_format("%d", digit), digit, OPERAND};
    }
    formula left = any_formula(depth - 1), right = any_formula(depth - 1);
    double a = left.value, b = right.value;
    const formula choices[] = {{"not", a == 0, NOT},
                               {"-", -a, OPERAND},
                               {"or", a != 0 || b != 0, OR},
                               {"and", a != 0 && b != 0, AND},
                               {"<", a < b, COMPARISON},
                               {">=", a >= b, COMPARISON},
                               {"!=", a != b, COMPARISON},
                               {"+", a + b, SUM},
                               {"-", a - b, SUM},
                               {"*", a * b, PRODUCT},
                               {"/", b != 0 ? a / b : 0, PRODUCT}};
    formula made = choices[below(SS_COUNT(choices) - (b == 0))];
    int tight = made.tightness;
    made.text = tight == NOT || tight == OPERAND
                    ? ss_test_format("%s %s", made.text, bracketed(left, tight))
                    : ss_test_format("%s %s %s", bracketed(left, tight + (tight == COMPARISON)),
                                     made.text, bracketed(right, tight + 1));
    return made;
}

Test(properties, any_expression_has_the_value_of_the_tree_that_it_was_written_from)
{
    for (int i = 0; i < 1000; i++) {
        formula made = any_formula(4);
        ss_cursor cursor = {made.text, made.text, 1, 1};
        ss_expr *expr = NULL;
        SS_ASSERT_OK(ss_expr_parse(&cursor, &expr, &err));
        SS_ASSERT_OK(ss_cursor_finish(&cursor, &err));
        cr_assert_eq(ss_expr_value(expr, NULL), made.value, "%s", made.text);
        ss_expr_free(expr);
    }
}

Test(properties, a_journal_cut_at_any_byte_keeps_its_whole_records)
{
    static const char letters[] = "abcdefghijklmnopqrstuvwxyz";
    enum { RECORDS = 5 };
    uint64_t ends[RECORDS];
    ss_journal journal;
    SS_ASSERT_OK(ss_journal_open(&journal, ss_test_path("study.h5"), &err));
    for (size_t i = 0; i < RECORDS; i++) {
        ss_bytes record = {(uint8_t *)letters + i, .size = 1 + below(20)};
        SS_ASSERT_OK(ss_journal_write(&journal, &record, &err));
        ends[i] = (uint64_t)lseek(journal.descriptor, 0, SEEK_END);
    }
    ss_bytes record = {0};
    for (uint64_t size = ends[RECORDS - 1]; size > 0; size--) {
        cr_assert_eq(ftruncate(journal.descriptor, (off_t)size), 0);
        ss_journal_rewind(&journal);
        for (size_t i = 0; i < RECORDS; i++) {
            SS_ASSERT_OK(ss_journal_read(&journal, &record, &err));
            cr_assert_eq(record.size > 0, ends[i] <= size, "record %zu", i);
            cr_assert(record.size == 0 || memcmp(record.data, letters + i, record.size) == 0);
        }
    }
    free(record.data);
    ss_journal_close(&journal, false);
}
