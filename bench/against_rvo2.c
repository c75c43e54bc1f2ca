/* `orca` against RVO2 on the same scenarios: their speed, and how well they agree. */
#include "analyze/metrics/assessment.h"
#include "bench/bench.h"
#include "bench/peer.h"
#include "core/base/array.h"
#include "gen/spec/category.h"
#include "sim/simulate.h"
#include "study/source/source.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_AGENTS = SS_CROWD_THRESHOLD, MOST_BOXES = 100 };

/* In these every shortest path is straight, so RVO2 needs no planner. */
static const char *const STRAIGHT[] = {"agent-interactions", "oncoming-groups", "crossing-groups",
                                       "group-confusion", "narrow-passages"};
#define STRAIGHT_LIST                                                                              \
    "agent-interactions,oncoming-groups,crossing-groups,group-confusion,narrow-passages"

/** The agents that are still walking. */
typedef struct walkers {
    ss_peer_agent agents[MOST_AGENTS];
    size_t numbers[MOST_AGENTS]; /* in the scenario */
    double efforts[MOST_AGENTS]; /* J/kg */
    size_t count;
} walkers;

static bool peer_is_missing(void)
{
    ss_peer *peer = ss_peer_create(NULL, 0, NULL, 0);
    bool missing = !peer;
    ss_peer_free(peer);
    if (missing)
        printf("skipped: pkg-config found no RVO when configure ran\n");
    return missing;
}

static void add_walker(walkers *all, const ss_scenario *scenario, size_t number, ss_vec2 place,
                       ss_vec2 velocity)
{
    const ss_agent *agent = &scenario->agents[number];
    all->agents[all->count] = (ss_peer_agent){
        (float)place.x,       (float)place.y,     (float)velocity.x, (float)velocity.y, 0, 0,
        (float)agent->radius, (float)agent->speed};
    all->efforts[all->count] = 0;
    all->numbers[all->count++] = number;
}

static ss_peer *create_peer(const ss_scenario *scenario, const walkers *all)
{
    ss_peer_box boxes[MOST_BOXES];
    for (size_t i = 0; i < scenario->map->obstacle_count; i++) {
        ss_box box = scenario->map->obstacles[i].box;
        boxes[i] =
            (ss_peer_box){(float)box.xmin, (float)box.ymin, (float)box.xmax, (float)box.ymax};
    }
    return ss_peer_create(all->agents, all->count, boxes, scenario->map->obstacle_count);
}

static ss_vec2 place_of(const ss_peer_agent *agent)
{
    return (ss_vec2){agent->x, agent->y};
}

static ss_box goal_of(const ss_scenario *scenario, size_t number)
{
    return scenario->goals[scenario->agents[number].first_goal].box;
}

static void wish_along(ss_peer_agent *agent, ss_vec2 way)
{
    way = ss_scale(way, agent->speed / ss_length(way));
    agent->preferred_vx = (float)way.x;
    agent->preferred_vy = (float)way.y;
}

static void add_efforts(walkers *all, const ss_map *map)
{
    for (size_t i = 0; i < all->count; i++) {
        const ss_peer_agent *agent = &all->agents[i];
        double overlap = 0, speed2 = agent->vx * agent->vx + agent->vy * agent->vy;
        for (size_t k = 0; k < all->count; k++)
            if (k != i)
                overlap =
                    ss_max(overlap, agent->radius + all->agents[k].radius -
                                        ss_distance(place_of(agent), place_of(&all->agents[k])));
        for (size_t k = 0; k < map->obstacle_count; k++)
            overlap =
                ss_max(overlap, agent->radius - ss_obstacle_distance(map, k, place_of(agent)));
        all->efforts[i] += SS_TIME_STEP * (SS_EFFORT_STANDING + SS_EFFORT_WALKING * speed2 +
                                           SS_EFFORT_OVERLAP * overlap);
    }
}

/* RVO2 cannot remove an agent, so this frees it, to be built again without that one. */
static void remove_walker(walkers *all, size_t place, ss_peer **peer)
{
    all->count--;
    all->agents[place] = all->agents[all->count];
    all->numbers[place] = all->numbers[all->count];
    all->efforts[place] = all->efforts[all->count];
    ss_peer_free(*peer);
    *peer = NULL;
}

/* Scoring is for comparing quality; RVO2 is timed without it. */
static ss_outcome run_peer(const ss_scenario *scenario, bool scoring)
{
    walkers all = {.count = 0};
    for (size_t i = 0; i < scenario->agent_count; i++)
        add_walker(&all, scenario, i, scenario->agents[i].start, (ss_vec2){0, 0});
    ss_outcome outcome = {0};
    ss_peer *peer = NULL;
    for (int left = (int)(ss_time_limit(scenario) / SS_TIME_STEP); left > 0 && all.count > 0;
         left--) {
        peer = peer ? peer : create_peer(scenario, &all);
        for (size_t i = 0; i < all.count; i++)
            wish_along(&all.agents[i], ss_sub(ss_box_centre(goal_of(scenario, all.numbers[i])),
                                              place_of(&all.agents[i])));
        ss_peer_step(peer, all.agents);
        outcome.agent_steps += all.count;
        if (scoring)
            add_efforts(&all, scenario->map);
        for (size_t i = all.count; i-- > 0;) {
            if (ss_distance(ss_box_centre(goal_of(scenario, all.numbers[i])),
                            place_of(&all.agents[i])) > all.agents[i].radius)
                continue;
            outcome.quality += ss_agent_quality(scenario, all.numbers[i], all.efforts[i]) /
                               (double)scenario->agent_count;
            remove_walker(&all, i, &peer);
        }
    }
    ss_peer_free(peer);
    return outcome;
}

static void compare_category(const char *name, const ss_algorithm *orca)
{
    enum { COUNT = 1000 };
    static ss_outcome ours[COUNT];
    ss_scenario_list list = ss_bench_generate(name, COUNT);
    double start = ss_bench_cpu(), steps[2] = {0}, quality[2] = {0};
    SS_BENCH_OK(ss_simulate_batch(list.items, COUNT, orca, 1, NULL, ours, &err));
    double between = ss_bench_cpu();
    for (size_t i = 0; i < COUNT; i++)
        steps[1] += (double)run_peer(list.items[i], false).agent_steps;
    double end = ss_bench_cpu();
    for (size_t i = 0; i < COUNT; i++) {
        steps[0] += (double)ours[i].agent_steps;
        quality[0] += ours[i].quality / COUNT;
        quality[1] += run_peer(list.items[i], true).quality / COUNT;
    }
    double our_ns = 1e9 * (between - start) / steps[0], its_ns = 1e9 * (end - between) / steps[1];
    printf("%-20s %8.0f %8.0f %8.1f %12.3f %8.3f\n", name, our_ns, its_ns, its_ns / our_ns,
           quality[0], quality[1]);
    ss_scenario_list_free(&list);
}

SS_BENCH(rvo2, 20, "orca against RVO2, one thread")
{
    enum { COUNT = 2000, REPEATS = 3 };
    if (peer_is_missing())
        return;
    ss_algorithm_list orca = {0};
    SS_BENCH_OK(ss_algorithms_parse("orca", &orca, &err));
    printf("%-20s %8s %8s %8s %12s %8s\n", "ns an agent step", "orca", "RVO2", "ratio",
           "quality: orca", "RVO2");
    for (size_t i = 0; i < SS_COUNT(STRAIGHT); i++)
        compare_category(STRAIGHT[i], orca.items[0]);
    ss_algorithms_free(&orca);

    double peer = INFINITY;
    ss_bench_cost simulating = SS_BENCH_NO_COST, running = SS_BENCH_NO_COST;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        double spent = 0;
        for (size_t i = 0; i < SS_COUNT(STRAIGHT); i++) {
            ss_scenario_list list = ss_bench_generate(STRAIGHT[i], COUNT);
            spent -= ss_bench_cpu();
            for (size_t k = 0; k < COUNT; k++)
                run_peer(list.items[k], false);
            spent += ss_bench_cpu();
            ss_scenario_list_free(&list);
        }
        peer = ss_min(peer, spent);
        ss_bench_program("generate -o s.h5 -c " STRAIGHT_LIST " -n %d --force", COUNT);
        simulating = ss_bench_least(simulating, ss_bench_program("simulate s.h5 -a orca -j 1"));
        running = ss_bench_least(
            running,
            ss_bench_program("run -o s.h5 -c " STRAIGHT_LIST " -n %d -j 1 --force", COUNT));
    }
    printf("%d scenarios of each: RVO2 alone takes %.2f s of CPU time\n", COUNT, peer);
    printf("whole simulate -a orca: %.2f s, %.1f times faster\n", simulating.cpu,
           peer / simulating.cpu);
    printf("whole run:              %.2f s, %.2f times RVO2's time\n", running.cpu,
           running.cpu / peer);
}

static ss_vec2 velocity_into(const ss_track *track, size_t frame)
{
    return ss_scale(ss_sub(track->samples[frame].position, track->samples[frame - 1].position),
                    1 / SS_TIME_STEP);
}

/* An agent that has no path from where it stands keeps its last wish. */
static void wish_along_path(const ss_scenario *scenario, walkers *all, size_t place, ss_path *path)
{
    ss_peer_agent *agent = &all->agents[place];
    size_t number = all->numbers[place];
    SS_BENCH_OK(ss_path_find(scenario->map, scenario->agents[number].radius, place_of(agent),
                             goal_of(scenario, number), path, &err));
    if (path->count > 0)
        wish_along(agent, ss_path_first_direction(path));
}

/* Gives RVO2 a frame of our trace, with preferred velocities along the shortest paths. */
static void compare_step(const ss_scenario *scenario, const ss_trajectory *run, size_t frame,
                         double *agreeing, double *states)
{
    walkers all = {.count = 0};
    ss_path path = {0};
    for (size_t i = 0; i < run->count; i++) {
        const ss_track *track = &run->tracks[i];
        if (frame + 1 >= track->count)
            continue;
        ss_vec2 place = track->samples[frame].position;
        add_walker(&all, scenario, i, place, velocity_into(track, frame));
        wish_along_path(scenario, &all, all.count - 1, &path);
    }
    ss_path_free(&path);
    if (all.count == 0)
        return;
    ss_peer *peer = create_peer(scenario, &all);
    ss_peer_step(peer, all.agents);
    ss_peer_free(peer);
    for (size_t i = 0; i < all.count; i++) {
        ss_vec2 its = {all.agents[i].vx, all.agents[i].vy};
        *agreeing +=
            ss_distance(its, velocity_into(&run->tracks[all.numbers[i]], frame + 1)) <= 0.001;
    }
    *states += (double)all.count;
}

SS_BENCH(agreement, 21, "states in which orca's velocity is within 0.001 m/s of RVO2's")
{
    if (peer_is_missing())
        return;
    ss_algorithm_list orca = {0};
    SS_BENCH_OK(ss_algorithms_parse("orca", &orca, &err));
    size_t categories = 0;
    const char *const *names = ss_category_builtin_names(&categories);
    for (size_t category = 0; category < categories; category++) {
        ss_scenario_list list = ss_bench_generate(names[category], 300);
        double agreeing = 0, states = 0;
        for (size_t i = 0; i < list.count; i++) {
            ss_trajectory run = {0};
            SS_BENCH_OK(ss_simulate_trace(list.items[i], orca.items[0], 1, NULL, &run, NULL, &err));
            for (size_t frame = 1; (double)frame * SS_TIME_STEP < ss_time_limit(list.items[i]);
                 frame += 7)
                compare_step(list.items[i], &run, frame, &agreeing, &states);
            ss_trajectory_free(&run);
        }
        printf("%-28s %6.2f%% of %6.0f\n", names[category], 100 * agreeing / states, states);
        ss_scenario_list_free(&list);
    }
    ss_algorithms_free(&orca);
}

/* RVO2 has no planner, so each agent is told the direction of its shortest path at every step. */
static void trace_peer(const ss_scenario *scenario, ss_trajectory *run)
{
    walkers all = {.count = 0};
    for (size_t i = 0; i < scenario->agent_count; i++) {
        add_walker(&all, scenario, i, scenario->agents[i].start, (ss_vec2){0, 0});
        SS_BENCH_OK(ss_trajectory_add_track(run, (int64_t)i, &err));
        SS_BENCH_OK(ss_track_add(&run->tracks[i], (ss_sample){0, scenario->agents[i].start}, &err));
    }
    ss_peer *peer = NULL;
    ss_path path = {0};
    int steps = (int)(ss_time_limit(scenario) / SS_TIME_STEP);
    for (int step = 1; step <= steps && all.count > 0; step++) {
        peer = peer ? peer : create_peer(scenario, &all);
        for (size_t i = 0; i < all.count; i++)
            wish_along_path(scenario, &all, i, &path);
        ss_peer_step(peer, all.agents);
        for (size_t i = all.count; i-- > 0;) {
            const ss_agent *agent = &scenario->agents[all.numbers[i]];
            ss_sample sample = {step * SS_TIME_STEP, place_of(&all.agents[i])};
            SS_BENCH_OK(ss_track_add(&run->tracks[all.numbers[i]], sample, &err));
            if (ss_goal_reached(&scenario->goals[agent->first_goal], sample.position,
                                agent->radius))
                remove_walker(&all, i, &peer);
        }
    }
    ss_peer_free(peer);
    ss_path_free(&path);
}

static bool peer_is_clean(ss_scenario *scenario)
{
    ss_trajectory run = {0};
    ss_assessment assessment;
    SS_BENCH_OK(ss_scenario_plan(scenario, &err));
    trace_peer(scenario, &run);
    SS_BENCH_OK(ss_assess(&run, scenario, &assessment, &err));
    bool clean = assessment.outcome.clean;
    ss_assessment_free(&assessment);
    ss_trajectory_free(&run);
    return clean;
}

/* STEERSPACE_HARD_SET may give the full path of a study of the built-in categories. */
SS_BENCH(hard, 22, "RVO2's clean share on a hard set")
{
    if (peer_is_missing())
        return;
    const char *study = getenv("STEERSPACE_HARD_SET");
    if (!study)
        ss_bench_program("curate -o hard.h5 -n 100 --force");
    ss_source *source = NULL;
    SS_BENCH_OK(ss_source_open(study ? study : "hard.h5", NULL, &source, &err));
    size_t clean = 0, count = ss_source_count(source);
    for (ss_source_block block = {.count = 1}; block.count > 0;) {
        SS_BENCH_OK(ss_source_next(source, &block, &err));
        for (size_t i = 0; i < block.count; i++)
            clean += peer_is_clean(block.scenarios[i]);
    }
    printf("clean in %zu of %zu scenarios: %.1f%%\n", clean, count,
           100 * (double)clean / (double)count);
    ss_source_close(source);
}
