#include "core/base/array.h"
#include "io/trajectory/file.h"
#include "tests/support/study_support.h"
#include "tests/support/support.h"

#include <sqlite3.h>

/* Every sample, as "id@time:x,y ". Frees the trajectory. */
static const char *describe(ss_trajectory *run)
{
    const char *text = "";
    for (const ss_track *t = run->tracks; t < run->tracks + run->count; t++)
        for (const ss_sample *s = t->samples; s < t->samples + t->count; s++)
            text = ss_test_format("%s%lld@%g:%g,%g ", text, (long long)t->id, s->time,
                                  s->position.x, s->position.y);
    ss_trajectory_free(run);
    return text;
}

/* The samples, or else the message. */
static const char *read_file(const char *name, ss_trajectory_options options)
{
    ss_trajectory run;
    ss_error err;
    if (ss_trajectory_read(ss_test_path(name), &options, &run, &err) != SS_OK)
        return ss_test_format("%s", err.message);
    return describe(&run);
}

static const char *const clean = "1@0:1.5,2 1@0.5:2,2 2@0.5:-9,0.25 2@1:-9,0.75 ";

typedef struct example {
    const char *text;
    ss_trajectory_options options;
    const char *message;
} example;

Test(trajectory_file, text_as_people_save_it_gives_the_clean_result)
{
    static const example examples[] = {
        {.text = "id,time,x,y\n1,0,1.5,2\n1,0.5,2,2\n2,0.5,-9,0.25\n2,1,-9,0.75"},
        {.text = "\xef\xbb\xbfRun 3, hall 2\r\n\r\nY;Note;Time (s);X;ID\r\n0,75;\"a;b\";1;-9;2\r\n"
                 ";;;;\r\n2;J\xfclich;0,5;2;1\r\n2;;0;1,5;1\r\n0,25;;0,5;\xe2\x88\x92"
                 "9;2\r\n"},
        {.text = ",agent_id, t (ms), x_cm, z_cm\r0,1,0,150,200\r1,1,500,200,200\r"
                 ",agent_id, t (ms), x_cm, z_cm\r2,2,500,-900,25\r3,2,1000,-900,75\r"},
        {.text = "\"id\",\"time\",\"x\",\"y\"\n1,0,\"1,5\",2\n1,\"0,5\",2,2\n"
                 "2,\"0,5\",-9,\"0,25\"\n2,1,-9,\"0,75\"\n"},
        {.text = "# the id and frame of x and y, in motion\n#framerate: 2.00 fps\n\n"
                 "# id frame x/mm y/mm z/mm\n1 0 1500 2000 7\n1\t1\t2000\t2000\t7\n"
                 "2 1 -9000 250 7\n2 2 -9000 750 7\n"},
        {.text = "#framerate: 2\n#X,Y,Z: the coordinates (in metres)\n#ID FR X Y Z\n"
                 "1 0 1.5 2 0\n1 1 2 2 0\n2 1 -9 .25 0\n2 2 -9 .75 0\n"},
        {.text = "# frame rate [Hz] = 2.000000000000000000e+00\n# id frame x/m y/m\n"
                 "1 0 1.5 2\n1 1 2 2\n2 1 -9 .25\n2 2 -9 .75\n"},
        {.text = "# at a frame rate of 0.2e1 fps\n# id frame x/m y/m\n"
                 "1 0 1.5 2\n1 1 2 2\n2 1 -9 .25\n2 2 -9 .75\n"},
        {.text = "1 0 150 200 170\n1 1 200 200 170\n2 1 -900 25 170\n2 2 -900 75 170\n",
         .options = {.fps = 2, .unit = 0.01}},
        {.text = "0.0 1.0 1.5 2\n10.0 1.0 2 2\n10.0 2.0 -9 .25\n20.0 2.0 -9 .75\n",
         .options = {.fps = 20}},
        {.text = " 0e0 1e0 1.5 0 2 1 0 0\n 6e0 1e0 2 0 2 1 0 0\n 6e0 2e0 -9 0 .25 0 0 1\n"
                 " 1.2e1 2e0 -9 0 .75 0 0 1\n",
         .options = {.fps = 12}},
        {.text = "wer,wann,a,b\n1,0,2,1.5\n1,0.5,2,2\n2,0.5,0.25,-9\n2,1,0.75,-9\n",
         .options = {.columns = "id,time,y,x"}}};
    for (size_t i = 0; i < SS_COUNT(examples); i++) {
        ss_test_write("in.txt", examples[i].text);
        cr_expect_str_eq(read_file("in.txt", examples[i].options), clean, "example %zu: %s", i,
                         read_file("in.txt", examples[i].options));
    }
    ss_test_write("in.txt", examples[0].text);
    ss_test_run_ok("iconv -t UTF-16 in.txt > wide.txt");
    cr_expect_str_eq(read_file("wide.txt", examples[0].options), clean);
    cr_expect_str_eq(ss_test_run_ok("cat wide.txt | steerspace score /dev/stdin"),
                     ss_test_run_ok("steerspace score in.txt"));
}

Test(trajectory_file, what_cannot_be_known_or_is_wrong_is_refused_by_name)
{
    static const char *const juelich = "1 0 1 2 7\n1 1 1.1 2 7\n2 0 9 2 7\n2 1 9.1 2 7\n";
    const example examples[] = {
        {juelich, .message = "--fps and --unit"},
        {juelich, {.fps = 16}, "give it with --unit"},
        {juelich, {.unit = 1}, "give it with --fps"},
        {"id,frame,x,y\n0,0,0,0\n", .message = "--fps"},
        {"# framerate: 25\n# id frame x/m y/m\n1 0 0 0\n", {.fps = 16}, "--fps says 16"},
        {"# framerate: 25\n# id frame x/m y/m\n1 0 0 0\n", {.unit = 0.01}, "--unit says"},
        {"# framerate (camera 2): 25\n# id frame x/m y/m\n1 0 0 0\n", .message = "with --fps"},
        {"# framerate: 30000/1001\n# id frame x/m y/m\n1 0 0 0\n", .message = "with --fps"},
        {"id,time,x (px),y (px)\n0,0,0,0\n", .message = "--unit"},
        {"1 1 0 0\n1 2 1 0\n2 1 0 1\n2 2 1 1\n", {.fps = 1, .unit = 1}, "--columns"},
        {"0.05 1 0 0\n0.10 1 1 0\n", {.fps = 1, .unit = 1}, "--columns"},
        {"id,time,x,y\n0,0,0,0\n0,1,0,0\n\n0,0,3,3\n", .message = ":5: id 0 has two positions"},
        {"id,time,x,y\n0,0,0,0\n0,0,3,3\n", .message = ":3: id 0 has two positions"},
        {"id,time,x,y\n0,0,1,5,2,5\n", .message = ":2: the row has 6 fields"},
        {"id;time;x;y\n0;0;1,5;2\n0;1;1.000;2\n", .message = ":3: x is '1.000'"},
        {"id,time,x,y\n0,0,inf,0\n", .message = ":2: x is 'inf'"},
        {"id,time,x,y\n0,0,0,0\n#N/A,1,0,0\n", .message = ":3: id is '#N/A'"},
        {"id,time,x,y\n0,0,0,0\n#NAME?,1,0,0\n", .message = ":3: id is '#NAME?'"},
        {"id;time;x;y\n0;0;0;0\n#NV;1;0;0\n", .message = ":3: id is '#NV'"},
        {"id,time,x,y\n0,0,1e12,0\n", .message = ":2: id 0 is at (1e+12, 0)"},
        {"id,time,x,y\n0,0,0,0\n0,1,0", .message = ":3: y is missing"},
        {"id,time,x,x,y\n0,0,0,0,0\n", .message = ":1: the header has more than one column for x"},
        {"id,x,y\n0,0,0\n", .message = ":1: the header has no column for time"},
        {"1 0 oops 2 7\n1 1 1 2 7\n", {.fps = 1, .unit = 1}, ":1: x is 'oops'"},
        {"10 1 0 0\n? 1 1 0\n", {.fps = 25}, ":2: column 1 is '?'"},
        {"{\"agents\": []}", .message = "not a trajectory"},
        {"", .message = "no positions"}};
    for (size_t i = 0; i < SS_COUNT(examples); i++) {
        ss_test_write("in.txt", examples[i].text);
        SS_EXPECT_CONTAINS(read_file("in.txt", examples[i].options), examples[i].message);
    }
}

Test(trajectory_file, a_y_that_looks_like_the_height_gets_a_warning)
{
    ss_test_write("in.csv", "id,time,x,y,z\n0,0,0,1.08,0\n0,1,1,1.09,1\n");
    const char *warnings = ss_test_run("steerspace score in.csv").err;
    SS_EXPECT_CONTAINS(warnings, "in.csv: z is taken as the height");
    warnings = ss_test_run("steerspace score in.csv --columns id,time,x,_,y").err;
    cr_expect_not(ss_test_contains(warnings, "z is taken as the height"));
    ss_test_write("in.csv", "id,time,x,y,z\n0,0,0,0,1.75\n0,1,1,1,1.76\n");
    cr_expect_not(
        ss_test_contains(ss_test_run("steerspace score in.csv").err, "z is taken as the height"));
}

/* Gathers a stream's frames into tracks again. Ids are 0 to `people` - 1. */
static const char *stream_file(const char *name, int64_t people)
{
    ss_trajectory run = {0};
    ss_frames *frames = NULL;
    for (int64_t id = 0; id < people; id++)
        SS_ASSERT_OK(ss_trajectory_add_track(&run, id, &err));
    SS_ASSERT_OK(ss_frames_open(ss_test_path(name), &(ss_trajectory_options){0}, &frames, &err));
    for (double before = -1;;) {
        ss_frame frame;
        SS_ASSERT_OK(ss_frames_next(frames, &frame, &err));
        if (frame.count == 0)
            break;
        cr_assert_gt(frame.time, before);
        before = frame.time;
        for (const ss_presence *p = frame.people; p < frame.people + frame.count; p++)
            SS_ASSERT_OK(
                ss_track_add(&run.tracks[p->id], (ss_sample){frame.time, p->position}, &err));
    }
    ss_frames_close(frames);
    return describe(&run);
}

static void trace_three(void)
{
    ss_test_write("s.json", "{\"agents\": [{\"start\": [0, 0], \"goal\": [1, 0]}, {\"start\": [0, "
                            "2], \"goal\": [2, 2], \"radius\": 0.25}, {\"start\": [0, 4], \"goal\":"
                            " [0, 4]}], \"obstacles\": [{\"circle\": [9, 8, 1]}]}");
    ss_test_run_ok("for e in csv rec; do steerspace trace s.json -a ghost -o run.$e || exit; done");
}

Test(trajectory_file, the_stream_holds_what_the_tracks_do_in_any_order_of_rows)
{
    trace_three();
    ss_test_run_ok("(head -1 run.csv; tail -n +2 run.csv | LC_ALL=C sort -t, -k2,2n) > timed.csv");
    const char *whole = read_file("run.csv", (ss_trajectory_options){0});
    cr_expect_str_eq(stream_file("run.csv", 3), whole);
    cr_expect_str_eq(stream_file("timed.csv", 3), whole);
    cr_expect_str_eq(stream_file("run.rec", 3), whole);
}

Test(trajectory_file, a_recording_has_the_published_layout_and_damage_is_refused)
{
    trace_three();
    size_t size = 0;
    const char *bytes = ss_test_read("run.rec", &size);
    /* Agent 1 touches its goal after 1.75 m, in step 27; in one more frame all are disabled. */
    enum { FRAMES = 29, FIRST = 68 + 8, END = FIRST + FRAMES * 132 };
    const uint32_t header[] = {0x0f8c2951, 2, 68, 0, 24, 132, 12 * FRAMES, 0, 1, 3, FRAMES};
    const uint32_t offsets[] = {68, END, END, END + 24, FIRST};
    const float second[] = {0, 0, 2, 1, 0, 0, 2, 0, 2, 0.25F}, obstacle[] = {8, 10, 0, 1, 7, 9};
    cr_assert_eq(size, END + 24 + 12 * FRAMES);
    cr_expect_arr_eq(bytes, header, sizeof header);
    cr_expect_arr_eq(bytes + 48, offsets, sizeof offsets);
    cr_expect_str_eq(bytes + 68, "s.json");
    cr_expect_arr_eq(bytes + FIRST + 44 + 4, (const char *)second, sizeof second);
    cr_expect_arr_eq(bytes + END, (const char *)obstacle, sizeof obstacle);
    for (size_t cut = 4; cut < size; cut += 397) {
        ss_test_write_bytes("cut.rec", bytes, cut);
        SS_EXPECT_CONTAINS(read_file("cut.rec", (ss_trajectory_options){0}), "cut short");
    }
    ss_test_run_ok("printf '\\377\\377\\377\\177' | dd of=run.rec bs=1 seek=36 conv=notrunc");
    SS_EXPECT_CONTAINS(read_file("run.rec", (ss_trajectory_options){0}), "limit");
}

static void run_sql(const char *statements)
{
    sqlite3 *db = NULL;
    cr_assert_eq(sqlite3_open(ss_test_path("run.sqlite"), &db), SQLITE_OK);
    cr_assert_eq(sqlite3_exec(db, statements, NULL, NULL, NULL), SQLITE_OK);
    sqlite3_close(db);
}

Test(trajectory_file, jupedsim_with_its_walkable_area)
{
    run_sql("PRAGMA synchronous = OFF; CREATE TABLE trajectory_data(id, pos_y, pos_x, frame);"
            "INSERT INTO trajectory_data VALUES (2,.75,-9,2),(1,2,1.5,0),(1,2,2,1),(2,.25,-9,1);"
            "CREATE TABLE metadata(key, value); CREATE TABLE geometry(wkt, hash);"
            "INSERT INTO geometry VALUES ('GEOMETRYCOLLECTION (POLYGON ((-10 0, -10 3, 4 3, 4 0, "
            "-10 0), (0 1, 1 1, 1 2, 0 1)))', 7)");
    SS_EXPECT_CONTAINS(read_file("run.sqlite", (ss_trajectory_options){0}), "--fps");
    run_sql("INSERT INTO metadata VALUES ('fps', '2.0')");
    ss_trajectory run;
    SS_ASSERT_OK(
        ss_trajectory_read(ss_test_path("run.sqlite"), &(ss_trajectory_options){0}, &run, &err));
    static const ss_vec2 blocked[] = {{0.9, 1.2}, {-9.95, 1}, {3.95, 1}, {0, 0.05}, {0, 3.5}};
    for (size_t i = 0; i < SS_COUNT(blocked); i++)
        cr_expect_not(ss_map_disc_fits(run.map, blocked[i], 0.1), "point %zu", i);
    cr_expect(ss_map_disc_fits(run.map, (ss_vec2){-5, 1.5}, 1.5));
    cr_expect_str_eq(describe(&run), clean);
    run_sql("UPDATE trajectory_data SET pos_x = NULL WHERE frame = 2");
    cr_expect_str_eq(read_file("run.sqlite", (ss_trajectory_options){0}),
                     "1@0:1.5,2 1@0.5:2,2 2@0.5:-9,0.25 ");
}

Test(trajectory_file, archive_members_are_taken_by_name_and_links_are_not_followed)
{
    ss_test_python("rows = np.array([(2, 2, .75, -9), (0, 1, 2, 1.5), (1, 1, 2, 2), "
                   "(1, 2, .25, -9)], [('frame', 'u4'), ('id', 'u2'), ('y', 'f4'), ('x', '>f8')])\n"
                   "with h5py.File('run.h5', 'w') as f:\n"
                   "    f.create_dataset('trajectory', data=rows, compression='gzip')"
                   ".attrs['fps'] = 2\n"
                   "with h5py.File('link.h5', 'w') as f:\n"
                   "    f['trajectory'] = h5py.ExternalLink('run.h5', 'trajectory')\n"
                   "with h5py.File('vast.h5', 'w') as f:\n"
                   "    f.create_dataset('trajectory', (10**15,), rows.dtype, chunks=(99,))\n"
                   "with h5py.File('virtual.h5', 'w') as f:\n"
                   "    v = h5py.VirtualLayout((4,), rows.dtype)\n"
                   "    v[:] = h5py.VirtualSource('run.h5', 'trajectory', (4,))\n"
                   "    f.create_virtual_dataset('trajectory', v)\n"
                   "with h5py.File('flat.h5', 'w') as f:\n"
                   "    f['trajectory'] = [1, 2, 3]\n");
    cr_expect_str_eq(read_file("run.h5", (ss_trajectory_options){0}), clean);
    SS_EXPECT_CONTAINS(read_file("link.h5", (ss_trajectory_options){0}), "is a link");
    SS_EXPECT_CONTAINS(read_file("vast.h5", (ss_trajectory_options){0}), "claims more rows");
    SS_EXPECT_CONTAINS(read_file("virtual.h5", (ss_trajectory_options){0}), "need another file");
    SS_EXPECT_CONTAINS(read_file("flat.h5", (ss_trajectory_options){0}), "member 'id'");
}
