/* How a command describes itself, reads its options and prints its results.
 *
 * Each cmd_NAME.c under cli/commands/ defines `const ss_command ss_command_NAME`; the build finds
 * it. The program checks the arguments against that struct, writes the help from it, and prints the
 * error that `run` returns. SS_EUSAGE exits with 2, any other failure with 1. */
#ifndef SS_CLI_COMMAND_H
#define SS_CLI_COMMAND_H

#include "core/text/table.h"

typedef enum ss_option_kind {
    SS_OPTION_FLAG,  /* takes no value */
    SS_OPTION_TEXT,  /* may be given once */
    SS_OPTION_LIST,  /* may be given again: the values are joined with commas */
    SS_OPTION_WHOLE, /* a whole number from `least` to `most` */
    SS_OPTION_REAL   /* a finite number from `least` to `most` */
} ss_option_kind;

/** Arrays of these end with {0}. */
typedef struct ss_option {
    const char *name;           /* "output" for --output */
    const char *value;          /* its name in the help, such as "STUDY"; NULL for a flag */
    const char *help;           /* a phrase in lower case that names any default */
    const char *const *choices; /* for TEXT: NULL, or the allowed values, ending with NULL */
    double least, most;         /* `most` of 0 sets no upper bound */
    ss_option_kind kind;
    char letter; /* 'o' for -o, or 0 */
    bool required;
} ss_option;

/** The common options that a command takes. All take --threads, --quiet and --help. */
enum {
    SS_TAKES_FORCE = 1, /* --force */
    SS_TAKES_FORMAT = 2 /* --csv, --json */
};

/** The parts of `steerspace --help`, in order. */
typedef enum ss_help_section {
    SS_SECTION_STUDY,     /* make a study: run, generate, import, simulate ... */
    SS_SECTION_SCENARIOS, /* look at scenarios: rank, show, draw, trace ... */
    SS_SECTION_JUDGE,     /* judge steering: score, suite, detect, compare ... */
    SS_SECTION_SHARE,     /* share results: extract, export, report, verify ... */
    SS_SECTION_OTHER
} ss_help_section;

/** One run of a command, with its arguments checked. */
typedef struct ss_call {
    const char *const *operands;
    size_t operand_count;
    int threads; /* at least 1 */
    bool force, quiet;
    ss_table_format format;
    const ss_observer *observer; /* shows progress and warnings; cancels on Ctrl-C */
    const struct ss_arguments *arguments;
    struct ss_console *console;
} ss_call;

enum { SS_OPTION_GROUPS = 12 };

typedef struct ss_command {
    const char *name;
    ss_help_section section;
    int order;           /* within the section; leave gaps: 10, 20 ... */
    const char *summary; /* a phrase in lower case, at most 64 letters */
    const char *usage;   /* what follows the name, such as "STUDY [-a ALGORITHM,...]" */
    const char *about;   /* NULL, or paragraphs separated by "\n"; the help wraps them */
    const char *example; /* whole command lines, separated by "\n" */
    const char *operand; /* such as "STUDY"; NULL if it takes none */
    size_t least_operands, most_operands;       /* SIZE_MAX for any number */
    const ss_option *options[SS_OPTION_GROUPS]; /* several arrays, so that commands share some */
    unsigned takes;                             /* SS_TAKES_ bits */
    ss_status (*run)(const ss_call *call, ss_error *err);
} ss_command;

typedef struct ss_program {
    const char *name;
    const ss_command *const *commands; /* ends with NULL */
    bool follower; /* an MPI rank other than 0, which prints only why `run` failed */
} ss_program;

/* An option's value by its long name, or `fallback` if it was not given. */
bool ss_call_has(const ss_call *call, const char *name);
const char *ss_call_text(const ss_call *call, const char *name, const char *fallback);
uint64_t ss_call_whole(const ss_call *call, const char *name, uint64_t fallback);
double ss_call_real(const ss_call *call, const char *name, double fallback);

/** Prints a table in the format asked for, and frees it. With --csv or --json a command prints
 *  exactly one, and its notes go to standard error. */
ss_status ss_call_print(const ss_call *call, ss_table *table, ss_error *err);

/** Passes each line of a table's notes to ss_call_say. */
void ss_call_say_notes(const ss_call *call, const ss_table *table);

/** Prints a status line on standard error, unless --quiet was given. */
void ss_call_say(const ss_call *call, const char *format, ...) SS_PRINTF(2, 3);

#endif
