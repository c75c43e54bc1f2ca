/* What a map remembers between queries, and the tree of boxes that finds its obstacles. */
#ifndef SS_CORE_MAP_INDEX_H
#define SS_CORE_MAP_INDEX_H

#include "core/map/map.h"
#include "core/math/geometry.h"

#include <stdatomic.h>

#define SS_UNINDEXED_OBSTACLES 40 /* up to here, looking at all of them is faster than a tree */
#define SS_CACHED_RADII 16

/** Any thread may make a missing part; the first to finish publishes it. Each part depends on the
 *  map alone, so no result depends on who made it, or on whether it was there. */
typedef struct ss_map_cache {
    void *_Atomic tree;                    /* ss_map_node[] */
    void *_Atomic pivots;                  /* ss_pivots */
    void *_Atomic graphs[SS_CACHED_RADII]; /* ss_path_graph */
    void (*_Atomic free_graph)(void *);    /* set before the first graph is stored */
    _Atomic size_t group_count;            /* 0 until counted */
} ss_map_cache;

/** Puts `made`, one allocation, in an empty slot, or else frees it. Returns what the slot holds. */
void *ss_cache_publish(void *_Atomic *slot, void *made);

typedef struct ss_map_node {
    ss_box box;
    uint32_t first; /* the first of two adjacent children; in a leaf, the obstacle */
    bool leaf;
} ss_map_node;

/** The root comes first. NULL if memory ran out. */
const ss_map_node *ss_map_tree(const ss_map *map);

/** Visits each obstacle whose box is `wanted`, until `visit` returns false; returns false then.
 *  On a large map those about `near` tend to come first. A box that holds a wanted one must be
 *  wanted too. Inlined, so that the callbacks are as well. */
static inline __attribute__((always_inline)) bool
ss_map_walk(const ss_map *map, ss_vec2 near, bool (*wanted)(void *context, ss_box box),
            bool (*visit)(void *context, size_t obstacle), void *context)
{
    const ss_map_node *tree =
        map->obstacle_count > SS_UNINDEXED_OBSTACLES ? ss_map_tree(map) : NULL;
    if (!tree) {
        for (size_t i = 0; i < map->obstacle_count; i++)
            if (wanted(context, map->obstacles[i].box) && !visit(context, i))
                return false;
        return true;
    }
    uint32_t pending[64]; /* the tree is balanced */
    pending[0] = 0;
    for (size_t count = 1; count > 0;) {
        const ss_map_node *node = &tree[pending[--count]];
        if (!wanted(context, node->box))
            continue;
        if (node->leaf) {
            if (!visit(context, node->first))
                return false;
            continue;
        }
        bool second_nearer = ss_box_distance_squared(tree[node->first + 1].box, near) <
                             ss_box_distance_squared(tree[node->first].box, near);
        pending[count++] = node->first + !second_nearer;
        pending[count++] = node->first + second_nearer;
    }
    return true;
}

#endif
