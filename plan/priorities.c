#include "plan/priorities.h"

#include "core/math/geometry.h"
#include "core/math/pcg.h"
#include "plan/interval_search.h"

#include <string.h>

#define MOST_CELLS 1e6   /* in one roadmap */
#define MOST_PLACES 16e6 /* cells times goals, over all agents */

enum {
    STANDING_TICKS = 6,  /* for which an agent that has no schedule yet keeps its start */
    TOLERATED_TICKS = 25 /* of delay, past which an agent lets the rest be scheduled first */
};

typedef struct member {
    ss_goal_distances *goals;
    ss_schedule standing; /* at its start */
    double alone;         /* s that it takes with nobody else there */
    double delay;         /* s */
    unsigned failures;
    bool deferred;
} member;

struct ss_priorities {
    ss_problem *problem;
    size_t count, roadmap_count;
    ss_roadmap roadmaps[SS_MAX_JOINT_AGENTS]; /* one for each radius */
    ss_goal_distances *goals;                 /* one for each goal of the scenario */
    member members[SS_MAX_JOINT_AGENTS];
    ss_schedule schedules[SS_MAX_JOINT_AGENTS];
    size_t order[SS_MAX_JOINT_AGENTS];
    bool hurries;
    ss_interval_search search;
    ss_pcg random;
};

/* The shortest paths, with room to step aside and to back out of a passage. */
static ss_box area_to_search(const ss_scenario *scenario)
{
    ss_box walked = SS_EMPTY_BOX;
    double radius = 0;
    for (size_t i = 0; i < scenario->agent_count; i++) {
        const ss_path *path = &scenario->routes[i].path;
        for (const ss_turn *turn = path->turns; turn < path->turns + path->count; turn++)
            walked = ss_box_union(walked, ss_segment_box((ss_segment){turn->enter, turn->leave}));
        for (int part = 1; part < 16; part++) /* an arc bulges past its ends */
            walked = ss_box_union(walked, ss_box_at(ss_path_point(path, path->length * part / 16)));
        radius = ss_max(radius, scenario->agents[i].radius);
    }
    ss_box all = ss_box_grow(ss_box_union(walked, ss_scenario_bounds(scenario)), 6 * radius);
    ss_box near = ss_box_grow(walked, 24 * radius);
    return (ss_box){ss_max(all.xmin, near.xmin), ss_max(all.ymin, near.ymin),
                    ss_min(all.xmax, near.xmax), ss_min(all.ymax, near.ymax)};
}

static double cells_in(ss_box area, double spacing)
{
    return ((area.xmax - area.xmin) / spacing + 6) * ((area.ymax - area.ymin) / spacing + 6);
}

static bool is_too_large(const ss_scenario *scenario, ss_box area, double spacing)
{
    double places = 0;
    for (const ss_agent *a = scenario->agents; a < scenario->agents + scenario->agent_count; a++) {
        double cells = cells_in(area, spacing * a->radius);
        places += cells * a->goal_count;
        if (cells > MOST_CELLS || places > MOST_PLACES)
            return true;
    }
    return false;
}

static void add_member(ss_priorities *p, size_t index, ss_box area, double spacing)
{
    const ss_scenario *scenario = p->problem->scenario;
    const ss_agent *agent = &scenario->agents[index];
    const ss_route *route = &scenario->routes[index];
    ss_roadmap *roadmap = p->roadmaps;
    while (roadmap < p->roadmaps + p->roadmap_count && roadmap->radius != agent->radius)
        roadmap++;
    if (roadmap == p->roadmaps + p->roadmap_count)
        p->roadmaps[p->roadmap_count++] =
            ss_roadmap_create(p->problem, area, agent->radius, spacing * agent->radius);
    member *added = &p->members[index];
    added->goals = p->goals + agent->first_goal;
    const ss_goal *goals = ss_problem_goals(p->problem, index);
    double walked = 0;
    ss_vec2 from = agent->start;
    for (size_t i = 0; i < agent->goal_count && roadmap->nodes; i++) {
        const ss_turn *turn = &route->path.turns[route->goal_turn[i]];
        added->goals[i] = ss_goal_distances_create(roadmap, goals[i].box, from);
        added->alone += (turn->enter_distance - walked) / ss_cruising_speed(&goals[i]);
        walked = turn->enter_distance;
        from = turn->enter;
    }
    added->standing.radius = agent->radius;
    for (size_t i = 0; i < STANDING_TICKS; i++)
        ss_schedule_add(p->problem, &added->standing, agent->start);
    ss_schedule_finish(p->problem, &added->standing);
}

ss_priorities *ss_priorities_create(ss_problem *problem, double spacing)
{
    const ss_scenario *scenario = problem->scenario;
    ss_box area = area_to_search(scenario);
    if (is_too_large(scenario, area, spacing))
        return NULL;
    ss_priorities *p = ss_problem_allocate(problem, 0, sizeof *p);
    if (!p)
        return NULL;
    p->problem = problem;
    p->count = scenario->agent_count;
    p->random = ss_pcg_seeded(1, 1);
    p->goals = ss_problem_allocate(problem, scenario->goal_count, sizeof *p->goals);
    for (size_t i = 0; i < p->count && !problem->out_of_memory; i++)
        add_member(p, i, area, spacing);
    if (!problem->out_of_memory)
        return p;
    ss_priorities_free(p);
    return NULL;
}

void ss_priorities_free(ss_priorities *p)
{
    if (!p)
        return;
    for (size_t i = 0; p->goals && i < p->problem->scenario->goal_count; i++)
        ss_goal_distances_free(&p->goals[i]);
    for (size_t i = 0; i < p->count; i++) {
        free(p->roadmaps[i].nodes);
        ss_schedule_free(&p->members[i].standing);
        ss_schedule_free(&p->schedules[i]);
    }
    ss_interval_search_free(&p->search);
    free(p->goals);
    free(p);
}

static size_t random_below(ss_priorities *p, size_t count)
{
    return ss_pcg_next(&p->random) % count;
}

static void move_in_order(ss_priorities *p, size_t from, size_t to)
{
    size_t agent = p->order[from];
    if (to < from)
        memmove(&p->order[to + 1], &p->order[to], (from - to) * sizeof agent);
    else
        memmove(&p->order[from], &p->order[from + 1], (to - from) * sizeof agent);
    p->order[to] = agent;
}

static void begin_order(ss_priorities *p, bool shuffled)
{
    p->hurries = false;
    for (size_t i = 0; i < p->count; i++) {
        member *next = &p->members[i];
        next->delay = 0;
        next->failures = 0;
        next->deferred = false;
        size_t place = shuffled ? random_below(p, i + 1) : 0;
        while (!shuffled && place < i && p->members[p->order[place]].alone <= next->alone)
            place++;
        p->order[i] = i;
        move_in_order(p, i, place);
    }
}

static ss_interval_result schedule(ss_priorities *p, const ss_priority_options *options,
                                   size_t place, double latest)
{
    size_t agent = p->order[place];
    ss_traffic traffic = {.narrow = options->narrow, .wide = options->wide};
    for (size_t i = 0; i < p->count; i++)
        if (i != place)
            traffic.schedules[traffic.count++] =
                i < place ? &p->schedules[p->order[i]] : &p->members[p->order[i]].standing;
    const member *walker = &p->members[agent];
    ss_interval_query query = {agent, walker->goals, &traffic, p->hurries, walker->delay, latest};
    return ss_interval_search_run(&p->search, &query, &p->schedules[agent]);
}

/* Changes the order or the delays after the agent at `place` found no way. Returns the first place
 * whose schedule is out of date. */
static size_t recover(ss_priorities *p, size_t place, ss_interval_result result)
{
    member *failed = &p->members[p->order[place]];
    failed->deferred = true;
    failed->delay = 0;
    p->hurries |= result == SS_INTERVAL_TOO_LATE;
    if (failed->failures++ == 0) {
        move_in_order(p, place, 0);
        return 0;
    }
    /* If those before it start later, it may have time to get out of their way. */
    double share = random_below(p, 2) ? (double)random_below(p, 100) / 150 : 0;
    for (size_t i = 0; i < place; i++)
        p->members[p->order[i]].delay = share * failed->alone;
    if (share == 0 && place > 0)
        move_in_order(p, place, random_below(p, place));
    return 0;
}

const ss_schedule *ss_priorities_solve(ss_priorities *p, const ss_priority_options *options)
{
    ss_problem *problem = p->problem;
    uint64_t work_limit = problem->work + options->work;
    begin_order(p, options->shuffled);
    for (size_t place = 0; place < p->count;) {
        member *next = &p->members[p->order[place]];
        /* An agent that has to wait long anyway goes last. Those who walk the same way as the
         * agents before it can then follow them through a passage. */
        bool may_defer = !next->deferred && place + 1 < p->count;
        double latest = problem->deadline - problem->tick;
        if (may_defer)
            latest = ss_min(latest, next->alone + next->delay + TOLERATED_TICKS * problem->tick);
        ss_interval_result result = schedule(p, options, place, latest);
        if (ss_problem_stopped(problem))
            return NULL;
        if (result == SS_INTERVAL_FOUND) {
            place++;
        } else if (result == SS_INTERVAL_TOO_LATE && may_defer) {
            next->deferred = true;
            move_in_order(p, place, p->count - 1);
        } else if (problem->work > work_limit || (place == 0 && next->failures > 2 * p->count)) {
            return NULL;
        } else {
            place = recover(p, place, result);
        }
    }
    return p->schedules;
}
