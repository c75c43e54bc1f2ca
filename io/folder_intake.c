#include "io/folder_intake.h"

#include <errno.h>
#include <ftw.h>
#include <string.h>
#include <sys/stat.h>

ss_status ss_intake_open(ss_intake *intake, const ss_output_folder *folder, ss_error *err)
{
    int cause = ENAMETOOLONG;
    if (snprintf(intake->path, sizeof intake->path, "%s/intake", folder->staging) < PATH_MAX)
        cause = mkdir(intake->path, 0777) == 0 ? 0 : errno;
    if (!cause)
        return SS_OK;
    intake->path[0] = '\0';
    return ss_fail(err, SS_EIO, "cannot write %s: %s", folder->path, strerror(cause));
}

ss_status ss_intake_move(const ss_intake *intake, const char *file, ss_output_folder *folder,
                         ss_error *err)
{
    char subfolder[NAME_MAX + 1], path[2 * PATH_MAX], bytes[BUFSIZ];
    const char *slash = strchr(file, '/');
    snprintf(subfolder, sizeof subfolder, "%.*s", slash ? (int)(slash - file) : 0, file);
    SS_TRY(ss_folder_begin_file(folder, slash ? subfolder : NULL, slash ? slash + 1 : file, err));
    snprintf(path, sizeof path, "%s/%s", intake->path, file);
    FILE *source = fopen(path, "rbe");
    for (size_t size; source && (size = fread(bytes, 1, sizeof bytes, source)) > 0;)
        fwrite(bytes, 1, size, folder->file);
    int cause = !source ? errno : ferror(source) ? EIO : 0;
    if (source)
        fclose(source);
    return cause ? ss_fail(err, SS_EIO, "cannot read %s: %s", path, strerror(cause)) : SS_OK;
}

static int remove_entry(const char *path, const struct stat *info, int kind, struct FTW *walk)
{
    (void)info, (void)kind, (void)walk;
    remove(path);
    return 0;
}

void ss_intake_remove(const ss_intake *intake)
{
    if (intake->path[0])
        nftw(intake->path, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}
