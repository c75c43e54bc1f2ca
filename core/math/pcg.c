#include "core/math/pcg.h"

uint32_t ss_pcg_next(ss_pcg *pcg)
{
    uint64_t old = pcg->state;
    pcg->state = old * UINT64_C(6364136223846793005) + pcg->increment;
    uint32_t folded = (uint32_t)((old ^ old >> 18) >> 27);
    uint32_t rotation = (uint32_t)(old >> 59);
    return folded >> rotation | folded << (-rotation & 31);
}

ss_pcg ss_pcg_seeded(uint64_t seed, uint64_t stream)
{
    ss_pcg pcg = {0, stream << 1 | 1};
    ss_pcg_next(&pcg);
    pcg.state += seed;
    ss_pcg_next(&pcg);
    return pcg;
}

/* One step of SplitMix64: a bijection in which each input bit affects every output bit. */
static uint64_t mix(uint64_t bits)
{
    bits += UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94d049bb133111eb);
    return bits ^ bits >> 31;
}

ss_pcg ss_pcg_for_item(uint64_t seed, const char *name, uint64_t index)
{
    uint64_t series = mix(seed);
    for (; *name; name++)
        series = mix(series ^ (unsigned char)*name);
    uint64_t item = mix(series ^ mix(index));
    return ss_pcg_seeded(item, mix(item + series));
}

static void set(void *state, unsigned long seed)
{
    *(ss_pcg *)state = ss_pcg_seeded(seed, 0);
}

static unsigned long get(void *state)
{
    return ss_pcg_next(state);
}

static double get_double(void *state)
{
    return ss_pcg_next(state) * 0x1p-32;
}

const gsl_rng_type ss_pcg_type = {"pcg32", UINT32_MAX, 0, sizeof(ss_pcg), set, get, get_double};
