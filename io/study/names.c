#include "io/study/names.h"

#include "core/base/array.h"
#include "core/motion/outcome.h"
#include "io/study/rows/packed.h"

#include <fnmatch.h>
#include <string.h>

/* Whatever a stage writes must be listed here, with its attributes between spaces. The fields of
 * scenarios (ss_fields) and the result columns (ss_results) need a row only for attributes. */
static const struct own_name {
    const char *pattern, *attributes;
    bool is_group;
} own_names[] = {
    {"", "format format_version", true},
    {"*",
     "version spec seed count where shard shard_panel extracted_from extracted_again diverse kept "
     "search_algorithms search_against search_keep search_budget search_revisions "
     "search_against_revisions curate_algorithms curate_categories curate_drawn curate_revisions "
     "curate_size search_protocol",
     true},
    {"*/scenarios", "", true},
    {"*/agents", "", true},
    {"*/obstacles", "", true},
    {"*/goals", "", true},
    {"*/witness", "", true},
    {"*/witness/offset", "", false},
    {"*/witness/position", "units", false},
    {"*/witness/quality", "", false},
    {"*/complexity", "paths weights weights_asked weights_paths model model_panel", true},
    {"*/complexity/features", "names", false},
    {"*/complexity/weights", "", false},
    {"*/complexity/eigenvalues", "", false},
    {"*/complexity/score", "", false},
    {"*/complexity/predicted", "", false},
    {"*/complexity/unlike", "", false},
    {"*/results", "", true},
    {"*/results/*", "revision protocol others max_speed max_acceleration", true},
    {"*/results/*/deepest", "units", false},
    {"*/results/*/step_time", "units", false},
    {"*/results/*/runs", "", true},
    {"*/results/*/runs/row", "", false},
    {"*/results/*/runs/track_offset", "", false},
    {"*/results/*/runs/sample_offset", "", false},
    {"*/results/*/runs/end", "units", false},
    {"*/results/*/runs/time_change", "units", false},
    {"*/results/*/runs/position_change", "units", false},
    {"*/robots", "", true},
    {"*/robots/*",
     "people people_revision yielding kinematics max_speed max_acceleration max_turn_rate", true},
    {"*/robots/*/*", "revision time_step", true},
    {"*/robots/*/*/runs", "", true},
    {"*/robots/*/*/runs/row", "", false},
    {"*/robots/*/*/runs/track_offset", "", false},
    {"*/robots/*/*/runs/sample_offset", "", false},
    {"*/robots/*/*/runs/end", "units", false},
    {"*/robots/*/*/runs/time_change", "units", false},
    {"*/robots/*/*/runs/position_change", "units", false},
    {"*/robots/*/*/success", "", false},
    {"*/robots/*/*/collision", "", false},
    {"*/robots/*/*/timeout", "", false},
    {"*/robots/*/*/spl", "", false},
    {"*/robots/*/*/time", "units", false},
    {"*/robots/*/*/least_distance", "units", false},
    {"*/robots/*/*/personal_space", "units", false},
    {"*/robots/*/*/jerk", "units", false},
    {"*/robots/*/*/delay", "units", false},
    {"*/analysis", "panel panel_replaced panel_revisions failure_threshold challenge_threshold",
     true},
    {"*/analysis/quality", "", false},
    {"*/analysis/cluster", "", false},
    {"*/analysis/failure", "", false},
    {"*/analysis/challenge", "", false},
    {"*/analysis/behaviours", "", true},
    {"*/analysis/behaviours/*", "names custom_rules", false},
};

static bool matches(const char *pattern, const char *path)
{
    return fnmatch(pattern, path, FNM_PATHNAME) == 0;
}

static const struct own_name *find_name(const char *path)
{
    for (size_t i = 0; i < SS_COUNT(own_names); i++)
        if (matches(own_names[i].pattern, path))
            return &own_names[i];
    return NULL;
}

static const ss_dataset *find_field(const char *path)
{
    const char *slash = strchr(path, '/');
    for (ss_field field = 0; slash && field < SS_FIELD_COUNT; field++)
        if (strcmp(ss_fields[field].name, slash + 1) == 0)
            return &ss_fields[field];
    return NULL;
}

static bool is_result_column(const char *path)
{
    if (!matches("*/results/*/*", path))
        return false;
    const char *name = strrchr(path, '/') + 1;
    if (strncmp(name, "repeat_", strlen("repeat_")) == 0)
        name += strlen("repeat_");
    for (size_t i = 0; i < SS_RESULT_COUNT; i++)
        if (strcmp(ss_results[i].column.name, name) == 0)
            return true;
    return false;
}

bool ss_is_own_group_name(const char *path)
{
    const struct own_name *name = find_name(path);
    return name && name->is_group;
}

bool ss_is_own_dataset_name(const char *path)
{
    const struct own_name *name = find_name(path);
    return name ? !name->is_group : find_field(path) || is_result_column(path);
}

bool ss_is_own_attribute_name(const char *path, const char *key)
{
    const ss_dataset *field = find_field(path);
    if (field && field->units && strcmp(key, "units") == 0)
        return true;
    const struct own_name *name = find_name(path);
    for (const char *at = name ? name->attributes : ""; *at; at += strspn(at, " ")) {
        size_t length = strcspn(at, " ");
        if (strncmp(at, key, length) == 0 && !key[length])
            return true;
        at += length;
    }
    return false;
}

/* Whether a group has `least` of the datasets. Asking for fewer than all lets a damaged category or
 * result be reported as such, where it would otherwise pass for an addition. */
static htri_t has_datasets(hid_t group, const char *const *names, size_t count, size_t least)
{
    size_t found = 0;
    for (size_t i = 0; i < count && found < least; i++) {
        H5O_type_t type = ss_hdf5_type_at(group, names[i]);
        if (type == H5O_TYPE_UNKNOWN)
            return -1;
        found += type == H5O_TYPE_DATASET;
    }
    return found >= least;
}

static htri_t has_own_content(hid_t parent, const char *name, bool is_category)
{
    static const char *const fields[] = {"scenarios/agent_offset", "agents/path_length",
                                         "obstacles/box"};
    static const char *const columns[] = {"quality", "solved", "collisions", "arrived"};
    hid_t group = H5Gopen2(parent, name, H5P_DEFAULT);
    htri_t is_own = group < 0      ? -1
                    : !is_category ? has_datasets(group, columns, SS_COUNT(columns), 3)
                                   : has_datasets(group, fields, SS_COUNT(fields),
                                                  H5Aexists(group, "version") > 0 ? 2 : 3);
    ss_hdf5_close(group);
    return is_own;
}

htri_t ss_is_own_member(hid_t group, const char *name, const char *path)
{
    bool is_dataset_name = ss_is_own_dataset_name(path);
    bool is_counts = matches("*/analysis/behaviours/*", path);
    if (is_dataset_name && !is_counts)
        return true;
    if (!is_dataset_name && !ss_is_own_group_name(path))
        return false;
    H5O_type_t type = ss_hdf5_type_at(group, name);
    if (type != (is_counts ? H5O_TYPE_DATASET : H5O_TYPE_GROUP))
        return type == H5O_TYPE_UNKNOWN ? -1 : false;
    if (is_counts)
        return H5Aexists_by_name(group, name, "names", H5P_DEFAULT);
    bool is_category = matches("*", path);
    return is_category || matches("*/results/*", path) ? has_own_content(group, name, is_category)
                                                       : true;
}

bool ss_is_own_attribute(hid_t owner, const char *path, const char *key)
{
    if (!ss_is_own_attribute_name(path, key))
        return false;
    hid_t id = H5Aopen(owner, key, H5P_DEFAULT), type = H5Aget_type(id), space = H5Aget_space(id);
    H5T_class_t class = H5Tget_class(type);
    bool is_own = (class == H5T_INTEGER || class == H5T_FLOAT || class == H5T_STRING) &&
                  H5Sget_simple_extent_ndims(space) <= 1 && H5Sget_simple_extent_npoints(space) > 0;
    ss_hdf5_close(space);
    ss_hdf5_close(type);
    ss_hdf5_close(id);
    return is_own;
}
