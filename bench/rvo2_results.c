/* What RVO2 does: how well it agrees with `orca`, and how it fares on a hard set. */
#include "analyze/metrics/assessment.h"
#include "bench/bench.h"
#include "bench/peer_run.h"
#include "gen/spec/category.h"
#include "study/source/source.h"

#include <stdio.h>
#include <stdlib.h>

static ss_vec2 velocity_into(const ss_track *track, size_t frame)
{
    return ss_scale(ss_sub(track->samples[frame].position, track->samples[frame - 1].position),
                    1 / SS_TIME_STEP);
}

/* An agent that has no path from where it stands keeps its last wish. */
static void wish_along_path(const ss_scenario *scenario, ss_peer_walkers *all, size_t place,
                            ss_path *path)
{
    ss_peer_agent *agent = &all->agents[place];
    size_t number = all->numbers[place];
    SS_BENCH_OK(ss_path_find(scenario->map, scenario->agents[number].radius, ss_peer_place(agent),
                             ss_first_goal(scenario, number), path, &err));
    if (path->count > 0)
        ss_peer_wish_along(agent, ss_path_first_direction(path));
}

/* Gives RVO2 a frame of our trace, with preferred velocities along the shortest paths. */
static void compare_step(const ss_scenario *scenario, const ss_trajectory *run, size_t frame,
                         double *agreeing, double *states)
{
    ss_peer_walkers all = {.count = 0};
    ss_path path = {0};
    for (size_t i = 0; i < run->count; i++) {
        const ss_track *track = &run->tracks[i];
        if (frame + 1 >= track->count)
            continue;
        ss_vec2 place = track->samples[frame].position;
        ss_peer_add_walker(&all, scenario, i, place, velocity_into(track, frame));
        wish_along_path(scenario, &all, all.count - 1, &path);
    }
    ss_path_free(&path);
    if (all.count == 0)
        return;
    ss_peer *peer = ss_peer_create_for(scenario, &all);
    ss_peer_step(peer, all.agents);
    ss_peer_free(peer);
    for (size_t i = 0; i < all.count; i++) {
        ss_vec2 its = {all.agents[i].vx, all.agents[i].vy};
        *agreeing +=
            ss_distance(its, velocity_into(&run->tracks[all.numbers[i]], frame + 1)) <= 0.001;
    }
    *states += (double)all.count;
}

SS_BENCH(agreement, 23, "states in which orca's velocity is within 0.001 m/s of RVO2's")
{
    if (ss_peer_is_missing(SS_PEER_RVO2))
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
    ss_peer_walkers all = {.count = 0};
    for (size_t i = 0; i < scenario->agent_count; i++) {
        ss_peer_add_walker(&all, scenario, i, scenario->agents[i].start, (ss_vec2){0, 0});
        SS_BENCH_OK(ss_trajectory_add_track(run, (int64_t)i, &err));
        SS_BENCH_OK(ss_track_add(&run->tracks[i], (ss_sample){0, scenario->agents[i].start}, &err));
    }
    ss_peer *peer = NULL;
    ss_path path = {0};
    int steps = (int)(ss_time_limit(scenario) / SS_TIME_STEP);
    for (int step = 1; step <= steps && all.count > 0; step++) {
        peer = peer ? peer : ss_peer_create_for(scenario, &all);
        for (size_t i = 0; i < all.count; i++)
            wish_along_path(scenario, &all, i, &path);
        ss_peer_step(peer, all.agents);
        for (size_t i = all.count; i-- > 0;) {
            const ss_agent *agent = &scenario->agents[all.numbers[i]];
            ss_sample sample = {step * SS_TIME_STEP, ss_peer_place(&all.agents[i])};
            SS_BENCH_OK(ss_track_add(&run->tracks[all.numbers[i]], sample, &err));
            if (ss_goal_reached(&scenario->goals[agent->first_goal], sample.position,
                                agent->radius)) {
                ss_peer_remove_walker(&all, i);
                ss_peer_free(peer);
                peer = NULL;
            }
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
SS_BENCH(hard, 24, "RVO2's clean share on a hard set")
{
    if (ss_peer_is_missing(SS_PEER_RVO2))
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
