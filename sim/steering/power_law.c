/* The power law: Karamouzas, Skinner and Guy, "Universal power law governing pedestrian
 * interactions", 2014. A collision that is t seconds away has the energy k exp(-t / t0) / t^2, and
 * the force is the negative gradient of that energy. Forces are per kilogram. */
#include "sim/kernel/forces.h"
#include "sim/kernel/sweep.h"

enum {
    STRENGTH,
    HORIZON,
    CUTOFF,
    OBSTACLE_HORIZON,
    RELAXATION,
    PADDING,
    BODY,
    ACCELERATION,
    TOP_SPEED,
    RANGE,
    PATIENCE,
    PARAMETERS
};

static const ss_parameter parameter_list[PARAMETERS] = {
    [STRENGTH] = {"strength", "m^2", "k in the energy k exp(-t / t0) / t^2", 3, 0, 100, false},
    [HORIZON] = {"horizon", "s", "t0 in that energy", 3, 0.1, 60, false},
    [CUTOFF] = {"cutoff", "s", "later collisions are ignored", 6, 0.1, 60, false},
    [OBSTACLE_HORIZON] = {"obstacle-horizon", "s", "how far ahead obstacles are felt", 0.25, 0.1,
                          60, false},
    [RELAXATION] = {"relaxation", "s", "time to regain the desired velocity", 0.5, 0.05, 10, false},
    [PADDING] = SS_PADDING_PARAMETER(0.05),
    [BODY] = SS_BODY_PARAMETER,
    [ACCELERATION] = {"acceleration", "m/s^2", "the most that steering may cause", 5, 0.1, 1000,
                      false},
    [TOP_SPEED] = {"top-speed", "", "as a multiple of the desired speed", 1.3, 1, 10, false},
    [RANGE] = {"range", "m", "how far away agents are seen", 10, 0, 1000, false},
    [PATIENCE] = SS_PATIENCE_PARAMETER(1),
};

static const float SOONEST = 1e-3F;   /* s: an earlier collision counts as this far away */
static const float WALL_SLACK = 0.1F; /* of the radius: a path may graze a wall by this much */

static ss_senses senses(const ss_algorithm *algorithm)
{
    const float *parameters = algorithm->parameters;
    return (ss_senses){.neighbours = 20,
                       .range = parameters[RANGE],
                       .wall_time = parameters[OBSTACLE_HORIZON],
                       .plans = true,
                       .margin = 0.05F,
                       .patience = parameters[PATIENCE]};
}

/* Adds the force of a disc at `offset`, which the agent approaches at `velocity`. */
SS_INLINE void repel(wide2 *force, const float *parameters, mask seen, wide2 offset, wide2 velocity,
                     wide reach2)
{
    wide closing = dot(offset, velocity), excess = dot(offset, offset) - reach2;
    wide discriminant = closing * closing - dot(velocity, velocity) * excess;
    mask colliding = seen & (closing > 0) & (discriminant > 1e-12F * reach2 * reach2);
    if (!any(colliding))
        return;
    float decay = 1 / parameters[HORIZON];
    wide spread = root(discriminant);
    wide time = greater(excess / (closing + spread), all(SOONEST)), rate = 1 / time;
    wide slope = parameters[STRENGTH] * exponential(greater(-time * decay, all(-12))) * rate *
                 rate * (2 * rate + decay);
    /* The gradient of the time is the line between the centres at contact, over `spread`. */
    wide2 at_contact = sub(scale(velocity, time), offset);
    /* That has no bound for a near or a grazing collision, and whole steps of it would make agents
     * bounce. So one step takes away at most 1.5 times the speed at which the two would hit. */
    wide factor = lesser(slope / spread, spread * (1.5F / TIME_STEP) / reach2);
    *force = add(*force, only2(colliding & (time < parameters[CUTOFF]), scale(at_contact, factor)));
}

/* A wall acts as a standing disc about the point that the agent would hit. One that lies beyond
 * the next bend of the path, or beyond the goal, is ignored: the agent will not get there. */
SS_INLINE void repel_from_walls(wide2 *force, const float *parameters, const ss_view *view)
{
    wide2 heading = unit(view->velocity);
    wide slack = WALL_SLACK * view->radius;
    wide ahead = lesser(greater(view->straight, view->radius), view->goal_distance - view->radius);
    for (size_t i = 0; i < view->wall_count; i++) {
        const ss_wall *wall = &view->walls[i];
        mask near = wall->seen & (wall->gap + slack > 0) &
                    (wall->gap + slack < ahead * dot(wall->toward, heading));
        if (!any(near))
            continue;
        wide run = distance_to_wall(wall, heading, slack), reach = wall->reach - slack;
        wide2 arrival = add(wall->place, scale(into_frame(heading, wall->axis), run));
        wide2 hit = sub(clamp2(arrival, opposite(wall->half), wall->half), wall->place);
        repel(force, parameters, near & (run < ahead), out_of_frame(hit, wall->axis),
              view->velocity, reach * reach);
    }
}

static void steer(const ss_view *view, const float *parameters)
{
    wide2 force = scale(sub(scale(view->direction, view->speed), view->velocity),
                        all(1 / at_least_steps(parameters[RELAXATION], 1)));
    /* With a neighbour that it almost touches, the prediction includes this step's pull toward the
     * goal. Otherwise an agent that has just been stopped would take one more step into it. */
    wide2 pulled = add(view->velocity, scale(force, all(TIME_STEP)));
    for (size_t i = 0; i < view->neighbour_count; i++) {
        const ss_neighbour *other = &view->neighbours[i];
        wide reach2 = padded_reach2(other, parameters[PADDING]);
        wide close = other->reach + parameters[PADDING] + 1.5F * TIME_STEP * view->speed;
        wide2 own = pick2(other->distance2 < close * close, pulled, view->velocity);
        repel(&force, parameters, other->seen, other->offset, sub(own, other->velocity), reach2);
    }
    if (view->wall_count > 0)
        repel_from_walls(&force, parameters, view);
    force = limited(force, all(parameters[ACCELERATION]));
    wide2 velocity = limited(add(view->velocity, scale(force, all(TIME_STEP))),
                             parameters[TOP_SPEED] * view->speed);
    velocity = add(velocity, contact_push(view, parameters[BODY], parameters[PADDING]));
    store2(view->row, SS_NEXT_VELOCITY, sliding_along_walls(view, velocity));
}

const ss_steering SS_KERNEL(ss_power_law) = {
    {"power-law", "a force that grows as the time to collision falls", parameter_list, PARAMETERS},
    senses,
    .steer = steer};
