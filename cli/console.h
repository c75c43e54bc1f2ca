/* Printing progress, warnings and errors on standard error. */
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

/** The observer draws a progress bar on a terminal, or else writes a line every few seconds. Very
 *  short tasks show nothing. It cancels the work after a signal (see cli/signals.h). */
ss_observer ss_console_observer(ss_console *console);

/** Writes "PROGRAM: KIND: text", or the text alone if `kind` is NULL. */
void ss_console_line(ss_console *console, const char *kind, const char *text);

/** Erases the progress bar, if one is shown. */
void ss_console_clear(ss_console *console);

#endif
