#include "cli/console.h"

#include "cli/signals.h"
#include "io/table/text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

/* Seconds between progress updates, on a terminal and in a log. */
#define BAR_INTERVAL 0.1
#define LOG_INTERVAL 5.0
/* Seconds that a new task must run before it is announced, and before its time left is shown. */
#define LOG_NEW_TASK_AFTER 1.0
#define ESTIMATE_AFTER 2.0

enum { BAR_CELLS = 20, DEFAULT_COLUMNS = 80 };

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

ss_console ss_console_open(const char *program, bool silent)
{
    const char *kind = getenv("TERM");
    return (ss_console){.program = program,
                        .silent = silent,
                        .terminal = isatty(STDERR_FILENO) && !(kind && strcmp(kind, "dumb") == 0),
                        .last_shown = seconds_now()};
}

void ss_console_clear(ss_console *console)
{
    if (console->bar_shown)
        fputs("\r\033[K", stderr);
    fflush(stderr);
    console->bar_shown = false;
}

void ss_console_line(ss_console *console, const char *kind, const char *text)
{
    ss_console_clear(console);
    if (kind)
        fprintf(stderr, "%s: %s: ", console->program, kind);
    ss_write_printable(stderr, text);
    fputc('\n', stderr);
}

static void describe_progress(char *text, size_t size, uint64_t done, uint64_t total, double spent)
{
    if (total == 0 && done == 0) {
        snprintf(text, size, "under way");
        return;
    }
    if (total == 0) {
        snprintf(text, size, "%" PRIu64, done);
        return;
    }
    double share = done < total ? (double)done / (double)total : 1;
    int percent = (int)(100 * share);
    double left = done > 0 ? spent * (1 - share) / share : 0;
    if (spent < ESTIMATE_AFTER || left < 1)
        snprintf(text, size, "%d%%", percent);
    else if (left < 120)
        snprintf(text, size, "%d%%, about %.0f s left", percent, left);
    else
        snprintf(text, size, "%d%%, about %.0f min left", percent, left / 60);
}

static int terminal_columns(void)
{
    struct winsize size = {0};
    bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
    return known ? size.ws_col : DEFAULT_COLUMNS;
}

static void draw_bar(ss_console *console, uint64_t done, uint64_t total, const char *figures)
{
    char bar[BAR_CELLS + 1] = "", line[2 * sizeof console->task];
    for (int i = 0; i < BAR_CELLS; i++)
        bar[i] = total && (double)done * BAR_CELLS >= (double)total * (i + 1) ? '#' : '.';
    snprintf(line, sizeof line, "[%s] %s: %s", bar, console->task, figures);
    /* Cut the line to fit, because a line that wraps cannot be erased. */
    size_t room = (size_t)terminal_columns() - 1;
    if (room < sizeof line)
        line[room] = '\0';
    fputc('\r', stderr);
    ss_write_printable(stderr, line);
    fputs("\033[K", stderr);
    fflush(stderr);
    console->bar_shown = true;
}

static void show_progress(ss_console *console, const char *task, uint64_t done, uint64_t total)
{
    double now = seconds_now();
    if (strncmp(console->task, task, sizeof console->task - 1) != 0) {
        snprintf(console->task, sizeof console->task, "%s", task);
        console->task_began = now;
    }
    bool is_new_task = console->last_shown < console->task_began &&
                       now - console->task_began >= LOG_NEW_TASK_AFTER;
    if (!is_new_task &&
        now - console->last_shown < (console->terminal ? BAR_INTERVAL : LOG_INTERVAL))
        return;
    console->last_shown = now;
    char figures[64];
    describe_progress(figures, sizeof figures, done, total, now - console->task_began);
    if (console->terminal) {
        draw_bar(console, done, total, figures);
    } else {
        ss_write_printable(stderr, console->task);
        fprintf(stderr, ": %s\n", figures);
    }
}

static bool on_progress(void *context, const char *task, uint64_t done, uint64_t total)
{
    ss_console *console = context;
    if (*task && !console->quiet && !console->silent)
        show_progress(console, task, done, total);
    return !ss_signals_stopping();
}

static void on_warning(void *context, const char *message)
{
    ss_console *console = context;
    if (!console->silent)
        ss_console_line(console, "warning", message);
}

ss_observer ss_console_observer(ss_console *console)
{
    return (ss_observer){.warn = on_warning, .progress = on_progress, .context = console};
}
