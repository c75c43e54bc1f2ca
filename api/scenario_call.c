#include "api/scenario_call.h"

#include "core/scenario/unreachable_goals.h"

ss_status ss_scenario_take_options(ss_scenario_options *options, const ss_scenario_options *given,
                                   ss_error *err)
{
    *options = ss_scenario_defaults();
    SS_TAKE_OPTIONS(*options, given);
    return ss_threads_begin(&options->threads, err);
}

ss_status ss_scenario_need_agent(const ss_scenario *scenario, ss_error *err)
{
    return scenario->agent_count > 0 ? SS_OK : ss_fail(err, SS_EINPUT, "the scenario has no agent");
}

ss_status ss_scenario_plan_copy(const ss_scenario *scenario, const ss_observer *observer,
                                ss_scenario **planned, ss_error *err)
{
    SS_TRY(ss_scenario_copy(scenario, ss_scenario_name(scenario), planned, err));
    SS_TRY(ss_scenario_plan(*planned, err));
    ss_warn_unreachable_goals(*planned, ss_scenario_name(scenario), observer);
    return SS_OK;
}
