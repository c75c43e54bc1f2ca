/* Reading lists of names with commas between them, such as "orca,ppr". */
#ifndef SS_CORE_TEXT_NAME_LIST_H
#define SS_CORE_TEXT_NAME_LIST_H

#include "core/base/error.h"

/** Room for a name or a dataset's path. A longer one is cut. */
typedef struct ss_name {
    char text[512];
} ss_name;

typedef enum ss_list_blanks {
    SS_BLANKS_KEPT,    /* they are part of a name */
    SS_BLANKS_TRIMMED, /* those around a name are dropped */
    SS_BLANKS_SEPARATE /* they end a name as a comma does, and empty names are skipped */
} ss_list_blanks;

/** Finds the next item, which is *length bytes long, and moves *list past it. *list becomes NULL
 *  with the last item, and after that this returns NULL. "" has one empty item. */
const char *ss_next_item(const char **list, ss_list_blanks blanks, size_t *length);

/** Likewise, but copies the item. Returns false when there is none left. */
bool ss_next_name(const char **list, ss_list_blanks blanks, ss_name *name);

/** Whether the word is among `names`, in any letter case. */
bool ss_is_one_of(const char *word, const char *const *names, size_t count);

/** Sets chosen[i] for each of `names` that the list has, in any letter case. Any other item is
 *  SS_EUSAGE, with a message that calls it an unknown `kind`. A NULL list chooses nothing. */
ss_status ss_choose_names(const char *list, const char *kind, const char *const *names,
                          size_t count, bool *chosen, ss_error *err);

#endif
