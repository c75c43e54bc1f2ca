/* Checks public trajectory files against their published figures or an independent count. */
#include "analyze/metrics/score.h"
#include "core/base/array.h"
#include "io/trajectory/file.h"
#include "tests/support/support.h"

#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>
#include <string.h>

static const char *expected_metrics(void)
{
    return ss_test_run_ok("tr '\\t' , < '%s'", ss_test_data("steersuite/expected-metrics.tsv"));
}

static void expect_near(const char *csv, size_t row, const char *column, double ours, double share)
{
    double theirs = ss_test_csv_number(csv, row, column);
    cr_expect(fabs(ours - theirs) <= share * theirs + 1e-4 * (share > 0),
              "%s, row %zu: %s %g, not %g", ss_test_csv_cell(csv, row, "recording"), row, column,
              ours, theirs);
}

static void compare_agent(const char *csv, size_t row, const ss_metrics *ours)
{
    static const struct {
        const char *column;
        ss_metric metric;
    } pairs[] = {{"time_active_s", SS_METRIC_DURATION},
                 {"energy_sum_J_per_kg", SS_METRIC_ENERGY},
                 {"distance_m", SS_METRIC_DISTANCE},
                 {"max_speed_m_s", SS_METRIC_MAX_SPEED},
                 {"window_distance_max_m", SS_METRIC_MAX_WINDOW_DISTANCE},
                 {"window_distance_min_m", SS_METRIC_MIN_WINDOW_DISTANCE},
                 {"total_speed_change_m_s", SS_METRIC_SPEED_CHANGE},
                 {"max_speed_change_m_s2", SS_METRIC_MAX_SPEED_CHANGE},
                 {"window_speed_change_max_m_s", SS_METRIC_MAX_WINDOW_SPEED_CHANGE},
                 {"total_velocity_change_m_s", SS_METRIC_ACCELERATION},
                 {"max_accel_m_s2", SS_METRIC_MAX_ACCELERATION},
                 {"window_velocity_change_max_m_s", SS_METRIC_MAX_WINDOW_ACCELERATION}};
    expect_near(csv, row, "unique_collisions", ours->of[SS_METRIC_COLLISIONS], 0);
    for (size_t i = 0; i < SS_COUNT(pairs); i++)
        expect_near(csv, row, pairs[i].column, ours->of[pairs[i].metric], 0.001);
    /* The reference value is a single-precision arc cosine, which is noisy for small turns. */
    cr_expect_float_eq(ours->of[SS_METRIC_TURN], ss_test_csv_number(csv, row, "total_turn_deg"), 6);
    double score = ss_agent_score(ours, SS_AGENT_WEIGHTS);
    if (strcmp(ss_test_csv_cell(csv, row, "finished"), "yes") != 0) {
        cr_expect(isinf(score) && isinf(ours->of[SS_METRIC_TIME]));
        return;
    }
    expect_near(csv, row, "time_active_s", ours->of[SS_METRIC_TIME], 0.001);
    expect_near(csv, row, "score_composite01", score, 0.001);
}

static ss_assessment assess_recording(const char *name)
{
    ss_trajectory run;
    ss_assessment assessment;
    const char *path = ss_test_data(ss_test_format("steersuite/recordings/%s", name));
    SS_ASSERT_OK(ss_trajectory_read(path, &(ss_trajectory_options){0}, &run, &err));
    SS_ASSERT_OK(ss_assess(&run, NULL, &assessment, &err));
    ss_trajectory_free(&run);
    return assessment;
}

Test(real_trajectories, steersuites_recordings_give_its_own_scorers_figures)
{
    const char *csv = expected_metrics();
    size_t recordings = 0, agents = 0;
    for (size_t row = 0, rows = ss_test_csv_rows(csv); row < rows;) {
        const char *name = ss_test_csv_cell(csv, row, "recording");
        ss_assessment ours = assess_recording(name);
        if (strstr(name, "unpatched")) {
            /* Its scorer finds no motion here, since frame 0 is blank. */
            cr_expect_float_eq(ss_case_score(&ours, NULL, SS_CASE_WEIGHTS), 284.09, 0.5);
        } else {
            for (size_t i = 0; i < ours.count; i++, agents++)
                compare_agent(csv, row + i, &ours.agents[i]);
            recordings++;
        }
        row += ours.count;
        ss_assessment_free(&ours);
    }
    cr_expect_eq(recordings, 18);
    cr_expect_eq(agents, 67);
}

static double median_speed(const ss_trajectory *run, size_t rows)
{
    double *speeds = calloc(rows, sizeof *speeds);
    size_t count = 0;
    cr_assert_not_null(speeds);
    for (const ss_track *t = run->tracks; t < run->tracks + run->count; t++)
        for (const ss_sample *s = t->samples + 1; s < t->samples + t->count; s++)
            speeds[count++] = ss_distance(s->position, s[-1].position) / (s->time - s[-1].time);
    double median = gsl_stats_median(speeds, 1, count);
    free(speeds);
    return median;
}

Test(real_trajectories, six_published_files_give_their_head_counts_and_median_speeds)
{
    static const struct {
        const char *name;
        ss_trajectory_options options;
        size_t people, rows;
        double speed; /* m/s; 0 where none is stated */
    } files[] = {{"040_c_56_h-.txt", {.fps = 0}, 75, 63110, 0.14},
                 {"uo-050-180-180.txt", {.fps = 16, .unit = 0.01}, 61, 9712, 1.38},
                 {"00_01a.h5", {.fps = 0}, 46, 30701, 0},
                 {"trajectories.sqlite", {.fps = 0}, 30, 8083, 0},
                 {"obsmat.txt", {.fps = 15}, 360, 8908, 1.47},
                 {"crowds_zara02.txt", {.fps = 25}, 379, 7580, 0.87}};
    for (size_t i = 0; i < SS_COUNT(files); i++) {
        ss_trajectory run;
        const char *path = ss_test_data(ss_test_format("trajectories/%s", files[i].name));
        SS_ASSERT_OK(ss_trajectory_read(path, &files[i].options, &run, &err));
        size_t rows = 0;
        for (size_t k = 0; k < run.count; k++)
            rows += run.tracks[k].count;
        cr_expect_eq(run.count, files[i].people, "%s", path);
        cr_assert_eq(rows, files[i].rows, "%s", path);
        if (files[i].speed > 0)
            cr_expect_float_eq(median_speed(&run, files[i].rows), files[i].speed, 0.005, "%s",
                               path);
        ss_trajectory_free(&run);
    }
}
