/* Generating a scenario while recording or replaying its random numbers. *log must start as
 * {0}. Free it and *out whether or not a call fails. */
#ifndef SS_GEN_SAMPLE_GENERATE_H
#define SS_GEN_SAMPLE_GENERATE_H

#include "gen/sample/random_log.h"

/** The number of agents that ss_category_generate tries first for this scenario, or 0 if that takes
 *  many draws. It is far quicker than generating. Only a constraint on more than the counts can
 *  make the scenario end up with another number. */
size_t ss_category_first_agent_count(const ss_category *category, uint64_t seed, int64_t index);

/** Makes the same scenario as ss_category_generate, and also returns its random log. */
ss_status ss_category_record(const ss_category *category, uint64_t seed, int64_t index,
                             ss_scenario **out, ss_random_log *log, ss_error *err);

/** Makes one attempt at a planned scenario from `draws`, a log of this category. A part that the
 *  log lacks, or that breaks a rule, is drawn from `pcg`. *out is NULL if the attempt still breaks
 *  a rule or constraint; otherwise *log reproduces the scenario exactly. */
ss_status ss_category_replay(const ss_category *category, const ss_random_log *draws, ss_pcg *pcg,
                             ss_scenario **out, ss_random_log *log, ss_error *err);

#endif
