#include "bptcross/trial.h"

#include <stdarg.h>
#include <sys/stat.h>

enum {
    PROBE_LENGTH = 100
};

const char *verdict_name(Verdict verdict)
{
    static const char *const names[] = {
        "passed",       "not run",         "not started",  "crash",         "timeout",
        "over a limit", "unreadable file", "damaged file", "wrong records", "wrong answer"};
    return names[verdict];
}

static void conclude(Outcome *outcome, Verdict verdict, const char *format, ...) BPT_PRINTF(3, 4);

static void conclude(Outcome *outcome, Verdict verdict, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    outcome->verdict = verdict;
    vsnprintf(outcome->reason, sizeof outcome->reason, format, arguments);
    va_end(arguments);
}

static void judge_ending(const Run *run, const Limits *limits, Outcome *outcome)
{
    bpt_word said =
        bpt_wordf(*run->last_words.text ? "; its last words: %s" : "%s", run->last_words.text);
    if (run->ending == END_NOT_STARTED)
        conclude(outcome, NOT_STARTED, "the command could not be started%s", said.text);
    else if (run->ending == END_TIMED_OUT)
        conclude(outcome, TIMED_OUT, "it did not end within %.1f s", limits->seconds);
    else if (run->ending == END_FLOODED)
        conclude(outcome, OVER_LIMIT, "it printed more than %" PRIu64 " MiB", limits->output >> 20);
    else if (run->ending == END_SIGNALLED && run->code == SIGXFSZ)
        conclude(outcome, OVER_LIMIT,
                 "it wrote past the file-size limit of %" PRIu64
                 " MiB, most likely through a junk page number",
                 limits->file_size >> 20);
    else if (run->ending == END_SIGNALLED)
        conclude(outcome, CRASHED, "it died of signal %d (%s)%s", run->code, strsignal(run->code),
                 said.text);
    else if (run->code != 0)
        conclude(outcome, CRASHED, "it exited with status %d%s", run->code, said.text);
}

static void run_sessions(const Bench *bench, const Trial *trial, const char *folder, Run *run,
                         Outcome *outcome)
{
    char *input = cli_need(bpt_path_with(folder, ".log")); /* out of the engine's own folder */
    bpt_error error;
    for (size_t first = 0, end = 0; first <= trial->ops.count && outcome->verdict == PASSED;
         first = end + 1) {
        for (end = first; end < trial->ops.count && trial->ops.items[end].kind != OP_REOPEN;)
            end++;
        if (save_ops(input, (Ops){trial->ops.items ? trial->ops.items + first : NULL, end - first},
                     &error) != BPT_OK) {
            conclude(outcome, BROKEN_BENCH, "%s", error.message);
            break;
        }
        run_command(trial->engine->command, folder, input, &bench->limits, run);
        CLI_PUSH(run->output, '\n');
        judge_ending(run, &bench->limits, outcome);
    }
    remove(input);
    free(input);
}

static void run_engine(const Bench *bench, const Trial *trial, const char *folder, Run *run,
                       Outcome *outcome)
{
    CliText table = join_path(folder, TABLE_NAME);
    bpt_table_options options = {trial->start ? NULL : &bench->reference, .create = true};
    bpt_error error;
    double began = cli_seconds();
    if (trial->start && copy_file(trial->start->path.text, table.text, &error) != BPT_OK)
        conclude(outcome, BROKEN_BENCH, "%s", error.message);
    else if (trial->engine->command)
        run_sessions(bench, trial, folder, run, outcome);
    else if (run_reference(table.text, &options, trial->ops, run, &error) != BPT_OK)
        conclude(outcome, CRASHED, "%s", error.message);
    outcome->seconds = cli_seconds() - began;
}

static void judge_report(const bpt_report *report, Outcome *outcome)
{
    const bpt_finding *firsts[BPT_CODE_COUNT];
    if (report->errors == 0 || first_findings(report, firsts) == 0)
        return;
    outcome->code = firsts[0]->code;
    conclude(outcome, bpt_code_in_family(outcome->code, "content") ? WRONG_RECORDS : DAMAGED,
             "%s: %s%s", bpt_problem_of(outcome->code)->name, firsts[0]->message,
             report->errors > 1
                 ? bpt_wordf(" (and %s)",
                             bpt_word_plural(report->errors - 1, "more error", "more errors").text)
                       .text
                 : "");
}

static void judge_image(bpt_image *image, const bpt_model *model, bpt_report *report,
                        Outcome *outcome)
{
    bpt_model reordered = {0};
    bpt_error error;
    bool is_unsigned = image->format.key_type == BPT_KEY_U64;
    if ((is_unsigned &&
         bpt_model_copy(&reordered, BPT_KEY_U64, model, BPT_KEY_I64, &error) != BPT_OK) ||
        bpt_check(image, &(bpt_check_options){.model = is_unsigned ? &reordered : model, .keep = 1},
                  report, &error) != BPT_OK)
        conclude(outcome, BROKEN_BENCH, "%s", error.message);
    else
        judge_report(report, outcome);
    outcome->has_format = report->records > 0;
    outcome->format = image->format;
    bpt_model_free(&reordered);
}

/* A file must stay in the format that it came in, unless it was empty and had yet to show one. */
static const bpt_format *format_to_keep(const Bench *bench, const Trial *trial)
{
    return trial->start && trial->start->records.live > 0 ? &trial->start->format : bench->forced;
}

static void judge_file(const Bench *bench, const Trial *trial, const char *folder,
                       const bpt_model *model, Outcome *outcome)
{
    CliText table = join_path(folder, TABLE_NAME);
    bpt_image_options options = {format_to_keep(bench, trial), &bench->reference, BPT_INSPECT};
    bpt_image image;
    bpt_report own = {0};
    bpt_error error;
    if (bpt_image_open(&image, table.text, &options, &error) == BPT_OK) {
        judge_image(&image, model, trial->report ? trial->report : &own, outcome);
    } else if (model->live > 0) { /* some engines write nothing until there is a record */
        const char *cause = strstr(error.message, TABLE_NAME ": ");
        conclude(outcome, UNREADABLE, "%s", cause ? cause : error.message);
    }
    bpt_report_free(&own);
    bpt_image_close(&image);
}

static void judge(const Bench *bench, const Trial *trial, const char *folder, const Run *run,
                  Outcome *outcome)
{
    bpt_model model = {0};
    if (trial->start)
        cli_need(bpt_model_copy(&model, BPT_KEY_I64, &trial->start->records, BPT_KEY_I64, NULL) ==
                         BPT_OK
                     ? &model
                     : NULL);
    /* A fault in the file says more than the wrong answer that it leads to, so it replaces that. */
    if (!judge_answers(trial->ops, (bpt_bytes){run->output.items, run->output.count}, &model,
                       outcome))
        outcome->verdict = WRONG_ANSWER;
    judge_file(bench, trial, folder, &model, outcome);
    bpt_model_free(&model);
}

Outcome run_trial(const Bench *bench, const Trial *trial)
{
    Outcome outcome = {PASSED, .reason = ""};
    Run run = {0};
    CliText folder = join_path(bench->scratch, "run.XXXXXX");
    struct stat info;
    if (*bench->limits.cancel || !mkdtemp(folder.text)) {
        conclude(&outcome, BROKEN_BENCH, "cannot make a folder in %s", bench->scratch);
    } else {
        run_engine(bench, trial, folder.text, &run, &outcome);
        if (outcome.verdict == PASSED)
            judge(bench, trial, folder.text, &run, &outcome);
        CliText table = join_path(folder.text, TABLE_NAME);
        if (trial->keep && !(lstat(table.text, &info) == 0 && S_ISREG(info.st_mode) &&
                             rename(table.text, trial->keep) == 0))
            remove(trial->keep);
        remove_tree(folder.text);
    }
    if (*bench->limits.cancel)
        conclude(&outcome, BROKEN_BENCH, "interrupted");
    free(run.output.items);
    return outcome;
}

Outcome probe(const Bench *bench, const Engine *engine)
{
    Log log = make_workload(&workloads[0], 0, BPT_SLOTTED);
    Outcome outcome = run_trial(bench, &(Trial){engine, ops_of(&log, PROBE_LENGTH), .start = NULL});
    free(log.items);
    return outcome;
}
