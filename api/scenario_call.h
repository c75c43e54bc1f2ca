/* What the public functions on a scenario in memory share. */
#ifndef SS_API_SCENARIO_CALL_H
#define SS_API_SCENARIO_CALL_H

#include "core/base/arguments.h"
#include "core/scenario/scenario.h"

static const char *const ss_shape_names[] = {
    [SS_SHAPE_BOX] = "box", [SS_SHAPE_CIRCLE] = "circle", [SS_SHAPE_POLYGON] = "polygon"};

/** Starts a call by reading its options. */
ss_status ss_scenario_take_options(ss_scenario_options *options, const ss_scenario_options *given,
                                   ss_error *err);

/** What messages and pictures call the scenario. */
static inline const char *ss_scenario_name(const ss_scenario *scenario)
{
    return scenario->source ? scenario->source : "scenario";
}

ss_status ss_scenario_need_agent(const ss_scenario *scenario, ss_error *err);

/** Makes a planned copy, and warns of agents with no path. Planning the caller's own scenario would
 *  fix its headings, and keep threads from sharing it. Free *planned, even after a failure. */
ss_status ss_scenario_plan_copy(const ss_scenario *scenario, const ss_observer *observer,
                                ss_scenario **planned, ss_error *err);

#endif
