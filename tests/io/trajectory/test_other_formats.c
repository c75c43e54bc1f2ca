/* Vadere, TrajNet++ and SUMO. */
#include "core/base/array.h"
#include "tests/support/support.h"

#define FOOTSTEPS "pedestrianId simTime endTime-PID1 startX-PID1 startY-PID1 endX-PID1 endY-PID1\n"
#define SCENE "{\"scene\": {\"id\": 0, \"p\": 1, \"s\": 0, \"e\": 20, \"fps\": 2.5}}\n"
#define TRACK(members) "{\"track\": {" members "}}\n"
#define FCD(steps)                                                                                 \
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<fcd-export>\n" steps "</fcd-export>\n"

static const char *score(const char *name, const char *text)
{
    ss_test_write(name, text);
    const char *csv = ss_test_run_ok("steerspace score %s --csv", name);
    cr_expect_str_eq(ss_test_run_ok("gzip < %s | steerspace score /dev/stdin --csv", name), csv);
    ss_test_run_ok("steerspace detect %s && steerspace view %s --force -o p.html", name, name);
    cr_expect(ss_test_csv_rows(ss_test_run_ok("steerspace score . --csv")) > 0);
    return csv;
}

static void expect_walk(const char *csv, size_t row, const char *id, double metres, double seconds)
{
    cr_expect_str_eq(ss_test_csv_cell(csv, row, "agent"), id);
    cr_expect_float_eq(ss_test_csv_number(csv, row, "distance"), metres, 1e-9, "%s", csv);
    cr_expect_float_eq(ss_test_csv_number(csv, row, "time"), seconds, 1e-9, "%s", csv);
}

Test(other_formats, vadere_has_footsteps_with_pauses_between_and_the_last_one_counts)
{
    const char *csv = score("a.traj", "#IDXCOL=2,DATACOL=5,SEP=' '\n" FOOTSTEPS
                                      "1 0.4 0.9 0 0 0.6 0\n2 0.4 1 5 5 5 5.7\n"
                                      "1 0.9 1.4 0.6 0 0.6 0.5\n1 9 9.5 0.6 0.5 0.9 0.9\n");
    expect_walk(csv, 0, "1", 1.6, 9.1);
    expect_walk(csv, 1, "2", 0.7, 0.6);
    cr_expect_float_eq(ss_test_csv_number(csv, 0, "max_speed"), 1.2, 1e-9);
}

Test(other_formats, trajnet_counts_its_rate_in_samples_and_predictions_are_runs)
{
    const char *csv = score(
        "a.ndjson",
        TRACK("\"f\": 3, \"p\": 1, \"x\": 0, \"y\": 0") TRACK(
            "\"f\": 13, \"p\": 1, \"x\": 0.3, \"y\": 0.4")
            TRACK("\"f\": 23, \"p\": 1, \"x\": NaN, \"y\": NaN") SCENE SCENE TRACK(
                "\"f\": 3, \"p\": 1, \"x\": 0, \"y\": 0, \"prediction_number\": 2, \"scene_id\": 0")
                TRACK("\"f\": 13, \"p\": 1, \"x\": 0.6, \"y\": 0, \"prediction_number\": 2, "
                      "\"scene_id\": 0"));
    expect_walk(csv, 0, "1", 0.5, 0.4);
    expect_walk(csv, 1, "1", 0.6, 0.4);
    cr_expect_str_eq(ss_test_csv_cell(csv, 1, "run"), "0/2");
}

Test(other_formats, of_sumo_only_persons_on_foot_are_read)
{
    const char *csv = score(
        "a.xml",
        FCD("<timestep time='00:00:59.50'><person id='p&amp;0' x='1' y='1'/>\n"
            "<vehicle id='bus' x='1' y='1'><person id='in' x='1' y='1'/></vehicle>\n"
            "<person id='on' x='1' y='1' vehicle='bus'/><person id='too' x='1' y='1'/></timestep>\n"
            "<timestep time='00:01:00.50'><person y='2.2' x='1' id='p&amp;0' vehicle=''/>"
            "</timestep>\n"));
    cr_expect_eq(ss_test_csv_rows(csv), 1);
    expect_walk(csv, 0, "p&0", 1.2, 1);
    SS_EXPECT_CONTAINS(ss_test_run("steerspace score a.xml").err,
                       "a.xml:4: skipped 4 rows of vehicles");
}

Test(other_formats, bad_input_is_refused_with_its_line_and_cause)
{
    const char *const files[][2] = {
        {"pedestrianId simTime startX startY\n", ":1: Vadere's header has no column endTime"},
        {FOOTSTEPS "1 0 1 0 0 x 0\n", ":2: endX is 'x', not a number"},
        {FOOTSTEPS "1 0 1 0 0 1\n", ":2: the row has 6 fields"},
        {FOOTSTEPS "1 2 1 0 0 1 0\n", ":2: the footstep ends at 1 s, before it begins"},
        {FOOTSTEPS "1 2 3 0 0 1 0\n1 1 2 0 0 1 0\n",
         ":3: id 1 has a footstep at 1 s after one at 2 s"},
        {SCENE "{\"track\": {\"f\": 0,\n", ":2: not valid JSON"},
        {SCENE TRACK("\"f\": 0, \"p\": 1, \"x\": \"far\", \"y\": 0"), ":2: \"x\" is not a number"},
        {SCENE "{\"scene\": {\"fps\": 5}}\n", ":2: this scene has an fps of 5"},
        {TRACK("\"f\": 0, \"p\": 1, \"x\": 0, \"y\": 0"), "give it with --fps"},
        {FCD("<timestep time='0'>\n<person id='a' x='1'/></timestep>"), ":4: the person has no y"},
        {FCD("<timestep time='soon'/>"), ":3: the timestep's time is missing, or is not a number"},
        {FCD("<timestep time='0'></step>"), ":3: not valid XML"},
        {FCD("<timestep time='0'><vehicle id='a'/></timestep>"), "no positions of people on foot"},
        {FCD("<!-- <fcd-output.geo value=\"true\"/> -->"), ":3: the positions are longitudes"},
        {"<fcd-export>\n<timestep time='0'>", ":2: the XML is cut short"},
        {"<!DOCTYPE a [<!ENTITY b 'c'>]><fcd-export/>", ":1: a DOCTYPE is not allowed"},
        {ss_test_format("<fcd-export a='%99999d'/>", 0), "longer than the limit of 65535 bytes"}};
    for (size_t i = 0; i < SS_COUNT(files); i++) {
        ss_test_write("in", files[i][0]);
        ss_test_result got = ss_test_run("steerspace score in");
        cr_expect_eq(got.status, 1, "file %zu", i);
        SS_EXPECT_CONTAINS(got.err, files[i][1]);
    }
}
