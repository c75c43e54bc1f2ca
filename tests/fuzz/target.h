/* Fuzz targets for the parsers, shared by libFuzzer (entry.c) and the tests. A target parses its
 * input, uses what was accepted, and aborts if an invariant fails. */
#ifndef SS_TESTS_FUZZ_TARGET_H
#define SS_TESTS_FUZZ_TARGET_H

#include "core/base/error.h"

#include <limits.h>

typedef struct ss_fuzz_input {
    const uint8_t *bytes;
    size_t size;
    const char *text;   /* the bytes, and a NUL */
    const char *path;   /* a file that holds them, if the target reads one */
    const char *folder; /* for the target's other files */
} ss_fuzz_input;

typedef ss_status ss_fuzz_parser(const ss_fuzz_input *input, ss_error *err);

typedef struct ss_fuzz_target {
    const char *name; /* its seeds and findings are in tests/fixtures/fuzz/NAME/ */
    ss_fuzz_parser *parse;
    const char *file;     /* the name under which it reads its input, or NULL */
    const char *examples; /* a pattern for more seeds in the source tree, or NULL */
} ss_fuzz_target;

/** Ends with {0}. */
extern const ss_fuzz_target ss_fuzz_targets[];

/** Whether the target accepts the bytes. A refusal must be an input error that names the file. */
bool ss_fuzz_try(const ss_fuzz_target *target, const char *folder, const void *bytes, size_t size,
                 ss_error *err);

/* ---- For the targets ---- */

#define SS_PROMISE(condition, ...) ((condition) ? (void)0 : ss_fuzz_abort(__VA_ARGS__))
_Noreturn void ss_fuzz_abort(const char *format, ...) SS_PRINTF(1, 2);

typedef struct ss_fuzz_path {
    char text[PATH_MAX];
} ss_fuzz_path;

ss_fuzz_path ss_fuzz_path_in(const char *folder, const char *name);
ss_fuzz_path ss_fuzz_write(const char *folder, const char *name, const void *bytes, size_t size);

/* options.c */
ss_fuzz_parser ss_fuzz_command_line, ss_fuzz_algorithms, ss_fuzz_numbers;
/* languages.c */
ss_fuzz_parser ss_fuzz_conditions, ss_fuzz_spec, ss_fuzz_suite, ss_fuzz_model;
/* rules.c */
ss_fuzz_parser ss_fuzz_rules, ss_fuzz_rule_options, ss_fuzz_detect;
/* scenarios.c */
ss_fuzz_parser ss_fuzz_scenario, ss_fuzz_scen, ss_fuzz_map, ss_fuzz_wkt, ss_fuzz_floor_plan;
/* trajectories.c */
ss_fuzz_parser ss_fuzz_trajectory, ss_fuzz_columns;
/* storage.c */
ss_fuzz_parser ss_fuzz_text, ss_fuzz_chunk, ss_fuzz_journal, ss_fuzz_study;

#endif
