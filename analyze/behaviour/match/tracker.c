#include "analyze/behaviour/match/tracker.h"

enum { TICKS_PER_EXPIRY = 16 };

/* Rounded to the microsecond, so that 0.15 s is printed as 0.15. */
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
                          .agent_count = (uint32_t)tracker->bindings.role_count};
    int64_t began = record->began, first = INT64_MAX;
    for (size_t role = 0; role < episode.agent_count; role++) {
        const ss_stay *stay = &tracker->clock->stays[record->binding.lanes[role]];
        episode.agents[role] = stay->id;
        first = stay->first < first ? stay->first : first;
    }
    episode.start = time_of(tracker->clock, began > first ? began : first);
    episode.end = time_of(tracker->clock, record->done);
    return tracker->sink->take(tracker->sink->context, &episode, err);
}

ss_status ss_tracker_note(ss_tracker *tracker, const ss_role_binding *binding, int64_t began,
                          ss_error *err)
{
    int64_t now = tracker->clock->now;
    ss_role_binding_record *record = NULL;
    SS_TRY(ss_role_bindings_get(&tracker->bindings, binding, &record, err));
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

typedef struct expiry {
    const ss_tracker *tracker;
    ss_status status;
    ss_error *err;
} expiry;

static bool keep_or_emit(void *context, const ss_role_binding_record *record)
{
    expiry *s = context;
    const ss_clock *clock = s->tracker->clock;
    bool keep = clock->now - record->last <= s->tracker->memory + 1;
    for (size_t role = 0; keep && role < s->tracker->bindings.role_count; role++)
        keep =
            record->binding.lanes[role] == SS_NOBODY || clock->present[record->binding.lanes[role]];
    if (!keep && s->status == SS_OK)
        s->status = emit(s->tracker, record, s->err);
    return keep;
}

ss_status ss_tracker_expire(ss_tracker *tracker, ss_error *err)
{
    expiry s = {tracker, SS_OK, err};
    if (tracker->clock->anyone_left || tracker->clock->now % TICKS_PER_EXPIRY == 0)
        ss_role_bindings_filter(&tracker->bindings, keep_or_emit, &s);
    return s.status;
}
