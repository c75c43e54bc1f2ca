/* A crowd can have trillions of these pairs. The events go into a k-d tree. Two branches that are
 * entirely near or far are counted in one step, and only the remaining leaves are compared. */
#include "complexity/steerplex/near_pairs.h"

#include "complexity/interactions/thresholds.h"
#include "core/base/array.h"
#include "core/base/threads.h"

#include <stdlib.h>

enum { X, Y, TIME, AXES };
enum { LANES = 8, LEAF_SIZE = 64, NODES_AT_FIRST = 8 };

#define NEAR_SQUARED (SS_NEAR_DISTANCE * SS_NEAR_DISTANCE)
#define THREADED_NODES 1000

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
    /* Agents of equal speed share few times; splitting by time first leaves 2D problems. */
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
    if (!SS_RESERVE(all->nodes, all->capacity, NODES_AT_FIRST))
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

/* Events laid out for vector instructions. */
typedef struct lanes {
    double x[LEAF_SIZE + LANES], y[LEAF_SIZE + LANES], time[LEAF_SIZE + LANES];
    size_t count;
} lanes;

static inline __attribute__((always_inline)) uint64_t
count_in_lanes(const lanes *own, const node *other, bool check_time)
{
    int64_t near[LANES] = {0};
    for (size_t first = 0; first < own->count; first += LANES)
        for (const ss_event *event = other->events; event < other->events + other->count; event++)
#pragma GCC unroll 2
            for (size_t lane = 0; lane < LANES; lane++) {
                /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): padded */
                double x = own->x[first + lane] - event->at[X];
                double y = own->y[first + lane] - event->at[Y];
                double time = check_time ? own->time[first + lane] - event->at[TIME] : 0;
                near[lane] +=
                    ((x * x + y * y < NEAR_SQUARED) & (fabs(time) < SS_NEAR_TIME)) ? 1 : 0;
            }
    int64_t sum = 0;
    for (size_t lane = 0; lane < LANES; lane++)
        sum += near[lane];
    return (uint64_t)sum;
}

/* The least and the greatest distances between two boxes, along each axis. */
typedef struct reach {
    double least[AXES], most[AXES];
} reach;

static inline reach reach_between(const double *low, const double *high, const node *box)
{
    reach apart;
#pragma GCC unroll 3
    for (size_t axis = 0; axis < AXES; axis++) {
        double gap = ss_max(low[axis] - box->high[axis], box->low[axis] - high[axis]);
        apart.least[axis] = (gap + fabs(gap)) / 2; /* at least 0, with no branch */
        apart.most[axis] = ss_max(high[axis] - box->low[axis], box->high[axis] - low[axis]);
    }
    return apart;
}

static inline bool is_near(const double apart[AXES])
{
    return (apart[TIME] < SS_NEAR_TIME) &
           (apart[X] * apart[X] + apart[Y] * apart[Y] < NEAR_SQUARED);
}

/* Counts the near pairs between two leaves. Only those events of `a` that are near to part of b's
 * box are compared one by one. */
WIDEST_VECTORS static uint64_t count_leaves(const node *a, const node *b, bool check_time)
{
    lanes unsure;
    size_t count = 0;
    uint64_t sure = 0;
    for (const ss_event *event = a->events; event < a->events + a->count; event++) {
        reach apart = reach_between(event->at, event->at, b);
        unsure.x[count] = event->at[X];
        unsure.y[count] = event->at[Y];
        unsure.time[count] = event->at[TIME];
        bool all = is_near(apart.most);
        sure += all;
        count += is_near(apart.least) != all;
    }
    for (size_t i = count; i < count + LANES; i++)
        unsure.x[i] = unsure.y[i] = unsure.time[i] = INFINITY;
    unsure.count = count;
    return sure * b->count +
           (check_time ? count_in_lanes(&unsure, b, true) : count_in_lanes(&unsure, b, false));
}

static double size_of(const node *box)
{
    return extent(box, X) + extent(box, Y) + extent(box, TIME);
}

static uint64_t count_between(const node *a, const node *b)
{
    reach apart = reach_between(a->low, a->high, b);
    if (!is_near(apart.least))
        return 0;
    if (is_near(apart.most))
        return (uint64_t)a->count * b->count;
    bool open_a = !a->children == !b->children ? size_of(a) > size_of(b) : a->children > 0;
    const node *opened = open_a ? a : b, *other = open_a ? b : a;
    if (!opened->children)
        return count_leaves(opened, other, apart.most[TIME] >= SS_NEAR_TIME);
    return count_between(opened + opened->children, other) +
           count_between(opened + opened->children + 1, other);
}

/* The pairs of a leaf's events with each other, and with those stored after them in the branch. */
static uint64_t count_onward(const node *leaf, const node *branch)
{
    uint64_t pairs = (count_between(leaf, leaf) - leaf->count) / 2;
    while (branch != leaf) {
        const node *first = branch + branch->children, *second = first + 1;
        branch = leaf->events < second->events ? first : second;
        if (branch == first)
            pairs += count_between(leaf, second);
    }
    return pairs;
}

/* Each pair is counted from the leaf of its first event. */
static uint64_t count_from(const node *part, const tree *fresh, const tree *earlier)
{
    if (part->children)
        return 0;
    return count_onward(part, fresh->nodes) +
           (earlier->count > 0 ? count_between(part, earlier->nodes) : 0);
}

static uint64_t count_pairs(const tree *fresh, const tree *earlier)
{
    uint64_t pairs = 0;
    if (fresh->count < THREADED_NODES || ss_threads(0) == 1) {
        for (size_t i = 0; i < fresh->count; i++)
            pairs += count_from(&fresh->nodes[i], fresh, earlier);
        return pairs;
    }
#pragma omp parallel for schedule(dynamic, 64) reduction(+ : pairs) num_threads(ss_threads(0))
    for (size_t i = 0; i < fresh->count; i++)
        pairs += count_from(&fresh->nodes[i], fresh, earlier);
    return pairs;
}

bool ss_near_pairs_add(ss_near_pairs *counter, const ss_interactions *batch, bool reference_only,
                       double earliest)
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
    if (done)
        counter->pairs += count_pairs(&fresh, &earlier);
    free(earlier.nodes);
    free(fresh.nodes);
    size_t kept = 0;
    for (size_t i = 0; i < counter->count; i++)
        if (counter->events[i].at[TIME] >= earliest - 1)
            counter->events[kept++] = counter->events[i];
    counter->count = kept;
    return done;
}
