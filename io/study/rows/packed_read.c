#include "core/base/limits.h"
#include "io/study/rows/packed.h"
#include "io/study/tree.h"

typedef struct reader {
    ss_study *study;
    const char *category;
    ss_packed *packed;
    ss_error *err;
} reader;

static bool has_field(const reader *r, ss_field field)
{
    return ss_study_has(r->study, r->category, ss_fields[field].name);
}

typedef struct span {
    size_t first, count;
} span;

static ss_status read_field(const reader *r, ss_field field, span rows)
{
    void *room = ss_bytes_extend(&r->packed->fields[field], rows.count * ss_field_row_bytes(field));
    if (!room)
        return ss_fail_memory(r->err);
    return ss_study_read(r->study, r->category, ss_fields[field], rows.first, rows.count, room,
                         r->err);
}

static int64_t stored_rows(const reader *r, ss_field field)
{
    return (int64_t)ss_node_find(r->study, r->category, ss_fields[field].name)->rows;
}

/* Reads the offsets of `rows`. Each row must refer to `least` to `most` rows of `target`. */
static ss_status read_ends(const reader *r, ss_field field, span rows, ss_field target,
                           int64_t least, int64_t most, span *owned)
{
    int64_t begin = 0, limit = stored_rows(r, target);
    SS_TRY(ss_study_read(r->study, r->category, ss_fields[field], rows.first, 1, &begin, r->err));
    size_t had = ss_packed_rows(r->packed, field);
    SS_TRY(read_field(r, field, (span){rows.first + 1, rows.count}));
    int64_t *ends = ss_packed_at(r->packed, field, had), previous = begin;
    int64_t base = (int64_t)ss_packed_rows(r->packed, target);
    bool from_start = rows.first == 0,
         to_end = (int64_t)(rows.first + rows.count) + 1 == stored_rows(r, field);
    for (size_t i = 0; i < rows.count; i++) {
        int64_t end = ends[i];
        if (previous < 0 || end < previous || end > limit || end - previous < least ||
            end - previous > most || (from_start && begin != 0) ||
            (to_end && i + 1 == rows.count && end != limit))
            return ss_fail_dataset(r->study, r->category, ss_fields[field].name, r->err,
                                   "row %zu runs from %lld to %lld, which does not fit the %lld "
                                   "rows of %s",
                                   rows.first + i, (long long)previous, (long long)end,
                                   (long long)limit, ss_fields[target].name);
        ends[i] = end - begin + base;
        previous = end;
    }
    *owned = (span){(size_t)begin, (size_t)(previous - begin)};
    return SS_OK;
}

static ss_status read_indices(const reader *r, span rows)
{
    int64_t previous = -1;
    const ss_dataset index = ss_fields[SS_FIELD_INDEX];
    if (rows.first > 0)
        SS_TRY(ss_study_read(r->study, r->category, index, rows.first - 1, 1, &previous, r->err));
    SS_TRY(read_field(r, SS_FIELD_INDEX, rows));
    const int64_t *indices = ss_packed_at(r->packed, SS_FIELD_INDEX, 0);
    for (size_t i = 0; i < rows.count; previous = indices[i++])
        if (indices[i] <= previous || indices[i] < 0)
            return ss_fail_dataset(r->study, r->category, index.name, r->err,
                                   "row %zu is %lld, but indices must rise from 0 or more",
                                   rows.first + i, (long long)indices[i]);
    return SS_OK;
}

static ss_status read_agents(const reader *r, span scenarios)
{
    span agents, goals;
    SS_TRY(read_ends(r, SS_FIELD_AGENT_END, scenarios, SS_FIELD_START, 1, SS_MAX_AGENTS, &agents));
    for (ss_field field = SS_FIELD_START; field <= SS_FIELD_PATH_LENGTH; field++)
        SS_TRY(read_field(r, field, agents));
    if (!has_field(r, SS_FIELD_GOAL_END))
        return SS_OK;
    SS_TRY(read_ends(r, SS_FIELD_GOAL_END, agents, SS_FIELD_GOAL_BOX, 1, SS_MAX_GOALS, &goals));
    SS_TRY(read_field(r, SS_FIELD_GOAL_BOX, goals));
    return read_field(r, SS_FIELD_GOAL_SPEED, goals);
}

static ss_status read_obstacles(const reader *r, span obstacles)
{
    if (obstacles.count == 0)
        return SS_OK;
    SS_TRY(read_field(r, SS_FIELD_BOX, obstacles));
    if (!has_field(r, SS_FIELD_SHAPE))
        return SS_OK;
    SS_TRY(read_field(r, SS_FIELD_SHAPE, obstacles));
    span vertices;
    SS_TRY(read_ends(r, SS_FIELD_VERTEX_END, obstacles, SS_FIELD_VERTICES, 0,
                     SS_MAX_POLYGON_VERTICES, &vertices));
    return read_field(r, SS_FIELD_VERTICES, vertices);
}

/* Maps are usually stored one after another, so adjacent ranges are joined and read in one call. */
static ss_status read_maps(const reader *r, span scenarios)
{
    SS_TRY(read_field(r, SS_FIELD_OBSTACLE_RANGE, scenarios));
    int64_t limit = stored_rows(r, SS_FIELD_BOX), base = 0, first = 0, end = 0;
    for (size_t i = 0; i < scenarios.count; i++) {
        int64_t *range = ss_packed_at(r->packed, SS_FIELD_OBSTACLE_RANGE, i);
        if (range[0] < 0 || range[1] < range[0] || range[1] > limit ||
            range[1] - range[0] > SS_MAX_OBSTACLES)
            return ss_fail_dataset(
                r->study, r->category, ss_fields[SS_FIELD_OBSTACLE_RANGE].name, r->err,
                "row %zu runs from %lld to %lld, which does not fit the %lld "
                "obstacles",
                scenarios.first + i, (long long)range[0], (long long)range[1], (long long)limit);
        if (range[0] == range[1]) {
            range[0] = range[1] = 0;
            continue;
        }
        if (range[0] < first || range[0] > end) {
            SS_TRY(read_obstacles(r, (span){(size_t)first, (size_t)(end - first)}));
            base += end - first;
            first = end = range[0];
        }
        end = range[1] > end ? range[1] : end;
        range[0] += base - first;
        range[1] += base - first;
    }
    return read_obstacles(r, (span){(size_t)first, (size_t)(end - first)});
}

ss_status ss_study_read_packed(ss_study *study, const char *category, size_t first, size_t count,
                               ss_packed *packed, ss_error *err)
{
    const reader r = {study, category, packed, err};
    const span scenarios = {first, count};
    ss_packed_clear(packed);
    if (count == 0)
        return SS_OK;
    SS_TRY(read_indices(&r, scenarios));
    if (has_field(&r, SS_FIELD_SOURCE))
        SS_TRY(read_field(&r, SS_FIELD_SOURCE, scenarios));
    SS_TRY(read_agents(&r, scenarios));
    return read_maps(&r, scenarios);
}
