#include "analyze/behaviour/state/role_bindings.h"

#include "core/base/array.h"

#include <stdlib.h>
#include <string.h>

static inline bool same_cast(const ss_role_bindings *casts, const ss_role_binding *a,
                             const ss_role_binding *b)
{
    for (size_t role = 0; role < casts->role_count; role++)
        if (a->lanes[role] != b->lanes[role] &&
            !(casts->unordered && ss_role_binding_has(b, casts->role_count, a->lanes[role])))
            return false;
    return true;
}

/* The cast's place in the index, or the empty one where it belongs. */
static inline uint32_t *place_of(const ss_role_bindings *casts, const ss_role_binding *cast)
{
    uint64_t hash = 0;
    for (size_t role = 0; role < casts->role_count; role++) {
        uint64_t lane = cast->lanes[role];
        hash = casts->unordered ? hash + lane * (lane + 1) : hash * 0x2545f491U + lane;
    }
    size_t mask = casts->index_size - 1;
    size_t place = hash * 0x9e3779b97f4a7c15U >> (64 - __builtin_ctzll(casts->index_size));
    while (casts->index[place] &&
           !same_cast(casts, &casts->items[casts->index[place] - 1].cast, cast))
        place = (place + 1) & mask;
    return &casts->index[place];
}

static void rebuild_index(ss_role_bindings *casts)
{
    memset(casts->index, 0, casts->index_size * sizeof *casts->index);
    for (size_t i = 0; i < casts->count; i++)
        *place_of(casts, &casts->items[i].cast) = (uint32_t)i + 1;
}

ss_role_binding_record *ss_role_bindings_find(const ss_role_bindings *casts,
                                              const ss_role_binding *cast)
{
    uint32_t found = casts->count ? *place_of(casts, cast) : 0;
    return found ? &casts->items[found - 1] : NULL;
}

static ss_status make_room(ss_role_bindings *casts, ss_error *err)
{
    if (casts->count == SS_MAX_BINDINGS)
        return ss_fail(err, SS_EINPUT,
                       "a rule is following over %d groups of agents at once; lessen its `near`, "
                       "or narrow its first step",
                       SS_MAX_BINDINGS);
    if (!SS_RESERVE(casts->items, casts->capacity, casts->count + 1))
        return ss_fail_memory(err);
    if (3 * casts->count < casts->index_size)
        return SS_OK;
    size_t size = casts->index_size ? 2 * casts->index_size : 16;
    uint32_t *index = reallocarray(casts->index, size, sizeof *index);
    if (!index)
        return ss_fail_memory(err);
    casts->index = index;
    casts->index_size = size;
    rebuild_index(casts);
    return SS_OK;
}

ss_status ss_role_bindings_get(ss_role_bindings *casts, const ss_role_binding *cast,
                               ss_role_binding_record **record, ss_error *err)
{
    uint32_t found = casts->count ? *place_of(casts, cast) : 0;
    if (!found) {
        SS_TRY(make_room(casts, err));
        casts->items[casts->count++] =
            (ss_role_binding_record){*cast, SS_NEVER, SS_NEVER, SS_NEVER, SS_NEVER, SS_NEVER, 0};
        found = *place_of(casts, cast) = (uint32_t)casts->count;
    }
    *record = &casts->items[found - 1];
    return SS_OK;
}

void ss_role_bindings_sift(ss_role_bindings *casts,
                           bool (*keep)(void *context, const ss_role_binding_record *record),
                           void *context)
{
    size_t kept = 0;
    for (size_t i = 0; i < casts->count; i++)
        if (keep(context, &casts->items[i]))
            casts->items[kept++] = casts->items[i];
    if (kept == casts->count)
        return;
    casts->count = kept;
    rebuild_index(casts);
}

void ss_role_bindings_free(ss_role_bindings *casts)
{
    free(casts->items);
    free(casts->index);
}
