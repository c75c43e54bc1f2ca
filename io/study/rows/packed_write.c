#include "io/study/rows/packed.h"
#include "io/study/tree.h"

#include <stdlib.h>
#include <string.h>

/* The maps stored so far in one category, found by a 128-bit hash of their content. The table has a
 * fixed size to bound memory, so a map whose entry was overwritten is stored again. */
enum { KNOWN_MAPS = 4096 };
typedef struct ss_known_map {
    uint64_t hash[2];
    int64_t range[2];
} known_map;

typedef struct writer {
    ss_study *study;
    const char *category;
    const ss_packed *packed;
    ss_error *err;
} writer;

static bool has_field(const writer *w, ss_field field)
{
    return ss_study_has(w->study, w->category, ss_fields[field].name);
}

static size_t stored_rows(const writer *w, ss_field field)
{
    const ss_node *node = ss_node_find(w->study, w->category, ss_fields[field].name);
    return node ? node->rows : 0;
}

static ss_status put(const writer *w, ss_field field, size_t rows, const void *values)
{
    return ss_study_append(w->study, w->category, ss_fields[field], rows, values, w->err);
}

static ss_status copy(const writer *w, ss_field field, size_t first, size_t end)
{
    return put(w, field, end - first, ss_packed_at(w->packed, field, first));
}

static ss_status copy_all(const writer *w, ss_field field)
{
    return copy(w, field, 0, ss_packed_rows(w->packed, field));
}

static ss_status begin_offsets(const writer *w, ss_field ends)
{
    return has_field(w, ends) ? SS_OK : put(w, ends, 1, &(int64_t){0});
}

/* Appends offsets into `target`. Call it before the rows they refer to are added to `target`. */
static ss_status copy_ends(const writer *w, ss_field ends, size_t first, size_t end,
                           ss_field target)
{
    SS_TRY(begin_offsets(w, ends));
    size_t base = stored_rows(w, target), begin = ss_packed_begin(w->packed, ends, first);
    int64_t shifted[256];
    for (size_t count; first < end; first += count) {
        count = end - first < 256 ? end - first : 256;
        for (size_t i = 0; i < count; i++)
            shifted[i] = (int64_t)(ss_packed_begin(w->packed, ends, first + i + 1) - begin + base);
        SS_TRY(put(w, ends, count, shifted));
    }
    return SS_OK;
}

/* An optional dataset is created by the first scenario that needs it. The three fill_ functions
 * write its default values for the earlier and later rows that do not need it. */

static ss_status fill_sources(const writer *w)
{
    static const char none[SS_TEXT_BYTES];
    size_t scenarios = stored_rows(w, SS_FIELD_INDEX);
    for (size_t row = stored_rows(w, SS_FIELD_SOURCE); row < scenarios; row++)
        SS_TRY(put(w, SS_FIELD_SOURCE, 1, none));
    return SS_OK;
}

static ss_status fill_shapes(const writer *w)
{
    SS_TRY(begin_offsets(w, SS_FIELD_VERTEX_END));
    int64_t vertices = (int64_t)stored_rows(w, SS_FIELD_VERTICES);
    size_t obstacles = stored_rows(w, SS_FIELD_BOX);
    for (size_t row = stored_rows(w, SS_FIELD_SHAPE); row < obstacles; row++) {
        SS_TRY(put(w, SS_FIELD_SHAPE, 1, &(uint8_t){SS_SHAPE_BOX}));
        SS_TRY(put(w, SS_FIELD_VERTEX_END, 1, &vertices));
    }
    return SS_OK;
}

static ss_status fill_goals(const writer *w)
{
    SS_TRY(begin_offsets(w, SS_FIELD_GOAL_END));
    int64_t goals = (int64_t)stored_rows(w, SS_FIELD_GOAL_BOX);
    size_t agents = stored_rows(w, SS_FIELD_START);
    for (size_t row = stored_rows(w, SS_FIELD_GOAL_END) - 1; row < agents; row++) {
        ss_vec2 point;
        double speed;
        SS_TRY(
            ss_study_read(w->study, w->category, ss_fields[SS_FIELD_GOAL], row, 1, &point, w->err));
        SS_TRY(ss_study_read(w->study, w->category, ss_fields[SS_FIELD_SPEED], row, 1, &speed,
                             w->err));
        ss_box box = ss_box_at(point);
        goals++;
        SS_TRY(put(w, SS_FIELD_GOAL_BOX, 1, &box));
        SS_TRY(put(w, SS_FIELD_GOAL_SPEED, 1, &speed));
        SS_TRY(put(w, SS_FIELD_GOAL_END, 1, &goals));
    }
    return SS_OK;
}

/* Checks the values, because rows copied from a study may have goal fields they do not need. */
static bool needs_goals(const ss_packed *packed)
{
    size_t agents = ss_packed_rows(packed, SS_FIELD_GOAL_END);
    if (ss_packed_rows(packed, SS_FIELD_GOAL_BOX) != agents)
        return true;
    const ss_box *boxes = ss_packed_at(packed, SS_FIELD_GOAL_BOX, 0);
    const double *speeds = ss_packed_at(packed, SS_FIELD_SPEED, 0);
    const double *goal_speeds = ss_packed_at(packed, SS_FIELD_GOAL_SPEED, 0);
    for (size_t i = 0; i < agents; i++)
        if (boxes[i].xmin != boxes[i].xmax || boxes[i].ymin != boxes[i].ymax ||
            goal_speeds[i] != speeds[i])
            return true;
    return false;
}

static bool needs_shapes(const ss_packed *packed, size_t first, size_t end)
{
    const ss_bytes *shapes = &packed->fields[SS_FIELD_SHAPE];
    for (size_t i = first; i < end && shapes->size > 0; i++)
        if (shapes->data[i] != SS_SHAPE_BOX)
            return true;
    return false;
}

static ss_status write_agents(const writer *w)
{
    size_t scenarios = ss_packed_rows(w->packed, SS_FIELD_INDEX);
    SS_TRY(copy_ends(w, SS_FIELD_AGENT_END, 0, scenarios, SS_FIELD_START));
    if (needs_goals(w->packed)) {
        SS_TRY(fill_goals(w));
        size_t agents = ss_packed_rows(w->packed, SS_FIELD_START);
        SS_TRY(copy_ends(w, SS_FIELD_GOAL_END, 0, agents, SS_FIELD_GOAL_BOX));
        SS_TRY(copy_all(w, SS_FIELD_GOAL_BOX));
        SS_TRY(copy_all(w, SS_FIELD_GOAL_SPEED));
    }
    for (ss_field field = SS_FIELD_START; field <= SS_FIELD_PATH_LENGTH; field++)
        SS_TRY(copy_all(w, field));
    return has_field(w, SS_FIELD_GOAL_END) ? fill_goals(w) : SS_OK;
}

static ss_status write_obstacles(const writer *w, size_t first, size_t end)
{
    if (needs_shapes(w->packed, first, end)) {
        SS_TRY(fill_shapes(w));
        SS_TRY(copy(w, SS_FIELD_SHAPE, first, end));
        SS_TRY(copy_ends(w, SS_FIELD_VERTEX_END, first, end, SS_FIELD_VERTICES));
        SS_TRY(copy(w, SS_FIELD_VERTICES, ss_packed_begin(w->packed, SS_FIELD_VERTEX_END, first),
                    ss_packed_begin(w->packed, SS_FIELD_VERTEX_END, end)));
    }
    return copy(w, SS_FIELD_BOX, first, end);
}

/* Updates two 64-bit multiply-xorshift hashes, which have different odd multipliers. */
static void hash_words(uint64_t hash[2], const void *bytes, size_t size)
{
    for (size_t at = 0; at < size; at += sizeof(uint64_t)) {
        uint64_t word;
        memcpy(&word, (const uint8_t *)bytes + at, sizeof word);
        word = (word ^ word >> 32) * 0xd6e8feb86659fd93;
        word ^= word >> 32;
        hash[0] = (hash[0] ^ word) * 0x9e3779b97f4a7c15;
        hash[0] ^= hash[0] >> 29;
        hash[1] = (hash[1] + word) * 0xbf58476d1ce4e5b9;
        hash[1] ^= hash[1] >> 31;
    }
}

static void hash_map(const ss_packed *packed, size_t first, size_t end, uint64_t hash[2])
{
    hash[0] = hash[1] = end - first;
    hash_words(hash, ss_packed_at(packed, SS_FIELD_BOX, first), (end - first) * sizeof(ss_box));
    if (!needs_shapes(packed, first, end))
        return;
    for (size_t i = first; i < end; i++) {
        size_t vertex = ss_packed_begin(packed, SS_FIELD_VERTEX_END, i);
        uint64_t kind[] = {packed->fields[SS_FIELD_SHAPE].data[i],
                           ss_packed_begin(packed, SS_FIELD_VERTEX_END, i + 1) - vertex};
        hash_words(hash, kind, sizeof kind);
        hash_words(hash, ss_packed_at(packed, SS_FIELD_VERTICES, vertex),
                   kind[1] * sizeof(ss_vec2));
    }
}

static known_map *known_maps(const writer *w)
{
    ss_node *category = ss_node_find(w->study, w->category, NULL);
    if (!category->known_maps)
        category->known_maps = calloc(KNOWN_MAPS, sizeof(known_map));
    return category->known_maps;
}

/* Writes the maps that the study lacks, and sets each scenario's range of obstacle rows. */
static ss_status write_maps(const writer *w, known_map *known, int64_t (*stored)[2])
{
    int64_t(*ranges)[2] = ss_packed_at(w->packed, SS_FIELD_OBSTACLE_RANGE, 0);
    int64_t obstacles = (int64_t)stored_rows(w, SS_FIELD_BOX);
    size_t run_first = 0, run_end = 0; /* adjacent new maps are written in one call */
    for (size_t i = 0; i < ss_packed_rows(w->packed, SS_FIELD_INDEX); i++) {
        size_t first = (size_t)ranges[i][0], end = (size_t)ranges[i][1];
        known_map map = {.range = {obstacles, obstacles + (int64_t)(end - first)}};
        const int64_t *range = map.range;
        if (i > 0 && memcmp(ranges[i], ranges[i - 1], sizeof *ranges) == 0) {
            range = stored[i - 1];
        } else if (end > first) {
            hash_map(w->packed, first, end, map.hash);
            known_map *slot = &known[map.hash[0] % KNOWN_MAPS];
            if (memcmp(slot->hash, map.hash, sizeof map.hash) != 0) {
                if (first != run_end) {
                    SS_TRY(write_obstacles(w, run_first, run_end));
                    run_first = first;
                }
                run_end = end;
                obstacles = map.range[1];
                *slot = map;
            }
            range = slot->range;
        }
        memcpy(stored[i], range, sizeof *stored);
    }
    SS_TRY(write_obstacles(w, run_first, run_end));
    return has_field(w, SS_FIELD_SHAPE) ? fill_shapes(w) : SS_OK;
}

static ss_status write_ranges(const writer *w)
{
    size_t scenarios = ss_packed_rows(w->packed, SS_FIELD_INDEX);
    known_map *known = known_maps(w);
    int64_t(*stored)[2] = calloc(scenarios + 1, sizeof *stored);
    ss_status status = known && stored ? write_maps(w, known, stored) : ss_fail_memory(w->err);
    if (status == SS_OK)
        status = put(w, SS_FIELD_OBSTACLE_RANGE, scenarios, stored);
    free(stored);
    return status;
}

ss_status ss_study_append_packed(ss_study *study, const char *category, const ss_packed *packed,
                                 ss_error *err)
{
    const writer w = {study, category, packed, err};
    if (packed->fields[SS_FIELD_SOURCE].size > 0) {
        SS_TRY(fill_sources(&w));
        SS_TRY(copy_all(&w, SS_FIELD_SOURCE));
    }
    SS_TRY(copy_all(&w, SS_FIELD_INDEX));
    if (has_field(&w, SS_FIELD_SOURCE))
        SS_TRY(fill_sources(&w));
    SS_TRY(write_agents(&w));
    return write_ranges(&w);
}
