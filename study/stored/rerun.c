#include "study/stored/rerun.h"

#include "study/stored/revision.h"

#include <string.h>

bool ss_rerun_add(const char *stored_name, ss_algorithm_list *list)
{
    ss_algorithm_list alone = {0};
    bool is_built_in =
        !strpbrk(stored_name, "/,") && ss_algorithms_parse(stored_name, &alone, NULL) == SS_OK &&
        alone.count == 1 && strcmp(ss_algorithm_name(alone.items[0]), stored_name) == 0;
    ss_algorithms_free(&alone);
    return is_built_in && ss_algorithms_parse(stored_name, list, NULL) == SS_OK;
}

void ss_rerun_add_current(ss_study *study, const char *category, ss_algorithm_list *list)
{
    const char *name;
    for (size_t i = 0; (name = ss_study_algorithm(study, category, i)); i++)
        if (!ss_revision_differs(study, category, name))
            ss_rerun_add(name, list);
}
