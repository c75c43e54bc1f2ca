/* Catching Ctrl-C, kill, a hang-up and a closed pipe, so that a command can remove its partial
 * files before it ends. */
#ifndef SS_CLI_SIGNALS_H
#define SS_CLI_SIGNALS_H

#include <stdbool.h>

/** Installs the handlers. A command that has not stopped a second after a signal is ended, unless
 *  that would leave temporary files behind. A later, second Ctrl-C ends the process at once. */
void ss_signals_catch(void);

bool ss_signals_stopping(void);

/** Ends the process with the signal that was caught, so that a shell stops its script too. */
_Noreturn void ss_signals_exit(void);

#endif
