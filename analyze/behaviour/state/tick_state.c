#include "analyze/behaviour/state/tick_state.h"

#include "core/base/array.h"
#include "core/map/index.h"
#include "core/motion/outcome.h"

#include <stdlib.h>
#include <string.h>

#define FIRST_SEARCH 2.0 /* m: the first radius of a search with no range limit */

/* The result of an agent's last search for its nearest obstacle. No new search is needed until the
 * agent has moved far enough for another obstacle to be nearer. */
typedef struct ss_nearest_obstacle {
    ss_vec2 from;
    size_t obstacle;
    double distance, second; /* m from there, to the nearest obstacle and the next */
} nearest_obstacle;

typedef struct obstacle_search {
    const ss_map *map;
    nearest_obstacle found;
} obstacle_search;

static bool may_be_nearer(void *context, ss_box box)
{
    const nearest_obstacle *found = &((obstacle_search *)context)->found;
    return ss_box_distance_squared(box, found->from) < found->second * found->second;
}

static bool try_obstacle(void *context, size_t obstacle)
{
    obstacle_search *search = context;
    nearest_obstacle *found = &search->found;
    double distance = ss_obstacle_distance(search->map, obstacle, found->from);
    found->second = ss_min(found->second, ss_max(distance, found->distance));
    if (distance < found->distance) {
        found->distance = distance;
        found->obstacle = obstacle;
    }
    return true;
}

static double obstacle_distance(ss_tick_state *state, size_t lane)
{
    if (!state->map || state->map->obstacle_count == 0)
        return INFINITY;
    ss_vec2 position = ss_clock_position(&state->clock, state->clock.now, lane);
    nearest_obstacle *known = &state->nearest[lane];
    double distance = ss_obstacle_distance(state->map, known->obstacle, position);
    double margin = known->second - distance;
    ss_vec2 moved = ss_sub(position, known->from);
    if (margin >= 0 && ss_dot(moved, moved) <= margin * margin)
        return distance;
    obstacle_search search = {state->map, {position, 0, INFINITY, INFINITY}};
    ss_map_walk(state->map, position, may_be_nearer, try_obstacle, &search);
    *known = search.found;
    return known->distance;
}

typedef struct contact_search {
    const ss_map *map;
    ss_vec2 position, before;
    double reach; /* m from the centre, within which it is a contact */
    bool is_new;  /* the agent has no earlier position */
    double count;
} contact_search;

static bool count_contact(void *context, size_t obstacle)
{
    contact_search *s = context;
    double before = s->is_new ? INFINITY : ss_obstacle_distance(s->map, obstacle, s->before);
    s->count +=
        ss_collision_begins(ss_obstacle_distance(s->map, obstacle, s->position), before, s->reach);
    return true;
}

static double new_contacts(const ss_tick_state *state, size_t lane)
{
    const ss_clock *clock = &state->clock;
    const ss_neighbours *near = &state->near;
    contact_search s = {.map = state->map,
                        .position = ss_clock_position(clock, clock->now, lane),
                        .before = ss_clock_position(clock, clock->now - 1, lane),
                        .reach = ss_collision_distance(near->radii[lane]),
                        .is_new = clock->stays[lane].first == clock->now};
    for (size_t i = near->of[lane].first; i < near->of[lane].end; i++) {
        size_t other = near->links[i].lane;
        double reach = s.reach + near->radii[other];
        double now = sqrt(near->links[i].squared), before = INFINITY;
        if (now < reach && !s.is_new && clock->stays[other].first != clock->now)
            before = ss_distance(s.before, ss_clock_position(clock, clock->now - 1, other));
        s.count += ss_collision_begins(now, before, reach);
    }
    if (state->map)
        ss_map_visit(state->map, ss_box_grow(ss_box_at(s.position), s.reach), count_contact, &s);
    return s.count;
}

typedef struct agent_search {
    const ss_clock *clock;
    ss_grid_agent from;
    double squared;
} agent_search;

static void try_agents(void *context, const ss_grid_agent *agents, size_t count)
{
    agent_search *search = context;
    for (size_t i = 0; i < count; i++) {
        ss_vec2 offset = ss_sub(agents[i].position, search->from.position);
        if (agents[i].lane != search->from.lane &&
            ss_clock_can_meet(search->clock, search->from.lane, agents[i].lane))
            search->squared = ss_min(search->squared, ss_dot(offset, offset));
    }
}

static double nearest_agent(const ss_tick_state *state, size_t lane, double range)
{
    const ss_neighbours *near = &state->near;
    agent_search search = {
        &state->clock,
        {ss_clock_position(&state->clock, state->clock.now, lane), (uint32_t)lane},
        INFINITY};
    for (size_t i = near->of[lane].first; i < near->of[lane].end; i++)
        search.squared = ss_min(search.squared, near->links[i].squared);
    double searched = near->reach, whole_grid = near->reach * (double)near->side;
    while (searched < range && search.squared > searched * searched) {
        searched = searched < whole_grid ? 2 * searched : INFINITY;
        ss_neighbours_visit(near, search.from.position, searched, try_agents, &search);
    }
    return search.squared <= range * range ? sqrt(search.squared) : INFINITY;
}

static double clearance(const ss_tick_state *state, size_t lane, double range)
{
    const ss_neighbours *near = &state->near;
    if (near->narrowest == near->widest)
        return nearest_agent(state, lane, ss_max(range, 2 * near->widest)) - 2 * near->widest;
    double least = INFINITY;
    for (size_t i = near->of[lane].first; i < near->of[lane].end; i++) {
        ss_neighbour_link link = near->links[i];
        if (ss_link_within(near, lane, link, range * range))
            least = ss_min(least, sqrt(link.squared) - near->radii[link.lane]);
    }
    return least - near->radii[lane];
}

static double or_zero(double value)
{
    return isnan(value) ? 0 : value;
}

static double sum_around(const ss_neighbours *near, size_t lane, const double *values, double range)
{
    double sum = or_zero(values[lane]);
    for (size_t i = near->of[lane].first; i < near->of[lane].end; i++) {
        const double choices[] = {0, or_zero(values[near->links[i].lane])};
        sum += choices[near->links[i].squared <= range * range];
    }
    return sum;
}

static double count_around(const ss_neighbours *near, size_t lane, double range)
{
    int count = 1;
    for (size_t i = near->of[lane].first; i < near->of[lane].end; i++)
        count += near->links[i].squared <= range * range;
    return count;
}

static double sum_of_all(const ss_clock *clock, const double *values)
{
    double sum = 0;
    for (size_t lane = 0; lane < clock->lane_count; lane++)
        sum += clock->present[lane] ? or_zero(values[lane]) : 0;
    return sum;
}

#define FOR_PRESENT(value)                                                                         \
    for (size_t lane = 0; lane < clock->lane_count; lane++)                                        \
        out[lane] = clock->present[lane] ? (value) : NAN;                                          \
    return

static void read_input(const ss_clock *clock, ss_input input, double *out)
{
    switch (input) {
    case SS_INPUT_RADIUS:
        FOR_PRESENT(clock->stays[lane].radius);
    case SS_INPUT_ID:
        FOR_PRESENT(clock->stays[lane].rule_id);
    case SS_INPUT_TIME:
        FOR_PRESENT((double)clock->now * clock->tick);
    case SS_INPUT_AGE:
        FOR_PRESENT((double)(clock->now - clock->stays[lane].first) * clock->tick);
    default:
        memcpy(out, ss_clock_row(clock, clock->now, input), clock->lane_count * sizeof *out);
    }
}

static void measure(void *context, const ss_lanes *lanes, const ss_rule_term *term, double *out)
{
    ss_tick_state *state = context;
    const ss_clock *clock = &state->clock;
    const double *operand = ss_lanes_row(lanes, term->operands[0]);
    double total = term->op == SS_OP_EVERYONE ? sum_of_all(clock, operand) : 0;
    switch (term->op) {
    case SS_OP_OBSTACLE_DISTANCE:
        FOR_PRESENT(obstacle_distance(state, lane));
    case SS_OP_NEW_CONTACTS:
        FOR_PRESENT(new_contacts(state, lane));
    case SS_OP_NEAREST:
        FOR_PRESENT(nearest_agent(state, lane, term->number));
    case SS_OP_CLEARANCE:
        FOR_PRESENT(clearance(state, lane, term->number));
    case SS_OP_AROUND:
        FOR_PRESENT(lanes->program->terms[term->operands[0]].op == SS_OP_CONSTANT
                        ? or_zero(operand[lane]) * count_around(&state->near, lane, term->number)
                        : sum_around(&state->near, lane, operand, term->number));
    case SS_OP_EVERYONE:
        FOR_PRESENT(total);
    default:
        read_input(clock, (ss_input)term->number, out);
    }
}

ss_status ss_tick_state_plan(ss_tick_state *state, const ss_rule_program *program, bool *wanted,
                             ss_error *err)
{
    SS_TRY(ss_lanes_plan(&state->agents, program, SS_SCOPE_AGENT, wanted, err));
    for (size_t i = 0; i < state->agents.order_count; i++) {
        const ss_rule_term *term = &program->terms[state->agents.order[i]];
        if (term->op >= SS_OP_NEW_CONTACTS && term->op <= SS_OP_AROUND)
            state->range = ss_max(state->range, isinf(term->number) ? FIRST_SEARCH : term->number);
    }
    return SS_OK;
}

ss_status ss_tick_state_measure(ss_tick_state *state, ss_error *err)
{
    const ss_clock *clock = &state->clock;
    SS_TRY(ss_lanes_reserve(&state->agents, clock->lane_count, err));
    if (!SS_RESERVE(state->nearest, state->nearest_capacity, clock->lane_count))
        return ss_fail_memory(err);
    while (state->nearest_count < clock->lane_count)
        state->nearest[state->nearest_count++] = (nearest_obstacle){.second = -1};
    if (state->range >= 0)
        SS_TRY(ss_neighbours_find(&state->near, clock, state->range, err));
    double *age = ss_lanes_age(&state->agents);
    for (size_t lane = 0; lane < clock->lane_count; lane++)
        age[lane] = clock->present[lane] ? (double)(clock->now - clock->stays[lane].first) : 0;
    ss_lanes_run(&state->agents, clock->lane_count, measure, state);
    return SS_OK;
}

void ss_tick_state_free(ss_tick_state *state)
{
    ss_clock_free(&state->clock);
    ss_neighbours_free(&state->near);
    ss_lanes_free(&state->agents);
    free(state->nearest);
}
