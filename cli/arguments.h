/* Checking a command line against a command's options. */
#ifndef SS_CLI_ARGUMENTS_H
#define SS_CLI_ARGUMENTS_H

#include "cli/command.h"

enum { SS_MAX_OPTIONS = 64 };

typedef struct ss_argument {
    const ss_option *option;
    char *text; /* NULL if the option was not given, "" for a flag */
    uint64_t whole;
    double real;
} ss_argument;

typedef struct ss_arguments {
    ss_argument items[SS_MAX_OPTIONS]; /* the command's own options, then the common ones */
    size_t count;
    const char **operands;
    size_t operand_count;
} ss_arguments;

/** Lists the options that the command takes, none of them given yet. */
void ss_arguments_init(ss_arguments *arguments, const ss_command *command);

/** Parses the words after the command's name. Options and operands may mix, until "--". */
ss_status ss_arguments_parse(ss_arguments *arguments, const ss_command *command, char *const *words,
                             size_t word_count, ss_error *err);

/** NULL unless the command has that option and it was given. */
const ss_argument *ss_arguments_given(const ss_arguments *arguments, const char *name);

void ss_arguments_free(ss_arguments *arguments);

#endif
