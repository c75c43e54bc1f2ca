#include "sim/kernel/reaction.h"

#include "sim/kernel/sweep.h"

static const float SPREAD_COS = 0.819F, SPREAD_SIN = 0.574F; /* side feelers: 35 degrees */
static const float COMFORT = 0.1F;  /* m of gap under which it steps aside */
static const float SHRINK = 0.1F;   /* of its radius, by which a feeler may graze a wall */
static const float HEADWAY = 0.35F; /* s that it stays behind what is ahead */

/** What all feelers need to know of the neighbours. */
typedef struct within_reach {
    wide seconds;       /* the feelers' length */
    uint32_t near_some; /* a bit for each neighbour that is near in some lane */
    mask near[SS_MAX_NEIGHBOURS];
    wide excess[SS_MAX_NEIGHBOURS]; /* as in ss_approach */
} within_reach;

/* Returns the pressure: the push away from those inside its comfort gap. */
SS_INLINE wide2 list_within_reach(const ss_view *view, wide seconds, float width,
                                  within_reach *list)
{
    wide narrowing = (1 - width) * view->radius, length = 2 * seconds * view->speed;
    float comfort = COMFORT * view->metre;
    uint32_t near_some = 0, close_some = 0;
    for (size_t i = 0; i < view->neighbour_count; i++) {
        const ss_neighbour *other = &view->neighbours[i];
        wide comfortable = other->reach + comfort, range = comfortable + length;
        wide reach = other->reach + 0.5F * comfort - narrowing;
        list->near[i] = other->seen & (other->distance2 < range * range);
        list->excess[i] = other->distance2 - reach * reach;
        near_some |= (uint32_t)any(list->near[i]) << i;
        mask close = other->seen & (other->distance2 < 1.001F * comfortable * comfortable);
        close_some |= (uint32_t)any(close) << i;
    }
    /* Only the few inside the comfort gap need a root. For the other lanes, this loop gives the
     * same excess as the first; the margin above makes sure of it. */
    wide2 pressure = {all(0), all(0)};
    FOR_BITS (i, close_some) {
        const ss_neighbour *other = &view->neighbours[i];
        wide distance = root(other->distance2);
        wide closeness = lesser((other->reach + comfort - distance) * (1 / comfort), all(2));
        pressure = sub(pressure, only2(list->near[i] & (closeness > 0),
                                       scale(other->offset, closeness / distance)));
        wide reach =
            lesser(other->reach + 0.5F * comfort, greater(distance - 0.1F * comfort, other->reach));
        reach -= narrowing;
        list->excess[i] = other->distance2 - reach * reach;
    }
    list->seconds = seconds;
    list->near_some = near_some;
    return pressure;
}

/** The first agent that a feeler meets. */
typedef struct touch {
    wide time;             /* s; the feeler's length if it meets none */
    wide2 offset, closing; /* m and m/s; zero if it meets none */
} touch;

/* `among` has a bit for each neighbour to look at. */
SS_INLINE touch feel(const ss_view *view, const within_reach *list, uint32_t among, wide2 feeler)
{
    touch first = {.time = list->seconds};
    wide2 velocity = scale(feeler, view->speed);
    FOR_BITS (i, among) {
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

/* Few lanes need a side feeler at a time, so it looks only at the neighbours near in those. */
SS_INLINE uint32_t near_in(const within_reach *list, mask lanes)
{
    uint32_t near = 0;
    FOR_BITS (i, list->near_some)
        near |= (uint32_t)any(list->near[i] & lanes) << i;
    return near;
}

/* Metres that the agent could walk along its left or right feeler. */
SS_INLINE wide side_run(const ss_view *view, const within_reach *list, uint32_t among, mask is_left)
{
    wide2 spread = {all(SPREAD_COS), pick(is_left, all(SPREAD_SIN), all(-SPREAD_SIN))};
    wide2 feeler = out_of_frame(spread, load2(view->row, SS_FACING));
    return free_distance(view, feeler, SHRINK * view->radius,
                         feel(view, list, among, feeler).time * view->speed);
}

/* Returns 1 for the left and -1 for the right. The side on which the agent would almost miss
 * another counts as freer. Near ties go to the right, so that two agents who meet choose
 * compatible sides. */
static wide freer_side(const ss_view *view, const within_reach *list, mask lanes, wide run_ahead)
{
    uint32_t among = near_in(list, lanes);
    touch ahead = feel(view, list, among, load2(view->row, SS_FACING));
    /* Metres by which it would pass to the left of the first agent ahead. */
    wide miss =
        only(run_ahead == ahead.time * view->speed, cross(ahead.offset, unit(ahead.closing)));
    wide left = side_run(view, list, among, ~(mask){0});
    wide right = side_run(view, list, among, (mask){0});
    wide clear = list->seconds * view->speed;
    return pick(left + miss * clear / view->radius > right + 0.15F * clear, all(1), all(-1));
}

/* The rules, in order: with the aim clear, turn to it. With the way ahead clear, turn to the aim
 * only if that side is clear too, or the aim lies behind. Otherwise turn to the freer side, and
 * keep to that choice. */
SS_INLINE wide choose_turn(const ss_view *view, const within_reach *list, wide run_ahead,
                           mask aim_clear, mask aim_behind, wide to_aim, float most)
{
    wide clear = list->seconds * view->speed;
    wide side = view->row[SS_MEMORY]; /* 1 left, -1 right, 0 none */
    mask evading = ~aim_clear & (run_ahead < clear), may_turn = aim_clear | aim_behind;
    mask choosing = view->walking & evading & (side == 0);
    mask looking = view->walking & ~evading & ~may_turn;
    if (any(choosing))
        side = pick(choosing, freer_side(view, list, choosing, run_ahead), side);
    if (any(looking))
        may_turn |= looking & (side_run(view, list, near_in(list, looking), to_aim > 0) >= clear);
    view->row[SS_MEMORY] = only(~aim_clear, side);
    wide urgency = within(1.3F - run_ahead / clear, 0, 1);
    return pick(evading, side * urgency * most, only(may_turn, to_aim));
}

void ss_react(const ss_view *view, const ss_preferred_motion *preferred, const float *parameters)
{
    wide2 facing = load2(view->row, SS_FACING);
    /* What lies past the goal does not matter, nor walls past the bend in its path. */
    wide left_to_walk = greater(view->goal_distance - view->radius, all(0.01F * view->metre));
    wide seconds =
        lesser(all(parameters[SS_FEELER]), left_to_walk / greater(view->speed, all(1e-6F)));
    wide clear = seconds * view->speed, shrink = SHRINK * view->radius;
    wide needed = lesser(clear, view->straight);
    within_reach others; /* too large to clear each time */
    wide2 pressure = list_within_reach(view, seconds, parameters[SS_FEELER_WIDTH], &others);
    wide along_aim = feel(view, &others, others.near_some, preferred->aim).time * view->speed;
    wide to_agent = feel(view, &others, others.near_some, facing).time * view->speed;
    mask aim_clear =
        (along_aim >= clear) & (free_distance(view, preferred->aim, shrink, needed) >= needed);
    wide run_ahead = free_distance(view, facing, shrink, to_agent);

    wide most = all(parameters[SS_TURN_RATE] * TIME_STEP);
    wide to_aim = turn_toward(facing, preferred->aim, most);
    wide alignment = within(1.1F * dot(facing, preferred->aim), 0, 1);
    wide wanted = preferred->speed * pick(aim_clear, alignment, 0.7F + 0.3F * alignment);
    wanted =
        pick(run_ahead < clear, lesser(wanted, run_ahead * (1 / (HEADWAY * view->second))), wanted);
    wide speed = speed_toward(view, facing, wanted, parameters[SS_ACCELERATION]);
    wide2 was = into_frame(view->velocity, facing);
    facing = face(view, choose_turn(view, &others, run_ahead, aim_clear, alignment == 0, to_aim,
                                    parameters[SS_AVOIDANCE_TURN_RATE] * TIME_STEP));

    pressure = into_frame(pressure, facing);
    wide sidestep = parameters[SS_SIDESTEP] * view->speed;
    wide2 local = {speed + sidestep * within(pressure.x, -1, 0),
                   sidestep * within(pressure.y, -1, 1)};
    /* Turning carries the velocity along. The limit on force applies to the rest of the change. */
    wide2 change = sub(local, was);
    wide size = length(change), limit = all(parameters[SS_ACCELERATION] * TIME_STEP);
    local = pick2(size > limit, add(was, scale(change, limit / size)), local);
    store2(view->row, SS_NEXT_VELOCITY, sliding_along_walls(view, out_of_frame(local, facing)));
}
