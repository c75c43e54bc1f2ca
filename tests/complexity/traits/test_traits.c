/* The traits, and the model's arithmetic. */
#include "analyze/stats/agreement.h"
#include "complexity/model/fit.h"
#include "complexity/model/matrix.h"
#include "complexity/model/reasons.h"
#include "core/map/obstacle.h"
#include "study/source/model_file.h"
#include "tests/support/geometry_support.h"

#include <stdlib.h>

static ss_predictor predictor;

static void load_model(void)
{
    ss_model *model = NULL;
    SS_ASSERT_OK(ss_model_read(NULL, &model, &err));
    predictor.model = model;
}

static void free_model(void)
{
    ss_predictor_free(&predictor);
    free((ss_model *)predictor.model);
}

TestSuite(traits, .init = load_model, .fini = free_model);

/* Frees the scenario, and leaves its traits in the predictor. */
static double predict(ss_scenario *scenario)
{
    ss_prediction prediction;
    SS_ASSERT_OK(ss_predict(&predictor, scenario, &prediction, &err));
    ss_scenario_free(scenario);
    return prediction.value;
}

/* One agent walks from (-5, 0) to (5, 0), and another as given. */
static ss_scenario *pair(ss_vec2 start, ss_vec2 goal)
{
    ss_scenario *scenario = ss_scenario_create(NULL);
    ss_test_add_walker(scenario, (ss_vec2){-5, 0}, (ss_vec2){5, 0});
    ss_test_add_walker(scenario, start, goal);
    return scenario;
}

static void expect_trait(ss_trait trait, double value)
{
    double found = predictor.traits.subjects[0].traits[trait];
    cr_expect_float_eq(found, value, 1e-4, "%s is %g", ss_trait_labels[trait].name, found);
}

static void expect_met(double oncoming, double crossing, double together, double depth)
{
    expect_trait(SS_T_ONCOMING, oncoming);
    expect_trait(SS_T_CROSSING, crossing);
    expect_trait(SS_T_TOGETHER, together);
    expect_trait(SS_T_DEPTH, depth);
}

Test(traits, tell_oncoming_from_crossing_from_walking_together)
{
    /* They meet after 5 diameters, 0.3 m apart: a depth of 0.7, at a nearness of 3 / 8. */
    double oncoming = predict(pair((ss_vec2){5, 0.3}, (ss_vec2){-5, 0.3}));
    expect_met(1, 0, 0, 0.7);
    expect_trait(SS_T_EARLINESS, 0.7 * 3 / 8);
    expect_trait(SS_T_LENGTH, 9.5);
    /* One is 1 m late at the crossing, so they come within sqrt(1/2) m. */
    double crossing = predict(pair((ss_vec2){0, -6}, (ss_vec2){0, 6}));
    expect_met(0, 1, 0, 1 - sqrt(0.5));
    double together = predict(pair((ss_vec2){-5, 1.5}, (ss_vec2){5, 1.5}));
    expect_met(0, 0, 1, 0);
    cr_expect(together < oncoming && together < crossing);
    predict(pair((ss_vec2){5, 2.3}, (ss_vec2){-5, 2.3}));
    expect_met(0, 0, 0, 0);
}

Test(traits, measure_a_passage_and_a_detour)
{
    /* 0.6 m to either wall is a tightness of 1 - 0.6 / 1.5. */
    ss_scenario *scenario = pair((ss_vec2){5, 0}, (ss_vec2){-5, 0});
    SS_ASSERT_OK(ss_map_add_box(scenario->map, (ss_box){-9, 1.1, 9, 2}, &err));
    SS_ASSERT_OK(ss_map_add_box(scenario->map, (ss_box){-9, -2, 9, -1.1}, &err));
    predict(scenario);
    expect_trait(SS_T_TIGHTNESS, 0.6);
    expect_trait(SS_T_CRAMPED, 0.6);
    expect_trait(SS_T_BOTTLENECK, 0.6);
    /* Its centre keeps 3 m from the middle: two tangents of 4 m, and an arc of 2 asin(3/5). */
    scenario = pair((ss_vec2){0, 50}, (ss_vec2){0, 60});
    SS_ASSERT_OK(ss_map_add_circle(scenario->map, (ss_vec2){0, 0}, 2.5, &err));
    predict(scenario);
    expect_trait(SS_T_DETOUR, 1 - 10 / (8 + 6 * asin(0.6)));
    cr_expect_float_eq(predictor.traits.subjects[0].traits[SS_T_TURNING], 2 * asin(0.6), 0.01);
}

/* A lane 1.4 m wide runs from x = -8, where it may be closed, to x = 3. */
static ss_scenario *lane_with_oncoming_pair(bool is_closed)
{
    ss_scenario *scenario = pair((ss_vec2){5, 0}, (ss_vec2){-5, 0});
    SS_ASSERT_OK(ss_map_add_box(scenario->map, (ss_box){-8, 0.7, 3, 2}, &err));
    SS_ASSERT_OK(ss_map_add_box(scenario->map, (ss_box){-8, -2, 3, -0.7}, &err));
    if (is_closed)
        SS_ASSERT_OK(ss_map_add_box(scenario->map, (ss_box){-9, -2, -8, 2}, &err));
    return scenario;
}

Test(traits, measure_a_lane_and_the_way_out_of_it)
{
    /* The first agent walks 8 diameters in the lane. They meet at x = 0, from where the second must
     * go back 3. Lengths enter as l / (5 + l), and a lane's end is found to within a radius. */
    predict(lane_with_oncoming_pair(false));
    const float *traits = predictor.traits.subjects[0].traits;
    cr_expect_float_eq(traits[SS_T_LANE], 8.0 / 13, 0.02);
    cr_expect_float_eq(traits[SS_T_RETREAT], 3.0 / 8, 0.04);
    expect_trait(SS_T_DEAD_END, 0);
    predict(lane_with_oncoming_pair(true));
    expect_trait(SS_T_DEAD_END, 1);
    cr_expect_eq(predictor.traits.subjects[1].traits[SS_T_DEAD_END], 0);
    /* In the open, beside a walk of twice the length. */
    predict(pair((ss_vec2){-5, 9}, (ss_vec2){14.5, 9}));
    expect_trait(SS_T_LANE, 0);
    expect_trait(SS_T_DURATION, 0.5);
}

typedef struct motion {
    double angle, mirror;
    ss_vec2 shift;
} motion;

static ss_vec2 moved(motion m, ss_vec2 point)
{
    double x = point.x, y = point.y * m.mirror, c = cos(m.angle), s = sin(m.angle);
    return (ss_vec2){m.shift.x + c * x - s * y, m.shift.y + s * x + c * y};
}

/* A box becomes a polygon. */
static void add_moved(ss_map *to, const ss_map *from, const ss_obstacle *obstacle, motion m)
{
    ss_vec2 vertices[64];
    size_t count = ss_obstacle_edge_count(obstacle);
    for (size_t i = 0; i < count; i++)
        vertices[i] = moved(m, ss_obstacle_edge(from, obstacle, i).from);
    ss_circle circle = ss_obstacle_circle(obstacle);
    SS_ASSERT_OK(count ? ss_map_add_polygon(to, vertices, count, &err)
                       : ss_map_add_circle(to, moved(m, circle.centre), circle.radius, &err));
}

/* Mixed obstacles, radii, speeds and headings, and one to three goals each. */
static ss_scenario *motley(uint64_t seed, size_t agents, motion m)
{
    ss_pcg random = ss_pcg_seeded(seed, 5);
    ss_map *map = ss_test_mixed_map(&random, seed % 7, 7);
    ss_scenario *scenario = ss_scenario_create(NULL);
    for (size_t i = 0; i < map->obstacle_count; i++)
        if (map->obstacles[i].box.ymin < map->obstacles[i].box.ymax) /* a line is no polygon */
            add_moved(scenario->map, map, &map->obstacles[i], m);
    while (scenario->agent_count < agents) {
        ss_vec2 points[4];
        ss_goal goals[3];
        bool fits = true;
        for (size_t i = 0; i < 4; i++)
            fits &= ss_map_disc_fits(map, points[i] = ss_test_point(&random, 8), 0.7);
        for (size_t i = 0; i < 3; i++)
            goals[i] = (ss_goal){ss_box_at(moved(m, points[i + 1])), NAN};
        ss_agent agent = ss_agent_defaults(moved(m, points[0]));
        agent.radius = ss_test_uniform(&random, 0.25, 0.6);
        agent.speed = ss_test_uniform(&random, 0.8, 1.8);
        agent.heading = m.angle + m.mirror * ss_test_uniform(&random, -3, 3);
        if (fits)
            SS_ASSERT_OK(
                ss_scenario_add_agent(scenario, agent, goals, 1 + scenario->agent_count % 3, &err));
    }
    ss_map_release(map);
    return scenario;
}

static const motion still = {.mirror = 1};

static void expect_same_means(const double *before, uint64_t seed)
{
    double after[SS_TRAIT_COUNT];
    ss_traits_mean(&predictor.traits, after);
    for (size_t t = 0; t < SS_TRAIT_COUNT; t++)
        cr_expect_float_eq(after[t], before[t], 1e-4, "%s of %d: %g, then %g",
                           ss_trait_labels[t].name, (int)seed, before[t], after[t]);
}

Test(traits, shifting_turning_and_mirroring_change_nothing)
{
    ss_pcg random = ss_pcg_seeded(3, 3);
    for (uint64_t seed = 0; seed < 150; seed++) {
        size_t agents = seed == 7 ? SS_MOST_SUBJECTS + 50 : 1 + seed % 9;
        double before = predict(motley(seed, agents, still)), means[SS_TRAIT_COUNT];
        ss_traits_mean(&predictor.traits, means);
        motion m = {ss_test_uniform(&random, -3, 3), seed % 2 ? 1 : -1,
                    ss_test_point(&random, 1e5)};
        double after = predict(motley(seed, agents, m));
        cr_expect_float_eq(after, before, 1e-5, "seed %d: %g, then %g", (int)seed, before, after);
        expect_same_means(means, seed);
    }
}

Test(traits, a_perfect_ring_is_rated_the_same_at_any_angle)
{
    double first = 0;
    for (int turn = 0; turn < 8; turn++) {
        ss_scenario *scenario = ss_scenario_create(NULL);
        for (int i = 0; i < 8; i++) {
            motion m = {0.37 * turn + i * M_PI / 4, 1, {turn, 0}};
            ss_test_add_walker(scenario, moved(m, (ss_vec2){6, 0}), moved(m, (ss_vec2){-6, 0}));
        }
        double value = predict(scenario);
        first = turn ? first : value;
        cr_expect_float_eq(value, first, 1e-5);
    }
}

Test(traits, agents_with_no_path_count_as_lost_and_arrived_ones_as_perfect)
{
    ss_scenario *alone = ss_scenario_create(NULL);
    ss_test_add_walker(alone, (ss_vec2){-5, 0}, (ss_vec2){5, 0});
    double walker = predict(alone);
    cr_expect_float_eq(predict(pair((ss_vec2){0, 40}, (ss_vec2){0, 40.2})), walker / 2, 1e-7);
    ss_scenario *walled = pair((ss_vec2){0, 40}, (ss_vec2){0, 60});
    SS_ASSERT_OK(ss_map_add_box(walled->map, (ss_box){-5, 55, 5, 65}, &err));
    double half_lost = predict(walled);
    cr_expect_float_eq(half_lost, (1 + walker) / 2, 1e-3);
}

Test(traits, extreme_sizes_and_speeds_give_a_prediction_in_range)
{
    const double extremes[] = {1e-3, 0.5, 1e3};
    for (size_t i = 0; i < 9; i++) {
        ss_scenario *scenario = pair((ss_vec2){5, 0}, (ss_vec2){-5, 0});
        ss_agent agent = ss_agent_defaults((ss_vec2){0, -1});
        agent.radius = extremes[i / 3];
        agent.speed = extremes[i % 3];
        ss_goal goal = {ss_box_at((ss_vec2){0, 3 * agent.radius}), NAN};
        SS_ASSERT_OK(ss_scenario_add_agent(scenario, agent, &goal, 1, &err));
        double value = predict(scenario);
        /* Walking at 1 mm/s or 1 km/s wastes nearly all of one agent's effort. */
        cr_expect(value > (i % 3 == 1 ? 0 : 0.33) && value < 1, "%zu: %g", i, value);
    }
}

Test(traits, the_reasons_add_up_and_name_only_what_is_there)
{
    ss_scenario *scenario = pair((ss_vec2){0, -5}, (ss_vec2){0, 5});
    ss_reasons reasons;
    SS_ASSERT_OK(ss_scenario_plan(scenario, &err));
    SS_ASSERT_OK(ss_reasons_find(&predictor, scenario, &reasons, &err));
    cr_expect_eq(reasons.predicted, predict(scenario));
    cr_expect_float_eq(reasons.causes[SS_CAUSE_CROSSING], reasons.predicted - reasons.walking,
                       1e-7);
    cr_expect_gt(reasons.causes[SS_CAUSE_CROSSING], 0.005);

    scenario = motley(13, 9, still);
    SS_ASSERT_OK(ss_scenario_plan(scenario, &err));
    SS_ASSERT_OK(ss_reasons_find(&predictor, scenario, &reasons, &err));
    double sum = reasons.stranded + reasons.walking;
    for (size_t cause = 0; cause < SS_CAUSE_COUNT; cause++)
        sum += reasons.causes[cause];
    double whole = predict(scenario);
    cr_expect_float_eq(sum, whole, 1e-12);
}

static double predict_with(float *weight, float value)
{
    float was = *weight;
    double predicted = 0;
    *weight = value;
    cr_assert(ss_model_apply(predictor.model, &predictor.traits, &predictor.activity, &predicted));
    *weight = was;
    return predicted;
}

Test(traits, the_gradient_matches_finite_differences)
{
    size_t count = ss_layer_start(SS_LAYER_COUNT);
    float *gradient = calloc(2 * count, sizeof *gradient);
    float *weights = ((ss_model *)predictor.model)->weights;
    predict(motley(13, 5, still));
    ss_model_transpose(predictor.model, gradient + count);
    ss_model_add_gradient(gradient + count, &predictor.traits, &predictor.activity, 1, gradient);
    for (size_t layer = 0; layer < SS_LAYER_COUNT; layer++) {
        double size = 0, error = 0;
        for (size_t i = ss_layer_start(layer); i < ss_layer_start(layer + 1); i += 7) {
            const float step = 1e-3F;
            double slope = (predict_with(&weights[i], weights[i] + step) -
                            predict_with(&weights[i], weights[i] - step)) /
                           (2 * step);
            size += fabs(slope);
            error += fabs(slope - gradient[i]);
        }
        cr_expect_lt(error, 0.03 * size, "%s: %g of %g", ss_layers[layer].name, error, size);
    }
    free(gradient);
}

Test(matrix, products_have_the_bits_of_plain_sums)
{
    enum { ROWS = 7, INNER = 19, WIDTH = 35 };
    float a[INNER][ROWS], b[INNER][WIDTH], sums[ROWS][WIDTH] = {{0}};
    ss_pcg random = ss_pcg_seeded(1, 2);
    for (size_t k = 0; k < INNER; k++)
        for (size_t i = 0; i < WIDTH; i++) {
            a[k][i % ROWS] = (float)ss_test_uniform(&random, -1, 1);
            b[k][i] = (float)ss_test_uniform(&random, -1, 1);
        }
    ss_matrix_add_product(&(ss_matrix){(float *)a, ROWS, INNER, 1, ROWS}, (float *)b, WIDTH,
                          (float *)sums);
    for (size_t row = 0; row < ROWS; row++)
        for (size_t column = 0; column < WIDTH; column++) {
            float sum = 0;
            for (size_t k = 0; k < INNER; k++)
                sum += a[k][row] * b[k][column];
            cr_expect_eq(sums[row][column], sum);
        }
}

Test(agreement, a_case_worked_on_paper)
{
    /* The guess ties the upper half. Of those ten, a tenth keeps two and a quarter five. Its ranks
     * are 5 off their mean and the truth's have a variance of 399 / 12, with a covariance of 25. */
    double truth[20], guess[20];
    for (int i = 0; i < 20; i++) {
        truth[i] = i * i;
        guess[i] = i >= 10;
    }
    ss_agreement found;
    SS_ASSERT_OK(ss_agreement_find(guess, truth, 20, &found, &err));
    cr_expect_float_eq(found.spearman, 5 / sqrt(399.0 / 12), 1e-12);
    cr_expect_float_eq(found.caught_by_tenth, 0.2, 1e-12);
    cr_expect_float_eq(found.caught_by_quarter, 0.5, 1e-12);
    SS_ASSERT_OK(ss_agreement_find(guess, truth, 10, &found, &err));
    cr_expect(isnan(found.spearman));
}
