/* The static features from which difficulty is predicted, called traits to keep them apart from
 * SteerPlex's eight. docs/prediction.md defines them.
 *
 * They describe each agent's unsteered walk: the walk as a whole, each encounter with another
 * agent, and each stretch that runs near a wall or round a bend. All are continuous in the paths,
 * and none changes when the scenario is shifted, turned or mirrored. */
#ifndef SS_COMPLEXITY_TRAITS_TRAITS_H
#define SS_COMPLEXITY_TRAITS_TRAITS_H

#include "complexity/traits/timetable.h"

/** A subject is an agent whose traits are computed. In a larger crowd, this many are sampled. */
enum { SS_MOST_SUBJECTS = 256 };

typedef enum ss_trait {
    SS_T_AGENTS,
    SS_T_RADIUS,
    SS_T_SPEED,
    SS_T_GOALS,
    SS_T_INITIAL_SPEED,
    SS_T_FACING_AWAY,
    SS_T_LENGTH,
    SS_T_DETOUR,
    SS_T_TURNING,
    SS_T_TIGHTNESS,
    SS_T_ONCOMING,
    SS_T_CROSSING,
    SS_T_TOGETHER,
    SS_T_DEPTH,
    SS_T_EARLINESS,
    SS_T_CRAMPED,
    SS_T_CROWDING,
    SS_T_BOTTLENECK,
    SS_T_LANE,
    SS_T_RETREAT,
    SS_T_DEAD_END,
    SS_T_DURATION,
    SS_TRAIT_COUNT
} ss_trait;

typedef struct ss_trait_label {
    const char *name, *meaning;
} ss_trait_label;

extern const ss_trait_label ss_trait_labels[SS_TRAIT_COUNT];

/** What can make a scenario hard. Traits can be computed with any of these causes disabled. */
typedef enum ss_cause {
    SS_CAUSE_ONCOMING,
    SS_CAUSE_CROSSING,
    SS_CAUSE_TOGETHER,
    SS_CAUSE_WALLS,
    SS_CAUSE_BENDS,
    SS_CAUSE_COUNT
} ss_cause;

enum { SS_ALL_CAUSES = (1 << SS_CAUSE_COUNT) - 1 };

typedef enum ss_item_kind { SS_ENCOUNTERS, SS_STRETCHES, SS_ITEM_KINDS } ss_item_kind;

/* The length of an item's row. The first number is the item's weight. The others are its traits,
 * each within a few units of 0, and their count is a multiple of four. */
enum { SS_ENCOUNTER_WIDTH = 41, SS_STRETCH_WIDTH = 17 };

typedef struct ss_items {
    float *values;
    size_t rows, capacity; /* `capacity` is in numbers */
} ss_items;

static inline size_t ss_item_width(size_t kind)
{
    return kind == SS_ENCOUNTERS ? SS_ENCOUNTER_WIDTH : SS_STRETCH_WIDTH;
}

/** A subject's item rows follow those of the previous subject. */
typedef struct ss_subject {
    float traits[SS_TRAIT_COUNT];
    float pace_quality;           /* the quality of walking at exactly the desired speeds */
    uint32_t ends[SS_ITEM_KINDS]; /* one past its last row in `items` */
} ss_subject;

/** Starts as {0} and may be reused. */
typedef struct ss_traits {
    ss_subject *subjects; /* agents that have somewhere to walk */
    size_t count, capacity;
    ss_items items[SS_ITEM_KINDS];
    double walking, stranded; /* the shares of all agents that walk, and that have no path */
} ss_traits;

/** Computes the traits of a planned scenario, enabling the causes whose bits are set in `causes`.
 *  The time is linear in the size of a crowd. */
ss_status ss_traits_find(const ss_scenario *scenario, const ss_timetable *timetable,
                         unsigned causes, ss_traits *traits, ss_error *err);

/** The same with all causes enabled and a temporary timetable. */
ss_status ss_traits_of(const ss_scenario *scenario, ss_traits *traits, ss_error *err);

/** Each trait's mean over the subjects; 0 if there are none. */
void ss_traits_mean(const ss_traits *traits, double means[SS_TRAIT_COUNT]);

/** Makes a copy with no spare capacity. False if memory ran out; free the copy either way. */
bool ss_traits_copy(const ss_traits *traits, ss_traits *copy);

/** The bytes of memory allocated for the traits. */
size_t ss_traits_bytes(const ss_traits *traits);

void ss_traits_free(ss_traits *traits);

#endif
