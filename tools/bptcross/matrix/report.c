/* The matrix as a grid, as JSON and as JUnit XML. */
#include "bptcross/matrix/matrix.h"

#include "report/junit.h"

static const char *const fault_names[] = {"ok", "writer", "format", "reader"};

static CliText explain(const Matrix *matrix, size_t writer, size_t reader, const PairResult *cell)
{
    const char *by = matrix->rows[writer].engine->name, *to = matrix->rows[reader].engine->name;
    CliText text = {""};
    if (cell->fault == FAULT_WRITER)
        bpt_append(text.text, sizeof text.text, "the writer's fault: %s %s", by,
                   matrix->rows[writer].engine->table ? "is not a sound table"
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
        width = bpt_max(width, cli_width(cli_safe(matrix->rows[i].engine->name).text));
    for (size_t row = 0; row <= matrix->count; row++) {
        const MatrixRow *writer = row ? &matrix->rows[row - 1] : NULL;
        CliText label = cli_safe(writer ? writer->engine->name : corner);
        printf("%-*s", cli_field_width(label.text, width), label.text);
        for (size_t reader = 0; reader < matrix->count; reader++) {
            CliText name = cli_safe(matrix->rows[reader].engine->name);
            PartyAtFault fault = writer ? cell_of(matrix, row - 1, reader)->fault : FAULT_NONE;
            const char *cell = writer ? fault_names[fault] : name.text;
            if (can_read(&matrix->rows[reader]))
                printf("  %s%-*s%s", writer ? cli_colour(fault ? CLI_RED : CLI_GREEN) : "",
                       cli_field_width(cell, bpt_max(cli_width(name.text), strlen("writer"))), cell,
                       cli_colour(CLI_PLAIN));
        }
        printf("  %s\n", !writer              ? "writes"
                         : writer->has_format ? bpt_format_name(&writer->format).text
                                              : "-");
    }
}

static void print_failure(const Matrix *matrix, size_t writer, size_t reader,
                          const PairResult *cell)
{
    const MatrixRow *rows = matrix->rows;
    printf("\n%s%s -> %s%s: %s\n", cli_colour(CLI_BOLD), cli_safe(rows[writer].engine->name).text,
           cell == &rows[writer].alone ? "all" : cli_safe(rows[reader].engine->name).text,
           cli_colour(CLI_PLAIN), explain(matrix, writer, reader, cell).text);
    printf("  %s, %s: %s\n", cell->workload, verdict_name(cell->verdict),
           cli_safe(cell->reason).text);
    Strings repeats = {0};
    for (size_t i = 0; i < matrix->count * matrix->count; i++)
        if (cell_of(matrix, i / matrix->count, i % matrix->count)->same_as == cell)
            strings_add(&repeats, "%s -> %s", rows[i / matrix->count].engine->name,
                        rows[i % matrix->count].engine->name);
    if (repeats.count > 0)
        printf("  the same for %s\n", cli_safe(some_names(&repeats, 4).text).text);
    strings_free(&repeats);
    if (cell->result)
        printf("  file: %s\n", cli_safe(cell->result).text);
    if (cell->repeat)
        printf("  repeat: %s\n", cell->repeat);
}

static bool has_repeats(const Matrix *matrix, const PairResult *cell)
{
    for (size_t i = 0; i < matrix->count * matrix->count; i++)
        if (cell_of(matrix, i / matrix->count, i % matrix->count)->same_as == cell)
            return true;
    return false;
}

void print_matrix(const Matrix *matrix)
{
    size_t pairs = 0, failures = 0;
    print_grid(matrix);
    for (size_t writer = 0; writer < matrix->count; writer++) {
        bool blamed_writer = false;
        for (size_t reader = 0; reader < matrix->count; reader++) {
            const PairResult *cell = cell_of(matrix, writer, reader);
            if (!can_read(&matrix->rows[reader]))
                continue;
            pairs++;
            failures += cell->fault != FAULT_NONE;
            bool is_shared = cell == &matrix->rows[writer].alone;
            if (is_shared && !blamed_writer)
                print_failure(matrix, writer, reader, cell);
            const PairResult *own = &matrix->rows[writer].readers[reader];
            if (own->fault && !own->same_as && (!is_shared || has_repeats(matrix, own)))
                print_failure(matrix, writer, reader, own);
            blamed_writer |= is_shared;
        }
    }
    Document remarks = {0};
    for (const MatrixRow *row = matrix->rows; row < matrix->rows + matrix->count; row++) {
        add_gap(&remarks);
        add_remarks(&remarks, row->connection, row->engine->name);
    }
    add_gap(&remarks);
    print_document(&remarks);
    free_document(&remarks);
    printf("\n%zu of %zu pairs work.\n", pairs - failures, pairs);
}

static void print_cell_json(bpt_json *json, const Matrix *matrix, size_t writer, size_t reader)
{
    const PairResult *cell = cell_of(matrix, writer, reader);
    bpt_json_object(json, NULL);
    bpt_json_string(json, "writer", matrix->rows[writer].engine->name);
    bpt_json_string(json, "reader", matrix->rows[reader].engine->name);
    bpt_json_bool(json, "ok", !cell->fault);
    bpt_json_number(json, "workloads_passed", matrix->rows[writer].readers[reader].passed);
    if (cell->fault) {
        bpt_json_string(json, "fault", fault_names[cell->fault]);
        bpt_json_string(json, "workload", cell->workload);
        bpt_json_string(json, "failure", verdict_name(cell->verdict));
        bpt_json_string(json, "reason", cell->reason);
        bpt_json_string(json, "difference", cell->difference);
        bpt_json_string(json, "file", cell->result);
        bpt_json_string(json, "repeat", (cell->same_as ? cell->same_as : cell)->repeat);
    }
    bpt_json_end(json);
}

void print_matrix_json(const Matrix *matrix)
{
    bpt_json json = {.out = stdout};
    bpt_json_object(&json, NULL);
    bpt_json_string(&json, "seed", bpt_word_number(matrix->settings->workloads.seed).text);
    bpt_json_array(&json, "engines");
    for (const MatrixRow *row = matrix->rows; row < matrix->rows + matrix->count; row++) {
        bpt_json_object(&json, NULL);
        bpt_json_string(&json, "name", row->engine->name);
        bpt_json_string(&json, row->engine->table ? "table" : "command", row->engine->typed);
        bpt_json_string(&json, "format",
                        row->has_format ? bpt_format_name(&row->format).text : NULL);
        print_remarks_json(&json, row->connection);
        bpt_json_end(&json);
    }
    bpt_json_end(&json);
    bpt_json_array(&json, "results");
    for (size_t writer = 0; writer < matrix->count; writer++)
        for (size_t reader = 0; reader < matrix->count; reader++)
            if (can_read(&matrix->rows[reader]))
                print_cell_json(&json, matrix, writer, reader);
    bpt_json_end(&json);
    bpt_json_end(&json);
}

bpt_status write_junit(const Matrix *matrix, const char *path, bpt_error *error)
{
    Junit junit = {0};
    for (size_t writer = 0; writer < matrix->count; writer++)
        for (size_t reader = 0; reader < matrix->count; reader++) {
            const PairResult *cell = cell_of(matrix, writer, reader);
            if (!can_read(&matrix->rows[reader]))
                continue;
            char *name = formatted("read by %s", matrix->rows[reader].engine->name);
            junit_add(&junit,
                      (JunitCase){matrix->rows[writer].engine->name,
                                  name,
                                  cell->fault ? JUNIT_FAILURE : JUNIT_PASS,
                                  fault_names[cell->fault],
                                  explain(matrix, writer, reader, cell).text,
                                  {cell->reason, (cell->same_as ? cell->same_as : cell)->repeat}});
            free(name);
        }
    return junit_write(&junit, path, error);
}
