/* The built-in rules: each on a scripted run that triggers it, on a near miss, and on real data. */
#include "core/base/array.h"
#include "core/math/trig.h"
#include "tests/support/behaviour_support.h"

#include <stdlib.h>
#include <string.h>

#define WALK(name) static ss_vec2 name(double t, __attribute__((unused)) int who, double k)

/* The seconds spent between two times so far. */
static double during(double t, double from, double to)
{
    return ss_clamp(t, from, to) - from;
}

WALK(straight) /* k m/s */
{
    return (ss_vec2){k * t, 3 + 2 * who};
}

WALK(oncoming) /* k m to the side */
{
    return who ? (ss_vec2){6.02 - 1.3 * t, k} : (ss_vec2){1.3 * t - 6, 0};
}

WALK(along_wall) /* k m from it */
{
    return (ss_vec2){1.3 * t, k};
}

WALK(at_wall) /* up to a gap of k m */
{
    return (ss_vec2){0, ss_max(5 - 1.3 * t, 0.25 + k)};
}

WALK(spurt) /* k m/s faster for a second */
{
    return (ss_vec2){1.2 * t + k * during(t, 4, 5), 0};
}

WALK(halt) /* for k s */
{
    return (ss_vec2){1.2 * (t - during(t, 3, 3 + k)), 3};
}

WALK(slowing) /* to k m/s for a second */
{
    return (ss_vec2){1.2 * t - (1.2 - k) * during(t, 3, 4), 3};
}

WALK(standing) /* k m from the wall */
{
    return (ss_vec2){0 * t, k};
}

WALK(corner) /* by k degrees */
{
    ss_vec2 after = ss_scale(ss_direction(k * M_PI / 180), 1.3 * during(t, 4, 99));
    return ss_add((ss_vec2){1.3 * during(t, 0, 4), 0}, after);
}

WALK(ring) /* of radius k m */
{
    return ss_scale(ss_direction(1.2 * t / k), k);
}

WALK(arc) /* of k turns, between two straights */
{
    double length = 2 * M_PI * k, angle = during(t, 2, 2 + length);
    ss_vec2 on_ring = {ss_direction(angle).y + during(t, 0, 2), 1 - ss_direction(angle).x};
    return ss_add(on_ring, ss_scale(ss_direction(angle), during(t, 2 + length, 99)));
}

static ss_vec2 swinging(double t, double speed, double degrees, double hertz)
{
    ss_vec2 position = {0, 0};
    for (int step = 0; step < lround(t * 100); step++) {
        double heading = degrees * M_PI / 180 * sin(2 * M_PI * hertz * (step + 0.5) / 100);
        position =
            ss_add(position, (ss_vec2){cos(heading) * speed / 100, sin(heading) * speed / 100});
    }
    return position;
}

WALK(weaving) /* k times a second */
{
    return swinging(t, 1.3, 40, k);
}

WALK(weaving_slowly)
{
    return swinging(t, 0.5, 30, k);
}

WALK(tracked) /* a head at k m/s: it sways 4 cm, and is seen with a noise of 1 cm */
{
    ss_vec2 noise = {0.0173 * ss_test_jitter(t, 2 * who), 0.0173 * ss_test_jitter(t, 2 * who + 1)};
    return ss_add(noise, (ss_vec2){k * t, 2 * who + 0.04 * sin(2 * M_PI * t + who)});
}

WALK(block) /* k m apart */
{
    int row = who / 5;
    return (ss_vec2){0.5 * t + k * (who % 5), k * row};
}

WALK(passing) /* the other walks at k m/s */
{
    return who ? (ss_vec2){5.02 + k * t, 1} : (ss_vec2){1.6 * t, 0};
}

WALK(robbery) /* 0 comes from behind 1, whom 2 has stopped, and leaves at k m/s */
{
    if (who == 0)
        return (ss_vec2){-7.7 + during(t, 0, 7) - k * during(t, 7.5, 99), 0};
    return (ss_vec2){who == 1 ? -2 + during(t, 0, 2) : 5 - during(t, 0, 4), 0};
}

static const struct example {
    const char *rule;
    ss_test_play play; /* triggers the rule */
    double missing_k;  /* with this, it does not */
} examples[] = {
    {"collision", {oncoming, 2, 9, .k = 0.3}, 0.52},
    {"collision", {along_wall, 1, 4, .k = 0.2, .has_wall = true}, 0.26},
    {"too-fast", {straight, 1, 4, .k = 2.7}, 2.3},
    {"impossible-acceleration", {spurt, 1, 8, .k = 3}, 2},
    {"impossible-turn", {ring, 1, 4, .k = 0.15}, 0.25},
    {"steering-into-obstacle", {at_wall, 1, 5, .k = 0, .has_wall = true}, 0.3},
    {"steering-into-agent", {oncoming, 2, 9, .k = 0.1}, 0.51},
    {"wall-hugging", {along_wall, 1, 6, .k = 0.35, .has_wall = true}, 0.55},
    {"brief-stop", {slowing, 1, 8, .k = 0}, 0.3},
    {"speed-burst", {spurt, 1, 8, .k = 1}, 0.6},
    {"stationary", {halt, 1, 11, .k = 5}, 2},
    {"hurrying", {straight, 1, 6, .k = 2.2}, 1.8},
    {"sharp-turn", {corner, 1, 8, .k = 120}, 80},
    {"constant-turning", {ring, 1, 8, .k = 1}, 1.4},
    {"sudden-acceleration", {spurt, 1, 8, .k = 1.5}, 1},
    {"idle", {standing, 1, 6, .k = 2, .has_wall = true}, 1},
    {"backtracking", {corner, 1, 9, .k = 175}, 120},
    {"oscillation", {weaving, 1, 5, .k = 2}, 1},
    {"oscillation", {weaving, 1, 5, .k = 5}, 1.4},
    {"oscillation", {weaving_slowly, 1, 5, .k = 2}, 1},
    {"circling", {arc, 1, 12, .k = 1.1}, 0.75},
    {"moving-away", {straight, 1, 5, .k = -1, .has_goal = true}, -0.3},
    {"dense-region", {block, 25, 3, .k = 0.6}, 0.8},
    {"overtaking", {passing, 2, 12, .k = 0.9}, -0.9},
    {"overtaking", {passing, 2, 12, .k = 0.9}, 0},
    {"pick-pocketing", {robbery, 3, 11, .k = 2.2}, 0},
};

static ss_episodes of_rule(const ss_rules *rules, const char *rule, ss_test_play play,
                           ss_test_camera camera)
{
    ss_episodes episodes = ss_test_detect(rules, ss_test_film(play, camera));
    size_t kept = 0;
    for (size_t i = 0; i < episodes.count; i++)
        if (strcmp(ss_rules_name(rules, episodes.items[i].rule), rule) == 0)
            episodes.items[kept++] = episodes.items[i];
    episodes.count = kept;
    return episodes;
}

static const ss_test_camera cameras[] = {
    {20, 0, {0, 0}}, {50, 0, {0, 0}}, {20, 2.1, {-300, 41}}, {50, -0.7, {5000, 8000}}};

static void expect_same(const ss_episodes *a, const ss_episodes *b, const char *rule)
{
    cr_expect_eq(a->count, b->count, "%s: %zu and %zu", rule, a->count, b->count);
    for (size_t i = 0; i < a->count && i < b->count; i++) {
        const ss_episode *first = &a->items[i], *second = &b->items[i];
        cr_expect_arr_eq(first->agents, second->agents, sizeof first->agents, "%s", rule);
        cr_expect_float_eq(first->start, second->start, 0.051, "%s", rule);
        cr_expect_float_eq(first->end, second->end, 0.051, "%s", rule);
    }
}

Test(behaviours, each_rule_is_raised_and_narrowly_missed_under_every_camera)
{
    ss_rules *rules = ss_test_rules(NULL);
    bool covered[SS_MAX_RULES] = {0};
    for (const struct example *e = examples; e < examples + SS_COUNT(examples); e++) {
        SS_ASSERT_OK(ss_rules_choose(rules, e->rule, covered, &err));
        ss_episodes plain = of_rule(rules, e->rule, e->play, cameras[0]);
        cr_expect_gt(plain.count, 0, "%s is not raised at %g", e->rule, e->play.k);
        ss_test_play miss = e->play;
        miss.k = e->missing_k;
        for (size_t i = 0; i < SS_COUNT(cameras); i++) {
            ss_episodes raised = of_rule(rules, e->rule, e->play, cameras[i]);
            ss_episodes missed = of_rule(rules, e->rule, miss, cameras[i]);
            expect_same(&plain, &raised, e->rule);
            cr_expect_eq(missed.count, 0, "%s is raised at %g", e->rule, miss.k);
            free(raised.items);
            free(missed.items);
        }
        free(plain.items);
    }
    for (size_t rule = 0; rule < ss_rules_count(rules); rule++)
        cr_expect(covered[rule], "%s has no example", ss_rules_name(rules, rule));
    ss_rules_free(rules);
}

Test(behaviours, two_people_walking_plainly_raise_nothing)
{
    cr_expect_str_eq(ss_test_episodes(NULL, (ss_test_play){straight, 2, 30, 1.3, true, true}), "");
    cr_expect_str_eq(ss_test_episodes(NULL, (ss_test_play){oncoming, 2, 9, .k = 1}), "");
}

Test(behaviours, episodes_name_the_roles_and_span_the_behaviour)
{
    /* The discs overlap by 4 cm while less than 0.349 m apart along x: 4.489 to 4.757 s. */
    SS_EXPECT_CONTAINS(ss_test_episodes(NULL, (ss_test_play){oncoming, 2, 9, .k = 0.3}),
                       "collision 0,1 4.5 4.75\n");
    SS_EXPECT_CONTAINS(ss_test_episodes(NULL, (ss_test_play){halt, 1, 11, .k = 5}),
                       "stationary 0 2.8");
    SS_EXPECT_CONTAINS(ss_test_episodes(NULL, (ss_test_play){passing, 2, 12, .k = 0.9}),
                       "overtaking 0,1 6.35 8.45\n");
    SS_EXPECT_CONTAINS(ss_test_episodes(NULL, (ss_test_play){robbery, 3, 11, .k = 2.2}),
                       "pick-pocketing 0,1,2 ");
}

Test(behaviours, sway_and_tracking_noise_raise_nothing_but_standing)
{
    static const double speeds[] = {0, 0.15, 0.3, 0.5, 0.9, 1.4};
    ss_rules *rules = ss_test_rules(NULL);
    for (size_t i = 0; i < SS_COUNT(speeds); i++)
        for (size_t camera = 0; camera < 2; camera++) {
            const ss_test_play play = {tracked, 4, 30, .k = speeds[i]};
            ss_episodes found = ss_test_detect(rules, ss_test_film(play, cameras[camera]));
            for (size_t k = 0; k < found.count; k++)
                cr_expect_str_eq(ss_rules_name(rules, found.items[k].rule), "stationary",
                                 "%s at %g m/s", ss_rules_name(rules, found.items[k].rule), play.k);
            cr_expect_eq(found.count, i == 0 ? 4 : 0, "at %g m/s", play.k);
            free(found.items);
        }
    ss_rules_free(rules);
}

static double episodes_in(const char *file, const char *options, const char *rule)
{
    const char *csv = ss_test_run_ok("steerspace detect %s %s --only %s --summary --csv",
                                     ss_test_data(file), options, rule);
    return ss_test_csv_number(csv, 0, "episodes");
}

Test(behaviours, finds_the_stuck_agents_and_the_jam_in_real_data)
{
    cr_expect_geq(episodes_in("steersuite/recordings/squeeze.sfAI.rec", "", "stationary"), 2);
    cr_expect_geq(episodes_in("steersuite/recordings/doorway-one-way.rvo2AI.rec", "", "stationary"),
                  1);
    cr_expect_geq(episodes_in("trajectories/040_c_56_h-.txt", "", "dense-region"), 50);
    cr_expect_eq(episodes_in("trajectories/040_c_56_h-.txt", "", "oscillation"), 0);
    cr_expect_eq(
        episodes_in("trajectories/uo-050-180-180.txt", "--fps 16 --unit cm", "dense-region"), 0);
}

/* Walks at 1 m/s, but stands from 10 to 11 s. */
static ss_vec2 pausing(double time, int who, double k)
{
    (void)who, (void)k;
    return (ss_vec2){time - ss_clamp(time - 10, 0, 1), 0};
}

Test(behaviours, a_brief_stop_spans_the_stop_and_not_the_walk)
{
    /* Speed is taken over the last 0.5 s, so it crosses 0.5 m/s a quarter of a second late. */
    ss_rules *rules = ss_test_rules(NULL);
    ss_episodes found =
        of_rule(rules, "brief-stop", (ss_test_play){pausing, 1, 20, .k = 0}, cameras[0]);
    cr_assert_eq(found.count, 1);
    cr_expect_float_eq(found.items[0].start, 10.25, 0.11);
    cr_expect_float_eq(found.items[0].end, 11.25, 0.11);
    free(found.items);
    ss_rules_free(rules);
}
