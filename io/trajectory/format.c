/* The list of trajectory formats, and opening a file with the one that matches. */
#include "io/trajectory/format.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { SIGNATURE_BYTES = 16 };

static const ss_trajectory_format *const formats[] = {
    &ss_rec_format, &ss_archive_format, &ss_jupedsim_format, &ss_text_trajectory_format};

/* Reading a signature would consume a pipe's data, so a pipe is always treated as text. */
static const ss_trajectory_format *recognise(const char *path)
{
    char start[SIGNATURE_BYTES] = "";
    struct stat info;
    FILE *file = stat(path, &info) == 0 && S_ISREG(info.st_mode) ? fopen(path, "rbe") : NULL;
    if (file) {
        start[fread(start, 1, sizeof start - 1, file)] = '\0';
        fclose(file);
    }
    const ss_trajectory_format *const *format = formats;
    while ((*format)->signature &&
           strncmp(start, (*format)->signature, strlen((*format)->signature)) != 0)
        format++;
    return *format;
}

ss_status ss_rows_open(ss_rows *rows, const char *path, const ss_trajectory_options *options,
                       ss_error *err)
{
    *rows = (ss_rows){.format = recognise(path), .path = path, .options = options};
    rows->state = calloc(1, rows->format->state_bytes);
    return rows->state ? rows->format->open(rows, err) : ss_fail_memory(err);
}

void ss_rows_close(ss_rows *rows)
{
    if (rows->state)
        rows->format->close(rows);
    free(rows->state);
    ss_map_release(rows->map);
    *rows = (ss_rows){0};
}
