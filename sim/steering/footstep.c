/* Footstep planning: Singh, Kapadia, Reinman and Faloutsos, "Footstep navigation for dynamic
 * crowds", 2011. At each footfall an agent searches space-time for the few steps that cost least
 * effort, and takes the first. During a step its centre of mass follows a parabola.
 *
 * Agents search one at a time, and the vector lanes hold the steps that one could take. */
#include "sim/kernel/gait.h"
#include "sim/kernel/sweep.h"

#include <string.h>

enum { STEP_TIME, STEPS, EXPANSIONS, PADDING, PATIENCE, STEP_CHOICE, PARAMETERS };

enum { ACTIONS = 16, MOST_EXPANSIONS = 200, SAMPLES = 3, MOST_DURATIONS = 3 };
enum { VECTORS = ACTIONS / SS_LANES }; /* that hold all actions */

static const ss_parameter parameter_list[PARAMETERS] = {
    [STEP_TIME] = {"step-time", "s", "from one footfall to the next", 0.5, 0.1, 2, false},
    [STEPS] = {"steps", "", "how many footsteps it plans", 4, 1, 12, true},
    [EXPANSIONS] = {"expansions", "", "the most that one search may make", 40, 1, MOST_EXPANSIONS,
                    true},
    [PADDING] = {"padding", "m", "the gap that it plans to pass others by", 0.2, 0, 5, false},
    [PATIENCE] = SS_PATIENCE_PARAMETER(1.5),
    [STEP_CHOICE] = {"step-choice", "s", "a step may also be this much shorter or longer", 0, 0, 1,
                     false},
};

enum { ACCELERATION = SS_MEMORY, FRAMES_LEFT = SS_MEMORY + 2, STANCE /* 1 left foot, -1 right */ };

/* The speed at the step's end, over the desired one, and the turn (rad) away from the stance foot:
 * a walker turns more freely that way. The last two stop, and turn on the spot. */
static const float PACES[ACTIONS] = {1,    1,    1,     1,     1,     0.6F, 0.6F, 0.6F,
                                     0.6F, 0.6F, 0.25F, 0.25F, 0.25F, 1.2F, 0,    0};
static const float TURNS[ACTIONS] = {0,    0.2F,  -0.2F, 0.55F, -0.45F, 0, 0.45F, -0.4F,
                                     1.1F, -0.9F, 0,     1.3F,  -1.1F,  0, 0,     1.8F};

/* Costs are in seconds of walking at the desired speed, which is the speed of least effort. */
static const float SWAY = 0.05F;     /* of the speed: sideways, toward the next foot */
static const float MOMENTUM = 0.25F; /* for changing the velocity by the whole desired speed */
static const float AGENT_COST = 15;  /* for each metre of padding lost to an agent, in one sample */
/* The method takes no step that collides. A cost does the same, and leaves a choice if all do. */
static const float COLLISION_COST = 100;
static const float WALL_COST = 50; /* for each metre of overlap with a wall, in one sample */
static const float DEPTH_BONUS =
    0.06F; /* subtracted for each planned step, so that the search deepens */

static ss_senses senses(const ss_algorithm *algorithm)
{
    const float *parameters = algorithm->parameters;
    return (ss_senses){.neighbours = 10,
                       .range = 10,
                       .wall_time = parameters[STEP_TIME] * parameters[STEPS],
                       .plans = true,
                       .margin = 0.08F,
                       .patience = parameters[PATIENCE]};
}

/** A neighbour, as in ss_neighbour. */
typedef struct person {
    float x, y, vx, vy, reach;
} person;

/** A wall, as in ss_wall. */
typedef struct barrier {
    float x, y, axis_x, axis_y, half_x, half_y, reach;
} barrier;

/** One agent's situation, the same in every lane, with itself at the origin. */
typedef struct problem {
    wide2 bend, beyond; /* its path as two legs; in the last leg, both are the goal */
    wide2 through_bend; /* the sum of the two legs' directions */
    wide second_leg;    /* m */
    wide speed, radius;
    const float *parameters;
    float metre, second;
    float step_time, longest_step; /* s */
    float stance;
    float durations[MOST_DURATIONS]; /* that a step may have, over step_time */
    size_t duration_count;
    bool ends_at_bend;
    size_t person_count, barrier_count;
    person people[SS_MAX_NEIGHBOURS];
    barrier barriers[SS_MAX_WALLS];
} problem;

typedef struct footfall {
    float x, y, vx, vy, facing_x, facing_y;
    float cost;
    float elapsed; /* the time from now, over step_time */
    int depth;
    int first; /* the first step on the way here: its duration's number * ACTIONS + its action */
} footfall;

/** The footfalls that the actions of one duration lead to from one footfall. */
typedef struct expansion {
    wide2 place[VECTORS], velocity[VECTORS], facing[VECTORS];
    wide cost[VECTORS];
    wide estimate[VECTORS]; /* of the whole cost; FAR once expanded */
    mask arrived[VECTORS];
    float elapsed;    /* when they end, as in footfall */
    int depth, first; /* of the footfall that they start from */
} expansion;

SS_INLINE wide2 in_lane(wide2 a, size_t lane)
{
    return (wide2){all(a.x[lane]), all(a.y[lane])};
}

SS_INLINE mask past_bend(const problem *task, wide2 place)
{
    return dot(sub(place, task->bend), task->through_bend) > 0;
}

SS_INLINE wide still_to_walk(const problem *task, wide2 place)
{
    if (task->ends_at_bend)
        return greater(length(sub(task->bend, place)) - 0.9F * task->radius, all(0));
    mask past = past_bend(task, place);
    return length(sub(pick2(past, task->beyond, task->bend), place)) +
           only(~past, task->second_leg);
}

/** Where each action puts the agent at one time during the step, and the cost of being there. */
typedef struct sample {
    float time;   /* s from now */
    float weight; /* the step's duration over step_time */
    wide2 place[VECTORS];
    wide cost[VECTORS];
} sample;

/* The others are taken to keep their velocities. */
SS_INLINE void add_person_cost(const problem *task, const person *other, sample *at)
{
    wide2 there = {all(other->x + other->vx * at->time), all(other->y + other->vy * at->time)};
    float reach = other->reach + task->parameters[PADDING];
    wide distance2[VECTORS];
    mask near = {0};
    UNROLLED
    for (int i = 0; i < VECTORS; i++) {
        wide2 apart = sub(there, at->place[i]);
        distance2[i] = dot(apart, apart);
        near |= distance2[i] < 1.01F * reach * reach;
    }
    if (!any(near))
        return;
    float rate =
        at->weight * AGENT_COST * (task->second / task->metre) / (1 + at->time / task->second);
    float collision = at->time <= 1.01F * task->longest_step ? COLLISION_COST * task->second : 0;
    UNROLLED
    for (int i = 0; i < VECTORS; i++) {
        wide distance = root(distance2[i]);
        at->cost[i] += rate * greater(reach - distance, all(0));
        at->cost[i] += only(distance < other->reach, all(collision));
    }
}

/* The squared distance (m^2) from a place to the wall's box. */
SS_INLINE wide barrier_distance2(const barrier *wall, wide2 place)
{
    wide2 axis = {all(wall->axis_x), all(wall->axis_y)};
    wide2 half = {all(wall->half_x), all(wall->half_y)};
    wide2 local = add((wide2){all(wall->x), all(wall->y)}, into_frame(place, axis));
    wide2 away = sub(local, clamp2(local, opposite(half), half));
    return dot(away, away);
}

SS_INLINE void add_barrier_cost(const problem *task, const barrier *wall, sample *at)
{
    UNROLLED
    for (int i = 0; i < VECTORS; i++) {
        wide distance = root(barrier_distance2(wall, at->place[i]));
        at->cost[i] += at->weight * WALL_COST * (task->second / task->metre) *
                       greater(wall->reach - 0.05F * task->radius - distance, all(0));
    }
}

SS_INLINE void add_proximity_costs(const problem *task, const footfall *from, sample *samples)
{
    /* No action takes the agent farther than this (m), so walls beyond it cost nothing. The margin
     * covers the sway and rounding. */
    float stride =
        1.01F * task->step_time * samples->weight *
        greater(root(all(from->vx * from->vx + from->vy * from->vy)), 1.2F * task->speed)[0];
    for (const person *other = task->people; other < task->people + task->person_count; other++) {
        UNROLLED
        for (int k = 0; k < SAMPLES; k++)
            add_person_cost(task, other, &samples[k]);
    }
    for (const barrier *wall = task->barriers; wall < task->barriers + task->barrier_count;
         wall++) {
        float range = wall->reach + stride;
        if (barrier_distance2(wall, (wide2){all(from->x), all(from->y)})[0] > range * range)
            continue;
        UNROLLED
        for (int k = 0; k < SAMPLES; k++)
            add_barrier_cost(task, wall, &samples[k]);
    }
}

SS_INLINE wide action_values(const float *table, int vector)
{
    wide values;
    memcpy(&values, table + (ptrdiff_t)vector * SS_LANES, sizeof values);
    return values;
}

/* Fills in each action's facing and velocity, and the cost of its effort. */
SS_INLINE void take_steps(const problem *task, const footfall *from, float duration,
                          expansion *next, sample *samples)
{
    wide2 start = {all(from->x), all(from->y)}, velocity = {all(from->vx), all(from->vy)};
    wide2 facing = {all(from->facing_x), all(from->facing_y)};
    float away = from->depth % 2 ? task->stance : -task->stance, time = duration * task->step_time;
    wide2 target =
        task->ends_at_bend ? task->bend : pick2(past_bend(task, start), task->beyond, task->bend);
    wide2 aim = unit(sub(target, start));
    wide per_speed2 = 1 / (task->speed * task->speed);
    UNROLLED
    for (int i = 0; i < VECTORS; i++) {
        wide pace = action_values(PACES, i), turn = action_values(TURNS, i);
        /* Every step also turns toward the target: a little, or a lot if the agent stops. */
        wide most = pick((pace == 0) & (turn == 0), all(1.8F), all(0.1F));
        next->facing[i] = turned(facing, away * turn + turn_toward(facing, aim, most));
        wide2 final = next->velocity[i] = scale(
            out_of_frame((wide2){all(1), all(away * SWAY)}, next->facing[i]), pace * task->speed);
        wide2 change = sub(final, velocity);
        wide change2 = dot(change, change) * per_speed2;
        wide mean_square = dot(velocity, final) * per_speed2 + change2 * (1.0F / 3);
        next->cost[i] = from->cost + 0.5F * time * (1 + mean_square) +
                        (MOMENTUM * change2 - DEPTH_BONUS * duration) * task->second;
        UNROLLED
        for (int k = 0; k < SAMPLES; k++) {
            float share = (float)(k + 1) / SAMPLES;
            samples[k].time = (from->elapsed + share * duration) * task->step_time;
            samples[k].weight = duration;
            samples[k].place[i] = add(
                start, scale(add(velocity, scale(change, all(0.5F * share))), all(share * time)));
            samples[k].cost[i] = all(0);
        }
    }
}

SS_INLINE void expand(const problem *task, const footfall *from, size_t choice, expansion *next)
{
    sample samples[SAMPLES];
    take_steps(task, from, task->durations[choice], next, samples);
    add_proximity_costs(task, from, samples);
    UNROLLED
    for (int i = 0; i < VECTORS; i++) {
        wide cost = next->cost[i], left = all(0), pace = action_values(PACES, i);
        mask arrived = {0};
        UNROLLED
        for (int k = 0; k < SAMPLES; k++) {
            cost += only(~arrived, samples[k].cost[i]);
            if (task->ends_at_bend || k == SAMPLES - 1)
                left = still_to_walk(task, samples[k].place[i]);
            if (task->ends_at_bend)
                arrived |= left == 0;
        }
        wide restarting = 2 * MOMENTUM * task->second * (1 - pace) * (1 - pace);
        next->estimate[i] = cost + only(~arrived, left / task->speed + restarting);
        next->place[i] = samples[SAMPLES - 1].place[i];
        next->cost[i] = cost;
        next->arrived[i] = arrived;
    }
    next->depth = from->depth;
    next->elapsed = from->elapsed + task->durations[choice];
    next->first = from->depth == 0 ? (int)choice * ACTIONS : from->first;
}

SS_INLINE footfall footfall_after(const problem *task, const expansion *from, size_t action)
{
    size_t i = action / SS_LANES, lane = action % SS_LANES;
    return (footfall){
        from->place[i].x[lane],    from->place[i].y[lane],
        from->velocity[i].x[lane], from->velocity[i].y[lane],
        from->facing[i].x[lane],   from->facing[i].y[lane],
        from->cost[i][lane],       from->arrived[i][lane] ? task->parameters[STEPS] : from->elapsed,
        from->depth + 1,           from->depth == 0 ? from->first + (int)action : from->first};
}

SS_INLINE wide least_of(const wide *values, size_t vectors)
{
    wide least = values[0];
    for (size_t i = 1; i < vectors; i++)
        least = lesser(least, values[i]);
    return least_lane(least);
}

/* The first place, counted over all lanes, that holds the value; 0 if none does. */
SS_INLINE size_t place_of(const wide *values, size_t vectors, wide value)
{
    size_t place = 0;
    for (size_t i = vectors; i-- > 0;) {
        unsigned equal = lane_bits(values[i] == value);
        size_t here = i * SS_LANES + (size_t)__builtin_ctz(equal | 1U << SS_LANES);
        place = equal ? here : place;
    }
    return place;
}

/* A best-first search, until a plan is long enough or arrives, or the expansions are used up. A
 * plan's length is its time, since one of short steps would otherwise see less and seem cheaper. */
static footfall plan_first_step(const problem *task, footfall from)
{
    enum { ROOM = MOST_EXPANSIONS * MOST_DURATIONS };
    expansion tree[ROOM];               /* too large to clear each time */
    wide cheapest[ROOM / SS_LANES + 1]; /* each expansion's least estimate */
    size_t count = 0, last = 0;
    do {
        size_t choice = 0;
        do {
            expand(task, &from, choice, &tree[count]);
            last = count / SS_LANES;
            wide before = count % SS_LANES == 0 ? all(INFINITY) : cheapest[last];
            cheapest[last] =
                with_lane(before, count % SS_LANES, least_of(tree[count].estimate, VECTORS));
            count++;
        } while (++choice < task->duration_count);

        wide least = least_of(cheapest, last + 1);
        size_t best = place_of(cheapest, last + 1, least);
        wide *estimates = tree[best].estimate;
        size_t action = place_of(estimates, VECTORS, least);
        from = footfall_after(task, &tree[best], action);
        estimates[action / SS_LANES] =
            with_lane(estimates[action / SS_LANES], action % SS_LANES, all(FAR));
        cheapest[best / SS_LANES] =
            with_lane(cheapest[best / SS_LANES], best % SS_LANES, least_of(estimates, VECTORS));
    } while (from.elapsed < task->parameters[STEPS] - 0.01F &&
             count < (size_t)task->parameters[EXPANSIONS] * task->duration_count);
    return footfall_after(task, &tree[from.first / ACTIONS], (size_t)from.first % ACTIONS);
}

static void list_surroundings(const ss_view *view, size_t lane, problem *task)
{
    task->person_count = task->barrier_count = 0;
    for (size_t i = 0; i < view->neighbour_count; i++) {
        const ss_neighbour *other = &view->neighbours[i];
        if (other->seen[lane])
            task->people[task->person_count++] =
                (person){other->offset.x[lane], other->offset.y[lane], other->velocity.x[lane],
                         other->velocity.y[lane], other->reach[lane]};
    }
    for (size_t i = 0; i < view->wall_count; i++) {
        const ss_wall *wall = &view->walls[i];
        if (wall->seen[lane])
            task->barriers[task->barrier_count++] = (barrier){
                wall->place.x[lane], wall->place.y[lane], wall->axis.x[lane], wall->axis.y[lane],
                wall->half.x[lane],  wall->half.y[lane],  wall->reach[lane]};
    }
}

/* Every duration is a whole number of frames, and the usual one has `frames`. */
static void list_durations(float frames, problem *task)
{
    float change = (float)(int)(task->parameters[STEP_CHOICE] / TIME_STEP + 0.5F);
    task->step_time = frames * TIME_STEP;
    task->longest_step = (frames + change) * TIME_STEP;
    task->duration_count = 0;
    task->durations[task->duration_count++] = 1;
    if (change == 0)
        return;
    task->durations[task->duration_count++] = fmaxf(frames - change, 1) / frames;
    task->durations[task->duration_count++] = (frames + change) / frames;
}

static void start_step(const ss_view *view, size_t lane, const float *parameters)
{
    wide *row = view->row;
    float frames = (float)(int)(parameters[STEP_TIME] / TIME_STEP + 0.5F);
    bool is_first = row[STANCE][lane] == 0;
    row[STANCE][lane] = is_first ? 1 : -row[STANCE][lane];
    /* Agents that planned in the same frame would mirror each other's dodges. */
    if (is_first)
        frames -= (float)(int)(0.7F * frames * row[SS_TIE_BREAK][lane]);

    bool ends_at_bend = row[SS_TURN + 2][lane] == 0;
    wide2 bend = scale(view->direction, view->straight + (ends_at_bend ? 0 : 0.3F) * view->radius);
    wide run;
    wide2 onward = tangent(sub(sub(load2(row, SS_NEXT_TURN), view->position), bend),
                           row[SS_NEXT_TURN + 2], &run);
    wide2 beyond = add(bend, scale(onward, run + 2 * view->second * view->speed));
    problem task; /* too large to clear each time */
    task.bend = in_lane(bend, lane);
    task.beyond = in_lane(beyond, lane);
    task.through_bend = add(unit(task.bend), unit(sub(task.beyond, task.bend)));
    task.second_leg = length(sub(task.beyond, task.bend));
    task.speed = all(row[SS_SPEED][lane]);
    task.radius = all(view->radius[lane]);
    task.parameters = parameters;
    task.metre = view->metre;
    task.second = view->second;
    task.stance = row[STANCE][lane];
    task.ends_at_bend = ends_at_bend;
    list_durations(frames, &task);
    list_surroundings(view, lane, &task);
    footfall now = {.vx = view->velocity.x[lane],
                    .vy = view->velocity.y[lane],
                    .facing_x = row[SS_FACING][lane],
                    .facing_y = row[SS_FACING + 1][lane]};
    footfall next = plan_first_step(&task, now);
    frames = (float)(int)(frames * task.durations[next.first / ACTIONS] + 0.5F);

    float size = sqrtf(next.facing_x * next.facing_x + next.facing_y * next.facing_y);
    row[SS_FACING][lane] = next.facing_x / size;
    row[SS_FACING + 1][lane] = next.facing_y / size;
    row[ACCELERATION][lane] = (next.vx - now.vx) / (frames * TIME_STEP);
    row[ACCELERATION + 1][lane] = (next.vy - now.vy) / (frames * TIME_STEP);
    row[FRAMES_LEFT][lane] = frames;
}

static void steer(const ss_view *view, const float *parameters)
{
    wide *row = view->row;
    FOR_LANES (view->walking &(row[SS_SPEED] > 0) & (row[FRAMES_LEFT] <= 0))
        start_step(view, lane, parameters);
    row[FRAMES_LEFT] -= 1;
    wide2 velocity = add(view->velocity, scale(load2(row, ACCELERATION), all(TIME_STEP)));
    store2(row, SS_NEXT_VELOCITY, only2(row[SS_SPEED] > 0, sliding_along_walls(view, velocity)));
}

const ss_steering SS_KERNEL(ss_footstep) = {
    {"footstep", "short-horizon space-time search over footsteps", parameter_list, PARAMETERS},
    senses,
    .steer = steer,
    .revision = 2};
