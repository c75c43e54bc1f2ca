/* Files as other tools write them, through each command that reads trajectories. */
#include "core/base/array.h"
#include "tests/support/study_support.h"
#include "tests/support/support.h"

#include <math.h>
#include <sqlite3.h>
#include <string.h>

#define EXPECT_CELL(csv, row, column, value)                                                       \
    cr_expect_float_eq(ss_test_csv_number(csv, row, column), value, 1e-4, "%s in:\n%s", column, csv)

static ss_test_result run_on(const char *command, const char *text)
{
    ss_test_write("in.csv", text);
    return ss_test_run("steerspace %s in.csv --csv", command);
}

static size_t detected_collisions(const char *text)
{
    ss_test_result got = run_on("detect --only collision", text);
    cr_assert_eq(got.status, 0, "%s", got.err);
    return ss_test_csv_rows(got.out);
}

/* Views the last input, and asserts a condition in Python on the page's `replay`. */
static void check_replay(const char *condition)
{
    ss_test_run_ok("steerspace view in.csv -o p.html");
    ss_test_python(ss_test_format(
        "import base64, json, re, zlib\n"
        "text = re.search('packet:replay\"[^>]*>([^<]*)', open('p.html').read())[1]\n"
        "replay = json.loads(zlib.decompress(base64.b64decode(text)))\n"
        "assert %s\n",
        condition));
}

/* Two people swap places along the x axis, in three rows each, in order of time. Each has its id,
 * and what follows x in its rows. They meet between the second row and the third. */
static const char *swap(const char *header, const char *first, const char *first_rest,
                        const char *second, const char *second_rest)
{
    const char *text = ss_test_format("%s\n", header);
    for (int t = 0; t < 3; t++)
        text = ss_test_format("%s%s,%d,%g,%s\n%s,%d,%g,%s\n", text, first, t, 1.2 * t - 1.8,
                              first_rest, second, t, 1.8 - 1.2 * t, second_rest);
    return text;
}

Test(real_files, people_who_pass_through_each_other_collide_and_a_near_miss_does_not)
{
    const char *csv = run_on("score --all-metrics", swap("id,time,x,y", "1", "0", "2", "0.24")).out;
    EXPECT_CELL(csv, 1, "collisions", 1);
    EXPECT_CELL(csv, 0, "max_penetration", 0.16);
    EXPECT_CELL(csv, 0, "max_collision_time", 2 * sqrt(0.399 * 0.399 - 0.24 * 0.24) / 2.4);
    EXPECT_CELL(run_on("score", swap("id,time,x,y", "1", "0", "2", "0.4")).out, 0, "collisions", 0);
    /* Their ways cross, but half a step apart. */
    EXPECT_CELL(run_on("score", "id,t,x,y\n1,0,-.5,0\n1,1,2.5,0\n2,0,0,-2.5\n2,1,0,.5\n").out, 0,
                "collisions", 0);
}

Test(real_files, a_step_across_a_wall_is_a_collision_at_any_rate_and_the_run_is_not_solved)
{
    ss_test_write("s.json", "{\"agents\": [{\"start\": [0, 0], \"goal\": [2, 0]}], \"obstacles\": "
                            "[{\"box\": [0.99, -3, 1.01, 3]}]}");
    static const char *const seconds[] = {"0.04", "1", "30"};
    for (size_t i = 0; i < SS_COUNT(seconds); i++) {
        ss_test_run_ok("mkdir -p runs");
        ss_test_write("runs/0.csv", ss_test_format("id,time,x,y\n0,0,0,0\n0,%s,2,0\n", seconds[i]));
        const char *shown = ss_test_run_ok("steerspace score runs/0.csv --scenario s.json");
        SS_EXPECT_CONTAINS(shown, "1 collision, quality 0.000");
        SS_EXPECT_CONTAINS(shown, "not solved");
        SS_EXPECT_CONTAINS(shown, "not clean");
    }
}

Test(real_files, a_gap_adds_nothing_and_its_length_follows_the_rate_of_the_file)
{
    static const char gap[] = "id,time,x,y\n4,0,0,0\n5,0,5,0\n4,.5,.6,0\n5,.5,5,0\n4,1,1.2,0\n"
                              "5,1,5,0\n4,6,9,0\n5,6,5,0\n4,6.5,9,.6\n";
    ss_test_result got = run_on("score --all-metrics", gap);
    EXPECT_CELL(got.out, 0, "distance", 1.8);
    EXPECT_CELL(got.out, 0, "time", 1.5);
    EXPECT_CELL(got.out, 0, "collisions", 0);
    EXPECT_CELL(got.out, 0, "turn", 0);
    EXPECT_CELL(got.out, 0, "effort", 1.5 * (2.23 + 1.26 * 1.2 * 1.2));
    static const char warning[] = "in.csv:8: id 4 is back at 6 s after a gap of 5 s";
    SS_EXPECT_CONTAINS(got.err, warning);
    SS_EXPECT_CONTAINS(got.err, "(2 in the file)");
    SS_EXPECT_CONTAINS(run_on("detect", gap).err, warning);
    cr_expect_eq(detected_collisions(gap), 0);
    check_replay("replay['runs'][0]['tracks'][0]['gaps'] == [3.5]");
    /* At a row in 2 s, a step of 6 s is walked and one of 8 s is not. */
    static const char slow[] = "id,time,x,y\n1,0,0,0\n2,0,7,0\n1,2,2,0\n2,2,7,0\n1,4,4,0\n2,4,7,0\n"
                               "2,6,7,0\n2,8,7,0\n1,10,10,0\n2,10,7,0\n1,18,18,0\n";
    got = run_on("score", slow);
    EXPECT_CELL(got.out, 0, "distance", 10);
    EXPECT_CELL(got.out, 0, "collisions", 1);
    cr_expect_eq(detected_collisions(slow), 1);
}

Test(real_files, jumps_and_unlikely_speeds_get_a_warning_from_each_command)
{
    static const char *const commands[] = {"score in.csv", "detect in.csv",
                                           "view in.csv --force -o p.html"};
    static const struct {
        const char *text, *warning;
    } files[] = {
        {"id,t,x,y\nb,0,0,0\nb,.2,.2,0\nb,.4,.4,0\nb,.6,9.4,0\nb,.8,9.6,0\n",
         "in.csv:5: id b jumps 9 m at 0.6 s, which is 45 m/s"},
        {"id,t,x,y\n1,0,0,0\n1,5,.2,0\n1,10,.4,0\n",
         "only 0.04 m/s on average; check the frame rate"},
        {"id,t,x,y,run\n1,0,0,0,a\n1,1,1,0,\n", "in.csv:3: the floor or the run is missing"},
        {"id,t,x,y\n1,0,0,0\n1,1,130,0\n1,2,260,0\n", "130 m/s on average; check the frame rate"},
        {"id,t,x,y\n1,0,0,0\n1,.2,NA,NA\n1,.4,?,0\n1,.6,,\n1,.7,0,nan\n1,.8,1,0\n",
         "in.csv:3: skipped 4 rows with no position"}};
    for (size_t i = 0; i < SS_COUNT(files); i++) {
        ss_test_write("in.csv", files[i].text);
        for (size_t k = 0; k < SS_COUNT(commands); k++) {
            ss_test_result got = ss_test_run("steerspace %s", commands[k]);
            cr_expect_eq(got.status, 0);
            SS_EXPECT_CONTAINS(got.err, files[i].warning);
        }
    }
    cr_expect_not(ss_test_contains(run_on("score --radius 0.01", files[1].text).err, "warning"));
}

Test(real_files, a_header_that_is_not_understood_is_named)
{
    static const char rows[] = "0 1 0 0\n0 2 0 5\n10 1 50 0\n10 2 50 5\n";
    ss_test_result got =
        run_on("score --fps 25", ss_test_format("image piéton est nord\n%s", rows));
    cr_expect_eq(got.status, 1);
    SS_EXPECT_CONTAINS(got.err, "in.csv:1: the header 'image piéton est nord' is not understood");
    SS_EXPECT_CONTAINS(got.err, "--columns");
    static const char *const others[] = {"# image piéton est nord", "Essai 3"};
    for (size_t i = 0; i < SS_COUNT(others); i++)
        SS_EXPECT_CONTAINS(
            run_on("score --fps 25 --unit cm",
                   ss_test_format("%s\n0 1 0 0\n0 2 0 500\n10 1 50 0\n10 2 50 500\n", others[i]))
                .err,
            "is not understood as a header");
    got =
        run_on("score --columns id,time,x,y", "wer;Zeit (ms);a [cm];b [cm]\n1;0;0;0\n1;500;60;0\n");
    EXPECT_CELL(got.out, 0, "max_speed", 1.2);
}

Test(real_files, ids_that_are_text_are_shown_as_they_are)
{
    static const char *const ids[][2] = {{"7", "007"},
                                         {"p-1", "p-2"},
                                         {"1.5", "Jürgen"},
                                         {"1e3", "123e4567-e89b-12d3-a456-426614174000"}};
    for (size_t i = 0; i < SS_COUNT(ids); i++) {
        const char *text = swap("Agent_ID,T,X,Y", ids[i][0], "0", ids[i][1], "0");
        const char *csv = run_on("score", text).out;
        cr_expect_str_eq(ss_test_csv_cell(csv, 0, "agent"), ids[i][0]);
        cr_expect_str_eq(ss_test_csv_cell(csv, 1, "agent"), ids[i][1]);
        EXPECT_CELL(csv, 1, "distance", 2.4);
        SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace score in.csv --json"),
                           ss_test_format("\"%s\"", ids[i][0]));
        csv = run_on("detect --only collision", text).out;
        cr_expect_str_eq(ss_test_csv_cell(csv, 0, "agent"), ids[i][0]);
        cr_expect_str_eq(ss_test_csv_cell(csv, 0, "other"), ids[i][1]);
    }
    const char *csv =
        run_on("score --agent-weights b=1:0:0", swap("id,t,x,y", "a", "0", "b", "0")).out;
    EXPECT_CELL(csv, 1, "score", 1);
    SS_EXPECT_CONTAINS(run_on("score", "id,t,x,y\n1,0,0,0\nTotal,0,0,0\n").err,
                       ":3: id is 'Total'");
    csv = run_on("score", "id,t,x,y\n1,0,0,0\n1.0,1,1,0\n").out;
    cr_expect_eq(ss_test_csv_rows(csv), 1);
    csv = run_on("score", swap("id,t,x,y", "=1+1", "0", "\"</script>\"\"\"", "0")).out;
    cr_expect_not(ss_test_contains(csv, "\n=1+1"));
    check_replay("[a['id'] for a in replay['agents']] == ['=1+1', '</script>\"']");
    SS_EXPECT_CONTAINS(run_on("score", "id,t,x,y\nJ\xfc,0,0,0\n").err,
                       ":2: the id has the byte 0xFC");
}

Test(real_files, people_whose_ids_round_to_one_double_still_collide)
{
    const char *text = swap("id,t,x,y", "1790000000000000001", "0", "1790000000000000002", "0");
    const char *csv = run_on("detect --only collision", text).out;
    cr_assert_eq(ss_test_csv_rows(csv), 1);
    cr_expect_str_eq(ss_test_csv_cell(csv, 0, "agent"), "1790000000000000001");
    cr_expect_str_eq(ss_test_csv_cell(csv, 0, "other"), "1790000000000000002");
}

Test(real_files, a_time_in_milliseconds_since_1970_gets_advice_that_works)
{
    const char text[] = "id,timestamp,x,y\n1,1700000000000,0,0\n1,1700000000500,0.6,0\n";
    SS_EXPECT_CONTAINS(run_on("score", text).err, "--columns id,time/ms,x,y");
    EXPECT_CELL(run_on("score --columns id,time/ms,x,y", text).out, 0, "time", 0.5);
}

Test(real_files, a_row_of_units_is_applied)
{
    static const char pathfinder[] = "\"t\",\"id\",\"name\",\"active\",\"x\",\"y\",\"z\",\"v\"\n"
                                     "\"s\",\"\",\"\",\"\",\"ft\",\"ft\",\"ft\",\"ft/s\"\n"
                                     "0,0,\"00001\",0,0,0,0,0\n.5,0,\"00001\",0,1.968504,0,0,0\n";
    static const char *const files[] = {
        "id,time,x,y\n,ms,mm,mm\n1,0,0,0\n1,500,360,480\n",
        "ID;TIME;X;Y\n[-];(ms);[cm];[cm]\n1;0;0;0\n1;500;36;48\n",
        "id,time,x,y\ns,cm,cm\n1,0,0,0\n1,.5,36,48\n",
        "id time x y\ns cm cm\n1 0 0 0\n1 .5 36 48\n",
        "id\ttime\tx\ty\n\tµs\tm\tcm\n1\t0\t0\t0\n1\t500000\t.36\t48\n",
        "id,time,x,y\n#,s,cm,cm\n1,0,0,0\n1,.5,36,48\n",
        "id,t,x,y\n1,s,cm,cm\n1,0,0,0\nid,t,x,y\n1,s,cm,cm\n1,.5,36,48\n",
        pathfinder};
    for (size_t i = 0; i < SS_COUNT(files); i++) {
        ss_test_result got = run_on("score", files[i]);
        cr_assert_eq(got.status, 0, "file %zu: %s", i, got.err);
        EXPECT_CELL(got.out, 0, "distance", 0.6);
        EXPECT_CELL(got.out, 0, "time", 0.5);
    }
    SS_EXPECT_CONTAINS(run_on("score", "id,t,x,y\n,s,px,px\n1,0,0,0\n").err, "--unit");
    SS_EXPECT_CONTAINS(run_on("score", "id,t,x/m,y\n,s,cm,cm\n1,0,0,0\n").err, ":2: x is in 'cm'");
    SS_EXPECT_CONTAINS(run_on("score", "id,t,x,y\n,s,m,m\n1,0,0,0\n,s,cm,cm\n1,1,9,0\n").err,
                       ":4: ");
}

Test(real_files, people_on_other_floors_do_not_meet)
{
    const struct {
        const char *text;
        size_t collisions;
    } files[] = {
        {swap("id,t,x,y,Floor", "1", "0,EG", "2", "0,1.OG"), 0},
        {swap("id,t,x,y,LEVEL", "1", "0,2", "2", "0,2.0"), 1},
        {swap("id,t,x,y,storey", "1", "0,0", "2", "0,-1"), 0},
        {swap("id,t,x,y,z", "1", "0,0", "2", "0,2.1"), 0},
        {swap("id,t,x,y,z (cm)", "1", "0,0", "2", "0,190"), 1},
        {swap("id,t,x,y,z (cm)", "1", "0,0", "2", "0,300"), 0},
        /* One climbs to the other's floor before they pass, or only afterwards. */
        {"id,t,x,y,floor\n1,0,-2,0,0\n1,1,-1,0,1\n1,2,1,0,1\n2,0,0,0,1\n2,1,0,0,1\n2,2,0,0,1\n", 1},
        {"id,t,x,y,floor\n1,0,-1,0,0\n1,1,1,0,0\n1,2,2,0,1\n2,0,0,0,1\n2,1,0,0,1\n2,2,0,0,1\n", 0},
        {"id,t,x,y,z\n1,0,-3,0,0\n1,2,1,0,4\n2,0,0,0,4\n2,2,0,0,4\n", 1},
        {"id,t,x,y,z\n1,0,-1,0,0\n1,2,3,0,4\n2,0,0,0,4\n2,2,0,0,4\n", 0},
        {"id,t,x,y,z\n1,0,0,0,0\n2,0,0,0,3\n1,.05,.06,0,0\n2,.05,0,0,3\n", 0}};
    for (size_t i = 0; i < SS_COUNT(files); i++) {
        EXPECT_CELL(run_on("score", files[i].text).out, 0, "collisions",
                    (double)files[i].collisions);
        cr_expect_eq(detected_collisions(files[i].text), files[i].collisions, "file %zu", i);
    }
    cr_expect_not(ss_test_contains(run_on("score", files[3].text).err, "warning"));
}

Test(real_files, each_episode_is_a_run_of_its_own)
{
    const char *apart = swap("id,t,x,y,Episode", "0", "0,b", "1", "3,b");
    const char *both = ss_test_format("%s%s", apart, swap("", "0", "0,a", "1", "0,a"));
    const char *csv = run_on("score", both).out;
    cr_assert_eq(ss_test_csv_rows(csv), 4);
    cr_expect_str_eq(ss_test_csv_cell(csv, 2, "run"), "a");
    EXPECT_CELL(csv, 0, "collisions", 0);
    EXPECT_CELL(csv, 2, "collisions", 1);
    csv = run_on("detect --only collision", both).out;
    cr_assert_eq(ss_test_csv_rows(csv), 1);
    cr_expect_str_eq(ss_test_csv_cell(csv, 0, "run"), "a");
    EXPECT_CELL(run_on("detect --only collision --every 5", both).out, 0, "total", 1);
    EXPECT_CELL(run_on("score --run a", both).out, 1, "collisions", 1);
    SS_EXPECT_CONTAINS(run_on("score --run c", both).err, "no run is named 'c'");
    SS_EXPECT_CONTAINS(ss_test_run("steerspace view in.csv -o p.html").err, "the page shows 'b'");
    csv = ss_test_run_ok("mkdir runs; gzip < in.csv > runs/x.csv.gz; steerspace score runs --csv");
    cr_assert_eq(ss_test_csv_rows(csv), 2);
    EXPECT_CELL(csv, ss_test_csv_find(csv, "run", "a"), "collisions", 1);
    csv = run_on("score", swap("id,t,x,y,trial,scene", "0", "0,1,hall", "0", "0,2,hall")).out;
    cr_expect_str_eq(ss_test_csv_cell(csv, 1, "run"), "hall/2");
}

Test(real_files, gzip_gives_the_same_result_and_damage_is_refused)
{
    const char *plain = run_on("score", swap("id,t,x,y", "a", "0", "b", "0")).out;
    ss_test_run_ok("gzip < in.csv > in.gz; iconv -t UTF-16 in.csv | gzip > wide.gz");
    cr_expect_str_eq(ss_test_run_ok("steerspace score in.gz --csv"), plain);
    cr_expect_str_eq(ss_test_run_ok("steerspace score wide.gz --csv"), plain);
    cr_expect_str_eq(ss_test_run_ok("cat in.gz | steerspace score /dev/stdin --csv"), plain);
    cr_expect_str_eq(ss_test_run_ok("steerspace detect in.gz --csv"),
                     ss_test_run_ok("steerspace detect in.csv --csv"));
    SS_EXPECT_CONTAINS(ss_test_run("head -c -9 in.gz > cut.gz; steerspace score cut.gz").err,
                       "cut.gz: the compressed data is cut short");
}

Test(real_files, a_suite_reads_the_same_files_and_gives_the_same_warnings)
{
    ss_test_run_ok("steerspace suite -c simple-left --format json -o cases && mkdir plain odd && "
                   "steerspace trace cases/*.json -a orca -o plain/simple-left.csv && "
                   "sed '2,$s/^/p/' plain/simple-left.csv | gzip > odd/simple-left.csv.gz");
    const char *csv = ss_test_run_ok("steerspace suite plain odd -c simple-left --by case --csv");
    EXPECT_CELL(csv, 1, "score", ss_test_csv_number(csv, 0, "score"));
    ss_test_run_ok("sed -i 20,60d plain/simple-left.csv");
    SS_EXPECT_CONTAINS(ss_test_run("steerspace suite plain -c simple-left").err,
                       "while it is away");
}

Test(real_files, quality_does_not_gain_from_the_way_that_is_not_walked)
{
    static const char scenario[] =
        "{\"agents\": [{\"start\": [0, 0], \"goal\": [%d, 0], \"speed\": 0.8}]}";
    ss_test_write("near.json", ss_test_format(scenario, 9));
    ss_test_write("far.json", ss_test_format(scenario, 10));
    ss_test_run_ok("steerspace trace near.json -a ghost -o short.rec && "
                   "steerspace trace far.json -a ghost -o whole.csv && "
                   "sed 40,120d whole.csv > gap.csv && sed 2,9d whole.csv > late.csv");
    ss_test_result whole = ss_test_run("steerspace score whole.csv --scenario far.json --csv");
    double quality = ss_test_csv_number(whole.out, 0, "quality");
    cr_expect(quality < 0.9 && !ss_test_contains(whole.err, "warning"));
    static const char *const files[][2] = {{"short.rec", "short of touching its goal"},
                                           {"gap.csv", "while it is away"},
                                           {"late.csv", "from its start"}};
    for (size_t i = 0; i < SS_COUNT(files); i++) {
        ss_test_result got =
            ss_test_run("steerspace score %s --scenario far.json --csv", files[i][0]);
        cr_expect_float_eq(ss_test_csv_number(got.out, 0, "quality"), quality, 0.005, "%s",
                           got.out);
        SS_EXPECT_CONTAINS(got.err, files[i][1]);
    }
}

Test(real_files, an_area_that_changes_is_left_out_with_a_warning)
{
    ss_test_python("rows = np.array([(0, 1, 1, 1), (1, 1, 9, 1)], [(n, 'i4') for n in ('frame', "
                   "'id', 'x', 'y')])\n"
                   "areas = ['POLYGON ((0 0, %d 0, %d 2, 0 2, 0 0))' % (x, x) for x in (5, 10)]\n"
                   "for count in 1, 2:\n"
                   "    with h5py.File('%d.h5' % count, 'w') as f:\n"
                   "        f.create_dataset('trajectory', data=rows).attrs['fps'] = 0.2\n"
                   "        f.attrs['wkt_geometry'] = areas[0]\n"
                   "        f['geometry/wkt'] = areas[:count]\n");
    EXPECT_CELL(ss_test_run_ok("steerspace score 1.h5 --csv"), 0, "collisions", 1);
    ss_test_result got = ss_test_run("steerspace score 2.h5 --csv");
    EXPECT_CELL(got.out, 0, "collisions", 0);
    SS_EXPECT_CONTAINS(got.err, "it changes during the run");
}

Test(real_files, nothing_is_left_beside_a_database)
{
    sqlite3 *db = NULL;
    cr_assert_eq(sqlite3_open(ss_test_path("a%20?.sqlite"), &db), SQLITE_OK);
    cr_assert_eq(sqlite3_exec(db,
                              "PRAGMA journal_mode = WAL; PRAGMA synchronous = OFF;"
                              "CREATE TABLE trajectory_data(frame, id, pos_x, pos_y);"
                              "INSERT INTO trajectory_data VALUES (0, 1, 0, 0), (1, 1, 1.5, 0)",
                              NULL, NULL, NULL),
                 SQLITE_OK);
    /* While it is open, all its rows are in the log. */
    ss_test_run_ok("cp a%%20?.sqlite b.sqlite; cp a%%20?.sqlite-wal b.sqlite-wal");
    sqlite3_close(db);
    const char *before = ss_test_run_ok("cksum *.sqlite*");
    EXPECT_CELL(ss_test_run_ok("steerspace score a%%20?.sqlite --fps 1 --csv"), 0, "distance", 1.5);
    EXPECT_CELL(ss_test_run_ok("steerspace score b.sqlite --fps 1 --csv"), 0, "distance", 1.5);
    cr_expect_str_eq(ss_test_run_ok("cksum *.sqlite*"), before);
}

Test(real_files, heights_that_look_like_centimetres_get_a_warning)
{
    const char *text = "id,time,x,y,z\n1,0,0,0,181\n1,1,1,0,181\n2,0,1,0,165\n2,1,0,0,165\n";
    SS_EXPECT_CONTAINS(run_on("score", text).err, "in.csv:3: id 1 is at a height of 181 m");
    ss_test_result walked = run_on("detect", text);
    SS_EXPECT_CONTAINS(walked.err, "in.csv:3: id 1 is at a height of 181 m");
}

Test(real_files, a_way_that_is_covered_in_a_gap_makes_no_clean_run)
{
    ss_test_write("s.json", "{\"agents\": [{\"start\": [0, 0], \"goal\": [4, 0]}]}");
    const char *const middles[] = {"0,1,1,0\n0,1.5,1.5,0\n0,2,2,0\n0,2.5,2.5,0\n", ""};
    for (size_t has_gap = 0; has_gap < 2; has_gap++) {
        ss_test_run_ok("mkdir -p runs");
        ss_test_write("runs/0.csv",
                      ss_test_format("id,time,x,y\n0,0,0,0\n0,0.5,0.5,0\n%s0,3,3,0\n0,3.5,3.5,0\n",
                                     middles[has_gap]));
        const char *csv = ss_test_run_ok("steerspace score runs --scenario s.json --csv");
        EXPECT_CELL(csv, 0, "arrived", 1);
        EXPECT_CELL(csv, 0, "clean", !has_gap);
        EXPECT_CELL(csv, 0, "solved", !has_gap);
    }
}
