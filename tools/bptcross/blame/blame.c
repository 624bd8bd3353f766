/* --blame, from finding a failure to saving its log. */
#include "bptcross/blame/blame.h"

#include "common/parallel.h"
#include "report/html.h"

typedef struct {
    const CrossSettings *settings;
    const StartTable *start;
    Log own_log;
    bpt_word variant; /* that it is for */
    FaultSearch search;
    Fault *first; /* NULL if nothing fails */
    Log log_for_advice;
    Document report;
    size_t printed; /* lines of the report */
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
        {IS_INDEX, "operations that only a table, or only an index, can do were left out"},
        {CAN_TAKE_BLANKS, "values were cut at their first blank, as this program does"}};
    uint32_t missed = fit_log(&failure->log, engine_of(failure)->abilities);
    for (size_t i = 0; i < BPT_COUNT(losses); i++)
        if (missed & losses[i].ability)
            strings_add(&failure->connection->notes, "%s", losses[i].note);
}

static bool has_own_log(const Blame *blame)
{
    return blame->settings->ops || blame->start;
}

static Fault *try_own_log(Blame *blame)
{
    const CrossSettings *settings = blame->settings;
    Fault *fault = new_fault(&blame->search);
    fault->failure.start = blame->start;
    fault->failure.log = settings->ops ? copy_log(ops_of(&blame->own_log, blame->own_log.count))
                                       : engine_of(&fault->failure)
                                             ->course->make_follow_up(&blame->start->records,
                                                                      settings->workloads.seed);
    fit_given_log(&fault->failure);
    if (log_fails(&fault->failure))
        return fault;
    blame->log_for_advice = copy_log(ops_of(&fault->failure.log, fault->failure.log.count));
    free_fault(fault);
    return NULL;
}

static void advise(Blame *blame)
{
    const FaultSearch *search = &blame->search;
    const Log *log = &blame->log_for_advice;
    if (blame->first || has_own_log(blame))
        check_memory(search->runner, search->connection,
                     blame->first ? engine_of(&blame->first->failure) : &search->connection->engine,
                     blame->first ? blame->first->failure.start : blame->start,
                     ops_of(log, log->count));
    else
        check_memory_in_tests(search->runner, search->connection, search->choice, &search->cases);
    note_unused_functions(search->runner, search->connection);
    if (!has_own_log(blame) && search->choice->names.count == 0)
        search->connection->engine.course->compare_with_rules(search->runner, search->connection);
}

static void shrink_or_advise(void *context, size_t index)
{
    Blame *blame = context;
    const CrossSettings *settings = blame->settings;
    bool is_wanted = settings->output || settings->has_budget;
    if (index == 0)
        advise(blame);
    else if (index == 2)
        traced_build(blame->search.runner, blame->search.connection,
                     engine_of(&blame->first->failure));
    else if (is_wanted || blame->first->failure.log.count <= WORTH_SHRINKING)
        shrink_failure(&blame->first->failure, is_wanted ? (double)settings->budget : SHORT_BUDGET);
}

/* Never into the project's own folder, unless the user says so. Later faults go into the first's.
 */
static void reproduce(const Blame *blame, Fault *fault, size_t number)
{
    const char *root = blame->search.connection->project.root, *first = blame->first->kept.folder;
    char *here = realpath(".", NULL);
    bool is_inside = root && here && (strcmp(root, here) == 0 || path_within(root, here) != here);
    bpt_error error;
    char *folder =
        first ? make_new_folder(join_path(first, bpt_wordf("fault-%zu", number).text).text, &error)
        : is_inside && !blame->settings->has_keep ? make_scratch(NULL, &error)
                                                  : make_new_folder(blame->settings->keep, &error);
    if (!folder || keep_reproduction(&fault->failure, &fault->analysis, folder, folder,
                                     &fault->kept, &error) != BPT_OK)
        cli_message("%s", error.message);
    free(folder);
    free(here);
}

/* Each part is shown as soon as it is known. */
static void print_new_lines(Blame *blame)
{
    const Document *report = &blame->report;
    if (!blame->settings->json && report->count > blame->printed)
        print_document(
            &(Document){report->items + blame->printed, report->count - blame->printed, 0});
    /* A gap at the end is printed only when more follows. */
    blame->printed =
        report->count - (report->count && report->items[report->count - 1].style == LINE_GAP);
}

static void print_json(const Blame *blame)
{
    bpt_json json = {.out = stdout};
    cli_progress(NULL);
    bpt_json_object(&json, NULL);
    bpt_json_string(&json, "command", blame->settings->blame);
    bpt_json_bool(&json, "failed", blame->first);
    put_faults(&json, &blame->search);
    if (blame->first)
        bpt_json_string(&json, "log", blame->settings->output);
    Score score = score_of(&blame->search, &blame->settings->weights);
    put_score(&json, &score, &blame->settings->weights);
    put_cases(&json, &blame->search.cases);
    print_remarks_json(&json, blame->search.connection);
    bpt_json_end(&json);
}

static bpt_status write_page(Blame *blame, bpt_error *error)
{
    char *title = formatted("Blame for %s", blame->settings->blame);
    Text page = {0};
    begin_page(&page, title);
    add_document(&page, &blame->report);
    if (blame->first)
        add_drawings(&page, &blame->first->failure, &blame->first->analysis);
    end_page(&page);
    bpt_status status = write_text(blame->settings->html, &page, error);
    free(page.items);
    free(title);
    return status;
}

static bpt_status save_short_log(Blame *blame, bpt_error *error)
{
    const Fault *fault = blame->first;
    const char *path = blame->settings->output;
    BPT_TRY(save_ops(path, ops_of(&fault->failure.log, fault->failure.log.count),
                     engine_of(&fault->failure)->variant.text, error));
    add_gap(&blame->report);
    add_line(&blame->report, LINE_PLAIN, "the log is in %s", path);
    if (start_of_case(&fault->input) && fault->kept.folder)
        add_line(&blame->report, LINE_PLAIN, "it needs --start %s",
                 join_path(fault->kept.folder, START_FILE).text);
    return BPT_OK;
}

static int32_t deliver(Blame *blame)
{
    const CrossSettings *settings = blame->settings;
    int32_t status = blame->first ? EXIT_FAULTS : EXIT_FINE;
    bpt_error error;
    Score score = score_of(&blame->search, &settings->weights);
    write_score(&blame->report, &score, &settings->weights);
    write_closing(&blame->report, &blame->search, has_own_log(blame));
    if (blame->first && settings->output && save_short_log(blame, &error) != BPT_OK)
        status |= cli_fail(&error);
    print_new_lines(blame);
    if (settings->json)
        print_json(blame);
    return settings->html && write_page(blame, &error) != BPT_OK ? status | cli_fail(&error)
                                                                 : status;
}

static bool cannot_go_on(const Blame *blame)
{
    const FaultSearch *search = &blame->search;
    const Outcome *outcome = blame->first ? &blame->first->failure.outcome : NULL;
    const char *why = *search->runner->limits.cancel               ? "interrupted"
                      : search->error.status != BPT_OK             ? search->error.message
                      : outcome && outcome->verdict <= NOT_STARTED ? outcome->reason
                                                                   : NULL;
    if (why)
        cli_message("%s: %s", blame->settings->blame, why);
    return why != NULL;
}

static void find_first_fault(Blame *blame)
{
    blame->first = has_own_log(blame) ? try_own_log(blame) : next_failure(&blame->search);
    if (!blame->first)
        return;
    Failure *failure = &blame->first->failure;
    blame->search.faults[blame->search.fault_count++] = blame->first;
    if (failure->outcome.verdict > NOT_STARTED)
        find_first_bad_op(failure);
    blame->log_for_advice = copy_log(ops_of(&failure->log, failure->log.count));
}

static void report_faults(Blame *blame)
{
    FaultSearch *search = &blame->search;
    reproduce(blame, blame->first, 1);
    write_findings(&blame->report, blame->first);
    print_new_lines(blame);
    for (Fault *fault; !has_own_log(blame) && (fault = next_distinct_fault(search)) != NULL;) {
        reproduce(blame, fault, search->fault_count);
        write_further_fault(&blame->report, fault, search->fault_count);
        print_new_lines(blame);
    }
    if (search->starts_with_workloads)
        write_cases(&blame->report, &search->cases);
}

static int32_t investigate(Blame *blame)
{
    FaultSearch *search = &blame->search;
    find_first_fault(blame);
    if (cannot_go_on(blame))
        return EXIT_FAILED;
    if (!blame->first || !search->starts_with_workloads)
        write_cases(&blame->report, &search->cases);
    if (blame->first)
        write_opening(&blame->report, &blame->first->failure);
    print_new_lines(blame);
    run_jobs(&(Jobs){shrink_or_advise, NULL, blame, search->runner->jobs}, blame->first ? 3 : 1);
    if (blame->first)
        analyse_last_op(&blame->first->failure, &blame->first->analysis);
    if (cannot_go_on(blame))
        return EXIT_FAILED;
    if (blame->first)
        report_faults(blame);
    return cannot_go_on(blame) ? EXIT_FAILED : deliver(blame);
}

static int32_t connect_and_investigate(Blame *blame, Runner *runner)
{
    const CrossSettings *settings = blame->settings;
    Connection *connection = blame->search.connection;
    const Engine *engine = &connection->engine;
    bpt_error error;
    connect_engine(runner, connection);
    use_variant(connection, blame->variant.text);
    if (engine->failure) {
        print_connect_error(connection, engine->typed);
        return EXIT_FAILED;
    }
    if (check_choice(engine->course, &settings->workloads, engine->abilities, "this engine cannot",
                     &error) != BPT_OK)
        return cli_fail(&error);
    if (engine->has_format && !settings->format.given)
        runner->reference = engine->format;
    return investigate(blame);
}

int32_t run_blame(const CrossSettings *settings, Runner *runner)
{
    StartTable start = {0};
    Connection connection = {{"engine", settings->blame, .command = NULL}, .notes = {0}};
    Blame blame = {settings, settings->start ? &start : NULL,
                   .search = {runner, &connection, &settings->workloads, settings->output != NULL}};
    bpt_error error = {BPT_OK, ""};
    runner->forced = cli_format(&settings->format);
    if (settings->output && !settings->force && bpt_path_exists(settings->output))
        bpt_fail(&error, BPT_EXISTS, "%s already exists; --force replaces it", settings->output);
    else
        error.status = guard_reproduction(settings->keep, &error);
    if (error.status == BPT_OK && settings->ops)
        error.status =
            load_log(settings->ops, settings->text, &blame.own_log, &blame.variant, &error);
    if (error.status == BPT_OK && settings->start &&
        (error.status = load_start(runner, settings->start, &runner->reference, &start, &error)) ==
            BPT_DAMAGED)
        bpt_fail_at(&error, BPT_DAMAGED, "%s is damaged already", settings->start);
    int32_t status =
        error.status == BPT_OK ? connect_and_investigate(&blame, runner) : cli_fail(&error);
    bpt_model_free(&start.records);
    free(blame.own_log.items);
    free(blame.log_for_advice.items);
    free_document(&blame.report);
    free_search(&blame.search);
    free_connection(&connection);
    return status;
}
