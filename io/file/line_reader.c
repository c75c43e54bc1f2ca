#include "io/file/line_reader.h"

#include "core/base/limits.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { SNIFFED_BYTES = 64 };

static ss_status refill(ss_line_reader *reader, ss_error *err)
{
    size_t kept = reader->end - reader->begin, wanted = SS_LINE_BUFFER_BYTES - kept, got = 0;
    if (wanted == 0)
        return ss_fail(err, SS_EINPUT, "%s:%zu: the line is longer than the limit of %d bytes",
                       reader->path, reader->number + 1, SS_MAX_LINE_BYTES);
    memmove(reader->buffer, reader->buffer + reader->begin, kept);
    ss_status status = SS_OK;
    if (reader->file) {
        status = ss_gzip_read(reader->file, reader->path, reader->buffer + kept, wanted, &got, err);
    } else {
        size_t left = reader->whole.length - reader->taken;
        got = left < wanted ? left : wanted;
        memcpy(reader->buffer + kept, reader->whole.bytes + reader->taken, got);
        reader->taken += got;
    }
    reader->begin = 0;
    reader->end = kept + got;
    reader->at_end = got < wanted;
    reader->buffer[reader->end] = '\0';
    return status;
}

/* UTF-16, UTF-32 and binary files have a zero byte or a byte-order mark near the start. */
static bool is_plain(const ss_line_reader *reader)
{
    return !memchr(reader->buffer, 0, reader->end < SNIFFED_BYTES ? reader->end : SNIFFED_BYTES) &&
           (unsigned char)*reader->buffer < 0xfe;
}

ss_status ss_line_reader_open(ss_line_reader *reader, const char *path, ss_error *err)
{
    *reader = (ss_line_reader){.path = path, .buffer = malloc(SS_LINE_BUFFER_BYTES + 1)};
    if (!reader->buffer)
        return ss_fail_memory(err);
    struct stat info;
    if (stat(path, &info) == 0 && S_ISREG(info.st_mode)) {
        SS_TRY(ss_gzip_open(path, &reader->file, err));
        SS_TRY(refill(reader, err));
        if (is_plain(reader))
            return SS_OK;
        gzclose(reader->file);
        reader->file = NULL;
    }
    ss_line_reader_rewind(reader);
    return ss_text_read(path, SS_MAX_TEXT_BYTES, &reader->whole, err);
}

static ss_status fill_if_empty(ss_line_reader *reader, ss_error *err)
{
    return reader->begin == reader->end && !reader->at_end ? refill(reader, err) : SS_OK;
}

ss_status ss_line_reader_peek(ss_line_reader *reader, const char **start, ss_error *err)
{
    *start = reader->buffer;
    return fill_if_empty(reader, err);
}

ss_status ss_line_reader_bytes(ss_line_reader *reader, size_t most, const char **bytes,
                               size_t *count, ss_error *err)
{
    SS_TRY(fill_if_empty(reader, err));
    *bytes = reader->buffer + reader->begin;
    *count = reader->end - reader->begin < most ? reader->end - reader->begin : most;
    reader->begin += *count;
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
    while (reader->begin + length + 3 > reader->end && !reader->at_end) {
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
    if (reader->file)
        gzrewind(reader->file);
    reader->at_end = false;
    reader->taken = reader->number = reader->begin = reader->end = 0;
    *reader->buffer = '\0';
}

void ss_line_reader_close(ss_line_reader *reader)
{
    if (reader->file)
        gzclose(reader->file);
    ss_text_free(&reader->whole);
    free(reader->buffer);
    *reader = (ss_line_reader){0};
}
