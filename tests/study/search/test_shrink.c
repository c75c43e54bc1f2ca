#include "tests/support/study_support.h"

#include <string.h>

/* A ghost walks through others, so of these only the agents at y = 0 collide. */
static const char crowded[] =
    "{\"agents\": [{\"start\": [-5, 9], \"goal\": [5, 9]}, {\"start\": [-5, 0], \"goal\": [5, 0]},"
    " {\"start\": [-5, -9], \"goal\": [5, -9]}, {\"start\": [5, 0], \"goal\": [-5, 0]}],"
    " \"obstacles\": [{\"box\": [0, 4, 1, 5]}, {\"circle\": [0.1, -4.3, 0.7]}]}";

/* `reactive` has no plan and stays in the pocket; the circles have no part in that. */
static const char pocket[] =
    "{\"agents\": [{\"start\": [-7, 0], \"goal\": [7, 0]}, {\"start\": [0, 20], \"goal\": [5, "
    "20]}],"
    " \"obstacles\": [{\"circle\": [0, 14, 1]}, {\"polygon\": [[-3, 3], [1, 3], [1, -3], [-3, -3],"
    " [-3, -2], [0, -2], [0, 2], [-3, 2]]}, {\"circle\": [0, -14, 1]}]}";

Test(shrink, leaves_the_pair_that_collides)
{
    ss_test_write("big.json", crowded);
    const char *csv = ss_test_run_ok("steerspace shrink big.json -a ghost -o small.json --csv");
    cr_expect_eq(ss_test_csv_number(csv, 1, "agents"), 2);
    cr_expect_eq(ss_test_csv_number(csv, 1, "obstacles"), 0);
    SS_EXPECT_CONTAINS(ss_test_read("small.json", NULL), "\"start\": [-5, 0]");
    SS_EXPECT_CONTAINS(ss_test_read("small.json", NULL), "\"start\": [5, 0]");
    cr_expect(memcmp(ss_test_read("small.png", NULL), "\x89PNG", 4) == 0);
    ss_test_refused(1, "steerspace shrink big.json -a ghost -o small.json", "--force");
}

Test(shrink, leaves_the_obstacle_that_splits_two_algorithms)
{
    ss_test_write("big.json", pocket);
    ss_test_run_ok("steerspace shrink big.json -a reactive --against orca --while 'stuck > 0' "
                   "-o small.json --picture run.svg");
    const char *small = ss_test_read("small.json", NULL);
    cr_expect(strstr(small, "polygon") && !strstr(small, "circle") && !strstr(small, "[0, 20]"));
    cr_expect(ss_test_exists("run.svg") && !ss_test_exists("small.png"));
}

Test(shrink, ends_where_every_single_removal_mends_the_failure)
{
    ss_test_run_ok("steerspace run -o s.h5 -c representative -n 60 -a orca && steerspace shrink "
                   "s.h5 -s failure -a orca --while 'quality < 0.8' -o small.json");
    ss_test_python("import csv, json, subprocess\n"
                   "def fails(scenario):\n"
                   "    json.dump(scenario, open('try.json', 'w'))\n"
                   "    command = 'steerspace trace try.json -a orca -o try.csv --force --csv -q'\n"
                   "    rows = subprocess.check_output(command.split(), text=True).splitlines()\n"
                   "    return float(next(csv.DictReader(rows))['quality']) < 0.8\n"
                   "small = json.load(open('small.json'))\n"
                   "assert fails(small) and len(small['obstacles']) < 15\n"
                   "for key, items in small.items():\n"
                   "    for i in range(len(items)):\n"
                   "        less = {**small, key: items[:i] + items[i + 1:]}\n"
                   "        assert not less['agents'] or not fails(less), (key, i)\n");
}

Test(shrink, says_why_there_is_nothing_to_do)
{
    ss_test_write("big.json", crowded);
#define SHRINK "steerspace shrink big.json -o small.json "
    ss_test_refused(1, SHRINK "-a ppr", "does not fail with ppr: all agents arrive");
    ss_test_refused(1, SHRINK "-a ghost --while 'stuck > 0'", "collisions = 1");
    ss_test_refused(1, SHRINK "-a ghost --against ppr --while 'agents > 1'", "holds for both");
    ss_test_refused(2, SHRINK "-a ghost --while 'colisions > 0'", "'collisions'");
    ss_test_refused(2, SHRINK "-a ghost --while quality", "not a condition");
    ss_test_refused(2, SHRINK "-a ghost,orca", "one algorithm");
    ss_test_refused(2, "steerspace shrink big.json -a ghost -o small.xml", ".json");
    cr_expect_eq(ss_test_file_count(), 1);
}

Test(shrink, writes_neither_file_if_the_picture_fails)
{
    ss_test_write("big.json", crowded);
    ss_test_write("small.json", "earlier");
    ss_test_refused(1,
                    "ln -s /dev/full full.png && steerspace shrink big.json -a ghost -o small.json "
                    "--picture full.png --force",
                    "full.png");
    cr_expect_str_eq(ss_test_read("small.json", NULL), "earlier");
}

Test(shrink, takes_a_built_in_robot_from_a_search)
{
    const char *robot = "--robot -a dynamic-window --kinematics unicycle --people ghost";
    for (int threads = 1; threads <= 2; threads++)
        ss_test_run_ok("steerspace search -c crossing-groups --where 'agents <= 5' --budget 250 "
                       "--keep 3 -o %d.h5 -j %d %s",
                       threads, threads, robot);
    cr_expect(ss_test_same_bytes("1.h5", "2.h5"));
    const char *csv = ss_test_run_ok("steerspace analyze 1.h5 --csv");
    cr_expect_eq(ss_test_csv_number(csv, 0, "success"), 0);
    ss_test_run_ok("steerspace verify 1.h5 && steerspace shrink 1.h5 -s 0 -o small.json %s && "
                   "steerspace import small.json -o small.h5",
                   robot);
    csv = ss_test_run_ok("steerspace simulate small.h5 %s --csv", robot);
    cr_expect_eq(ss_test_csv_number(csv, 0, "success"), 0);
    ss_test_run_ok("steerspace draw small.json -o again.png %s && cmp small.png again.png", robot);
    ss_test_refused(2, "steerspace shrink 1.h5 -s 0 -o x.json -a dynamic-window", "--robot");
}
