#include "io/hdf5/chunk_codec.h"

#include <libdeflate.h>
#include <stdlib.h>
#include <string.h>

enum { CHECKSUM_BYTES = 4 };

/* Reduces a sum modulo 65535 as HDF5 does: a nonzero multiple of 65535 gives 65535, not 0. */
static uint32_t fold(uint64_t sum)
{
    return sum ? (uint32_t)((sum - 1) % 65535 + 1) : 0;
}

/* Sums big-endian 16-bit words. A chunk is too short for the sums to overflow. */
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

/* Shuffling transposes a byte matrix with a row for each value. Unshuffling transposes it back. */
static void transpose(const uint8_t *restrict from, size_t rows, size_t columns,
                      uint8_t *restrict to)
{
    enum { WORD = 8 }; /* most values have 8 bytes, and a constant lets the loop unroll */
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

/* Whether a sample has at most 25% more pairs of equal bytes than random bytes would have. */
static bool looks_random(const uint8_t *bytes, size_t count)
{
    enum { VALUES = 256, SAMPLE = 1024 };
    if (count < SAMPLE)
        return false;
    size_t seen[VALUES] = {0}, equal_pairs = 0;
    for (size_t i = 0; i < SAMPLE; i++)
        equal_pairs += seen[bytes[i * (count / SAMPLE)]]++;
    return equal_pairs < SAMPLE * SAMPLE / 2 / VALUES * 5 / 4;
}

/* Writes a zlib stream (RFC 1950) whose first `plain` bytes are an uncompressed block (RFC 1951).
 * After shuffling, the random low bytes of the numbers come first, and compressing them would slow
 * writing and reading without saving space. */
static size_t deflate_after(struct libdeflate_compressor *compressor, const uint8_t *bytes,
                            size_t size, size_t plain, uint8_t *stream)
{
    const uint8_t start[] = {0x78,
                             0x01, /* deflate, at the fastest level */
                             0x00, /* a stored block that is not the last */
                             (uint8_t)plain,
                             (uint8_t)(plain >> 8),
                             (uint8_t)~plain,
                             (uint8_t)(~plain >> 8)};
    uint8_t *end = mempcpy(mempcpy(stream, start, sizeof start), bytes, plain);
    size_t room = SS_ENCODED_CHUNK_BYTES - (size_t)(end - stream) - 2 * (size_t)CHECKSUM_BYTES;
    size_t coded = libdeflate_deflate_compress(compressor, bytes + plain, size - plain, end, room);
    end += coded;
    uint32_t adler = libdeflate_adler32(1, bytes, size);
    for (size_t i = CHECKSUM_BYTES; i-- > 0;)
        *end++ = (uint8_t)(adler >> 8 * i);
    return coded ? (size_t)(end - stream) : 0;
}

size_t ss_chunk_encode(const uint8_t *values, size_t size, size_t item_bytes, uint8_t *encoded)
{
    struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(SS_DEFLATE_LEVEL);
    uint8_t *shuffled = malloc(size);
    size_t length = 0;
    if (compressor && shuffled) {
        size_t count = size / item_bytes, plain = 0;
        transpose(values, count, item_bytes, shuffled);
        while (plain + count < size && looks_random(shuffled + plain, count))
            plain += count;
        length = deflate_after(compressor, shuffled, size, plain, encoded);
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
