/* Loading a user's steering algorithm from a shared object. */
#ifndef SS_SIM_PLUGIN_H
#define SS_SIM_PLUGIN_H

#include "sim/method.h"

#include <steerspace/plugin.h>

typedef struct ss_loaded_plugin {
    void *library;
    const ss_plugin *plugin; /* points to `declared` */
    ss_plugin declared;      /* the members that its version lacks are 0 */
    ss_method method;        /* its name and parameters, in the form that built-in methods have */
    ss_parameter parameters[SS_MAX_PARAMETERS];
} ss_loaded_plugin;

/** Loads it and checks what it declares. This runs the file's code. */
ss_status ss_plugin_load(const char *path, ss_loaded_plugin **out, ss_error *err);
void ss_plugin_unload(ss_loaded_plugin *loaded); /* accepts NULL */

#endif
