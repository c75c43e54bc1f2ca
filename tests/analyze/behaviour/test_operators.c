/* The operators against brute force, on random values with NANs, as lanes are assigned and
 * freed. */
#include "analyze/behaviour/state/tick_state.h"
#include "core/base/array.h"
#include "tests/support/behaviour_support.h"

#include <stdlib.h>

enum { TICKS = 160, LANES = SS_LANE_STEP };

static bool agrees(double got, double expected, double tolerance)
{
    return isnan(expected) ? isnan(got) : got == expected || fabs(got - expected) <= tolerance;
}

/* `life` holds a lane's values up to the present one. */
static double brute_window(ss_op op, double window, const double *life, size_t count)
{
    bool whole_life = isinf(window);
    size_t length = whole_life || window > (double)count ? count : (size_t)window, known = 0;
    double sum = 0, low = NAN, high = NAN, first = NAN;
    for (size_t i = count - length; i < count; i++)
        if (!isnan(life[i])) {
            first = known++ ? first : life[i];
            sum += life[i];
            low = fmin(low, life[i]);
            high = fmax(high, life[i]);
        }
    if (op == SS_OP_AGO)
        return whole_life ? first : length < count ? life[count - 1 - length] : NAN;
    if (op == SS_OP_SUM)
        return sum;
    if (!whole_life && (double)known < window)
        return NAN;
    return op == SS_OP_MEAN ? sum / (double)known : op == SS_OP_LOWEST ? low : high;
}

/* A swing is a move of `size` against the last one, from the furthest value since that. */
static double brute_swing(double size, const double *life, size_t count)
{
    size_t from = 0;
    double way = 0, swung = 0;
    for (size_t now = 0; now < count; now++) {
        swung = 0;
        for (size_t i = from; i < now; i++) {
            double move = life[now] - life[i];
            if (fabs(move) >= size && move * way <= 0) {
                swung = way != 0;
                way = move;
                from = now;
                break;
            }
        }
    }
    return swung;
}

static double brute(const ss_rule_term *term, const double *life, size_t count)
{
    size_t back = 0;
    if (term->op == SS_OP_HOLD) {
        while (back + 1 < count && isnan(life[count - 1 - back]))
            back++;
        return life[count - 1 - back];
    }
    if (term->op == SS_OP_STREAK) {
        while (back < count && fabs(life[count - 1 - back]) > 0)
            back++;
        return (double)back;
    }
    return term->op == SS_OP_SWINGS ? brute_swing(term->number, life, count)
                                    : brute_window(term->op, term->number, life, count);
}

static void check_past_with(ss_past_kernel *kernel, ss_rule_term term)
{
    double *memory = calloc(ss_past_rows(&term) * LANES, sizeof *memory), lives[LANES][TICKS];
    double age[LANES], in[LANES], out[LANES];
    size_t wrong = 0, lengths[LANES] = {0};
    for (uint64_t tick = 0; tick < TICKS; tick++) {
        for (int lane = 0; lane < LANES; lane++) {
            if (ss_test_jitter((double)tick, lane) > 1 - 0.02 * lane)
                lengths[lane] = 0;
            double value = round(4 * ss_test_jitter((double)tick, 10 + lane)) / 3;
            bool hole = lane % 2 && ss_test_jitter((double)tick, 20 + lane) > 0.9;
            age[lane] = (double)lengths[lane];
            in[lane] = lives[lane][lengths[lane]++] = hole ? NAN : value;
        }
        kernel(&term, &(ss_past){memory, LANES, LANES, age, tick}, in, out);
        for (int lane = 0; lane < LANES; lane++)
            wrong += !agrees(out[lane], brute(&term, lives[lane], lengths[lane]), 1e-12);
    }
    cr_expect_eq(wrong, 0, "operation %d over %g: %zu wrong", term.op, term.number, wrong);
    free(memory);
}

static void check_past(ss_rule_term term)
{
    ss_row_kernel widest;
    SS_ASSERT_OK(ss_row_kernel_choose(&widest, &err));
    check_past_with(ss_past_baseline, term);
    check_past_with(widest.past, term);
}

Test(operators, those_of_the_past_equal_brute_force)
{
    static const double windows[] = {1, 2, 3, 7, 16, 45, INFINITY};
    for (ss_op op = SS_OP_AGO; op <= SS_OP_HIGHEST; op++)
        for (size_t i = 0; i < SS_COUNT(windows); i++)
            check_past((ss_rule_term){.op = op, .number = windows[i]});
    check_past((ss_rule_term){.op = SS_OP_HOLD});
    check_past((ss_rule_term){.op = SS_OP_STREAK});
    check_past((ss_rule_term){.op = SS_OP_SWINGS, .number = 0.5});
    check_past((ss_rule_term){.op = SS_OP_SWINGS, .number = 1.5});
}

Test(operators, the_angle_is_the_c_librarys)
{
    for (int i = 0; i < 500; i++) {
        double x[2] = {ss_test_jitter(i, 0), i % 3 - 1};
        double y[2] = {ss_test_jitter(i, 1), i % 5 - 2}, out[2];
        ss_instant_baseline(SS_OP_ANGLE, out, x, y, y, 2);
        for (int k = 0; k < 2; k++)
            cr_assert(agrees(out[k], x[k] != 0 || y[k] != 0 ? atan2(y[k], x[k]) * 180 / M_PI : NAN,
                             1e-6));
    }
}

/* ---- Whole expressions, on a wandering crowd ---- */

enum { CROWD = 40, FRAMES = 70 };

#define TICK 0.05

static ss_vec2 wander(double t, int who, double k)
{
    double spread = who < CROWD - 2 ? k : 40 * k; /* two are far off */
    return (ss_vec2){spread * ss_test_jitter(0, who) + sin(t * (1 + who % 5)),
                     4 + spread * ss_test_jitter(1, who) + t * cos(who + t)};
}

static ss_vec2 at(int frame, int who)
{
    return wander(frame * TICK, who, 5);
}

static ss_vec2 velocity_at(int frame, int who)
{
    return ss_scale(ss_sub(at(frame, who), at(frame - 10, who)), 2);
}

static double speed_at(int frame, int who)
{
    return ss_length(velocity_at(frame, who));
}

/* Of the speed and x over the last second; `power` picks a variance or the covariance. */
static double moment(int frame, int who, int power)
{
    double mean_speed = 0, mean_x = 0, sum = 0;
    for (int i = frame - 19; i <= frame; i++) {
        mean_speed += speed_at(i, who) / 20;
        mean_x += at(i, who).x / 20;
    }
    for (int i = frame - 19; i <= frame; i++)
        sum += pow(speed_at(i, who) - mean_speed, power) * pow(at(i, who).x - mean_x, 2 - power);
    return sum / 20;
}

#define ORACLE(name) static double name(int frame, int who)

ORACLE(variance)
{
    return moment(frame, who, 2);
}

ORACLE(correlation)
{
    return moment(frame, who, 1) / sqrt(moment(frame, who, 2) * moment(frame, who, 0));
}

ORACLE(nested)
{
    double most = -INFINITY;
    for (int i = frame - 5; i <= frame; i++)
        most = fmax(most, (variance(i, who) - variance(i - 4, who)) / 0.2);
    return most;
}

ORACLE(colinearity)
{
    return ss_dot(velocity_at(frame, who), at(frame, who)) / speed_at(frame, who) /
           ss_length(at(frame, who));
}

ORACLE(nearest)
{
    double least = INFINITY;
    for (int other = 0; other < CROWD; other++)
        if (other != who)
            least = fmin(least, ss_distance(at(frame, who), at(frame, other)));
    return least;
}

ORACLE(penetration)
{
    return fmax(0, fmax(0.5 - nearest(frame, who), 0.25 - fmax(at(frame, who).y, 0)));
}

ORACLE(flow)
{
    double sum = 0, count = 0;
    for (int other = 0; other < CROWD; other++)
        if (ss_distance(at(frame, who), at(frame, other)) <= 2) {
            sum += velocity_at(frame, other).x;
            count++;
        }
    return sum / count + count / (4 * M_PI);
}

ORACLE(in_box)
{
    double count = 0 * who;
    for (int other = 0; other < CROWD; other++)
        count += ss_boxes_meet(ss_box_at(at(frame, other)), (ss_box){-2, 1, 3, 5});
    return count / 20;
}

static bool touches(int frame, int who, int other)
{
    return other == who ? at(frame, who).y < 0.249
                        : ss_distance(at(frame, who), at(frame, other)) < 0.499;
}

ORACLE(collisions)
{
    double count = 0;
    for (int i = 0; i <= frame; i++)
        for (int other = 0; other < CROWD; other++)
            count += touches(i, who, other) && (i == 0 || !touches(i - 1, who, other));
    return count;
}

ORACLE(path_length)
{
    double length = 0;
    for (int i = 1; i <= frame; i++)
        length += ss_distance(at(i - 1, who), at(i, who));
    return length;
}

ORACLE(angular_velocity)
{
    ss_vec2 before = velocity_at(frame - 1, who), now = velocity_at(frame, who);
    return atan2(ss_cross(before, now), ss_dot(before, now)) * 180 / M_PI / TICK;
}

ORACLE(energy)
{
    return 35 * pow(speed_at(frame, who), 2) +
           2 * ss_distance(velocity_at(frame, who), velocity_at(frame - 10, who));
}

typedef struct probe {
    ss_tick_state state;
    uint32_t term;
    double (*oracle)(int frame, int who);
    size_t checked, wrong;
} probe;

static ss_status check_tick(void *context, ss_error *err)
{
    probe *p = context;
    const ss_clock *clock = &p->state.clock;
    SS_TRY(ss_tick_state_measure(&p->state, err));
    for (size_t lane = 0; clock->now >= 40 && clock->now % 6 == 0 && lane < CROWD; lane++) {
        int who = (int)clock->stays[lane].id;
        if (!clock->present[lane] || at((int)clock->now, who).y < -4)
            continue;
        p->checked++;
        p->wrong += !agrees(ss_lanes_row(&p->state.agents, p->term)[lane],
                            p->oracle((int)clock->now, who), 1e-4);
    }
    return SS_OK;
}

static void check_metric(const char *metric, double (*oracle)(int frame, int who))
{
    ss_rules *rules = ss_test_rules(ss_test_format("sketch probe curve %s: 0 0, 1 1", metric));
    ss_trajectory film = ss_test_film(
        (ss_test_play){wander, CROWD, FRAMES * TICK, 5, .has_wall = true}, SS_TEST_PLAIN_CAMERA);
    probe p = {.state = {.map = film.map, .range = -1}, rules->patterns[0].curve, oracle};
    p.state.clock =
        (ss_clock){.tick = TICK, .longest_gap = 1, .on_tick = check_tick, .context = &p};
    bool wanted[SS_MAX_TERMS] = {0};
    wanted[p.term] = true;
    SS_ASSERT_OK(ss_tick_state_plan(&p.state, &rules->program, wanted, &err));
    ss_frames *frames = NULL;
    SS_ASSERT_OK(ss_frames_replay(&film, NULL, &frames, &err));
    for (ss_frame frame = {.count = 1}; frame.count > 0;) {
        SS_ASSERT_OK(ss_frames_next(frames, &frame, &err));
        SS_ASSERT_OK(ss_clock_feed(&p.state.clock, &frame, &err));
    }
    cr_expect(p.checked > 150 && p.wrong == 0, "%s: %zu of %zu wrong", metric, p.wrong, p.checked);
    ss_frames_close(frames);
    ss_tick_state_free(&p.state);
    ss_trajectory_free(&film);
    ss_rules_free(rules);
}

Test(operators, metrics_and_nested_operators_equal_brute_force)
{
    check_metric("var(speed, 1)", variance);
    check_metric("corr(speed, x, 1)", correlation);
    check_metric("highest(derivative(var(speed, 1), 0.2), 0.3)", nested);
    check_metric("col(velocity, position)", colinearity);
    check_metric("agent_distance", nearest);
    check_metric("penetration", penetration);
    check_metric("x_of(flow(2)) + density(2)", flow);
    check_metric("density_in(-2, 1, 3, 5)", in_box);
    check_metric("collisions", collisions);
    check_metric("path_length", path_length);
    check_metric("turn_of(velocity) / tick", angular_velocity);
    check_metric("kinetic_energy + length(acceleration)", energy);
}

/* The ticks on which a pair has been within 3 m for half a second, and nearer than 1.5 on average.
 */
static size_t brute_pair_ticks(void)
{
    size_t ticks = 0;
    for (int a = 0; a < CROWD; a++)
        for (int b = 0; b < a; b++)
            for (int frame = 9; frame <= FRAMES; frame++) {
                double sum = 0;
                for (int i = frame - 9; i <= frame && sum < 15; i++) {
                    double distance = ss_distance(at(i, a), at(i, b));
                    sum += distance <= 3 ? distance : INFINITY;
                }
                ticks += sum < 15;
            }
    return ticks;
}

Test(operators, windows_over_pairs_equal_brute_force)
{
    ss_rules *rules = ss_test_rules("rule close(a, b) pause 0: mean(distance(a, b), 0.5) < 1.5");
    ss_episodes found =
        ss_test_detect(rules, ss_test_film((ss_test_play){wander, CROWD, FRAMES * TICK, .k = 5},
                                           SS_TEST_PLAIN_CAMERA));
    size_t ticks = 0;
    for (size_t i = 0; i < found.count; i++)
        ticks += (size_t)lround((found.items[i].end - found.items[i].start) / TICK) + 1;
    cr_expect_gt(ticks, 1000);
    cr_expect_eq(ticks, 2 * brute_pair_ticks());
    free(found.items);
    ss_rules_free(rules);
}
