/* Records in memory, and as NAME<TAB>VALUE lines under a checksum. */
#include "bptcross/grade/grade.h"

#include <stdarg.h>

void record_add(StudentRecord *record, const char *name, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    CLI_PUSH(*record, ((Field){formatted("%s", name), vformatted(format, arguments)}));
    va_end(arguments);
}

const char *record_item(const StudentRecord *record, const char *name, size_t index)
{
    for (size_t i = 0; i < record->count; i++)
        if (strcmp(record->items[i].name, name) == 0 && index-- == 0)
            return record->items[i].value;
    return NULL;
}

const char *record_get(const StudentRecord *record, const char *name)
{
    const char *value = record_item(record, name, 0);
    return value ? value : "";
}

bool record_is(const StudentRecord *record, const char *name, const char *value)
{
    return strcmp(record_get(record, name), value) == 0;
}

static bpt_word checksum_of(bpt_bytes lines)
{
    return bpt_wordf("%016" PRIx64, bpt_hash(0, lines.data, lines.size));
}

bpt_status save_record(const StudentRecord *record, const char *path, bpt_error *error)
{
    Text lines = {0}, file = {0};
    for (size_t i = 0; i < record->count; i++) {
        bpt_bytes value = bpt_bytes_of(record->items[i].value);
        char *escaped = cli_need(calloc(4 * value.size + 1, 1));
        bpt_escape(escaped, value);
        text_add(&lines, "%s\t%s\n", record->items[i].name, escaped);
        free(escaped);
    }
    text_add(&file, "%s\n%s", checksum_of(bytes_of_text(&lines)).text, text_of(&lines));
    bpt_status status = write_text(path, &file, error);
    free(lines.items);
    free(file.items);
    return status;
}

StudentRecord load_record(const char *path)
{
    StudentRecord record = {0};
    Text file = {0};
    read_text(path, &file, NULL);
    bpt_bytes rest = bytes_of_text(&file), line;
    bool is_whole =
        take_line(&rest, &line) && bpt_bytes_equal(line, bpt_bytes_of(checksum_of(rest).text));
    while (is_whole && take_line(&rest, &line)) {
        char *name = cli_need(strndup((const char *)line.data, line.size)),
             *value = strchr(name, '\t');
        size_t size = 0;
        if (value &&
            bpt_unescape((uint8_t *)value + 1, &size, bpt_bytes_of(value + 1), NULL) == BPT_OK) {
            *value = '\0';
            record_add(&record, name, "%.*s", (int32_t)size, value + 1);
        }
        free(name);
    }
    free(file.items);
    return record;
}

void free_record(StudentRecord *record)
{
    for (size_t i = 0; i < record->count; i++) {
        free(record->items[i].name);
        free(record->items[i].value);
    }
    free(record->items);
    *record = (StudentRecord){0};
}
