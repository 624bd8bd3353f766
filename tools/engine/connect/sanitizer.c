/* Building a project with AddressSanitizer, running it, and shortening what that reports. */
#include "engine/course.h"
#include "engine/event.h"

#include "common/parallel.h"

#define SANITIZE "-fsanitize=address -fsanitize-recover=address -fno-omit-frame-pointer"
#define OPTIONS                                                                                    \
    "log_path=" GATHERED                                                                           \
    "report:halt_on_error=0:abort_on_error=0:detect_odr_violation=0:quarantine_size_mb=32:"        \
    "malloc_context_size=4:print_legend=0:stack_trace_format=\"frame %l %s\t%f\""
/* No step is traced, so the tracer only counts the calls of each function. */
#define COUNT_CALLS "9223372036854775807 -1"

enum {
    MAX_WARNINGS = 8,
    LONGEST_RUN = 30 /* an error in a loop is reported at every turn, which is slow */
};

typedef struct {
    const Engine *engine;
    const StartTable *start;
    BPT_VEC(Log) logs;
    const Cases *cases;
    BPT_VEC(size_t) chosen; /* of those */

    Runner runner;
    Trial trial; /* what all runs share */
    _Atomic bool has_failed;
} SanitizerRuns;

/* One of the sanitizer's reports. */
typedef struct {
    bpt_word kind, access, place, caller;
    bool in_first_stack;
} MemoryError;

static void run_one(void *context, size_t index)
{
    SanitizerRuns *runs = context;
    Trial trial = runs->trial;
    if (index < runs->logs.count) {
        trial.ops = ops_of(&runs->logs.items[index], runs->logs.items[index].count);
        trial.start = runs->start;
    }
    Outcome outcome =
        index < runs->logs.count
            ? run_trial(&runs->runner, &trial)
            : try_case(&runs->runner, runs->cases,
                       &runs->cases->list.items[runs->chosen.items[index - runs->logs.count]],
                       trial, &(int64_t){0});
    if (outcome.verdict != PASSED)
        runs->has_failed = true;
}

/* "coalesce_nodes (src/bpt.c:621)", or nothing for a frame outside the project. */
static bpt_word place_of(const char *root, bpt_bytes frame)
{
    int64_t line = 0;
    if (!take_number(&frame, &line) || !take_prefix(&frame, " ") || !take_prefix(&frame, root) ||
        !take_prefix(&frame, "/"))
        return bpt_wordf("%s", "");
    char *file = cli_need(strndup((const char *)frame.data, frame.size));
    int32_t length = (int32_t)strcspn(file, "\t");
    const char *function = file + length + (file[length] == '\t');
    bpt_word place = bpt_wordf("%.*s (%.*s:%" PRId64 ")", (int32_t)strcspn(function, "("), function,
                               length, file, line);
    free(file);
    return place;
}

static const char *in_plain_words(const char *kind)
{
    static const char *const meanings[][2] = {
        {"heap-buffer-overflow", "outside a block from malloc or new"},
        {"stack-buffer-overflow", "outside a local array"},
        {"stack-buffer-underflow", "before a local array"},
        {"global-buffer-overflow", "outside a global array"},
        {"heap-use-after-free", "in memory that was already freed"},
        {"stack-use-after-scope", "in a local variable that no longer exists"},
        {"stack-use-after-return", "in a local variable of a function that has returned"},
        {"SEGV", "through a null or junk pointer"},
        {"free", "freeing what malloc did not return"},
        {"strncpy-param-overlap", "strncpy between ranges that overlap"},
        {"double-free", "freeing the same memory twice"},
        {"alloc-dealloc-mismatch", "mixing up free, delete and delete[]"},
        {"memcpy-param-overlap", "memcpy between ranges that overlap; use memmove"},
        {"strcpy-param-overlap", "strcpy between ranges that overlap"}};
    for (size_t i = 0; i < BPT_COUNT(meanings); i++)
        if (strcmp(kind, meanings[i][0]) == 0)
            return meanings[i][1];
    return "";
}

static void add_memory_error(Strings *found, const MemoryError *found_error)
{
    const char *meaning = in_plain_words(found_error->kind.text);
    for (size_t i = 0; i < found->count; i++) /* the same line is often reached in several ways */
        if (strstr(found->items[i], found_error->place.text) ==
            found->items[i] + strlen("memory error in "))
            return;
    if (*found_error->kind.text && *found_error->place.text && found->count < MAX_WARNINGS)
        strings_add(found, "memory error in %s%s%s: %s%s%s[%s]", found_error->place.text,
                    *found_error->caller.text ? ", called from " : "", found_error->caller.text,
                    found_error->access.text, meaning, *meaning ? " " : "", found_error->kind.text);
}

static void read_line(const char *root, bpt_bytes line, MemoryError *found_error)
{
    int64_t size = 0;
    bool reads = take_prefix(&line, "READ of size ");
    if ((reads || take_prefix(&line, "WRITE of size ")) && take_number(&line, &size))
        found_error->access = bpt_wordf("it %s %s ", reads ? "reads" : "writes",
                                        bpt_word_plural((uint64_t)size, "byte", "bytes").text);
    found_error->in_first_stack &= line.size > 0;
    if (!take_prefix(&line, "frame "))
        return;
    if (!*found_error->place
              .text) /* if the adapter met the error, this is where the memory was freed */
        found_error->place = place_of(root, line);
    else if (!*found_error->caller.text && found_error->in_first_stack)
        found_error->caller = place_of(root, line);
}

static void read_reports(const char *root, const char *path, Strings *found)
{
    const char *sign = "ERROR: AddressSanitizer: ";
    Text text = {0};
    MemoryError found_error = {.in_first_stack = false};
    read_text(path, &text, NULL);
    for (bpt_bytes rest = bytes_of_text(&text), line; take_line(&rest, &line);) {
        const char *kind = memmem(line.data, line.size, sign, strlen(sign));
        if (!kind) {
            read_line(root, line, &found_error);
            continue;
        }
        add_memory_error(found, &found_error);
        kind += strlen(sign);
        kind += starts_with(kind, "attempting ") ? strlen("attempting ") : 0;
        found_error = (MemoryError){bpt_wordf("%.*s", (int32_t)strcspn(kind, " :\n"), kind),
                                    .in_first_stack = true};
    }
    add_memory_error(found, &found_error);
    free(text.items);
}

static void read_functions_run(const char *path, Strings *addresses)
{
    Text text = {0};
    int64_t address = 0;
    read_text(path, &text, NULL);
    for (bpt_bytes rest = bytes_of_text(&text), line; take_line(&rest, &line);)
        if (take_prefix(&line, "ran ") && take_number(&line, &address))
            strings_add(addresses, "%" PRId64, address);
    free(text.items);
}

static void collect_results(Connection *connection, const char *folder)
{
    Strings reports = list_folder(folder), found = {0};
    size_t count = 0;
    for (size_t i = 0; i < reports.count; i++) {
        CliText path = join_path(folder, reports.items[i]);
        if (starts_with(reports.items[i], STACKS_FILE))
            read_functions_run(path.text, &connection->functions_run);
        else if (++count)
            read_reports(connection->sanitized.root, path.text, &found);
    }
    strings_sort(&found);
    for (size_t i = 0; i < found.count; i++)
        strings_add(&connection->warnings, "%s", found.items[i]);
    if (count > 0 && found.count == 0)
        strings_add(&connection->warnings, "AddressSanitizer stopped the engine or found an error, "
                                           "but could not name a line of the project");
    strings_free(&reports);
    strings_free(&found);
}

/* Returns false if the build was traced and a run failed, since the tracing may be the cause. */
static bool run_sanitized(const Runner *runner, Connection *connection, SanitizerRuns *runs)
{
    const Build *build = &connection->sanitized;
    CliText folder = join_path(runner->scratch, "reports.XXXXXX");
    Engine engine = *runs->engine;
    Text exports = {0};
    if (!mkdtemp(folder.text))
        return true;
    text_add_word(&exports, "ASAN_OPTIONS=\"$ASAN_OPTIONS\":", OPTIONS);
    if (build->tracing)
        text_add_word(&exports, "BPTCROSS_TRACE=", COUNT_CALLS);
    engine.command = command_for(build);
    engine.is_sanitized = true;
    runs->runner = *runner;
    runs->runner.limits.total_seconds = LONGEST_RUN;
    runs->trial = (Trial){&engine, .exports = exports.items, .gather = folder.text};
    run_jobs(&(Jobs){run_one, NULL, runs, runner->jobs}, runs->logs.count + runs->chosen.count);
    bool counts = !build->tracing || !runs->has_failed;
    if (counts)
        collect_results(connection, folder.text);
    remove_tree(folder.text);
    free(engine.command);
    free(exports.items);
    return counts;
}

/* Frees the runs. */
static void build_and_run(const Runner *runner, Connection *connection, SanitizerRuns *runs)
{
    Build *build = &connection->sanitized;
    Builds *builds = &connection->builds[runs->engine->builds];
    bpt_error error;
    report_progress(runner, "checking how %s uses memory", connection->engine.typed);
    for (bool traces = runs->chosen.count > 0;; traces = false) {
        free_build(build);
        *build = (Build){.tracing = traces ? TRACE_CALLS : TRACE_NOTHING,
                         .c_as_cxx = builds->plain.c_as_cxx};
        bool is_built =
            build_project(runner, runs->engine->course, builds, SANITIZE, build, &error) == BPT_OK;
        if (!is_built && !traces)
            strings_add(
                &connection->notes,
                "memory was not checked: the compiler cannot build with -fsanitize=address");
        if ((is_built && run_sanitized(runner, connection, runs)) || !traces)
            break;
    }
    for (size_t i = 0; i < runs->logs.count; i++)
        free(runs->logs.items[i].items);
    free(runs->logs.items);
    free(runs->chosen.items);
}

void check_memory(const Runner *runner, Connection *connection, const Engine *engine,
                  const StartTable *start, Ops ops)
{
    if (!connection->builds->plain.program || runner->skips_sanitizer)
        return;
    SanitizerRuns runs = {engine, start, .cases = NULL};
    CLI_PUSH(runs.logs, copy_log(ops));
    build_and_run(runner, connection, &runs);
}

void check_memory_in_tests(const Runner *runner, Connection *connection,
                           const WorkloadChoice *choice, const Cases *cases)
{
    bool has_variant = cases->list.count > 0 && !cases->list.items->engine->failure;
    const Engine *engine = has_variant ? cases->list.items->engine : &connection->engine;
    SanitizerRuns runs = {engine, .cases = cases};
    if (!connection->builds->plain.program || runner->skips_sanitizer)
        return;
    for (const Workload *workload = engine->course->workloads; workload->name; workload++) {
        bool adds_nothing = choice->names.count == 0 && workload->adds_no_code;
        if (!adds_nothing && engine == &connection->engine &&
            is_chosen(choice, workload, engine->abilities) &&
            !is_replaced(workload, choice, cases)) {
            Log log = engine->course->make_workload(workload, choice->seed,
                                                    likely_format(runner, engine));
            fit_log(&log, engine->abilities);
            CLI_PUSH(runs.logs, log);
        }
    }
    for (size_t i = 0; i < cases->list.count; i++)
        if (cases->list.items[i].outcome.verdict == PASSED && !cases->list.items[i].has_wide_keys &&
            cases->list.items[i].engine == engine)
            CLI_PUSH(runs.chosen, i);
    if (runs.logs.count + runs.chosen.count > 0)
        build_and_run(runner, connection, &runs);
}
