/* Keeping the table, the operation and the program, and spelling the command that debugs them. */
#include "bptcross/blame/blame.h"

#include <sys/stat.h>
#include <unistd.h>

#define TABLE "before.db"
#define WHOLE_LOG "failure.log"
#define INPUT "operations.log"
#define PROGRAM "engine"

bpt_status guard_reproduction(const char *folder, bpt_error *error)
{
    static const char *const names[] = {TABLE,  ("second-" TABLE), START_FILE, WHOLE_LOG, INPUT,
                                        PROGRAM};
    Strings present = list_folder(folder);
    bool is_taken = present.count > 0; /* then a folder of another name is made */
    strings_free(&present);
    for (size_t i = 0; i < BPT_COUNT(names) && !is_taken; i++)
        BPT_TRY(
            cli_guard_output(CLI_KEEPS, "the kept file", join_path(folder, names[i]).text, error));
    return BPT_OK;
}

/* Runs the log from `first` on as if the engine had been started again there. */
static bool fails_after_restart(const Failure *failure, const Analysis *analysis, size_t first,
                                Snapshot *snapshot)
{
    Trial trial = {engine_of(failure), ops_of(&failure->log, first), failure->start,
                   .save = snapshot};
    *snapshot = (Snapshot){join_path(analysis->folder.text, "restart"), 0};
    run_trial(failure->runner, &trial);
    trial = (Trial){engine_of(failure), ops_of(&failure->log, failure->log.count), failure->start,
                    .resume = snapshot};
    Outcome outcome = snapshot->count == first ? run_trial(failure->runner, &trial) : (Outcome){0};
    count_flaw(&outcome, failure->flaw);
    return failure->repeatable ? same_failure(&outcome, &failure->outcome)
                               : outcome.verdict != PASSED;
}

static size_t start_of_last_session(const Failure *failure)
{
    size_t first = failure->log.count;
    if (first > 0 &&
        engine_of(failure)->abilities & IS_INDEX) /* its program can close and reopen */
        first--;
    while (first > 0 && failure->log.items[first - 1].kind != OP_REOPEN)
        first--;
    return first;
}

/* The first table has a name of its own, so that a run under the debugger cannot spoil it. */
static bpt_status keep_tables(const Engine *engine, const char *from, const char *folder,
                              Text *command, bpt_error *error)
{
    for (uint32_t table = 0; table < MAX_TABLES; table++) {
        bpt_word name = engine_file(engine, (uint8_t)table);
        const char *kept = table ? "second-" TABLE : TABLE;
        CliText source = join_path(from, name.text);
        if (bpt_path_exists(source.text)) {
            BPT_TRY(copy_file(source.text, join_path(folder, kept).text, error));
            text_add(command, " && cp %s %s", kept, cli_quoted(name.text).text);
        } else if (table == 0) {
            text_add(command, " && rm -f %s", cli_quoted(name.text).text);
        }
    }
    return BPT_OK;
}

static bpt_status keep_program(const Failure *failure, const char *folder, bpt_error *error)
{
    const Engine *engine = engine_of(failure);
    const char *built = builds_of(failure)->plain.program;
    CliText program = join_path(folder, PROGRAM);
    if (built) {
        BPT_TRY(copy_file(built, program.text, error));
        chmod(program.text, 0755);
    }
    return link_needed_files(engine, folder, error);
}

static void add_debugger(const Failure *failure, const Analysis *analysis, Text *command)
{
    const Engine *engine = engine_of(failure);
    bool is_built = builds_of(failure)->plain.program != NULL;
    const char *own = is_built ? "./engine" : engine->command + strspn(engine->command, " ");
    int32_t length = (int32_t)first_word_length(own);
    char *run =
        formatted("run%s%s%s < " INPUT, own + length, engine->dialect.no_argument ? "" : " ",
                  engine->dialect.no_argument ? "" : engine_file(engine, 0).text);
    text_add(command, " &&");
    if (failure->runner->limits.wrapper)
        text_add(command, " %s env", failure->runner->limits.wrapper);
    if (engine->closing)
        text_add(command, " BPTCROSS_CLOSING=%s", engine->closing);
    text_add(command, "%s%s gdb", *engine->setting.text ? " " : "", engine->setting.text);
    if (analysis->suspects.count > 0 && failure->outcome.verdict != CRASHED)
        text_add(
            command, " -ex %s",
            cli_quoted(bpt_wordf("break %s", analysis->suspects.items[0].place.function.text).text)
                .text);
    text_add(command, " -ex %s %.*s", cli_quoted(run).text, length, own);
    free(run);
}

static char *viewer_command(const Failure *failure, const char *shown)
{
    const bpt_format *forced = failure->runner->forced;
    Text command = {0};
    text_add(&command, "bptview --ops %s --step end",
             cli_quoted(join_path(shown, WHOLE_LOG).text).text);
    text_add(&command, " --engine %s", cli_quoted(engine_of(failure)->typed).text);
    if (failure->runner->limits.wrapper)
        text_add(&command, " --wrapper %s", cli_quoted(failure->runner->limits.wrapper).text);
    if (forced)
        text_add(&command, " --format %s", bpt_format_name(forced).text);
    if (failure->start)
        text_add(&command, " %s",
                 cli_quoted(*failure->case_name.text ? join_path(shown, START_FILE).text
                                                     : failure->start->path.text)
                     .text);
    return command.items;
}

bpt_status keep_reproduction(const Failure *failure, const Analysis *analysis, const char *folder,
                             const char *shown, Reproduction *kept, bpt_error *error)
{
    const Engine *engine = engine_of(failure);
    size_t length = failure->log.count, session = start_of_last_session(failure);
    Snapshot snapshot = {.count = 0};
    Text command = {0}, input = {0};
    kept->is_one_op =
        session < length && fails_after_restart(failure, analysis, length - 1, &snapshot);
    size_t first = kept->is_one_op ? length - 1 : session;
    if (!kept->is_one_op) /* the failure needs what the engine keeps in memory */
        fails_after_restart(failure, analysis, first - (first > 0), &snapshot);
    if (first == 0 && !failure->start)
        remove_tree(snapshot.folder.text);
    else if (first == 0 && (mkdir(snapshot.folder.text, 0700), true))
        copy_file(failure->start->path.text,
                  join_path(snapshot.folder.text, engine_file(engine, 0).text).text, NULL);
    text_add(&command, "cd %s", cli_quoted(shown).text);
    format_session(engine, (Ops){length ? failure->log.items + first : NULL, length - first},
                   &input);
    bpt_status status = keep_tables(engine, snapshot.folder.text, folder, &command, error);
    if (status == BPT_OK)
        status = write_text(join_path(folder, INPUT).text, &input, error);
    if (status == BPT_OK)
        status = keep_program(failure, folder, error);
    if (status == BPT_OK)
        status = save_ops(join_path(folder, WHOLE_LOG).text, ops_of(&failure->log, length),
                          engine->variant.text, error);
    if (status == BPT_OK && failure->start && *failure->case_name.text)
        status = copy_file(failure->start->path.text, join_path(folder, START_FILE).text, error);
    add_debugger(failure, analysis, &command);
    if (status == BPT_OK) {
        kept->folder = formatted("%s", shown);
        kept->viewer = viewer_command(failure, shown);
        kept->command = formatted("(%s)", command.items);
    }
    free(command.items);
    free(input.items);
    return status;
}

void free_reproduction(Reproduction *kept)
{
    free(kept->folder);
    free(kept->command);
    free(kept->viewer);
}
