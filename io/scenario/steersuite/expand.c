/* Places a test case's random agents, obstacles and goals. Random numbers are drawn in SteerSuite's
 * order and with its rounding, because one extra draw would move all later agents. */
#include "io/scenario/steersuite/case.h"

#include "core/base/array.h"
#include "io/scenario/steersuite/random.h"
#include "io/scenario/steersuite/steersuite.h"

#include <stdlib.h>

enum {
    MOST_TRIES = 10000,   /* for one position, as in SteerSuite */
    MOST_WORK = 100000000 /* overlap tests in one file: a few seconds */
};
enum { DRAW_WORK = 16 };   /* the cost of a rejected position, in overlap tests */
#define GOAL_CLEARANCE 1.0 /* m */

/* An agent in one of the cells that it covers. Links count from 1, so that 0 ends a list. */
typedef struct grid_entry {
    ss_vec2 centre;
    double radius;
    uint32_t next;
} grid_entry;

/* The randomly placed agents, hashed by cell. */
typedef struct disc_grid {
    double cell; /* m */
    uint32_t *buckets;
    size_t bucket_count; /* a power of two */
    grid_entry *entries;
    size_t entry_count, entry_capacity;
} disc_grid;

typedef struct placed_agent {
    const ss_case_agents *kind;
    ss_agent agent;
} placed_agent;

typedef struct placer {
    ss_case *test;
    ss_twister twister;
    size_t work;
    /* The things that a new position must not overlap. */
    const ss_map *map;
    ss_box *last_squares; /* SteerSuite tests only the last square of each obstacle region */
    size_t last_square_count;
    disc_grid grid;
    /* What has been placed. */
    ss_box *squares;
    size_t square_count;
    placed_agent *agents;
    size_t agent_count;
} placer;

/* Rounds to float as SteerSuite does, except for large values, where floats are too coarse. */
static double round_to_float(double value)
{
    return fabs(value) < 1e4 ? (double)(float)value : value;
}

static double draw_up_to(placer *p, double most)
{
    return round_to_float(ss_twister_next(&p->twister) / 4294967295.0 * most);
}

static double draw_between(placer *p, double low, double high, double clearance)
{
    double span = round_to_float(round_to_float(round_to_float(high) - round_to_float(low)) -
                                 2 * round_to_float(clearance));
    return round_to_float(round_to_float(round_to_float(low) + round_to_float(clearance)) +
                          draw_up_to(p, span));
}

/* The cells under a disc, both ends included. */
typedef struct cell_range {
    int64_t left, right, bottom, top;
} cell_range;

static cell_range cells_under(const disc_grid *grid, ss_vec2 centre, double radius)
{
    ss_box box = ss_box_grow(ss_box_at(centre), radius);
    return (cell_range){
        (int64_t)floor(box.xmin / grid->cell), (int64_t)floor(box.xmax / grid->cell),
        (int64_t)floor(box.ymin / grid->cell), (int64_t)floor(box.ymax / grid->cell)};
}

/* Cells that are neighbours along x stay neighbours in memory. */
static uint32_t *bucket(const disc_grid *grid, int64_t x, int64_t y)
{
    uint64_t row = ((uint64_t)y * 0x9e3779b97f4a7c15U) >> 32;
    return &grid->buckets[(row + (uint64_t)x) & (grid->bucket_count - 1)];
}

static bool overlaps_agent(placer *p, ss_vec2 centre, double radius)
{
    const disc_grid *grid = &p->grid;
    if (grid->entry_count == 0)
        return false;
    cell_range cells = cells_under(grid, centre, radius);
    for (int64_t y = cells.bottom; y <= cells.top; y++)
        for (int64_t x = cells.left; x <= cells.right; x++, p->work++)
            for (uint32_t link = *bucket(grid, x, y); link; p->work++) {
                const grid_entry *other = &grid->entries[link - 1];
                if (ss_distance(other->centre, centre) < other->radius + radius)
                    return true;
                link = other->next;
            }
    return false;
}

static bool insert_agent(disc_grid *grid, ss_vec2 centre, double radius)
{
    cell_range cells = cells_under(grid, centre, radius);
    for (int64_t y = cells.bottom; y <= cells.top; y++)
        for (int64_t x = cells.left; x <= cells.right; x++) {
            if (!SS_RESERVE(grid->entries, grid->entry_capacity, grid->entry_count + 1))
                return false;
            uint32_t *first = bucket(grid, x, y);
            grid->entries[grid->entry_count++] = (grid_entry){centre, radius, *first};
            *first = (uint32_t)grid->entry_count;
        }
    return true;
}

typedef struct disc_query {
    placer *placer;
    ss_vec2 centre;
    double radius;
} disc_query;

static bool misses_obstacle(void *context, size_t obstacle)
{
    const disc_query *disc = context;
    const ss_map *map = disc->placer->map;
    disc->placer->work += 1 + map->obstacles[obstacle].vertex_count;
    double distance = ss_obstacle_distance(map, obstacle, disc->centre);
    return distance >= disc->radius;
}

static bool is_clear(placer *p, ss_vec2 centre, double radius)
{
    p->work += p->last_square_count;
    for (size_t i = 0; i < p->last_square_count; i++)
        if (ss_distance(ss_box_nearest(p->last_squares[i], centre), centre) < radius)
            return false;
    return !overlaps_agent(p, centre, radius) &&
           ss_map_visit(p->map, ss_box_grow(ss_box_at(centre), radius), misses_obstacle,
                        &(disc_query){p, centre, radius});
}

static bool try_places(placer *p, ss_box region, double clearance, ss_vec2 *place)
{
    for (int tries = 0; tries < MOST_TRIES && p->work < MOST_WORK; tries++) {
        place->x = draw_between(p, region.xmin, region.xmax, clearance);
        place->y = draw_between(p, region.ymin, region.ymax, clearance);
        if (is_clear(p, *place, clearance))
            return true;
        p->work += DRAW_WORK;
    }
    return false;
}

/* SteerSuite fails once its generator repeats, which can happen while there is still room. Only
 * then switch to the corrected generator. */
static bool find_place(placer *p, ss_box region, double clearance, ss_vec2 *place)
{
    if (try_places(p, region, clearance, place))
        return true;
    p->twister.corrected = true;
    return try_places(p, region, clearance, place);
}

static ss_status refuse_region(placer *p, const xmlNode *node, size_t placed, size_t wanted,
                               const char *things)
{
    return ss_xml_fail(&p->test->xml, node,
                       "the region has no room for %zu %s: gave up after placing %zu; make it "
                       "larger, or ask for fewer",
                       wanted, things, placed);
}

static ss_status place_squares(placer *p, const ss_case_squares *squares)
{
    size_t slot = p->last_square_count;
    for (size_t i = 0; i < squares->count; i++) {
        ss_vec2 centre;
        if (!find_place(p, squares->region, squares->size, &centre))
            return refuse_region(p, squares->node, i, squares->count, "obstacles");
        ss_box box = ss_box_grow(ss_box_at(centre), round_to_float(squares->size) / 2);
        box = (ss_box){round_to_float(box.xmin), round_to_float(box.ymin), round_to_float(box.xmax),
                       round_to_float(box.ymax)};
        p->squares[p->square_count++] = p->last_squares[slot] = box;
        p->last_square_count = slot + 1;
    }
    return SS_OK;
}

static ss_status place_agents(placer *p, const ss_case_agents *kind)
{
    for (size_t i = 0; i < kind->count; i++) {
        ss_agent agent = kind->agent;
        if (kind->random_start) {
            if (!find_place(p, kind->region, agent.radius, &agent.start))
                return refuse_region(p, kind->node, i, kind->count, "agents");
            if (!insert_agent(&p->grid, agent.start, agent.radius))
                return ss_fail_memory(p->test->xml.err);
        }
        if (kind->random_heading) {
            double angle = draw_up_to(p, 2 * M_PI);
            agent.heading = angle > M_PI ? angle - 2 * M_PI : angle;
        }
        p->agents[p->agent_count++] = (placed_agent){kind, agent};
    }
    return SS_OK;
}

static ss_status place_all(placer *p)
{
    const ss_case *test = p->test;
    for (size_t i = 0; i < test->agents_count; i++)
        if (!test->agents[i].random_start)
            SS_TRY(place_agents(p, &test->agents[i]));
    for (size_t i = 0; i < test->squares_count; i++)
        SS_TRY(place_squares(p, &test->squares[i]));
    for (size_t i = 0; i < test->agents_count; i++)
        if (test->agents[i].random_start)
            SS_TRY(place_agents(p, &test->agents[i]));
    return SS_OK;
}

/* Draws the agent's random goals and adds it. `goals` has room for the longest sequence. */
static ss_status add_agent(placer *p, const placed_agent *placed, ss_goal *goals,
                           ss_scenario *scenario)
{
    ss_xml *xml = &p->test->xml;
    const ss_agent *agent = &placed->agent;
    const xmlNode *node = placed->kind->node;
    goals[0] = (ss_goal){ss_box_at(agent->start), agent->speed}; /* if it has none */
    for (size_t i = 0; i < agent->goal_count; i++) {
        goals[i] = p->test->goals[agent->first_goal + i];
        if (!isnan(goals[i].box.xmin))
            continue;
        ss_vec2 place;
        if (!find_place(p, SS_STEERSUITE_WORLD, GOAL_CLEARANCE, &place))
            return ss_xml_fail(xml, node, "found no free place for a random goal");
        goals[i].box = ss_box_at(place);
    }
    if (placed->kind->random_start && !ss_map_disc_fits(p->map, agent->start, agent->radius))
        ss_xml_note(xml, node, "an agent starts on a random obstacle, as it does in SteerSuite");
    size_t count = agent->goal_count ? agent->goal_count : 1;
    return ss_xml_check(xml, node, ss_scenario_add_agent(scenario, *agent, goals, count, xml->err));
}

/* Random goals use a newly seeded generator. They avoid all obstacles, but ignore agents. */
static ss_status add_agents(placer *p, ss_scenario *scenario)
{
    ss_twister_start(&p->twister);
    p->map = scenario->map;
    p->last_square_count = p->grid.entry_count = p->work = 0;
    ss_goal *goals = calloc(p->test->goal_count + 1, sizeof *goals);
    ss_status status = goals ? SS_OK : ss_fail_memory(p->test->xml.err);
    for (size_t i = 0; i < p->agent_count && status == SS_OK; i++)
        status = add_agent(p, &p->agents[i], goals, scenario);
    free(goals);
    return status;
}

/* Each <agent> or <agentRegion> without a group gets a new number above those in the file. */
static void number_groups(placer *p)
{
    int32_t last = -1;
    for (size_t i = 0; i < p->agent_count; i++)
        if (p->agents[i].agent.group > last)
            last = p->agents[i].agent.group;
    for (size_t i = 0; i < p->agent_count; i++)
        if (p->agents[i].agent.group < 0) {
            last += i == 0 || p->agents[i].kind != p->agents[i - 1].kind;
            p->agents[i].agent.group = last;
        }
}

static ss_status build(placer *p, ss_scenario_list *list)
{
    ss_error *err = p->test->xml.err;
    SS_TRY(place_all(p));
    number_groups(p);
    for (size_t i = 0; i < p->square_count; i++)
        SS_TRY(ss_xml_check(&p->test->xml, p->test->squares[0].node,
                            ss_map_add_box(p->test->map, p->squares[i], err)));
    ss_scenario *scenario = ss_scenario_create(p->test->map);
    if (!scenario)
        return ss_fail_memory(err);
    SS_TRY(ss_scenario_list_add(list, scenario, err));
    return add_agents(p, scenario);
}

/* Sizing cells by the root mean square radius makes an agent cover a few cells on average. */
static disc_grid size_grid(const ss_case *test)
{
    disc_grid grid = {.bucket_count = 64};
    double squares = 0;
    for (size_t i = 0; i < test->agents_count; i++) {
        const ss_case_agents *kind = &test->agents[i];
        squares += (double)kind->count * kind->agent.radius * kind->agent.radius;
    }
    grid.cell = 3 * sqrt(squares / (double)test->total_agents);
    while (grid.bucket_count < 2 * test->total_agents)
        grid.bucket_count *= 2;
    return grid;
}

ss_status ss_case_expand(ss_case *test, ss_scenario_list *list)
{
    placer p = {.test = test, .map = test->map, .grid = size_grid(test)};
    ss_twister_start(&p.twister);
    p.grid.buckets = calloc(p.grid.bucket_count, sizeof *p.grid.buckets);
    p.last_squares = calloc(test->squares_count + 1, sizeof *p.last_squares);
    p.squares = calloc(test->total_squares + 1, sizeof *p.squares);
    p.agents = calloc(test->total_agents + 1, sizeof *p.agents);
    ss_status status = p.grid.buckets && p.last_squares && p.squares && p.agents
                           ? build(&p, list)
                           : ss_fail_memory(test->xml.err);
    free(p.grid.buckets);
    free(p.grid.entries);
    free(p.last_squares);
    free(p.squares);
    free(p.agents);
    return status;
}
