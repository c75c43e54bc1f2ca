/* One step of a row, and the table of steering methods. */
#include "core/base/array.h"
#include "sim/batch/walker.h"
#include "sim/kernel/guide.h"

#define METHODS(X)                                                                                 \
    X(orca)                                                                                        \
    X(ppr)                                                                                         \
    X(egocentric)                                                                                  \
    X(reactive) X(social_force) X(footstep) X(power_law) X(hrvo) X(moussaid) X(speed_model) X(ghost)

#define DECLARE(name) extern const ss_steering SS_KERNEL(ss_##name);
METHODS(DECLARE)
DECLARE(outside)

#define ENTRY(name) &SS_KERNEL(ss_##name),
static const ss_steering *const steerings[] = {METHODS(ENTRY)};

static void decide(ss_batch *batch, const size_t *rows, size_t count)
{
    ss_aim_rows(batch, rows, count);
    if (batch->steering->steer_rows) {
        batch->steering->steer_rows(batch, rows, count);
        return;
    }
    ss_view view; /* too large to clear each time */
    for (size_t i = 0; i < count; i++)
        if (ss_sense_row(&view, batch, rows[i]))
            batch->steering->steer(&view, batch->algorithm->parameters);
}

/* Returns a bit for each lane that moved. */
SS_INLINE unsigned move_row(ss_batch *batch, size_t number)
{
    wide *row = row_at(batch, number);
    mask walking = row[SS_WALKING] > 0;
    row[SS_MOVED] = row[SS_WALKING];
    if (!any(walking))
        return 0;
    wide2 velocity = load2(row, SS_NEXT_VELOCITY);
    /* A decaying speed would reach subnormal numbers, which are slow on some processors. */
    velocity = only2(walking & (dot(velocity, velocity) > 1e-14F), velocity);
    wide2 from = load2(row, SS_POSITION), to = add(from, scale(velocity, all(TIME_STEP)));
    store2(row, SS_VELOCITY, velocity);
    store2(row, SS_PREVIOUS, from);
    store2(row, SS_POSITION, to);
    row[SS_STEP] = length(sub(to, from));
    row[SS_WALKED] += row[SS_STEP];
    row[SS_STEPS_LEFT] -= row[SS_WALKING];
    row[SS_WALKING] = only(row[SS_STEPS_LEFT] > 0, row[SS_WALKING]);

    wide2 goal = to_goal(row, to);
    wide touching = row[SS_RADIUS] + rounding_slack(to);
    FOR_LANES (walking &(dot(goal, goal) < touching * touching))
        ss_walker_check_goal(batch, number * SS_LANES + lane);
    return lane_bits(walking);
}

static void move(ss_batch *batch)
{
    size_t kept = 0, agents = 0;
    unsigned lanes = 0;
    for (size_t i = 0; i < batch->busy_count; i++) {
        unsigned moved = move_row(batch, batch->busy_rows[i]);
        if (moved)
            batch->busy_rows[kept++] = batch->busy_rows[i];
        lanes |= moved;
        agents += (size_t)__builtin_popcount(moved);
    }
    batch->busy_count = kept;
    batch->busy_lanes = lanes;
    batch->moved_count = agents;
}

const ss_kernel SS_KERNEL(ss_kernel) = {
    SS_LANES, steerings, SS_COUNT(steerings), &SS_KERNEL(ss_outside), decide, move};
