#include "core/base/arguments.h"
#include "io/table/data.h"
#include "io/table/text.h"

#include <errno.h>
#include <string.h>

ss_status ss_table_write(const ss_table *table, ss_table_format format, FILE *stream, ss_error *err)
{
    SS_NEED(table);
    SS_NEED(stream);
    if (format != SS_TABLE_ALIGNED && format != SS_TABLE_CSV && format != SS_TABLE_JSON)
        return ss_fail(err, SS_EUSAGE, "%d is not a table format", (int)format);
    bool had_memory = true;
    errno = 0;
    flockfile(stream);
    if (format == SS_TABLE_CSV)
        ss_table_write_csv(table, stream);
    else if (format == SS_TABLE_JSON)
        had_memory = ss_table_write_json(table, stream);
    else
        had_memory = ss_table_write_text(table, stream);
    funlockfile(stream);
    if (!had_memory)
        return ss_fail_memory(err);
    if (fflush(stream) != 0 || ferror(stream))
        return ss_fail(err, SS_EIO, "cannot write the table: %s", strerror(errno ? errno : EIO));
    return SS_OK;
}
