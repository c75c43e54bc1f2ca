#include "io/file/relative_path.h"

#include <stdlib.h>
#include <string.h>

char *ss_path_beside(const char *file, const char *name)
{
    const char *slash = name[0] == '/' ? NULL : strrchr(file, '/');
    size_t folder = slash ? (size_t)(slash - file) + 1 : 0, length = strlen(name) + 1;
    char *path = malloc(folder + length);
    if (path)
        memcpy((char *)memcpy(path, file, folder) + folder, name, length);
    return path;
}
