/* SteerSuite's random number generator, needed to place agents exactly where SteerSuite does. */
#ifndef SS_IO_SCENARIO_STEERSUITE_RANDOM_H
#define SS_IO_SCENARIO_STEERSUITE_RANDOM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { SS_TWISTER_WORDS = 624 };

/** The Mersenne Twister (Matsumoto and Nishimura 1998), with a bug from SteerSuite: the update XORs
 *  in a word's low bit, where the correct one XORs in a constant if that bit is set. The sequence
 *  therefore has a short period. */
typedef struct ss_twister {
    uint32_t words[SS_TWISTER_WORDS];
    size_t next;
    bool corrected; /* set this to continue with the correct update */
} ss_twister;

/** Seeds it as SteerSuite always does. */
void ss_twister_start(ss_twister *twister);
uint32_t ss_twister_next(ss_twister *twister);

#endif
