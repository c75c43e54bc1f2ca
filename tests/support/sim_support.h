/* Running the simulator in tests, and checking its traces with independent code. */
#ifndef SS_TESTS_SUPPORT_SIM_SUPPORT_H
#define SS_TESTS_SUPPORT_SIM_SUPPORT_H

#include "sim/simulate.h"
#include "tests/support/support.h"

typedef struct ss_test_walk {
    ss_scenario *scenario;
    ss_trajectory trajectory;
    ss_outcome outcome;
} ss_test_walk;

/** Traces a scenario given as JSON. Asserts that every position is finite, and that the outcome
 *  is what the definitions give on the trace. */
ss_test_walk ss_test_walk_json(const char *algorithm, const char *json);
void ss_test_walk_free(ss_test_walk *walk);

/** Asserts that `outcome` is what the definitions give on the scenario's trace. */
void ss_test_check_outcome(const char *algorithm, ss_scenario *scenario, const ss_outcome *outcome);

ss_scenario_list ss_test_generate(const char *category, size_t count);
void ss_test_simulate(const char *algorithm, const ss_scenario_list *list, int threads,
                      ss_outcome *outcomes);

/** JSON for agents on a ring about (x, y), each walking to the opposite point. */
const char *ss_test_ring(int agents, double radius, double x, double y);

#endif
