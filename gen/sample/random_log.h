/* The random numbers that made a scenario, filed by the piece of it that they made.
 *
 * The generator can replay a tape in place of chance. An altered tape thus gives a scenario that
 * differs in a few pieces, and that has passed the same rules and constraints as any other. */
#ifndef SS_GEN_SAMPLE_RANDOM_LOG_H
#define SS_GEN_SAMPLE_RANDOM_LOG_H

#include "core/math/pcg.h"
#include "gen/spec/spec.h"

/** What a run of draws is for. A section has one of the first two, and each copy the others. */
typedef enum ss_purpose {
    SS_FOR_COUNT,
    SS_FOR_SECTION, /* the category's variables, the agents' turns, or a grid of cells */
    SS_FOR_BODY,    /* an agent's radius and speed */
    SS_FOR_PLACE    /* an agent's start and goals, or a copy of an obstacle */
} ss_purpose;

typedef struct ss_random_span {
    size_t first, count; /* in the tape's draws */
    bool begun;
} ss_random_span;

/** Starts as {0}. It has a clip, perhaps empty, for each piece that its category can have. */
typedef struct ss_random_log {
    ss_random_span *clips;
    size_t clip_count;
    uint32_t *draws;
    size_t draw_count, draw_capacity;
} ss_random_log;

/** Copies a tape without the draws that no clip uses. Free the copy whether or not this fails. */
ss_status ss_random_log_copy(const ss_random_log *tape, ss_random_log *copy, ss_error *err);
void ss_random_log_free(ss_random_log *tape);

/** Stands between the generator and chance, and keeps each piece's latest draws. */
typedef struct ss_recorder {
    const ss_category *category;
    const ss_random_log
        *replay;    /* or NULL; a piece's first try takes these, for as long as they last */
    ss_pcg *chance; /* gives all other draws */
    ss_random_log tape;
    size_t first_clip[SS_SPEC_MAX_SECTIONS];
    ss_random_span *clip;  /* being recorded */
    ss_random_span unread; /* of `replay` */
    bool out_of_memory;
} ss_recorder;

/** Readies a recorder whose first three members are set and whose others are zero. `rng` then draws
 *  through it. Call ss_recorder_end whether or not this fails. */
ss_status ss_recorder_begin(ss_recorder *recorder, gsl_rng *rng, ss_error *err);

/** Says which piece the draws that follow are for. Does nothing if the recorder is NULL. */
void ss_recorder_cue(ss_recorder *recorder, const ss_spec_section *section, ss_purpose purpose,
                     uint32_t copy);

/** Frees the recorder. If `status` is SS_OK, it first hands over the tape, unless that is NULL.
 *  Returns the first failure. */
ss_status ss_recorder_end(ss_recorder *recorder, ss_status status, ss_random_log *tape,
                          ss_error *err);

#endif
