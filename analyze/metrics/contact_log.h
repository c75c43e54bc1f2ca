/* Counting the contacts that are found, one period of a run after another. */
#ifndef SS_ANALYZE_METRICS_CONTACT_LOG_H
#define SS_ANALYZE_METRICS_CONTACT_LOG_H

#include "analyze/metrics/contacts.h"
#include "core/base/key_table.h"

enum { SS_MAX_CONTACTS = 2000000 }; /* in one period */

/** An agent that is present in the current period. */
typedef struct ss_disc {
    ss_vec2 centre, before; /* at the period's end, and at `since` */
    double radius, depth;   /* m; the deepest overlap at the period's end */
    double since;           /* s: when it was last tested */
    uint32_t track;
    ss_level level;
    size_t sample; /* its last sample at or before `since` */
} ss_disc;

/** An unbroken overlap within one period. */
typedef struct ss_overlap_span {
    const ss_disc *a, *b;    /* for an obstacle, `b` is `a` */
    uint64_t other;          /* b's track, or the number of tracks plus the obstacle's index */
    double start, end;       /* s */
    double depth;            /* m, at its deepest */
    bool from_start, to_end; /* of the period */
} ss_overlap_span;

typedef struct ss_contact_log {
    ss_contacts *contacts;       /* for each track */
    ss_places *places;           /* if set, it is filled in place of `contacts` */
    ss_key_table open, previous; /* the collisions at the end of this period, and of the last */
    uint32_t collisions;
    size_t in_period;
    bool out_of_memory;
} ss_contact_log;

void ss_contact_log_next_period(ss_contact_log *log);

/** Counts a collision, unless the contact continues one from the last period. */
void ss_contact_log_add(ss_contact_log *log, const ss_overlap_span *contact);

static inline bool ss_contact_log_is_full(const ss_contact_log *log)
{
    return log->out_of_memory || log->in_period > SS_MAX_CONTACTS;
}

#endif
