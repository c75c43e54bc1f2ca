#include "robot/crowdnav/world.h"

#include "core/math/geometry.h"
#include "core/math/trig.h"

enum {
    LAST_STEP = 96,     /* CrowdNav stops 1 s before its limit of 25 s */
    MOST_DRAWS = 100000 /* of one place; CrowdNav itself would draw for ever */
};

static const double RADIUS = 0.3, SPEED = 1;       /* m and m/s */
static const double CIRCLE = 4, SQUARE = 10;       /* m: a radius and a side */
static const double DISCOMFORT = 0.2;              /* m */
static const double DISCOUNT = 0.9740037464252967; /* 0.9 a second, for one step */

/* NumPy's legacy generator makes a double of 53 bits from two words. */
static double uniform(gsl_rng *twister)
{
    unsigned long high = gsl_rng_get(twister) >> 5, low = gsl_rng_get(twister) >> 6;
    return (double)(high << 26 | low) / 0x1p53;
}

/* Whether the next human would be too near to the start, or the goal, of someone placed before. */
static bool is_taken(const ss_crowdnav_world *world, ss_vec2 place, bool by_goal)
{
    for (size_t i = 0; i < world->count; i++) {
        const ss_body *other = &world->bodies[i];
        if (ss_distance(place, by_goal ? world->aims[i].goal : other->position) <
            world->bodies[world->count].radius + other->radius + DISCOMFORT)
            return true;
    }
    return false;
}

static bool place_on_circle(ss_crowdnav_world *world, gsl_rng *twister)
{
    ss_crowdnav_aim *aim = &world->aims[world->count];
    for (int draw = 0; draw < MOST_DRAWS; draw++) {
        ss_vec2 place = ss_scale(ss_direction(uniform(twister) * M_PI * 2), CIRCLE);
        place.x += (uniform(twister) - 0.5) * aim->speed;
        place.y += (uniform(twister) - 0.5) * aim->speed;
        if (is_taken(world, place, false) || is_taken(world, place, true))
            continue;
        world->bodies[world->count].position = place;
        aim->goal = ss_scale(place, -1);
        return true;
    }
    return false;
}

static bool draw_in_half_square(const ss_crowdnav_world *world, double side, bool is_goal,
                                gsl_rng *twister, ss_vec2 *place)
{
    for (int draw = 0; draw < MOST_DRAWS; draw++) {
        place->x = uniform(twister) * SQUARE * 0.5 * side;
        place->y = (uniform(twister) - 0.5) * SQUARE;
        if (!is_taken(world, *place, is_goal))
            return true;
    }
    return false;
}

static bool place_in_square(ss_crowdnav_world *world, gsl_rng *twister)
{
    double side = uniform(twister) > 0.5 ? -1 : 1;
    size_t human = world->count;
    return draw_in_half_square(world, side, false, twister, &world->bodies[human].position) &&
           draw_in_half_square(world, -side, true, twister, &world->aims[human].goal);
}

ss_status ss_crowdnav_start(ss_crowdnav_world *world, const ss_crowdnav_options *options,
                            uint32_t seed, gsl_rng *twister, ss_error *err)
{
    /* GSL replaces a seed of 0 with another. It keeps only the low 32 bits, so this avoids that. */
    gsl_rng_set(twister, (unsigned long)(seed | UINT64_C(1) << 32));
    *world = (ss_crowdnav_world){
        .bodies = {{.position = {0, -CIRCLE}, .radius = RADIUS, .walking = true}},
        .aims = {{{0, CIRCLE}, SPEED}},
        .heading = M_PI_2,
        .tally = ss_robot_tally_start((ss_vec2){0, 0}, SS_CROWDNAV_STEP),
        .discount = 1,
    };
    for (world->count = 1; world->count <= options->humans; world->count++) {
        world->aims[world->count].speed = options->randomize ? 0.5 + uniform(twister) : SPEED;
        double radius = options->randomize ? 0.3 + (0.5 - 0.3) * uniform(twister) : RADIUS;
        world->bodies[world->count] = (ss_body){.radius = radius, .walking = true};
        if (!(options->square ? place_in_square : place_on_circle)(world, twister))
            return ss_fail(err, SS_EINPUT, "seed %u leaves no room for human %zu", seed,
                           world->count);
    }
    return SS_OK;
}

void ss_crowdnav_decide(const ss_crowdnav_world *world, const ss_crowdnav_options *options,
                        ss_vec2 *velocities)
{
    size_t first_seen = options->yielding ? 0 : 1;
    for (size_t i = 1; i < world->count; i++)
        velocities[i] = ss_crowdnav_orca(&world->bodies[i], world->aims[i],
                                         world->bodies + first_seen, world->count - first_seen, 0);
}

/* CrowdNav takes the robot's new velocity, but each human's previous one. */
static double least_gap(const ss_crowdnav_world *world, ss_vec2 velocity)
{
    const ss_body *robot = world->bodies;
    double gap = INFINITY;
    for (const ss_body *human = robot + 1; human < robot + world->count; human++) {
        ss_vec2 from = ss_sub(human->position, robot->position);
        ss_segment way = {
            from, ss_point_along(from, ss_sub(human->velocity, velocity), SS_CROWDNAV_STEP)};
        gap = ss_min(gap, ss_length(ss_segment_offset(way, (ss_vec2){0, 0})) - human->radius -
                              robot->radius);
    }
    return gap;
}

static double judge(ss_crowdnav_world *world, double gap)
{
    ss_robot_tally *tally = &world->tally;
    if (tally->steps > LAST_STEP) {
        tally->end = SS_EPISODE_TIMEOUT;
        return 0;
    }
    if (gap < 0) {
        tally->end = SS_EPISODE_COLLISION;
        return -0.25;
    }
    if (ss_distance(world->bodies[0].position, world->aims[0].goal) < RADIUS) {
        tally->end = SS_EPISODE_SUCCESS;
        return 1;
    }
    world->discomfort_steps += gap < DISCOMFORT;
    return gap < DISCOMFORT ? (gap - DISCOMFORT) * 0.5 * SS_CROWDNAV_STEP : 0;
}

double ss_crowdnav_step(ss_crowdnav_world *world, const ss_crowdnav_options *options,
                        ss_vec2 action, const ss_vec2 *velocities)
{
    ss_vec2 velocity = action;
    if (options->unicycle) {
        double heading = fmod(world->heading + action.y * M_PI_4, 2 * M_PI);
        world->heading = heading < 0 ? heading + 2 * M_PI : heading;
        velocity = ss_scale(ss_direction(world->heading), action.x);
    }
    double gap = least_gap(world, velocity);
    for (size_t i = 0; i < world->count; i++) {
        ss_body *body = &world->bodies[i];
        body->velocity = i == 0 ? velocity : velocities[i];
        body->position = ss_point_along(body->position, body->velocity, SS_CROWDNAV_STEP);
    }
    ss_robot_tally_add(&world->tally, velocity, gap);
    double reward = judge(world, gap);
    world->discounted_reward += world->discount * reward;
    world->discount *= DISCOUNT;
    return reward;
}
