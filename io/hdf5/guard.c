#include "io/hdf5/guard.h"

#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MOST_CHUNK_MIB 64
#define QUOTE(text) #text
#define DIGITS(number) QUOTE(number)

enum {
    MOST_CHUNK_BYTES = MOST_CHUNK_MIB << 20,
    MOST_NUMBER_BYTES = 16,
    CACHE_SLOTS = 521,
    MOST_COMPRESSION = 1100 /* deflate's best ratio is 1032 to 1 */
};

static pthread_mutex_t hdf5_mutex = PTHREAD_MUTEX_INITIALIZER;
static H5E_auto2_t callers_handler;
static void *callers_context;
static unsigned callers_plugins;
static char cause[256];

static const char *in_plain_words(const char *text)
{
    const char *code = strstr(text, "errno = ");
    if (code) {
        int number = (int)strtol(code + strlen("errno = "), NULL, 10);
        return number == EAGAIN ? "another program is writing it" : strerror(number);
    }
    if (strstr(text, "truncated file") || strstr(text, "addr overflow"))
        return "it is cut short";
    if (strstr(text, "signature not found"))
        return "it is not an HDF5 file";
    if (strstr(text, "checksum") || strstr(text, "Fletcher32"))
        return "it is damaged (a checksum is wrong)";
    if (strstr(text, "not allocated"))
        return "a chunk of its values is missing";
    return text;
}

static herr_t note_innermost(unsigned depth, const H5E_error2_t *entry, void *unused)
{
    (void)unused;
    if (depth == 0 && entry->desc)
        snprintf(cause, sizeof cause, "%s", in_plain_words(entry->desc));
    return 0;
}

/* Saves the cause at once, because the next HDF5 call clears the error stack. */
static herr_t note_failure(hid_t stack, void *unused)
{
    return *cause ? 0 : H5Ewalk2(stack, H5E_WALK_UPWARD, note_innermost, unused);
}

void ss_hdf5_enter(void)
{
    pthread_mutex_lock(&hdf5_mutex);
    /* After a close has failed on a full disk, HDF5's exit handler would crash. */
    H5dont_atexit();
    H5Eget_auto2(H5E_DEFAULT, &callers_handler, &callers_context);
    H5Eset_auto2(H5E_DEFAULT, note_failure, NULL);
    /* Even a group may name a filter, which HDF5 would look for among its plug-ins. */
    H5PLget_loading_state(&callers_plugins);
    H5PLset_loading_state(0);
    *cause = '\0';
}

void ss_hdf5_leave(void)
{
    /* A thread that exits with errors on its HDF5 stack leaks them. */
    H5Eclear2(H5E_DEFAULT);
    H5PLset_loading_state(callers_plugins);
    H5Eset_auto2(H5E_DEFAULT, callers_handler, callers_context);
    pthread_mutex_unlock(&hdf5_mutex);
}

void ss_hdf5_close(hid_t id)
{
    if (id > 0)
        H5Idec_ref(id);
}

const char *ss_hdf5_cause(void)
{
    return *cause ? cause : "it is damaged";
}

static bool is_self_contained(hid_t properties)
{
    if (H5Pget_layout(properties) == H5D_VIRTUAL || H5Pget_external_count(properties) != 0)
        return false;
    int count = H5Pget_nfilters(properties);
    for (int i = 0; i < count; i++) {
        H5Z_filter_t filter =
            H5Pget_filter2(properties, (unsigned)i, NULL, NULL, NULL, 0, NULL, NULL);
        if (filter != H5Z_FILTER_SHUFFLE && filter != H5Z_FILTER_DEFLATE &&
            filter != H5Z_FILTER_FLETCHER32)
            return false;
    }
    return count >= 0;
}

/* The size matters because HDF5 decompresses a whole chunk to read any part of it. */
static double chunk_bytes(hid_t type, hid_t properties)
{
    hsize_t chunk[H5S_MAX_RANK];
    if (H5Pget_layout(properties) != H5D_CHUNKED)
        return 0;
    double bytes = (double)H5Tget_size(type);
    for (int i = H5Pget_chunk(properties, H5S_MAX_RANK, chunk); i-- > 0;)
        bytes *= (double)chunk[i];
    return bytes;
}

static bool members_fit(hid_t type, size_t bytes)
{
    bool fit = true;
    for (int i = H5Tget_nmembers(type); fit && i-- > 0;) {
        hid_t member = H5Tget_member_type(type, (unsigned)i);
        fit = H5Tget_member_offset(type, (unsigned)i) + H5Tget_size(member) <= bytes &&
              ss_hdf5_type_is_valid(member);
        ss_hdf5_close(member);
    }
    return fit;
}

static bool float_fields_fit(hid_t type, size_t bits)
{
    size_t sign = 0, exponent = 0, exponent_bits = 0, mantissa = 0, mantissa_bits = 0;
    return H5Tget_fields(type, &sign, &exponent, &exponent_bits, &mantissa, &mantissa_bits) >= 0 &&
           sign < bits && exponent_bits > 0 && exponent_bits < 32 &&
           exponent + exponent_bits <= bits && mantissa_bits > 0 &&
           mantissa + mantissa_bits <= bits;
}

bool ss_hdf5_type_is_valid(hid_t type)
{
    size_t bytes = H5Tget_size(type);
    H5T_class_t class = H5Tget_class(type);
    if (class == H5T_COMPOUND)
        return bytes > 0 && members_fit(type, bytes);
    if (class != H5T_INTEGER && class != H5T_FLOAT && class != H5T_ENUM)
        return bytes > 0;
    size_t bits = H5Tget_precision(type);
    return bytes <= MOST_NUMBER_BYTES && bits > 0 &&
           (size_t)H5Tget_offset(type) + bits <= 8 * bytes &&
           (class != H5T_FLOAT || float_fields_fit(type, 8 * bytes));
}

const char *ss_hdf5_dataset_problem(hid_t dataset)
{
    hid_t properties = H5Dget_create_plist(dataset), type = H5Dget_type(dataset);
    const char *problem = NULL;
    if (properties < 0)
        problem = ss_hdf5_cause();
    else if (!is_self_contained(properties))
        problem = "its values need another file, or a filter other than shuffle, deflate and "
                  "Fletcher32";
    else if (!ss_hdf5_type_is_valid(type))
        problem = "the type of its values is damaged";
    else if (chunk_bytes(type, properties) > MOST_CHUNK_BYTES)
        problem = "its chunks are larger than the limit of " DIGITS(MOST_CHUNK_MIB) " MiB";
    ss_hdf5_close(type);
    ss_hdf5_close(properties);
    return problem;
}

hid_t ss_hdf5_open(const char *path)
{
    hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_fapl_sec2(access);
    /* A chunk that did not fit the cache would be unpacked again for each part that is read. */
    H5Pset_cache(access, 0, CACHE_SLOTS, MOST_CHUNK_BYTES, 1);
    hid_t file = H5Fopen(path, H5F_ACC_RDONLY, access);
    ss_hdf5_close(access);
    return file;
}

bool ss_hdf5_could_hold(hid_t file, uint64_t rows, size_t row_bytes)
{
    hsize_t file_bytes = 0;
    return H5Fget_filesize(file, &file_bytes) >= 0 &&
           rows / MOST_COMPRESSION <= file_bytes / row_bytes;
}
