#include "tests/support/sim_support.h"

#include "gen/spec/category.h"
#include "io/scenario/file.h"

#include <stdlib.h>

static bool touches(ss_box goal, ss_vec2 at, double radius)
{
    double dx = fmax(fmax(goal.xmin - at.x, at.x - goal.xmax), 0);
    double dy = fmax(fmax(goal.ymin - at.y, at.y - goal.ymax), 0);
    return hypot(dx, dy) <= radius + 1e-9;
}

static bool arrives_at_its_end(const ss_scenario *scenario, size_t number, const ss_track *track)
{
    const ss_agent *agent = &scenario->agents[number];
    size_t reached = 0;
    for (size_t frame = 0; frame < track->count && isfinite(scenario->routes[number].path.length);
         frame++) {
        cr_assert_lt(reached, agent->goal_count, "agent %zu walks on after its arrival", number);
        while (reached < agent->goal_count &&
               touches(scenario->goals[agent->first_goal + reached].box,
                       track->samples[frame].position, agent->radius))
            reached++;
    }
    return reached == agent->goal_count;
}

/* An index counts the agents first, and then the obstacles. */
static double overlap(const ss_scenario *scenario, const ss_trajectory *run, size_t agent,
                      size_t other, size_t frame)
{
    ss_vec2 at = run->tracks[agent].samples[frame].position;
    double radius = scenario->agents[agent].radius;
    if (other >= run->count)
        return radius - ss_obstacle_distance(scenario->map, other - run->count, at);
    if (other == agent || frame >= run->tracks[other].count)
        return 0;
    return radius + scenario->agents[other].radius -
           ss_distance(at, run->tracks[other].samples[frame].position);
}

static void judge_agent(const ss_scenario *scenario, const ss_trajectory *run, size_t number,
                        ss_outcome *outcome)
{
    const ss_track *track = &run->tracks[number];
    double effort = 0;
    bool breached = false, collided = false;
    for (size_t frame = 1; frame < track->count; frame++) {
        ss_vec2 from = track->samples[frame - 1].position, to = track->samples[frame].position;
        double deepest = 0, speed = ss_distance(from, to) / 0.05;
        if (!isfinite(speed))
            cr_assert_fail("agent %zu is nowhere in frame %zu", number, frame);
        for (size_t other = 0; other < run->count + scenario->map->obstacle_count; other++) {
            double depth = overlap(scenario, run, number, other, frame);
            deepest = fmax(deepest, depth);
            collided |= depth > 0.001;
            if (depth > 0.001 && other > number &&
                (frame == 1 || overlap(scenario, run, number, other, frame - 1) <= 0.001))
                outcome->collisions++;
            if (other < run->count ||
                !ss_obstacle_breached(scenario->map, other - run->count, from, to))
                continue;
            breached = collided = true;
            outcome->collisions +=
                depth <= 0.001 && overlap(scenario, run, number, other, frame - 1) <= 0.001;
        }
        effort += 0.05 * (2.23 + 1.26 * speed * speed + 10 * deepest);
    }
    if (!arrives_at_its_end(scenario, number, track))
        return;
    const ss_agent *agent = &scenario->agents[number];
    double walk =
        scenario->routes[number].path.length - agent->radius * (2 * agent->goal_count - 1);
    double quality =
        track->count == 1 ? 1 : fmin(2 * sqrt(2.23 * 1.26) * fmax(walk, 0) / effort, 1);
    outcome->quality += breached ? 0 : quality / (double)run->count;
    outcome->arrived++;
    outcome->solved |= number == 0 && !collided;
}

static void check_against_trace(const char *algorithm, const ss_scenario *scenario,
                                const ss_trajectory *run, const ss_outcome *stored)
{
    ss_outcome judged = {0};
    for (size_t agent = 0; agent < run->count; agent++)
        judge_agent(scenario, run, agent, &judged);
    judged.solved &= judged.collisions < run->count;
    cr_assert(fabs(stored->quality - judged.quality) < 1e-4 &&
                  stored->collisions == judged.collisions && stored->arrived == judged.arrived &&
                  stored->solved == judged.solved,
              "%s on %lld: stored %f, %u collisions, %u arrived; the trace gives %f, %u, %u",
              algorithm, (long long)scenario->index, stored->quality, stored->collisions,
              stored->arrived, judged.quality, judged.collisions, judged.arrived);
}

static void trace(const char *algorithm, ss_test_walk *walk)
{
    ss_algorithm_list chosen = {0};
    SS_ASSERT_OK(ss_algorithms_parse(algorithm, &chosen, &err));
    SS_ASSERT_OK(ss_simulate_trace(walk->scenario, chosen.items[0], 1, NULL, &walk->trajectory,
                                   &walk->outcome, &err));
    ss_algorithms_free(&chosen);
}

ss_test_walk ss_test_walk_json(const char *algorithm, const char *json)
{
    ss_scenario_list read = {0};
    SS_ASSERT_OK(ss_scenario_file_read(ss_test_write("walk.json", json), NULL, &read, &err));
    ss_test_walk walk = {.scenario = read.items[0]};
    free(read.items);
    SS_ASSERT_OK(ss_scenario_plan(walk.scenario, &err));
    trace(algorithm, &walk);
    check_against_trace(algorithm, walk.scenario, &walk.trajectory, &walk.outcome);
    return walk;
}

void ss_test_walk_free(ss_test_walk *walk)
{
    ss_scenario_free(walk->scenario);
    ss_trajectory_free(&walk->trajectory);
}

void ss_test_check_outcome(const char *algorithm, ss_scenario *scenario, const ss_outcome *outcome)
{
    ss_test_walk walk = {.scenario = scenario};
    trace(algorithm, &walk);
    check_against_trace(algorithm, scenario, &walk.trajectory, outcome);
    ss_trajectory_free(&walk.trajectory);
}

ss_scenario_list ss_test_generate(const char *category, size_t count)
{
    ss_category *spec = NULL;
    ss_scenario_list list = {0};
    SS_ASSERT_OK(ss_category_builtin(category, &spec, &err));
    for (size_t i = 0; i < count; i++) {
        ss_scenario *scenario = NULL;
        SS_ASSERT_OK(ss_category_generate(spec, 7, (int64_t)i, &scenario, &err));
        SS_ASSERT_OK(ss_scenario_list_add(&list, scenario, &err));
    }
    ss_category_free(spec);
    return list;
}

void ss_test_simulate(const char *algorithm, const ss_scenario_list *list, int threads,
                      ss_outcome *outcomes)
{
    ss_algorithm_list chosen = {0};
    SS_ASSERT_OK(ss_algorithms_parse(algorithm, &chosen, &err));
    SS_ASSERT_OK(ss_simulate_batch(list->items, list->count, chosen.items[0], threads, NULL,
                                   outcomes, &err));
    ss_algorithms_free(&chosen);
}

const char *ss_test_ring(int agents, double radius, double x, double y)
{
    const char *json = "{\"agents\": [";
    for (int i = 0; i < agents; i++) {
        double dx = radius * cos(2 * M_PI * i / agents), dy = radius * sin(2 * M_PI * i / agents);
        json = ss_test_format("%s%s{\"start\": [%.17g, %.17g], \"goal\": [%.17g, %.17g]}", json,
                              i ? "," : "", x + dx, y + dy, x - dx, y - dy);
    }
    return ss_test_format("%s]}", json);
}
