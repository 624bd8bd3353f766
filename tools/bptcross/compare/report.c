/* The matrix as a grid, as JSON and as JUnit XML. */
#include "bptcross/compare/report.h"

#include "bptcross/run/scratch.h"
#include "bptcross/say/html.h"
#include "bptcross/say/remarks.h"

static const char *const fault_names[] = {"ok", "writer", "format", "reader"};

static CliText explain(const Matrix *matrix, size_t writer, size_t reader)
{
    const Cell *cell = cell_of(matrix, writer, reader);
    const char *by = matrix->teams[writer].engine->name, *to = matrix->teams[reader].engine->name;
    CliText text = {""};
    if (cell->fault == FAULT_WRITER)
        bpt_append(text.text, sizeof text.text, "the writer's fault: %s %s", by,
                   matrix->teams[writer].engine->table ? "is not a sound table"
                                                       : "fails on its own");
    else if (cell->fault == FAULT_FORMAT)
        bpt_append(text.text, sizeof text.text, "the formats differ: %s", cell->difference);
    else
        bpt_append(text.text, sizeof text.text, "the reader's fault: %s mishandles a sound file",
                   to);
    return cli_safe(text.text);
}

static void print_grid(const Matrix *matrix)
{
    const char *corner = "writer \\ reader";
    size_t width = strlen(corner);
    for (size_t i = 0; i < matrix->count; i++)
        width = bpt_max(width, cli_width(cli_safe(matrix->teams[i].engine->name).text));
    for (size_t row = 0; row <= matrix->count; row++) {
        const Team *writer = row ? &matrix->teams[row - 1] : NULL;
        CliText label = cli_safe(writer ? writer->engine->name : corner);
        printf("%-*s", cli_field_width(label.text, width), label.text);
        for (size_t reader = 0; reader < matrix->count; reader++) {
            CliText name = cli_safe(matrix->teams[reader].engine->name);
            Fault fault = writer ? cell_of(matrix, row - 1, reader)->fault : FAULT_NONE;
            const char *cell = writer ? fault_names[fault] : name.text;
            if (can_read(&matrix->teams[reader]))
                printf("  %s%-*s%s", writer ? cli_colour(fault ? CLI_RED : CLI_GREEN) : "",
                       cli_field_width(cell, bpt_max(cli_width(name.text), strlen("writer"))), cell,
                       cli_colour(CLI_PLAIN));
        }
        printf("  %s\n", !writer              ? "writes"
                         : writer->has_format ? bpt_format_name(&writer->format).text
                                              : "-");
    }
}

static void print_failure(const Matrix *matrix, size_t writer, size_t reader, const Cell *cell)
{
    const Team *teams = matrix->teams;
    printf("\n%s%s -> %s%s: %s\n", cli_colour(CLI_BOLD), cli_safe(teams[writer].engine->name).text,
           cell == &teams[writer].alone ? "all" : cli_safe(teams[reader].engine->name).text,
           cli_colour(CLI_PLAIN), explain(matrix, writer, reader).text);
    printf("  %s, %s: %s\n", cell->workload, verdict_name(cell->verdict),
           cli_safe(cell->reason).text);
    if (cell->result)
        printf("  file: %s\n", cli_safe(cell->result).text);
    if (cell->repeat)
        printf("  repeat: %s\n", cell->repeat);
}

void print_matrix(const Matrix *matrix)
{
    size_t pairs = 0, failures = 0;
    print_grid(matrix);
    for (size_t writer = 0; writer < matrix->count; writer++) {
        bool blamed_writer = false;
        for (size_t reader = 0; reader < matrix->count; reader++) {
            const Cell *cell = cell_of(matrix, writer, reader);
            if (!can_read(&matrix->teams[reader]))
                continue;
            pairs++;
            failures += cell->fault != FAULT_NONE;
            bool is_shared = cell == &matrix->teams[writer].alone;
            if (cell->fault && !(is_shared && blamed_writer))
                print_failure(matrix, writer, reader, cell);
            blamed_writer |= is_shared;
        }
    }
    Document remarks = {0};
    for (const Team *team = matrix->teams; team < matrix->teams + matrix->count; team++) {
        add_gap(&remarks);
        add_remarks(&remarks, team->connection, team->engine->name);
    }
    add_gap(&remarks);
    print_document(&remarks);
    free_document(&remarks);
    printf("\n%zu of %zu pairs work.\n", pairs - failures, pairs);
}

static void print_cell_json(bpt_json *json, const Matrix *matrix, size_t writer, size_t reader)
{
    const Cell *cell = cell_of(matrix, writer, reader);
    bpt_json_object(json, NULL);
    bpt_json_string(json, "writer", matrix->teams[writer].engine->name);
    bpt_json_string(json, "reader", matrix->teams[reader].engine->name);
    bpt_json_bool(json, "ok", !cell->fault);
    bpt_json_number(json, "workloads_passed", matrix->teams[writer].readers[reader].passed);
    if (cell->fault) {
        bpt_json_string(json, "fault", fault_names[cell->fault]);
        bpt_json_string(json, "workload", cell->workload);
        bpt_json_string(json, "failure", verdict_name(cell->verdict));
        bpt_json_string(json, "reason", cell->reason);
        bpt_json_string(json, "difference", cell->difference);
        bpt_json_string(json, "file", cell->result);
        bpt_json_string(json, "repeat", cell->repeat);
    }
    bpt_json_end(json);
}

void print_matrix_json(const Matrix *matrix)
{
    bpt_json json = {.out = stdout};
    bpt_json_object(&json, NULL);
    bpt_json_string(&json, "seed", bpt_word_number(matrix->settings->workloads.seed).text);
    bpt_json_array(&json, "engines");
    for (const Team *team = matrix->teams; team < matrix->teams + matrix->count; team++) {
        bpt_json_object(&json, NULL);
        bpt_json_string(&json, "name", team->engine->name);
        bpt_json_string(&json, team->engine->table ? "table" : "command", team->engine->typed);
        bpt_json_string(&json, "format",
                        team->has_format ? bpt_format_name(&team->format).text : NULL);
        print_remarks_json(&json, team->connection);
        bpt_json_end(&json);
    }
    bpt_json_end(&json);
    bpt_json_array(&json, "results");
    for (size_t writer = 0; writer < matrix->count; writer++)
        for (size_t reader = 0; reader < matrix->count; reader++)
            if (can_read(&matrix->teams[reader]))
                print_cell_json(&json, matrix, writer, reader);
    bpt_json_end(&json);
    bpt_json_end(&json);
}

static void put_xml(Text *out, const char *before, const char *text, const char *after)
{
    text_add(out, "%s", before);
    add_markup_text(out, text);
    text_add(out, "%s", after);
}

static void put_suite(Text *out, const Matrix *matrix, size_t writer)
{
    size_t tests = 0, failures = 0;
    for (size_t reader = 0; reader < matrix->count; reader++) {
        tests += can_read(&matrix->teams[reader]);
        failures += can_read(&matrix->teams[reader]) && cell_of(matrix, writer, reader)->fault;
    }
    put_xml(out, "  <testsuite name=\"", matrix->teams[writer].engine->name,
            bpt_wordf("\" tests=\"%zu\" failures=\"%zu\">\n", tests, failures).text);
    for (size_t reader = 0; reader < matrix->count; reader++) {
        const Cell *cell = cell_of(matrix, writer, reader);
        if (!can_read(&matrix->teams[reader]))
            continue;
        put_xml(out, "    <testcase classname=\"", matrix->teams[writer].engine->name, "\"");
        put_xml(out, " name=\"read by ", matrix->teams[reader].engine->name,
                cell->fault ? "\">\n" : "\"/>\n");
        if (!cell->fault)
            continue;
        put_xml(out, "      <failure type=\"", fault_names[cell->fault], "\"");
        put_xml(out, " message=\"", explain(matrix, writer, reader).text, "\">");
        put_xml(out, "", cell->reason, "\n");
        put_xml(out, "", cell->repeat, "</failure>\n    </testcase>\n");
    }
    text_add(out, "  </testsuite>\n");
}

bpt_status write_junit(const Matrix *matrix, const char *path, bpt_error *error)
{
    Text out = {0};
    text_add(&out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"bptcross\">\n");
    for (size_t writer = 0; writer < matrix->count; writer++)
        put_suite(&out, matrix, writer);
    text_add(&out, "</testsuites>\n");
    bpt_status status = write_text(path, &out, error);
    free(out.items);
    return status;
}
