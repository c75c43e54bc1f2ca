/* HDF5's shuffle, deflate and Fletcher32 filters, implemented here so that threads can run them. */
#ifndef SS_IO_HDF5_CHUNK_CODEC_H
#define SS_IO_HDF5_CHUNK_CODEC_H

#include "core/base/error.h"

enum {
    SS_CHUNK_BYTES = 1 << 16,                      /* at most, before encoding */
    SS_ENCODED_CHUNK_BYTES = SS_CHUNK_BYTES + 512, /* at most, after */
    SS_DEFLATE_LEVEL = 1 /* a study is mostly random digits, so higher levels do not help */
};

/** Encodes `size` bytes of values of `item_bytes` each. Returns the encoded size, or 0 if memory
 *  ran out. */
size_t ss_chunk_encode(const uint8_t *values, size_t size, size_t item_bytes, uint8_t *encoded);

/** SS_EINPUT if the checksum is wrong or the chunk does not hold exactly `size` bytes. */
ss_status ss_chunk_decode(const uint8_t *encoded, size_t encoded_size, size_t item_bytes,
                          uint8_t *values, size_t size, ss_error *err);

#endif
