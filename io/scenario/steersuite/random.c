#include "io/scenario/steersuite/random.h"

enum { SEED = 2, MIDDLE_WORD = 397 };

void ss_twister_start(ss_twister *twister)
{
    uint32_t word = SEED;
    for (uint32_t i = 0; i < SS_TWISTER_WORDS; i++) {
        twister->words[i] = word;
        word = 1812433253U * (word ^ (word >> 30)) + i + 1;
    }
    twister->next = 0;
    twister->corrected = false;
}

uint32_t ss_twister_next(ss_twister *twister)
{
    uint32_t *words = twister->words;
    size_t now = twister->next;
    twister->next = (now + 1) % SS_TWISTER_WORDS;
    uint32_t joined = (words[now] & 0x80000000U) | (words[twister->next] & 0x7fffffffU);
    uint32_t mixed = (joined & 1) * (twister->corrected ? 0x9908b0dfU : 1);
    words[now] = words[(now + MIDDLE_WORD) % SS_TWISTER_WORDS] ^ (joined >> 1) ^ mixed;
    uint32_t output = words[now] ^ (words[now] >> 11);
    output ^= (output << 7) & 0x9d2c5680U;
    output ^= (output << 15) & 0xefc60000U;
    return output ^ (output >> 18);
}
