/* --blame, from finding a failure to saving its log. */
#include "bptcross/blame/blame.h"

#include "bptcross/advise/memory.h"
#include "bptcross/advise/rules.h"
#include "bptcross/blame/report.h"
#include "bptcross/blame/shrink.h"
#include "bptcross/blame/survey.h"
#include "bptcross/say/remarks.h"

enum {
    CONFIRMATIONS = 3
};

static bool fails_alike_again(Case *inquiry, uint32_t times)
{
    while (times-- > 0) {
        Outcome again = try_ops(inquiry, ops_of(&inquiry->log, inquiry->log.count));
        if (!same_failure(&again, &inquiry->outcome))
            return false;
    }
    return true;
}

/* Waiting out the full limit at each step that hangs would use the budget up. */
static void shorten_timeout(Case *inquiry, double expected)
{
    const double margin = 10, least = 1;
    Limits *limits = &inquiry->bench->limits;
    double enough = least + margin * expected;
    limits->seconds = enough < limits->seconds ? enough : limits->seconds;
}

/* How long a log that hangs should take, going by its harmless start. */
static double expected_seconds(Case *inquiry)
{
    size_t length = bpt_min(inquiry->log.count / 16, 200);
    Outcome start = try_ops(inquiry, ops_of(&inquiry->log, length));
    return start.verdict == PASSED
               ? start.seconds * (double)inquiry->log.count / (double)(length + 1) / 4
               : 0;
}

static void narrow_down(Case *inquiry, double budget)
{
    bool hangs = inquiry->outcome.verdict == TIMED_OUT;
    inquiry->deadline = awake_seconds() + budget;
    if (hangs)
        shorten_timeout(inquiry, expected_seconds(inquiry));
    inquiry->repeatable = hangs || fails_alike_again(inquiry, CONFIRMATIONS);
    if (inquiry->repeatable)
        find_culprit(inquiry);
    inquiry->first_culprit = inquiry->log.count;
    if (!inquiry->repeatable)
        return;
    Limits limits = inquiry->bench->limits;
    if (!hangs)
        shorten_timeout(inquiry, inquiry->outcome.seconds);
    shrink(inquiry);
    inquiry->bench->limits = limits;
    find_culprit(inquiry);
    inquiry->repeatable = fails_alike_again(inquiry, hangs ? 1 : CONFIRMATIONS);
}

static void fit_given_log(Case *inquiry)
{
    static const struct {
        uint32_t ability;
        const char *note;
    } losses[] = {
        {CAN_DELETE, "the log's deletes were left out"},
        {CAN_SCAN, "the log's scans were left out: the engine has no db_scan"},
        {CAN_REORGANIZE, "the log's reorganizing was left out: the engine cannot be asked"},
        {CAN_OPEN_TWO, "the log's second table was left out: the engine has only one"},
        {CAN_TAKE_BLANKS, "values were cut at their first blank, as this program does"}};
    uint32_t missed = fit_log(&inquiry->log, engine_of(inquiry)->abilities);
    for (size_t i = 0; i < BPT_COUNT(losses); i++)
        if (missed & losses[i].ability)
            strings_add(&inquiry->connection->notes, "%s", losses[i].note);
}

static bool find_failure(const Settings *settings, Case *inquiry)
{
    if (!settings->ops && !inquiry->start)
        return find_failing_workload(inquiry, &settings->workloads, (double)settings->budget / 4);
    if (!settings->ops)
        inquiry->log = make_follow_up(&inquiry->start->records, settings->workloads.seed);
    fit_given_log(inquiry);
    return log_fails(inquiry);
}

static void advise(const Settings *settings, const Case *inquiry, bool failed)
{
    bool has_own_log = settings->ops || inquiry->start;
    if (failed || has_own_log)
        check_memory(inquiry->bench, inquiry->connection, inquiry->start, &inquiry->log, 1);
    else
        check_memory_in_workloads(inquiry->bench, inquiry->connection, &settings->workloads);
    if (!has_own_log && settings->workloads.names.count == 0)
        compare_with_rules(inquiry->bench, inquiry->connection);
}

static int32_t investigate(const Settings *settings, Case *inquiry)
{
    const Engine *engine = engine_of(inquiry);
    bpt_cancel cancel = inquiry->bench->limits.cancel;
    bpt_error error;
    connect_engine(inquiry->bench, inquiry->connection);
    if (engine->failure) {
        say_why_unconnected(inquiry->connection, engine->typed);
        return EXIT_FAILED;
    }
    if (check_choice(&settings->workloads, engine->abilities, "this engine cannot", &error) !=
        BPT_OK)
        return cli_fail(&error);
    if (engine->has_format && !settings->format.given)
        inquiry->bench->reference = engine->format;
    bool failed = find_failure(settings, inquiry);
    if (failed && inquiry->outcome.verdict > NOT_STARTED)
        narrow_down(inquiry, (double)settings->budget);
    advise(settings, inquiry, failed);
    cli_progress(NULL);
    if ((failed && inquiry->outcome.verdict <= NOT_STARTED) || *cancel) {
        cli_message("%s: %s", engine->typed, *cancel ? "interrupted" : inquiry->outcome.reason);
        return EXIT_FAILED;
    }
    if (!failed) {
        report_no_failure(settings, inquiry);
        return EXIT_FINE;
    }
    bool saved =
        !settings->output ||
        save_ops(settings->output, ops_of(&inquiry->log, inquiry->log.count), &error) == BPT_OK;
    report_case(settings, inquiry);
    return saved ? EXIT_FAULTS : EXIT_FAULTS | cli_fail(&error);
}

int32_t run_blame(const Settings *settings, Bench *bench)
{
    Start start = {0};
    Connection connection = {{"engine", settings->blame, .command = NULL}, .notes = {0}};
    Case inquiry = {bench, &connection, settings->start ? &start : NULL, FLAW_COUNT, .runs = 0};
    bpt_error error = {BPT_OK, ""};
    bench->forced = cli_format(&settings->format);
    if (settings->output && !settings->force && bpt_path_exists(settings->output))
        bpt_fail(&error, BPT_EXISTS, "%s already exists; --force replaces it", settings->output);
    if (error.status == BPT_OK && settings->ops)
        error.status = load_log(settings->ops, settings->text, &inquiry.log, &error);
    if (error.status == BPT_OK && settings->start &&
        (error.status = load_start(bench, settings->start, &bench->reference, &start, &error)) ==
            BPT_DAMAGED)
        bpt_fail_at(&error, BPT_DAMAGED, "%s is damaged already", settings->start);
    int32_t status = error.status == BPT_OK ? investigate(settings, &inquiry) : cli_fail(&error);
    bpt_model_free(&start.records);
    free(inquiry.log.items);
    free_connection(&connection);
    return status;
}
