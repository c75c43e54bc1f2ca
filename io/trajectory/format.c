/* The list of trajectory formats, and opening a file with the one that matches. */
#include "io/trajectory/format.h"

#include "core/base/array.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { SIGNATURE_BYTES = 16 };

static const ss_trajectory_format *const binary_formats[] = {&ss_rec_format, &ss_archive_format,
                                                             &ss_jupedsim_format};
static const ss_trajectory_format *const text_formats[] = {
    &ss_sumo_format, &ss_trajnet_format, &ss_vadere_format, &ss_text_trajectory_format};

static bool is_regular(const char *path)
{
    struct stat info;
    return stat(path, &info) == 0 && S_ISREG(info.st_mode);
}

/* Reading a signature would consume a pipe's data, so a pipe is always treated as text. */
static ss_status recognise_binary(ss_rows *rows, ss_error *err)
{
    char start[SIGNATURE_BYTES] = "";
    gzFile file = NULL;
    if (!is_regular(rows->path) || ss_gzip_open(rows->path, &file, NULL) != SS_OK)
        return SS_OK;
    gzfread(start, 1, sizeof start - 1, file);
    bool is_packed = !gzdirect(file);
    gzclose(file);
    for (size_t i = 0; i < SS_COUNT(binary_formats); i++)
        if (strncmp(start, binary_formats[i]->signature, strlen(binary_formats[i]->signature)) == 0)
            rows->format = binary_formats[i];
    if (rows->format && is_packed)
        return ss_fail_rows(rows, err, "only text is read from gzip; unpack this file first");
    return SS_OK;
}

static ss_status recognise_text(ss_rows *rows, ss_error *err)
{
    const char *start = NULL;
    SS_TRY(ss_line_reader_open(&rows->lines, rows->path, err));
    SS_TRY(ss_line_reader_peek(&rows->lines, &start, err));
    start += strspn(start, "\xef\xbb\xbf \t\r\n");
    const ss_trajectory_format *const *format = text_formats;
    while ((*format)->recognises && !(*format)->recognises(start))
        format++;
    rows->format = *format;
    return SS_OK;
}

bool ss_is_marked_trajectory(const char *path)
{
    ss_rows rows = {.path = path};
    bool is = is_regular(path) && recognise_text(&rows, NULL) == SS_OK && rows.format->recognises;
    ss_rows_close(&rows);
    return is;
}

ss_status ss_rows_open(ss_rows *rows, const char *path, const ss_trajectory_options *options,
                       ss_error *err)
{
    *rows = (ss_rows){.path = path, .options = options};
    SS_TRY(recognise_binary(rows, err));
    if (!rows->format)
        SS_TRY(recognise_text(rows, err));
    rows->state = calloc(1, rows->format->state_bytes);
    return rows->state ? rows->format->open(rows, err) : ss_fail_memory(err);
}

void ss_rows_close(ss_rows *rows)
{
    if (rows->state && rows->format->close)
        rows->format->close(rows);
    free(rows->state);
    ss_line_reader_close(&rows->lines);
    ss_labels_free(&rows->labels.ids);
    ss_labels_free(&rows->labels.runs);
    ss_map_release(rows->map);
    *rows = (ss_rows){0};
}
