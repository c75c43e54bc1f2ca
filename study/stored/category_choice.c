#include "study/stored/category_choice.h"

#include <stdlib.h>
#include <string.h>

/* A NULL name marks all. */
static ss_status mark(ss_study *study, const char *name, bool *marks, ss_error *err)
{
    for (size_t i = 0; i < ss_study_category_count(study); i++)
        marks[i] |= !name || strcmp(name, ss_study_category(study, i)) == 0;
    return name ? ss_study_check_category(study, name, err) : SS_OK;
}

ss_status ss_choose_categories(ss_study *study, const char *names, bool **chosen, ss_error *err)
{
    bool *marks = calloc(ss_study_category_count(study) + 1, sizeof *marks);
    char *copy = names ? strdup(names) : NULL, *rest = copy;
    ss_status status = marks && (copy || !names) ? mark(study, strsep(&rest, ","), marks, err)
                                                 : ss_fail_memory(err);
    while (status == SS_OK && rest)
        status = mark(study, strsep(&rest, ","), marks, err);
    free(copy);
    if (status != SS_OK)
        free(marks);
    *chosen = status == SS_OK ? marks : NULL;
    return status;
}
