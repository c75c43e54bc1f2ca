#include "io/hdf5/text.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Sizes in the HDF5 file format. */
enum { REFERENCE_BYTES = 16, HEADER_BYTES = 16, ALIGNMENT = 8 };

static const char reference_tag[] = "steerspace heap reference";

/* One collection of the heap's objects. */
typedef struct collection {
    uint64_t address, size;
    uint8_t *bytes;
} collection;

static uint64_t little_endian(const uint8_t *bytes, size_t size)
{
    uint64_t value = 0;
    while (size-- > 0)
        value = value << 8 | bytes[size];
    return value;
}

/* An HDF5 conversion function that returns a text's heap reference instead of the text. */
static herr_t keep_reference(hid_t from, hid_t to, H5T_cdata_t *state, size_t count, size_t stride,
                             size_t background_stride, void *values, void *background,
                             hid_t transfer)
{
    (void)count, (void)stride, (void)background_stride, (void)values, (void)background,
        (void)transfer;
    if (state->command != H5T_CONV_INIT)
        return 0;
    char *tag = H5Tget_tag(to);
    bool ours = tag && strcmp(tag, reference_tag) == 0 && H5Tget_size(from) == REFERENCE_BYTES;
    H5free_memory(tag);
    return ours ? 0 : -1;
}

static bool read_references(hid_t attribute, uint8_t *references)
{
    hid_t text = H5Aget_type(attribute), reference = H5Tcreate(H5T_OPAQUE, REFERENCE_BYTES);
    H5Tset_tag(reference, reference_tag);
    bool read = H5Tregister(H5T_PERS_SOFT, reference_tag, text, reference, keep_reference) >= 0 &&
                H5Aread(attribute, reference, references) >= 0;
    H5Tunregister(H5T_PERS_SOFT, reference_tag, H5I_INVALID_HID, H5I_INVALID_HID, keep_reference);
    ss_hdf5_close(reference);
    ss_hdf5_close(text);
    return read;
}

static bool load(int descriptor, uint64_t address, collection *heap)
{
    uint8_t header[HEADER_BYTES];
    if (heap->bytes && heap->address == address)
        return true;
    if (pread(descriptor, header, sizeof header, (off_t)address) != sizeof header ||
        memcmp(header, "GCOL\1", 5) != 0)
        return false;
    free(heap->bytes);
    *heap = (collection){address, little_endian(header + 8, 8), NULL};
    return heap->size <= SS_MAX_HDF5_TEXT_BYTES && (heap->bytes = malloc(heap->size + 1)) &&
           pread(descriptor, heap->bytes, heap->size, (off_t)address) == (ssize_t)heap->size;
}

/* An object is its number (2 bytes), 6 bytes more, its size (8), and its padded data. */
static char *copy_object(const collection *heap, uint64_t number, uint64_t length)
{
    for (uint64_t at = HEADER_BYTES; at + HEADER_BYTES <= heap->size;) {
        uint64_t found = little_endian(heap->bytes + at, 2);
        uint64_t size = little_endian(heap->bytes + at + 8, 8);
        at += HEADER_BYTES;
        if (size > heap->size - at)
            break;
        if (found == number)
            return size == length ? strndup((const char *)heap->bytes + at, length) : NULL;
        at += (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    }
    return NULL;
}

bool ss_hdf5_read_texts(hid_t file, hid_t attribute, size_t count, char **texts)
{
    int descriptor = ss_hdf5_descriptor(file);
    uint8_t *references = calloc(count, REFERENCE_BYTES);
    bool read = references && descriptor >= 0 && read_references(attribute, references);
    collection heap = {0};
    uint64_t total = 0;
    /* A reference holds the text's length (4 bytes), collection address (8) and index (4). */
    for (size_t i = 0; i < count && read; i++) {
        const uint8_t *reference = references + i * REFERENCE_BYTES;
        uint64_t length = little_endian(reference, 4);
        if (length == 0)
            texts[i] = strdup("");
        else if ((total += length) <= SS_MAX_HDF5_TEXT_BYTES &&
                 load(descriptor, little_endian(reference + 4, 8), &heap))
            texts[i] = copy_object(&heap, little_endian(reference + 12, 4), length);
        read = texts[i] != NULL;
    }
    free(heap.bytes);
    free(references);
    return read;
}
