#include "core/base/arguments.h"

#include <string.h>

enum { MOST_OPTION_BYTES = 4096 }; /* a larger size was never set */

ss_status ss_options_check_size(size_t size, ss_error *err)
{
    if (size >= sizeof size && size <= MOST_OPTION_BYTES && size % 4 == 0)
        return SS_OK;
    return ss_fail(err, SS_EUSAGE,
                   "the options' size is %zu, which no version has; start from the defaults", size);
}

ss_status ss_options_take(void *options, size_t size, size_t size_if_zero, const void *given,
                          ss_error *err)
{
    if (!given)
        return SS_OK;
    size_t given_size = *(const size_t *)given ? *(const size_t *)given : size_if_zero;
    SS_TRY(ss_options_check_size(given_size, err));
    memcpy(options, given, given_size < size ? given_size : size);
    memcpy(options, &size, sizeof size); /* so that the copy can be passed on */
    return SS_OK;
}
