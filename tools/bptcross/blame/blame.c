/* --blame, from finding a failure to saving its log. */
#include "bptcross/blame/blame.h"

#include "common/parallel.h"
#include "report/html.h"

typedef struct {
    const Settings *settings;
    Connection *connection;
    const Start *start;
    Case inquiry;
    bool failed;
    Bench bench_for_advice;
    Log log_for_advice;
    Scene scene;
    Reproduction kept;
    Document opening, findings;
} Blame;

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
        return find_failing_workload(inquiry, &settings->workloads,
                                     settings->workloads.names.count ? EVERY_WORKLOAD : 1, NULL);
    if (!settings->ops)
        inquiry->log =
            settings->course->make_follow_up(&inquiry->start->records, settings->workloads.seed);
    fit_given_log(inquiry);
    return log_fails(inquiry);
}

static void advise(Blame *blame)
{
    const Settings *settings = blame->settings;
    const Bench *bench = &blame->bench_for_advice;
    Connection *connection = blame->connection;
    bool has_own_log = settings->ops || settings->start;
    if (blame->failed || has_own_log)
        check_memory(bench, connection, blame->start, &blame->log_for_advice, 1);
    else
        check_memory_in_workloads(bench, connection, &settings->workloads);
    if (!has_own_log && settings->workloads.names.count == 0)
        settings->course->compare_with_rules(bench, connection);
}

static void shrink_or_advise(void *context, size_t index)
{
    Blame *blame = context;
    const Settings *settings = blame->settings;
    bool is_wanted = settings->output || settings->has_budget;
    if (index == 0)
        advise(blame);
    else if (blame->failed && (is_wanted || blame->inquiry.log.count <= WORTH_SHRINKING))
        narrow_down(&blame->inquiry, is_wanted ? (double)settings->budget : SHORT_BUDGET);
}

/* Never into the project's own folder, unless the user says so. */
static void reproduce(Blame *blame)
{
    const char *root = blame->inquiry.connection->project.root;
    char *here = realpath(".", NULL);
    bool is_inside = root && here && (strcmp(root, here) == 0 || path_within(root, here) != here);
    bpt_error error;
    char *folder = is_inside && !blame->settings->has_keep
                       ? make_scratch(NULL, &error)
                       : make_new_folder(blame->settings->keep, &error);
    if (!folder || keep_reproduction(&blame->inquiry, &blame->scene, folder, folder, &blame->kept,
                                     &error) != BPT_OK)
        cli_message("%s", error.message);
    free(folder);
    free(here);
}

static void write_report(Blame *blame)
{
    const Settings *settings = blame->settings;
    const Choice *choice = &settings->workloads;
    bpt_word scope =
        bpt_wordf("in %s (seed %" PRIu64 ")",
                  choice->names.count ? "the chosen workloads" : "any workload", choice->seed);
    if (!blame->failed) {
        write_no_failure(&blame->findings, &blame->inquiry,
                         settings->ops || settings->start ? "with this log" : scope.text);
        return;
    }
    write_findings(&blame->findings, &blame->inquiry, &blame->scene, &blame->kept);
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
        put_failure(&json, &blame->inquiry, &blame->scene, &blame->kept);
        bpt_json_string(&json, "log", blame->settings->output);
    }
    print_remarks_json(&json, blame->inquiry.connection);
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
        add_drawings(&page, &blame->inquiry, &blame->scene);
    end_page(&page);
    bpt_status status = write_text(blame->settings->html, &page, error);
    free(page.items);
    free(title);
    return status;
}

static int32_t deliver(Blame *blame)
{
    const Settings *settings = blame->settings;
    const Log *log = &blame->inquiry.log;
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
    const Case *inquiry = &blame->inquiry;
    bool is_cancelled = *inquiry->bench->limits.cancel;
    if (!is_cancelled && !(blame->failed && inquiry->outcome.verdict <= NOT_STARTED))
        return false;
    cli_message("%s: %s", blame->settings->blame,
                is_cancelled ? "interrupted" : inquiry->outcome.reason);
    return true;
}

/* The operation is told as soon as it is known. The rest takes longer. */
static int32_t investigate(Blame *blame)
{
    const Settings *settings = blame->settings;
    Case *inquiry = &blame->inquiry;
    blame->failed = find_failure(settings, inquiry);
    if (blame->failed && inquiry->outcome.verdict > NOT_STARTED)
        pin_down(inquiry);
    if (cannot_go_on(blame))
        return EXIT_FAILED;
    if (blame->failed)
        write_opening(&blame->opening, inquiry);
    if (!settings->json)
        print_document(&blame->opening);
    blame->bench_for_advice = *inquiry->bench;
    blame->log_for_advice = copy_log(ops_of(&inquiry->log, inquiry->log.count));
    run_jobs(&(Jobs){shrink_or_advise, NULL, blame, inquiry->bench->jobs}, 2);
    if (blame->failed)
        stage_scene(inquiry, &blame->scene);
    if (cannot_go_on(blame))
        return EXIT_FAILED;
    if (blame->failed)
        reproduce(blame);
    return deliver(blame);
}

static int32_t connect_and_investigate(Blame *blame)
{
    const Settings *settings = blame->settings;
    Case *inquiry = &blame->inquiry;
    const Engine *engine = engine_of(inquiry);
    bpt_error error;
    inquiry->connection->build.is_traced = true;
    connect_engine(inquiry->bench, inquiry->connection);
    if (engine->failure) {
        say_why_unconnected(inquiry->connection, engine->typed);
        return EXIT_FAILED;
    }
    if (check_choice(settings->course, &settings->workloads, engine->abilities,
                     "this engine cannot", &error) != BPT_OK)
        return cli_fail(&error);
    if (engine->has_format && !settings->format.given)
        inquiry->bench->reference = engine->format;
    return investigate(blame);
}

static void free_blame(Blame *blame)
{
    free(blame->inquiry.log.items);
    free(blame->log_for_advice.items);
    free_scene(&blame->scene);
    free_reproduction(&blame->kept);
    free_document(&blame->opening);
    free_document(&blame->findings);
    free(blame);
}

int32_t run_blame(const Settings *settings, Bench *bench)
{
    Start start = {0};
    Connection connection = {{"engine", settings->blame, .command = NULL}, .notes = {0}};
    Blame *blame = cli_need(calloc(1, sizeof *blame));
    blame->settings = settings;
    blame->connection = &connection;
    blame->start = settings->start ? &start : NULL;
    blame->inquiry = (Case){bench, &connection, blame->start, FLAW_COUNT, .runs = 0};
    bpt_error error = {BPT_OK, ""};
    bench->forced = cli_format(&settings->format);
    if (settings->output && !settings->force && bpt_path_exists(settings->output))
        bpt_fail(&error, BPT_EXISTS, "%s already exists; --force replaces it", settings->output);
    else
        error.status = guard_reproduction(settings->keep, &error);
    if (error.status == BPT_OK && settings->ops)
        error.status = load_log(settings->ops, settings->text, &blame->inquiry.log, &error);
    if (error.status == BPT_OK && settings->start &&
        (error.status = load_start(bench, settings->start, &bench->reference, &start, &error)) ==
            BPT_DAMAGED)
        bpt_fail_at(&error, BPT_DAMAGED, "%s is damaged already", settings->start);
    int32_t status = error.status == BPT_OK ? connect_and_investigate(blame) : cli_fail(&error);
    bpt_model_free(&start.records);
    free_blame(blame);
    free_connection(&connection);
    return status;
}
