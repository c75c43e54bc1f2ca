/* Each of a grid of commands is simulated for a short time, within the robot's limits, and the one
 * of least cost is taken. The cost weighs the ground gained against collisions and narrow gaps. */
#include "robot/episode/dynamic_window.h"

#include "core/base/array.h"
#include "core/map/obstacle.h"
#include "core/math/trig.h"
#include "robot/model/nearest.h"

enum { PEOPLE = 10, WALLS = 16, STEPS = 12, TURNING_STEPS = 3, WALL_STEPS = 5 };

static const double STEP = 0.2;    /* s between the predicted positions */
static const double SIGHT = 8;     /* m within which people count */
static const double FACING = 0.15; /* the cost of a unicycle that ends facing backward */

/* The cost of a gap in one step. It rises from 0 at `margin` + `comfort` to `near` at `margin`. A
 * narrower gap counts as a collision, which costs `collision`, and more with its depth. */
typedef struct caution {
    double margin, comfort; /* m */
    double near, collision;
} caution;

static const caution OF_PEOPLE = {0.1, 0.5, 0.6, 1}, OF_WALLS = {0.01, 0.1, 0.5, 10};
static const double DOUBLING_DEPTH = 0.05; /* m at which a collision costs twice as much */

/* Everything is relative to the robot's position, in the scenario's axes. */
typedef struct surroundings {
    const ss_robot_episode *episode;
    ss_robot_limits limits;
    ss_vec2 target;
    bool target_is_goal;
    ss_body people[PEOPLE];
    size_t people_count;
    /* A wall is a segment with a radius, so a circle is one of no length. Nearest first. */
    struct wall {
        ss_segment segment;
        double radius, distance;
    } walls[WALLS];
    size_t wall_count;
    double wall_range; /* m */
} surroundings;

static void offer_wall(surroundings *s, ss_segment segment, double radius)
{
    ss_vec2 origin = s->episode->bodies[0].position;
    segment = (ss_segment){ss_sub(segment.from, origin), ss_sub(segment.to, origin)};
    double distance = ss_length(ss_segment_offset(segment, (ss_vec2){0, 0})) - radius;
    if (distance >= (s->wall_count < WALLS ? s->wall_range : s->walls[WALLS - 1].distance))
        return;
    size_t at = s->wall_count < WALLS ? s->wall_count++ : WALLS - 1;
    for (; at > 0 && s->walls[at - 1].distance > distance; at--)
        s->walls[at] = s->walls[at - 1];
    s->walls[at] = (struct wall){segment, radius, distance};
}

static bool offer_obstacle(void *context, size_t number)
{
    surroundings *s = context;
    const ss_map *map = s->episode->scenario->map;
    const ss_obstacle *obstacle = &map->obstacles[number];
    if (obstacle->shape == SS_SHAPE_CIRCLE) {
        ss_circle circle = ss_obstacle_circle(obstacle);
        offer_wall(s, (ss_segment){circle.centre, circle.centre}, circle.radius);
    }
    for (size_t edge = 0; edge < ss_obstacle_edge_count(obstacle); edge++)
        offer_wall(s, ss_obstacle_edge(map, obstacle, edge), 0);
    return true;
}

static void survey(surroundings *s, const ss_robot_episode *episode)
{
    const ss_body *robot = episode->bodies, *nearest[PEOPLE];
    s->episode = episode;
    s->limits = episode->limits;
    if (isinf(s->limits.speed))
        s->limits.speed = episode->scenario->agents[0].speed;
    s->target = ss_sub(episode->path_point, robot->position);
    s->target_is_goal = ss_distance(episode->path_point, episode->goal) < robot->radius;
    /* A path goes on past its next turn, so the robot must not slow down for it. */
    double distance = ss_length(s->target), horizon = s->limits.speed * STEPS * STEP;
    if (!s->target_is_goal && distance > 0 && distance < horizon)
        s->target = ss_scale(s->target, horizon / distance);
    s->people_count =
        ss_nearest_people(robot, episode->bodies, episode->body_count, SIGHT, PEOPLE, nearest);
    for (size_t i = 0; i < s->people_count; i++) {
        s->people[i] = *nearest[i];
        s->people[i].position = ss_sub(nearest[i]->position, robot->position);
    }
    s->wall_count = 0;
    s->wall_range =
        robot->radius + OF_WALLS.margin + OF_WALLS.comfort + s->limits.speed * WALL_STEPS * STEP;
    ss_map_visit(episode->scenario->map, ss_box_grow(ss_box_at(robot->position), s->wall_range),
                 offer_obstacle, s);
}

/* The least gap (m) to a person during the step that begins at `time`. */
static double gap_to_people(const surroundings *s, ss_segment step, double time)
{
    double gap = INFINITY;
    for (const ss_body *person = s->people; person < s->people + s->people_count; person++) {
        ss_segment relative = {ss_point_along(step.from, person->velocity, -time),
                               ss_point_along(step.to, person->velocity, -time - STEP)};
        gap =
            ss_min(gap, ss_length(ss_segment_offset(relative, person->position)) - person->radius);
    }
    return gap - s->episode->bodies[0].radius;
}

static double gap_to_walls(const surroundings *s, ss_vec2 place)
{
    double gap = INFINITY;
    for (const struct wall *wall = s->walls; wall < s->walls + s->wall_count; wall++)
        gap = ss_min(gap, ss_length(ss_segment_offset(wall->segment, place)) - wall->radius);
    return gap - s->episode->bodies[0].radius;
}

/* `weight` falls from 1 as the prediction grows less certain. */
static double gap_cost(double gap, const caution *of, double weight)
{
    double spare = gap - of->margin, closeness = ss_max(1 - spare / of->comfort, 0);
    return spare < 0 ? of->collision * (1 - spare / DOUBLING_DEPTH) * weight * weight
                     : of->near * closeness * closeness * weight;
}

static double cost_of(const surroundings *s, ss_robot_command command)
{
    ss_robot_motion motion = s->episode->motion;
    ss_vec2 place = {0, 0};
    double risk = 0, remaining = 0, start = ss_length(s->target);
    for (int step = 0; step < STEPS; step++) {
        if (step == TURNING_STEPS)
            command.turn_rate = 0;
        ss_vec2 before = motion.velocity;
        ss_motion_follow(&motion, &s->limits, command, STEP);
        ss_segment way = {place, ss_point_along(place, ss_add(before, motion.velocity), STEP / 2)};
        place = way.to;
        risk += gap_cost(gap_to_people(s, way, step * STEP), &OF_PEOPLE, 1 - (double)step / STEPS);
        if (step < WALL_STEPS)
            risk += gap_cost(gap_to_walls(s, place), &OF_WALLS, 1 - (double)step / WALL_STEPS);
        double distance = ss_distance(place, s->target);
        if (s->target_is_goal && distance < s->episode->bodies[0].radius)
            break;
        remaining += distance;
    }
    /* This is -1 for a straight run at top speed, and 0 for standing still. */
    double loss = (remaining / STEPS - start) / (s->limits.speed * STEP * (STEPS + 1) / 2);
    ss_vec2 onward = ss_into_frame(s->target, motion.heading);
    return risk + loss + (s->limits.unicycle && start > 0 ? FACING * (1 - onward.x / start) : 0);
}

ss_robot_command ss_dynamic_window(const ss_robot_episode *episode)
{
    /* Shares of the top speed, and of the top turn rate or of half a turn. */
    static const double speeds[] = {1, 0.6, 0.25, 0, -0.6};
    static const double turns[] = {0,    -0.06, 0.06,  -0.16, 0.16, -0.3, 0.3,
                                   -0.5, 0.5,   -0.75, 0.75,  -1,   1};
    surroundings s;
    survey(&s, episode);
    ss_robot_command best = {0};
    double least = INFINITY, toward = ss_angle(s.target);
    for (size_t i = 0; i < SS_COUNT(speeds); i++)
        for (size_t k = 0; k < SS_COUNT(turns); k++) {
            /* A holonomic robot stops in one way only, and has no reverse. */
            if (!s.limits.unicycle && (speeds[i] < 0 || (speeds[i] == 0 && k > 0)))
                continue;
            double speed = speeds[i] * s.limits.speed;
            ss_robot_command command = {ss_scale(ss_direction(toward + turns[k] * M_PI), speed),
                                        speed, turns[k] * s.limits.turn_rate};
            double cost = cost_of(&s, command);
            if (cost < least) {
                least = cost;
                best = command;
            }
        }
    return best;
}
