/* Reading the options of a study's stages. */
#ifndef SS_STUDY_PARALLEL_OPTIONS_H
#define SS_STUDY_PARALLEL_OPTIONS_H

#include "core/base/arguments.h"

#include <steerspace/study.h>

#include <omp.h>
#include <string.h>

/** Starts a public stage: checks its options, and sets *table to NULL if there is a `table`. */
ss_status ss_check_stage(const ss_study_options *given, ss_table **table, ss_error *err);

/** Returns options that have passed that check, in full, with `threads` at least 1. */
ss_study_options ss_take_study_options(const ss_study_options *given);

#endif
