#include "io/file/text.h"

#include "core/base/array.h"
#include "io/file/gzip.h"

#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { CHUNK_BYTES = 1 << 16, ENCODING_BYTES = 40 };

static ss_status refuse_size(const char *path, size_t most_bytes, ss_error *err)
{
    bool small = most_bytes >> 20 == 0;
    return ss_fail(err, SS_EINPUT, "%s: the file is larger than the limit of %zu %s", path,
                   most_bytes >> (small ? 10 : 20), small ? "KiB" : "MiB");
}

/* Doubles the capacity up to the limit, so that an endless pipe cannot exhaust memory. */
static bool make_room(ss_text *text, size_t *capacity, size_t needed, size_t most_bytes)
{
    if (text->bytes && needed <= *capacity)
        return true;
    size_t doubled = 2 * *capacity < most_bytes ? 2 * *capacity : most_bytes;
    *capacity = needed > doubled ? needed : doubled;
    char *bytes = realloc(text->bytes, *capacity + 1); /* and a NUL */
    if (bytes)
        text->bytes = bytes;
    return bytes != NULL;
}

static ss_status read_stream(gzFile file, const char *path, size_t most_bytes, ss_text *text,
                             ss_error *err)
{
    struct stat info;
    size_t capacity = 0, expected = 0;
    if (stat(path, &info) == 0 && S_ISREG(info.st_mode))
        expected = (size_t)info.st_size;
    if (expected > most_bytes)
        return refuse_size(path, most_bytes, err);
    for (bool more = true; more;) {
        size_t wanted = text->length < expected ? expected - text->length + 1 : CHUNK_BYTES;
        if (!make_room(text, &capacity, text->length + wanted, most_bytes))
            return ss_fail_memory(err);
        size_t got = 0;
        SS_TRY(ss_gzip_read(file, path, text->bytes + text->length, wanted, &got, err));
        text->length += got;
        if (text->length > most_bytes)
            return refuse_size(path, most_bytes, err);
        more = got == wanted;
    }
    text->bytes[text->length] = '\0';
    return SS_OK;
}

/* Detects UTF-16 or UTF-32 by the byte-order mark, or by the zero bytes in leading ASCII text. */
static const char *wide_encoding(const ss_text *text)
{
    static const struct {
        const char *name, *start; /* in `start`, '0' is a zero and 'a' any ASCII text */
    } signatures[] = {{"UTF-32LE", "\xff\xfe"
                                   "00"},
                      {"UTF-32BE", "00\xfe\xff"},
                      {"UTF-16LE", "\xff\xfe"},
                      {"UTF-16BE", "\xfe\xff"},
                      {"UTF-32LE", "a000a000"},
                      {"UTF-32BE", "000a000a"},
                      {"UTF-16LE", "a0a0"},
                      {"UTF-16BE", "0a0a"}};
    char start[9] = "";
    for (size_t i = 0; i < sizeof start - 1 && i < text->length; i++) {
        unsigned char byte = (unsigned char)text->bytes[i];
        start[i] = (char)(byte == 0 ? '0' : byte >= '\t' && byte <= '~' ? 'a' : byte);
    }
    for (size_t i = 0; i < SS_COUNT(signatures); i++)
        if (strncmp(start, signatures[i].start, strlen(signatures[i].start)) == 0)
            return signatures[i].name;
    return NULL;
}

/* The encoding that an XML declaration names, unless that is one of Unicode's. */
static bool declared_encoding(const ss_text *text, char name[ENCODING_BYTES])
{
    const char *declaration = strstr(text->bytes, "<?xml ");
    const char *end = declaration ? strstr(declaration, "?>") : NULL;
    const char *key = end ? strstr(declaration, "encoding") : NULL;
    return key && key < end && sscanf(key, "encoding =%*[ \"']%39[A-Za-z0-9_.-]", name) == 1 &&
           strncasecmp(name, "UTF", 3) != 0;
}

static ss_status convert(const char *path, const char *encoding, ss_text *text, ss_error *err)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return ss_fail(err, SS_EINPUT, "%s:1: unknown encoding '%s'; save the file as UTF-8", path,
                       encoding);
    size_t unread = text->length, room = 3 * text->length; /* no byte grows to more than three */
    char *converted = malloc(room + 1), *from = text->bytes, *to = converted;
    bool whole = converted && iconv(converter, &from, &unread, &to, &room) != (size_t)-1;
    iconv_close(converter);
    if (!converted)
        return ss_fail_memory(err);
    free(text->bytes);
    *to = '\0';
    *text = (ss_text){converted, (size_t)(to - converted)};
    if (!whole)
        return ss_fail(err, SS_EINPUT, "%s:%zu: the text is not valid %s; save the file as UTF-8",
                       path, ss_text_line_at(text, text->length), encoding);
    return SS_OK;
}

size_t ss_utf8_length(const char *character)
{
    const unsigned char *at = (const unsigned char *)character;
    if (at[0] < 0x80)
        return at[0] != 0;
    if (at[0] < 0xc2 || at[0] > 0xf4)
        return 0;
    unsigned lowest = at[0] == 0xe0 ? 0xa0 : at[0] == 0xf0 ? 0x90 : 0x80;
    unsigned highest = at[0] == 0xed ? 0x9f : at[0] == 0xf4 ? 0x8f : 0xbf;
    if (at[1] < lowest || at[1] > highest)
        return 0;
    size_t length = at[0] < 0xe0 ? 2 : at[0] < 0xf0 ? 3 : 4;
    for (size_t i = 2; i < length; i++)
        if ((at[i] & 0xc0) != 0x80)
            return 0;
    return length;
}

static size_t valid_length(const ss_text *text)
{
    const char *at = text->bytes;
    for (size_t length; (length = ss_utf8_length(at)) != 0;)
        at += length;
    return (size_t)(at - text->bytes);
}

/* Drops the byte-order mark and ends every line in \n alone. */
static void normalise(ss_text *text)
{
    const char *from = text->bytes, *end = from + text->length;
    char *to = text->bytes;
    while (strncmp(from, "\xef\xbb\xbf", 3) == 0)
        from += 3;
    if (from == to && !memchr(from, '\r', text->length))
        return;
    while (from < end) {
        size_t returns = strspn(from, "\r");
        if (returns == 0) {
            *to++ = *from++;
            continue;
        }
        from += returns;
        /* CR CR LF is one line end that was converted twice. */
        for (; *from != '\n' && returns > 0; returns--)
            *to++ = '\n';
    }
    *to = '\0';
    text->length = (size_t)(to - text->bytes);
}

static ss_status decode(const char *path, ss_text *text, ss_error *err)
{
    char declared[ENCODING_BYTES];
    const char *encoding = wide_encoding(text);
    if (!encoding && declared_encoding(text, declared) && valid_length(text) < text->length)
        encoding = declared;
    if (encoding)
        SS_TRY(convert(path, encoding, text, err));
    normalise(text);
    size_t valid = valid_length(text);
    if (valid == text->length)
        return SS_OK;
    size_t line = ss_text_line_at(text, valid);
    if (strncmp(text->bytes, "\x1f\x8b", 2) == 0 || strncmp(text->bytes, "PK\x03\x04", 4) == 0)
        return ss_fail(err, SS_EINPUT, "%s: the file is compressed; unpack it first", path);
    if (strlen(text->bytes) < text->length)
        return ss_fail(err, SS_EINPUT, "%s:%zu: this is binary data, not text", path, line);
    return ss_fail(err, SS_EINPUT, "%s:%zu: byte 0x%02X is not UTF-8; save the file as UTF-8", path,
                   line, (unsigned char)text->bytes[valid]);
}

ss_status ss_text_read(const char *path, size_t most_bytes, ss_text *text, ss_error *err)
{
    *text = (ss_text){0};
    gzFile file = NULL;
    SS_TRY(ss_gzip_open(path, &file, err));
    ss_status status = read_stream(file, path, most_bytes, text, err);
    gzclose(file);
    if (status == SS_OK)
        status = decode(path, text, err);
    if (status != SS_OK)
        ss_text_free(text);
    return status;
}

void ss_text_free(ss_text *text)
{
    free(text->bytes);
    *text = (ss_text){0};
}

size_t ss_text_line_at(const ss_text *text, size_t offset)
{
    size_t line = 1;
    for (size_t i = 0; i < offset && i < text->length; i++)
        line += text->bytes[i] == '\n';
    return line;
}

char *ss_trim(char *text)
{
    for (size_t length = strlen(text); length > 0 && strchr(" \t", text[length - 1]);)
        text[--length] = '\0';
    return text + strspn(text, " \t");
}

char *ss_lines_next(ss_lines *lines)
{
    char *line = lines->rest;
    if (!*line)
        return NULL;
    lines->rest = strchrnul(line, '\n');
    if (*lines->rest)
        *lines->rest++ = '\0';
    lines->number++;
    return line;
}
