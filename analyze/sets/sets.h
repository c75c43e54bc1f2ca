/* The failure and challenge sets (Kapadia et al., 2011). */
#ifndef SS_ANALYZE_SETS_SETS_H
#define SS_ANALYZE_SETS_SETS_H

#include "core/base/error.h"

typedef enum ss_set { SS_SET_FAILURE, SS_SET_CHALLENGE, SS_SET_REST, SS_SET_COUNT } ss_set;

/** "failure", "challenge" and "rest". */
extern const char *const ss_set_names[SS_SET_COUNT];

/** The percentage of all scenarios that are in a set or a worse one: 1 and 10. */
extern const unsigned ss_set_percents[SS_SET_REST];

/** The note that is printed with figures on the sets. */
#define SS_SELECTION_BIAS_NOTE                                                                     \
    "The sets were chosen for the panel's low scores, which flatters algorithms outside it."

/** The two hard sets, each indexed by its ss_set. Starts as {0}. */
typedef struct ss_sets {
    size_t *rows[SS_SET_REST]; /* worst first */
    size_t count[SS_SET_REST];
    double threshold[SS_SET_REST]; /* the set's highest quality; NAN if it is empty */
} ss_sets;

/** Cuts the failure set (the lowest 1% by quality) and the challenge set (the rest of the lowest
 *  10%). Both counts are rounded up, and of tied rows the earlier ranks lower. */
ss_status ss_sets_cut(const double *quality, size_t count, ss_sets *sets, ss_error *err);

/** The ss_set of each of `count` rows, or NULL if memory ran out. Free it. */
uint8_t *ss_sets_labels(const ss_sets *sets, size_t count);

/** Cuts sets by each of two measurements of the same scenarios. Gives the share of the lowest 1%,
 *  and of the lowest 10%, that the two have in common; NAN with no scenarios. */
ss_status ss_sets_overlap(const double *first, const double *second, size_t count,
                          double shares[SS_SET_REST], ss_error *err);

void ss_sets_free(ss_sets *sets);

#endif
