/* Tests whether two agents collide if they walk their paths and ignore each other. Frames in which
 * they are too far away to touch each other or a goal are skipped. */
#include "complexity/interactions/interactions.h"
#include "core/math/geometry.h"
#include "core/motion/outcome.h"

/* The greatest distance (m) that an agent moves in one frame. */
static double longest_step(const ss_scenario *scenario, size_t agent)
{
    const ss_agent *walker = &scenario->agents[agent];
    double speed = 0;
    for (size_t i = 0; i < walker->goal_count; i++)
        speed = ss_max(speed, scenario->goals[walker->first_goal + i].speed);
    return speed * SS_TIME_STEP;
}

static int64_t frames_to_cover(double distance, double step)
{
    return (int64_t)ss_max(distance / step, 1);
}

static ss_vec2 position_in_frame(const ss_scenario *scenario, size_t agent, int64_t frame)
{
    return ss_route_position(scenario, agent, (double)frame * SS_TIME_STEP);
}

static int64_t arrival_frame(const ss_scenario *scenario, size_t agent)
{
    const ss_agent *walker = &scenario->agents[agent];
    const ss_goal *goal = scenario->goals + walker->first_goal, *end = goal + walker->goal_count;
    double step = longest_step(scenario, agent);
    int64_t last = (int64_t)ss_min(scenario->routes[agent].duration / SS_TIME_STEP, 1e18) + 1;
    for (int64_t frame = 0; frame < last;) {
        ss_vec2 position = position_in_frame(scenario, agent, frame);
        while (goal < end && ss_goal_reached(goal, position, walker->radius))
            goal++;
        if (goal == end)
            return frame;
        frame += frames_to_cover(
            sqrt(ss_box_distance_squared(goal->box, position)) - walker->radius, step);
    }
    return last;
}

bool ss_agents_would_collide(const ss_scenario *scenario, size_t a, size_t b)
{
    if (scenario->routes[a].path.count == 0 || scenario->routes[b].path.count == 0)
        return false;
    int64_t a_arrives = arrival_frame(scenario, a), b_arrives = arrival_frame(scenario, b);
    double contact = ss_collision_distance(scenario->agents[a].radius + scenario->agents[b].radius);
    double closing = longest_step(scenario, a) + longest_step(scenario, b);
    for (int64_t frame = 1; frame <= a_arrives && frame <= b_arrives;) {
        double apart = ss_distance(position_in_frame(scenario, a, frame),
                                   position_in_frame(scenario, b, frame));
        if (apart < contact)
            return true;
        frame += frames_to_cover(apart - contact, closing);
    }
    return false;
}
