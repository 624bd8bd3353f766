/* --blame, from finding a failure to saving its log. */
#include "bptcross/blame/blame.h"

#include "common/parallel.h"
#include "report/html.h"

typedef struct {
    const CrossSettings *settings;
    Connection *connection;
    const StartTable *start;
    Failure failure;
    bool failed;
    Runner runner_for_advice;
    Log log_for_advice;
    Analysis analysis;
    Reproduction kept;
    Document opening, findings;
} Blame;

static void fit_given_log(Failure *failure)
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
    uint32_t missed = fit_log(&failure->log, engine_of(failure)->abilities);
    for (size_t i = 0; i < BPT_COUNT(losses); i++)
        if (missed & losses[i].ability)
            strings_add(&failure->connection->notes, "%s", losses[i].note);
}

static bool find_failure(const CrossSettings *settings, Failure *failure)
{
    if (!settings->ops && !failure->start)
        return find_failing_workload(failure, &settings->workloads,
                                     settings->workloads.names.count ? EVERY_WORKLOAD : 1, NULL);
    if (!settings->ops)
        failure->log =
            settings->course->make_follow_up(&failure->start->records, settings->workloads.seed);
    fit_given_log(failure);
    return log_fails(failure);
}

static void advise(Blame *blame)
{
    const CrossSettings *settings = blame->settings;
    const Runner *runner = &blame->runner_for_advice;
    Connection *connection = blame->connection;
    bool has_own_log = settings->ops || settings->start;
    if (blame->failed || has_own_log)
        check_memory(runner, connection, blame->start, &blame->log_for_advice, 1);
    else
        check_memory_in_workloads(runner, connection, &settings->workloads);
    if (!has_own_log && settings->workloads.names.count == 0)
        settings->course->compare_with_rules(runner, connection);
}

static void shrink_or_advise(void *context, size_t index)
{
    Blame *blame = context;
    const CrossSettings *settings = blame->settings;
    bool is_wanted = settings->output || settings->has_budget;
    if (index == 0)
        advise(blame);
    else if (index == 2)
        traced_build(&blame->runner_for_advice, blame->connection);
    else if (blame->failed && (is_wanted || blame->failure.log.count <= WORTH_SHRINKING))
        shrink_failure(&blame->failure, is_wanted ? (double)settings->budget : SHORT_BUDGET);
}

/* Never into the project's own folder, unless the user says so. */
static void reproduce(Blame *blame)
{
    const char *root = blame->failure.connection->project.root;
    char *here = realpath(".", NULL);
    bool is_inside = root && here && (strcmp(root, here) == 0 || path_within(root, here) != here);
    bpt_error error;
    char *folder = is_inside && !blame->settings->has_keep
                       ? make_scratch(NULL, &error)
                       : make_new_folder(blame->settings->keep, &error);
    if (!folder || keep_reproduction(&blame->failure, &blame->analysis, folder, folder,
                                     &blame->kept, &error) != BPT_OK)
        cli_message("%s", error.message);
    free(folder);
    free(here);
}

static void write_report(Blame *blame)
{
    const CrossSettings *settings = blame->settings;
    const WorkloadChoice *choice = &settings->workloads;
    bpt_word scope =
        bpt_wordf("in %s (seed %" PRIu64 ")",
                  choice->names.count ? "the chosen workloads" : "any workload", choice->seed);
    if (!blame->failed) {
        write_no_failure(&blame->findings, &blame->failure,
                         settings->ops || settings->start ? "with this log" : scope.text);
        return;
    }
    write_findings(&blame->findings, &blame->failure, &blame->analysis, &blame->kept);
    add_gap(&blame->findings);
    if (settings->output)
        add_line(&blame->findings, LINE_PLAIN, "the log is in %s", settings->output);
}

static void print_json(const Blame *blame)
{
    bpt_json json = {.out = stdout};
    cli_progress(NULL);
    bpt_json_object(&json, NULL);
    bpt_json_string(&json, "command", blame->settings->blame);
    bpt_json_bool(&json, "failed", blame->failed);
    if (blame->failed) {
        put_failure(&json, &blame->failure, &blame->analysis, &blame->kept);
        bpt_json_string(&json, "log", blame->settings->output);
    }
    print_remarks_json(&json, blame->failure.connection);
    bpt_json_end(&json);
}

static bpt_status write_page(Blame *blame, bpt_error *error)
{
    char *title = formatted("Blame for %s", blame->settings->blame);
    Text page = {0};
    begin_page(&page, title);
    add_document(&page, &blame->opening);
    add_document(&page, &blame->findings);
    if (blame->failed)
        add_drawings(&page, &blame->failure, &blame->analysis);
    end_page(&page);
    bpt_status status = write_text(blame->settings->html, &page, error);
    free(page.items);
    free(title);
    return status;
}

static int32_t deliver(Blame *blame)
{
    const CrossSettings *settings = blame->settings;
    const Log *log = &blame->failure.log;
    int32_t status = blame->failed ? EXIT_FAULTS : EXIT_FINE;
    bpt_error error;
    if (blame->failed && settings->output &&
        save_ops(settings->output, ops_of(log, log->count), &error) != BPT_OK)
        status |= cli_fail(&error);
    write_report(blame);
    if (settings->json)
        print_json(blame);
    else
        print_document(&blame->findings);
    return settings->html && write_page(blame, &error) != BPT_OK ? status | cli_fail(&error)
                                                                 : status;
}

static bool cannot_go_on(const Blame *blame)
{
    const Failure *failure = &blame->failure;
    bool is_cancelled = *failure->runner->limits.cancel;
    if (!is_cancelled && !(blame->failed && failure->outcome.verdict <= NOT_STARTED))
        return false;
    cli_message("%s: %s", blame->settings->blame,
                is_cancelled ? "interrupted" : failure->outcome.reason);
    return true;
}

/* The operation is told as soon as it is known. The rest takes longer. */
static int32_t investigate(Blame *blame)
{
    const CrossSettings *settings = blame->settings;
    Failure *failure = &blame->failure;
    blame->failed = find_failure(settings, failure);
    if (blame->failed && failure->outcome.verdict > NOT_STARTED)
        find_first_bad_op(failure);
    if (cannot_go_on(blame))
        return EXIT_FAILED;
    if (blame->failed)
        write_opening(&blame->opening, failure);
    if (!settings->json)
        print_document(&blame->opening);
    blame->runner_for_advice = *failure->runner;
    blame->log_for_advice = copy_log(ops_of(&failure->log, failure->log.count));
    run_jobs(&(Jobs){shrink_or_advise, NULL, blame, failure->runner->jobs}, blame->failed ? 3 : 2);
    if (blame->failed)
        analyse_last_op(failure, &blame->analysis);
    if (cannot_go_on(blame))
        return EXIT_FAILED;
    if (blame->failed)
        reproduce(blame);
    return deliver(blame);
}

static int32_t connect_and_investigate(Blame *blame)
{
    const CrossSettings *settings = blame->settings;
    Failure *failure = &blame->failure;
    const Engine *engine = engine_of(failure);
    bpt_error error;
    connect_engine(failure->runner, failure->connection);
    if (engine->failure) {
        print_connect_error(failure->connection, engine->typed);
        return EXIT_FAILED;
    }
    if (check_choice(settings->course, &settings->workloads, engine->abilities,
                     "this engine cannot", &error) != BPT_OK)
        return cli_fail(&error);
    if (engine->has_format && !settings->format.given)
        failure->runner->reference = engine->format;
    return investigate(blame);
}

static void free_blame(Blame *blame)
{
    free(blame->failure.log.items);
    free(blame->log_for_advice.items);
    free_analysis(&blame->analysis);
    free_reproduction(&blame->kept);
    free_document(&blame->opening);
    free_document(&blame->findings);
    free(blame);
}

int32_t run_blame(const CrossSettings *settings, Runner *runner)
{
    StartTable start = {0};
    Connection connection = {{"engine", settings->blame, .command = NULL}, .notes = {0}};
    Blame *blame = cli_need(calloc(1, sizeof *blame));
    blame->settings = settings;
    blame->connection = &connection;
    blame->start = settings->start ? &start : NULL;
    blame->failure = (Failure){runner, &connection, blame->start, FLAW_COUNT, .runs = 0};
    bpt_error error = {BPT_OK, ""};
    runner->forced = cli_format(&settings->format);
    if (settings->output && !settings->force && bpt_path_exists(settings->output))
        bpt_fail(&error, BPT_EXISTS, "%s already exists; --force replaces it", settings->output);
    else
        error.status = guard_reproduction(settings->keep, &error);
    if (error.status == BPT_OK && settings->ops)
        error.status = load_log(settings->ops, settings->text, &blame->failure.log, &error);
    if (error.status == BPT_OK && settings->start &&
        (error.status = load_start(runner, settings->start, &runner->reference, &start, &error)) ==
            BPT_DAMAGED)
        bpt_fail_at(&error, BPT_DAMAGED, "%s is damaged already", settings->start);
    int32_t status = error.status == BPT_OK ? connect_and_investigate(blame) : cli_fail(&error);
    bpt_model_free(&start.records);
    free_blame(blame);
    free_connection(&connection);
    return status;
}
