#include "analyze/sets/ranking.h"

#include "core/base/array.h"

#include <stdlib.h>
#include <string.h>

static int compare_entries(const void *left, const void *right)
{
    const ss_ranked *a = left, *b = right;
    if (a->key != b->key)
        return a->key > b->key ? -1 : 1;
    if (a->file != b->file)
        return a->file < b->file ? -1 : 1;
    return (a->place > b->place) - (a->place < b->place);
}

static void drop_past(ss_ranking *ranking, size_t count)
{
    for (; ranking->count > count; ranking->count--) {
        free(ranking->items[ranking->count - 1].name);
        free(ranking->items[ranking->count - 1].source);
    }
}

void ss_ranking_cut(ss_ranking *ranking)
{
    if (ranking->count > 0)
        qsort(ranking->items, ranking->count, sizeof *ranking->items, compare_entries);
    ranking->is_cut = ranking->top > 0 && ranking->count >= ranking->top;
    if (ranking->is_cut)
        drop_past(ranking, ranking->top);
}

static void cut_if_full(ss_ranking *ranking)
{
    if (ranking->top > 0 && ranking->count / 2 >= ranking->top)
        ss_ranking_cut(ranking);
}

bool ss_ranking_admits(const ss_ranking *ranking, double key)
{
    return !ranking->is_cut || key >= ranking->items[ranking->top - 1].key;
}

ss_status ss_ranking_add(ss_ranking *ranking, ss_ranked entry, ss_error *err)
{
    if (!SS_RESERVE(ranking->items, ranking->capacity, ranking->count + 1))
        return ss_fail_memory(err);
    ss_ranked *kept = &ranking->items[ranking->count++];
    *kept = entry;
    kept->name = strdup(entry.name);
    kept->source = entry.source ? strdup(entry.source) : NULL;
    if (!kept->name || (entry.source && !kept->source))
        return ss_fail_memory(err);
    cut_if_full(ranking);
    return SS_OK;
}

ss_status ss_ranking_merge(ss_ranking *ranking, ss_ranking *from, ss_error *err)
{
    if (ranking->count == 0) { /* swap, to avoid copying millions of entries */
        ss_ranking empty = *ranking;
        *ranking = *from;
        *from = empty;
        return SS_OK;
    }
    if (!SS_RESERVE(ranking->items, ranking->capacity, ranking->count + from->count))
        return ss_fail_memory(err);
    while (from->count > 0)
        ranking->items[ranking->count++] = from->items[--from->count];
    from->is_cut = false;
    cut_if_full(ranking);
    return SS_OK;
}

void ss_ranking_free(ss_ranking *ranking)
{
    drop_past(ranking, 0);
    free(ranking->items);
    *ranking = (ss_ranking){.top = ranking->top};
}
