/* A map's cache of derived data, and the bounding-box tree that indexes its obstacles. */
#ifndef SS_CORE_MAP_INDEX_H
#define SS_CORE_MAP_INDEX_H

#include "core/map/map.h"
#include "core/math/geometry.h"

#include <stdatomic.h>

#define SS_UNINDEXED_OBSTACLES 40 /* up to this many, a linear scan is faster than the tree */
#define SS_CACHED_RADII 16

/** Any thread may compute a missing member; the first to finish stores it. Each member depends only
 *  on the map, so results do not depend on the state of the cache. */
typedef struct ss_map_cache {
    void *_Atomic tree;                    /* ss_map_node[] */
    void *_Atomic pivots;                  /* ss_pivots */
    void *_Atomic graphs[SS_CACHED_RADII]; /* ss_path_graph */
    void (*_Atomic free_graph)(void *);    /* set before the first graph is stored */
    _Atomic size_t group_count;            /* 0 until counted */
} ss_map_cache;

/** Stores `made`, one allocation, in an empty slot, or frees it. Returns the slot's value. */
void *ss_cache_publish(void *_Atomic *slot, void *made);

typedef struct ss_map_node {
    ss_box box;
    uint32_t first; /* the first of two adjacent children; in a leaf, the obstacle */
    bool leaf;
} ss_map_node;

/** Returns the tree's nodes, root first, or NULL if the map is empty or memory ran out. */
const ss_map_node *ss_map_tree(const ss_map *map);

/** Visits each obstacle whose box is `wanted`, and returns false as soon as `visit` does. On a
 *  large map those close to `near` tend to come first. `wanted` must accept every box that contains
 *  an accepted box. The function is inlined so that the callbacks are too. */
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

/** A `wanted` callback for a context whose first member is the ss_box to search in. */
static inline bool ss_meets_area(void *context, ss_box box)
{
    return ss_boxes_meet(*(const ss_box *)context, box);
}

#endif
