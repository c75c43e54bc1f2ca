/* A table of casts, each with what is remembered of it. */
#ifndef SS_ANALYZE_BEHAVIOUR_STATE_ROLE_BINDINGS_H
#define SS_ANALYZE_BEHAVIOUR_STATE_ROLE_BINDINGS_H

#include "analyze/behaviour/episodes.h"

#define SS_NOBODY UINT32_MAX
#define SS_NEVER (INT64_MIN / 2) /* a tick */

enum { SS_MAX_BINDINGS = 2000000 }; /* in one table */

/** The lane of the agent in each role; SS_NOBODY in a role that is not filled yet. */
typedef struct ss_role_binding {
    uint32_t lanes[SS_MAX_CAST];
} ss_role_binding;

typedef struct ss_role_binding_record {
    ss_role_binding cast;
    int64_t since, last; /* the latest unbroken run of ticks in which it was noted */
    int64_t run_began;   /* where the behaviour began that led to this run */
    int64_t began, done; /* the same for the latest run that lasted long enough, and its end */
    uint32_t pair_lane;
} ss_role_binding_record;

/** Starts as zeros but for its first two members. */
typedef struct ss_role_bindings {
    size_t role_count;
    bool unordered; /* the same agents in other roles are the same cast */
    ss_role_binding_record *items;
    size_t count, capacity;
    uint32_t *index; /* a hash table of 1 + the place in `items` */
    size_t index_size;
} ss_role_bindings;

ss_role_binding_record *ss_role_bindings_find(const ss_role_bindings *casts,
                                              const ss_role_binding *cast);

/** Finds or adds the record; a new one's ticks are SS_NEVER. It stays put until the next change. */
ss_status ss_role_bindings_get(ss_role_bindings *casts, const ss_role_binding *cast,
                               ss_role_binding_record **record, ss_error *err);

/** Drops the records that `keep` refuses, and keeps the order of the rest. */
void ss_role_bindings_sift(ss_role_bindings *casts,
                           bool (*keep)(void *context, const ss_role_binding_record *record),
                           void *context);

void ss_role_bindings_free(ss_role_bindings *casts);

static inline bool ss_role_binding_has(const ss_role_binding *cast, size_t role_count,
                                       uint32_t lane)
{
    for (size_t role = 0; role < role_count; role++)
        if (cast->lanes[role] == lane)
            return true;
    return false;
}

#endif
