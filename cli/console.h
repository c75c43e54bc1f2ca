/* Standard error: progress, warnings and errors. */
#ifndef SS_CLI_CONSOLE_H
#define SS_CLI_CONSOLE_H

#include "core/base/error.h"

typedef struct ss_console {
    const char *program;
    bool quiet;  /* no progress */
    bool silent; /* no progress, warnings or tables */
    bool terminal, bar_shown;
    char task[160];
    double task_began, last_shown; /* s on a steady clock */
    size_t tables_printed;
} ss_console;

ss_console ss_console_open(const char *program, bool silent);

/** Draws a bar on a terminal, and writes a line now and then to a log. Work that is over in a
 *  moment shows nothing. Cancels once a stopping signal has come (see cli/signals.h). */
ss_observer ss_console_observer(ss_console *console);

/** Writes "PROGRAM: KIND: text", or the text alone if `kind` is NULL. */
void ss_console_line(ss_console *console, const char *kind, const char *text);

/** Wipes the bar, if one shows. */
void ss_console_clear(ss_console *console);

#endif
