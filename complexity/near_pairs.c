/* In a crowd these pairs run to trillions. Events go into a k-d tree, and two branches that are
 * wholly near or wholly apart are settled at once; only leaves on the boundary are compared. */
#include "complexity/near_pairs.h"

#include "complexity/thresholds.h"
#include "core/array.h"

#include <omp.h>
#include <stdlib.h>

enum { X, Y, TIME, AXES };
enum { LANES = 8, LEAF_SIZE = 64 };

#define NEAR_SQUARED (SS_NEAR_DISTANCE * SS_NEAR_DISTANCE)
#define THREADED_EVENTS 20000
#define TASK_EVENTS 2048 /* a branch this small is one thread's task */

/* The counts are whole numbers and no operation is fused, so all versions agree. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_THREAD__)
#define WIDEST_VECTORS __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define WIDEST_VECTORS
#endif

typedef struct node {
    double low[AXES], high[AXES];
    const ss_event *events;
    uint32_t count;
    uint32_t children; /* how many nodes further on the two lie; 0 in a leaf */
} node;

typedef struct tree {
    node *nodes;
    size_t count, capacity;
} tree;

static node bound(const ss_event *events, size_t count)
{
    node box = {{INFINITY, INFINITY, INFINITY},
                {-INFINITY, -INFINITY, -INFINITY},
                events,
                (uint32_t)count,
                0};
    for (size_t i = 0; i < count; i++) {
#pragma GCC unroll 3
        for (size_t axis = 0; axis < AXES; axis++) {
            box.low[axis] = ss_min(box.low[axis], events[i].at[axis]);
            box.high[axis] = ss_max(box.high[axis], events[i].at[axis]);
        }
    }
    return box;
}

static double extent(const node *box, size_t axis)
{
    return box->high[axis] - box->low[axis];
}

/* Moves the events below the middle of the box's longest side to the front, and counts them. */
static size_t split(const node *box, ss_event *events)
{
    size_t axis = extent(box, X) > extent(box, Y) ? X : Y;
    /* Agents of one speed share a few times; parting those early leaves flat problems. */
    if (4 * extent(box, TIME) > extent(box, axis))
        axis = TIME;
    double middle = box->low[axis] + extent(box, axis) / 2;
    size_t below = 0;
    for (size_t i = 0; i < box->count; i++) {
        ss_event event = events[i];
        bool moves = events[i].at[axis] < middle;
        events[i] = events[below];
        events[below] = event;
        below += moves;
    }
    return below == 0 || below == box->count ? box->count / 2 : below;
}

static bool build(tree *all, ss_event *events, size_t count)
{
    if (!SS_RESERVE(all->nodes, all->capacity, 1 + count / (LEAF_SIZE / 4)))
        return false;
    all->nodes[all->count++] = bound(events, count);
    for (size_t i = 0; i < all->count; i++) {
        if (all->nodes[i].count <= LEAF_SIZE)
            continue;
        if (!SS_RESERVE(all->nodes, all->capacity, all->count + 2))
            return false;
        node *parent = &all->nodes[i];
        ss_event *own = events + (parent->events - events);
        size_t below = split(parent, own);
        parent->children = (uint32_t)(all->count - i);
        all->nodes[all->count++] = bound(own, below);
        all->nodes[all->count++] = bound(own + below, parent->count - below);
    }
    return true;
}

/* A leaf's events, laid out for vector instructions and padded with ones that are near nothing. */
typedef struct lanes {
    double x[LEAF_SIZE], y[LEAF_SIZE], time[LEAF_SIZE];
    size_t count;
} lanes;

WIDEST_VECTORS static uint64_t count_against_lanes(const lanes *own, const node *other)
{
    int64_t near[LANES] = {0};
    for (size_t first = 0; first < own->count; first += LANES)
        for (const ss_event *event = other->events; event < other->events + other->count; event++) {
            for (size_t lane = 0; lane < LANES; lane++) {
                double x = own->x[first + lane] - event->at[X];
                double y = own->y[first + lane] - event->at[Y];
                double time = own->time[first + lane] - event->at[TIME];
                near[lane] += (x * x + y * y < NEAR_SQUARED) & (fabs(time) < SS_NEAR_TIME) ? 1 : 0;
            }
        }
    int64_t sum = 0;
    for (size_t lane = 0; lane < LANES; lane++)
        sum += near[lane];
    return (uint64_t)sum;
}

static uint64_t count_leaves(const node *a, const node *b)
{
    lanes own;
    for (own.count = 0; own.count < a->count || own.count % LANES; own.count++) {
        ss_event event =
            own.count < a->count ? a->events[own.count] : (ss_event){{0, 0, -INFINITY}};
        own.x[own.count] = event.at[X];
        own.y[own.count] = event.at[Y];
        own.time[own.count] = event.at[TIME];
    }
    return count_against_lanes(&own, b);
}

static uint64_t count_between(const node *a, const node *b)
{
    double least[AXES], most[AXES];
    for (size_t axis = 0; axis < AXES; axis++) {
        least[axis] = ss_max(ss_max(a->low[axis] - b->high[axis], b->low[axis] - a->high[axis]), 0);
        most[axis] = ss_max(a->high[axis] - b->low[axis], b->high[axis] - a->low[axis]);
    }
    if (least[TIME] >= SS_NEAR_TIME || least[X] * least[X] + least[Y] * least[Y] >= NEAR_SQUARED)
        return 0;
    if (most[TIME] < SS_NEAR_TIME && most[X] * most[X] + most[Y] * most[Y] < NEAR_SQUARED)
        return (uint64_t)a->count * b->count;
    const node *larger = a->count < b->count ? b : a, *smaller = a->count < b->count ? a : b;
    if (!larger->children)
        return count_leaves(larger, smaller);
    return count_between(larger + larger->children, smaller) +
           count_between(larger + larger->children + 1, smaller);
}

static uint64_t count_within(const node *box)
{
    if (!box->children)
        return (count_between(box, box) - box->count) / 2;
    const node *first = box + box->children;
    return count_within(first) + count_within(first + 1) + count_between(first, first + 1);
}

bool ss_near_pairs_add(ss_near_pairs *counter, const ss_interactions *batch, bool reference_only,
                       double horizon)
{
    size_t old = counter->count;
    if (!SS_RESERVE(counter->events, counter->capacity, old + batch->count))
        return false;
    for (size_t i = 0; i < batch->count; i++) {
        const ss_interaction *next = &batch->items[i];
        counter->events[counter->count] =
            (ss_event){{next->position.x, next->position.y, next->time}};
        counter->count += !reference_only || next->agents[0] == 0;
    }
    tree earlier = {0}, fresh = {0};
    bool done = counter->count == old || build(&fresh, counter->events + old, counter->count - old);
    done = done && (old == 0 || build(&earlier, counter->events, old));
    if (done && fresh.count > 0)
        counter->pairs +=
            count_within(fresh.nodes) + (old ? count_between(fresh.nodes, earlier.nodes) : 0);
    free(earlier.nodes);
    free(fresh.nodes);
    size_t kept = 0;
    for (size_t i = 0; i < counter->count; i++)
        if (counter->events[i].at[TIME] >= horizon - 1)
            counter->events[kept++] = counter->events[i];
    counter->count = kept;
    return done;
}
