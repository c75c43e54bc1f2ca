/* Finds a dataset and reads its rows from memory, the spool file or the study file. */
#include "core/base/array.h"
#include "io/study/tree.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void ss_dataset_error(const ss_study *study, const char *category, const char *name, ss_error *err,
                      const char *format, ...)
{
    ss_error cause;
    va_list args;
    va_start(args, format);
    vsnprintf(cause.message, sizeof cause.message, format, args);
    va_end(args);
    ss_error_set(err, "%s: %s%s%s: %s", study->path, category ? category : "",
                 category || !*name ? "/" : "", name, cause.message);
}

ss_status ss_study_check_listed(const ss_study *study, const char *category, const char *name,
                                const char *key, ss_error *err)
{
    char path[SS_HDF5_PATH_BYTES];
    snprintf(path, sizeof path, "%s%s%s", category ? category : "", name ? "/" : "",
             name ? name : "");
    if (key ? ss_is_own_attribute_name(path, key) : ss_is_own_dataset_name(path))
        return SS_OK;
    return ss_fail_dataset(study, NULL, path, err,
                           "%s is missing from the names in io/study/names.c, which is a bug",
                           key ? key : "it");
}

static const char *advice_for(const char *name)
{
    static const char *const advice[][2] = {{"complexity", "; run `steerspace complexity` first"},
                                            {"results", "; run `steerspace simulate` first"},
                                            {"analysis", "; run `steerspace analyze` first"}};
    for (size_t i = 0; i < SS_COUNT(advice); i++)
        if (strncmp(name, advice[i][0], strlen(advice[i][0])) == 0)
            return advice[i][1];
    return "";
}

static ss_status find_dataset(ss_study *study, const char *category, const char *name,
                              const ss_node **node, ss_error *err)
{
    *node = ss_node_find(study, category, name);
    if (!*node)
        return ss_fail_dataset(study, category, name, err, "it is missing%s", advice_for(name));
    if ((*node)->kind == SS_NODE_GROUP || (*node)->kind == SS_NODE_OPAQUE)
        return ss_fail_dataset(study, category, name, err,
                               "it has the wrong shape or type: it is not a list or table");
    return SS_OK;
}

ss_status ss_study_describe(ss_study *study, const char *category, const char *name,
                            ss_dataset *dataset, size_t *rows, ss_error *err)
{
    const ss_node *node = NULL;
    SS_TRY(find_dataset(study, category, name, &node, err));
    *dataset = (ss_dataset){name, node->type, node->width,
                            ss_study_get_text(study, category, name, "units", NULL)};
    *rows = node->rows;
    return SS_OK;
}

static const char *kind_of(ss_type type)
{
    return type == SS_TEXT ? "text" : type == SS_REAL ? "real numbers" : "whole numbers";
}

ss_status ss_node_require(ss_study *study, const char *category, ss_dataset dataset,
                          const ss_node **node, ss_error *err)
{
    SS_TRY(find_dataset(study, category, dataset.name, node, err));
    ss_type stored = (*node)->type;
    if (stored != dataset.type &&
        (stored == SS_REAL || stored == SS_TEXT || dataset.type == SS_TEXT))
        return ss_fail_dataset(study, category, dataset.name, err,
                               "it has the wrong type: %s, not %s", kind_of(stored),
                               kind_of(dataset.type));
    if ((*node)->width != dataset.width)
        return ss_fail_dataset(study, category, dataset.name, err,
                               "it has the wrong shape: %zu columns, not %zu", (*node)->width,
                               dataset.width);
    return SS_OK;
}

bool ss_chunk_fetch(const ss_study *study, const ss_node *node, size_t number, uint8_t *encoded,
                    size_t *size)
{
    if (node->kind == SS_NODE_NEW) {
        const ss_chunk *chunk = node->chunks[number];
        *size = chunk->encoded_size;
        return pread(study->spool, encoded, *size, (off_t)chunk->spool_offset) == (ssize_t)*size;
    }
    *size = SS_ENCODED_CHUNK_BYTES;
    return ss_hdf5_read_chunk(node->stored, (hsize_t[]){number * ss_node_chunk_rows(node), 0},
                              encoded, size);
}

static bool read_variable_texts(const ss_node *node, hid_t type, hid_t memory, hid_t file,
                                char *values)
{
    char *texts[SS_CHUNK_BYTES / SS_TEXT_BYTES] = {0};
    bool read = H5Dread(node->stored, type, memory, file, H5P_DEFAULT, texts) >= 0;
    for (size_t i = 0; i < SS_CHUNK_BYTES / SS_TEXT_BYTES; i++) {
        strncpy(values + i * SS_TEXT_BYTES, texts[i] ? texts[i] : "", SS_TEXT_BYTES);
        H5free_memory(texts[i]);
    }
    return read;
}

/* Reads one chunk's worth of rows through HDF5, which converts their layout and type. */
static bool read_through_hdf5(const ss_node *node, size_t number, uint8_t *values)
{
    size_t chunk_rows = ss_node_chunk_rows(node), left = node->rows - number * chunk_rows;
    hsize_t start[] = {number * chunk_rows, 0};
    hsize_t shape[] = {left < chunk_rows ? left : chunk_rows, node->width};
    hid_t type = node->type == SS_TEXT ? H5Tcopy(node->stored) : ss_hdf5_type(node->type);
    hid_t file = H5Dget_space(node->stored);
    hid_t memory = H5Screate_simple(node->width ? 2 : 1, shape, NULL);
    bool read = H5Sselect_hyperslab(file, H5S_SELECT_SET, start, NULL, shape, NULL) >= 0;
    if (read && H5Tis_variable_str(type) > 0)
        read = read_variable_texts(node, type, memory, file, (char *)values);
    else if (read)
        read = (node->type != SS_TEXT || H5Tset_size(type, SS_TEXT_BYTES) >= 0) &&
               H5Dread(node->stored, type, memory, file, H5P_DEFAULT, values) >= 0;
    ss_hdf5_close(memory);
    ss_hdf5_close(file);
    ss_hdf5_close(type);
    return read;
}

static ss_status decode(ss_study *study, const ss_node *node, size_t number, uint8_t *values,
                        ss_error *err)
{
    uint8_t *encoded = malloc(SS_ENCODED_CHUNK_BYTES);
    if (!encoded)
        return ss_fail_memory(err);
    size_t size = 0;
    bool ours = node->kind != SS_NODE_FOREIGN;
    ss_hdf5_enter();
    bool read = ours ? ss_chunk_fetch(study, node, number, encoded, &size)
                     : read_through_hdf5(node, number, values);
    ss_status status = read ? SS_OK : ss_fail(err, SS_EINPUT, "%s", ss_hdf5_cause());
    ss_hdf5_leave();
    if (read && ours)
        status = ss_chunk_decode(encoded, size, ss_type_bytes(node->type), values,
                                 ss_node_chunk_rows(node) * ss_node_row_bytes(node), err);
    free(encoded);
    return status;
}

/* Returns the chunk's values if they are in memory, or else NULL. The caller holds the mutex. */
static const uint8_t *find_in_memory(ss_study *study, const ss_node *node, size_t number)
{
    if (node->kind == SS_NODE_NEW && node->chunks[number]->values)
        return node->chunks[number]->values;
    for (ss_cached_chunk *slot = study->chunks; slot < study->chunks + SS_CACHED_CHUNKS; slot++)
        if (slot->node == node && slot->number == number) {
            slot->last_use = ++study->chunk_uses;
            return slot->values;
        }
    return NULL;
}

/* Takes ownership of the values, and evicts the least recently used chunk. */
static void cache(ss_study *study, const ss_node *node, size_t number, uint8_t *values)
{
    pthread_mutex_lock(&study->mutex);
    ss_cached_chunk *oldest = study->chunks;
    for (ss_cached_chunk *slot = study->chunks; slot < study->chunks + SS_CACHED_CHUNKS; slot++)
        if (slot->last_use < oldest->last_use)
            oldest = slot;
    free(oldest->values);
    *oldest = (ss_cached_chunk){node, number, ++study->chunk_uses, values};
    pthread_mutex_unlock(&study->mutex);
}

static ss_status copy_from_chunk(ss_study *study, const ss_node *node, size_t number, size_t offset,
                                 size_t size, uint8_t *to, ss_error *err)
{
    pthread_mutex_lock(&study->mutex);
    const uint8_t *found = find_in_memory(study, node, number);
    if (found)
        memcpy(to, found + offset, size);
    pthread_mutex_unlock(&study->mutex);
    if (found)
        return SS_OK;
    uint8_t *values = malloc(SS_CHUNK_BYTES);
    ss_status status = values ? decode(study, node, number, values, err) : ss_fail_memory(err);
    if (status != SS_OK) {
        free(values);
        return status;
    }
    memcpy(to, values + offset, size);
    cache(study, node, number, values);
    return SS_OK;
}

/* Converts integers to another numeric type. Returns false if a value does not fit. */
static bool convert(const void *from, ss_type from_type, void *to, ss_type to_type, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        int64_t value = ss_integer_at(from, from_type, i);
        if (to_type == SS_REAL)
            ((double *)to)[i] = (double)value;
        else if (to_type == SS_INT64)
            ((int64_t *)to)[i] = value;
        else if (to_type == SS_INT32 && value >= INT32_MIN && value <= INT32_MAX)
            ((int32_t *)to)[i] = (int32_t)value;
        else if (to_type == SS_BYTE && value >= 0 && value <= UINT8_MAX)
            ((uint8_t *)to)[i] = (uint8_t)value;
        else
            return false;
    }
    return true;
}

static ss_status read_rows(ss_study *study, const ss_node *node, ss_type type, size_t first,
                           size_t count, uint8_t *to, ss_error *err)
{
    size_t chunk_rows = ss_node_chunk_rows(node), row_bytes = ss_node_row_bytes(node);
    size_t width = node->width ? node->width : 1;
    uint8_t *unconverted = NULL;
    if (type != node->type && !(unconverted = malloc(SS_CHUNK_BYTES)))
        return ss_fail_memory(err);
    ss_status status = SS_OK;
    while (count > 0 && status == SS_OK) {
        size_t within = first % chunk_rows;
        size_t rows = chunk_rows - within < count ? chunk_rows - within : count;
        status = copy_from_chunk(study, node, first / chunk_rows, within * row_bytes,
                                 rows * row_bytes, unconverted ? unconverted : to, err);
        if (status == SS_OK && unconverted &&
            !convert(unconverted, node->type, to, type, rows * width))
            status = ss_fail(err, SS_EINPUT, "it holds a number that is out of range");
        to += rows * width * ss_type_bytes(type);
        first += rows;
        count -= rows;
    }
    free(unconverted);
    return status;
}

ss_status ss_study_read(ss_study *study, const char *category, ss_dataset dataset, size_t first,
                        size_t count, void *values, ss_error *err)
{
    const ss_node *node = NULL;
    SS_TRY(ss_node_require(study, category, dataset, &node, err));
    if (first > node->rows || count > node->rows - first)
        return ss_fail_dataset(study, category, dataset.name, err,
                               "it has %zu rows, which is too few", node->rows);
    ss_error cause;
    ss_status status = read_rows(study, node, dataset.type, first, count, values, &cause);
    if (status != SS_OK) {
        ss_dataset_error(study, category, dataset.name, err, "%s", cause.message);
        return status;
    }
    if (dataset.type == SS_TEXT)
        for (size_t i = 1; i <= count * (node->width ? node->width : 1); i++)
            ((char *)values)[i * SS_TEXT_BYTES - 1] = '\0';
    return SS_OK;
}
