/* Footstep planning: Singh, Kapadia, Reinman and Faloutsos, "Footstep navigation for dynamic
 * crowds", 2011. At each footfall an agent searches space-time for the few steps that cost least
 * effort, and takes the first. During a step its centre of mass follows a parabola.
 *
 * Agents search one at a time, and the vector lanes hold the steps that one could take. */
#include "sim/kernel/gait.h"
#include "sim/kernel/sweep.h"

enum { STEP_TIME, STEPS, EXPANSIONS, PADDING, PATIENCE, PARAMETERS };

enum { ACTIONS = 16, MOST_EXPANSIONS = 200, SAMPLES = 3 };

static const ss_parameter parameter_list[PARAMETERS] = {
    [STEP_TIME] = {"step-time", "s", "from one footfall to the next", 0.5, 0.1, 2, false},
    [STEPS] = {"steps", "", "how many footsteps it plans", 4, 1, 12, true},
    [EXPANSIONS] = {"expansions", "", "the most that one search may make", 40, 1, MOST_EXPANSIONS,
                    true},
    [PADDING] = {"padding", "m", "the gap that it plans to pass others by", 0.2, 0, 5, false},
    [PATIENCE] = SS_PATIENCE_PARAMETER(1.5),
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

/** One agent's situation, the same in every lane, with itself at the origin. */
typedef struct problem {
    wide2 bend, beyond; /* its path as two legs; in the last leg, both are the goal */
    wide speed, radius;
    const ss_view *view;
    const float *parameters;
    size_t lane;
    float step_time, stance;
    bool ends_at_bend;
} problem;

typedef struct footfall {
    float x, y, vx, vy, facing_x, facing_y;
    float cost;
    int16_t depth, first; /* the footfall after the first step on the way here */
} footfall;

typedef struct search {
    footfall footfalls[MOST_EXPANSIONS * ACTIONS];
    float estimates[MOST_EXPANSIONS * ACTIONS]; /* of the whole cost; FAR once expanded */
    size_t cheapest[MOST_EXPANSIONS];           /* of each expansion's footfalls */
    size_t expansions;
} search;

SS_INLINE wide2 in_lane(wide2 a, size_t lane)
{
    return (wide2){all(a.x[lane]), all(a.y[lane])};
}

SS_INLINE mask past_bend(const problem *task, wide2 place)
{
    return dot(sub(place, task->bend), add(unit(task->bend), unit(sub(task->beyond, task->bend)))) >
           0;
}

SS_INLINE wide still_to_walk(const problem *task, wide2 place)
{
    wide to_bend = length(sub(task->bend, place));
    if (task->ends_at_bend)
        return greater(to_bend - 0.9F * task->radius, all(0));
    return pick(past_bend(task, place), length(sub(task->beyond, place)),
                to_bend + length(sub(task->beyond, task->bend)));
}

/* The cost of being somewhere at a time (s from now), the others keeping their velocities. */
SS_INLINE wide proximity_cost(const problem *task, wide2 place, float time)
{
    const ss_view *view = task->view;
    size_t lane = task->lane;
    float per_metre = view->second / view->metre;
    wide cost = all(0);
    for (size_t i = 0; i < view->neighbour_count; i++) {
        const ss_neighbour *other = &view->neighbours[i];
        if (!other->seen[lane])
            continue;
        wide2 apart =
            sub(add(in_lane(other->offset, lane), scale(in_lane(other->velocity, lane), all(time))),
                place);
        float reach = other->reach[lane] + task->parameters[PADDING];
        if (!any(dot(apart, apart) < 1.01F * reach * reach))
            continue;
        wide distance = length(apart);
        cost +=
            AGENT_COST * per_metre / (1 + time / view->second) * greater(reach - distance, all(0));
        if (time <= 1.01F * task->step_time)
            cost += only(distance < other->reach[lane], all(COLLISION_COST * view->second));
    }
    for (size_t i = 0; i < view->wall_count; i++) {
        const ss_wall *wall = &view->walls[i];
        if (!wall->seen[lane])
            continue;
        wide2 local = add(in_lane(wall->place, lane), into_frame(place, in_lane(wall->axis, lane))),
              half = in_lane(wall->half, lane);
        wide distance = length(sub(local, clamp2(local, opposite(half), half)));
        cost += WALL_COST * per_metre *
                greater(wall->reach[lane] - 0.05F * task->radius - distance, all(0));
    }
    return cost;
}

static void try_actions(const problem *task, const footfall *from, size_t first_action,
                        search *tree)
{
    wide pace, turn;
    for (size_t i = 0; i < SS_LANES; i++) {
        pace[i] = PACES[first_action + i];
        turn[i] = TURNS[first_action + i];
    }
    wide2 start = {all(from->x), all(from->y)}, velocity = {all(from->vx), all(from->vy)};
    wide2 facing = {all(from->facing_x), all(from->facing_y)};
    float away = from->depth % 2 ? task->stance : -task->stance, time = task->step_time;
    wide2 target =
        task->ends_at_bend ? task->bend : pick2(past_bend(task, start), task->beyond, task->bend);
    /* Every step also turns toward the target: a little, or a lot if the agent stops. */
    facing = turned(facing, away * turn +
                                turn_toward(facing, unit(sub(target, start)),
                                            pick((pace == 0) & (turn == 0), all(1.8F), all(0.1F))));
    wide2 final =
        scale(out_of_frame((wide2){all(1), all(away * SWAY)}, facing), pace * task->speed);
    wide2 change = sub(final, velocity), place = start;

    wide per_speed2 = 1 / (task->speed * task->speed), change2 = dot(change, change) * per_speed2;
    wide mean_square = dot(velocity, final) * per_speed2 + change2 * (1.0F / 3);
    wide cost = from->cost + 0.5F * time * (1 + mean_square) +
                (MOMENTUM * change2 - DEPTH_BONUS) * task->view->second;
    mask arrived = {0};
    for (int sample = 1; sample <= SAMPLES; sample++) {
        float share = (float)sample / SAMPLES;
        place =
            add(start, scale(add(velocity, scale(change, all(0.5F * share))), all(share * time)));
        cost += only(~arrived, proximity_cost(task, place, ((float)from->depth + share) * time));
        if (task->ends_at_bend)
            arrived |= still_to_walk(task, place) == 0;
    }
    wide restarting = 2 * MOMENTUM * task->view->second * (1 - pace) * (1 - pace);
    wide estimate = cost + only(~arrived, still_to_walk(task, place) / task->speed + restarting);
    for (size_t i = 0; i < SS_LANES; i++) {
        size_t number = tree->expansions * ACTIONS + first_action + i;
        int16_t depth = (int16_t)(arrived[i] ? (int)task->parameters[STEPS] : from->depth + 1);
        tree->footfalls[number] = (footfall){
            place.x[i], place.y[i],  final.x[i],
            final.y[i], facing.x[i], facing.y[i],
            cost[i],    depth,       (int16_t)(from->depth == 0 ? (int)number : from->first)};
        tree->estimates[number] = estimate[i];
    }
}

static void note_cheapest(search *tree, size_t expansion)
{
    size_t best = expansion * ACTIONS;
    for (size_t i = best + 1; i < (expansion + 1) * ACTIONS; i++)
        best = tree->estimates[i] < tree->estimates[best] ? i : best;
    tree->cheapest[expansion] = best;
}

/* A best-first search, until a plan is long enough or arrives, or the expansions are used up. */
static footfall plan_first_step(const problem *task, footfall from)
{
    search tree; /* too large to clear each time */
    tree.expansions = 0;
    do {
        for (size_t action = 0; action < ACTIONS; action += SS_LANES)
            try_actions(task, &from, action, &tree);
        note_cheapest(&tree, tree.expansions++);
        size_t best = tree.cheapest[0];
        for (size_t i = 1; i < tree.expansions; i++)
            best =
                tree.estimates[tree.cheapest[i]] < tree.estimates[best] ? tree.cheapest[i] : best;
        from = tree.footfalls[best];
        tree.estimates[best] = FAR;
        note_cheapest(&tree, best / ACTIONS);
    } while (from.depth < (int)task->parameters[STEPS] &&
             tree.expansions < (size_t)task->parameters[EXPANSIONS]);
    return tree.footfalls[from.first];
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
    const problem task = {in_lane(bend, lane),
                          in_lane(beyond, lane),
                          all(row[SS_SPEED][lane]),
                          all(view->radius[lane]),
                          view,
                          parameters,
                          lane,
                          frames * TIME_STEP,
                          row[STANCE][lane],
                          ends_at_bend};
    footfall now = {.vx = view->velocity.x[lane],
                    .vy = view->velocity.y[lane],
                    .facing_x = row[SS_FACING][lane],
                    .facing_y = row[SS_FACING + 1][lane]};
    footfall next = plan_first_step(&task, now);

    float size = sqrtf(next.facing_x * next.facing_x + next.facing_y * next.facing_y);
    row[SS_FACING][lane] = next.facing_x / size;
    row[SS_FACING + 1][lane] = next.facing_y / size;
    row[ACCELERATION][lane] = (next.vx - now.vx) / task.step_time;
    row[ACCELERATION + 1][lane] = (next.vy - now.vy) / task.step_time;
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
