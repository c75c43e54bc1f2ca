/* A plug-in's own state for one scenario, and its one call for all agents (docs/plug-ins.md). */
#ifndef SS_SIM_BATCH_PLUGIN_RUN_H
#define SS_SIM_BATCH_PLUGIN_RUN_H

#include "sim/batch/batch.h"

/** Whether the algorithm is a plug-in that works on whole scenarios. Such a scenario is never
 * paused or spread over threads. */
bool ss_plugin_takes_scenarios(const ss_algorithm *algorithm);

/** Put these round the whole life of a batch that runs one scenario. They make a plug-in that is
 *  `exclusive` wait for its turn; without them, it cannot be started. */
void ss_plugin_wait_for_turn(const ss_algorithm *algorithm);
void ss_plugin_end_turn(const ss_algorithm *algorithm);

/** Calls the plug-in's `create` for a scenario whose agents have been started. */
ss_status ss_plugin_run_start(ss_batch *batch, ss_batch_scenario *run, ss_error *err);
/** Calls `destroy`. Does nothing if no plug-in was started. */
void ss_plugin_run_end(ss_batch_scenario *run);

/** What every plug-in is told of an agent, with no neighbours or obstacles. */
ss_plugin_agent ss_plugin_describe(ss_batch *batch, size_t slot);

/** Calls `steer_all`, if the plug-in has it, for each scenario in which an agent walks. */
void ss_plugin_steer_all(ss_batch *batch);

#endif
