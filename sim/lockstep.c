#include "sim/lockstep.h"

#include "sim/batch/walker.h"
#include "sim/simulate.h"

#include <stdlib.h>

typedef struct lane_ref {
    ss_batch *batch;
    size_t lane; /* the scenario in lane 0 owns the batch */
} lane_ref;

struct ss_lockstep {
    size_t count;
    lane_ref lanes[];
};

static const ss_algorithm caller_steers = {.method = SS_OUTSIDE};

/* A crowd has its own batch. Consecutive small scenarios of equal scale share one. */
static size_t batch_size(ss_scenario *const *scenarios, size_t count, size_t lanes)
{
    size_t size = 0;
    ss_agent_scale scale = ss_agent_scale_of(scenarios[0]);
    while (size < count && size < lanes && scenarios[size]->agent_count <= SS_CROWD_THRESHOLD &&
           ss_agent_scales_equal(ss_agent_scale_of(scenarios[size]), scale))
        size++;
    return size > 0 ? size : 1;
}

static ss_status load_batches(ss_lockstep *run, ss_scenario *const *scenarios, size_t count,
                              const ss_algorithm *others, ss_error *err)
{
    const ss_kernel *kernel = NULL;
    SS_TRY(ss_kernel_choose(&kernel, err));
    while (run->count < count) {
        ss_scenario *const *next = scenarios + run->count;
        size_t size = batch_size(next, count - run->count, kernel->lanes);
        ss_batch *batch = NULL;
        SS_TRY(ss_batch_create(next, size, others, 1, &batch, err));
        ss_batch_show_paths(batch);
        for (size_t lane = 0; lane < size; lane++) {
            run->lanes[run->count++] = (lane_ref){batch, lane};
            SS_TRY(ss_batch_load(batch, lane, next[lane], err));
        }
        ss_batch_decide(batch);
    }
    return SS_OK;
}

ss_status ss_lockstep_create(ss_scenario *const *scenarios, size_t count,
                             const ss_algorithm *others, ss_lockstep **out, ss_error *err)
{
    ss_lockstep *run = calloc(1, sizeof *run + count * sizeof(lane_ref));
    if (!run)
        return ss_fail_memory(err);
    ss_status status = load_batches(run, scenarios, count, others ? others : &caller_steers, err);
    if (status == SS_OK)
        *out = run;
    else
        ss_lockstep_free(run);
    return status;
}

void ss_lockstep_free(ss_lockstep *run)
{
    for (size_t i = 0; run && i < run->count; i++)
        if (run->lanes[i].lane == 0)
            ss_batch_free(run->lanes[i].batch);
    free(run);
}

static size_t slot_of(lane_ref at, size_t agent)
{
    return ss_batch_scenario_slot(&at.batch->lane_scenarios[at.lane], agent);
}

bool ss_lockstep_observe(const ss_lockstep *run, size_t scenario, size_t agent,
                         ss_agent_observation *seen)
{
    lane_ref at = run->lanes[scenario];
    *seen = ss_walker_observation(at.batch, slot_of(at, agent));
    return *ss_cell(at.batch, slot_of(at, agent), SS_WALKING) != 0;
}

size_t ss_lockstep_bodies(const ss_lockstep *run, size_t scenario, ss_body *bodies)
{
    lane_ref at = run->lanes[scenario];
    return ss_walker_bodies(at.batch, &at.batch->lane_scenarios[at.lane], bodies);
}

bool ss_lockstep_reference_arrived(const ss_lockstep *run, size_t scenario)
{
    lane_ref at = run->lanes[scenario];
    return ss_walker_arrived(&at.batch->walkers[slot_of(at, 0)]);
}

uint64_t ss_lockstep_others_steps(const ss_lockstep *run, size_t scenario)
{
    lane_ref at = run->lanes[scenario];
    return ss_walker_others_steps(at.batch, &at.batch->lane_scenarios[at.lane]);
}

void ss_lockstep_command(ss_lockstep *run, size_t scenario, size_t agent, ss_vec2 velocity)
{
    ss_batch *batch = run->lanes[scenario].batch;
    size_t slot = slot_of(run->lanes[scenario], agent);
    if (*ss_cell(batch, slot, SS_WALKING) != 0 && *ss_cell(batch, slot, SS_SPEED) > 0)
        ss_walker_command(batch, slot, velocity);
}

ss_status ss_lockstep_advance(ss_lockstep *run, ss_error *err)
{
    for (size_t i = 0; i < run->count; i++)
        if (run->lanes[i].lane == 0) {
            SS_TRY(ss_batch_move(run->lanes[i].batch, err));
            ss_batch_decide(run->lanes[i].batch);
        }
    return SS_OK;
}

void ss_lockstep_finish(ss_lockstep *run, const ss_observer *observer, ss_outcome *outcomes)
{
    ss_batch_scenario first_faulty = {0};
    size_t faults = 0;
    for (size_t i = 0; i < run->count; i++) {
        lane_ref at = run->lanes[i];
        if (at.batch->lane_scenarios[at.lane].fault.happened && faults++ == 0)
            first_faulty = at.batch->lane_scenarios[at.lane];
        outcomes[i] = ss_batch_unload(at.batch, at.lane);
    }
    ss_warn_of_faults(observer, "the policy", &first_faulty, faults);
}
