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

static const char being_written[] = "another program is writing it";

static pthread_mutex_t hdf5_mutex = PTHREAD_MUTEX_INITIALIZER;
static char cause[256];
static bool close_has_failed;

/* What the host program had set. Its error handler has one of two forms. */
static struct {
    hid_t errors;
    unsigned handler_is_v2, plugins;
    H5E_auto2_t handler;
#ifndef H5_NO_DEPRECATED_SYMBOLS
    H5E_auto1_t old_handler;
#endif
    void *context;
} host;

static const char *in_plain_words(const char *text)
{
    const char *code = strstr(text, "errno = ");
    if (code) {
        int number = (int)strtol(code + strlen("errno = "), NULL, 10);
        return number == EAGAIN ? being_written : strerror(number);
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

static void lock(void)
{
    pthread_mutex_lock(&hdf5_mutex);
}

static void unlock(void)
{
    pthread_mutex_unlock(&hdf5_mutex);
}

/* Does the work of HDF5's exit handler, which flushes the files that the host has left open. That
 * handler would crash after a close has failed on a full disk. */
static void close_at_exit(void)
{
    if (pthread_mutex_trylock(&hdf5_mutex) != 0)
        return;
    if (!close_has_failed) {
        H5Eset_auto2(H5E_DEFAULT, NULL,
                     NULL); /* or it would print what a damaged file made it leak */
        H5close();
    }
    unlock();
}

static void set_up(void)
{
    pthread_atfork(lock, unlock, unlock); /* so that a child never inherits a call half done */
    if (H5dont_atexit() >= 0) /* it fails if the host has used HDF5, or has called it too */
        atexit(close_at_exit);
}

void ss_hdf5_enter(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, set_up);
    lock();
    host.errors = H5Eget_num(H5E_DEFAULT) > 0 ? H5Eget_current_stack() : H5I_INVALID_HID;
    H5Eauto_is_v2(H5E_DEFAULT, &host.handler_is_v2);
    if (host.handler_is_v2)
        H5Eget_auto2(H5E_DEFAULT, &host.handler, &host.context);
#ifndef H5_NO_DEPRECATED_SYMBOLS
    else
        H5Eget_auto1(&host.old_handler, &host.context);
#endif
    H5Eset_auto2(H5E_DEFAULT, note_failure, NULL);
    /* Even a group may name a filter, which HDF5 would look for among its plug-ins. */
    H5PLget_loading_state(&host.plugins);
    H5PLset_loading_state(0);
    *cause = '\0';
}

void ss_hdf5_leave(void)
{
    /* A thread that exits with errors on its HDF5 stack leaks them. */
    H5Eclear2(H5E_DEFAULT);
    H5PLset_loading_state(host.plugins);
    if (host.handler_is_v2)
        H5Eset_auto2(H5E_DEFAULT, host.handler, host.context);
#ifndef H5_NO_DEPRECATED_SYMBOLS
    else
        H5Eset_auto1(host.old_handler, host.context);
#endif
    if (host.errors >= 0)
        H5Eset_current_stack(host.errors); /* this also closes it */
    unlock();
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

/* Closes `access`. Lustre and NFS mounts may fail a lock with any of several error numbers, so the
 * second attempt is made unless the lock is held. */
static hid_t open_with(const char *path, hid_t access)
{
    /* A chunk that did not fit the cache would be unpacked again for each part that is read. */
    H5Pset_cache(access, 0, CACHE_SLOTS, MOST_CHUNK_BYTES, 1);
    hid_t file = H5Fopen(path, H5F_ACC_RDONLY, access);
    if (file < 0 && strcmp(cause, being_written) != 0) {
        *cause = '\0';
        H5Pset_file_locking(access, false, true);
        file = H5Fopen(path, H5F_ACC_RDONLY, access);
    }
    ss_hdf5_close(access);
    return file;
}

hid_t ss_hdf5_open(const char *path)
{
    hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_fapl_sec2(access);
    return open_with(path, access);
}

/* HDF5 gives all who open a file with one driver the same cached view of it. Its "log" driver, when
 * told to log nothing, reads as the usual one does, and so gives a second view. */
hid_t ss_hdf5_open_afresh(const char *path)
{
    hid_t file = ss_hdf5_open(path);
    if (file < 0 || H5Fget_obj_count(file, H5F_OBJ_FILE) <= 1)
        return file;
    unsigned intent = 0;
    H5Fget_intent(file, &intent);
    ss_hdf5_close(file);
    if (intent & H5F_ACC_RDWR) {
        snprintf(cause, sizeof cause, "this program has it open for writing");
        return H5I_INVALID_HID;
    }
    hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_fapl_log(access, NULL, 0, 0);
    return open_with(path, access);
}

/* The 1.8 format checksums its headers, and every reader in use knows it. */
static hid_t private_access(H5F_libver_t newest)
{
    hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_fapl_sec2(access);
    H5Pset_libver_bounds(access, H5F_LIBVER_V18, newest);
    H5Pset_file_locking(access, false, true);
    return access;
}

hid_t ss_hdf5_create(const char *path, hid_t creation)
{
    hid_t access = private_access(H5F_LIBVER_V18);
    hid_t file = H5Fcreate(path, H5F_ACC_TRUNC, creation, access);
    ss_hdf5_close(access);
    return file;
}

hid_t ss_hdf5_edit(const char *path)
{
    hid_t access = private_access(H5F_LIBVER_LATEST); /* a user's objects may be newer */
    hid_t file = H5Fopen(path, H5F_ACC_RDWR, access);
    ss_hdf5_close(access);
    return file;
}

bool ss_hdf5_finish(hid_t file)
{
    bool closed = file >= 0 && H5Fclose(file) >= 0; /* a full disk may be reported only here */
    close_has_failed |= file >= 0 && !closed;
    return closed;
}

int ss_hdf5_descriptor(hid_t file)
{
    void *descriptor = NULL;
    return H5Fget_vfd_handle(file, H5P_DEFAULT, &descriptor) >= 0 ? *(int *)descriptor : -1;
}

bool ss_hdf5_could_hold(hid_t file, uint64_t rows, size_t row_bytes)
{
    hsize_t file_bytes = 0;
    return H5Fget_filesize(file, &file_bytes) >= 0 &&
           rows / MOST_COMPRESSION <= file_bytes / row_bytes;
}
