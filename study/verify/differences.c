#include "study/verify/audit.h"

#include <stdlib.h>

static ss_difference *next_place(ss_differences *found)
{
    if (!found->items)
        found->items = calloc(SS_LISTED_DIFFERENCES, sizeof *found->items);
    return found->items && found->listed < SS_LISTED_DIFFERENCES ? &found->items[found->listed++]
                                                                 : NULL;
}

void ss_differences_add(ss_differences *found, const char *dataset, int64_t index,
                        const char *detail, double stored, double expected)
{
    ss_difference *added = next_place(found);
    found->count++;
    if (!added)
        return;
    *added = (ss_difference){.index = index, .stored = stored, .expected = expected};
    snprintf(added->dataset.text, sizeof added->dataset.text, "%s", dataset);
    snprintf(added->detail, sizeof added->detail, "%.*s", (int)sizeof added->detail - 1, detail);
}

void ss_differences_check(ss_differences *found, const char *dataset, int64_t index,
                          const char *detail, double stored, double expected)
{
    if (stored != expected && !(isnan(stored) && isnan(expected)))
        ss_differences_add(found, dataset, index, detail, stored, expected);
}

void ss_differences_take(ss_differences *found, ss_differences *from)
{
    ss_difference *added;
    for (size_t i = 0; i < from->listed && (added = next_place(found)); i++)
        *added = from->items[i];
    found->count += from->count;
    free(from->items);
    *from = (ss_differences){0};
}

ss_status ss_differences_absorb(ss_differences *found, ss_status status, const ss_error *cause,
                                ss_error *err)
{
    if (status != SS_EINPUT && status != SS_EUSAGE)
        return status == SS_OK ? SS_OK : ss_fail(err, status, "%s", cause->message);
    ss_differences_add(found, "", -1, cause->message, NAN, NAN);
    return SS_OK;
}
