#include "io/hdf5_guard.h"

#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;
static H5E_auto2_t callers_handler;
static void *callers_context;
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

/* The next call clears HDF5's own record, so the cause is kept at once. */
static herr_t note_failure(hid_t stack, void *unused)
{
    return *cause ? 0 : H5Ewalk2(stack, H5E_WALK_UPWARD, note_innermost, unused);
}

void ss_hdf5_enter(void)
{
    pthread_mutex_lock(&turn);
    /* After a close has failed on a full disk, HDF5's exit handler would crash. */
    H5dont_atexit();
    H5Eget_auto2(H5E_DEFAULT, &callers_handler, &callers_context);
    H5Eset_auto2(H5E_DEFAULT, note_failure, NULL);
    *cause = '\0';
}

void ss_hdf5_leave(void)
{
    /* A thread that ends with errors on record leaks them. */
    H5Eclear2(H5E_DEFAULT);
    H5Eset_auto2(H5E_DEFAULT, callers_handler, callers_context);
    pthread_mutex_unlock(&turn);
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

bool ss_hdf5_is_self_contained(hid_t creation_properties)
{
    if (H5Pget_layout(creation_properties) == H5D_VIRTUAL ||
        H5Pget_external_count(creation_properties) != 0)
        return false;
    int count = H5Pget_nfilters(creation_properties);
    for (int i = 0; i < count; i++) {
        H5Z_filter_t filter =
            H5Pget_filter2(creation_properties, (unsigned)i, NULL, NULL, NULL, 0, NULL, NULL);
        if (filter != H5Z_FILTER_SHUFFLE && filter != H5Z_FILTER_DEFLATE &&
            filter != H5Z_FILTER_FLETCHER32)
            return false;
    }
    return count >= 0;
}
