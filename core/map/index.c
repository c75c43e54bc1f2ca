#include "core/map/index.h"

#include <stdlib.h>

void *ss_cache_publish(void *_Atomic *slot, void *made)
{
    void *held = NULL;
    if (atomic_compare_exchange_strong(slot, &held, made))
        return made;
    free(made);
    return held;
}

typedef struct entry {
    double key;
    uint32_t obstacle;
} entry;

static int compare_entries(const void *left, const void *right)
{
    const entry *a = left, *b = right;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return a->obstacle < b->obstacle ? -1 : 1;
}

/* Fills tree[node], halving the entries along the longer axis. Returns the next free node. */
static uint32_t build(const ss_map *map, entry *entries, size_t count, ss_map_node *tree,
                      uint32_t node, uint32_t next)
{
    if (count == 1) {
        tree[node] = (ss_map_node){map->obstacles[entries->obstacle].box, entries->obstacle, true};
        return next;
    }
    ss_box box = SS_EMPTY_BOX;
    for (size_t i = 0; i < count; i++)
        box = ss_box_union(box, map->obstacles[entries[i].obstacle].box);
    bool wide = box.xmax - box.xmin > box.ymax - box.ymin;
    for (size_t i = 0; i < count; i++) {
        ss_vec2 centre = ss_box_centre(map->obstacles[entries[i].obstacle].box);
        entries[i].key = wide ? centre.x : centre.y;
    }
    qsort(entries, count, sizeof *entries, compare_entries);
    tree[node] = (ss_map_node){box, next, false};
    uint32_t after_first = build(map, entries, count / 2, tree, next, next + 2);
    return build(map, entries + count / 2, count - count / 2, tree, next + 1, after_first);
}

const ss_map_node *ss_map_tree(const ss_map *map)
{
    ss_map_node *tree = map->cache->tree;
    if (tree || map->obstacle_count == 0)
        return tree;
    entry *entries = calloc(map->obstacle_count, sizeof *entries);
    tree = entries ? calloc(2 * map->obstacle_count, sizeof *tree) : NULL;
    if (tree) {
        for (uint32_t i = 0; i < map->obstacle_count; i++)
            entries[i].obstacle = i;
        build(map, entries, map->obstacle_count, tree, 0, 1);
    }
    free(entries);
    return ss_cache_publish(&map->cache->tree, tree);
}

typedef struct area_visit {
    ss_box area; /* first, for ss_meets_area */
    bool (*visit)(void *context, size_t obstacle);
    void *context;
} area_visit;

static inline bool pass_on(void *context, size_t obstacle)
{
    const area_visit *caller = context;
    return caller->visit(caller->context, obstacle);
}

bool ss_map_visit(const ss_map *map, ss_box area, bool (*visit)(void *context, size_t obstacle),
                  void *context)
{
    area_visit caller = {area, visit, context};
    /* Every query passes the same point, so the visiting order depends only on the map. */
    return ss_map_walk(map, (ss_vec2){0, 0}, ss_meets_area, pass_on, &caller);
}
