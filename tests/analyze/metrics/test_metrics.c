#include "analyze/metrics/score.h"
#include "core/base/array.h"
#include "core/math/pcg.h"
#include "tests/support/sim_support.h"

static ss_track *add_track(ss_trajectory *run, double radius)
{
    SS_ASSERT_OK(ss_trajectory_add_track(run, (int64_t)run->count, &err));
    run->tracks[run->count - 1].radius = radius;
    return &run->tracks[run->count - 1];
}

static void add(ss_track *track, double time, double x, double y)
{
    SS_ASSERT_OK(ss_track_add(track, (ss_sample){time, {x, y}}, &err));
}

/* Frees the run. */
static ss_assessment assess(ss_trajectory *run)
{
    ss_assessment assessment;
    SS_ASSERT_OK(ss_assess(run, NULL, &assessment, &err));
    ss_trajectory_free(run);
    return assessment;
}

static void expect_metric(const ss_metrics *metrics, ss_metric metric, double expected)
{
    cr_expect_float_eq(metrics->of[metric], expected, 1e-6, "%s is %.9g, not %.9g",
                       ss_metric_infos[metric].name, metrics->of[metric], expected);
}

/* East at 1 m/s for 4 s, north at 2 m/s for 2 s, and east at 1 m/s for 2 s. */
Test(metrics, a_dogleg_worked_on_paper_at_three_frame_rates)
{
    static const double rates[] = {2.5, 20, 50};
    for (size_t r = 0; r < SS_COUNT(rates); r++) {
        ss_trajectory run = {0};
        ss_track *track = add_track(&run, 0.2);
        for (int k = 0; k <= 8 * rates[r]; k++) {
            double t = k / rates[r];
            add(track, 100 + t, fmin(t, 4) + fmax(t - 6, 0), 2 * ss_clamp(t - 4, 0, 2));
        }
        ss_assessment got = assess(&run);
        double effort = 2.23 * 8 + 1.26 * (6 + 4 * 2);
        const double expected[SS_METRIC_COUNT] = {
            [SS_METRIC_ARRIVED] = 1,
            [SS_METRIC_TIME] = 8,
            [SS_METRIC_ENERGY] = 20 * (6 * 0.5 + 2 * 2),
            [SS_METRIC_DISTANCE] = 10,
            [SS_METRIC_MAX_SPEED] = 2,
            [SS_METRIC_QUALITY] = 2 * sqrt(2.23 * 1.26) * (hypot(6, 4) - 0.2) / effort,
            [SS_METRIC_TURN] = 180,
            [SS_METRIC_MEAN_TURN_RATE] = 180.0 / 8,
            [SS_METRIC_MAX_TURN_RATE] = 90 * rates[r],
            [SS_METRIC_MAX_WINDOW_TURN] = 180,
            [SS_METRIC_TURN_REVERSALS] = 1,
            [SS_METRIC_MEAN_SPEED] = 10.0 / 8,
            [SS_METRIC_MAX_WINDOW_DISTANCE] = 5,
            [SS_METRIC_MIN_WINDOW_DISTANCE] = 3,
            [SS_METRIC_SPEED_CHANGE] = 2,
            [SS_METRIC_MEAN_SPEED_CHANGE] = 2.0 / 8,
            [SS_METRIC_MAX_SPEED_CHANGE] = rates[r],
            [SS_METRIC_MAX_WINDOW_SPEED_CHANGE] = 2,
            [SS_METRIC_SPEED_REVERSALS] = 1,
            [SS_METRIC_ACCELERATION] = 2 * sqrt(5),
            [SS_METRIC_MEAN_ACCELERATION] = 2 * sqrt(5) / 8,
            [SS_METRIC_MAX_ACCELERATION] = sqrt(5) * rates[r],
            [SS_METRIC_MAX_WINDOW_ACCELERATION] = 2 * sqrt(5),
            [SS_METRIC_DURATION] = 8,
            [SS_METRIC_EFFORT] = effort,
            [SS_METRIC_PLACE] = 1};
        for (ss_metric metric = 0; metric < SS_METRIC_COUNT; metric++)
            expect_metric(got.agents, metric, expected[metric]);
        ss_assessment_free(&got);
    }
}

static double uniform(ss_pcg *pcg)
{
    return ss_pcg_next(pcg) / 4294967296.0;
}

static double depth_at(const ss_track *a, const ss_track *b, int frame)
{
    int i = frame - (int)lround(20 * a->samples[0].time),
        k = frame - (int)lround(20 * b->samples[0].time);
    if (frame < 1 || a == b || i < 0 || k < 0 || i >= (int)a->count || k >= (int)b->count)
        return 0;
    return a->radius + b->radius - ss_distance(a->samples[i].position, b->samples[k].position);
}

Test(metrics, collisions_in_a_crowd_that_comes_and_goes_equal_brute_force)
{
    enum { PEOPLE = 90, FRAMES = 60 };
    ss_pcg pcg = ss_pcg_seeded(4, 4);
    ss_trajectory run = {0};
    for (int i = 0; i < PEOPLE; i++) {
        ss_track *track = add_track(&run, 0.2 + 0.4 * uniform(&pcg));
        double x = 12 * uniform(&pcg) - 6, y = 12 * uniform(&pcg) - 6;
        int first = i % 3 ? (int)(30 * uniform(&pcg)) : 0, last = 30 + (int)(30 * uniform(&pcg));
        for (int frame = first; frame <= last; frame++)
            add(track, frame / 20.0, x += uniform(&pcg) - 0.5, y += uniform(&pcg) - 0.5);
    }
    ss_assessment got;
    SS_ASSERT_OK(ss_assess(&run, NULL, &got, &err));
    double all = 0;
    for (size_t i = 0; i < PEOPLE; i++) {
        double count = 0, deepest = 0;
        for (size_t k = 0; k < PEOPLE; k++)
            for (int frame = 1; frame < FRAMES; frame++) {
                double depth = depth_at(&run.tracks[i], &run.tracks[k], frame);
                deepest = fmax(deepest, depth > 0.001 ? depth : 0);
                count +=
                    depth > 0.001 && depth_at(&run.tracks[i], &run.tracks[k], frame - 1) <= 0.001;
            }
        expect_metric(&got.agents[i], SS_METRIC_COLLISIONS, count);
        expect_metric(&got.agents[i], SS_METRIC_MAX_PENETRATION, deepest);
        all += count;
    }
    cr_expect_gt(all, 500);
    cr_expect_eq(got.outcome.collisions, all / 2);
    ss_assessment_free(&got);
    ss_trajectory_free(&run);
}

Test(metrics, people_on_clocks_of_their_own_still_collide_but_not_while_away)
{
    ss_trajectory run = {0};
    for (int i = 0; i < 20; i++) { /* ten pairs that meet head on */
        ss_track *track = add_track(&run, 0.2);
        for (int k = 0; k < 100; k++) {
            double t = 0.1 * k + 0.004 * i;
            add(track, t, i % 2 ? 5 - t : t - 5, i - i % 2);
        }
    }
    ss_track *away = add_track(&run, 0.2);
    away->longest_gap = 1;
    add(away, 0, 0, -5);
    add(away, 10, 0, 5);
    ss_assessment got = assess(&run);
    cr_expect_eq(got.outcome.collisions, 10);
    cr_expect_float_eq(got.agents[0].of[SS_METRIC_MAX_COLLISION_TIME], 0.4, 0.05);
    expect_metric(&got.agents[20], SS_METRIC_COLLISIONS, 0);
    ss_assessment_free(&got);
}

static ss_metrics primary(double collisions, double time, double energy)
{
    return (ss_metrics){{[SS_METRIC_ARRIVED] = isfinite(time),
                         [SS_METRIC_COLLISIONS] = collisions,
                         [SS_METRIC_TIME] = time,
                         [SS_METRIC_ENERGY] = energy}};
}

Test(metrics, the_papers_table_8_follows_from_its_rows)
{
    ss_metrics rows[] = {primary(0, 25.7, 254.7), primary(1, 16.95, 400.3)};
    static const double polite[] = {280, 467}, aggressive[] = {2829, 2145};
    ss_score_weights weights[] = {SS_AGENT_WEIGHTS, {0, 0, 0}};
    SS_ASSERT_OK(ss_score_weights_parse("50, 100, 1", &weights[1], &err));
    for (size_t i = 0; i < 2; i++) {
        cr_expect_float_eq(ss_agent_score(&rows[i], weights[0]) / polite[i], 1, 0.002);
        cr_expect_float_eq(ss_agent_score(&rows[i], weights[1]) / aggressive[i], 1, 0.002);
    }
    ss_assessment run = {.agents = rows, .count = 2};
    cr_expect_float_eq(ss_case_score(&run, weights, (ss_score_weights){2, 1, 0}),
                       (25.7 + 100 + 1695) / 2, 1e-9);
    rows[0] = primary(0, INFINITY, 0);
    cr_expect(isinf(ss_case_score(&run, NULL, (ss_score_weights){1, 0, 1})), "stuck never wins");
    cr_expect_eq(ss_score_weights_parse("50,1", weights, NULL), SS_EINPUT);
    cr_expect_eq(ss_score_weights_parse("50,-1,1", weights, NULL), SS_EINPUT);
}

Test(metrics, requirements_name_metrics_and_ties_share_the_worse_place)
{
    static const double ends[] = {2, 1, 2};
    ss_trajectory run = {0};
    for (int i = 0; i < 3; i++) {
        add(add_track(&run, 0.2), 0, 0, i);
        add(&run.tracks[i], ends[i], 2, i);
    }
    ss_assessment got = assess(&run);
    expect_metric(&got.agents[0], SS_METRIC_PLACE, 3);
    cr_expect(isnan(got.agents[0].of[SS_METRIC_MAX_WINDOW_TURN]), "no window fits in 2 s");
    ss_expr *first = NULL;
    SS_ASSERT_OK(ss_requirement_parse(
        (ss_cursor){"arrived and place == 1 and min_window_distance > 9", "r", 1, 1}, &first,
        &err));
    for (size_t i = 0; i < 3; i++)
        cr_expect_eq(ss_requirement_met(first, &got.agents[i]), i == 1);
    ss_expr_free(first);
    ss_error err;
    cr_expect_eq(ss_requirement_parse((ss_cursor){"colisions < 1", "r", 1, 1}, &first, &err),
                 SS_EINPUT);
    SS_EXPECT_CONTAINS(err.message, "did you mean 'collisions'?");
    cr_expect_eq(ss_requirement_parse((ss_cursor){"time", "r", 1, 1}, &first, &err), SS_EINPUT);
    ss_assessment_free(&got);
}
