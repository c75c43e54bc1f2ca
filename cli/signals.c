#include "cli/signals.h"

#include "core/base/array.h"
#include "io/file/temp_files.h"

#include <signal.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>

enum { GRACE_SECONDS = 1 };

static atomic_int noted;
static atomic_long noted_at; /* s */

static void end_by(int number)
{
    signal(number, SIG_DFL);
    ss_temp_files_remove();
    raise(number);
}

/* For work that does not look up, such as reading one huge file or rating one huge crowd. */
static void end_of_grace(int alarm_signal)
{
    (void)alarm_signal;
    if (ss_temp_files_is_all_listed())
        end_by(atomic_load(&noted));
}

static void note_signal(int number)
{
    long now = (long)time(NULL);
    int none = 0;
    if (atomic_load(&noted) == 0)
        atomic_store(&noted_at, now);
    if (atomic_compare_exchange_strong(&noted, &none, number)) {
        sigaction(SIGALRM, &(struct sigaction){.sa_handler = end_of_grace, .sa_flags = SA_RESTART},
                  NULL);
        alarm(GRACE_SECONDS);
    }
    /* Tools such as timeout(1) send one signal twice in a row, which is not a user insisting. */
    if (number != SIGPIPE && now - atomic_load(&noted_at) > 1)
        end_by(number);
}

void ss_signals_catch(void)
{
    static const int stopping[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
    /* Without SA_RESTART, so that waiting on a pipe or terminal ends too. */
    struct sigaction action = {.sa_handler = note_signal};
    sigemptyset(&action.sa_mask);
    for (size_t i = 0; i < SS_COUNT(stopping); i++) {
        struct sigaction inherited;
        sigaction(stopping[i], NULL, &inherited);
        if (inherited.sa_handler != SIG_IGN || stopping[i] == SIGPIPE) /* nohup still holds */
            sigaction(stopping[i], &action, NULL);
    }
    signal(SIGXFSZ, SIG_IGN); /* a file size limit then fails the write, like a full disk */
}

bool ss_signals_stopping(void)
{
    return atomic_load(&noted) != 0;
}

void ss_signals_exit(void)
{
    int number = atomic_load(&noted);
    signal(number, SIG_DFL);
    raise(number);
    _exit(128 + number);
}
