/* PCG32 (XSH-RR, O'Neill 2014) as a GSL generator, and a stream for each item of a run. */
#ifndef SS_CORE_MATH_PCG_H
#define SS_CORE_MATH_PCG_H

#include <gsl/gsl_rng.h>
#include <stdint.h>

typedef struct ss_pcg {
    uint64_t state, increment;
} ss_pcg;

/** For gsl_rng_alloc; gsl_rng_set(rng, seed) selects stream 0. Uniform doubles have 32 bits. */
extern const gsl_rng_type ss_pcg_type;

/** Seeds as the reference implementation does. */
ss_pcg ss_pcg_seeded(uint64_t seed, uint64_t stream);

/** The generator for item `index` of the series `name`. It is seeded by a hash of the arguments, so
 *  items can be made in any order on any thread. Stored studies depend on this hash. */
ss_pcg ss_pcg_for_item(uint64_t seed, const char *name, uint64_t index);

uint32_t ss_pcg_next(ss_pcg *pcg);

/** Wraps `pcg` as a GSL generator without allocating. Do not pass it to gsl_rng_free. */
static inline gsl_rng ss_pcg_rng(ss_pcg *pcg)
{
    return (gsl_rng){&ss_pcg_type, pcg};
}

#endif
