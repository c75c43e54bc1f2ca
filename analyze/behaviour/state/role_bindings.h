/* A hash table of bindings (assignments of agents to a rule's roles) and their progress. */
#ifndef SS_ANALYZE_BEHAVIOUR_STATE_ROLE_BINDINGS_H
#define SS_ANALYZE_BEHAVIOUR_STATE_ROLE_BINDINGS_H

#include "analyze/behaviour/episodes.h"

#define SS_NOBODY UINT32_MAX
#define SS_NEVER (INT64_MIN / 2) /* a tick */

enum { SS_MAX_BINDINGS = 2000000 }; /* in one table */

/** The lane of the agent in each role; SS_NOBODY in a role that is not filled yet. */
typedef struct ss_role_binding {
    uint32_t lanes[SS_MAX_EPISODE_AGENTS];
} ss_role_binding;

typedef struct ss_role_binding_record {
    ss_role_binding binding;
    int64_t since, last; /* first and last tick of the latest unbroken run of matches */
    int64_t run_began;   /* the tick at which the behaviour that led to this run began */
    int64_t began, done; /* likewise for the latest run that was long enough, and its end */
    uint32_t pair_lane;
} ss_role_binding_record;

/** Set the first two members and zero the rest. */
typedef struct ss_role_bindings {
    size_t role_count;
    bool unordered; /* whether bindings of the same agents in other roles are equal */
    ss_role_binding_record *items;
    size_t count, capacity;
    uint32_t *index; /* a hash table of 1 + the place in `items` */
    size_t index_size;
} ss_role_bindings;

ss_role_binding_record *ss_role_bindings_find(const ss_role_bindings *bindings,
                                              const ss_role_binding *binding);

/** Finds or adds the record; a new one's ticks are SS_NEVER. The pointer is valid until the table
 *  next changes. */
ss_status ss_role_bindings_get(ss_role_bindings *bindings, const ss_role_binding *binding,
                               ss_role_binding_record **record, ss_error *err);

/** Removes the records for which `keep` returns false, and keeps the order of the rest. */
void ss_role_bindings_filter(ss_role_bindings *bindings,
                             bool (*keep)(void *context, const ss_role_binding_record *record),
                             void *context);

void ss_role_bindings_free(ss_role_bindings *bindings);

static inline bool ss_role_binding_has(const ss_role_binding *binding, size_t role_count,
                                       uint32_t lane)
{
    for (size_t role = 0; role < role_count; role++)
        if (binding->lanes[role] == lane)
            return true;
    return false;
}

#endif
