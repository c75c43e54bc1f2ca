/* Keeping the N highest-rated scenarios of a stream of any length. */
#ifndef SS_ANALYZE_SETS_RANKING_H
#define SS_ANALYZE_SETS_RANKING_H

#include "complexity/steerplex/features.h"

typedef struct ss_ranked {
    double key;
    size_t file, place;  /* of equal keys, the earlier goes first */
    char *name, *source; /* `source` may be NULL */
    size_t agents, obstacles;
    double complexity, predicted, features[SS_FEATURE_COUNT];
    bool is_unlike; /* whether it is unlike the model's training data */
} ss_ranked;

/** Starts as {.top = N}, where 0 keeps all. Holds at most about 2 N entries. */
typedef struct ss_ranking {
    size_t top;
    ss_ranked *items;
    size_t count, capacity;
    bool is_cut; /* items[top - 1] was the last to be kept, at the latest cut */
} ss_ranking;

/** Whether an entry with that key could still be among the top. */
bool ss_ranking_admits(const ss_ranking *ranking, double key);

/** Copies the entry and its texts. */
ss_status ss_ranking_add(ss_ranking *ranking, ss_ranked entry, ss_error *err);

/** Moves all entries of `from` over. */
ss_status ss_ranking_merge(ss_ranking *ranking, ss_ranking *from, ss_error *err);

/** Sorts the entries, the highest key first, and drops those past the top. */
void ss_ranking_cut(ss_ranking *ranking);

void ss_ranking_free(ss_ranking *ranking);

#endif
