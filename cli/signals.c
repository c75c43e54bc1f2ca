#include "cli/signals.h"

#include "core/base/array.h"
#include "io/file/temp_files.h"

#include <signal.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>

enum { GRACE_SECONDS = 1 };

static atomic_int caught_signal;
static atomic_long caught_at; /* s */

static void end_by_signal(int number)
{
    signal(number, SIG_DFL);
    ss_temp_files_remove();
    raise(number);
}

/* Ends work that does not check for cancellation, such as reading one huge file. */
static void on_grace_expired(int alarm_signal)
{
    (void)alarm_signal;
    if (ss_temp_files_is_all_listed())
        end_by_signal(atomic_load(&caught_signal));
}

static void on_signal(int number)
{
    long now = (long)time(NULL);
    int none = 0;
    if (atomic_load(&caught_signal) == 0)
        atomic_store(&caught_at, now);
    if (atomic_compare_exchange_strong(&caught_signal, &none, number)) {
        sigaction(SIGALRM,
                  &(struct sigaction){.sa_handler = on_grace_expired, .sa_flags = SA_RESTART},
                  NULL);
        alarm(GRACE_SECONDS);
    }
    /* A repeated signal ends the process, but not at once: timeout(1) sends its signal twice. */
    if (number != SIGPIPE && now - atomic_load(&caught_at) > 1)
        end_by_signal(number);
}

void ss_signals_catch(void)
{
    static const int stopping[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
    /* Without SA_RESTART, so that waiting on a pipe or terminal ends too. */
    struct sigaction action = {.sa_handler = on_signal};
    sigemptyset(&action.sa_mask);
    for (size_t i = 0; i < SS_COUNT(stopping); i++) {
        struct sigaction inherited;
        sigaction(stopping[i], NULL, &inherited);
        if (inherited.sa_handler != SIG_IGN || stopping[i] == SIGPIPE) /* respects nohup */
            sigaction(stopping[i], &action, NULL);
    }
    signal(SIGXFSZ, SIG_IGN); /* a file size limit then fails the write, like a full disk */
}

bool ss_signals_stopping(void)
{
    return atomic_load(&caught_signal) != 0;
}

void ss_signals_exit(void)
{
    int number = atomic_load(&caught_signal);
    signal(number, SIG_DFL);
    raise(number);
    _exit(128 + number);
}
