#include "gen/sample/draft.h"

#include "core/base/array.h"
#include "core/base/limits.h"
#include "core/math/trig.h"
#include "gen/sample/layout.h"

#include <gsl/gsl_randist.h>
#include <stdlib.h>
#include <string.h>

/* The start and goals of an agent that is not placed yet: far from all, so planning is trivial. */
static const ss_vec2 unplaced = {SS_MAX_COORDINATE, SS_MAX_COORDINATE};

void ss_draft_clear(ss_draft *draft)
{
    ss_scenario_free(draft->scenario);
    free(draft->origins);
    ss_disc_grid_free(&draft->starts);
    ss_disc_grid_free(&draft->goals);
    draft->scenario = NULL;
    draft->origins = NULL;
    free(draft->drawer.meeting.distances);
    draft->drawer.meeting = (ss_walk_field){0};
}

static bool adds_obstacles(const ss_category *category)
{
    bool adds = category->sections->settings[SS_KEY_OUTLINE] != NULL;
    for (size_t i = 0; i < category->section_count; i++)
        adds |= category->sections[i].kind == SS_SECTION_OBSTACLE ||
                category->sections[i].kind == SS_SECTION_CELLS;
    return adds;
}

/* Scenarios share a floor plan and its path graph, unless the spec adds obstacles to it. */
static ss_status create_scenario(ss_draft *draft)
{
    const ss_category *category = draft->drawer.category;
    ss_map *plan = category->plan;
    if (category->plan_file && !plan)
        return ss_fail(draft->drawer.err, SS_EINPUT, "%s:%d: a floor plan cannot be used here",
                       category->origin, category->plan_line);
    draft->scenario = ss_scenario_create(plan && !adds_obstacles(category) ? plan : NULL);
    if (!draft->scenario)
        return ss_fail_memory(draft->drawer.err);
    if (!plan || draft->scenario->map == plan)
        return SS_OK;
    draft->work += 100 * plan->obstacle_count;
    return ss_map_add_copies(draft->scenario->map, plan, plan->obstacle_count, draft->drawer.err);
}

/* The obstacles that the work of planning grows with. A walk on a floor plan meets few of them. */
static uint64_t obstacles_in_reach(const ss_draft *draft)
{
    enum { MOST_ON_A_PLAN = 50 };
    size_t count = draft->scenario->map->obstacle_count;
    return draft->drawer.category->meets && count > MOST_ON_A_PLAN ? MOST_ON_A_PLAN : count;
}

ss_status ss_draft_begin(ss_draft *draft, const uint32_t *counts)
{
    const ss_category *category = draft->drawer.category;
    ss_draft_clear(draft);
    draft->broken = SS_RULE_NONE;
    draft->work += 100 + category->section_count;
    SS_TRY(create_scenario(draft));
    ss_recorder_select(draft->drawer.recorder, category->sections, SS_FOR_SECTION, 0);
    SS_TRY(ss_draw_variables(&draft->drawer, category->sections));
    if (category->meets) {
        ss_walk_field_move(&draft->drawer.meeting, &category->walk,
                           gsl_rng_uniform_int(draft->drawer.rng, category->walk.place_count));
        draft->work += 20000; /* the search for walking distances */
    }
    if (category->sections->settings[SS_KEY_OUTLINE])
        SS_TRY(ss_layout_enclose(&draft->drawer, category->sections->settings[SS_KEY_OUTLINE],
                                 draft->scenario->map, &draft->work));
    for (size_t i = 0; i < category->section_count && !draft->broken; i++) {
        const ss_spec_section *section = &category->sections[i];
        bool placed = true;
        if (section->kind == SS_SECTION_OBSTACLE || section->kind == SS_SECTION_CELLS)
            SS_TRY(ss_layout_add(&draft->drawer, section, counts[i], draft->scenario->map, &placed,
                                 &draft->work));
        draft->broken = placed ? SS_RULE_NONE : SS_RULE_OBSTACLE_GAP;
        draft->broken_line = section->line;
    }
    return SS_OK;
}

static ss_status add_agent(ss_draft *draft, const ss_spec_section *section, int32_t group)
{
    ss_drawer *drawer = &draft->drawer;
    ss_agent agent = ss_agent_defaults(unplaced);
    agent.group = group;
    SS_TRY(ss_draw_number(drawer, section, SS_KEY_RADIUS, SS_MIN_RADIUS, SS_MAX_RADIUS,
                          &agent.radius));
    SS_TRY(ss_draw_number(drawer, section, SS_KEY_SPEED, SS_MIN_SPEED, SS_MAX_SPEED, &agent.speed));
    ss_goal goals[SS_SPEC_MAX_GOALS];
    size_t count = 0;
    for (const ss_setting *goal = section->settings[SS_KEY_GOAL]; goal; goal = goal->next)
        goals[count++] = (ss_goal){ss_box_at(unplaced), NAN};
    draft->work += 20 + 5 * count;
    return ss_scenario_add_agent(draft->scenario, agent, goals, count, drawer->err);
}

/* Assigns the `turn` angles in shuffled rounds, so that each is used before any is used twice. */
static ss_status assign_turns(ss_drawer *drawer, const ss_spec_section *section,
                              ss_agent_origin *origins, size_t count)
{
    const ss_setting *setting = section->settings[SS_KEY_TURN];
    double degrees[SS_SETTING_MAX_NUMBERS];
    ss_recorder_select(drawer->recorder, section, SS_FOR_SECTION, 0);
    for (size_t i = 0; i < count; i++) {
        origins[i] = (ss_agent_origin){.section = section, .copy = (uint32_t)i, .turn = {1, 0}};
        if (!setting)
            continue;
        if (i % setting->count == 0) {
            SS_TRY(ss_draw_numbers(drawer, setting, degrees));
            gsl_ran_shuffle(drawer->rng, degrees, setting->count, sizeof *degrees);
        }
        double angle = degrees[i % setting->count];
        ss_vec2 turn = ss_direction(angle * (M_PI / 180));
        origins[i].turn = fmod(angle, 90) == 0 ? (ss_vec2){round(turn.x), round(turn.y)} : turn;
    }
    return SS_OK;
}

/* Each disc is padded by half the spacing, so that two that do not overlap keep the spacing. */
static double padded_radius(const ss_draft *draft, size_t agent)
{
    return draft->scenario->agents[agent].radius + draft->drawer.category->spacing / 2;
}

static ss_status prepare_places(ss_draft *draft)
{
    ss_scenario *scenario = draft->scenario;
    SS_TRY(ss_scenario_plan(scenario, draft->drawer.err));
    draft->work += 100 * obstacles_in_reach(draft); /* the path graph */
    double largest = 0;
    for (size_t i = 0; i < scenario->agent_count; i++)
        largest = ss_max(largest, padded_radius(draft, i));
    SS_TRY(ss_disc_grid_init(&draft->starts, scenario->agent_count, largest, draft->drawer.err));
    return ss_disc_grid_init(&draft->goals, scenario->agent_count, largest, draft->drawer.err);
}

ss_status ss_draft_add_agents(ss_draft *draft, const uint32_t *counts)
{
    const ss_category *category = draft->drawer.category;
    size_t capacity = 0;
    int32_t group = -1;
    for (size_t i = 0; i < category->section_count; i++) {
        const ss_spec_section *section = &category->sections[i];
        size_t first = draft->scenario->agent_count;
        if (!ss_section_has_agents(section) || counts[i] == 0)
            continue;
        if (!SS_RESERVE(draft->origins, capacity, first + counts[i]))
            return ss_fail_memory(draft->drawer.err);
        SS_TRY(assign_turns(&draft->drawer, section, draft->origins + first, counts[i]));
        for (uint32_t k = 0; k < counts[i]; k++) {
            bool alone = section->kind == SS_SECTION_AGENTS;
            group += k == 0 || alone;
            draft->origins[first + k].last_of_group = first + (alone ? k : counts[i] - 1);
            ss_recorder_select(draft->drawer.recorder, section, SS_FOR_BODY, k);
            SS_TRY(add_agent(draft, section, group));
        }
    }
    return prepare_places(draft);
}

/* A point or an area is a goal that many may share; other last goals are kept apart. */
static bool is_own_goal(const ss_setting *goal)
{
    return !goal->next && goal->form != SS_FORM_POINT && goal->form != SS_FORM_AREA;
}

/* Draws the goals. `place` is the start before rotation. Sets *own to the goal that other agents'
 * goals must keep away from, if there is one. */
static ss_status draw_goals(ss_draft *draft, size_t index, ss_box place, const ss_goal **own)
{
    const ss_agent_origin *origin = &draft->origins[index];
    const ss_agent *agent = &draft->scenario->agents[index];
    ss_goal *goal = &draft->scenario->goals[agent->first_goal];
    for (const ss_setting *region = origin->section->settings[SS_KEY_GOAL];
         region && !draft->broken; region = region->next, goal++) {
        SS_TRY(ss_draw_place(&draft->drawer, region, ss_box_centre(place), &place));
        if (place.xmin > place.xmax) {
            draft->broken = SS_RULE_MEETING;
            break;
        }
        goal->box = ss_turn_place(place, origin->turn);
        ss_vec2 centre = ss_box_centre(goal->box);
        draft->work += 20;
        *own = is_own_goal(region) ? goal : NULL;
        if (region->form != SS_FORM_AREA &&
            !ss_map_disc_fits(draft->scenario->map, centre, agent->radius))
            draft->broken = SS_RULE_GOAL_CLEAR;
        else if (*own && !ss_disc_grid_fits(&draft->goals, centre, padded_radius(draft, index)))
            draft->broken = SS_RULE_GOALS_APART;
    }
    return SS_OK;
}

/* The walking distances from the meeting place count some gaps that are too narrow. An agent that
 * was placed through such a gap has to take a long way round, and would meet nobody. */
static bool misses_meeting(const ss_draft *draft, size_t index)
{
    const ss_spec_section *section = draft->origins[index].section;
    const ss_setting *goal = section->settings[SS_KEY_GOAL];
    return ss_form_meets(section->settings[SS_KEY_START]->form) && ss_form_meets(goal->form) &&
           !goal->next &&
           draft->scenario->routes[index].path.length > 2.5 * draft->drawer.meeting.reach;
}

/* Plans the agent as a scenario of its own, so that the others keep their routes. */
static ss_status find_route(ss_draft *draft, size_t index)
{
    ss_scenario *scenario = draft->scenario;
    ss_agent *agent = &scenario->agents[index], copy = *agent;
    copy.heading = NAN;
    copy.first_goal = 0;
    ss_scenario alone = {.agents = &copy,
                         .agent_count = 1,
                         .goals = scenario->goals + agent->first_goal,
                         .goal_count = agent->goal_count,
                         .map = scenario->map};
    SS_TRY(ss_scenario_plan(&alone, draft->drawer.err));

    ss_route *route = &scenario->routes[index];
    ss_path old = route->path;
    route->path = alone.routes->path;
    route->duration = alone.routes->duration;
    memcpy(route->goal_turn, alone.routes->goal_turn, agent->goal_count * sizeof(uint32_t));
    agent->heading = copy.heading;
    alone.routes->path = old;
    ss_scenario_forget_routes(&alone);

    draft->work += agent->goal_count * (30 + 60 * obstacles_in_reach(draft));
    if (route->path.count == 0)
        draft->broken = SS_RULE_REACHABLE;
    else if (misses_meeting(draft, index))
        draft->broken = SS_RULE_MEETING;
    else if (route->path.length > SS_SPEC_MAX_WALK * agent->radius)
        return ss_fail_setting(&draft->drawer, draft->origins[index].section->settings[SS_KEY_GOAL],
                               "the walk of %g m is over %d times the agent's radius",
                               route->path.length, SS_SPEC_MAX_WALK);
    return SS_OK;
}

ss_status ss_draft_place(ss_draft *draft, size_t index)
{
    const ss_agent_origin *origin = &draft->origins[index];
    ss_agent *agent = &draft->scenario->agents[index];
    double padded = padded_radius(draft, index);
    ss_disc_grid_remove(&draft->starts, index);
    ss_disc_grid_remove(&draft->goals, index);
    draft->broken = SS_RULE_NONE;
    draft->broken_line = origin->section->line;
    draft->work += 20;
    ss_recorder_select(draft->drawer.recorder, origin->section, SS_FOR_PLACE, origin->copy);

    ss_box start;
    const ss_goal *own = NULL;
    SS_TRY(ss_draw_place(&draft->drawer, origin->section->settings[SS_KEY_START], (ss_vec2){0},
                         &start));
    if (start.xmin > start.xmax) {
        draft->broken = SS_RULE_MEETING;
        return SS_OK;
    }
    agent->start = ss_box_centre(ss_turn_place(start, origin->turn));
    if (!ss_map_disc_fits(draft->scenario->map, agent->start, agent->radius))
        draft->broken = SS_RULE_START_CLEAR;
    else if (!ss_disc_grid_fits(&draft->starts, agent->start, padded))
        draft->broken = SS_RULE_STARTS_APART;
    else
        SS_TRY(draw_goals(draft, index, start, &own));
    if (!draft->broken)
        SS_TRY(find_route(draft, index));
    if (draft->broken)
        return SS_OK;
    ss_disc_grid_add(&draft->starts, index, agent->start, padded);
    if (own)
        ss_disc_grid_add(&draft->goals, index, ss_box_centre(own->box), padded);
    return SS_OK;
}
