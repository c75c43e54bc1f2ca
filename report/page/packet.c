#include "report/page/packet.h"

#include "core/text/number.h"
#include "io/table/data.h"

#include <libdeflate.h>
#include <math.h>
#include <stdlib.h>

enum { DEFLATE_LEVEL = 7 };

ss_status ss_packet_open(ss_packet *packet, ss_error *err)
{
    *packet = (ss_packet){0};
    packet->json = open_memstream(&packet->text, &packet->length);
    return packet->json ? SS_OK : ss_fail_memory(err);
}

static char *to_base64(const uint8_t *bytes, size_t size, size_t *length)
{
    static const char digits[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=";
    enum { PADDING = 64 };
    *length = (size + 2) / 3 * 4;
    char *text = malloc(*length), *out = text;
    for (size_t i = 0; text && i < size; i += 3) {
        uint32_t group = 0;
        for (size_t k = 0; k < 3; k++)
            group = group << 8 | (i + k < size ? bytes[i + k] : 0U);
        for (size_t k = 0; k < 4; k++)
            *out++ = digits[i + k <= size ? group >> (18 - 6 * k) & 63 : PADDING];
    }
    return text;
}

static char *pack(const char *json, size_t *length)
{
    struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(DEFLATE_LEVEL);
    size_t room = libdeflate_zlib_compress_bound(NULL, *length);
    uint8_t *deflated = malloc(room);
    size_t size = compressor && deflated
                      ? libdeflate_zlib_compress(compressor, json, *length, deflated, room)
                      : 0;
    char *text = size > 0 ? to_base64(deflated, size, length) : NULL;
    free(deflated);
    libdeflate_free_compressor(compressor);
    return text;
}

ss_status ss_packet_close(ss_packet *packet, ss_error *err)
{
    bool failed = packet->failed || ferror(packet->json);
    failed |= fclose(packet->json) != 0;
    char *json = packet->text;
    packet->json = NULL;
    packet->text = failed || !json ? NULL : pack(json, &packet->length);
    free(json);
    return packet->text ? SS_OK : ss_fail_memory(err);
}

void ss_packet_text(ss_packet *packet, const char *before, const char *text)
{
    fputs_unlocked(before, packet->json);
    if (text)
        packet->failed |= !ss_json_write_text(text, packet->json);
    else
        fputs_unlocked("null", packet->json);
}

void ss_packet_real(ss_packet *packet, const char *before, double value, int decimals)
{
    char text[SS_NUMBER_BYTES] = "null";
    if (isfinite(value))
        ss_format_fixed(text, value, decimals);
    fputs_unlocked(before, packet->json);
    fputs_unlocked(text, packet->json);
}

void ss_packet_integer(ss_packet *packet, const char *before, int64_t value)
{
    char text[SS_NUMBER_BYTES];
    size_t length = ss_format_integer(text, value);
    for (; *before; before++)
        putc_unlocked(*before, packet->json);
    for (size_t i = 0; i < length; i++)
        putc_unlocked(text[i], packet->json);
}

ss_status ss_packet_of_table(const ss_table *table, ss_packet *packet, ss_error *err)
{
    SS_TRY(ss_packet_open(packet, err));
    for (size_t place = 0; place < ss_table_columns(table); place++) {
        const ss_column *column = ss_table_column(table, place);
        ss_packet_text(packet, place ? "]," : "{", column->name);
        fputs(":[", packet->json);
        for (size_t row = 0; row < ss_table_rows(table); row++)
            if (column->type == SS_COLUMN_TEXT)
                ss_packet_text(packet, row ? "," : "", ss_table_text(table, row, place));
            else
                ss_packet_real(packet, row ? "," : "", ss_table_number(table, row, place),
                               column->decimals + (column->percent ? 2 : 0));
    }
    fputs("]}", packet->json);
    return ss_packet_close(packet, err);
}

void ss_page_add_column(ss_table *table, const char *name, int decimals)
{
    ss_table_add_column(table, (ss_column){.name = name,
                                           .type = decimals ? SS_COLUMN_REAL : SS_COLUMN_INTEGER,
                                           .decimals = decimals});
}
