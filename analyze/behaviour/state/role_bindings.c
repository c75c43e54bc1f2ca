#include "analyze/behaviour/state/role_bindings.h"

#include "core/base/array.h"

#include <stdlib.h>
#include <string.h>

static inline bool same_binding(const ss_role_bindings *bindings, const ss_role_binding *a,
                                const ss_role_binding *b)
{
    for (size_t role = 0; role < bindings->role_count; role++)
        if (a->lanes[role] != b->lanes[role] &&
            !(bindings->unordered && ss_role_binding_has(b, bindings->role_count, a->lanes[role])))
            return false;
    return true;
}

/* Returns the binding's slot in the hash table, or the empty slot where it belongs. */
static inline uint32_t *slot_of(const ss_role_bindings *bindings, const ss_role_binding *binding)
{
    uint64_t hash = 0;
    for (size_t role = 0; role < bindings->role_count; role++) {
        uint64_t lane = binding->lanes[role];
        hash = bindings->unordered ? hash + lane * (lane + 1) : hash * 0x2545f491U + lane;
    }
    size_t mask = bindings->index_size - 1;
    size_t place = hash * 0x9e3779b97f4a7c15U >> (64 - __builtin_ctzll(bindings->index_size));
    while (bindings->index[place] &&
           !same_binding(bindings, &bindings->items[bindings->index[place] - 1].binding, binding))
        place = (place + 1) & mask;
    return &bindings->index[place];
}

static void rebuild_index(ss_role_bindings *bindings)
{
    memset(bindings->index, 0, bindings->index_size * sizeof *bindings->index);
    for (size_t i = 0; i < bindings->count; i++)
        *slot_of(bindings, &bindings->items[i].binding) = (uint32_t)i + 1;
}

ss_role_binding_record *ss_role_bindings_find(const ss_role_bindings *bindings,
                                              const ss_role_binding *binding)
{
    uint32_t found = bindings->count ? *slot_of(bindings, binding) : 0;
    return found ? &bindings->items[found - 1] : NULL;
}

static ss_status make_room(ss_role_bindings *bindings, ss_error *err)
{
    if (bindings->count == SS_MAX_BINDINGS)
        return ss_fail(err, SS_EINPUT,
                       "a rule is following over %d groups of agents at once; lessen its `near`, "
                       "or narrow its first step",
                       SS_MAX_BINDINGS);
    if (!SS_RESERVE(bindings->items, bindings->capacity, bindings->count + 1))
        return ss_fail_memory(err);
    if (3 * bindings->count < bindings->index_size)
        return SS_OK;
    size_t size = bindings->index_size ? 2 * bindings->index_size : 16;
    uint32_t *index = reallocarray(bindings->index, size, sizeof *index);
    if (!index)
        return ss_fail_memory(err);
    bindings->index = index;
    bindings->index_size = size;
    rebuild_index(bindings);
    return SS_OK;
}

ss_status ss_role_bindings_get(ss_role_bindings *bindings, const ss_role_binding *binding,
                               ss_role_binding_record **record, ss_error *err)
{
    uint32_t known = bindings->count > 0 ? *slot_of(bindings, binding) : 0;
    if (known > 0) {
        *record = &bindings->items[known - 1];
        return SS_OK;
    }
    SS_TRY(make_room(bindings, err));
    *record = &bindings->items[bindings->count++];
    **record =
        (ss_role_binding_record){*binding, SS_NEVER, SS_NEVER, SS_NEVER, SS_NEVER, SS_NEVER, 0};
    *slot_of(bindings, binding) = (uint32_t)bindings->count;
    return SS_OK;
}

void ss_role_bindings_filter(ss_role_bindings *bindings,
                             bool (*keep)(void *context, const ss_role_binding_record *record),
                             void *context)
{
    size_t kept = 0;
    for (size_t i = 0; i < bindings->count; i++)
        if (keep(context, &bindings->items[i]))
            bindings->items[kept++] = bindings->items[i];
    if (kept == bindings->count)
        return;
    bindings->count = kept;
    rebuild_index(bindings);
}

void ss_role_bindings_free(ss_role_bindings *bindings)
{
    free(bindings->items);
    free(bindings->index);
}
