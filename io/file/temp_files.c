#include "io/file/temp_files.h"

#include <limits.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* The list is in static memory so that a signal handler never reads freed memory. */
enum { SLOTS = 64, SLOT_FREE = 0, SLOT_BUSY, SLOT_LISTED };
static struct {
    atomic_int state;
    char path[PATH_MAX];
} slots[SLOTS];

static atomic_int unlisted;

void ss_temp_files_list(const char *path)
{
    for (size_t i = 0; i < SLOTS; i++) {
        int expected = SLOT_FREE;
        if (atomic_compare_exchange_strong(&slots[i].state, &expected, SLOT_BUSY)) {
            snprintf(slots[i].path, sizeof slots[i].path, "%s", path);
            slots[i].state = SLOT_LISTED;
            return;
        }
    }
}

void ss_temp_files_unlist(const char *path)
{
    for (size_t i = 0; i < SLOTS; i++)
        if (slots[i].state == SLOT_LISTED && strcmp(slots[i].path, path) == 0)
            slots[i].state = SLOT_FREE;
}

void ss_temp_files_begin_unlisted(void)
{
    unlisted++;
}

void ss_temp_files_end_unlisted(void)
{
    unlisted--;
}

bool ss_temp_files_is_all_listed(void)
{
    return unlisted == 0;
}

void ss_temp_files_remove(void)
{
    for (size_t i = 0; i < SLOTS; i++)
        if (slots[i].state == SLOT_LISTED)
            unlink(slots[i].path);
}
