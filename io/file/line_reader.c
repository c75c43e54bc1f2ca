#include "io/file/line_reader.h"

#include "core/base/limits.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { SNIFFED_BYTES = 64 };

/* UTF-16, UTF-32 and binary files have a zero byte or a byte-order mark near the start. */
static bool is_plain(FILE *file)
{
    unsigned char start[SNIFFED_BYTES] = {0};
    size_t size = fread(start, 1, sizeof start, file);
    bool plain = !ferror(file) && !memchr(start, 0, size) && start[0] < 0xfe;
    return fseek(file, 0, SEEK_SET) == 0 && plain;
}

ss_status ss_line_reader_open(ss_line_reader *reader, const char *path, ss_error *err)
{
    *reader = (ss_line_reader){.path = path, .buffer = malloc(SS_LINE_BUFFER_BYTES + 1)};
    if (!reader->buffer)
        return ss_fail_memory(err);
    *reader->buffer = '\0';
    struct stat info;
    if (stat(path, &info) == 0 && S_ISREG(info.st_mode) && (reader->file = fopen(path, "rbe"))) {
        if (is_plain(reader->file))
            return SS_OK;
        fclose(reader->file);
        reader->file = NULL;
    }
    SS_TRY(ss_text_read(path, SS_MAX_TEXT_BYTES, &reader->whole, err));
    reader->file = fmemopen(reader->whole.bytes, reader->whole.length, "r");
    return reader->file ? SS_OK : ss_fail_memory(err);
}

static ss_status refill(ss_line_reader *reader, ss_error *err)
{
    size_t kept = reader->end - reader->begin;
    if (kept == SS_LINE_BUFFER_BYTES)
        return ss_fail(err, SS_EINPUT, "%s:%zu: the line is longer than the limit of %d bytes",
                       reader->path, reader->number + 1, SS_MAX_LINE_BYTES);
    memmove(reader->buffer, reader->buffer + reader->begin, kept);
    reader->begin = 0;
    reader->end = kept + fread(reader->buffer + kept, 1, SS_LINE_BUFFER_BYTES - kept, reader->file);
    reader->buffer[reader->end] = '\0';
    if (ferror(reader->file))
        return ss_fail(err, SS_EIO, "cannot read %s: %s", reader->path, strerror(errno));
    return SS_OK;
}

/* CR CR LF is one line end that was converted twice. */
static size_t line_end_length(const char *end)
{
    if (*end != '\r')
        return *end == '\n';
    return end[1] == '\n' ? 2 : end[1] == '\r' && end[2] == '\n' ? 3 : 1;
}

ss_status ss_line_reader_next(ss_line_reader *reader, char **line, ss_error *err)
{
    size_t length = strcspn(reader->buffer + reader->begin, "\r\n");
    while (reader->begin + length + 3 > reader->end && !feof(reader->file)) {
        SS_TRY(refill(reader, err));
        length = strcspn(reader->buffer, "\r\n");
    }
    *line = NULL;
    if (reader->begin == reader->end)
        return SS_OK;
    char *start = reader->buffer + reader->begin;
    reader->number++;
    if (!start[length] && reader->begin + length < reader->end)
        return ss_fail(err, SS_EINPUT, "%s:%zu: this is binary data, not text", reader->path,
                       reader->number);
    reader->begin += length + line_end_length(start + length);
    start[length] = '\0';
    while (*start == '\xef' && strncmp(start, "\xef\xbb\xbf", 3) == 0)
        start += 3;
    *line = start;
    return SS_OK;
}

void ss_line_reader_rewind(ss_line_reader *reader)
{
    rewind(reader->file);
    reader->number = reader->begin = reader->end = 0;
    *reader->buffer = '\0';
}

void ss_line_reader_close(ss_line_reader *reader)
{
    if (reader->file)
        fclose(reader->file);
    ss_text_free(&reader->whole);
    free(reader->buffer);
    *reader = (ss_line_reader){0};
}
