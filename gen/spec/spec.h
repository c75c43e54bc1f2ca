/* A parsed category spec: sections, each with its settings. */
#ifndef SS_GEN_SPEC_SPEC_H
#define SS_GEN_SPEC_SPEC_H

#include "core/path/walk_grid.h"
#include "gen/spec/constraint.h"
#include "gen/spec/setting.h"

enum {
    SS_SPEC_MAX_BYTES = 1 << 20,
    SS_SPEC_MAX_SECTIONS = 1000,
    SS_SPEC_MAX_VARIABLES = 64, /* of the category and any one section together */
    SS_SPEC_MAX_GOALS = 100,    /* of one agent */
    SS_SPEC_MAX_WALK = 1000000, /* path length in agent radii; the rules test it step by step */
    SS_SPEC_MAX_AGENTS = 100000,
    SS_SPEC_MAX_OBSTACLES = 100000
};

#define SS_SPEC_NAME_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_"

typedef enum ss_section_kind {
    SS_SECTION_CATEGORY,
    SS_SECTION_GROUP,  /* agents that belong together */
    SS_SECTION_AGENTS, /* each a group of its own */
    SS_SECTION_OBSTACLE,
    SS_SECTION_CELLS,
    SS_SECTION_RULES,
    SS_SECTION_KINDS
} ss_section_kind;

typedef enum ss_key {
    SS_KEY_NAME,
    SS_KEY_SUMMARY,
    SS_KEY_LET,
    SS_KEY_MAP,
    SS_KEY_SCALE,
    SS_KEY_OUTLINE, /* the category's "area" */
    SS_KEY_COUNT,
    SS_KEY_START,
    SS_KEY_GOAL,
    SS_KEY_RADIUS,
    SS_KEY_SPEED,
    SS_KEY_TURN,
    SS_KEY_SHAPE,
    SS_KEY_AT,
    SS_KEY_GAP,
    SS_KEY_AREA,
    SS_KEY_SIZE,
    SS_KEY_FILL,
    SS_KEY_SPARE,
    SS_KEY_INTERACTION,
    SS_KEY_COLLISION,
    SS_KEY_SPACING,
    SS_KEY_REQUIRE,
    SS_KEYS
} ss_key;

typedef struct ss_spec_section {
    ss_section_kind kind;
    int line;
    uint32_t given;                /* a bit for each key */
    uint32_t least, most;          /* the count; 1 unless given */
    ss_setting *settings[SS_KEYS]; /* for keys whose value is drawn; else NULL */
} ss_spec_section;

/** With whom each agent must have an expected interaction. */
typedef enum ss_partner {
    SS_PARTNER_OTHER_GROUP,
    SS_PARTNER_REFERENCE,
    SS_PARTNER_NONE
} ss_partner;

struct ss_category {
    char *text, *origin, *name, *summary;
    ss_spec_section *sections; /* the first is [category] */
    size_t section_count, section_capacity;
    ss_partner partner;
    bool needs_collision;
    double spacing; /* m left free between two starts, and between two goals */
    ss_constraints constraints;

    /* For a spec that names a floor plan. */
    char *plan_file;
    int plan_line;
    double scale; /* m a pixel, or 0 */
    bool meets;   /* agents are drawn round a meeting place */
    ss_map *plan; /* NULL until it is read or set */
    ss_walk_grid walk;
};

static inline bool ss_section_has_agents(const ss_spec_section *section)
{
    return section->kind == SS_SECTION_GROUP || section->kind == SS_SECTION_AGENTS;
}

/** Fills a zeroed category from its `text` and `origin`. On failure it can only be freed. */
ss_status ss_spec_parse(struct ss_category *category, ss_error *err);

#endif
