#include "sim/batch/contact.h"

#include "core/base/array.h"
#include "sim/batch/walker.h"

static void note_overlap(ss_batch *batch, size_t slot, double depth)
{
    float *deepest = ss_cell(batch, slot, SS_OVERLAP);
    *deepest = (float)ss_max(*deepest, depth);
}

/* A collision opens unless the two also overlapped a tick ago. */
static void collide(ss_batch *batch, ss_walker *walker, size_t other, double depth)
{
    walker->deepest = ss_max(walker->deepest, depth);
    ss_contact *expired = NULL;
    for (size_t i = 0; i < walker->contact_count; i++) {
        ss_contact *contact = &walker->contacts[i];
        if (contact->tick + 1 < batch->tick) {
            expired = contact;
        } else if (contact->other == other) {
            contact->tick = batch->tick;
            return;
        }
    }
    if (!expired) {
        if (!SS_RESERVE(walker->contacts, walker->contact_capacity, walker->contact_count + 1)) {
            batch->out_of_memory = true;
            return;
        }
        expired = &walker->contacts[walker->contact_count++];
    }
    *expired = (ss_contact){other, batch->tick};
    walker->collisions++;
}

void ss_contact_with_agent(ss_batch *batch, size_t slot, size_t other_slot)
{
    ss_walker *walker = &batch->walkers[slot];
    const ss_walker *other = &batch->walkers[other_slot];
    double apart = ss_distance(ss_cell_position(batch, slot, SS_POSITION),
                               ss_cell_position(batch, other_slot, SS_POSITION));
    double depth = ss_walker_agent(walker)->radius + ss_walker_agent(other)->radius - apart;
    note_overlap(batch, slot, depth);
    if (ss_is_collision(depth) && walker->agent < other->agent)
        collide(batch, walker, other->agent, depth);
}

typedef struct last_step {
    ss_batch *batch;
    size_t slot;
    ss_vec2 from, to;
} last_step;

static bool test_obstacle(void *context, size_t obstacle)
{
    const last_step *step = context;
    ss_walker *walker = &step->batch->walkers[step->slot];
    const ss_scenario *scenario = walker->run->scenario;
    double distance = ss_obstacle_distance(scenario->map, obstacle, step->to);
    double depth = ss_walker_agent(walker)->radius - distance;
    note_overlap(step->batch, step->slot, depth);
    if (ss_is_collision(depth))
        collide(step->batch, walker, scenario->agent_count + obstacle, depth);
    if (distance > ss_distance(step->from, step->to) ||
        !ss_obstacle_breached(scenario->map, obstacle, step->from, step->to))
        return true;
    *ss_cell(step->batch, step->slot, SS_BREACHED) = 1;
    /* A step can jump an obstacle and touch it at neither end. */
    double radius = ss_walker_agent(walker)->radius;
    if (!ss_is_collision(depth) &&
        !ss_is_collision(radius - ss_obstacle_distance(scenario->map, obstacle, step->from)))
        collide(step->batch, walker, scenario->agent_count + obstacle, radius);
    return true;
}

void ss_contact_with_obstacles(ss_batch *batch, size_t slot)
{
    const ss_walker *walker = &batch->walkers[slot];
    last_step step = {batch, slot, ss_cell_position(batch, slot, SS_PREVIOUS),
                      ss_cell_position(batch, slot, SS_POSITION)};
    ss_box disc = ss_box_grow(ss_box_at(step.to), ss_walker_agent(walker)->radius);
    ss_map_visit(walker->run->scenario->map, ss_box_union(disc, ss_box_at(step.from)),
                 test_obstacle, &step);
}
