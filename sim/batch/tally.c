#include "sim/batch/tally.h"

#include "sim/batch/walker.h"

void ss_agent_tally_add(ss_agent_tally *tally, const ss_walker *walker, const float *fields,
                        size_t stride)
{
    ss_outcome *sums = &tally->sums;
    bool arrived = ss_walker_arrived(walker), breached = fields[SS_BREACHED * stride] != 0;
    sums->arrived += arrived;
    sums->collisions += walker->collisions;
    sums->deepest = ss_max(sums->deepest, walker->deepest);
    sums->agent_steps += walker->run->step_limit - (uint32_t)fields[SS_STEPS_LEFT * stride];
    if (arrived && !breached)
        sums->quality +=
            ss_agent_quality(walker->run->scenario, walker->agent, fields[SS_EFFORT * stride]);
    tally->breached |= breached;
    if (walker->agent == 0) {
        tally->reference_arrived = arrived;
        tally->reference_collided = walker->collisions > 0;
        tally->reference_walked = fields[SS_WALKED * stride];
    }
}

ss_outcome ss_agent_tally_outcome(const ss_agent_tally *tally, const ss_batch_scenario *run)
{
    ss_outcome outcome = tally->sums;
    if (run->fault.happened)
        return (ss_outcome){.deepest = outcome.deepest,
                            .collisions = outcome.collisions,
                            .agent_steps = outcome.agent_steps};
    outcome.quality /= ss_max((double)run->scenario->agent_count, 1);
    ss_outcome_judge_clean(&outcome, run->scenario, tally->breached);
    if (tally->reference_arrived)
        ss_outcome_judge_reference(&outcome, run->scenario, tally->reference_walked,
                                   tally->reference_collided || tally->breached);
    return outcome;
}
