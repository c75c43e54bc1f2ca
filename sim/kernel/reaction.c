#include "sim/kernel/reaction.h"

#include "sim/kernel/sweep.h"

enum { AIM, AHEAD, LEFT, RIGHT, FEELERS };

static const float SPREAD_COS = 0.819F, SPREAD_SIN = 0.574F; /* side feelers: 35 degrees */
static const float COMFORT = 0.1F;  /* m of gap under which it steps aside */
static const float HEADWAY = 0.35F; /* s that it stays behind what is ahead */

typedef struct feeler_readings {
    wide run[FEELERS]; /* m that the agent could walk along each */
    wide2 pressure;    /* away from those inside its comfort gap */
    wide miss;         /* m by which it would pass to the left of the first agent ahead */
} feeler_readings;

/** What all feelers need to know of the neighbours. */
typedef struct within_reach {
    uint32_t near_some; /* a bit for each neighbour that is near in some lane */
    mask near[SS_MAX_NEIGHBOURS];
    wide excess[SS_MAX_NEIGHBOURS]; /* as in ss_approach */
} within_reach;

/* Returns the pressure. */
SS_INLINE wide2 list_within_reach(const ss_view *view, wide seconds, float width,
                                  within_reach *list)
{
    wide narrowing = (1 - width) * view->radius, length = 2 * seconds * view->speed;
    float comfort = COMFORT * view->metre;
    wide2 pressure = {all(0), all(0)};
    uint32_t near_some = 0;
    for (size_t i = 0; i < view->neighbour_count; i++) {
        const ss_neighbour *other = &view->neighbours[i];
        wide comfortable = other->reach + comfort, range = comfortable + length;
        mask near = other->seen & (other->distance2 < range * range);
        wide distance = root(other->distance2);
        wide closeness = lesser((comfortable - distance) * (1 / comfort), all(2));
        pressure = sub(pressure,
                       only2(near & (closeness > 0), scale(other->offset, closeness / distance)));
        wide reach =
            lesser(other->reach + 0.5F * comfort, greater(distance - 0.1F * comfort, other->reach));
        reach -= narrowing;
        list->near[i] = near;
        list->excess[i] = other->distance2 - reach * reach;
        near_some |= (uint32_t)any(near) << i;
    }
    list->near_some = near_some;
    return pressure;
}

/** The first agent that a feeler meets. */
typedef struct touch {
    wide time;             /* s; the feeler's length if it meets none */
    wide2 offset, closing; /* m and m/s; zero if it meets none */
} touch;

SS_INLINE touch feel(const ss_view *view, const within_reach *list, wide2 feeler, wide seconds)
{
    touch first = {.time = seconds};
    wide2 velocity = scale(feeler, view->speed);
    FOR_BITS (i, list->near_some) {
        const ss_neighbour *other = &view->neighbours[i];
        wide2 closing = sub(velocity, other->velocity);
        ss_approach way = approach_of(other->offset, closing, list->excess[i]);
        mask in_front = list->near[i] & (dot(other->offset, feeler) > 0);
        wide contact = pick(in_front, contact_time(way), all(FAR));
        first.offset = pick2(contact < first.time, other->offset, first.offset);
        first.closing = pick2(contact < first.time, closing, first.closing);
        first.time = lesser(first.time, contact);
    }
    return first;
}

/* The rules, in order: with the aim clear, turn to it. With the way ahead clear, turn to the aim
 * only if that side is clear too, or the aim lies behind. Otherwise turn to the freer side, and
 * keep to that choice. */
static wide choose_turn(const ss_view *view, const feeler_readings *readings, wide clear,
                        mask aim_clear, mask aim_behind, wide to_aim, float most)
{
    const wide *run = readings->run;
    wide *chosen_side = &view->row[SS_MEMORY]; /* 1 left, -1 right, 0 none */
    mask evading = ~aim_clear & (run[AHEAD] < clear);
    /* The side on which it would almost miss an agent counts as freer. Near ties go to the right,
     * so that two agents who meet choose compatible sides. */
    wide freer_side =
        pick(run[LEFT] + readings->miss * clear / view->radius > run[RIGHT] + 0.15F * clear, all(1),
             all(-1));
    wide side = pick(*chosen_side != 0, *chosen_side, freer_side);
    *chosen_side = pick(evading, side, only(~aim_clear, *chosen_side));
    wide urgency = within(1.3F - run[AHEAD] / clear, 0, 1);
    mask may_turn = aim_clear | aim_behind | (pick(to_aim > 0, run[LEFT], run[RIGHT]) >= clear);
    return pick(evading, side * urgency * most, only(may_turn, to_aim));
}

void ss_react(const ss_view *view, const ss_preferred_motion *preferred, const float *parameters)
{
    wide2 facing = load2(view->row, SS_FACING);
    const wide2 feelers[FEELERS] = {
        [AIM] = preferred->aim,
        [AHEAD] = facing,
        [LEFT] = out_of_frame((wide2){all(SPREAD_COS), all(SPREAD_SIN)}, facing),
        [RIGHT] = out_of_frame((wide2){all(SPREAD_COS), all(-SPREAD_SIN)}, facing),
    };
    /* What lies past the goal does not matter, nor walls past the bend in its path. */
    wide left_to_walk = greater(view->goal_distance - view->radius, all(0.01F * view->metre));
    wide seconds =
        lesser(all(parameters[SS_FEELER]), left_to_walk / greater(view->speed, all(1e-6F)));
    wide clear = seconds * view->speed, shrink = 0.1F * view->radius;
    wide needed = lesser(clear, view->straight);
    within_reach others; /* too large to clear each time */
    feeler_readings readings;
    readings.pressure = list_within_reach(view, seconds, parameters[SS_FEELER_WIDTH], &others);
    readings.run[LEFT] = readings.run[RIGHT] = readings.miss = all(0);
    readings.run[AIM] = feel(view, &others, preferred->aim, seconds).time * view->speed;
    mask aim_clear = (readings.run[AIM] >= clear) &
                     (free_distance(view, preferred->aim, shrink, needed) >= needed);
    touch ahead = feel(view, &others, facing, seconds);
    wide to_agent = ahead.time * view->speed;
    readings.run[AHEAD] = free_distance(view, facing, shrink, to_agent);
    /* The rules look to the sides only where the aim is blocked. */
    if (any(view->walking & ~aim_clear)) {
        readings.miss =
            only(readings.run[AHEAD] == to_agent, cross(ahead.offset, unit(ahead.closing)));
        for (int k = LEFT; k <= RIGHT; k++) {
            wide run = feel(view, &others, feelers[k], seconds).time * view->speed;
            readings.run[k] = free_distance(view, feelers[k], shrink, run);
        }
    }

    wide most = all(parameters[SS_TURN_RATE] * TIME_STEP);
    wide to_aim = turn_toward(facing, preferred->aim, most);
    wide alignment = within(1.1F * dot(facing, preferred->aim), 0, 1);
    wide wanted = preferred->speed * pick(aim_clear, alignment, 0.7F + 0.3F * alignment);
    wanted = pick(readings.run[AHEAD] < clear,
                  lesser(wanted, readings.run[AHEAD] * (1 / (HEADWAY * view->second))), wanted);
    wide speed = speed_toward(view, facing, wanted, parameters[SS_ACCELERATION]);
    wide2 was = into_frame(view->velocity, facing);
    facing = face(view, choose_turn(view, &readings, clear, aim_clear, alignment == 0, to_aim,
                                    parameters[SS_AVOIDANCE_TURN_RATE] * TIME_STEP));

    wide2 pressure = into_frame(readings.pressure, facing);
    wide sidestep = parameters[SS_SIDESTEP] * view->speed;
    wide2 local = {speed + sidestep * within(pressure.x, -1, 0),
                   sidestep * within(pressure.y, -1, 1)};
    /* Turning carries the velocity along. The limit on force applies to the rest of the change. */
    wide2 change = sub(local, was);
    wide size = length(change), limit = all(parameters[SS_ACCELERATION] * TIME_STEP);
    local = pick2(size > limit, add(was, scale(change, limit / size)), local);
    store2(view->row, SS_NEXT_VELOCITY, sliding_along_walls(view, out_of_frame(local, facing)));
}
