/* Generating with a tape. Free *out and *tape, which starts as {0}, whether or not a call fails. */
#ifndef SS_GEN_SAMPLE_GENERATE_H
#define SS_GEN_SAMPLE_GENERATE_H

#include "gen/sample/random_log.h"

/** As ss_category_generate, with the same scenario, and also gives its tape. */
ss_status ss_category_record(const ss_category *category, uint64_t seed, int64_t index,
                             ss_scenario **out, ss_random_log *tape, ss_error *err);

/** Makes one attempt at a planned scenario from `draws`, a tape of this category. A piece that the
 *  tape lacks, or that breaks a rule, is drawn from `chance`. *out is NULL if the attempt breaks a
 *  rule or constraint all the same; otherwise *tape makes the very same scenario again. */
ss_status ss_category_replay(const ss_category *category, const ss_random_log *draws,
                             ss_pcg *chance, ss_scenario **out, ss_random_log *tape, ss_error *err);

#endif
