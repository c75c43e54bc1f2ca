#include "report/page/page.h"

#include "core/base/array.h"
#include "core/base/builtin.h"

#include <stdlib.h>
#include <string.h>

static bool is_page_file(const ss_builtin *file, const char *extension)
{
    const char *dot = strrchr(file->path, '.');
    return strncmp(file->path, "page/", strlen("page/")) == 0 && dot && strcmp(dot, extension) == 0;
}

/* Concatenates the files. The scripts become one module, so their import lines are dropped. */
static void join_files(FILE *page, const char *extension)
{
    for (const ss_builtin *file = ss_builtins; file->path; file++)
        for (const char *line = file->text; is_page_file(file, extension) && *line;) {
            size_t length = strcspn(line, "\n");
            if (strncmp(line, "import ", strlen("import ")) != 0)
                fprintf(page, "%.*s\n", (int)length, line);
            line += length + (line[length] == '\n');
        }
}

static ss_table *about_table(const ss_page_subject *subject)
{
    static const ss_column columns[] = {
        {.name = "kind"}, {.name = "file"}, {.name = "scenario"}, {.name = "version"}};
    const char *slash = strrchr(subject->path, '/');
    ss_table *table = ss_table_create(columns, SS_COUNT(columns));
    ss_table_put_text(table, subject->is_study ? "study" : "replay");
    ss_table_put_text(table, slash ? slash + 1 : subject->path);
    ss_table_put_text(table, subject->scenario);
    ss_table_put_text(table, ss_version());
    return table;
}

static ss_table *rules_table(const ss_rules *rules)
{
    static const ss_column columns[] = {{.name = "name"}, {.name = "about"}};
    ss_table *table = ss_table_create(columns, SS_COUNT(columns));
    for (size_t rule = 0; rule < ss_rules_count(rules); rule++) {
        ss_table_put_text(table, ss_rules_name(rules, rule));
        ss_table_put_text(table, ss_rules_about(rules, rule));
    }
    return table;
}

ss_status ss_page_begin(FILE *page, const ss_page_subject *subject, ss_error *err)
{
    fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
          "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
          "script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:\">\n"
          "<link rel=\"icon\" href=\"data:,\">\n<title>steerspace</title>\n<style>\n",
          page);
    join_files(page, ".css");
    fputs("</style>\n<script type=\"module\">\n", page);
    join_files(page, ".js");
    fputs("</script>\n</head>\n<body>\n<noscript><p>This page needs JavaScript.</p></noscript>\n"
          "<div id=\"packets\" hidden>\n",
          page);
    SS_TRY(ss_page_take_table(page, "about", about_table(subject), err));
    return ss_page_take_table(page, "rules", rules_table(subject->rules), err);
}

void ss_page_add(FILE *page, const char *name, const ss_packet *packet)
{
    fprintf(page, "<script type=\"text/plain\" id=\"packet:%s\">", name);
    fwrite(packet->text, 1, packet->length, page);
    fputs("</script>\n", page);
}

ss_status ss_page_add_table(FILE *page, const char *name, const ss_table *table, ss_error *err)
{
    ss_packet packet;
    SS_TRY(ss_packet_of_table(table, &packet, err));
    ss_page_add(page, name, &packet);
    free(packet.text);
    return SS_OK;
}

ss_status ss_page_take_table(FILE *page, const char *name, ss_table *table, ss_error *err)
{
    SS_TRY(ss_table_finish(table, SS_OK, &table, err));
    ss_status status = ss_page_add_table(page, name, table, err);
    ss_table_free(table);
    return status;
}

void ss_page_end(FILE *page)
{
    fputs("</div>\n</body>\n</html>\n", page);
}
