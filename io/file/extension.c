#include "io/file/extension.h"

#include "core/base/array.h"

#include <string.h>
#include <strings.h>

bool ss_has_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, extension) == 0;
}

ss_status ss_check_extension(const char *path, const char *extension, const char *what,
                             ss_error *err)
{
    /* A format's usual extension, and another that it has. */
    static const char *const formats[][2] = {
        {".html", ".htm"}, {".h5", ".hdf5"}, {".jpg", ".jpeg"}, {".sqlite", ".db"}, {".png"},
        {".svg"},          {".pdf"},         {".gif"},          {".mp4"},           {".webm"},
        {".csv"},          {".json"},        {".ndjson"},       {".xml"},           {".rec"},
        {".xlsx"},         {".npz"},         {".zip"},          {".tex"},           {".model"}};
    for (size_t i = 0; i < SS_COUNT(formats); i++)
        if (strcmp(formats[i][0], extension) != 0 &&
            (ss_has_extension(path, formats[i][0]) ||
             (formats[i][1] && ss_has_extension(path, formats[i][1]))))
            return ss_fail(err, SS_EUSAGE, "%s: this is written as %s, so end its name in %s", path,
                           what, extension);
    return SS_OK;
}
