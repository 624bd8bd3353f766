/* --blame, from finding a failure to saving its log. */
#include "bptcross/blame.h"

enum {
    CONFIRMATIONS = 3
};

Outcome try_ops(Case *inquiry, Ops ops)
{
    inquiry->runs++;
    return run_trial(inquiry->bench, &(Trial){inquiry->engine, ops, inquiry->start, NULL, NULL});
}

/* Damage can heal, as when the damaged pages are deleted, so the way to the end is looked at too.
 */
static bool log_fails(Case *inquiry)
{
    const size_t quarters[] = {4, 3, 2};
    inquiry->first_length = inquiry->log.count;
    for (size_t i = 0; i < BPT_COUNT(quarters); i++) {
        size_t length = inquiry->first_length * quarters[i] / 4;
        inquiry->outcome = try_ops(inquiry, ops_of(&inquiry->log, length));
        if (inquiry->outcome.verdict != PASSED) {
            inquiry->log.count = length;
            return true;
        }
    }
    return false;
}

/* Engines often have several bugs, so the later workloads are run as well, if there is time. */
static void note_other_failures(Case *inquiry, const Workload *first, bpt_base base)
{
    double deadline = cli_seconds() + (double)inquiry->settings->budget / 4;
    for (const Workload *workload = first;
         workload < workloads + workload_count && cli_seconds() < deadline; workload++) {
        if (!is_selected(inquiry->settings, workload))
            continue;
        Log log = make_workload(workload, inquiry->settings->seed, base);
        Outcome outcome = try_ops(inquiry, ops_of(&log, log.count));
        bool in_file = outcome.verdict == DAMAGED || outcome.verdict == WRONG_RECORDS;
        if (outcome.verdict != PASSED && !same_failure(&outcome, &inquiry->outcome))
            bpt_append(inquiry->others, sizeof inquiry->others, "%s%s (%s)",
                       *inquiry->others ? ", " : "", workload->name,
                       in_file ? bpt_problem_of(outcome.code)->name
                               : verdict_name(outcome.verdict));
        free(log.items);
    }
}

static bool find_failing_log(Case *inquiry, bpt_base base)
{
    if (inquiry->settings->ops)
        return log_fails(inquiry);
    if (inquiry->start) {
        inquiry->log = make_follow_up(&inquiry->start->records, inquiry->settings->seed);
        return log_fails(inquiry);
    }
    for (const Workload *workload = workloads; workload < workloads + workload_count; workload++) {
        if (!is_selected(inquiry->settings, workload))
            continue;
        cli_progress(bpt_wordf("trying workload %s", workload->name).text);
        free(inquiry->log.items);
        inquiry->log = make_workload(workload, inquiry->settings->seed, base);
        inquiry->workload = workload->name;
        if (log_fails(inquiry)) {
            note_other_failures(inquiry, workload + 1, base);
            return true;
        }
    }
    return false;
}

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

static void narrow_down(Case *inquiry)
{
    bool hangs = inquiry->outcome.verdict == TIMED_OUT;
    inquiry->deadline = cli_seconds() + (double)inquiry->settings->budget;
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

static int32_t report_no_failure(const Case *inquiry)
{
    if (inquiry->settings->json) {
        bpt_json json = {.out = stdout};
        bpt_json_object(&json, NULL);
        bpt_json_string(&json, "command", inquiry->engine->typed);
        bpt_json_bool(&json, "failed", false);
        bpt_json_end(&json);
    } else {
        printf("%s: no failure %s: every answer was right and every file sound.\n",
               cli_safe(inquiry->engine->typed).text,
               inquiry->workload
                   ? bpt_wordf("in %s (seed %" PRIu64 ")",
                               inquiry->settings->workloads.count ? "the chosen workloads"
                                                                  : "any workload",
                               inquiry->settings->seed)
                         .text
                   : "with this log");
    }
    return EXIT_FINE;
}

static int32_t investigate(Case *inquiry)
{
    const Settings *settings = inquiry->settings;
    Bench *bench = inquiry->bench;
    bpt_error error;
    Outcome first = settings->ops || inquiry->start ? (Outcome){PASSED, .has_format = false}
                                                    : probe(bench, inquiry->engine);
    if (first.has_format && !settings->format.given)
        bench->reference = first.format;
    bool failed = find_failing_log(inquiry, bench->reference.base);
    if (failed && inquiry->outcome.verdict > NOT_STARTED)
        narrow_down(inquiry);
    cli_progress(NULL);
    if (!failed)
        return report_no_failure(inquiry);
    if (inquiry->outcome.verdict <= NOT_STARTED || *bench->limits.cancel) {
        cli_message("%s: %s", inquiry->engine->typed,
                    *bench->limits.cancel ? "interrupted" : inquiry->outcome.reason);
        return EXIT_FAILED;
    }
    bool saved =
        !settings->output ||
        save_ops(settings->output, ops_of(&inquiry->log, inquiry->log.count), &error) == BPT_OK;
    report_case(inquiry);
    return saved ? EXIT_FAULTS : EXIT_FAULTS | cli_fail(&error);
}

int32_t run_blame(const Settings *settings, Bench *bench, const Engine *engine)
{
    Start start = {0};
    Case inquiry = {settings, bench, engine, settings->start ? &start : NULL, .runs = 0};
    bpt_error error = {BPT_OK, ""};
    bench->forced = cli_format(&settings->format);
    if (settings->output && !settings->force && bpt_path_exists(settings->output))
        bpt_fail(&error, BPT_EXISTS, "%s already exists; --force replaces it", settings->output);
    if (error.status == BPT_OK && settings->ops)
        error.status = load_log(settings->ops, settings->encoding, &inquiry.log, &error);
    if (error.status == BPT_OK && settings->start &&
        (error.status = load_start(bench, settings->start, &start, &error)) == BPT_DAMAGED)
        bpt_fail_at(&error, BPT_DAMAGED, "%s is damaged already", settings->start);
    int32_t status = error.status == BPT_OK ? investigate(&inquiry) : cli_fail(&error);
    bpt_model_free(&start.records);
    free(inquiry.log.items);
    return status;
}
