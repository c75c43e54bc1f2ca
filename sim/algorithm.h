/* The steering algorithms, and choosing one with its parameters. */
#ifndef SS_SIM_ALGORITHM_H
#define SS_SIM_ALGORITHM_H

#include "core/base/error.h"

#define SS_DEFAULT_ALGORITHMS "orca,ppr,egocentric,reactive"

enum { SS_MAX_PARAMETERS = 16, SS_NAME_LETTERS = 40 };

typedef struct ss_parameter {
    const char *name, *unit, *summary;
    double standard, least, most;
    bool is_count; /* takes whole numbers only */
} ss_parameter;

/** A method as users see it. */
typedef struct ss_method {
    const char *name, *summary;
    const ss_parameter *parameters;
    size_t parameter_count;
} ss_method;

size_t ss_method_count(void);
const ss_method *ss_method_at(size_t index);

/** A method with its parameters set. */
typedef struct ss_algorithm ss_algorithm;

/** Starts as {0} and owns its algorithms. */
typedef struct ss_algorithm_list {
    ss_algorithm **items;
    size_t count, capacity;
} ss_algorithm_list;

/** Appends the algorithms of a text such as "orca:horizon=3:range=5,ppr". A comma may also part
 *  two parameters. An algorithm that is already in the list is refused.
 *  A name with a '/' is the path of a plug-in, which is loaded: pass no such text from a file. */
ss_status ss_algorithms_parse(const char *text, ss_algorithm_list *list, ss_error *err);
void ss_algorithms_free(ss_algorithm_list *list);

/** The name that its results stand under, such as "orca:horizon=3". But for a plug-in's, it parses
 * back to it. */
const char *ss_algorithm_name(const ss_algorithm *algorithm);

/** Refuses a name for a user's results that would pass for a built-in algorithm's. */
ss_status ss_algorithm_check_own_name(const char *name, ss_error *err);

#endif
