/* The rule language, sketches, and `detect` as a command. */
#include "core/base/array.h"
#include "core/math/trig.h"
#include "tests/support/behaviour_support.h"
#include "tests/support/study_support.h"

#include <stdlib.h>
#include <string.h>

/* x is the time; the second is 1 m to the side, and away between 4 s and k seconds later. */
static ss_vec2 ruler(double t, int who, double k)
{
    return who == 1 && t > 4.01 && t < 3.99 + k ? SS_UNKNOWN_VEC2 : (ss_vec2){t, who};
}

#define EXPECT_EPISODES(text, people, k, lines)                                                    \
    cr_expect_str_eq(ss_test_episodes("let at(a, b) = x > a - 0.01 and x < b + 0.01\n" text,       \
                                      (ss_test_play){ruler, people, 10, k, false, false}),         \
                     lines)

Test(rules, episodes_follow_the_clauses)
{
    EXPECT_EPISODES("rule r: at(1, 2) or at(4, 5)", 1, 0, "r 0 1 2\nr 0 4 5\n");
    EXPECT_EPISODES("rule r pause 2: at(1, 2) or at(4, 5)", 1, 0, "r 0 1 5\n");
    EXPECT_EPISODES("rule r: at(1, 1.5) or at(4, 5) for 1", 1, 0, "r 0 4 5\n");
    EXPECT_EPISODES("rule r: at(1, 2) or at(7, 8) back 2", 1, 0, "r 0 0 2\nr 0 5 8\n");
    EXPECT_EPISODES("RULE r:\xc2\xa0NOT at(1, 9) And X != 0", 1, 0, "r 0 0.05 0.95\nr 0 9.05 10\n");
    EXPECT_EPISODES("rule r: not mean(x, 2) > 100", 1, 0, "r 0 1.95 10\n");
    EXPECT_EPISODES("rule r: flips(x - 3.02) or flips(7.02 - x)", 1, 0,
                    "r 0 3.05 3.05\nr 0 7.05 7.05\n");
}

Test(rules, one_step_follows_another_within_its_time)
{
    EXPECT_EPISODES("rule r: at(1, 2) then at(4, 9) within 2", 1, 0, "r 0 1 9\n");
    EXPECT_EPISODES("rule r: at(1, 2) then at(4, 9) within 1.9", 1, 0, "");
    EXPECT_EPISODES("rule r: at(4, 5) then at(1, 2) within 9", 1, 0, "");
    EXPECT_EPISODES("rule r: at(1, 2) then at(3, 4) within 1 for 2", 1, 0, "");
    EXPECT_EPISODES("rule a-b: at(1, 3) for 1\nrule r: a_b then at(5, 6) within 2", 1, 0,
                    "a-b 0 1 3\nr 0 2 6\n");
}

Test(rules, roles_are_filled_by_different_agents_near_those_bound)
{
    EXPECT_EPISODES("rule r(a, b) near 1.5: a.y < b.y and a.at(1, 2)", 3, 0,
                    "r 0,1 1 2\nr 1,2 1 2\n");
    EXPECT_EPISODES("rule r(a, b, c) near 1.5: b.y == 0 and b.at(1, 2) then a.at(3, 4) within 2 "
                    "then c.at(5, 6) within 2",
                    4, 0, "r 1,0,2 1 6\n");
    EXPECT_EPISODES("rule r(a, b): change(a.x + b.x, 2) > 3.9 and a.y > b.y", 2, 0, "r 1,0 2 10\n");
}

Test(rules, a_short_absence_is_bridged_and_a_long_one_is_not)
{
    EXPECT_EPISODES("rule r: y == 1 and speed > 0.99", 2, 0.8, "r 1 0.5 10\n");
    EXPECT_EPISODES("rule r: y == 1 and speed > 0.99", 2, 2, "r 1 0.5 4\nr 1 6.5 10\n");
}

Test(rules, mistakes_are_refused_with_line_and_column)
{
    static const char *const mistakes[][2] = {
        {"rule r:\n  sped > 1", ":2:3: unknown name 'sped'; did you mean 'speed'"},
        {"rule r speed > 1", ":1:8: expected ':'"},
        {"rule r: speed", ":1:9: this is a quantity"},
        {"rule r: velocity > 1", ":1:18: a vector cannot"},
        {"rule r: length(speed) > 1", ":1:9: expected a vector"},
        {"rule r: mean(speed) > 1", ":1:9: write it as mean(METRIC, SECONDS)"},
        {"rule r: var(speed, x) > 1", ":1:9: a window is a constant"},
        {"rule r(a, b): a.speed > c.speed", ":1:25: unknown role 'c'"},
        {"rule r(a, b): a.speed > 1", ":1:6: no condition is about the role 'b'"},
        {"rule r(a, b, c): mean(a.x + b.x + c.x, 1) > 1", ":1:18: a window may relate two"},
        {"rule r: x > 1 then x > 2", "expected 'within SECONDS'"},
        {"rule r: x > 1,5", ":1:14: expected the end (decimals"},
        {"let speed = 1", ":1:5: 'speed' is built in"},
        {"let p = q\nlet q = p", ":2:9: 'p' is defined by itself"},
        {"let f(v) = v * v\nlet g(v) = f(f(f(f(f(f(f(f(v))))))))\nlet h(v) = "
         "g(g(g(g(g(g(g(g(v))))))))\n"
         "let i(v) = h(h(h(h(h(h(h(h(v))))))))\nlet j(v) = i(i(i(i(i(i(i(i(v))))))))\n"
         "rule r: j(j(j(x))) > 0",
         "too large"},
        {"# nothing", "expected 'let', 'rule' or 'sketch', but nothing follows"},
        {"sketch s\npath 1 1, 1 1", ":2:1: a path needs two different points"},
        {"sketch s\npath 0 0, 1,5 2", ":2:12: decimals are written with a point"},
        {"sketch s curve speed: 1 0, 0 1", ":1:28: a curve's times must not fall"},
        {"sketch s\nrotate any", ":2:1: expected ',', path"},
    };
    for (size_t i = 0; i < SS_COUNT(mistakes); i++) {
        const char *file = ss_test_write("bad.rules", mistakes[i][0]);
        ss_rules *rules = NULL;
        ss_error err = {""};
        cr_expect_eq(
            ss_rules_load(&(ss_rules_options){.files = &file, .file_count = 1}, &rules, &err),
            SS_EINPUT, "%s", mistakes[i][0]);
        SS_EXPECT_CONTAINS(err.message, mistakes[i][1]);
    }
}

/* ---- Sketches ---- */

static ss_vec2 loops(double share, double count)
{
    double angle = 2 * M_PI * count * share;
    return (ss_vec2){8 * share + 1.2 * sin(angle), 1.2 * (1 - cos(angle))};
}

static ss_vec2 turned(ss_vec2 point, double angle)
{
    return (ss_vec2){ss_cross(point, ss_direction(M_PI / 2 - angle)),
                     ss_dot(point, ss_direction(M_PI / 2 - angle))};
}

/* Others walk straight, wavily, or in two loops. */
static ss_vec2 bystander(double t, int who)
{
    ss_vec2 way = who % 4 == 0 ? loops(t / 20, 2) : (ss_vec2){1.2 * t, who % 2 * sin(t)};
    return ss_add(turned(way, who),
                  (ss_vec2){15 * ss_test_jitter(0, who), 15 * ss_test_jitter(1, who)});
}

/* Agent 0 walks three loops from 3 s to 23 s, at an uneven pace, turned by k. */
static ss_vec2 looping(double t, int who, double k)
{
    double share = ss_clamp((t - 3) / 20, 0, 1);
    ss_vec2 way = ss_scale(loops(share + 0.05 * sin(2 * M_PI * share), 3), 0.9);
    way.x += t - 20 * share;
    return who ? bystander(t, who) : ss_add(turned(way, k), (ss_vec2){7, -2});
}

static const char *three_loops(const char *settings)
{
    const char *text = ss_test_format("sketch loops %s path 50 50", settings);
    for (int i = 1; i <= 60; i++) {
        ss_vec2 point = ss_scale(loops(i / 60.0, 3), 40);
        text = ss_test_format("%s, %.0f %.0f", text, 50 + point.x + 3 * ss_test_jitter(i, 0),
                              50 + point.y + 3 * ss_test_jitter(i, 1));
    }
    return text;
}

static void expect_one(const char *lines, const char *beginning)
{
    cr_expect(strncmp(lines, beginning, strlen(beginning)) == 0 && !strchr(lines, '\n')[1],
              "expected one '%s', found:\n%s", beginning, lines);
}

Test(sketches, three_loops_are_found_among_other_walkers)
{
    const ss_test_play upright = {looping, 12, 26, .k = 0}, askew = {looping, 12, 26, .k = 2};
    const char *found[] = {ss_test_episodes(three_loops(""), upright),
                           ss_test_episodes(three_loops("rotation any"), askew)};
    for (size_t i = 0; i < SS_COUNT(found); i++) {
        expect_one(found[i], "loops 0 ");
        char *rest = NULL;
        cr_expect_float_eq(strtod(found[i] + strlen("loops 0 "), &rest), 3, 1.5);
        cr_expect_float_eq(strtod(rest, NULL), 23, 1.5);
    }
    cr_expect_str_eq(ss_test_episodes(three_loops(""), askew), "");
    cr_expect_str_eq(ss_test_episodes(three_loops("size 12"), upright), "");
}

/* Four cross at 5 s, each keeping to the right; the last does so k metres away. */
static ss_vec2 crossing(double t, int who, double k)
{
    ss_vec2 way = {1.3 * (t - 5), -0.6 * exp(-(t - 5) * (t - 5)) - (who == 3 ? k : 0)};
    return who > 3 ? bystander(t, who) : ss_add(turned(way, 0.4 + who * M_PI / 2), (ss_vec2){3, 1});
}

Test(sketches, a_four_way_crossing_is_found_among_other_walkers)
{
    const char *sketch = "sketch cross rotation any\n"
                         "path -5 0, 5 0 path 0 -5, 0 5 path 5 0, -5 0 path 0 5, 0 -5";
    expect_one(ss_test_episodes(sketch, (ss_test_play){crossing, 16, 10, .k = 0}), "cross ");
    SS_EXPECT_CONTAINS(
        "cross 0,1,2,3cross 1,2,3,0cross 2,3,0,1cross 3,0,1,2",
        ss_test_format("%.13s",
                       ss_test_episodes(sketch, (ss_test_play){crossing, 16, 10, .k = 0})));
    cr_expect_str_eq(ss_test_episodes(sketch, (ss_test_play){crossing, 16, 10, .k = 4}), "");
}

/* The first slows down about 8 s, the second speeds up, and the third does neither. */
static ss_vec2 changing_pace(double t, int who, double k)
{
    return (ss_vec2){1.3 * t + (who == 0 ? -k : who == 1 ? k : 0) * erf((t - 8) / 2), 3 * who};
}

Test(sketches, a_curve_of_a_metric_is_found_at_any_scale)
{
    const char *sketch = "sketch dip curve speed: 0 90, 10 80, 20 20, 30 80, 40 90";
    expect_one(ss_test_episodes(sketch, (ss_test_play){changing_pace, 3, 16, .k = 2}), "dip 0 ");
    expect_one(ss_test_episodes(sketch, (ss_test_play){changing_pace, 3, 16, .k = 0.7}), "dip 0 ");
}

/* ---- The command ---- */

static void write_runner(void)
{
    ss_test_write("run.csv", "id,time,x,y\n7,10,0,0\n7,12,2,0\n7,14,8,0\n7,16,10,0\n7,30,10,0\n");
}

Test(detect, prints_episodes_totals_and_counts_over_time)
{
    write_runner();
    ss_test_result run = ss_test_run("steerspace detect run.csv --csv");
    SS_EXPECT_CONTAINS(run.out, "rule,agent,other,start,end,further\n");
    SS_EXPECT_CONTAINS(run.out, "too-fast,7,,12.15,14.1,\n");
    SS_EXPECT_CONTAINS(run.err, "no goals are given, so these rules are skipped: moving-away");
    cr_expect_str_eq(ss_test_run_ok("steerspace detect run.csv --only too-fast --every 8 --csv"),
                     "start,end,total,too-fast\n10,18,1,1\n18,26,0,0\n26,30,0,0\n");
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace detect run.csv --summary --csv"), "\nidle,,,\n");
}

Test(detect, fails_when_a_named_rule_fires)
{
    write_runner();
    ss_test_run_ok("steerspace detect run.csv --fail-on collision,too-fast --let max_speed=3.1");
    ss_test_result fired = ss_test_run("steerspace detect run.csv --fail-on too-fast");
    cr_expect_eq(fired.status, 1);
    SS_EXPECT_CONTAINS(fired.out, "too-fast");
    SS_EXPECT_CONTAINS(fired.err, "too-fast fired 1 time");
    cr_expect_eq(ss_test_run("steerspace detect run.csv --fail-on moving-away").status, 1);
    ss_test_refused(2, "steerspace detect run.csv --fail-on colision", "did you mean 'collision'");
    ss_test_refused(2, "steerspace detect run.csv --let max_sped=1", "did you mean 'max_speed'");
}

Test(detect, more_episodes_than_fit_in_memory_come_out_in_order)
{
    ss_test_write("blink.rules",
                  "rule blink pause 0: floor(time * 10 + 0.1) == floor(time * 10 + 0.6)");
    ss_test_run_ok(
        "(echo id,time,x,y; for t in 0 9; do seq -f \"%%g,$t,0,0\" 400; done) >many.csv");
    ss_test_run_ok("steerspace detect many.csv --rules blink.rules --csv >a.csv && "
                   "steerspace detect many.csv --rules blink.rules --json >a.json");
    ss_test_python("import csv, json\n"
                   "want = [(t / 10, who) for t in range(91) for who in range(1, 401)]\n"
                   "for rows in csv.DictReader(open('a.csv')), json.load(open('a.json')):\n"
                   "    assert [(float(r['start']), int(r['agent'])) for r in rows] == want\n");
}

Test(detect, stores_a_studys_counts_until_they_are_outdated)
{
    ss_test_run_ok("steerspace run -o s.h5 -c narrow-passages -n 40 -a orca,ghost --panel orca && "
                   "cp s.h5 t.h5 && STEERSPACE_ISA=baseline steerspace detect t.h5 -j 3");
    const char *csv = ss_test_run_ok("steerspace detect s.h5 -j 1 --csv");
    cr_expect(ss_test_same_bytes("s.h5", "t.h5"));
    SS_EXPECT_CONTAINS(
        ss_test_csv_cell(csv, ss_test_csv_find(csv, "algorithm", "ghost"), "behaviours"),
        "collision 100%");
    ss_test_refused(1, "steerspace detect s.h5 --only collision", "--force");
    ss_test_run_ok(
        "steerspace extract s.h5 -o e.h5 && steerspace simulate s.h5 -a ghost --force && "
        "steerspace analyze t.h5 --panel ghost");
    ss_test_python("s, t, e = (h5py.File(f + '.h5')['narrow-passages/analysis'] for f in 'ste')\n"
                   "assert list(s['behaviours']) == ['orca'] and 'behaviours' not in t\n"
                   "counts = s['behaviours/orca'][:]\n"
                   "hard = sorted([*s['failure'], *s['challenge']])\n"
                   "assert list(np.flatnonzero(counts[:, 0] >= 0)) == hard\n"
                   "assert (e['behaviours/orca'][:] == counts[hard]).all()\n"
                   "assert e['behaviours/orca'].attrs['names'][0] == 'collision'\n");
}
