/* What a file's steps show: its longest gap, and what is skipped or unlikely in it. A step leads
 * from one of a person's rows to the next. Memory does not grow with the file. */
#ifndef SS_IO_TRAJECTORY_SURVEY_H
#define SS_IO_TRAJECTORY_SURVEY_H

#include "io/trajectory/format.h"

enum { SS_HISTOGRAM_BINS = 1024 };

/** Positive values, in bins that are about 4% wide. */
typedef struct ss_log_histogram {
    size_t total, counts[SS_HISTOGRAM_BINS];
    double largest[SS_HISTOGRAM_BINS];
} ss_log_histogram;

/** The steps of one kind, and the one that ends first. */
typedef struct ss_odd_steps {
    size_t count;
    ss_row first;
    double seconds, metres;
} ss_odd_steps;

/** Starts as {0}. Add every step, then settle, then judge every step, then report. */
typedef struct ss_survey {
    ss_log_histogram durations, speeds;    /* speeds are of the steps that have a length */
    double largest_radius;                 /* m */
    double longest_gap;                    /* s */
    double too_slow, too_fast, jump_speed; /* m/s */
    ss_odd_steps gaps, jumps, high_up;
    double metres, seconds; /* of the other steps */
} ss_survey;

void ss_survey_add(ss_survey *survey, ss_sample from, const ss_row *to);
void ss_survey_settle(ss_survey *survey, const ss_rows *rows);
void ss_survey_judge(ss_survey *survey, ss_sample from, const ss_row *to);

/** Gives the warnings, once all rows are read. It may read them again to find a line. */
void ss_survey_report(const ss_survey *survey, ss_rows *rows, size_t people);

#endif
