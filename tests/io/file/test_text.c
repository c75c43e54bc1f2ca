#include "core/base/array.h"
#include "io/file/text.h"
#include "tests/support/support.h"

typedef struct sample {
    const char *bytes;
    size_t size;
    const char *expected;
} sample;

#define SAMPLE(bytes, expected)                                                                    \
    {                                                                                              \
        bytes, sizeof(bytes) - 1, expected                                                         \
    }

Test(text, every_encoding_and_line_end_gives_the_same_text)
{
    const char *clean = "xyé\nz\n";
    const sample samples[] = {
        SAMPLE("xyé\nz\n", clean),
        SAMPLE("\xef\xbb\xbfxyé\r\nz\r\n", clean),
        SAMPLE("xyé\rz\r", clean),
        SAMPLE("xyé\r\r\nz\r\r\n", clean),
        SAMPLE("\xff\xfex\0y\0\xe9\0\r\0\n\0z\0\n\0", clean),
        SAMPLE("\xfe\xff\0x\0y\0\xe9\0\n\0z\0\n", clean),
        SAMPLE("x\0y\0\xe9\0\n\0z\0\n\0", clean),
        SAMPLE("\xff\xfe\0\0x\0\0\0y\0\0\0\xe9\0\0\0\n\0\0\0z\0\0\0\n\0\0\0", clean),
        SAMPLE("\0\0\0x\0\0\0y\0\0\0\xe9\0\0\0\n\0\0\0z\0\0\0\n", clean),
        SAMPLE("<?xml encoding='ISO-8859-1'?>\xe9", "<?xml encoding='ISO-8859-1'?>é"),
        SAMPLE("", "")};
    for (size_t i = 0; i < SS_COUNT(samples); i++) {
        ss_text text;
        const char *path = ss_test_write_bytes("in.txt", samples[i].bytes, samples[i].size);
        SS_ASSERT_OK(ss_text_read(path, 100, &text, &err));
        cr_expect_str_eq(text.bytes, samples[i].expected, "sample %zu", i);
        cr_expect_eq(text.length, strlen(samples[i].expected));
        ss_text_free(&text);
    }
}

Test(text, what_is_not_text_is_refused_with_its_line)
{
    const sample samples[] = {
        SAMPLE("one\r\ntwo\r\ncaf\xe9\n", "in.txt:3: byte 0xE9 is not UTF-8"),
        SAMPLE("overlong \xc0\xaf", "in.txt:1: byte 0xC0"),
        SAMPLE("\nsurrogate \xed\xa0\x80", "in.txt:2: byte 0xED"),
        SAMPLE("cut short \xe2\x82", "in.txt:1: byte 0xE2"),
        SAMPLE("one\ntwo\0", "in.txt:2: this is binary data"),
        SAMPLE("\xff\xfex\0\n\0\x00\xd8y\0", "in.txt:2: the text is not valid UTF-16LE"),
        SAMPLE("\x1f\x8b\x08\0", "compressed data is cut short"),
        SAMPLE("this line is longer than the limit of forty bytes", "larger than the limit")};
    for (size_t i = 0; i < SS_COUNT(samples); i++) {
        ss_text text;
        ss_error err = {""};
        const char *path = ss_test_write_bytes("in.txt", samples[i].bytes, samples[i].size);
        cr_expect_eq(ss_text_read(path, 40, &text, &err), SS_EINPUT);
        SS_EXPECT_CONTAINS(err.message, samples[i].expected);
        cr_expect_null(text.bytes);
    }
}

Test(text, a_folder_or_missing_file_is_named)
{
    ss_text text;
    ss_error err = {""};
    cr_expect_eq(ss_text_read(ss_test_path("absent.json"), 100, &text, &err), SS_EIO);
    SS_EXPECT_CONTAINS(err.message, "absent.json: No such file");
    cr_expect_eq(ss_text_read(ss_test_path("."), 100, &text, &err), SS_EIO);
    SS_EXPECT_CONTAINS(err.message, "Is a directory");
}

Test(text, lines_are_numbered_with_the_empty_ones)
{
    char bytes[] = "a\n\nb";
    ss_lines lines = {.rest = bytes};
    const char *const expected[] = {"a", "", "b"};
    for (size_t i = 0; i < SS_COUNT(expected); i++) {
        const char *line = ss_lines_next(&lines);
        cr_expect_str_eq(line, expected[i]);
        cr_expect_eq(lines.number, i + 1);
    }
    cr_expect_null(ss_lines_next(&lines));
}
