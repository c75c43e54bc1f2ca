/* A baseline for comparison: the agent walks its shortest path and ignores the others. */
#include "sim/batch/walker.h"
#include "sim/kernel/view.h"

static ss_senses senses(const ss_algorithm *algorithm)
{
    (void)algorithm;
    return (ss_senses){0};
}

static ss_vec2 next_place(ss_walker *walker)
{
    const ss_route *route = ss_walker_route(walker);
    double at_goal = route->path.turns[route->goal_turn[walker->goals_reached]].enter_distance;
    walker->along = ss_min(walker->along + ss_walker_goal(walker)->speed * SS_TIME_STEP, at_goal);
    return ss_path_point(&route->path, walker->along);
}

static void steer(const ss_view *view, const float *parameters)
{
    (void)parameters;
    FOR_LANES (view->walking &(view->row[SS_SPEED] > 0)) {
        size_t slot = view->first_slot + lane;
        ss_walker *walker = &view->batch->walkers[slot];
        ss_vec2 place = ss_add(walker->run->origin, ss_cell_vector(view->batch, slot, SS_POSITION));
        ss_cell_set_vector(view->batch, slot, SS_NEXT_VELOCITY,
                           ss_scale(ss_sub(next_place(walker), place), 1 / SS_TIME_STEP));
    }
}

const ss_steering SS_KERNEL(ss_ghost) = {
    {"ghost", "walks its shortest path and ignores the others", NULL, 0}, senses, .steer = steer};
