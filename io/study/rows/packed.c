#include "io/study/rows/packed.h"

#include "core/base/array.h"

#include <stdlib.h>

const ss_dataset ss_fields[SS_FIELD_COUNT] = {
    [SS_FIELD_INDEX] = {"scenarios/index", SS_INT64, 0, NULL},
    [SS_FIELD_AGENT_END] = {"scenarios/agent_offset", SS_INT64, 0, NULL},
    [SS_FIELD_OBSTACLE_RANGE] = {"scenarios/obstacle_range", SS_INT64, 2, NULL},
    [SS_FIELD_START] = {"agents/start", SS_REAL, 2, "m"},
    [SS_FIELD_GOAL] = {"agents/goal", SS_REAL, 2, "m"},
    [SS_FIELD_RADIUS] = {"agents/radius", SS_REAL, 0, "m"},
    [SS_FIELD_SPEED] = {"agents/speed", SS_REAL, 0, "m/s"},
    [SS_FIELD_HEADING] = {"agents/heading", SS_REAL, 0, "rad"},
    [SS_FIELD_INITIAL_SPEED] = {"agents/initial_speed", SS_REAL, 0, "m/s"},
    [SS_FIELD_GROUP] = {"agents/group", SS_INT32, 0, NULL},
    [SS_FIELD_PATH_LENGTH] = {"agents/path_length", SS_REAL, 0, "m"},
    [SS_FIELD_BOX] = {"obstacles/box", SS_REAL, 4, "m"},
    [SS_FIELD_SOURCE] = {"scenarios/source", SS_TEXT, 0, NULL},
    [SS_FIELD_SHAPE] = {"obstacles/shape", SS_BYTE, 0, NULL},
    [SS_FIELD_VERTEX_END] = {"obstacles/vertex_offset", SS_INT64, 0, NULL},
    [SS_FIELD_VERTICES] = {"obstacles/vertices", SS_REAL, 2, "m"},
    [SS_FIELD_GOAL_END] = {"goals/offset", SS_INT64, 0, NULL},
    [SS_FIELD_GOAL_BOX] = {"goals/box", SS_REAL, 4, "m"},
    [SS_FIELD_GOAL_SPEED] = {"goals/speed", SS_REAL, 0, "m/s"},
};

void *ss_bytes_extend(ss_bytes *bytes, size_t size)
{
    /* Reserve one more byte, so that a size of 0 does not return NULL. */
    if (!SS_RESERVE(bytes->data, bytes->capacity, bytes->size + size + 1))
        return NULL;
    bytes->size += size;
    return bytes->data + bytes->size - size;
}

void ss_packed_clear(ss_packed *packed)
{
    for (size_t i = 0; i < SS_FIELD_COUNT; i++)
        packed->fields[i].size = 0;
}

void ss_packed_free(ss_packed *packed)
{
    for (size_t i = 0; i < SS_FIELD_COUNT; i++)
        free(packed->fields[i].data);
    *packed = (ss_packed){0};
}

size_t ss_field_row_bytes(ss_field field)
{
    size_t width = ss_fields[field].width;
    return ss_type_bytes(ss_fields[field].type) * (width ? width : 1);
}

size_t ss_packed_rows(const ss_packed *packed, ss_field field)
{
    return packed->fields[field].size / ss_field_row_bytes(field);
}

/* Which of the optional fields a block needs. */
typedef struct optional_fields {
    bool sources, shapes, goals;
} optional_fields;

static bool has_plain_goal(const ss_scenario *scenario, const ss_agent *agent)
{
    const ss_goal *goal = &scenario->goals[agent->first_goal];
    return agent->goal_count == 1 && goal->box.xmin == goal->box.xmax &&
           goal->box.ymin == goal->box.ymax && goal->speed == agent->speed;
}

static optional_fields find_optional_fields(ss_scenario *const *scenarios, size_t count)
{
    optional_fields found = {0};
    for (size_t i = 0; i < count; i++) {
        const ss_scenario *scenario = scenarios[i];
        found.sources |= scenario->source != NULL;
        for (size_t a = 0; a < scenario->agent_count; a++)
            found.goals |= !has_plain_goal(scenario, &scenario->agents[a]);
        if (i == 0 || scenario->map != scenarios[i - 1]->map)
            for (size_t o = 0; o < scenario->map->obstacle_count; o++)
                found.shapes |= scenario->map->obstacles[o].shape != SS_SHAPE_BOX;
    }
    return found;
}

#define PUT(packed, field, value) ss_bytes_add(&(packed)->fields[field], &(value), sizeof(value))

static bool put_end(ss_packed *packed, ss_field ends, ss_field owned)
{
    int64_t end = (int64_t)ss_packed_rows(packed, owned);
    return PUT(packed, ends, end);
}

static bool put_goals(ss_packed *packed, const ss_goal *goals, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!PUT(packed, SS_FIELD_GOAL_BOX, goals[i].box) ||
            !PUT(packed, SS_FIELD_GOAL_SPEED, goals[i].speed))
            return false;
    return put_end(packed, SS_FIELD_GOAL_END, SS_FIELD_GOAL_BOX);
}

static bool put_agent(ss_packed *packed, const ss_scenario *scenario, size_t place,
                      optional_fields wanted)
{
    const ss_agent *agent = &scenario->agents[place];
    const ss_goal *goals = &scenario->goals[agent->first_goal];
    ss_vec2 last_goal = ss_box_centre(goals[agent->goal_count - 1].box);
    return PUT(packed, SS_FIELD_START, agent->start) && PUT(packed, SS_FIELD_GOAL, last_goal) &&
           PUT(packed, SS_FIELD_RADIUS, agent->radius) &&
           PUT(packed, SS_FIELD_SPEED, agent->speed) &&
           PUT(packed, SS_FIELD_HEADING, agent->heading) &&
           PUT(packed, SS_FIELD_INITIAL_SPEED, agent->initial_speed) &&
           PUT(packed, SS_FIELD_GROUP, agent->group) &&
           PUT(packed, SS_FIELD_PATH_LENGTH, scenario->routes[place].path.length) &&
           (!wanted.goals || put_goals(packed, goals, agent->goal_count));
}

static bool put_shape(ss_packed *packed, const ss_map *map, const ss_obstacle *obstacle)
{
    uint8_t shape = (uint8_t)obstacle->shape;
    if (obstacle->shape == SS_SHAPE_POLYGON &&
        !ss_bytes_add(&packed->fields[SS_FIELD_VERTICES], map->vertices + obstacle->first_vertex,
                      obstacle->vertex_count * sizeof(ss_vec2)))
        return false;
    return PUT(packed, SS_FIELD_SHAPE, shape) &&
           put_end(packed, SS_FIELD_VERTEX_END, SS_FIELD_VERTICES);
}

static bool put_map(ss_packed *packed, const ss_map *map, optional_fields wanted, int64_t range[2])
{
    range[0] = (int64_t)ss_packed_rows(packed, SS_FIELD_BOX);
    range[1] = range[0] + (int64_t)map->obstacle_count;
    for (size_t i = 0; i < map->obstacle_count; i++)
        if (!PUT(packed, SS_FIELD_BOX, map->obstacles[i].box) ||
            (wanted.shapes && !put_shape(packed, map, &map->obstacles[i])))
            return false;
    return true;
}

static bool put_source(ss_packed *packed, const char *source)
{
    char text[SS_TEXT_BYTES] = "";
    size_t length = source ? strnlen(source, sizeof text - 1) : 0;
    while (length > 0 && (source[length] & 0xC0) == 0x80) /* do not split a UTF-8 character */
        length--;
    if (length > 0)
        memcpy(text, source, length);
    return PUT(packed, SS_FIELD_SOURCE, text);
}

ss_status ss_pack(ss_packed *packed, ss_scenario *const *scenarios, size_t count, ss_error *err)
{
    ss_packed_clear(packed);
    optional_fields wanted = find_optional_fields(scenarios, count);
    int64_t range[2] = {0, 0};
    bool fits = true;
    for (size_t i = 0; i < count && fits; i++) {
        const ss_scenario *scenario = scenarios[i];
        if (i == 0 || scenario->map != scenarios[i - 1]->map)
            fits = put_map(packed, scenario->map, wanted, range);
        for (size_t a = 0; a < scenario->agent_count && fits; a++)
            fits = put_agent(packed, scenario, a, wanted);
        fits = fits && PUT(packed, SS_FIELD_INDEX, scenario->index) &&
               put_end(packed, SS_FIELD_AGENT_END, SS_FIELD_START) &&
               PUT(packed, SS_FIELD_OBSTACLE_RANGE, range) &&
               (!wanted.sources || put_source(packed, scenario->source));
    }
    return fits ? SS_OK : ss_fail_memory(err);
}
