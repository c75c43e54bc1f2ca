#include "analyze/behaviour/episode_log.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { READ_AHEAD = 32 };

static ss_status fail_temp_file(ss_error *err)
{
    return ss_fail(err, SS_EIO, "cannot keep the episodes in a temporary file: %s",
                   strerror(errno));
}

static ss_status spill(ss_episode_log *log, ss_error *err)
{
    ss_episodes_sort(&log->latest);
    if ((!log->temp_file && !(log->temp_file = tmpfile())) ||
        fwrite(log->latest.items, sizeof(ss_episode), SS_LOG_RUN, log->temp_file) != SS_LOG_RUN ||
        fflush(log->temp_file) != 0)
        return fail_temp_file(err);
    log->run_count++;
    log->latest.count = 0;
    return SS_OK;
}

static ss_status add(void *context, const ss_episode *episode, ss_error *err)
{
    ss_episode_log *log = context;
    log->totals[episode->rule].episodes++;
    log->totals[episode->rule].seconds += episode->end - episode->start;
    if (log->latest.count == SS_LOG_RUN)
        SS_TRY(spill(log, err));
    ss_episode kept = *episode;
    kept.run = log->pools_runs ? 0 : kept.run;
    return ss_episodes_append(&log->latest, &kept, err);
}

ss_episode_sink ss_episode_log_sink(ss_episode_log *log)
{
    return (ss_episode_sink){add, log};
}

typedef struct run {
    size_t taken;
    ss_episode ahead[READ_AHEAD];
} run;

static ss_status read_ahead(const ss_episode_log *log, run *runs, size_t place, ss_error *err)
{
    run *r = &runs[place];
    if (r->taken % READ_AHEAD != 0 || r->taken == SS_LOG_RUN)
        return SS_OK;
    off_t offset = (off_t)((place * SS_LOG_RUN + r->taken) * sizeof(ss_episode));
    return pread(fileno(log->temp_file), r->ahead, sizeof r->ahead, offset) == sizeof r->ahead
               ? SS_OK
               : fail_temp_file(err);
}

static ss_status merge(const ss_episode_log *log, run *runs, ss_episode_sink sink, ss_error *err)
{
    for (size_t i = 0; i < log->run_count; i++)
        SS_TRY(read_ahead(log, runs, i, err));
    for (size_t taken = 0;;) {
        const ss_episode *first = taken < log->latest.count ? &log->latest.items[taken] : NULL;
        size_t from = SIZE_MAX;
        for (size_t i = 0; i < log->run_count; i++) {
            const ss_episode *head = &runs[i].ahead[runs[i].taken % READ_AHEAD];
            if (runs[i].taken < SS_LOG_RUN && (!first || ss_episode_compare(head, first) < 0)) {
                first = head;
                from = i;
            }
        }
        if (!first)
            return SS_OK;
        SS_TRY(sink.take(sink.context, first, err));
        if (from == SIZE_MAX) {
            taken++;
            continue;
        }
        runs[from].taken++;
        SS_TRY(read_ahead(log, runs, from, err));
    }
}

ss_status ss_episode_log_replay(ss_episode_log *log, ss_episode_sink sink, ss_error *err)
{
    ss_episodes_sort(&log->latest);
    run *runs = calloc(log->run_count + 1, sizeof *runs);
    ss_status status = runs ? merge(log, runs, sink, err) : ss_fail_memory(err);
    free(runs);
    return status;
}

void ss_episode_log_free(ss_episode_log *log)
{
    free(log->latest.items);
    if (log->temp_file)
        fclose(log->temp_file);
}
