#include "sim/lockstep.h"

#include "sim/batch/walker.h"
#include "sim/simulate.h"

#include <stdlib.h>

typedef struct seat {
    ss_batch *batch;
    size_t lane; /* the scenario in lane 0 owns the batch */
} seat;

struct ss_lockstep {
    size_t count;
    seat seats[];
};

static const ss_algorithm by_caller = {.method = SS_OUTSIDE};

/* A crowd is alone in its batch; small scenarios that follow each other share one. */
static size_t batch_size(ss_scenario *const *scenarios, size_t count, size_t lanes)
{
    size_t size = 0;
    while (size < count && size < lanes && scenarios[size]->agent_count <= SS_CROWD_THRESHOLD)
        size++;
    return size > 0 ? size : 1;
}

static ss_status fill(ss_lockstep *run, ss_scenario *const *scenarios, size_t count,
                      const ss_algorithm *others, ss_error *err)
{
    const ss_kernel *kernel = NULL;
    SS_TRY(ss_kernel_choose(&kernel, err));
    while (run->count < count) {
        ss_scenario *const *next = scenarios + run->count;
        size_t size = batch_size(next, count - run->count, kernel->lanes);
        ss_batch *batch = NULL;
        SS_TRY(ss_batch_create(next, size, others, 1, &batch, err));
        batch->shows_paths = true;
        if (!batch->senses.plans)
            batch->senses.wall_range = SS_PATH_SIGHT;
        for (size_t lane = 0; lane < size; lane++) {
            run->seats[run->count++] = (seat){batch, lane};
            SS_TRY(ss_batch_load(batch, lane, next[lane], err));
        }
        ss_batch_decide(batch);
    }
    return SS_OK;
}

ss_status ss_lockstep_create(ss_scenario *const *scenarios, size_t count,
                             const ss_algorithm *others, ss_lockstep **out, ss_error *err)
{
    ss_lockstep *run = calloc(1, sizeof *run + count * sizeof(seat));
    if (!run)
        return ss_fail_memory(err);
    ss_status status = fill(run, scenarios, count, others ? others : &by_caller, err);
    if (status == SS_OK)
        *out = run;
    else
        ss_lockstep_free(run);
    return status;
}

void ss_lockstep_free(ss_lockstep *run)
{
    for (size_t i = 0; run && i < run->count; i++)
        if (run->seats[i].lane == 0)
            ss_batch_free(run->seats[i].batch);
    free(run);
}

static size_t slot_of(seat place, size_t agent)
{
    return ss_batch_scenario_slot(&place.batch->worlds[place.lane], agent);
}

bool ss_lockstep_look(const ss_lockstep *run, size_t scenario, size_t agent,
                      ss_agent_observation *seen)
{
    seat place = run->seats[scenario];
    *seen = ss_walker_observation(place.batch, slot_of(place, agent));
    return *ss_cell(place.batch, slot_of(place, agent), SS_WALKING) != 0;
}

void ss_lockstep_command(ss_lockstep *run, size_t scenario, size_t agent, ss_vec2 velocity)
{
    ss_batch *batch = run->seats[scenario].batch;
    size_t slot = slot_of(run->seats[scenario], agent);
    if (*ss_cell(batch, slot, SS_WALKING) != 0 && *ss_cell(batch, slot, SS_SPEED) > 0)
        ss_walker_command(batch, slot, velocity);
}

ss_status ss_lockstep_advance(ss_lockstep *run, ss_error *err)
{
    for (size_t i = 0; i < run->count; i++)
        if (run->seats[i].lane == 0) {
            SS_TRY(ss_batch_move(run->seats[i].batch, err));
            ss_batch_decide(run->seats[i].batch);
        }
    return SS_OK;
}

void ss_lockstep_finish(ss_lockstep *run, const ss_observer *observer, ss_outcome *outcomes)
{
    ss_batch_scenario first_faulty = {0};
    size_t faults = 0;
    for (size_t i = 0; i < run->count; i++) {
        seat place = run->seats[i];
        if (place.batch->worlds[place.lane].fault.happened && faults++ == 0)
            first_faulty = place.batch->worlds[place.lane];
        outcomes[i] = ss_batch_unload(place.batch, place.lane);
    }
    ss_warn_of_faults(observer, "the policy", &first_faulty, faults);
}
