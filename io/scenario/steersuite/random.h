/* SteerSuite's random numbers, without which its regions would hold other agents. */
#ifndef SS_IO_SCENARIO_STEERSUITE_RANDOM_H
#define SS_IO_SCENARIO_STEERSUITE_RANDOM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { SS_TWISTER_WORDS = 624 };

/** The Mersenne Twister (Matsumoto and Nishimura 1998), but for a slip in SteerSuite's update: it
 *  mixes in a word's low bit, where the standard mixes in a constant if that bit is set. Its
 *  numbers therefore soon repeat. */
typedef struct ss_twister {
    uint32_t words[SS_TWISTER_WORDS];
    size_t next;
    bool mended; /* set this to go on without the slip */
} ss_twister;

/** Seeds it as SteerSuite always does. */
void ss_twister_start(ss_twister *twister);
uint32_t ss_twister_next(ss_twister *twister);

#endif
