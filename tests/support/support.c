#include "tests/support/support.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct kept_text {
    struct kept_text *next;
    char bytes[];
} kept_text;

static kept_text *kept;
static const char *scratch;
static pid_t scratch_owner;

static char *keep(size_t length)
{
    kept_text *text = calloc(1, sizeof *text + length + 1);
    if (!text)
        abort();
    text->next = kept;
    kept = text;
    return text->bytes;
}

SS_PRINTF(1, 0) static const char *format_list(const char *format, va_list args)
{
    va_list again;
    va_copy(again, args);
    size_t length = (size_t)vsnprintf(NULL, 0, format, again);
    va_end(again);
    char *text = keep(length);
    vsnprintf(text, length + 1, format, args);
    return text;
}

const char *ss_test_format(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    const char *text = format_list(format, args);
    va_end(args);
    return text;
}

bool ss_test_contains(const char *text, const char *part)
{
    return text && strstr(text, part);
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *walk)
{
    (void)about, (void)kind, (void)walk;
    return remove(path);
}

static void remove_scratch(void)
{
    if (getpid() == scratch_owner) /* and not a child that the test forked */
        nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

static const char *scratch_folder(void)
{
    if (scratch)
        return scratch;
    const char *parent = getenv("TMPDIR");
    char pattern[4096];
    snprintf(pattern, sizeof pattern, "%s/steerspace-test-XXXXXX", parent ? parent : "/tmp");
    cr_assert(mkdtemp(pattern), "cannot create %s: %s", pattern, strerror(errno));
    scratch = ss_test_format("%s", pattern);
    scratch_owner = getpid();
    atexit(remove_scratch);
    return scratch;
}

const char *ss_test_path(const char *name)
{
    return name[0] == '/' ? name : ss_test_format("%s/%s", scratch_folder(), name);
}

const char *ss_test_write_bytes(const char *name, const void *bytes, size_t size)
{
    const char *path = ss_test_path(name);
    FILE *file = fopen(path, "wb");
    cr_assert(file, "cannot create %s: %s", path, strerror(errno));
    size_t written = fwrite(bytes, 1, size, file);
    cr_assert(fclose(file) == 0 && written == size, "cannot write %s", path);
    return path;
}

const char *ss_test_write(const char *name, const char *text)
{
    return ss_test_write_bytes(name, text, strlen(text));
}

static const char *read_and_close(FILE *file, size_t *size)
{
    fseek(file, 0, SEEK_END);
    size_t length = (size_t)ftell(file);
    rewind(file);
    char *bytes = keep(length);
    size_t got = fread(bytes, 1, length, file);
    fclose(file);
    cr_assert_eq(got, length);
    if (size)
        *size = length;
    return bytes;
}

const char *ss_test_read(const char *name, size_t *size)
{
    FILE *file = fopen(ss_test_path(name), "rb");
    cr_assert(file, "cannot read %s: %s", name, strerror(errno));
    return read_and_close(file, size);
}

bool ss_test_exists(const char *name)
{
    return access(ss_test_path(name), F_OK) == 0;
}

bool ss_test_same_bytes(const char *name, const char *other)
{
    size_t size = 0, other_size = 0;
    const char *bytes = ss_test_read(name, &size), *other_bytes = ss_test_read(other, &other_size);
    return size == other_size && memcmp(bytes, other_bytes, size) == 0;
}

size_t ss_test_file_count(void)
{
    DIR *folder = opendir(scratch_folder());
    if (!folder)
        abort();
    size_t count = 0;
    while (readdir(folder))
        count++;
    closedir(folder);
    return count - 2; /* "." and ".." */
}

const char *ss_test_data(const char *name)
{
    const char *folder = getenv("STEERSPACE_DATA");
    if (!folder || !*folder)
        cr_skip_test("STEERSPACE_DATA is not set");
    return ss_test_format("%s/%s", folder, name);
}

static ss_test_result run_shell(const char *command)
{
    const char *script = ss_test_format("cd '%s' || exit 127\nPATH='%s':$PATH\n%s",
                                        scratch_folder(), SS_BUILD_DIR, command);
    FILE *out = tmpfile(), *err = tmpfile();
    cr_assert(out && err);
    pid_t child = fork();
    if (child == 0) {
        dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
        dup2(fileno(out), STDOUT_FILENO);
        dup2(fileno(err), STDERR_FILENO);
        /* A program that hangs fails its test, and does not block the other tests. */
        execlp("timeout", "timeout", "-s", "KILL", "600", "/bin/sh", "-c", script, (char *)NULL);
        _exit(127);
    }
    int ending = 0;
    cr_assert(child > 0 && waitpid(child, &ending, 0) == child, "cannot run %s", command);
    ss_test_result result = {WIFEXITED(ending) ? WEXITSTATUS(ending) : 128 + WTERMSIG(ending),
                             read_and_close(out, NULL), read_and_close(err, NULL)};
    cr_assert(!ss_test_contains(result.err, "Sanitizer") &&
                  !ss_test_contains(result.err, ": runtime error: "),
              "%s\n%s", command, result.err);
    return result;
}

ss_test_result ss_test_run(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    const char *command = format_list(format, args);
    va_end(args);
    return run_shell(command);
}

const char *ss_test_run_ok(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    const char *command = format_list(format, args);
    va_end(args);
    ss_test_result result = run_shell(command);
    cr_assert_eq(result.status, 0, "%s: exit %d\n%s", command, result.status, result.err);
    return result.out;
}

/* The first of the `ends` characters that stands outside quotes, or the NUL. */
static const char *csv_skip(const char *at, const char *ends)
{
    for (bool quoted = false; *at && (quoted || !strchr(ends, *at)); at++)
        quoted ^= *at == '"';
    return at;
}

static const char *csv_next_line(const char *line)
{
    const char *end = csv_skip(line, "\n");
    return *end ? end + 1 : end;
}

/* NULL if the line has too few fields. */
static const char *csv_field(const char *line, size_t column)
{
    for (; column > 0; column--) {
        line = csv_skip(line, ",\n");
        if (*line++ != ',')
            return NULL;
    }
    const char *end = csv_skip(line, ",\n");
    char *text = keep((size_t)(end - line)), *to = text;
    bool quoted = *line == '"';
    for (const char *from = line + quoted; from < end - quoted; from += 1 + (*from == '"'))
        *to++ = *from;
    return text;
}

static size_t csv_column(const char *csv, const char *name)
{
    size_t column = 0;
    const char *heading = NULL;
    while ((heading = csv_field(csv, column)) && strcmp(heading, name) != 0)
        column++;
    cr_assert(heading, "no column '%s' in:\n%.500s", name, csv);
    return column;
}

size_t ss_test_csv_rows(const char *csv)
{
    size_t rows = 0;
    for (const char *line = csv_next_line(csv); *line; line = csv_next_line(line))
        rows++;
    return rows;
}

const char *ss_test_csv_cell(const char *csv, size_t row, const char *column)
{
    const char *line = csv;
    for (size_t i = 0; i <= row; i++)
        line = csv_next_line(line);
    const char *text = *line ? csv_field(line, csv_column(csv, column)) : NULL;
    cr_assert(text, "no row %zu in:\n%.500s", row, csv);
    return text ? text : "";
}

double ss_test_csv_number(const char *csv, size_t row, const char *column)
{
    const char *text = ss_test_csv_cell(csv, row, column);
    char *end = NULL;
    double value = strtod(text, &end);
    cr_assert(!*end, "'%s' in column '%s' is not a number", text, column);
    return *text ? value : NAN;
}

size_t ss_test_csv_find(const char *csv, const char *column, const char *value)
{
    size_t place = csv_column(csv, column), row = 0;
    for (const char *line = csv_next_line(csv); *line; line = csv_next_line(line), row++) {
        const char *text = csv_field(line, place);
        if (text && strcmp(text, value) == 0)
            return row;
    }
    cr_assert_fail("no row has %s '%s' in:\n%.500s", column, value, csv);
    return row;
}
