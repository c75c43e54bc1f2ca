/* The value of a key in a spec: numbers or ranges, bare or as in "box(0, 0, 2 to 3, width)". */
#ifndef SS_GEN_SPEC_SETTING_H
#define SS_GEN_SPEC_SETTING_H

#include "core/text/expr.h"

typedef enum ss_form {
    SS_FORM_POINT,
    SS_FORM_BOX,
    SS_FORM_CIRCLE,
    SS_FORM_RING,
    SS_FORM_OUTLINE,
    SS_FORM_AREA,
    SS_FORM_OFFSET,
    SS_FORM_OPPOSITE,
    SS_FORM_BLOCK,
    SS_FORM_POLYGON,
    SS_FORM_WALL,
    SS_FORM_AROUND,
    SS_FORM_BEYOND,
    SS_FORM_NUMBER, /* one bare number */
    SS_FORM_LIST    /* bare numbers */
} ss_form;

/** Whether the form is a place relative to the scenario's meeting place on a floor plan. */
static inline bool ss_form_meets(ss_form form)
{
    return form == SS_FORM_AROUND || form == SS_FORM_BEYOND;
}

enum { SS_SETTING_MAX_NUMBERS = 512 };

typedef struct ss_spec_range {
    ss_expr *low, *high; /* high is NULL for a plain number */
} ss_spec_range;

typedef struct ss_setting {
    ss_form form;
    int line;
    ss_spec_range *ranges;
    size_t count, capacity;
    size_t variable;         /* "let" only: the slot that it sets */
    struct ss_setting *next; /* the next line with the same key */
} ss_setting;

/** Parses a whole value into a zeroed setting. `forms` has a bit for each form allowed, and the
 *  expressions may use the `variables`. */
ss_status ss_setting_parse(ss_cursor value, unsigned forms, const char *const *variables,
                           size_t variable_count, ss_setting *setting, ss_error *err);

/** Whether two draws of a place can differ while the variables stay as they are. */
bool ss_setting_varies(const ss_setting *region);

/** Frees a setting that is on the heap, and those after it. Accepts NULL. */
void ss_setting_free(ss_setting *setting);

/** Finds `length` bytes of `word` among `names` in any letter case, or fails with the place and a
 *  suggestion. A NULL name is left out. */
ss_status ss_choose(const ss_cursor *place, const char *kind, const char *word, size_t length,
                    const char *const *names, size_t count, size_t *choice, ss_error *err);

#endif
