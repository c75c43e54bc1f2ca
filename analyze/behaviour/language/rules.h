/* Loading rules and sketches (docs/rules.md), and the patterns that they are compiled to. */
#ifndef SS_ANALYZE_BEHAVIOUR_LANGUAGE_RULES_H
#define SS_ANALYZE_BEHAVIOUR_LANGUAGE_RULES_H

#include "analyze/behaviour/episodes.h"
#include "analyze/behaviour/language/script.h"

#define SS_MAX_RULES_BYTES ((size_t)4 << 20)

/** Lists are separated by commas. {0} selects the built-in rules. */
typedef struct ss_rules_options {
    const char *const *files; /* of rules, sketches and definitions */
    size_t file_count;
    bool with_built_in;   /* even if the files have rules or sketches of their own */
    const char *settings; /* such as "max_speed = 3, tick = 0.02" */
    const char *only;     /* names: these rules and no others */
    const char *except;
} ss_rules_options;

ss_status ss_rules_load(const ss_rules_options *options, ss_rules **out, ss_error *err);

/** Sets chosen[rule] for each name in a list. An unknown name is SS_EUSAGE. */
ss_status ss_rules_choose(const ss_rules *rules, const char *names, bool *chosen, ss_error *err);

enum { SS_MAX_PARTS = 16 };

/** One compiled step of a rule. Times are in ticks. */
typedef struct ss_step {
    uint32_t condition; /* a term of binding scope, or a constant */
    /* The same condition, split at each `and`. */
    uint32_t own[SS_MAX_ROLES];   /* agent term of the parts about that role alone, or 0 */
    uint32_t joint[SS_MAX_PARTS]; /* the other parts */
    size_t joint_count;
    int64_t hold, within, back;
} ss_step;

/** One way to match a rule: a sequence of steps, or a sketch. */
typedef struct ss_pattern {
    uint32_t rule;
    unsigned needs;
    size_t role_count;
    int64_t pause;
    double near; /* m */
    ss_step steps[SS_MAX_STEPS];
    size_t step_count;
    const ss_sketch *sketch; /* or NULL */
    uint32_t curve;          /* the term that a sketch of a curve follows */
} ss_pattern;

struct ss_rules {
    ss_script script;
    ss_rule_program program;
    double tick; /* s */
    ss_pattern patterns[SS_MAX_RULES];
    size_t pattern_count;
    const char *names[SS_MAX_RULES], *abouts[SS_MAX_RULES];
    size_t count;
};

#endif
