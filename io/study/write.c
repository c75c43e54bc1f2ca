/* Adds rows to datasets, and compresses their chunks into the spool file (see tree.h). */
#include "core/base/array.h"
#include "core/base/threads.h"
#include "io/study/tree.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* The static functions above ss_study_append need the caller to hold the mutex. */

static void enqueue_last_chunk(ss_study *study, ss_node *node)
{
    ss_chunk *chunk = node->chunks[node->chunk_count - 1];
    chunk->size = ss_node_chunk_rows(node) * ss_node_row_bytes(node);
    chunk->item_bytes = ss_type_bytes(node->type);
    chunk->next_waiting = study->waiting;
    study->waiting = chunk;
}

static bool add_chunk(ss_node *node)
{
    if (!SS_RESERVE(node->chunks, node->chunk_capacity, node->chunk_count + 1))
        return false;
    ss_chunk *chunk = calloc(1, sizeof *chunk);
    if (!chunk || !(chunk->values = malloc(SS_CHUNK_BYTES))) {
        free(chunk);
        return false;
    }
    node->chunks[node->chunk_count++] = chunk;
    return true;
}

static bool add_rows(ss_study *study, ss_node *node, size_t count, const uint8_t *values)
{
    size_t row_bytes = ss_node_row_bytes(node), chunk_rows = SS_CHUNK_BYTES / row_bytes;
    while (count > 0) {
        size_t within = node->rows % chunk_rows;
        size_t rows = chunk_rows - within < count ? chunk_rows - within : count;
        if (within == 0 && !add_chunk(node))
            return false;
        memcpy(node->chunks[node->chunk_count - 1]->values + within * row_bytes, values,
               rows * row_bytes);
        node->rows += rows;
        if (within + rows == chunk_rows)
            enqueue_last_chunk(study, node);
        values += rows * row_bytes;
        count -= rows;
    }
    return true;
}

static void seal(ss_study *study, ss_node *node)
{
    for (size_t i = 0; i < node->member_count; i++)
        seal(study, node->members[i]);
    free(node->known_maps);
    node->known_maps = NULL;
    if (node->kind != SS_NODE_NEW || node->sealed)
        return;
    node->sealed = true;
    size_t row_bytes = ss_node_row_bytes(node);
    size_t used = node->rows % (SS_CHUNK_BYTES / row_bytes) * row_bytes;
    if (used == 0)
        return;
    memset(node->chunks[node->chunk_count - 1]->values + used, 0,
           ss_node_chunk_rows(node) * row_bytes - used);
    enqueue_last_chunk(study, node);
}

static bool begin_dataset(ss_node *node, ss_dataset dataset)
{
    node->kind = SS_NODE_NEW;
    node->type = dataset.type;
    node->width = dataset.width;
    return !dataset.units ||
           ss_node_set(node, (ss_attribute){.key = "units", .count = 1, .texts = &dataset.units});
}

static ss_status append(ss_study *study, ss_node *category, ss_dataset dataset, size_t rows,
                        const void *values, ss_error *err)
{
    if (category && !ss_node_at(category, dataset.name))
        SS_TRY(ss_study_check_listed(study, category->name, dataset.name, NULL, err));
    ss_node *node = ss_node_make(category, dataset.name);
    if (node && node->kind == SS_NODE_GROUP && node->member_count == 0 &&
        dataset.width <= SS_CHUNK_BYTES / ss_type_bytes(dataset.type) &&
        !begin_dataset(node, dataset))
        return ss_fail_memory(err);
    if (!study->lock.path || !node || node->kind != SS_NODE_NEW || node->sealed ||
        node->type != dataset.type || node->width != dataset.width)
        return ss_fail_dataset(study, category ? category->name : NULL, dataset.name, err,
                               "these rows cannot be added to it");
    return add_rows(study, node, rows, values) ? SS_OK : ss_fail_memory(err);
}

ss_status ss_study_append(ss_study *study, const char *category, ss_dataset dataset, size_t rows,
                          const void *values, ss_error *err)
{
    pthread_mutex_lock(&study->mutex);
    ss_status status = append(study, ss_node_at(study->root, category), dataset, rows, values, err);
    pthread_mutex_unlock(&study->mutex);
    return status;
}

ss_status ss_study_write(ss_study *study, const char *category, ss_dataset dataset, size_t rows,
                         const void *values, ss_error *err)
{
    pthread_mutex_lock(&study->mutex);
    ss_node *group = ss_node_at(study->root, category);
    if (group)
        ss_node_remove(study, group, dataset.name);
    ss_status status = append(study, group, dataset, rows, values, err);
    if (status == SS_OK)
        seal(study, ss_node_at(group, dataset.name));
    pthread_mutex_unlock(&study->mutex);
    return status == SS_OK ? ss_study_compress(study, err) : status;
}

void ss_study_seal(ss_study *study, const char *category)
{
    pthread_mutex_lock(&study->mutex);
    ss_node *group = ss_node_at(study->root, category);
    if (group)
        seal(study, group);
    pthread_mutex_unlock(&study->mutex);
}

static ss_chunk *take_waiting(ss_study *study)
{
    pthread_mutex_lock(&study->mutex);
    ss_chunk *chunk = study->waiting;
    if (chunk)
        study->waiting = chunk->next_waiting;
    pthread_mutex_unlock(&study->mutex);
    return chunk;
}

static ss_status spool(ss_study *study, ss_chunk *chunk, uint8_t *encoded, ss_error *err)
{
    size_t size = ss_chunk_encode(chunk->values, chunk->size, chunk->item_bytes, encoded);
    if (size == 0)
        return ss_fail_memory(err);
    uint64_t offset = atomic_fetch_add(&study->spool_size, size);
    if (!ss_write_at(study->spool, encoded, size, offset))
        return ss_fail(err, SS_EIO, "cannot write %s: %s", study->path, strerror(errno));
    pthread_mutex_lock(&study->mutex);
    chunk->spool_offset = offset;
    chunk->encoded_size = size;
    free(chunk->values);
    chunk->values = NULL;
    pthread_mutex_unlock(&study->mutex);
    return SS_OK;
}

ss_status ss_study_compress(ss_study *study, ss_error *err)
{
    uint8_t *encoded = malloc(SS_ENCODED_CHUNK_BYTES);
    ss_status status = encoded ? SS_OK : ss_fail_memory(err);
    for (ss_chunk *chunk; status == SS_OK && (chunk = take_waiting(study));)
        status = spool(study, chunk, encoded, err);
    free(encoded);
    return status;
}

ss_status ss_study_flush(ss_study *study, ss_error *err)
{
    ss_study_seal(study, NULL);
    ss_status status = SS_OK;
#pragma omp parallel num_threads(ss_threads(study->threads)) if (study->waiting)
    {
        ss_error own;
        ss_status compressed = ss_study_compress(study, &own);
        pthread_mutex_lock(&study->mutex);
        if (compressed != SS_OK)
            status = ss_fail(err, compressed, "%s", own.message);
        pthread_mutex_unlock(&study->mutex);
    }
    return status;
}
