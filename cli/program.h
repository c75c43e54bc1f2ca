/* The whole program behind main(), so that a second program can offer the same commands. */
#ifndef SS_CLI_PROGRAM_H
#define SS_CLI_PROGRAM_H

#include "cli/command.h"

/** The command of every cmd_*.c under cli/commands/, then NULL. The build writes this list. */
extern const ss_command *const ss_commands[];

/** Runs the command that the arguments name and returns the exit code. If a signal stopped the
 *  command, the process ends by that signal instead, after the command has cleaned up. */
int ss_program_main(const ss_program *program, int argc, char **argv);

#endif
