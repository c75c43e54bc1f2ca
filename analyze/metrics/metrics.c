#include "analyze/metrics/metrics.h"

#include "core/math/trig.h"

#include <stdlib.h>

/* Smaller changes than these come from the rounding of positions in a file. */
#define LEAST_TURN_RATE 1.0     /* deg/s: a slower turn has no sign */
#define LEAST_SPEED_CHANGE 0.01 /* m/s^2: likewise */

const ss_metric_info ss_metric_infos[SS_METRIC_COUNT] = {
    [SS_METRIC_ARRIVED] = {"arrived", "", 0},
    [SS_METRIC_COLLISIONS] = {"collisions", "", 0},
    [SS_METRIC_TIME] = {"time", "s", 2},
    [SS_METRIC_ENERGY] = {"energy", "", 1},
    [SS_METRIC_DISTANCE] = {"distance", "m", 2},
    [SS_METRIC_MAX_SPEED] = {"max_speed", "m/s", 2},
    [SS_METRIC_QUALITY] = {"quality", "", 3},
    [SS_METRIC_MAX_COLLISION_TIME] = {"max_collision_time", "s", 2},
    [SS_METRIC_MAX_PENETRATION] = {"max_penetration", "m", 3},
    [SS_METRIC_TURN] = {"turn", "deg", 1},
    [SS_METRIC_MEAN_TURN_RATE] = {"mean_turn_rate", "deg/s", 1},
    [SS_METRIC_MAX_TURN_RATE] = {"max_turn_rate", "deg/s", 1},
    [SS_METRIC_MAX_WINDOW_TURN] = {"max_window_turn", "deg", 1},
    [SS_METRIC_TURN_REVERSALS] = {"turn_reversals", "", 0},
    [SS_METRIC_MEAN_SPEED] = {"mean_speed", "m/s", 2},
    [SS_METRIC_MAX_WINDOW_DISTANCE] = {"max_window_distance", "m", 2},
    [SS_METRIC_MIN_WINDOW_DISTANCE] = {"min_window_distance", "m", 2},
    [SS_METRIC_SPEED_CHANGE] = {"speed_change", "m/s", 2},
    [SS_METRIC_MEAN_SPEED_CHANGE] = {"mean_speed_change", "m/s^2", 2},
    [SS_METRIC_MAX_SPEED_CHANGE] = {"max_speed_change", "m/s^2", 2},
    [SS_METRIC_MAX_WINDOW_SPEED_CHANGE] = {"max_window_speed_change", "m/s", 2},
    [SS_METRIC_SPEED_REVERSALS] = {"speed_reversals", "", 0},
    [SS_METRIC_ACCELERATION] = {"acceleration", "m/s", 2},
    [SS_METRIC_MEAN_ACCELERATION] = {"mean_acceleration", "m/s^2", 2},
    [SS_METRIC_MAX_ACCELERATION] = {"max_acceleration", "m/s^2", 2},
    [SS_METRIC_MAX_WINDOW_ACCELERATION] = {"max_window_acceleration", "m/s", 2},
    [SS_METRIC_DURATION] = {"duration", "s", 2},
    [SS_METRIC_EFFORT] = {"effort", "J/kg", 1},
    [SS_METRIC_PLACE] = {"place", "", 0}};

/* What is summed over the steps. Each gives the same four metrics. */
enum { TURN, DISTANCE, SPEED_CHANGE, ACCELERATION, SUMS };

static const struct {
    ss_metric total, mean, most, most_in_window;
} metrics_of[SUMS] = {
    {SS_METRIC_TURN, SS_METRIC_MEAN_TURN_RATE, SS_METRIC_MAX_TURN_RATE, SS_METRIC_MAX_WINDOW_TURN},
    {SS_METRIC_DISTANCE, SS_METRIC_MEAN_SPEED, SS_METRIC_MAX_SPEED, SS_METRIC_MAX_WINDOW_DISTANCE},
    {SS_METRIC_SPEED_CHANGE, SS_METRIC_MEAN_SPEED_CHANGE, SS_METRIC_MAX_SPEED_CHANGE,
     SS_METRIC_MAX_WINDOW_SPEED_CHANGE},
    {SS_METRIC_ACCELERATION, SS_METRIC_MEAN_ACCELERATION, SS_METRIC_MAX_ACCELERATION,
     SS_METRIC_MAX_WINDOW_ACCELERATION}};

typedef struct totals {
    double of[SUMS];
} totals;

typedef struct sign_count {
    int sign;
    double reversals;
} sign_count;

/* The running totals while a track's samples are read in order. */
typedef struct accumulator {
    totals sum, most_rate;
    double energy;
    ss_vec2 velocity, facing;
    double speed, step; /* of the last step, which is 0 s before the first */
    sign_count turning, speed_change;
} accumulator;

static void note_sign(sign_count *count, double rate, double least)
{
    int sign = (rate > least) - (rate < -least);
    count->reversals += sign * count->sign < 0;
    count->sign = sign ? sign : count->sign;
}

static void add(accumulator *g, int sum, double amount, double seconds)
{
    g->sum.of[sum] += amount;
    g->most_rate.of[sum] = ss_max(g->most_rate.of[sum], amount / seconds);
}

static void turn_to(accumulator *g, ss_vec2 facing, double seconds)
{
    if (isnan(facing.x))
        return;
    if (!isnan(g->facing.x)) {
        ss_vec2 turn = {ss_dot(g->facing, facing), ss_cross(g->facing, facing)};
        double degrees = ss_angle(turn) * (180 / M_PI);
        add(g, TURN, fabs(degrees), seconds);
        note_sign(&g->turning, degrees / seconds, LEAST_TURN_RATE);
    }
    g->facing = facing;
}

static void take_step(accumulator *g, const ss_sample *from, const ss_sample_aim *facing)
{
    double step = from[1].time - from->time;
    ss_vec2 velocity = ss_scale(ss_sub(from[1].position, from->position), 1 / step);
    double speed = ss_length(velocity);
    add(g, DISTANCE, speed * step, step);
    g->energy += SS_ENERGY_RATE * speed * speed / 2 * step;
    if (g->step > 0) {
        double between = (step + g->step) / 2; /* s from the middle of one step to the next's */
        add(g, SPEED_CHANGE, fabs(speed - g->speed), between);
        add(g, ACCELERATION, ss_distance(velocity, g->velocity), between);
        note_sign(&g->speed_change, (speed - g->speed) / between, LEAST_SPEED_CHANGE);
    }
    if (facing)
        turn_to(g, facing->facing, step);
    else if (speed >= SS_LEAST_TRAVEL_SPEED)
        turn_to(g, velocity, step);
    g->velocity = velocity;
    g->speed = speed;
    g->step = step;
}

/* What changed during a gap is neither a turn nor an acceleration. */
static void start_afresh(accumulator *g, ss_vec2 facing)
{
    g->facing = facing;
    g->step = 0;
    g->turning.sign = g->speed_change.sign = 0;
}

static bool has_facing(const ss_track *track)
{
    for (size_t i = 0; track->aims && i < track->count; i++)
        if (!isnan(track->aims[i].facing.x))
            return true;
    return false;
}

/* Each window ends on a sample, and includes a proportional part of the step in which it begins.
 * None reaches across a gap. */
static void measure_windows(const ss_track *track, const totals *sums, double *of)
{
    const ss_sample *samples = track->samples;
    for (int s = 0; s < SUMS; s++)
        of[metrics_of[s].most_in_window] = NAN;
    of[SS_METRIC_MIN_WINDOW_DISTANCE] = NAN;
    for (size_t last = 1, first = 0; last < track->count; last++) {
        double begin = samples[last].time - SS_METRIC_WINDOW;
        if (ss_track_has_gap(track, last - 1))
            first = last;
        if (begin < samples[first].time && !ss_same_time(begin, samples[first].time))
            continue;
        while (samples[first + 1].time <= begin)
            first++;
        double share = ss_max(begin - samples[first].time, 0) /
                       (samples[first + 1].time - samples[first].time);
        for (int s = 0; s < SUMS; s++) {
            double before = sums[first].of[s] + share * (sums[first + 1].of[s] - sums[first].of[s]);
            double within = sums[last].of[s] - before, *most = &of[metrics_of[s].most_in_window];
            *most = ss_max(*most, within); /* ss_max and ss_min ignore a NAN first argument */
            if (s == DISTANCE)
                of[SS_METRIC_MIN_WINDOW_DISTANCE] =
                    ss_min(of[SS_METRIC_MIN_WINDOW_DISTANCE], within);
        }
    }
}

ss_status ss_measure_motion(const ss_track *track, ss_metrics *metrics, ss_error *err)
{
    totals *sums = calloc(track->count, sizeof *sums);
    if (!sums)
        return ss_fail_memory(err);
    const ss_sample_aim *facings = has_facing(track) ? track->aims : NULL;
    accumulator g = {.facing = facings ? facings[0].facing : SS_UNKNOWN_VEC2};
    double away = 0; /* s */
    for (size_t i = 1; i < track->count; i++) {
        if (ss_track_has_gap(track, i - 1)) {
            away += track->samples[i].time - track->samples[i - 1].time;
            start_afresh(&g, facings ? facings[i].facing : SS_UNKNOWN_VEC2);
        } else {
            take_step(&g, &track->samples[i - 1], facings ? &facings[i] : NULL);
        }
        sums[i] = g.sum;
    }
    double *of = metrics->of;
    double duration = track->samples[track->count - 1].time - track->samples[0].time - away;
    duration = away > 0 && ss_same_time(duration, 0) ? 0 : duration;
    of[SS_METRIC_DURATION] = duration;
    of[SS_METRIC_ENERGY] = g.energy;
    of[SS_METRIC_TURN_REVERSALS] = g.turning.reversals;
    of[SS_METRIC_SPEED_REVERSALS] = g.speed_change.reversals;
    for (int s = 0; s < SUMS; s++) {
        of[metrics_of[s].total] = g.sum.of[s];
        of[metrics_of[s].mean] = duration > 0 ? g.sum.of[s] / duration : NAN;
        of[metrics_of[s].most] = g.most_rate.of[s];
    }
    measure_windows(track, sums, of);
    free(sums);
    return SS_OK;
}
