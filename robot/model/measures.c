#include "robot/model/measures.h"

#include "core/map/obstacle.h"
#include "core/motion/outcome.h"

#define SHARE(key)                                                                                 \
    {                                                                                              \
        .name = (key), .type = SS_COLUMN_REAL, .decimals = 1, .percent = true                      \
    }
#define REAL(key, title)                                                                           \
    {                                                                                              \
        .name = (key), .type = SS_COLUMN_REAL, .decimals = 2, .heading = (title)                   \
    }

const ss_robot_measure_kind ss_robot_measures[SS_ROBOT_MEASURES] = {
    [SS_ROBOT_SUCCESS] = {SHARE("success"), NULL},
    [SS_ROBOT_COLLISION] = {SHARE("collision"), NULL},
    [SS_ROBOT_TIMEOUT] = {SHARE("timeout"), NULL},
    [SS_ROBOT_SPL] = {REAL("spl", "SPL"), NULL},
    [SS_ROBOT_TIME] = {REAL("time", "time"), "s"},
    [SS_ROBOT_LEAST_DISTANCE] = {REAL("least_distance", "nearest"), "m"},
    [SS_ROBOT_PERSONAL_SPACE] = {REAL("personal_space", "close"), "s"},
    [SS_ROBOT_JERK] = {REAL("jerk", "jerk"), "m/s^3"},
    [SS_ROBOT_DELAY] = {REAL("delay", "delay"), "s"},
};

ss_robot_tally ss_robot_tally_start(ss_vec2 velocity, double time_step)
{
    return (ss_robot_tally){
        .time_step = time_step, .least_distance = INFINITY, .velocity = velocity};
}

void ss_robot_tally_add(ss_robot_tally *tally, ss_vec2 velocity, double gap)
{
    double rate = 1 / tally->time_step;
    ss_vec2 acceleration = ss_scale(ss_sub(velocity, tally->velocity), rate);
    if (tally->steps++ > 0)
        tally->jerk += ss_distance(acceleration, tally->acceleration) * rate;
    tally->velocity = velocity;
    tally->acceleration = acceleration;
    tally->walked += ss_length(velocity) * tally->time_step;
    tally->least_distance = ss_min(tally->least_distance, gap);
    tally->personal_steps += gap < SS_PERSONAL_SPACE;
}

static bool hits_obstacle(const ss_map *map, const ss_body *robot)
{
    if (map->obstacle_count == 0)
        return false;
    if (!ss_map_disc_fits(map, robot->position, ss_collision_distance(robot->radius)))
        return true;
    /* A step that is longer than the radius can pass through a thin wall. */
    ss_vec2 step = ss_scale(robot->velocity, SS_TIME_STEP);
    ss_segment way = {ss_sub(robot->position, step), robot->position};
    return ss_length(step) > robot->radius && !ss_map_way_clear(map, way, 2 * SS_TOUCH);
}

void ss_robot_tally_add_frame(ss_robot_tally *tally, const ss_map *map, const ss_body *bodies,
                              size_t count, bool arrived)
{
    const ss_body *robot = bodies;
    double gap = INFINITY;
    for (size_t i = 1; i < count; i++)
        gap = ss_min(gap, ss_distance(bodies[i].position, robot->position) - bodies[i].radius);
    gap -= robot->radius;
    ss_robot_tally_add(tally, robot->velocity, gap);
    if (ss_is_collision(-gap) || hits_obstacle(map, robot))
        tally->end = SS_EPISODE_COLLISION;
    else if (!robot->walking)
        tally->end = arrived ? SS_EPISODE_SUCCESS : SS_EPISODE_TIMEOUT;
}

ss_robot_result ss_robot_tally_result(const ss_robot_tally *tally, double least_walk, double delay)
{
    bool success = tally->end == SS_EPISODE_SUCCESS;
    double rate = 1 / tally->time_step;
    return (ss_robot_result){{
        [SS_ROBOT_SUCCESS] = success,
        [SS_ROBOT_COLLISION] = tally->end == SS_EPISODE_COLLISION,
        [SS_ROBOT_TIMEOUT] = tally->end == SS_EPISODE_TIMEOUT,
        [SS_ROBOT_SPL] = success && tally->walked > ss_max(least_walk, 0)
                             ? ss_max(least_walk, 0) / tally->walked
                             : success,
        [SS_ROBOT_TIME] = tally->steps / rate,
        [SS_ROBOT_LEAST_DISTANCE] = isinf(tally->least_distance) ? NAN : tally->least_distance,
        [SS_ROBOT_PERSONAL_SPACE] = tally->personal_steps / rate,
        [SS_ROBOT_JERK] = tally->steps > 1 ? tally->jerk / (tally->steps - 1) : 0,
        [SS_ROBOT_DELAY] = delay,
    }};
}

double ss_people_delay(const ss_scenario *scenario, uint64_t steps, uint64_t steps_alone)
{
    if (scenario->agent_count < 2)
        return NAN;
    return ((double)steps - (double)steps_alone) * SS_TIME_STEP /
           (double)(scenario->agent_count - 1);
}

/* An early collision would flatter the time and the measures after it, so failures are left out. */
ss_robot_result ss_robot_results_mean(const ss_robot_result *results, size_t count)
{
    ss_robot_result mean;
    for (size_t measure = 0; measure < SS_ROBOT_MEASURES; measure++) {
        double sum = 0, counted = 0;
        for (size_t i = 0; i < count; i++) {
            const double *values = results[i].values;
            if (isnan(values[measure]) ||
                (measure >= SS_ROBOT_TIME && values[SS_ROBOT_SUCCESS] == 0))
                continue;
            sum += values[measure];
            counted++;
        }
        mean.values[measure] = counted > 0 ? sum / counted : NAN;
    }
    return mean;
}

void ss_robot_add_columns(ss_table *table, bool of_means)
{
    for (size_t measure = 0; measure < SS_ROBOT_MEASURES; measure++) {
        ss_column column = ss_robot_measures[measure].column;
        if (!of_means && ss_robot_measure_is_flag(measure))
            column = (ss_column){.name = column.name, .type = SS_COLUMN_INTEGER};
        ss_table_add_column(table, column);
    }
}

void ss_robot_put_result(ss_table *table, const ss_robot_result *result, bool is_mean)
{
    for (size_t measure = 0; measure < SS_ROBOT_MEASURES; measure++)
        if (!is_mean && ss_robot_measure_is_flag(measure))
            ss_table_put_integer(table, (int64_t)result->values[measure]);
        else
            ss_table_put_real(table, result->values[measure]);
}
