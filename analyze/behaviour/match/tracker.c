#include "analyze/behaviour/match/tracker.h"

enum { TICKS_PER_SWEEP = 16 };

/* Rounded to the microsecond, so that 0.15 s is written so. */
static double time_of(const ss_clock *clock, int64_t tick)
{
    return round((clock->origin + (double)tick * clock->tick) * 1e6) / 1e6;
}

static ss_status emit(const ss_tracker *tracker, const ss_role_binding_record *record,
                      ss_error *err)
{
    if (!tracker->sink || record->done == SS_NEVER)
        return SS_OK;
    ss_episode episode = {.rule = tracker->rule,
                          .agent_count = (uint32_t)tracker->casts.role_count};
    int64_t began = record->began, first = INT64_MAX;
    for (size_t role = 0; role < episode.agent_count; role++) {
        const ss_stay *stay = &tracker->clock->stays[record->cast.lanes[role]];
        episode.agents[role] = stay->id;
        first = stay->first < first ? stay->first : first;
    }
    episode.start = time_of(tracker->clock, began > first ? began : first);
    episode.end = time_of(tracker->clock, record->done);
    return tracker->sink->take(tracker->sink->context, &episode, err);
}

ss_status ss_tracker_note(ss_tracker *tracker, const ss_role_binding *cast, int64_t began,
                          ss_error *err)
{
    int64_t now = tracker->clock->now;
    ss_role_binding_record *record = NULL;
    SS_TRY(ss_role_bindings_get(&tracker->casts, cast, &record, err));
    if (record->last < now - 1) {
        record->since = now;
        record->run_began = began;
    }
    record->last = now;
    if (now - record->since < tracker->hold)
        return SS_OK;
    if (!tracker->sink || record->run_began > record->done + tracker->pause) {
        SS_TRY(emit(tracker, record, err));
        record->began = record->run_began;
    }
    record->done = now;
    return SS_OK;
}

typedef struct sweeping {
    const ss_tracker *tracker;
    ss_status status;
    ss_error *err;
} sweeping;

static bool keep_or_emit(void *context, const ss_role_binding_record *record)
{
    sweeping *s = context;
    const ss_clock *clock = s->tracker->clock;
    bool lives = clock->now - record->last <= s->tracker->memory + 1;
    for (size_t role = 0; lives && role < s->tracker->casts.role_count; role++)
        lives = record->cast.lanes[role] == SS_NOBODY || clock->present[record->cast.lanes[role]];
    if (!lives && s->status == SS_OK)
        s->status = emit(s->tracker, record, s->err);
    return lives;
}

ss_status ss_tracker_sweep(ss_tracker *tracker, ss_error *err)
{
    sweeping s = {tracker, SS_OK, err};
    if (tracker->clock->anyone_left || tracker->clock->now % TICKS_PER_SWEEP == 0)
        ss_role_bindings_sift(&tracker->casts, keep_or_emit, &s);
    return s.status;
}
