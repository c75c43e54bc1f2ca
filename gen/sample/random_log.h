/* A log of the random numbers that made a scenario, with a span of numbers for each part of it,
 * such as one agent's places. Replaying a slightly changed log gives a scenario that differs in a
 * few parts, and that has passed the same rules and constraints as any other. */
#ifndef SS_GEN_SAMPLE_RANDOM_LOG_H
#define SS_GEN_SAMPLE_RANDOM_LOG_H

#include "core/math/pcg.h"
#include "gen/spec/category.h"
#include "gen/spec/spec.h"

/** The kind of part that a span is for. Each section has a span for each of the first two, and each
 *  of its agents or obstacle copies has one for each of the others. */
typedef enum ss_purpose {
    SS_FOR_COUNT,
    SS_FOR_SECTION, /* the category's variables, the agents' turns, or a grid of cells */
    SS_FOR_BODY,    /* an agent's radius and speed */
    SS_FOR_PLACE    /* an agent's start and goals, or a copy of an obstacle */
} ss_purpose;

typedef struct ss_random_span {
    size_t first, count; /* a range of the log's `draws` */
    bool begun;
} ss_random_span;

/** Starts as {0}. It has a span, which may be empty, for each part that its category can have. */
typedef struct ss_random_log {
    ss_random_span *spans;
    size_t span_count;
    uint32_t *draws;
    size_t draw_count, draw_capacity;
} ss_random_log;

/** Copies a log without the draws that no span uses. Free the copy whether or not this fails. */
ss_status ss_random_log_copy(const ss_random_log *log, ss_random_log *copy, ss_error *err);
void ss_random_log_free(ss_random_log *log);

/** A random number generator that records the draws of each part's latest try. */
typedef struct ss_recorder {
    const ss_category *category;
    const ss_random_log *replay; /* or NULL; used for each part's first try */
    ss_pcg *pcg;                 /* gives all other draws */
    ss_random_log log;
    size_t first_span[SS_SPEC_MAX_SECTIONS];
    ss_random_span *span;  /* being recorded */
    ss_random_span unread; /* of `replay` */
    bool out_of_memory;
} ss_recorder;

/** Initialises a recorder whose first three members are set and whose others are zero, and makes
 *  `rng` draw through it. Call ss_recorder_end whether or not this fails. */
ss_status ss_recorder_begin(ss_recorder *recorder, gsl_rng *rng, ss_error *err);

/** Selects the part that the following draws belong to. Does nothing if the recorder is NULL. */
void ss_recorder_select(ss_recorder *recorder, const ss_spec_section *section, ss_purpose purpose,
                        uint32_t copy);

/** Frees the recorder. If `status` is SS_OK and `log` is not NULL, it first copies the log
 *  there. Returns the first failure. */
ss_status ss_recorder_end(ss_recorder *recorder, ss_status status, ss_random_log *log,
                          ss_error *err);

#endif
