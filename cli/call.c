#include "cli/arguments.h"
#include "cli/console.h"

#include <stdarg.h>
#include <string.h>

bool ss_call_has(const ss_call *call, const char *name)
{
    return ss_arguments_given(call->arguments, name) != NULL;
}

const char *ss_call_text(const ss_call *call, const char *name, const char *fallback)
{
    const ss_argument *given = ss_arguments_given(call->arguments, name);
    return given ? given->text : fallback;
}

uint64_t ss_call_whole(const ss_call *call, const char *name, uint64_t fallback)
{
    const ss_argument *given = ss_arguments_given(call->arguments, name);
    return given ? given->whole : fallback;
}

double ss_call_real(const ss_call *call, const char *name, double fallback)
{
    const ss_argument *given = ss_arguments_given(call->arguments, name);
    return given ? given->real : fallback;
}

void ss_call_say(const ss_call *call, const char *format, ...)
{
    if (call->quiet)
        return;
    ss_error line;
    va_list args;
    va_start(args, format);
    vsnprintf(line.message, sizeof line.message, format, args);
    va_end(args);
    ss_console_line(call->console, NULL, line.message);
}

void ss_call_say_notes(const ss_call *call, const ss_table *table)
{
    for (const char *notes = ss_table_notes(table); *notes;) {
        size_t length = strcspn(notes, "\n");
        ss_call_say(call, "%.*s", (int)length, notes);
        notes += length + 1;
    }
}

ss_status ss_call_print(const ss_call *call, ss_table *table, ss_error *err)
{
    ss_console *console = call->console;
    ss_status status = SS_OK;
    if (!console->silent) {
        ss_console_clear(console);
        if (console->tables_printed++ > 0)
            putchar('\n');
        status = ss_table_write(table, call->format, stdout, err);
    }
    if (status == SS_OK && call->format != SS_TABLE_ALIGNED)
        ss_call_say_notes(call, table);
    ss_table_free(table);
    return status;
}
