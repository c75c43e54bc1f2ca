#include "io/file/gzip.h"

#include <errno.h>
#include <string.h>

ss_status ss_gzip_open(const char *path, gzFile *file, ss_error *err)
{
    errno = ENOMEM;
    *file = gzopen(path, "rbe");
    return *file ? SS_OK : ss_fail(err, SS_EIO, "cannot read %s: %s", path, strerror(errno));
}

ss_status ss_gzip_read(gzFile file, const char *path, char *bytes, size_t wanted, size_t *got,
                       ss_error *err)
{
    *got = gzfread(bytes, 1, wanted, file);
    int code = Z_OK, cause = errno;
    gzerror(file, &code);
    if (code == Z_OK)
        return SS_OK;
    if (code == Z_MEM_ERROR)
        return ss_fail_memory(err);
    if (code == Z_ERRNO)
        return ss_fail(err, SS_EIO, "cannot read %s: %s", path, strerror(cause));
    return ss_fail(err, SS_EINPUT, "%s: the compressed data is %s", path,
                   code == Z_BUF_ERROR ? "cut short" : "damaged");
}
