/* A changing set of numbered discs that says whether another one fits, in constant time. */
#ifndef SS_GEN_SAMPLE_DISCS_H
#define SS_GEN_SAMPLE_DISCS_H

#include "core/base/error.h"
#include "core/math/vec2.h"

typedef struct ss_discs {
    struct ss_disc *discs;
    struct ss_disc **buckets;
    size_t bucket_mask;
    double cell; /* m */
} ss_discs;

/** An empty set for discs 0 to count - 1, none of them above `largest_radius`. */
ss_status ss_discs_init(ss_discs *set, size_t count, double largest_radius, ss_error *err);
void ss_discs_free(ss_discs *set);

/** Touching is allowed. */
bool ss_discs_fit(const ss_discs *set, ss_vec2 centre, double radius);

/** The disc must not be in the set. */
void ss_discs_add(ss_discs *set, size_t disc, ss_vec2 centre, double radius);

/** Does nothing if the disc is not in the set. */
void ss_discs_remove(ss_discs *set, size_t disc);

#endif
