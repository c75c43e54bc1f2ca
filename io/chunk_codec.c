#include "io/chunk_codec.h"

#include <libdeflate.h>
#include <stdlib.h>

enum { CHECKSUM_BYTES = 4 };

/* Modulo 65535, where only a sum of nothing but zeros gives 0. */
static uint32_t fold(uint64_t sum)
{
    return sum ? (uint32_t)((sum - 1) % 65535 + 1) : 0;
}

/* Over big-endian 16-bit words. A chunk is too short for the sums to overflow. */
static uint32_t fletcher32(const uint8_t *bytes, size_t size)
{
    uint64_t sum = 0, sum_of_sums = 0;
    for (size_t i = 0; i + 1 < size; i += 2) {
        sum += (uint64_t)bytes[i] << 8 | bytes[i + 1];
        sum_of_sums += sum;
    }
    if (size % 2) {
        sum += (uint64_t)bytes[size - 1] << 8;
        sum_of_sums += sum;
    }
    return fold(sum_of_sums) << 16 | fold(sum);
}

/* Shuffling transposes a matrix that has a row for each value; unshuffling turns it back. */
static void transpose(const uint8_t *restrict from, size_t rows, size_t columns,
                      uint8_t *restrict to)
{
    enum { WORD = 8 }; /* most values are this wide, and a known width unrolls */
    if (columns == WORD) {
        for (size_t row = 0; row < rows; row++)
#pragma GCC unroll 8
            for (size_t column = 0; column < WORD; column++)
                to[column * rows + row] = from[row * WORD + column];
    } else if (rows == WORD) {
#pragma omp simd
        for (size_t column = 0; column < columns; column++)
#pragma GCC unroll 8
            for (size_t row = 0; row < WORD; row++)
                to[column * WORD + row] = from[row * columns + column];
    } else {
        for (size_t row = 0; row < rows; row++)
            for (size_t column = 0; column < columns; column++)
                to[column * rows + row] = from[row * columns + column];
    }
}

size_t ss_chunk_encode(const uint8_t *values, size_t size, size_t item_bytes, uint8_t *encoded)
{
    struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(SS_DEFLATE_LEVEL);
    uint8_t *shuffled = malloc(size);
    size_t length = 0;
    if (compressor && shuffled) {
        transpose(values, size / item_bytes, item_bytes, shuffled);
        length = libdeflate_zlib_compress(compressor, shuffled, size, encoded,
                                          SS_ENCODED_CHUNK_BYTES - CHECKSUM_BYTES);
    }
    free(shuffled);
    libdeflate_free_compressor(compressor);
    if (length == 0)
        return 0;
    uint32_t checksum = fletcher32(encoded, length);
    for (size_t i = 0; i < CHECKSUM_BYTES; i++)
        encoded[length++] = (uint8_t)(checksum >> 8 * i);
    return length;
}

static bool checksum_holds(const uint8_t *encoded, size_t size)
{
    if (size <= CHECKSUM_BYTES)
        return false;
    size_t length = size - CHECKSUM_BYTES;
    uint32_t stored = 0;
    for (size_t i = 0; i < CHECKSUM_BYTES; i++)
        stored |= (uint32_t)encoded[length + i] << 8 * i;
    return stored == fletcher32(encoded, length);
}

ss_status ss_chunk_decode(const uint8_t *encoded, size_t encoded_size, size_t item_bytes,
                          uint8_t *values, size_t size, ss_error *err)
{
    if (!checksum_holds(encoded, encoded_size))
        return ss_fail(err, SS_EINPUT, "it is damaged (a checksum is wrong)");
    struct libdeflate_decompressor *decompressor = libdeflate_alloc_decompressor();
    uint8_t *shuffled = malloc(size);
    ss_status status = SS_OK;
    if (!decompressor || !shuffled)
        status = ss_fail_memory(err);
    else if (libdeflate_zlib_decompress(decompressor, encoded, encoded_size - CHECKSUM_BYTES,
                                        shuffled, size, NULL) != LIBDEFLATE_SUCCESS)
        status = ss_fail(err, SS_EINPUT, "it is damaged (a chunk does not unpack)");
    else
        transpose(shuffled, item_bytes, size / item_bytes, values);
    free(shuffled);
    libdeflate_free_decompressor(decompressor);
    return status;
}
