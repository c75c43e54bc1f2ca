#include "study/parallel/block.h"

#include <stdlib.h>
#include <string.h>

enum { PARTS = SS_FIELD_COUNT + SS_BLOCK_OUTPUT_COUNT };

static ss_bytes *part_of(ss_block *block, size_t place)
{
    return place < SS_FIELD_COUNT ? &block->scenarios.fields[place]
                                  : &block->outputs[place - SS_FIELD_COUNT];
}

void ss_block_clear(ss_block *block)
{
    for (size_t i = 0; i < PARTS; i++)
        part_of(block, i)->size = 0;
}

void ss_block_free(ss_block *block)
{
    for (size_t i = 0; i < PARTS; i++)
        free(part_of(block, i)->data);
    *block = (ss_block){0};
}

ss_status ss_block_serialize(ss_block *block, ss_bytes *bytes, ss_error *err)
{
    for (size_t i = 0; i < PARTS; i++) {
        const ss_bytes *part = part_of(block, i);
        if (!ss_bytes_add(bytes, &part->size, sizeof part->size) ||
            !ss_bytes_add(bytes, part->data, part->size))
            return ss_fail_memory(err);
    }
    return SS_OK;
}

ss_status ss_block_deserialize(const uint8_t *bytes, size_t size, ss_block *block, ss_error *err)
{
    ss_block_clear(block);
    for (size_t i = 0; i < PARTS; i++) {
        size_t length = SIZE_MAX;
        if (size >= sizeof length) {
            memcpy(&length, bytes, sizeof length);
            bytes += sizeof length;
            size -= sizeof length;
        }
        if (length > size)
            return ss_fail(err, SS_EINPUT, "a block of results is cut short");
        if (!ss_bytes_add(part_of(block, i), bytes, length))
            return ss_fail_memory(err);
        bytes += length;
        size -= length;
    }
    return SS_OK;
}
