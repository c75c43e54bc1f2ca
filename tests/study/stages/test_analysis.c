/* `analyze` on studies whose results are set by the test, so that the answers are known. */
#include "complexity/steerplex/features.h"
#include "core/base/array.h"
#include "io/study/rows/scenarios.h"
#include "tests/support/support.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { COUNT = 250, FAILURES = 3, CHALLENGES = 22 };

/* Row 0 is the worst, then rows 7, 14 and so on, in steps of 7 that wrap around. */
static size_t row_at(size_t place)
{
    return place * 7 % COUNT;
}

/* An algorithm's quality is the row's place over 1000, plus `bonus`. It solves all but the worst
 * 10, and collides twice in each of the worst 5. */
static void plant(const char *algorithm, double bonus)
{
    ss_outcome outcomes[COUNT];
    for (size_t place = 0; place < COUNT; place++)
        outcomes[row_at(place)] = (ss_outcome){.quality = (double)place / 1000 + bonus,
                                               .solved = place >= 10,
                                               .collisions = place < 5 ? 2 : 0};
    ss_study *study = NULL;
    SS_ASSERT_OK(ss_study_edit(ss_test_path("s.h5"), 1, &study, &err));
    SS_ASSERT_OK(
        ss_study_append_outcomes(study, "narrow-passages", algorithm, outcomes, COUNT, &err));
    SS_ASSERT_OK(ss_study_close(study, SS_OK, &err));
}

static void generate(void)
{
    ss_test_run_ok("steerspace generate -o s.h5 -c narrow-passages -n %d", COUNT);
}

static void make_study(void)
{
    generate();
    ss_test_run_ok("steerspace complexity s.h5");
    plant("orca", 0.1);
    plant("ppr", 0.2);
    plant("egocentric", 0.6);
}

static void read_stored(const char *name, size_t width, size_t rows, double *values)
{
    const ss_dataset dataset = {.name = name, .type = SS_REAL, .width = width};
    ss_study *study = NULL;
    SS_ASSERT_OK(ss_study_open(ss_test_path("s.h5"), &study, &err));
    SS_ASSERT_OK(ss_study_read(study, "narrow-passages", dataset, 0, rows, values, &err));
    SS_ASSERT_OK(ss_study_close(study, SS_OK, &err));
}

static void expect_cell(const char *csv, size_t row, const char *column, double expected)
{
    double value = ss_test_csv_number(csv, row, column);
    cr_expect(isnan(expected) ? isnan(value) : fabs(value - expected) < 1e-6,
              "row %zu, %s: %.9g, not %.9g", row, column, value, expected);
}

Test(analysis, stores_the_sets_and_prints_their_figures)
{
    make_study();
    const char *csv = ss_test_run_ok("steerspace analyze s.h5 --csv");
    cr_assert_eq(ss_test_csv_rows(csv), 4);
    expect_cell(csv, 0, "failure_threshold", 0.302);
    expect_cell(csv, 0, "challenge_threshold", 0.324);
    expect_cell(csv, 0, "challenge_scenarios", CHALLENGES);
    expect_cell(csv, 0, "quality", 0.4245);
    size_t ppr = ss_test_csv_find(csv, "algorithm", "ppr");
    expect_cell(csv, ppr, "failure_quality", 0.201);
    expect_cell(csv, ppr, "challenge_quality", 0.2135);
    expect_cell(csv, ppr, "rest_quality", 0.337);
    expect_cell(csv, ppr, "failure_coverage", 0);
    expect_cell(csv, ppr, "challenge_coverage", 15.0 / CHALLENGES);
    expect_cell(csv, ppr, "challenge_collisions", 4.0 / CHALLENGES);

    double rows[FAILURES + CHALLENGES], quality[COUNT];
    read_stored("analysis/failure", 0, FAILURES, rows);
    read_stored("analysis/challenge", 0, CHALLENGES, rows + FAILURES);
    read_stored("analysis/quality", 0, COUNT, quality);
    const char *sets = ss_test_run_ok("steerspace analyze s.h5 --table sets --csv");
    cr_assert_eq(ss_test_csv_rows(sets), SS_COUNT(rows));
    for (size_t place = 0; place < SS_COUNT(rows); place++) {
        cr_expect_eq(rows[place], (double)row_at(place));
        cr_expect_float_eq(quality[row_at(place)], 0.3 + (double)place / 1000, 1e-6);
        cr_expect_str_eq(ss_test_csv_cell(sets, place, "scenario"),
                         ss_test_format("narrow-passages/%zu", row_at(place)));
    }
}

Test(analysis, a_table_keeps_the_chosen_panel_and_the_file)
{
    make_study();
    plant("orca:horizon=3", 0.1);
    ss_test_run_ok("steerspace analyze s.h5 --panel ppr --panel orca:horizon=3.0 && ln s.h5 kept");
    ss_test_result result =
        ss_test_run("steerspace analyze s.h5 --table thresholds --csv && test s.h5 -ef kept");
    cr_assert_eq(result.status, 0);
    expect_cell(result.out, 0, "failure_threshold", 0.152);
    SS_EXPECT_CONTAINS(result.err, "The panel is ppr,orca:horizon=3.");
    result = ss_test_run("steerspace analyze s.h5 --csv");
    expect_cell(result.out, 0, "failure_threshold", 0.302);
    SS_EXPECT_CONTAINS(result.err, "the default panel takes the place of ppr,orca");
}

static double pearson(const double *x, size_t x_stride, const double *y, size_t y_stride)
{
    double sx = 0, sy = 0, sxx = 0, syy = 0, sxy = 0;
    for (size_t i = 0; i < COUNT; i++) {
        double a = x[i * x_stride] - x[0], b = y[i * y_stride] - y[0];
        sx += a, sy += b, sxx += a * a, syy += b * b, sxy += a * b;
    }
    return (COUNT * sxy - sx * sy) / sqrt((COUNT * sxx - sx * sx) * (COUNT * syy - sy * sy));
}

Test(analysis, correlations_equal_the_textbook_formula)
{
    make_study();
    double features[COUNT * SS_FEATURE_COUNT], solved[COUNT];
    read_stored("complexity/features", SS_FEATURE_COUNT, COUNT, features);
    read_stored("results/orca/solved", 0, COUNT, solved);
    const char *matrix = ss_test_run_ok("steerspace analyze s.h5 --table correlations --csv");
    const char *outcomes = ss_test_run_ok("steerspace analyze s.h5 --table outcomes --csv");
    size_t solved_row = ss_test_csv_find(outcomes, "algorithm", "orca") + 1;
    for (size_t f = 0; f < SS_FEATURE_COUNT; f++) {
        for (size_t g = 0; g < SS_FEATURE_COUNT; g++)
            expect_cell(matrix, g, ss_feature_names[f],
                        pearson(features + f, SS_FEATURE_COUNT, features + g, SS_FEATURE_COUNT));
        expect_cell(outcomes, solved_row, ss_feature_names[f],
                    pearson(features + f, SS_FEATURE_COUNT, solved, 1));
    }
}

/* Checks a row of a table of clusters against the scenarios whose value is in its range. */
static double check_cluster(const char *csv, size_t row, const double *values, size_t stride)
{
    double least = ss_test_csv_number(csv, row, "least"),
           most = ss_test_csv_number(csv, row, "most");
    double count = 0, quality = 0, solved = 0;
    for (size_t place = 0; place < COUNT; place++) {
        double value = values[row_at(place) * stride];
        if (value >= least && value <= most) {
            count++;
            quality += 0.3 + (double)place / 1000;
            solved += place >= 10;
        }
    }
    expect_cell(csv, row, "scenarios", count);
    expect_cell(csv, row, "quality", quality / count);
    expect_cell(csv, row, "coverage", solved / count);
    return count;
}

Test(analysis, clusters_part_the_scenarios_by_their_values)
{
    make_study();
    const char *by_score = ss_test_run_ok("steerspace analyze s.h5 --table clusters --csv");
    const char *by_each = ss_test_run_ok("steerspace analyze s.h5 --table feature-clusters --csv");
    double features[COUNT * SS_FEATURE_COUNT], scores[COUNT], clusters[COUNT];
    read_stored("complexity/features", SS_FEATURE_COUNT, COUNT, features);
    read_stored("complexity/score", 0, COUNT, scores);
    read_stored("analysis/cluster", 0, COUNT, clusters);
    size_t f_ci = ss_test_csv_find(by_each, "by", "f_ci");
    double in_score = 0, in_f_ci = 0;
    for (size_t cluster = 0; cluster < 6; cluster++) {
        in_score += check_cluster(by_score, cluster, scores, 1);
        in_f_ci += check_cluster(by_each, f_ci + cluster, features + SS_F_CI, SS_FEATURE_COUNT);
    }
    cr_expect(in_score == COUNT && in_f_ci == COUNT);
    for (size_t row = 0; row < COUNT; row++)
        cr_expect(scores[row] >= ss_test_csv_number(by_score, (size_t)clusters[row], "least") &&
                  scores[row] <= ss_test_csv_number(by_score, (size_t)clusters[row], "most"));
}

Test(analysis, an_extract_keeps_its_sets_and_has_the_same_families)
{
    make_study();
    const char *families = ss_test_run_ok("steerspace analyze s.h5 --table families --csv");
    cr_assert_eq(ss_test_csv_rows(families), 2);
    cr_expect_eq(ss_test_csv_number(families, 0, "scenarios") +
                     ss_test_csv_number(families, 1, "scenarios"),
                 FAILURES + CHALLENGES);
    const char *sets = ss_test_run_ok("steerspace analyze s.h5 --table sets --csv");
    SS_EXPECT_CONTAINS(sets, ss_test_format(",%s,", ss_test_csv_cell(families, 1, "typical")));
    ss_test_run_ok("steerspace extract s.h5 -o e.h5 && steerspace simulate e.h5 -a ghost");
    ss_test_result result = ss_test_run("steerspace analyze e.h5 --panel ghost --csv");
    SS_EXPECT_CONTAINS(result.err, "keeps its sets");
    expect_cell(result.out, 0, "challenge_threshold", 0.324);
    expect_cell(result.out, ss_test_csv_find(result.out, "algorithm", "ghost"), "rest_quality",
                NAN);
    cr_expect_str_eq(ss_test_run_ok("steerspace analyze e.h5 --table sets --csv"), sets);
    cr_expect_str_eq(ss_test_run_ok("steerspace analyze e.h5 --table families --csv"), families);
}

static void expect_refusal(const char *options, int status, const char *advice)
{
    ss_test_result result = ss_test_run("cp s.h5 before; steerspace analyze s.h5 %s", options);
    cr_expect_eq(result.status, status, "%s", options);
    SS_EXPECT_CONTAINS(result.err, advice);
    cr_expect(ss_test_same_bytes("s.h5", "before") && ss_test_file_count() == 2);
}

Test(analysis, says_what_to_do_when_a_stage_is_missing)
{
    generate();
    expect_refusal("", 1, "run 'steerspace simulate s.h5' first");
    expect_refusal("--table correlations", 1, "run 'steerspace complexity s.h5' first");
    plant("orca", 0);
    expect_refusal("", 1, "steerspace simulate s.h5 -a ppr");
    expect_refusal("", 1, "with --panel): orca");
    expect_refusal("--panel ocra", 2, "did you mean 'orca'?");
    expect_refusal("--panel orca -c narow-passages", 2, "did you mean 'narrow-passages'?");
    expect_cell(ss_test_run_ok("steerspace analyze s.h5 --panel orca --csv"), 0, "quality", 0.1245);
    expect_refusal("--table clusters", 1, "run 'steerspace complexity s.h5' first");
}

Test(analysis, every_table_can_be_made_of_one_scenario)
{
    static const char *const tables[] = {"summary",  "thresholds",       "sets",
                                         "clusters", "feature-clusters", "correlations",
                                         "outcomes", "families"};
    ss_test_run_ok("steerspace run -o s.h5 -c single-agent -n 1 -a ghost");
    for (size_t i = 0; i < SS_COUNT(tables); i++) {
        const char *csv = ss_test_run_ok("steerspace analyze s.h5 --table %s --csv", tables[i]);
        cr_expect_str_eq(ss_test_csv_cell(csv, 0, "category"), "single-agent");
        cr_expect_not(ss_test_contains(csv, "nan"), "%s", csv);
    }
}
