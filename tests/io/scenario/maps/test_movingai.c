#include "core/base/array.h"
#include "core/map/grid_shapes.h"
#include "core/path/grid_path.h"
#include "io/study/file.h"
#include "tests/support/scenario_files.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A wall with a gap of one cell at the bottom, and a closed cell at (5, 0). */
#define YARD_ROWS "..@.W.\nG.T..O\n..@..S\n......\n"
#define YARD "type octile\nheight 4\nwidth 6\nmap\n" YARD_ROWS
#define ROW(cells) "0\tmaps/old/yard.map\t6\t4\t" cells "\t1.5\n"

static void keep_warning(void *context, const char *message)
{
    const char **warnings = context;
    *warnings = ss_test_format("%s%s\n", *warnings, message);
}

static ss_scenario_list read_scen(const char *text, size_t agents, const char **warnings)
{
    ss_scenario_list list = {0};
    *warnings = "";
    const ss_observer observer = {.warn = keep_warning, .context = warnings};
    const char *path = ss_test_write("yard.scen", text);
    SS_ASSERT_OK(ss_scenario_file_read_rows(path, agents, &observer, &list, &err));
    return list;
}

Test(movingai, rows_become_agents_on_one_map_and_those_that_cannot_walk_are_named)
{
    ss_test_write("yard.map", YARD);
    const char *warnings;
    ss_scenario_list list =
        read_scen("version 1\n" ROW("1\t0\t3\t0") ROW("2\t0\t0\t0") ROW("0\t0\t5\t0")
                      ROW("5\t0\t5\t2") ROW("0\t1\t5\t2") ROW("0\t1\t0\t1") ROW("4\t3\t0\t3"),
                  2, &warnings);
    SS_EXPECT_CONTAINS(warnings,
                       "1 row left out, as the start or goal is a blocked cell: line 3\n");
    SS_EXPECT_CONTAINS(warnings, "no path leads from the start to the goal: lines 4-5\n");
    SS_EXPECT_CONTAINS(warnings, "starts on the same cell: line 7\n");
    cr_assert_eq(list.count, 3);
    for (size_t i = 0; i < list.count; i++) {
        cr_expect_eq(list.items[i]->agent_count, i == 1 ? 2 : 1);
        cr_expect_eq(list.items[i]->map, list.items[0]->map);
    }
    ss_scenario *first = list.items[0];
    cr_expect(first->agents->start.x == 1.5 && first->agents->start.y == 0.5);
    cr_expect(ss_test_box_is(first->goals->box, 3.5, 0.5, 3.5, 0.5));
    /* Along both sides of the wall and round its end, since the map's edge is closed. */
    SS_ASSERT_OK(ss_scenario_plan(first, &err));
    cr_expect_float_eq(first->routes->path.length, 2.5 + 1 + 2.5 + M_PI / 2, 1e-6);
    ss_scenario_list_free(&list);
}

Test(movingai, every_dialect_gives_the_same_scenario)
{
    ss_test_write("yard.map", "TYPE octile\r\nWidth 6\r\nheight\t4 \r\n\r\nmap\r\n" YARD_ROWS "\n");
    ss_test_write("a yard.map", YARD);
    const char *const texts[] = {
        "version 1.0\r\n0 yard.map 6 4 1 0 3 2 4.83\r\n\r\n",
        "0 yard.map 1 0 3 2 4.83",
        "\"version 1\"\n\"0\"\t\"yard.map\"\t\"6\"\t4\t1\t0\t3\t2\t\"4.83\"",
        "version 1;;;;;;;;\n0;a yard.map;6;4;1;0;3;2;4,83\n;;;;;;;;",
        "version 1,,,,,,,,\n0,yard.map,6.0,4.0,1,0,3,2,4.83",
        "0 yard.map 6 4 1 0 3 2 4,83",
        "0 yard.map 6 4 1 0 3 2 4.83",
        "version 0\n0 C:\\maps\\yard.map 1 0 3 2 4.83",
        "\xef\xbb\xbfVersion 1\n0\t../a yard.map\t6\t4\t1\t0\t3\t2\t4,83\t"};
    for (size_t i = 0; i < SS_COUNT(texts); i++) {
        const char *warnings = "";
        ss_scenario *scenario = ss_test_load(ss_test_write("yard.scen", texts[i]), &warnings);
        cr_expect_str_empty(warnings);
        cr_expect(ss_test_box_is(scenario->goals->box, 3.5, 2.5, 3.5, 2.5), "%s", texts[i]);
        cr_expect(ss_test_box_is(ss_scenario_bounds(scenario), -1, -1, 7, 5));
        ss_scenario_free(scenario);
    }
}

Test(movingai, another_size_rescales_the_map_and_begins_a_scenario)
{
    ss_test_write("yard.map", YARD);
    const char *warnings;
    ss_scenario_list list = read_scen(
        "version 1\n" ROW("0 0 1 1") "0 yard.map 12 8 0 0 11 7 0\n" ROW("0 0 1 1"), 0, &warnings);
    SS_EXPECT_CONTAINS(warnings, "yard.scen:3: yard.map has 6 x 4 cells, and is rescaled");
    cr_assert_eq(list.count, 3);
    cr_expect_eq(list.items[0]->map, list.items[2]->map);
    const ss_map *doubled = list.items[1]->map;
    cr_expect(ss_map_disc_fits(doubled, (ss_vec2){5, 7}, 1));
    cr_expect_not(ss_map_disc_fits(doubled, (ss_vec2){5.5, 5.5}, 0.1));
    ss_scenario_list_free(&list);
}

Test(movingai, mistakes_are_refused_with_their_line)
{
    const char *good = "version 1\n" ROW("0 0 1 1");
    const char *const cases[][3] = {
        {YARD, "version 2\n", "yard.scen:1: expected 'version 1'"},
        {YARD, "version 1\n\n0 yard.map 6 4 1 1 2\n", "yard.scen:3: expected the fields"},
        {YARD, "version 1\n" ROW("0 -1 1 1"), "yard.scen:2: the start y must be a whole number"},
        {YARD, "version 1\n" ROW("0 0 6 1"), "the cell (6, 1) is outside the map of 6 x 4"},
        {YARD, "version 1\n" ROW("2 0 1 1"), "no row that can be walked"},
        {YARD, "version 1\n0 lost.map 6 4 0 0 1 1 1", "yard.scen:2: there is no map 'lost.map'"},
        {YARD, "version 1\n0 a/.. 6 4 0 0 1 1 1", "there is no map '..'"},
        {YARD, "version 1\n0 yard.map 99999 99999 0 0 1 1 1", "over the limit"},
        {YARD, YARD, "a MovingAI map has no agents"},
        {YARD "......\n", good, "yard.map:9: the map has more rows"},
        {"type octile\nheight 5\nwidth 6\nmap\n" YARD_ROWS, good, "ends after 4 of its 5 rows"},
        {"type octile\nheight 4\nwidth 5\nmap\n" YARD_ROWS, good, "yard.map:5: this row has 6"},
        {"type octile\nheight 1\nwidth 2\nmap\n.#", good, "yard.map:5: '#' at x = 1 is no terrain"},
        {"type octile\nheight 4\nmap\n" YARD_ROWS, good, "the header has no line 'width'"},
        {"type octile\nheight 1000000\nwidth 1000000\nmap\n", good, "over the limit"}};
    for (size_t i = 0; i < SS_COUNT(cases); i++) {
        ss_test_write("yard.map", cases[i][0]);
        const char *message = ss_test_refusal(ss_test_write("yard.scen", cases[i][1]));
        SS_EXPECT_CONTAINS(message, cases[i][2]);
    }
}

static void expect_exact_cover(const ss_grid *grid)
{
    ss_map *map = ss_map_create();
    SS_ASSERT_OK(ss_grid_add_boxes(grid, map, &err));
    size_t wrong = 0;
    for (ss_cell cell = {0, -2}; cell.y <= grid->height + 1; cell.y++)
        for (cell.x = -2; cell.x <= grid->width + 1; cell.x++) {
            size_t covers = 0;
            for (size_t i = 0; i < map->obstacle_count; i++)
                covers +=
                    ss_boxes_meet(map->obstacles[i].box, ss_box_at(ss_grid_centre(grid, cell)));
            bool beyond =
                cell.x < -1 || cell.y < -1 || cell.x > grid->width || cell.y > grid->height;
            wrong += covers != (size_t)(!beyond && !*ss_grid_at(grid, cell));
        }
    cr_expect_eq(wrong, 0);
    ss_map_release(map);
}

Test(movingai, on_random_grids_boxes_cover_each_wall_once_and_regions_agree_with_search)
{
    unsigned short seed[3] = {9};
    ss_grid_path path = {0};
    for (int round = 0; round < 20; round++) {
        ss_grid grid;
        SS_ASSERT_OK(ss_grid_create_blocked(1 + round, 22 - round, &grid, &err));
        int32_t count = grid.width * grid.height;
        for (int32_t i = 0; i < count; i++)
            *ss_grid_at(&grid, (ss_cell){i % grid.width, i / grid.width}) = erand48(seed) < 0.6;
        *ss_grid_at(&grid, (ss_cell){0, 1}) = true;
        expect_exact_cover(&grid);
        uint32_t *regions = NULL;
        SS_ASSERT_OK(ss_grid_find_regions(&grid, &regions, &err));
        for (int32_t i = 0; i < count; i++) {
            ss_cell to = {i % grid.width, i / grid.width};
            SS_ASSERT_OK(ss_grid_path_find(&grid, (ss_cell){0, 1}, to, &path, &err));
            cr_assert_eq(regions[i] == regions[grid.width], path.count > 0);
        }
        free(regions);
        ss_grid_free(&grid);
    }
    free(path.cells);
}

Test(movingai, a_run_is_read_back_with_the_same_number_of_agents)
{
    ss_test_write("yard.map", YARD);
    ss_test_write("y.scen", "version 1\n" ROW("0\t0\t0\t3") ROW("3\t3\t5\t3"));
    const char *scenario = "y.scen --agents 1 -s 1";
    ss_test_run_ok("mkdir runs && steerspace trace %s -a orca -o runs/1.csv", scenario);
    const char *csv = ss_test_run_ok("steerspace score runs/1.csv --scenario %s --csv", scenario);
    cr_expect_eq(ss_test_csv_number(csv, 0, "arrived"), 1);
    csv = ss_test_run_ok("steerspace score runs --scenario %s --csv", scenario);
    cr_expect_eq(ss_test_csv_number(csv, 0, "arrived"), 1);
    ss_test_run_ok("steerspace detect runs/1.csv --scenario %s --fail-on moving-away", scenario);
    ss_test_run_ok("steerspace view %s -o y.html", scenario);
    ss_test_run_ok("steerspace shrink %s -a orca --while 'agents > 0' -o y.json", scenario);
    cr_expect_eq(ss_test_run("steerspace score runs/1.csv --scenario y.scen").status, 1);
}

Test(movingai, commands_take_the_number_of_agents_and_a_study_stores_the_map_once)
{
    ss_test_write("yard.map", YARD);
    ss_test_write("yard.scen", "version 1\n" ROW("0 0 3 0") ROW("4 3 0 3") ROW("1 1 4 2"));
    cr_expect_eq(ss_test_csv_rows(ss_test_run_ok("steerspace rank yard.scen --csv")), 1);
    cr_expect_eq(ss_test_csv_rows(ss_test_run_ok("steerspace rank yard.scen --agents 1 --csv")), 3);
    const char *outcome =
        ss_test_run_ok("steerspace trace yard.scen --agents 2 -s 0 -a ghost -o run.csv --csv");
    cr_expect_eq(ss_test_csv_number(outcome, 0, "arrived"), 2);

    ss_test_run_ok("steerspace import -o yard.h5 --agents 1 yard.scen");
    ss_study *study = NULL;
    int64_t ranges[3][2];
    const ss_dataset stored = {.name = "scenarios/obstacle_range", .type = SS_INT64, .width = 2};
    SS_ASSERT_OK(ss_study_open(ss_test_path("yard.h5"), &study, &err));
    SS_ASSERT_OK(ss_study_read(study, "imported", stored, 0, 3, ranges, &err));
    cr_expect(ranges[2][0] == 0 && ranges[2][1] == ranges[0][1]);
    ss_study_close(study, SS_OK, NULL);
}

/* ---- The lab's own files. STEERSPACE_SAMPLES is the number of rows to check in each. ---- */

typedef struct length_check {
    size_t rows, checked, unlike, longer;
    double ratio_sum; /* of our any-angle length to our grid length */
} length_check;

static void check_row(const ss_grid *grid, ss_scenario *alone, double stated, length_check *check)
{
    ss_grid_path path = {0};
    SS_ASSERT_OK(ss_grid_path_find(grid, ss_grid_cell(grid, alone->agents->start),
                                   ss_grid_cell(grid, ss_box_centre(alone->goals->box)), &path,
                                   &err));
    SS_ASSERT_OK(ss_scenario_plan(alone, &err));
    double length = alone->routes->path.length;
    bool unlike = fabs(path.length - stated) > 0.01;
    check->checked++;
    check->unlike += unlike;
    check->longer += length > (unlike ? path.length : stated) + 0.01;
    check->ratio_sum += path.length > 0 ? length / path.length : 1;
    free(path.cells);
}

/* The stated lengths are read here, apart from the reader; rows that it left out are passed over.
 */
static length_check check_lengths(const char *name, size_t samples)
{
    const char *path = ss_test_data(ss_test_format("movingai/%s.scen", name));
    ss_scenario_list list = {0};
    SS_ASSERT_OK(ss_scenario_file_read_rows(path, 1, NULL, &list, &err));
    ss_grid grid;
    SS_ASSERT_OK(
        ss_grid_create(list.items[0]->map, ss_scenario_bounds(list.items[0]), 1, &grid, &err));
    length_check check = {0};
    size_t stride = list.count > samples ? list.count / samples : 1;
    FILE *file = fopen(path, "r");
    cr_assert_eq(fscanf(file, "version %*s"), 0);
    for (double x, y, to_x, to_y, stated;
         check.rows < list.count &&
         fscanf(file, "%*s %*s %*s %*s %lf %lf %lf %lf %lf", &x, &y, &to_x, &to_y, &stated) == 5;) {
        ss_scenario *alone = list.items[check.rows];
        if (ss_distance(alone->agents->start, (ss_vec2){x + 0.5, y + 0.5}) == 0 &&
            ss_test_box_is(alone->goals->box, to_x + 0.5, to_y + 0.5, to_x + 0.5, to_y + 0.5) &&
            check.rows++ % stride == 0)
            check_row(&grid, alone, stated, &check);
    }
    cr_log_info("%s: %zu boxes; of %zu rows %zu differ and %zu are longer; mean ratio %.3f", name,
                list.items[0]->map->obstacle_count, check.checked, check.unlike, check.longer,
                check.ratio_sum / (double)check.checked);
    fclose(file);
    ss_grid_free(&grid);
    ss_scenario_list_free(&list);
    return check;
}

Test(movingai, grid_paths_have_the_stated_lengths_and_exact_paths_are_no_longer)
{
    const struct {
        const char *name;
        size_t rows, unlike; /* Warcraft's stated lengths are known to be off */
    } files[] = {{"lak203d.map", 330, 0},        {"Aftershock.map", 1810, 0},
                 {"battleground.map", 1222, 55}, {"AR0011SR.map", 1280, 0},
                 {"maze512-32-0.map", 5760, 0},  {"16room_000.map", 1860, 0},
                 {"Berlin_0_256.map", 930, 0},   {"warehouse-10-20-10-2-1-random-1", 1000, 0}};
    const char *samples = getenv("STEERSPACE_SAMPLES");
    for (size_t i = 0; i < SS_COUNT(files); i++) {
        length_check check = check_lengths(files[i].name, samples ? strtoul(samples, NULL, 10) : 8);
        cr_expect_eq(check.rows, files[i].rows, "%s", files[i].name);
        cr_expect_leq(check.unlike, files[i].unlike, "%s", files[i].name);
        cr_expect_eq(check.longer, 0, "%s", files[i].name);
    }
}
