/* Checking files side by side, printing their reports in order, and the closing table. */
#include "bptfsck/bptfsck.h"
#include "common/parallel.h"
#include "io/state.h"
#include "io/watch.h"
#include "report/junit.h"

enum {
    KEPT_FOR_JSON = 100,
    ATTEMPTS = 4
};

typedef struct {
    char *text;
    size_t size;
    bpt_error error;
    bpt_word format, records;
    const char *verdict;
    bool has_fault;
    bpt_finding fault; /* the first error, or else the first warning */
    bool compatible;
    bool predates_log; /* sound, but with more keys than the log ever inserts */
    int32_t status;
} FileRow;

typedef struct {
    const FsckSettings *settings;
    CliOperands files;
    bool buffered;
    FileRow *rows;
} FileBatch;

static bpt_status inspect(Inspection *inspection)
{
    const FsckSettings *settings = inspection->settings;
    bpt_check_options *options = &inspection->options;
    *options = (bpt_check_options){.merge = (bpt_merge_policy)settings->merge_policy,
                                   .expect = cli_format(&settings->expect),
                                   .relation = settings->relation,
                                   .keep = settings->json ? KEPT_FOR_JSON : 1};
    bpt_image_options opening = {cli_format(&settings->format), options->expect, BPT_INSPECT,
                                 settings->relation};
    BPT_TRY(bpt_image_open(&inspection->image, inspection->path, &opening, &inspection->error));
    if (settings->ops.count && (options->model = log_model(settings, &inspection->image.format,
                                                           &inspection->error)) == NULL)
        return inspection->error.status;
    BPT_TRY(bpt_check(&inspection->image, options, &inspection->report, &inspection->error));
    return make_forecast(&inspection->image, &inspection->report, &inspection->forecast,
                         &inspection->error);
}

static void release(Inspection *inspection)
{
    bpt_repair_report_free(&inspection->forecast.repair);
    bpt_report_free(&inspection->report);
    bpt_image_close(&inspection->image);
}

/* Faults that were seen while a program wrote to the file are not that program's. */
static bpt_status inspect_when_unchanged(Inspection *inspection)
{
    const bpt_file *file = &inspection->image.file;
    for (int32_t attempt = 1;; attempt++) {
        bpt_status status = inspect(inspection);
        bool unsure = status == BPT_OK && inspection->forecast.known && file->state->was_fresh;
        if (file->path && bpt_file_confirm(file, &inspection->error) != BPT_OK)
            status = inspection->error.status;
        else if (unsure)
            status = bpt_fail_changed(file, &inspection->error);
        if (status != BPT_LOCKED || attempt == ATTEMPTS)
            return status;
        release(inspection);
        bpt_await_clock();
    }
}

static void fill_row(FileRow *row, const Inspection *inspection)
{
    const bpt_report *report = &inspection->report;
    bool checked = inspection->error.status == BPT_OK;
    const bpt_finding *firsts[BPT_CODE_COUNT];
    row->has_fault = checked && first_findings(report, firsts) > 0;
    if (row->has_fault)
        row->fault = *firsts[0];
    row->error = inspection->error;
    row->format = checked ? bpt_format_name(&inspection->image.format) : bpt_wordf("-");
    row->records = checked ? bpt_word_number(report->records) : bpt_wordf("-");
    row->verdict = verdict_of(inspection);
    row->compatible = checked && is_compatible(report);
    row->predates_log = checked && inspection->options.model && row->compatible &&
                        report->records > inspection->options.model->used &&
                        !report->counts[BPT_CONTENT_MISSING];
    row->status = !checked ? EXIT_FAILED
                  : report->errors || (inspection->settings->strict && report->warnings)
                      ? EXIT_FAULTS
                      : EXIT_FINE;
}

static void check_one(void *context, size_t index)
{
    FileBatch *batch = context;
    FileRow *row = &batch->rows[index];
    Inspection inspection = {batch->settings, batch->files.items[index], .error = {BPT_OK, ""}};
    FILE *out = batch->buffered ? cli_need(open_memstream(&row->text, &row->size)) : stdout;
    inspection.error.status = inspect_when_unchanged(&inspection);
    (batch->settings->json ? print_report_json : print_report)(out, &inspection);
    if (batch->buffered)
        fclose(out);
    fill_row(row, &inspection);
    release(&inspection);
}

static void deliver(void *context, size_t index)
{
    FileBatch *batch = context;
    FileRow *row = &batch->rows[index];
    if (row->text)
        fwrite(row->text, 1, row->size, stdout);
    free(row->text);
    if (row->error.status != BPT_OK) {
        cli_fail(&row->error);
        cli_hint_at_blame(batch->files.items[index]);
    } else if (batch->files.count > 1 && !batch->settings->json) {
        putchar('\n');
    }
}

static bpt_word fault_word(const FileRow *row)
{
    const char *code = bpt_problem_of(row->fault.code)->name;
    return !row->has_fault   ? bpt_wordf("%s", "")
           : row->fault.page ? bpt_wordf("%s at page %" PRIu64, code, row->fault.page)
                             : bpt_wordf("%s", code);
}

static int32_t write_junit(const FileBatch *batch)
{
    Junit junit = {0};
    bpt_error error;
    for (size_t i = 0; i < batch->files.count; i++) {
        const FileRow *row = &batch->rows[i];
        bool checked = row->status != EXIT_FAILED;
        junit_add(&junit,
                  (JunitCase){"bptfsck",
                              batch->files.items[i],
                              !checked      ? JUNIT_ERROR
                              : row->status ? JUNIT_FAILURE
                                            : JUNIT_PASS,
                              checked ? bpt_problem_of(row->fault.code)->name : row->verdict,
                              checked ? row->fault.message : row->error.message,
                              {NULL}});
    }
    return junit_write(&junit, batch->settings->junit, &error) == BPT_OK ? EXIT_FINE
                                                                         : cli_fail(&error);
}

static void print_table(const FileBatch *batch)
{
    bool expects = batch->settings->expect.given, any_fault = false;
    int32_t verdict_width = expects ? 26 : 14;
    size_t name_width = strlen("file"), format_width = strlen("format"), counts[3] = {0};
    for (size_t i = 0; i < batch->files.count; i++) {
        name_width = bpt_max(name_width, cli_width(cli_safe(batch->files.items[i]).text));
        any_fault |= batch->rows[i].has_fault;
        format_width = bpt_max(format_width, strlen(batch->rows[i].format.text));
    }
    printf("%-*s  %-*s  %9s  %-*s%s\n", (int32_t)name_width, "file", (int32_t)format_width,
           "format", "records", any_fault ? verdict_width : 0,
           expects ? "verdict       compatible" : "verdict", any_fault ? "first fault" : "");
    for (size_t i = 0; i < batch->files.count; i++) {
        const FileRow *row = &batch->rows[i];
        CliText name = cli_safe(batch->files.items[i]);
        counts[row->status / EXIT_FAULTS]++;
        bpt_word verdict = expects
                               ? bpt_wordf("%-14s%s", row->verdict, row->compatible ? "yes" : "no")
                               : bpt_wordf("%s", row->verdict);
        printf("%-*s  %-*s  %9s  %s%-*s%s%s\n", cli_field_width(name.text, name_width), name.text,
               (int32_t)format_width, row->format.text, row->records.text,
               cli_colour(row->status ? CLI_RED : CLI_GREEN), row->has_fault ? verdict_width : 0,
               verdict.text, cli_colour(CLI_PLAIN), fault_word(row).text);
    }
    printf("%zu files: %zu pass, %zu fail, %zu could not be checked\n", batch->files.count,
           counts[0], counts[1], counts[2]);
}

int32_t check_files(const FsckSettings *settings, CliOperands files)
{
    /* --all can print more than should be held in memory. */
    FileBatch batch = {settings, files, files.count > 1 && !settings->all,
                       cli_need(calloc(files.count, sizeof(FileRow)))};
    int32_t status = EXIT_FINE;
    bool predates_log = false;
    run_jobs(&(Jobs){check_one, deliver, &batch, batch.buffered ? 0 : 1}, files.count);
    if (files.count > 1 && !settings->json)
        print_table(&batch);
    for (size_t i = 0; i < files.count; i++) {
        status |= batch.rows[i].status;
        predates_log |= batch.rows[i].predates_log;
    }
    if (settings->junit)
        status |= write_junit(&batch);
    if (predates_log && !settings->start.count && !settings->json)
        cli_message("if a table had records before the log ran, name a copy of it with --start");
    free(batch.rows);
    forget_log(settings);
    return status;
}
