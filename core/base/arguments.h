/* Checking the arguments of public functions. The macros return from a function that has `err`. */
#ifndef SS_CORE_BASE_ARGUMENTS_H
#define SS_CORE_BASE_ARGUMENTS_H

#include "core/base/threads.h"

#define SS_NEED(argument)                                                                          \
    do {                                                                                           \
        if (!(argument))                                                                           \
            return ss_fail(err, SS_EUSAGE, "%s: %s must not be NULL", __func__, #argument);        \
    } while (0)

/** For a pointer that receives a result. Put it first, so that every failure leaves NULL there. */
#define SS_NEED_OUTPUT(output)                                                                     \
    do {                                                                                           \
        SS_NEED(output);                                                                           \
        *(output) = NULL;                                                                          \
    } while (0)

/** For an array of `count` texts, which may be NULL if that is 0. */
#define SS_NEED_TEXTS(texts, count)                                                                \
    do {                                                                                           \
        for (size_t needed = 0; needed < (count); needed++)                                        \
            if (!(texts) || !(texts)[needed])                                                      \
                return ss_fail(err, SS_EUSAGE, "%s: %s[%zu] must not be NULL", __func__, #texts,   \
                               needed);                                                            \
    } while (0)

/** Copies the caller's options, which may be NULL, or of an older or newer version, over a variable
 *  that holds the defaults. */
#define SS_TAKE_OPTIONS(options, given)                                                            \
    SS_TRY(ss_options_take(&(options), sizeof(options), 0, given, err))

/** Likewise for a struct of release 1.0.0, whose last member was then `last`. That release accepted
 *  a `size` of 0, from callers who zeroed the struct and filled it by hand. */
#define SS_TAKE_RELEASED_OPTIONS(options, last, given)                                             \
    SS_TRY(ss_options_take(&(options), sizeof(options),                                            \
                           (size_t)((char *)(&(options).last + 1) - (char *)&(options)), given,    \
                           err))

ss_status ss_options_check_size(size_t size, ss_error *err);
ss_status ss_options_take(void *options, size_t size, size_t size_if_zero, const void *given,
                          ss_error *err);

#endif
