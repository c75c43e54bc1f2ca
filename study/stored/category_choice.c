#include "study/stored/category_choice.h"

#include "gen/spec/category.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool mark(ss_study *study, const char *name, bool *marks)
{
    for (size_t i = 0; i < ss_study_category_count(study); i++)
        if (strcmp(name, ss_study_category(study, i)) == 0)
            return marks[i] = true;
    return false;
}

/* Returns false unless the name is that of all hard categories, and the study has some. */
static bool mark_hard(ss_study *study, const char *name, bool *marks)
{
    size_t count = 0;
    const char *const *hard = ss_category_hard_names(&count);
    bool any = false;
    for (size_t i = 0; i < count && strcasecmp(name, SS_HARD_CATEGORIES) == 0; i++)
        any |= mark(study, hard[i], marks);
    return any;
}

static ss_status mark_named(ss_study *study, const char *names, bool *marks, ss_error *err)
{
    while (names) {
        /* A stored name may begin or end with a blank, so the exact name is tried first. */
        ss_name exact, trimmed;
        const char *same = names;
        ss_next_name(&same, SS_BLANKS_KEPT, &exact);
        ss_next_name(&names, SS_BLANKS_TRIMMED, &trimmed);
        if (!mark(study, exact.text, marks) && !mark(study, trimmed.text, marks) &&
            !mark_hard(study, trimmed.text, marks))
            return ss_study_check_category(study, trimmed.text, err);
    }
    return SS_OK;
}

ss_status ss_choose_categories(ss_study *study, const char *names, bool **chosen, ss_error *err)
{
    bool *marks = calloc(ss_study_category_count(study) + 1, sizeof *marks);
    for (size_t i = 0; marks && !names && i < ss_study_category_count(study); i++)
        marks[i] = true;
    ss_status status = marks ? mark_named(study, names, marks, err) : ss_fail_memory(err);
    if (status != SS_OK)
        free(marks);
    *chosen = status == SS_OK ? marks : NULL;
    return status;
}
