/* Families: clusters of hard scenarios with similar traits. */
#ifndef SS_ANALYZE_SETS_FAMILIES_H
#define SS_ANALYZE_SETS_FAMILIES_H

#include "core/base/error.h"

enum {
    SS_MAX_FAMILIES = 5,
    SS_SCENARIOS_PER_FAMILY = 10 /* there is at most one family per this many scenarios */
};

/** A measured property of scenarios, with phrases for values well above and below the mean. */
typedef struct ss_family_trait {
    const char *subject; /* NULL, or a name that goes before the words, such as "orca" */
    const char *above, *below;
} ss_family_trait;

typedef struct ss_family {
    size_t size;
    size_t typical; /* the member nearest the family's mean */
    char words[256];
} ss_family;

typedef struct ss_families {
    ss_family items[SS_MAX_FAMILIES]; /* the largest first */
    size_t count;
} ss_families;

/** Clusters `count` rows of `trait_count` values by k-means, after standardising each trait, which
 *  changes `values`. Sets labels[row] to the row's family. It draws no random numbers: starting
 * from one family, it halves the most scattered one across its widest trait, and then runs Lloyd's
 *  method. */
ss_status ss_families_find(double *values, size_t count, const ss_family_trait *traits,
                           size_t trait_count, ss_families *families, uint8_t *labels,
                           ss_error *err);

#endif
