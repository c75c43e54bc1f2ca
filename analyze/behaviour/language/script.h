/* The statements of rule files, as parsed. */
#ifndef SS_ANALYZE_BEHAVIOUR_LANGUAGE_SCRIPT_H
#define SS_ANALYZE_BEHAVIOUR_LANGUAGE_SCRIPT_H

#include "analyze/behaviour/language/program.h"
#include "analyze/behaviour/language/sketch.h"
#include "core/text/expr.h"

enum {
    SS_MAX_RULES = 256,
    SS_MAX_STATEMENTS = 2048,
    SS_MAX_STEPS = 8,
    SS_MAX_LET_PARAMETERS = 8,
    SS_WORD_BYTES = 64
};

typedef struct ss_word {
    char text[SS_WORD_BYTES];
} ss_word;

/** A step as parsed. A clause that was not given is NULL. */
typedef struct ss_written_step {
    ss_expr *condition, *hold, *within, *back;
} ss_written_step;

typedef enum ss_statement_kind { SS_LET, SS_RULE, SS_SKETCH } ss_statement_kind;

/** Where a statement came from. The library's names cannot be redefined. */
typedef enum ss_author { SS_BY_LIBRARY, SS_BY_DEFAULTS, SS_BY_USER } ss_author;

typedef struct ss_statement {
    ss_statement_kind kind;
    ss_author author;
    ss_cursor place; /* of its name; only the origin, line and column stay valid */
    ss_word name;
    char about[128];
    ss_word parameters[SS_MAX_LET_PARAMETERS]; /* of a rule, its roles */
    size_t parameter_count;
    ss_expr *body; /* of a definition, or the metric of a curve */
    ss_expr *near, *pause;
    ss_written_step steps[SS_MAX_STEPS];
    size_t step_count;
    ss_sketch *sketch;
} ss_statement;

/** Starts as {0}. */
typedef struct ss_script {
    ss_statement *items;
    size_t count, capacity;
    char **origins; /* copies of the files' names */
    size_t origin_count, origin_capacity;
} ss_script;

/** Appends the statements of a text. */
ss_status ss_script_parse(ss_script *script, const char *text, const char *origin, ss_author author,
                          ss_error *err);

/** Appends definitions written as "NAME = VALUE, ...", each of which must replace another. */
ss_status ss_script_set(ss_script *script, const char *settings, const char *origin, ss_error *err);

/** Returns the last `let` of that name if `definition` is set, and otherwise the last rule or
 *  sketch; NULL if there is none. Names ignore letter case, and '-' equals '_'. */
const ss_statement *ss_script_find(const ss_script *script, const char *name, bool definition);

bool ss_same_name(const char *a, const char *b);

void ss_script_free(ss_script *script);

#endif
