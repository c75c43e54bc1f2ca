#include "io/study/rows/scenarios.h"

#include "core/base/array.h"
#include "io/study/tree.h"

#include <stdlib.h>
#include <string.h>

/* A map with this many obstacles is cached between blocks, with its index and path graphs. */
enum { LARGE_MAP = 128 };

typedef struct unpacker {
    ss_study *study;
    const char *category;
    size_t first;
    ss_packed *packed;
    ss_goal *goals;
    size_t goal_capacity;
} unpacker;

static inline const double *reals(const unpacker *u, ss_field field)
{
    return (const double *)u->packed->fields[field].data;
}

static ss_status add_circle(ss_map *map, ss_box box, ss_error *err)
{
    const double rounding = 1e-6; /* m */
    SS_TRY(ss_box_check(box, "a circle", err));
    if (fabs((box.xmax - box.xmin) - (box.ymax - box.ymin)) > rounding)
        return ss_fail(err, SS_EINPUT, "a circle's box is not square");
    SS_TRY(ss_map_add_circle(map, ss_box_centre(box), (box.xmax - box.xmin) / 2, err));
    map->obstacles[map->obstacle_count - 1].box = box; /* keep the stored box exactly */
    return SS_OK;
}

static ss_status add_obstacle(const ss_packed *packed, size_t row, ss_map *map, ss_error *err)
{
    const ss_bytes *shapes = &packed->fields[SS_FIELD_SHAPE];
    ss_box box = ((const ss_box *)packed->fields[SS_FIELD_BOX].data)[row];
    if (shapes->size == 0 || shapes->data[row] == SS_SHAPE_BOX)
        return ss_map_add_box(map, box, err);
    if (shapes->data[row] == SS_SHAPE_CIRCLE)
        return add_circle(map, box, err);
    if (shapes->data[row] != SS_SHAPE_POLYGON)
        return ss_fail(err, SS_EINPUT, "an obstacle has the unknown shape %d", shapes->data[row]);
    size_t first = ss_packed_begin(packed, SS_FIELD_VERTEX_END, row);
    return ss_map_add_polygon(map, ss_packed_at(packed, SS_FIELD_VERTICES, first),
                              ss_packed_begin(packed, SS_FIELD_VERTEX_END, row + 1) - first, err);
}

/* Replaces *map by the cached map for that range of obstacles, or else adds it to the cache. */
static void share_large_map(ss_study *study, const char *category, const int64_t range[2],
                            ss_map **map)
{
    ss_cached_map entry = {ss_node_find(study, category, NULL), range[0], range[1], NULL};
    pthread_mutex_lock(&study->mutex);
    for (const ss_cached_map *slot = study->maps; slot < study->maps + SS_CACHED_MAPS; slot++)
        if (slot->category == entry.category && slot->first == entry.first &&
            slot->end == entry.end)
            entry.map = slot->map;
    ss_map *unwanted = *map;
    if (entry.map) {
        *map = ss_map_share(entry.map);
    } else {
        ss_cached_map *slot = &study->maps[study->maps_cached++ % SS_CACHED_MAPS];
        unwanted = slot->map;
        entry.map = ss_map_share(*map);
        *slot = entry;
    }
    pthread_mutex_unlock(&study->mutex);
    ss_map_release(unwanted);
}

static ss_status fill_map(const unpacker *u, size_t row, ss_map **map, ss_error *err)
{
    const int64_t *range = ss_packed_at(u->packed, SS_FIELD_OBSTACLE_RANGE, row);
    for (int64_t i = range[0]; i < range[1]; i++)
        SS_TRY(add_obstacle(u->packed, (size_t)i, *map, err));
    if (range[1] - range[0] < LARGE_MAP)
        return SS_OK;
    int64_t stored[2];
    SS_TRY(ss_study_read(u->study, u->category, ss_fields[SS_FIELD_OBSTACLE_RANGE], u->first + row,
                         1, stored, err));
    share_large_map(u->study, u->category, stored, map);
    return SS_OK;
}

/* The map of a recent row that has the same obstacles, or NULL. */
static ss_map *earlier_map(const unpacker *u, size_t row, ss_scenario *const *made)
{
    enum { LOOK_BACK = 8 };
    int64_t(*ranges)[2] = ss_packed_at(u->packed, SS_FIELD_OBSTACLE_RANGE, 0);
    for (size_t back = 1; back <= row && back <= LOOK_BACK; back++)
        if (memcmp(ranges[row - back], ranges[row], sizeof *ranges) == 0)
            return made[row - back]->map;
    return NULL;
}

static ss_status add_agent(unpacker *u, size_t row, ss_scenario *scenario, ss_error *err)
{
    const ss_packed *packed = u->packed;
    ss_agent agent = {.start = ((const ss_vec2 *)reals(u, SS_FIELD_START))[row],
                      .radius = reals(u, SS_FIELD_RADIUS)[row],
                      .speed = reals(u, SS_FIELD_SPEED)[row],
                      .heading = reals(u, SS_FIELD_HEADING)[row],
                      .initial_speed = reals(u, SS_FIELD_INITIAL_SPEED)[row],
                      .group = ((const int32_t *)packed->fields[SS_FIELD_GROUP].data)[row]};
    ss_goal last = {ss_box_at(((const ss_vec2 *)reals(u, SS_FIELD_GOAL))[row]), agent.speed};
    if (isnan(agent.heading) || isnan(agent.speed) || isnan(last.box.xmin + last.box.ymin) ||
        !(reals(u, SS_FIELD_PATH_LENGTH)[row] >= 0))
        return ss_fail(err, SS_EINPUT,
                       "its goal, speed, heading or path_length is NaN or negative");
    if (packed->fields[SS_FIELD_GOAL_END].size == 0)
        return ss_scenario_add_agent(scenario, agent, &last, 1, err);
    size_t first = ss_packed_begin(packed, SS_FIELD_GOAL_END, row);
    size_t count = ss_packed_begin(packed, SS_FIELD_GOAL_END, row + 1) - first;
    if (!SS_RESERVE(u->goals, u->goal_capacity, count))
        return ss_fail_memory(err);
    for (size_t i = 0; i < count; i++) {
        u->goals[i] = (ss_goal){((const ss_box *)reals(u, SS_FIELD_GOAL_BOX))[first + i],
                                reals(u, SS_FIELD_GOAL_SPEED)[first + i]};
        if (isnan(u->goals[i].speed))
            return ss_fail(err, SS_EINPUT, "the speed of a goal is NaN");
    }
    return ss_scenario_add_agent(scenario, agent, u->goals, count, err);
}

static ss_status unpack(unpacker *u, size_t row, ss_scenario_list *list, ss_error *err)
{
    ss_map *shared = row > 0 ? earlier_map(u, row, list->items + list->count - row) : NULL;
    ss_scenario *scenario = ss_scenario_create(shared);
    if (!scenario)
        return ss_fail_memory(err);
    SS_TRY(ss_scenario_list_add(list, scenario, err));
    scenario->index = *(const int64_t *)ss_packed_at(u->packed, SS_FIELD_INDEX, row);
    if (u->packed->fields[SS_FIELD_SOURCE].size > 0) {
        const char *source = ss_packed_at(u->packed, SS_FIELD_SOURCE, row);
        if (*source && !(scenario->source = strdup(source)))
            return ss_fail_memory(err);
    }
    if (!shared)
        SS_TRY(fill_map(u, row, &scenario->map, err));
    size_t first = ss_packed_begin(u->packed, SS_FIELD_AGENT_END, row);
    for (size_t i = first; i < ss_packed_begin(u->packed, SS_FIELD_AGENT_END, row + 1); i++) {
        ss_status status = add_agent(u, i, scenario, err);
        if (status != SS_OK) {
            ss_error_prefix(err, "agent %zu", i - first);
            return status;
        }
    }
    return SS_OK;
}

static ss_status read_and_build(ss_study *study, const char *category, size_t first, size_t count,
                                ss_packed *packed, ss_scenario_list *list, ss_error *err)
{
    unpacker u = {.study = study, .category = category, .first = first, .packed = packed};
    ss_status status = ss_study_read_packed(study, category, first, count, packed, err);
    for (size_t row = 0; row < count && status == SS_OK; row++)
        if ((status = unpack(&u, row, list, err)) != SS_OK)
            ss_error_prefix(err, "%s: %s/%lld", study->path, category,
                            (long long)*(int64_t *)ss_packed_at(packed, SS_FIELD_INDEX, row));
    free(u.goals);
    return status;
}

ss_status ss_study_read_scenarios(ss_study *study, const char *category, size_t first, size_t count,
                                  ss_scenario_list *list, ss_error *err)
{
    ss_packed packed = {0};
    size_t had = list->count;
    ss_status status = read_and_build(study, category, first, count, &packed, list, err);
    while (status != SS_OK && list->count > had)
        ss_scenario_free(list->items[--list->count]);
    ss_packed_free(&packed);
    return status;
}

ss_status ss_study_read_checked(ss_study *study, const char *category, size_t first, size_t count,
                                ss_packed *packed, ss_error *err)
{
    ss_scenario_list list = {0};
    ss_status status = read_and_build(study, category, first, count, packed, &list, err);
    ss_scenario_list_free(&list);
    return status;
}

size_t ss_scenario_cost(size_t agents, size_t obstacles)
{
    /* In a large crowd, each agent walks further and meets more of the others. */
    return agents * (1 + agents / 32) + obstacles / 16;
}

/* The length of a stored range, capped at `most`. Ranges are checked later, when they are read. */
static size_t capped_length(int64_t first, int64_t end, size_t most)
{
    uint64_t length = (uint64_t)end - (uint64_t)first;
    return length < most ? (size_t)length : most;
}

ss_status ss_study_block_size(ss_study *study, const char *category, size_t first, size_t *count,
                              ss_error *err)
{
    int64_t offsets[SS_BLOCK_SCENARIOS + 1], ranges[SS_BLOCK_SCENARIOS][2];
    size_t left = ss_study_scenario_count(study, category) - first, cost = 0;
    size_t most = left < SS_BLOCK_SCENARIOS ? left : SS_BLOCK_SCENARIOS;
    SS_TRY(ss_study_read(study, category, ss_fields[SS_FIELD_AGENT_END], first, most + 1, offsets,
                         err));
    SS_TRY(ss_study_read(study, category, ss_fields[SS_FIELD_OBSTACLE_RANGE], first, most, ranges,
                         err));
    for (*count = 0; *count < most; ++*count) {
        cost +=
            ss_scenario_cost(capped_length(offsets[*count], offsets[*count + 1], SS_BLOCK_COST),
                             capped_length(ranges[*count][0], ranges[*count][1], SS_MAX_OBSTACLES));
        if (cost > SS_BLOCK_COST && *count > 0)
            break;
    }
    return SS_OK;
}

ss_status ss_study_find_row(ss_study *study, const char *category, int64_t index, size_t *row,
                            ss_error *err)
{
    const ss_dataset indices = ss_fields[SS_FIELD_INDEX];
    size_t count = ss_study_scenario_count(study, category);
    int64_t found = 0, lowest = 0, highest = 0;
    for (size_t low = 0, high = count; low < high;) {
        *row = low + (high - low) / 2;
        SS_TRY(ss_study_read(study, category, indices, *row, 1, &found, err));
        if (found == index)
            return SS_OK;
        if (found < index)
            low = *row + 1;
        else
            high = *row;
    }
    if (count == 0)
        return ss_fail(err, SS_EUSAGE, "%s: %s has no scenarios", study->path, category);
    SS_TRY(ss_study_read(study, category, indices, 0, 1, &lowest, err));
    SS_TRY(ss_study_read(study, category, indices, count - 1, 1, &highest, err));
    return ss_fail(err, SS_EUSAGE,
                   "%s: there is no scenario %s/%lld; the category has %zu, with indices from %lld "
                   "to %lld",
                   study->path, category, (long long)index, count, (long long)lowest,
                   (long long)highest);
}

ss_status ss_study_append_scenarios(ss_study *study, const char *category,
                                    ss_scenario *const *scenarios, size_t count, ss_error *err)
{
    ss_packed packed = {0};
    ss_status status = ss_pack(&packed, scenarios, count, err);
    if (status == SS_OK)
        status = ss_study_append_packed(study, category, &packed, err);
    ss_packed_free(&packed);
    return status == SS_OK ? ss_study_compress(study, err) : status;
}
