/* SteerPlex's performance measure, from a study's timings. */
#ifndef SS_STUDY_TABLES_PERFORMANCE_H
#define SS_STUDY_TABLES_PERFORMANCE_H

#include "io/study/file.h"

/** Gives each scenario the speed of its complexity cluster, in millions of agent steps a CPU
 *  second. *speeds is NULL unless every scenario's cluster was timed. Free it. */
ss_status ss_performance_read(ss_study *study, const char *category, const char *algorithm,
                              double **speeds, ss_error *err);

#endif
