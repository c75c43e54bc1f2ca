/* The built-in steering methods, and the parameters that each one takes. */
#ifndef SS_SIM_METHOD_H
#define SS_SIM_METHOD_H

#include "core/base/error.h"

enum { SS_MAX_PARAMETERS = 16, SS_NAME_LETTERS = 40 };

typedef struct ss_parameter {
    const char *name, *unit, *summary;
    double standard, least, most;
    bool is_count; /* takes whole numbers only */
} ss_parameter;

/** What `list` shows of a method. */
typedef struct ss_method {
    const char *name, *summary;
    const ss_parameter *parameters;
    size_t parameter_count;
} ss_method;

/** The number of methods that the simulator steps. */
size_t ss_method_count(void);
/** The number of methods that users can name. The last is `joint`, which sim/ cannot run. */
size_t ss_named_method_count(void);
const ss_method *ss_method_at(size_t index);

/** Refuses a name for a user's own results that could be mistaken for a built-in algorithm's. */
ss_status ss_algorithm_check_own_name(const char *name, ss_error *err);

/** Whether a built-in algorithm took this name, with any parameters, only after release 1.0.0.
 *  Plug-ins, steppers and `score --store`, which that release had, may still use it. */
bool ss_algorithm_name_was_free(const char *name);

/** Like ss_algorithm_check_own_name, but allows those names. */
ss_status ss_algorithm_check_released_name(const char *name, ss_error *err);

#endif
