#include "core/text/name_list.h"

#include "core/text/suggest.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

const char *ss_next_item(const char **list, ss_list_blanks blanks, size_t *length)
{
    if (!*list)
        return NULL;
    const char *separators = blanks == SS_BLANKS_SEPARATE ? ", " : ",";
    const char *item = *list;
    if (blanks != SS_BLANKS_KEPT)
        item += strspn(item, blanks == SS_BLANKS_SEPARATE ? separators : " ");
    *length = strcspn(item, separators);
    *list = item[*length] ? item + *length + 1 : NULL;
    while (blanks == SS_BLANKS_TRIMMED && *length > 0 && item[*length - 1] == ' ')
        --*length;
    return blanks == SS_BLANKS_SEPARATE && *length == 0 ? NULL : item;
}

bool ss_next_name(const char **list, ss_list_blanks blanks, ss_name *name)
{
    size_t length = 0;
    const char *item = ss_next_item(list, blanks, &length);
    if (item)
        snprintf(name->text, sizeof name->text, "%.*s", (int)length, item);
    return item != NULL;
}

bool ss_is_one_of(const char *word, const char *const *names, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (strcasecmp(word, names[i]) == 0)
            return true;
    return false;
}

ss_status ss_choose_names(const char *list, const char *kind, const char *const *names,
                          size_t count, bool *chosen, ss_error *err)
{
    for (ss_name name; ss_next_name(&list, SS_BLANKS_TRIMMED, &name);) {
        size_t i = 0;
        while (i < count && strcasecmp(name.text, names[i]) != 0)
            i++;
        if (i == count)
            return ss_fail_unknown(err, SS_EUSAGE, kind, name.text, names, count);
        chosen[i] = true;
    }
    return SS_OK;
}
