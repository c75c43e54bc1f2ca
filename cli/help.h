/* Writing the --help text from the commands' descriptions. */
#ifndef SS_CLI_HELP_H
#define SS_CLI_HELP_H

#include "cli/command.h"

void ss_help_program(const ss_program *program, FILE *stream);
void ss_help_command(const ss_program *program, const ss_command *command, FILE *stream);

#endif
