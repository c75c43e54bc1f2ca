/* Stopping tidily: on Ctrl-C, kill, a hang-up or a closed pipe, the command gets to remove its
 * partial files first. */
#ifndef SS_CLI_SIGNALS_H
#define SS_CLI_SIGNALS_H

#include <stdbool.h>

/** From now on such a signal is noted. A command that has not stopped a second later is ended,
 *  unless that would leave litter. A later, second Ctrl-C ends the process at once. */
void ss_signals_catch(void);

bool ss_signals_stopping(void);

/** Ends the process by the noted signal, which is how a shell knows to stop its script too. */
_Noreturn void ss_signals_exit(void);

#endif
