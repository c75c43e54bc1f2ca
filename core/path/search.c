/* A search state is an arrival on an orbit by one tangent. A pivot can be reached at many angles,
 * so all arrivals are kept except dominated ones: those reached as cheaply via another arrival. */
#include "core/path/search.h"

#include "core/base/heap.h"
#include "core/math/trig.h"

#include <stdlib.h>

#define NONE 0              /* step 0 is never used */
#define ANGLE_SLACK 1e-6    /* rad that a turn may go backwards, for corners in a line */
#define COST_SLACK 1e-9     /* m */
#define LONG_SEARCH 600     /* expansions before testing whether the goal is enclosed */
#define BACKWARD_SEARCH 150 /* expansions for that test, which starts at the goal */
#define INITIAL_STEPS 128   /* saves most searches from growing their arrays */

typedef enum step_kind {
    STEP_POINT,
    STEP_PIVOT,
    STEP_GOAL,
    STEP_CONTACT,
    STEP_DOMINATED
} step_kind;

typedef struct step {
    double cost;   /* m walked on arrival */
    double angle;  /* rad from the pivot's axis, on arrival */
    uint32_t next; /* another arrival at the same pivot */
    uint32_t parent, pivot;
    uint8_t kind;
    bool checked; /* the way from the parent is known to be clear */
    ss_circle orbit;
    ss_vec2 direction; /* of the way from the parent */
    double length;     /* m, of that way */
} step;

typedef struct search {
    ss_path_graph *graph;
    const ss_path_query *query;
    step *steps;
    size_t count, capacity;
    ss_heap open;
    uint32_t *arrivals; /* by pivot: the first of a list of steps */
    uint32_t found;
    bool out_of_memory;
} search;

static ss_vec2 arrival_point(const step *at)
{
    return ss_orbit_point(at->orbit, at->direction);
}

static uint32_t push(search *state, const step *next)
{
    uint32_t index = (uint32_t)state->count;
    double rest = sqrt(ss_box_distance_squared(state->query->goal, arrival_point(next)));
    if (!SS_RESERVE(state->steps, state->capacity, state->count + 1) ||
        !ss_heap_push(&state->open, next->cost + rest, index)) {
        state->out_of_memory = true;
        return NONE;
    }
    state->steps[state->count++] = *next;
    return index;
}

static const ss_blocked_angles *blocked_angles_at(search *state, uint32_t pivot)
{
    static const ss_blocked_angles none = {0};
    const ss_blocked_angles *blocked = ss_path_graph_blocked_angles(state->graph, pivot);
    state->out_of_memory |= !blocked;
    return blocked ? blocked : &none;
}

static bool blocked_between(const ss_blocked_angles *blocked, double a, double b)
{
    for (size_t i = 0; i < blocked->count; i++)
        if ((blocked->angles[i] - a) * (blocked->angles[i] - b) < 0)
            return true;
    return false;
}

/* Whether moving around the pivot from `other`, either way, reaches `arrival` at no more cost. */
static inline bool dominates(search *state, const step *other, const step *arrival)
{
    double roll = fabs(arrival->orbit.radius * (arrival->angle - other->angle));
    /* A start on the orbit arrives both ways at the same cost, and both ways are needed. */
    double slack = other->orbit.radius == arrival->orbit.radius ? COST_SLACK : -SS_TOUCH;
    return other->cost + roll <= arrival->cost + slack &&
           !blocked_between(blocked_angles_at(state, arrival->pivot), other->angle, arrival->angle);
}

static inline bool is_dominated(search *state, const step *arrival)
{
    for (uint32_t i = state->arrivals[arrival->pivot]; i != NONE; i = state->steps[i].next)
        if (dominates(state, &state->steps[i], arrival))
            return true;
    return false;
}

/* Adds an arrival to its pivot's list, and removes the arrivals that it dominates. */
static void settle(search *state, uint32_t index)
{
    step *arrival = &state->steps[index];
    uint32_t *slot = &state->arrivals[arrival->pivot];
    while (*slot != NONE) {
        step *other = &state->steps[*slot];
        if (dominates(state, arrival, other)) {
            other->kind = STEP_DOMINATED;
            *slot = other->next;
        } else {
            slot = &other->next;
        }
    }
    *slot = index;
}

/* The step being expanded, and how far the disc can continue around its pivot. */
typedef struct departure {
    step at;
    uint32_t index;
    const ss_pivot *pivot; /* NULL at a plain point */
    double max_turn;       /* rad */
} departure;

/* Radians from the arrival to `angle`, in the orbit's direction; negative if that lies behind. */
static inline double turn_to(const departure *from, double angle)
{
    double turn = from->at.orbit.radius > 0 ? angle - from->at.angle : from->at.angle - angle;
    if (ss_pivot_is_round(from->pivot) && turn < -ANGLE_SLACK)
        turn += 2 * M_PI;
    return turn;
}

/* The distance walked (m) when the disc leaves at `angle`; negative if it cannot get there. */
static inline double cost_of_leaving(const departure *from, double angle)
{
    if (!from->pivot)
        return from->at.cost;
    double turn = turn_to(from, angle);
    if (turn < -ANGLE_SLACK || turn > from->max_turn)
        return -1;
    return from->at.cost + ss_max(turn, 0) * fabs(from->at.orbit.radius);
}

static void follow_edges(search *state, const departure *from, const ss_edge_list *edges)
{
    state->out_of_memory |= !edges;
    for (size_t i = 0; edges && i < edges->count; i++) {
        const ss_tangent_edge *edge = &edges->items[i];
        double cost = cost_of_leaving(from, edge->leave_angle);
        if (cost < 0)
            continue;
        step next = {.cost = cost + edge->length,
                     .angle = edge->enter_angle,
                     .parent = from->index,
                     .pivot = edge->pivot,
                     .kind = STEP_PIVOT,
                     .checked = edges->checked,
                     .orbit = ss_orbit(state->graph, edge->pivot, edge->left),
                     .direction = edge->direction,
                     .length = edge->length};
        if (is_dominated(state, &next))
            continue;
        uint32_t index = push(state, &next);
        if (index != NONE && next.checked)
            settle(state, index);
    }
}

static void try_ending(search *state, const departure *from, ss_vec2 point, step_kind kind)
{
    step end = {.parent = from->index, .kind = (uint8_t)kind, .orbit = {point, 0}};
    /* Only a plain point can coincide with the end, and then there is no way left to go. */
    if (!ss_tangent(from->at.orbit, end.orbit, &end.direction, &end.length) && from->pivot)
        return;
    if (kind == STEP_GOAL && end.length < state->query->reach - SS_TOUCH && from->pivot)
        return; /* the disc already touched the goal on its orbit */
    double angle = 0;
    if (from->pivot) {
        ss_vec2 contact = ss_pivot_contact(from->pivot, from->at.orbit.radius > 0, end.direction);
        if (contact.x < from->pivot->spread)
            return;
        angle = ss_angle(contact);
    }
    double cost = cost_of_leaving(from, angle);
    end.cost = cost + end.length;
    if (cost >= 0)
        push(state, &end);
}

/* A shortest path reaches a goal at a corner, perpendicular to a side, or, if an obstacle blocks
 * both, at one of the query's contacts. */
static void try_endings(search *state, const departure *from)
{
    const ss_path_query *query = state->query;
    ss_box goal = query->goal;
    if (!from->pivot || (goal.xmin == goal.xmax && goal.ymin == goal.ymax)) {
        try_ending(state, from, ss_box_nearest(goal, from->at.orbit.centre), STEP_GOAL);
    } else {
        ss_vec2 direction = {1, 0};
        for (size_t i = 0; i < 4; i++, direction = ss_left_of(direction)) {
            ss_vec2 leave = ss_orbit_point(from->at.orbit, direction);
            try_ending(state, from, ss_box_nearest(goal, leave), STEP_GOAL);
            try_ending(state, from, ss_box_corner(goal, i), STEP_GOAL);
        }
    }
    for (size_t i = 0; i < query->contacts.count; i++)
        try_ending(state, from, query->contacts.items[i], STEP_CONTACT);
}

static void expand(search *state, uint32_t index)
{
    departure from = {state->steps[index], index, NULL, INFINITY};
    if (from.at.kind == STEP_POINT) {
        ss_edge_list *edges = ss_path_graph_edges_from(state->graph, from.at.orbit.centre);
        follow_edges(state, &from, edges);
        free(edges);
    } else {
        from.pivot = &state->graph->pivots->items[from.at.pivot];
        const ss_blocked_angles *blocked = blocked_angles_at(state, from.at.pivot);
        for (size_t i = 0; i < blocked->count; i++) {
            double turn = turn_to(&from, blocked->angles[i]);
            if (turn >= 0)
                from.max_turn = ss_min(from.max_turn, turn);
        }
        follow_edges(state, &from,
                     ss_path_graph_edges(state->graph, from.at.pivot, from.at.orbit.radius > 0));
    }
    try_endings(state, &from);
}

static bool way_is_clear(const search *state, const step *to)
{
    const step *from = &state->steps[to->parent];
    const ss_map *map = state->graph->map;
    double radius = state->graph->radius;
    ss_segment way = {ss_orbit_point(from->orbit, to->direction), arrival_point(to)};
    if (to->kind == STEP_GOAL)
        way.to = ss_point_along(way.to, to->direction, -ss_min(state->query->reach, to->length));
    if (from->parent != NONE || !state->query->overlapping)
        return ss_map_way_clear(map, way, radius);
    return ss_map_way_leads_out(map, way, radius) &&
           (to->kind != STEP_PIVOT || ss_map_disc_fits(map, way.to, radius));
}

/* Returns false if `expansions` ran out before the goal was found or the queue emptied. */
static bool run(search *state, size_t expansions)
{
    while (state->open.count > 0 && state->found == NONE && !state->out_of_memory) {
        if (expansions == 0)
            return false;
        uint32_t index = ss_heap_pop(&state->open);
        const step *at = &state->steps[index];
        if (at->kind == STEP_DOMINATED)
            continue;
        if (!at->checked) {
            if ((at->kind == STEP_PIVOT && is_dominated(state, at)) || !way_is_clear(state, at))
                continue;
            if (at->kind == STEP_PIVOT)
                settle(state, index);
        }
        if (at->kind == STEP_GOAL || at->kind == STEP_CONTACT) {
            state->found = index;
        } else {
            expand(state, index);
            expansions--;
        }
    }
    return true;
}

static search begin(ss_path_graph *graph, const ss_path_query *query)
{
    search state = {.graph = graph, .query = query, .count = 1};
    state.arrivals = calloc((size_t)graph->pivots->count + 1, sizeof *state.arrivals);
    state.out_of_memory = !state.arrivals ||
                          !SS_RESERVE(state.steps, state.capacity, INITIAL_STEPS) ||
                          !SS_RESERVE(state.open.entries, state.open.capacity, INITIAL_STEPS);
    return state;
}

static uint32_t add_point(search *state, ss_vec2 point, uint32_t parent, double cost)
{
    return push(state, &(step){.cost = cost,
                               .parent = parent,
                               .kind = STEP_POINT,
                               .checked = true,
                               .orbit = {point, 0},
                               .length = cost});
}

static void finish(search *state)
{
    free(state->steps);
    free(state->open.entries);
    free(state->arrivals);
}

/* Whether a short backward search from the goal proves that the start cannot reach it. */
static bool goal_is_walled_in(search *forward)
{
    const ss_path_query *query = forward->query;
    if (query->overlapping && !query->way_out)
        return false;
    ss_path_query back = {.goal = ss_box_at(query->way_out ? *query->way_out : query->from)};
    search state = begin(forward->graph, &back);
    for (size_t i = 0; i < query->contacts.count; i++)
        add_point(&state, query->contacts.items[i], NONE, 0);
    if (query->contacts.count == 0)
        add_point(&state, (ss_vec2){query->goal.xmin - query->reach, query->goal.ymin}, NONE, 0);
    bool walled_in = run(&state, BACKWARD_SEARCH) && state.found == NONE;
    forward->out_of_memory |= state.out_of_memory;
    finish(&state);
    return walled_in;
}

static bool write_path(const search *state, ss_path *path)
{
    const step *last = &state->steps[state->found];
    size_t count = 0;
    for (uint32_t i = state->found; i != NONE; i = state->steps[i].parent)
        count++;
    if (!SS_RESERVE(path->turns, path->capacity, count + 1))
        return false;
    path->count = count;
    path->length = last->cost;
    const step *after = NULL;
    for (uint32_t i = state->found; i != NONE; after = &state->steps[i], i = after->parent) {
        const step *at = &state->steps[i];
        ss_turn turn = {at->orbit.centre,  at->orbit.radius, arrival_point(at),
                        arrival_point(at), at->cost,         at->cost};
        if (after && turn.radius != 0) {
            turn.leave = ss_orbit_point(at->orbit, after->direction);
            turn.leave_distance = ss_max(after->cost - after->length, at->cost);
        }
        path->turns[--count] = turn;
    }
    if (last->kind == STEP_CONTACT) {
        ss_vec2 end = ss_box_nearest(state->query->goal, last->orbit.centre);
        path->length += ss_distance(end, last->orbit.centre);
        path->turns[path->count++] = ss_plain_turn(end, path->length);
    }
    return true;
}

bool ss_path_search(ss_path_graph *graph, const ss_path_query *query, ss_path *path)
{
    search state = begin(graph, query);
    uint32_t start = add_point(&state, query->from, NONE, 0);
    if (query->way_out)
        add_point(&state, *query->way_out, start, ss_distance(query->from, *query->way_out));
    if (!run(&state, LONG_SEARCH) && !goal_is_walled_in(&state))
        run(&state, SIZE_MAX);
    bool done = !state.out_of_memory && (state.found == NONE || write_path(&state, path));
    finish(&state);
    return done;
}
