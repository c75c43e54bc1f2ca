#include "core/text/suggest.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

enum { LONGEST_NAME = 64 };

/* The edit distance from a to b, ignoring case. Swapping adjacent letters is one edit. */
static size_t edit_distance(const char *a, const char *b)
{
    size_t rows = strnlen(a, LONGEST_NAME), columns = strnlen(b, LONGEST_NAME);
    size_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++)
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            bool differ = tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
            size_t best = MIN(cost[i - 1][j], cost[i][j - 1]) + 1;
            best = MIN(best, cost[i - 1][j - 1] + differ);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    return cost[rows][columns];
}

static const char *closest(const char *typed, const char *const *names, size_t count)
{
    size_t best = count;
    size_t length = strlen(typed);
    size_t fewest = length / 3 + 2; /* one more edit than is accepted */
    for (size_t i = 0; i < count; i++) {
        size_t edits = edit_distance(typed, names[i]);
        if (edits < fewest && edits < length) {
            fewest = edits;
            best = i;
        }
    }
    for (size_t i = 0; i < count && best == count && length >= 3; i++)
        if (strcasestr(names[i], typed))
            best = i;
    return best < count ? names[best] : NULL;
}

void ss_error_unknown(ss_error *err, const char *kind, const char *typed, const char *const *names,
                      size_t count)
{
    const char *guess = closest(typed, names, count);
    if (guess) {
        ss_error_set(err, "unknown %s '%.200s'; did you mean '%s'?", kind, typed, guess);
        return;
    }
    char choices[600] = "";
    for (size_t i = 0; i < count; i++) {
        size_t used = strlen(choices);
        snprintf(choices + used, sizeof choices - used, "%s%s", i ? ", " : "; choose from ",
                 names[i]);
    }
    ss_error_set(err, "unknown %s '%.200s'%s", kind, typed, choices);
}
