#include "sim/plugin.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

static const double LONGEST_RANGE = 1000; /* m */
static const double LARGEST_VALUE = 1e30; /* of a parameter */

static bool is_plain_name(const char *name)
{
    static const char allowed[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.";
    size_t length = name ? strlen(name) : 0;
    return length > 0 && length < SS_NAME_LETTERS && name[0] != '.' &&
           strspn(name, allowed) == length;
}

static ss_status read_declaration(const ss_plugin *symbol, ss_plugin *plugin, ss_error *err)
{
    if (!symbol)
        return ss_fail(err, SS_EINPUT, "it does not define ss_steering_plugin");
    if (symbol->version < 1 || symbol->version > SS_PLUGIN_VERSION)
        return ss_fail(err, SS_EINPUT,
                       "it is built for plug-in version %d, and this steerspace knows version %d",
                       symbol->version, SS_PLUGIN_VERSION);
    memcpy(plugin, symbol, symbol->version == 1 ? offsetof(ss_plugin, create) : sizeof *plugin);
    if (!is_plain_name(plugin->name))
        return ss_fail(err, SS_EINPUT, "its name must be 1 to %d letters, digits, '-', '_' or '.'",
                       SS_NAME_LETTERS - 1);
    SS_TRY(ss_algorithm_check_released_name(plugin->name, err));
    if (!plugin->steer && !plugin->steer_all)
        return ss_fail(err, SS_EINPUT, "it has no steer function");
    if (plugin->steer && plugin->steer_all)
        return ss_fail(err, SS_EINPUT, "it must have steer or steer_all, not both");
    if (plugin->destroy && !plugin->create)
        return ss_fail(err, SS_EINPUT, "it has destroy, but no create");
    if (!(plugin->range >= 0 && plugin->range <= LONGEST_RANGE))
        return ss_fail(err, SS_EINPUT, "its range must be from 0 to %.0f m", LONGEST_RANGE);
    if (plugin->parameter_count > (plugin->parameters ? SS_MAX_PARAMETERS : 0))
        return ss_fail(err, SS_EINPUT, "it must list its parameters, at most %d",
                       SS_MAX_PARAMETERS);
    for (size_t i = 0; i < plugin->parameter_count; i++)
        if (!is_plain_name(plugin->parameters[i].name))
            return ss_fail(err, SS_EINPUT,
                           "the name of its parameter %zu must be letters, digits, '-', '_' or '.'",
                           i);
    return SS_OK;
}

ss_status ss_plugin_load(const char *path, ss_loaded_plugin **out, ss_error *err)
{
    ss_loaded_plugin *loaded = calloc(1, sizeof *loaded);
    if (!loaded)
        return ss_fail_memory(err);
    loaded->library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!loaded->library) {
        free(loaded);
        return ss_fail(err, SS_EINPUT, "cannot load a plug-in: %s", dlerror());
    }
    const ss_plugin *plugin = &loaded->declared;
    ss_status status =
        read_declaration(dlsym(loaded->library, "ss_steering_plugin"), &loaded->declared, err);
    if (status != SS_OK) {
        ss_error_prefix(err, "%s", path);
        ss_plugin_unload(loaded);
        return status;
    }
    loaded->plugin = plugin;
    loaded->method = (ss_method){plugin->name, "", loaded->parameters, plugin->parameter_count};
    for (size_t i = 0; i < plugin->parameter_count; i++)
        loaded->parameters[i] = (ss_parameter){plugin->parameters[i].name,
                                               "",
                                               "",
                                               plugin->parameters[i].standard,
                                               -LARGEST_VALUE,
                                               LARGEST_VALUE,
                                               false};
    *out = loaded;
    return SS_OK;
}

void ss_plugin_unload(ss_loaded_plugin *loaded)
{
    if (loaded)
        dlclose(loaded->library);
    free(loaded);
}
