/* Generating on floor plans, from the command line. NumPy checks against the picture's pixels. */
#include "tests/support/study_support.h"

#define OFFICE "--map '" SS_SOURCE_DIR "/examples/office.png' --scale 0.05"

/* Two rooms of 8 x 6 m with a door of 1.6 m between them, and a closet that nobody fits into. */
static void write_rooms(void)
{
    ss_test_python("a = np.zeros((80, 200), np.uint8)\n"
                   "a[10:70, 5:85] = a[10:70, 88:168] = a[32:48, 85:88] = a[10:18, 180:188] = 255\n"
                   "np.save('free.npy', a[::-1] > 0)\n"
                   "open('two rooms.pgm', 'wb').write(b'P5 200 80 255\\n' + a.tobytes())");
}

Test(plan_category, agents_stand_on_free_pixels_and_meet_all_over_the_plan)
{
    write_rooms();
    ss_test_run_ok("steerspace run --map 'two rooms.pgm' --scale 0.1 --agents 3-4 --radius 0.3 -n "
                   "200 -a ghost -o s.h5");
    ss_test_python(
        "c, free = h5py.File('s.h5')['two-rooms'], np.load('free.npy')\n"
        "y, x = np.nonzero(~free)\n"
        "for px, py in np.vstack([c['agents/start'], c['agents/goal']]) * 10:\n"
        "    dx, dy = np.maximum(abs(px - x - 0.5) - 0.5, 0), np.maximum(abs(py - y - 0.5) - 0.5, "
        "0)\n"
        "    assert 0 < px < 170 and 0 < py < 80 and np.hypot(dx, dy).min() >= 3 - 1e-4, (px, py)\n"
        "assert set(np.diff(c['scenarios/agent_offset'])) == {3, 4} and set(c['agents/radius']) == "
        "{0.3}\n"
        "assert np.isfinite(c['agents/path_length']).all() and "
        "c['results/ghost/collisions'][:].min() > 0\n"
        "assert (c['scenarios/obstacle_range'][:] == [0, len(c['obstacles/box'])]).all()\n"
        "middle = (c['agents/start'][:, 0] + c['agents/goal'][:, 0]) / 2\n"
        "assert 0.35 < (middle < 8.65).mean() < 0.65");
}

Test(plan_category, agents_meet_on_a_site_of_500_m)
{
    ss_test_write("site.wkt", "POLYGON ((0 0, 500 0, 500 500, 0 500, 0 0), (100 100, 400 100, 400 "
                              "400, 100 400, 100 100))");
    ss_test_run_ok("steerspace run --map site.wkt -n 60 -a ghost -o s.h5");
    ss_test_python("c = h5py.File('s.h5')['site']\n"
                   "assert c['results/ghost/collisions'][:].min() > 0 and "
                   "c['agents/path_length'][:].max() < 18\n"
                   "assert len(set(map(tuple, c['agents/start'][:] // 250))) == 4");
}

Test(plan_category, every_stage_takes_a_plan_and_verify_needs_no_other_file)
{
    static const char *const stages[] = {"run -n 40 -j 1", "screen -n 40 --keep 5",
                                         "search -a orca --budget 300 --keep 5",
                                         "curate -n 2 -a reactive --agents 2-3"};
    for (size_t i = 0; i < 4; i++) {
        write_rooms();
        ss_test_run_ok("steerspace %s --map 'two rooms.pgm' --scale 0.1 -o s%zu.h5", stages[i], i);
        ss_test_run_ok("rm 'two rooms.pgm' && steerspace verify --all s%zu.h5", i);
    }
    write_rooms();
    ss_test_run_ok("steerspace run -n 40 -j 3 --map './two rooms.pgm' --scale 0.1 -o again.h5");
    cr_expect(ss_test_same_bytes("s0.h5", "again.h5"));
    ss_test_python("h5py.File('s0.h5', 'r+')['two-rooms/obstacles/box'][0, 0] -= 0.01");
    ss_test_result result = ss_test_run("steerspace verify s0.h5");
    cr_expect_eq(result.status, 1);
    SS_EXPECT_CONTAINS(ss_test_format("%s%s", result.out, result.err), "not the floor plan");
}

Test(plan_category, shards_of_different_plans_do_not_merge)
{
    ss_test_run_ok("steerspace generate " OFFICE " -n 4 --shard 0/2 -o a.h5");
    ss_test_run_ok("steerspace generate " OFFICE "1 -n 4 --shard 1/2 -o b.h5");
    ss_test_refused(1, "steerspace merge a.h5 b.h5 -o m.h5", "spec");
}

Test(plan_category, a_spec_names_a_plan_beside_it_and_may_add_walls)
{
    ss_test_run_ok("mkdir in && echo 'POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))' >in/hall.wkt");
    const char *agents = "[obstacle]\nshape = wall(0.2, 10, 0, 10, 7)\n[agents]\nstart = point(5, "
                         "7.5)\ngoal = point(15, 7.5)\n";
    ss_test_write("in/a.ini", ss_test_format("[category]\nname = a\nmap = hall.wkt\n%s", agents));
    ss_test_write("in/b.ini",
                  ss_test_format("[category]\nname = b\narea = box(0, 0, 20, 10)\n%s", agents));
    ss_test_run_ok("steerspace generate --spec in/a.ini --spec in/b.ini -n 2 -o s.h5 && rm -r in "
                   "&& steerspace verify s.h5");
    ss_test_python("for c in h5py.File('s.h5').values():\n"
                   "    box = c['obstacles/box'][:]\n"
                   "    assert np.allclose(c['agents/path_length'], 10) and len(box) == 5\n"
                   "    assert np.allclose(box[-1], [9.9, 0, 10.1, 7]) and "
                   "np.allclose(box.max(0)[2:], [21, 11])");
}

Test(plan_category, the_door_that_is_too_narrow_for_two_is_the_first_place)
{
    ss_test_run_ok("steerspace generate " OFFICE " -n 300 -o s.h5");
    const char *places =
        ss_test_run_ok("steerspace draw s.h5 --heat -a orca,ppr -o one.png --csv -j 1");
    cr_expect_str_eq(
        places, ss_test_run_ok("steerspace draw s.h5 --heat -a orca,ppr -o two.png --csv -j 2"));
    const size_t rows[] = {0, ss_test_csv_find(places, "algorithm", "ppr")};
    for (size_t i = 0; i < 2; i++) {
        cr_expect_float_eq(ss_test_csv_number(places, rows[i], "x"), 20, 1);
        cr_expect_float_eq(ss_test_csv_number(places, rows[i], "y"), 12, 1);
    }
    ss_test_run_ok("steerspace trace s.h5 -a orca -s %s -o run.csv",
                   ss_test_csv_cell(places, 0, "scenario"));
}

Test(plan_category, mistakes_are_explained)
{
    ss_test_write("hall.wkt", "MULTIPOLYGON (((0 0, 1 0, 1 1, 0 0)), ((5 0, 7 0, 7 2, 5 2, 5 0), "
                              "(6 1, 6.1 1, 6 1.1, 6 1)))");
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace show hall.wkt"), "in 2 pieces, with 1 pillar");
    ss_test_refused(1, "steerspace generate --map hall.wkt -o s.h5",
                    "no room for agents of radius 0.5 m");
    ss_test_write("mm.wkt", "POLYGON ((0 0, 50000 0, 50000 30000, 0 30000, 0 0))");
    ss_test_refused(1, "steerspace generate --map mm.wkt -n 1 -o s.h5",
                    "too large to measure walks of 7 m on; check the plan's scale or unit");
    ss_test_refused(2, "steerspace generate --map hall.wkt --scale 2 -o s.h5",
                    "only for a PNG or PGM");
    ss_test_refused(2, "steerspace generate --map '" SS_SOURCE_DIR "/examples/office.png' -o s.h5",
                    "--scale");
    ss_test_refused(2, "steerspace generate --radius 0.2 -o s.h5", "are for --map");
    ss_test_refused(1, "steerspace rank hall.wkt", "draw scenarios on it with --map");
    ss_test_refused(1, "steerspace view hall.wkt -o hall.html", "a floor plan (WKT)");
    ss_test_refused(1, "steerspace import '" SS_SOURCE_DIR "/examples/office.png' -o s.h5",
                    "a floor plan (PNG)");
    ss_test_write("room.json", "{\"agents\": [{\"start\": [2, 2], \"goal\": [6, 3]}],"
                               "\"obstacles\": [{\"circle\": [20, 0, 1]}, {\"polygon\": [[0, 0], "
                               "[9, 0], [9, 7], [0, 5]]}]}");
    SS_EXPECT_CONTAINS(ss_test_run("steerspace show room.json").err,
                       "inside obstacle 1. An obstacle is solid");
}
